//! How much a row looks like a header. That also tells the separator and the encoding of a text file.

use crate::{
    cells::{Cell, Row},
    numbers::is_numeric,
    vocabulary::{self, Fit, Role, words},
};

/// The rows in which a header is looked for while the form of a text file is still open.
pub(crate) const ROWS_TRIED: usize = 100;

/// How many of its words are known, if a row names a quantity, or designators to count, beside another column.
pub(crate) fn header_strength(row: &Row) -> Option<usize> {
    let meanings: Vec<_> = row.filled().filter(|text| !is_labelled_figure(text)).map(vocabulary::meanings).collect();
    let fit = |roles: &[Role]| {
        meanings.iter().flatten().filter(|meaning| roles.contains(&meaning.role)).map(|meaning| meaning.fit).max()
    };
    let known = meanings.iter().filter(|meanings| !meanings.is_empty()).count();
    let numbers = row.cells.iter().filter(|cell| is_numeric(cell)).count();
    let quantity = fit(&[Role::Quantity]);

    let names_a_quantity = quantity > Some(Fit::Loose) && meanings.len() > 1 && numbers == 0;
    let is_mostly_titles = known > 1 && known > numbers;
    let can_be_counted = fit(&[Role::Quantity, Role::Designators]).is_some();
    let has_substance = fit(&Role::NAMING).max(quantity) > Some(Fit::Faint);
    (names_a_quantity || is_mostly_titles && can_be_counted && has_substance).then_some(known)
}

/// `Board Qty: 5` is a fact above the table.
fn is_labelled_figure(text: &str) -> bool {
    text.split_once([':', '：']).is_some_and(|(_, figure)| figure.trim().parse::<f64>().is_ok())
}

/// Whether it can be a header even in the middle of a table, where a part's row may hold two known words by chance.
pub(crate) fn is_plain_header(row: &Row) -> bool {
    let mut meanings = row.filled().flat_map(vocabulary::meanings);
    meanings.any(|meaning| meaning.role == Role::Quantity && meaning.fit > Fit::Loose)
        || 2 * known_titles(row) > row.filled().count()
}

/// Whether a row is nearly all known titles, though none names a quantity.
pub(crate) fn is_all_titles(row: &Row) -> bool {
    let known = known_titles(row);
    known > 1 && known + 1 >= row.filled().count() && !has_numbers(row)
}

fn known_titles(row: &Row) -> usize {
    row.filled().filter(|text| !vocabulary::meanings(text).is_empty()).count()
}

pub(crate) fn has_numbers(row: &Row) -> bool {
    row.cells.iter().any(|cell| is_figure(cell) || is_labelled_figure(&cell.text))
}

/// `100+` is a number to look at, and a title in a price list.
pub(crate) fn is_figure(cell: &Cell) -> bool {
    is_numeric(cell) && !(cell.text.ends_with('+') && crate::breaks::is_break(&cell.text))
}

/// `Rev | Date | Notes`, beneath the parts.
pub(crate) fn heads_a_log(row: &Row) -> bool {
    let has = |list: &words::Words| row.filled().any(|text| list.is(text));
    has(&words::REVISION) && has(&words::DATE) && !has_numbers(row)
}
