//! What is decided before the packs are: the open choices, which assemblies to make, and how many kits to buy. Each
//! set of decisions is judged by a quick order, and the best get a thorough one. Where the sets are few, all are tried.

mod estimate;
mod machines;
mod moves;

use bom_core::{Diagnostics, Item, Quantity};
use foldhash::HashMap;

pub(crate) use self::machines::Machines;
use crate::{
    Order,
    buyer::{Buyer, Outcome},
    codes,
    decided::{Decisions, Key, Machine},
    market::Rates,
    work::{Effort, Work},
};

/// For the thorough orders after the first.
const WORK_FOR_RUNNERS_UP: usize = 60_000_000;
/// A thorough order takes up to about this many times the work of a quick one.
const THOROUGH_TO_QUICK: usize = 100;

/// What is open beside the kits.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Freedom {
    /// An assembly that has an offer is bought.
    KitsOnly,
    /// It may be made, for a hint that this is cheaper.
    Hint,
    /// It may be made, and the open choices are to be decided.
    Cheapest,
}

struct Trial<'a> {
    decisions: Decisions<'a>,
    outcome: Outcome<'a>,
    /// What the quick order took.
    work: usize,
}

pub(crate) struct Search<'a, 's> {
    buyer: &'s Buyer<'a, 's>,
    rates: Rates,
    machines: Machines<'a, 's>,
    freedom: Freedom,
    /// So many unsourced pieces are no worse than none.
    tolerated: Quantity,
    trials: Vec<Trial<'a>>,
    /// The position of each trial. Nothing where a piece is longer than every bar.
    tried: HashMap<Key, Option<usize>>,
    first_failure: Option<Diagnostics>,
    work: Work,
}

/// The best that a search has found.
pub(crate) struct Verdict<'a> {
    pub(crate) order: Order<'a>,
    pub(crate) machine: Machine<'a>,
    pub(crate) made: Vec<Item<'a>>,
    pub(crate) missing: Quantity,
    /// No decisions that source as much cost less.
    pub(crate) bound: Quantity,
}

impl Freedom {
    /// The work for quick orders. Only `--cheapest` is worth a wait.
    fn allowance(self) -> usize {
        match self {
            Self::KitsOnly => 60_000_000,
            Self::Hint => 30_000_000,
            Self::Cheapest => 250_000_000,
        }
    }
}

impl<'a, 's> Search<'a, 's> {
    pub(crate) fn new(buyer: &'s Buyer<'a, 's>, rates: Rates, machines: Machines<'a, 's>, freedom: Freedom) -> Self {
        Self {
            buyer,
            rates,
            machines,
            freedom,
            tolerated: Quantity::ZERO,
            trials: Vec::new(),
            tried: HashMap::default(),
            first_failure: None,
            work: Work::up_to(freedom.allowance()),
        }
    }

    pub(crate) fn best(mut self) -> Result<Verdict<'a>, Diagnostics> {
        let is_exhaustive = self.explore()?;
        let ranking = self.ranking();
        let Some(&first) = ranking.first() else { return Err(self.first_failure.unwrap_or_default()) };
        self.refine(first)?;
        let best = self.among_runners_up(Some(first), self.rank(first), &ranking[1..])?.unwrap_or(first);
        self.verdict(best, is_exhaustive)
    }

    /// The best decisions that make something, if they are cheaper than those of `plain` and source no less.
    pub(crate) fn cheaper_than(mut self, plain: &Verdict) -> Result<Option<Verdict<'a>>, Diagnostics> {
        self.tolerated = plain.missing;
        let is_exhaustive = self.explore()?;
        let (to_beat, mut ranking, mut best) = ((plain.missing, plain.order.total), self.ranking(), None);
        let makes_something = |search: &Self, at: usize| !search.made(at).is_empty();
        if let Some(&first) = ranking.first().filter(|&&first| makes_something(&self, first)) {
            self.refine(first)?;
            best = Some(first).filter(|&first| self.rank(first) < to_beat);
        }
        ranking.retain(|&at| makes_something(&self, at) && self.trials[at].outcome.order.is_none());
        let best = self.among_runners_up(best, best.map_or(to_beat, |best| self.rank(best)), &ranking)?;
        best.map(|best| self.verdict(best, is_exhaustive)).transpose()
    }

    /// Less is better: no saving makes up for a piece that is missing.
    fn rank(&self, trial: usize) -> (Quantity, Quantity) {
        let outcome = &self.trials[trial].outcome;
        (outcome.missing.max(self.tolerated), outcome.total)
    }

    /// The best first, and of equals the one that makes least.
    fn ranking(&self) -> Vec<usize> {
        let mut ranking: Vec<_> = (0..self.trials.len()).collect();
        ranking.sort_by_key(|&at| (self.rank(at), self.made(at).len()));
        ranking
    }

    /// The assemblies that a trial makes by its own decision.
    fn made(&self, trial: usize) -> Vec<Item<'a>> {
        let Trial { decisions, outcome, .. } = &self.trials[trial];
        let is_decided = |item: &&Item| decisions.made.contains(&self.buyer.catalogue.part(**item));
        outcome.leeway.built.iter().filter(is_decided).copied().collect()
    }

    /// The position of the trial of some decisions, unless they cannot be ordered.
    fn trial(&mut self, decisions: Decisions<'a>) -> Result<Option<usize>, Diagnostics> {
        let (key, before) = (decisions.key(), self.work.spent());
        self.work.spend(key.0.len() + 1);
        if let Some(&known) = self.tried.get(&key) {
            return Ok(known);
        }
        let position = match self.buyer.outcome(&decisions, &self.rates, Effort::Quick, &mut self.work) {
            Ok(outcome) => {
                self.trials.push(Trial { decisions, outcome, work: self.work.spent() - before });
                Some(self.trials.len() - 1)
            }
            Err(faults) if faults.iter().all(|fault| *fault.code() == codes::TOO_LONG) => {
                self.first_failure.get_or_insert(faults);
                None
            }
            Err(faults) => return Err(faults),
        };
        self.tried.insert(key, position);
        Ok(position)
    }

    fn refine(&mut self, at: usize) -> Result<(), Diagnostics> {
        let trial = &mut self.trials[at];
        let outcome = self.buyer.outcome(&trial.decisions, &self.rates, Effort::Thorough, &mut self.work)?;
        trial.outcome = Outcome { bound: outcome.bound.max(trial.outcome.bound), ..outcome };
        Ok(())
    }

    /// Gives a thorough order to those whose bound leaves them a chance, as far as the work goes. Returns the best.
    fn among_runners_up(
        &mut self,
        mut best: Option<usize>,
        mut to_beat: (Quantity, Quantity),
        runners_up: &[usize],
    ) -> Result<Option<usize>, Diagnostics> {
        self.work = Work::up_to(WORK_FOR_RUNNERS_UP);
        for &at in runners_up {
            let has_a_chance = (self.rank(at).0, self.trials[at].outcome.bound) < to_beat;
            if has_a_chance && self.trials[at].work * THOROUGH_TO_QUICK <= self.work.left() {
                self.refine(at)?;
                if self.rank(at) < to_beat {
                    best = Some(at);
                    to_beat = self.rank(at);
                }
            }
        }
        Ok(best)
    }

    fn verdict(mut self, best: usize, is_exhaustive: bool) -> Result<Verdict<'a>, Diagnostics> {
        let (missing, total) = self.rank(best);
        let rivals = (0..self.trials.len()).filter(|&at| self.rank(at).0 <= missing);
        let mut bound = rivals.map(|at| self.trials[at].outcome.bound).min().unwrap_or(total);
        if !is_exhaustive {
            bound = bound.min(estimate::bound(&self, missing == Quantity::ZERO)?);
        }
        let made = self.made(best);
        let Trial { decisions, outcome, .. } = self.trials.swap_remove(best);
        let order = outcome.order.expect("the best trial has had a thorough order");
        Ok(Verdict { order, machine: decisions.machine, made, missing: outcome.missing, bound })
    }
}
