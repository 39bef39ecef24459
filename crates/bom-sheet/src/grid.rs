//! Files as rows of cells, whatever their format.

mod delimited;
mod markdown;
mod workbook;

use std::{ops::Range, path::Path};

use bom_core::{Diagnostic, Files, Source, Span, codes::UNREADABLE_FILE};
use compact_str::CompactString;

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
}

#[derive(Default)]
pub(crate) struct Row {
    pub(crate) cells: Vec<Cell>,
    pub(crate) range: Range<usize>,
    /// Whether the format itself says that a table ends before this row.
    pub(crate) is_break: bool,
}

#[derive(Clone, Default)]
pub(crate) struct Cell {
    pub(crate) text: CompactString,
    /// Whether a workbook holds it as a number, so that its point is a decimal point.
    pub(crate) is_number: bool,
    pub(crate) is_indented: bool,
}

impl Cell {
    fn new(raw: &str) -> Self {
        let text = raw.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        // Two ways of keeping text from being read as a formula or a number.
        let guarded = text
            .strip_prefix('\'')
            .filter(|rest| rest.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@']));
        let text = guarded.or_else(|| text.strip_prefix("=\"")?.strip_suffix('"')).unwrap_or(text);
        let is_odd = |c: char| c.is_control() || c == '\u{a0}';
        let text = if text.contains(is_odd) {
            text.split(is_odd).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ").into()
        } else {
            text.into()
        };
        Self { text, is_number: false, is_indented: raw.starts_with("  ") }
    }
}

impl Row {
    pub(crate) fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.text.as_str()).filter(|text| !text.is_empty())
    }
}

impl Page {
    pub(crate) fn row_span(&self, row: &Row) -> Span {
        self.source.span(row.range.clone())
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
        let line = self.row_span(row).line();
        let Some(name) = &self.name else { return format!("row {line}") };
        let letters = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1))
            .map(|rest| char::from(b'A' + (rest % 26) as u8));
        format!("cell {}{line} of {name}", letters.collect::<Vec<_>>().iter().rev().collect::<String>())
    }
}

/// Counting the empty ones in rows that are not empty.
const MOST_CELLS: u64 = 10_000_000;
const MOST_ROWS: u32 = 1 << 20;

fn too_large(source: &Source) -> Diagnostic {
    let message = format!("`{}` has over {MOST_ROWS} rows, or over {MOST_CELLS} cells", source.name());
    bom_core::codes::LIMIT_EXCEEDED
        .says(message)
        .at(&source.span(0..0))
        .with_help("split it, and `use` the pieces from bommm")
}

pub(crate) fn read(files: &dyn Files, path: &Path) -> Result<Vec<Page>, Diagnostic> {
    let name = path.to_string_lossy();
    let unreadable =
        |error| UNREADABLE_FILE.says(format!("cannot read `{name}`: {error}")).with_help("check that you may read it");
    let bytes = files.read(path).map_err(unreadable)?;
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return workbook::read(&name, &bytes);
    }
    let source = Source::decode(name, bytes)?;
    let is_markdown = path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("md") || extension.eq_ignore_ascii_case("markdown"));
    let has_rule = || {
        source.text().lines().take(200).any(|line| {
            line.contains("-|") | line.contains("- |") && line.trim_matches(['|', '-', ':', ' ']).is_empty()
        })
    };
    let has_tables = is_markdown || has_rule();
    if has_tables
        && (source.text().matches('|').count() as u64 > MOST_CELLS
            || source.text().lines().count() > MOST_ROWS as usize)
    {
        return Err(too_large(&source));
    }
    let tables = has_tables.then(|| markdown::read(&source)).filter(|rows| rows.iter().any(|row| row.cells.len() > 1));
    let (rows, separator) = match tables {
        Some(rows) => (rows, None),
        None => delimited::read(&source).map(|(rows, separator)| (rows, Some(separator)))?,
    };
    Ok(vec![Page { name: None, source, rows, separator, is_hidden: false }])
}
