use crate::{
    Diagnostic, Diagnostics, Item, Measure, Overflow, Quantity, Selection, Span, Use, codes,
    text::{join, natural_cmp, quoted},
};

/// The message itself names the other alternatives.
const MOST_FLAGS_SHOWN: usize = 20;

/// How much of one item a machine holds in all.
#[derive(Clone, Debug)]
pub struct Total<'a> {
    item: Item<'a>,
    count: Quantity,
    amount: Option<Measure>,
}

/// The totals of every item in a machine.
#[derive(Clone, Debug)]
pub struct Totals<'a> {
    root: Item<'a>,
    selection: Selection,
    /// By item index; zero for an item that is not reached.
    counts: Vec<Quantity>,
    amounts: Vec<Quantity>,
}

impl<'a> Total<'a> {
    /// The item.
    pub fn item(&self) -> Item<'a> {
        self.item
    }

    /// The number of pieces.
    pub fn count(&self) -> Quantity {
        self.count
    }

    /// The sum of the pieces' sizes, for a measured item.
    pub fn amount(&self) -> Option<&Measure> {
        self.amount.as_ref()
    }

    /// Adds the total of another item of the same part.
    pub(crate) fn add(&mut self, other: &Self) -> Result<(), Diagnostic> {
        self.count = self.count.plus(other.count)?;
        if let Some((sum, more)) = self.amount.as_mut().zip(other.amount()) {
            *sum = Measure::new(sum.amount().plus(more.in_unit(sum.unit())?)?, sum.unit().clone());
        }
        Ok(())
    }
}

pub(crate) fn too_large(item: Item, span: Option<&Span>) -> Diagnostic {
    let message = format!("the total of {} is too large, or too finely divided, to hold exactly", quoted(item.id()));
    codes::OVERFLOW.says(message).at(span).with_help("totals have at most 36 digits; check the counts above it")
}

fn open_choice(choice: Item) -> Diagnostic {
    if let Some(fault) = choice.exhausted() {
        return fault;
    }
    let ids = join(choice.alternatives().map(|alternative| quoted(alternative.id())), "or");
    let flags =
        join(choice.alternatives().take(MOST_FLAGS_SHOWN).map(|option| format!("`--with {}`", option.word())), "or");
    let message = format!("the choice {} is open: it can be {ids}", quoted(choice.id()));
    codes::OPEN_CHOICE.says(message).at(choice.span()).with_help(format!("pass {flags}"))
}

impl<'a> Item<'a> {
    /// The totals of `units` of this item, in one pass however many paths there are.
    ///
    /// Fails if a choice that is reached is open, or a total overflows.
    pub fn totals(self, units: Quantity, selection: &Selection) -> Result<Totals<'a>, Diagnostics> {
        if units <= Quantity::ZERO {
            return Err(codes::INVALID_NUMBER.says(format!("cannot build {units} units")).into());
        }
        selection.require_numbers(&[self])?;
        let zeros = vec![Quantity::ZERO; self.bom.items().len()];
        let mut totals = Totals { root: self, selection: selection.clone(), counts: zeros.clone(), amounts: zeros };
        totals.add(self, units, self.measure()).map_err(|_| too_large(self, self.span()))?;
        let mut open = Diagnostics::new();
        for item in self.bom.top_down() {
            let parents = totals.counts[item.index()];
            if parents.as_integer() == Some(0) {
                continue;
            }
            if selection.is_open(item) {
                open.push(open_choice(item));
                continue;
            }
            for used in selection.contents(item) {
                totals.add_use(used, parents).map_err(|_| too_large(used.child(), used.span()))?;
            }
        }
        open.sort();
        if open.is_empty() { Ok(totals) } else { Err(open) }
    }
}

impl<'a> Totals<'a> {
    fn add(&mut self, item: Item, pieces: Quantity, size: Option<&Measure>) -> Result<(), Overflow> {
        let index = item.index();
        self.counts[index] = self.counts[index].plus(pieces)?;
        if let Some((size, unit)) = size.and_then(|size| Some((size, item.unit()?))) {
            self.amounts[index] = self.amounts[index].plus(size.in_unit(unit).map_err(|_| Overflow)?.times(pieces)?)?;
        }
        Ok(())
    }

    fn add_use(&mut self, used: Use, parents: Quantity) -> Result<(), Overflow> {
        let (parent, child) = (used.parent(), used.child());
        let Some(unit) = parent.passes_sizes().then(|| parent.unit()).flatten() else {
            return self.add(child, parents.times(used.count())?, used.measure());
        };
        // A choice that is itself the machine may have no size to pass on.
        let mean = self.amounts[parent.index()].over(parents)?;
        let passed = (mean > Quantity::ZERO).then(|| Measure::new(mean, unit.clone()));
        self.add(child, parents.times(used.count())?, passed.as_ref().or(used.measure()))
    }

    /// The machine.
    pub fn root(&self) -> Item<'a> {
        self.root
    }

    pub(crate) fn units(&self) -> Quantity {
        self.counts[self.root.index()]
    }

    /// The choices that were made.
    pub fn selection(&self) -> &Selection {
        &self.selection
    }

    /// The total of one item, if the machine holds it.
    pub fn get(&self, item: Item<'a>) -> Option<Total<'a>> {
        let count = *self.counts.get(item.index()).filter(|count| count.as_integer() != Some(0))?;
        let measured = item.measure().is_some() || item != self.root;
        let amount =
            item.unit().filter(|_| measured).map(|unit| Measure::new(self.amounts[item.index()], unit.clone()));
        Some(Total { item, count, amount })
    }

    /// Everything in the machine, assemblies and itself included, each before its contents.
    pub fn all(&self) -> impl Iterator<Item = Total<'a>> {
        self.root.bom.top_down().filter_map(|item| self.get(item))
    }

    /// The parts list: the leaves, in the natural order of their ids.
    pub fn leaves(&self) -> Vec<Total<'a>> {
        let mut leaves: Vec<_> = self.root.bom.items().filter(|item| item.is_leaf()).collect();
        leaves.sort_by(|a, b| natural_cmp(a.id(), b.id()));
        leaves.into_iter().filter_map(|item| self.get(item)).collect()
    }
}
