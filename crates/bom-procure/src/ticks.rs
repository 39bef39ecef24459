//! Whole numbers in place of fractions, so that the search is exact and fast.

use bom_core::{Overflow, Quantity};

/// Money, in the largest unit that divides every price.
pub(crate) type Ticks = i128;

/// Leaves room to add many of them.
pub(crate) const MOST_TICKS: Ticks = 10i128.pow(30);

/// The largest unit in which all the numbers are whole.
pub(crate) fn common_unit(numbers: impl IntoIterator<Item = Quantity>) -> Result<Quantity, Overflow> {
    let widen = |scale: i128, number: Quantity| {
        scale.checked_mul(number.as_fraction().1 / num_integer::gcd(scale, number.as_fraction().1))
    };
    Quantity::fraction(1, numbers.into_iter().try_fold(1, widen).ok_or(Overflow)?)
}

pub(crate) fn in_units(number: Quantity, unit: Quantity) -> Result<i128, Overflow> {
    number.over(unit)?.ceil().as_integer().filter(|&whole| whole < MOST_TICKS).ok_or(Overflow)
}

pub(crate) fn whole(number: i128) -> Result<Quantity, Overflow> {
    Quantity::fraction(number, 1)
}
