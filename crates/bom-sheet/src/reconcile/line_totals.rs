//! Each row's own total against its quantity and price.

use bom_core::{Quantity, text::quoted};

use super::{Figure, costs, shown};
use crate::{
    advice::{Fault, Faults, Flag},
    codes,
    line::{Kind, Line, names},
    numbers::Written,
    options::NONE,
    price::Price,
    prices::pieces_in_line_total,
    vocabulary::Role,
};

fn stated(line: &Line) -> Option<Figure> {
    Figure::of(line.cell(Role::LineTotal)?, line.layout.decimal_mark)
}

/// What a price that is shown in cents may have lost over `pieces`.
fn rounding(line: &Line, pieces: Quantity) -> f64 {
    let places = line.cell(Role::Price).and_then(Written::split).map_or(0, |price| price.places());
    let is_in_cents = places > 1 || line.cell(Role::Price).is_some_and(|cell| cell.is_number && places > 0);
    if is_in_cents { pieces.to_f64() * 0.5 / 10f64.powi(places.max(2) as i32) } else { 0.0 }
}

/// Some shops round each line up.
fn up_to_a_cent(cost: f64) -> f64 {
    /// So that the error of a float does not make another cent.
    const SLACK: f64 = 1e-6;
    (cost * 100.0 - SLACK).ceil() / 100.0
}

/// Whether some way of working out a row gives its total.
fn agrees(line: &Line, stated: Figure, boards: Quantity) -> bool {
    let least = line.number(Role::MinOrder).unwrap_or_default();
    let counts =
        [line.count.unwrap_or_default(), line.total_count].map(|count| count.times(boards).unwrap_or_default());
    let is_sum = |extra: f64| {
        let with_spares = line.number(Role::Quantity).filter(|_| boards > Quantity::ONE);
        let candidates = counts.into_iter().chain([counts[1].max(least)]).chain(with_spares);
        candidates.into_iter().any(|pieces| {
            costs(line, pieces).into_iter().flatten().any(|cost| {
                stated.agrees_with(cost + extra, rounding(line, pieces))
                    || stated.agrees_with(up_to_a_cent(cost + extra), 0.0)
            })
        })
    };
    is_sum(0.0) || is_sum(super::charges(line))
}

/// Gives each row's total, where it is the sheet's rounding or addition of the row's cost in the whole machine.
pub(super) fn check(lines: &mut [Line], boards: &[Quantity], faults: &mut Faults) -> Vec<Option<f64>> {
    let mut accepted = vec![None; lines.len()];
    let (mut disagreeing, mut overbought) = (Vec::new(), Vec::new());
    for (at, line) in lines.iter_mut().enumerate().filter(|(_, line)| line.kind == Kind::Part && line.price.is_some()) {
        let Some(stated) = stated(line) else { continue };
        let pieces = pieces_in_line_total(line).times(boards[at]).unwrap_or_default();
        let bought = line.layout.bought.and_then(|column| line.number_at(column));
        if agrees(line, stated, boards[at]) {
            accepted[at] = (pieces_in_line_total(line) == line.total_count).then_some(stated.value);
            line.price.iter_mut().for_each(|price| price.is_assumed = false);
        } else if stated.value == 0.0
            && (line.cell(Role::Have).is_some()
                || bought.unwrap_or_default() == Quantity::ZERO && line.layout.bought.is_some())
        {
            accepted[at] = Some(0.0);
        } else if bought.is_some_and(|bought| bought >= pieces && line.size.is_none()) {
            accepted[at] = Some(stated.value);
            // Half a roll is bought whole anyway.
            overbought.extend((bought > Some(pieces.ceil())).then_some(at));
        } else if bought.is_some_and(|bought| could_be_packs(line, bought, pieces))
            || line.price.as_ref().is_some_and(|price| price.is_assumed)
            || is_at_another_price(line, stated, pieces)
        {
            // Fewer are bought than are needed, so those are packs; or the price was not per unit, or not the one paid.
            go_by_line_total(line, pieces);
            accepted[at] = Some(stated.value);
        } else if is_priced_as_a_pack(line, stated, pieces) {
            faults.push(pack_warning(line, stated, pieces));
            go_by_line_total(line, pieces);
            accepted[at] = Some(stated.value);
        } else {
            disagreeing.push((at, stated, pieces));
        }
    }
    for (at, stated, pieces) in disagreeing {
        let line = &lines[at];
        let ours = shown(costs(line, pieces).map_or(0.0, |[whole, _]| whole));
        let problem = format!(
            "the line total of {} is {}, but its quantity and price come to {ours}",
            quoted(&line.name),
            shown(stated.value)
        );
        let fault = line.fault(
            &codes::SUM_DISAGREES,
            line.layout.column(Role::LineTotal),
            &problem,
            "the price is taken; correct one of them, or write a pack like `6.99 (100 pcs)`",
        );
        faults.push(fault.or_pass([Flag::Column(Role::Price, NONE.into())], "to go by the line totals"));
    }
    warn_of_overbuying(lines, &overbought, &accepted, boards, faults);
    faults.extend(overbought.first().and_then(|&at| totals_for_unknown_numbers(lines, lines[at].layout.bought?)));
    accepted
}

fn go_by_line_total(line: &mut Line, pieces: Quantity) {
    let currency = line.price.as_ref().and_then(|price| price.currency);
    let price =
        line.number(Role::LineTotal).and_then(|sum| Price::of_whole_row(line.size.as_deref(), sum, pieces, currency));
    line.price = price.map(Box::new);
}

/// A line total that repeats the price of many pieces. For a few, the author has as likely forgotten to multiply.
fn is_priced_as_a_pack(line: &Line, stated: Figure, pieces: Quantity) -> bool {
    const MANY: u32 = 5;
    let is_repeated = line.number(Role::Price).is_some_and(|price| stated.agrees_with(price.to_f64(), 0.0));
    pieces >= MANY.into() && stated.value > 0.0 && is_repeated && !line.layout.is_given(Role::Price)
}

fn pack_warning(line: &Line, stated: Figure, pieces: Quantity) -> Fault {
    let problem = format!(
        "the price and the line total of {} are both {}, so that is taken for all {pieces}; at that price each, they cost {}",
        quoted(&line.name),
        shown(stated.value),
        shown(stated.value * pieces.to_f64())
    );
    let fault = line.fault(
        &codes::SUM_DISAGREES,
        line.layout.column(Role::LineTotal),
        &problem,
        "write a pack like `6.99 (100 pcs)`",
    );
    fault.or_pass(
        line.layout.column(Role::Price).map(|column| line.layout.flag(Role::Price, column)),
        "to go by the prices",
    )
}

/// With a column of prices for each shop, the line total shows which was chosen.
fn is_at_another_price(line: &Line, stated: Figure, pieces: Quantity) -> bool {
    let prices = line.layout.unused().filter(|&column| line.layout.table.header.meaning(column, Role::Price).is_some());
    let mut costs = prices.filter_map(|column| line.number_at(column)).map(|price| price.to_f64() * pieces.to_f64());
    stated.value > 0.0 && costs.any(|cost| stated.agrees_with(cost, 0.0))
}

/// A pack holds at least two. Three for a need of four is a quantity that was raised without its total.
fn could_be_packs(line: &Line, bought: Quantity, pieces: Quantity) -> bool {
    line.size.is_some() || bought.to_f64() <= (pieces.to_f64() / 2.0).ceil()
}

fn warn_of_overbuying(
    lines: &[Line],
    overbought: &[usize],
    accepted: &[Option<f64>],
    boards: &[Quantity],
    faults: &mut Faults,
) {
    let affected: Vec<_> = overbought.iter().map(|&at| &lines[at]).collect();
    let Some((first, column)) = affected.first().and_then(|first| Some((first, first.layout.bought?))) else { return };
    let stated: f64 = overbought.iter().filter_map(|&at| accepted[at]).sum();
    let cost = |&at: &usize| Some(costs(&lines[at], lines[at].total_count.times(boards[at]).ok()?)?[0]);
    let problem = format!(
        "the line totals of {} are for {}, and come to {}; what is needed costs {}",
        names(&affected),
        quoted(&first.layout.title(column)),
        shown(stated),
        shown(overbought.iter().filter_map(cost).sum())
    );
    let fault = first.fault(&codes::SUM_DISAGREES, Some(column), &problem, "");
    faults.push(fault.or_pass([first.layout.flag(Role::MinOrder, column)], "to buy as many"));
}

/// Where line totals are for more than is needed, one without a price or a number bought may be too.
fn totals_for_unknown_numbers(lines: &[Line], bought: usize) -> Option<Fault> {
    let is_unknown = |line: &&Line| {
        let lacks = |number: Option<Quantity>| number <= Some(Quantity::ZERO);
        line.kind == Kind::Part
            && line.layout.bought == Some(bought)
            && lacks(line.number_at(bought))
            && lacks(line.number(Role::Price))
            && !lacks(line.number(Role::LineTotal))
    };
    let affected: Vec<_> = lines.iter().filter(is_unknown).collect();
    let first = affected.first()?;
    let problem =
        format!("the line total of {} is taken to be for what is needed, unlike the others", names(&affected));
    Some(first.fault(&codes::DOUBTFUL_PRICE, first.layout.column(Role::LineTotal), &problem, "write the price of one"))
}
