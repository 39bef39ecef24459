//! Cutting plans that take no more bars than the shops have.

use std::cmp::Reverse;

use bom_core::Overflow;

use super::{Lengths, lengths::Prices};
use crate::{
    cutting::{Cutter, Pattern, Plan},
    market::Market,
    needs::{Need, Pieces},
    ticks::whole,
    work::{Effort, Work},
};

/// For the plan that decides which pieces must go without.
const WORK_OF_RATIONING: usize = 50_000_000;

impl<'a> Lengths<'a> {
    /// Gives up the pieces that the shops' supplies do not reach.
    pub(super) fn ration(
        &mut self,
        needs: &[&Need<'a>],
        market: &Market,
        short: &mut Vec<Need<'a>>,
        work: &mut Work,
    ) -> Result<(), Overflow> {
        let (limits, prices) = (self.limits(market, &|_| true), self.prices_in_bulk(market, &|_| true));
        let (mut plan, mut lacking) = work.within(WORK_OF_RATIONING, |work| self.plan_within(&prices, &limits, work));
        if lacking.iter().any(|&count| count > 0) {
            let plans = self.every_plan(Effort::Thorough, work).unwrap_or_default();
            if let Some(fitting) = plans.into_iter().find(|plan| self.scarce_kind(plan, &limits).is_none()) {
                plan = fitting;
                lacking.fill(0);
            }
        }
        let mut kind = 0;
        for &need in needs {
            let mut pieces = Pieces::default();
            for &size in need.pieces.0.keys().rev() {
                pieces.add(size, whole(lacking[kind])?)?;
                self.counts[kind] -= lacking[kind];
                kind += 1;
            }
            short.extend((!pieces.0.is_empty()).then(|| Need { pieces, ..need.clone() }));
        }
        self.rationed = Some(plan);
        Ok(())
    }

    /// Whether a kind of piece fits some bar that has a price.
    pub(super) fn can_cut(&self, piece: usize, prices: &Prices) -> bool {
        self.bars.iter().zip(prices).any(|(bar, price)| price.is_some() && bar.widths[piece].is_some())
    }

    /// A kind of bar of which a plan takes more than its limit.
    fn scarce_kind(&self, plan: &Plan, limits: &[i128]) -> Option<usize> {
        (0..limits.len()).find(|&kind| plan.takes(&self.bars, kind) > limits[kind])
    }

    /// A plan within the `limits` of each kind of bar, and the pieces that it lacks. Where a plan takes too much of a
    /// kind, its best bars of that kind are kept, and the rest is planned again without the kind.
    pub(super) fn plan_within(&self, prices: &Prices, limits: &[i128], work: &mut Work) -> (Plan, Vec<i128>) {
        let (mut prices, mut plan, mut lacking) = (prices.clone(), Plan::default(), self.counts.clone());
        loop {
            let wanted: Vec<_> =
                (0..lacking.len()).map(|piece| if self.can_cut(piece, &prices) { lacking[piece] } else { 0 }).collect();
            let cutting = Cutter::new(&self.bars, &self.lengths, &prices).plan(&wanted, work);
            let draft = cutting.map(|cutting| cutting.plan).unwrap_or_default();
            let Some(scarce) = self.scarce_kind(&draft, limits) else {
                for (pattern, times) in &draft.0 {
                    plan.cut(&mut lacking, pattern, *times);
                }
                return (plan, lacking);
            };
            prices[scarce] = None;
            let mut left = limits[scarce];
            for (pattern, times) in self.by_worth(&draft, scarce, &prices) {
                let times = times.min(left / pattern.takes(&self.bars));
                left -= times * pattern.takes(&self.bars);
                plan.cut(&mut lacking, &pattern, times);
            }
        }
    }

    /// The patterns of one kind: first those with pieces that no `other` bar can give, and then the fullest.
    fn by_worth(&self, draft: &Plan, kind: usize, others: &Prices) -> Vec<(Pattern, i128)> {
        let mut patterns: Vec<_> = draft.of_kind(kind).cloned().collect();
        if self.bars[kind].is_reel {
            // A reel can end after any piece.
            let singly = draft.of_kind(kind).flat_map(|(pattern, times)| {
                pattern.pieces.iter().map(move |&(piece, count)| (Pattern::alone(kind, piece, 1), count * times))
            });
            patterns = singly.collect();
        }
        patterns.sort_by_cached_key(|(pattern, _)| {
            let irreplaceable = pattern.sum(|piece| if self.can_cut(piece, others) { 0 } else { self.lengths[piece] });
            Reverse((irreplaceable, pattern.sum(|piece| self.lengths[piece])))
        });
        patterns
    }
}
