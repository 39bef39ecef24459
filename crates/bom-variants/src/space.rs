//! All the valid machines that agree with some picks.

use bom_core::{Alternative, Diagnostic, Item, Rule, Selection};
use num_bigint::BigUint;

use crate::{
    diagram::{self, Diagram},
    logic::{Holds, Logic},
};

pub(crate) struct Space<'a> {
    pub(crate) picked: Selection,
    /// All that the machine can hold, top down.
    pub(crate) order: Vec<Item<'a>>,
    logic: Logic,
    diagrams: Vec<Diagram>,
    owner: Vec<usize>,
}

impl<'a> Space<'a> {
    /// Nothing where no machine is valid.
    pub(crate) fn new(root: Item<'a>, picked: Selection, rules: &[&Rule]) -> Result<Option<Self>, Diagnostic> {
        let order = picked.reach(&[root]);
        let logic = Logic::new(&order, &picked, rules);
        if logic.contradicted {
            return Ok(None);
        }
        let (diagrams, owner) = diagram::build(&logic).map_err(|fault| fault.at(root.span()))?;
        Ok(diagrams.iter().all(Diagram::has_solution).then_some(Self { picked, order, logic, diagrams, owner }))
    }

    pub(crate) fn nothing_assumed(&self) -> Vec<bool> {
        vec![false; self.logic.variables()]
    }

    pub(crate) fn variable(&self, option: Alternative) -> Option<usize> {
        Some(self.logic.alternatives.get(&option.choice().index())? + option.position())
    }

    /// The alternatives still possible at a choice that the `assumed` ones lead to.
    pub(crate) fn options(&self, choice: Item<'a>, assumed: &[bool]) -> Vec<Alternative<'a>> {
        let Some(&first) = self.logic.alternatives.get(&choice.index()) else {
            return self.picked.picked(choice).map_or_else(|| choice.alternatives().collect(), |picked| vec![picked]);
        };
        let mut possible = vec![false; choice.alternatives().len()];
        self.diagrams[self.owner[first]].possible(assumed, |variable| {
            variable.checked_sub(first).and_then(|at| possible.get_mut(at)).into_iter().for_each(|flag| *flag = true);
        });
        choice.alternatives().filter(|option| possible[option.position()]).collect()
    }

    /// Every alternative that some valid machine takes.
    pub(crate) fn possible(&self) -> Vec<Alternative<'a>> {
        let (assumed, mut can_be_true) = (self.nothing_assumed(), self.nothing_assumed());
        self.diagrams.iter().for_each(|diagram| diagram.possible(&assumed, |variable| can_be_true[variable] = true));
        let (mut can_be_held, mut possible) = (vec![false; self.logic.holds.len()], Vec::new());
        can_be_held[self.order[0].index()] = true;
        for &item in &self.order {
            if !can_be_held[item.index()] {
                continue;
            }
            let picked = self.picked.picked(item).map(Alternative::position);
            let allowed = item.alternatives().filter(|option| picked.is_none_or(|picked| picked == option.position()));
            let first = possible.len();
            possible
                .extend(allowed.filter(|&option| self.variable(option).is_none_or(|variable| can_be_true[variable])));
            let fitted = possible[first..].iter().filter_map(|option| option.fits());
            for used in fitted.chain(item.contents().filter(|_| !item.is_choice())) {
                can_be_held[used.child().index()] = true;
            }
        }
        possible
    }

    pub(crate) fn count(&self) -> BigUint {
        let one = || BigUint::from(1u8);
        let (mut total, mut weights) = (one(), vec![one(); self.logic.variables()]);
        // The ways to make the untied choices in an item. Where there are several, the item has only one parent.
        let mut ways: Vec<Option<BigUint>> = vec![None; self.logic.holds.len()];
        for &item in self.order.iter().rev() {
            let mut within = |used: Option<bom_core::Use>| used.and_then(|used| ways[used.child().index()].take());
            let mut own = None;
            if !self.picked.is_open(item) {
                own = self.picked.contents(item).filter_map(|used| within(Some(used))).reduce(|a, b| a * b);
            }
            for option in item.alternatives().filter(|_| self.picked.is_open(item)) {
                let beneath = within(option.fits()).unwrap_or_else(one);
                match self.variable(option) {
                    Some(variable) => weights[variable] *= beneath,
                    None => *own.get_or_insert_default() += beneath,
                }
            }
            match (self.logic.holds[item.index()], own) {
                (Holds::Always, Some(own)) => total *= own,
                (Holds::When(variable), Some(own)) => weights[variable] *= own,
                (_, own) => ways[item.index()] = own,
            }
        }
        self.diagrams.iter().fold(total, |total, diagram| total * diagram.count(&weights))
    }
}
