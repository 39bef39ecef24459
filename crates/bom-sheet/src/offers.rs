//! Supplier, price and pack-size columns, as procurables and suppliers.

use std::collections::BTreeMap;

use bom_core::{Builder, Measure, Offer, Procurable, Quantity, Supplier};

use crate::{
    ids::Names,
    items::Item,
    numbers::{self, Written},
    rows::Line,
    vocabulary::{Role, folded, is_among},
};

pub(crate) fn number(line: &Line, role: Role) -> Option<Quantity> {
    let written = Written::split(line.row.cells.get(line.columns.get(role)?)?)?;
    let is_plain = !written.before.ends_with('-') && !written.after.contains(|c: char| c.is_ascii_digit());
    written.value(line.columns.decimal_mark).ok().filter(|&number| is_plain && number > Quantity::ZERO)
}

fn shop<'a>(line: &'a Line) -> (&'a str, Option<&'a str>) {
    let url = [Role::Url, Role::Supplier].into_iter().map(|role| line.text(role)).find(|text| text.contains("://"));
    let host = url.and_then(|url| url.split('/').nth(2)).map(|host| host.trim_start_matches("www."));
    let name = Some(line.text(Role::Supplier)).filter(|name| !name.is_empty() && !name.contains("://"));
    (name.or(host).filter(|name| !name.is_empty()).unwrap_or("any supplier"), url)
}

/// What a row says is sold, and at what price.
fn terms(item: &Item, line: &Line) -> Option<(Procurable, Quantity)> {
    let (price, pack) = (number(line, Role::Price)?, number(line, Role::PackSize));
    let header = folded(&line.columns.titles[line.columns.get(Role::Price)?]);
    let is_per_piece =
        header.iter().any(|word| is_among(word, "unit each piece einzelpreis stuckpreis unitaire unitario stukprijs"));
    let mut procurable = Procurable::new("", vec![item.id.clone()]);
    let amount = match &line.size {
        // A length that is priced by the metre is bought as long as its longest piece.
        Some((_, unit)) => {
            let longest = item
                .lines
                .iter()
                .filter_map(|line| line.size.clone())
                .filter_map(|(size, own)| Measure::new(size, own).in_unit(unit).ok())
                .max();
            let amount = pack.or(longest.filter(|_| unit.is_length())).unwrap_or(Quantity::ONE);
            procurable.measure = Some(Measure::new(amount, unit.clone()));
            amount
        }
        None => {
            procurable.count = pack.filter(|pack| pack.as_integer().is_some()).unwrap_or(Quantity::ONE);
            procurable.count
        }
    };
    Some((procurable, if is_per_piece || pack.is_none() { price.times(amount).ok()? } else { price }))
}

pub(crate) fn add<'i>(items: impl Iterator<Item = &'i Item<'i, 'i>>, builder: &mut Builder) {
    let (mut suppliers, mut procurables) = (BTreeMap::<_, Supplier>::new(), Names::default());
    for item in items.filter(|item| item.is_leaf()) {
        let mut seen = Vec::new();
        for line in item.lines.iter().take(20) {
            let (Some((mut procurable, price)), (shop, url)) = (terms(item, line), shop(line)) else { continue };
            if seen.contains(&(shop, price, procurable.count)) {
                continue;
            }
            seen.push((shop, price, procurable.count));
            let pack =
                if procurable.count == Quantity::ONE { String::new() } else { format!("-x{}", procurable.count) };
            (procurable.id, procurable.span) = (procurables.unique(&format!("{}{pack}", item.id)), Some(line.span()));
            let mut offer = Offer::new(&procurable.id, price);
            let least = number(line, Role::MinOrder).filter(|_| procurable.measure.is_none());
            offer.min =
                least.and_then(|pieces| pieces.over(procurable.count).ok()).map_or(Quantity::ONE, Quantity::ceil);
            for (name, text) in [("sku", line.text(Role::Sku)), ("url", url.unwrap_or_default())]
                .into_iter()
                .filter(|(_, text)| !text.is_empty())
            {
                offer.attributes.set(name, text);
            }
            offer.span = Some(line.span());
            let header = line.columns.get(Role::Price).map_or("", |column| &line.columns.titles[column]);
            let currency =
                [line.text(Role::Currency), line.text(Role::Price), header].into_iter().find_map(numbers::currency);
            suppliers.entry((shop.to_lowercase(), currency)).or_insert_with(|| Supplier::new(shop)).offers.push(offer);
            builder.add_procurable(procurable);
        }
    }
    let mut names = Names::default();
    for ((_, currency), mut supplier) in suppliers {
        (supplier.id, supplier.currency) = (names.unique(&supplier.id), currency.map(Into::into));
        builder.add_supplier(supplier);
    }
}
