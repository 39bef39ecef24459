//! Sizes that pass through a choice.
//!
//! In `2 * tube [quantity=754]`, where `tube` is `conduit | steel`, each piece of the alternative taken is 754 long. A
//! reader cannot know that when it meets the entry, so it hands the number over as a factor, and says which sizes are
//! only a unit.

use petgraph::graph::EdgeIndex;

use crate::{
    Bom, Diagnostic, Diagnostics, Item, Measure, NewItem, NewUse, Quantity, Unit, Use,
    graph::{Sizing, UseDetails},
    slot::Slot,
};

impl NewItem {
    /// Gives it a unit and no quantity, so that a piece measures 1 unless something says otherwise.
    #[doc(hidden)]
    pub fn unit_only(self, unit: Unit) -> Self {
        let mut item = self.measure(Measure::new(1, unit));
        item.data.sizing = Sizing::OnlyUnit;
        item
    }
}

impl NewUse {
    /// Gives it a unit and no quantity, so that a piece measures 1 unless a choice passes a size on.
    #[doc(hidden)]
    pub fn unit_only(self, unit: Unit) -> Self {
        let mut used = self.measure(Measure::new(1, unit));
        used.data.details.get_or_insert_default().has_only_unit = true;
        used
    }

    /// A size without a unit, on a use of something that has no unit either. It is the size of each piece where that
    /// is a choice which [passes sizes on](Item::passes_sizes), and otherwise multiplies the count.
    #[doc(hidden)]
    pub fn factor(mut self, factor: Quantity) -> Self {
        self.data.details.get_or_insert_default().factor = Some(factor);
        self
    }
}

impl<'a> Item<'a> {
    /// Whether it is a choice that hands the size of each of its uses on to the alternative taken.
    #[doc(hidden)]
    pub fn passes_sizes(self) -> bool {
        self.data().passes_sizes
    }

    /// Whether it is written with a unit and no quantity.
    #[doc(hidden)]
    pub fn has_only_unit(self) -> bool {
        self.data().sizing == Sizing::OnlyUnit
    }

    /// Its measure, unless that is only taken from its alternatives.
    #[doc(hidden)]
    pub fn written_measure(self) -> Option<&'a Measure> {
        self.measure().filter(|_| self.data().sizing != Sizing::OfAlternatives)
    }
}

impl Use<'_> {
    /// Whether it is written with a unit and no quantity.
    #[doc(hidden)]
    pub fn has_only_unit(self) -> bool {
        self.data().details.as_ref().is_some_and(|details| details.has_only_unit)
    }

    /// The size without a unit that was multiplied into its count.
    #[doc(hidden)]
    pub fn factor(self) -> Option<Quantity> {
        self.data().details.as_ref()?.factor
    }
}

/// The units of the alternatives of a choice that could pass sizes on.
#[derive(Clone)]
struct Units {
    first: Unit,
    are_alike: bool,
}

/// Finds the choices that pass sizes on, and turns each of `factors` into a size or a part of its count.
pub(crate) fn settle(bom: &mut Bom, factors: &[EdgeIndex], faults: &mut Diagnostics) {
    let choices: Vec<_> = bom.top_down().filter(|item| item.is_choice()).map(|item| item.node).collect();
    let mut units = vec![None; if choices.is_empty() { 0 } else { bom.graph.node_count() }];
    for &node in choices.iter().rev() {
        units[node.index()] = units_of(bom.handle(node), &units);
    }
    for node in choices {
        let Some(Units { first, are_alike }) = units[node.index()].take() else { continue };
        let choice = bom.handle(node);
        if is_given_sizes(choice, &first, are_alike) {
            let data = &mut bom.graph[node];
            data.passes_sizes = true;
            if data.measure.is_none() && are_alike {
                data.measure = Some(Box::new(Measure::new(1, first)));
                data.sizing = Sizing::OfAlternatives;
            }
        }
    }
    for &edge in factors {
        let child = Use { bom, edge }.child();
        let unit = child.measure().filter(|_| child.passes_sizes()).map(|size| size.unit().clone());
        let used = &mut bom.graph[edge];
        let Some(details) = used.details.as_deref_mut() else { continue };
        let Some(factor) = details.factor else { continue };
        match (unit, used.count.times(factor)) {
            (Some(unit), _) => turn_into_size(details, Measure::new(factor, unit)),
            (None, Ok(count)) => used.count = count,
            (None, Err(overflow)) => faults.push(Diagnostic::from(overflow).at(&used.span)),
        }
    }
}

fn turn_into_size(details: &mut UseDetails, size: Measure) {
    details.factor = None;
    details.measure = Some(size);
    for (slot, _) in details.formulas.iter_mut().filter(|(slot, _)| *slot == Slot::Factor) {
        *slot = Slot::Size;
    }
}

/// Nothing unless each alternative is empty, or has a unit of one kind and no quantity. `known` has the choices below.
fn units_of(choice: Item, known: &[Option<Units>]) -> Option<Units> {
    let plain = |unit: &Unit| Units { first: unit.clone(), are_alike: true };
    let mut all: Option<Units> = None;
    for used in choice.contents() {
        let child = used.child();
        let gives_quantity = used.factor().is_some() || (used.own_measure().is_some() && !used.has_only_unit());
        let own = match used.measure() {
            _ if gives_quantity => None,
            Some(_) if !used.has_only_unit() && !child.has_only_unit() => None,
            Some(size) if child.is_choice() => known[child.index()].as_ref().map(|_| plain(size.unit())),
            Some(size) => Some(plain(size.unit())),
            None => known[child.index()].clone().filter(|units| units.are_alike),
        }?;
        let all = all.get_or_insert(own.clone());
        let in_first = Measure::new(1, own.first).in_unit(&all.first).ok()?;
        all.are_alike &= in_first == Quantity::ONE;
    }
    all
}

/// Whether an entry or a choice above gives it a size, and all such sizes make sense for alternatives in `unit`.
fn is_given_sizes(choice: Item, unit: &Unit, are_alike: bool) -> bool {
    // A bare number could be in any of several units.
    let is_doubtful = |used: Use| used.factor().is_some() && !are_alike;
    let gives_size =
        |used: Use| used.factor().is_some() || used.own_measure().is_some() || used.parent().passes_sizes();
    let fits = |used: Use| used.measure().is_none_or(|size| size.unit().converts_to(unit));
    choice.used_in().any(gives_size) && choice.used_in().all(|used| fits(used) && !is_doubtful(used))
}
