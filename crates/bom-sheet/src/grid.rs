//! Files as rows of cells, whatever their format.

mod board_lists;
mod delimited;
mod html;
mod inline;
mod layout;
mod markdown;
mod number_format;
mod rich_text;
#[cfg(test)]
mod tests;
mod text_file;
mod workbook;

use std::path::Path;

use bom_core::{Diagnostic, Files, Source, Span, codes::NOT_TEXT};

use crate::cells::{Cell, Row};

/// A text file, or one sheet of a workbook.
pub(crate) struct Page {
    /// Of a sheet.
    pub(crate) name: Option<String>,
    /// For a sheet, its cells as text, with a line for each row.
    pub(crate) source: Source,
    /// Those that are not blank.
    pub(crate) rows: Vec<Row>,
    pub(crate) separator: Option<u8>,
    pub(crate) is_hidden: bool,
    /// The legacy encoding of a text file, if it had to be guessed.
    pub(crate) guessed_encoding: Option<&'static str>,
    /// Whether it is Markdown or HTML, whose tables stand among headings and prose.
    pub(crate) is_document: bool,
    /// Where each row comes from, if it was made up from other files. A row's range then starts at its position here.
    places: Vec<Span>,
}

impl Page {
    /// A page of rows that are in no file, each with the place that it stands for. The first cell names its row.
    pub(crate) fn of_places(rows: Vec<Vec<Cell>>, places: Vec<Span>) -> Self {
        let row = |(at, cells)| Row { cells, range: at..at + 1, ..Row::default() };
        Self {
            name: None,
            source: Source::new("", ""),
            rows: rows.into_iter().enumerate().map(row).collect(),
            separator: None,
            is_hidden: false,
            guessed_encoding: None,
            is_document: false,
            places,
        }
    }

    pub(crate) fn is_made_up(&self) -> bool {
        !self.places.is_empty()
    }

    pub(crate) fn row_span(&self, row: &Row) -> Span {
        self.places.get(row.range.start).cloned().unwrap_or_else(|| self.source.span(row.range.clone()))
    }

    /// The cell, or its row if its text is not written there as it stands.
    pub(crate) fn span(&self, row: &Row, column: usize) -> Span {
        let (line, mut found) = (self.source.text().get(row.range.clone()).unwrap_or_default(), 0..0);
        for cell in row.cells.iter().take(column + 1).filter(|cell| !cell.text.is_empty()) {
            found = line[found.end..]
                .find(cell.text.as_str())
                .map_or(found.end..found.end, |at| found.end + at..found.end + at + cell.text.len());
        }
        match found.is_empty() || row.text(column).is_empty() {
            true => self.row_span(row),
            false => self.source.span(row.range.start + found.start..row.range.start + found.end),
        }
    }

    /// `row 7`, or `cell B7 of Parts`.
    pub(crate) fn place(&self, row: &Row, column: usize) -> String {
        if self.is_made_up() {
            return bom_core::text::quoted(row.text(0));
        }
        let line = self.row_span(row).line();
        let Some(name) = &self.name else { return format!("row {line}") };
        let letters = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1))
            .map(|rest| char::from(b'A' + (rest % 26) as u8));
        format!("cell {}{line} of {name}", letters.collect::<Vec<_>>().iter().rev().collect::<String>())
    }
}

/// Counting the empty ones in rows that are not empty.
pub(crate) const MOST_CELLS: u64 = 10_000_000;
const MOST_ROWS: u32 = 1 << 20;

pub(crate) fn too_large(source: &Source) -> Diagnostic {
    let message = format!("`{}` has over {MOST_ROWS} rows, or over {MOST_CELLS} cells", source.name());
    bom_core::codes::LIMIT_EXCEEDED
        .says(message)
        .at(&source.span(0..0))
        .with_help("split it, and `use` the pieces from bommm")
}

/// `encoding` is that of a text file, if the user has named it.
pub(crate) fn read(
    files: &dyn Files,
    path: &Path,
    encoding: Option<&'static encoding_rs::Encoding>,
) -> Result<Vec<Page>, Diagnostic> {
    let name = path.to_string_lossy();
    let bytes = files.read(path).map_err(|error| Source::unreadable(path, &error))?;
    if !workbook::is_workbook(&bytes) {
        return text_file::read(path, bytes, encoding);
    }
    if encoding.is_some() {
        return Err(NOT_TEXT
            .says(format!("`{name}` is a workbook, and only a text file has an encoding to choose"))
            .at(&Source::new(&*name, "").span(0..0))
            .with_help("name no encoding for this file"));
    }
    workbook::read(&name, &bytes)
}
