//! Where each piece goes in its assembly, such as `R12` on a circuit board. Sources list them in an attribute.

pub use crate::records::Notation;
use crate::{Attributes, Bom, Item, Totals, Use};

/// A longer range is taken for a name, so that a few characters cannot ask for millions of positions.
const LONGEST_RANGE: u64 = 10_000;
const RANGE_SIGNS: [&str; 8] = [" - ", "–", "...", "..", "…", " ~ ", "~", " to "];

/// One entry of a list.
enum Run {
    Name(String),
    /// `R8-R11`. Leading zeros are kept, up to `width` digits.
    Range {
        prefix: String,
        first: u64,
        last: u64,
        width: usize,
    },
}

fn split_number(word: &str) -> (&str, &str) {
    word.split_at(word.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

impl Run {
    /// In `C1,2,5`, the letters of the word before hold for a bare number.
    fn of(word: &str, letters_before: &str) -> Self {
        let is_bare = word.starts_with(|c: char| c.is_ascii_digit()) && !word.contains(char::is_alphabetic);
        let word = if is_bare { [letters_before, word].concat() } else { word.to_owned() };
        Self::range(&word).unwrap_or(Self::Name(word))
    }

    fn range(word: &str) -> Option<Self> {
        let (start, end) = word.split_once('-')?;
        let ((prefix, digits), (end_prefix, end_digits)) = (split_number(start), split_number(end));
        let (first, last): (u64, u64) = (digits.parse().ok()?, end_digits.parse().ok()?);
        let is_one_series = prefix.starts_with(char::is_alphabetic) && (end_prefix.is_empty() || end_prefix == prefix);
        let is_range = is_one_series && last.checked_sub(first)? < LONGEST_RANGE;
        is_range.then(|| Self::Range { prefix: prefix.into(), first, last, width: digits.len() })
    }

    fn letters(&self) -> &str {
        match self {
            Self::Name(name) => Some(split_number(name)).filter(|(_, digits)| !digits.is_empty()).unwrap_or_default().0,
            Self::Range { prefix, .. } => prefix,
        }
    }
}

fn runs(text: &str) -> Vec<Run> {
    let text = text.trim_start_matches('>').replace(['/', '，', '、', ';'], ",");
    let text = RANGE_SIGNS.iter().fold(text, |text, sign| text.replace(sign, "-"));
    let has_commas = text.contains(',');
    let mut runs = Vec::<Run>::new();
    for entry in text.split(',').map(str::trim).filter(|entry| !entry.is_empty()) {
        // Between commas, `USB socket` is one name, and `R1 R2` still two.
        let is_one_name =
            has_commas && !entry.split(' ').all(|word| !split_number(word).1.is_empty() || word.is_empty());
        for word in entry.split(|c| c == ' ' && !is_one_name).filter(|word| !word.is_empty()) {
            runs.push(Run::of(word, runs.last().map_or("", Run::letters)));
        }
    }
    runs
}

/// How many positions a text such as `R1, R4-R7` lists.
pub fn count(text: &str) -> u64 {
    let length = |run: &Run| if let Run::Range { first, last, .. } = run { last - first + 1 } else { 1 };
    runs(text).iter().map(length).sum()
}

/// Each of them, in written order.
pub fn listed(text: &str) -> Vec<String> {
    /// Of the positions in one text. Beyond it, ranges stay as they are written.
    const MOST_SPELT_OUT: usize = 10 * LONGEST_RANGE as usize;
    let mut all = Vec::new();
    for run in runs(text) {
        match run {
            Run::Name(name) => all.push(name),
            Run::Range { prefix, first, last, .. } if all.len() > MOST_SPELT_OUT => {
                all.push(format!("{prefix}{first}-{prefix}{last}"));
            }
            Run::Range { prefix, first, last, width } => {
                all.extend((first..=last).map(|number| format!("{prefix}{number:0width$}")));
            }
        }
    }
    all
}

impl Bom {
    /// Says which attributes list positions.
    #[doc(hidden)]
    pub fn with_positions_in(mut self, notation: Notation) -> Self {
        let lists_any = |own: &Attributes| own.get(notation.taken).or(own.get(notation.vacant)).is_some();
        let graph = &self.template().graph;
        let of_uses = graph.edge_weights().filter_map(|used| Some(&used.details.as_ref()?.attributes));
        // Most graphs have none, and no question need look for them there.
        let has_any = graph.node_weights().map(|item| &item.attributes).chain(of_uses).any(lists_any);
        self.positions = has_any.then_some(notation);
        self
    }

    /// Which attributes list positions, if any do.
    #[doc(hidden)]
    pub fn positions_in(&self) -> Option<Notation> {
        self.positions
    }

    pub(crate) fn lists_positions_in(&self, attribute: &str) -> bool {
        self.positions.is_some_and(|notation| attribute == notation.taken || attribute == notation.vacant)
    }
}

impl<'a> Item<'a> {
    /// Each use of this item that has positions, with those.
    #[doc(hidden)]
    pub fn positions(self) -> Vec<(Use<'a>, Vec<String>)> {
        let Some(Notation { taken, .. }) = self.bom.positions else { return Vec::new() };
        let own = |used: Use| used.attributes().get(taken).map(|value| listed(&value.to_string()));
        let mut found: Vec<_> = self.used_in().filter_map(|used| Some((used, own(used)?))).collect();
        if !found.is_empty() {
            found.reverse();
            return found;
        }
        let Some(value) = self.attributes().get(taken) else { return found };
        let mut uses: Vec<_> = self.used_in().collect();
        let mut shared = listed(&value.to_string()).into_iter();
        while let Some(used) = uses.pop() {
            let pieces = used.count().ceil().as_integer().and_then(|pieces| usize::try_from(pieces).ok());
            let share = pieces.filter(|_| !uses.is_empty()).unwrap_or(usize::MAX);
            found.push((used, shared.by_ref().take(share).collect()));
        }
        found
    }

    /// The positions in this assembly that are left empty.
    #[doc(hidden)]
    pub fn vacancies(self) -> Vec<String> {
        let value = self.bom.positions.and_then(|notation| self.attributes().get(notation.vacant));
        value.map(|value| listed(&value.to_string())).unwrap_or_default()
    }
}

impl<'a> Totals<'a> {
    /// The positions that an item has in this machine, each with its assembly.
    #[doc(hidden)]
    pub fn places_of(&self, item: Item<'a>) -> Vec<(Item<'a>, String)> {
        let is_fitted = |used: &Use| {
            let (parent, is_picked) = (used.parent(), |other: Use| other.child() == item);
            self.get(parent).is_some() && (!parent.is_choice() || self.selection().contents(parent).any(is_picked))
        };
        let fitted = item.positions().into_iter().filter(|(used, _)| is_fitted(used));
        fitted.flat_map(|(used, positions)| positions.into_iter().map(move |own| (used.parent(), own))).collect()
    }
}
