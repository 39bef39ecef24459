//! The tables of HTML, among its headings, lists and paragraphs.

use std::{mem, ops::Range};

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::{
    MOST_ROWS,
    inline::{self, Inline, attribute},
    layout::{Area, Layout, Position, Room, TooLarge},
};
use crate::cells::{Origin, Row};

/// Elements that start and end a line of prose.
const BLOCKS: [&str; 22] = [
    "address",
    "article",
    "aside",
    "blockquote",
    "body",
    "br",
    "center",
    "dd",
    "details",
    "div",
    "dt",
    "figcaption",
    "footer",
    "header",
    "hr",
    "main",
    "nav",
    "p",
    "pre",
    "section",
    "summary",
    "caption",
];

/// Elements whose text is not shown.
const UNSHOWN: [&str; 5] = ["script", "style", "title", "template", "xml"];

/// Browsers take any larger `colspan` for this.
const WIDEST_SPAN: u32 = 1000;

/// Reads a stretch of `text`. The ranges of the rows are within the whole of it.
pub(super) fn read(text: &str, range: Range<usize>, room: &mut Room) -> Result<Vec<Row>, TooLarge> {
    let mut emitter = DefaultEmitter::<usize>::new_with_span();
    emitter.naively_switch_states(true);
    let mut reader =
        Reader { text, room, rows: Vec::new(), tables: Vec::new(), line: Line::default(), state: State::default() };
    let in_text = |span: html5gum::Span<usize>| range.start + span.start..range.start + span.end;
    for token in Tokenizer::new_with_emitter(&text[range.clone()], emitter).flatten() {
        match token {
            Token::StartTag(tag) => reader.open(&tag, in_text(tag.span))?,
            Token::EndTag(tag) => reader.close(&String::from_utf8_lossy(&tag.name), in_text(tag.span))?,
            Token::String(words) => reader.words(&String::from_utf8_lossy(&words), in_text(words.span))?,
            _ => {}
        }
    }
    reader.end_line()?;
    while !reader.tables.is_empty() {
        reader.end_table()?;
    }
    // A table is complete only after what is nested in it.
    reader.rows.sort_by_key(|row| row.range.start);
    Ok(reader.rows)
}

struct Reader<'a> {
    text: &'a str,
    room: &'a mut Room,
    rows: Vec<Row>,
    /// Those that are open, from the outermost.
    tables: Vec<Table>,
    line: Line,
    state: State,
}

#[derive(Default)]
struct State {
    lists: usize,
    is_unshown: bool,
    is_preformatted: bool,
}

/// Text outside any cell.
#[derive(Default)]
struct Line {
    inline: Inline,
    /// From its first words to its last.
    range: Option<Range<usize>>,
    /// Its origin and depth, unless it is prose.
    kind: Option<(Origin, u8)>,
}

#[derive(Default)]
struct Table {
    layout: Layout,
    /// The number of the row that is open, or else of the next.
    row: u32,
    is_in_row: bool,
    column: u32,
    cell: Option<(Position, Inline)>,
    /// For each column, the first row that no cell from above reaches into.
    free_from: Vec<u32>,
}

impl Reader<'_> {
    fn open_cell(&mut self) -> Option<&mut Inline> {
        Some(&mut self.tables.last_mut()?.cell.as_mut()?.1)
    }

    fn open(&mut self, tag: &StartTag<usize>, range: Range<usize>) -> Result<(), TooLarge> {
        let name = String::from_utf8_lossy(&tag.name);
        match (&*name, self.tables.last_mut()) {
            (name, _) if UNSHOWN.contains(&name) => self.state.is_unshown = !tag.self_closing,
            ("table", _) => {
                self.end_line()?;
                self.room.take_text(size_of::<Table>())?;
                self.tables.push(Table::default());
            }
            ("tr", Some(table)) => {
                table.start_row(range, self.room)?;
                let style = attribute(tag, "style").unwrap_or_default().replace(' ', "").to_lowercase();
                table.layout.row(table.row)?.is_hidden =
                    attribute(tag, "hidden").is_some() || style.contains("display:none");
                self.end_line()?;
            }
            ("td" | "th", Some(table)) => table.start_cell(tag, range, self.room)?,
            (_, Some(Table { cell: Some((_, inline)), .. })) => inline.open(tag),
            ("ul" | "ol", _) => {
                self.end_line()?;
                self.state.lists += 1;
            }
            ("li", _) => {
                self.end_line()?;
                self.line.kind =
                    Some((Origin::ListItem, self.state.lists.saturating_sub(1).try_into().unwrap_or(u8::MAX)));
            }
            (name, _) if let Some(rank) = heading_rank(name) => {
                self.end_line()?;
                self.line.kind = Some((Origin::Heading, rank));
            }
            (name, _) if BLOCKS.contains(&name) => {
                // The paragraph that starts a list item is that item.
                if self.line.range.is_some() {
                    self.end_line()?;
                }
                self.state.is_preformatted |= name == "pre";
            }
            _ => self.line.inline.open(tag),
        }
        Ok(())
    }

    fn close(&mut self, name: &str, range: Range<usize>) -> Result<(), TooLarge> {
        match (name, self.tables.last_mut()) {
            (name, _) if UNSHOWN.contains(&name) => self.state.is_unshown = false,
            ("table", Some(_)) => self.end_table()?,
            ("tr", Some(table)) => {
                table.extend_row(range.end)?;
                table.end_row(self.room)?;
            }
            ("td" | "th", Some(table)) => {
                table.extend_row(range.end)?;
                table.end_cell(self.room)?;
            }
            (_, Some(Table { cell: Some((_, inline)), .. })) => inline.close(name.as_bytes()),
            ("ul" | "ol", _) => {
                self.end_line()?;
                self.state.lists = self.state.lists.saturating_sub(1);
            }
            (name, _) if name == "li" || heading_rank(name).is_some() || BLOCKS.contains(&name) => {
                self.end_line()?;
                self.state.is_preformatted &= name != "pre";
            }
            _ => self.line.inline.close(name.as_bytes()),
        }
        Ok(())
    }

    fn words(&mut self, words: &str, range: Range<usize>) -> Result<(), TooLarge> {
        if self.state.is_unshown {
            return Ok(());
        }
        if let Some(inline) = self.open_cell() {
            inline.push_collapsed(words);
            return self.tables.last_mut().map_or(Ok(()), |table| table.extend_row(range.end));
        }
        let written = self.text.get(range.clone()).unwrap_or_default();
        if !self.state.is_preformatted {
            self.line.add(words, written, range.start);
            return Ok(());
        }
        let mut written_lines = written.split('\n');
        let mut start = range.start;
        for (index, words) in words.split('\n').enumerate() {
            if index > 0 {
                self.end_line()?;
            }
            let written = written_lines.next().unwrap_or_default();
            self.line.add(words, written, start.min(range.end));
            start += written.len() + 1;
        }
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), TooLarge> {
        let Line { inline, range, kind } = mem::take(&mut self.line);
        let cell = inline.finish();
        let Some(range) = range.filter(|_| !cell.text.is_empty()) else { return Ok(()) };
        let (origin, depth) = kind.unwrap_or((Origin::Prose, 0));
        self.add(Row { cells: vec![cell], range, origin, depth, ..Row::default() })
    }

    fn end_table(&mut self) -> Result<(), TooLarge> {
        self.end_line()?;
        let Some(mut table) = self.tables.pop() else { return Ok(()) };
        table.end_row(self.room)?;
        for (index, (_, mut row)) in table.layout.finish(self.room)?.into_iter().enumerate() {
            row.origin = if index == 0 { Origin::TableStart } else { Origin::Cells };
            self.add(row)?;
        }
        Ok(())
    }

    fn add(&mut self, row: Row) -> Result<(), TooLarge> {
        if self.rows.len() >= MOST_ROWS as usize {
            return Err(TooLarge);
        }
        self.rows.push(row);
        Ok(())
    }
}

fn heading_rank(name: &str) -> Option<u8> {
    name.strip_prefix('h')?.parse().ok().filter(|rank| (1..=6).contains(rank))
}

impl Line {
    /// `written` is how the words stand in the source, from `start`.
    fn add(&mut self, words: &str, written: &str, start: usize) {
        self.inline.push_collapsed(words);
        if !words.trim_ascii().is_empty() {
            let first = start + written.len() - written.trim_ascii_start().len();
            self.range.get_or_insert(first..first).end = first + written.trim_ascii().len();
        }
    }
}

impl Table {
    fn start_row(&mut self, range: Range<usize>, room: &mut Room) -> Result<(), TooLarge> {
        self.end_row(room)?;
        self.layout.row(self.row)?.range = range;
        self.is_in_row = true;
        Ok(())
    }

    fn extend_row(&mut self, end: usize) -> Result<(), TooLarge> {
        if self.is_in_row {
            self.layout.row(self.row)?.range.end = end;
        }
        Ok(())
    }

    fn end_row(&mut self, room: &mut Room) -> Result<(), TooLarge> {
        self.end_cell(room)?;
        self.row += u32::from(self.is_in_row);
        self.column = 0;
        self.is_in_row = false;
        Ok(())
    }

    fn start_cell(&mut self, tag: &StartTag<usize>, range: Range<usize>, room: &mut Room) -> Result<(), TooLarge> {
        self.end_cell(room)?;
        if !self.is_in_row {
            self.start_row(range, room)?;
        }
        let span = |name| attribute(tag, name).and_then(|count| count.trim().parse::<u32>().ok()).unwrap_or(1);
        let columns = span("colspan").clamp(1, WIDEST_SPAN);
        // A span of no rows is one of all that follow.
        let rows = Some(span("rowspan")).filter(|&rows| rows > 0).unwrap_or(u32::MAX);

        let covered = self.free_from.iter().skip(self.column as usize).take_while(|&&free| free > self.row).count();
        room.take_cells(covered + columns as usize - 1)?;
        let position = (self.row, self.column + covered as u32);
        self.column = position.1 + columns;
        if rows > 1 {
            room.take_cells((self.column as usize).saturating_sub(self.free_from.len()))?;
            self.free_from.resize(self.free_from.len().max(self.column as usize), 0);
            self.free_from[position.1 as usize..self.column as usize].fill(self.row.saturating_add(rows));
        }
        self.layout.merge(Area::spanning(position, rows, columns));
        self.cell = Some((position, Inline::default()));
        Ok(())
    }

    fn end_cell(&mut self, room: &mut Room) -> Result<(), TooLarge> {
        let Some((position, inline)) = self.cell.take() else { return Ok(()) };
        let mut cell = inline.finish();
        if self.row > 0 {
            inline::spell_out_link(&mut cell);
        }
        self.layout.put(position, cell, room)
    }
}
