//! What the words of a sheet mean: its headers, and the labels of its totals, charges and so on.

mod headers;
mod role;
pub(crate) mod words;

use std::{collections::BTreeMap, sync::LazyLock};

use compact_str::CompactString;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

pub(crate) use self::role::Role;

/// In characters. A longer text is a sentence.
const LONGEST_HEADER: usize = 80;

/// How strongly a header speaks for a role, the weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// It usually means something else: `No.` for a quantity.
    Faint,
    /// It has the role's word, and one that changes the sense: `Order qty`.
    Altered,
    /// It has the role's word among others: `Qty for frame`.
    Mentioned,
    /// It has several usual meanings: `Amount`.
    Loose,
    /// It has the role unless a plainer header stands beside it: `Item` for a name.
    Likely,
    Plain,
}

/// A role that a header may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meaning {
    pub(crate) role: Role,
    pub(crate) fit: Fit,
    /// Whether the whole header is known, and not only its start.
    pub(crate) is_whole: bool,
}

impl Meaning {
    pub(crate) fn strength(self) -> (Fit, bool) {
        (self.fit, self.is_whole)
    }
}

/// The words of a text in small letters, without accents or punctuation. `#` reads as `no`.
pub(crate) fn folded(text: &str) -> Vec<CompactString> {
    let mut words = vec![CompactString::default()];
    let mut add = |c: char| match (c, words.last_mut()) {
        ('.', _) | (_, None) => {}
        ('#' | '№', _) => words.extend(["no".into(), CompactString::default()]),
        (_, Some(word)) if c.is_ascii_alphanumeric() => word.push(c.to_ascii_lowercase()),
        (_, Some(word)) if c.is_alphanumeric() && c != 'º' => word.extend(c.to_lowercase()),
        (_, Some(word)) if word.is_empty() => {}
        _ => words.push(CompactString::default()),
    };
    if text.is_ascii() {
        text.chars().for_each(add);
    } else {
        bom_core::identity::normalised(&text.replace('º', " "))
            .nfd()
            .filter(|&c| !is_combining_mark(c))
            .for_each(&mut add);
    }
    words.retain(|word| !word.is_empty());
    words
}

/// The folded words of a text, run together.
pub(crate) fn key(text: &str) -> String {
    folded(text).concat()
}

static INDEX: LazyLock<BTreeMap<String, Vec<Meaning>>> = LazyLock::new(|| {
    let mut index = BTreeMap::<_, Vec<_>>::new();
    for &(role, fit, headers) in headers::HEADERS {
        for header in headers {
            index.entry(key(header)).or_default().push(Meaning { role, fit, is_whole: true });
        }
    }
    index
});

/// The roles of a header that is known as a whole.
pub(crate) fn known_meanings(header: &str) -> Vec<Meaning> {
    INDEX.get(&key(header)).cloned().unwrap_or_default()
}

/// The roles of a header that is one slip away from a known one, as `Descripton` is.
fn meanings_of_misspelt(header: &str) -> Vec<Meaning> {
    /// Shorter words that differ in one letter are often different words.
    const SHORTEST: usize = 8;
    let written = key(header);
    let Some(start) = written
        .get(..2)
        .filter(|_| written.len() >= SHORTEST && written.bytes().all(|byte| byte.is_ascii_alphabetic()))
    else {
        return Vec::new();
    };
    let mut alike = INDEX.range(start.to_owned()..).take_while(|(known, _)| known.starts_with(start));
    let found =
        alike.find(|(known, _)| known.len().abs_diff(written.len()) < 2 && strsim::osa_distance(known, &written) == 1);
    found
        .into_iter()
        .flat_map(|(_, meanings)| meanings)
        .map(|&meaning| Meaning { is_whole: false, ..meaning })
        .collect()
}

/// The roles that a header may have. The contents of its column decide among them.
pub(crate) fn meanings(header: &str) -> Vec<Meaning> {
    if header.is_empty() || header.chars().nth(LONGEST_HEADER).is_some() {
        return Vec::new();
    }
    let whole = known_meanings(header);
    let is_money = |meaning: &Meaning| matches!(meaning.role, Role::Price | Role::LineTotal);
    // `Line $` is no line number, though signs do not count otherwise.
    if !whole.is_empty() && (whole.iter().any(is_money) || !header.contains(['$', '€', '£'])) {
        return whole;
    }
    if !whole.is_empty() {
        return meaning_of_words(header).filter(is_money).map_or(whole, |meaning| vec![meaning]);
    }
    if let Some(shared) = meanings_in_two_languages(header) {
        return shared;
    }
    let by_word = meaning_of_words(header);
    let mut by_start = meanings_of_start(header);
    // `Price (total)` and `Qty (in stock)` are not what they start with.
    let words = folded(header);
    by_start.retain(|meaning| match meaning.role {
        Role::Price => by_word.is_none_or(|other| other.role != Role::LineTotal),
        Role::Quantity => !words::OTHER_QUANTITY.any(&words),
        _ => true,
    });
    // `Count (purchased)` yields to `Count (needed)`.
    for meaning in by_start.iter_mut().filter(|meaning| meaning.role == Role::Quantity && words::PURCHASE.any(&words)) {
        meaning.fit = meaning.fit.min(Fit::Altered);
    }
    let is_plainer = by_word.is_some_and(|meaning| meaning.fit == Fit::Plain);
    match by_word {
        Some(meaning) if by_start.is_empty() || is_plainer => vec![meaning],
        // `Comments` are remarks, and no slip for a board's `Comment`.
        None if by_start.is_empty() && !words::PLACE.is(header) => meanings_of_misspelt(header),
        _ => by_start,
    }
}

/// `Anzahl Quantity`, which were two lines of a cell. Only plain words tell: `Part Item` is no translation.
fn meanings_in_two_languages(header: &str) -> Option<Vec<Meaning>> {
    header.match_indices(' ').find_map(|(at, _)| {
        let mut shared = known_meanings(&header[..at]);
        shared.retain(|own| {
            own.fit == Fit::Plain
                && known_meanings(&header[at..]).iter().any(|other| other.role == own.role && other.fit == Fit::Plain)
        });
        (!shared.is_empty()).then_some(shared)
    })
}

/// `Price (EUR)`, `Supplier 1` and `Qty / Menge` mean what they start with.
fn meanings_of_start(header: &str) -> Vec<Meaning> {
    let start = header.split(['(', '[', '（', '\n']).next().unwrap_or_default().trim_end_matches(['1', ' ', '_']);
    let starts = [Some(start), start.split_once(['/', ',']).map(|(first, _)| first)];
    let found = starts.into_iter().flatten().map(known_meanings).find(|meanings| !meanings.is_empty());
    found.into_iter().flatten().map(|meaning| Meaning { is_whole: false, ..meaning }).collect()
}

fn meaning_of_words(header: &str) -> Option<Meaning> {
    let words = folded(header);
    let has = |list: &words::Words| list.any(&words);
    let is_sum = has(&words::TOTAL) || has(&words::EXTENDED);
    let is_money = has(&words::PRICE) || crate::money::currency_in(header).is_some() && (is_sum || has(&words::EACH));
    let is_count_per =
        has(&words::PER) && words.first().is_some_and(|word| words::PIECES.has(word) || word == "number");
    let is_need = words.iter().any(|word| ["needed", "required"].contains(&word.as_str()))
        && words.first().is_some_and(|word| word == "parts" || words::PIECES.has(word));
    let is_count_for =
        matches!(&words[..], [first, second, ..] if first == "count" && (second == "for" || words::PER.has(second)));
    let is_count_per = is_count_per || is_need || is_count_for;
    let is_count = (has(&words::QUANTITY) || is_count_per) && !is_money && words.len() < 6;
    let is_per_pack =
        words.windows(2).any(|pair| (words::PER.has(&pair[0]) || pair[0] == "in") && words::PACK.has(&pair[1]));
    let (role, fit) = if has(&words::MULTIPLIER) && !is_money {
        (Role::Multiplier, Fit::Mentioned)
    } else if is_count && is_per_pack {
        (Role::PackSize, Fit::Mentioned)
    } else if is_count && !has(&words::OTHER_QUANTITY) {
        (Role::Quantity, if is_sum || has(&words::PURCHASE) { Fit::Altered } else { Fit::Mentioned })
    } else if is_money && is_sum && !has(&words::CHARGE) {
        (Role::LineTotal, Fit::Mentioned)
    } else if is_money && !has(&words::CHARGE) {
        (Role::Price, if has(&words::EACH) { Fit::Plain } else { Fit::Mentioned })
    } else if has(&words::MAKER) && words.last().is_some_and(|word| words::NUMBER.has(word)) && words.len() < 4 {
        (Role::Mpn, Fit::Mentioned)
    } else if matches!(&words[..], [only] if only.ends_with("名称") && !only.contains(['商', '厂', '店', '文'])) {
        (Role::Name, Fit::Mentioned)
    } else if words.len() == 2 && words[1].starts_with("designator") {
        (Role::Designators, Fit::Mentioned)
    } else if has(&words::LINK) && words.len() < 4 && !has(&words::DOCUMENT) {
        (Role::Url, Fit::Mentioned)
    } else if has(&words::LEVEL) && words.len() == 2 && !words[1].starts_with(|c: char| c.is_ascii_digit()) {
        (Role::Level, Fit::Faint)
    } else if words.len() == 2 && ["parts", "components"].contains(&words[1].as_str()) && !is_sum {
        (Role::Name, Fit::Loose)
    } else {
        return None;
    };
    Some(Meaning { role, fit, is_whole: false })
}
