//! Finds the tables on a page.

mod header;
mod lists;

use std::{borrow::Cow, ops::Range};

use bom_core::Span;

pub(crate) use self::header::Header;
use crate::{
    Options,
    cells::{Cell, Origin, Row},
    designators,
    grid::Page,
    numbers::is_numeric,
    options::NONE,
    titles::{header_strength, heads_a_log, is_all_titles, is_plain_header},
    vocabulary::{Role, key},
};

/// A header, if there is one, and the rows beneath it.
#[derive(Clone)]
pub(crate) struct Table<'a> {
    pub(crate) page: &'a Page,
    pub(crate) header: Header<'a>,
    /// The heading that it stands under.
    pub(crate) title: Option<&'a str>,
    /// Whether that heading, one above it or the name of the file speaks of parts.
    pub(crate) is_among_parts: bool,
    /// Whether one of those headings announces steps or a summary, which name the parts again.
    pub(crate) is_within_guide: bool,
    /// The rows between the table before it and its header.
    pub(crate) preamble: &'a [Row],
    /// Copies, with the other cells emptied, where tables stand side by side.
    pub(crate) rows: Cow<'a, [Row]>,
}

impl<'a> Table<'a> {
    /// A page whose first row is known to be its only header.
    pub(crate) fn whole(page: &'a Page) -> Self {
        let (header, rows) = page.rows.split_at(page.rows.len().min(1));
        let header = Header::new(header, rows);
        Self {
            page,
            header,
            title: None,
            is_among_parts: true,
            is_within_guide: false,
            preamble: &[],
            rows: rows.into(),
        }
    }

    pub(crate) fn width(&self) -> usize {
        self.header.width()
    }

    /// Whether it is a list in a document.
    pub(crate) fn is_list(&self) -> bool {
        self.rows.first().is_some_and(|row| matches!(row.origin, Origin::ListItem | Origin::Prose))
    }

    /// Whether it is a list of links to files that one prints or cuts.
    pub(crate) fn is_list_of_models(&self) -> bool {
        self.is_list() && 2 * self.rows.iter().filter(|row| lists::links_to_model(row)).count() > self.rows.len()
    }

    /// Its header, or else its first row.
    pub(crate) fn span(&self) -> Span {
        let row = self.header.rows.last().or(self.rows.first());
        row.map_or_else(|| self.page.source.span(0..0), |row| self.page.row_span(row))
    }
}

pub(crate) fn find<'a>(page: &'a Page, options: &Options) -> Vec<Table<'a>> {
    let (mut tables, mut previous_end) = (Vec::new(), 0);
    let mut outline = lists::Outline::of(page);
    for block in blocks(page) {
        outline.move_to(block.start);
        let headers = if matches!(page.rows[block.start].origin, Origin::ListItem | Origin::Prose) {
            Vec::from_iter(std::iter::once(block.start..block.start))
        } else {
            headers_in(page, block.clone(), options)
        };
        let ends = headers.iter().skip(1).map(|next| next.start).chain([block.end]);
        for (header, end) in headers.iter().zip(ends) {
            // The heading of the next table is no row of this one.
            let is_next_title = end < block.end && end > header.end && page.rows[end - 1].filled().count() == 1;
            let rows = &page.rows[header.end..end - usize::from(is_next_title)];
            let table = Table {
                page,
                header: Header::new(&page.rows[header.clone()], rows),
                title: title_above(page, header.start),
                is_among_parts: outline.is_among_parts(),
                is_within_guide: outline.is_within_guide(),
                preamble: &page.rows[previous_end..header.start],
                rows: rows.into(),
            };
            previous_end = header.end + rows.len();
            tables.extend(side_by_side(table));
        }
    }
    tables.retain(|table| !table.is_list() || lists::may_be_of_parts(table));
    tables
}

/// The runs of rows that a table cannot reach beyond: a document's tables and lists, or the whole of a sheet.
fn blocks(page: &Page) -> Vec<Range<usize>> {
    let mut blocks: Vec<Range<usize>> = Vec::new();
    for (at, row) in page.rows.iter().enumerate() {
        let above = at.checked_sub(1).map(|above| page.rows[above].origin);
        let continues = match row.origin {
            Origin::Prose if lists::starts_with_count(row) || lists::has_designators(row) => {
                above == Some(Origin::Prose) && blocks.last().is_some_and(|block| block.end == at)
            }
            Origin::Heading | Origin::Prose => continue,
            Origin::TableStart => false,
            Origin::Cells => matches!(above, Some(Origin::Cells | Origin::TableStart)),
            Origin::ListItem => above == Some(Origin::ListItem),
        };
        match blocks.last_mut().filter(|_| continues) {
            Some(block) => block.end = at + 1,
            None => blocks.push(at..at + 1),
        }
    }
    blocks
}

/// The one or two rows of each header in a block. An empty range stands for a table without a header.
fn headers_in(page: &Page, block: Range<usize>, options: &Options) -> Vec<Range<usize>> {
    let rows = &page.rows;
    let given = options.given(Role::Quantity).filter(|wanted| *wanted != NONE && wanted.parse::<usize>().is_err());
    let given = given.map(key);
    let is_header = |at: usize, is_first: bool| {
        let is_given = given.as_ref().is_some_and(|wanted| rows[at].filled().any(|text| key(text) == *wanted));
        let is_set_apart = || rows[at].follows_gap || rows[at - 1].filled().count() == 1;
        is_given
            || header_strength(&rows[at]).is_some() && (is_first || is_set_apart() || is_plain_header(&rows[at]))
            || !is_first && is_set_apart() && (is_all_titles(&rows[at]) || heads_a_log(&rows[at]))
    };
    let (mut headers, mut counting) = (Vec::<Range<usize>>::new(), (None, None));
    for at in block.clone() {
        let cell = |column: Option<usize>| rows[at].cells.get(column?);
        let is_data = cell(counting.0).is_some_and(is_numeric)
            || cell(counting.1).is_some_and(|cell| designators::listed(&cell.text).is_some());
        let free = headers.last().map_or(block.start, |last| last.end);
        if at >= free && !is_data && is_header(at, headers.is_empty()) {
            let found = header::extent(rows, at, free..block.end);
            let header = Header::new(&rows[found.clone()], &[]);
            // A price list has no quantities, and trying each of its rows as a header would be slow.
            let figures =
                header.likeliest(Role::Quantity).or(header.likeliest(Role::Price).filter(|_| options.is_price_list));
            counting = (figures, header.likeliest(Role::Designators));
            headers.push(found);
        }
    }
    if headers.is_empty() {
        let guess =
            header::likeliest(&rows[block.clone()]).map(|at| header::extent(rows, block.start + at, block.clone()));
        headers.push(guess.unwrap_or(block.start..block.start));
    }
    headers
}

/// In a document the nearest heading, and in a sheet a row of one cell just above.
fn title_above(page: &Page, start: usize) -> Option<&str> {
    let above = &page.rows[..start];
    if !page.is_document {
        return above.last().filter(|row| row.filled().count() == 1)?.filled().next();
    }
    /// A line of prose that is this short is a label, such as `Screws:`.
    const LONGEST_LABEL: usize = 40;
    let is_label =
        |row: &&Row| row.origin == Origin::Prose && row.text(0).len() <= LONGEST_LABEL && !row.text(0).ends_with('.');
    let row = above.last().filter(is_label).or_else(|| above.iter().rfind(|row| row.origin == Origin::Heading))?;
    Some(row.text(0).trim_end_matches(':'))
}

/// Splits a table whose header names both a part and a quantity again.
fn side_by_side(table: Table<'_>) -> Vec<Table<'_>> {
    let starts = table.header.repeats();
    if starts.len() < 2 {
        return vec![table];
    }
    let ends = starts.iter().skip(1).copied().chain([table.width()]);
    let part = |(&start, end): (&usize, usize)| {
        let narrowed = |row: &Row| {
            let kept = |(column, cell): (usize, &Cell)| if column < start { Cell::default() } else { cell.clone() };
            Row { cells: row.cells.iter().take(end).enumerate().map(kept).collect(), range: row.range.clone(), ..*row }
        };
        let rows: Vec<_> = table.rows.iter().map(narrowed).filter(|row| row.filled().next().is_some()).collect();
        let title = table.header.group(start).or(table.title);
        Table { header: table.header.narrowed(start..end), rows: rows.into(), title, ..table }
    };
    starts.iter().zip(ends).map(part).collect()
}
