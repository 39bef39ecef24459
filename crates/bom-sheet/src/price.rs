//! A price, and what it is for.

use bom_core::{Measure, Quantity};

use crate::money::Currency;

#[derive(Clone, Debug)]
pub(crate) struct Price {
    pub(crate) amount: Quantity,
    pub(crate) basis: Basis,
    pub(crate) currency: Option<Currency>,
    /// Whether the sheet leaves the basis open, so that it is a guess.
    pub(crate) is_assumed: bool,
    /// The least quantity that it is for, where its column says so.
    pub(crate) least: Option<Quantity>,
    /// The same article's prices for larger quantities.
    pub(crate) breaks: Vec<Price>,
}

/// What a price is for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Basis {
    /// So many pieces, which are only sold together. One piece is a pack of one.
    Pack(Quantity),
    /// This much, of which any amount is sold.
    Rate(Measure),
    /// One bar, reel or tub of this size.
    Bar(Measure),
}

pub(crate) const PIECE: Basis = Basis::Pack(Quantity::ONE);

impl Price {
    /// What `pieces` of this size come to in packs, bars or measures, not rounded up.
    pub(crate) fn packs(&self, size: Option<&Measure>, pieces: Quantity) -> Option<Quantity> {
        match &self.basis {
            Basis::Pack(count) => pieces.over(*count).ok(),
            Basis::Rate(measure) | Basis::Bar(measure) => {
                let each = size?.in_unit(measure.unit()).ok()?;
                each.times(pieces).ok()?.over(measure.amount()).ok()
            }
        }
    }

    /// The price at which `pieces` of this size cost `sum`.
    pub(crate) fn of_whole_row(
        size: Option<&Measure>,
        sum: Quantity,
        pieces: Quantity,
        currency: Option<Currency>,
    ) -> Option<Self> {
        let (basis, amount) = match size {
            Some(size) => (unit_basis(size), pieces.times(size.amount()).ok()?),
            None => (PIECE, pieces),
        };
        Some(Self {
            amount: sum.over(amount).ok()?,
            basis,
            currency,
            is_assumed: false,
            least: None,
            breaks: Vec::new(),
        })
    }
}

/// One of a row's own unit. Metres can be divided, and rolls cannot.
pub(crate) fn unit_basis(size: &Measure) -> Basis {
    let one = Measure::new(Quantity::ONE, size.unit().clone());
    if size.unit().is_known() { Basis::Rate(one) } else { Basis::Bar(one) }
}
