//! The XML spreadsheet of Excel 2003, which many programs write under the extension `.xls`. It has no groups of rows.

use foldhash::HashMap;

use super::{
    Problem, Sheet, Style, damaged, formula, iso_date,
    xml::{self, Element, Node},
};
use crate::{
    cells::Cell,
    grid::{
        layout::{Area, Layout, Position, Room},
        number_format::NumberFormat,
        rich_text::RichText,
    },
};

/// The style that every other starts from.
const DEFAULT_STYLE: &str = "Default";
/// Excel's limit.
const MOST_COLUMNS: u32 = 1 << 14;
/// The date that a bare time of day is given.
const DAY_ZERO: &str = "1899-12-31T";

/// The text from its root element on, if that is `Workbook`. This leaves out the declaration, whose encoding no longer
/// holds for text that is decoded.
pub(super) fn workbook_in(text: &str) -> Option<&str> {
    let mut rest = text.trim_start();
    while rest.starts_with("<?") || rest.starts_with("<!") {
        let end = if rest.starts_with("<!--") { "-->" } else { ">" };
        rest = rest.split_once(end)?.1.trim_start();
    }
    let (name, _) = rest.strip_prefix('<')?.split_once(|c: char| c == '>' || c.is_whitespace())?;
    (name.rsplit(':').next() == Some("Workbook")).then_some(rest)
}

pub(super) fn read(workbook: &str, room: &mut Room) -> Result<Vec<Sheet>, Problem> {
    let mut styles = Styles::default();
    let mut sheets = Vec::new();
    let mut open: Option<SheetReader> = None;
    xml::walk("Workbook", workbook.as_bytes(), |node| {
        match (node, &mut open) {
            (Node::Open("Worksheet", sheet), _) => open = Some(SheetReader::new(sheet)),
            (Node::Close("Worksheet"), _) => sheets.extend(open.take().map(|reader| reader.sheet)),
            (node, Some(reader)) => reader.see(node, &styles, room)?,
            (node, None) => styles.see(&node, room)?,
        }
        Ok(())
    })?;
    if sheets.is_empty() {
        return Err(damaged("it has no sheet"));
    }
    Ok(sheets)
}

#[derive(Default)]
struct Styles {
    all: Vec<Style>,
    positions: HashMap<String, usize>,
}

impl Styles {
    fn see(&mut self, node: &Node, room: &mut Room) -> Result<(), Problem> {
        match (node, self.all.last_mut()) {
            (Node::Open("Style", element), _) => {
                room.take_text(size_of::<Style>())?;
                let parent = self.get(self.named(*element, "Parent")).cloned().unwrap_or_default();
                self.positions.insert(element.get("ID").unwrap_or_default(), self.all.len());
                self.all.push(parent);
            }
            (Node::Open("NumberFormat", element), Some(style)) => {
                style.format = number_format(&element.get("Format").unwrap_or_default());
            }
            (Node::Open("Font", font), Some(style)) => style.is_struck = font.flag("StrikeThrough") == Some(true),
            (Node::Open("Alignment", alignment), Some(style)) => {
                let is_left = !matches!(alignment.get("Horizontal").as_deref(), Some("Right" | "Center"));
                style.indent = alignment.number("Indent").filter(|_| is_left).unwrap_or(0);
            }
            _ => {}
        }
        Ok(())
    }

    /// The position of the style that an attribute names.
    fn named(&self, element: Element, attribute: &str) -> Option<usize> {
        self.positions.get(&element.get(attribute)?).copied()
    }

    fn get(&self, position: Option<usize>) -> Option<&Style> {
        self.all.get(position.or_else(|| self.positions.get(DEFAULT_STYLE).copied())?)
    }
}

/// Some formats have a name in place of a code. `Currency` shows the sign of whoever opens the file.
fn number_format(format: &str) -> NumberFormat {
    NumberFormat::parse(match format {
        "General Date" | "Long Date" | "Medium Date" | "Short Date" => "yyyy-mm-dd",
        "Long Time" | "Medium Time" | "Short Time" => "h:mm:ss",
        "Percent" => "0%",
        "Euro Currency" => "\"€\"0",
        "General" | "General Number" | "Currency" | "Fixed" | "Standard" | "Scientific" => "",
        "Yes/No" | "True/False" | "On/Off" => "",
        code => code,
    })
}

/// Where an element stands, from 0. It is `next` unless it says otherwise.
fn index(element: Element, next: u32) -> u32 {
    element.number::<u32>("Index").map_or(next, |from_one| from_one.saturating_sub(1))
}

/// How many rows or columns an element covers. The attribute counts those after the first.
fn extent(element: Element, attribute: &str) -> u32 {
    element.number::<u32>(attribute).unwrap_or(0).saturating_add(1)
}

struct SheetReader {
    sheet: Sheet,
    /// Of the next cell, unless it says otherwise.
    next: Position,
    next_row: u32,
    /// A cell without a style has that of its row, or else of its column, or else of the table.
    row_style: Option<usize>,
    column_styles: Vec<Option<usize>>,
    table_style: Option<usize>,
    cell: Option<CellReader>,
    is_in_visibility: bool,
}

impl SheetReader {
    fn new(element: Element) -> Self {
        Self {
            sheet: Sheet { name: element.get("Name").unwrap_or_default(), is_hidden: false, layout: Layout::default() },
            next: (0, 0),
            next_row: 0,
            row_style: None,
            column_styles: Vec::new(),
            table_style: None,
            cell: None,
            is_in_visibility: false,
        }
    }

    fn see(&mut self, node: Node, styles: &Styles, room: &mut Room) -> Result<(), Problem> {
        match node {
            Node::Close("Cell") if let Some(cell) = self.cell.take() => {
                self.sheet.layout.put(cell.position, cell.finish(styles), room)?;
            }
            node if let Some(cell) = &mut self.cell => cell.see(&node),
            Node::Open("Cell", element) => self.start_cell(element, styles),
            Node::Open("Row", element) => self.start_row(element, styles)?,
            Node::Open("Column", element) => {
                let first = index(element, self.column_styles.len() as u32).min(MOST_COLUMNS);
                let end = first.saturating_add(extent(element, "Span")).min(MOST_COLUMNS);
                room.take_cells((end as usize).saturating_sub(self.column_styles.len()))?;
                self.column_styles.resize(first as usize, None);
                self.column_styles.resize(end as usize, styles.named(element, "StyleID"));
            }
            Node::Open("Table", element) => self.table_style = styles.named(element, "StyleID"),
            Node::Open("Visible", _) => self.is_in_visibility = true,
            Node::Close("Visible") => self.is_in_visibility = false,
            Node::Text(text) if self.is_in_visibility => self.sheet.is_hidden = text.contains("Hidden"),
            _ => {}
        }
        Ok(())
    }

    fn start_row(&mut self, element: Element, styles: &Styles) -> Result<(), Problem> {
        let number = index(element, self.next_row);
        self.next = (number, 0);
        self.next_row = number.saturating_add(extent(element, "Span"));
        self.row_style = styles.named(element, "StyleID");
        if element.flag("Hidden") == Some(true) {
            self.sheet.layout.row(number)?.is_hidden = true;
        }
        Ok(())
    }

    fn start_cell(&mut self, element: Element, styles: &Styles) {
        let position = (self.next.0, index(element, self.next.1));
        let width = extent(element, "MergeAcross");
        self.next.1 = position.1.saturating_add(width);
        self.sheet.layout.merge(Area::spanning(position, extent(element, "MergeDown"), width));
        let column_style = self.column_styles.get(position.1 as usize).copied().flatten();
        self.cell = Some(CellReader {
            position,
            style: styles.named(element, "StyleID").or(self.row_style).or(column_style).or(self.table_style),
            formula: element.get("Formula").map(|formula| formula.trim_start_matches('=').into()),
            // A `#` leads to a place in the workbook.
            link: element.get("HRef").filter(|address| !address.starts_with('#')),
            ..CellReader::default()
        });
    }
}

#[derive(Default)]
struct CellReader {
    position: Position,
    style: Option<usize>,
    formula: Option<String>,
    link: Option<String>,
    /// Of its data, if it has any.
    kind: Option<String>,
    text: RichText,
    is_in_data: bool,
    is_in_stroke: bool,
    /// A comment has data of its own.
    is_in_comment: bool,
}

impl CellReader {
    fn see(&mut self, node: &Node) {
        match *node {
            Node::Open("Comment", _) => self.is_in_comment = true,
            Node::Close("Comment") => self.is_in_comment = false,
            _ if self.is_in_comment => {}
            Node::Open("Data", data) => {
                self.is_in_data = true;
                self.kind = Some(data.get("Type").unwrap_or_default());
            }
            Node::Close("Data") => self.is_in_data = false,
            Node::Open("S", _) => self.is_in_stroke = true,
            Node::Close("S") => self.is_in_stroke = false,
            Node::Text(text) if self.is_in_data => self.text.push(text, self.is_in_stroke.then_some(true)),
            _ => {}
        }
    }

    fn finish(self, styles: &Styles) -> Cell {
        let unstyled = Style::default();
        let style = styles.get(self.style).unwrap_or(&unstyled);
        let value = self.text.as_str().trim();
        let cell = match (self.kind.as_deref(), &self.formula) {
            (None | Some("Number"), Some(formula)) if value.is_empty() => style.plain(formula::uncalculated(formula)),
            (Some("Number"), _) if let Ok(number) = value.parse() => style.number(number),
            (Some("DateTime"), _) => style.plain(iso_date(value.trim_start_matches(DAY_ZERO))),
            (Some("Boolean"), _) => style.plain(Cell::new(if value == "0" { "false" } else { "true" })),
            (Some("Error"), _) => style.error(value),
            _ => style.text(&self.text),
        };
        Cell { link: self.link.or_else(|| formula::link(self.formula.as_ref()?)).map(Box::new), ..cell }
    }
}
