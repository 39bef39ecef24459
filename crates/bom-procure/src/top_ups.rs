//! Packs that are not needed, and cost less than the shipping that they save.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use crate::{
    market::Market,
    tariff::{Purchase, Tariff},
    ticks::Ticks,
    work::Work,
};

/// Of each article, this many amounts go into an [`Estimate`].
const MOST_ESTIMATED_AMOUNTS: usize = 20;
/// The sums in an [`Estimate`]. With more, the next one is hardly any nearer.
const MOST_ESTIMATED_SUMS: usize = 3000;
/// Each sum of an [`Estimate`] grows by this many of the largest steps that fit.
const MOST_STEPS_FROM_A_SUM: usize = 200;
/// One article's amounts may make up a tenth of the combinations, to leave room for other articles.
const COMBINATIONS_FOR_AN_AMOUNT: usize = 10;
/// The work of completing one combination.
const WORK_OF_A_TRY: usize = 10;

/// What extra packs at one shop can come to. It does not know what is ordered already, and so not whether they would
/// cross a price break or exhaust a supply. That makes it fast enough to guide the search, and unfit to price an order.
pub(crate) struct Estimate {
    /// In rising order.
    sums: Vec<Ticks>,
    /// The article in any amount that can be added for the least.
    filler: Option<Tariff>,
}

/// Extra packs of some articles, and what they add to the subtotal.
#[derive(Clone, Default)]
pub(crate) struct Combination {
    pub(crate) sum: Ticks,
    pub(crate) purchases: Vec<Purchase>,
}

/// The smallest additions to `held` packs, each with what it costs.
fn additions(tariff: &Tariff, held: i128) -> impl Iterator<Item = (Ticks, i128)> {
    std::iter::successors(tariff.dearer_by(held, 1), move |&(sum, _)| tariff.dearer_by(held, sum.saturating_add(1)))
}

impl Estimate {
    pub(crate) fn of(shop: usize, market: &Market) -> Self {
        let terms = &market.shops[shop];
        let limit = terms.free_from.map_or(0, |_| terms.stake());
        let (endless, packed): (Vec<_>, Vec<_>) =
            terms.articles.iter().map(|&at| &market.tariffs[at]).partition(|tariff| tariff.is_endless);
        let steps: BTreeSet<_> = packed
            .iter()
            .flat_map(|tariff| {
                additions(tariff, 0).take(MOST_ESTIMATED_AMOUNTS).map(|(sum, _)| sum).take_while(|&sum| sum < limit)
            })
            .collect();
        let (mut sums, mut done) = (steps.clone(), 0);
        while let Some(&sum) = sums.range(done + 1..).next().filter(|_| sums.len() < MOST_ESTIMATED_SUMS) {
            sums.extend(steps.range(..limit - sum).rev().take(MOST_STEPS_FROM_A_SUM).map(|step| sum + step));
            done = sum;
        }
        let fillers = endless.into_iter().filter_map(|tariff| Some((tariff.dearer_by(0, 1)?, tariff)));
        let filler = fillers.min_by_key(|&((least, _), _)| least).map(|(_, tariff)| tariff.clone());
        Self { sums: sums.into_iter().collect(), filler }
    }

    /// The least sum from `short` on.
    pub(crate) fn reaching(&self, short: Ticks) -> Option<Ticks> {
        let in_packs = self.sums.get(self.sums.partition_point(|&sum| sum < short)).copied();
        let in_portions = self.filler.as_ref().and_then(|filler| filler.dearer_by(0, short)).map(|(sum, _)| sum);
        in_packs.into_iter().chain(in_portions).min()
    }
}

impl Combination {
    fn with(&self, article: usize, (sum, packs): (Ticks, i128)) -> Self {
        Self { sum: self.sum + sum, purchases: [&self.purchases[..], &[Purchase { article, packs }]].concat() }
    }
}

/// The cheapest packs to add at a shop that is `short` of free shipping, which are none unless they pay for themselves,
/// and whether that is proved. `ordered` has the packs of each article so far. Up to `most_combinations` of packs are
/// each completed with any amount of one more article.
pub(crate) fn cheapest(
    shop: usize,
    subtotal: Ticks,
    short: Ticks,
    ordered: &HashMap<usize, i128>,
    market: &Market,
    most_combinations: usize,
    work: &mut Work,
) -> (Combination, bool) {
    let terms = &market.shops[shop];
    // More of what is ordered anyway adds no line, so those articles come first.
    let mut articles: Vec<_> = terms.articles.iter().map(|at| (*at, ordered.get(at).copied().unwrap_or(0))).collect();
    articles.sort_by_key(|&(_, held)| held == 0);

    let mut best = Combination { sum: terms.charge(subtotal) - subtotal, purchases: Vec::new() };
    let mut complete = |start: &Combination, (article, held): (usize, i128), best: &mut Combination| {
        work.spend(WORK_OF_A_TRY);
        let last = market.tariffs[article].dearer_by(held, short - start.sum);
        if let Some(last) = last.filter(|&(sum, _)| sum < best.sum - start.sum) {
            *best = start.with(article, last);
        }
    };
    for &article in &articles {
        complete(&Combination::default(), article, &mut best);
    }

    let most_amounts = most_combinations / COMBINATIONS_FOR_AN_AMOUNT;
    let (mut starts, mut seen, mut has_tried_all) = (vec![Combination::default()], HashSet::default(), true);
    for (article, held) in articles {
        if best.sum == short {
            break;
        }
        let steps = additions(&market.tariffs[article], held).take_while(|&(sum, _)| sum < best.sum);
        let steps: Vec<_> = steps.take(most_amounts).collect();
        has_tried_all &= steps.len() < most_amounts;
        for at in (0..starts.len()).filter(|_| !steps.is_empty()) {
            complete(&starts[at], (article, held), &mut best);
            for &step in &steps {
                let sum = starts[at].sum + step.0;
                if sum >= short || starts.len() >= most_combinations {
                    break;
                }
                if seen.insert(sum) {
                    starts.push(starts[at].with(article, step));
                }
            }
        }
    }
    let is_proved = best.sum == short || (has_tried_all && starts.len() < most_combinations);
    (if best.purchases.is_empty() { Combination::default() } else { best }, is_proved)
}
