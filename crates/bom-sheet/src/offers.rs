//! The prices of rows, as procurables and suppliers.

use std::collections::BTreeMap;

use bom_core::{Builder, Offer, Procurable, Quantity, Supplier};
use foldhash::{HashMap, HashSet};

use crate::{
    ids::Names,
    item::{Item, Material},
    line::Line,
    money::Currency,
    price::{Basis, Price},
    price_list,
    sellers::{link, shop},
    vocabulary::Role,
};

fn procurable(item: &Item, line: &Line, price: &Price, names: &mut Names) -> Procurable {
    let mut procurable = Procurable::new("", vec![item.id.clone()]);
    match &price.basis {
        Basis::Pack(count) => procurable.count = *count,
        Basis::Rate(measure) | Basis::Bar(measure) => procurable.measure = Some(measure.clone()),
    }
    procurable.in_any_amount = matches!(price.basis, Basis::Rate(_));
    let pack = if procurable.count == Quantity::ONE { String::new() } else { format!("-x{}", procurable.count) };
    procurable.id = names.unique(&format!("{}{pack}", item.id));
    procurable.span = Some(line.span());
    procurable
}

/// A row's number of pieces, or of its own unit, in packs. In a price list, a number that is no whole number of packs
/// can only count packs itself.
fn in_packs(line: &Line, price: &Price, number: Quantity) -> Option<Quantity> {
    let pieces = line.size.as_ref().map_or(Some(number), |size| number.over(size.amount()).ok())?;
    let packs = price.packs(line.size.as_deref(), pieces)?;
    let counts_packs =
        line.layout.is_price_list && packs.as_integer().is_none() && !matches!(price.basis, Basis::Rate(_));
    Some(if counts_packs { number } else { packs })
}

fn offer(procurable: &str, line: &Line, price: &Price) -> Offer {
    let mut offer = Offer::new(procurable, price.amount);
    let is_rate = matches!(price.basis, Basis::Rate(_));
    let packs = |number: Option<Quantity>| {
        in_packs(line, price, number?).map(|packs| if is_rate { packs } else { packs.ceil() })
    };
    let least = packs(price.least).max(packs(price_list::least_and_multiple(line).0));
    offer.min = least.unwrap_or(if is_rate { Quantity::ZERO } else { Quantity::ONE });
    for (name, text) in [("sku", line.text(Role::Sku)), ("url", link(line).unwrap_or_default())] {
        if !text.is_empty() {
            offer.attributes.set(name, text);
        }
    }
    let terms = [
        ("multiple", packs(price_list::least_and_multiple(line).1).filter(|&multiple| multiple != Quantity::ONE)),
        ("available", price_list::available(line)),
        ("lead-days", price_list::lead_days(line)),
    ];
    for (name, number) in terms {
        number.into_iter().for_each(|number| offer.attributes.set(name, number));
    }
    offer.span = Some(line.span());
    offer
}

pub(crate) fn add<'i>(items: impl Iterator<Item = &'i Item<'i>>, material: &Material, builder: &mut Builder) {
    let (mut suppliers, mut procurables) = (BTreeMap::<_, Supplier>::new(), Names::default());
    for item in items.filter(|item| item.is_leaf()) {
        let own = item.lines.iter().map(|&at| &material.lines[at]);
        let others = item.lines.iter().filter_map(|at| material.priced_by.get(at)).flatten().copied();
        let (mut seen, mut articles) = (HashSet::default(), HashMap::default());
        for line in own.chain(others) {
            let shop = Some(shop(line)).filter(|shop| !shop.is_empty()).unwrap_or("any supplier");
            for price in line.price.iter().flat_map(|first| std::iter::once(&**first).chain(&first.breaks)) {
                let article = (shop, line.text(Role::Sku), &price.basis, price.currency);
                if !seen.insert((article, price.amount, price.least, line.text(Role::MinOrder))) {
                    continue;
                }
                // The rows of a price list for one article are its breaks. In a parts list, each is an offer of its own.
                let known = articles.get(&article).cloned().filter(|_| line.layout.is_price_list);
                let id = known.unwrap_or_else(|| {
                    let procurable = procurable(item, line, price, &mut procurables);
                    let id = procurable.id.clone();
                    articles.insert(article, id.clone());
                    builder.add_procurable(procurable);
                    id
                });
                let key = (
                    shop.to_lowercase(),
                    price.currency.map(Currency::code),
                    price.currency.and_then(Currency::doubtful_sign),
                );
                suppliers.entry(key).or_insert_with(|| Supplier::new(shop)).offers.push(offer(&id, line, price));
            }
        }
    }
    let mut names = Names::default();
    for ((_, currency, sign), mut supplier) in suppliers {
        supplier.id = names.unique(&supplier.id);
        supplier.currency = currency.map(Into::into);
        if let Some(sign) = sign {
            supplier.attributes.set("currency-sign", sign);
        }
        builder.add_supplier(supplier);
    }
}
