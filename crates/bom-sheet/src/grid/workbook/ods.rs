//! ODS. It is read here and not by calamine, which gives its values alone.

mod styles;

use std::rc::Rc;

use self::styles::Styles;
use super::{
    Problem, Sheet, Style, formula, iso_date,
    package::Package,
    xml::{Element, Node},
};
use crate::{
    cells::Cell,
    grid::{
        MOST_ROWS,
        layout::{Area, Layout, Room, TooLarge},
        number_format::{NumberFormat, clock},
        rich_text::RichText,
    },
    money::{self, Currency},
};

pub(super) const CONTENT: &str = "content.xml";
const COMMON_STYLES: &str = "styles.xml";

pub(super) fn read(package: &mut Package, room: &mut Room) -> Result<Vec<Sheet>, Problem> {
    let mut styles = Styles::default();
    if package.has(COMMON_STYLES) {
        package.walk(COMMON_STYLES, |node| {
            styles.see(&node);
            Ok(())
        })?;
    }
    let mut sheets = Vec::new();
    let mut table: Option<Table> = None;
    // How deep it is in drawings or in the cache of a link, whose tables are no sheets.
    let mut foreign_depth = 0usize;
    package.walk(CONTENT, |node| {
        match (&mut table, node) {
            (_, Node::Open(name, _)) if foreign_depth > 0 || matches!(name, "shapes" | "dde-links") => {
                foreign_depth += 1
            }
            (_, Node::Close(_)) if foreign_depth > 0 => foreign_depth -= 1,
            _ if foreign_depth > 0 => {}
            (Some(Table { cell: None, .. }), Node::Close("table")) => {
                sheets.extend(table.take().map(|table| table.sheet))
            }
            (Some(table), node) => table.see(&node, &mut styles, room)?,
            (None, Node::Open("table", element)) => table = Some(Table::new(element, &styles)),
            (None, node) => styles.see(&node),
        }
        Ok(())
    })?;
    Ok(sheets)
}

fn count(element: Element, name: &str) -> u32 {
    element.number::<u64>(name).map_or(1, |count| count.try_into().unwrap_or(u32::MAX)).max(1)
}

struct Table {
    sheet: Sheet,
    /// For each run of columns, where it ends and the style of its cells.
    columns: Vec<(u32, Option<String>)>,
    /// For each open group of rows, whether it or one around it is collapsed.
    groups: Vec<bool>,
    row: RowReader,
    cell: Option<CellReader>,
}

#[derive(Default)]
struct RowReader {
    number: u32,
    repeats: u32,
    is_hidden: bool,
    cell_style: Option<String>,
    next_column: u32,
}

impl Table {
    fn new(element: Element, styles: &Styles) -> Self {
        let is_hidden = element.get("style-name").is_some_and(|style| styles.hides_table(&style));
        let sheet = Sheet { name: element.get("name").unwrap_or_default(), is_hidden, layout: Layout::default() };
        Self { sheet, columns: Vec::new(), groups: Vec::new(), row: RowReader::default(), cell: None }
    }

    fn see(&mut self, node: &Node, styles: &mut Styles, room: &mut Room) -> Result<(), TooLarge> {
        if let Some(cell) = &mut self.cell {
            if cell.is_ended_by(node) {
                return self.end_cell(room);
            }
            return cell.see(node, styles, room);
        }
        let is_collapsed = self.groups.last() == Some(&true);
        match *node {
            Node::Open("table-column", column) => {
                let start = self.columns.last().map_or(0, |&(end, _)| end);
                let end = start.saturating_add(count(column, "number-columns-repeated"));
                self.columns.push((end, column.get("default-cell-style-name")));
            }
            Node::Open("table-row-group", group) => {
                self.groups.push(is_collapsed || group.flag("display") == Some(false))
            }
            Node::Close("table-row-group") => {
                self.groups.pop();
            }
            Node::Open("table-row", row) => {
                self.row = RowReader {
                    number: self.row.number.saturating_add(self.row.repeats),
                    repeats: count(row, "number-rows-repeated"),
                    is_hidden: is_collapsed || row.get("visibility").is_some_and(|shown| shown != "visible"),
                    cell_style: row.get("default-cell-style-name"),
                    next_column: 0,
                };
            }
            Node::Open("table-cell" | "covered-table-cell", element) => {
                let own_style = element.get("style-name");
                let run = self.columns.partition_point(|&(end, _)| end <= self.row.next_column);
                let column_style = self.columns.get(run).and_then(|(_, style)| style.as_deref());
                let style = own_style.as_deref().or(self.row.cell_style.as_deref()).or(column_style);
                self.cell = Some(CellReader::new(element, styles.of_cell(style.unwrap_or("Default"))));
            }
            _ => {}
        }
        Ok(())
    }

    fn end_cell(&mut self, room: &mut Room) -> Result<(), TooLarge> {
        let Some(reader) = self.cell.take() else { return Ok(()) };
        let columns = self.row.next_column..self.row.next_column.saturating_add(reader.repeats);
        self.row.next_column = columns.end;
        let cell = reader.finish();
        if cell.text.is_empty() {
            let first = (self.row.number, columns.start);
            self.sheet.layout.merge(Area::spanning(first, reader.rows_spanned, reader.columns_spanned));
            return Ok(());
        }
        let rows = self.row.number..self.row.number.saturating_add(self.row.repeats);
        if columns.end == u32::MAX || rows.end > MOST_ROWS {
            return Err(TooLarge);
        }
        let layout = &mut self.sheet.layout;
        for number in rows {
            let row = layout.row(number)?;
            row.depth = self.groups.len().try_into().unwrap_or(u8::MAX);
            row.is_hidden = self.row.is_hidden;
            for column in columns.clone() {
                layout.put((number, column), cell.clone(), room)?;
                layout.merge(Area::spanning((number, column), reader.rows_spanned, reader.columns_spanned));
            }
        }
        Ok(())
    }
}

struct CellReader {
    style: Rc<Style>,
    repeats: u32,
    rows_spanned: u32,
    columns_spanned: u32,
    /// What its attributes hold, unless that is an error or the text within.
    value: Option<Cell>,
    is_error: bool,
    formula: Option<String>,
    text: RichText,
    has_paragraph: bool,
    link: Option<String>,
    /// For each open element of its text, whether that is struck.
    open: Vec<Option<bool>>,
    /// How deep it is in a comment or a drawing, whose text is not the cell's.
    foreign_depth: usize,
}

impl CellReader {
    fn new(element: Element, style: Rc<Style>) -> Self {
        // LibreOffice gives an error two types: a standard one, and its own.
        let is_error = element.attributes().any(|(name, value)| name == "value-type" && value == "error");
        Self {
            value: value(element, &style).filter(|_| !is_error),
            style,
            repeats: count(element, "number-columns-repeated"),
            rows_spanned: count(element, "number-rows-spanned"),
            columns_spanned: count(element, "number-columns-spanned"),
            is_error,
            formula: element.get("formula").map(|text| text.split_once('=').map_or(&*text, |(_, rest)| rest).into()),
            text: RichText::default(),
            has_paragraph: false,
            link: None,
            open: Vec::new(),
            foreign_depth: 0,
        }
    }

    fn is_ended_by(&self, node: &Node) -> bool {
        matches!(node, Node::Close(_)) && self.open.is_empty() && self.foreign_depth == 0
    }

    fn see(&mut self, node: &Node, styles: &Styles, room: &mut Room) -> Result<(), TooLarge> {
        let is_struck = self.open.last().copied().flatten();
        match *node {
            Node::Open(name, _) if self.foreign_depth > 0 || (self.open.is_empty() && !matches!(name, "p" | "h")) => {
                self.foreign_depth += 1;
            }
            Node::Open("annotation" | "ruby-text" | "note", _) => self.foreign_depth += 1,
            Node::Close(_) if self.foreign_depth > 0 => self.foreign_depth -= 1,
            Node::Open(name, element) => {
                match name {
                    "p" | "h" if self.has_paragraph => self.text.push("\n", is_struck),
                    "p" | "h" => self.has_paragraph = true,
                    "tab" | "line-break" => self.text.push("\n", is_struck),
                    "s" => {
                        let spaces = count(element, "c") as usize;
                        room.take_text(spaces)?;
                        self.text.push(&" ".repeat(spaces), is_struck);
                    }
                    "a" if self.link.is_none() => self.link = element.get("href").filter(|to| !to.starts_with('#')),
                    _ => {}
                }
                self.open.push(element.get("style-name").and_then(|style| styles.strikes_text(&style)).or(is_struck));
            }
            Node::Close(_) => {
                self.open.pop();
            }
            Node::Text(text) if !self.open.is_empty() && self.foreign_depth == 0 => self.text.push(text, is_struck),
            Node::Text(_) => {}
        }
        Ok(())
    }

    fn finish(&self) -> Cell {
        let (style, shown) = (&self.style, self.text.as_str());
        let cell = match (&self.value, &self.formula) {
            _ if self.is_error || (self.formula.is_some() && is_error_text(shown)) => style.error(shown),
            (Some(value), _) => value.clone(),
            // A result that is an empty string has an empty paragraph.
            (None, Some(formula)) if !self.has_paragraph => style.plain(formula::uncalculated(formula)),
            (None, _) => style.text(&self.text),
        };
        let link = self.link.clone().or_else(|| formula::link(self.formula.as_ref()?)).map(Box::new);
        Cell { link, ..cell }
    }
}

/// Programs other than LibreOffice show an error only in the text.
fn is_error_text(text: &str) -> bool {
    text.starts_with("Err:") || text == "#N/A" || (text.starts_with('#') && text.ends_with(['!', '?']))
}

fn value(element: Element, style: &Style) -> Option<Cell> {
    let cell = match element.get("value-type")?.as_str() {
        "string" => style.format.show_text(Cell::new(&element.get("string-value")?)),
        "boolean" => Cell::new(if element.flag("boolean-value")? { "true" } else { "false" }),
        "date" => iso_date(&element.get("date-value")?),
        "time" => Cell::new(&clock(seconds(&element.get("time-value")?)?)),
        "percentage" => NumberFormat::parse("0%").show(element.number("value")?, false),
        _ => return Some(in_currency(style.number(element.number("value")?), element.get("currency").as_deref())),
    };
    Some(style.plain(cell))
}

/// A style may show no sign, or a `$` that is not the US dollar, where the cell itself names its currency.
fn in_currency(mut cell: Cell, code: Option<&str>) -> Cell {
    let shown = money::currency_in(&cell.text);
    if let Some(named @ Currency::Code(code)) = code.and_then(money::currency_in)
        && shown.is_none_or(|shown| shown.code() != code && shown.settled_by(Some(named)) == named)
    {
        let bare = cell.text.replace(['$', '¥', '￥'], "").replace("kr.", "").replace("kr", "");
        cell.text = format!("{code} {}", bare.trim()).into();
    }
    cell
}

/// Of a duration such as `PT01H30M00S`.
fn seconds(duration: &str) -> Option<u64> {
    let (hours, rest) = duration.strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    let number = |text: &str| text.parse::<f64>().ok();
    Some((number(hours)? * 3600.0 + number(minutes)? * 60.0 + number(seconds)?).round() as u64)
}
