//! XLS. calamine gives its values, formulas and merges; styles, rows and links are read from its records here.

mod records;

use std::io::{Cursor, Read};

use calamine::{Data, Reader, SheetType, SheetVisible, Xls, XlsError, XlsOptions};
use foldhash::HashMap;

use self::records::{Bytes, FontRuns, Record};
use super::{Problem, Sheet, Style, damaged, formula};
use crate::grid::{
    layout::{Area, Layout, Position, Room},
    number_format::NumberFormat,
    rich_text::RichText,
};

/// What the sheets share.
#[derive(Default)]
struct Book {
    /// Where each sheet's records start.
    offsets: Vec<usize>,
    styles: Vec<Style>,
    struck_fonts: Vec<bool>,
    /// By the index of a shared string, if it has any.
    font_runs: HashMap<u32, FontRuns>,
    /// LibreOffice calculates, but always asks for it to be done again.
    is_from_libreoffice: bool,
}

/// What a cell's record says beside its value.
#[derive(Clone, Copy, Default)]
struct Entry {
    style: u16,
    shared_string: Option<u32>,
    is_formula: bool,
    asks_to_be_recalculated: bool,
}

pub(super) fn read(bytes: &[u8], room: &mut Room) -> Result<Vec<Sheet>, Problem> {
    let stream = workbook_stream(bytes)?;
    let mut file = open(bytes).map_err(damaged)?;
    let book = Book::read(&stream, file.has_1904_epoch());
    let mut sheets = Vec::new();
    for (index, sheet) in file.sheets_metadata().to_vec().into_iter().enumerate() {
        if sheet.typ != SheetType::WorkSheet {
            continue;
        }
        let records = book.offsets.get(index).and_then(|&offset| stream.get(offset..));
        let records = records.ok_or_else(|| damaged(format!("its sheet `{}` is missing", sheet.name)))?;
        let layout = book.layout(&mut file, &sheet.name, records, room)?;
        sheets.push(Sheet { name: sheet.name, is_hidden: sheet.visible != SheetVisible::Visible, layout });
    }
    Ok(sheets)
}

/// Since Excel 97, text is Unicode whatever code page the file names, so one that calamine lacks does not matter.
fn open(bytes: &[u8]) -> Result<Xls<Cursor<&[u8]>>, XlsError> {
    const UNICODE: u16 = 1200;
    Xls::new(Cursor::new(bytes)).or_else(|error| {
        let has_modern_stream =
            cfb::CompoundFile::open(Cursor::new(bytes)).is_ok_and(|file| file.is_stream("Workbook"));
        let mut options = XlsOptions::default();
        options.force_codepage = Some(UNICODE);
        if has_modern_stream { Xls::new_with_options(Cursor::new(bytes), options) } else { Err(error) }
    })
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, Problem> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.is_stream("EncryptedPackage") {
        return Err(damaged("it is locked by a password"));
    }
    let name = if file.is_stream("Book") && !file.is_stream("Workbook") { "Book" } else { "Workbook" };
    let mut stream = Vec::new();
    file.open_stream(name).and_then(|mut found| found.read_to_end(&mut stream)).map_err(damaged)?;
    Ok(stream)
}

impl Book {
    fn read(stream: &[u8], counts_days_from_1904: bool) -> Self {
        let mut book = Self::default();
        let mut formats = HashMap::default();
        let mut encoding = encoding_rs::WINDOWS_1252;
        let mut is_before_97 = false;
        for record in records::of_substream(stream) {
            let mut data = Bytes(record.data);
            match record.kind {
                records::BEGIN => is_before_97 = data.u16().is_some_and(|version| version != 0 && version < 0x600),
                records::CODE_PAGE => encoding = data.u16().and_then(codepage::to_encoding).unwrap_or(encoding),
                records::WRITER => book.is_from_libreoffice = data.text().is_some_and(|name| name.trim() == "Calc"),
                records::SHEET => book.offsets.extend(data.u32().map(|offset| offset as usize)),
                records::FONT => {
                    const STRUCK: u16 = 0x8;
                    // No font has the number 4.
                    if book.struck_fonts.len() == 4 {
                        book.struck_fonts.push(false);
                    }
                    book.struck_fonts.push(record.u16_at(2) & STRUCK != 0);
                }
                records::FORMAT => {
                    let id = data.u16();
                    let code = if is_before_97 { data.short_legacy_text(encoding) } else { data.text() };
                    formats.extend(id.zip(code.map(|code| NumberFormat::parse(&code))));
                }
                records::STYLE => {
                    const CENTRE_OR_RIGHT: [u16; 2] = [2, 3];
                    let format = record.u16_at(2);
                    let has_indent = !is_before_97 && !CENTRE_OR_RIGHT.contains(&(record.u16_at(6) & 0x7));
                    book.styles.push(Style {
                        format: formats.get(&format).cloned().unwrap_or_else(|| NumberFormat::builtin(format.into())),
                        indent: if has_indent { (record.u16_at(8) & 0xf) as u8 } else { 0 },
                        is_struck: book.is_struck(record.u16_at(0)),
                        counts_days_from_1904,
                    });
                }
                records::SHARED_STRINGS => book.font_runs = records::font_runs(&record),
                _ => {}
            }
        }
        book
    }

    fn is_struck(&self, font: u16) -> bool {
        self.struck_fonts.get(usize::from(font)) == Some(&true)
    }

    fn layout(
        &self,
        file: &mut Xls<Cursor<&[u8]>>,
        name: &str,
        records: &[u8],
        room: &mut Room,
    ) -> Result<Layout, Problem> {
        let mut layout = Layout::default();
        let entries = read_structure(records, &mut layout)?;
        for merge in file.merge_cells_by_sheet_name(name).map_err(damaged)? {
            layout.merge(Area::between(merge.start, merge.end));
        }
        let values = file.worksheet_range(name).map_err(damaged)?;
        let formulas = file.worksheet_formula(name).map_err(damaged)?;
        // A formula always has a result here, so a program that cannot calculate writes 0 or an empty string for all.
        let is_stand_in = |data: &Data| matches!(data, Data::Float(0.0)) || *data == Data::String(String::new());
        let is_calculated = self.is_from_libreoffice
            || entries.iter().any(|(&at, entry)| entry.is_formula && !values.get_value(at).is_none_or(is_stand_in));

        let (top, left) = values.start().unwrap_or_default();
        let unstyled = Style::default();
        for (row, column, data) in values.used_cells() {
            let position = (top + row as u32, left + column as u32);
            let entry = entries.get(&position).copied().unwrap_or_default();
            let style = self.styles.get(usize::from(entry.style)).unwrap_or(&unstyled);
            let formula = formulas.get_value(position).filter(|_| entry.is_formula);
            let runs = entry.shared_string.and_then(|index| self.font_runs.get(&index));
            let mut cell = match (data, formula, runs) {
                (Data::Float(_), Some(formula), _) if !is_calculated && entry.asks_to_be_recalculated => {
                    style.plain(formula::uncalculated(formula))
                }
                (Data::String(_), Some(formula), _) if !is_calculated && !formula.contains("\"\"") => {
                    style.plain(formula::uncalculated(formula))
                }
                (Data::String(text), _, Some(runs)) => style.text(&self.rich_text(text, runs)),
                _ => style.value(data),
            };
            cell.link = formula.and_then(|formula| formula::link(formula)).map(Box::new);
            layout.put(position, cell, room)?;
        }
        Ok(layout)
    }

    fn rich_text(&self, text: &str, runs: &FontRuns) -> RichText {
        let (mut rich, mut runs) = (RichText::default(), runs.iter().peekable());
        let (mut units, mut is_struck) = (0, None);
        for character in text.chars() {
            while let Some(&(_, font)) = runs.next_if(|&&(start, _)| usize::from(start) <= units) {
                is_struck = Some(self.is_struck(font));
            }
            rich.push(character.encode_utf8(&mut [0; 4]), is_struck);
            units += character.len_utf16();
        }
        rich
    }
}

/// Gives `layout` the rows and links of a sheet.
fn read_structure(records: &[u8], layout: &mut Layout) -> Result<HashMap<Position, Entry>, Problem> {
    let mut entries = HashMap::default();
    let mut is_sheet_stale = false;
    for record in records::of_substream(records) {
        let position = (record.u16_at(0).into(), record.u16_at(2).into());
        let entry = Entry { style: record.u16_at(4), ..Entry::default() };
        match record.kind {
            records::UNCALCULATED => is_sheet_stale = true,
            records::ROW => {
                const OUTLINE_LEVEL: u16 = 0x7;
                const HIDDEN: u16 = 0x20;
                let row = layout.row(position.0)?;
                row.depth = (record.u16_at(12) & OUTLINE_LEVEL) as u8;
                row.is_hidden = record.u16_at(12) & HIDDEN != 0;
            }
            records::SHARED_STRING_CELL => {
                let shared_string = record.data.get(6..).and_then(|rest| Bytes(rest).u32());
                entries.insert(position, Entry { shared_string, ..entry });
            }
            records::FORMULA => {
                const ALWAYS_OR_ON_LOAD: u16 = 0x3;
                let asks_to_be_recalculated = is_sheet_stale || record.u16_at(14) & ALWAYS_OR_ON_LOAD != 0;
                entries.insert(position, Entry { is_formula: true, asks_to_be_recalculated, ..entry });
            }
            records::NUMBERS => {
                let (numbers, _) = record.data.get(4..).unwrap_or_default().as_chunks::<6>();
                for (column, &[low, high, ..]) in (position.1..).zip(numbers) {
                    entries.insert((position.0, column), Entry { style: u16::from_le_bytes([low, high]), ..entry });
                }
            }
            records::LINK if let Some(address) = records::link_address(&record) => {
                layout.link(link_area(&record), address)
            }
            kind if records::OTHER_CELLS.contains(&kind) => {
                entries.insert(position, entry);
            }
            _ => {}
        }
    }
    Ok(entries)
}

fn link_area(record: &Record) -> Area {
    let [top, bottom, left, right] = [0, 2, 4, 6].map(|at| record.u16_at(at).into());
    Area::between((top, left), (bottom, right))
}
