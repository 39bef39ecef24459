//! Lots of lengths that are cut from bars and reels.

use std::collections::BTreeSet;

use bom_core::{Diagnostic, Item, Measure, Overflow, Quantity, Unit, text::quoted};

use crate::{
    catalogue::Catalogue,
    codes,
    cutting::{Bar, Plan},
    market::Market,
    needs::Need,
    packs::{Source, Want},
    tariff::{Tariff, Tier},
    ticks::{common_unit, in_units, whole},
    work::Work,
};

/// Beyond this many different lengths from the same bars, even a greedy plan takes too long.
const MOST_LENGTHS: usize = 2000;

/// What one bar of each kind costs, if it can be had.
pub(crate) type Prices = Vec<Option<f64>>;

pub(crate) struct Lengths<'a> {
    unit: Unit,
    /// The amount of `unit` that lengths are counted in.
    step: Quantity,
    /// For each kind of piece.
    pub(crate) items: Vec<Item<'a>>,
    pub(crate) lengths: Vec<i128>,
    pub(crate) counts: Vec<i128>,
    /// For each kind of bar.
    pub(crate) bars: Vec<Bar>,
    pub(crate) stock: Vec<Stock>,
    /// Where supplies are limited, a plan that keeps within them.
    pub(crate) rationed: Option<Plan>,
}

/// Where one kind of bar comes from.
pub(crate) struct Stock {
    /// What is sold by the piece has the length 0.
    pub(crate) length: i128,
    pub(crate) kerf: i128,
    /// The size of each is the bars in a pack, or for a reel the length of a portion.
    pub(crate) sources: Vec<Source>,
    /// Whether further articles may join. One piece must not be made up of two reels' remainders.
    is_open: bool,
}

impl<'a> Lengths<'a> {
    /// Nothing if the shops cannot supply a single piece.
    pub(super) fn of(
        needs: &[&Need<'a>],
        catalogue: &Catalogue,
        market: &Market,
        short: &mut Vec<Need<'a>>,
        work: &mut Work,
    ) -> Result<Option<Self>, Diagnostic> {
        let mut units = needs.iter().filter_map(|need| need.item().unit());
        let unit = units.find(|unit| unit.is_length()).cloned().unwrap_or(Unit::new("mm"));
        let mut pieces = Vec::new();
        for need in needs {
            for (&size, &count) in need.pieces.0.iter().rev() {
                let length = Measure::new(size, need.item().unit().unwrap_or(&unit).clone()).in_unit(&unit)?;
                pieces.push((need.item(), length, count));
            }
        }
        if pieces.len() > MOST_LENGTHS {
            let item = needs[0].item();
            let message = format!("{} is cut to over {MOST_LENGTHS} different lengths", quoted(item.id()));
            let fault = bom_core::codes::LIMIT_EXCEEDED.says(message).at(item.span());
            return Err(fault.with_help("order for one sub-assembly at a time"));
        }
        let mut articles = Vec::new();
        for at in needs.iter().flat_map(|need| catalogue.sold(need.item())).collect::<BTreeSet<_>>() {
            let procurable = catalogue.procurable(at);
            let length = procurable.measure.as_ref().map(|size| size.in_unit(&unit)).transpose()?;
            let length = length.map(|length| length.times(market.tariffs[at].portion)).transpose()?;
            articles.push((at, length, Measure::new(procurable.kerf_mm, Unit::new("mm")).in_unit(&unit)?));
        }
        let of_articles = articles.iter().flat_map(|&(_, length, kerf)| length.into_iter().chain([kerf]));
        let step = common_unit(pieces.iter().map(|&(_, length, _)| length).chain(of_articles))?;
        let mut lot = Self {
            unit,
            step,
            items: pieces.iter().map(|&(item, ..)| item).collect(),
            lengths: pieces.iter().map(|&(_, length, _)| in_units(length, step)).collect::<Result<_, _>>()?,
            counts: pieces.iter().map(|&(.., count)| in_units(count, Quantity::ONE)).collect::<Result<_, _>>()?,
            bars: Vec::new(),
            stock: Vec::new(),
            rationed: None,
        };
        for &(article, length, kerf) in &articles {
            let length = length.map(|length| in_units(length, step)).transpose()?;
            lot.add(article, length, in_units(kerf, step)?, catalogue)?;
        }
        if let Some(piece) = (0..lot.lengths.len()).find(|&at| lot.bars.iter().all(|bar| bar.widths[at].is_none())) {
            return Err(too_long(lot.items[piece], &lot.measure(lot.lengths[piece])?, catalogue));
        }
        if articles.iter().any(|&(article, ..)| market.tariffs[article].is_limited()) {
            lot.ration(needs, market, short, work)?;
        }
        Ok(lot.counts.iter().any(|&count| count > 0).then_some(lot))
    }

    fn add(&mut self, article: usize, length: Option<i128>, kerf: i128, catalogue: &Catalogue) -> Result<(), Overflow> {
        let procurable = catalogue.procurable(article);
        let is_reel = procurable.in_any_amount;
        let (length, size) = match length.filter(|_| is_reel) {
            Some(portion) => (self.lengths.iter().copied().max(), portion),
            None => (length, in_units(procurable.count, Quantity::ONE)?),
        };
        // What is sold by the piece is a bar with room for just one.
        let width = |(&item, &piece): (&Item, &i128)| match length {
            _ if !catalogue.sold(item).any(|sold| sold == article) => None,
            Some(bar) => (piece <= bar).then_some(piece + kerf),
            None => Some(1),
        };
        let widths = self.items.iter().zip(&self.lengths).map(width).collect();
        let bar = Bar { room: length.map_or(1, |length| length + kerf), widths, is_reel };
        let is_open = !is_reel || catalogue.articles[article].is_endless();
        let source = Source::new(article, size);
        match self.bars.iter().zip(&mut self.stock).find(|(known, stock)| **known == bar && stock.is_open && is_open) {
            Some((_, stock)) => stock.sources.push(source),
            None => {
                self.bars.push(bar);
                self.stock.push(Stock { length: length.unwrap_or(0), kerf, sources: vec![source], is_open });
            }
        }
        Ok(())
    }

    /// So many bars of one kind, or so much from a reel.
    pub(crate) fn want(&self, kind: usize, amount: i128) -> Want {
        Want { amount, sources: self.stock[kind].sources.clone(), is_undivided: self.bars[kind].is_reel }
    }

    pub(crate) fn measure(&self, steps: i128) -> Result<Measure, Overflow> {
        Ok(Measure::new(whole(steps)?.times(self.step)?, self.unit.clone()))
    }

    /// For each kind of bar, what the `allowed` shops can send.
    pub(crate) fn limits(&self, market: &Market, allowed: &dyn Fn(usize) -> bool) -> Vec<i128> {
        (0..self.stock.len()).map(|kind| self.want(kind, 0).capacity(market, allowed)).collect()
    }

    /// What a bar costs when many are bought.
    pub(crate) fn prices_in_bulk(&self, market: &Market, allowed: &dyn Fn(usize) -> bool) -> Prices {
        self.prices(market, allowed, |_, tier, bars| tier.price as f64 / bars)
    }

    /// What it costs to have a single bar.
    pub(crate) fn prices_singly(&self, market: &Market, allowed: &dyn Fn(usize) -> bool) -> Prices {
        self.prices(market, allowed, |tariff, tier, bars| {
            tier.price as f64 * if tariff.portion < Quantity::ONE { 1.0 / bars } else { tier.min as f64 }
        })
    }

    /// `price` is told how many bars a pack is. A portion of a reel is a part of one.
    fn prices(
        &self,
        market: &Market,
        allowed: &dyn Fn(usize) -> bool,
        price: impl Fn(&Tariff, &Tier, f64) -> f64,
    ) -> Prices {
        let lowest = |(bar, stock): (&Bar, &Stock)| {
            let mut prices = Vec::new();
            for source in &stock.sources {
                let tariff = &market.tariffs[source.article];
                let bars = if bar.is_reel { source.size as f64 / bar.room as f64 } else { source.size as f64 };
                prices
                    .extend(tariff.tiers.iter().filter(|_| allowed(tariff.shop)).map(|tier| price(tariff, tier, bars)));
            }
            prices.into_iter().reduce(f64::min)
        };
        self.bars.iter().zip(&self.stock).map(lowest).collect()
    }
}

fn too_long(item: Item, piece: &Measure, catalogue: &Catalogue) -> Diagnostic {
    let length_of = |size: Option<&Measure>| size?.in_unit(piece.unit()).ok();
    let bars = catalogue.sold(item).map(|at| catalogue.procurable(at));
    let longest = bars
        .max_by_key(|bar| length_of(bar.measure.as_ref()))
        .and_then(|bar| Some(format!("; the longest is {} of {}", quoted(&bar.id), bar.measure.as_ref()?)))
        .unwrap_or_default();
    let entry = item.used_in().find(|used| length_of(used.measure()) == Some(piece.amount()));
    codes::TOO_LONG
        .says(format!("a piece of {} is {piece}, longer than every bar on offer{longest}", quoted(item.id())))
        .at(entry.and_then(|used| used.span()).or(item.span()))
        .with_help("offer a longer bar or reel, or make the piece in parts")
}
