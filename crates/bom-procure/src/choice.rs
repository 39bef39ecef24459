//! A basket for each lot, and what the shops charge for them.

use foldhash::HashMap;

use crate::{baskets::Basket, market::Market, tariff::Purchase, ticks::Ticks, top_ups, work::Work};

/// An order that shops would accept.
#[derive(Clone)]
pub(crate) struct Choice {
    /// For each lot.
    pub(crate) baskets: Vec<Basket>,
    /// The packs that are added for free shipping.
    pub(crate) top_ups: Vec<Purchase>,
    pub(crate) total: Ticks,
}

/// What some baskets come to, with the top-ups that pay.
#[derive(Default)]
pub(crate) struct Settlement {
    top_ups: Vec<Purchase>,
    pub(crate) total: Ticks,
    /// No other top-ups bring the total below this.
    pub(crate) least: Ticks,
}

/// The shops that the baskets use, each with its subtotal.
fn subtotals(baskets: &[&Basket], market: &Market) -> impl Iterator<Item = (usize, Ticks)> + use<> {
    let mut subtotals = vec![None; market.shops.len()];
    for &(shop, spend) in baskets.iter().flat_map(|basket| &basket.spends) {
        *subtotals[shop].get_or_insert(0) += spend;
    }
    subtotals.into_iter().enumerate().filter_map(|(shop, subtotal)| Some((shop, subtotal?)))
}

impl Choice {
    /// With nothing added.
    pub(crate) fn plain(baskets: &[&Basket], market: &Market) -> Self {
        let total = subtotals(baskets, market).map(|(shop, subtotal)| market.shops[shop].charge(subtotal)).sum();
        Self { baskets: baskets.iter().copied().cloned().collect(), top_ups: Vec::new(), total }
    }

    /// Becomes this order, if it is cheaper.
    pub(crate) fn consider(&mut self, baskets: &[&Basket], Settlement { top_ups, total, .. }: Settlement) {
        if total < self.total {
            *self = Self { baskets: baskets.iter().copied().cloned().collect(), top_ups, total };
        }
    }
}

impl Settlement {
    /// At each shop, up to `most_combinations` of extra packs are tried.
    pub(crate) fn of(baskets: &[&Basket], market: &Market, most_combinations: usize, work: &mut Work) -> Self {
        let (mut settlement, mut ordered) = (Self::default(), None::<HashMap<_, _>>);
        work.spend(baskets.len());
        for (shop, subtotal) in subtotals(baskets, market) {
            let terms = &market.shops[shop];
            let (extra, is_proved) = match terms.short_of_free(subtotal) {
                Some(short) => {
                    let purchases = baskets.iter().flat_map(|basket| &basket.ordered);
                    let ordered =
                        ordered.get_or_insert_with(|| purchases.map(|one| (one.article, one.packs)).collect());
                    work.spend(ordered.len());
                    top_ups::cheapest(shop, subtotal, short, ordered, market, most_combinations, work)
                }
                None => (Default::default(), true),
            };
            let charge = terms.charge(subtotal + extra.sum);
            settlement.total += charge;
            settlement.least += if is_proved { charge } else { terms.least_charge(subtotal) };
            settlement.top_ups.extend(extra.purchases);
        }
        settlement
    }
}
