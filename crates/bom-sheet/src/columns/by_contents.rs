//! Roles that no header claims, for columns whose cells leave no doubt.

use super::{Evidence, Layout};
use crate::{
    Options,
    cells::{Cell, Row},
    designators, money, numbers,
    profile::SAMPLE,
    vocabulary::{Fit, Role, words},
};

pub(super) fn assign(layout: &mut Layout, options: &Options) {
    let is_open = |layout: &Layout, role| !layout.has(role) && options.given(role).is_none();
    if is_open(layout, Role::Price) && !layout.has(Role::LineTotal) {
        let is_price = |&column: &usize| {
            layout.profiles[column].is_figures()
                && shows_money(layout, column)
                && !words::CHARGE.any(&layout.words(column))
        };
        if let [only] = layout.unused().filter(is_price).collect::<Vec<_>>()[..] {
            layout.assign(Role::Price, only, Evidence::Contents);
        }
    }
    let names_currencies = |&column: &usize| layout.table.cells(column).take(SAMPLE).all(is_currency);
    let currencies = layout.unused().find(names_currencies);
    if let Some(column) = currencies
        .filter(|_| is_open(layout, Role::Currency) && (layout.has(Role::Price) || layout.has(Role::LineTotal)))
    {
        layout.assign(Role::Currency, column, Evidence::Contents);
    }
    let after_quantity = layout.column(Role::Quantity).map(|column| column + 1);
    let units = layout.unused().find(|&column| Some(column) == after_quantity && names_units(layout, column));
    if let Some(column) = units.filter(|_| is_open(layout, Role::Unit)) {
        layout.assign(Role::Unit, column, Evidence::Contents);
    }
    if is_open(layout, Role::Designators) && layout.table.is_list() && layout.table.width() > 1 {
        layout.assign(Role::Designators, 1, Evidence::Contents);
    } else if is_open(layout, Role::Designators) {
        find_designators(layout, is_open(layout, Role::Quantity));
    }
    if options.given(Role::Quantity).is_none() && !options.is_stock && !options.is_price_list {
        prefer_count_of_designators(layout);
    }
}

/// A column that gives the number of designators on every row beats one with a vague header that does not.
fn prefer_count_of_designators(layout: &mut Layout) {
    let Some((places, chosen)) = layout.column(Role::Designators).zip(layout.column(Role::Quantity)) else { return };
    let counts_all = |column: usize| {
        let listed =
            layout.table.full_rows().take(SAMPLE).filter_map(|row| Some((row, designators::listed(row.text(places))?)));
        is_counted_by(layout, places, column)
            && listed.into_iter().all(|(row, count)| row.text(column).parse() == Ok(count))
    };
    let is_vague = layout.table.header.meaning(chosen, Role::Quantity).is_none_or(|meaning| meaning.fit < Fit::Loose);
    let better = layout.unused().find(|&column| is_vague && counts_all(column) && !counts_all(chosen));
    if let Some(column) = better {
        layout.assign(Role::Quantity, column, Evidence::Contents);
        layout.bought = layout.bought.filter(|&bought| bought != column);
    }
}

/// Single letters prove nothing: `M` may be a size, and `x` a tick.
fn names_units(layout: &Layout, column: usize) -> bool {
    let texts = || layout.table.cells(column).take(SAMPLE).map(|cell| cell.text.as_str());
    let is_measure = |text: &str| numbers::unit(text).is_some_and(|unit| unit.is_known());
    texts().all(|text| is_measure(text) || words::PIECES.is(text))
        && texts().any(is_measure)
        && texts().any(|text| text.len() > 1)
}

/// Whether a column has a currency in its header or in most of its cells.
pub(super) fn shows_money(layout: &Layout, column: usize) -> bool {
    let profile = &layout.profiles[column];
    profile.is_mostly(profile.money) || money::currency_in(layout.table.header.text(column)).is_some()
}

pub(super) fn is_currency(cell: &Cell) -> bool {
    cell.text.chars().count() <= "EUR".len()
        && !cell.text.contains(|c: char| c.is_ascii_digit())
        && money::currency_in(&cell.text).is_some()
}

/// A column is one of designators if the quantities count them, or if it runs through `C1`, `R1`, `R2` and so on.
fn find_designators(layout: &mut Layout, may_find_quantity: bool) {
    let rows = || layout.table.full_rows().take(SAMPLE);
    let judge = |column: usize| match layout.column(Role::Quantity).filter(|&own| !layout.profiles[own].is_blank()) {
        Some(quantity) => is_counted_by(layout, column, quantity).then_some((column, None)),
        None => {
            let quantity =
                layout.unused().find(|&quantity| may_find_quantity && is_counted_by(layout, column, quantity));
            let has_counts = layout.unused().any(|other| layout.profiles[other].is_counts());
            let is_board = || !has_counts && designators::are_of_a_board(rows().map(|row| row.text(column)));
            (quantity.is_some() || is_board()).then_some((column, quantity))
        }
    };
    let has_many = |&column: &usize| 3 * layout.profiles[column].designators > layout.profiles[column].filled;
    let found = layout.unused().filter(has_many).find_map(judge);
    if let Some((column, quantity)) = found {
        layout.assign(Role::Designators, column, Evidence::Contents);
        if let Some(quantity) = quantity {
            layout.assign(Role::Quantity, quantity, Evidence::Contents);
        }
    }
}

/// Whether one column mostly gives the number of designators in another.
pub(super) fn is_counted_by(layout: &Layout, column: usize, quantity: usize) -> bool {
    let rows = || layout.table.full_rows().take(SAMPLE);
    let listed = |row: &Row| designators::listed(row.text(column));
    let agreeing = rows().filter(|row| listed(row).is_some() && row.text(quantity).parse().ok() == listed(row));
    rows().any(|row| listed(row) > Some(1)) && layout.profiles[column].is_mostly(agreeing.count())
}
