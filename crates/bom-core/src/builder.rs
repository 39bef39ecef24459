use petgraph::graph::{EdgeIndex, NodeIndex};

use crate::{
    Bom, Configuration, Diagnostics, NewItem, Procurable, Quantity, Rule, Span, Supplier, WideRule, checks, codes,
    formula,
    graph::{Fitting, ItemData, Sizing},
    parameter::Parameter,
    text::quoted,
};

/// Collects items and records in any order, and checks them as a whole.
#[derive(Debug)]
pub struct Builder {
    pub(crate) bom: Bom,
    faults: Diagnostics,
    /// The uses with a size that lacks a unit.
    factors: Vec<EdgeIndex>,
    has_formulas: bool,
}

impl Default for Builder {
    fn default() -> Self {
        Self::new()
    }
}

impl Builder {
    /// An empty graph.
    pub fn new() -> Self {
        Self::with_capacity(0, 0)
    }

    /// An empty graph with room for so many items and uses.
    pub fn with_capacity(items: usize, uses: usize) -> Self {
        let bom = Bom::with_capacity(items, uses);
        Self { bom, faults: Diagnostics::new(), factors: Vec::new(), has_formulas: false }
    }

    /// The node of an id. Until it is defined, it holds the place where it was first named.
    fn node(&mut self, id: &str, named_at: Option<&Span>) -> NodeIndex {
        if let Some(&node) = self.bom.index.get(id) {
            return node;
        }
        let node = self.bom.graph.add_node(ItemData { id: id.into(), span: named_at.cloned(), ..ItemData::default() });
        self.bom.index.insert(id.into(), node);
        node
    }

    /// Defines an item. What it contains may be defined later.
    pub fn add(&mut self, item: NewItem) {
        let NewItem { mut data, contents } = item;
        let node = self.node(&data.id, None);
        if self.bom.graph[node].defined {
            let first = self.bom.graph[node].span.as_ref();
            return self.faults.push(checks::duplicate("item", &data.id, data.span.as_ref(), first));
        }
        let start = self.bom.graph.edge_count() as u32;
        let mut fittings = Vec::new();
        self.has_formulas |= !data.formulas.is_empty();
        for used in contents {
            if let Some(details) = &used.data.details {
                self.has_formulas |= !details.formulas.is_empty();
                let edge = EdgeIndex::new(self.bom.graph.edge_count());
                self.factors.extend((details.factor.is_some() && used.child.is_some()).then_some(edge));
            }
            if used.data.count.as_fraction().0 <= 0 {
                let message = format!("{} holds {} pieces of an item", quoted(&data.id), used.data.count);
                let help = format!("a count is above {}; leave the line out instead", Quantity::ZERO);
                self.faults.push(codes::INVALID_NUMBER.says(message).at(&used.data.span).with_help(help));
            }
            let fitting = match &used.child {
                Some(child) => {
                    let child = self.node(child, used.data.span.as_ref());
                    Fitting::Edge(self.bom.graph.add_edge(node, child, used.data))
                }
                None => Fitting::Nothing(used.data),
            };
            fittings.extend(data.alternatives.is_some().then_some(fitting));
        }
        data.uses = start..self.bom.graph.edge_count() as u32;
        data.alternatives = data.alternatives.map(|_| fittings.into());
        data.defined = true;
        // Of a copied choice, the uses in this graph decide anew.
        data.passes_sizes = false;
        if data.sizing == Sizing::OfAlternatives {
            data.measure = None;
            data.sizing = Sizing::Written;
        }
        self.bom.graph[node] = data;
        self.bom.as_written.push(node);
    }

    /// Whether an item of this id has been added.
    pub fn is_defined(&self, id: &str) -> bool {
        self.bom.index.get(id).is_some_and(|&node| self.bom.graph[node].defined)
    }

    /// The ids that something contains but nothing has defined, each with the place of its first use.
    pub fn undefined(&self) -> Vec<(String, Option<Span>)> {
        let missing = self.bom.graph.node_weights().filter(|data| !data.defined);
        missing.map(|data| (data.id.to_string(), data.span.clone())).collect()
    }

    /// Adds a constraint.
    pub fn add_rule(&mut self, rule: Rule) {
        self.bom.rules.push(rule);
    }

    #[doc(hidden)]
    pub fn add_parameter(&mut self, parameter: Parameter) {
        self.bom.parameters.push(parameter);
    }

    /// Adds a constraint of any width. With one item on each side, it becomes a plain [`Rule`].
    #[doc(hidden)]
    pub fn add_wide_rule(&mut self, rule: WideRule) {
        match (&rule.subjects[..], &rule.objects[..]) {
            ([subject], [object]) if rule.condition.is_none() => {
                self.add_rule(Rule { span: rule.span, ..Rule::new(subject, rule.kind, object) })
            }
            _ => self.bom.wide_rules.push(rule),
        }
    }

    /// Adds a named set of picks.
    pub fn add_configuration(&mut self, configuration: Configuration) {
        self.bom.configurations.push(configuration);
    }

    /// Adds something that a shop sells.
    pub fn add_procurable(&mut self, procurable: Procurable) {
        self.bom.procurables.push(procurable);
    }

    /// Adds a shop.
    pub fn add_supplier(&mut self, supplier: Supplier) {
        self.bom.suppliers.push(supplier);
    }

    /// The graph, or every error in it.
    pub fn finish(self) -> Result<Bom, Diagnostics> {
        let Self { mut bom, mut faults, factors, has_formulas } = self;
        checks::run(&mut bom, &factors, &mut faults);
        if has_formulas || !bom.parameters.is_empty() || bom.wide_rules.iter().any(|rule| rule.condition.is_some()) {
            return formula::finish(bom, faults);
        }
        faults.sort();
        if faults.is_empty() { Ok(bom) } else { Err(faults) }
    }
}
