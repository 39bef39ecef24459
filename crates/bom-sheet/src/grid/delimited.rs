//! CSV and its relatives. The separator and the quote are told from the text.

use std::borrow::Cow;

use bom_core::{Diagnostic, Source};

use crate::{
    cells::{Cell, Row},
    codes, titles,
};

const SEPARATORS: [u8; 4] = *b"|,;\t";
const SAMPLE: usize = 32 << 10;

pub(super) fn read(source: &Source) -> Result<(Vec<Row>, u8), Diagnostic> {
    let text = source.text().as_bytes();
    let (start, separator) = match text {
        [b's', b'e', b'p', b'=', separator, b'\n', ..] if separator.is_ascii() => (6, *separator),
        [b'"', b's', b'e', b'p', b'=', separator, b'"', b'\n', ..] if separator.is_ascii() => (8, *separator),
        _ => (0, sniff(&text[..text.len().min(SAMPLE)])),
    };
    let (text, quote) = (&text[start..], quote(&text[..text.len().min(SAMPLE)], separator));
    let tidied = tidy_quotes(text, separator, quote).map_err(|at| {
        let fault = codes::DAMAGED
            .says("this quote is not closed, and would swallow the rows after it")
            .at(&source.span(start + at..start + at + 1));
        fault.with_help("close it at the end of its cell, and double any quote within")
    })?;
    let mut rows = rows(&tidied, start, separator, quote).ok_or_else(|| super::too_large(source))?;
    let Some(inner) = separator_within_cells(&rows) else { return Ok((rows, separator)) };
    let mut cells = 0;
    for row in &mut rows {
        let within = self::rows(row.text(0).as_bytes(), 0, inner, b'"').ok_or_else(|| super::too_large(source))?;
        row.cells = within.into_iter().flat_map(|row| row.cells).collect();
        cells += row.cells.len() as u64;
        if cells > super::MOST_CELLS {
            return Err(super::too_large(source));
        }
    }
    Ok((rows, inner))
}

/// A spreadsheet program that expects another separator puts each line in one cell, and saves it in quotes.
fn separator_within_cells(outer: &[Row]) -> Option<u8> {
    let first = outer.first().filter(|_| outer.iter().all(|row| row.cells.len() == 1))?.text(0);
    let is_header = |row: &Row| titles::header_strength(row) > Some(1) || titles::is_all_titles(row);
    SEPARATORS.into_iter().find(|&inner| rows(first.as_bytes(), 0, inner, b'"').iter().flatten().any(is_header))
}

/// Nothing if there are too many.
fn rows(text: &[u8], offset: usize, separator: u8, quote: u8) -> Option<Vec<Row>> {
    let mut cells = 0;
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).quote(quote).from_reader(text);
    let (mut record, mut rows, mut start) = (csv::ByteRecord::new(), Vec::new(), 0);
    let mut follows_blank_record = false;
    while reader.read_byte_record(&mut record).unwrap_or(false) {
        let end = reader.position().byte() as usize;
        let empty_lines = text[start..end].iter().take_while(|&&byte| byte == b'\n').count();
        start += empty_lines;
        let range = offset + start..offset + end - usize::from(text[start..end].ends_with(b"\n"));
        if cells + record.len() as u64 > super::MOST_CELLS || rows.len() > super::MOST_ROWS as usize {
            return None;
        }
        let row = Row {
            cells: record.iter().map(|field| Cell::new(&String::from_utf8_lossy(field))).collect(),
            range,
            follows_gap: follows_blank_record || empty_lines > 0,
            ..Row::default()
        };
        follows_blank_record = row.filled().next().is_none();
        if !follows_blank_record {
            cells += record.len() as u64;
            rows.push(row);
        }
        start = end;
    }
    Some(rows)
}

/// The strength of the best header in a few lines, whichever the separator.
pub(super) fn header_strength(sample: &[u8]) -> Option<usize> {
    let rows = SEPARATORS.into_iter().filter_map(|separator| rows(sample, 0, separator, quote(sample, separator)));
    rows.flatten().filter_map(|row| titles::header_strength(&row)).max()
}

/// The separator that shows a header, or else gives the most rows of one length.
fn sniff(sample: &[u8]) -> u8 {
    let merit = |&separator: &u8| {
        let rows = rows(sample, 0, separator, quote(sample, separator)).unwrap_or_default();
        let header = rows.iter().take(titles::ROWS_TRIED).filter_map(titles::header_strength).max();
        let mut lengths: Vec<_> = rows.iter().map(|row| row.cells.len()).filter(|&length| length > 1).collect();
        lengths.sort_unstable();
        (header, lengths.chunk_by(|a, b| a == b).map(<[_]>::len).max())
    };
    SEPARATORS.into_iter().max_by_key(merit).unwrap_or(b',')
}

fn quote(sample: &[u8], separator: u8) -> u8 {
    let uses = |quote: u8| {
        let fields = || sample.split(|&byte| byte == separator || byte == b'\n').map(<[u8]>::trim_ascii);
        fields()
            .filter(|field| field.first() == Some(&quote))
            .count()
            .min(fields().filter(|field| field.len() > 1 && field.last() == Some(&quote)).count())
    };
    let lines = sample.split(|&byte| byte == b'\n').filter(|line| !line.is_empty()).count();
    if uses(b'\'') > uses(b'"') && 2 * uses(b'\'') >= lines { b'\'' } else { b'"' }
}

/// Moves an opening quote before the spaces that precede it, as in `"a", "b"`, keeping every offset. The error is the
/// position of a quote that runs over lines without being closed at the end of a cell.
fn tidy_quotes(text: &[u8], separator: u8, quote: u8) -> Result<Cow<'_, [u8]>, usize> {
    let (mut tidied, mut at) = (Cow::Borrowed(text), 0);
    let ends_cell = |byte: &u8| *byte == separator || *byte == b'\n';
    let spaces = |from: usize| text[from..].iter().take_while(|&&byte| byte == b' ').count();
    while at < text.len() {
        let open = at + spaces(at);
        if text.get(open) == Some(&quote) {
            if open > at {
                tidied.to_mut().swap(at, open);
            }
            at = open;
            loop {
                at += 2 + text[at + 1..].iter().position(|&byte| byte == quote).ok_or(open)?;
                if text.get(at) != Some(&quote) {
                    break;
                }
            }
            if text[open..at].contains(&b'\n') && !text.get(at + spaces(at)).is_none_or(ends_cell) {
                return Err(open);
            }
        }
        at += text[at..].iter().position(ends_cell).map_or(text.len(), |end| end + 1);
    }
    Ok(tidied)
}
