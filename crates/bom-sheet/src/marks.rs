//! Ticks, crosses, and the ways of saying "not fitted".

use crate::vocabulary::words;

pub(crate) const ABBREVIATIONS: &[&str] =
    &["dnp", "dnf", "dni", "dnl", "dnm", "nopop", "nofit", "nostuff", "unpopulated"];

#[rustfmt::skip]
const AFTER_NOT: &[&str] = &[
    "populate", "populated", "pop", "place", "placed", "fit", "fitted", "mount", "mounted", "install", "installed",
    "load", "loaded", "stuff", "stuffed", "assemble", "assembled", "bestücken", "bestückt",
];

const PHRASES: &[&str] = &[
    "不贴",
    "不焊",
    "不装",
    "未実装",
    "не устанавливать",
    "Excluded from BOM",
    "Exclude from BOM",
    "Not a part",
    "takılı değil",
];

/// The longest mark is `Do not populate`.
const MOST_WORDS_OF_A_MARK: usize = 3;

pub(crate) fn tokens(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|c: char| !c.is_alphanumeric()).filter(|token| !token.is_empty())
}

pub(crate) fn is_among(token: &str, list: &[&str]) -> bool {
    list.iter().any(|word| word.eq_ignore_ascii_case(token))
}

pub(crate) fn mentions(text: &str) -> bool {
    /// A cable that `may not fit` is still wanted.
    const NO_ORDERS: &[&str] = &["may", "might", "will", "would", "does", "did", "can", "could"];
    let mut before = ["", ""];
    let is_mark = |token| {
        let [earlier, previous] = before;
        before = [previous, token];
        let follows_not = is_among(previous, &["not", "no", "nicht"]) && !is_among(earlier, NO_ORDERS);
        // A motor has a `no-load speed of 90 rpm`, and `no mount yet`.
        let is_noun = || {
            is_among(previous, &["no"])
                && is_among(token, &["load", "mount", "place"])
                && tokens(text).count() > MOST_WORDS_OF_A_MARK
        };
        is_among(token, ABBREVIATIONS) || follows_not && is_among(token, AFTER_NOT) && !is_noun()
    };
    tokens(text).any(is_mark) || PHRASES.iter().any(|phrase| text.starts_with(phrase) || text.ends_with(phrase))
}

/// Whether a text says "not fitted", and nothing else.
pub(crate) fn is_mark(text: &str) -> bool {
    let may_stand_beside = |token: &str| is_among(token, &["do", "not", "no", "nicht"]) || is_among(token, AFTER_NOT);
    let is_only_that = tokens(text).count() == 1 || tokens(text).all(may_stand_beside);
    mentions(text) && is_only_that && tokens(text).count() <= MOST_WORDS_OF_A_MARK || PHRASES.contains(&text)
}

pub(crate) fn is_yes(text: &str) -> bool {
    words::YES.is(text) || text.starts_with(['✓', '✔', '☑', '✅', '√'])
}

pub(crate) fn is_no(text: &str) -> bool {
    words::NO.is(text) || text.starts_with(['✗', '✘', '❌', '☐'])
}

pub(crate) fn is_tick_or_cross(text: &str) -> bool {
    is_yes(text) || is_no(text) || text == "1" || is_mark(text) || words::FITTED.is(text)
}
