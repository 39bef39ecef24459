//! Tells a document's lists of parts from its other lists.

use super::Table;
use crate::{
    cells::{Origin, Row},
    counted_names::{self, Style},
    grid::Page,
    vocabulary::{folded, words},
};

/// The headings that are open at a place in a document.
pub(super) struct Outline<'a> {
    page: &'a Page,
    passed: usize,
    /// The name of the file stands above all.
    open: Vec<Heading>,
}

struct Heading {
    rank: u8,
    is_of_parts: bool,
    is_of_guide: bool,
}

impl<'a> Outline<'a> {
    pub(super) fn of(page: &'a Page) -> Self {
        let stem = page.source.path().file_stem().unwrap_or_default().to_string_lossy();
        let file = Heading { rank: 0, is_of_parts: words::PARTS_LIST.any(&folded(&stem)), is_of_guide: false };
        Self { page, passed: 0, open: vec![file] }
    }

    /// Only goes forward.
    pub(super) fn move_to(&mut self, at: usize) {
        for heading in self.page.rows[self.passed..at].iter().filter(|row| row.origin == Origin::Heading) {
            while self.open.pop_if(|open| open.rank >= heading.depth.max(1)).is_some() {}
            let text = folded(heading.text(0));
            // The title of a page may call all of it an overview.
            let is_of_guide = heading.depth > 1 && words::INSTRUCTIONS.any(&text);
            self.open.push(Heading { rank: heading.depth, is_of_parts: words::PARTS_LIST.any(&text), is_of_guide });
        }
        self.passed = at;
    }

    pub(super) fn is_among_parts(&self) -> bool {
        self.open.iter().any(|heading| heading.is_of_parts)
    }

    pub(super) fn is_within_guide(&self) -> bool {
        self.open.iter().any(|heading| heading.is_of_guide)
    }
}

/// Whether a line of prose is written as the item of a list would be: `4x Castor`.
pub(super) fn starts_with_count(row: &Row) -> bool {
    let text = row.text(0);
    let is_sentence = text.ends_with('.') || counted_names::counts_in(text) > 1;
    !is_sentence && counted_names::split(text).is_some_and(|found| found.is_certain && found.style == Style::Before)
}

/// A line has a second cell only for its designators.
pub(super) fn has_designators(row: &Row) -> bool {
    row.cells.len() > 1
}

pub(super) fn links_to_model(row: &Row) -> bool {
    const EXTENSIONS: [&str; 5] = ["stl", "step", "stp", "3mf", "dxf"];
    let extension = row.cells.first().and_then(|cell| cell.link.as_ref()?.rsplit_once('.')).map(|(_, end)| end);
    extension.is_some_and(|end| EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(end)))
}

/// Whether a list has counts, or stands under a heading such as "Parts".
pub(super) fn may_be_of_parts(list: &Table) -> bool {
    if list.rows.iter().any(has_designators) || list.is_list_of_models() {
        return true;
    }
    if list.rows.len() == 1 && list.rows[0].origin == Origin::Prose {
        return false;
    }
    let is_under_parts = list.title.is_some_and(|title| words::PARTS_LIST.any(&folded(title)));
    let names = || list.rows.iter().map(|row| row.text(0));
    let counted = names().filter_map(counted_names::split).filter(|name| name.is_certain).count();
    // One count in a list of remarks is part of a sentence.
    is_under_parts
        || list.is_among_parts
        || counted > 1
        || 3 * counted >= list.rows.len()
        || counted_names::usual_style(names()) == Some(Style::Bare)
}
