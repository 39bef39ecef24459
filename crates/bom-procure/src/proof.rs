//! Proves how little an order can cost, by branch and bound over what happens at each shop.
//!
//! Only the shops' charges tie the lots together. A shop that is paid at least its threshold `t` charges for a subtotal
//! `x` at least `w x + (1 - w) t`, for any weight `w` from 0 to 1. With such weights on the prices, each lot can take
//! its cheapest basket alone, and the sum is a bound. This is a Lagrangian relaxation. Where no split at a shop raises
//! it any more, the orders that lie between it and the best one are tried one by one.

mod leftovers;
mod relaxation;

use std::collections::BTreeMap;

use self::relaxation::{Relaxation, Relaxed};
use crate::{
    choice::Choice,
    lots::Lot,
    market::{FULL_WEIGHT, Market, Terms, Weight},
    ticks::Ticks,
    work::Work,
};

/// The steps that improve the weights of a new case, which starts from those of the case that it was split from.
const STEPS_FOR_A_CASE: usize = 8;
/// Before single orders are tried, better weights are worth more steps.
const STEPS_BEFORE_LEFTOVERS: usize = 60;
/// A step that overshoots makes the next ones this much as long.
const SHRINKING: f64 = 0.7;

/// What is assumed of one shop.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Undecided,
    Unused,
    /// It is used, and charges its shipping.
    Charging,
    /// It is sent enough to ship for free.
    Free,
}

/// The orders in which each shop has a certain standing.
struct Case {
    standings: Vec<Standing>,
    /// The weights that gave the highest bound.
    weights: Vec<Weight>,
    relaxed: Relaxed,
}

pub(crate) struct Prover<'a> {
    lots: &'a [Lot<'a>],
    market: &'a Market<'a>,
    relaxation: Relaxation<'a>,
}

impl Standing {
    /// The least that the shop is paid for goods.
    fn threshold(self, terms: &Terms) -> Ticks {
        match self {
            Self::Undecided | Self::Unused => 0,
            Self::Charging => terms.min_order,
            Self::Free => terms.threshold(),
        }
    }

    fn shipping(self, terms: &Terms) -> Ticks {
        if self == Self::Charging { terms.shipping } else { 0 }
    }
}

/// The least whole total that a weighted cost allows.
fn unweighted(cost: Ticks) -> Ticks {
    num_integer::div_ceil(cost, FULL_WEIGHT.into())
}

impl Case {
    fn bound(&self) -> Ticks {
        unweighted(self.relaxed.cost)
    }
}

impl<'a> Prover<'a> {
    pub(crate) fn new(lots: &'a [Lot], market: &'a Market) -> Self {
        Self { lots, market, relaxation: Relaxation::new(lots, market) }
    }

    /// A total that no order is below. It is that of `best` if the work suffices, which may have improved by then.
    pub(crate) fn bound(&mut self, best: &mut Choice, work: &mut Work) -> Ticks {
        // The lowest bound first. The number keeps equal ones apart.
        let (mut open, mut numbers) = (BTreeMap::new(), 0_usize..);
        let standings = vec![Standing::Undecided; self.market.shops.len()];
        let mut fresh = Vec::from_iter(self.case(standings, self.market.weights(|_| true), best.total, work));
        let (mut unsettled, mut reached) = (Ticks::MAX, 0);
        loop {
            open.extend(fresh.drain(..).map(|case| ((case.bound().max(reached), numbers.next()), case)));
            let Some(((bound, _), mut case)) = open.pop_first() else { return best.total.min(unsettled) };
            if bound >= best.total || work.is_over() {
                return bound.min(best.total).min(unsettled);
            }
            reached = bound;
            if self.most_underrated(&case).is_none() {
                self.tune(&mut case, STEPS_BEFORE_LEFTOVERS, best.total, work);
            }
            if let Some(shop) = self.most_underrated(&case) {
                fresh = self.split(&case, shop, best.total, work);
            } else if case.bound() < best.total {
                let least = leftovers::try_all(self.lots, self.market, &case, best, work);
                unsettled = unsettled.min(least.max(bound));
            }
        }
    }

    /// The undecided shop whose charges the bound leaves out most of.
    fn most_underrated(&self, case: &Case) -> Option<usize> {
        let missed = |shop: usize| {
            let subtotal = case.relaxed.subtotals[shop].filter(|_| case.standings[shop] == Standing::Undecided)?;
            Some((self.market.shops[shop].least_charge(subtotal) - subtotal, shop))
        };
        (0..self.market.shops.len()).filter_map(missed).filter(|&(missed, _)| missed > 0).max().map(|(_, shop)| shop)
    }

    fn split(&mut self, case: &Case, shop: usize, best: Ticks, work: &mut Work) -> Vec<Case> {
        let terms = &self.market.shops[shop];
        let free = (terms.free_from.is_some() && terms.shipping > 0).then_some(Standing::Free);
        let narrowed = |standing| {
            let (mut standings, mut weights) = (case.standings.clone(), case.weights.clone());
            standings[shop] = standing;
            weights[shop] = weights[shop].filter(|_| standing != Standing::Unused);
            self.case(standings, weights, best, work)
        };
        [Standing::Unused, Standing::Charging].into_iter().chain(free).filter_map(narrowed).collect()
    }

    /// Nothing if the shops that are left cannot supply all.
    fn case(&mut self, standings: Vec<Standing>, weights: Vec<Weight>, best: Ticks, work: &mut Work) -> Option<Case> {
        let relaxed = self.relaxation.at(&standings, &weights, work)?;
        let mut case = Case { standings, weights, relaxed };
        self.tune(&mut case, STEPS_FOR_A_CASE, best, work);
        Some(case)
    }

    /// Raises the bound by the subgradient method: a shop that gets less than its threshold is made cheaper, and one
    /// that gets more is made dearer again. Each step is as long as would reach `best` if the slope held.
    fn tune(&mut self, case: &mut Case, steps: usize, best: Ticks, work: &mut Work) {
        let full = f64::from(FULL_WEIGHT);
        let mut exact: Vec<_> = case.weights.iter().map(|weight| weight.map_or(full, f64::from)).collect();
        let (mut latest, mut stride) = (case.relaxed.clone(), 1.0);
        for _ in 0..steps {
            let slope = |shop: usize| {
                let threshold = case.standings[shop].threshold(&self.market.shops[shop]);
                let excess = (latest.subtotals[shop].unwrap_or(0) - threshold) as f64;
                let is_at_its_end = if excess > 0.0 { exact[shop] >= full } else { exact[shop] <= 0.0 };
                if is_at_its_end { 0.0 } else { excess }
            };
            let slopes: Vec<_> = (0..exact.len()).map(slope).collect();
            let steepness: f64 = slopes.iter().map(|slope| slope * slope).sum();
            if steepness == 0.0 || case.bound() >= best || work.is_over() {
                return;
            }
            let length = stride * (best as f64 * full - latest.cost as f64) / steepness;
            for (weight, slope) in exact.iter_mut().zip(slopes) {
                *weight = (*weight + length * slope).clamp(0.0, full);
            }
            let weights: Vec<_> =
                case.weights.iter().zip(&exact).map(|(old, exact)| old.and(Some(exact.round() as u16))).collect();
            let Some(relaxed) = self.relaxation.at(&case.standings, &weights, work) else { return };
            latest = relaxed;
            if latest.cost > case.relaxed.cost {
                case.weights = weights;
                case.relaxed = latest.clone();
            } else {
                stride *= SHRINKING;
            }
        }
    }
}
