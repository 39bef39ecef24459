use std::cell::RefCell;

use bom_core::{Attributes, Quantity, Value};
use serde::{Serialize, Serializer, ser::Error};
use serde_json::value::RawValue;

/// A JSON value whose numbers are exact and whose lists are made while they are written.
pub struct Json<'a>(Kind<'a>);

enum Kind<'a> {
    Null,
    Bool(bool),
    Number(String),
    Text(String),
    List(RefCell<Box<dyn Iterator<Item = Json<'a>> + 'a>>),
    Object(Vec<(String, Json<'a>)>),
}

impl<'a> Json<'a> {
    /// An object with no keys yet.
    pub fn object() -> Self {
        Self(Kind::Object(Vec::new()))
    }

    /// Adds a key to an object.
    pub fn with(mut self, key: &str, value: impl Into<Json<'a>>) -> Self {
        if let Kind::Object(entries) = &mut self.0 {
            entries.push((key.into(), value.into()));
        }
        self
    }

    /// Adds a key to an object, if there is a value.
    pub fn with_some(self, key: &str, value: Option<impl Into<Json<'a>>>) -> Self {
        value.into_iter().fold(self, |object, value| object.with(key, value))
    }

    /// A list.
    pub fn list<T: Into<Json<'a>> + 'a>(entries: impl IntoIterator<Item = T, IntoIter: 'a>) -> Self {
        Self(Kind::List(RefCell::new(Box::new(entries.into_iter().map(Into::into)))))
    }

    pub(crate) fn number(digits: String) -> Self {
        Self(Kind::Number(digits))
    }

    /// Writes it indented, with a final newline.
    pub(crate) fn write(self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        serde_json::to_writer_pretty(&mut *out, &self.0)?;
        writeln!(out)
    }

    /// Writes it compactly, and with no `<` that could end the script element around it.
    pub(crate) fn write_within_html(self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        Ok(self.0.serialize(&mut serde_json::Serializer::with_formatter(out, WithinHtml))?)
    }
}

struct WithinHtml;

impl serde_json::ser::Formatter for WithinHtml {
    fn write_string_fragment<W: ?Sized + std::io::Write>(&mut self, out: &mut W, text: &str) -> std::io::Result<()> {
        out.write_all(text.replace('<', "\\u003c").as_bytes())
    }
}

impl Serialize for Kind<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => serializer.serialize_unit(),
            Self::Bool(flag) => serializer.serialize_bool(*flag),
            Self::Number(digits) => {
                serde_json::from_str::<&RawValue>(digits).map_err(S::Error::custom)?.serialize(serializer)
            }
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(entries) => serializer.collect_seq(entries.borrow_mut().by_ref().map(|entry| entry.0)),
            Self::Object(entries) => serializer.collect_map(entries.iter().map(|(key, value)| (key, &value.0))),
        }
    }
}

impl From<bool> for Json<'_> {
    fn from(flag: bool) -> Self {
        Self(Kind::Bool(flag))
    }
}

impl From<Quantity> for Json<'_> {
    fn from(number: Quantity) -> Self {
        Self::number(number.to_string())
    }
}

impl From<usize> for Json<'_> {
    fn from(number: usize) -> Self {
        Self::number(number.to_string())
    }
}

impl From<String> for Json<'_> {
    fn from(text: String) -> Self {
        Self(Kind::Text(text))
    }
}

impl From<&str> for Json<'_> {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<&Value> for Json<'_> {
    fn from(value: &Value) -> Self {
        match value {
            Value::Number(number) => (*number).into(),
            Value::Bool(flag) => (*flag).into(),
            other => other.to_string().into(),
        }
    }
}

impl From<&Attributes> for Json<'_> {
    fn from(attributes: &Attributes) -> Self {
        attributes.iter().fold(Self::object(), |object, (name, value)| object.with(name, value))
    }
}

impl<'a, T: Into<Json<'a>>> From<Option<T>> for Json<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self(Kind::Null), Into::into)
    }
}

impl std::fmt::Debug for Json<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Json").finish_non_exhaustive()
    }
}
