//! The lines that make one item of the graph.

use foldhash::HashMap;

use crate::line::Line;

/// The lines that are one part or one assembly.
pub(crate) struct Item<'l> {
    pub(crate) id: String,
    /// Their positions. The first stands for them all.
    pub(crate) lines: Vec<usize>,
    pub(crate) first: &'l Line<'l>,
    /// The positions of the lines within it.
    pub(crate) contents: Vec<usize>,
    /// Whether `--sum price` would take its price for a row that has none.
    pub(crate) has_numeric_price: bool,
    pub(crate) is_in_several_assemblies: bool,
}

impl Item<'_> {
    pub(crate) fn is_leaf(&self) -> bool {
        self.contents.is_empty()
    }
}

/// What the graph is made of.
pub(crate) struct Material<'l> {
    pub(crate) lines: &'l [Line<'l>],
    /// The rows of other sheets that price each line.
    pub(crate) priced_by: HashMap<usize, Vec<&'l Line<'l>>>,
    /// Whether the top-level lines are models, of which one is built.
    pub(crate) is_choice: bool,
}
