//! Names that show two things to be different parts, though they have one number.

use compact_str::CompactString;

use super::{Description, spelling::normalised};

/// With fewer words in common, a name such as `LED 12` or `R10` only says where a part goes.
const FEWEST_SHARED_WORDS: usize = 2;

/// A name that could tell its part from another.
#[derive(Clone, Debug)]
pub(super) struct Name {
    pub(super) written: String,
    words: Vec<CompactString>,
    /// The words that hold a size or a type: `24`, `PG13.5`. One digit alone is as often a place, as in `Leg 2`.
    figures: Vec<CompactString>,
    /// Whether its number is marked as that of an assortment: `A-100 (from kit)`.
    is_from_kit: bool,
}

impl Name {
    pub(super) fn of(description: &Description) -> Option<Self> {
        let mut numbers = ["mpn", "part-number", "sku"].into_iter().filter_map(|name| description.get(name));
        let is_from_kit = numbers.any(|number| number.ends_with("kit)") || number.ends_with("Kit)"));
        if !is_from_kit && !(description.name.contains(' ') && description.name.contains(|c: char| c.is_ascii_digit()))
        {
            return None;
        }
        let lower = normalised(description.name).to_lowercase();
        let all = lower.split(|c: char| !c.is_alphanumeric() && c != '.').filter(|word| word.len() > 1);
        let (figures, words) =
            all.map(CompactString::from).partition(|word| word.contains(|c: char| c.is_ascii_digit()));
        Some(Self { written: description.name.into(), words, figures, is_from_kit })
    }

    /// Shops sell one profile in any length, and an assortment, under one number.
    pub(super) fn excludes(&self, other: &Self) -> bool {
        if self.is_from_kit && other.is_from_kit {
            return self.words != other.words || self.figures != other.figures;
        }
        let shared = self.words.iter().filter(|word| other.words.contains(word)).count();
        let are_alike = shared >= FEWEST_SHARED_WORDS && 2 * shared > self.words.len().max(other.words.len());
        are_alike && self.has_own_figure(other) && other.has_own_figure(self)
    }

    /// `0.1uF` and `100nF` are compared as values, and `M3x10` and `M3 x 10` as sizes, so only like forms count here.
    fn has_own_figure(&self, other: &Self) -> bool {
        let form = |figure: &str| figure.replace(|c: char| c.is_ascii_digit() || c == '.', "");
        let has_rival =
            |own: &str| other.figures.iter().any(|rival| form(rival) == form(own) && !self.figures.contains(rival));
        self.figures.iter().any(|own| !other.figures.contains(own) && has_rival(own))
    }
}
