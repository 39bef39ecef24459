//! Columns without a role that behave as if they had one.

use bom_core::{
    Quantity, identity,
    text::{join, quoted},
};
use foldhash::HashMap;

use crate::{
    Options,
    advice::{Fault, Faults, Flag},
    cells::Row,
    codes,
    columns::{Counting, Evidence, Layout, MOST_ATTRIBUTES, structure},
    counted_names,
    line::{Kind, Line},
    marks,
    numbers::approximate,
    options::NONE,
    profile::SAMPLE,
    vocabulary::{Role, words},
};

/// A machine seldom holds more of one assembly. Larger numbers that go with a group are sizes or ratings.
const LARGEST_LIKELY_MULTIPLIER: u32 = 24;

pub(crate) fn check(lines: &[Line], options: &Options, faults: &mut Faults) {
    let Some(layout) = lines.first().map(|line| line.layout) else { return };
    if let Some(column) = layout
        .column(Role::Quantity)
        .filter(|&column| layout.assignment(column) == Some((Role::Quantity, Evidence::Guess)))
    {
        let message = format!("column {} has no header, and is taken for the quantities", column + 1);
        let fault = codes::DOUBTFUL_ROW.says(message).at(&layout.table.span()).with_help("head it `Qty`");
        faults.push(Fault::from(fault).or_pass([layout.flag(Role::Quantity, column)], "if that is right"));
    }
    faults.extend(stock_for_quantity(layout, options));
    let is_flat = lines.iter().all(|line| line.parent.is_none());
    let parts: Vec<_> = lines.iter().filter(|line| line.kind == Kind::Part).take(SAMPLE).collect();
    for column in layout.unused().filter(|column| !layout.models.contains(column)) {
        let role = if is_flat { structural_role(layout, &parts, column) } else { None };
        if let Some((role, what)) = role.filter(|(role, _)| !options.is_off(*role) && !options.is_off(Role::Level)) {
            let message = format!("the column {} is not used, and looks like {what}", quoted(&layout.title(column)));
            let mut fault = warning(layout, column, message).or_pass([layout.flag(role, column)], "if it is");
            if layout.unexplained_factor == Some(column) {
                fault = fault.or_pass([layout.flag(Role::Price, column)], "if it is a price");
            }
            faults.push(fault);
        }
    }
    if let Some(column) = layout.first_surplus {
        let message = format!(
            "only {MOST_ATTRIBUTES} columns become attributes, so those from {} on tell no parts apart",
            quoted(&layout.title(column))
        );
        faults.push(warning(layout, column, message));
    }
    faults.extend(table_at_the_side(layout));
    faults.extend(marked_variants(layout, &parts));
    faults.extend(layout.unused().find_map(|column| named_variants(layout, &parts, column)));
    check_prices(layout, options, faults);
}

/// In a list of what one has, `Stock` is the quantity. In a machine's, it is the shop's.
fn stock_for_quantity(layout: &Layout, options: &Options) -> Option<Fault> {
    let column = layout.column(Role::Quantity).filter(|_| !options.is_stock && !layout.is_given(Role::Quantity))?;
    let is_bought =
        [Role::Value, Role::Designators, Role::Supplier, Role::Sku].into_iter().any(|role| layout.has(role));
    if !is_bought || !words::ON_HAND.is(layout.table.header.text(column)) {
        return None;
    }
    let message =
        format!("{} is taken for the quantities, since no other column has them", quoted(&layout.title(column)));
    let fault = Fault::from(codes::DOUBTFUL_ROW.says(message).at(&layout.table.span()));
    let fault = fault.or_pass([Flag::Column(Role::Quantity, NONE.into())], "if each row is one piece");
    Some(fault.or_pass([layout.flag(Role::Quantity, column)], "if that is right"))
}

/// Beyond an empty column, a column of names starts a table of its own.
fn table_at_the_side(layout: &Layout) -> Option<Fault> {
    let header = &layout.table.header;
    let is_gap = |column: usize| layout.profiles[column].is_blank() && header.text(column).is_empty();
    let last_used = layout.naming.first().copied().max(layout.column(Role::Quantity))?;
    let starts_a_table = |&column: &usize| {
        let (profile, next) = (&layout.profiles[column], layout.profiles.get(column + 1));
        let is_headed_so = header.meaning(column, Role::Name).is_some()
            || header.meaning(column + 1, Role::Quantity).is_some()
            || words::PRINTED.any(&layout.words(column));
        let has_figures = next.is_some_and(|next| next.is_figures());
        column > last_used && is_gap(column - 1) && profile.is_mostly(profile.words) && is_headed_so && has_figures
    };
    let column = layout.unused().find(starts_a_table)?;
    let message =
        format!("{} seems to start another table, whose parts are not counted", quoted(&layout.title(column)));
    Some(
        warning(layout, column, message)
            .diagnostic
            .with_help("move it beneath this one, or give both one header")
            .into(),
    )
}

/// Columns of ticks mark variants if most rows have all the ticks, and each column has some rows to itself.
fn marked_variants(layout: &Layout, parts: &[&Line]) -> Option<Fault> {
    let is_ticked = |line: &Line, column: usize| marks::is_yes(line.text_at(column));
    let is_of_ticks = |&column: &usize| {
        let is_unknown = layout.table.header.meanings(column).is_empty() && !words::PURCHASE.any(&layout.words(column));
        let has_only_ticks = parts.iter().all(|line| is_ticked(line, column) || line.text_at(column).is_empty());
        is_unknown && has_only_ticks && !layout.table.header.text(column).is_empty()
    };
    let columns: Vec<_> = layout.unused().filter(is_of_ticks).collect();
    let is_only_in = |line: &Line, own: usize| columns.iter().all(|&column| is_ticked(line, column) == (column == own));
    let distinct = columns.iter().filter(|&&column| parts.iter().any(|line| is_only_in(line, column))).count();
    let common = parts.iter().filter(|line| columns.iter().all(|&column| is_ticked(line, column))).count();
    if distinct < 2 || 2 * common < parts.len() {
        return None;
    }
    let titles = bom_core::text::join(columns.iter().map(|&column| quoted(&layout.title(column))), "and");
    let fault = warning(
        layout,
        columns[0],
        format!("the ticks under {titles} may mark variants, and the parts of all are counted"),
    );
    Some(fault.diagnostic.with_help("head the one that you build `Fitted`, and write `no` in its empty cells").into())
}

/// Under `Variant`, a few names that each stand on several rows. With a name for nearly each row, they are kinds of part.
fn named_variants(layout: &Layout, parts: &[&Line], column: usize) -> Option<Fault> {
    if !words::VERSION.is(layout.table.header.text(column)) {
        return None;
    }
    let mut texts: Vec<_> =
        parts.iter().map(|line| line.text_at(column)).filter(|text| text.contains(char::is_alphabetic)).collect();
    texts.sort_unstable();
    let repeated: Vec<_> = texts.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).collect();
    if repeated.len() < 2 || 2 * repeated.iter().map(|same| same.len()).sum::<usize>() < texts.len() {
        return None;
    }
    let names = join(repeated.iter().map(|same| quoted(same[0])), "and");
    let message =
        format!("by {}, the rows are for {names}, and those of all are counted", quoted(&layout.title(column)));
    let help = "if only one is built, give each a column of quantities, or a sheet of its own";
    Some(warning(layout, column, message).diagnostic.with_help(help).into())
}

pub(crate) fn check_prices(layout: &Layout, options: &Options, faults: &mut Faults) {
    faults.extend(second_prices(layout, options));
}

fn warning(layout: &Layout, column: usize, message: String) -> Fault {
    let span = layout.table.header.rows.last().map(|row| layout.table.page.span(row, column));
    codes::UNUSED_COLUMN.says(message).at(&span.unwrap_or_else(|| layout.table.span())).into()
}

/// The role that would change the quantities, and what to call it.
fn structural_role(layout: &Layout, parts: &[&Line], column: usize) -> Option<(Role, &'static str)> {
    let header = layout.words(column);
    let lists =
        [&words::MEASURED, &words::PURCHASE, &words::OTHER_QUANTITY, &words::PRICE, &words::QUANTITY, &words::PLACE];
    let is_known = lists.iter().any(|list| list.any(&header)) || !layout.table.header.meanings(column).is_empty();
    let is_free = !is_known && !layout.derived.contains(&column);
    let has_multiplier = layout.has(Role::Multiplier);
    let marks_assemblies = || {
        let marked =
            parts.iter().filter(|line| words::ASSEMBLY.is(line.text_at(column)) && line.count > Some(Quantity::ONE));
        marked.count() > 0 && layout.naming.first() != Some(&column)
    };
    if layout.unexplained_factor == Some(column) || !has_multiplier && multiplies(layout, parts, column, is_free) {
        Some((Role::Multiplier, "a multiplier"))
    } else if !has_multiplier && is_total_quantity(layout, parts, column) {
        Some((Role::Quantity, "the quantity for the whole machine"))
    } else if is_free && structure::behaves_like_levels(&layout.table, column) {
        Some((Role::Level, "a column of levels"))
    } else if structure::behaves_like_parents(layout, column) {
        Some((Role::Parent, "a column of parents"))
    } else if layout.profiles[column].links == 0
        && !names_shops(layout, column)
        && structure::behaves_like_paths(&layout.table, column)
    {
        Some((Role::Path, "a column of paths"))
    } else if layout.counting == Counting::InNames && holds_counted_names(layout, column) {
        Some((Role::Name, "a list of parts of its own"))
    } else if marks_assemblies() {
        Some((Role::Type, "a column that marks assemblies, with their parts beneath them"))
    } else {
        None
    }
}

fn holds_counted_names(layout: &Layout, column: usize) -> bool {
    let names = layout.table.cells(column).take(SAMPLE).filter_map(|cell| counted_names::split(&cell.text));
    layout.naming.first() != Some(&column)
        && 3 * names.filter(|name| name.is_certain).count() > layout.profiles[column].filled.max(3)
}

/// Whether a column holds small counts that its header, or their going with a group of rows, shows to be assemblies.
fn multiplies(layout: &Layout, parts: &[&Line], column: usize, is_free: bool) -> bool {
    let profile = &layout.profiles[column];
    let numbers: Vec<_> = parts.iter().map(|line| line.text_at(column).parse::<u32>().ok()).collect();
    let is_small = numbers.iter().flatten().all(|number| (1..=LARGEST_LIKELY_MULTIPLIER).contains(number));
    if !profile.is_counts() || !is_small || numbers.iter().flatten().all(|&number| number == 1) {
        return false;
    }
    if words::MAY_MULTIPLY.any(&layout.words(column)) && !layout.derived.contains(&column) {
        let quantities = parts.iter().map(|line| line.count.and_then(Quantity::as_integer));
        let is_multiplied_quantity = quantities.zip(&numbers).all(|(count, number)| {
            count.zip(*number).is_none_or(|(count, number)| i128::from(number) % count.max(1) == 0)
        });
        return !is_multiplied_quantity || !words::QUANTITY.any(&layout.words(column));
    }
    let goes_with = |group: &dyn Fn(usize) -> String| {
        let mut runs: Vec<_> = (0..parts.len()).map(|at| (group(at), numbers[at])).collect();
        runs.dedup();
        let groups: HashMap<_, _> = runs.iter().map(|(group, number)| (group, number)).collect();
        let only_numbers_them = runs.windows(2).all(|pair| pair[0].1.map(|number| number + 1) == pair[1].1);
        let varies = runs.windows(2).any(|pair| pair[0].1 != pair[1].1);
        groups.len() == runs.len()
            && 3 * runs.len() <= 2 * parts.len()
            && varies
            && !only_numbers_them
            && runs.iter().all(|(_, number)| number.is_some())
    };
    let mut grouping =
        layout.unused().chain(layout.column(Role::Assembly)).filter(|&other| layout.profiles[other].words > 0);
    is_free
        && (goes_with(&|at| parts[at].section.unwrap_or_default().into())
            || grouping.any(|other| goes_with(&|at| parts[at].text_at(other).into())))
}

/// Whether a column headed as a total holds multiples of the quantities, and not the same multiple of all.
fn is_total_quantity(layout: &Layout, parts: &[&Line], column: usize) -> bool {
    let header = layout.words(column);
    let is_headed_so = words::TOTAL.any(&header)
        && !words::PURCHASE.any(&header)
        && !words::PRICE.any(&header)
        && !words::MEASURED.any(&header);
    if !is_headed_so || !layout.profiles[column].is_counts() || layout.is_given(Role::Quantity) {
        return false;
    }
    let ratios: Vec<_> = parts.iter().filter_map(|line| line.number_at(column)?.over(line.count?).ok()).collect();
    let whole = ratios.iter().filter(|ratio| ratio.as_integer() > Some(0)).count();
    4 * whole >= 3 * ratios.len() && ratios.windows(2).any(|pair| pair[0] != pair[1])
}

fn second_prices(layout: &Layout, options: &Options) -> Option<Fault> {
    let chosen = layout.column(Role::Price).or(layout.column(Role::LineTotal));
    let is_price = |&column: &usize| {
        let (profile, header) = (&layout.profiles[column], layout.words(column));
        let is_headed_so = layout.table.header.meaning(column, Role::Price).is_some();
        let is_sum = words::TOTAL.any(&header) || words::EXTENDED.any(&header) || words::CHARGE.any(&header);
        let is_sum = is_sum && !has_only_price(layout, column);
        let says_more = |row: &Row| {
            row.text(column).contains(|c: char| ('1'..='9').contains(&c))
                && chosen.is_none_or(|chosen| !is_same_figure(row, chosen, column))
                && !(layout.fallback_prices.first() == Some(&column)
                    && chosen.is_some_and(|chosen| row.text(chosen).is_empty()))
        };
        // A figure or two beside the table are remarks.
        let is_column = is_headed_so
            || profile.is_mostly(profile.money)
                && profile.filled > 1
                && !header.is_empty()
                && !words::PLACE.any(&header);
        is_column
            && profile.is_figures()
            && !is_sum
            && !layout.derived.contains(&column)
            && layout.table.full_rows().any(says_more)
    };
    let is_decided = options.given(Role::Price).is_some() || options.is_stock;
    let columns: Vec<_> = layout.unused().filter(is_price).filter(|_| !is_decided).collect();
    let first = *columns.first()?;
    let mut titles: Vec<_> = columns.iter().map(|&column| quoted(&layout.title(column))).collect();
    titles.dedup();
    let message = format!("the prices in {} are not used", join(titles, "and"));
    let fault = warning(layout, first, message).or_pass([layout.flag(Role::Price, first)], "to use those");
    Some(fault.or_pass(layout.column(Role::Price).map(|column| layout.flag(Role::Price, column)), "to keep to these"))
}

/// Whether a column such as `With shipping` has a figure for a part that has neither a price nor a line total.
fn has_only_price(layout: &Layout, column: usize) -> bool {
    let has_figure = |row: &Row, column: usize| row.text(column).contains(|c: char| ('1'..='9').contains(&c));
    let has = |row: &Row, role| layout.column(role).is_some_and(|column| has_figure(row, column));
    let is_only_there = |row: &Row| {
        has_figure(row, column) && has(row, Role::Quantity) && !has(row, Role::Price) && !has(row, Role::LineTotal)
    };
    !layout.charges.contains(&column) && layout.table.full_rows().any(is_only_there)
}

fn is_same_figure(row: &Row, first: usize, second: usize) -> bool {
    let figure = |column: usize| approximate(row.cells.get(column)?);
    row.text(first) == row.text(second) || figure(first).is_some() && figure(first) == figure(second)
}

/// In `Shop A / Shop B`, the slash means "or".
fn names_shops(layout: &Layout, column: usize) -> bool {
    layout
        .table
        .cells(column)
        .take(SAMPLE)
        .any(|cell| cell.text.split('/').any(|step| identity::shop_in(step.trim()).is_some()))
}
