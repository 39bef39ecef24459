//! What a parameter can be.

use crate::{
    Attributes, Diagnostic, Quantity, Span, Value, codes,
    expr::{Formula, literal},
    text::{join, printable, quoted, with_flag},
};

/// A help line suggests at most this many.
const MOST_FLAGS: usize = 20;

#[derive(Clone, Debug)]
pub struct Parameter {
    pub id: String,
    pub kind: ParameterKind,
    /// Its `name`, and anything else but `min` and `max`.
    pub attributes: Attributes,
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum ParameterKind {
    Number {
        default: Quantity,
        min: Option<Quantity>,
        max: Option<Quantity>,
    },
    List {
        values: Vec<Value>,
        default: Option<usize>,
    },
    Derived(Formula),
    /// A number or a list that `use` sets. It is derived, but must still come to a value that `declared` allows.
    Set {
        formula: Formula,
        declared: Box<ParameterKind>,
    },
}

impl Parameter {
    /// The formula that gives its value, unless it is one that can be set.
    pub fn formula(&self) -> Option<&Formula> {
        match &self.kind {
            ParameterKind::Derived(formula) | ParameterKind::Set { formula, .. } => Some(formula),
            ParameterKind::Number { .. } | ParameterKind::List { .. } => None,
        }
    }

    /// Its value where none is given. A list of one value needs no default.
    pub fn default(&self) -> Option<Value> {
        match &self.kind {
            ParameterKind::Number { default, .. } => Some((*default).into()),
            ParameterKind::List { values, default } => {
                values.get(default.or((values.len() == 1).then_some(0))?).cloned()
            }
            ParameterKind::Derived(_) | ParameterKind::Set { .. } => None,
        }
    }

    /// The value that `text` stands for in the word `name=text`.
    pub fn parse(&self, text: &str) -> Result<Value, Diagnostic> {
        let number = text.trim().parse::<Quantity>().ok().map(Value::from);
        let value = match &self.kind {
            ParameterKind::List { values, .. } => {
                let exactly = values.iter().find(|value| value.to_string() == text);
                let is_meant = |value: &&Value| Some(*value) == number.as_ref() || literal(value) == text;
                exactly.or_else(|| values.iter().find(is_meant)).cloned()
            }
            kind => number.filter(|number| kind.allows(number)),
        };
        let fault = || match &self.kind {
            ParameterKind::Number { .. } if text.trim().parse::<Quantity>().is_err() => {
                self.cannot_be(text).with_help("write a number such as 450 or 2.5, with no unit and at most 36 digits")
            }
            ParameterKind::List { values, .. } if values.len() == 1 => {
                self.cannot_be(text).with_help("it has only one value; list more, as in `true {default} | false`")
            }
            _ => self.cannot_be(text),
        };
        value.ok_or_else(|| fault().at(&self.span))
    }

    /// The word that gives it this value.
    pub fn word(&self, value: &Value) -> String {
        format!("{}={value}", self.id)
    }

    pub(crate) fn require_allowed(&self, value: &Value) -> Result<(), Diagnostic> {
        if self.kind.allows(value) { Ok(()) } else { Err(self.cannot_be(&literal(value)).at(&self.span)) }
    }

    pub(crate) fn cannot_be(&self, value: &str) -> Diagnostic {
        let value = if value.is_empty() { "blank".into() } else { quoted(value) };
        let fault = codes::PARAMETER.says(format!("the parameter {} cannot be {value}", quoted(&self.id)));
        fault.with_help(format!("it can be {}", self.kind.described()))
    }

    pub(crate) fn unset(&self) -> Diagnostic {
        let message = format!("the parameter {} has no default: it can be {}", quoted(&self.id), self.kind.described());
        let flags = self.kind.values().iter().take(MOST_FLAGS).map(|value| with_flag(&self.word(value)));
        codes::OPEN_PARAMETER.says(message).at(&self.span).with_help(format!("pass {}", join(flags, "or")))
    }

    pub(crate) fn cannot_be_set(&self) -> Diagnostic {
        let cause = if matches!(self.kind, ParameterKind::Set { .. }) { "set by `use`" } else { "derived" };
        let fault =
            codes::PARAMETER.says(format!("the parameter {} is {cause}, so it cannot be set", quoted(&self.id)));
        let mut sources = self.formula().map(Formula::parameters).unwrap_or_default();
        sources.sort_unstable();
        sources.dedup();
        let help = match sources.is_empty() {
            true => "change it in the source".into(),
            false => format!("it follows from {}", join(sources.into_iter().map(quoted), "and")),
        };
        fault.at(&self.span).with_help(help)
    }
}

impl ParameterKind {
    /// What its own source says of it, whether or not `use` sets it.
    pub fn declared(&self) -> &Self {
        if let Self::Set { declared, .. } = self { declared } else { self }
    }

    /// The values of a list that can be set. Other kinds have none.
    pub fn values(&self) -> &[Value] {
        if let Self::List { values, .. } = self { values } else { &[] }
    }

    pub fn allows(&self, value: &Value) -> bool {
        match self.declared() {
            Self::Number { min, max, .. } => value
                .as_number()
                .is_some_and(|number| min.is_none_or(|min| min <= number) && max.is_none_or(|max| number <= max)),
            Self::List { values, .. } => values.contains(value),
            Self::Derived(_) | Self::Set { .. } => true,
        }
    }

    /// What it allows, as in "a number from 200 to 1200".
    pub fn described(&self) -> String {
        match self.declared() {
            Self::Number { min: Some(min), max: Some(max), .. } => format!("a number from {min:#} to {max:#}"),
            Self::Number { min: Some(min), .. } => format!("a number from {min:#}"),
            Self::Number { max: Some(max), .. } => format!("a number up to {max:#}"),
            Self::Number { .. } => "any number".into(),
            Self::List { values, .. } => join(values.iter().map(|value| printable(&literal(value)).into_owned()), "or"),
            Self::Derived(_) | Self::Set { .. } => "any value".into(),
        }
    }
}
