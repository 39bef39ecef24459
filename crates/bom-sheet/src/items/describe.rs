//! The attributes of an item, and of those of its rows that say something else.

use bom_core::{NewItem, NewUse, Quantity, Reference, Value, text::quoted};
use foldhash::HashSet;

use crate::{
    POSITIONS,
    advice::Faults,
    codes,
    columns::Attribute,
    designators,
    item::Item,
    levels,
    line::{Kind, Line},
    marks,
    numbers::plain_number,
    quantities, sellers,
    vocabulary::Role,
};

fn value(line: &Line, attribute: &Attribute) -> Option<Value> {
    let cell = line.cell_at(attribute.column)?;
    // The text of a link, such as `Shop`, says less than its address.
    let link = cell.link.as_deref().filter(|_| attribute.name == "url" && !cell.text.contains("://"));
    let text = link.map_or(line.text_at(attribute.column), String::as_str);
    if text.is_empty() || text == line.name && !matches!(&*attribute.name, "mpn" | "part-number") {
        return None;
    }
    let number = attribute.decimal_mark.and_then(|mark| plain_number(cell, mark));
    // Amounts in several currencies must not add up.
    let currency = line.text(Role::Currency);
    if attribute.name == "price" && line.layout.has_several_currencies && !currency.is_empty() {
        return Some(format!("{text} {currency}").into());
    }
    Some(number.map_or_else(|| text.into(), Value::from))
}

/// The item's own value: that of the row that stands for it, or else the least that another row has.
pub(super) fn shared_value(item: &Item, lines: &[Line], name: &str) -> Option<Value> {
    first_or_least(item, lines, |line| named_value(line, name))
}

fn named_value(line: &Line, name: &str) -> Option<Value> {
    value(line, line.layout.attributes.iter().find(|attribute| attribute.name == name)?)
}

fn first_or_least(item: &Item, lines: &[Line], of: impl Fn(&Line) -> Option<Value>) -> Option<Value> {
    of(item.first).or_else(|| item.lines.iter().filter_map(|&at| of(&lines[at])).min_by_key(Value::to_string))
}

pub(super) fn item(item: &Item, lines: &[Line], has_models: bool, faults: &mut Faults) -> NewItem {
    let own = || item.lines.iter().map(|&at| &lines[at]);
    let mut described =
        NewItem::new(&item.id).with_made_up_id().name(&item.first.name).at(item.first.row.map(|_| item.first.span()));
    let mut layouts: Vec<_> = own().map(|line| line.layout).collect();
    layouts.dedup_by(|a, b| std::ptr::eq(*a, *b));
    for (layout, attribute) in layouts.iter().flat_map(|&layout| layout.attributes.iter().map(move |own| (layout, own)))
    {
        // Looking for each column by its name would take quadratic time in a wide table.
        let of = |line: &Line| match std::ptr::eq(line.layout, layout) {
            true => value(line, attribute),
            false => named_value(line, &attribute.name),
        };
        if let Some(value) = first_or_least(item, lines, of) {
            described = described.attribute(&attribute.name, value);
        }
    }
    // With several models, each row is read once for each.
    let mut seen = HashSet::default();
    let rows: Vec<_> = own().filter(|line| !has_models || seen.insert(line.span().range())).collect();
    let mut in_written_order = rows.clone();
    in_written_order.sort_by_key(|line| line.row.map(|row| row.range.start));
    let designators: Vec<_> =
        in_written_order.iter().map(|line| line.designators()).filter(|text| !text.is_empty()).collect();
    let (labels, designators): (Vec<_>, Vec<_>) = designators.into_iter().partition(|text| designators::is_name(text));
    if !designators.is_empty() {
        described = described.attribute(POSITIONS.taken, designators.join(", "));
    }
    if let Some(label) = labels.iter().find(|label| **label != item.first.name) {
        described = described.attribute("designation", &**label);
    }
    if let Some(shop) =
        sellers::shop_of_numbers(item.first).filter(|_| own().all(|line| line.text(Role::Supplier).is_empty()))
    {
        described = described.attribute("supplier", shop);
    }
    if let Some((name, amount)) = on_hand(item, &rows, faults) {
        described = described.attribute(name, amount);
    }
    references(&rows).into_iter().fold(described, NewItem::reference)
}

/// The item's own list of designators does not say which are in which assembly.
pub(super) fn positions(used: NewUse, line: &Line, item: &Item) -> NewUse {
    match line.text(Role::Designators) {
        own if item.is_in_several_assemblies && !own.is_empty() => used.attribute(POSITIONS.taken, own),
        _ => used,
    }
}

/// Gives the whole the designators of what is not fitted, so that a comparison can tell that from what is gone.
pub(super) fn vacancies(whole: NewItem, lines: &[Line]) -> NewItem {
    let unfitted = lines.iter().filter(|line| line.kind == Kind::NotFitted).map(|line| line.text(Role::Designators));
    let mut designators: Vec<_> = unfitted.filter(|text| !text.is_empty()).collect();
    designators.sort_by(|a, b| bom_core::text::natural_cmp(a, b));
    if designators.is_empty() { whole } else { whole.attribute(POSITIONS.vacant, designators.join(", ")) }
}

/// The address in the column of links, and then those behind other cells.
fn references(rows: &[&Line]) -> Vec<Reference> {
    let first = rows.iter().find_map(|line| sellers::link_in(line, Role::Url));
    let mut seen: HashSet<_> = first.into_iter().collect();
    let mut references: Vec<_> = first.map(|url| Reference::new(url, None)).into_iter().collect();
    for cell in rows.iter().filter_map(|line| line.row).flat_map(|row| &row.cells) {
        if let Some(link) = cell.link.as_deref().filter(|link| seen.insert(link.as_str())) {
            references.push(Reference::new(link, Some(cell.text.to_string()).filter(|text| text != link)));
        }
    }
    references
}

/// What a `Have` column says is on hand: the attribute for it, and its value.
fn on_hand(item: &Item, rows: &[&Line], faults: &mut Faults) -> Option<(&'static str, Quantity)> {
    let unit = item.first.size.as_ref().map(|size| size.unit());
    let (mut sum, mut stocks) = (Quantity::ZERO, HashSet::default());
    for line in rows {
        let text = line.text(Role::Have);
        let each = line.size.as_ref().zip(unit).map_or(Some(Quantity::ONE), |(size, unit)| size.in_unit(unit).ok())?;
        let needed = line.total_count.times(each).ok()?;
        let measure = quantities::measure(text, line.layout.decimal_mark)
            .zip(unit)
            .and_then(|(measure, unit)| measure.in_unit(unit).ok());
        let in_own_unit = || {
            let number = line.number(Role::Have)?;
            line.size.as_ref().zip(unit).map_or(Some(number), |(size, unit)| {
                bom_core::Measure::new(number, size.unit().clone()).in_unit(unit).ok()
            })
        };
        let amount = match measure.or_else(in_own_unit) {
            // More than a row needs is the whole stock, which each row of the part may repeat.
            Some(amount) if amount > needed && !stocks.insert(amount) => continue,
            Some(amount) => amount,
            None if marks::is_yes(text) => needed,
            None if text.is_empty() || marks::is_no(text) => continue,
            None => {
                let problem =
                    format!("{} does not say how much of {} is on hand, so none is", quoted(text), quoted(&line.name));
                faults.push(line.fault(
                    &codes::DOUBTFUL_ROW,
                    line.layout.column(Role::Have),
                    &problem,
                    "write `yes`, `no` or a number",
                ));
                continue;
            }
        };
        sum = sum.plus(amount).ok()?;
    }
    (sum > Quantity::ZERO).then_some((if unit.is_some() { "have-amount" } else { "have-count" }, sum))
}

/// The positions of the assemblies whose price only adds up what is in them, so that a sum must not take it again.
pub(super) fn roll_ups(lines: &[Line]) -> HashSet<usize> {
    /// Each price in a sum may have been rounded by half a cent.
    const ROUNDING: f64 = 0.0051;
    let mut found = HashSet::default();
    if !lines.iter().any(|line| line.kind == Kind::Assembly && line.price.is_some()) {
        return found;
    }
    // For each line, what the contents of one piece cost, and how many pieces those are.
    let mut contents = vec![(0.0, 0.0); lines.len()];
    for at in levels::top_down(lines).into_iter().rev().filter(|&at| lines[at].kind.is_counted()) {
        let (line, (cost, pieces)) = (&lines[at], contents[at]);
        let own = line.price_of_one_piece().map(Quantity::to_f64);
        if cost > 0.0 && own.is_some_and(|own| (own - cost).abs() <= ROUNDING * (pieces + 1.0)) {
            found.insert(at);
        }
        if let Some(parent) = line.parent {
            let count = line.count.map_or(1.0, Quantity::to_f64);
            contents[parent].0 += count * own.unwrap_or(cost);
            contents[parent].1 += count;
        }
    }
    found
}

/// Gives a use what its row says differently from the item, so that nothing is lost and sums go by each row.
pub(super) fn differences(mut used: NewUse, line: &Line, item: &Item) -> NewUse {
    if line.name != item.first.name {
        used = used.attribute("name", &*line.name);
    }
    for attribute in line.layout.attributes.iter().filter(|_| !std::ptr::eq(line, item.first)) {
        let first = item
            .first
            .layout
            .attributes
            .iter()
            .find(|own| own.name == attribute.name)
            .and_then(|own| value(item.first, own));
        if let Some(value) = value(line, attribute).filter(|value| first.as_ref() != Some(value)) {
            used = used.attribute(&attribute.name, value);
        }
    }
    let written = line
        .layout
        .attributes
        .iter()
        .find(|attribute| attribute.name == "price")
        .and_then(|attribute| value(line, attribute));
    let true_price = line.price_of_one_piece();
    let is_summable = |value: &Option<Value>| value.as_ref().is_some_and(|value| value.as_number().is_some());
    // A number in `price` is what `--sum` multiplies, so on a use it must be for one piece of that row.
    let has_number = is_summable(&written) || written.is_none() && item.has_numeric_price;
    let has_only_a_line_total =
        !line.layout.has(Role::Price) && true_price.is_some() && !line.layout.has_several_currencies;
    if (has_number || has_only_a_line_total)
        && Some(true_price.unwrap_or_default()) != written.and_then(|value| value.as_number())
    {
        used = used.attribute("price", true_price.unwrap_or_default());
    }
    used
}
