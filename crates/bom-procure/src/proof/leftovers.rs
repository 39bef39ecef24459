//! Tries the orders of a case that its bound does not rule out. Each basket costs some excess over its lot's cheapest,
//! at weighted prices, and an order can only be the best if these add up to less than the bound leaves.

use std::cmp::Reverse;

use super::{Case, Standing};
use crate::{
    baskets::Basket,
    choice::{Choice, Settlement},
    lots::Lot,
    market::{FULL_WEIGHT, Market},
    packs::Want,
    tariff::Purchase,
    ticks::{MOST_TICKS, Ticks},
    work::Work,
};

/// Enough to reach every sum of cents below a usual charge for shipping.
const TOP_UP_COMBINATIONS: usize = 3000;
/// The work of making a basket.
const WORK_OF_A_BASKET: usize = 60;
/// More baskets would fill the memory long before they could be tried.
const MOST_BASKETS: usize = 100_000;
/// The search goes one level deeper for each lot that has several baskets.
const MOST_OPEN_LOTS: usize = 500;

/// The baskets of one lot, each with its excess, the least first.
struct Shortlist {
    lot: usize,
    baskets: Vec<(Ticks, Basket)>,
}

struct Lister<'a> {
    market: &'a Market<'a>,
    case: &'a Case,
    /// The excess that an order must stay below.
    slack: Ticks,
    room: usize,
    is_complete: bool,
    work: &'a mut Work,
}

#[derive(Clone, Copy, Default)]
struct Account {
    subtotal: Ticks,
    users: u32,
}

struct Search<'a> {
    market: &'a Market<'a>,
    case: &'a Case,
    lists: &'a [Shortlist],
    /// For each list and each shop, the most that the lists from there on can spend at it.
    reach: Vec<Vec<Ticks>>,
    /// For each lot.
    chosen: Vec<&'a Basket>,
    accounts: Vec<Account>,
    best: &'a mut Choice,
    /// The least that an order may cost for which the best top-ups are not known.
    unproved: Ticks,
    work: &'a mut Work,
}

/// Improves `best` if the case allows it. Returns a total that none of the case's other orders is below.
pub(super) fn try_all(lots: &[Lot], market: &Market, case: &Case, best: &mut Choice, work: &mut Work) -> Ticks {
    let slack = slack(case, best);
    let mut lister = Lister { market, case, slack, room: MOST_BASKETS, is_complete: true, work };
    let mut lists: Vec<_> = lots.iter().enumerate().map(|(at, lot)| lister.shortlist(at, lot)).collect();
    let is_complete = lister.is_complete;
    let firsts = lists.iter().map(|list| Some(list.baskets.first()?.1.clone())).collect::<Option<Vec<_>>>();
    let Some(firsts) = firsts else { return if is_complete { Ticks::MAX } else { case.bound() } };
    // Large sums decide most, and lots without a choice need no level of their own.
    lists.sort_by_key(|list| (list.baskets.len() > 1, Reverse(list.baskets[0].1.cost)));
    let (fixed, open) = lists.split_at(lists.partition_point(|list| list.baskets.len() == 1));
    if open.len() > MOST_OPEN_LOTS {
        return case.bound();
    }
    let (reach, chosen, accounts) =
        (reach(open, market), firsts.iter().collect(), vec![Account::default(); market.shops.len()]);
    let mut search = Search { market, case, lists: open, reach, chosen, accounts, best, unproved: Ticks::MAX, work };
    for list in fixed {
        search.book(&list.baskets[0].1, 1);
    }
    search.choose(0, fixed.iter().map(|list| list.baskets[0].0).sum());
    if is_complete && !search.work.is_over() { search.unproved.max(case.bound()) } else { case.bound() }
}

/// Any order that is cheaper than `best` has a smaller excess than this.
fn slack(case: &Case, best: &Choice) -> Ticks {
    (best.total - 1) * Ticks::from(FULL_WEIGHT) - case.relaxed.cost + 1
}

fn reach(lists: &[Shortlist], market: &Market) -> Vec<Vec<Ticks>> {
    let mut reach = vec![vec![0; market.shops.len()]; lists.len() + 1];
    for (at, list) in lists.iter().enumerate().rev() {
        reach[at] = reach[at + 1].clone();
        for &(shop, spend) in list.baskets.iter().flat_map(|(_, basket)| &basket.spends) {
            reach[at][shop] = reach[at][shop].max(reach[at + 1][shop] + spend);
        }
    }
    reach
}

impl Lister<'_> {
    fn shortlist(&mut self, at: usize, lot: &Lot) -> Shortlist {
        let (least, mut baskets) = (self.case.relaxed.shares[at], Vec::new());
        self.is_complete &= lot.floor.is_none();
        for (way, wants) in lot.ways.iter().enumerate() {
            for (cost, purchases) in self.covers(wants, least + self.slack) {
                let basket = Basket::new(purchases, way, self.market).filter(|basket| basket.cost < MOST_TICKS);
                baskets.extend(basket.map(|basket| (cost - least, basket)));
            }
        }
        self.room = self.room.saturating_sub(baskets.len());
        baskets.sort_by_key(|&(excess, _)| excess);
        Shortlist { lot: at, baskets }
    }

    /// The covers of all the wants together that cost less than `limit`, each with its cost.
    fn covers(&mut self, wants: &[Want], limit: Ticks) -> Vec<(Ticks, Vec<Vec<Purchase>>)> {
        let (market, weights) = (self.market, &self.case.weights);
        let least = |want: &Want| Some(want.cheapest(market, weights, self.work)?.1);
        let Some(least) = wants.iter().map(least).collect::<Option<Vec<_>>>() else { return Vec::new() };
        let sum = least.iter().copied().fold(0, Ticks::saturating_add);
        // Each counts the least for the wants that it has yet to cover.
        let mut partial = Vec::from_iter((sum < limit).then(|| (sum, Vec::new())));
        for (want, least) in wants.iter().zip(least).filter(|_| sum < limit) {
            let (mut covers, is_complete) = want.all_below(market, weights, limit - sum + least, self.work);
            covers.sort_by_key(|cover| cover.cost);
            let extended = partial.iter().flat_map(|(cost, purchases): &(Ticks, Vec<_>)| {
                let fitting = covers.iter().map(move |cover| (cost - least + cover.cost, cover));
                let fitting = fitting.take_while(|&(cost, _)| cost < limit);
                fitting
                    .map(move |(cost, cover)| (cost, [&purchases[..], std::slice::from_ref(&cover.purchases)].concat()))
            });
            let most = self.room.min(self.work.left() / WORK_OF_A_BASKET);
            partial = extended.take(most).collect();
            self.work.spend(partial.len() * WORK_OF_A_BASKET);
            self.is_complete &= is_complete && partial.len() < most;
        }
        partial
    }
}

impl<'a> Search<'a> {
    /// Adds a basket to the shops' accounts, or with `sign` -1 takes it off.
    fn book(&mut self, basket: &Basket, sign: i32) {
        for &(shop, spend) in &basket.spends {
            self.accounts[shop].subtotal += Ticks::from(sign) * spend;
            self.accounts[shop].users = self.accounts[shop].users.wrapping_add_signed(sign);
        }
    }

    /// What a shop is sure to charge beyond what the bound counts, however the lists from `next` on are decided.
    fn uncounted(&self, shop: usize, next: usize) -> Ticks {
        let (terms, Account { subtotal, users }) = (&self.market.shops[shop], self.accounts[shop]);
        let (most, full) = (subtotal + self.reach[next][shop], Ticks::from(FULL_WEIGHT));
        match self.case.standings[shop] {
            Standing::Undecided if users > 0 => (terms.least_charge(most) - most) * full,
            Standing::Undecided | Standing::Unused => 0,
            standing => {
                let (threshold, weight) =
                    (standing.threshold(terms), self.case.weights[shop].map_or(full, Ticks::from));
                (subtotal - threshold).max(0) * (full - weight) + (threshold - most).max(0) * weight
            }
        }
    }

    fn choose(&mut self, next: usize, excess: Ticks) {
        self.work.spend(self.accounts.len() + 2);
        let uncounted: Ticks = (0..self.accounts.len()).map(|shop| self.uncounted(shop, next)).sum();
        if excess + uncounted >= slack(self.case, self.best) {
            return;
        }
        let Some(list) = self.lists.get(next) else { return self.settle() };
        for (more, basket) in &list.baskets {
            if excess + more + uncounted >= slack(self.case, self.best) || self.work.is_over() {
                return;
            }
            self.chosen[list.lot] = basket;
            self.book(basket, 1);
            self.choose(next + 1, excess + more);
            self.book(basket, -1);
        }
    }

    fn settle(&mut self) {
        let settlement = Settlement::of(&self.chosen, self.market, TOP_UP_COMBINATIONS, self.work);
        self.unproved = self.unproved.min(settlement.least);
        self.best.consider(&self.chosen, settlement);
    }
}
