//! Makes the concrete graph for some values.

use std::sync::Arc;

use foldhash::HashMap;
use petgraph::graph::{EdgeIndex, NodeIndex};

use super::{
    Formula, Parameter, Slot,
    evaluate::{self, Evaluator},
    kinds::is_spare,
    literal,
};
use crate::{
    Bom, Diagnostic, Diagnostics, Item, Measure, Quantity, Reference, Use, Value, codes,
    graph::{Evaluated, Fitting, Gaps, Instance, ItemData, Scope, UseData, UseDetails},
    text::{quoted, suggest_or_list},
};

impl Instance {
    pub(super) fn settings_with(&self, values: &[(&str, Value)]) -> Vec<Option<Value>> {
        let mut settings = self.settings.clone();
        for (name, value) in values {
            settings[self.scope.positions[*name]] = Some(value.clone());
        }
        settings
    }

    pub(super) fn evaluator(&self) -> Evaluator<'_> {
        Evaluator { parameters: &self.template.parameters, scope: &self.scope, values: &self.values }
    }
}

pub(super) fn at_defaults(template: Bom, scope: Scope) -> Bom {
    let settings = vec![None; template.parameters.len()];
    instantiate(Arc::new(template), Arc::new(scope), settings)
}

impl Bom {
    /// The value in force of a parameter. One that is still to be given has none.
    pub fn value(&self, parameter: &str) -> Option<&Value> {
        let instance = self.instance.as_ref()?;
        instance.values[*instance.scope.positions.get(parameter)?].as_ref().ok()
    }

    /// The names of the parameters, in written order.
    pub fn parameter_names(&self) -> impl Iterator<Item = &str> {
        self.parameters().iter().map(|parameter| parameter.id.as_str())
    }

    #[doc(hidden)]
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        Some(&self.parameters()[*self.instance.as_ref()?.scope.positions.get(name)?])
    }

    /// The same machines at other values of their parameters. Those not named keep the values that they have here.
    ///
    /// Fails if a parameter is unknown or derived, or cannot have the value. A formula that fails at these values, as
    /// with a count of 2.5, fails each question that reaches it.
    pub fn with_values(&self, values: &[(&str, Value)]) -> Result<Bom, Diagnostics> {
        let mut faults = Diagnostics::new();
        for (name, value) in values {
            faults.keep(self.settable(name).and_then(|parameter| parameter.require_allowed(value)));
        }
        let Some(instance) = self.instance.as_ref().filter(|_| faults.is_empty()) else {
            return if faults.is_empty() { Ok(self.copied()) } else { Err(faults) };
        };
        let bom = instantiate(instance.template.clone(), instance.scope.clone(), instance.settings_with(values));
        Ok(Bom { positions: self.positions, ..bom })
    }

    /// This copy of a part of `original`, at the values that were given there.
    pub(crate) fn at_values_of(self, original: &Bom) -> Bom {
        let copy = match self.instance.as_ref().zip(original.instance.as_ref()) {
            Some((own, other)) if own.settings != other.settings => {
                instantiate(own.template.clone(), own.scope.clone(), other.settings.clone())
            }
            _ => self,
        };
        Bom { positions: original.positions, ..copy }
    }

    /// The parameter of this name, if it can be set.
    #[doc(hidden)]
    pub fn settable(&self, name: &str) -> Result<&Parameter, Diagnostic> {
        match self.parameter(name) {
            Some(parameter) if parameter.formula().is_some() => Err(parameter.cannot_be_set()),
            Some(parameter) => Ok(parameter),
            None => {
                let fault = codes::UNKNOWN_PARAMETER.says(format!("there is no parameter {}", quoted(name)));
                Err(fault.with_help(suggest_or_list(name, self.parameter_names())))
            }
        }
    }
}

fn instantiate(template: Arc<Bom>, scope: Arc<Scope>, settings: Vec<Option<Value>>) -> Bom {
    let values = evaluate::values(&template.parameters, &scope, &settings);
    let mut maker = Maker {
        evaluator: Evaluator { parameters: &template.parameters, scope: &scope, values: &values },
        bom: Bom::with_capacity(template.graph.node_count(), template.graph.edge_count()),
        written_edges: Vec::with_capacity(template.graph.edge_count()),
        written_positions: HashMap::default(),
        gaps: Gaps::default(),
    };
    template.items().for_each(|item| maker.add_item(item));
    template.as_written().for_each(|item| maker.add_contents(item));
    maker.add_rules(&template);
    let Maker { bom, written_edges, written_positions, gaps, .. } = maker;
    Bom {
        index: template.index.clone(),
        top_down: template.top_down.clone(),
        as_written: template.as_written.clone(),
        configurations: template.configurations.clone(),
        procurables: template.procurables.clone(),
        suppliers: template.suppliers.clone(),
        instance: Some(Box::new(Instance {
            template,
            scope,
            settings,
            values,
            written_edges,
            written_positions,
            gaps,
        })),
        ..bom
    }
}

struct Maker<'a> {
    evaluator: Evaluator<'a>,
    bom: Bom,
    written_edges: Vec<EdgeIndex>,
    written_positions: HashMap<NodeIndex, Vec<usize>>,
    gaps: Gaps,
}

impl Maker<'_> {
    fn add_item(&mut self, item: Item) {
        let mut data = ItemData { formulas: Vec::new(), ..item.data().clone() };
        for (slot, formula) in item.formulas() {
            match (self.checked(slot, formula, &|| quoted(item.id())), slot) {
                (Err(fault), _) => self.gaps.add_to_item(item.node, fault),
                (Ok(name), Slot::Attribute(key)) if key == "name" => data.name = Some(name.to_string().into()),
                (Ok(value), Slot::Attribute(key)) => {
                    data.references.extend(Reference::of_attribute(key, &value));
                    data.attributes.set(key, value);
                }
                (Ok(amount), _) => resize(data.measure.as_deref_mut(), &amount),
            }
        }
        self.bom.graph.add_node(data);
    }

    fn add_contents(&mut self, item: Item) {
        let start = self.bom.graph.edge_count() as u32;
        for used in item.contents().filter(|_| !item.is_choice()) {
            self.add_use(used);
        }
        let (mut fittings, mut positions) = (Vec::new(), Vec::new());
        for option in item.alternatives() {
            let fitting = match option.fits() {
                Some(used) => self.add_use(used).map(Fitting::Edge),
                None => self.nothing(item, option.data()).map(Fitting::Nothing),
            };
            positions.extend(fitting.is_some().then_some(option.position()));
            fittings.extend(fitting);
        }
        if positions.len() < item.alternatives().len() {
            self.written_positions.insert(item.node, positions);
        }
        let uses = start..self.bom.graph.edge_count() as u32;
        let data = &mut self.bom.graph[item.node];
        data.is_emptied = uses.is_empty() && !item.is_leaf();
        data.uses = uses;
        data.alternatives = item.is_choice().then(|| fittings.into());
    }

    fn add_use(&mut self, used: Use) -> Option<EdgeIndex> {
        let owner = || format!("{} in {}", quoted(used.child().id()), quoted(used.parent().id()));
        let mut data = without_formulas(used.data());
        let outcome = self.fill(used.data(), &mut data, &owner);
        if matches!(outcome, Ok(false)) {
            return None;
        }
        let edge = self.bom.graph.add_edge(used.parent().node, used.child().node, data);
        self.written_edges.push(used.edge);
        self.gaps.uses.extend(outcome.err().map(|fault| (edge, fault)));
        Some(edge)
    }

    fn nothing(&mut self, choice: Item, written: &UseData) -> Option<UseData> {
        let mut data = without_formulas(written);
        match self.fill(written, &mut data, &|| format!("`empty` in {}", quoted(choice.id()))) {
            Ok(is_there) => return is_there.then_some(data),
            Err(fault) => self.gaps.add_to_item(choice.node, fault),
        }
        Some(data)
    }

    /// Puts the values of the formulas of `written` into `data`, and says whether the use is there at all.
    fn fill(&self, written: &UseData, data: &mut UseData, owner: &dyn Fn() -> String) -> Evaluated<bool> {
        for (slot, formula) in written.formulas() {
            let value = self.checked(slot, formula, owner)?;
            match slot {
                _ if slot.leaves_out(&value) => return Ok(false),
                Slot::Condition => {}
                Slot::Count | Slot::Factor => {
                    let product = data.count.times(value.as_number().unwrap_or(Quantity::ONE));
                    data.count = product.map_err(|overflow| Diagnostic::from(overflow).at(formula.span()))?;
                }
                Slot::Size => resize(data.details.as_mut().and_then(|details| details.measure.as_mut()), &value),
                Slot::Attribute(name) => data.details.get_or_insert_default().attributes.set(name, value),
            }
        }
        Ok(true)
    }

    /// The value of a formula, if it is fit for its slot.
    fn checked(&self, slot: &Slot, formula: &Formula, owner: &dyn Fn() -> String) -> Evaluated {
        let value = self.evaluator.value(formula)?;
        let Some(number) = value.as_number() else { return Ok(value) };
        let help = match slot {
            Slot::Count if number < Quantity::ZERO => {
                "a count is not negative; `max(0, …)` leaves the entry out instead"
            }
            Slot::Count if number.as_integer().is_none() => {
                "a count is whole; round it with `ceil`, `floor` or `round`"
            }
            Slot::Size | Slot::Factor if number <= Quantity::ZERO => "a size is above 0; `if` leaves an entry out",
            Slot::Attribute(name) if is_spare(name) && number < Quantity::ZERO => "spares are not negative",
            // These are codes, however much they look like numbers.
            Slot::Attribute(name) if name == "mpn" || name == "sku" => return Ok(value.to_string().into()),
            _ => return Ok(value),
        };
        let values = self.evaluator.values_in(formula);
        let message = format!("the {} of {} comes to {}{values}", slot.name(), owner(), literal(&value));
        Err(codes::INVALID_NUMBER.says(message).at(formula.span()).with_help(help).into())
    }

    fn add_rules(&mut self, template: &Bom) {
        self.bom.rules = template.rules.clone();
        for (position, rule) in template.wide_rules.iter().enumerate() {
            match rule.condition.as_ref().map(|condition| self.evaluator.value(condition)) {
                None | Some(Ok(Value::Bool(true))) => self.bom.wide_rules.push(rule.clone()),
                Some(Ok(_)) => {}
                Some(Err(fault)) => self.gaps.rules.push((position, fault)),
            }
        }
    }
}

fn resize(measure: Option<&mut Measure>, amount: &Value) {
    if let Some((measure, amount)) = measure.zip(amount.as_number()) {
        *measure = Measure::new(amount, measure.unit().clone());
    }
}

fn without_formulas(written: &UseData) -> UseData {
    let copy = |details: &UseDetails| {
        let UseDetails { measure, attributes, tags, factor, has_only_unit, formulas: _ } = details;
        let is_blank = measure.is_none() && attributes.is_empty() && tags.is_empty() && factor.is_none();
        (!is_blank).then(|| {
            Box::new(UseDetails {
                measure: measure.clone(),
                attributes: attributes.clone(),
                tags: tags.clone(),
                factor: *factor,
                has_only_unit: *has_only_unit,
                formulas: Vec::new(),
            })
        })
    };
    UseData { count: written.count, span: written.span.clone(), details: written.details.as_deref().and_then(copy) }
}
