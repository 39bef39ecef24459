//! Roles by the table's own arithmetic, which is the same in any language.

use super::{Evidence, Layout, by_contents::shows_money};
use crate::{
    Options,
    numbers::approximate,
    vocabulary::{Fit, Role, words},
};

/// Every triple of columns is tried on each of these rows, so both are bounded.
const MOST_ROWS: usize = 200;
const MOST_COLUMNS: usize = 24;

/// A product may be rounded to cents, and a price to a few digits.
const CENT: f64 = 0.0051;
const ROUNDING: f64 = 0.01;

/// One column is the product of two others on nearly every row.
#[derive(Clone, Copy)]
struct Product {
    factors: [usize; 2],
    result: usize,
    /// The rows that bear it out.
    support: usize,
}

impl Product {
    fn other_factor(self, column: usize) -> Option<usize> {
        let [first, second] = self.factors;
        (first == column).then_some(second).or((second == column).then_some(first))
    }
}

pub(super) fn refine(layout: &mut Layout, options: &Options) {
    let products = products(layout);
    if !layout.has(Role::Quantity) && options.given(Role::Quantity).is_none() {
        find_quantity(layout, &products);
    }
    let Some(quantity) = layout.column(Role::Quantity) else { return };
    for product in &products {
        if let Some(factor) = product.other_factor(quantity) {
            explain(layout, options, factor, product.result);
        }
    }
    for product in &products {
        explain_rest(layout, options, *product, quantity);
    }
    find_pack_size(layout, options, quantity);
    find_third_factor(layout, options, quantity);
    release_running_total(layout, quantity);
    // `Price (qty bought)` is for all of those already.
    let is_for_one = |price| !words::QUANTITY.any(&layout.words(price));
    if layout.column(Role::Price).is_some_and(is_for_one) && !layout.has(Role::LineTotal) {
        // Only a stated total can show that the prices are for these.
        let is_bought =
            |&column: &usize| layout.profiles[column].is_counts() && words::PURCHASE.any(&layout.words(column));
        let bought = layout.unused().find(is_bought);
        layout.bought = bought;
    }
}

fn values(layout: &Layout, column: usize) -> Vec<Option<f64>> {
    layout.table.full_rows().take(MOST_ROWS).map(|row| approximate(row.cells.get(column)?)).collect()
}

/// Where the line total is the price times the quantity over another column, that is the size of a pack.
fn find_pack_size(layout: &mut Layout, options: &Options, quantity: usize) {
    let Some(price) = layout.column(Role::Price).filter(|price| !layout.derived.contains(price)) else { return };
    let candidates = |role| {
        layout
            .column(role)
            .into_iter()
            .chain(layout.unused())
            .filter(|&column| layout.profiles[column].is_figures())
            .take(MOST_COLUMNS)
    };
    let (quantities, prices) = (values(layout, quantity), values(layout, price));
    let gives_totals = |pack: usize, total: usize| {
        let shares = quantities
            .iter()
            .zip(values(layout, pack))
            .map(|(count, size)| Some((*count)? / size.filter(|&size| size > 0.0)?));
        let shares: Vec<_> = shares.collect();
        let whole_packs: Vec<_> = shares.iter().map(|share| share.map(f64::ceil)).collect();
        // One pack of everything would explain any column that repeats the price.
        [shares, whole_packs].iter().any(|packs| support(packs, &prices, &values(layout, total)).is_some())
    };
    let packs = candidates(Role::PackSize).filter(|&column| is_whole(layout, column));
    let mut pairs = packs.flat_map(|pack| candidates(Role::LineTotal).map(move |total| (pack, total)));
    let found = pairs.find(|&(pack, total)| pack != total && gives_totals(pack, total));
    drop(pairs);
    if let Some((pack, total)) = found {
        offer(layout, options, Role::PackSize, pack);
        offer(layout, options, Role::LineTotal, total);
        layout.prices_packs = layout.column(Role::PackSize) == Some(pack);
    }
}

/// Where a column is the price times the quantity times a count, that may be the number of assemblies.
fn find_third_factor(layout: &mut Layout, options: &Options, quantity: usize) {
    let Some(price) = layout.column(Role::Price).filter(|price| !layout.derived.contains(price)) else { return };
    let quantities = values(layout, quantity);
    let costs: Vec<_> =
        quantities.iter().zip(values(layout, price)).map(|(count, price)| Some((*count)? * price?)).collect();
    let figures = || layout.unused().filter(|&column| layout.profiles[column].is_figures()).take(MOST_COLUMNS);
    let is_factor = |&factor: &usize| {
        let mut totals = layout.column(Role::LineTotal).into_iter().chain(figures()).filter(|&total| total != factor);
        layout.profiles[factor].is_counts()
            && totals.any(|total| support(&costs, &values(layout, factor), &values(layout, total)).is_some())
    };
    let factor = figures().find(is_factor);
    if !layout.has(Role::Multiplier) && options.given(Role::Multiplier).is_none() {
        layout.unexplained_factor = layout.unexplained_factor.or(factor);
    }
}

/// A column `Total` may add each row's cost to those above it.
fn release_running_total(layout: &mut Layout, quantity: usize) {
    let Some((price, total)) = layout.column(Role::Price).zip(layout.column(Role::LineTotal)) else { return };
    let totals = values(layout, total);
    let mut before = 0.0;
    let steps: Vec<_> = totals.into_iter().map(|sum| Some(sum? - std::mem::replace(&mut before, sum?))).collect();
    let is_running = support(&values(layout, quantity), &values(layout, price), &steps).is_some();
    if is_running && !layout.derived.contains(&total) && !layout.is_given(Role::LineTotal) {
        layout.release(Role::LineTotal);
        layout.derived.push(total);
    }
}

fn products(layout: &Layout) -> Vec<Product> {
    let is_free = |column| {
        use Role::*;
        layout
            .role(column)
            .is_none_or(|role| matches!(role, Quantity | Price | LineTotal | Multiplier | TotalQuantity | MinOrder))
    };
    let columns = (0..layout.table.width()).filter(|&column| layout.profiles[column].is_figures() && is_free(column));
    let columns: Vec<_> = columns.take(MOST_COLUMNS).map(|column| (column, values(layout, column))).collect();
    let mut found = Vec::new();
    for (at, (first, firsts)) in columns.iter().enumerate() {
        for (second, seconds) in &columns[at + 1..] {
            for (result, results) in columns.iter().filter(|(result, _)| result != first && result != second) {
                let product = |support| Product { factors: [*first, *second], result: *result, support };
                found.extend(support(firsts, seconds, results).map(product));
            }
        }
    }
    found.sort_by_key(|product| std::cmp::Reverse(product.support));
    found
}

/// How many rows have the product, if nearly all do and it is more than one column repeating another.
fn support(firsts: &[Option<f64>], seconds: &[Option<f64>], results: &[Option<f64>]) -> Option<usize> {
    let rows = (0..firsts.len()).filter_map(|row| Some((firsts[row]?, seconds[row]?, results[row]?)));
    let rows: Vec<_> = rows.filter(|&(.., result)| result != 0.0).collect();
    let holds =
        |&&(first, second, result): &&(f64, f64, f64)| (first * second - result).abs() <= CENT + ROUNDING * result;
    let agreeing: Vec<_> = rows.iter().filter(holds).collect();
    let is_telling = agreeing.iter().any(|row| row.0 != 1.0) && agreeing.iter().any(|row| row.1 != 1.0);
    let is_nearly_all = 4 * agreeing.len() >= 3 * rows.len();
    (agreeing.len() > 1 && is_telling && is_nearly_all).then_some(agreeing.len())
}

fn is_money(layout: &Layout, column: usize) -> bool {
    let by_header = matches!(layout.assignment(column), Some((Role::Price | Role::LineTotal, evidence)) if evidence != Evidence::Header(Fit::Loose));
    by_header || shows_money(layout, column) || words::PRICE.any(&layout.words(column))
}

fn is_whole(layout: &Layout, column: usize) -> bool {
    let profile = &layout.profiles[column];
    profile.whole >= profile.numbers.max(profile.money)
}

/// Of two factors, the quantity is the one that counts, if only one does.
fn find_quantity(layout: &mut Layout, products: &[Product]) {
    let counts = |column: usize| layout.role(column).is_none() && is_whole(layout, column) && !is_money(layout, column);
    let found = products.iter().find_map(|product| match product.factors.map(counts) {
        [true, false] => Some(product.factors[0]),
        [false, true] => Some(product.factors[1]),
        _ => None,
    });
    if let Some(column) = found {
        layout.assign(Role::Quantity, column, Evidence::Product);
    }
}

/// Gives a role unless a flag has decided on it or on the column.
fn offer(layout: &mut Layout, options: &Options, role: Role, column: usize) {
    let is_given = layout.assignment(column).is_some_and(|(_, evidence)| evidence == Evidence::Flag);
    if options.given(role).is_none() && !is_given && layout.column(role) != Some(column) {
        layout.assign(role, column, Evidence::Product);
    }
}

/// The quantity times `factor` is `result`: a price and a line total, or a multiplier and a total quantity.
fn explain(layout: &mut Layout, options: &Options, factor: usize, result: usize) {
    let says = |list: &words::Words| list.any(&layout.words(factor)) || list.any(&layout.words(result));
    let is_priced = is_money(layout, factor) || is_money(layout, result);
    let is_counted =
        layout.role(factor) == Some(Role::Multiplier) || says(&words::QUANTITY) || says(&words::MAY_MULTIPLY);
    let is_price_settled = layout.column(Role::Price).is_some_and(|price| layout.derived.contains(&price));
    let is_constant = {
        let mut texts = layout.table.cells(factor).map(|cell| &cell.text);
        texts.next().is_none_or(|first| texts.all(|text| text == first))
    };
    let is_batch = is_constant && layout.role(factor) != Some(Role::Multiplier) || says(&words::PURCHASE);

    if !is_priced && (says(&words::MEASURED) || is_batch && is_whole(layout, factor)) {
        // A weight and a total weight, or the number of machines and what to buy for them.
    } else if is_priced || !is_counted && !is_whole(layout, factor) {
        let is_second_price = is_price_settled
            || layout.column(Role::Price).is_some_and(|price| price != factor && price != result)
                && layout.role(result) != Some(Role::LineTotal);
        if is_second_price {
            layout.derived.push(result);
            return;
        }
        offer(layout, options, Role::LineTotal, result);
        offer(layout, options, Role::Price, factor);
    } else if is_counted {
        offer(layout, options, Role::TotalQuantity, result);
        offer(layout, options, Role::Multiplier, factor);
    } else if options.given(Role::Multiplier).is_none() && layout.role(factor).is_none() {
        layout.unexplained_factor.get_or_insert(factor);
    }
    layout.derived.extend([factor, result]);
}

/// Products of which the quantity is no factor.
fn explain_rest(layout: &mut Layout, options: &Options, product: Product, quantity: usize) {
    if product.result == quantity {
        // The quantity is multiplied out already.
        if layout.column(Role::Multiplier).is_some_and(|column| product.factors.contains(&column))
            && !layout.is_given(Role::Multiplier)
        {
            layout.release(Role::Multiplier);
        }
        layout.derived.extend(product.factors);
    } else if let Some(price) = layout.column(Role::Price)
        && let Some(bought) = product.other_factor(price).filter(|&other| other != quantity)
        && !layout.derived.contains(&price)
        && layout.profiles[bought].is_mostly(layout.profiles[bought].whole)
        && (is_money(layout, product.result) || layout.role(product.result) == Some(Role::LineTotal))
    {
        offer(layout, options, Role::LineTotal, product.result);
        layout.bought = Some(bought).filter(|&bought| layout.role(bought) != Some(Role::TotalQuantity));
        layout.derived.extend([price, bought, product.result]);
    } else if product.factors.iter().any(|factor| layout.derived.contains(factor)) {
        layout.derived.push(product.result);
    }
}
