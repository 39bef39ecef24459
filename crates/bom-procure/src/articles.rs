//! Which offers are the price breaks of one article, and on what terms it is sold.

use std::{cmp::Reverse, collections::BTreeMap, hash::Hash};

use bom_core::{
    Bom, Diagnostic, Measure, Offer, Overflow, Procurable, Quantity, Value,
    identity::{Parts, is_placeholder, normalised},
    text::quoted,
};
use foldhash::{HashMap, HashSet};

use crate::{codes, shops::Shop};

/// One pack at one shop. However often it is offered, it has one price for each number of packs, and one supply.
pub(crate) struct Article<'a> {
    pub(crate) shop: usize,
    /// What is in a pack.
    pub(crate) procurable: &'a Procurable,
    /// The leaders of the parts that it can serve as. A kit serves as none.
    pub(crate) parts: Vec<usize>,
    /// Every offer of it, with the procurable that the offer names.
    pub(crate) offers: Vec<(&'a Offer, &'a Procurable)>,
    /// Each from more packs and for less than the one before. None, if it cannot be had.
    pub(crate) breaks: Vec<Break<'a>>,
    pub(crate) available: Option<Quantity>,
    /// Whether an offer was left out for its lead time.
    pub(crate) is_too_slow: bool,
    /// About terms that have no effect.
    pub(crate) warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
pub(crate) struct Break<'a> {
    pub(crate) offer: &'a Offer,
    pub(crate) procurable: &'a Procurable,
    /// The fewest packs that can be ordered at this price.
    pub(crate) min: Quantity,
    pub(crate) multiple: Option<Quantity>,
    pub(crate) lead_days: Option<Quantity>,
}

/// How many packs a shop is taken to have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shelves {
    /// What `available` says.
    AsStated,
    Endless,
}

/// The offers of one procurable at one shop, under one shop number.
struct Listing<'a> {
    shop: usize,
    procurable: &'a Procurable,
    parts: Vec<usize>,
    holdings: Vec<Holding>,
    sku: Option<String>,
    offers: Vec<&'a Offer>,
}

/// The articles of the shops that are not left out, in the order of their procurables.
pub(crate) fn of<'a>(
    bom: &'a Bom,
    shops: &[Shop<'a>],
    parts: &Parts,
    within_days: Option<Quantity>,
    shelves: Shelves,
) -> Result<Vec<Article<'a>>, Overflow> {
    let listings = listings(bom, shops, parts);
    let mut groups = Groups((0..listings.len()).collect());
    join_by_number(&listings, parts, &mut groups);
    join_by_part(&listings, &mut groups);
    let mut by_first = BTreeMap::<_, Vec<_>>::new();
    for (at, listing) in listings.iter().enumerate() {
        by_first.entry(groups.first(at)).or_default().push(listing);
    }
    by_first.values().map(|listings| Article::of(listings, within_days, shelves)).collect()
}

fn sku(offer: &Offer, procurable: &Procurable) -> Option<String> {
    let text = offer.attributes.get("sku").or(procurable.attributes.get("sku"))?.to_string();
    (!is_placeholder(&text)).then(|| normalised(&text).trim().to_uppercase())
}

fn listings<'a>(bom: &'a Bom, shops: &[Shop<'a>], parts: &Parts) -> Vec<Listing<'a>> {
    let positions: HashMap<_, _> = bom.procurables().iter().enumerate().map(|(at, pack)| (&pack.id, at)).collect();
    let mut offered = BTreeMap::<_, Vec<_>>::new();
    for (at, shop) in shops.iter().enumerate().filter(|(_, shop)| !shop.is_left_out) {
        for offer in shop.members.iter().flat_map(|supplier| &supplier.offers) {
            offered.entry((positions[&offer.procurable], at)).or_default().push(offer);
        }
    }
    let mut listings = Vec::new();
    for ((position, shop), offers) in offered {
        let procurable = &bom.procurables()[position];
        let items = procurable.procures.iter().filter_map(|id| bom.get(id));
        let mut served: Vec<_> = items.map(|item| parts.leaders[item.index()]).collect();
        served.sort_unstable();
        served.dedup();
        // A price break need not repeat the number of the offer before it.
        let mut number = offers.iter().find_map(|offer| sku(offer, procurable));
        let mut by_number = BTreeMap::<_, Vec<_>>::new();
        for offer in offers {
            number = sku(offer, procurable).or(number);
            by_number.entry(number.clone()).or_default().push(offer);
        }
        let holdings = holdings(procurable, bom, parts);
        let listing = |(sku, offers)| Listing {
            shop,
            procurable,
            parts: served.clone(),
            holdings: holdings.clone(),
            sku,
            offers,
        };
        listings.extend(by_number.into_iter().map(listing));
    }
    listings
}

impl Listing<'_> {
    /// What two listings of one article must have in common.
    fn shop_and_pack(&self) -> (usize, Quantity, Option<&Measure>, bool, &[Holding]) {
        (
            self.shop,
            self.procurable.count,
            self.procurable.measure.as_ref(),
            self.procurable.in_any_amount,
            &self.holdings,
        )
    }
}

/// For each listing, an earlier one of its article, or itself.
struct Groups(Vec<usize>);

impl Groups {
    fn first(&mut self, mut at: usize) -> usize {
        while self.0[at] != at {
            self.0[at] = self.0[self.0[at]];
            at = self.0[at];
        }
        at
    }

    /// Joins the listings that have the same key.
    fn join<K: Hash + Eq>(&mut self, keyed: impl Iterator<Item = (usize, K)>) {
        let mut holders = HashMap::default();
        for (at, key) in keyed {
            let (own, other) = (self.first(at), self.first(*holders.entry(key).or_insert(at)));
            self.0[own.max(other)] = own.min(other);
        }
    }
}

fn join_by_number(listings: &[Listing], parts: &Parts, groups: &mut Groups) {
    // Parts that stay apart in spite of a number each keep their own price.
    let disputed: HashSet<_> = parts.conflicts.iter().map(|conflict| conflict.number.text.as_str()).collect();
    groups.join(listings.iter().enumerate().filter_map(|(at, listing)| {
        let sku = listing.sku.as_deref()?;
        Some((at, (listing.shop_and_pack(), sku, disputed.contains(sku).then_some(&listing.parts))))
    }));
}

/// Joins the offers that came with several items of one part, such as one offer that was reached by two routes.
fn join_by_part(listings: &[Listing], groups: &mut Groups) {
    let mut alike = HashMap::<_, Vec<_>>::default();
    for (at, listing) in listings.iter().enumerate() {
        alike.entry((listing.shop_and_pack(), &listing.parts)).or_default().push((at, listing));
    }
    for members in alike.values().filter(|members| members.len() > 1) {
        let items: HashSet<_> = members.iter().map(|(_, listing)| &listing.procurable.procures).collect();
        let numbers: HashSet<_> = members.iter().filter_map(|(_, listing)| listing.sku.as_ref()).collect();
        // Where one item has two such offers, its author means two articles, and only their names pair them up.
        let is_plain = items.len() == members.len() && numbers.len() < 2;
        groups.join(
            members.iter().map(|(at, listing)| {
                (*at, (!is_plain).then(|| (listing.procurable.id.rsplit(':').next(), &listing.sku)))
            }),
        );
    }
}

impl<'a> Article<'a> {
    fn of(listings: &[&Listing<'a>], within_days: Option<Quantity>, shelves: Shelves) -> Result<Self, Overflow> {
        let mut article = Self {
            shop: listings[0].shop,
            procurable: listings[0].procurable,
            parts: listings.iter().flat_map(|listing| listing.parts.iter().copied()).collect(),
            offers: Vec::new(),
            breaks: Vec::new(),
            available: None,
            is_too_slow: false,
            warnings: Vec::new(),
        };
        article.parts.sort_unstable();
        article.parts.dedup();
        for listing in listings {
            if listing.procurable.kerf_mm > article.procurable.kerf_mm {
                article.procurable = listing.procurable;
            }
            for offer in &listing.offers {
                article.add(offer, listing.procurable);
            }
        }
        article.available = article.available.filter(|_| shelves == Shelves::AsStated);
        article.pass_terms_on();
        let is_slow = |step: &Break| step.lead_days.zip(within_days).is_some_and(|(days, most)| days > most);
        article.is_too_slow = article.breaks.iter().any(is_slow);
        article.breaks.retain(|step| !is_slow(step));
        article.keep_reachable_breaks()?;
        Ok(article)
    }

    fn add(&mut self, offer: &'a Offer, procurable: &'a Procurable) {
        let mut term = |name: &str, is_usable: &dyn Fn(Quantity) -> bool, wanted: &str| {
            let number = offer.attributes.get(name).and_then(Value::as_number)?;
            if !is_usable(number) {
                let message = format!("`{name}` of {} has no effect: it is {number}", quoted(&procurable.id));
                let warning = codes::UNUSABLE_TERM.says(message).at(&offer.span);
                self.warnings.push(warning.with_help(format!("write {wanted}")));
            }
            is_usable(number).then_some(number)
        };
        let is_orderable =
            |packs: Quantity| packs > Quantity::ZERO && (procurable.in_any_amount || packs.as_integer().is_some());
        let multiple = term("multiple", &is_orderable, "a number of packs that can be ordered");
        let available = term("available", &|packs| packs >= Quantity::ZERO, "a number from 0");
        let lead_days = term("lead-days", &|days| days >= Quantity::ZERO, "a number from 0");
        // Of two figures for one shelf, only the smaller is sure to be there.
        self.available = self.available.into_iter().chain(available).min();
        self.offers.push((offer, procurable));
        self.breaks.push(Break { offer, procurable, min: offer.min, multiple, lead_days });
    }

    /// A break that states no multiple or lead time has that of the one before it.
    fn pass_terms_on(&mut self) {
        self.breaks.sort_by_key(|step| (step.min, Reverse((step.offer.price, step.multiple, step.lead_days))));
        for at in 1..self.breaks.len() {
            let (before, step) = (self.breaks[at - 1], &mut self.breaks[at]);
            step.multiple = step.multiple.or(before.multiple);
            step.lead_days = step.lead_days.or(before.lead_days);
        }
    }

    /// Keeps the breaks that give the lowest price for some number of packs that the shop has.
    fn keep_reachable_breaks(&mut self) -> Result<(), Overflow> {
        let whole_packs = (!self.procurable.in_any_amount).then_some(Quantity::ONE);
        for step in &mut self.breaks {
            if let Some(multiple) = step.multiple.or(whole_packs) {
                step.min = step.min.over(multiple)?.ceil().max(Quantity::ONE).times(multiple)?;
            }
        }
        self.breaks.retain(|step| self.available.is_none_or(|most| most > Quantity::ZERO && step.min <= most));
        self.breaks.sort_by_key(|step| (step.min, step.offer.price));
        self.breaks.dedup_by(|step, kept| step.offer.price >= kept.offer.price);
        Ok(())
    }

    /// Whether any amount at all above its minimum can be had.
    pub(crate) fn is_endless(&self) -> bool {
        let is_free_of_limits = self.available.is_none() && self.breaks.iter().all(|step| step.multiple.is_none());
        self.procurable.in_any_amount && is_free_of_limits
    }
}

/// So many pieces of one part in a set.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Holding {
    pub(crate) part: usize,
    pub(crate) count: Quantity,
    pub(crate) size: Option<Measure>,
}

/// What one set of a procurable holds. Nothing, unless it is a kit.
pub(crate) fn holdings(procurable: &Procurable, bom: &Bom, parts: &Parts) -> Vec<Holding> {
    let holdings = procurable.kit.iter().filter_map(|part| {
        let leader = parts.leaders[bom.get(&part.item)?.index()];
        Some(Holding { part: leader, count: part.count, size: part.measure.clone() })
    });
    let mut holdings: Vec<_> = holdings.collect();
    holdings.sort_by_key(|holding| holding.part);
    holdings
}
