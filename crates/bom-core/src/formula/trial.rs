//! Conditions at other values, without making the graph for them.

use super::{
    Formula, Parameter, Slot,
    evaluate::{self, Evaluator},
};
use crate::{
    Bom, Diagnostic, Value,
    graph::{Evaluated, Instance},
};

/// The parameters of a graph at other values.
pub struct Trial<'a> {
    instance: &'a Instance,
    values: Vec<Evaluated>,
}

impl Bom {
    /// `values` must be for parameters that can be set, and allowed. A graph without formulas has no trials.
    #[doc(hidden)]
    pub fn trial(&self, values: &[(&str, Value)]) -> Option<Trial<'_>> {
        let instance = self.instance.as_deref()?;
        let values = evaluate::values(self.parameters(), &instance.scope, &instance.settings_with(values));
        Some(Trial { instance, values })
    }

    /// The parameters, each after those that it follows from.
    #[doc(hidden)]
    pub fn parameters_in_order_of_need(&self) -> impl Iterator<Item = &Parameter> {
        self.instance.iter().flat_map(|instance| &instance.scope.order).map(|&position| &self.parameters()[position])
    }
}

impl Trial<'_> {
    fn evaluator(&self) -> Evaluator<'_> {
        Evaluator { values: &self.values, ..self.instance.evaluator() }
    }

    pub fn holds(&self, condition: &Formula) -> Result<bool, Diagnostic> {
        let value = self.evaluator().value(condition).map_err(|fault| Diagnostic::clone(&fault))?;
        Ok(value == Value::Bool(true))
    }

    /// Whether a use with these formulas is there. As in a concrete graph, one whose formula fails is.
    pub fn keeps(&self, formulas: &[(&Slot, &Formula)]) -> bool {
        let values = formulas.iter().map_while(|(slot, formula)| Some((slot, self.evaluator().value(formula).ok()?)));
        !values.into_iter().any(|(slot, value)| slot.leaves_out(&value))
    }
}
