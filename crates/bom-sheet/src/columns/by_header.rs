//! Roles by what the headers say, as far as the contents bear them out.

use bom_core::{Quantity, identity};

use super::{
    Evidence, Layout,
    by_contents::{is_counted_by, is_currency, shows_money},
    structure,
};
use crate::{
    Options,
    breaks::{break_in, is_break},
    cells::Cell,
    marks,
    money::{self, Currency},
    numbers::Written,
    profile::SAMPLE,
    vocabulary::{Fit, Meaning, Role, key, words},
};

pub(super) fn assign(layout: &mut Layout, options: &Options) {
    let is_stock_count = |&column: &usize| options.is_stock && words::ON_HAND.is(layout.table.header.text(column));
    let on_hand =
        (0..layout.table.width()).filter(is_stock_count).min_by_key(|&column| layout.profiles[column].is_blank());
    if let Some(column) = on_hand.filter(|_| options.given(Role::Quantity).is_none()) {
        layout.assign(Role::Quantity, column, Evidence::Header(Fit::Plain));
    }
    // These depend on the columns that name the parts.
    let last = [Role::Parent, Role::Assembly, Role::Type];
    for role in Role::all().filter(|role| !last.contains(role)).chain(last) {
        if layout.has(role)
            || !is_sought(layout, role, options)
            || options.given(role).is_some_and(|wanted| wanted == crate::options::NONE)
        {
            continue;
        }
        if let Some(&(column, meaning)) = candidates(layout, role).first() {
            layout.assign(role, column, Evidence::Header(meaning.fit));
        }
    }
    correct(layout);
}

fn is_sought(layout: &Layout, role: Role, options: &Options) -> bool {
    use Role::*;
    let header = &layout.table.header;
    let has_title = |test: &dyn Fn(&str) -> bool| (0..header.width()).any(|column| test(header.text(column)));
    match role {
        // In a parts list it may be anyone's stock, and in a cart it is only the part of the order that ships at once.
        Available => options.is_price_list && !has_title(&|title| key(title).starts_with("backorder")),
        // In Digi-Key's lists, it is how many are ordered in that type of packaging.
        PackSize => !has_title(&|title| key(title).starts_with("packtype")),
        Level | Parent | Path | Dnp | Multiplier | Type | Have | Amount => !options.is_price_list,
        _ => true,
    }
}

/// The free columns that may have a role, the likeliest first. One with cells is likelier than a blank one.
pub(super) fn candidates(layout: &Layout, role: Role) -> Vec<(usize, Meaning)> {
    let free = (0..layout.table.width()).filter(|&column| layout.role(column).is_none_or(|own| own == role));
    let with_meaning = |column| {
        let meanings = layout.table.header.meanings(column).iter();
        meanings
            .copied()
            .find(|&meaning| meaning.role == role && suits(layout, column, meaning))
            .map(|meaning| (column, meaning))
    };
    let mut found: Vec<_> = free.filter_map(with_meaning).collect();
    // `Total:` with one figure beneath it is the sum of the sheet.
    let is_one_sum = |column: usize| role == Role::LineTotal && layout.profiles[column].filled == 1;
    found.sort_by_key(|&(column, meaning)| {
        (layout.profiles[column].is_blank(), is_one_sum(column), std::cmp::Reverse(meaning.strength()))
    });
    found
}

fn suits(layout: &Layout, column: usize, Meaning { role, fit, is_whole }: Meaning) -> bool {
    let (profile, table) = (&layout.profiles[column], &layout.table);
    let is_mostly = |test: &dyn Fn(&Cell) -> bool| {
        profile.is_mostly(table.cells(column).take(SAMPLE).filter(|cell| test(cell)).count())
    };
    let is_plain = fit == Fit::Plain;
    match role {
        _ if layout.breaks.iter().any(|&(own, _)| own == column) => false,
        Role::Quantity if layout.is_price_list && fit < Fit::Plain => false,
        Role::MinOrder
            if !is_whole || ["min", "minimum", "break"].contains(&key(table.header.text(column)).as_str()) =>
        {
            profile.is_mostly(profile.whole)
        }
        Role::Quantity if fit <= Fit::Loose => {
            let is_item_number = fit == Fit::Faint && (profile.is_numbering || continues_a_numbering(layout, column));
            profile.is_mostly(profile.numbers) && !profile.is_mostly(profile.money) && !is_item_number
        }
        Role::Position => profile.is_numbering || profile.is_shuffled_numbering,
        Role::Name if !is_plain && (profile.is_mostly(profile.money) || is_mostly(&|cell| cell.is_number)) => false,
        // French `nombre` is a number, and Spanish `nombre` a name.
        Role::Name => !profile.is_mostly(profile.digits) || is_plain && key(table.header.text(column)) != "nombre",
        // In KiCad's libraries, the footprints of chips end so.
        Role::PartNumber if !is_plain && table.cells(column).take(SAMPLE).any(|cell| cell.text.ends_with("Metric")) => {
            false
        }
        Role::PartNumber if !is_plain => {
            is_whole && !profile.is_numbering && !profile.is_mostly(profile.links + profile.money)
        }
        // Some call the names of mechanical parts designators.
        Role::Designators if is_plain => !is_mostly(&|cell| is_phrase(&cell.text)),
        Role::Designators => profile.is_mostly(profile.designators),
        // Only for a board is `Comment` the value, and then most rows have one.
        Role::Value if !is_plain && table.header.likeliest(Role::Description).is_some() => {
            layout.has(Role::Designators) && 2 * profile.filled > table.full_rows().take(SAMPLE).count()
        }
        // On an invoice, the value is what a row is worth.
        Role::Value => !profile.is_mostly(profile.money) && !is_priced_sum(layout, column),
        Role::Unit => !profile.is_figures(),
        Role::Level if fit == Fit::Faint => structure::behaves_like_levels(table, column),
        Role::Level => {
            is_mostly(&|cell| cell.text.bytes().all(|byte| byte.is_ascii_digit() || b". -+*".contains(&byte)))
        }
        Role::Path => !profile.is_blank() && !is_mostly(&|cell| is_file_path(&cell.text)),
        Role::Parent if !is_plain => structure::behaves_like_parents(layout, column),
        Role::Amount => is_sum_of_sizes(layout, column),
        Role::Dnp if !is_plain => is_mostly(&|cell| marks::is_tick_or_cross(&cell.text)),
        // The user has said that the prices are for whole rows, and these are the same in another currency.
        Role::Price if !is_plain && has_prices_as_line_totals(layout) => false,
        Role::Price | Role::LineTotal if fit <= Fit::Loose => {
            profile.is_figures() || profile.is_mostly(profile.numbers + profile.ranges)
        }
        Role::PriceUnit => layout.has(Role::Price) && !profile.is_mostly(profile.money) && !is_mostly(&is_currency),
        Role::LeadDays if !layout.is_price_list => profile.is_figures(),
        Role::Sku => !is_of_another_shop(layout, column),
        Role::Multiplier => profile.is_mostly(profile.numbers),
        Role::Assembly => !profile.is_blank() && !profile.is_mostly(profile.links),
        Role::Type => structure::types_mark_assemblies(table, column),
        _ => true,
    }
}

/// Whether a column of plain numbers stands right after one of prices, in a table that is no board's.
fn is_priced_sum(layout: &Layout, column: usize) -> bool {
    let profile = &layout.profiles[column];
    let follows_price = column > 0 && layout.table.header.meaning(column - 1, Role::Price).is_some();
    follows_price && profile.digits == profile.filled && !layout.has(Role::Designators)
}

fn has_prices_as_line_totals(layout: &Layout) -> bool {
    let given = layout.column(Role::LineTotal).filter(|_| layout.is_given(Role::LineTotal));
    given.is_some_and(|column| layout.table.header.meaning(column, Role::Price).is_some())
}

fn is_phrase(text: &str) -> bool {
    text.split(' ').filter(|word| word.len() > 2 && word.bytes().skip(1).all(|byte| byte.is_ascii_lowercase())).count()
        > 1
}

fn is_file_path(text: &str) -> bool {
    /// As in `.SLDPRT`.
    const LONGEST_EXTENSION: usize = 7;
    let extension = text.rsplit_once('.').map(|(_, end)| end);
    let has_extension =
        extension.is_some_and(|end| end.len() <= LONGEST_EXTENSION && end.starts_with(char::is_alphabetic));
    has_extension || text.contains(":/") || text.contains(":\\")
}

/// `Amount` is the size of all the pieces where a unit follows it, or in a list that bom wrote.
fn is_sum_of_sizes(layout: &Layout, column: usize) -> bool {
    let header = &layout.table.header;
    let is_own_list =
        ["count", "id", "unit"].iter().all(|own| (0..header.width()).any(|other| key(header.text(other)) == *own));
    is_own_list || !layout.profiles[column].is_blank() && key(header.text(column + 1)) == "unit"
}

/// In a document of many tables, `#` may run on from one to the next, and so start anywhere.
fn continues_a_numbering(layout: &Layout, column: usize) -> bool {
    let numbers: Option<Vec<u64>> = layout.table.cells(column).map(|cell| cell.text.parse().ok()).collect();
    let is_run = numbers.is_some_and(|numbers| numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])));
    column == 0 && layout.table.page.is_document && is_run
}

/// Whether the header names one shop, as `LCSC` does, and a row with such a number is bought from another.
fn is_of_another_shop(layout: &Layout, column: usize) -> bool {
    let (shop, supplier) = (identity::shop_in(layout.table.header.text(column)), layout.column(Role::Supplier));
    let Some((shop, supplier)) = shop.zip(supplier) else { return false };
    layout.table.rows.iter().any(|row| {
        let is_filled = |column| !identity::is_placeholder(row.text(column));
        is_filled(column) && is_filled(supplier) && identity::shop_in(row.text(supplier)) != Some(shop)
    })
}

/// Mends choices that only show as wrong once all are made.
fn correct(layout: &mut Layout) {
    let is_named = Role::NAMING.iter().any(|&role| layout.has(role));
    // `Part` is the name after all, where nothing else is and its cells only look like designators: `M3`.
    if let Some(column) = layout.column(Role::Designators).filter(|_| !is_named && layout.has(Role::Quantity))
        && layout.table.header.meaning(column, Role::Name).is_some()
        && !layout.is_given(Role::Designators)
    {
        layout.assign(Role::Name, column, Evidence::Contents);
    }
    take_names_for_designators(layout);
    take_units_for_packs(layout);
    // A bare `Total` may add up pieces or grams. Arithmetic can still show that it is money.
    if let Some(column) = layout.column(Role::LineTotal)
        && layout.assignment(column) == Some((Role::LineTotal, Evidence::Header(Fit::Loose)))
        && !layout.has(Role::Price)
        && !shows_money(layout, column)
        && !has_cents(layout, column)
    {
        layout.release(Role::LineTotal);
    }
    // Digi-Key's cart calls its own number the part number.
    if let Some(column) = layout
        .column(Role::PartNumber)
        .filter(|_| layout.has(Role::Mpn) && !layout.has(Role::Sku) && !layout.is_given(Role::PartNumber))
    {
        let numbers = layout.table.cells(column).take(SAMPLE).filter(|cell| cell.text.ends_with("-ND"));
        if layout.profiles[column].is_mostly(numbers.count()) {
            layout.assign(Role::Sku, column, Evidence::Contents);
        }
    }
}

/// Right after the price, a `Unit` such as `100 ct` is what the price is for, and not what the quantity counts.
fn take_units_for_packs(layout: &mut Layout) {
    let follows_price = |&column: &usize| layout.column(Role::Price).is_some_and(|price| price + 1 == column);
    let Some(column) = layout.column(Role::Unit).filter(follows_price).filter(|_| !layout.is_given(Role::Unit)) else {
        return;
    };
    let is_pack = |cell: &Cell| {
        Written::split(cell)
            .is_some_and(|size| words::PIECES.is(size.after) || ["ct", "cnt", "count"].contains(&size.after))
    };
    let texts = || layout.table.cells(column).take(SAMPLE);
    if !layout.has(Role::PackSize)
        && texts().any(is_pack)
        && texts().all(|cell| is_pack(cell) || words::PIECES.is(&cell.text))
    {
        layout.assign(Role::PackSize, column, Evidence::Contents);
        layout.prices_packs = true;
    }
}

/// Tinkercad heads its designators `Name`, and the names `Component`.
fn take_names_for_designators(layout: &mut Layout) {
    let Some(column) = layout.column(Role::Name).filter(|_| !layout.is_given(Role::Name)) else { return };
    let is_counted = layout.column(Role::Quantity).is_some_and(|quantity| is_counted_by(layout, column, quantity));
    let (profile, quantity) = (&layout.profiles[column], layout.column(Role::Quantity));
    let are_single = profile.designators == profile.filled
        && quantity.is_some_and(|quantity| layout.table.cells(quantity).all(|cell| cell.text == "1"));
    if !is_counted && !are_single || layout.has(Role::Designators) {
        return;
    }
    let has_words = |&(other, _): &(usize, Meaning)| {
        other != column && layout.profiles[other].is_mostly(layout.profiles[other].words)
    };
    let other = candidates(layout, Role::Name).into_iter().find(has_words);
    if other.is_some() || is_counted && (layout.has(Role::Description) || layout.has(Role::Value)) {
        layout.assign(Role::Designators, column, Evidence::Contents);
    }
    if let Some((other, meaning)) = other {
        layout.assign(Role::Name, other, Evidence::Header(meaning.fit));
    }
}

/// Fractions beside whole quantities are no total of pieces.
fn has_cents(layout: &Layout, column: usize) -> bool {
    let is_whole = |column: usize| layout.profiles[column].whole == layout.profiles[column].numbers;
    let is_measured =
        layout.unused().any(|other| words::MEASURED.any(&layout.words(other)) && layout.profiles[other].is_figures());
    !is_whole(column)
        && layout.column(Role::Quantity).is_none_or(is_whole)
        && !is_measured
        && !words::MEASURED.any(&layout.words(column))
}

/// The columns of price breaks, each with its least quantity.
pub(super) fn break_columns(layout: &Layout) -> Vec<(usize, Quantity)> {
    let header = &layout.table.header;
    let columns = (0..header.width()).filter(|&column| layout.profiles[column].is_figures());
    let breaks: Vec<_> = columns.filter_map(|column| Some((column, break_in(header.text(column))?))).collect();
    // `Price 1` and `Price 2` are two shops' prices.
    let only_counts_up = breaks
        .iter()
        .zip(1..)
        .all(|(&(column, least), place)| least == Quantity::from(place) && !is_break(header.text(column)));
    if only_counts_up { Vec::new() } else { breaks }
}

/// `Bottom Designator`, beside `Top Designator`.
pub(super) fn other_side(layout: &Layout) -> Option<usize> {
    let is_of_a_side = |column: usize| {
        layout.table.header.meaning(column, Role::Designators).is_some() && words::SIDES.any(&layout.words(column))
    };
    layout.column(Role::Designators).filter(|&column| is_of_a_side(column))?;
    layout.unused().find(|&column| is_of_a_side(column))
}

/// `JLCPCB Price`, beside `LCSC Price`. With any other word, the two might differ in currency or in what they are for.
pub(super) fn other_shops_prices(layout: &Layout) -> Vec<usize> {
    let is_of_a_shop = |column: usize| {
        matches!(&layout.words(column)[..], [shop, price] if identity::shop_in(shop).is_some() && words::PRICE.has(price))
            && money::currency_in(layout.table.header.text(column)).is_none()
    };
    let has_shop = layout.column(Role::Price).is_some_and(is_of_a_shop);
    layout.unused().filter(|&column| has_shop && is_of_a_shop(column)).collect()
}

/// Line totals in another currency than the prices cannot be held against them.
pub(super) fn release_converted_totals(layout: &mut Layout) {
    let Some((price, total)) = layout.column(Role::Price).zip(layout.column(Role::LineTotal)) else { return };
    let currencies = [price, total].map(|column| money::currency_in(layout.table.header.text(column)));
    let is_always_priced = layout.profiles[price].filled + 1 >= layout.profiles[total].filled;
    if let [Some(Currency::Code(own)), Some(Currency::Code(other))] = currencies
        && own != other
        && is_always_priced
        && !layout.is_given(Role::LineTotal)
    {
        layout.release(Role::LineTotal);
        layout.derived.push(total);
    }
}
