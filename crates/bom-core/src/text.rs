//! Sorting, suggestions and wording that every format shares, so that all messages read alike.

use std::{borrow::Cow, cmp::Ordering, fmt::Display};

/// A message with a longer list fills the screen.
const MOST_JOINED: usize = 60;

/// Orders text as people do: `M3` before `M10`, `M2.5` before `M3`, and `a` beside `A`.
///
/// Only identical texts compare equal.
pub fn natural_cmp(a: &str, b: &str) -> Ordering {
    fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
        let (digits, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
        (&digits[digits.iter().take_while(|&&byte| byte == b'0').count()..], rest)
    }
    let (mut left, mut right) = (a.as_bytes(), b.as_bytes());
    while let (Some(x), Some(y)) = (left.first(), right.first()) {
        let order;
        if x.is_ascii_digit() && y.is_ascii_digit() {
            let (first, second);
            ((first, left), (second, right)) = (split_digits(left), split_digits(right));
            order = first.len().cmp(&second.len()).then_with(|| first.cmp(second));
        } else {
            order = x.to_ascii_lowercase().cmp(&y.to_ascii_lowercase());
            left = &left[1..];
            right = &right[1..];
        }
        if order.is_ne() {
            return order;
        }
    }
    left.len().cmp(&right.len()).then_with(|| a.cmp(b))
}

/// "did you mean …?" with up to three candidates that are spelled most like `word`, if any is close.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let wanted = word.to_lowercase();
    let length = wanted.chars().count();
    if length > 200 {
        return None;
    }
    let reach = length.div_ceil(3).clamp(1, 4);
    let score = |candidate: &str| {
        let lower = candidate.to_lowercase();
        let near = lower.len().abs_diff(wanted.len()) <= reach;
        let distance = near.then(|| strsim::osa_distance(&lower, &wanted)).filter(|&d| d <= reach && d < length);
        distance.or_else(|| (length > 2 && lower.contains(&wanted)).then_some(reach + 1))
    };
    let mut scored: Vec<_> = candidates.into_iter().filter_map(|name| Some((score(name)?, name))).collect();
    let best = scored.iter().map(|&(distance, _)| distance).min()?;
    scored.retain(|&(distance, _)| distance == best);
    scored.sort_by(|a, b| natural_cmp(a.1, b.1));
    scored.dedup();
    Some(format!("did you mean {}?", join(scored.iter().take(3).map(|(_, name)| quoted(name)), "or")))
}

/// The nearest of a few valid names, or else all of them.
pub fn suggest_or_list<'a>(word: &str, valid: impl IntoIterator<Item = &'a str>) -> String {
    let valid: Vec<_> = valid.into_iter().collect();
    did_you_mean(word, valid.iter().copied()).unwrap_or_else(|| match valid[..] {
        [] => "there are none to choose from here".into(),
        _ => format!("use {}", join(valid.iter().map(|name| quoted(name)), "or")),
    })
}

/// A user's text in backticks, cut short if it is long.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(120) {
        Some((end, _)) => format!("`{}…`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}

/// The flag `--with word` in backticks, with quotes where a shell needs them.
#[doc(hidden)]
pub fn with_flag(word: &str) -> String {
    match word.chars().all(|c| c.is_alphanumeric() || "_-.+=:/".contains(c)) {
        true => format!("`--with {word}`"),
        false => format!("`--with '{}'`", word.replace('\'', r"'\''")),
    }
}

/// `a, b and c`, with `conjunction` before the last. After 60 entries the rest are counted.
pub fn join(entries: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut entries = entries.into_iter();
    let mut shown: Vec<_> = entries.by_ref().take(MOST_JOINED).map(|entry| entry.to_string()).collect();
    shown.extend(Some(entries.count()).filter(|&rest| rest > 0).map(|rest| format!("{rest} more")));
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} {conjunction} {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// `1 part`, `2 parts`, `3 classes`.
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    let ending = if noun.ends_with('s') { "es" } else { "s" };
    format!("{count} {noun}{}", if count == "1" { "" } else { ending })
}

/// One line of text that cannot steer a terminal: line breaks and tabs become spaces, other controls `�`.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers = |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let tame = |c: char| match c {
        '\n' | '\r' | '\t' => ' ',
        _ if steers(c) => '\u{fffd}',
        _ => c,
    };
    if text.chars().any(steers) { text.chars().map(tame).collect() } else { text.into() }
}
