//! The places of parts on a board: `R1, R2` or `C3-C7`.

use bom_core::positions::{self, Notation};

/// The attributes in which every format holds them.
pub const POSITIONS: Notation = Notation { taken: "designators", vacant: "not-fitted" };

/// Longer words are names or part numbers.
const LONGEST: usize = 8;

pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    // KiCad 6 puts an arrow before the rows that can be unfolded.
    text.trim_start_matches('>').split([',', ';', ' ']).filter(|word| !word.is_empty())
}

/// How many designators a text lists, if that is what it is.
pub(crate) fn listed(text: &str) -> Option<u64> {
    // In `C1,2,5`, the letter holds for the numbers after it.
    let continues =
        |at: usize, word: &str| at > 0 && text.contains(',') && word.bytes().all(|byte| byte.is_ascii_digit());
    let one = |(at, word): (usize, &str)| {
        in_range(word).or_else(|| (is_designator(word) || continues(at, word)).then_some(1))
    };
    words(text).enumerate().map(one).sum::<Option<u64>>().filter(|&count| count > 0)
}

fn is_designator(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_uppercase())
        && word.ends_with(|c: char| c.is_ascii_digit())
        && word.len() <= LONGEST
        && !word.contains(['-', '/', '~'])
        // `C.PS1` is a capacitor of one block of the circuit, and `M2.5` a thread.
        && word.split('.').all(|piece| piece.starts_with(|c: char| c.is_ascii_uppercase()))
}

fn in_range(word: &str) -> Option<u64> {
    let number = |word: &str| word.trim_start_matches(|c: char| c.is_ascii_alphabetic()).parse::<u32>().ok();
    let (first, last) = word.split_once(['-', '–']).filter(|_| word.starts_with(char::is_alphabetic))?;
    Some(u64::from(number(last)?.checked_sub(number(first)?)?) + 1)
}

/// The pieces that a cell of designators stands for. Those with odd names count too.
pub(crate) fn count(text: &str) -> u64 {
    if is_name(text) { 1 } else { positions::count(text) }
}

/// `Solid state relay`, for what is not on the board.
pub(crate) fn is_name(text: &str) -> bool {
    let is_word = |word: &str| word.len() > 2 && word.chars().skip(1).all(char::is_lowercase);
    !text.contains([',', ';'])
        && text.contains(' ')
        && words(text).any(is_word)
        && words(text).all(|word| listed(word).is_none())
}

/// One reference such as `HW2` or `M1`, for screws and the like, stands for any number of them.
pub(crate) fn only_numbers_its_row(text: &str) -> bool {
    const MECHANICAL: [&str; 10] = ["H", "HW", "M", "MH", "MP", "MECH", "MISC", "SCR", "SCREW", "WIRE"];
    MECHANICAL.contains(&text.trim_end_matches(|c: char| c.is_ascii_digit()))
}

/// What sort of component the first designator stands for. Only the sorts that share values, as `10k` is a resistor's
/// and a thermistor's, are told.
pub(crate) fn sort_of_component(text: &str) -> Option<&'static str> {
    match words(text).next()?.trim_end_matches(|c: char| c.is_ascii_digit() || c == '?') {
        "R" => Some("resistor"),
        "C" => Some("capacitor"),
        "L" => Some("inductor"),
        "FB" => Some("ferrite"),
        "TH" | "RT" | "NTC" | "PTC" => Some("thermistor"),
        "RV" | "VR" | "POT" => Some("variable"),
        "RN" => Some("network"),
        _ => None,
    }
}

/// Whether cells hold designators, each once, among them resistors and capacitors. Threads such as `M3` do not.
pub(crate) fn are_of_a_board<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let mut all: Vec<_> = cells.flat_map(words).filter(|word| listed(word).is_some()).collect();
    let count = all.len();
    all.sort_unstable();
    all.dedup();
    let has = |letter: char| {
        all.iter()
            .any(|word| word.strip_prefix(letter).is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())))
    };
    // A fuse and its holder may share one.
    10 * all.len() >= 9 * count && has('R') && has('C')
}
