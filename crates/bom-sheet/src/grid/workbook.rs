//! XLSX, ODS, XLS and the XML spreadsheet of Excel 2003.

mod formula;
mod ods;
mod package;
mod xls;
mod xlsx;
mod xml;
mod xml_2003;

use std::{
    io::Cursor,
    panic::{self, UnwindSafe},
};

use bom_core::{Diagnostic, Source, codes::LIMIT_EXCEEDED};
use calamine::{Data, Reader, SheetType, SheetVisible, Xlsb};

use self::package::Package;
use super::{
    Page,
    layout::{Layout, Room, TooLarge},
    number_format::NumberFormat,
    rich_text::RichText,
};
use crate::{
    cells::{Cell, Flaw},
    codes,
};

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

enum Problem {
    Damaged(String),
    MadeByApple,
    TooLarge(&'static str),
}

impl From<TooLarge> for Problem {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge("spans over 1,048,576 rows, or over 10 million cells")
    }
}

fn damaged(error: impl ToString) -> Problem {
    Problem::Damaged(error.to_string())
}

struct Sheet {
    name: String,
    is_hidden: bool,
    layout: Layout,
}

/// What a cell's formatting means for its contents.
#[derive(Clone, Default)]
struct Style {
    format: NumberFormat,
    /// In steps.
    indent: u8,
    is_struck: bool,
    counts_days_from_1904: bool,
}

impl Style {
    fn number(&self, value: f64) -> Cell {
        self.plain(self.format.show(value, self.counts_days_from_1904))
    }

    fn text(&self, text: &RichText) -> Cell {
        self.indented(self.format.show_text(text.cell(self.is_struck)))
    }

    fn error(&self, text: &str) -> Cell {
        self.plain(Cell { flaw: Some(Flaw::ErrorValue), ..Cell::new(text) })
    }

    fn value(&self, data: &Data) -> Cell {
        match data {
            Data::Int(whole) => self.number(*whole as f64),
            Data::Float(value) => self.number(*value),
            Data::DateTime(date) => self.number(date.as_f64()),
            Data::Error(error) => self.error(&error.to_string()),
            Data::String(text) => self.plain(self.format.show_text(Cell::new(text))),
            other => self.plain(Cell::new(&other.to_string())),
        }
    }

    /// A cell that is formatted alike throughout.
    fn plain(&self, cell: Cell) -> Cell {
        self.indented(Cell { is_struck: self.is_struck, ..cell })
    }

    fn indented(&self, cell: Cell) -> Cell {
        Cell { indent: cell.indent.saturating_add(self.indent.saturating_mul(2)), ..cell }
    }
}

/// Shortens a time stamp of ISO 8601 to what a formatted number gives.
fn iso_date(stamp: &str) -> Cell {
    let to_the_second = stamp.split(['.', 'Z']).next().unwrap_or(stamp);
    Cell::new(&to_the_second.trim_end_matches("T00:00:00").replace('T', " "))
}

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP_SIGNATURE) || bytes.starts_with(COMPOUND_FILE_SIGNATURE)
}

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Vec<Page>, Diagnostic> {
    pages(name, |room| sheets(bytes, room))
}

/// Nothing if the text is not an XML spreadsheet of Excel 2003.
pub(super) fn read_text(source: &Source) -> Option<Result<Vec<Page>, Diagnostic>> {
    let workbook = xml_2003::workbook_in(source.text())?;
    Some(pages(source.name(), |room| xml_2003::read(workbook, room)))
}

fn pages(
    name: &str,
    sheets: impl FnOnce(&mut Room) -> Result<Vec<Sheet>, Problem> + UnwindSafe,
) -> Result<Vec<Page>, Diagnostic> {
    let read = || {
        let mut room = Room::new();
        sheets(&mut room)?.into_iter().map(|sheet| Ok(page(name, sheet, &mut room)?)).collect()
    };
    // The libraries for these intricate formats may panic on a damaged file.
    let pages: Result<_, Problem> =
        panic::catch_unwind(read).unwrap_or_else(|_| Err(damaged("its contents are inconsistent")));
    pages.map_err(|problem| {
        let fault = match problem {
            Problem::Damaged(why) => codes::DAMAGED
                .says(format!("`{name}` cannot be read as a workbook: {why}"))
                .with_help("open it, and save it again without a password"),
            Problem::MadeByApple => codes::DAMAGED
                .says(format!("`{name}` is in the format of Apple's Numbers, which bom does not read"))
                .with_help("export it from Numbers as an Excel file, or as CSV"),
            Problem::TooLarge(how) => {
                LIMIT_EXCEEDED.says(format!("`{name}` {how}")).with_help("save only the parts list, as CSV")
            }
        };
        fault.at(&Source::new(name, "").span(0..0))
    })
}

fn sheets(bytes: &[u8], room: &mut Room) -> Result<Vec<Sheet>, Problem> {
    if bytes.starts_with(COMPOUND_FILE_SIGNATURE) {
        return xls::read(bytes, room);
    }
    let mut package = Package::open(bytes)?;
    if package.has(ods::CONTENT) {
        ods::read(&mut package, room)
    } else if package.has("Index/Document.iwa") {
        Err(Problem::MadeByApple)
    } else if package.has("xl/workbook.bin") {
        xlsb_values(bytes, room)
    } else {
        xlsx::read(&mut package, room)
    }
}

/// Of Excel's binary workbook, only the values are read.
fn xlsb_values(bytes: &[u8], room: &mut Room) -> Result<Vec<Sheet>, Problem> {
    const SHORT_DATE: u32 = 14;
    let mut book = Xlsb::new(Cursor::new(bytes)).map_err(damaged)?;
    let plain = Style::default();
    let date = Style {
        format: NumberFormat::builtin(SHORT_DATE),
        counts_days_from_1904: book.has_1904_epoch(),
        ..Style::default()
    };
    let mut sheets = Vec::new();
    for sheet in book.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let values = book.worksheet_range(&sheet.name).map_err(damaged)?;
        let (top, left) = values.start().unwrap_or_default();
        let mut layout = Layout::default();
        for (row, column, data) in values.used_cells() {
            let style = if matches!(data, Data::DateTime(_)) { &date } else { &plain };
            layout.put((top + row as u32, left + column as u32), style.value(data), room)?;
        }
        sheets.push(Sheet { name: sheet.name, is_hidden: sheet.visible != SheetVisible::Visible, layout });
    }
    Ok(sheets)
}

fn page(file: &str, sheet: Sheet, room: &mut Room) -> Result<Page, TooLarge> {
    let (mut text, mut line) = (String::new(), 0);
    let numbered = sheet.layout.finish(room)?;
    room.take_text(numbered.last().map_or(0, |&(number, _)| number as usize))?;
    let rows = numbered.into_iter().map(|(number, mut row)| {
        text.extend(std::iter::repeat_n('\n', (number - line) as usize));
        line = number;
        let start = text.len();
        for (column, cell) in row.cells.iter().enumerate() {
            text.push_str(if column > 0 { " | " } else { "" });
            text.push_str(&cell.text);
        }
        row.range = start..text.len();
        row
    });
    Ok(Page {
        rows: rows.collect(),
        source: Source::new(format!("{file}[{}]", sheet.name), text),
        name: Some(sheet.name),
        separator: None,
        is_hidden: sheet.is_hidden,
        guessed_encoding: None,
        is_document: false,
        places: Vec::new(),
    })
}
