//! Tells the encoding of a text file, and whether it is a text table, Markdown, HTML or a workbook in XML.

use std::path::Path;

use bom_core::{Diagnostic, Source};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GBK, IBM866, ISO_8859_2, KOI8_R, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251,
    WINDOWS_1252,
};

use super::{
    MOST_CELLS, MOST_ROWS, Page, board_lists, delimited, html,
    layout::{Room, TooLarge},
    markdown, too_large, workbook,
};
use crate::{
    cells::{Origin, Row},
    codes, titles,
};

/// Those of the languages whose headers are known. Of two that read a header equally well, the first is more common.
const CODE_PAGES: [&Encoding; 11] =
    [WINDOWS_1252, GBK, SHIFT_JIS, EUC_KR, WINDOWS_1251, WINDOWS_1250, BIG5, EUC_JP, ISO_8859_2, KOI8_R, IBM866];

/// The bytes in which a file must show its kind and its first header.
const SAMPLE: usize = 32 << 10;

/// A header with words beyond ASCII is among the first so many lines that have any.
const LINES_TRIED: usize = 20;

pub(super) fn read(path: &Path, bytes: Vec<u8>, encoding: Option<&'static Encoding>) -> Result<Vec<Page>, Diagnostic> {
    let name = path.to_string_lossy();
    let (source, guess) = match encoding {
        Some(encoding) => (Source::decode_as(&name, &bytes, encoding)?, None),
        None => decode(&name, bytes)?,
    };
    let guessed_encoding = guess.map(Encoding::name);
    if let Some(pages) = workbook::read_text(&source) {
        return Ok(pages?.into_iter().map(|page| Page { guessed_encoding, ..page }).collect());
    }
    let (rows, separator) = rows(path, &source)?;
    Ok(vec![Page {
        name: None,
        source,
        rows,
        separator,
        is_hidden: false,
        guessed_encoding,
        is_document: separator.is_none(),
        places: Vec::new(),
    }])
}

/// A short file has too few letters to tell its code page by their frequency, but only the right one shows a header.
fn decode(name: &str, bytes: Vec<u8>) -> Result<(Source, Option<&'static Encoding>), Diagnostic> {
    let Some(guess) = Source::guess_encoding(&bytes) else { return Ok((Source::decode(name, bytes)?, None)) };
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    if let Some(source) = declared_encoding(sample).and_then(|stated| Source::decode_as(name, &bytes, stated).ok()) {
        return Ok((source, None));
    }
    let mut best = (Source::decode(name, bytes.clone())?, Some(guess));
    let mut best_strength = header_strength(start_of(best.0.text()));
    for candidate in CODE_PAGES {
        let strength = header_strength(&candidate.decode_without_bom_handling(sample).0);
        if strength > best_strength
            && let Ok(source) = Source::decode_as(name, &bytes, candidate)
        {
            best = (source, Some(candidate));
            best_strength = strength;
        }
    }
    Ok(best)
}

/// The `charset` that an HTML page states, or the `encoding` of XML.
fn declared_encoding(sample: &[u8]) -> Option<&'static Encoding> {
    let sample = String::from_utf8_lossy(sample).to_ascii_lowercase();
    let in_xml = || sample.trim_start().strip_prefix("<?xml")?.split_once("?>")?.0.split_once("encoding=");
    let (_, rest) = in_xml().or_else(|| sample.split_once("charset=")).filter(|_| starts_with_tag(&sample))?;
    let label = rest.trim_start_matches(['"', '\'']).split(['"', '\'', ';', ' ', '/', '>']).next()?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

fn header_strength(sample: &str) -> Option<usize> {
    if is_html(sample) {
        let rows = html::read(sample, 0..sample.len(), &mut Room::new()).ok()?;
        let telling = rows.iter().filter(|row| !row.filled().all(str::is_ascii));
        return telling.take(LINES_TRIED).filter_map(titles::header_strength).max();
    }
    let telling: Vec<_> = sample.split(['\n', '\r']).filter(|line| !line.is_ascii()).take(LINES_TRIED).collect();
    delimited::header_strength(telling.join("\n").as_bytes())
}

fn start_of(text: &str) -> &str {
    &text[..text.floor_char_boundary(SAMPLE)]
}

fn starts_with_tag(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

fn is_html(text: &str) -> bool {
    starts_with_tag(text) && text.as_bytes().windows(b"<table".len()).any(|tag| tag.eq_ignore_ascii_case(b"<table"))
}

/// With the separator, if it is a text table.
fn rows(path: &Path, source: &Source) -> Result<(Vec<Row>, Option<u8>), Diagnostic> {
    let text = source.text();
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let as_table = || delimited::read(source).map(|(rows, separator)| (rows, Some(separator)));
    if matches!(extension.as_str(), "md" | "markdown") {
        let mut rows = read_markdown(source)?;
        if !has_table(&rows) {
            if let Some(table) = as_table().ok().filter(|(table, _)| is_plainly_a_table(table, &rows)) {
                return Ok(table);
            }
            board_lists::split_off_designators(&mut rows);
        }
        return Ok((rows, None));
    }
    if extension == "xml" && starts_with_tag(text) && !is_html(text) {
        return Err(codes::DAMAGED
            .says(format!("`{}` is XML, but not a spreadsheet of Excel 2003", source.name()))
            .at(&source.span(0..0))
            .with_help("export the parts list as CSV or XLSX"));
    }
    if matches!(extension.as_str(), "html" | "htm") || is_html(text) {
        return Ok((html::read(text, 0..text.len(), &mut Room::new()).map_err(|TooLarge| too_large(source))?, None));
    }
    if has_rule_under_header(text) && !starts_with_text_table(text) {
        let rows = read_markdown(source)?;
        if has_table(&rows) {
            return Ok((rows, None));
        }
    }
    as_table()
}

fn read_markdown(source: &Source) -> Result<Vec<Row>, Diagnostic> {
    let text = source.text();
    if text.matches('|').count() as u64 > MOST_CELLS || text.lines().count() > MOST_ROWS as usize {
        return Err(too_large(source));
    }
    markdown::read(text).map_err(|TooLarge| too_large(source))
}

fn has_table(rows: &[Row]) -> bool {
    rows.iter().any(|row| row.cells.len() > 1)
}

/// Whether a header with another separator comes before any pipe.
fn starts_with_text_table(text: &str) -> bool {
    let first = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    !first.contains('|') && delimited::header_strength(start_of(first).as_bytes()) > Some(1)
}

/// Further down in a text table, a row of dashes is no sign of Markdown.
fn has_rule_under_header(text: &str) -> bool {
    // A document has blank lines between its rows.
    let lines: Vec<_> = std::iter::once("").chain(text.lines().take(2 * titles::ROWS_TRIED)).collect();
    lines.array_windows().any(|[above, header, rule]| {
        !above.contains('|') && header.contains('|') && rule.contains('|') && markdown::is_rule(rule)
    })
}

/// Whether a file that is named as Markdown is CSV. Sentences have commas too, but not as many on every line.
fn is_plainly_a_table(table: &[Row], document: &[Row]) -> bool {
    let as_wide_as = |model: &Row| table.iter().filter(|row| row.cells.len() == model.cells.len()).count();
    match table
        .iter()
        .take(titles::ROWS_TRIED)
        .find(|row| row.cells.len() > 1 && titles::header_strength(row).is_some())
    {
        Some(header) => as_wide_as(header) > 1 && 2 * as_wide_as(header) >= table.len(),
        None => {
            let is_even = matches!(table, [first, _, ..] if first.cells.len() > 1 && as_wide_as(first) == table.len());
            is_even && document.iter().all(|row| row.origin == Origin::Prose)
        }
    }
}
