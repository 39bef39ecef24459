use std::{fmt, str::FromStr};

use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};

/// Leaves room for the factor of ten that printing a digit needs.
const LIMIT: u128 = 10u128.pow(36);
const SIGNIFICANT_DIGITS: usize = 15;

/// An exact number: a count, an amount or a price.
///
/// It is a fraction whose two parts stay under 10³⁶. Arithmetic that would leave that range fails with [`Overflow`].
/// It prints exactly where a finite decimal exists, and otherwise to 15 significant digits; `{:#}` then prints the
/// fraction instead.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Quantity(Ratio<i128>);

/// A result that cannot be held exactly: too large, too finely divided, or a division by zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overflow;

/// Text that is not an integer, a decimal or a fraction within the range of [`Quantity`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseQuantityError;

impl Quantity {
    /// Nothing.
    pub const ZERO: Self = Self::raw(0, 1);
    /// One piece.
    pub const ONE: Self = Self::raw(1, 1);

    const fn raw(numerator: i128, denominator: i128) -> Self {
        Self(Ratio::new_raw(numerator, denominator))
    }

    fn bounded(ratio: Option<Ratio<i128>>) -> Result<Self, Overflow> {
        ratio.filter(|r| r.numer().unsigned_abs() < LIMIT && r.denom().unsigned_abs() < LIMIT).map(Self).ok_or(Overflow)
    }

    /// The fraction `numerator / denominator`.
    pub fn fraction(numerator: i128, denominator: i128) -> Result<Self, Overflow> {
        match denominator {
            1 => Self::bounded(Some(Ratio::new_raw(numerator, 1))),
            0 | i128::MIN => Err(Overflow),
            _ if numerator == i128::MIN => Err(Overflow),
            _ => Self::bounded(Some(Ratio::new(numerator, denominator))),
        }
    }

    /// The numerator and the positive denominator, in lowest terms.
    pub fn as_fraction(self) -> (i128, i128) {
        (*self.0.numer(), *self.0.denom())
    }

    /// The value, if it is whole.
    pub fn as_integer(self) -> Option<i128> {
        (*self.0.denom() == 1).then(|| *self.0.numer())
    }

    /// The nearest float, for drawing and for solvers.
    pub fn to_f64(self) -> f64 {
        *self.0.numer() as f64 / *self.0.denom() as f64
    }

    /// The sum.
    pub fn plus(self, other: Self) -> Result<Self, Overflow> {
        match (self.as_integer(), other.as_integer()) {
            (Some(a), Some(b)) => Self::fraction(a + b, 1),
            _ => Self::bounded(quick_sum(self, other).or_else(|| self.0.checked_add(&other.0))),
        }
    }

    /// The difference.
    pub fn minus(self, other: Self) -> Result<Self, Overflow> {
        Self::bounded(self.0.checked_sub(&other.0))
    }

    /// The product.
    pub fn times(self, other: Self) -> Result<Self, Overflow> {
        match (self.as_integer(), other.as_integer()) {
            (Some(a), Some(b)) => Self::fraction(a.checked_mul(b).ok_or(Overflow)?, 1),
            _ => Self::bounded(quick_product(self, other).or_else(|| self.0.checked_mul(&other.0))),
        }
    }

    /// The quotient.
    pub fn over(self, other: Self) -> Result<Self, Overflow> {
        Self::bounded(self.0.checked_div(&other.0))
    }

    /// The least whole number that is not below this one.
    pub fn ceil(self) -> Self {
        let (numerator, denominator) = self.as_fraction();
        Self::raw(-(-numerator).div_euclid(denominator), 1)
    }

    /// The value rounded to `places` decimals, halves away from zero. A value too large to round is left as it is.
    pub fn rounded(self, places: u32) -> Self {
        let (numerator, denominator) = self.as_fraction();
        let at_once = || {
            let scale = 10i128.checked_pow(places)?;
            let doubled = numerator.abs().checked_mul(scale)?.checked_mul(2)?.checked_add(denominator)?;
            Self::fraction(numerator.signum() * (doubled / (2 * denominator)), scale).ok()
        };
        // Long division, for parts so large that their product with the scale overflows.
        let digit_by_digit = || {
            let (mut scaled, mut rest) = (numerator.abs() / denominator, numerator.abs() % denominator);
            for _ in 0..places {
                scaled = scaled.checked_mul(10)?.checked_add(rest * 10 / denominator)?;
                rest = rest * 10 % denominator;
            }
            let scaled = scaled.checked_add((2 * rest >= denominator).into())?;
            Self::fraction(numerator.signum() * scaled, 10i128.checked_pow(places)?).ok()
        };
        at_once().or_else(digit_by_digit).unwrap_or(self)
    }

    /// Whether a finite decimal writes the value exactly.
    pub fn is_decimal(self) -> bool {
        let mut rest = *self.0.denom();
        rest >>= rest.trailing_zeros();
        while rest % 5 == 0 {
            rest /= 5;
        }
        rest == 1
    }

    fn decimal_text(self) -> String {
        let (numerator, denominator) = self.as_fraction();
        let (mut whole, mut rest) = (numerator.abs() / denominator, numerator.abs() % denominator);
        let finite = self.is_decimal();
        let mut significant = if whole == 0 { 0 } else { whole.ilog10() as usize + 1 };
        let mut digits = Vec::new();
        while rest != 0 && (finite || significant < SIGNIFICANT_DIGITS || digits.len() < 2) {
            let digit = (rest * 10 / denominator) as u8;
            rest = rest * 10 % denominator;
            significant += usize::from(significant > 0 || digit > 0);
            digits.push(digit);
        }
        if rest * 2 >= denominator {
            while digits.pop_if(|digit| *digit == 9).is_some() {}
            match digits.last_mut() {
                Some(digit) => *digit += 1,
                None => whole += 1,
            }
        }
        while digits.pop_if(|digit| *digit == 0).is_some() {}
        let decimals: String = digits.iter().map(|digit| char::from(b'0' + digit)).collect();
        let (sign, point) = (if numerator < 0 { "-" } else { "" }, if digits.is_empty() { "" } else { "." });
        format!("{sign}{whole}{point}{decimals}")
    }
}

/// The lowest terms of a fraction with a small denominator. Adding up prices spends most of its time on common divisors,
/// and this needs only one, of 64 bits.
fn quickly_reduced(numerator: i128, denominator: i128) -> Option<Ratio<i128>> {
    let small = u64::try_from(denominator).ok()?;
    let rest = u64::try_from(numerator.unsigned_abs() % u128::from(small)).ok()?;
    let divisor = i128::from(num_integer::gcd(rest, small));
    Some(Ratio::new_raw(numerator / divisor, denominator / divisor))
}

fn quick_sum(first: Quantity, second: Quantity) -> Option<Ratio<i128>> {
    let ((a, b), (c, d)) = (first.as_fraction(), second.as_fraction());
    quickly_reduced(a.checked_mul(d)?.checked_add(c.checked_mul(b)?)?, b.checked_mul(d)?)
}

fn quick_product(first: Quantity, second: Quantity) -> Option<Ratio<i128>> {
    let ((a, b), (c, d)) = (first.as_fraction(), second.as_fraction());
    quickly_reduced(a.checked_mul(c)?, b.checked_mul(d)?)
}

fn parse_decimal(text: &str) -> Option<Quantity> {
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.parse::<i16>().ok()?),
        None => (text, 0),
    };
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, decimals) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    if whole.is_empty() && decimals.is_empty() {
        return None;
    }
    let decimals = decimals.trim_end_matches('0');
    let digits = whole
        .chars()
        .chain(decimals.chars())
        .try_fold(0i128, |number, character| number.checked_mul(10)?.checked_add(character.to_digit(10)?.into()))?;
    let signed = if mantissa.starts_with('-') { -digits } else { digits };
    let shift = i64::from(exponent) - decimals.len() as i64;
    let scale = 10i128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
    if shift < 0 { Quantity::fraction(signed, scale) } else { Quantity::fraction(signed.checked_mul(scale)?, 1) }.ok()
}

impl FromStr for Quantity {
    type Err = ParseQuantityError;

    /// Reads `12`, `-0.35`, `1e3` or `1/12`.
    fn from_str(text: &str) -> Result<Self, ParseQuantityError> {
        let parse = || match text.split_once('/') {
            Some((above, below)) => parse_decimal(above.trim_end())?.over(parse_decimal(below.trim_start())?).ok(),
            None => parse_decimal(text),
        };
        parse().ok_or(ParseQuantityError)
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_fraction() {
            (whole, 1) => whole.fmt(f),
            (above, below) if f.alternate() && !self.is_decimal() => write!(f, "{above}/{below}"),
            _ => f.pad_integral(true, "", &self.decimal_text()),
        }
    }
}

impl fmt::Debug for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:#}")
    }
}

impl Default for Quantity {
    fn default() -> Self {
        Self::ZERO
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Quantity {
            fn from(value: $integer) -> Self {
                Self::raw(value as i128, 1)
            }
        }
    )*};
}
from_integers!(u8, i32, u32, i64, u64, usize);

impl fmt::Display for Overflow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number is too large, or too finely divided, to hold exactly")
    }
}

impl std::error::Error for Overflow {}

impl fmt::Display for ParseQuantityError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("expected a number of at most 36 digits, such as 12, 0.35 or 1/12")
    }
}

impl std::error::Error for ParseQuantityError {}
