use std::fmt;

use compact_str::CompactString;

use crate::{Diagnostic, Quantity, codes};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dimension {
    Length,
    Mass,
    Area,
    Volume,
}

/// A unit of measure, kept as it was written.
///
/// Metric and imperial lengths, masses, areas and volumes convert. Any other unit matches only itself.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unit(CompactString);

/// An amount with its unit.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Measure {
    amount: Quantity,
    unit: Unit,
}

/// The dimension of a unit, and its exact size in metres, grams, square metres or litres.
fn definition(symbol: &str) -> Option<(Dimension, &'static str)> {
    use Dimension::{Area, Length, Mass, Volume};
    Some(match symbol {
        "um" | "µm" | "μm" => (Length, "1e-6"),
        "mm" | "millimetre" | "millimeter" => (Length, "0.001"),
        "cm" | "centimetre" | "centimeter" => (Length, "0.01"),
        "dm" => (Length, "0.1"),
        "m" | "metre" | "meter" => (Length, "1"),
        "km" | "kilometre" | "kilometer" => (Length, "1000"),
        "thou" | "mil" => (Length, "0.0000254"),
        "in" | "inch" | "inches" => (Length, "0.0254"),
        "ft" | "foot" | "feet" => (Length, "0.3048"),
        "yd" | "yard" => (Length, "0.9144"),
        "mi" | "mile" => (Length, "1609.344"),
        "mg" | "milligram" => (Mass, "0.001"),
        "g" | "gram" => (Mass, "1"),
        "kg" | "kilogram" => (Mass, "1000"),
        "t" | "tonne" => (Mass, "1e6"),
        "oz" | "ounce" => (Mass, "28.349523125"),
        "lb" | "lbs" | "pound" => (Mass, "453.59237"),
        "mm2" | "mm²" | "mm^2" => (Area, "1e-6"),
        "cm2" | "cm²" | "cm^2" => (Area, "1e-4"),
        "dm2" | "dm²" | "dm^2" => (Area, "0.01"),
        "m2" | "m²" | "m^2" | "sqm" => (Area, "1"),
        "in2" | "in²" | "in^2" | "sqin" | "sq in" => (Area, "0.00064516"),
        "ft2" | "ft²" | "ft^2" | "sqft" | "sq ft" => (Area, "0.09290304"),
        "yd2" | "yd²" | "yd^2" | "sqyd" | "sq yd" => (Area, "0.83612736"),
        "mm3" | "mm³" | "mm^3" | "ul" | "µl" => (Volume, "1e-6"),
        "ml" | "mL" | "cc" | "cm3" | "cm³" | "cm^3" | "millilitre" | "milliliter" => (Volume, "0.001"),
        "cl" | "cL" => (Volume, "0.01"),
        "dl" | "dL" => (Volume, "0.1"),
        "l" | "L" | "dm3" | "dm³" | "dm^3" | "litre" | "liter" => (Volume, "1"),
        "m3" | "m³" | "m^3" => (Volume, "1000"),
        "in3" | "in³" | "in^3" => (Volume, "0.016387064"),
        "ft3" | "ft³" | "ft^3" => (Volume, "28.316846592"),
        "yd3" | "yd³" | "yd^3" => (Volume, "764.554857984"),
        "floz" | "fl oz" | "fl-oz" => (Volume, "0.0295735295625"),
        "pt" | "pint" => (Volume, "0.473176473"),
        "qt" | "quart" => (Volume, "0.946352946"),
        "gal" | "gallon" => (Volume, "3.785411784"),
        // Only words have plurals: `ms` is not metres.
        _ => {
            return symbol.strip_suffix('s').filter(|word| word.len() > 3 && !word.ends_with('s')).and_then(definition);
        }
    })
}

impl Unit {
    /// The unit written as `symbol`.
    pub fn new(symbol: &str) -> Self {
        Self(symbol.trim().into())
    }

    /// The unit as it was written.
    pub fn symbol(&self) -> &str {
        &self.0
    }

    fn dimension(&self) -> Option<Dimension> {
        definition(&self.0).map(|(dimension, _)| dimension)
    }

    /// Whether this is a length, mass, area or volume that converts to others.
    pub fn is_known(&self) -> bool {
        self.dimension().is_some()
    }

    /// Whether this is a length. Lengths are cut from bars; other amounts add up.
    pub fn is_length(&self) -> bool {
        self.dimension() == Some(Dimension::Length)
    }

    /// Whether amounts in this unit can be expressed in `other`.
    pub fn converts_to(&self, other: &Unit) -> bool {
        self == other || (self.is_known() && self.dimension() == other.dimension())
    }

    fn size(&self) -> Quantity {
        definition(&self.0).and_then(|(_, size)| size.parse().ok()).unwrap_or(Quantity::ONE)
    }
}

impl Measure {
    /// `amount` of `unit`.
    pub fn new(amount: impl Into<Quantity>, unit: Unit) -> Self {
        Self { amount: amount.into(), unit }
    }

    /// The number, in this measure's own unit.
    pub fn amount(&self) -> Quantity {
        self.amount
    }

    /// The unit.
    pub fn unit(&self) -> &Unit {
        &self.unit
    }

    /// The same amount in another unit. Fails where the units measure different things.
    pub fn in_unit(&self, unit: &Unit) -> Result<Quantity, Diagnostic> {
        if self.unit == *unit {
            Ok(self.amount)
        } else if self.unit.converts_to(unit) {
            Ok(self.amount.times(self.unit.size().over(unit.size())?)?)
        } else {
            Err(codes::UNIT_MISMATCH.says(format!("{self} cannot be expressed in {unit}")))
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#} {}", self.amount, self.unit)
    }
}
