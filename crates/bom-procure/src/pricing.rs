//! Turns the chosen baskets into an order, priced again from the offers themselves.

use std::collections::{BTreeMap, BTreeSet};

use bom_core::{Diagnostics, Item, Overflow, Quantity, Unit, text::natural_cmp};

use crate::{
    Cut, Label, Line, Order, Parcel, Request, Supply,
    catalogue::Catalogue,
    choice::Choice,
    cutting::Plan,
    lots::{Lengths, Lot, Pool, Purpose},
    market::Market,
    needs::Needs,
    tariff::Purchase,
    ticks::whole,
};

/// The gap is rounded up to one part in this many.
const GAP_RESOLUTION: u32 = 1_000_000;

pub(crate) struct Pricing<'a, 's> {
    needs: &'s Needs<'a>,
    /// By part, the position of its need among those that are bought.
    positions: BTreeMap<usize, usize>,
    lots: &'s [Lot<'a>],
    market: &'s Market<'a>,
    catalogue: &'s Catalogue<'a>,
}

/// What is bought of one article.
#[derive(Default)]
struct Tally {
    packs: i128,
    used: Quantity,
    /// The unit of `used`, and how much of it is in a pack.
    pack: Option<(Option<Unit>, Quantity)>,
    /// The parts that it is used for.
    parts: BTreeSet<usize>,
    tops_up: bool,
}

/// What becomes of all that is bought.
#[derive(Default)]
struct Ledger<'a> {
    /// By article.
    tallies: BTreeMap<usize, Tally>,
    cuts: Vec<Cut<'a>>,
}

fn total(parcels: &[Parcel]) -> Result<Quantity, Overflow> {
    parcels.iter().try_fold(Quantity::ZERO, |sum, parcel| sum.plus(parcel.total))
}

/// How far a total is above a bound, as a share of it.
pub(crate) fn gap(total: Quantity, bound: Quantity) -> Result<Quantity, Overflow> {
    if total <= bound {
        return Ok(Quantity::ZERO);
    }
    total.minus(bound)?.over(total)?.times(GAP_RESOLUTION.into())?.ceil().over(GAP_RESOLUTION.into())
}

impl<'a, 's> Pricing<'a, 's> {
    pub(crate) fn new(
        needs: &'s Needs<'a>,
        lots: &'s [Lot<'a>],
        market: &'s Market<'a>,
        catalogue: &'s Catalogue<'a>,
    ) -> Self {
        let positions = needs.bought.iter().enumerate().map(|(at, need)| (catalogue.part(need.item()), at)).collect();
        Self { needs, positions, lots, market, catalogue }
    }

    /// The order, still without its gap, its decisions, what it lacks and its warnings.
    pub(crate) fn order(&self, best: &Choice, per_line: &Choice, request: &Request) -> Result<Order<'a>, Overflow> {
        let Ledger { tallies, cuts } = self.ledger(best)?;
        let parcels = self.parcels(tallies)?;
        let cheapest_per_line = total(&self.parcels(self.ledger(per_line)?.tallies)?)?;
        let total = total(&parcels)?;
        Ok(Order {
            parcels,
            total,
            per_unit: total.over(request.units)?,
            currency: self.market.currency.clone(),
            cheapest_per_line,
            gap: Quantity::ZERO,
            alternatives: Vec::new(),
            with: Vec::new(),
            made: Vec::new(),
            saving_by_making: None,
            cuts,
            stocked: self.needs.stocked.clone(),
            make: self.needs.make.clone(),
            unsourced: Vec::new(),
            unpriced: Vec::new(),
            warnings: Diagnostics::new(),
        })
    }

    fn ledger(&self, choice: &Choice) -> Result<Ledger<'a>, Overflow> {
        let mut ledger = Ledger::default();
        for (lot, basket) in self.lots.iter().zip(&choice.baskets) {
            for &Purchase { article, packs } in &basket.ordered {
                ledger
                    .tallies
                    .insert(article, Tally { packs, tops_up: basket.padded == Some(article), ..Tally::default() });
            }
            for (at, purchases) in basket.purchases.iter().enumerate() {
                match &lot.purpose {
                    Purpose::Poured(ways) => self.pour(&ways[basket.way][at], purchases, &mut ledger)?,
                    Purpose::Cut(lengths, plans) if lengths.bars[at].is_reel => {
                        self.unreel(lengths, &plans[basket.way], at, purchases, &mut ledger)?;
                    }
                    Purpose::Cut(lengths, plans) => {
                        self.cut(lengths, &plans[basket.way], at, purchases, &mut ledger)?
                    }
                }
            }
        }
        for &Purchase { article, packs } in &choice.top_ups {
            let tally = ledger.tallies.entry(article).or_default();
            tally.packs += packs;
            tally.tops_up = true;
        }
        Ok(ledger)
    }

    fn parts(&self, items: impl IntoIterator<Item = Item<'a>>) -> Vec<usize> {
        items.into_iter().map(|item| self.catalogue.part(item)).collect()
    }

    fn pour(&self, pool: &Pool<'a>, purchases: &[Purchase], ledger: &mut Ledger) -> Result<(), Overflow> {
        let mut missing = pool.want.amount;
        for &Purchase { article, packs } in purchases {
            let size = pool.want.size_of(article);
            let used = missing.min(size.saturating_mul(packs));
            missing -= used;
            let tally = ledger.tallies.entry(article).or_default();
            // An earlier pool may have counted the pack in another unit.
            let (_, pack) = tally.pack.get_or_insert((pool.scale.unit.clone(), whole(size)?.times(pool.scale.step)?));
            tally.used = tally.used.plus(Quantity::fraction(used, size)?.times(*pack)?)?;
            tally.parts.extend(self.parts(pool.items.iter().copied()));
        }
        Ok(())
    }

    fn unreel(
        &self,
        lot: &Lengths<'a>,
        plan: &Plan,
        kind: usize,
        purchases: &[Purchase],
        ledger: &mut Ledger,
    ) -> Result<(), Overflow> {
        let Some(&Purchase { article, .. }) = purchases.first() else { return Ok(()) };
        let portion = lot.measure(lot.want(kind, 0).size_of(article))?;
        let tally = ledger.tallies.entry(article).or_default();
        tally.pack = Some((Some(portion.unit().clone()), portion.amount()));
        tally.used = lot.measure(plan.takes(&lot.bars, kind))?.amount();
        for (pattern, _) in plan.of_kind(kind) {
            tally.parts.extend(self.parts(pattern.pieces.iter().map(|&(piece, _)| lot.items[piece])));
        }
        Ok(())
    }

    /// Shares the plan's bars of one kind out among the packs that were bought.
    fn cut(
        &self,
        lot: &Lengths<'a>,
        plan: &Plan,
        kind: usize,
        purchases: &[Purchase],
        ledger: &mut Ledger<'a>,
    ) -> Result<(), Overflow> {
        let stock = &lot.stock[kind];
        let (bar, is_ready_cut) = (lot.measure(stock.length)?, stock.length == 0);
        let mut patterns: Vec<_> = plan.of_kind(kind).cloned().collect();
        for &Purchase { article, packs } in purchases {
            let procurable = self.catalogue.procurable(article);
            let mut on_hand = packs * lot.want(kind, 0).size_of(article);
            let tally = ledger.tallies.entry(article).or_default();
            tally.pack = (!is_ready_cut).then_some((Some(bar.unit().clone()), bar.amount().times(procurable.count)?));
            for (pattern, uncut) in &mut patterns {
                let bars = on_hand.min(*uncut);
                if bars == 0 {
                    continue;
                }
                on_hand -= bars;
                *uncut -= bars;
                tally.parts.extend(self.parts(pattern.pieces.iter().map(|&(piece, _)| lot.items[piece])));
                if is_ready_cut {
                    tally.used = tally.used.plus(whole(bars)?)?;
                    continue;
                }
                let net = pattern.sum(|piece| lot.lengths[piece]);
                tally.used = tally.used.plus(lot.measure(net)?.amount().times(whole(bars)?)?)?;
                let piece =
                    |&(at, count): &(usize, i128)| Ok((whole(count)?, lot.items[at], lot.measure(lot.lengths[at])?));
                ledger.cuts.push(Cut {
                    procurable,
                    bars: whole(bars)?,
                    pieces: pattern.pieces.iter().map(piece).collect::<Result<_, Overflow>>()?,
                    names: pattern.pieces.iter().map(|&(piece, _)| self.names(lot, piece)).collect(),
                    offcut: lot.measure((stock.length - net - pattern.sum(|_| stock.kerf)).max(0))?,
                });
            }
        }
        Ok(())
    }

    fn names(&self, lot: &Lengths, piece: usize) -> Vec<String> {
        let item = lot.items[piece];
        let size = || lot.measure(lot.lengths[piece]).ok()?.in_unit(item.unit()?).ok();
        let names = size().and_then(|size| self.needs.names.get(&(self.catalogue.part(item), size)));
        names.into_iter().flatten().cloned().collect()
    }

    fn parcels(&self, tallies: BTreeMap<usize, Tally>) -> Result<Vec<Parcel<'a>>, Overflow> {
        let mut lines = BTreeMap::<_, Vec<_>>::new();
        for (article, tally) in tallies {
            lines.entry(self.market.tariffs[article].shop).or_default().push(self.line(article, tally)?);
        }
        lines.into_iter().map(|(shop, lines)| self.parcel(shop, lines)).collect()
    }

    fn line(&self, at: usize, tally: Tally) -> Result<Line<'a>, Overflow> {
        let (article, portion) = (&self.catalogue.articles[at], self.market.tariffs[at].portion);
        let (contents, packs) = (article.procurable, whole(tally.packs)?.times(portion)?);
        let reached = article.breaks.iter().rfind(|step| step.min <= packs).unwrap_or(&article.breaks[0]);
        let (unit, pack) = match (tally.pack, &contents.measure) {
            (Some(pack), _) => pack,
            (None, Some(size)) => (Some(size.unit().clone()), size.amount().times(contents.count)?.times(portion)?),
            (None, None) => (None, contents.count),
        };
        let left_over = pack.times(whole(tally.packs)?)?.minus(tally.used)?;
        // What only tops up is used for nothing, and is named after all that it could be.
        let parts = if tally.parts.is_empty() { article.parts.clone() } else { Vec::from_iter(tally.parts) };
        let positions: BTreeSet<_> = parts.iter().filter_map(|part| self.positions.get(part)).collect();
        let needs: Vec<_> = positions.into_iter().map(|&at| &self.needs.bought[at]).collect();
        Ok(Line {
            offer: reached.offer,
            procurable: reached.procurable,
            packs,
            cost: reached.offer.price.times(packs)?,
            supply: Supply { needed: tally.used, left_over, unit },
            tops_up: tally.tops_up,
            label: Label::of_article(at, reached.offer, &needs, self.catalogue),
            lead_days: reached.lead_days,
        })
    }

    fn parcel(&self, shop: usize, mut lines: Vec<Line<'a>>) -> Result<Parcel<'a>, Overflow> {
        let terms = &self.market.shops[shop];
        let (supplier, rate) = (terms.supplier, terms.rate);
        lines.sort_by(|a, b| natural_cmp(&a.procurable.id, &b.procurable.id));
        let subtotal = lines.iter().try_fold(Quantity::ZERO, |sum, line| sum.plus(line.cost))?;
        let surcharge = supplier.min_order.minus(subtotal)?.max(Quantity::ZERO);
        let is_free = supplier.free_shipping_from.is_some_and(|free| subtotal >= free);
        let shipping = if is_free { Quantity::ZERO } else { supplier.shipping };
        let total = subtotal.plus(surcharge)?.plus(shipping)?.times(rate)?;
        let currency =
            terms.currency.clone().or_else(|| self.market.currency.clone().filter(|_| rate == Quantity::ONE));
        Ok(Parcel { supplier, currency, lines, subtotal, surcharge, shipping, rate, total })
    }
}
