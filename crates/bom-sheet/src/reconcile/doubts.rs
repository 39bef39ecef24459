//! Prices that add up, and still may not be what an order should pay.

use bom_core::{Quantity, text::quoted};

use super::{costs, shown};
use crate::{
    advice::{Fault, Flag},
    codes,
    line::{Kind, Line, names},
    options::NONE,
    vocabulary::{Role, words},
};

/// A longer list comes from a program, which knows the price of one piece.
pub(super) const LONGEST_BY_HAND: usize = 1000;

pub(super) fn of(lines: &[Line], is_confirmed: bool) -> impl Iterator<Item = Fault> {
    let row_prices = if is_confirmed { None } else { likely_row_prices(lines) };
    [dear_minimums(lines), shares(lines), row_prices].into_iter().flatten()
}

fn priced_pieces<'l, 'a>(lines: &'l [Line<'a>]) -> impl Iterator<Item = &'l Line<'a>> {
    lines.iter().filter(|line| line.kind == Kind::Part && line.size.is_none() && line.price.is_some())
}

/// Whether nothing says if a row's price is for one piece or for all.
pub(super) fn has_open_price(line: &Line) -> bool {
    let layout = line.layout;
    let is_bare = line.number(Role::Price).is_some() && line.number(Role::Price) == line.price_of_one_piece();
    let is_vague = |column| !layout.is_given(Role::Price) && !words::EACH.any(&layout.words(column));
    let is_unchecked = !layout.has(Role::LineTotal) && !layout.has(Role::Designators);
    is_unchecked && is_bare && layout.column(Role::Price).is_some_and(is_vague)
}

/// A line total for half a piece. That may be a share of a spool, or half an hour of cutting.
fn shares(lines: &[Line]) -> Option<Fault> {
    let is_share = |line: &&Line| {
        line.total_count.as_integer().is_none()
            && line.layout.bought.is_none()
            && line.number(Role::LineTotal).is_some()
    };
    let affected: Vec<_> = priced_pieces(lines).filter(is_share).collect();
    let first = affected.first()?;
    let problem = format!("the line total of {} is for a fraction, but an order buys whole pieces", names(&affected));
    let help = "if any amount can be bought, give the quantity a unit, as in `0.5 kg`";
    Some(first.fault(&codes::DOUBTFUL_PRICE, first.layout.column(Role::Quantity), &problem, help))
}

/// What is needed many times is cheap. Where one piece of it costs as much as the single parts do, and makes up most
/// of the cost, the price is more likely that of a pack.
fn likely_row_prices(lines: &[Line]) -> Option<Fault> {
    const MANY: u32 = 6;
    /// A pack of screws costs less than a motor, but not less than a tenth of the usual part.
    const CHEAPER: f64 = 10.0;
    if lines.len() > LONGEST_BY_HAND {
        return None;
    }
    let each = |line: &Line| line.price_of_one_piece().map_or(0.0, Quantity::to_f64);
    let cost = |line: &Line| each(line) * line.total_count.to_f64();
    let mut singles: Vec<_> = priced_pieces(lines).filter(|line| line.total_count == Quantity::ONE).map(each).collect();
    singles.sort_by(f64::total_cmp);
    let usual = *singles.get(singles.len() / 2)?;
    let is_dear = |line: &&Line| line.count >= Some(MANY.into()) && CHEAPER * each(line) >= usual;
    let affected: Vec<_> = priced_pieces(lines).filter(is_dear).filter(|line| has_open_price(line)).collect();
    let theirs: f64 = affected.iter().map(|line| cost(line)).sum();
    let first = affected.first().filter(|_| 2.0 * theirs > priced_pieces(lines).map(cost).sum())?;
    let column = first.layout.column(Role::Price)?;
    let problem =
        format!("the price of {} is taken for each piece, which comes to {}", names(&affected), shown(theirs));
    let fault = first.fault(&codes::DOUBTFUL_PRICE, Some(column), &problem, "write a pack like `6.99 (100 pcs)`");
    let fault = fault.or_pass([first.layout.flag(Role::LineTotal, column)], "if the prices are for whole rows");
    Some(fault.or_pass([first.layout.flag(Role::Price, column)], "if that is right"))
}

/// Such a column may as well say from what quantity the author's price holds.
fn dear_minimums(lines: &[Line]) -> Option<Fault> {
    /// The least orders of a board's small parts often cost a few times what is needed.
    const OUT_OF_PROPORTION: f64 = 10.0;
    let (first, column) = lines.iter().find_map(|line| Some((line, line.layout.column(Role::MinOrder)?)))?;
    let cost =
        |line: &Line, least: Option<Quantity>| Some(costs(line, least.unwrap_or_default().max(line.total_count))?[0]);
    let needed: f64 = priced_pieces(lines).filter_map(|line| cost(line, None)).sum();
    let ordered: f64 = priced_pieces(lines).filter_map(|line| cost(line, line.number(Role::MinOrder))).sum();
    if ordered <= OUT_OF_PROPORTION * needed || first.layout.is_given(Role::MinOrder) {
        return None;
    }
    let problem = format!(
        "the least orders in {} cost {}, where what is needed costs {}",
        quoted(&first.layout.title(column)),
        shown(ordered),
        shown(needed)
    );
    let fault = Fault::from(codes::DOUBTFUL_PRICE.says(problem).at(&first.layout.table.span()));
    let fault = fault.or_pass([Flag::Column(Role::MinOrder, NONE.into())], "to buy only what is needed");
    Some(fault.or_pass([first.layout.flag(Role::MinOrder, column)], "to keep to them"))
}
