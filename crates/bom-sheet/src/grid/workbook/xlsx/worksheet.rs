//! One sheet of an XLSX workbook.

use foldhash::HashMap;

use super::{Book, StringReader, relationships, unescaped};
use crate::{
    cells::Cell,
    grid::{
        layout::{Area, Layout, Position, Room},
        workbook::{
            Problem, Style, damaged, formula, iso_date,
            package::Package,
            xml::{Element, Node},
        },
    },
};

pub(super) fn read(package: &mut Package, part: &str, book: &Book, room: &mut Room) -> Result<Layout, Problem> {
    let addresses = relationships(package, part)?;
    let mut layout = Layout::default();
    let mut cell = CellReader::default();
    let mut is_in_cell = false;
    // Of the next cell, unless it says otherwise.
    let mut next: Position = (0, 0);
    package.walk(part, |node| {
        match node {
            Node::Close("c") if is_in_cell => {
                is_in_cell = false;
                layout.put(cell.position, cell.finish(book, room)?, room)?;
                next.1 = cell.position.1.saturating_add(1);
            }
            node if is_in_cell => cell.see(&node),
            Node::Open("c", element) => {
                is_in_cell = true;
                cell.start(element, next)?;
            }
            Node::Open("row", element) => next = (start_row(element, next.0, &mut layout)?, 0),
            Node::Close("row") => next = (next.0.saturating_add(1), 0),
            Node::Open("mergeCell", merge) if let Some(area) = area(merge) => layout.merge(area),
            Node::Open("hyperlink", link) => {
                let address = link.get("id").and_then(|id| addresses.get(&id));
                if let Some((area, address)) = area(link).zip(address) {
                    let fragment = link.get("location").map(|place| format!("#{place}")).unwrap_or_default();
                    room.take_text(address.target.len())?;
                    layout.link(area, format!("{}{fragment}", address.target));
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    if !cell.has_seen_result {
        for (position, uncalculated) in cell.perhaps_empty {
            layout.put(position, uncalculated, room)?;
        }
    }
    Ok(layout)
}

/// Gives the row's number, which is `next` unless it says otherwise.
fn start_row(element: Element, next: u32, layout: &mut Layout) -> Result<u32, Problem> {
    let (mut number, mut depth, mut is_hidden) = (next, 0, false);
    for (name, value) in element.attributes() {
        match name {
            "r" => number = value.parse::<u32>().map_or(next, |from_one| from_one.saturating_sub(1)),
            "outlineLevel" => depth = value.parse().unwrap_or(0),
            "hidden" => is_hidden |= matches!(&*value, "1" | "true"),
            "ht" => is_hidden |= value == "0",
            _ => {}
        }
    }
    if depth > 0 || is_hidden {
        let row = layout.row(number)?;
        row.depth = depth;
        row.is_hidden = is_hidden;
    }
    Ok(number)
}

/// Such as `B7`.
fn position(reference: &str) -> Option<Position> {
    let (letters, digits) = reference.split_at(reference.bytes().position(|byte| byte.is_ascii_digit())?);
    let column = letters.bytes().filter(|&byte| byte != b'$').try_fold(0_u32, |column, letter| {
        let place = letter.is_ascii_alphabetic().then(|| letter.to_ascii_uppercase() - b'A' + 1)?;
        column.checked_mul(26)?.checked_add(place.into())
    })?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

fn area(element: Element) -> Option<Area> {
    let reference = element.get("ref")?;
    let (corner, opposite) = reference.split_once(':').unwrap_or((&reference, &reference));
    Some(Area::between(position(corner)?, position(opposite)?))
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Kind {
    #[default]
    Number,
    SharedString,
    InlineString,
    /// The result of a formula.
    String,
    Boolean,
    Date,
    Error,
}

#[derive(Clone, Copy, Default)]
enum Within {
    #[default]
    Other,
    Value,
    Formula,
}

/// Reads one cell after another, and keeps its buffers between them.
#[derive(Default)]
struct CellReader {
    position: Position,
    kind: Kind,
    style: usize,
    within: Within,
    has_value: bool,
    value: String,
    has_formula: bool,
    formula: String,
    /// The id of a formula that is written out only in the first of its cells.
    shared_id: Option<u32>,
    shared_formulas: HashMap<u32, (Position, String)>,
    inline_string: StringReader,
    /// Formulas that can give `""` and have an empty value. XlsxWriter writes that result just as openpyxl writes the
    /// lack of one, but openpyxl keeps no other result either.
    perhaps_empty: Vec<(Position, Cell)>,
    has_seen_result: bool,
}

impl CellReader {
    fn start(&mut self, element: Element, next: Position) -> Result<(), Problem> {
        self.position = next;
        self.kind = Kind::Number;
        self.style = 0;
        self.has_value = false;
        self.has_formula = false;
        self.shared_id = None;
        self.value.clear();
        self.formula.clear();
        for (name, value) in element.attributes() {
            match name {
                "r" => self.position = position(&value).ok_or_else(|| damaged(format!("`{value}` names no cell")))?,
                "s" => self.style = value.parse().unwrap_or(0),
                "t" => {
                    self.kind = match &*value {
                        "n" => Kind::Number,
                        "s" => Kind::SharedString,
                        "inlineStr" | "is" => Kind::InlineString,
                        "str" => Kind::String,
                        "b" => Kind::Boolean,
                        "d" => Kind::Date,
                        "e" => Kind::Error,
                        _ => return Err(damaged(format!("a cell has the unknown type `{value}`"))),
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn see(&mut self, node: &Node) {
        match (node, self.within) {
            (Node::Open("v", _), _) => {
                self.within = Within::Value;
                self.has_value = true;
            }
            (Node::Open("f", element), _) => {
                self.within = Within::Formula;
                self.has_formula = true;
                self.shared_id = element.number("si");
            }
            (Node::Open("is", _), _) => self.kind = Kind::InlineString,
            (Node::Text(text), Within::Value) => self.value.push_str(text),
            (Node::Text(text), Within::Formula) => self.formula.push_str(text),
            (Node::Close("v" | "f"), _) => self.within = Within::Other,
            _ => self.inline_string.see(node),
        }
    }

    fn finish(&mut self, book: &Book, room: &mut Room) -> Result<Cell, Problem> {
        let unstyled = Style::default();
        let style = book.styles.get(self.style).unwrap_or(&unstyled);
        if !self.has_formula {
            return self.stored(book, style, room);
        }
        if let Some(id) = self.shared_id.filter(|_| !self.formula.is_empty()) {
            self.shared_formulas.insert(id, (self.position, self.formula.clone()));
        }
        let shared = self.shared_id.and_then(|id| self.shared_formulas.get(&id));
        let (origin, written) = shared.map_or((self.position, &self.formula), |(origin, text)| (*origin, text));
        if self.is_uncalculated(book) {
            let moved = calamine::expand_shared_formula(written, origin, self.position);
            let cell = style.plain(formula::uncalculated(moved.as_ref().unwrap_or(written)));
            if cell.flaw.is_some() && self.has_value && self.value.is_empty() && written.contains("\"\"") {
                room.take_text(size_of::<Cell>() + cell.text.len())?;
                self.perhaps_empty.push((self.position, cell));
                return Ok(Cell::default());
            }
            return Ok(cell);
        }
        self.has_seen_result = true;
        let link = formula::link(written).map(Box::new);
        Ok(Cell { link, ..self.stored(book, style, room)? })
    }

    fn is_uncalculated(&self, book: &Book) -> bool {
        let value = self.value.trim();
        match self.kind {
            Kind::InlineString => false,
            // An empty string is a result.
            Kind::String => !self.has_value,
            Kind::Number if book.asks_to_be_recalculated && value.parse() == Ok(0.0) => true,
            _ => value.is_empty(),
        }
    }

    fn stored(&mut self, book: &Book, style: &Style, room: &mut Room) -> Result<Cell, Problem> {
        let value = self.value.trim_ascii();
        Ok(match self.kind {
            Kind::InlineString => style.text(&self.inline_string.take()),
            _ if value.is_empty() => Cell::default(),
            Kind::Number => value.parse().map_or_else(|_| style.plain(Cell::new(value)), |number| style.number(number)),
            Kind::SharedString => {
                let text = value.parse().ok().and_then(|index: usize| book.strings.get(index));
                let text = text.ok_or_else(|| damaged("a cell's text is missing"))?;
                let cell = style.text(text);
                // What is trimmed away has taken time too.
                room.take_text(text.as_str().len().saturating_sub(cell.text.len()))?;
                cell
            }
            Kind::String => style.plain(Cell::new(&unescaped(&self.value))),
            Kind::Boolean if value == "0" || value.eq_ignore_ascii_case("false") => style.plain(Cell::new("false")),
            Kind::Boolean => style.plain(Cell::new("true")),
            Kind::Date => style.plain(iso_date(value)),
            Kind::Error => style.error(value),
        })
    }
}
