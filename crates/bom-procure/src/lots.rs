//! Lots: the needs that share articles, and so must be bought together.

mod lengths;
mod planning;
mod poured;
mod rationing;
mod sharing;

use bom_core::{Diagnostics, Overflow, Quantity, Unit};
use foldhash::HashMap;
use rayon::prelude::*;

pub(crate) use self::{lengths::Lengths, poured::Pool};
use crate::{
    catalogue::Catalogue,
    cutting::Plan,
    kits::Kit,
    market::Market,
    needs::Need,
    packs::{Source, Want},
    ticks::in_units,
    work::{Effort, Work},
};

/// Every way of a lot is priced each time that the lot is, so more would slow the whole search down.
const MOST_WAYS: usize = 300;

/// What the whole numbers of a lot count: so much of a unit, or of a piece.
#[derive(Clone)]
pub(crate) struct Scale {
    pub(crate) step: Quantity,
    pub(crate) unit: Option<Unit>,
}

pub(crate) struct Lot<'a> {
    /// Each is a list of wants that together meet all the needs.
    pub(crate) ways: Vec<Vec<Want>>,
    /// Something that costs no more than any way, if there may be better ways than these.
    pub(crate) floor: Option<Floor>,
    pub(crate) purpose: Purpose<'a>,
}

pub(crate) enum Floor {
    /// A want that every way covers too.
    InPacks(Want),
    /// Wants that may share packs, and so only pay for what they use.
    Loose(Vec<Want>),
}

/// What the wants of each way are for.
pub(crate) enum Purpose<'a> {
    /// Each want is a pool's.
    Poured(Vec<Vec<Pool<'a>>>),
    /// Each way is a plan's, with a want for each kind of bar.
    Cut(Box<Lengths<'a>>, Vec<Plan>),
}

/// The lots ask for no more than the shops have. What they lack of each need is added to `short`.
pub(crate) fn form<'a>(
    needs: &[Need<'a>],
    catalogue: &Catalogue,
    market: &Market,
    effort: Effort,
    short: &mut Vec<Need<'a>>,
    work: &mut Work,
) -> Result<Vec<Lot<'a>>, Diagnostics> {
    let (mut lots, mut to_cut, mut faults) = (Vec::new(), Vec::new(), Diagnostics::new());
    for members in linked(needs, catalogue) {
        if is_cut(&members, catalogue) {
            to_cut.extend(faults.keep(Lengths::of(&members, catalogue, market, short, work)).flatten());
        } else {
            lots.extend(faults.keep(poured::lot(&members, catalogue, market, short)));
        }
    }
    if !faults.is_empty() {
        return Err(faults);
    }
    let all_lengths: usize = to_cut.iter().map(|lot| lot.lengths.len()).sum();
    let plan = |lengths: Lengths<'a>| {
        let mut work = Work::up_to(planning::allowance(effort) / all_lengths * lengths.lengths.len());
        (lengths.planned(market, effort, &mut work), work.spent())
    };
    for (lot, spent) in to_cut.into_par_iter().map(plan).collect::<Vec<_>>() {
        lots.push(lot);
        work.spend(spent);
    }
    Ok(lots)
}

/// So many sets of a kit.
pub(crate) fn of_kit<'a>(kit: &Kit, sets: i128, catalogue: &Catalogue) -> Result<Lot<'a>, Overflow> {
    let source = |at| Ok(Source::new(at, in_units(catalogue.procurable(at).count, Quantity::ONE)?));
    let sources = catalogue.sold_as(kit).map(source).collect::<Result<_, Overflow>>()?;
    let want = Want { amount: sets, sources, is_undivided: false };
    let pool = Pool { items: Vec::new(), want, scale: Scale { step: Quantity::ONE, unit: None } };
    Ok(Lot::poured(vec![vec![pool]], None))
}

/// The groups of needs that a chain of shared articles links.
fn linked<'n, 'a>(needs: &'n [Need<'a>], catalogue: &Catalogue) -> Vec<Vec<&'n Need<'a>>> {
    let needs: Vec<_> = needs.iter().filter(|need| !need.pieces.0.is_empty()).collect();
    let mut users = HashMap::<usize, Vec<usize>>::default();
    for (at, need) in needs.iter().enumerate() {
        for article in catalogue.sold(need.item()) {
            users.entry(article).or_default().push(at);
        }
    }
    let (mut is_placed, mut groups) = (vec![false; needs.len()], Vec::new());
    for start in 0..needs.len() {
        let (mut pending, mut members) = (vec![start], Vec::new());
        while let Some(at) = pending.pop() {
            if !std::mem::replace(&mut is_placed[at], true) {
                members.push(needs[at]);
                pending.extend(catalogue.sold(needs[at].item()).filter_map(|article| users.remove(&article)).flatten());
            }
        }
        groups.extend((!members.is_empty()).then_some(members));
    }
    groups
}

/// Lengths add up as masses do, as long as they can only come from reels and no piece would be shared between two.
fn is_cut(needs: &[&Need], catalogue: &Catalogue) -> bool {
    let sold = needs.iter().flat_map(|need| catalogue.sold(need.item()));
    let articles: Vec<_> = sold.map(|at| &catalogue.articles[at]).collect();
    let mut sizes = articles.iter().filter_map(|article| article.procurable.measure.as_ref());
    let adds_up = match articles[..] {
        [only] => only.procurable.in_any_amount && only.available.is_none(),
        _ => articles.iter().all(|article| article.is_endless()),
    };
    sizes.any(|size| size.unit().is_length()) && !adds_up
}
