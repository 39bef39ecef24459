//! Prices that are taken, though they may mean something else.

use bom_core::text::quoted;

use super::{quote, range};
use crate::{
    advice::Faults,
    codes,
    line::{Kind, Line, names},
    vocabulary::Role,
};

pub(super) fn warn_of_unknown_signs(lines: &[Line], faults: &mut Faults) {
    let has_no_currency =
        |line: &&Line| line.kind == Kind::Part && line.price.as_ref().is_some_and(|price| price.currency.is_none());
    let has_unknown_sign =
        |line: &&Line| line.cell(Role::Price).is_some_and(|cell| !cell.is_number && !quote::has_known_sign(cell));
    let affected: Vec<_> = lines.iter().filter(has_no_currency).filter(has_unknown_sign).collect();
    if let Some(first) = affected.first() {
        let problem = format!(
            "only the number of {} is understood, so the prices of {} have no currency",
            quoted(first.text(Role::Price)),
            names(&affected)
        );
        faults.push(first.fault(
            &codes::DOUBTFUL_PRICE,
            first.layout.column(Role::Price),
            &problem,
            "write a code such as `EUR` beside it, or in the header",
        ));
    }
}

/// One price over several rows may be each one's, or that of a kit of them all.
pub(super) fn warn_of_merged_prices(lines: &[Line], faults: &mut Faults) {
    let is_merged = |line: &&Line| {
        let is_unchecked = line.kind == Kind::Part && line.price.is_some() && line.cell(Role::LineTotal).is_none();
        is_unchecked && line.cell(Role::Price).is_some_and(|cell| cell.is_merged_down)
    };
    let affected: Vec<_> = lines.iter().filter(is_merged).collect();
    if let Some(first) = affected.first() {
        let problem = format!("the price of {} is merged with the row above, and is charged again", names(&affected));
        let help = "give each row its own price; if one price buys them all, write it on the first row only";
        faults.push(first.fault(&codes::DOUBTFUL_PRICE, first.layout.column(Role::Price), &problem, help));
    }
}

pub(super) fn warn_of_ranges(lines: &[Line], faults: &mut Faults) {
    let is_range = |line: &&Line| line.kind == Kind::Part && line.price.is_some() && range(line).is_some();
    let affected: Vec<_> = lines.iter().filter(is_range).collect();
    if let Some(first) = affected.first() {
        let problem = format!("the price of {} is a range, and its upper end is taken", names(&affected));
        faults.push(first.fault(&codes::DOUBTFUL_PRICE, first.layout.column(Role::Price), &problem, "write one price"));
    }
}

/// Says what was assumed, once the sheet's totals have had their chance to confirm it.
pub(crate) fn warn_of_assumptions(lines: &[Line], faults: &mut Faults) {
    let assumed = || {
        lines.iter().filter(|line| line.kind == Kind::Part && line.price.as_ref().is_some_and(|price| price.is_assumed))
    };
    let mut lines: Vec<_> = assumed().map(|line| (line.size.as_ref().map(|size| size.unit().symbol()), line)).collect();
    lines.sort_by_key(|(unit, _)| *unit);
    for group in lines.chunk_by(|a, b| a.0 == b.0) {
        let (unit, first) = group[0];
        let affected = names(&group.iter().map(|(_, line)| *line).collect::<Vec<_>>());
        let (what, help) = match unit {
            Some(unit) => {
                (format!("per {unit}"), format!("write it like `2.50/{unit}`, or `2.50 (5 {unit})` for a whole piece"))
            }
            None => (
                "for each one that the quantity counts".into(),
                "give the quantity a unit, or add a column `Line total`".into(),
            ),
        };
        let problem = format!("the price of {affected} is taken to be {what}");
        let column = first.layout.column(Role::Price);
        let for_rows = column
            .filter(|_| !first.layout.has(Role::LineTotal))
            .map(|column| first.layout.flag(Role::LineTotal, column));
        let fault = first.fault(&codes::DOUBTFUL_PRICE, column, &problem, &help);
        faults.push(fault.or_pass(for_rows, "if all prices are for whole rows"));
    }
}
