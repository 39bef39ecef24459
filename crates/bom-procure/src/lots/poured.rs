//! Lots of pieces, masses and other amounts that add up.

use std::collections::BTreeMap;

use bom_core::{Diagnostic, Item, Measure, Quantity, Unit};
use foldhash::HashMap;
use num_integer::div_ceil;

use super::{Floor, Lot, Purpose, Scale, sharing};
use crate::{
    catalogue::Catalogue,
    market::Market,
    needs::Need,
    packs::{Source, Want},
    tariff::UNLIMITED,
    ticks::{common_unit, in_units, whole},
};

/// Needs that are met from the same packs.
pub(crate) struct Pool<'a> {
    pub(crate) items: Vec<Item<'a>>,
    pub(crate) want: Want,
    pub(crate) scale: Scale,
}

/// Needs with the same articles are pooled. Where they differ and are too many to share out in every way, they either
/// each buy their own, or all share the articles that they have in common.
pub(super) fn lot<'a>(
    needs: &[&Need<'a>],
    catalogue: &Catalogue,
    market: &Market,
    short: &mut Vec<Need<'a>>,
) -> Result<Lot<'a>, Diagnostic> {
    let mut groups = BTreeMap::<Vec<usize>, Vec<&Need>>::new();
    for need in needs {
        groups.entry(catalogue.sold(need.item()).collect()).or_default().push(need);
    }
    let pool = |(articles, needs): (&Vec<usize>, &Vec<&Need<'a>>)| Pool::of(needs, articles, catalogue, market);
    let mut apart = groups.iter().map(pool).collect::<Result<Vec<_>, _>>()?;
    let is_uniform = groups.len() == 1;
    if !is_uniform && let Some(ways) = sharing::all_ways(&apart, market) {
        return Ok(Lot::poured(ways, None));
    }
    let floor_of =
        |pools: &[Pool]| (!is_uniform).then(|| Floor::Loose(pools.iter().map(|pool| pool.want.clone()).collect()));

    let is_shared = |article: &usize| groups.keys().all(|articles| articles.contains(article));
    let shared: Vec<_> = catalogue.sold(needs[0].item()).filter(is_shared).collect();
    let together = (!is_uniform && !shared.is_empty()).then(|| Pool::of(needs, &shared, catalogue, market));
    let together = together.transpose()?.filter(|pool| pool.is_supplied(market));

    let lacking = share_out(&mut apart, market);
    if together.is_some() && lacking.iter().any(|&amount| amount > 0) {
        return Ok(Lot::poured(vec![Vec::from_iter(together)], floor_of(&apart)));
    }
    for ((pool, needs), lack) in apart.iter_mut().zip(groups.values()).zip(lacking).filter(|(_, lack)| *lack > 0) {
        pool.want.amount -= lack;
        short.extend(pool.uncovered(needs)?);
    }
    let floor = floor_of(&apart);
    Ok(Lot::poured([apart].into_iter().chain(together.map(|pool| vec![pool])).collect(), floor))
}

impl<'a> Lot<'a> {
    pub(crate) fn poured(ways: Vec<Vec<Pool<'a>>>, floor: Option<Floor>) -> Self {
        let wants = ways.iter().map(|pools| pools.iter().map(|pool| pool.want.clone()).collect()).collect();
        Self { ways: wants, floor, purpose: Purpose::Poured(ways) }
    }
}

/// Divides each limited supply among the pools that draw on it. Returns what each pool must do without.
fn share_out(pools: &mut [Pool], market: &Market) -> Vec<i128> {
    let mut users = HashMap::<usize, usize>::default();
    for source in pools.iter().flat_map(|pool| &pool.want.sources) {
        *users.entry(source.article).or_default() += 1;
    }
    let scarce = users.into_iter().filter(|&(article, users)| users > 1 && market.tariffs[article].is_limited());
    let mut left: HashMap<_, _> =
        scarce.map(|(article, _)| (article, market.tariffs[article].round_down(UNLIMITED))).collect();

    // Each pool first gets what it can get nowhere else, and those with the least choice are served first.
    let mut turns: Vec<_> = (0..pools.len()).collect();
    turns.sort_by_key(|&at| pools[at].want.sources.len());
    let mut lacking = vec![0; pools.len()];
    for &at in &turns {
        let want = &mut pools[at].want;
        for source in want.sources.iter_mut().filter(|source| left.contains_key(&source.article)) {
            source.share = 0;
        }
        let mut missing = want.amount - want.capacity(market, &|_| true);
        for source in &mut want.sources {
            let Some(left) = left.get_mut(&source.article) else { continue };
            source.share = market.tariffs[source.article].towards(div_ceil(missing, source.size), *left);
            *left -= source.share;
            missing = missing.saturating_sub(source.share.saturating_mul(source.size));
        }
        lacking[at] = missing.max(0);
    }
    // What remains may still be the cheapest for some.
    for &at in &turns {
        let want = &mut pools[at].want;
        for source in &mut want.sources {
            let Some(left) = left.get_mut(&source.article) else { continue };
            let open = source.share + *left;
            source.share = market.tariffs[source.article].towards(div_ceil(want.amount, source.size), open);
            *left = open - source.share;
        }
    }
    lacking
}

/// An `amount` in a need's own unit, in that of its pool.
fn converted(amount: Quantity, need: &Need, unit: Option<&Unit>) -> Result<Quantity, Diagnostic> {
    need.item().unit().zip(unit).map_or(Ok(amount), |(own, unit)| Measure::new(amount, own.clone()).in_unit(unit))
}

/// How much a need is in a pool that is measured in `unit`, or else counted.
fn amount_of(need: &Need, unit: Option<&Unit>) -> Result<Quantity, Diagnostic> {
    if unit.is_some() { converted(need.pieces.amount()?, need, unit) } else { Ok(need.pieces.count()?) }
}

impl<'a> Pool<'a> {
    fn of(needs: &[&Need<'a>], articles: &[usize], catalogue: &Catalogue, market: &Market) -> Result<Self, Diagnostic> {
        let is_by_measure = articles.iter().any(|&at| catalogue.procurable(at).measure.is_some());
        let unit = needs[0].item().unit().filter(|_| is_by_measure);
        let mut amount = Quantity::ZERO;
        // A pack of pieces, among packs by measure, is sure to hold only the smallest.
        let mut smallest_pieces = Vec::new();
        for need in needs {
            amount = amount.plus(amount_of(need, unit)?)?;
            if let Some(&size) = need.pieces.0.keys().next().filter(|_| unit.is_some()) {
                smallest_pieces.push(converted(size, need, unit)?);
            }
        }
        let piece = smallest_pieces.into_iter().min().unwrap_or(Quantity::ONE);
        let mut sizes = Vec::new();
        for &at in articles {
            let procurable = catalogue.procurable(at);
            let each = procurable.measure.as_ref().zip(unit).map_or(Ok(piece), |(size, unit)| size.in_unit(unit))?;
            sizes.push(each.times(procurable.count)?.times(market.tariffs[at].portion)?);
        }
        let step = common_unit(sizes.iter().copied().chain([amount]))?;
        let is_undivided = unit.is_some_and(Unit::is_length);
        let mut want = Want { amount: in_units(amount, step)?, sources: Vec::new(), is_undivided };
        for (&article, size) in articles.iter().zip(sizes) {
            want.sources.push(Source::new(article, in_units(size, step)?));
        }
        let items = needs.iter().map(|need| need.item()).collect();
        Ok(Self { items, want, scale: Scale { step, unit: unit.cloned() } })
    }

    pub(super) fn is_supplied(&self, market: &Market) -> bool {
        self.want.capacity(market, &|_| true) >= self.want.amount
    }

    /// What remains of its `needs` when they take the amount of its want in turn.
    fn uncovered(&self, needs: &[&Need<'a>]) -> Result<Vec<Need<'a>>, Diagnostic> {
        let (mut supplied, mut uncovered) = (whole(self.want.amount)?.times(self.scale.step)?, Vec::new());
        for &need in needs {
            let (wanted, mut rest) = (amount_of(need, self.scale.unit.as_ref())?, need.clone());
            let given = supplied.min(wanted);
            supplied = supplied.minus(given)?;
            match self.scale.unit {
                Some(_) => rest.pieces.take_sum(need.pieces.amount()?.times(given.over(wanted)?)?)?,
                None => rest.pieces.take_pieces(given)?,
            };
            uncovered.extend((given < wanted).then_some(rest));
        }
        Ok(uncovered)
    }
}
