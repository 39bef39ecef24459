//! Prices as people write them: `2.50`, `4.00/100`, `24元/米`, `$6.99 (100pcs)`, `10 for $5`.

use bom_core::{Measure, Quantity, Unit};

use crate::{
    cells::Cell,
    money,
    numbers::{self, Written},
    vocabulary::{folded, words},
};

pub(super) struct Quote {
    pub(super) amount: Quantity,
    pub(super) per: Option<Per>,
    /// Whether it is for a pack, and does not say of how many.
    pub(super) is_for_some_pack: bool,
}

/// What a price says that it is for.
#[derive(Clone)]
pub(super) enum Per {
    /// A rate for so many pieces.
    Pieces(Quantity),
    /// A rate for so much.
    Measure(Measure),
    Pack(Quantity),
    Bar(Measure),
}

impl Per {
    fn sold_whole(self) -> Self {
        match self {
            Self::Pieces(count) => Self::Pack(count),
            Self::Measure(measure) => Self::Bar(measure),
            whole => whole,
        }
    }
}

/// Splits a text at its first `/` or word for "per".
fn split_at_rate(text: &str) -> Option<(&str, &str)> {
    let mut start = 0;
    for word in text.split([' ', '(', '[', '_']) {
        if let Some(slash) = word.find('/') {
            return Some((&text[..start + slash], &text[start + slash + 1..]));
        }
        if word.len() < 5 && words::PER.is(word) {
            return Some((&text[..start], &text[start + word.len()..]));
        }
        start += word.len() + 1;
    }
    None
}

/// The 11.90 of `11.90 + 4 shipping`, or of `5.95 x 2 = 11.90`.
fn price_in_sum(cell: &Cell) -> Option<&str> {
    let before_charge = cell.text.split_once('+').filter(|(_, rest)| words::CHARGE.any(&folded(rest)));
    before_charge.map(|(price, _)| price).or_else(|| result_of_product(&cell.text))
}

pub(super) fn result_of_product(text: &str) -> Option<&str> {
    text.split_once('=').filter(|(factors, _)| factors.contains(['x', '×', '*'])).map(|(_, result)| result)
}

/// Whether what stands around a price is a currency, or says nothing. An unknown sign must not be dropped.
pub(super) fn has_known_sign(cell: &Cell) -> bool {
    let high = numbers::range(cell).map(|[_, high]| high).or_else(|| price_in_sum(cell).map(Cell::new));
    let Some(Written { before, after, .. }) = Written::split(high.as_ref().unwrap_or(cell)) else { return true };
    let after = after.split(['(', '（', '/']).next().unwrap_or_default();
    let after = split_at_rate(after).map_or(after, |(own, _)| own);
    let is_idle = |text: &str| {
        let has_sign = text.contains(|c: char| !c.is_alphanumeric() && !c.is_ascii() && !"≈±–—".contains(c));
        let is_idle_word = |word: &str| {
            words::PIECES.has(word)
                || words::PACKAGES.has(word)
                || words::ROUGHLY.has(word)
                || words::TOTAL.has(word)
                || ["from", "ab"].contains(&word)
        };
        !has_sign && folded(text).iter().all(|word| is_idle_word(word))
    };
    money::currency_in(&cell.text).is_some() || cell.text.contains(" for ") || is_idle(before) && is_idle(after)
}

impl Quote {
    pub(super) fn of(cell: &Cell, decimal_mark: Option<char>) -> Option<Self> {
        if let Some([_, high]) = numbers::range(cell) {
            return Self::of(&high, decimal_mark);
        }
        let amount = |text: &str| {
            let cell = Cell { is_number: cell.is_number, ..Cell::new(text) };
            let written = Written::split(&cell)?;
            let is_plain =
                !written.before.contains('-') && !written.after.contains(|c: char| c.is_ascii_digit() || c == '%');
            // A sign that stands before its number, as in `$1,250`, goes with a decimal point.
            let mark = decimal_mark.or(written.before.ends_with(['$', '£']).then_some('.'));
            // Where a currency has no cents, `75.000` is thousands.
            let other_mark = || if text.contains('.') { ',' } else { '.' };
            let mark =
                mark.or_else(|| money::currency_in(text).filter(|currency| currency.is_whole()).map(|_| other_mark()));
            written.value(mark).ok().filter(|_| is_plain)
        };
        let text = price_in_sum(cell).unwrap_or(&cell.text);
        if cell.flaw.is_some() {
            return None;
        }
        let (price, basis, is_whole) =
            match (text.split_once(" for "), text.split_once(['(', '（']), split_at_rate(text)) {
                (Some((first, second)), ..) if money::currency_in(second).is_some() => (second, first, true),
                (Some((price, basis)), ..) => (price, basis, true),
                (_, Some((price, basis)), None) => (price, basis, true),
                (_, _, Some((price, basis))) => (price, basis, false),
                _ => (text, "", false),
            };
        // `$13 (x2)` is as often two at 13 each as two for 13.
        if basis
            .trim_end_matches([')', '）'])
            .split(|c: char| c.is_ascii_digit())
            .any(|rest| ["x", "×"].contains(&rest.trim()))
        {
            return None;
        }
        let has_figure = basis.contains(|c: char| c.is_ascii_digit());
        let per = per(basis, decimal_mark).map(|per| if is_whole && has_figure { per.sold_whole() } else { per });
        (per.is_some() || !has_figure).then_some(Self {
            amount: amount(price)?,
            per,
            is_for_some_pack: words::PACK.is(basis),
        })
    }
}

pub(super) fn per_in_header(header: &str) -> Option<Per> {
    per(split_at_rate(header)?.1.split(['(', '[']).next()?, Some('.'))
        .filter(|per| !matches!(per, Per::Pieces(count) if *count == Quantity::ONE))
}

/// `100`, `1k`, `kg`, `5 m`, `each` or `pack of 10`.
pub(super) fn per(text: &str, decimal_mark: Option<char>) -> Option<Per> {
    let text = text.trim_matches([' ', '(', ')', '（', '）', '[', ']', '_', '.']);
    let text = split_at_rate(text).filter(|(before, _)| before.is_empty()).map_or(text, |(_, rest)| rest.trim());
    let cell = Cell::new(text);
    let Some(written) = Written::split(&cell).filter(|_| !Unit::new(text).is_known()) else {
        let unit = numbers::unit(text).filter(Unit::is_known);
        return unit
            .map(|unit| Per::Measure(Measure::new(1, unit)))
            .or(words::PIECES.is(text).then_some(Per::Pieces(Quantity::ONE)));
    };
    let number = written.value(decimal_mark).ok().filter(|&number| number > Quantity::ZERO)?;
    let mut around: Vec<_> = [written.before, written.after].into_iter().flat_map(folded).collect();
    let is_whole = words::PACKAGES.any(&around);
    around.retain(|word| !words::PACKAGES.has(word) && !words::PIECES.has(word) && word != "of" && word != "for");
    let per = match &around[..] {
        _ if money::currency_in(text).is_some() => return None,
        [] => Per::Pieces(number),
        [thousand] if thousand == "k" => Per::Pieces(number.times(1000.into()).ok()?),
        [unit] => Per::Measure(Measure::new(number, numbers::unit(unit).filter(Unit::is_known)?)),
        _ => return None,
    };
    Some(if is_whole { per.sold_whole() } else { per })
}
