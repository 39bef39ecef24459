use std::io::{self, Write};

use bom_core::text::printable;
use unicode_width::UnicodeWidthStr;

use crate::{Cell, Table};

/// One very long cell pushes only its own row out of line.
const WIDEST_COLUMN: usize = 84;

pub(crate) fn write(tables: Vec<Table>, colour: bool, out: &mut dyn Write) -> io::Result<()> {
    let (bold, faint, plain) = if colour { ("\x1b[1m", "\x1b[2m", "\x1b[0m") } else { ("", "", "") };
    let texts = |row: Vec<Cell>| row.iter().map(|cell| printable(&cell.shown()).into_owned()).collect::<Vec<_>>();
    for (position, mut table) in tables.into_iter().enumerate() {
        if position > 0 {
            writeln!(out)?;
        }
        if let Some(title) = &table.title {
            writeln!(out, "{bold}{}{plain}", printable(title))?;
        }
        let (rows, numeric) = super::sample(&mut table);
        let rows: Vec<_> = rows.into_iter().map(texts).collect();
        let headers: Vec<_> = table.headers.iter().map(|header| printable(header).into_owned()).collect();
        let width = |column: usize| {
            let cells = rows.iter().chain([&headers]).filter_map(|row| row.get(column));
            cells.map(|text| text.width()).max().unwrap_or(0).min(WIDEST_COLUMN)
        };
        let columns: Vec<_> = numeric.iter().enumerate().map(|(column, &right)| (width(column), right)).collect();
        let (indent, has_rows) = (if table.title.is_some() { "  " } else { "" }, !rows.is_empty());
        if has_rows && !headers.is_empty() {
            let rules: Vec<_> = columns.iter().map(|&(width, _)| "─".repeat(width)).collect();
            writeln!(out, "{indent}{bold}{}{plain}", aligned(&headers, &columns))?;
            writeln!(out, "{indent}{faint}{}{plain}", aligned(&rules, &columns))?;
        }
        for row in rows.into_iter().chain(table.rows.map(texts)) {
            writeln!(out, "{indent}{}", aligned(&row, &columns))?;
        }
        if has_rows && !table.notes.is_empty() && table.title.is_none() {
            writeln!(out)?;
        }
        table.notes.iter().try_for_each(|note| writeln!(out, "{indent}{}", printable(note)))?;
    }
    Ok(())
}

fn aligned(cells: &[String], columns: &[(usize, bool)]) -> String {
    let mut line = String::new();
    for (text, &(width, right)) in cells.iter().zip(columns) {
        let padding = width.saturating_sub(text.width());
        let (before, after) = if right { (padding, 2) } else { (0, padding + 2) };
        line.extend(std::iter::repeat_n(" ", before).chain([text.as_str()]).chain(std::iter::repeat_n(" ", after)));
    }
    line.truncate(line.trim_end().len());
    line
}
