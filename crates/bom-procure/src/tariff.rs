//! What a shop charges for each number of packs of one article.

use bom_core::Quantity;
use num_integer::div_ceil;

use crate::ticks::Ticks;

/// More packs than any order has, with room left to calculate.
pub(crate) const UNLIMITED: i128 = 10i128.pow(36);

/// An article as the search sees it. Of what is sold in any amount, a pack is one of its [`portions`](crate::portions).
#[derive(Clone, Default)]
pub(crate) struct Tariff {
    /// Its position in the market.
    pub(crate) shop: usize,
    /// The fewest packs first. They do not overlap.
    pub(crate) tiers: Vec<Tier>,
    /// How much of the offer's pack, or of its measure, one pack is.
    pub(crate) portion: Quantity,
    /// Whether any amount is sold, with no multiple and no limit.
    pub(crate) is_endless: bool,
}

/// The numbers of packs for which one price holds.
#[derive(Clone, Copy)]
pub(crate) struct Tier {
    pub(crate) price: Ticks,
    pub(crate) min: i128,
    pub(crate) max: i128,
    /// It divides `min`.
    pub(crate) multiple: i128,
}

/// So many packs of an article.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Purchase {
    pub(crate) article: usize,
    pub(crate) packs: i128,
}

impl Tier {
    /// The fewest packs from `wanted` on.
    fn round_up(&self, wanted: i128) -> Option<i128> {
        let packs = div_ceil(wanted.max(self.min), self.multiple).saturating_mul(self.multiple);
        (packs <= self.max).then_some(packs)
    }
}

impl Tariff {
    pub(crate) fn cost(&self, packs: i128) -> Ticks {
        self.tiers.iter().rfind(|tier| tier.min <= packs).map_or(0, |tier| tier.price.saturating_mul(packs))
    }

    pub(crate) fn is_limited(&self) -> bool {
        self.tiers.last().is_some_and(|tier| tier.max < UNLIMITED)
    }

    /// The fewest packs that can be ordered, from `wanted` on.
    pub(crate) fn round_up(&self, wanted: i128) -> Option<i128> {
        self.tiers.iter().find_map(|tier| tier.round_up(wanted))
    }

    /// The most packs that can be ordered, up to `limit`.
    pub(crate) fn round_down(&self, limit: i128) -> i128 {
        let tier = self.tiers.iter().rfind(|tier| tier.min <= limit);
        tier.map_or(0, |tier| limit.min(tier.max) / tier.multiple * tier.multiple)
    }

    /// The fewest packs from `wanted` on, or else as many as there are up to `limit`.
    pub(crate) fn towards(&self, wanted: i128, limit: i128) -> i128 {
        if wanted <= 0 {
            return 0;
        }
        self.round_up(wanted).filter(|&packs| packs <= limit).unwrap_or_else(|| self.round_down(limit))
    }

    /// Of the orders of more than `held` packs that cost at least `sum` more, the cheapest: what it adds to the cost,
    /// and to the packs.
    pub(crate) fn dearer_by(&self, held: i128, sum: Ticks) -> Option<(Ticks, i128)> {
        let paid = self.cost(held);
        let within = |tier: &Tier| {
            let packs = tier.round_up(div_ceil(paid + sum, tier.price).max(held + 1))?;
            Some((tier.price.saturating_mul(packs) - paid, packs - held))
        };
        self.tiers.iter().filter(|tier| tier.price > 0).filter_map(within).min()
    }
}
