//! Parameters and formulas.
//!
//! A reader builds one graph, the template. It has every entry, with a placeholder wherever a formula gives the
//! number, and the formulas hang on its items and uses. A concrete graph is made from it for any values. The two have
//! the same items at the same indices; the concrete one lacks the entries, alternatives and rules that do not apply.

mod evaluate;
mod gaps;
mod instance;
mod kinds;
mod preview;
mod trial;

pub use trial::Trial;

use crate::{
    Alternative, Bom, Diagnostics, Item, NewItem, NewUse, Use,
    graph::{Sizing, UseData},
};
pub use crate::{
    expr::{DEEPEST, Expr, Formula, Function, Operator, literal},
    parameter::{Parameter, ParameterKind},
    slot::Slot,
};

impl NewUse {
    #[doc(hidden)]
    pub fn formula(mut self, slot: Slot, formula: Formula) -> Self {
        let formulas = &mut self.data.details.get_or_insert_default().formulas;
        // What leaves an entry out comes first, as the rest is then not evaluated.
        let at = match slot {
            Slot::Condition => 0,
            Slot::Count => formulas.partition_point(|(other, _)| other.is_decisive()),
            _ => formulas.len(),
        };
        formulas.reserve_exact(1);
        formulas.insert(at, (slot, formula));
        self
    }
}

impl NewItem {
    #[doc(hidden)]
    pub fn formula(mut self, slot: Slot, formula: Formula) -> Self {
        self.drop_formula(|other| *other == slot);
        match &slot {
            Slot::Attribute(name) if name == "name" => self.data.name = None,
            Slot::Attribute(name) => self.data.attributes.remove(name),
            _ => self.data.sizing = Sizing::Written,
        }
        self.data.formulas.push((slot, formula));
        self
    }

    /// What is said of a copied item replaces what its source says.
    pub(crate) fn drop_formula(&mut self, is_replaced: impl Fn(&Slot) -> bool) {
        self.data.formulas.retain(|(slot, _)| !is_replaced(slot));
    }
}

/// Checks the formulas of a graph that is otherwise whole, and gives the concrete graph at the default values.
pub(crate) fn finish(template: Bom, mut faults: Diagnostics) -> Result<Bom, Diagnostics> {
    let scope = kinds::check(&template, &mut faults);
    faults.sort();
    if faults.is_empty() { Ok(instance::at_defaults(template, scope)) } else { Err(faults) }
}

impl Bom {
    /// The parameters, in written order.
    #[doc(hidden)]
    pub fn parameters(&self) -> &[Parameter] {
        &self.template().parameters
    }

    /// The graph as it is written, with its formulas. One that has none is its own template.
    #[doc(hidden)]
    pub fn template(&self) -> &Bom {
        self.instance.as_ref().map_or(self, |instance| &instance.template)
    }

    /// Whether it was made from a template.
    #[doc(hidden)]
    pub fn has_formulas(&self) -> bool {
        self.instance.is_some()
    }
}

impl<'a> Item<'a> {
    /// Its formulas, in a template.
    #[doc(hidden)]
    pub fn formulas(self) -> impl Iterator<Item = (&'a Slot, &'a Formula)> {
        self.data().formulas.iter().map(|(slot, formula)| (slot, formula))
    }

    /// The same item in the template.
    #[doc(hidden)]
    pub fn template(self) -> Self {
        self.bom.template().handle(self.node)
    }

    /// The same item in a graph of the same template.
    #[doc(hidden)]
    pub fn within(self, bom: &Bom) -> Item<'_> {
        bom.handle(self.node)
    }
}

impl<'a> Use<'a> {
    /// Its formulas, in a template.
    #[doc(hidden)]
    pub fn formulas(self) -> impl Iterator<Item = (&'a Slot, &'a Formula)> {
        self.data().formulas()
    }

    /// Whether both are one line of one graph.
    #[doc(hidden)]
    pub fn is(self, other: Self) -> bool {
        self.edge == other.edge && std::ptr::eq(self.bom, other.bom)
    }

    /// The same use in the template.
    #[doc(hidden)]
    pub fn template(self) -> Self {
        let Some(instance) = &self.bom.instance else { return self };
        Self { bom: &instance.template, edge: instance.written_edges[self.edge.index()] }
    }
}

impl<'a> Alternative<'a> {
    /// Its formulas, in a template. The empty alternative can have a condition too.
    #[doc(hidden)]
    pub fn formulas(self) -> impl Iterator<Item = (&'a Slot, &'a Formula)> {
        self.data().formulas()
    }

    /// The same alternative in the template, where those that are left out have positions too.
    #[doc(hidden)]
    pub fn template(self) -> Self {
        let choice = self.choice();
        let positions = choice.bom.instance.as_ref().and_then(|instance| instance.written_positions.get(&choice.node));
        let position = positions.map_or(self.position(), |positions| positions[self.position()]);
        choice.template().alternatives().nth(position).unwrap_or(self)
    }

    /// The same alternative in a graph of the same template, unless it is left out there.
    #[doc(hidden)]
    pub fn within(self, bom: &Bom) -> Option<Alternative<'_>> {
        let (choice, written) = (self.choice().within(bom), self.template().position());
        let position = match bom.instance.as_ref().and_then(|instance| instance.written_positions.get(&choice.node)) {
            Some(positions) => positions.binary_search(&written).ok()?,
            None => written,
        };
        choice.alternatives().nth(position)
    }
}

impl UseData {
    pub(crate) fn formulas(&self) -> impl Iterator<Item = (&Slot, &Formula)> {
        self.details.iter().flat_map(|details| &details.formulas).map(|(slot, formula)| (slot, formula))
    }
}
