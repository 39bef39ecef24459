//! Chooses one basket for each lot, by iterated local search. The work is counted, not timed, so runs repeat.

use rayon::prelude::*;

use crate::{
    baskets::Basket,
    choice::{Choice, Settlement},
    market::Market,
    ticks::{MOST_TICKS, Ticks},
    top_ups::Estimate,
    work::Work,
};

/// For each of the independent searches. It keeps an order of 1,000 parts within seconds.
const WORK: usize = 30_000_000;
/// The work of weighing one basket.
const WORK_OF_A_BASKET: usize = 3;
/// The combinations of extra packs that are tried for each order on the way.
const TOP_UP_COMBINATIONS: usize = 200;
/// Several short searches end in a bad local optimum less often than one long one.
const SEARCHES: u64 = 4;
/// Small problems have few local optima, and are done long before the work is.
const ROUNDS_FOR_EACH_LOT_OR_SHOP: usize = 100;
const MOST_ROUNDS: usize = 2500;
/// Later sweeps seldom find anything.
const MOST_SWEEPS: usize = 3;
/// A shop that so many moves do not bring to its threshold is too far from it.
const MOST_PULLS: usize = 200;
/// A scattering changes up to this many lots. More would mostly be undone again.
const MOST_SCATTERED: u8 = 3;
/// At first, an order is accepted that is dearer by up to this share of a shop's usual charges.
const TOLERANCE: f64 = 0.2;

pub(crate) struct Search<'a> {
    /// The baskets of each lot.
    lots: &'a [Vec<Basket>],
    market: &'a Market<'a>,
    /// For each shop, or none while top-ups are taken to fit exactly.
    estimates: Vec<Estimate>,
    /// For each shop, the lots that it has a part in.
    lots_of: Vec<Vec<usize>>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Account {
    subtotal: Ticks,
    /// How many of the chosen baskets use the shop.
    users: u32,
    /// With shipping, or with the estimate for topping up.
    charge: Ticks,
}

/// A point of the search. Its total is an estimate, until it is settled into a [`Choice`].
#[derive(Clone)]
struct State {
    baskets: Vec<usize>,
    accounts: Vec<Account>,
    total: Ticks,
}

/// A way to leave a local optimum, at one shop.
#[derive(Clone, Copy)]
enum Move {
    /// Buy its goods elsewhere.
    Close,
    /// Buy there whatever is cheaper there, as if its shipping were paid.
    Open,
    /// Give a few of its lots any basket.
    Scatter,
}

/// Scattering costs least, and so is drawn most.
const MOVES: [Move; 4] = [Move::Close, Move::Open, Move::Scatter, Move::Scatter];

impl<'a> Search<'a> {
    pub(crate) fn new(lots: &'a [Vec<Basket>], market: &'a Market) -> Self {
        let mut lots_of = vec![Vec::new(); market.shops.len()];
        for (at, lot) in lots.iter().enumerate() {
            for &(shop, _) in lot.iter().flat_map(|basket| &basket.spends) {
                lots_of[shop].push(at);
            }
        }
        lots_of.iter_mut().for_each(Vec::dedup);
        Self { lots, market, estimates: Vec::new(), lots_of }
    }

    /// Each lot from the one shop where it is cheapest.
    fn start(&self) -> State {
        let from_one_shop = |lot: &Vec<Basket>| lot.iter().position(|basket| basket.spends.len() == 1).unwrap_or(0);
        self.state(self.lots.iter().map(from_one_shop).collect())
    }

    pub(crate) fn per_line(&self) -> Choice {
        Choice::plain(&self.chosen(&self.start()), self.market)
    }

    /// A good order, with no luck in it: each shop is closed and opened in turn, for as long as that helps.
    pub(crate) fn sweep(&self, work: &mut Work) -> Choice {
        let (mut current, mut best) = (self.start(), self.per_line());
        while self.improve(&mut current, 0..self.lots.len(), work) {}
        self.settle(&current, &mut best, work);
        for _ in 0..MOST_SWEEPS {
            let before = current.total;
            for shop in (0..self.market.shops.len()).filter(|&shop| self.market.shops[shop].stake() > 0) {
                for is_closing in [true, false] {
                    let mut next = current.clone();
                    if is_closing {
                        self.close(&mut next, shop, work);
                    } else {
                        self.open(&mut next, shop, work);
                        self.pull(&mut next, shop, work);
                    }
                    self.descend(&mut next, &current, work);
                    if next.total < current.total {
                        self.settle(&next, &mut best, work);
                        current = next;
                    }
                }
            }
            if current.total == before {
                break;
            }
        }
        best
    }

    /// The best of several long searches at random, or else `best`.
    pub(crate) fn wander(mut self, best: Choice, work: &mut Work) -> Choice {
        let shops = (0..self.market.shops.len()).into_par_iter();
        self.estimates = shops.map(|shop| Estimate::of(shop, self.market)).collect();
        let found: Vec<_> = (0..SEARCHES).into_par_iter().map(|seed| self.search(best.clone(), seed)).collect();
        work.spend(found.iter().map(|(_, spent)| spent).sum());
        found.into_iter().map(|(choice, _)| choice).min_by_key(|choice| choice.total).unwrap_or(best)
    }

    fn state(&self, baskets: Vec<usize>) -> State {
        let mut state = State { baskets, accounts: vec![Account::default(); self.market.shops.len()], total: 0 };
        for (at, lot) in self.lots.iter().enumerate() {
            let basket = &lot[state.baskets[at]];
            self.book(&mut state, basket, 1);
        }
        state
    }

    /// Adds a basket to the shops' accounts, or with `sign` -1 takes it off.
    fn book(&self, state: &mut State, basket: &Basket, sign: i32) {
        for &(shop, spend) in &basket.spends {
            let account = &mut state.accounts[shop];
            account.subtotal += Ticks::from(sign) * spend;
            account.users = account.users.wrapping_add_signed(sign);
            let charge = if account.users == 0 { 0 } else { self.estimated_charge(shop, account.subtotal) };
            state.total += charge - account.charge;
            account.charge = charge;
        }
    }

    fn switch(&self, state: &mut State, lot: usize, basket: usize) {
        self.book(state, &self.lots[lot][state.baskets[lot]], -1);
        self.book(state, &self.lots[lot][basket], 1);
        state.baskets[lot] = basket;
    }

    fn estimated_charge(&self, shop: usize, subtotal: Ticks) -> Ticks {
        let terms = &self.market.shops[shop];
        let Some(estimate) = self.estimates.get(shop) else { return terms.least_charge(subtotal) };
        let top_up = terms.short_of_free(subtotal).and_then(|short| estimate.reaching(short));
        let plain = terms.charge(subtotal);
        top_up.filter(|&sum| sum < MOST_TICKS).map_or(plain, |sum| plain.min(terms.charge(subtotal + sum)))
    }

    fn chosen(&self, state: &State) -> Vec<&'a Basket> {
        self.lots.iter().zip(&state.baskets).map(|(lot, &chosen)| &lot[chosen]).collect()
    }

    /// Finds the true top-ups of a state, and makes it the `best` if it then is.
    fn settle(&self, state: &State, best: &mut Choice, work: &mut Work) {
        let baskets = self.chosen(state);
        best.consider(&baskets, Settlement::of(&baskets, self.market, TOP_UP_COMBINATIONS, work));
    }

    /// Gives a lot the basket with the least `score`, which is told what each would add to the total. Returns whether
    /// that is another one.
    fn rechoose(
        &self,
        state: &mut State,
        lot: usize,
        work: &mut Work,
        score: impl Fn(&Basket, Ticks) -> Ticks,
    ) -> bool {
        let (all, current) = (&self.lots[lot], state.baskets[lot]);
        self.book(state, &all[current], -1);
        let added_at = |&(shop, spend): &(usize, Ticks)| {
            let account = &state.accounts[shop];
            self.estimated_charge(shop, account.subtotal + spend) - account.charge
        };
        let rank = |&at: &usize| (score(&all[at], all[at].spends.iter().map(added_at).sum()), at != current);
        let best = (0..all.len()).min_by_key(rank).unwrap_or(current);
        self.book(state, &all[best], 1);
        state.baskets[lot] = best;
        work.spend((all.len() + 2) * WORK_OF_A_BASKET);
        best != current
    }

    /// Gives each of the `lots` the basket that adds least. Returns whether any changed.
    fn improve(&self, state: &mut State, lots: impl IntoIterator<Item = usize>, work: &mut Work) -> bool {
        let mut has_changed = false;
        for lot in lots {
            has_changed |= self.rechoose(state, lot, work, |_, added| added);
        }
        has_changed
    }

    /// Moves goods to a shop, those that cost least to move first, until shipping is free or the minimum is reached.
    fn pull(&self, state: &mut State, shop: usize, work: &mut Work) {
        for _ in 0..MOST_PULLS {
            let short = self.market.shops[shop].threshold() - state.accounts[shop].subtotal;
            if short <= 0 {
                return;
            }
            let is_open = |&(other, _): &(usize, Ticks)| other == shop || state.accounts[other].users > 0;
            let mut best = None::<(f64, usize, usize)>;
            for &lot in &self.lots_of[shop] {
                let (all, current) = (&self.lots[lot], &self.lots[lot][state.baskets[lot]]);
                let spent = current.spend_at(shop).unwrap_or(0);
                for (at, basket) in all.iter().enumerate() {
                    let moved = basket.spend_at(shop).unwrap_or(0) - spent;
                    if moved > 0 && basket.spends.iter().all(is_open) {
                        let ratio = (basket.cost - current.cost) as f64 / moved.min(short) as f64;
                        best = best.filter(|&(least, ..)| least <= ratio).or(Some((ratio, lot, at)));
                    }
                }
                work.spend((all.len() / 2 + 1) * WORK_OF_A_BASKET);
            }
            let Some((_, lot, basket)) = best else { return };
            self.switch(state, lot, basket);
        }
    }

    /// Makes single changes while any helps, starting with the lots of the shops whose subtotals moved since `before`.
    fn descend(&self, state: &mut State, before: &State, work: &mut Work) {
        let mut seen = before.accounts.clone();
        loop {
            // Far above its threshold, a shop's subtotal has no bearing on the choice for any one lot.
            let matters = |&shop: &usize| {
                let (old, new) = (seen[shop], state.accounts[shop]);
                old != new && old.subtotal.min(new.subtotal) <= 2 * self.market.shops[shop].threshold()
            };
            let mut lots: Vec<_> =
                (0..seen.len()).filter(matters).flat_map(|shop| &self.lots_of[shop]).copied().collect();
            lots.extend((0..self.lots.len()).filter(|&lot| state.baskets[lot] != before.baskets[lot]));
            lots.sort_unstable();
            lots.dedup();
            seen.clone_from(&state.accounts);
            if !self.improve(state, lots, work) {
                return;
            }
        }
    }

    fn close(&self, state: &mut State, shop: usize, work: &mut Work) {
        let elsewhere = |basket: &Basket, added| basket.spend_at(shop).map_or(added, |_| Ticks::MAX);
        for &lot in &self.lots_of[shop] {
            self.rechoose(state, lot, work, elsewhere);
        }
    }

    fn open(&self, state: &mut State, shop: usize, work: &mut Work) {
        let fee =
            |at: usize| if at == shop || state.accounts[at].users > 0 { 0 } else { self.market.shops[at].shipping };
        let fees: Vec<_> = (0..self.market.shops.len()).map(fee).collect();
        let with_fees = |basket: &Basket, _| basket.cost + basket.spends.iter().map(|&(at, _)| fees[at]).sum::<Ticks>();
        for &lot in &self.lots_of[shop] {
            self.rechoose(state, lot, work, with_fees);
        }
    }

    fn shake(&self, state: &mut State, random: &mut fastrand::Rng, work: &mut Work) {
        let shop = random.usize(..self.market.shops.len());
        match MOVES[random.usize(..MOVES.len())] {
            Move::Close => self.close(state, shop, work),
            Move::Open => self.open(state, shop, work),
            Move::Scatter => {
                for _ in 0..random.u8(1..=MOST_SCATTERED) {
                    let Some(&lot) = random.choice(&self.lots_of[shop]) else { break };
                    // Drawing twice favours the cheaper baskets.
                    let reach = random.usize(..self.lots[lot].len());
                    self.switch(state, lot, random.usize(..=reach));
                }
            }
        }
        if state.accounts[shop].users > 0 && !is_seldom(random) {
            self.pull(state, shop, work);
        }
    }

    /// Returns the best order, and the work that it took.
    fn search(&self, mut best: Choice, seed: u64) -> (Choice, usize) {
        let (mut random, mut work, shops) = (fastrand::Rng::with_seed(seed), Work::up_to(WORK), &self.market.shops);
        let mut current = self.start();
        while self.improve(&mut current, 0..self.lots.len(), &mut work) {}
        self.settle(&current, &mut best, &mut work);

        let stake = shops.iter().map(|terms| terms.stake() as f64).sum::<f64>() / shops.len() as f64;
        let size = self.lots.len() + shops.len();
        let rounds = if stake > 0.0 { MOST_ROUNDS.min(ROUNDS_FOR_EACH_LOT_OR_SHOP * size) } else { 0 };
        for round in 0..rounds {
            let progress = (work.spent() as f64 / WORK as f64).max(round as f64 / rounds as f64);
            if progress >= 1.0 {
                break;
            }
            let mut next = current.clone();
            self.shake(&mut next, &mut random, &mut work);
            if is_seldom(&mut random) {
                self.shake(&mut next, &mut random, &mut work);
            }
            self.descend(&mut next, &current, &mut work);
            work.spend(size);
            if next.total < best.total && next.baskets != current.baskets {
                self.settle(&next, &mut best, &mut work);
            }
            // A slightly dearer order is accepted early on, to get away from a local optimum.
            if ((next.total - current.total) as f64) <= TOLERANCE * stake * (1.0 - progress).powi(2) * random.f64() {
                current = next;
            }
        }
        (best, work.spent())
    }
}

/// True one time in four: for the variations of a move that help only now and then.
fn is_seldom(random: &mut fastrand::Rng) -> bool {
    random.u8(..4) == 0
}
