use crate::{Alternative, Diagnostic, Diagnostics, Item, Measure, Piece, Quantity, Selection, Use, totals::too_large};

/// One line of a [`Tree`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TreeRow<'a> {
    /// How far below a root it is; a root is at level 0.
    pub level: usize,
    /// The item, unless the row is an empty alternative.
    pub item: Option<Item<'a>>,
    /// The line that puts the item here, unless it is a root.
    pub via: Option<Use<'a>>,
    /// The alternative that this row is, beneath a choice.
    pub alternative: Option<Alternative<'a>>,
    /// The pieces at this place, with the counts above it multiplied in.
    pub total: Quantity,
    /// The size of each piece, which a choice above may have passed on.
    pub size: Option<&'a Measure>,
    /// Whether the item is a choice that is not made.
    pub open: bool,
    /// Whether its contents are left out because they stand in an earlier row.
    pub repeated: bool,
    /// Whether it is the last row beneath its parent.
    pub last: bool,
}

/// The rows of an indented parts tree, in written order, produced one at a time.
#[derive(Clone, Debug)]
pub struct Tree<'a> {
    selection: Selection,
    pending: Vec<TreeRow<'a>>,
    depth: usize,
    expand_repeats: bool,
    /// The level at which each item's contents were shown.
    shown_at: Vec<usize>,
}

impl<'a> Tree<'a> {
    /// The tree of `units` of each root. A repeated sub-assembly is expanded once.
    ///
    /// Fails if the total of any row would overflow, or a formula in it has no value.
    pub fn new(roots: &[Item<'a>], units: Quantity, selection: &Selection) -> Result<Self, Diagnostic> {
        selection.require_numbers(roots).map_err(Diagnostics::into_first)?;
        let items = roots.first().map_or(0, |root| root.bom().items().len());
        // The largest numerator and the largest denominator on any path bound those of every row.
        let mut bounds = vec![(Quantity::ZERO, Quantity::ZERO); items];
        let parts = |count: Quantity| {
            let (above, below) = count.as_fraction();
            (Quantity::fraction(above, 1).unwrap_or(count), Quantity::fraction(below, 1).unwrap_or(count))
        };
        roots.iter().for_each(|root| bounds[root.index()] = parts(units));
        for item in selection.reach(roots) {
            for used in selection.contents(item) {
                let ((above, below), (up, down)) = (bounds[item.index()], parts(used.count()));
                let grown = above.times(up).and_then(|above| Ok((above, below.times(down)?)));
                let (above, below) = grown.map_err(|_| too_large(used.child(), used.span()))?;
                let bound = &mut bounds[used.child().index()];
                *bound = (bound.0.max(above), bound.1.max(below));
            }
        }
        let pending = roots
            .iter()
            .rev()
            .map(|&root| TreeRow { item: Some(root), size: root.measure(), ..blank(0, units) })
            .collect();
        let (selection, shown_at) = (selection.clone(), vec![usize::MAX; items]);
        Ok(Self { selection, pending, depth: usize::MAX, expand_repeats: false, shown_at })
    }

    /// Stops `depth` levels below the roots.
    pub fn depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// Expands a sub-assembly every time it appears.
    pub fn expand_repeats(self, expand_repeats: bool) -> Self {
        Self { expand_repeats, ..self }
    }

    fn push_contents(&mut self, parent: &TreeRow<'a>, item: Item<'a>) {
        let row = |via: Option<Use<'a>>, alternative| {
            let total = via.and_then(|used| parent.total.times(used.count()).ok()).unwrap_or(parent.total);
            let size = via.and_then(|used| parent.size.filter(|_| item.passes_sizes()).or(used.measure()));
            TreeRow { item: via.map(Use::child), via, alternative, size, last: false, ..blank(parent.level + 1, total) }
        };
        let first = self.pending.len();
        match self.selection.picked(item) {
            Some(picked) => self.pending.push(row(picked.fits(), Some(picked))),
            None if item.is_choice() => self.pending.extend(item.alternatives().rev().map(|a| row(a.fits(), Some(a)))),
            None => self.pending.extend(item.contents().rev().map(|used| row(Some(used), None))),
        }
        if let Some(last) = self.pending.get_mut(first) {
            last.last = true;
        }
    }
}

fn blank<'a>(level: usize, total: Quantity) -> TreeRow<'a> {
    TreeRow {
        level,
        item: None,
        via: None,
        alternative: None,
        total,
        size: None,
        open: false,
        repeated: false,
        last: true,
    }
}

impl<'a> Iterator for Tree<'a> {
    type Item = TreeRow<'a>;

    fn next(&mut self) -> Option<TreeRow<'a>> {
        self.next_opening(|_| true)
    }
}

impl<'a> Tree<'a> {
    /// The next row. Its contents follow only if `is_opened` accepts it.
    #[doc(hidden)]
    pub fn next_opening(&mut self, is_opened: impl Fn(Piece<'a>) -> bool) -> Option<TreeRow<'a>> {
        let mut row = self.pending.pop()?;
        let opened = row.piece().filter(|&piece| !piece.item.is_leaf() && is_opened(piece));
        let Some(Piece { item, .. }) = opened else { return Some(row) };
        row.open = self.selection.is_open(item);
        // Under a depth limit, an earlier showing further down was cut shorter than this one would be.
        let level = if self.depth == usize::MAX { 0 } else { row.level };
        if row.level < self.depth {
            // Where an entry gives a choice a size to pass on, its contents differ from place to place.
            let is_sized = item.passes_sizes() && row.via.is_some_and(|used| !used.parent().passes_sizes());
            row.repeated = !self.expand_repeats && !is_sized && self.shown_at[item.index()] <= level;
            if !row.repeated {
                self.shown_at[item.index()] = level;
                self.push_contents(&row, item);
            }
        }
        Some(row)
    }
}

impl<'a> TreeRow<'a> {
    /// The piece that the row counts, unless it is an empty alternative.
    #[doc(hidden)]
    pub fn piece(&self) -> Option<Piece<'a>> {
        Some(Piece { item: self.item?, via: self.via, size: self.size })
    }
}
