//! Every offer for some items, before it is known how many are needed. The builder's page does the rest.

use std::collections::BTreeSet;

use bom_core::{
    Diagnostic, Diagnostics, Item, Measure, Piece, Procurable, Quantity, Supplier, Unit, identity::shop_key,
    text::natural_cmp,
};
use foldhash::{HashMap, HashSet};

use crate::{
    Label, Request,
    articles::{Article, Break, Holding},
    catalogue::Catalogue,
    cost::prices::{self, Sources, own_currency, own_price},
    exchange::Exchange,
    needs::{Need, Pieces},
    shop_numbers::shop_numbers,
    shops,
};

/// All amounts of money are in `currency`.
#[derive(Debug, Default)]
pub struct Shelf<'a> {
    pub currency: Option<String>,
    pub sellers: Vec<Seller<'a>>,
    /// For each item that was asked about.
    pub sources: Vec<Sourcing<'a>>,
    pub warnings: Diagnostics,
}

#[derive(Debug, Default)]
pub struct Seller<'a> {
    pub name: String,
    /// None for a shop that is only known from the numbers of parts.
    pub supplier: Option<&'a Supplier>,
    /// Its own currency and the rate, if that is another.
    pub conversion: Option<(String, Quantity)>,
    pub shipping: Quantity,
    pub free_shipping_from: Option<Quantity>,
    pub min_order: Quantity,
}

/// How to come by one item.
#[derive(Debug, Default)]
pub struct Sourcing<'a> {
    /// A number that it shares with the other items of its part, if there are any.
    pub part: Option<usize>,
    pub quotes: Vec<Quote<'a>>,
    /// Whether it is offered, but by no offer that can be taken.
    pub is_withheld: bool,
    /// The seller that has a number for it, if nobody has a price.
    pub unpriced: Option<(usize, Label)>,
    pub tag: Option<Tag>,
    /// Whether every piece is made, and then by which `recipe`, if there is one.
    pub is_made: bool,
    pub recipe: Option<&'a Procurable>,
}

/// The price that a part which nobody offers states itself. It counts towards a cost, but not towards an order.
#[derive(Debug)]
pub struct Tag {
    pub price: Quantity,
    /// Whether it is for one of the item's unit, and not for a piece.
    pub is_by_amount: bool,
}

/// One price break of one article, in the terms of one item.
#[derive(Debug)]
pub struct Quote<'a> {
    pub seller: usize,
    pub procurable: &'a Procurable,
    pub label: Label,
    pub price: Quantity,
    /// The pieces of the item in one pack.
    pub pieces: Quantity,
    /// If the pack is a kit, a number that it has in the quotes of all its parts.
    pub kit: Option<usize>,
    /// In the item's unit: the size of each piece of a pack, if it is sold by measure.
    pub size: Option<Quantity>,
    /// In the item's unit: what each cut loses, if the pieces are bars to cut from.
    pub kerf: Option<Quantity>,
    pub min: Quantity,
    /// Packs come in multiples of this, unless any amount is sold.
    pub step: Option<Quantity>,
    pub available: Option<Quantity>,
    pub lead_days: Option<Quantity>,
}

struct Clerk<'a, 'c> {
    catalogue: &'c Catalogue<'a>,
    /// The shops that sell any of the items, and for each the rate of its currency.
    used: Vec<usize>,
    rates: Vec<Quantity>,
    sellers: Vec<Seller<'a>>,
    /// The first seller with each [`shop_key`].
    by_key: HashMap<String, usize>,
}

/// The offers for `items`, which are all of one template. Units and stock play no part.
pub fn of<'a>(items: &[Item<'a>], request: &Request) -> Result<Shelf<'a>, Diagnostics> {
    let Some(bom) = items.first().map(|item| item.bom()) else { return Ok(Shelf::default()) };
    let catalogue = Catalogue::new(bom, request)?;
    let built = request.make.iter().map(|id| Ok(catalogue.part(bom.find(id)?)));
    let built = built.collect::<Result<HashSet<_>, Diagnostic>>()?;
    let is_bought = |item: &Item| !built.contains(&catalogue.part(*item));
    let articles_of = |item| catalogue.sold(item).chain(kits_of(item, &catalogue).map(|(article, _)| article));
    let articles: BTreeSet<_> = items.iter().copied().filter(is_bought).flat_map(articles_of).collect();
    let used = Vec::from_iter(articles.iter().map(|&at| catalogue.articles[at].shop).collect::<BTreeSet<_>>());

    let mut warnings = Diagnostics::from_iter(catalogue.parts.warnings(bom));
    let costing = Sources::new(bom, &catalogue, &built);
    let sizes: Vec<_> = items.iter().map(|item| item.unit().map(|unit| Measure::new(1, unit.clone()))).collect();
    let tagged = |(&item, size): (&Item<'a>, _)| costing.tagged(Piece { item, via: None, size: Option::as_ref(size) });
    let tags: Vec<_> = items.iter().zip(&sizes).map(tagged).collect();
    let priced: Vec<_> = tags.iter().flatten().copied().collect();
    let (exchange, own_rates) = prices::exchange(&catalogue, &used, &priced, request, &mut warnings)?;
    shops::warn_of_near_names(&catalogue.shops, &used, &mut warnings);
    warnings.extend(articles.iter().flat_map(|&at| catalogue.articles[at].warnings.iter().cloned()));

    let mut parts = HashMap::<_, Vec<_>>::default();
    for &item in items {
        parts.entry(catalogue.part(item)).or_default().push(item);
    }
    parts.values_mut().for_each(|members| members.sort_by(|a, b| natural_cmp(a.id(), b.id())));
    let mut clerk = Clerk::new(&catalogue, used, &exchange)?;
    let source = |(&item, tag): (&Item<'a>, Option<Piece>)| {
        let (part, members) = (catalogue.part(item), &parts[&catalogue.part(item)]);
        let sourcing = match is_bought(&item) {
            true => clerk.sourcing(item, members)?,
            false => Sourcing { is_made: item.is_leaf(), recipe: catalogue.home_made(item), ..Sourcing::default() },
        };
        let tag = tag.map(|piece| Tag::of(piece, &own_rates)).transpose()?;
        let is_made = sourcing.is_made || sourcing.recipe.is_some();
        Ok(Sourcing { part: (members.len() > 1).then_some(part), is_made, tag, ..sourcing })
    };
    let sources = items.iter().zip(tags).map(source).collect::<Result<_, Diagnostic>>()?;
    Ok(Shelf { currency: exchange.currency, sellers: clerk.sellers, sources, warnings })
}

impl Tag {
    fn of(piece: Piece, rates: &HashMap<String, Quantity>) -> Result<Self, Diagnostic> {
        let rate = own_currency(piece).and_then(|code| rates.get(&code).copied()).unwrap_or(Quantity::ONE);
        let price = own_price(piece).unwrap_or_default().times(rate)?;
        Ok(Self { price, is_by_amount: piece.attribute("price").is_none() })
    }
}

/// Copies of such an item are one part only at values where its formulas agree, which the page finds out.
fn varies(item: Item) -> bool {
    item.formulas().next().is_some() || item.contents().any(|used| used.formulas().next().is_some())
}

/// The articles that are kits with an item, each with what one set holds of it. What is made at home is not bought so.
fn kits_of(item: Item, catalogue: &Catalogue) -> impl Iterator<Item = (usize, Holding)> {
    let part = catalogue.part(item);
    let kits = catalogue.kits_with(item).filter(move |_| catalogue.home_made(item).is_none());
    kits.map(|at| &catalogue.kits[at]).flat_map(move |kit| {
        let mut own = kit.holdings.iter().filter(|holding| holding.part == part).cloned();
        // The page plans with one size of each part, and so leaves a kit's other sizes over.
        let first = own.next().map(|first| {
            let alike = own.filter(|other| other.size == first.size);
            Holding {
                count: alike.fold(first.count, |sum, other| sum.plus(other.count).unwrap_or(sum)),
                ..first.clone()
            }
        });
        catalogue.sold_as(kit).filter_map(move |article| Some((article, first.clone()?)))
    })
}

fn names(article: &Article, item: Item) -> bool {
    article.offers.iter().any(|(_, pack)| pack.procures.iter().any(|id| id == item.id()))
}

impl<'a, 'c> Clerk<'a, 'c> {
    fn new(catalogue: &'c Catalogue<'a>, used: Vec<usize>, exchange: &Exchange) -> Result<Self, Diagnostic> {
        let (mut sellers, mut by_key) = (Vec::new(), HashMap::default());
        for (shop, (code, rate)) in used.iter().map(|&at| &catalogue.shops[at]).zip(&exchange.rates) {
            by_key.entry(shop.key.clone()).or_insert(sellers.len());
            sellers.push(Seller {
                name: shop.supplier.id.clone(),
                supplier: Some(shop.supplier),
                conversion: code.clone().filter(|code| Some(code) != exchange.currency.as_ref()).zip(Some(*rate)),
                shipping: shop.supplier.shipping.times(*rate)?,
                free_shipping_from: shop.supplier.free_shipping_from.map(|from| from.times(*rate)).transpose()?,
                min_order: shop.supplier.min_order.times(*rate)?,
            });
        }
        let rates = exchange.rates.iter().map(|&(_, rate)| rate).collect();
        Ok(Self { catalogue, used, rates, sellers, by_key })
    }

    fn sourcing(&mut self, item: Item<'a>, members: &[Item<'a>]) -> Result<Sourcing<'a>, Diagnostic> {
        let catalogue = self.catalogue;
        let need = Need { members: if varies(item) { vec![item] } else { members.into() }, pieces: Pieces::default() };
        let mut quotes = Vec::new();
        for at in catalogue.sold(item).filter(|&at| !varies(item) || names(&catalogue.articles[at], item)) {
            for step in &catalogue.articles[at].breaks {
                let label = Label::of_article(at, step.offer, &[&need], catalogue);
                quotes.push(self.quote(item, at, step, label, None)?);
            }
        }
        for (at, holding) in kits_of(item, catalogue) {
            for step in &catalogue.articles[at].breaks {
                let label = Label::of_article(at, step.offer, &[], catalogue);
                quotes.push(self.quote(item, at, step, label, Some(&holding))?);
            }
        }
        if !quotes.is_empty() {
            return Ok(Sourcing { quotes, ..Sourcing::default() });
        }
        let is_withheld = catalogue.offered(item).next().is_some() && !varies(item);
        let unpriced = if is_withheld { None } else { self.unpriced(&need) };
        Ok(Sourcing { is_withheld, unpriced, recipe: catalogue.home_made(item), ..Sourcing::default() })
    }

    fn quote(
        &self,
        item: Item,
        at: usize,
        step: &Break,
        label: Label,
        in_kit: Option<&Holding>,
    ) -> Result<Quote<'a>, Diagnostic> {
        let article = &self.catalogue.articles[at];
        let (seller, pack) = (self.used.partition_point(|&shop| shop < article.shop), article.procurable);
        let measured = in_kit.map_or(&pack.measure, |holding| &holding.size).as_ref().zip(item.unit());
        let cut_in = measured.map(|(_, unit)| unit).filter(|unit| unit.is_length() && !pack.in_any_amount);
        Ok(Quote {
            seller,
            procurable: pack,
            label,
            price: step.offer.price.times(self.rates[seller])?,
            pieces: pack.count.times(in_kit.map_or(Quantity::ONE, |holding| holding.count))?,
            kit: in_kit.map(|_| at),
            size: measured.map(|(size, unit)| size.in_unit(unit)).transpose()?,
            kerf: cut_in.map(|unit| Measure::new(pack.kerf_mm, Unit::new("mm")).in_unit(unit)).transpose()?,
            min: step.min,
            step: step.multiple.or((!pack.in_any_amount).then_some(Quantity::ONE)),
            available: article.available,
            lead_days: step.lead_days,
        })
    }

    /// A shop that sells other things anyway comes first, as it costs no further shipping.
    fn unpriced(&mut self, need: &Need) -> Option<(usize, Label)> {
        let numbers = need.members.iter().copied().flat_map(shop_numbers);
        let allowed = numbers.filter(|number| !self.catalogue.leaves_out(&number.shop));
        let number = allowed.min_by_key(|number| !self.by_key.contains_key(shop_key(&number.shop).as_str()))?;
        let key = String::from(shop_key(&number.shop));
        let label = Label { sku: Some(number.sku), ..Label::of_parts(&[need], &key) };
        let seller = *self.by_key.entry(key).or_insert(self.sellers.len());
        if seller == self.sellers.len() {
            self.sellers.push(Seller { name: number.shop, ..Seller::default() });
        }
        Some((seller, label))
    }
}
