//! From the words of `--with` to picks.

use bom_core::{
    Alternative, Bom, Configuration, Diagnostic, Diagnostics, Item, Selection, Span,
    text::{did_you_mean, quoted},
};
use foldhash::{HashMap, HashSet};

use crate::codes;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Tag,
    Name,
    Qualified,
}

/// Every word that means something in a graph.
pub(crate) struct Vocabulary<'a> {
    offers: HashMap<&'a str, Vec<(Rank, Alternative<'a>)>>,
    configurations: HashMap<&'a str, &'a Configuration>,
    bom: &'a Bom,
}

pub(crate) struct Pick<'a> {
    pub(crate) alternative: Alternative<'a>,
    /// The word as it was given, which may be a configuration.
    pub(crate) given: String,
    rank: Rank,
    /// Another alternative of the same choice, picked with the same rank.
    rival: Option<(Alternative<'a>, String)>,
}

/// By the index of the choice.
pub(crate) struct Picks<'a>(HashMap<usize, Pick<'a>>);

impl<'a> Vocabulary<'a> {
    pub(crate) fn of(bom: &'a Bom) -> Self {
        let mut offers = HashMap::<_, Vec<_>>::default();
        for alternative in bom.items().flat_map(Item::alternatives) {
            offers.entry(alternative.id()).or_default().push((Rank::Name, alternative));
            alternative.tags().iter().for_each(|tag| offers.entry(tag).or_default().push((Rank::Tag, alternative)));
        }
        Self { offers, configurations: bom.configurations().iter().map(|c| (c.id.as_str(), c)).collect(), bom }
    }

    fn offered(&self, word: &str) -> Vec<(Rank, Alternative<'a>)> {
        let qualified = |(at, _): (usize, &str)| {
            let (options, wanted) = (self.bom.get(&word[..at])?.alternatives(), &word[at + 1..]);
            let named: Vec<_> = options.clone().filter(|option| option.id() == wanted).collect();
            let by_position = || Some(vec![options.clone().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?)?]);
            let found = if named.is_empty() { by_position()? } else { named };
            Some(found.into_iter().map(|option| (Rank::Qualified, option)).collect())
        };
        self.offers.get(word).cloned().or_else(|| word.match_indices('=').find_map(qualified)).unwrap_or_default()
    }

    /// The words of one argument. Commas separate them, unless they are part of a name.
    fn split<'w>(&self, argument: &'w str) -> Vec<&'w str> {
        match self.configurations.contains_key(argument) || !self.offered(argument).is_empty() {
            true => vec![argument],
            false => argument.split(',').map(str::trim).filter(|word| !word.is_empty()).collect(),
        }
    }

    pub(crate) fn words<'w>(&self, arguments: &[&'w str]) -> Vec<&'w str> {
        arguments.iter().flat_map(|argument| self.split(argument)).collect()
    }

    pub(crate) fn picks(&self, words: &[&str]) -> Result<Picks<'a>, Diagnostics> {
        let (mut picks, mut faults) = (Picks(HashMap::default()), Diagnostics::new());
        for &given in words {
            let (mut pending, mut expanded) = (vec![(given, None::<&Configuration>)], HashSet::default());
            while let Some((word, within)) = pending.pop() {
                let offered = self.offered(word);
                // In its own definition, a configuration's name is the tag or alternative of that name.
                let is_own = within.is_some_and(|within| within.id == word);
                match self.configurations.get(word).filter(|_| !is_own) {
                    Some(configuration) if expanded.insert(word) => {
                        pending
                            .extend(configuration.words.iter().rev().map(|word| (word.as_str(), Some(*configuration))));
                    }
                    Some(_) if word != given => {}
                    _ if offered.is_empty() => faults.push(self.unknown(word, within.and_then(|c| c.span.as_ref()))),
                    _ => offered.into_iter().for_each(|(rank, alternative)| picks.add(rank, alternative, given)),
                }
            }
        }
        if faults.is_empty() { Ok(picks) } else { Err(faults) }
    }

    fn unknown(&self, word: &str, span: Option<&Span>) -> Diagnostic {
        if self.configurations.contains_key(word) {
            let fault = bom_core::codes::CYCLE.says(format!("the configuration {} stands for itself", quoted(word)));
            return fault.at(span).with_help("remove it from this list");
        }
        let choice = word.split('=').next().and_then(|id| self.bom.get(id)).filter(|item| item.is_choice());
        let help = match choice {
            Some(choice) => format!("{} is a choice; pass {}", quoted(choice.id()), flags(choice.alternatives())),
            None if self.offers.is_empty() => "this source has no choices".into(),
            None => did_you_mean(word, self.offers.keys().chain(self.configurations.keys()).copied())
                .unwrap_or("`bom variants` shows the choices".into()),
        };
        let message = format!("{} is not a configuration, an alternative or a tag", quoted(word));
        codes::UNKNOWN_WORD.says(message).at(span).with_help(help)
    }
}

pub(crate) fn flags<'a>(alternatives: impl IntoIterator<Item = Alternative<'a>>) -> String {
    let flag = |word: String| match word.chars().all(|c| c.is_alphanumeric() || "_-.+=:".contains(c)) {
        true => format!("`--with {word}`"),
        false => format!("`--with '{}'`", word.replace('\'', r"'\''")),
    };
    bom_core::text::join(alternatives.into_iter().take(20).map(|alternative| flag(alternative.word())), "or")
}

impl<'a> Picks<'a> {
    fn add(&mut self, rank: Rank, alternative: Alternative<'a>, given: &str) {
        match self.0.get_mut(&alternative.choice().index()) {
            Some(held) if held.rank > rank => {}
            Some(held) if held.rank == rank && held.alternative.position() == alternative.position() => {}
            Some(held) if held.rank == rank => held.rival = Some((alternative, given.into())),
            _ => drop(
                self.0
                    .insert(alternative.choice().index(), Pick { alternative, given: given.into(), rank, rival: None }),
            ),
        }
    }

    /// The picks that nothing contests, in the order of their choices.
    pub(crate) fn clear(&self) -> Vec<&Pick<'a>> {
        let mut picks: Vec<_> = self.0.values().filter(|pick| pick.rival.is_none()).collect();
        picks.sort_by_key(|pick| pick.alternative.choice().index());
        picks
    }

    pub(crate) fn alternatives(&self) -> impl Iterator<Item = Alternative<'a>> {
        self.0.values().flat_map(|pick| [pick.alternative].into_iter().chain(pick.rival.as_ref().map(|rival| rival.0)))
    }

    pub(crate) fn selection(&self) -> Selection {
        selection_of(&self.clear())
    }

    /// Fails for each contested choice that is `reached`.
    pub(crate) fn require_clear(&self, reached: impl Fn(Item<'a>) -> bool) -> Result<(), Diagnostics> {
        let contest = |pick: &Pick<'a>| {
            let (choice, (rival, word)) = (pick.alternative.choice(), pick.rival.as_ref()?);
            let (first, second) = (quoted(pick.alternative.id()), quoted(rival.id()));
            let by = if *word == pick.given {
                format!("{} picks", quoted(word))
            } else {
                format!("{} and {} pick", quoted(&pick.given), quoted(word))
            };
            let fault =
                codes::TWO_PICKS.says(format!("{by} both {first} and {second} at the choice {}", quoted(choice.id())));
            let settle = |option: &Alternative| match option.word() {
                word if word.contains('=') => word,
                word => format!("{}={word}", choice.id()),
            };
            let help = format!(
                "leave one out, or settle it with `--with {}` or `--with {}`",
                settle(&pick.alternative),
                settle(rival)
            );
            reached(choice).then(|| fault.at(rival.span()).also(pick.alternative.span(), "picked too").with_help(help))
        };
        let mut faults: Diagnostics = self.0.values().filter_map(contest).collect();
        faults.sort();
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }
}

pub(crate) fn selection_of(picks: &[&Pick]) -> Selection {
    let mut selection = Selection::new();
    picks.iter().for_each(|pick| selection.pick(pick.alternative));
    selection
}
