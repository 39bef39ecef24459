//! The machines that the words, the defaults and the rules allow.

use bom_core::{Alternative, Item, Selection};
use bom_variants::{Chooser, Variants};
use foldhash::HashSet;

use crate::decided::Machine;

pub(crate) struct Machines<'a, 's> {
    /// Nothing if every choice is made.
    chooser: Option<Chooser<'a, 's>>,
    variants: Option<&'s Variants<'a>>,
    /// The picks that hold whatever is decided.
    settled: Selection,
    /// All that any of the machines may hold, each before its contents.
    pub(crate) reach: Vec<Item<'a>>,
}

/// The option that `selection` takes, or else the first.
fn as_in<'a>(selection: &Selection, options: &[Alternative<'a>]) -> Alternative<'a> {
    options.iter().copied().find(|&option| selection.takes(option)).unwrap_or(options[0])
}

fn default_among<'a>(options: &[Alternative<'a>]) -> Option<Alternative<'a>> {
    options.iter().copied().find(|option| option.is_default())
}

impl<'a, 's> Machines<'a, 's> {
    pub(crate) fn only(root: Item<'a>, selection: &Selection) -> Self {
        Self { chooser: None, variants: None, settled: selection.clone(), reach: selection.reach(&[root]) }
    }

    pub(crate) fn of(variants: &'s Variants<'a>) -> Self {
        let mut chooser = variants.chooser();
        let settled = sure_picks(variants, &mut chooser);
        let mut machines = Self { chooser: Some(chooser), variants: Some(variants), settled, reach: Vec::new() };
        let mut reached = HashSet::from_iter([variants.root()]);
        for item in variants.root().bom().top_down() {
            if reached.contains(&item) {
                let fitted = machines.options(item).into_iter().filter_map(Alternative::fits);
                reached.extend(fitted.chain(item.contents().filter(|_| !item.is_choice())).map(|used| used.child()));
                machines.reach.push(item);
            }
        }
        machines
    }

    /// The alternatives that some machine may take at a choice.
    pub(crate) fn options(&self, choice: Item<'a>) -> Vec<Alternative<'a>> {
        let is_possible = |&option: &Alternative| self.variants.is_none_or(|variants| variants.is_possible(option));
        self.settled
            .picked(choice)
            .map_or_else(|| choice.alternatives().filter(is_possible).collect(), |pick| vec![pick])
    }

    /// The machine that results if `decide` is asked at each choice that is left open.
    pub(crate) fn machine(&mut self, mut decide: impl FnMut(&[Alternative<'a>]) -> Alternative<'a>) -> Machine<'a> {
        let mut decided = Vec::new();
        let answer = |_, options: &[Alternative<'a>]| match (options, default_among(options)) {
            (&[only], _) | (_, Some(only)) => only,
            _ => {
                let taken = decide(options);
                decided.push(taken);
                taken
            }
        };
        let selection = self.chooser.as_mut().and_then(|chooser| chooser.machine(&self.settled, answer));
        Machine { selection: selection.unwrap_or_else(|| self.settled.clone()), decided }
    }

    /// The machine that takes `option`, and is otherwise as like `machine` as the rules let it be.
    pub(crate) fn taking(&mut self, option: Alternative<'a>, machine: &Machine) -> Option<Machine<'a>> {
        let mut keeping = self.settled.clone();
        keeping.pick(option);
        let like = self.chooser.as_mut()?.machine(&keeping, |_, options| as_in(&machine.selection, options))?;
        Some(self.machine(|options| as_in(&like, options)))
    }

    /// Nothing if there are more than `most`.
    pub(crate) fn all(&mut self, most: usize) -> Option<Vec<Machine<'a>>> {
        // For each open choice of the last machine, the options not yet finished with; the last of them was taken.
        let (mut machines, mut untried) = (Vec::new(), Vec::<Vec<Alternative>>::new());
        while machines.len() < most {
            let mut depth = 0;
            machines.push(self.machine(|options| {
                if depth == untried.len() {
                    untried.push(options.iter().rev().copied().collect());
                }
                depth += 1;
                untried[depth - 1].last().copied().unwrap_or(options[0])
            }));
            while untried.pop_if(|options| options.len() == 1).is_some() {}
            if untried.last_mut().and_then(Vec::pop).is_none() {
                return Some(machines);
            }
        }
        None
    }
}

/// The picks and defaults at the choices that lie beneath no open one. They come before any decision.
fn sure_picks<'a>(variants: &Variants<'a>, chooser: &mut Chooser<'a, '_>) -> Selection {
    let (mut settled, mut pending, mut seen) = (Selection::new(), vec![variants.root()], HashSet::default());
    // A valid machine that agrees with all that is settled. It mostly takes the next default too, which saves a search.
    let mut witness = Selection::new();
    while let Some(item) = pending.pop() {
        if !seen.insert(item) {
            continue;
        }
        let possible: Vec<_> = item.alternatives().filter(|&option| variants.is_possible(option)).collect();
        if let (&[pick], _) | (_, Some(pick)) = (&possible[..], default_among(&possible)) {
            let mut wider = settled.clone();
            wider.pick(pick);
            if !witness.takes(pick) {
                let by_default = |_, options: &[Alternative<'a>]| default_among(options).unwrap_or(options[0]);
                let Some(machine) = chooser.machine(&wider, by_default) else { continue };
                witness = machine;
            }
            settled = wider;
        }
        if !settled.is_open(item) {
            pending.extend(settled.contents(item).rev().map(|used| used.child()));
        }
    }
    settled
}
