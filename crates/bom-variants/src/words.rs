//! From the words of `--with` to picks.

use std::collections::VecDeque;

use bom_core::{
    Alternative, Bom, Configuration, Diagnostic, Diagnostics, Item, Selection, Span, Value,
    codes::LEFT_OUT,
    formula::Parameter,
    text::{did_you_mean, quoted, with_flag},
};
use foldhash::{HashMap, HashSet};

use crate::codes;

/// Enough to show the form; `bom variants` lists all.
const MOST_FLAGS_SHOWN: usize = 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    Tag,
    Name,
    Qualified,
}

/// Of two words for one choice, the greater counts: one given directly beats any in a configuration.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    is_direct: bool,
    rank: Rank,
}

/// What a word does that is not a configuration.
pub(crate) enum Meaning<'a> {
    /// Alternatives of the template.
    Picks(Vec<(Rank, Alternative<'a>)>),
    Sets(&'a Parameter, Value),
}

pub(crate) struct Meant<'a, 'w> {
    pub(crate) meaning: Meaning<'a>,
    /// The word as it was given, which may be a configuration.
    pub(crate) given: &'w str,
    /// The configurations between that word and this meaning.
    pub(crate) depth: usize,
}

/// Every word that means something in a graph.
pub(crate) struct Vocabulary<'a> {
    /// Alternatives of the template, so that a word means the same at all values.
    offers: HashMap<&'a str, Vec<(Rank, Alternative<'a>)>>,
    configurations: HashMap<&'a str, &'a Configuration>,
    pub(crate) bom: &'a Bom,
    /// The graph whose alternatives are picked: `bom` or its template.
    target: &'a Bom,
}

pub(crate) struct Pick<'a> {
    pub(crate) alternative: Alternative<'a>,
    /// The word as it was given, which may be a configuration.
    pub(crate) given: String,
    priority: Priority,
    /// Other alternatives of the same choice, picked with the same priority.
    rivals: Vec<(Alternative<'a>, String)>,
}

/// The pick of an alternative that is left out at the values in force.
pub(crate) struct LeftOut<'a> {
    pub(crate) choice: Item<'a>,
    written: Alternative<'a>,
    priority: Priority,
    given: String,
}

pub(crate) struct Picks<'a> {
    /// By the index of the choice.
    made: HashMap<usize, Pick<'a>>,
    left_out: Vec<LeftOut<'a>>,
    pub(crate) sets_parameters: bool,
}

impl<'a> Vocabulary<'a> {
    pub(crate) fn of(bom: &'a Bom) -> Self {
        let mut offers = HashMap::<_, Vec<_>>::default();
        for alternative in bom.template().items().flat_map(Item::alternatives) {
            offers.entry(alternative.id()).or_default().push((Rank::Name, alternative));
            alternative.tags().iter().for_each(|tag| offers.entry(tag).or_default().push((Rank::Tag, alternative)));
        }
        Self {
            offers,
            configurations: bom.configurations().iter().map(|c| (c.id.as_str(), c)).collect(),
            bom,
            target: bom,
        }
    }

    /// For picks in the template, where no alternative is left out.
    pub(crate) fn as_written(bom: &'a Bom) -> Self {
        Self { target: bom.template(), ..Self::of(bom) }
    }

    fn offered(&self, word: &str) -> Vec<(Rank, Alternative<'a>)> {
        let qualified = |(at, _): (usize, &str)| {
            let (options, wanted) = (self.bom.template().get(&word[..at])?.alternatives(), &word[at + 1..]);
            let named: Vec<_> = options.clone().filter(|option| option.id() == wanted).collect();
            let by_position = || Some(vec![options.clone().nth(wanted.parse::<usize>().ok()?.checked_sub(1)?)?]);
            let found = if named.is_empty() { by_position()? } else { named };
            Some(found.into_iter().map(|option| (Rank::Qualified, option)).collect())
        };
        self.offers.get(word).cloned().or_else(|| word.match_indices('=').find_map(qualified)).unwrap_or_default()
    }

    /// The words of one argument. Commas separate them, unless they are part of a name.
    fn split<'w>(&self, argument: &'w str) -> Vec<&'w str> {
        match self.configurations.contains_key(argument)
            || !self.offered(argument).is_empty()
            || matches!(self.setting(argument), Some(Ok(_)))
        {
            true => vec![argument],
            false => argument.split(',').map(str::trim).filter(|word| !word.is_empty()).collect(),
        }
    }

    pub(crate) fn words<'w>(&self, arguments: &[&'w str]) -> Vec<&'w str> {
        arguments.iter().flat_map(|argument| self.split(argument)).collect()
    }

    /// The parameter that `name=value` is about, and the text of the value.
    fn assignment<'w>(&self, word: &'w str) -> Option<(&'a Parameter, &'w str)> {
        let (name, text) = word.split_once('=')?;
        Some((self.bom.parameter(name.trim())?, text))
    }

    fn setting(&self, word: &str) -> Option<Result<Meaning<'a>, Diagnostic>> {
        let (parameter, text) = self.assignment(word)?;
        let value = self.bom.settable(&parameter.id).and_then(|parameter| parameter.parse(text));
        Some(value.map(|value| Meaning::Sets(parameter, value)))
    }

    /// What the words say, with each configuration replaced by its own words.
    pub(crate) fn meanings<'w>(&self, words: &[&'w str]) -> Result<Vec<Meant<'a, 'w>>, Diagnostics> {
        let (mut meanings, mut faults) = (Vec::new(), Diagnostics::new());
        for &given in words {
            // Breadth first, so that a configuration which is named twice is met at its least depth.
            let mut pending = VecDeque::from([(given, None::<&Configuration>, 0)]);
            let mut expanded = HashSet::default();
            while let Some((word, within, depth)) = pending.pop_front() {
                // In its own definition, a configuration's name is the tag or alternative of that name.
                let is_own = within.is_some_and(|within| within.id == word);
                match self.configurations.get(word).filter(|_| !is_own) {
                    Some(&named) if expanded.insert(word) => {
                        pending.extend(named.words.iter().map(|word| (word.as_str(), Some(named), depth + 1)));
                    }
                    Some(_) if word != given => {}
                    _ => {
                        let meaning = faults.keep(self.meaning(word, within.and_then(|named| named.span.as_ref())));
                        meanings.extend(meaning.map(|meaning| Meant { meaning, given, depth }));
                    }
                }
            }
        }
        if faults.is_empty() { Ok(meanings) } else { Err(faults) }
    }

    fn meaning(&self, word: &str, span: Option<&Span>) -> Result<Meaning<'a>, Diagnostic> {
        match self.offered(word) {
            offered if !offered.is_empty() => Ok(Meaning::Picks(offered)),
            _ => self.setting(word).unwrap_or_else(|| Err(self.unknown(word))).map_err(|fault| fault.at(span)),
        }
    }

    /// Fails too if the words set a parameter to another value than it has in the graph.
    pub(crate) fn picks(&self, words: &[&str]) -> Result<Picks<'a>, Diagnostics> {
        self.require_values_in_force(words)?;
        self.picks_at_any_values(words)
    }

    pub(crate) fn picks_at_any_values(&self, words: &[&str]) -> Result<Picks<'a>, Diagnostics> {
        let mut picks = Picks { made: HashMap::default(), left_out: Vec::new(), sets_parameters: false };
        for Meant { meaning, given, depth } in self.meanings(words)? {
            let Meaning::Picks(offered) = meaning else {
                picks.sets_parameters = true;
                continue;
            };
            let (mut served, mut missed) = (HashSet::default(), Vec::new());
            for (rank, written) in offered {
                let priority = Priority { is_direct: depth == 0, rank };
                match written.within(self.target) {
                    Some(alternative) => {
                        served.insert(alternative.choice());
                        picks.add(priority, alternative, given);
                    }
                    None => {
                        let choice = written.choice().within(self.bom);
                        missed.push(LeftOut { choice, written, priority, given: given.into() });
                    }
                }
            }
            // A word may stand on several alternatives of a choice, of which the conditions leave one.
            picks.left_out.extend(missed.into_iter().filter(|missed| !served.contains(&missed.choice)));
        }
        Ok(picks)
    }

    fn unknown(&self, word: &str) -> Diagnostic {
        if self.configurations.contains_key(word) {
            let fault = bom_core::codes::CYCLE.says(format!("the configuration {} stands for itself", quoted(word)));
            return fault.with_help("remove it from this list");
        }
        let name = word.split('=').next().unwrap_or_default();
        let choice = self.bom.get(name).filter(|item| item.is_choice());
        if let Some(help) = self.parameter_help(word, name).filter(|_| choice.is_none()) {
            let message = match word.contains('=') {
                true => format!("{} is not a parameter or a choice", quoted(name)),
                false => format!("{} is not a configuration, an alternative or a tag", quoted(word)),
            };
            return codes::UNKNOWN_WORD.says(message).with_help(help);
        }
        let help = match choice {
            Some(choice) => format!("{} is a choice; pass {}", quoted(choice.id()), flags(choice.alternatives())),
            None if self.offers.is_empty() => "this source has no choices".into(),
            None => did_you_mean(word, self.offers.keys().chain(self.configurations.keys()).copied())
                .unwrap_or("`bom variants` shows the choices".into()),
        };
        let message = format!("{} is not a configuration, an alternative or a tag", quoted(word));
        codes::UNKNOWN_WORD.says(message).with_help(help)
    }

    /// The help for a word that looks like an attempt to set a parameter.
    fn parameter_help(&self, word: &str, name: &str) -> Option<String> {
        let settable = || self.bom.parameters().iter().filter(|parameter| parameter.formula().is_none());
        if let Some(parameter) = settable().find(|parameter| parameter.id == word) {
            let values = parameter.kind.values().iter().find(|&value| *value == Value::Bool(true)).cloned();
            let example =
                values.or_else(|| parameter.default()).or_else(|| parameter.kind.values().first().cloned())?;
            return Some(format!(
                "it is a parameter, and needs a value, as in {}",
                with_flag(&parameter.word(&example))
            ));
        }
        let as_value = |parameter: &'a Parameter| {
            let value = parameter.kind.values().iter().find(|value| value.to_string() == word)?;
            Some(format!("it is a value of a parameter; pass {}", with_flag(&parameter.word(value))))
        };
        let is_digits = word.bytes().all(|byte| byte.is_ascii_digit()) && settable().next().is_some();
        let as_decimals = || is_digits.then(|| "a comma separates words; write a decimal with a point".into());
        let nearest = || {
            let choices = self.bom.items().filter(|item| item.is_choice()).map(Item::id);
            let names = settable().map(|parameter| parameter.id.as_str()).chain(choices);
            did_you_mean(name, names).unwrap_or("`bom variants` shows the parameters and choices".into())
        };
        settable()
            .find_map(as_value)
            .or_else(as_decimals)
            .or_else(|| (word != name && settable().next().is_some()).then(nearest))
    }
}

pub(crate) fn flags<'a>(alternatives: impl IntoIterator<Item = Alternative<'a>>) -> String {
    bom_core::text::join(
        alternatives.into_iter().take(MOST_FLAGS_SHOWN).map(|alternative| with_flag(&alternative.word())),
        "or",
    )
}

impl LeftOut<'_> {
    fn fault(&self) -> Diagnostic {
        let id = quoted(self.written.id());
        let picked = match self.given == self.written.id() || self.given.contains('=') {
            true => id,
            false => format!("{id} (from {})", quoted(&self.given)),
        };
        let why = self.choice.bom().why_left_out(self.written).unwrap_or_default();
        let message = format!("{picked} cannot be picked at the choice {}: {why}", quoted(self.choice.id()));
        let help = match self.choice.alternatives().len() {
            0 => "change the parameters".into(),
            _ => format!("change the parameters, or pass {}", flags(self.choice.alternatives())),
        };
        LEFT_OUT.says(message).at(self.written.span()).with_help(help)
    }
}

impl<'a> Picks<'a> {
    fn add(&mut self, priority: Priority, alternative: Alternative<'a>, given: &str) {
        match self.made.get_mut(&alternative.choice().index()) {
            Some(held) if held.priority > priority => {}
            Some(held) if held.priority == priority && held.alternative.position() == alternative.position() => {}
            Some(held) if held.priority == priority => held.rivals.push((alternative, given.into())),
            _ => {
                let pick = Pick { alternative, given: given.into(), priority, rivals: Vec::new() };
                self.made.insert(alternative.choice().index(), pick);
            }
        }
    }

    /// The picks of alternatives that are left out at these values, unless a stronger word overrides them.
    pub(crate) fn left_out(&self) -> impl Iterator<Item = &LeftOut<'a>> {
        let held = |missed: &LeftOut| self.made.get(&missed.choice.index()).map(|pick| pick.priority);
        self.left_out.iter().filter(move |missed| held(missed) <= Some(missed.priority))
    }

    /// Takes out each set of alternatives of a template that one word picks at a choice, and between which conditions
    /// may decide.
    pub(crate) fn take_conditional_rivals(&mut self) -> Vec<Vec<Alternative<'a>>> {
        let mut sets = Vec::new();
        self.made.retain(|_, pick| {
            let among: Vec<_> = pick.rivals.iter().map(|rival| rival.0).chain([pick.alternative]).collect();
            let always_there = among.iter().filter(|option| !option.formulas().any(|(slot, _)| slot.is_decisive()));
            let is_one_word = pick.rivals.iter().all(|(_, given)| *given == pick.given);
            let is_taken_out = among.len() > 1 && is_one_word && always_there.count() == 0;
            sets.extend(is_taken_out.then_some(among));
            !is_taken_out
        });
        sets
    }

    /// The picks that nothing contests, in the order of their choices.
    pub(crate) fn clear(&self) -> Vec<&Pick<'a>> {
        let mut picks: Vec<_> = self.made.values().filter(|pick| pick.rivals.is_empty()).collect();
        picks.sort_by_key(|pick| pick.alternative.choice().index());
        picks
    }

    pub(crate) fn alternatives(&self) -> impl Iterator<Item = Alternative<'a>> {
        self.made
            .values()
            .flat_map(|pick| [pick.alternative].into_iter().chain(pick.rivals.iter().map(|rival| rival.0)))
    }

    pub(crate) fn selection(&self) -> Selection {
        selection_of(&self.clear())
    }

    /// Fails for each choice that is `reached` and is contested, or whose pick is left out.
    pub(crate) fn require_clear(&self, reached: impl Fn(Item<'a>) -> bool) -> Result<(), Diagnostics> {
        let contest = |pick: &Pick<'a>| {
            let (choice, (rival, word)) = (pick.alternative.choice(), pick.rivals.last()?);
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
        let mut faults: Diagnostics = self.made.values().filter_map(contest).collect();
        faults.extend(self.left_out().filter(|missed| reached(missed.choice)).map(LeftOut::fault));
        faults.sort();
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }
}

pub(crate) fn selection_of(picks: &[&Pick]) -> Selection {
    let mut selection = Selection::new();
    picks.iter().for_each(|pick| selection.pick(pick.alternative));
    selection
}
