//! The rule for which descriptions are of one part. Rows of a sheet, stock, price lists and orders all go by it.

mod facts;
mod finder;
mod items;
mod names;
mod spelling;

use std::borrow::Cow;

use compact_str::CompactString;
use foldhash::HashMap;

pub use self::{
    facts::{Contradiction, Facts},
    finder::{Finder, Found},
    items::{UNNAMED_SHOP, parts_of},
    spelling::{is_placeholder, normalised, shop_in, shop_key, shop_of_numbers},
};
pub use crate::origin::Origin;
use crate::{Item, Value};

/// A number that stands for more kinds of part than this is a label, and comparing them all would take quadratic time.
const MOST_KINDS_OF_ONE_NUMBER: usize = 50;

/// What a row or an item says of a part: its name, and its attributes by their usual names, such as `mpn`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Description<'a> {
    /// Its name for people.
    pub name: &'a str,
    /// Those that are not empty.
    pub attributes: Vec<(&'a str, Cow<'a, str>)>,
}

/// Who gave out a [`Number`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Issuer {
    /// The author of one list. Such numbers mean nothing in another list.
    Author,
    /// The part's manufacturer.
    Manufacturer,
    /// A shop, by its [`shop_key`], which is empty if the shop is not named.
    Shop(CompactString),
}

/// A number that identifies a part, in a form in which equal numbers are equal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number {
    /// Who gave it out.
    pub issuer: Issuer,
    /// In capitals.
    pub text: CompactString,
}

/// Two descriptions that share a number, and cannot be one part.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// Their positions.
    pub between: [usize; 2],
    /// What they share.
    pub number: Number,
    /// Where they differ.
    pub contradiction: Contradiction,
}

/// Descriptions, sorted into parts.
#[derive(Debug)]
pub struct Parts {
    /// For each description, the position of the one that stands for its part.
    pub leaders: Vec<usize>,
    /// What stays apart in spite of a number.
    pub conflicts: Vec<Conflict>,
}

impl Issuer {
    fn is_named_shop(&self) -> bool {
        matches!(self, Self::Shop(shop) if !shop.is_empty() && shop != UNNAMED_SHOP)
    }
}

impl Number {
    /// A shop's number, unless the text is no number.
    pub(crate) fn at_shop(shop: &str, text: &str) -> Option<Self> {
        Some(Self { issuer: Issuer::Shop(shop_key(shop)), text: spelling::number(text)? })
    }
}

impl<'a> Description<'a> {
    /// The description of an item.
    pub fn of(item: Item<'a>) -> Self {
        let text = |value: &'a Value| value.as_text().map_or_else(|| value.to_string().into(), Cow::from);
        let attributes = item.attributes().iter().map(|(name, value)| (name, text(value))).collect();
        Self { name: item.name(), attributes }
    }

    /// The text of an attribute, unless it only stands for "none".
    pub fn get(&self, name: &str) -> Option<&str> {
        let (_, text) = self.attributes.iter().find(|(other, _)| *other == name)?;
        Some(text.trim()).filter(|text| !is_placeholder(text))
    }

    /// Each number that identifies the part.
    pub fn numbers(&self) -> impl Iterator<Item = Number> {
        self.attributes.iter().filter_map(|(name, text)| {
            let issuer = match *name {
                "part-number" => Issuer::Author,
                "mpn" => Issuer::Manufacturer,
                "sku" => Issuer::Shop(shop_key(self.get("supplier").unwrap_or_default())),
                _ => Issuer::Shop(shop_key(spelling::shop_of_numbers(name)?)),
            };
            Some(Number { issuer, text: spelling::number(text)? })
        })
    }
}

/// Sorts descriptions into parts by the numbers that `numbers` gives for each, whatever their order.
pub fn sort_into_parts<N: IntoIterator<Item = Number>>(
    descriptions: &[Description],
    numbers: impl Fn(usize) -> N,
) -> Parts {
    let mut numbered: Vec<_> =
        (0..descriptions.len()).flat_map(|at| numbers(at).into_iter().map(move |number| (number, at))).collect();
    numbered.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| descriptions[a.1].cmp(&descriptions[b.1])));

    let (mut sorting, mut conflicts) = (Sorting::new(descriptions.len()), Vec::new());
    for holders in numbered.chunk_by(|a, b| a.0 == b.0).filter(|holders| holders.len() > 1) {
        let (number, members) = (&holders[0].0, holders.iter().map(|(_, at)| *at).collect::<Vec<_>>());
        for &member in &members {
            let leader = sorting.leader(member);
            sorting.facts.entry(leader).or_insert_with(|| Facts::of(&descriptions[leader]));
        }
        let refused = sorting.join_holders(&members, number.issuer == Issuer::Manufacturer);
        conflicts.extend(refused.map(|(between, contradiction)| Conflict {
            between,
            number: number.clone(),
            contradiction,
        }));
    }
    let leaders = (0..descriptions.len()).map(|at| sorting.leader(at)).collect();
    Parts { leaders, conflicts }
}

/// A forest in which each tree is one part.
struct Sorting {
    leaders: Vec<usize>,
    /// All that is known of a part, by its leader. Whoever joins parts puts theirs in first.
    facts: HashMap<usize, Facts>,
}

impl Sorting {
    fn new(count: usize) -> Self {
        Self { leaders: (0..count).collect(), facts: HashMap::default() }
    }

    fn leader(&mut self, mut at: usize) -> usize {
        while self.leaders[at] != at {
            self.leaders[at] = self.leaders[self.leaders[at]];
            at = self.leaders[at];
        }
        at
    }

    /// Joins those that have one number, as far as they agree. Gives the first pair that does not.
    fn join_holders(&mut self, holders: &[usize], by_mpn: bool) -> Option<([usize; 2], Contradiction)> {
        let (mut kinds, mut conflict) = (Vec::new(), None);
        for holder in holders {
            let mut refusal = None;
            let is_joined = kinds.iter().any(|&kind| match self.join(kind, *holder, by_mpn) {
                Ok(is_joined) => is_joined,
                Err(contradiction) => {
                    refusal.get_or_insert((kind, contradiction));
                    false
                }
            });
            if !is_joined && kinds.len() < MOST_KINDS_OF_ONE_NUMBER {
                kinds.push(*holder);
            }
            if let Some((kind, contradiction)) = refusal.filter(|_| !is_joined) {
                conflict.get_or_insert(([kind, *holder], contradiction));
            }
        }
        conflict
    }

    /// False where two manufacturers merely use the same number.
    fn join(&mut self, first: usize, second: usize, by_mpn: bool) -> Result<bool, Contradiction> {
        let (first, second) = (self.leader(first), self.leader(second));
        if first == second {
            return Ok(true);
        }
        let (kept, other) = (&self.facts[&first], &self.facts[&second]);
        if by_mpn && kept.has_other_manufacturer_than(other) {
            return Ok(false);
        }
        if let Some(contradiction) = kept.contradiction(other) {
            return Err(contradiction);
        }
        self.leaders[second] = first;
        if let Some((other, kept)) = self.facts.remove(&second).zip(self.facts.get_mut(&first)) {
            kept.learn(other);
        }
        Ok(true)
    }
}
