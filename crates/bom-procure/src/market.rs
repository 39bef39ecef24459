//! Prices and terms in one currency and in whole ticks.

use std::collections::BTreeSet;

use bom_core::{Diagnostic, Diagnostics, Overflow, Quantity, Supplier};

use crate::{
    Request,
    articles::Article,
    catalogue::Catalogue,
    codes,
    exchange::Exchange,
    needs::Need,
    portions, shops,
    tariff::{Tariff, Tier, UNLIMITED},
    ticks::{Ticks, common_unit, in_units},
};

/// How much of a shop's prices counts, in parts of [`FULL_WEIGHT`]. Nothing for a shop that must not be used.
pub(crate) type Weight = Option<u16>;

/// Finer weights would tighten a bound by less than it is shown with.
pub(crate) const FULL_WEIGHT: u16 = 256;

/// What a shop charges beside its prices.
pub(crate) struct Terms<'a> {
    /// Its position in the catalogue.
    pub(crate) shop: usize,
    pub(crate) supplier: &'a Supplier,
    pub(crate) currency: Option<String>,
    pub(crate) rate: Quantity,
    pub(crate) shipping: Ticks,
    pub(crate) free_from: Option<Ticks>,
    pub(crate) min_order: Ticks,
    /// The positions of what it sells for this order.
    pub(crate) articles: Vec<usize>,
}

/// Only what bears on this order.
pub(crate) struct Market<'a> {
    pub(crate) shops: Vec<Terms<'a>>,
    /// For each article of the catalogue. Those that serve no need have no tiers.
    pub(crate) tariffs: Vec<Tariff>,
    pub(crate) currency: Option<String>,
    pub(crate) tick: Quantity,
}

/// What the money of some shops is worth. Orders that are compared share it, so that their totals are in one currency.
pub(crate) struct Rates {
    /// Their positions in the catalogue, in rising order.
    pub(crate) shops: Vec<usize>,
    exchange: Exchange,
    doubts: Diagnostics,
}

impl Rates {
    /// For the shops that sell these articles.
    pub(crate) fn new(
        catalogue: &Catalogue,
        articles: &BTreeSet<usize>,
        request: &Request,
    ) -> Result<Self, Diagnostic> {
        let (shops, mut doubts) = (sellers(catalogue, articles), Diagnostics::new());
        let exchange = Exchange::new(&catalogue.shops, &shops, request, &mut doubts)?;
        Ok(Self { shops, exchange, doubts })
    }

    fn with_currency(&self, shop: usize) -> Option<&(Option<String>, Quantity)> {
        Some(&self.exchange.rates[self.shops.binary_search(&shop).ok()?])
    }

    pub(crate) fn of(&self, shop: usize) -> Option<Quantity> {
        self.with_currency(shop).map(|&(_, rate)| rate)
    }

    /// About the money and the terms of an order that weighs these articles.
    pub(crate) fn warnings(&self, catalogue: &Catalogue, articles: &BTreeSet<usize>, request: &Request) -> Diagnostics {
        let mut warnings = self.doubts.clone();
        shops::warn_of_near_names(&catalogue.shops, &self.shops, &mut warnings);
        warnings.extend(articles.iter().flat_map(|&at| catalogue.articles[at].warnings.iter().cloned()));
        let mut offers = articles.iter().flat_map(|&at| &catalogue.articles[at].breaks);
        let is_any_too_slow = catalogue.articles.iter().any(|article| article.is_too_slow);
        if request.within_days.is_some() && !is_any_too_slow && offers.all(|step| step.lead_days.is_none()) {
            let warning = codes::UNUSABLE_TERM.says("the deadline has no effect: no offer states a lead time");
            warnings.push(warning.with_help("give the offers `[lead-days=N]`"));
        }
        warnings
    }
}

fn sellers(catalogue: &Catalogue, articles: &BTreeSet<usize>) -> Vec<usize> {
    Vec::from_iter(articles.iter().map(|&at| catalogue.articles[at].shop).collect::<BTreeSet<_>>())
}

impl<'a> Market<'a> {
    /// The `rates` must be for all the `articles`.
    pub(crate) fn new(
        catalogue: &Catalogue<'a>,
        needs: &[Need],
        articles: &BTreeSet<usize>,
        rates: &Rates,
    ) -> Result<Self, Diagnostic> {
        let used = sellers(catalogue, articles);
        let rate_of = |&shop: &usize| rates.with_currency(shop).cloned().expect("rates are for all that may be needed");
        let exchange =
            Exchange { currency: rates.exchange.currency.clone(), rates: used.iter().map(rate_of).collect() };
        let portions = portions::of(needs, catalogue)?;
        let portion_of = |article: usize| portions.get(&article).copied().unwrap_or(Quantity::ONE);
        let shop_of = |article: usize| used.partition_point(|&other| other < catalogue.articles[article].shop);
        let mut amounts = Vec::new();
        for &at in articles {
            let factor = portion_of(at).times(exchange.rates[shop_of(at)].1)?;
            amounts.extend(catalogue.articles[at].breaks.iter().map(|step| step.offer.price.times(factor)));
        }
        for (&shop, (_, rate)) in used.iter().zip(&exchange.rates) {
            let supplier = catalogue.shops[shop].supplier;
            let charges = [supplier.shipping, supplier.min_order, supplier.free_shipping_from.unwrap_or_default()];
            amounts.extend(charges.map(|charge| charge.times(*rate)));
        }
        let tick = common_unit(amounts.into_iter().collect::<Result<Vec<_>, _>>()?)?;

        let mut shops = Vec::new();
        for (&shop, (currency, rate)) in used.iter().zip(exchange.rates) {
            shops.push(Terms::new(shop, catalogue.shops[shop].supplier, currency, rate, tick)?);
        }
        let mut tariffs = vec![Tariff::default(); catalogue.articles.len()];
        for &at in articles {
            let (article, shop, portion) = (&catalogue.articles[at], shop_of(at), portion_of(at));
            let tiers = tiers(article, portion, tick.over(shops[shop].rate)?)?;
            tariffs[at] = Tariff { shop, tiers, portion, is_endless: article.is_endless() };
            shops[shop].articles.push(at);
        }
        Ok(Self { shops, tariffs, currency: exchange.currency, tick })
    }

    /// The plain prices of the shops that are `allowed`.
    pub(crate) fn weights(&self, allowed: impl Fn(usize) -> bool) -> Vec<Weight> {
        (0..self.shops.len()).map(|shop| allowed(shop).then_some(FULL_WEIGHT)).collect()
    }
}

/// `tick` is in the shop's own currency.
fn tiers(article: &Article, portion: Quantity, tick: Quantity) -> Result<Vec<Tier>, Overflow> {
    let mut most = match article.available {
        Some(packs) => {
            let (above, below) = packs.over(portion)?.as_fraction();
            above / below
        }
        None => UNLIMITED,
    };
    let mut tiers = Vec::new();
    for step in article.breaks.iter().rev() {
        let tier = Tier {
            price: in_units(step.offer.price.times(portion)?, tick)?,
            min: in_units(step.min, portion)?.max(1),
            max: most,
            multiple: in_units(step.multiple.unwrap_or(portion), portion)?,
        };
        most = tier.min - 1;
        tiers.extend((tier.min <= tier.max).then_some(tier));
    }
    tiers.reverse();
    Ok(tiers)
}

impl<'a> Terms<'a> {
    fn new(
        shop: usize,
        supplier: &'a Supplier,
        currency: Option<String>,
        rate: Quantity,
        tick: Quantity,
    ) -> Result<Self, Overflow> {
        let ticks = |amount: Quantity| in_units(amount.times(rate)?, tick);
        Ok(Self {
            shop,
            supplier,
            currency,
            rate,
            shipping: ticks(supplier.shipping)?,
            free_from: supplier.free_shipping_from.map(ticks).transpose()?,
            min_order: ticks(supplier.min_order)?,
            articles: Vec::new(),
        })
    }

    /// What goods for `subtotal` cost here, without topping up.
    pub(crate) fn charge(&self, subtotal: Ticks) -> Ticks {
        let is_free = self.free_from.is_some_and(|free| subtotal >= free);
        subtotal.max(self.min_order) + if is_free { 0 } else { self.shipping }
    }

    /// The least that goods for `subtotal` can cost here, if they are topped up exactly where that pays.
    pub(crate) fn least_charge(&self, subtotal: Ticks) -> Ticks {
        self.charge(subtotal + self.short_of_free(subtotal).unwrap_or(0))
    }

    /// The most that it charges beyond the goods.
    pub(crate) fn stake(&self) -> Ticks {
        self.shipping + self.min_order
    }

    /// The subtotal from which more goods change nothing but the subtotal.
    pub(crate) fn threshold(&self) -> Ticks {
        self.free_from.unwrap_or(0).max(self.min_order)
    }

    /// What is missing for free shipping, if spending that much more would pay.
    pub(crate) fn short_of_free(&self, subtotal: Ticks) -> Option<Ticks> {
        let free = self.free_from.filter(|&free| free > subtotal)?;
        (free.max(self.min_order) < subtotal.max(self.min_order) + self.shipping).then_some(free - subtotal)
    }
}
