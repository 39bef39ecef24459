use bom_core::{Attributes, Diagnostic, Diagnostics, Offer, Procurable, Quantity, Supplier, text::quoted};

use super::{
    attributes::{Checked, Place},
    features::unfinished,
};
use crate::{
    Setting, codes,
    syntax::{Entry, EntryKind, Name},
};

fn rest(checked: &Checked) -> Attributes {
    let mut attributes = Attributes::new();
    checked.rest().for_each(|(name, value)| attributes.set(name, value));
    attributes
}

pub(super) fn procurable(
    name: Name,
    procures: Vec<String>,
    settings: &[Setting],
    faults: &mut Diagnostics,
) -> Procurable {
    let mut checked = Checked::new(&name.text, settings, Place::Procurable, faults);
    let (mut procurable, size) = (Procurable::new(name.text.as_str(), procures), checked.size());
    if size.unit.is_none() && size.has_number() {
        let fault =
            codes::INVALID_ATTRIBUTE.says(format!("the procurable {} has a quantity but no unit", quoted(&name.text)));
        faults.push(fault.at(&name.span).with_help("add `[unit=\"m\"]`, or write `[count=N]` for a pack of pieces"));
    }
    procurable.measure =
        faults.keep(size.measure().map_err(|overflow| Diagnostic::from(overflow).at(&name.span))).flatten();
    procurable.count = checked.number("count").unwrap_or(Quantity::ONE);
    procurable.kerf_mm = checked.number("kerf-mm").unwrap_or_default();
    (procurable.attributes, procurable.span) = (rest(&checked), Some(name.span));
    procurable
}

pub(super) fn supplier(name: Name, settings: &[Setting], offers: &[Entry], faults: &mut Diagnostics) -> Supplier {
    let mut checked = Checked::new(&name.text, settings, Place::Supplier, faults);
    let mut supplier = Supplier::new(name.text.as_str());
    supplier.currency = checked.take("currency").map(|currency| currency.text.trim().to_uppercase());
    supplier.shipping = checked.number("shipping").unwrap_or_default();
    supplier.free_shipping_from = checked.number("free-shipping-from");
    supplier.min_order = checked.number("min-order").unwrap_or_default();
    supplier.offers = offers.iter().filter_map(|entry| offer(&name, entry, faults)).collect();
    (supplier.attributes, supplier.span) = (rest(&checked), Some(name.span));
    supplier
}

fn offer(supplier: &Name, entry: &Entry, faults: &mut Diagnostics) -> Option<Offer> {
    let name = &entry.name;
    if entry.kind == EntryKind::Unfinished {
        faults.push(unfinished(&supplier.text, &name.span));
        return None;
    }
    if !entry.attributes().iter().any(|setting| setting.name == "price") {
        let message = format!("{} offers {} without a price", quoted(&supplier.text), quoted(&name.text));
        faults.push(
            codes::INVALID_ATTRIBUTE
                .says(message)
                .at(&name.span)
                .with_help("add the price of one pack: `[price=3.20]`"),
        );
    }
    let mut checked = Checked::new(&name.text, entry.attributes(), Place::Offer, faults);
    let mut offer = Offer::new(name.text.as_str(), checked.number("price").unwrap_or_default());
    offer.min = checked.number("min").unwrap_or(Quantity::ONE);
    (offer.attributes, offer.span) = (rest(&checked), Some(name.span.clone()));
    Some(offer)
}
