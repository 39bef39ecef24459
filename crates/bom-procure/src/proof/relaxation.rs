//! What an order costs at weighted prices, if each lot may be bought without regard to the others.

use foldhash::HashMap;

use super::Standing;
use crate::{
    baskets::Basket,
    lots::{Floor, Lot},
    market::{FULL_WEIGHT, Market, Weight},
    ticks::{MOST_TICKS, Ticks},
    work::Work,
};

/// The work of looking up what a lot cost before.
const WORK_OF_A_RECALL: usize = 6;
/// The work of pricing a lot anew, beside the search for its packs.
const WORK_OF_A_PRICING: usize = 60;
/// Leaves room to add many weighted costs.
const MOST_COST: Ticks = MOST_TICKS * FULL_WEIGHT as Ticks;

#[derive(Clone)]
pub(super) struct Relaxed {
    /// Weighted. No order with these standings costs less.
    pub(super) cost: Ticks,
    /// What each lot adds to that.
    pub(super) shares: Vec<Ticks>,
    /// For each shop, if it is used. They are not weighted.
    pub(super) subtotals: Vec<Option<Ticks>>,
}

/// The least that one lot costs.
struct Least {
    cost: Ticks,
    /// By shop.
    spends: Vec<(usize, Ticks)>,
}

/// One lot, with what it cost at all the weights so far. Most changes of weights leave its own shops alone.
struct Memory<'a> {
    lot: &'a Lot<'a>,
    shops: Vec<usize>,
    by_weights: HashMap<Vec<Weight>, Option<Least>>,
}

pub(super) struct Relaxation<'a> {
    market: &'a Market<'a>,
    memories: Vec<Memory<'a>>,
}

impl<'a> Relaxation<'a> {
    pub(super) fn new(lots: &'a [Lot], market: &'a Market) -> Self {
        let memory =
            |lot: &'a Lot| Memory { lot, shops: Vec::from_iter(lot.shops(market)), by_weights: HashMap::default() };
        Self { market, memories: lots.iter().map(memory).collect() }
    }

    /// Nothing if some lot cannot be bought.
    pub(super) fn at(&mut self, standings: &[Standing], weights: &[Weight], work: &mut Work) -> Option<Relaxed> {
        let market = self.market;
        let mut relaxed = Relaxed { cost: 0, shares: Vec::new(), subtotals: vec![None; weights.len()] };
        let mut key = Vec::new();
        for memory in &mut self.memories {
            work.spend(WORK_OF_A_RECALL);
            key.clear();
            key.extend(memory.shops.iter().map(|&shop| weights[shop]));
            if !memory.by_weights.contains_key(&key) {
                work.spend(WORK_OF_A_PRICING);
                memory.by_weights.insert(key.clone(), least(memory.lot, market, weights, work));
            }
            let least = memory.by_weights[&key].as_ref()?;
            relaxed.shares.push(least.cost.min(MOST_COST));
            for &(shop, spend) in &least.spends {
                *relaxed.subtotals[shop].get_or_insert(0) += spend.min(MOST_TICKS);
            }
        }
        work.spend(weights.len() * WORK_OF_A_RECALL);
        relaxed.cost = relaxed.shares.iter().sum();
        for ((terms, standing), weight) in market.shops.iter().zip(standings).zip(weights) {
            let unpriced = FULL_WEIGHT - weight.unwrap_or(FULL_WEIGHT);
            relaxed.cost += standing.threshold(terms) * Ticks::from(unpriced);
            relaxed.cost += standing.shipping(terms) * Ticks::from(FULL_WEIGHT);
        }
        Some(relaxed)
    }
}

fn least(lot: &Lot, market: &Market, weights: &[Weight], work: &mut Work) -> Option<Least> {
    match &lot.floor {
        None => lot.cheapest(market, weights, work).map(|(basket, cost)| Least { cost, spends: basket.spends }),
        Some(Floor::InPacks(want)) => {
            let (purchases, cost) = want.cheapest(market, weights, work)?;
            Some(Least { cost, spends: Basket::new(vec![purchases], 0, market)?.spends })
        }
        Some(Floor::Loose(wants)) => {
            let buys = wants.iter().filter(|want| want.amount > 0).map(|want| want.loose(market, weights));
            let (spends, costs): (_, Vec<_>) = buys.collect::<Option<_>>()?;
            Some(Least { cost: costs.into_iter().fold(0, Ticks::saturating_add), spends })
        }
    }
}
