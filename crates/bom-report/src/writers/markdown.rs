use std::io::{self, Write};

use bom_core::text::printable;

use crate::{Cell, Table, table::Content};

pub(crate) fn write(tables: Vec<Table>, out: &mut dyn Write) -> io::Result<()> {
    let mut started = false;
    let mut begin_block =
        |out: &mut dyn Write| if std::mem::replace(&mut started, true) { writeln!(out) } else { Ok(()) };
    for mut table in tables {
        if let Some(title) = &table.title {
            begin_block(out)?;
            writeln!(out, "### {}", escaped(title))?;
        }
        let (rows, numeric) = super::sample(&mut table);
        if !rows.is_empty() {
            begin_block(out)?;
            table.headers.resize(numeric.len(), String::new());
            line(out, table.headers.iter().map(|header| escaped(header)))?;
            line(out, numeric.iter().map(|&right| if right { "--:" } else { "---" }.into()))?;
            rows.into_iter().chain(table.rows).try_for_each(|row| line(out, row.iter().map(cell)))?;
        }
        for note in &table.notes {
            begin_block(out)?;
            writeln!(out, "{}", escaped(note))?;
        }
    }
    Ok(())
}

fn line(out: &mut dyn Write, cells: impl Iterator<Item = String>) -> io::Result<()> {
    writeln!(out, "| {} |", cells.collect::<Vec<_>>().join(" | "))
}

fn cell(cell: &Cell) -> String {
    match &cell.0 {
        Content::Branch(lines, text) => lines.replace(' ', "&nbsp;") + &escaped(text),
        Content::Link(uri) => {
            let encode = |c: char| if " <>()|\"`".contains(c) { format!("%{:02X}", c as u8) } else { c.into() };
            format!("[{}]({})", escaped(uri), uri.chars().map(encode).collect::<String>().replace('&', "&amp;"))
        }
        _ => escaped(&cell.shown()),
    }
}

fn escaped(text: &str) -> String {
    let characters: Vec<_> = printable(text).chars().collect();
    let is_letter = |at: usize| characters.get(at).is_some_and(|c| c.is_alphanumeric());
    let escape = |(at, &c): (usize, &char)| {
        // Within a word an underscore is no emphasis, and ids are full of them.
        let is_markup =
            "\\`*[]<>|&~#$@".contains(c) || (c == '_' && !(is_letter(at.wrapping_sub(1)) && is_letter(at + 1)));
        is_markup.then_some('\\').into_iter().chain([c])
    };
    characters.iter().enumerate().flat_map(escape).collect()
}
