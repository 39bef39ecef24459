//! What a graph stores. The handles in `item` read it.

use std::{
    ops::Range,
    sync::{Arc, OnceLock},
};

use compact_str::CompactString;
use foldhash::HashMap;
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};

use crate::{
    Attributes, Configuration, Diagnostic, Measure, Procurable, Quantity, Reference, Rule, Span, Supplier, Value,
    Version, expr::Formula, origin::Origin, parameter::Parameter, slot::Slot,
};

#[derive(Clone, Debug, Default)]
pub(crate) struct ItemData {
    pub(crate) id: CompactString,
    pub(crate) name: Option<CompactString>,
    pub(crate) attributes: Attributes,
    pub(crate) references: Vec<Reference>,
    pub(crate) measure: Option<Box<Measure>>,
    pub(crate) version: Option<Version>,
    pub(crate) origin: Option<Origin>,
    pub(crate) span: Option<Span>,
    /// An item's edges are added together, so their indices are a range in written order.
    pub(crate) uses: Range<u32>,
    /// Present for a choice.
    pub(crate) alternatives: Option<Box<[Fitting]>>,
    /// The first use that measures an item with no measure of its own, in the template. It gives the unit of totals.
    pub(crate) measured_by: Option<EdgeIndex>,
    pub(crate) formulas: Vec<(Slot, Formula)>,
    pub(crate) sizing: Sizing,
    pub(crate) passes_sizes: bool,
    /// Whether it has contents, which are all left out at these values. It is not a part to buy.
    pub(crate) is_emptied: bool,
    /// If a reader made the id up, its length before any `use` gave it a prefix.
    pub(crate) made_up_id_length: Option<u16>,
    pub(crate) auxiliary: bool,
    pub(crate) defined: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Fitting {
    Edge(EdgeIndex),
    Nothing(UseData),
}

#[derive(Clone, Debug)]
pub(crate) struct UseData {
    pub(crate) count: Quantity,
    pub(crate) span: Option<Span>,
    /// Boxed because few uses have any, and there can be millions.
    pub(crate) details: Option<Box<UseDetails>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct UseDetails {
    pub(crate) measure: Option<Measure>,
    pub(crate) attributes: Attributes,
    pub(crate) tags: Vec<String>,
    pub(crate) formulas: Vec<(Slot, Formula)>,
    /// A size without a unit. In a finished graph, it is part of the count.
    pub(crate) factor: Option<Quantity>,
    pub(crate) has_only_unit: bool,
}

/// A checked bill of materials: no cycle, no missing item, no duplicate, no clash of units.
#[derive(Debug)]
pub struct Bom {
    pub(crate) graph: DiGraph<ItemData, UseData>,
    pub(crate) index: HashMap<CompactString, NodeIndex>,
    pub(crate) top_down: Vec<NodeIndex>,
    pub(crate) as_written: Vec<NodeIndex>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) wide_rules: Vec<crate::WideRule>,
    pub(crate) configurations: Vec<Configuration>,
    pub(crate) procurables: Vec<Procurable>,
    pub(crate) suppliers: Vec<Supplier>,
    pub(crate) positions: Option<crate::records::Notation>,
    /// Of a template.
    pub(crate) parameters: Vec<Parameter>,
    /// Of a graph that was made from a template.
    pub(crate) instance: Option<Box<Instance>>,
    pub(crate) current_versions: OnceLock<HashMap<String, NodeIndex>>,
    pub(crate) other_names: OnceLock<OtherNames>,
}

impl Bom {
    /// An empty graph, which is not checked until it is filled.
    pub(crate) fn with_capacity(items: usize, uses: usize) -> Self {
        Self {
            graph: DiGraph::with_capacity(items, uses),
            index: HashMap::with_capacity_and_hasher(items, Default::default()),
            top_down: Vec::new(),
            as_written: Vec::with_capacity(items),
            rules: Vec::new(),
            wide_rules: Vec::new(),
            positions: None,
            configurations: Vec::new(),
            procurables: Vec::new(),
            suppliers: Vec::new(),
            parameters: Vec::new(),
            instance: None,
            current_versions: OnceLock::new(),
            other_names: OnceLock::new(),
        }
    }
}

/// Where the measure of an item comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Sizing {
    #[default]
    Written,
    /// One of a unit that is written without a quantity.
    OnlyUnit,
    /// One of the unit of its alternatives, for a choice that passes sizes on.
    OfAlternatives,
}

/// The items that answer to each name. Numbers are in capitals.
pub(crate) type OtherNames = HashMap<String, Vec<NodeIndex>>;

/// What a concrete graph knows of how it was made.
#[derive(Clone, Debug)]
pub(crate) struct Instance {
    pub(crate) template: Arc<Bom>,
    pub(crate) scope: Arc<Scope>,
    /// What was given for each parameter, by position.
    pub(crate) settings: Vec<Option<Value>>,
    pub(crate) values: Vec<Evaluated>,
    /// For each edge, the one in the template.
    pub(crate) written_edges: Vec<EdgeIndex>,
    /// For each choice that lost an alternative, the positions in the template of those that are left.
    pub(crate) written_positions: HashMap<NodeIndex, Vec<usize>>,
    pub(crate) gaps: Gaps,
}

/// What is known of the parameters of a sound template.
#[derive(Debug)]
pub(crate) struct Scope {
    /// The position of each, by its name.
    pub(crate) positions: HashMap<CompactString, usize>,
    /// Their positions, each after those that it follows from.
    pub(crate) order: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Gaps {
    pub(crate) items: HashMap<NodeIndex, Vec<Arc<Diagnostic>>>,
    pub(crate) uses: HashMap<EdgeIndex, Arc<Diagnostic>>,
    /// The positions among the template's wide rules of those of which it is not known whether they apply.
    pub(crate) rules: Vec<(usize, Arc<Diagnostic>)>,
}

/// A fault is shared by all that follows from it.
pub(crate) type Evaluated<T = Value> = Result<T, Arc<Diagnostic>>;
