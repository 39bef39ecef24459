//! One module for each way to write a table.

pub(crate) mod csv;
pub(crate) mod markdown;
pub(crate) mod text;
pub(crate) mod xlsx;

use crate::{Cell, Table};

/// The layout comes from this many rows, so that a table of any length streams.
const SAMPLE: usize = 20_000;

/// The first rows, and whether each column holds only numbers there.
fn sample(table: &mut Table) -> (Vec<Vec<Cell>>, Vec<bool>) {
    let rows: Vec<_> = table.rows.by_ref().take(SAMPLE).collect();
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0).max(table.headers.len());
    let numeric = |column| {
        let mut cells = rows.iter().filter_map(|row| row.get(column)).filter(|&cell| *cell != Cell::EMPTY).peekable();
        cells.peek().is_some() && cells.all(Cell::is_number)
    };
    let numeric = (0..columns).map(numeric).collect();
    (rows, numeric)
}
