//! What an order lacks, and why.

use std::collections::BTreeMap;

use bom_core::{
    Diagnostic, Item, Overflow,
    identity::shop_key,
    text::{counted, join, natural_cmp, quoted},
};
use foldhash::HashMap;

use crate::{
    Label, Order, Unpriced,
    catalogue::Catalogue,
    codes,
    needs::Need,
    shop_numbers::{ShopNumber, shop_numbers},
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reason {
    NoOffer,
    NoPrice,
    TooSlow,
    SoldOut,
}

impl Reason {
    fn warning(self, items: &[Item]) -> Diagnostic {
        let (state, help) = match self {
            Self::NoOffer => ("unsourced", "let a supplier offer each, or mark it `[diy]`"),
            Self::NoPrice => ("without a price", "each stands under its shop; add its price to have it in the total"),
            Self::TooSlow => ("not to be had in time", "allow more days, or add a quicker offer"),
            Self::SoldOut => ("short, since the shops have too few", "add an offer from another shop"),
        };
        let ids = join(items.iter().map(|item| quoted(item.id())), "and");
        let message = format!("the total is incomplete: {} {state}: {ids}", counted(items.len(), "part"));
        codes::UNSOURCED.says(message).at(items.first().and_then(|item| item.span())).with_help(help)
    }
}

/// Lists the `unmet` needs in the order, with a warning for each reason.
pub(crate) fn report<'a>(unmet: &[Need<'a>], catalogue: &Catalogue, order: &mut Order<'a>) -> Result<(), Overflow> {
    let mut unmet: Vec<_> = unmet.iter().collect();
    unmet.sort_by(|a, b| natural_cmp(a.item().id(), b.item().id()));
    // By its key, the name that each shop has in the order.
    let mut names = HashMap::default();
    for parcel in &order.parcels {
        let shop = catalogue.shops.iter().find(|shop| std::ptr::eq(shop.supplier, parcel.supplier));
        names.entry(shop.map(|shop| shop.key.clone()).unwrap_or_default()).or_insert(parcel.supplier.id.clone());
    }
    let mut reasons = BTreeMap::<_, Vec<_>>::new();
    for need in unmet {
        let task = need.pieces.task(need.item())?;
        let kits = catalogue.kits_with(need.item()).flat_map(|kit| &catalogue.kits[kit].articles);
        let offered: Vec<_> = catalogue.offered(need.item()).chain(kits.map(|&at| &catalogue.articles[at])).collect();
        let reason = if offered.iter().any(|article| article.is_too_slow) {
            Reason::TooSlow
        } else if !offered.is_empty() {
            Reason::SoldOut
        } else if let Some(number) = best_number(need, catalogue, &names) {
            let key = String::from(shop_key(&number.shop));
            let label = Label { sku: Some(number.sku), ..Label::of_parts(&[need], &key) };
            let supplier = names.entry(key).or_insert(number.shop).clone();
            order.unpriced.push(Unpriced { supplier, label, task: task.clone() });
            Reason::NoPrice
        } else {
            Reason::NoOffer
        };
        reasons.entry(reason).or_default().push(need.item());
        order.unsourced.push(task);
    }
    order.warnings.extend(reasons.iter().map(|(reason, items)| reason.warning(items)));
    Ok(())
}

/// A shop that is in the order anyway costs no further shipping.
fn best_number(need: &Need, catalogue: &Catalogue, in_order: &HashMap<String, String>) -> Option<ShopNumber> {
    let numbers = need.members.iter().copied().flat_map(shop_numbers);
    let allowed = numbers.filter(|number| !catalogue.leaves_out(&number.shop));
    allowed.min_by_key(|number| !in_order.contains_key(shop_key(&number.shop).as_str()))
}
