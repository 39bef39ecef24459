//! Splits text into tokens, and tokens into statements, without ever failing.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

pub(crate) const STARTERS: [&str; 8] =
    ["feature", "extend", "include", "use", "constraint", "configuration", "procurable", "supplier"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Quoted,
    Comment,
    /// A string or block comment without its end.
    Unclosed,
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    pub(crate) start: usize,
    pub(crate) text: &'a str,
}

impl Token<'_> {
    pub(crate) fn end(self) -> usize {
        self.start + self.text.len()
    }
}

pub(crate) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '-' | '_' | '&' | '.' | '+') || (!c.is_ascii() && is_combining_mark(c))
}

pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut position = 0;
    std::iter::from_fn(move || {
        let rest = text[position..].trim_start();
        let first = rest.chars().next()?;
        let (kind, length) = match first {
            '"' => string(rest),
            '/' if rest.starts_with("//") => (Kind::Comment, rest.find('\n').unwrap_or(rest.len())),
            '/' if rest.starts_with("/*") => {
                rest[2..].find("*/").map_or((Kind::Unclosed, rest.len()), |at| (Kind::Comment, at + 4))
            }
            _ if is_name_char(first) => (Kind::Word, rest.find(|c| !is_name_char(c)).unwrap_or(rest.len())),
            _ => (Kind::Sign, first.len_utf8()),
        };
        let start = text.len() - rest.len();
        position = start + length;
        Some(Token { kind, start, text: &rest[..length] })
    })
}

fn string(text: &str) -> (Kind, usize) {
    let mut escaped = false;
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            b'\n' => return (Kind::Unclosed, at),
            b'"' if !escaped => return (Kind::Quoted, at + 1),
            _ => escaped = !escaped && byte == b'\\',
        }
    }
    (Kind::Unclosed, text.len())
}

/// The range of each statement, from its first token to its last, leaving out the comments around it.
pub(crate) fn statements(text: &str) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let (mut previous, mut in_brackets) = ("", false);
    let mut tokens = tokens(text).filter(|token| token.kind != Kind::Comment).peekable();
    while let Some(token) = tokens.next() {
        let is_starter = STARTERS.contains(&token.text) && (previous, token.text) != ("extend", "feature");
        // `feature a = b` and `[a=1, b=2]` are slips within one statement.
        let is_shorthand = token.kind != Kind::Sign
            && tokens.peek().is_some_and(|next| next.text == "=")
            && !in_brackets
            && !STARTERS.contains(&previous);
        let begins = (is_starter || is_shorthand) && !matches!(previous, "[" | ":");
        match ranges.last_mut() {
            Some(last) if !begins => last.end = token.end(),
            _ => ranges.push(token.start..token.end()),
        }
        in_brackets = token.text == "[" || (in_brackets && !begins && token.text != "]");
        previous = token.text;
    }
    ranges
}
