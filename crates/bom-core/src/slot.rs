use crate::{Quantity, Value};

/// What a formula gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Slot {
    /// Whether a use is there at all.
    Condition,
    /// The pieces of a use, which must be whole. It multiplies the placeholder, and 0 leaves the use out.
    Count,
    /// A size without a unit, on a use of something unmeasured: see [`NewUse::factor`](crate::NewUse::factor).
    Factor,
    /// The amount of a use or an item, in the unit of its placeholder measure.
    Size,
    /// An attribute of a use or an item. `name` on an item gives its name.
    Attribute(String),
}

impl Slot {
    /// What messages call it.
    pub fn name(&self) -> &str {
        match self {
            Self::Condition => "condition",
            Self::Count => "count",
            Self::Factor | Self::Size => "size",
            Self::Attribute(name) => name,
        }
    }

    pub fn is_attribute(&self, name: &str) -> bool {
        matches!(self, Self::Attribute(own) if own == name)
    }

    /// Whether it decides that a use is there at all.
    pub fn is_decisive(&self) -> bool {
        matches!(self, Self::Condition | Self::Count)
    }

    pub(crate) fn leaves_out(&self, value: &Value) -> bool {
        self.is_decisive() && [Value::Bool(false), Quantity::ZERO.into()].contains(value)
    }
}
