//! The cheapest order once it is decided which machine to build, what to make, and how many kits to buy.

use std::collections::BTreeSet;

use bom_core::{Diagnostics, Item, Overflow, Quantity, Use};
use foldhash::{HashMap, HashSet};

use crate::{
    Order, Request,
    catalogue::Catalogue,
    decided::Decisions,
    doubts, gaps, lots,
    market::{Market, Rates},
    needs::{Leeway, Need, Needs, Plan},
    pricing::Pricing,
    solver, stock,
    ticks::whole,
    work::{Effort, Work},
};

/// The work of going through a machine, for each item of the graph.
const WORK_OF_AN_ITEM: usize = 60;
/// The work of bringing an article into a market.
const WORK_OF_AN_ARTICLE: usize = 150;

pub(crate) struct Buyer<'a, 's> {
    pub(crate) root: Item<'a>,
    pub(crate) request: &'s Request<'s>,
    pub(crate) catalogue: &'s Catalogue<'a>,
    /// The parts that the request says to make.
    pub(crate) built: HashSet<usize>,
    /// By part.
    pub(crate) stock: HashMap<usize, Vec<Use<'s>>>,
    stock_warnings: Diagnostics,
}

/// What some decisions come to.
pub(crate) struct Outcome<'a> {
    /// The pieces that are unsourced.
    pub(crate) missing: Quantity,
    pub(crate) total: Quantity,
    /// No order with these decisions costs less.
    pub(crate) bound: Quantity,
    /// The shops of the catalogue that are used.
    pub(crate) shops: BTreeSet<usize>,
    pub(crate) leeway: Leeway<'a>,
    /// If the effort was thorough. It has no `gap` yet.
    pub(crate) order: Option<Order<'a>>,
}

impl<'a, 's> Buyer<'a, 's> {
    pub(crate) fn new(
        root: Item<'a>,
        request: &'s Request,
        catalogue: &'s Catalogue<'a>,
        built: HashSet<usize>,
    ) -> Self {
        let mut stock_warnings = Diagnostics::new();
        let stock = stock::matched(root, request.stock, &mut stock_warnings);
        Self { root, request, catalogue, built, stock, stock_warnings }
    }

    pub(crate) fn needs(
        &self,
        decisions: &Decisions,
        warnings: &mut Diagnostics,
        work: &mut Work,
    ) -> Result<Needs<'a>, Diagnostics> {
        work.spend(self.root.bom().items().len() * WORK_OF_AN_ITEM);
        let totals = self.root.totals(self.request.units, &decisions.machine.selection)?;
        let built = self.built.iter().chain(&decisions.made).copied().collect();
        let plan = Plan { built, stock: self.stock.clone(), has_spares: true, sets: Some(&decisions.sets) };
        Needs::under(&totals, &plan, self.catalogue, warnings)
    }

    pub(crate) fn outcome(
        &self,
        decisions: &Decisions,
        rates: &Rates,
        effort: Effort,
        work: &mut Work,
    ) -> Result<Outcome<'a>, Diagnostics> {
        let (catalogue, mut warnings) = (self.catalogue, Diagnostics::new());
        let mut needs = self.needs(decisions, &mut warnings, work)?;
        let articles = needs.articles(catalogue);
        work.spend(articles.len() * WORK_OF_AN_ARTICLE);
        let market = Market::new(catalogue, &needs.bought, &articles, rates)?;
        let mut lots = lots::form(&needs.bought, catalogue, &market, effort, &mut needs.unmet, work)?;
        for (kit, sets) in needs.leeway.sets_of_use(&decisions.sets) {
            lots.push(lots::of_kit(&catalogue.kits[kit], sets, catalogue)?);
        }
        let solution = solver::solve(&lots, &market, effort, work)?;

        let mut order = None;
        if effort == Effort::Thorough {
            let pricing = Pricing::new(&needs, &lots, &market, catalogue);
            let order = order.insert(pricing.order(&solution.best, &solution.per_line, self.request)?);
            let totals = self.root.totals(self.request.units, &decisions.machine.selection)?;
            order.alternatives = totals.all().filter_map(|total| totals.selection().picked(total.item())).collect();
            order.warnings.extend(catalogue.conflicts(&totals));
            order.warnings.extend(self.stock_warnings.iter().cloned().chain(warnings));
            order.warnings.extend(rates.warnings(catalogue, &articles, self.request));
            let whole = |need: &Need| doubts::choice_bought_whole(need.item(), totals.selection(), catalogue);
            order.warnings.extend(needs.bought.iter().filter_map(whole));
            order.warnings.extend(doubts::of_parcels(order, &needs.bought, catalogue));
            gaps::report(&needs.unmet, catalogue, order)?;
        }
        let missing = needs.unmet.iter().try_fold(Quantity::ZERO, |sum, need| sum.plus(need.pieces.count()?))?;
        let money = |ticks| -> Result<_, Overflow> { whole(ticks)?.times(market.tick) };
        let spends = solution.best.baskets.iter().flat_map(|basket| &basket.spends);
        Ok(Outcome {
            missing,
            total: money(solution.best.total)?,
            bound: money(solution.bound)?,
            shops: spends.map(|&(shop, _)| market.shops[shop].shop).collect(),
            leeway: needs.leeway,
            order,
        })
    }
}
