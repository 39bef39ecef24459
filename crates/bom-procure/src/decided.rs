//! One set of decisions: which machine to build, what to make, and how many kits to buy.

use std::collections::{BTreeMap, BTreeSet};

use bom_core::{Alternative, Selection};

#[derive(Clone)]
pub(crate) struct Machine<'a> {
    pub(crate) selection: Selection,
    /// What it takes where there was more than one possibility, and no default among them.
    pub(crate) decided: Vec<Alternative<'a>>,
}

#[derive(Clone)]
pub(crate) struct Decisions<'a> {
    pub(crate) machine: Machine<'a>,
    /// The parts that are made though they could be bought.
    pub(crate) made: BTreeSet<usize>,
    /// By kit, how many sets to buy, if any.
    pub(crate) sets: BTreeMap<usize, i128>,
}

impl<'a> Decisions<'a> {
    /// With nothing made, and no kits.
    pub(crate) fn plain(machine: Machine<'a>) -> Self {
        Self { machine, made: BTreeSet::new(), sets: BTreeMap::new() }
    }

    pub(crate) fn key(&self) -> Key {
        let picks = self.machine.decided.iter().map(|taken| (taken.choice().index(), taken.position()));
        (picks.collect(), self.made.clone(), self.sets.clone())
    }
}

/// What tells one set of decisions from another.
pub(crate) type Key = (Vec<(usize, usize)>, BTreeSet<usize>, BTreeMap<usize, i128>);
