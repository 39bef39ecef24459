//! XLSX, ODS and XLS.

use std::{
    io::{self, Cursor, Read},
    panic,
};

use bom_core::{Diagnostic, Source, codes::LIMIT_EXCEEDED};
use calamine::{Data, Reader, SheetType, SheetVisible, Sheets};

use super::{Cell, MOST_CELLS, MOST_ROWS, Page, Row};
use crate::codes;

const LARGEST_UNPACKED: u64 = 256 << 20;

enum Problem {
    Damaged(String),
    TooLarge(&'static str),
}

fn damaged(error: impl ToString) -> Problem {
    Problem::Damaged(error.to_string())
}

const TOO_MANY_CELLS: Problem = Problem::TooLarge("spans over 10 million cells");

pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Vec<Page>, Diagnostic> {
    // The reader of these intricate formats is not ours, and may panic on a damaged file.
    let pages =
        panic::catch_unwind(|| pages(name, bytes)).unwrap_or_else(|_| Err(damaged("its contents are inconsistent")));
    pages.map_err(|problem| {
        let fault = match problem {
            Problem::Damaged(why) => codes::DAMAGED
                .says(format!("`{name}` cannot be read as a workbook: {why}"))
                .with_help("open it, and save it again without a password"),
            Problem::TooLarge(how) => {
                LIMIT_EXCEEDED.says(format!("`{name}` {how}")).with_help("save only the parts list, as CSV")
            }
        };
        fault.at(&Source::new(name, "").span(0..0))
    })
}

fn pages(file: &str, bytes: &[u8]) -> Result<Vec<Page>, Problem> {
    if bytes.starts_with(b"PK") {
        check_size(bytes)?;
    }
    let (mut book, mut pages, mut room) =
        (calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?, Vec::new(), MOST_CELLS);
    for sheet in book.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let mut rows = std::collections::BTreeMap::<u32, Vec<Cell>>::new();
        let mut put = |(row, column): (u32, u32), cell: Cell| {
            if !cell.text.is_empty() {
                let (cells, column) = (rows.entry(row).or_default(), column as usize);
                let cost = (column + 1).saturating_sub(cells.len()) + cell.text.len() / 32;
                room = room.checked_sub(cost as u64).filter(|_| row < MOST_ROWS).ok_or(TOO_MANY_CELLS)?;
                cells.resize(cells.len().max(column + 1), Cell::default());
                cells[column] = cell;
            }
            Ok(())
        };
        if let Sheets::Xlsx(book) = &mut book {
            let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
            while let Some(found) = cells.next_cell_with_formula().map_err(damaged)? {
                // A formula that was never worked out must not pass for an empty cell.
                let unsolved = found
                    .formula
                    .filter(|formula| found.value == calamine::DataRef::Empty && !formula.contains("\"\""));
                put(
                    found.pos,
                    unsolved.map_or_else(|| cell(&found.value.into()), |formula| Cell::new(&format!("={formula}"))),
                )?;
            }
        } else {
            let range = book.worksheet_range(&sheet.name).map_err(damaged)?;
            let (top, left) = range.start().unwrap_or_default();
            range
                .used_cells()
                .try_for_each(|(row, column, data)| put((top + row as u32, left + column as u32), cell(data)))?;
        }
        pages.push(page(file, sheet.name, sheet.visible != SheetVisible::Visible, rows));
    }
    Ok(pages)
}

fn cell(data: &Data) -> Cell {
    let number = |text: String| Cell { is_number: true, ..Cell::new(&text) };
    match data {
        Data::Int(whole) => number(whole.to_string()),
        // A spreadsheet has 15 digits; beyond them is the noise of binary fractions, or a part number that is lost.
        Data::Float(value) if value.abs() >= 1e15 => number(format!("{value:.5E}").replace('E', "E+")),
        Data::Float(value) => number(format!("{value:.14e}").parse().unwrap_or(*value).to_string()),
        Data::DateTime(date) => Cell::new(&format!("a date ({date})")),
        other => Cell::new(&other.to_string()),
    }
}

fn page(file: &str, name: String, is_hidden: bool, cells: std::collections::BTreeMap<u32, Vec<Cell>>) -> Page {
    let (mut text, mut line, mut rows) = (String::new(), 0, Vec::new());
    for (number, cells) in cells {
        text.extend(std::iter::repeat_n('\n', (number - std::mem::replace(&mut line, number)) as usize));
        let start = text.len();
        text += &cells.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" | ");
        rows.push(Row { cells, range: start..text.len(), is_break: false });
    }
    Page { source: Source::new(format!("{file}[{name}]"), text), name: Some(name), rows, separator: None, is_hidden }
}

/// Unpacks the archive without keeping it, because the sizes that it states may be false.
fn check_size(bytes: &[u8]) -> Result<(), Problem> {
    let (mut archive, mut room) = (zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, LARGEST_UNPACKED);
    for index in 0..archive.len() {
        let is_ods_content = archive.index_for_name("content.xml") == Some(index);
        let (mut entry, mut content) = (archive.by_index(index).map_err(damaged)?.take(room), Vec::new());
        room -= if is_ods_content { io::copy(&mut entry, &mut content) } else { io::copy(&mut entry, &mut io::sink()) }
            .map_err(damaged)?;
        if room == 0 {
            return Err(Problem::TooLarge("unpacks to over 256 MiB"));
        }
        if ods_cells(&String::from_utf8_lossy(&content)) > MOST_CELLS {
            return Err(TOO_MANY_CELLS);
        }
    }
    Ok(())
}

/// The area that an ODS file's values span. It can repeat a cell billions of times in a few bytes.
fn ods_cells(content: &str) -> u64 {
    let repeats = |tag: &str, name: &str| {
        tag.split_once(name).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1)?.parse().ok()).unwrap_or(1u64)
    };
    let (mut total, mut row, mut column, mut height, mut width) = (0u64, 0u64, 0u64, 0, 0);
    for tag in content.split('<').filter_map(|rest| Some(rest.split_once('>')?.0)) {
        match tag.split([' ', '/', '\n']).next().unwrap_or_default() {
            "table:table" => {
                (total, row, height, width) = (total.saturating_add(u64::saturating_mul(height, width)), 0, 0, 0)
            }
            "table:table-row" => (row, column) = (row.saturating_add(repeats(tag, "number-rows-repeated")), 0),
            "table:table-cell" | "table:covered-table-cell" => {
                column = column.saturating_add(repeats(tag, "number-columns-repeated"));
                if tag.contains("value") || tag.contains("formula") {
                    (height, width) = (row, width.max(column));
                }
            }
            _ => {}
        }
    }
    total.saturating_add(height.saturating_mul(width))
}
