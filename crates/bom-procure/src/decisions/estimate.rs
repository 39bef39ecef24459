//! What each item costs if prices simply add up, with no shipping. That suggests decisions to try, and at the lowest
//! prices it bounds what any decisions can cost.

use std::collections::BTreeSet;

use bom_core::{Alternative, Item, Measure, Overflow, Quantity, Use};
use foldhash::{HashMap, HashSet};

use super::{Decisions, Freedom, Search};
use crate::{
    articles::Article,
    stock::{HAVE_AMOUNT, HAVE_COUNT},
    ticks::whole,
};

/// A bound is rounded down to one part in this many of the currency, and lowered by as small a share.
const RESOLUTION: f64 = 1e6;
/// A guess takes an unsourced piece to cost this, so that it prefers fewer of them.
const PENALTY: f64 = 1e12;

/// The lower of the two holds. What cannot be had costs infinitely much.
#[derive(Clone, Copy)]
struct Price {
    for_a_piece: f64,
    /// For each of the item's unit.
    by_size: f64,
}

/// The prices of all that the machines may hold, from the bottom up.
#[derive(Default)]
struct Estimate<'a> {
    prices: HashMap<Item<'a>, Price>,
    /// The assemblies whose contents cost less than they do.
    made: Vec<Item<'a>>,
}

impl Price {
    const NONE: Self = Self::each(f64::INFINITY);

    const fn each(for_a_piece: f64) -> Self {
        Self { for_a_piece, by_size: f64::INFINITY }
    }

    fn min(self, other: Self) -> Self {
        Self { for_a_piece: self.for_a_piece.min(other.for_a_piece), by_size: self.by_size.min(other.by_size) }
    }

    fn of(self, size: Option<f64>) -> f64 {
        size.map_or(self.for_a_piece, |size| self.for_a_piece.min(self.by_size * size))
    }
}

fn in_unit_of(item: Item, size: Option<&Measure>) -> Option<f64> {
    Some(size?.in_unit(item.unit()?).ok()?.to_f64())
}

fn is_diy(value: Option<&bom_core::Value>) -> bool {
    value == Some(&true.into())
}

/// What a piece of an article costs at best, in the order's currency, if so many `pieces` are needed.
fn piece_price(search: &Search, article: &Article, pieces: Option<f64>) -> f64 {
    let Some(rate) = search.rates.of(article.shop) else { return f64::INFINITY };
    let in_a_pack = article.procurable.count.to_f64();
    let prices = article.breaks.iter().map(|step| {
        let share = |pieces: f64| (pieces / in_a_pack).ceil().max(step.min.to_f64()) / pieces;
        step.offer.price.to_f64() * pieces.map_or(1.0 / in_a_pack, share)
    });
    prices.fold(f64::INFINITY, f64::min) * rate.to_f64()
}

/// The lowest price of one set of a kit.
pub(super) fn set_price(search: &Search, kit: usize) -> f64 {
    let catalogue = search.buyer.catalogue;
    let prices = catalogue.kits[kit].articles.iter().map(|&at| piece_price(search, &catalogue.articles[at], None));
    prices.fold(f64::INFINITY, f64::min)
}

/// The lowest price of an item at the `allowed` shops. Without a number of `pieces`, no pack is left over.
fn offered(search: &Search, item: Item, pieces: Option<f64>, allowed: impl Fn(usize) -> bool) -> Price {
    let catalogue = search.buyer.catalogue;
    if search.buyer.built.contains(&catalogue.part(item)) {
        return Price::NONE;
    }
    let price = |article: &Article| match in_unit_of(item, article.procurable.measure.as_ref()) {
        Some(size) => Price { by_size: piece_price(search, article, None) / size, ..Price::NONE },
        None => Price::each(piece_price(search, article, pieces)),
    };
    catalogue.offered(item).filter(|article| allowed(article.shop)).map(price).fold(Price::NONE, Price::min)
}

impl<'a> Estimate<'a> {
    /// `bought` gives what an item costs as it is, and an unsourced leaf costs `penalty`.
    fn of(search: &Search<'a, '_>, penalty: f64, bought: impl Fn(Item<'a>) -> Price) -> Self {
        let (buyer, mut estimate) = (search.buyer, Self::default());
        for &item in search.machines.reach.iter().rev() {
            let is_built = buyer.built.contains(&buyer.catalogue.part(item));
            let is_sold = !is_built && buyer.catalogue.sold(item).next().is_some();
            let as_it_is = bought(item);
            let made = if !item.is_leaf() {
                estimate.made_price(search, item)
            } else if is_built || (!is_sold && buyer.catalogue.home_made(item).is_some()) {
                Price::each(0.0)
            } else {
                Price::each(penalty)
            };
            let size = Some(in_unit_of(item, item.measure()).unwrap_or(1.0));
            if is_sold && !item.is_leaf() && made.of(size) < as_it_is.of(size) {
                estimate.made.push(item);
            }
            let must_be_bought = is_sold && !item.is_leaf() && search.freedom == Freedom::KitsOnly;
            estimate.prices.insert(item, as_it_is.min(if must_be_bought { Price::each(penalty) } else { made }));
        }
        estimate
    }

    fn made_price(&self, search: &Search<'a, '_>, item: Item<'a>) -> Price {
        if !item.is_choice() {
            return Price::each(item.contents().map(|used| self.line(used)).sum());
        }
        let price = |option: Alternative<'a>| match option.fits().filter(|_| item.passes_sizes()) {
            Some(used) if !is_diy(used.attribute("diy")) => {
                let (price, count) = (self.prices[&used.child()], used.count().to_f64());
                let one = item.unit().map(|unit| Measure::new(1, unit.clone()));
                let size = in_unit_of(used.child(), one.as_ref()).unwrap_or(1.0);
                Price { for_a_piece: price.for_a_piece * count, by_size: price.by_size * size * count }
            }
            _ => Price::each(self.option(option)),
        };
        search.machines.options(item).into_iter().map(price).fold(Price::NONE, Price::min)
    }

    fn option(&self, option: Alternative<'a>) -> f64 {
        option.fits().map_or(0.0, |used| self.line(used))
    }

    /// What is made by hand counts as free.
    fn line(&self, used: Use<'a>) -> f64 {
        if is_diy(used.attribute("diy")) || used.count() == Quantity::ZERO {
            return 0.0;
        }
        let (price, size) = (self.prices.get(&used.child()), in_unit_of(used.child(), used.measure()));
        price.map_or(f64::INFINITY, |price| price.of(size.or(Some(1.0)))) * used.count().to_f64()
    }
}

/// The decisions that look cheapest if only these shops are used.
pub(super) fn cheapest_at<'a>(search: &mut Search<'a, '_>, shops: &BTreeSet<usize>) -> Decisions<'a> {
    // As if every alternative were taken, which is right for an item that is in only one.
    let mut counts = HashMap::from_iter([(search.buyer.root, search.buyer.request.units.to_f64())]);
    for item in &search.machines.reach {
        let parents = counts.get(item).copied().unwrap_or(0.0);
        for used in item.contents() {
            *counts.entry(used.child()).or_default() += parents * used.count().to_f64();
        }
    }
    let pieces = |item| counts.get(&item).copied().filter(|&count| count > 0.0);
    let estimate =
        Estimate::of(search, PENALTY, |item| offered(search, item, pieces(item), |shop| shops.contains(&shop)));
    let made = estimate.made.iter().map(|&item| search.buyer.catalogue.part(item)).collect();
    let machine = search.machines.machine(|options| {
        options.iter().copied().min_by(|&a, &b| estimate.option(a).total_cmp(&estimate.option(b))).unwrap_or(options[0])
    });
    Decisions { made, ..Decisions::plain(machine) }
}

/// No decisions cost less, or none that leave nothing unsourced if `is_complete`.
pub(super) fn bound(search: &Search, is_complete: bool) -> Result<Quantity, Overflow> {
    let (buyer, catalogue) = (search.buyer, search.buyer.catalogue);
    let loose = |item| offered(search, item, None, |_| true);
    let shares = shares_in_kits(search, loose);
    let says_it_has = |item: &&Item| [HAVE_COUNT, HAVE_AMOUNT].iter().any(|name| item.attributes().get(name).is_some());
    let had: HashSet<_> = search.machines.reach.iter().filter(says_it_has).map(|&item| catalogue.part(item)).collect();
    let bought = |item| match catalogue.part(item) {
        part if had.contains(&part) || buyer.stock.contains_key(&part) => Price::each(0.0),
        part => shares.get(&part).map_or(loose(item), |&share| loose(item).min(Price::each(share))),
    };
    let estimate = Estimate::of(search, if is_complete { f64::INFINITY } else { 0.0 }, bought);
    let each = estimate.prices[&buyer.root].of(Some(in_unit_of(buyer.root, buyer.root.measure()).unwrap_or(1.0)));
    let least = each * buyer.request.units.to_f64() * (RESOLUTION - 1.0);
    whole(if least.is_finite() { least as i128 } else { 0 })?.over(whole(RESOLUTION as i128)?)
}

/// By part, a price for a piece such that no kit costs less than its pieces do. A kit's price is shared out among the
/// counted leaves that are also sold loose, in proportion to their prices.
fn shares_in_kits<'a>(search: &Search<'a, '_>, loose: impl Fn(Item<'a>) -> Price) -> HashMap<usize, f64> {
    let catalogue = search.buyer.catalogue;
    let counted = search.machines.reach.iter().filter(|item| item.is_leaf() && item.unit().is_none());
    let prices = counted.map(|&item| (catalogue.part(item), loose(item).for_a_piece));
    let prices: HashMap<_, _> = prices.filter(|(_, price)| price.is_finite()).collect();
    let price = |part| prices.get(&part).copied().unwrap_or(0.0);
    let mut shares = HashMap::<_, f64>::default();
    for (at, kit) in catalogue.kits.iter().enumerate().filter(|(_, kit)| kit.supply > 0) {
        let worth: f64 = kit.holdings.iter().map(|holding| price(holding.part) * holding.count.to_f64()).sum();
        let discount = (set_price(search, at) / worth).min(1.0);
        for holding in &kit.holdings {
            let share = shares.entry(holding.part).or_insert(f64::INFINITY);
            *share = share.min(price(holding.part) * discount);
        }
    }
    shares
}
