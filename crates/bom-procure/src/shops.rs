//! Which suppliers are one shop. This is settled for each order, so that it holds for saved graphs too.

use bom_core::{
    Bom, Diagnostic, Diagnostics, Quantity, Supplier, Value,
    identity::shop_key,
    text::{quoted, suggest_or_list},
};
use foldhash::HashMap;

use crate::{codes, currency::Currency, shop_numbers::shop_numbers};

/// In shorter names, one letter more or less is as likely to be another name as a slip.
const SHORTEST_MISSPELT_NAME: usize = 6;

/// Last words that do not tell one shop from another.
const ENDINGS: &[&str] = &["com", "net", "gmbh", "inc", "ltd", "llc"];

/// The suppliers that send one parcel.
#[derive(Clone)]
pub(crate) struct Shop<'a> {
    /// The one that states the charges, or else the first.
    pub(crate) supplier: &'a Supplier,
    pub(crate) members: Vec<&'a Supplier>,
    /// The [`shop_key`] of its name.
    pub(crate) key: String,
    pub(crate) currency: Currency,
    /// From the attribute `rate`.
    pub(crate) rate: Option<Quantity>,
    pub(crate) is_left_out: bool,
}

fn charges(supplier: &Supplier) -> Option<(Quantity, Option<Quantity>, Quantity)> {
    let charges = (supplier.shipping, supplier.free_shipping_from, supplier.min_order);
    (charges != Default::default()).then_some(charges)
}

fn agree<T: PartialEq>(first: Option<T>, second: Option<T>) -> bool {
    first.zip(second).is_none_or(|(first, second)| first == second)
}

impl<'a> Shop<'a> {
    pub(crate) fn of(supplier: &'a Supplier, key: String) -> Self {
        let rate = supplier.attributes.get("rate").and_then(Value::as_number);
        Self { supplier, members: vec![supplier], key, currency: Currency::of(supplier), rate, is_left_out: false }
    }

    /// The currency of the two together, unless their terms differ.
    fn currency_with(&self, other: &Self) -> Option<Currency> {
        let is_alike = agree(charges(self.supplier), charges(other.supplier)) && agree(self.rate, other.rate);
        self.currency.joined(&other.currency).filter(|_| is_alike)
    }
}

/// The shops of a graph, in the order of their suppliers.
pub(crate) fn of<'a>(bom: &'a Bom, without: &[String]) -> Result<Vec<Shop<'a>>, Diagnostic> {
    let mut arrivals: Vec<_> =
        bom.suppliers().iter().zip(keys(bom)).map(|(supplier, key)| Shop::of(supplier, key)).enumerate().collect();
    // Those that say most come first, for the others to join.
    arrivals.sort_by_key(|(_, shop)| (charges(shop.supplier).is_none(), shop.currency == Currency::Unstated));

    let mut shops: Vec<(usize, Shop)> = Vec::new();
    let mut by_key = HashMap::<String, Vec<usize>>::default();
    for (position, arrival) in arrivals {
        let namesakes = by_key.entry(arrival.key.clone()).or_default();
        let fitting: Vec<_> =
            namesakes.iter().filter_map(|&at| Some((at, shops[at].1.currency_with(&arrival)?))).collect();
        // Prices without a currency cannot be said to belong to one of two.
        match fitting.first().filter(|(_, first)| fitting.iter().all(|(_, other)| other == first)) {
            Some((at, currency)) => {
                let shop = &mut shops[*at].1;
                shop.members.push(arrival.supplier);
                shop.currency = currency.clone();
                shop.rate = shop.rate.or(arrival.rate);
            }
            None => {
                namesakes.push(shops.len());
                shops.push((position, arrival));
            }
        }
    }
    shops.sort_by_key(|(position, _)| *position);
    let mut shops: Vec<_> = shops.into_iter().map(|(_, shop)| shop).collect();
    for name in without {
        leave_out(name, &mut shops, bom)?;
    }
    Ok(shops)
}

/// Each supplier's name, without what readers add to keep ids apart.
fn keys(bom: &Bom) -> Vec<String> {
    let names: Vec<_> = bom.suppliers().iter().map(without_aliases).collect();
    let mut currencies = HashMap::<_, Vec<_>>::default();
    for (name, supplier) in names.iter().zip(bom.suppliers()) {
        currencies.entry(shop_key(name)).or_default().push(Currency::of(supplier));
    }
    // A sheet that has one shop's prices in two currencies gives `Shop` and `Shop-2`.
    let unnumbered = |name: &str, supplier: &Supplier| {
        let (stem, number) = name.rsplit_once('-')?;
        let is_second = number.parse::<u8>().is_ok_and(|number| number > 1) && charges(supplier).is_none();
        let has_other_currency = currencies.get(&shop_key(stem))?.iter().any(|other| *other != Currency::of(supplier));
        (is_second && has_other_currency).then(|| shop_key(stem))
    };
    let key = |(name, supplier): (&&str, &Supplier)| unnumbered(name, supplier).unwrap_or_else(|| shop_key(name));
    names.iter().zip(bom.suppliers()).map(key).map(String::from).collect()
}

/// `use` renames a supplier to `alias:name` if its terms clash. Its procurables have that alias too.
fn without_aliases(supplier: &Supplier) -> &str {
    let procurable = supplier.offers.first().map_or("", |offer| &offer.procurable);
    let mut name = supplier.id.as_str();
    while let Some((alias, rest)) = name.split_once(':')
        && procurable.rsplit(':').skip(1).any(|prefix| prefix == alias)
    {
        name = rest;
    }
    name
}

/// Leaves out the shop of the supplier with this id, or else every shop of this name.
fn leave_out(name: &str, shops: &mut [Shop], bom: &Bom) -> Result<(), Diagnostic> {
    if let Some(shop) = shops.iter_mut().find(|shop| shop.members.iter().any(|member| member.id == name)) {
        shop.is_left_out = true;
        return Ok(());
    }
    let key = shop_key(name);
    // A shop without prices is only known from the numbers of parts.
    let mut numbers = bom.items().flat_map(shop_numbers);
    if !shops.iter().any(|shop| shop.key == key) && !numbers.any(|number| shop_key(&number.shop) == key) {
        let help = suggest_or_list(name, shops.iter().map(|shop| shop.supplier.id.as_str()));
        return Err(codes::REQUEST.says(format!("there is no supplier {}", quoted(name))).with_help(help));
    }
    for shop in shops.iter_mut().filter(|shop| shop.key == key) {
        shop.is_left_out = true;
    }
    Ok(())
}

/// The letters and digits of a name.
fn skeleton(key: &str) -> Vec<char> {
    let mut words: Vec<_> = key.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.len() > 1 {
        words.pop_if(|word| ENDINGS.contains(word));
    }
    words.concat().chars().collect()
}

/// A name with one letter left out, or two swapped. One that is replaced makes another name, as in `shop-a`.
fn slips(name: &[char]) -> Vec<Vec<char>> {
    let mut slips = Vec::new();
    for at in (0..name.len()).filter(|&at| name.len() >= SHORTEST_MISSPELT_NAME && name[at].is_alphabetic()) {
        slips.push([&name[..at], &name[at + 1..]].concat());
        if name.get(at + 1).is_some_and(|next| next.is_alphabetic()) {
            let mut swapped = name.to_vec();
            swapped.swap(at, at + 1);
            slips.push(swapped);
        }
    }
    slips
}

/// Warns of the `used` shops whose names are nearly those of others.
pub(crate) fn warn_of_near_names(shops: &[Shop], used: &[usize], warnings: &mut Diagnostics) {
    let mut first_called = HashMap::default();
    for (at, shop) in shops.iter().enumerate().filter(|(_, shop)| !shop.is_left_out) {
        first_called.entry(skeleton(&shop.key)).or_insert(at);
    }
    let mut pairs = std::collections::BTreeSet::new();
    for (at, shop) in shops.iter().enumerate().filter(|(_, shop)| !shop.is_left_out) {
        let name = skeleton(&shop.key);
        let near = slips(&name).into_iter().chain([name]).filter_map(|name| first_called.get(&name).copied());
        let others = near.filter(|&other| shops[other].key != shop.key);
        pairs.extend(others.map(|other| [at.min(other), at.max(other)]));
    }
    for pair in pairs.into_iter().filter(|pair| pair.iter().any(|at| used.contains(at))) {
        let [first, second] = pair.map(|at| shops[at].supplier);
        let message = format!("{} and {} are taken for two suppliers", quoted(&first.id), quoted(&second.id));
        let warning = codes::NEAR_SUPPLIERS.says(message).at(second.span.as_ref().or(first.span.as_ref()));
        warnings.push(warning.with_help("if they are one, spell them alike, so that they share one parcel"));
    }
}
