//! The cheapest order for some lots: a good one first, and then the proof that none is cheaper, as far as it gets.

use bom_core::Overflow;

use crate::{
    baskets,
    choice::Choice,
    lots::Lot,
    market::Market,
    proof::Prover,
    search::Search,
    ticks::Ticks,
    work::{Effort, Work},
};

/// Enough for most orders of a few parts.
const WORK_OF_A_QUICK_PROOF: usize = 30_000;
/// A proof that is this short saves the long search.
const WORK_OF_A_SHORT_PROOF: usize = 2_000_000;
/// About as much as the long search has.
const WORK_OF_A_LONG_PROOF: usize = 60_000_000;

pub(crate) struct Solution {
    /// Each lot from the one shop where it is cheapest.
    pub(crate) per_line: Choice,
    pub(crate) best: Choice,
    /// No order costs less.
    pub(crate) bound: Ticks,
}

pub(crate) fn solve(lots: &[Lot], market: &Market, effort: Effort, work: &mut Work) -> Result<Solution, Overflow> {
    let baskets = baskets::of_all(lots, market, effort, work)?;
    let search = Search::new(&baskets, market);
    let (per_line, mut best) = (search.per_line(), search.sweep(work));

    let mut prover = Prover::new(lots, market);
    let allowance = if effort == Effort::Quick { WORK_OF_A_QUICK_PROOF } else { WORK_OF_A_SHORT_PROOF };
    let mut bound = work.within(allowance, |work| prover.bound(&mut best, work));
    if effort == Effort::Thorough && bound < best.total {
        best = search.wander(best, work);
        bound = bound.max(work.within(WORK_OF_A_LONG_PROOF, |work| prover.bound(&mut best, work)));
    }
    Ok(Solution { per_line, best, bound })
}
