use std::{fmt, hash};

use petgraph::{
    graph::{EdgeIndex, NodeIndex},
    visit::EdgeRef,
};

use crate::{
    Attributes, Bom, Measure, Quantity, Reference, Span, Unit, Value, Version,
    graph::{Fitting, ItemData, UseData},
    origin::Origin,
};

/// A part, an assembly or a choice: a cheap handle into a [`Bom`].
#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub(crate) bom: &'a Bom,
    pub(crate) node: NodeIndex,
}

/// One line of an assembly or a choice: so many pieces of one item in another.
#[derive(Clone, Copy)]
pub struct Use<'a> {
    pub(crate) bom: &'a Bom,
    pub(crate) edge: EdgeIndex,
}

/// One way to make a choice.
#[derive(Clone, Copy, Debug)]
pub struct Alternative<'a> {
    choice: Item<'a>,
    position: usize,
    fitting: &'a Fitting,
}

impl<'a> Item<'a> {
    pub(crate) fn data(self) -> &'a ItemData {
        &self.bom.graph[self.node]
    }

    /// The graph that it belongs to.
    pub fn bom(self) -> &'a Bom {
        self.bom
    }

    /// Its position in [`Bom::items`], for keeping data about items in a `Vec`.
    pub fn index(self) -> usize {
        self.node.index()
    }

    /// Its unique id.
    pub fn id(self) -> &'a str {
        &self.data().id
    }

    /// Its name for people, or else its id.
    pub fn name(self) -> &'a str {
        self.data().name.as_deref().unwrap_or(self.id())
    }

    /// Its attributes.
    pub fn attributes(self) -> &'a Attributes {
        &self.data().attributes
    }

    /// Its data sheets, drawings and specifications.
    pub fn references(self) -> &'a [Reference] {
        &self.data().references
    }

    /// The size of one piece, where a use does not say otherwise.
    pub fn measure(self) -> Option<&'a Measure> {
        self.data().measure.as_deref()
    }

    /// The unit of its totals: its own, or else that of the first use that measures it.
    pub fn unit(self) -> Option<&'a Unit> {
        let by_use = || Use { bom: self.bom.template(), edge: self.data().measured_by? }.own_measure();
        self.measure().or_else(by_use).map(Measure::unit)
    }

    /// Which version of which part it is, if the format has versions.
    pub fn version(self) -> Option<&'a Version> {
        self.data().version.as_ref()
    }

    /// What tells it and its copies from other items, where a graph may hold such copies.
    #[doc(hidden)]
    pub fn origin(self) -> Option<&'a Origin> {
        self.data().origin.as_ref()
    }

    /// Where it is defined.
    pub fn span(self) -> Option<&'a Span> {
        self.data().span.as_ref()
    }

    /// Whether exactly one of its alternatives is fitted.
    pub fn is_choice(self) -> bool {
        self.data().alternatives.is_some()
    }

    /// Whether it is a plain part, with nothing in it.
    pub fn is_leaf(self) -> bool {
        !self.is_choice() && self.data().uses.is_empty() && !self.data().is_emptied
    }

    /// Whether it was marked [`auxiliary`](crate::NewItem::auxiliary).
    pub fn is_auxiliary(self) -> bool {
        self.data().auxiliary
    }

    /// What it directly contains, in written order. For a choice, what each alternative would fit.
    pub fn contents(self) -> impl DoubleEndedIterator<Item = Use<'a>> + ExactSizeIterator + Clone {
        self.data().uses.clone().map(move |edge| Use { bom: self.bom, edge: edge.into() })
    }

    /// The alternatives of a choice, in written order. Other items have none.
    pub fn alternatives(self) -> impl DoubleEndedIterator<Item = Alternative<'a>> + ExactSizeIterator + Clone {
        let fittings = self.data().alternatives.as_deref().unwrap_or_default();
        fittings.iter().enumerate().map(move |(position, fitting)| Alternative { choice: self, position, fitting })
    }

    /// The lines that directly name it, the last written first.
    pub fn used_in(self) -> impl Iterator<Item = Use<'a>> {
        let edges = self.bom.graph.edges_directed(self.node, petgraph::Incoming);
        edges.map(move |edge| Use { bom: self.bom, edge: edge.id() })
    }
}

impl<'a> Use<'a> {
    pub(crate) fn data(self) -> &'a UseData {
        &self.bom.graph[self.edge]
    }

    /// The assembly or choice.
    pub fn parent(self) -> Item<'a> {
        self.bom.handle(self.bom.graph.raw_edges()[self.edge.index()].source())
    }

    /// The item that it holds.
    pub fn child(self) -> Item<'a> {
        self.bom.handle(self.bom.graph.raw_edges()[self.edge.index()].target())
    }

    /// The pieces in one parent.
    pub fn count(self) -> Quantity {
        self.data().count
    }

    /// The size that this use gives each piece, if it gives one.
    pub fn own_measure(self) -> Option<&'a Measure> {
        self.data().details.as_ref()?.measure.as_ref()
    }

    /// The size of each piece: this use's, or else the child's.
    pub fn measure(self) -> Option<&'a Measure> {
        self.own_measure().or_else(|| self.child().measure())
    }

    /// The attributes of this use alone.
    pub fn attributes(self) -> &'a Attributes {
        static NONE: Attributes = Attributes::new();
        self.data().details.as_ref().map_or(&NONE, |details| &details.attributes)
    }

    /// The value that holds for these pieces: this use's, or else the child's.
    pub fn attribute(self, name: &str) -> Option<&'a Value> {
        self.attributes().get(name).or_else(|| self.child().attributes().get(name))
    }

    /// Where it is written.
    pub fn span(self) -> Option<&'a Span> {
        self.data().span.as_ref()
    }
}

impl<'a> Alternative<'a> {
    pub(crate) fn data(self) -> &'a UseData {
        match self.fitting {
            Fitting::Edge(edge) => &self.choice.bom.graph[*edge],
            Fitting::Nothing(data) => data,
        }
    }

    /// The choice that offers it.
    pub fn choice(self) -> Item<'a> {
        self.choice
    }

    /// Its position among the choice's alternatives, from 0.
    pub fn position(self) -> usize {
        self.position
    }

    /// What it fits, unless it is the empty alternative.
    pub fn fits(self) -> Option<Use<'a>> {
        if let Fitting::Edge(edge) = *self.fitting { Some(Use { bom: self.choice.bom, edge }) } else { None }
    }

    /// The id of the item that it fits, or `empty`.
    pub fn id(self) -> &'a str {
        self.fits().map_or("empty", |used| used.child().id())
    }

    /// Its tags, in written order.
    pub fn tags(self) -> &'a [String] {
        self.data().details.as_ref().map_or(&[], |details| &details.tags)
    }

    /// Whether it is taken when nothing else decides.
    pub fn is_default(self) -> bool {
        self.tags().iter().any(|tag| tag == "default")
    }

    /// The word that picks it: its id, or `choice=id` where the id alone would not do. Where a choice offers one item
    /// twice, the word is `choice=N`, with the position from 1.
    pub fn word(self) -> String {
        let choice = self.choice.id();
        let is_taken = || self.choice.bom.configurations().iter().any(|configuration| configuration.id == self.id());
        match self.fits() {
            _ if self.choice.alternatives().filter(|other| other.id() == self.id()).count() > 1 => {
                format!("{choice}={}", self.template().position + 1)
            }
            Some(used)
                if used.child().template().used_in().filter(|other| other.parent().is_choice()).count() == 1
                    && !is_taken() =>
            {
                self.id().into()
            }
            _ => format!("{choice}={}", self.id()),
        }
    }

    /// Where it is written.
    pub fn span(self) -> Option<&'a Span> {
        self.data().span.as_ref()
    }
}

impl PartialEq for Item<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.node == other.node && std::ptr::eq(self.bom, other.bom)
    }
}

impl Eq for Item<'_> {}

impl hash::Hash for Item<'_> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        self.node.hash(state);
    }
}

impl fmt::Debug for Item<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Item").field(&self.id()).finish()
    }
}

impl fmt::Debug for Use<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Use({} × {} in {})", self.count(), self.child().id(), self.parent().id())
    }
}
