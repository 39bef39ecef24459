//! What is bought as the source says, though its author may well have meant something else.

use bom_core::{
    Diagnostic, Item, Quantity, Selection,
    identity::UNNAMED_SHOP,
    text::{join, quoted},
};

use crate::{Order, catalogue::Catalogue, codes, needs::Need, shops::Shop};

/// An offer of a choice stands for whatever is picked, so the offers of its alternatives are never used.
pub(crate) fn choice_bought_whole(item: Item, selection: &Selection, catalogue: &Catalogue) -> Option<Diagnostic> {
    let taken = selection.picked(item)?;
    let mut fitted = item.alternatives().filter_map(|alternative| alternative.fits());
    fitted.any(|used| catalogue.sold(used.child()).next().is_some()).then(|| {
        let (choice, taken) = (quoted(item.id()), quoted(taken.id()));
        let message = format!("{choice} is bought at its own price, and not at that of its alternative {taken}");
        codes::DOUBTFUL_OFFER.says(message).at(item.span()).with_help("give the offers only to the alternatives")
    })
}

/// About the shipping of the shops that an order uses.
pub(crate) fn of_parcels(order: &Order, bought: &[Need], catalogue: &Catalogue) -> Vec<Diagnostic> {
    let is_used = |shop: &&Shop| order.parcels.iter().any(|parcel| std::ptr::eq(parcel.supplier, shop.supplier));
    let mut used: Vec<_> = catalogue.shops.iter().filter(is_used).collect();
    used.sort_by_key(|shop| &shop.key);
    let namesakes = used.chunk_by(|a, b| a.key == b.key).filter_map(shipping_paid_twice);
    let unnamed = used.iter().find(|shop| shop.key == UNNAMED_SHOP);
    namesakes.chain(unnamed.and_then(|_| shipping_avoided(&used, bought, catalogue))).collect()
}

fn shipping_paid_twice(namesakes: &[&Shop]) -> Option<Diagnostic> {
    let charging: Vec<_> = namesakes.iter().filter(|shop| shop.supplier.shipping > Quantity::ZERO).collect();
    let second = charging.get(1)?;
    let names = join(charging.iter().map(|shop| quoted(&shop.supplier.id)), "and");
    let warning = codes::NEAR_SUPPLIERS.says(format!("{names} state different terms, so each charges its shipping"));
    Some(warning.at(second.supplier.span.as_ref()).with_help("if they are one shop, state its terms in one place"))
}

/// A sheet's prices without a shop have no shipping, and so beat the real shop that has the same prices.
fn shipping_avoided(used: &[&Shop], bought: &[Need], catalogue: &Catalogue) -> Option<Diagnostic> {
    let is_passed_over =
        |shop: &&Shop| shop.supplier.shipping > Quantity::ZERO && used.iter().all(|other| !std::ptr::eq(*other, *shop));
    let shop = bought.iter().find_map(|need| {
        let shops = || catalogue.sold(need.item()).map(|article| &catalogue.shops[catalogue.articles[article].shop]);
        shops().find(is_passed_over).filter(|_| shops().any(|shop| shop.key == UNNAMED_SHOP))
    })?;
    let message =
        format!("`{UNNAMED_SHOP}` charges no shipping, and is taken in place of {}", quoted(&shop.supplier.id));
    let help = format!("to buy only from named shops, pass `--without '{UNNAMED_SHOP}'`");
    Some(codes::DOUBTFUL_OFFER.says(message).at(shop.supplier.span.as_ref()).with_help(help))
}
