//! The offers, pictures and links of the builder's page. `web/builder/shelf.js` gives the types.

use std::collections::BTreeSet;

use bom_core::{
    Attributes, Diagnostics, Files, Item, Overflow, Quantity, Unit, Value,
    formula::{Expr, Formula, Slot},
};
use bom_procure::{
    Label, Request, decimal_places,
    shelf::{self, Quote, Seller, Sourcing, Tag},
};

use super::{
    data::{attributes, exact},
    pictures::Pictures,
};
use crate::{
    Json,
    table::is_safe_link,
    views::order::carts::{Field, Layout},
};

/// The attributes that the page makes links of.
const LINKS: [&str; 3] = ["file", "image", "url"];

/// The data for `items`, which are as they are written, and the warnings about it.
pub(super) fn of(
    items: &[Item],
    request: &Request,
    files: &dyn Files,
) -> Result<(Json<'static>, Diagnostics), Diagnostics> {
    let shelf::Shelf { currency, sellers, sources, mut warnings } = shelf::of(items, request)?;
    let mut pictures = Pictures::new(files);
    let (mut supplies, mut links) = (Vec::new(), BTreeSet::new());
    for (&item, sourcing) in items.iter().zip(&sources) {
        let embedded = |text: String| {
            let position = warnings.keep(pictures.embed(item, &text))?;
            Some(Json::list::<Json>([text.into(), position.into()]))
        };
        let images = texts(item, item.attributes(), item.formulas(), "image").into_iter().filter_map(embedded);
        let images = Some(images.collect::<Vec<_>>()).filter(|images| !images.is_empty());
        let supply = supply(item, sourcing).map_err(bom_core::Diagnostic::from)?;
        supplies.push(supply.with_some("images", images.map(Json::list)));
        links.extend(links_of(item, sourcing));
    }
    links.extend(sellers.iter().filter_map(|seller| stated(seller, "url")));
    links.retain(|link| is_safe_link(link));
    let data = Json::object()
        .with("places", decimal_places(currency.as_deref()) as usize)
        .with_some("currency", currency)
        .with("shops", Json::list(sellers.iter().map(shop).collect::<Vec<_>>()))
        .with("supplies", Json::list(supplies))
        .with("pictures", Json::list(pictures.addresses))
        .with("links", Json::list(links));
    Ok((data, warnings))
}

/// All that the attribute `name` can come to. Formulas only choose among texts, and never build one.
fn texts<'f>(
    item: Item,
    written: &Attributes,
    formulas: impl Iterator<Item = (&'f Slot, &'f Formula)>,
    name: &str,
) -> BTreeSet<String> {
    let mut found = BTreeSet::from_iter(written.get(name).map(Value::to_string));
    let giving = formulas.filter(|(slot, _)| matches!(slot, Slot::Attribute(given) if given == name));
    let (mut pending, mut seen) = (giving.map(|(_, formula)| formula.expr()).collect::<Vec<_>>(), BTreeSet::new());
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Value(value) => found.extend(value.as_text().map(String::from)),
            Expr::If(parts) => pending.extend(&parts[1..]),
            Expr::Parameter(name, _) if seen.insert(name) => {
                let Some(parameter) = item.bom().parameters().iter().find(|other| other.id == *name) else { continue };
                found.extend(parameter.kind.values().iter().filter_map(Value::as_text).map(String::from));
                pending.extend(parameter.formula().map(Formula::expr));
            }
            _ => {}
        }
    }
    found
}

fn links_of(item: Item, sourcing: &Sourcing) -> Vec<String> {
    let labels = sourcing.quotes.iter().map(|quote| &quote.label).chain(sourcing.unpriced.iter().map(|(_, own)| own));
    let mut links: Vec<_> = labels.filter_map(|label| label.url.clone()).collect();
    for name in LINKS {
        links.extend(texts(item, item.attributes(), item.formulas(), name));
    }
    for used in item.contents() {
        links.extend(texts(item, used.attributes(), used.formulas(), "file"));
    }
    links.extend(sourcing.recipe.and_then(|recipe| recipe.attributes.get("file")).map(Value::to_string));
    links
}

fn stated(seller: &Seller, name: &str) -> Option<String> {
    seller.supplier?.attributes.get(name).map(Value::to_string)
}

fn shop(seller: &Seller) -> Json<'static> {
    let layout = Layout::of(&seller.name);
    let column = |field: &Field| match field {
        Field::Quantity => "quantity",
        Field::Number => "number",
        Field::References => "references",
        Field::Sku => "sku",
        Field::Mpn => "mpn",
        Field::Name => "name",
    };
    let cart = Json::object()
        .with_some("header", layout.header.map(|titles| Json::list(titles.iter().copied())))
        .with("separator", char::from(layout.separator).to_string())
        .with("columns", Json::list(layout.fields.iter().map(column)));
    let conversion = seller.conversion.as_ref().map(|(code, rate)| format!("converted from {code} at {rate}"));
    Json::object()
        .with("name", stated(seller, "name").unwrap_or(seller.name.clone()))
        .with_some("url", stated(seller, "url"))
        .with("shipping", exact(seller.shipping))
        .with_some("freeFrom", seller.free_shipping_from.map(exact))
        .with("minOrder", exact(seller.min_order))
        .with_some("conversion", conversion)
        .with("cart", cart)
}

fn labelled(seller: usize, label: &Label) -> Json<'static> {
    let numbers = Json::object().with_some("sku", label.sku.as_deref()).with_some("mpn", label.mpn.as_deref());
    numbers.with("shop", seller).with_some("url", label.url.as_deref())
}

fn offer(quote: &Quote) -> Result<Json<'static>, Overflow> {
    let pack = quote.procurable;
    let bar = quote.size.zip(quote.kerf).map(|(length, kerf)| {
        Json::object().with("length", exact(length)).with("kerf", exact(kerf)).with("count", exact(quote.pieces))
    });
    let contents = match (&pack.measure, pack.count == Quantity::ONE) {
        (size, true) => size.as_ref().map(ToString::to_string),
        (Some(size), false) => Some(format!("{} of {size}", pack.count)),
        (None, false) if quote.kit.is_some() => Some(format!("{} sets", pack.count)),
        (None, false) => Some(format!("{} pcs", pack.count)),
    };
    Ok(labelled(quote.seller, &quote.label)
        .with("price", exact(quote.price))
        .with("holds", exact(quote.pieces.times(quote.size.unwrap_or(Quantity::ONE))?))
        .with_some("byAmount", quote.size.map(|_| true))
        .with_some("bar", bar)
        .with_some("kit", quote.kit)
        .with_some("name", quote.kit.map(|_| quote.label.name.as_str()))
        .with("min", exact(quote.min))
        .with_some("step", quote.step.map(exact))
        .with_some("available", quote.available.map(exact))
        .with_some("pack", contents)
        .with_some("per", pack.per().filter(|per| per.amount() == Quantity::ONE).map(|per| per.unit().symbol()))
        .with_some("leadDays", quote.lead_days.map(exact)))
}

fn supply(item: Item, sourcing: &Sourcing) -> Result<Json<'static>, Overflow> {
    let offers = sourcing.quotes.iter().map(offer).collect::<Result<Vec<_>, _>>()?;
    let recipe = sourcing.is_made.then(|| {
        let batch = sourcing.recipe.map_or(Quantity::ONE, |recipe| recipe.count);
        let stated = sourcing.recipe.and_then(|recipe| attributes(&recipe.attributes));
        Json::object().with("count", exact(batch)).with_some("attributes", stated)
    });
    let tag = |tag: &Tag| Json::object().with("price", exact(tag.price)).with("byAmount", tag.is_by_amount);
    Ok(Json::object()
        .with_some("part", sourcing.part)
        .with_some("offers", (!offers.is_empty()).then(|| Json::list(offers)))
        .with_some("isWithheld", sourcing.is_withheld.then_some(true))
        .with_some("unpriced", sourcing.unpriced.as_ref().map(|(seller, label)| labelled(*seller, label)))
        .with_some("tag", sourcing.tag.as_ref().map(tag))
        .with_some("recipe", recipe)
        .with_some("isLength", item.unit().is_some_and(Unit::is_length).then_some(true)))
}
