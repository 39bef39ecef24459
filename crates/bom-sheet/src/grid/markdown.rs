//! A Markdown page: its tables, and each heading, list item and line of prose as a row of one cell.
//!
//! Tables of pipes are found here and not by the parser, which takes one with a small slip for prose, and drops the
//! cells that a row has more than its header.

mod blocks;

use pulldown_cmark::{Options, Parser, RefDefs};

use self::blocks::{Kind, Line};
use super::{
    html, inline,
    layout::{Room, TooLarge},
};
use crate::cells::{Cell, Origin, Row, leading_spaces};

pub(super) fn read(text: &str) -> Result<Vec<Row>, TooLarge> {
    let mut events = Parser::new_ext(text, Options::ENABLE_TASKLISTS).into_offset_iter();
    let lines = blocks::lines(text, events.by_ref());
    let mut page = Page { text, lines, definitions: events.reference_definitions(), reads_fenced_tables: false };
    let rows = page.rows()?;
    // Beside other tables, one in a block of code is likely an example.
    page.reads_fenced_tables = rows.iter().all(|row| row.origin != Origin::TableStart)
        && page.lines.iter().any(|line| line.kind == Kind::FencedCode);
    if page.reads_fenced_tables { page.rows() } else { Ok(rows) }
}

/// Whether it is a line such as `|---|:-:|`.
pub(super) fn is_rule(line: &str) -> bool {
    const DASHES: [char; 4] = ['-', '–', '—', '='];
    line.chars().all(|c| DASHES.contains(&c) || matches!(c, '|' | ':' | '+' | ' ' | '\t')) && line.contains(DASHES)
}

/// What stands between the pipes that are not escaped.
fn fields(line: &str) -> Vec<&str> {
    let (mut fields, mut start) = (Vec::new(), 0);
    for (at, _) in line.match_indices('|').filter(|&(at, _)| !line[..at].ends_with('\\')) {
        if at > 0 {
            fields.push(&line[start..at]);
        }
        start = at + 1;
    }
    if start < line.len() {
        fields.push(&line[start..]);
    }
    fields
}

struct Page<'a> {
    text: &'a str,
    lines: Vec<Line>,
    definitions: &'a RefDefs<'a>,
    reads_fenced_tables: bool,
}

/// The table of pipes that is being read.
struct Table {
    width: usize,
    /// For each column of its rule, if it has one: whether spaces before a cell are mere alignment.
    is_padded: Vec<bool>,
    has_rows: bool,
}

impl Page<'_> {
    fn rows(&self) -> Result<Vec<Row>, TooLarge> {
        let (mut rows, mut room) = (Vec::<Row>::new(), Room::new());
        let mut table: Option<Table> = None;
        let mut follows_blank_row = false;
        for (at, line) in self.lines.iter().enumerate() {
            if !table.as_ref().is_some_and(|table| self.continues(table, at)) {
                table = self.table_starting(at);
            }
            if line.kind == Kind::Html {
                rows.extend(self.html_rows(line, &mut room)?);
                continue;
            }
            if self.is_only_a_rule(at, table.is_some()) {
                continue;
            }
            let mut row = match &table {
                Some(table) => self.table_row(table, at, &mut room)?,
                None => self.lone_cell(line, &mut room)?,
            };
            row.follows_gap = follows_blank_row || (at > 0 && !self.is_adjacent(at));
            follows_blank_row = row.filled().next().is_none();
            if follows_blank_row {
                continue;
            }
            if let Some(table) = &mut table {
                table.has_rows = true;
            }
            match rows.last_mut() {
                Some(item) if line.kind == Kind::Wrapped && table.is_none() && item.origin == Origin::ListItem => {
                    join(item, row)
                }
                _ => rows.push(row),
            }
        }
        Ok(rows)
    }

    fn whole(&self, at: usize) -> &str {
        &self.text[self.lines[at].whole.clone()]
    }

    /// Whether there is such a line, straight beneath the one before it.
    fn is_adjacent(&self, at: usize) -> bool {
        let between = || self.text.get(self.lines[at.checked_sub(1)?].whole.end..self.lines.get(at)?.whole.start);
        between().is_some_and(|between| between.matches('\n').count() == 1)
    }

    fn has_pipes(&self, at: usize) -> bool {
        let may_be_row = match self.lines[at].kind {
            Kind::Html => false,
            Kind::FencedCode => self.reads_fenced_tables,
            _ => true,
        };
        let line = self.whole(at);
        may_be_row && line.match_indices('|').any(|(pipe, _)| !line[..pipe].ends_with('\\'))
    }

    /// The rule beneath a line, which makes it a header.
    fn rule_under(&self, at: usize) -> Option<&str> {
        let rule = self.is_adjacent(at + 1).then(|| self.whole(at + 1)).filter(|line| is_rule(line))?;
        // Without pipes and without rows beneath, it only underlines a heading.
        (rule.contains('|') || (self.is_adjacent(at + 2) && self.has_pipes(at + 2))).then_some(rule)
    }

    fn table_starting(&self, at: usize) -> Option<Table> {
        if !self.has_pipes(at) {
            return None;
        }
        let (line, kind) = (self.whole(at), self.lines[at].kind);
        let width = fields(line).len();
        if let Some(rule) = self.rule_under(at) {
            let is_padded = fields(rule).iter().map(|dashes| dashes.trim_end().ends_with(':')).collect();
            return Some(Table { width, is_padded, has_rows: false });
        }
        let next = (self.is_adjacent(at + 1) && self.has_pipes(at + 1)).then_some(at + 1);
        let is_table = match kind {
            // Drawings have pipes too.
            Kind::IndentedCode | Kind::FencedCode | Kind::Item(_) => false,
            _ if line.starts_with('|') => next.is_some() || line.ends_with('|'),
            _ => next.is_some_and(|next| fields(self.whole(next)).len() == width && self.rule_under(next).is_none()),
        };
        (is_table && width > 1).then_some(Table { width, is_padded: Vec::new(), has_rows: false })
    }

    fn continues(&self, table: &Table, at: usize) -> bool {
        let (line, kind) = (self.whole(at), self.lines[at].kind);
        let fits = || self.has_pipes(at) && fields(line).len() == table.width;
        if !self.is_adjacent(at) {
            let is_code = matches!(kind, Kind::IndentedCode | Kind::FencedCode);
            return !is_code && line.starts_with('|') && fits() && self.rule_under(at).is_none();
        }
        match kind {
            Kind::Html => false,
            _ if is_rule(line) => true,
            // A row that starts with `-` or `#`.
            _ if self.lines[at].content != self.lines[at].whole => fits() || line.starts_with('|'),
            Kind::Prose | Kind::Wrapped if !table.is_padded.is_empty() => true,
            _ => self.has_pipes(at),
        }
    }

    /// Further down in a table, single dashes are cells without a value.
    fn is_only_a_rule(&self, at: usize, is_in_table: bool) -> bool {
        let line = self.whole(at);
        let is_second_line = || at < 2 || !self.is_adjacent(at - 1) || !self.has_pipes(at - 2);
        self.lines[at].kind == Kind::Underline
            || (is_in_table && is_rule(line) && (line.contains("--") || is_second_line()))
    }

    fn table_row(&self, table: &Table, at: usize, room: &mut Room) -> Result<Row, TooLarge> {
        let line = &self.lines[at];
        // A table may start an item of a list; the `#` of `# | Name` is a header.
        let is_marked = line.content != line.whole && !table.has_rows;
        let is_within = is_marked && fields(&self.text[line.content.clone()]).len() == table.is_padded.len();
        let range = if is_within { line.content.clone() } else { line.whole.clone() };
        let fields = fields(&self.text[range.clone()]);
        room.take_cells(fields.len().max(table.width))?;
        let mut cells = Vec::with_capacity(fields.len());
        for (column, field) in fields.into_iter().enumerate() {
            let mut cell = match field.contains("\\|") {
                true => inline::markdown(&field.replace("\\|", "|"), self.definitions),
                false => inline::markdown(field, self.definitions),
            };
            if table.is_padded.get(column) != Some(&true) && !cell.text.is_empty() {
                // One space sets any cell off from its pipe.
                let spaces = field.len() - field.trim_start_matches(' ').len();
                cell.indent = cell.indent.saturating_add(leading_spaces(&field[..spaces]).saturating_sub(1));
            }
            if table.has_rows {
                inline::spell_out_link(&mut cell);
            }
            room.take_contents(&cell)?;
            cells.push(cell);
        }
        if table.has_rows && !table.is_padded.is_empty() {
            cells.resize_with(cells.len().max(table.width.min(table.is_padded.len())), Cell::default);
        }
        let origin = if table.has_rows { Origin::Cells } else { Origin::TableStart };
        Ok(Row { cells, range, origin, ..Row::default() })
    }

    fn lone_cell(&self, line: &Line, room: &mut Room) -> Result<Row, TooLarge> {
        let content = &self.text[line.content.clone()];
        let cell = match line.kind {
            Kind::IndentedCode | Kind::FencedCode => Cell::new(content),
            _ => inline::markdown(content, self.definitions),
        };
        room.take_contents(&cell)?;
        let (origin, depth) = match line.kind {
            Kind::Heading(rank) => (Origin::Heading, rank),
            Kind::Item(depth) => (Origin::ListItem, depth),
            _ => (Origin::Prose, 0),
        };
        Ok(Row { cells: vec![cell], range: line.whole.clone(), origin, depth, ..Row::default() })
    }

    fn html_rows(&self, block: &Line, room: &mut Room) -> Result<Vec<Row>, TooLarge> {
        let mut rows = html::read(self.text, block.whole.clone(), room)?;
        // Between blank lines, a cell of HTML holds Markdown.
        for row in
            rows.iter_mut().filter(|row| self.text.get(row.range.clone()).is_some_and(|row| row.contains("\n\n")))
        {
            for cell in &mut row.cells {
                let mut read = inline::markdown(&cell.text, self.definitions);
                inline::spell_out_link(&mut read);
                room.take_contents(&read)?;
                cell.text = read.text;
                cell.link = cell.link.take().or(read.link);
                cell.is_struck |= read.is_struck;
            }
        }
        Ok(rows)
    }
}

/// Adds a further line to an item of a list.
fn join(item: &mut Row, line: Row) {
    item.range.end = line.range.end;
    for (cell, more) in item.cells.iter_mut().zip(line.cells) {
        if cell.is_struck || !more.is_struck {
            cell.text.push(' ');
            cell.text.push_str(&more.text);
            cell.link = cell.link.take().or(more.link);
        }
    }
}
