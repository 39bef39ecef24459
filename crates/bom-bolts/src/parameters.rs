//! The parameters of a class, and the collection of their values.

use std::sync::Arc;

use bom_core::{Quantity, Span, Value, text::quoted};
use foldhash::HashMap;

/// The type of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// `Length (mm)`
    Millimetres,
    /// `Length (in)`
    Inches,
    /// `Number`
    Number,
    /// `Bool`
    Bool,
    /// `Table Index`
    TableIndex,
    /// `String`
    Text,
    /// `Angle (deg)`
    Degrees,
}

/// One dimension or property of a class.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name.
    pub name: String,
    /// Its type.
    pub kind: Kind,
    /// What it means.
    pub description: Option<String>,
    /// The value of a literal parameter, or the default of a free one.
    pub value: Option<Value>,
    /// For a free index, the keys that all its tables have, in natural order.
    pub choices: Option<Vec<String>>,
    /// Each place that makes it literal or free. There should be at most one.
    pub(crate) assigned_at: Vec<Span>,
    pub(crate) default_at: Option<Span>,
    pub(crate) span: Span,
}

/// Values by key. An undefined one is `None`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Table {
    /// The parameter that picks a row.
    pub index: String,
    /// The parameters that a row sets or, in a 2D table, the keys of the columns.
    pub columns: Vec<String>,
    /// For a 2D table, the parameter that picks a column and the one that the cell sets.
    pub crossing: Option<(String, String)>,
    /// In written order.
    pub rows: Vec<(String, Vec<Option<Value>>)>,
    pub(crate) positions: HashMap<String, usize>,
    pub(crate) span: Span,
}

/// All the parameters of a class.
#[derive(Clone, Debug, Default)]
pub struct Parameters {
    pub(crate) list: Vec<Parameter>,
    pub(crate) positions: HashMap<String, usize>,
    pub(crate) free: Vec<usize>,
    pub(crate) tables: Vec<Arc<Table>>,
    pub(crate) common: Vec<Vec<Value>>,
}

impl Kind {
    pub(crate) const ALL: [Self; 7] =
        [Self::Millimetres, Self::Inches, Self::Number, Self::Bool, Self::TableIndex, Self::Text, Self::Degrees];

    /// The name that files give it.
    pub fn name(self) -> &'static str {
        ["Length (mm)", "Length (in)", "Number", "Bool", "Table Index", "String", "Angle (deg)"][self as usize]
    }

    /// `mm`, `in` or `deg`.
    pub fn unit(self) -> Option<&'static str> {
        self.name().split_once('(').map(|(_, unit)| unit.trim_end_matches(')'))
    }

    pub(crate) fn is_numeric(self) -> bool {
        self == Self::Number || self.unit().is_some()
    }

    /// An index has no default of its own.
    pub(crate) fn default(self) -> Option<Value> {
        Some(match self {
            Self::Millimetres => Quantity::from(10).into(),
            Self::Inches | Self::Number => Quantity::ONE.into(),
            Self::Degrees => Quantity::ZERO.into(),
            Self::Bool => false.into(),
            Self::Text => "".into(),
            Self::TableIndex => return None,
        })
    }

    /// The value, or what the text should have been.
    pub(crate) fn parse(self, text: &str) -> Result<Value, &'static str> {
        match self {
            Self::TableIndex | Self::Text => Ok(text.into()),
            Self::Bool => text.to_ascii_lowercase().parse::<bool>().map(Value::Bool).map_err(|_| "`true` or `false`"),
            _ => match text.parse::<Quantity>() {
                Ok(length) if length.as_fraction().0 < 0 && matches!(self, Self::Millimetres | Self::Inches) => {
                    Err("a length that is not negative")
                }
                parsed => parsed.map(Value::Number).map_err(|_| "a number, with a decimal point and no unit"),
            },
        }
    }
}

impl Parameter {
    /// Reads a value for it; the error is a message and a help.
    pub(crate) fn accept(&self, text: &str) -> Result<Value, (String, String)> {
        let refusal = |help| (format!("{} cannot be {}", quoted(&self.name), quoted(text)), help);
        match &self.choices {
            Some(choices) if !choices.iter().any(|choice| choice == text) => Err(refusal(self.valid_keys())),
            _ => self.kind.parse(text).map_err(|wanted| refusal(format!("write {wanted}"))),
        }
    }

    pub(crate) fn valid_keys(&self) -> String {
        match self.choices.as_deref() {
            Some([]) => "its tables have no key in common".into(),
            Some(keys) if keys.len() > 300 => format!("the valid values are {}, …", keys[..300].join(", ")),
            Some(keys) => format!("the valid values are {}", keys.join(", ")),
            None => format!("it is a {}", self.kind.name()),
        }
    }
}

impl Table {
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &String> {
        [&self.index].into_iter().chain(self.crossing.as_ref().map(|(column, _)| column))
    }

    pub(crate) fn outputs(&self) -> &[String] {
        self.crossing.as_ref().map_or(&self.columns, |(_, result)| std::slice::from_ref(result))
    }

    pub(crate) fn has_key(&self, input: &str, key: &str) -> bool {
        if input == self.index {
            self.positions.contains_key(key)
        } else {
            self.columns.iter().any(|column| column == key)
        }
    }
}

impl Parameters {
    /// Every parameter, in the order of `types`.
    pub fn all(&self) -> &[Parameter] {
        &self.list
    }

    /// The parameter of this name.
    pub fn get(&self, name: &str) -> Option<&Parameter> {
        self.positions.get(name).map(|&position| &self.list[position])
    }

    /// Those that the user gives, in order.
    pub fn free(&self) -> impl ExactSizeIterator<Item = &Parameter> + Clone {
        self.free.iter().map(|&position| &self.list[position])
    }

    /// The tables, in the order in which to look values up. A later one overrides an earlier.
    pub fn tables(&self) -> impl Iterator<Item = &Table> {
        self.tables.iter().map(|table| &**table)
    }

    /// The value of every parameter, from those of the free ones. A key that is undefined gives undefined values.
    pub(crate) fn collect(&self, free: &[Value]) -> Vec<Option<Value>> {
        let mut values: Vec<_> = self.list.iter().map(|parameter| parameter.value.clone()).collect();
        self.free.iter().zip(free).for_each(|(&position, value)| values[position] = Some(value.clone()));
        for table in &self.tables {
            let key = |name: &String| values[self.positions[name]].as_ref()?.as_text();
            let row = key(&table.index).and_then(|key| table.positions.get(key)).map(|&row| &table.rows[row].1[..]);
            let cells = match &table.crossing {
                Some((column, _)) => {
                    row.and_then(|row| row.get(table.columns.iter().position(|c| Some(&**c) == key(column))?..))
                }
                None => row,
            };
            for (at, name) in table.outputs().iter().enumerate() {
                values[self.positions[name]] = cells.and_then(|cells| cells.get(at)?.clone());
            }
        }
        values
    }
}
