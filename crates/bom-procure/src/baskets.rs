//! Baskets: the ways of buying one lot that may be part of the cheapest order.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use bom_core::Overflow;
use rayon::prelude::*;

use crate::{
    lots::Lot,
    market::{FULL_WEIGHT, Market, Weight},
    tariff::Purchase,
    ticks::{MOST_TICKS, Ticks},
    work::{Effort, Work},
};

/// The sets of shops that are tried for one lot. Each shop is tried alone as well, so that no offer goes unweighed.
const MOST_SUBSETS: usize = 64;
/// A quick search makes do with these.
const FEW_SUBSETS: usize = 6;
/// The dearer covers that are kept of one lot.
const MOST_OTHERS: usize = 40;
/// How many steps beyond the need a purchase is tried at. Final top-ups go further, but the search does not see them.
const MOST_PADDING: usize = 3;

#[derive(Clone)]
pub(crate) struct Basket {
    /// For each want of its way.
    pub(crate) purchases: Vec<Vec<Purchase>>,
    pub(crate) way: usize,
    /// The purchases as a shop sees them: each article once.
    pub(crate) ordered: Vec<Purchase>,
    /// The article of which more is ordered than the purchases need.
    pub(crate) padded: Option<usize>,
    pub(crate) cost: Ticks,
    /// What it spends at each shop that it uses.
    pub(crate) spends: Vec<(usize, Ticks)>,
}

/// Finds the baskets of one lot.
struct Shopper<'a> {
    lot: &'a Lot<'a>,
    market: &'a Market<'a>,
    work: Work,
}

impl Basket {
    pub(crate) fn new(purchases: Vec<Vec<Purchase>>, way: usize, market: &Market) -> Option<Self> {
        let mut sums = BTreeMap::<_, i128>::new();
        for purchase in purchases.iter().flatten() {
            *sums.entry(purchase.article).or_default() += purchase.packs;
        }
        let orderable = |(article, packs): (usize, i128)| {
            Some(Purchase { article, packs: market.tariffs[article].round_up(packs)? })
        };
        let ordered = sums.into_iter().map(orderable).collect::<Option<_>>()?;
        Some(Self { purchases, way, ordered, padded: None, cost: 0, spends: Vec::new() }.priced(market))
    }

    fn priced(mut self, market: &Market) -> Self {
        let mut spends = BTreeMap::<_, Ticks>::new();
        for purchase in &self.ordered {
            let tariff = &market.tariffs[purchase.article];
            let spend = spends.entry(tariff.shop).or_default();
            *spend = spend.saturating_add(tariff.cost(purchase.packs));
        }
        self.cost = spends.values().copied().fold(0, Ticks::saturating_add);
        self.spends = spends.into_iter().collect();
        self
    }

    /// What it spends at one shop, if it uses it.
    pub(crate) fn spend_at(&self, shop: usize) -> Option<Ticks> {
        self.spends.iter().find(|&&(other, _)| other == shop).map(|&(_, spend)| spend)
    }

    /// With a few more packs of an article that has a minimum, which could not be added on their own.
    fn paddings(&self, market: &Market) -> Vec<Self> {
        let mut baskets = Vec::new();
        for (at, &Purchase { article, packs }) in self.ordered.iter().enumerate() {
            let tariff = &market.tariffs[article];
            if !tariff.tiers.iter().any(|tier| tier.multiple < tier.min && tier.min <= packs) {
                continue;
            }
            let larger = std::iter::successors(Some(packs), |packs| tariff.round_up(packs + 1));
            for packs in larger.skip(1).take(MOST_PADDING) {
                let mut basket = Self { padded: Some(article), ..self.clone() };
                basket.ordered[at].packs = packs;
                baskets.push(basket.priced(market));
            }
        }
        baskets
    }
}

impl Lot<'_> {
    /// The shops that sell something for it.
    pub(crate) fn shops(&self, market: &Market) -> BTreeSet<usize> {
        let sources = self.ways.iter().flatten().flat_map(|want| &want.sources);
        sources.map(|source| market.tariffs[source.article].shop).collect()
    }

    /// The cheapest basket that can be found at weighted prices, and a weighted cost that none of its ways is below.
    pub(crate) fn cheapest(&self, market: &Market, weights: &[Weight], work: &mut Work) -> Option<(Basket, Ticks)> {
        let mut best = None::<(usize, Vec<_>, Ticks)>;
        for (way, wants) in self.ways.iter().enumerate() {
            let covers = wants.iter().map(|want| want.cheapest(market, weights, work));
            let Some((purchases, costs)) = covers.collect::<Option<(Vec<_>, Vec<_>)>>() else { continue };
            let cost = costs.into_iter().fold(0, Ticks::saturating_add);
            best = best.filter(|&(.., least)| least <= cost).or(Some((way, purchases, cost)));
        }
        let (way, purchases, cost) = best?;
        Some((Basket::new(purchases, way, market)?, cost))
    }
}

/// For each lot, its baskets, the cheapest first.
pub(crate) fn of_all(
    lots: &[Lot],
    market: &Market,
    effort: Effort,
    work: &mut Work,
) -> Result<Vec<Vec<Basket>>, Overflow> {
    let shop = |lot| {
        let mut shopper = Shopper { lot, market, work: Work::up_to(usize::MAX) };
        Ok((shopper.baskets(effort)?, shopper.work.spent()))
    };
    let (baskets, spent): (_, Vec<_>) = lots.par_iter().map(shop).collect::<Result<_, Overflow>>()?;
    work.spend(spent.into_iter().sum());
    Ok(baskets)
}

fn tidy(baskets: &mut Vec<Basket>) {
    baskets.sort_by(|a, b| (a.cost, a.spends.len(), &a.spends).cmp(&(b.cost, b.spends.len(), &b.spends)));
    baskets.dedup_by(|a, b| a.spends == b.spends);
}

impl Shopper<'_> {
    fn baskets(&mut self, effort: Effort) -> Result<Vec<Basket>, Overflow> {
        let mut all = self.by_barring_shops(if effort == Effort::Quick { FEW_SUBSETS } else { MOST_SUBSETS });
        let least = all.first().map(|basket| basket.cost).filter(|&cost| cost < MOST_TICKS).ok_or(Overflow)?;
        for only in self.lot.shops(self.market) {
            all.extend(self.cheapest(|shop| shop == only));
        }
        all.retain(|basket| basket.cost < MOST_TICKS);
        tidy(&mut all);
        if effort == Effort::Thorough {
            all.extend(self.dearer(&all, least));
            tidy(&mut all);
        }
        Ok(all)
    }

    fn cheapest(&mut self, allowed: impl Fn(usize) -> bool) -> Option<Basket> {
        Some(self.lot.cheapest(self.market, &self.market.weights(allowed), &mut self.work)?.0)
    }

    /// The cheapest cover from all shops and then from fewer and fewer. Barring a shop that the cheapest cover does not
    /// use changes nothing, so only those that it does are barred.
    fn by_barring_shops(&mut self, subsets: usize) -> Vec<Basket> {
        let (mut pending, mut seen, mut all) = (VecDeque::from([BTreeSet::new()]), BTreeSet::new(), Vec::new());
        for _ in 0..subsets {
            let Some(barred) = pending.pop_front() else { break };
            let Some(basket) = self.cheapest(|shop| !barred.contains(&shop)) else { continue };
            for &(shop, _) in &basket.spends {
                let wider: BTreeSet<_> = barred.iter().copied().chain([shop]).collect();
                if seen.insert(wider.clone()) {
                    pending.push_back(wider);
                }
            }
            all.push(basket);
        }
        all
    }

    /// Covers that cost more than the `least`, and may repay that by reaching free shipping or a minimum order.
    fn dearer(&mut self, cheapest: &[Basket], least: Ticks) -> Vec<Basket> {
        let market = self.market;
        let terms = self.lot.shops(market).into_iter().map(|shop| &market.shops[shop]);
        let stakes = terms.filter(|terms| terms.threshold() > 0).map(|terms| terms.stake());
        let Some(stake) = stakes.max().filter(|&stake| stake > 0) else { return Vec::new() };
        let mut baskets: Vec<_> = cheapest.iter().flat_map(|basket| basket.paddings(market)).collect();
        if let [want] = &self.lot.ways[0][..] {
            // One cover can tip the balance at two shops.
            let limit = (least + 2 * stake) * Ticks::from(FULL_WEIGHT);
            let covers = want.some_below(market, &market.weights(|_| true), limit, &mut self.work).into_iter();
            baskets.extend(covers.filter_map(|cover| Basket::new(vec![cover.purchases], 0, market)));
        }
        // Padding is added to baskets that are dearer already.
        baskets.retain(|basket| basket.cost < least + 3 * stake);
        tidy(&mut baskets);
        baskets.truncate(MOST_OTHERS);
        baskets
    }
}
