//! The cheapest packs that together hold an amount, by branch and bound. Time does not grow with the amount.

use bom_core::Quantity;
use num_integer::{div_ceil, gcd};

use crate::{
    market::{Market, Weight},
    tariff::{Purchase, UNLIMITED},
    ticks::Ticks,
    work::Work,
};

/// The effort for the cheapest cover. Beyond it, the best so far is taken and not called proved.
const STEPS_FOR_THE_CHEAPEST: usize = 100_000;
/// The effort for dearer covers, which seldom matter.
const STEPS_FOR_OTHERS: usize = 3000;
/// The work of one step, and of making one candidate.
const WORK_OF_A_STEP: usize = 12;
/// Trying so few numbers of bundles is quicker than working out which can be skipped.
const FEW_BUNDLES: i128 = 8;

/// An amount, and the articles that serve it.
#[derive(Clone)]
pub(crate) struct Want {
    pub(crate) amount: i128,
    pub(crate) sources: Vec<Source>,
    /// Whether all must come from one source. Sharing a length between reels could part a piece.
    pub(crate) is_undivided: bool,
}

/// Packs that hold the amount of a want.
#[derive(Clone, Default)]
pub(crate) struct Cover {
    pub(crate) purchases: Vec<Purchase>,
    /// At weighted prices.
    pub(crate) cost: Ticks,
}

#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub(crate) article: usize,
    /// What a pack holds.
    pub(crate) size: i128,
    /// The packs that this want may have, where others draw on the same supply.
    pub(crate) share: i128,
}

/// One tier of a source, counted in bundles of as many packs as its multiple.
#[derive(Clone, Copy)]
struct Candidate {
    source: usize,
    packs_in_bundle: i128,
    size: i128,
    price: Ticks,
    fewest: i128,
    most: i128,
    /// The price for each unit of size.
    rate: f64,
    is_portion: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// Each find lowers the limit.
    Cheapest,
    /// Covers below the limit that differ by more than a few portions.
    Varied,
    /// Every cover below the limit.
    All,
}

struct Search<'a> {
    want: &'a Want,
    goal: Goal,
    /// The best value for money first.
    candidates: Vec<Candidate>,
    taken: Vec<Purchase>,
    /// For each source. An article has one price, so a cover takes only one of its tiers.
    is_taken: Vec<bool>,
    steps_left: usize,
    /// What a cover must cost less than.
    limit: Ticks,
    found: Vec<Cover>,
}

/// A whole number that is certainly not above `estimate`'s true value rounded up.
pub(crate) fn safely_below(estimate: f64) -> Ticks {
    (estimate * (1.0 - 1e-12)).ceil() as Ticks
}

impl Source {
    pub(crate) fn new(article: usize, size: i128) -> Self {
        Self { article, size, share: UNLIMITED }
    }
}

impl Want {
    fn candidates(&self, market: &Market, weights: &[Weight]) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for (at, source) in self.sources.iter().enumerate() {
            let tariff = &market.tariffs[source.article];
            let Some(weight) = weights[tariff.shop] else { continue };
            for tier in tariff.tiers.iter().filter(|tier| tier.min <= source.share) {
                let price = tier.price * Ticks::from(weight);
                let bundles = |packs: i128| if tier.multiple == 1 { packs } else { packs / tier.multiple };
                candidates.push(Candidate {
                    source: at,
                    packs_in_bundle: tier.multiple,
                    size: source.size.saturating_mul(tier.multiple),
                    price: price.saturating_mul(tier.multiple),
                    fewest: bundles(tier.min),
                    most: bundles(tier.max.min(source.share)),
                    rate: price as f64 / source.size as f64,
                    is_portion: tariff.portion != Quantity::ONE && tier.multiple == 1,
                });
            }
        }
        candidates.sort_by(|a, b| a.rate.total_cmp(&b.rate).then(a.size.cmp(&b.size)));
        candidates
    }

    /// The covers that were found, and whether the search was finished in so many `steps`.
    fn search(
        &self,
        candidates: Vec<Candidate>,
        goal: Goal,
        limit: Ticks,
        steps: usize,
        work: &mut Work,
    ) -> (Vec<Cover>, bool) {
        if self.amount == 0 {
            return (vec![Cover::default()], true);
        }
        work.spend(candidates.len() * WORK_OF_A_STEP);
        let grain = candidates.iter().fold(0, |grain, candidate| gcd(grain, candidate.size)).max(1);
        let (taken, is_taken, found) = (Vec::new(), vec![false; self.sources.len()], Vec::new());
        let mut search = Search { want: self, goal, candidates, taken, is_taken, steps_left: steps, limit, found };
        search.branch(0, div_ceil(self.amount, grain) * grain, 0);
        work.spend((steps - search.steps_left) * WORK_OF_A_STEP);
        (search.found, search.steps_left > 0)
    }

    /// The cheapest cover that can be found, and a cost that none is below. Nothing if the shops have too little.
    pub(crate) fn cheapest(
        &self,
        market: &Market,
        weights: &[Weight],
        work: &mut Work,
    ) -> Option<(Vec<Purchase>, Ticks)> {
        let candidates = self.candidates(market, weights);
        let (mut found, is_finished) =
            self.search(candidates, Goal::Cheapest, Ticks::MAX, STEPS_FOR_THE_CHEAPEST, work);
        match found.pop() {
            Some(cover) if is_finished => Some((cover.purchases, cover.cost)),
            Some(cover) => Some((cover.purchases, self.loose(market, weights)?.1)),
            None => Some((self.first_cover(market, weights)?, self.loose(market, weights)?.1)),
        }
    }

    /// Takes from each source in turn, whatever it costs.
    fn first_cover(&self, market: &Market, weights: &[Weight]) -> Option<Vec<Purchase>> {
        let (mut cover, mut missing) = (Vec::new(), self.amount);
        for source in self.sources.iter().filter(|source| weights[market.tariffs[source.article].shop].is_some()) {
            let packs = market.tariffs[source.article].towards(div_ceil(missing, source.size), source.share);
            missing = missing.saturating_sub(packs.saturating_mul(source.size));
            cover.extend((packs > 0).then_some(Purchase { article: source.article, packs }));
        }
        (missing <= 0).then_some(cover)
    }

    /// All that the `allowed` shops can send.
    pub(crate) fn capacity(&self, market: &Market, allowed: &dyn Fn(usize) -> bool) -> i128 {
        let open = self.sources.iter().filter(|source| allowed(market.tariffs[source.article].shop));
        let amounts =
            open.map(|source| market.tariffs[source.article].round_down(source.share).saturating_mul(source.size));
        amounts.fold(0, i128::saturating_add)
    }

    /// Some of the covers that cost less than `limit`. A dearer one can repay itself by earning free shipping.
    pub(crate) fn some_below(&self, market: &Market, weights: &[Weight], limit: Ticks, work: &mut Work) -> Vec<Cover> {
        self.search(self.candidates(market, weights), Goal::Varied, limit, STEPS_FOR_OTHERS, work).0
    }

    /// The covers that cost less than `limit`, and whether every other is one of them with packs added.
    pub(crate) fn all_below(
        &self,
        market: &Market,
        weights: &[Weight],
        limit: Ticks,
        work: &mut Work,
    ) -> (Vec<Cover>, bool) {
        let steps = (work.left() / WORK_OF_A_STEP).min(STEPS_FOR_THE_CHEAPEST);
        let (covers, is_finished) = self.search(self.candidates(market, weights), Goal::All, limit, steps, work);
        let open = self.sources.iter().filter(|source| weights[market.tariffs[source.article].shop].is_some());
        // Whole pieces from several reels would be a cover too.
        (covers, is_finished && (!self.is_undivided || self.amount == 0 || open.count() < 2))
    }

    /// The best buy if parts of packs were sold at the lowest price: its shop with what is spent there, and its weighted
    /// cost. No cover costs less.
    pub(crate) fn loose(&self, market: &Market, weights: &[Weight]) -> Option<((usize, Ticks), Ticks)> {
        let in_bulk = |source: &Source| {
            let tariff = &market.tariffs[source.article];
            let spend = self.amount as f64 / source.size as f64 * tariff.tiers.last()?.price as f64;
            Some(((tariff.shop, spend as Ticks), safely_below(spend * f64::from(weights[tariff.shop]?))))
        };
        self.sources.iter().filter_map(in_bulk).min_by_key(|&(_, cost)| cost)
    }

    /// What a pack of one of its articles holds.
    pub(crate) fn size_of(&self, article: usize) -> i128 {
        self.sources.iter().find(|source| source.article == article).map_or(1, |source| source.size)
    }
}

impl Search<'_> {
    /// What `missing` would cost from the candidates from `from` on, if they sold parts of bundles and had no minimum.
    fn least_cost(&self, from: usize, mut missing: i128) -> Ticks {
        let mut cost = 0.0;
        for candidate in self.candidates[from..].iter().filter(|candidate| !self.is_taken[candidate.source]) {
            let amount = if candidate.most >= missing {
                missing
            } else {
                candidate.size.saturating_mul(candidate.most).min(missing)
            };
            cost += amount as f64 * candidate.rate;
            missing -= amount;
            if missing == 0 {
                return safely_below(cost);
            }
        }
        Ticks::MAX
    }

    /// How many bundles of a candidate the later ones can usefully stand in for. Any more of them would add up to whole
    /// bundles of this one, which cost no more.
    fn most_displaced(&self, at: usize) -> i128 {
        let size = self.candidates[at].size;
        let most =
            |other: &Candidate| (size / gcd(size, other.size)).saturating_add(other.fewest).saturating_mul(other.size);
        (self.candidates[at + 1..].iter().map(most).fold(0, i128::saturating_add) / size).saturating_add(1)
    }

    /// The difference between the numbers of bundles that are tried. Dearer covers that differ only by a few portions
    /// would use up the steps, so portions then only give way to whole packs.
    fn stride(&self, at: usize) -> usize {
        if self.goal != Goal::Varied || !self.candidates[at].is_portion {
            return 1;
        }
        let packs = self.candidates[at + 1..].iter().filter(|other| !other.is_portion);
        let grain = packs.fold(0, |grain, other| gcd(grain, other.size));
        usize::try_from(grain / self.candidates[at].size).ok().filter(|&stride| stride > 0).unwrap_or(usize::MAX)
    }

    /// Tries each candidate from `from` on as the next one to be used.
    fn branch(&mut self, from: usize, missing: i128, spent: Ticks) {
        for at in from..self.candidates.len() {
            let source = self.candidates[at].source;
            if self.is_taken[source] {
                continue;
            }
            if spent.saturating_add(self.least_cost(at, missing)) >= self.limit {
                return;
            }
            self.is_taken[source] = true;
            self.take(at, missing, spent);
            self.is_taken[source] = false;
        }
    }

    /// Tries each useful number of bundles of one candidate, the most first.
    fn take(&mut self, at: usize, missing: i128, spent: Ticks) {
        let candidate = self.candidates[at];
        let most = div_ceil(missing, candidate.size).clamp(candidate.fewest, candidate.most);
        let can_skip = self.goal == Goal::Cheapest && most > FEW_BUNDLES;
        let fewest = if can_skip { most.saturating_sub(self.most_displaced(at)) } else { 0 };
        for bundles in (fewest.max(candidate.fewest)..=most).rev().step_by(self.stride(at)) {
            let spent = spent.saturating_add(candidate.price.saturating_mul(bundles));
            let missing = missing.saturating_sub(candidate.size.saturating_mul(bundles));
            let is_hopeless = || spent.saturating_add(self.least_cost(at + 1, missing)) >= self.limit;
            if missing > 0 && (self.steps_left == 0 || self.want.is_undivided || is_hopeless()) {
                return;
            }
            self.steps_left = self.steps_left.saturating_sub(1);
            let article = self.want.sources[candidate.source].article;
            self.taken.push(Purchase { article, packs: bundles * candidate.packs_in_bundle });
            if missing > 0 {
                self.branch(at + 1, missing, spent);
            } else if spent < self.limit {
                self.found.push(Cover { purchases: self.taken.clone(), cost: spent });
                if self.goal == Goal::Cheapest {
                    self.limit = spent;
                }
            }
            self.taken.pop();
        }
    }
}
