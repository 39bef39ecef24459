//! Finds the tables on a page.

use crate::{
    Options,
    grid::{Page, Row},
    numbers::is_numeric,
    vocabulary::{QUALIFIED, Role, folded, meanings},
};

pub(crate) struct Table<'a> {
    pub(crate) page: &'a Page,
    pub(crate) header: Option<&'a Row>,
    /// The row of one cell above the header, if there is one.
    pub(crate) title: Option<&'a str>,
    pub(crate) rows: &'a [Row],
}

/// The column that `--column` names: by its number, or else by its header.
pub(crate) fn given_column(wanted: &str, header: Option<&Row>) -> Option<usize> {
    let by_text =
        |same: &dyn Fn(&str) -> bool| header?.cells.iter().position(|cell| !cell.text.is_empty() && same(&cell.text));
    let loosely = || by_text(&|text| folded(text) == folded(wanted));
    wanted
        .parse::<usize>()
        .ok()
        .and_then(|number| number.checked_sub(1))
        .or_else(|| by_text(&|text| text == wanted))
        .or_else(loosely)
}

/// Whether a row names a quantity, or designators to count, beside at least one other column.
pub(crate) fn is_header(row: &Row) -> bool {
    let roles: Vec<_> = row.cells.iter().take(200).map(|cell| meanings(&cell.text)).collect();
    let rank = |wanted: &[Role]| {
        roles.iter().flatten().filter(|(role, _)| wanted.contains(role)).map(|&(_, rank)| rank).max().unwrap_or(0)
    };
    let (known, numbers) = (
        roles.iter().filter(|roles| !roles.is_empty()).count(),
        row.cells.iter().filter(|cell| is_numeric(cell)).count(),
    );
    let is_plain = rank(&[Role::Quantity]) > 2 * QUALIFIED && row.filled().count() > 1 && numbers == 0;
    is_plain
        || (known > 1
            && known > numbers
            && rank(&[Role::Quantity, Role::Designators]) > 0
            && rank(&Role::NAMING).max(rank(&[Role::Quantity])) > 1)
}

/// The row most like a header, where none names a quantity.
pub(crate) fn likeliest_header(rows: &[Row]) -> Option<usize> {
    let known = |at: &usize| rows[*at].filled().filter(|text| !meanings(text).is_empty()).count();
    (0..rows.len().min(50))
        .rev()
        .filter(|&at| rows[at].filled().count() > 1)
        .max_by_key(known)
        .filter(|at| known(at) > 0)
}

pub(crate) fn find<'a>(page: &'a Page, options: &Options) -> Vec<Table<'a>> {
    let rows = &page.rows[..];
    let given = options.given(Role::Quantity);
    let is_start = |row: &Row| match given {
        Some(wanted) if wanted != "none" && wanted.parse::<usize>().is_err() => {
            given_column(wanted, Some(row)).is_some()
        }
        _ => is_header(row),
    };
    let (mut starts, mut quantity) = (Vec::new(), None);
    for (at, row) in rows.iter().enumerate() {
        let is_data = quantity.and_then(|column| row.cells.get(column)).is_some_and(is_numeric);
        if !is_data && is_start(row) {
            let rank = |column: &usize| {
                meanings(row.text(*column)).iter().find(|(role, _)| *role == Role::Quantity).map(|&(_, rank)| rank)
            };
            quantity = (0..row.cells.len().min(200)).max_by_key(rank).filter(|column| rank(column).is_some());
            starts.push(at);
        }
    }
    let table = |header: Option<usize>, first: usize, limit: usize| {
        let end = (first..limit).find(|&at| rows[at].is_break).unwrap_or(limit);
        let above = header.and_then(|header| rows[..header].last()).filter(|row| row.filled().count() == 1);
        Table {
            page,
            header: header.map(|at| &rows[at]),
            title: above.and_then(|row| row.filled().next()),
            rows: &rows[first..end],
        }
    };
    if let (Some(wanted), []) = (given, &starts[..]) {
        let column = given_column(wanted, None);
        let first = column.and_then(|column| rows.iter().position(|row| row.cells.get(column).is_some_and(is_numeric)));
        let just_above =
            || first?.checked_sub(1).filter(|&above| column.is_some_and(|column| !rows[above].text(column).is_empty()));
        let header = likeliest_header(&rows[..first.unwrap_or(rows.len())]).or_else(just_above);
        let is_usable = first.is_some() || wanted == "none";
        return is_usable
            .then(|| table(header, header.map_or(0, |header| header + 1), rows.len()))
            .into_iter()
            .collect();
    }
    let limits = starts.iter().skip(1).copied().chain([rows.len()]);
    starts.iter().zip(limits).map(|(&start, limit)| table(Some(start), start + 1, limit)).collect()
}
