//! What a concrete graph lacks: the numbers of formulas that failed, and the alternatives that are left out.
//!
//! A formula that fails leaves its placeholder. That only matters to a question which reaches it, so that a part of
//! the machine which is not built at these values need not make sense at them.

use std::sync::Arc;

use foldhash::HashSet;
use petgraph::graph::NodeIndex;

use super::Slot;
use crate::{
    Alternative, Bom, Diagnostic, Diagnostics, Item, Selection, Use, WideRule, codes,
    graph::Gaps,
    text::{join, quoted},
};

impl Gaps {
    pub(super) fn add_to_item(&mut self, node: NodeIndex, fault: Arc<Diagnostic>) {
        self.items.entry(node).or_default().push(fault);
    }
}

impl Selection {
    /// Fails for each formula without a value in all that `roots` can contain.
    #[doc(hidden)]
    pub fn require_numbers(&self, roots: &[Item]) -> Result<(), Diagnostics> {
        let Some(bom) = roots.first().map(|root| root.bom).filter(|bom| bom.has_gaps()) else { return Ok(()) };
        let reached = self.reach(roots);
        bom.require_numbers(reached.iter().copied(), reached.iter().flat_map(|&item| self.contents(item)))
    }
}

impl Bom {
    /// Whether a formula of an item or a use has no value.
    #[doc(hidden)]
    pub fn has_gaps(&self) -> bool {
        self.instance.as_ref().is_some_and(|made| !made.gaps.items.is_empty() || !made.gaps.uses.is_empty())
    }

    /// Fails for each formula without a value on these items and uses.
    #[doc(hidden)]
    pub fn require_numbers<'a>(
        &self,
        items: impl IntoIterator<Item = Item<'a>>,
        uses: impl IntoIterator<Item = Use<'a>>,
    ) -> Result<(), Diagnostics> {
        let Some(gaps) = self.instance.as_ref().map(|instance| &instance.gaps).filter(|_| self.has_gaps()) else {
            return Ok(());
        };
        let of_items = items.into_iter().filter_map(|item| gaps.items.get(&item.node)).flatten();
        let of_uses = uses.into_iter().filter_map(|used| gaps.uses.get(&used.edge));
        let mut seen = HashSet::default();
        let distinct = of_items.chain(of_uses).filter(|fault| seen.insert(Arc::as_ptr(fault)));
        let mut faults: Diagnostics = distinct.map(|fault| Diagnostic::clone(fault)).collect();
        faults.sort();
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }

    /// The rules whose conditions have no value, each with the reason. They are not among the graph's rules.
    #[doc(hidden)]
    pub fn undecided_rules(&self) -> impl Iterator<Item = (&WideRule, &Diagnostic)> {
        let undecided = self.instance.iter().flat_map(|instance| &instance.gaps.rules);
        undecided.map(|(position, fault)| (&self.template().wide_rules[*position], &**fault))
    }

    /// Why a parameter has no value.
    #[doc(hidden)]
    pub fn lack_of_value(&self, parameter: &str) -> Option<&Diagnostic> {
        let instance = self.instance.as_ref()?;
        instance.values[*instance.evaluator().scope.positions.get(parameter)?].as_ref().err().map(|fault| &**fault)
    }

    /// Why an alternative of the template is left out here, as in `` `x > 800` is false, with x = 450 ``.
    #[doc(hidden)]
    pub fn why_left_out(&self, alternative: Alternative) -> Option<String> {
        let evaluator = self.instance.as_ref()?.evaluator();
        alternative.formulas().find_map(|(slot, formula)| {
            let value = evaluator.value(formula).ok().filter(|value| slot.leaves_out(value))?;
            let role = if *slot == Slot::Count { "its count " } else { "" };
            Some(format!("{role}{} is {value}{}", quoted(&formula.to_string()), evaluator.values_in(formula)))
        })
    }
}

impl<'a> Item<'a> {
    /// Those of [`Bom::undecided_rules`] that would bind it.
    #[doc(hidden)]
    pub fn undecided_rules(self) -> Vec<(&'a WideRule, &'a Diagnostic)> {
        let mut rules: Vec<_> = self.bom.undecided_rules().collect();
        if !rules.is_empty() {
            let binding: HashSet<_> =
                self.template().binding_wide_rules().into_iter().map(std::ptr::from_ref).collect();
            rules.retain(|&(rule, _)| binding.contains(&std::ptr::from_ref(rule)));
        }
        rules
    }

    /// The error for a machine that reaches this item, if it is a choice with no alternative left.
    #[doc(hidden)]
    pub fn exhausted(self) -> Option<Diagnostic> {
        if !self.is_choice() || self.alternatives().len() > 0 {
            return None;
        }
        let reason = |option: Alternative| Some(format!("{}: {}", quoted(option.id()), self.bom.why_left_out(option)?));
        let reasons: Vec<_> = self.template().alternatives().filter_map(reason).take(MOST_REASONS).collect();
        let message = format!("the choice {} has no alternative left", quoted(self.id()));
        let formulas = self.template().alternatives().flat_map(Alternative::formulas);
        let mut names: Vec<_> =
            formulas.filter(|(slot, _)| slot.is_decisive()).flat_map(|(_, f)| f.parameters()).collect();
        names.sort_unstable();
        names.dedup();
        let change = match names.is_empty() {
            true => "add an alternative".into(),
            false => format!("change {}, or add an alternative", join(names.into_iter().map(quoted), "or")),
        };
        let help = format!("{change} such as `empty`\n{}", reasons.join("\n"));
        Some(codes::LEFT_OUT.says(message).at(self.span()).with_help(help))
    }
}

/// The alternatives of a choice that a message explains.
const MOST_REASONS: usize = 20;
