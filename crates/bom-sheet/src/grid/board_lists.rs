//! A board's parts as the lines of a document: `R1, R2: 10k`, or `10k (R1, R2)`.

use crate::{
    cells::{Cell, Origin, Row},
    counted_names, designators,
};

/// Fewer such lines are remarks on some components.
const FEWEST_LINES: usize = 4;

/// Moves the designators of each such line into a second cell, if that is how the page lists its parts.
pub(super) fn split_off_designators(rows: &mut [Row]) {
    let is_line = |row: &Row| matches!(row.origin, Origin::ListItem | Origin::Prose);
    let split_row = |(at, row): (usize, &Row)| {
        let (name, listed) = split(row.text(0)).filter(|_| is_line(row))?;
        Some((at, name.to_owned(), listed.to_owned()))
    };
    let found: Vec<_> = rows.iter().enumerate().filter_map(split_row).collect();
    let items = rows.iter().filter(|row| row.origin == Origin::ListItem).count();
    let is_usual = found.len() >= FEWEST_LINES && 2 * found.len() >= items;
    if is_usual && designators::are_of_a_board(found.iter().map(|(_, _, listed)| listed.as_str())) {
        for (at, name, listed) in found {
            rows[at].cells[0].text = name.into();
            rows[at].cells.push(Cell::new(&listed));
        }
    }
}

/// The name, and the designators.
fn split(text: &str) -> Option<(&str, &str)> {
    let has_own_count = counted_names::has_certain_count(text);
    let (name, listed) = leading(text).or_else(|| trailing(text)).filter(|_| !has_own_count && !text.ends_with('.'))?;
    let name = name.trim_matches([' ', ',', ':', '-', '–', '—', '=']);
    (!name.is_empty()).then_some((name, listed))
}

/// Stricter than in a column of its own, since `NE555` and `BC547` stand in the same text.
fn is_designator(word: &str) -> bool {
    /// As in `LED1`.
    const MOST_LETTERS: usize = 3;
    let letters = word.bytes().take_while(u8::is_ascii_uppercase).count();
    letters <= MOST_LETTERS && designators::listed(word).is_some()
}

fn leading(text: &str) -> Option<(&str, &str)> {
    let letters = |word: &str| word.chars().take_while(char::is_ascii_uppercase).collect::<String>();
    let (mut end, mut previous) = (0, "");
    for piece in text.split_inclusive([' ', ',', ':']) {
        let word = piece.trim_end_matches([' ', ',', ':']);
        let read = text[..end].trim_end();
        let goes_on = end == 0 || read.ends_with(',') || !read.ends_with(':') && letters(word) == letters(previous);
        if !word.is_empty() {
            if !goes_on || !is_designator(word) {
                break;
            }
            previous = word;
        }
        end += piece.len();
    }
    (!previous.is_empty()).then(|| (&text[end..], text[..end].trim_end_matches([' ', ',', ':'])))
}

fn trailing(text: &str) -> Option<(&str, &str)> {
    let in_brackets = text.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
    let (name, listed) = in_brackets.or_else(|| text.rsplit_once(": ")).or_else(|| text.rsplit_once(" - "))?;
    (designators::listed(listed).is_some() && designators::words(listed).all(is_designator)).then_some((name, listed))
}
