//! Prices that are multiples of their quantities, as 2.94 is of 6, and so were multiplied by them.

use bom_core::Quantity;
use num_integer::Integer;

use super::{
    doubts::{LONGEST_BY_HAND, has_open_price},
    stated_totals::take_price_for_whole_row,
};
use crate::{
    advice::Fault,
    codes,
    line::{Kind, Line},
    vocabulary::Role,
};

/// Prices for one piece pass the test by chance in fewer than one list in this many.
const LEAST_ODDS: f64 = 200.0;
/// One row of 240 pieces would reach those odds alone.
const FEWEST_ROWS: usize = 3;

pub(super) fn take_for_whole_rows(lines: &mut [Line], boards: &[Quantity]) -> Option<Fault> {
    if lines.len() > LONGEST_BY_HAND {
        return None;
    }
    let is_open = |line: &Line| line.kind == Kind::Part && line.size.is_none() && has_open_price(line);
    let open: Vec<_> = (0..lines.len()).filter(|&at| is_open(&lines[at])).collect();
    let odds: Vec<_> = open.iter().map(|&at| odds_against_chance(&lines[at])).collect::<Option<_>>()?;
    if odds.iter().filter(|&&odds| odds > 1.0).count() < FEWEST_ROWS || odds.iter().product::<f64>() < LEAST_ODDS {
        return None;
    }
    open.iter().for_each(|&at| take_price_for_whole_row(&mut lines[at], boards[at]));
    let first = open.iter().map(|&at| &lines[at]).find(|line| line.count > Some(Quantity::ONE))?;
    let column = first.layout.column(Role::Price)?;
    let problem = "each price is a multiple of its quantity, so the prices are taken to be for whole rows";
    let fault = first.fault(&codes::DOUBTFUL_PRICE, Some(column), problem, "");
    let fault = fault.or_pass([first.layout.flag(Role::LineTotal, column)], "if that is right");
    Some(fault.or_pass([first.layout.flag(Role::Price, column)], "if they are for one piece"))
}

/// Nothing if the price in cents is no multiple of the count. That 5.00 is one of 4 says nothing, since prices are
/// often round.
fn odds_against_chance(line: &Line) -> Option<f64> {
    let cents = line.number(Role::Price)?.times(100.into()).ok()?.as_integer()?;
    let count = line.count?.as_integer().filter(|&count| count > 0 && cents % count == 0)?;
    let tens = std::iter::successors(Some(1i128), |power| power.checked_mul(10)).take_while(|power| cents % power == 0);
    Some((count / count.gcd(&tens.last()?)) as f64)
}
