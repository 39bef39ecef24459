//! JSON that keeps every key, repeated or not, and the place of every value.
//!
//! serde_json does the parsing but gives no offsets, so a cursor steps over each token that it has accepted.

use std::{borrow::Cow, cell::Cell, fmt, ops::Range};

use bom_core::{Diagnostic, Source};
use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::codes;

pub(crate) struct Node<'a> {
    pub(crate) range: Range<usize>,
    pub(crate) value: Json<'a>,
}

pub(crate) enum Json<'a> {
    /// A number, `true`, `false` or `null`, as it is written.
    Bare(&'a str),
    Text(Cow<'a, str>),
    List(Vec<Node<'a>>),
    Object(Vec<(Node<'a>, Node<'a>)>),
}

impl Node<'_> {
    pub(crate) fn as_text(&self) -> Option<&str> {
        if let Json::Text(text) = &self.value { Some(text) } else { None }
    }
}

pub(crate) fn parse(source: &Source) -> Result<Node<'_>, Diagnostic> {
    let (text, position) = (source.text(), Cell::new(0));
    let mut parser = serde_json::Deserializer::from_str(text);
    let parsed = Cursor { text, position: &position }.deserialize(&mut parser);
    parsed.and_then(|node| parser.end().map(|()| node)).map_err(|error| codes::SYNTAX.not_json(source, &error))
}

#[derive(Clone, Copy)]
struct Cursor<'a, 'c> {
    text: &'a str,
    position: &'c Cell<usize>,
}

impl<'a> Cursor<'a, '_> {
    fn skip_while(self, skip: impl FnMut(&&u8) -> bool) -> usize {
        let rest = self.text.as_bytes().get(self.position.get()..).unwrap_or_default();
        self.step(rest.iter().take_while(skip).count())
    }

    fn step(self, bytes: usize) -> usize {
        self.position.set(self.position.get() + bytes);
        self.position.get()
    }

    fn skip_separators(self) -> usize {
        self.skip_while(|byte| byte.is_ascii_whitespace() || matches!(byte, b',' | b':'))
    }

    fn bare<E>(self) -> Result<Json<'a>, E> {
        let start = self.position.get();
        let end = self.skip_while(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'+' | b'.'));
        Ok(Json::Bare(self.text.get(start..end).unwrap_or_default()))
    }

    fn close<E>(self, value: Json<'a>) -> Result<Json<'a>, E> {
        self.skip_separators();
        self.step(1);
        Ok(value)
    }
}

impl<'a> DeserializeSeed<'a> for Cursor<'a, '_> {
    type Value = Node<'a>;

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<Node<'a>, D::Error> {
        let start = self.skip_separators();
        let value = deserializer.deserialize_any(self)?;
        Ok(Node { range: start..self.position.get(), value })
    }
}

impl<'a> Visitor<'a> for Cursor<'a, '_> {
    type Value = Json<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_bool<E>(self, _: bool) -> Result<Json<'a>, E> {
        self.bare()
    }

    fn visit_i64<E>(self, _: i64) -> Result<Json<'a>, E> {
        self.bare()
    }

    fn visit_u64<E>(self, _: u64) -> Result<Json<'a>, E> {
        self.bare()
    }

    fn visit_f64<E>(self, _: f64) -> Result<Json<'a>, E> {
        self.bare()
    }

    fn visit_unit<E>(self) -> Result<Json<'a>, E> {
        self.bare()
    }

    fn visit_borrowed_str<E>(self, text: &'a str) -> Result<Json<'a>, E> {
        self.step(text.len() + 2);
        Ok(Json::Text(text.into()))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json<'a>, E> {
        let mut escaped = false;
        self.step(1);
        self.skip_while(|&&byte| {
            let inside = escaped || byte != b'"';
            escaped = !escaped && byte == b'\\';
            inside
        });
        self.step(1);
        Ok(Json::Text(text.to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut entries: A) -> Result<Json<'a>, A::Error> {
        self.step(1);
        let nodes = std::iter::from_fn(|| entries.next_element_seed(self).transpose()).collect::<Result<_, _>>()?;
        self.close(Json::List(nodes))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut entries: A) -> Result<Json<'a>, A::Error> {
        self.step(1);
        let pairs = std::iter::from_fn(|| entries.next_entry_seed(self, self).transpose()).collect::<Result<_, _>>()?;
        self.close(Json::Object(pairs))
    }
}
