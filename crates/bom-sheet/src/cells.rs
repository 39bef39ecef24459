//! Rows and cells, as every format gives them.

use std::ops::Range;

use compact_str::CompactString;

#[derive(Clone, Default)]
pub(crate) struct Row {
    pub(crate) cells: Vec<Cell>,
    pub(crate) range: Range<usize>,
    pub(crate) origin: Origin,
    /// Whether a blank row stands before it.
    pub(crate) follows_gap: bool,
    pub(crate) is_hidden: bool,
    /// How many groups of rows it is in, or how deep in a list, from 0; for a heading, its rank from 1.
    pub(crate) depth: u8,
}

/// What a row is in the file's own terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A row of a sheet, of a text table, or of the body of a document's table.
    #[default]
    Cells,
    /// The first row of a document's table.
    TableStart,
    Heading,
    ListItem,
    /// One line of a paragraph or of a block of code.
    Prose,
}

#[derive(Clone, Default)]
pub(crate) struct Cell {
    /// What it shows, without rounding.
    pub(crate) text: CompactString,
    /// Where it leads.
    #[expect(clippy::box_collection, reason = "few cells have one, and there are millions of cells")]
    pub(crate) link: Option<Box<String>>,
    /// Whether a workbook holds it as a number, so that its point is a decimal point.
    pub(crate) is_number: bool,
    /// Its leading spaces, and two for each step of a workbook's indentation.
    pub(crate) indent: u8,
    pub(crate) flaw: Option<Flaw>,
    /// How many cells to its right are merged into it. Those stay empty.
    pub(crate) columns_merged: u16,
    /// Whether it is merged into the cell above, whose contents it repeats.
    pub(crate) is_merged_down: bool,
    pub(crate) is_struck: bool,
}

/// Why a cell has no value, though it is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    /// Such as `#REF!`.
    ErrorValue,
    /// A formula that was never calculated. The text is the formula.
    Uncalculated,
}

/// What a workbook's errors become when it is saved as text, in English, German, French and Spanish.
#[rustfmt::skip]
const ERROR_VALUES: &[&str] = &[
    "#REF!", "#N/A", "#NAME?", "#VALUE!", "#DIV/0!", "#NULL!", "#NUM!", "#ERROR!", "#BEZUG!", "#NV", "#WERT!", "#ZAHL!",
    "#VALEUR!", "#NOM?", "#¡REF!", "#¡VALOR!", "#N/D",
];

impl Cell {
    pub(crate) fn new(raw: &str) -> Self {
        let text = raw.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}'));
        // Two ways of keeping text from being read as a formula or a number.
        let guarded = text
            .strip_prefix('\'')
            .filter(|rest| rest.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@']));
        let text = guarded.or_else(|| text.strip_prefix("=\"")?.strip_suffix('"')).unwrap_or(text);
        let is_odd = |c: char| c.is_control() || c == '\u{a0}';
        // Bytes are quicker to search than characters. In UTF-8, the odd ones beyond ASCII all start with 0xc2.
        let may_be_odd = text.bytes().any(|byte| byte.is_ascii_control() || byte == 0xc2);
        let text = if may_be_odd && text.contains(is_odd) {
            text.split(is_odd).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ").into()
        } else {
            narrowed(text)
        };
        let flaw = (raw.contains('#') && ERROR_VALUES.contains(&raw.trim())).then_some(Flaw::ErrorValue);
        Self { text, indent: leading_spaces(raw), flaw, ..Self::default() }
    }
}

/// A number that was typed in full-width digits, as in `２０個`, in plain ones. Any other text stays as it is.
fn narrowed(text: &str) -> CompactString {
    /// From a full-width character to its twin in ASCII.
    const OFFSET: u32 = '０' as u32 - '0' as u32;
    /// In characters. A longer text is a name.
    const LONGEST_UNIT: usize = 2;
    let is_wide = |c: char| matches!(c, '０'..='９' | '．' | '，');
    let unit = text.trim_start_matches(is_wide);
    if unit.len() == text.len() || unit.chars().count() > LONGEST_UNIT {
        return text.into();
    }
    text.chars().filter_map(|c| if is_wide(c) { char::from_u32(u32::from(c) - OFFSET) } else { Some(c) }).collect()
}

/// Of any width, and whether they break or not.
pub(crate) fn leading_spaces(text: &str) -> u8 {
    text.chars().take_while(|c| c.is_whitespace() && !c.is_control()).count().try_into().unwrap_or(u8::MAX)
}

impl Row {
    pub(crate) fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub(crate) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| cell.text.as_str()).filter(|text| !text.is_empty())
    }
}

/// The text, unless it stands for "nothing".
pub(crate) fn meaningful(text: &str) -> &str {
    const NOTHING: [&str; 12] = ["-", "--", "---", "–", "—", "~", "/", "n/a", "n.a.", "none", "null", "nan"];
    let is_nothing = text.len() < 5 && NOTHING.iter().any(|word| word.eq_ignore_ascii_case(text));
    let is_filler = || text.len() > 2 && text.bytes().all(|byte| b"-+=_*.~".contains(&byte));
    if is_nothing || is_filler() { "" } else { text }
}
