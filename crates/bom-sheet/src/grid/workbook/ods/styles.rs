//! The styles of ODS. Its number styles are turned into the format codes that the other workbooks have.

use std::rc::Rc;

use foldhash::HashMap;

use crate::grid::{
    number_format::NumberFormat,
    workbook::{
        Style,
        xml::{Element, Node},
    },
};

/// Real styles inherit through a few, and a damaged one might from itself.
const MOST_ANCESTORS: usize = 32;

/// More than any format code could hold.
const MOST_DIGITS: usize = 255;

/// A step of indentation is a margin of this many points in LibreOffice, but less in a sheet that came from Excel.
const WIDEST_STEP: f64 = 10.0;
const NARROWEST_STEP: f64 = 4.0;

#[derive(Default)]
pub(super) struct Styles {
    cells: HashMap<String, Declared>,
    texts: HashMap<String, Declared>,
    tables: HashMap<String, Declared>,
    numbers: HashMap<String, NumberStyle>,
    /// The smallest margin of any cell, in points.
    smallest_margin: Option<f64>,
    open: Option<(String, Open)>,
    resolved: HashMap<String, Rc<Style>>,
}

enum Open {
    Style { family: String, declared: Declared },
    Number(NumberStyle),
}

/// What is `None` is inherited.
#[derive(Default)]
struct Declared {
    parent: Option<String>,
    number_style: Option<String>,
    /// On the left, in points.
    margin: Option<f64>,
    is_left_aligned: Option<bool>,
    is_struck: Option<bool>,
    is_hidden: bool,
}

#[derive(Default)]
struct NumberStyle {
    code: String,
    /// Conditions such as `>=0`, each with the style that it selects.
    alternatives: Vec<(String, String)>,
    /// Where in the code the last digits start, how many they are, and where the text that is being read goes.
    digits_start: usize,
    digits: usize,
    text_position: Option<usize>,
}

fn is_number_style(name: &str) -> bool {
    matches!(name, "number-style" | "currency-style" | "percentage-style" | "text-style")
}

impl Styles {
    pub(super) fn see(&mut self, node: &Node) {
        match (node, &mut self.open) {
            (&Node::Open("style", element), _) => {
                let declared = Declared {
                    parent: element.get("parent-style-name"),
                    number_style: element.get("data-style-name"),
                    ..Declared::default()
                };
                let family = element.get("family").unwrap_or_default();
                self.open = element.get("name").map(|name| (name, Open::Style { family, declared }));
            }
            (&Node::Open(name, element), _) if is_number_style(name) => {
                self.open = element.get("name").map(|name| (name, Open::Number(NumberStyle::default())));
            }
            (&Node::Close(name), _) if name == "style" || is_number_style(name) => self.close(),
            (&Node::Open(name, element), Some((_, Open::Style { declared, .. }))) => declared.see(name, element),
            (node, Some((_, Open::Number(style)))) => style.see(node),
            _ => {}
        }
    }

    fn close(&mut self) {
        match self.open.take() {
            Some((name, Open::Number(style))) => {
                self.numbers.insert(name, style);
            }
            Some((name, Open::Style { family, declared })) => {
                let styles = match family.as_str() {
                    "table-cell" => {
                        let margin = declared.margin.filter(|&margin| margin >= NARROWEST_STEP);
                        self.smallest_margin = self.smallest_margin.into_iter().chain(margin).reduce(f64::min);
                        &mut self.cells
                    }
                    "text" => &mut self.texts,
                    "table" => &mut self.tables,
                    _ => return,
                };
                styles.insert(name, declared);
            }
            None => {}
        }
    }

    pub(super) fn hides_table(&self, name: &str) -> bool {
        self.tables.get(name).is_some_and(|style| style.is_hidden)
    }

    pub(super) fn strikes_text(&self, name: &str) -> Option<bool> {
        self.texts.get(name)?.is_struck
    }

    pub(super) fn of_cell(&mut self, name: &str) -> Rc<Style> {
        if let Some(style) = self.resolved.get(name) {
            return Rc::clone(style);
        }
        let lineage = || {
            std::iter::successors(self.cells.get(name), |style| self.cells.get(style.parent.as_ref()?))
                .take(MOST_ANCESTORS)
        };
        let is_left_aligned = lineage().find_map(|style| style.is_left_aligned).unwrap_or(true);
        let margin = lineage().find_map(|style| style.margin).filter(|_| is_left_aligned).unwrap_or(0.0);
        let step = self.smallest_margin.map_or(WIDEST_STEP, |smallest| smallest.min(WIDEST_STEP));
        let code = lineage().find_map(|style| style.number_style.as_ref()).and_then(|name| self.code(name));
        let style = Rc::new(Style {
            format: NumberFormat::parse(&code.unwrap_or_default()),
            indent: (margin / step).round() as u8,
            is_struck: lineage().find_map(|style| style.is_struck).unwrap_or(false),
            counts_days_from_1904: false,
        });
        self.resolved.insert(name.into(), Rc::clone(&style));
        style
    }

    fn code(&self, name: &str) -> Option<String> {
        const MOST_CONDITIONS: usize = 3;
        let style = self.numbers.get(name)?;
        let mut code = String::new();
        for (condition, alternative) in style.alternatives.iter().take(MOST_CONDITIONS) {
            let alternative = &self.numbers.get(alternative)?.code;
            // The others then only dress negative numbers and zero.
            if code.is_empty() && matches!(condition.as_str(), ">0" | ">=0") {
                return Some(alternative.clone());
            }
            code += &format!("[{condition}]{alternative};");
        }
        Some(code + &style.code)
    }
}

impl Declared {
    fn see(&mut self, name: &str, properties: Element) {
        match name {
            "paragraph-properties" => {
                self.margin = properties.get("margin-left").and_then(|length| points(&length));
                self.is_left_aligned =
                    properties.get("text-align").map(|to| !matches!(&*to, "end" | "right" | "center"));
            }
            "text-properties" => {
                // LibreOffice may write either alone.
                let line =
                    properties.get("text-line-through-style").or_else(|| properties.get("text-line-through-type"));
                self.is_struck = line.map(|line| line != "none");
            }
            "table-properties" => self.is_hidden = properties.flag("display") == Some(false),
            _ => {}
        }
    }
}

fn points(length: &str) -> Option<f64> {
    const POINTS_IN: [(&str, f64); 6] =
        [("pt", 1.0), ("in", 72.0), ("cm", 72.0 / 2.54), ("mm", 72.0 / 25.4), ("pc", 12.0), ("px", 0.75)];
    POINTS_IN.iter().find_map(|(unit, points)| Some(length.strip_suffix(unit)?.parse::<f64>().ok()? * points))
}

impl NumberStyle {
    fn see(&mut self, node: &Node) {
        match *node {
            Node::Open("number", number) => {
                let zeros = number.number("min-integer-digits").unwrap_or(0).min(MOST_DIGITS);
                self.digits_start = self.code.len();
                self.digits = zeros.max(1);
                self.code += &if zeros > 0 { "0".repeat(zeros) } else { "#".into() };
                let thousands = number.number::<u64>("display-factor").and_then(|factor| factor.checked_ilog(1000));
                self.code += &",".repeat(thousands.unwrap_or(0) as usize);
            }
            Node::Open("fraction" | "scientific-number", _) => self.code.push('#'),
            Node::Open("text-content", _) => self.code.push('@'),
            Node::Open("text" | "currency-symbol", _) => self.text_position = Some(self.code.len()),
            // These come from left to right or from right to left, and count the digits after them.
            Node::Open("embedded-text", text) => {
                let after = text.number("position").unwrap_or(0).min(MOST_DIGITS);
                let missing = (after + 1).saturating_sub(self.digits);
                self.code.insert_str(self.digits_start, &"#".repeat(missing));
                self.digits += missing;
                self.text_position = self.after_digit(self.digits - after);
            }
            Node::Text(text) if let Some(position) = &mut self.text_position => {
                let escaped: String = text.chars().flat_map(|c| ['\\', c]).collect();
                self.code.insert_str(*position, &escaped);
                *position += escaped.len();
            }
            Node::Open("map", map) => {
                let condition = map.get("condition").map(|text| text.replace("value()", "").replace("!=", "<>"));
                self.alternatives.extend(condition.zip(map.get("apply-style-name")));
            }
            Node::Open(..) | Node::Close(_) => self.text_position = None,
            Node::Text(_) => {}
        }
    }

    /// The place in the code after so many of the last digits.
    fn after_digit(&self, count: usize) -> Option<usize> {
        let digits = &self.code[self.digits_start..];
        let mut places = digits.match_indices(['0', '#']).filter(|&(at, _)| !digits[..at].ends_with('\\'));
        Some(self.digits_start + places.nth(count.checked_sub(1)?)?.0 + 1)
    }
}
