use bom_core::{Alternative, Item, Selection};

use crate::space::Space;

/// Goes through a machine from the top down, in written order, and stops at each choice that it reaches.
pub(crate) struct Walk<'a, 's> {
    space: Option<&'s Space<'a>>,
    assumed: Vec<bool>,
    pending: Vec<Item<'a>>,
    /// By item index.
    pub(crate) held: Vec<bool>,
    pub(crate) selection: Selection,
}

impl<'a, 's> Walk<'a, 's> {
    /// Without a space, every alternative counts as possible.
    pub(crate) fn new(root: Item<'a>, space: Option<&'s Space<'a>>) -> Self {
        let (assumed, held) =
            (space.map(Space::nothing_assumed).unwrap_or_default(), vec![false; root.bom().items().len()]);
        Self { space, assumed, pending: vec![root], held, selection: Selection::new() }
    }

    pub(crate) fn next_choice(&mut self) -> Option<Item<'a>> {
        loop {
            let item = self.pending.pop()?;
            if !std::mem::replace(&mut self.held[item.index()], true) {
                if item.is_choice() {
                    return Some(item);
                }
                self.pending
                    .extend(item.contents().rev().map(|used| used.child()).filter(|child| !self.held[child.index()]));
            }
        }
    }

    pub(crate) fn options(&self, choice: Item<'a>) -> Vec<Alternative<'a>> {
        self.space.map_or_else(|| choice.alternatives().collect(), |space| space.options(choice, &self.assumed))
    }

    pub(crate) fn take(&mut self, option: Alternative<'a>) {
        if let Some(variable) = self.space.and_then(|space| space.variable(option)) {
            self.assumed[variable] = true;
        }
        self.selection.pick(option);
        self.pending.extend(option.fits().map(|used| used.child()));
    }
}
