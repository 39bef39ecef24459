//! Users' text within Markdown, where it must not become a link, a picture or a tag.

use bom_core::text::printable;
use pulldown_cmark::{Event, Parser, TagEnd};

pub(crate) fn text(text: &str) -> String {
    let mut escaped = String::new();
    for character in printable(text).chars() {
        escaped.extend(r"\`*_[]<>&~|#$".contains(character).then_some('\\'));
        escaped.push(character);
    }
    escaped
}

pub(crate) fn code(text: &str) -> String {
    let text = printable(text);
    match text.split(|character| character != '`').map(str::len).max().unwrap_or(0) {
        0 => format!("`{text}`"),
        longest => format!("{fence} {text} {fence}", fence = "`".repeat(longest + 1)),
    }
}

/// A message of bom's, whose names stand between backticks.
pub(crate) fn message(message: &str) -> String {
    let piece = |(position, piece): (usize, &str)| if position % 2 == 0 { text(piece) } else { code(piece) };
    message.split('`').enumerate().map(piece).collect()
}

/// For an editor that would show the markup as it stands.
pub(crate) fn to_plain(markdown: &str) -> String {
    let mut plain = String::new();
    for event in Parser::new(markdown) {
        match event {
            Event::Text(text) | Event::Code(text) => plain.push_str(&text),
            Event::SoftBreak | Event::HardBreak | Event::End(TagEnd::Item | TagEnd::List(_)) => plain.push('\n'),
            Event::End(TagEnd::Paragraph) => plain.push_str("\n\n"),
            _ => {}
        }
    }
    plain.trim_end().into()
}
