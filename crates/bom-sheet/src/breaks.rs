//! Headers such as `100+`, which give the least quantity that a price is for.

use bom_core::Quantity;

use crate::vocabulary::{folded, words};

/// The least quantity that a header such as `100+`, `10-99` or `Price @ 100` gives the price for.
pub(crate) fn break_in(header: &str) -> Option<Quantity> {
    let start = header.find(|c: char| c.is_ascii_digit())?;
    let rest = &header[start..];
    let (digits, after) =
        rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && !",.".contains(c)).unwrap_or(rest.len()));
    let thousands = if after.starts_with(['k', 'K']) { 1000 } else { 1 };
    let least = digits.replace([',', '.'], "").parse::<u64>().ok()?.checked_mul(thousands)?;
    let stands_beside = |word: &str| {
        let lists = [&words::PRICE, &words::EACH, &words::PIECES, &words::QUANTITY];
        lists.iter().any(|list| list.has(word))
            || ["k", "from", "at", "ab", "to", "up", "and", "break"].contains(&word)
            || word.bytes().all(|byte| byte.is_ascii_digit())
            || crate::money::is_currency_word(word)
    };
    // `Price/100` is a rate.
    let is_break = !header.contains('/')
        && [&header[..start], after].into_iter().flat_map(folded).all(|word| stands_beside(&word));
    (is_break && least > 0).then(|| least.into())
}

/// Whether a cell is a break's header beyond doubt, though it looks like a number.
pub(crate) fn is_break(text: &str) -> bool {
    text.contains(['+', '≥', '>', '-', '@']) && break_in(text).is_some()
}
