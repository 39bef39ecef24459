//! What must be bought or made: totals and spares, less stock, down to where an assembly is bought whole.

mod demand;
mod pieces;

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use bom_core::{
    Diagnostic, Diagnostics, Item, Measure, Piece, Quantity, Selection, Totals, Unit, Use, text::natural_cmp,
};
use foldhash::{HashMap, HashSet};

use self::demand::Demand;
pub(crate) use self::pieces::Pieces;
use crate::{
    Task,
    catalogue::Catalogue,
    ticks::{in_units, whole},
};

/// So much of one part.
#[derive(Clone)]
pub(crate) struct Need<'a> {
    /// The items that ask for it, in natural order.
    pub(crate) members: Vec<Item<'a>>,
    /// In the unit of the first.
    pub(crate) pieces: Pieces,
}

#[derive(Default)]
pub(crate) struct Needs<'a> {
    /// One that kits cover is left with no pieces.
    pub(crate) bought: Vec<Need<'a>>,
    pub(crate) stocked: Vec<Task<'a>>,
    pub(crate) make: Vec<Task<'a>>,
    /// What can be neither bought nor made.
    pub(crate) unmet: Vec<Need<'a>>,
    /// By part and size, the names that entries give to measured pieces.
    pub(crate) names: HashMap<(usize, Quantity), BTreeSet<String>>,
    pub(crate) leeway: Leeway<'a>,
}

/// What could have been decided otherwise.
#[derive(Default)]
pub(crate) struct Leeway<'a> {
    /// The assemblies that are bought and could be made, from the top down.
    pub(crate) bought_whole: Vec<usize>,
    /// The assemblies that are made and could be bought.
    pub(crate) built: Vec<Item<'a>>,
    /// For each kit that is of use, the numbers of sets that would each cover one of its parts.
    pub(crate) covering_sets: BTreeMap<usize, BTreeSet<i128>>,
}

/// What a descent goes by, for any number of units.
pub(crate) struct Plan<'s> {
    /// The parts that are built though they could be bought.
    pub(crate) built: HashSet<usize>,
    /// By part.
    pub(crate) stock: HashMap<usize, Vec<Use<'s>>>,
    pub(crate) has_spares: bool,
    /// By kit, how many sets are bought. Nothing if kits play no part.
    pub(crate) sets: Option<&'s BTreeMap<usize, i128>>,
}

/// One pass through a machine, from the top.
struct Descent<'a, 's> {
    root: Item<'a>,
    selection: &'s Selection,
    catalogue: &'s Catalogue<'s>,
    plan: &'s Plan<'s>,
    /// By the index of each item that the pass has yet to reach.
    demands: HashMap<usize, Demand>,
    needs: Needs<'a>,
    warnings: &'s mut Diagnostics,
}

impl<'a> Need<'a> {
    pub(crate) fn item(&self) -> Item<'a> {
        self.members[0]
    }
}

impl Leeway<'_> {
    pub(crate) fn most_sets(&self, kit: usize) -> i128 {
        self.covering_sets.get(&kit).and_then(BTreeSet::last).copied().unwrap_or(0)
    }

    /// Each kit of `sets`, without those sets that nothing is taken from.
    pub(crate) fn sets_of_use(&self, sets: &BTreeMap<usize, i128>) -> impl Iterator<Item = (usize, i128)> {
        sets.iter().map(|(&kit, &sets)| (kit, sets.min(self.most_sets(kit)))).filter(|&(_, sets)| sets > 0)
    }
}

impl<'a> Needs<'a> {
    /// The articles that bear on them.
    pub(crate) fn articles(&self, catalogue: &Catalogue) -> BTreeSet<usize> {
        let kits = self.leeway.covering_sets.keys().flat_map(|&kit| catalogue.sold_as(&catalogue.kits[kit]));
        self.bought.iter().flat_map(|need| catalogue.sold(need.item())).chain(kits).collect()
    }

    pub(crate) fn under(
        totals: &Totals<'a>,
        plan: &Plan,
        catalogue: &Catalogue,
        warnings: &mut Diagnostics,
    ) -> Result<Self, Diagnostics> {
        let (root, selection) = (totals.root(), totals.selection());
        let units = totals.get(root).map(|total| total.count()).unwrap_or_default();
        let (demands, needs) = (HashMap::default(), Self::default());
        let mut descent = Descent { root, selection, catalogue, plan, demands, needs, warnings };
        descent.demands.entry(root.index()).or_default().add(root.into(), units)?;
        for items in from_the_top(totals, catalogue) {
            descent.meet(items)?;
        }
        let mut needs = descent.needs;
        needs.bought.sort_by(|a, b| natural_cmp(a.item().id(), b.item().id()));
        for tasks in [&mut needs.stocked, &mut needs.make] {
            tasks.sort_by(|a, b| natural_cmp(a.item.id(), b.item.id()));
        }
        Ok(needs)
    }
}

/// The items of each part, every part before all that it contains.
fn from_the_top<'a>(totals: &Totals<'a>, catalogue: &Catalogue) -> Vec<Vec<Item<'a>>> {
    let bom = totals.root().bom();
    // The items of one part have equally many levels beneath them.
    let mut heights = vec![0_usize; bom.items().len()];
    for item in bom.top_down().rev() {
        heights[item.index()] = item.contents().map(|used| heights[used.child().index()] + 1).max().unwrap_or(0);
    }
    let mut items: Vec<_> = totals.all().map(|total| total.item()).collect();
    items.sort_by_key(|&item| (Reverse(heights[item.index()]), catalogue.part(item)));
    items.chunk_by(|&a, &b| catalogue.part(a) == catalogue.part(b)).map(Vec::from).collect()
}

impl<'a> Descent<'a, '_> {
    /// Decides where the pieces of one part come from.
    fn meet(&mut self, mut members: Vec<Item<'a>>) -> Result<(), Diagnostic> {
        members.retain(|item| self.demands.contains_key(&item.index()));
        members.sort_by(|a, b| natural_cmp(a.id(), b.id()));
        let Some(&item) = members.first() else { return Ok(()) };
        let part = self.catalogue.part(item);
        let is_built = self.plan.built.contains(&part);
        let is_sold = !is_built && self.catalogue.sold(item).next().is_some();
        let recipe = self.catalogue.home_made(item).filter(|_| !is_sold);

        let (mut demand, mut shares) = (Demand::default(), Vec::new());
        for &member in &members {
            let mut own = self.demands.remove(&member.index()).unwrap_or_default();
            if recipe.is_some() || (item.is_leaf() && is_built) {
                own.make_all(member, recipe)?;
            }
            shares.push((member, own.assembled(is_sold)?));
            demand.absorb(item, member, &own)?;
        }
        let planned = demand.diy.count()?;
        if self.plan.has_spares {
            if demand.plain.0.is_empty() { &mut demand.diy } else { &mut demand.plain }.add_spares(&members)?;
        }
        let lines = self.plan.stock.get(&part).map(Vec::as_slice).unwrap_or_default();
        self.needs.stocked.extend(demand.take_stock(&members, lines, self.catalogue, self.warnings)?);

        let is_needed = !demand.plain.0.is_empty();
        if !is_built {
            self.take_from_kits(item, &mut demand.plain)?;
        }

        // A choice that is itself the machine may have no size to pass on.
        if item.passes_sizes() && (item != self.root || item.measure().is_some()) {
            self.pass_sizes_on(item, &demand, is_sold)?;
        } else {
            self.assemble(&shares, demand.assembled(is_sold)?)?;
        }
        if !demand.diy.0.is_empty() {
            self.needs.make.push(demand.making(item, recipe, planned)?);
        }
        if is_needed && !item.is_leaf() && is_sold {
            self.needs.leeway.bought_whole.push(part);
        } else if is_needed && !item.is_leaf() && is_built {
            self.needs.leeway.built.push(item);
        }
        self.needs.names.extend(demand.names.into_iter().map(|(size, names)| ((part, size), names)));
        if is_needed && is_sold {
            self.needs.bought.push(Need { members, pieces: demand.plain });
        } else if !demand.plain.0.is_empty() && item.is_leaf() {
            self.needs.unmet.push(Need { members, pieces: demand.plain });
        }
        Ok(())
    }

    /// Takes off what the sets that are bought hold of one part.
    fn take_from_kits(&mut self, item: Item, pieces: &mut Pieces) -> Result<(), Diagnostic> {
        let Some(bought) = self.plan.sets.filter(|_| !pieces.0.is_empty()) else { return Ok(()) };
        let (catalogue, needed) = (self.catalogue, pieces.clone());
        for (at, kit) in catalogue.kits_with(item).map(|at| (at, &catalogue.kits[at])).filter(|(_, kit)| kit.supply > 0)
        {
            let kerf = item.unit().and_then(|unit| Measure::new(kit.kerf_mm, Unit::new("mm")).in_unit(unit).ok());
            let sets = whole(bought.get(&at).copied().unwrap_or(0))?;
            for holding in kit.holdings.iter().filter(|holding| holding.part == catalogue.part(item)) {
                let size = holding.size.as_ref().zip(item.unit()).map(|(size, unit)| size.in_unit(unit)).transpose()?;
                // A length gives at least one piece, if any.
                let covering = match size.filter(|_| kerf.is_none()) {
                    Some(size) => needed.amount()?.over(size)?,
                    None => needed.count()?,
                };
                self.needs.leeway.covering_sets.entry(at).or_default().insert(in_units(covering, holding.count)?);
                match size {
                    Some(size) => pieces.take_amount(sets.times(holding.count)?, size, kerf)?,
                    None => {
                        pieces.take_pieces(sets.times(holding.count)?)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Asks for the alternative that a choice takes, in the sizes that are asked of the choice.
    fn pass_sizes_on(&mut self, choice: Item, demand: &Demand, is_sold: bool) -> Result<(), Diagnostic> {
        let Some((used, unit)) = self.selection.contents(choice).next().zip(choice.unit()) else { return Ok(()) };
        for (&size, &count) in demand.diy.0.iter().chain(demand.plain.0.iter().filter(|_| !is_sold)) {
            let (measure, below) =
                (Measure::new(size, unit.clone()), self.demands.entry(used.child().index()).or_default());
            let piece = Piece { size: Some(&measure), ..used.into() };
            below.add(piece, count.times(used.count())?)?;
            for name in demand.names.get(&size).into_iter().flatten() {
                below.name(piece, name.clone())?;
            }
        }
        Ok(())
    }

    /// Asks for the contents of `count` assemblies. Each item has its share of them, and the first also the spares.
    fn assemble(&mut self, shares: &[(Item, Quantity)], mut count: Quantity) -> Result<(), Diagnostic> {
        for (position, &(item, share)) in shares.iter().enumerate().rev() {
            let own = if position == 0 { count } else { share.min(count) };
            count = count.minus(own)?;
            for used in self.selection.contents(item).filter(|_| own > Quantity::ZERO) {
                let demand = self.demands.entry(used.child().index()).or_default();
                demand.add(used.into(), own.times(used.count())?)?;
            }
        }
        Ok(())
    }
}
