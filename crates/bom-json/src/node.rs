//! JSON values that are parsed one level at a time. Each borrows its text, which gives its place and its exact digits.

use std::{borrow::Cow, fmt};

use bom_core::{
    Attributes, Diagnostic, Quantity, Source, Span, Value,
    codes::LIMIT_EXCEEDED,
    text::{quoted, suggest_or_list},
};
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::codes::INVALID;

/// Above what any other reader can give one item.
const MOST_ATTRIBUTES: usize = 5000;

pub(crate) type Read<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    source: &'a Source,
    text: &'a str,
}

pub(crate) struct Object<'a> {
    node: Node<'a>,
    /// The name, the key and the value.
    entries: Vec<(Cow<'a, str>, Node<'a>, Node<'a>)>,
}

struct Pairs;

impl<'a> Visitor<'a> for Pairs {
    type Value = Vec<(&'a RawValue, &'a RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect()
    }
}

impl<'a> Node<'a> {
    pub(crate) fn root(source: &'a Source) -> Read<Self> {
        let raw = serde_json::from_str::<&RawValue>(source.text());
        Ok(Self { source, text: raw.map_err(|error| INVALID.not_json(source, &error))?.get() })
    }

    fn inner(self, raw: &'a RawValue) -> Self {
        Self { text: raw.get(), ..self }
    }

    pub(crate) fn span(self) -> Span {
        let start = self.text.as_ptr().addr() - self.source.text().as_ptr().addr();
        self.source.span(start..start + if self.text.starts_with(['{', '[']) { 1 } else { self.text.len() })
    }

    pub(crate) fn expected(self, wanted: &str) -> Diagnostic {
        let fault = INVALID.says(format!("expected {wanted}, not {}", quoted(self.text)));
        fault.at(&self.span()).with_help("correct it, or export the graph again")
    }

    pub(crate) fn text(self) -> Read<Cow<'a, str>> {
        let plain = serde_json::from_str::<&str>(self.text).map(Cow::from);
        plain.or_else(|_| serde_json::from_str::<String>(self.text).map(Cow::from)).map_err(|_| self.expected("text"))
    }

    pub(crate) fn string(self) -> Read<String> {
        self.text().map(Cow::into_owned)
    }

    pub(crate) fn flag(self) -> Read<bool> {
        self.text.parse().map_err(|_| self.expected("`true` or `false`"))
    }

    pub(crate) fn number(self) -> Read<Quantity> {
        let fraction = || match &self.object().ok()?.entries[..] {
            [(name, _, value)] if name == "fraction" => value.text().ok()?.parse().ok(),
            _ => None,
        };
        self.text.parse().ok().or_else(fraction).ok_or_else(|| self.expected("a number of at most 36 digits"))
    }

    pub(crate) fn list(self) -> Read<Vec<Self>> {
        let entries: Vec<&RawValue> = serde_json::from_str(self.text).map_err(|_| self.expected("a list"))?;
        Ok(entries.into_iter().map(|raw| self.inner(raw)).collect())
    }

    pub(crate) fn strings(self) -> Read<Vec<String>> {
        self.list()?.into_iter().map(Self::string).collect()
    }

    pub(crate) fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    pub(crate) fn object(self) -> Read<Object<'a>> {
        let pairs = serde_json::Deserializer::from_str(self.text).deserialize_map(Pairs);
        let entry = |(key, value)| Ok((self.inner(key).text()?, self.inner(key), self.inner(value)));
        let entries: Vec<_> =
            pairs.map_err(|_| self.expected("an object"))?.into_iter().map(entry).collect::<Read<_>>()?;
        let mut sorted: Vec<_> = entries.iter().collect();
        sorted.sort_by_key(|(name, ..)| name);
        if let Some([_, (name, key, _)]) = sorted.windows(2).find(|twins| twins[0].0 == twins[1].0) {
            return Err(INVALID
                .says(format!("{} is given twice", quoted(name)))
                .at(&key.span())
                .with_help("remove one"));
        }
        Ok(Object { node: self, entries })
    }

    pub(crate) fn attributes(self) -> Read<Attributes> {
        let (mut attributes, entries) = (Attributes::new(), self.object()?.entries);
        if entries.len() > MOST_ATTRIBUTES {
            let fault = LIMIT_EXCEEDED.says(format!("there are over {MOST_ATTRIBUTES} attributes here"));
            return Err(fault.at(&self.span()).with_help("keep such data in a file that a reference names"));
        }
        for (name, _, node) in entries {
            let value = match node.text.as_bytes().first() {
                Some(b'"') => Value::from(node.string()?),
                Some(b't' | b'f') => node.flag()?.into(),
                _ => node.number().map_err(|_| node.expected("text, a number, `true` or `false`"))?.into(),
            };
            attributes.set(&name, value);
        }
        Ok(attributes)
    }
}

impl<'a> Object<'a> {
    /// A key whose value is `null` counts as absent.
    pub(crate) fn get(&self, key: &str) -> Option<Node<'a>> {
        self.entries.iter().find(|(name, _, value)| name == key && value.text != "null").map(|&(_, _, value)| value)
    }

    pub(crate) fn require(&self, key: &str) -> Read<Node<'a>> {
        let fault = || INVALID.says(format!("this object needs `{key}`")).with_help(format!("add `\"{key}\": …`"));
        self.get(key).ok_or_else(|| fault().at(&self.node.span()))
    }

    pub(crate) fn optional<T>(&self, key: &str, read: impl FnOnce(Node<'a>) -> Read<T>) -> Read<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub(crate) fn or_default<T: Default>(&self, key: &str, read: impl FnOnce(Node<'a>) -> Read<T>) -> Read<T> {
        self.optional(key, read).map(Option::unwrap_or_default)
    }

    /// The message, the place and the help for each key that is not `known`.
    pub(crate) fn unknown(&self, known: &[&str]) -> impl Iterator<Item = (String, Span, String)> {
        self.entries.iter().filter(|(name, ..)| !known.contains(&&**name)).map(|(name, key, _)| {
            (format!("the key {} is unknown", quoted(name)), key.span(), suggest_or_list(name, known.iter().copied()))
        })
    }
}
