//! Parts that are marked as not to be fitted.

use crate::{
    columns::Layout,
    designators,
    line::Line,
    marks::{ABBREVIATIONS, is_among, is_mark, is_no, mentions, tokens},
    vocabulary::{Fit, Role, words},
};

/// How a row speaks of not being fitted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mark {
    Certain,
    /// In a remark, in this column, which may be about only some of its pieces or only some builds.
    Mentioned(usize),
}

/// Each column of marks, and whether a tick there means that the part is fitted.
pub(crate) fn columns(layout: &Layout) -> Vec<(usize, bool)> {
    let header = &layout.table.header;
    let of_column = |column: usize| {
        let fit = header.meaning(column, Role::Dnp).map(|meaning| meaning.fit);
        let is_another = fit == Some(Fit::Plain) && layout.role(column).is_none();
        (layout.column(Role::Dnp) == Some(column) || is_another).then_some((column, fit == Some(Fit::Likely)))
    };
    (0..header.width()).filter_map(of_column).collect()
}

pub(crate) fn mark(line: &Line, columns: &[(usize, bool)]) -> Option<Mark> {
    let is_marked = |&(column, tick_means_fitted): &(usize, bool)| match line.text_at(column) {
        "" => false,
        text if tick_means_fitted => is_no(text) || mentions(text),
        text => !is_no(text) && !words::FITTED.is(text),
    };
    // On a board, a cell of its own with `NU` says "not used".
    let is_unused = line.layout.has(Role::Designators) && line.row?.filled().any(|text| text == "NU");
    if columns.iter().any(is_marked) || is_unconnected(line) || is_unused {
        return Some(Mark::Certain);
    }
    let status = (0..line.row?.cells.len()).find(|&column| is_dropped(line.text_at(column))).map(Mark::Mentioned);
    let is_prose = |column: usize| !line.text_at(column).contains("://") && line.text_at(column).len() > 2;
    let mut speaking =
        (0..line.row?.cells.len()).filter(|&column| is_prose(column) && mentions(line.text_at(column))).peekable();
    let Some(&first) = speaking.peek() else { return status };
    let is_certain = |column: usize| {
        let text = line.text_at(column);
        match line.layout.role(column) {
            Some(Role::Value | Role::PartNumber | Role::Mpn | Role::Sku | Role::Quantity) => true,
            // `10k DNP` is a value, and `Bracket, not mounted to the frame` a name.
            Some(Role::Name) => is_mark(text) || tokens(text).any(|token| is_among(token, ABBREVIATIONS)),
            _ => is_mark(text) || ends_with_mark(text),
        }
    };
    Some(if speaking.any(is_certain) { Mark::Certain } else { Mark::Mentioned(first) })
}

/// A status that may mean "not in the machine", or only "not to be ordered".
fn is_dropped(text: &str) -> bool {
    const STATUSES: [&str; 8] =
        ["omitted", "removed", "deleted", "cancelled", "dropped", "not required", "not needed", "not used"];
    is_among(text, &STATUSES)
}

/// `Battery (DNP)`. With designators in it, a remark may be about some pieces only.
fn ends_with_mark(text: &str) -> bool {
    let Some((before, inside)) = text.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')) else { return false };
    is_mark(inside) && designators::words(before).all(|word| designators::listed(word).is_none())
}

/// `NC` as the value of a part on a board. On a switch or relay it means "normally closed".
fn is_unconnected(line: &Line) -> bool {
    const SWITCHES: &[&str] = &["S", "SW", "K", "RL", "RY", "RLY"];
    let value = if line.layout.has(Role::Value) { line.text(Role::Value) } else { &line.name };
    let is_no_switch = |word: &str| {
        designators::listed(word).is_some() && !is_among(word.trim_end_matches(|c: char| !c.is_alphabetic()), SWITCHES)
    };
    let ends = [tokens(value).next(), tokens(value).last()];
    let is_spelt_out = ["N.C.", "N.C", "N/C"].contains(&value.rsplit(' ').next().unwrap_or_default());
    (is_spelt_out || ends.into_iter().flatten().any(|token| ["NC", "NP", "NM", "NU"].contains(&token)))
        && designators::words(line.text(Role::Designators)).next().is_some_and(is_no_switch)
}
