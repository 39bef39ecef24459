//! When two texts are one text, and what is no text at all.

use std::borrow::Cow;

use compact_str::CompactString;
use unicode_normalization::UnicodeNormalization;

/// What people write in a cell that has no value, without spaces or punctuation.
#[rustfmt::skip]
const PLACEHOLDERS: &[&str] = &[
    "", "x", "0", "na", "nan", "nil", "null", "none", "tbd", "tba", "tbc", "todo", "any", "unknown", "generic",
    "various", "misc", "custom", "value", "notapplicable", "keine", "无",
];

/// Standards, whose numbers name a shape in all its sizes.
const STANDARD_BODIES: &[&str] = &["DIN", "ISO", "ANSI", "ASME", "JIS", "UNI", "GOST", "GB/T"];

/// Shops whose names head columns of their numbers: the name in a header, and as the shop writes it.
#[rustfmt::skip]
const SHOPS: &[(&str, &str)] = &[
    ("digikey", "Digi-Key"), ("mouser", "Mouser"), ("lcsc", "LCSC"), ("jlcpcb", "LCSC"), ("jlc", "LCSC"),
    ("farnell", "Farnell"), ("newark", "Newark"), ("reichelt", "Reichelt"), ("tme", "TME"), ("conrad", "Conrad"),
    ("mcmastercarr", "McMaster-Carr"), ("mcmaster", "McMaster-Carr"), ("misumi", "Misumi"), ("tayda", "Tayda"),
];

/// What may stand beside the name of a shop in the header of its numbers.
const NUMBER_WORDS: &[&str] =
    &["", "no", "nr", "pn", "id", "oc", "ref", "sku", "code", "number", "part", "partno", "partnumber", "ordercode"];

/// One spelling for the Unicode forms of a text: composed accents, narrow letters and digits, one µ and one Ω.
pub fn normalised(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.nfkc().collect::<String>().into() }
}

pub(super) fn letters_and_digits(text: &str) -> CompactString {
    // Nearly all texts are ASCII, whose letter case is far quicker to change.
    if text.is_ascii() {
        return text.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
    }
    normalised(text).chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a text only says that there is nothing to say, as `-`, `N/A` and `TBD` do.
pub fn is_placeholder(text: &str) -> bool {
    text.len() < 16 && PLACEHOLDERS.contains(&letters_and_digits(text).as_str())
}

/// A part's number in capitals. A text without a digit, such as `printed`, says what kind of part it is and not which.
pub(super) fn number(text: &str) -> Option<CompactString> {
    let number = CompactString::from_str_to_uppercase(normalised(text).trim());
    let is_standard = STANDARD_BODIES.iter().filter_map(|body| number.strip_prefix(body)).any(|rest| {
        rest.starts_with([' ', '-']) && rest[1..].bytes().all(|byte| byte.is_ascii_digit())
            || rest.bytes().all(|byte| byte.is_ascii_digit()) && rest.len() < 6
    });
    // `Various 0603` names a kind of part.
    let is_vague = number.split_once(' ').is_some_and(|(first, _)| first.len() > 2 && is_placeholder(first));
    let is_process = number.starts_with("3D") && number.contains("PRINT");
    // A spreadsheet program has cut such a number short, so that many numbers look alike.
    let has_lost_digits = number.contains("E+");
    let has_digit = number.contains(|c: char| c.is_ascii_digit() && c != '0');
    (has_digit && !is_standard && !is_vague && !is_process && !has_lost_digits).then_some(number)
}

/// One spelling for the name of a shop. A well-known shop is the same with or without its hyphen.
pub fn shop_key(name: &str) -> CompactString {
    let plain = letters_and_digits(name);
    match SHOPS.iter().find(|(key, _)| *key == plain) {
        Some((_, shop)) => shop.to_lowercase().into(),
        None => normalised(name).trim().to_lowercase().into(),
    }
}

/// The well-known shop that a header names.
pub fn shop_in(header: &str) -> Option<&'static str> {
    let plain = letters_and_digits(header);
    SHOPS.iter().find(|(key, _)| plain.starts_with(key) || plain.ends_with(key)).map(|(_, shop)| *shop)
}

/// The shop whose numbers an attribute such as `mouser-part-no` holds.
pub fn shop_of_numbers(attribute: &str) -> Option<&'static str> {
    // Asked of every attribute of every item, so the usual ones are spared the search.
    if matches!(
        attribute,
        "mpn" | "sku" | "part-number" | "manufacturer" | "supplier" | "price" | "description" | "url"
    ) {
        return None;
    }
    let plain: CompactString = attribute.chars().filter(char::is_ascii_alphabetic).collect();
    let is_headed_by = |key: &str| {
        plain.strip_prefix(key).or_else(|| plain.strip_suffix(key)).is_some_and(|rest| NUMBER_WORDS.contains(&rest))
    };
    SHOPS.iter().find(|(key, _)| is_headed_by(key)).map(|(_, shop)| *shop)
}

/// Whether an attribute holds the number of a manufacturer or a shop.
pub(super) fn holds_numbers(attribute: &str) -> bool {
    matches!(attribute, "mpn" | "sku") || shop_of_numbers(attribute).is_some()
}

/// Whether `text` has all the words and numbers of `part` in a row: `SOIC-8_3.9x4.9mm` has `SOIC8`, and `SOIC-80` not.
pub(super) fn holds_whole(text: &str, part: &str) -> bool {
    let words = |text: &str| {
        let characters: Vec<_> = normalised(text).to_lowercase().chars().collect();
        let runs =
            characters.chunk_by(|a, b| a.is_alphabetic() && b.is_alphabetic() || a.is_numeric() && b.is_numeric());
        runs.filter(|run| run[0].is_alphanumeric()).map(String::from_iter).collect::<Vec<_>>()
    };
    let (text, part) = (words(text), words(part));
    part.is_empty() || text.windows(part.len()).any(|run| run == part)
}
