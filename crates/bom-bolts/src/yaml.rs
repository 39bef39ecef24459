//! YAML as a tree that keeps every key, the text of every scalar as typed, and its place.
//!
//! serde_yaml lends strings from the input, which gives their offsets. A number or a flag arrives without its text,
//! which is then found just after the last scalar.

use std::{cell::Cell, fmt};

use bom_core::{Diagnostic, Source, Span, codes::LIMIT_EXCEEDED};
use compact_str::{CompactString, ToCompactString};
use serde::de::{self, DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor};

use crate::codes;

/// Parsing takes the square of the depth of brackets, so that is counted first.
const DEEPEST: usize = 100;
pub(crate) const MOST_VALUES: usize = 1_000_000;

pub(crate) struct Node {
    pub(crate) span: Span,
    pub(crate) value: Yaml,
}

pub(crate) enum Yaml {
    Null,
    Scalar(CompactString),
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
    Include(CompactString),
}

impl Node {
    pub(crate) fn as_text(&self) -> Option<&str> {
        if let Yaml::Scalar(text) = &self.value { Some(text) } else { None }
    }

    /// The entries of a list, or else this alone.
    pub(crate) fn each(&self) -> &[Node] {
        if let Yaml::List(entries) = &self.value { entries } else { std::slice::from_ref(self) }
    }
}

/// serde_yaml takes in a whole file before any value is counted, so its depth and size are estimated first.
fn require_modest(source: &Source, budget: usize) -> Result<(), Diagnostic> {
    let (mut depth, mut values) = (0usize, 0usize);
    // What ends the string or comment that is open, the last byte outside one that is no space, and the last byte.
    let (mut closer, mut sign, mut last) = (None, b'\n', b'\n');
    for (at, byte) in source.text().bytes().enumerate() {
        match (closer, byte) {
            (Some(b'"'), _) if last == b'\\' => {
                last = 0;
                continue;
            }
            (Some(end), _) => closer = closer.filter(|_| byte != end),
            (None, b'"' | b'\'') if b"\n:-[{,".contains(&sign) || sign == byte => closer = Some(byte),
            (None, b'#') if last.is_ascii_whitespace() => closer = Some(b'\n'),
            (None, b'[' | b'{') => depth += 1,
            (None, b']' | b'}') => depth = depth.saturating_sub(1),
            (None, b',' | b'\n') if sign != b'\n' => values += 1,
            _ => {}
        }
        last = byte;
        sign = if byte == b' ' { sign } else { byte };
        if depth > DEEPEST {
            let fault = LIMIT_EXCEEDED.says(format!("brackets nest more than {DEEPEST} deep"));
            return Err(fault.at(&source.span(at..at + 1)).with_help("look for brackets that are not closed"));
        } else if values > 2 * budget {
            return Err(too_many_values(&source.span(at..at)));
        }
    }
    Ok(())
}

fn too_many_values(span: &Span) -> Diagnostic {
    let fault = LIMIT_EXCEEDED
        .says(format!("this file has too many values (about {MOST_VALUES} at most), or nests them too deep"));
    fault.at(span).with_help("split the collection, and look for aliases or includes that repeat much")
}

/// `budget` is the number of values that may still be made, aliases expanded.
pub(crate) fn parse(source: &Source, budget: &Cell<usize>) -> Result<Node, Diagnostic> {
    let text = source.text();
    require_modest(source, budget.get())?;
    let cursor = Cursor { source, position: &Cell::new(0), budget };
    cursor.deserialize(serde_yaml::Deserializer::from_str(text)).map_err(|error| {
        let at = error.location().map_or(0, |location| location.index());
        let (span, message) = (source.span(at..text.ceil_char_boundary(at + 1)), error.to_string());
        if budget.get() == 0 || message.contains("limit exceeded") {
            return too_many_values(&span);
        }
        let help = match text.get(at..).unwrap_or_default().chars().next() {
            Some('\t') => "indent with spaces, not tabs",
            Some('%' | '@' | '`') => "put this text in quotes",
            _ if message.contains("more than one document") => "remove the second `---`",
            _ => "check the indentation, and put text with `: ` or ` #` in quotes",
        };
        let problem = message.split(" at line ").next().unwrap_or_default();
        codes::SYNTAX.says(format!("this is not valid YAML: {problem}")).at(&span).with_help(help)
    })
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    source: &'a Source,
    /// Just after the last scalar.
    position: &'a Cell<usize>,
    budget: &'a Cell<usize>,
}

struct Key<'a>(Cursor<'a>);

impl Cursor<'_> {
    fn node<E: de::Error>(self, span: Span, value: Yaml) -> Result<Node, E> {
        let cost = if let Yaml::Scalar(text) = &value { 1 + text.len() / 64 } else { 1 };
        self.budget.set(self.budget.get().saturating_sub(cost));
        if self.budget.get() == 0 { Err(E::custom("too many values")) } else { Ok(Node { span, value }) }
    }

    /// The next word of the text, past signs, comments and anchors. An alias leads to its anchor.
    fn next_word(self) -> std::ops::Range<usize> {
        let (text, mut at, mut jumped) = (self.source.text(), self.position.get(), false);
        let is_gap = |byte: &u8| byte.is_ascii_whitespace() || b"[]{},:\"'".contains(byte);
        loop {
            let start = at + text.as_bytes()[at..].iter().take_while(|byte| is_gap(byte)).count();
            at = start + text.as_bytes()[start..].iter().take_while(|byte| !is_gap(byte)).count();
            match &text.as_bytes()[start..at] {
                [b'#', ..] => at = text[start..].find('\n').map_or(text.len(), |end| start + end),
                [b'-'] | [b'&' | b'!', ..] => {}
                [b'*', ..] if !std::mem::replace(&mut jumped, true) && start < 1 << 16 => {
                    at = text[..start].rfind(&format!("&{}", &text[start + 1..at])).unwrap_or(at);
                }
                _ => return start..at,
            }
        }
    }

    fn bare<E: de::Error>(self, value: impl fmt::Display, is_written_as: impl Fn(&str) -> bool) -> Result<Node, E> {
        let range = self.next_word();
        let word = &self.source.text()[range.clone()];
        if !is_written_as(word) {
            return self.node(self.source.span(range), Yaml::Scalar(value.to_compact_string()));
        }
        self.position.set(range.end);
        self.node(self.source.span(range), Yaml::Scalar(word.into()))
    }

    fn number<E: de::Error>(self, value: impl fmt::Display, approximately: f64) -> Result<Node, E> {
        self.bare(value, |word| word.starts_with("0x") || word.starts_with("0o") || word.parse() == Ok(approximately))
    }

    fn here(self) -> Span {
        self.source.span(self.position.get()..self.position.get())
    }
}

impl<'de> DeserializeSeed<'de> for Cursor<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = Node;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Node, D::Error> {
        deserializer.deserialize_str(self.0)
    }
}

macro_rules! visit_numbers {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E: de::Error>(self, value: $type) -> Result<Node, E> {
            self.number(value, value as f64)
        }
    )*};
}

impl<'de> Visitor<'de> for Cursor<'_> {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("text")
    }

    visit_numbers!(visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128, visit_f64: f64);

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Node, E> {
        self.bare(value, |word| word.eq_ignore_ascii_case(if value { "true" } else { "false" }))
    }

    fn visit_unit<E: de::Error>(self) -> Result<Node, E> {
        self.node(self.here(), Yaml::Null)
    }

    fn visit_none<E: de::Error>(self) -> Result<Node, E> {
        self.visit_unit()
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Node, E> {
        let whole = self.source.text();
        let start =
            text.as_ptr().addr().checked_sub(whole.as_ptr().addr()).filter(|start| start + text.len() <= whole.len());
        let range = start.map_or_else(|| self.next_word(), |start| start..start + text.len());
        self.position.set(range.end);
        self.node(self.source.span(range), Yaml::Scalar(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Node, A::Error> {
        let nodes: Vec<_> =
            std::iter::from_fn(|| entries.next_element_seed(self).transpose()).collect::<Result<_, _>>()?;
        self.node(nodes.first().map_or_else(|| self.here(), |first| first.span.clone()), Yaml::List(nodes))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Node, A::Error> {
        let pairs: Vec<_> =
            std::iter::from_fn(|| entries.next_entry_seed(Key(self), self).transpose()).collect::<Result<_, _>>()?;
        self.node(pairs.first().map_or_else(|| self.here(), |(key, _)| key.span.clone()), Yaml::Map(pairs))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<Node, A::Error> {
        let (tag, content) = tagged.variant::<String>()?;
        match content.newtype_variant_seed(Key(self))? {
            Node { span, value: Yaml::Scalar(path) } if tag == "include" => self.node(span, Yaml::Include(path)),
            _ => Err(de::Error::custom(format!("the only tag is `!include`, not `!{tag}`"))),
        }
    }
}
