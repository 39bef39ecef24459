//! Holds the reading against the sheet's own sums, which also show what its prices are for.

mod divisible;
mod doubts;
mod line_totals;
mod stated_totals;

use bom_core::Quantity;

pub(crate) use self::stated_totals::Comparison;
use crate::{
    advice::Faults,
    cells::Cell,
    line::Line,
    numbers::{self, Written},
    price::Basis,
    prices,
    vocabulary::{folded, words},
};

/// A number that the sheet states, and how far rounding may have moved it. Sums here are only compared and never
/// bought on, so floats will do.
#[derive(Clone, Copy)]
struct Figure {
    value: f64,
    tolerance: f64,
    /// For a range, how far beneath `value` it starts.
    spread: f64,
}

impl Figure {
    fn of(cell: &Cell, decimal_mark: Option<char>) -> Option<Self> {
        // The number in `Phase 2 subtotal: $40` is no figure.
        if let Some((_, figure)) = cell.text.split_once(": ").filter(|(label, _)| words::TOTAL.any(&folded(label))) {
            return Self::of(&Cell::new(figure), decimal_mark);
        }
        if let Some([low, high]) = numbers::range(cell) {
            let (low, high) = (Self::of(&low, decimal_mark)?, Self::of(&high, decimal_mark)?);
            return Some(Self { spread: high.value - low.value, ..high });
        }
        let written = Written::split(cell).filter(|written| cell.flaw.is_none() && !written.after.starts_with('%'))?;
        let value = written.value(decimal_mark.or(Some('.'))).ok()?.to_f64();
        /// What `~$70` may be off by.
        const ROUGHLY: f64 = 0.05;
        let is_rough = written.before.contains(['~', '≈', '±']) || words::ROUGHLY.any(&folded(written.before));
        // A workbook drops trailing zeros, so its numbers are taken to be good to the cent.
        let places = if cell.is_number { 2 } else { written.places().min(2) };
        let tolerance = 0.51 / 10f64.powi(places as i32) + if is_rough { ROUGHLY * value } else { 0.0 };
        let is_one_number = !written.after.split('(').next()?.contains(|c: char| c.is_ascii_digit());
        let value = if written.before.contains('-') { -value } else { value };
        is_one_number.then_some(Self { value, tolerance, spread: 0.0 })
    }

    fn agrees_with(self, ours: f64, slack: f64) -> bool {
        let margin = self.tolerance + slack;
        (self.value - self.spread - margin..=self.value + margin).contains(&ours)
    }
}

/// A sum for people to read.
fn shown(sum: f64) -> Quantity {
    format!("{sum:.4}").parse::<Quantity>().unwrap_or_default().rounded(if sum.abs() < 1.0 { 4 } else { 2 })
}

/// What `pieces` of a row cost in whole packs, and as their share of a pack.
fn costs(line: &Line, pieces: Quantity) -> Option<[f64; 2]> {
    let price = line.price.as_ref()?;
    let packs = price.packs(line.size.as_deref(), pieces)?;
    let is_divisible = matches!(price.basis, Basis::Rate(_)) || price.basis == Basis::Pack(Quantity::ONE);
    Some([if is_divisible { packs } else { packs.ceil() }, packs].map(|packs| packs.to_f64() * price.amount.to_f64()))
}

/// What a row has in columns such as `Shipping`.
fn charges(line: &Line) -> f64 {
    line.layout.charges.iter().filter_map(|&column| line.number_at(column)).map(Quantity::to_f64).sum()
}

/// `boards` gives, for each line, the number of boards that the sheet's own quantities are for.
pub(crate) fn run(lines: &mut [Line], boards: &[Quantity], faults: &mut Faults) -> Vec<Comparison> {
    let mut accepted = line_totals::check(lines, boards, faults);
    let comparisons = stated_totals::check(lines, boards, &mut accepted, faults);
    let is_confirmed = comparisons.iter().any(|comparison| comparison.matter == "price" && comparison.agrees);
    if !is_confirmed {
        faults.extend(divisible::take_for_whole_rows(lines, boards));
    }
    prices::warn_of_assumptions(lines, faults);
    faults.extend(doubts::of(lines, is_confirmed));
    comparisons
}
