//! Counts that stand in names: `4x Castor`, `Hinge (x2)`, `8 wood screws`.

use crate::{numbers, vocabulary::words};

/// How a name holds its count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// `4x Castor`, `4 x Castor`, `4 pcs Castor` or `(4) Castor`.
    Before,
    /// `Castor x4`, `Castor (4x)` or `Castor, 4 pcs`.
    After,
    /// `4 castors`.
    Bare,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CountedName<'a> {
    pub(crate) count: u32,
    pub(crate) name: &'a str,
    pub(crate) style: Style,
    /// False where the number may be a size, as in `2 x 4 lumber`, `Screw M3 x 10` or `608 bearing`.
    pub(crate) is_certain: bool,
}

const TIMES: [char; 3] = ['x', 'X', '×'];
const SEPARATORS: [char; 8] = [' ', '@', '-', '–', '—', ':', ',', '|'];

/// Letters after a number that make it a rating or a kind, and no count.
const RATINGS: &[&str] =
    &["v", "w", "a", "ohm", "k", "awg", "pin", "way", "pole", "axis", "tooth", "teeth", "x", "micro", "nano"];

pub(crate) fn split(text: &str) -> Option<CountedName<'_>> {
    // The bracket of a link that is broken.
    let in_link = text.strip_prefix('[').and_then(before);
    let readings = [before(text), in_link, after(text), before_remark(text), bare(text)];
    let found = || readings.into_iter().flatten().filter(|found| found.name.contains(char::is_alphanumeric));
    found().find(|found| found.is_certain).or_else(|| found().next())
}

/// The style in which most of these names have a count, even if each alone could be a size.
pub(crate) fn usual_style<'a>(names: impl Iterator<Item = &'a str>) -> Option<Style> {
    let found: Vec<_> = names.map(split).collect();
    let of_style = |style: Style| found.iter().flatten().filter(move |name| name.style == style);
    let is_shown = |&style: &Style| of_style(style).any(|name| name.is_certain);
    let shown = [Style::After, Style::Before].into_iter().filter(is_shown).max_by_key(|&style| of_style(style).count());
    let bare = of_style(Style::Bare).count();
    shown.or((bare > 1 && 2 * bare > found.len()).then_some(Style::Bare))
}

fn leading_number(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    Some((digits.parse().ok().filter(|_| digits == "0" || !digits.starts_with('0'))?, rest))
}

/// `4x`, `x4` or `4 pcs`, and nothing else.
fn count_alone(text: &str) -> Option<u32> {
    let text = text.trim();
    match text.strip_prefix(TIMES).or_else(|| text.strip_prefix('*')) {
        Some(digits) => digits.trim().parse().ok(),
        None => {
            // In a name, `220u` and `68n` are values.
            let is_for_pieces =
                |unit: &str| unit == "×" || words::PIECES.is(unit) && !["u", "U", "n", "N"].contains(&unit);
            leading_number(text).filter(|(_, unit)| is_for_pieces(unit.trim())).map(|found| found.0)
        }
    }
}

fn before(text: &str) -> Option<CountedName<'_>> {
    let found =
        |count, name: &'_ str, is_certain| (count, text.len() - name.trim_start_matches(SEPARATORS).len(), is_certain);
    let (count, start, is_certain) = if let Some(rest) = text.strip_prefix(['(', '[']) {
        let (inside, name) = rest.split_once([')', ']'])?;
        found(count_alone(inside).or_else(|| inside.parse().ok())?, name, true)
    } else {
        let (first, rest) = text.split_once(' ')?;
        match count_alone(first.trim_end_matches(SEPARATORS)).filter(|_| !first.starts_with('X')) {
            Some(count) => found(count, rest, true),
            None => {
                let (second, name) = rest.split_once(' ')?;
                let is_size = second.starts_with(TIMES) && name.starts_with(|c: char| c.is_ascii_digit());
                found(count_alone(&format!("{} {second}", first.parse::<u32>().ok()?))?, name, !is_size)
            }
        }
    };
    Some(CountedName { count, name: &text[start..], style: Style::Before, is_certain })
}

fn after(text: &str) -> Option<CountedName<'_>> {
    let text = text.trim_end_matches(['.', ';']);
    let found = |count, name: &str, is_certain| {
        let name = &text[..name.trim_end_matches(SEPARATORS).len()];
        Some(CountedName { count, name, style: Style::After, is_certain })
    };
    if let Some(rest) = text.strip_suffix([')', ']']) {
        let (name, inside) = rest.rsplit_once(['(', '['])?;
        let labelled =
            inside.split_once([' ', ':']).filter(|(label, _)| words::QUANTITY.is(label) || words::TOTAL.is(label));
        if let Some(count) = labelled.and_then(|(_, count)| count.trim().parse().ok()) {
            return found(count, name, true);
        }
        // `Screws (100 pcs)` is as often the size of a pack, but no pack is of one.
        return match count_alone(inside) {
            Some(count) => found(count, name, inside.contains(TIMES) || count == 1),
            None => found(inside.parse().ok()?, name, false),
        };
    }
    text.rmatch_indices(' ').take(2).find_map(|(at, _)| {
        let (name, tail) = text.split_at(at);
        let last_word = name.rsplit(' ').next().unwrap_or_default();
        let may_be_size = tail.trim_start().starts_with(|c| TIMES.contains(&c) || c == '*')
            && last_word.contains(|c: char| c.is_ascii_digit())
            && !last_word.contains(TIMES)
            && !last_word.ends_with(SEPARATORS);
        found(count_alone(tail)?, name, !may_be_size)
    })
}

/// `Mount x7 (or the other one)`. Here only `x7` and `7x` are counts.
fn before_remark(text: &str) -> Option<CountedName<'_>> {
    let (start, _) = text.strip_suffix([')', '）', ']'])?.rsplit_once(['(', '（', '['])?;
    let has_times = start.split(' ').rfind(|word| !word.is_empty())?.contains(TIMES);
    after(start.trim_end()).filter(|found| found.is_certain && has_times)
}

fn bare(text: &str) -> Option<CountedName<'_>> {
    let (count, rest) = leading_number(text)?;
    let name = rest.strip_prefix(' ')?.trim_start_matches(SEPARATORS);
    let word = name.split([' ', ',', '-']).next()?;
    let is_measure =
        numbers::unit(word).is_some_and(|unit| unit.is_known()) || RATINGS.contains(&&*word.to_lowercase());
    // `T-nut` is no tonne.
    let is_shape = word.len() == 1 && name[1..].starts_with('-');
    (!is_measure || is_shape).then_some(CountedName { count, name, style: Style::Bare, is_certain: false })
}

/// How many counts such as `4x` stand before words in a line of prose.
pub(crate) fn counts_in(text: &str) -> usize {
    let starts = [0].into_iter().chain(text.match_indices(' ').map(|(at, _)| at + 1));
    let starts = starts.filter(|&start| text[start..].starts_with(|c: char| c.is_ascii_digit()));
    let is_count = |&start: &usize| {
        let follows_size = text[..start].trim_end().ends_with(['x', '×']);
        let phrase = text[start..].split([',', ';']).next().unwrap_or_default();
        !follows_size && split(phrase).is_some_and(|found| found.is_certain && found.style == Style::Before)
    };
    starts.filter(is_count).count()
}

pub(crate) fn has_certain_count(text: &str) -> bool {
    split(text).is_some_and(|found| found.is_certain)
}

/// The `2` of `Quantity: 2`.
pub(crate) fn labelled_quantity(text: &str) -> Option<&str> {
    text.split_once([':', '：']).filter(|(label, _)| words::QUANTITY.is(label)).map(|(_, quantity)| quantity.trim())
}
