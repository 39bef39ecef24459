//! Where a table's quantities come from, or why that cannot be told.

use bom_core::text::{join, quoted};

use super::{Counting, Layout, by_contents, by_header};
use crate::{
    Options,
    advice::{Fault, Flag},
    cells::Cell,
    codes,
    counted_names::{self, Style},
    options::NONE,
    profile::SAMPLE,
    vocabulary::{Fit, Role, words},
};

pub(super) fn settle(layout: &mut Layout, options: &Options) {
    if options.is_price_list {
        return settle_price_list(layout);
    }
    layout.counting = counting(layout, options);
    if layout.counting == Counting::Unknown && options.given(Role::Quantity).is_none() {
        take_unheaded_counts(layout);
    }
    let rivals = if layout.is_given(Role::Quantity) || options.is_stock { Vec::new() } else { rivals(layout) };
    layout.models = models(layout, &rivals);
    layout.refusal = if layout.counting == Counting::Unknown {
        Some(no_quantity(layout))
    } else if rivals.len() > 1 {
        Some(several_quantities(layout, &rivals))
    } else if layout.naming.is_empty() && !layout.table.rows.is_empty() {
        let fault = codes::COLUMNS.says("no column has the names of the parts").at(&layout.table.span());
        let filled = (0..layout.table.width()).filter(|&column| layout.column(Role::Quantity) != Some(column));
        Some(Fault::from(fault).or_pass(filled.map(|column| layout.flag(Role::Name, column)), ""))
    } else {
        None
    };
}

/// Nobody orders less than a pack, so an `Order qty` below the pack size counts packs.
pub(super) fn counts_packs(layout: &Layout) -> bool {
    let (Counting::Column(quantity), Some(pack)) = (layout.counting, layout.column(Role::PackSize)) else {
        return false;
    };
    let number =
        |row: &crate::cells::Row, column: usize| row.text(column).parse::<u32>().ok().filter(|&number| number > 0);
    let pairs = layout.table.full_rows().take(SAMPLE).filter_map(|row| number(row, quantity).zip(number(row, pack)));
    let (fewer, others): (Vec<_>, Vec<_>) = pairs.filter(|&(_, size)| size > 1).partition(|(count, size)| count < size);
    let header = layout.words(quantity);
    // `Build qty` is what a batch needs.
    words::PURCHASE.any(&header) && !header.iter().any(|word| word == "build") && fewer.len() > others.len()
}

/// Each row of a price list is one offer. Its quantity is a cart's, unless parts repeat: then it marks price breaks.
fn settle_price_list(layout: &mut Layout) {
    let repeats_parts = |&column: &usize| {
        let mut seen = foldhash::HashSet::default();
        let part = |row: &'_ crate::cells::Row| {
            [
                layout.naming.first().copied(),
                layout.column(Role::Mpn),
                layout.column(Role::Sku),
                layout.column(Role::Supplier),
            ]
            .map(|column| column.map(|column| row.text(column).to_owned()))
        };
        layout.table.full_rows().filter(|row| !row.text(column).is_empty()).any(|row| !seen.insert(part(row)))
    };
    let may_be_breaks = layout.has(Role::Price) && !layout.has(Role::MinOrder) && !layout.has(Role::LineTotal);
    if let Some(column) = layout.column(Role::Quantity).filter(|_| may_be_breaks).filter(repeats_parts) {
        layout.assign(Role::MinOrder, column, super::Evidence::Contents);
    }
    let is_priced = layout.has(Role::Price)
        || !layout.breaks.is_empty()
        || layout.has(Role::LineTotal) && layout.has(Role::Quantity);
    let lacking = if layout.naming.is_empty() { Some("the parts") } else { (!is_priced).then_some("the prices") };
    layout.counting = if lacking.is_some() { Counting::Unknown } else { Counting::OneEach };
    layout.refusal = lacking.map(|what| {
        let fault = codes::COLUMNS.says(format!("no header of this price list says which column has {what}"));
        fault.at(&layout.table.span()).with_help("head its columns like `MPN,Unit price`").into()
    });
}

/// Where every other column has a title, people leave the one of the counts without.
fn take_unheaded_counts(layout: &mut Layout) {
    let header = &layout.table.header;
    let is_named = Role::NAMING.iter().any(|&role| layout.has(role)) && !layout.has(Role::Quantity);
    if let [column] = count_columns(layout)[..]
        && is_named
        && header.text(column).is_empty()
        && layout.profiles[column].is_counts()
    {
        layout.assign(Role::Quantity, column, super::Evidence::Guess);
        layout.counting = Counting::Column(column);
    }
}

fn counting(layout: &Layout, options: &Options) -> Counting {
    let has_counts_in_names = || {
        let names = layout.naming.first().into_iter().flat_map(|&column| layout.table.cells(column));
        let names = names.take(SAMPLE).map(|cell| cell.text.as_str());
        // In a list of parts, `5 T-pipes` has a count even if most items are single things.
        let is_list_of_parts = layout.table.is_list() && layout.table.is_among_parts;
        let bare = names.clone().filter_map(counted_names::split).filter(|found| found.style == Style::Bare);
        counted_names::usual_style(names).is_some() || is_list_of_parts && bare.count() > 1
    };
    // Some call the names of mechanical parts designators.
    let can_be_counted = |column: usize| layout.profiles[column].designators > 0 || count_columns(layout).is_empty();
    let is_filled = |&column: &usize| {
        layout.table.rows.is_empty() || layout.table.rows.iter().any(|row| !row.text(column).is_empty())
    };
    match layout.column(Role::Quantity).filter(|column| options.is_stock || is_filled(column)) {
        Some(column) => Counting::Column(column),
        None if options.is_off(Role::Quantity) => Counting::OneEach,
        None if layout.column(Role::Designators).is_some_and(can_be_counted) => Counting::Designators,
        // A column of numbers beside such names may well be the quantity.
        None if has_counts_in_names() && (layout.table.is_list() || count_columns(layout).is_empty()) => {
            Counting::InNames
        }
        None => Counting::Unknown,
    }
}

/// The columns that hold the quantities just as likely as the chosen one, and that one.
fn rivals(layout: &Layout) -> Vec<usize> {
    let Some(chosen) = layout.column(Role::Quantity) else { return Vec::new() };
    let candidates = by_header::candidates(layout, Role::Quantity);
    let Some(&(_, best)) = candidates.iter().find(|(column, _)| *column == chosen) else { return Vec::new() };
    let numbers = |column: usize| layout.profiles[column].numbers;
    let differs = |column: usize| layout.table.full_rows().any(|row| row.text(column) != row.text(chosen));
    let counts_designators =
        |column| layout.column(Role::Designators).is_some_and(|own| by_contents::is_counted_by(layout, own, column));
    // Under one title, such columns are no models.
    let is_outdone = |column| {
        layout.title(column) == layout.title(chosen) && counts_designators(chosen) && !counts_designators(column)
    };
    let mut rivals = vec![chosen];
    for (column, meaning) in candidates.into_iter().filter(|&(column, _)| !is_outdone(column)) {
        let is_equal =
            meaning.strength() == best.strength() && numbers(column) > 0 && !layout.derived.contains(&column);
        // A plain header does not win over a column that has far more of the numbers.
        let is_fuller =
            numbers(column) > 2 * numbers(chosen) && matches!(meaning.fit, Fit::Mentioned | Fit::Likely | Fit::Plain);
        if column != chosen && (is_equal || is_fuller) && differs(column) && !is_for_a_batch(layout, chosen, column) {
            rivals.push(column);
        }
    }
    rivals.sort_unstable();
    rivals
}

/// Whether a column under the same title holds the quantities times one number, as for an order of five boards.
fn is_for_a_batch(layout: &Layout, quantity: usize, column: usize) -> bool {
    let number = |row: &crate::cells::Row, column: usize| row.text(column).parse::<u64>().ok();
    let pairs: Vec<_> =
        layout.table.full_rows().filter_map(|row| number(row, quantity).zip(number(row, column))).collect();
    let times = pairs.iter().find_map(|(one, batch)| batch.checked_div(*one)).unwrap_or(0);
    let has_same_title = layout.title(quantity) == layout.title(column);
    has_same_title
        && times > 1
        && pairs.len() > 2
        && pairs.iter().all(|&(one, batch)| one.checked_mul(times) == Some(batch))
}

/// The unused columns that could hold quantities, going by their cells.
pub(super) fn count_columns(layout: &Layout) -> Vec<usize> {
    /// No machine holds this many of most of its parts.
    const LEAST_ORDER_NUMBER: u64 = 100_000;
    let could_count = |&column: &usize| {
        let profile = &layout.profiles[column];
        let is_long = |cell: &&Cell| cell.text.parse::<u64>().is_ok_and(|number| number >= LEAST_ORDER_NUMBER);
        let are_order_numbers = profile.is_mostly(layout.table.cells(column).take(SAMPLE).filter(is_long).count());
        profile.is_mostly(profile.numbers)
            && profile.money == 0
            && !are_order_numbers
            && !words::PRICE.any(&layout.words(column))
            && !words::MEASURED.any(&layout.words(column))
    };
    layout.unused().filter(could_count).collect()
}

fn models(layout: &Layout, rivals: &[usize]) -> Vec<usize> {
    if rivals.len() > 1 {
        return rivals.to_vec();
    }
    let header = &layout.table.header;
    let fit = |column| header.meaning(column, Role::Quantity).map(|meaning| meaning.strength());
    let mut models = count_columns(layout);
    match layout.column(Role::Quantity) {
        Some(chosen) if layout.is_given(Role::Quantity) => {
            models.retain(|&column| fit(column) == fit(chosen) && !header.text(column).is_empty());
            models.push(chosen);
        }
        None if layout.counting == Counting::Unknown && !header.rows.is_empty() => {}
        _ => models.clear(),
    }
    if models.len() > 1 { models } else { Vec::new() }
}

fn several_quantities(layout: &Layout, columns: &[usize]) -> Fault {
    let titles = join(columns.iter().map(|&column| quoted(&layout.title(column))), "or");
    let fault = codes::COLUMNS.says(format!("the quantity could be in {titles}")).at(&layout.table.span());
    Fault::from(fault).or_pass(columns.iter().map(|&column| layout.flag(Role::Quantity, column)), "")
}

fn no_quantity(layout: &Layout) -> Fault {
    let message = if layout.table.is_list() {
        "the items of this list have no counts"
    } else if layout.has(Role::Quantity) {
        "the column of quantities is empty"
    } else if layout.table.header.rows.is_empty() {
        "there is no header row, so the columns cannot be told apart"
    } else {
        "no header says which column has the quantities"
    };
    let is_more_than_a_sum = |&column: &usize| layout.profiles[column].filled > 1 || layout.table.rows.len() < 3;
    // Whole numbers first, since the others are likely prices, and among them the total of the rest.
    let mut columns = count_columns(layout);
    columns.sort_by_key(|&column| (!layout.profiles[column].is_counts(), !words::TOTAL.any(&layout.words(column))));
    let flags = columns.into_iter().filter(is_more_than_a_sum).map(|column| layout.flag(Role::Quantity, column));
    Fault::from(codes::COLUMNS.says(message).at(&layout.table.span()))
        .or_pass(flags, "")
        .or_pass([Flag::Column(Role::Quantity, NONE.into())], "if each row is one piece")
}
