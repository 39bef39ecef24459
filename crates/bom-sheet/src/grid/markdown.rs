//! The tables of a Markdown page, with its headings as rows of one cell between them.

use bom_core::Source;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::{Cell, Row};

pub(super) fn read(source: &Source) -> Vec<Row> {
    let (mut rows, mut row, mut text, mut link, mut struck) = (Vec::new(), Row::default(), String::new(), None, 0);
    for (event, range) in
        Parser::new_ext(source.text(), Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH).into_offset_iter()
    {
        match event {
            Event::Start(ref tag @ (Tag::TableHead | Tag::TableRow | Tag::Heading { .. })) => {
                let end = range.start + source.text()[range.clone()].trim_end().len();
                row = Row { cells: Vec::new(), range: range.start..end, is_break: *tag != Tag::TableRow };
                (text, link) = (String::new(), None);
            }
            Event::Start(Tag::Link { dest_url, .. }) => link = Some(dest_url),
            Event::Start(Tag::Strikethrough) => struck += 1,
            Event::End(TagEnd::Strikethrough) => struck -= 1,
            Event::Text(words) | Event::Code(words) if struck == 0 => text.push_str(&words),
            // The digits of a footnote must not join those of a quantity, nor the factors of `M3*10*2` each other.
            Event::InlineHtml(tag) if tag.starts_with("<br") => text.push(' '),
            Event::InlineHtml(tag) if tag.starts_with("<sup") && text.ends_with(|c: char| c.is_ascii_digit()) => {
                text.push_str(" (note ")
            }
            Event::InlineHtml(tag) if tag.starts_with("</sup") && text.contains(" (note ") => text.push(')'),
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis)
                if source.text()[..range.start].ends_with(char::is_alphanumeric) =>
            {
                text.push('*')
            }
            Event::End(TagEnd::TableCell | TagEnd::Heading(_)) => {
                let is_placeholder = ["link", "here", "buy", "url", ""].contains(&&*text.trim().to_lowercase());
                row.cells.push(Cell::new(
                    link.take().filter(|_| is_placeholder && !row.is_break).as_deref().unwrap_or(&text),
                ));
                text.clear();
            }
            _ => {}
        }
        if matches!(row.cells.len(), 1..) && is_end(&range, &row) {
            rows.push(std::mem::take(&mut row));
        }
    }
    rows.retain(|row| row.is_break || row.filled().next().is_some());
    rows
}

/// The event that ends a row or a heading has its whole range.
fn is_end(event: &std::ops::Range<usize>, row: &Row) -> bool {
    event.start == row.range.start && event.end >= row.range.end
}
