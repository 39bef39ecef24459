//! The words, link and strokes of one cell or line of a document.

use html5gum::{StartTag, Token, Tokenizer};
use pulldown_cmark::{BrokenLink, Event, Options, Parser, RefDefs, Tag, TagEnd};

use super::rich_text::RichText;
use crate::cells::Cell;

/// Texts of links that say nothing. An image that is a link has none.
const PLACEHOLDERS: [&str; 8] = ["link", "here", "buy", "url", "click here", "buy here", "🔗", ""];

/// Text without any of these means in Markdown what it says.
const MARKUP: [char; 8] = ['*', '_', '[', '<', '&', '`', '~', '\\'];

#[derive(Default)]
pub(super) struct Inline {
    text: RichText,
    /// The first that stands, and the first that is struck.
    link: Option<String>,
    struck_link: Option<String>,
    /// How many strokes are open.
    strokes: usize,
    is_in_footnote: bool,
}

impl Inline {
    pub(super) fn push(&mut self, text: &str) {
        self.text.push(text, (self.strokes > 0).then_some(true));
    }

    /// Any white space of HTML is one space, and none at the start.
    pub(super) fn push_collapsed(&mut self, text: &str) {
        for (index, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            if index > 0 {
                self.push_space();
            }
            self.push(word);
        }
    }

    pub(super) fn push_space(&mut self) {
        if self.text.as_str().ends_with(|last| last != ' ') {
            self.push(" ");
        }
    }

    fn link_to(&mut self, address: &str) {
        let link = if self.strokes > 0 { &mut self.struck_link } else { &mut self.link };
        if link.is_none() && !address.trim().is_empty() {
            *link = Some(address.trim().into());
        }
    }

    pub(super) fn open(&mut self, tag: &StartTag<impl html5gum::SpanBound>) {
        match tag.name.as_slice() {
            b"a" => self.link_to(&attribute(tag, "href").unwrap_or_default()),
            b"s" | b"del" | b"strike" => self.strokes += 1,
            b"br" | b"p" | b"div" | b"li" => self.push_space(),
            // The digits of a footnote must not join those of a quantity.
            b"sup" if self.text.as_str().ends_with(|c: char| c.is_ascii_digit()) => {
                self.push(" (note ");
                self.is_in_footnote = true;
            }
            _ => {}
        }
    }

    pub(super) fn close(&mut self, name: &[u8]) {
        match name {
            b"s" | b"del" | b"strike" => self.strokes = self.strokes.saturating_sub(1),
            b"br" | b"p" | b"div" | b"li" => self.push_space(),
            b"sup" if self.is_in_footnote => {
                self.push(")");
                self.is_in_footnote = false;
            }
            _ => {}
        }
    }

    pub(super) fn finish(self) -> Cell {
        let cell = self.text.cell(false);
        let link = if cell.is_struck { self.struck_link.or(self.link) } else { self.link };
        Cell { link: link.map(Box::new), ..cell }
    }
}

pub(super) fn attribute(tag: &StartTag<impl html5gum::SpanBound>, name: &str) -> Option<String> {
    tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value).into_owned())
}

/// For a cell beneath a header.
pub(super) fn spell_out_link(cell: &mut Cell) {
    if let Some(link) = &cell.link
        && PLACEHOLDERS.contains(&cell.text.to_lowercase().as_str())
    {
        cell.text = Cell::new(link).text;
    }
}

/// Reads one line of Markdown. `definitions` are the addresses that its page gives names to.
pub(super) fn markdown(text: &str, definitions: &RefDefs) -> Cell {
    if !text.contains(MARKUP) {
        return Cell::new(text.trim_ascii());
    }
    // After a written-out space, nothing can start a heading, a list or a block of HTML.
    let text = format!("&#32; {}", text.trim_ascii());
    let resolve = |link: BrokenLink| Some((definitions.get(&link.reference)?.dest.to_string().into(), "".into()));
    let parser = Parser::new_with_broken_link_callback(&text, Options::ENABLE_STRIKETHROUGH, Some(resolve));
    let mut inline = Inline::default();
    let mut images = 0_usize;
    for (event, range) in parser.into_offset_iter() {
        match event {
            Event::Start(Tag::Image { .. }) => images += 1,
            Event::End(TagEnd::Image) => images -= 1,
            _ if images > 0 => {}
            Event::Start(Tag::Link { dest_url, .. }) => inline.link_to(&dest_url),
            Event::Start(Tag::Strikethrough) => inline.strokes += 1,
            Event::End(TagEnd::Strikethrough) => inline.strokes = inline.strokes.saturating_sub(1),
            Event::Text(words) | Event::Code(words) => {
                inline.push(if inline.text.as_str().is_empty() { words.trim_ascii_start() } else { &words })
            }
            // The factors of `M3*10*2` must not join each other.
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis)
                if text[..range.start].ends_with(char::is_alphanumeric) =>
            {
                inline.push("*")
            }
            Event::InlineHtml(html) => {
                for token in Tokenizer::new(&*html).flatten() {
                    match token {
                        Token::StartTag(tag) => inline.open(&tag),
                        Token::EndTag(tag) => inline.close(&tag.name),
                        _ => {}
                    }
                }
            }
            _ => {}
        }
    }
    inline.finish()
}
