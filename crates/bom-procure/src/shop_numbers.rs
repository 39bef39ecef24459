//! What the attributes of a part say that shops call it.

use bom_core::{
    Attributes, Item,
    identity::{Description, Issuer, is_placeholder, shop_in},
};

/// What a part is called at one shop, by its own attributes.
pub(crate) struct ShopNumber {
    pub(crate) shop: String,
    pub(crate) sku: String,
}

/// From `supplier` with `sku`, and from attributes such as `mouser`.
pub(crate) fn shop_numbers(item: Item) -> Vec<ShopNumber> {
    let named = text(item.attributes(), "supplier").zip(text(item.attributes(), "sku"));
    let mut numbers = Vec::from_iter(named.map(|(shop, sku)| ShopNumber { shop: host_or_name(&shop).into(), sku }));
    for (name, value) in Description::of(item).attributes {
        let Some(shop) = shop_in(name) else { continue };
        let alone = Description { name: "", attributes: vec![(name, value.clone())] };
        if alone.numbers().any(|number| matches!(number.issuer, Issuer::Shop(_))) {
            numbers.push(ShopNumber { shop: shop.into(), sku: value.trim().into() });
        }
    }
    numbers
}

/// A sheet may give a supplier as an address.
pub(crate) fn host_or_name(supplier: &str) -> &str {
    let host = supplier.split_once("://").and_then(|(_, rest)| rest.split('/').next());
    host.map_or(supplier, |host| host.trim_start_matches("www."))
}

pub(crate) fn text(attributes: &Attributes, name: &str) -> Option<String> {
    let text = attributes.get(name)?.to_string();
    (!is_placeholder(&text)).then(|| text.trim().into())
}
