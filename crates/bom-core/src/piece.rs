//! One piece of an item at some place in a machine, and all the pieces that a machine holds.

use foldhash::HashMap;

use crate::{
    Attributes, Diagnostic, Item, Measure, Quantity, Selection, Span, Unit, Use, Value, codes, text::quoted,
    totals::too_large,
};

/// An item as one line fits it. The line may give it a size and attributes of its own.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Piece<'a> {
    pub item: Item<'a>,
    /// The line, unless the item is the machine.
    pub via: Option<Use<'a>>,
    pub size: Option<&'a Measure>,
}

impl<'a> From<Item<'a>> for Piece<'a> {
    fn from(item: Item<'a>) -> Self {
        Self { item, via: None, size: item.measure() }
    }
}

impl<'a> From<Use<'a>> for Piece<'a> {
    fn from(used: Use<'a>) -> Self {
        Self { item: used.child(), via: Some(used), size: used.measure() }
    }
}

/// The unit in a name such as `mass-g-per-m`, if that is a rate of `attribute`.
pub(crate) fn unit_of_rate<'n>(name: &'n str, attribute: &str) -> Option<&'n str> {
    name.strip_prefix(attribute)?.strip_prefix("-per-")
}

impl<'a> Piece<'a> {
    /// The line's value, or else the item's.
    pub fn attribute(self, name: &str) -> Option<&'a Value> {
        self.via.map_or_else(|| self.item.attributes().get(name), |used| used.attribute(name))
    }

    /// The line's attributes and then the item's, each with where they are written.
    pub(crate) fn attribute_lists(self) -> impl Iterator<Item = (&'a Attributes, Option<&'a Span>)> {
        let of_line = self.via.map(|used| (used.attributes(), used.span()));
        of_line.into_iter().chain([(self.item.attributes(), self.item.span())])
    }

    /// How much of a numeric attribute the piece has: the value itself, or a rate such as `mass-g-per-m` times its size.
    pub fn number(self, attribute: &str) -> Result<Option<Quantity>, Diagnostic> {
        for (attributes, span) in self.attribute_lists() {
            let plain = attributes.get(attribute).map(|value| (attribute, value, Quantity::ONE));
            let rate = |(name, value)| {
                let unit = Unit::new(unit_of_rate(name, attribute)?);
                Some((name, value, self.size?.in_unit(&unit).ok()?))
            };
            let Some((name, value, amount)) = plain.or_else(|| attributes.iter().find_map(rate)) else { continue };
            let Some(number) = value.as_number() else {
                let message = format!("`{name}` of {} is {}", quoted(self.item.id()), quoted(&value.to_string()));
                let fault = codes::NOT_SUMMABLE.says(message).at(span);
                return Err(fault.with_help("only plain numbers add up: no quotes, unit or currency"));
            };
            return Ok(Some(number.times(amount)?));
        }
        Ok(None)
    }

    /// Whether its line says nothing of it but a count.
    pub(crate) fn is_plain(self) -> bool {
        self.via.is_none_or(|used| used.attributes().is_empty()) && self.size == self.item.measure()
    }

    /// Of a choice that passes sizes on: the alternative taken, with this piece's size, and its count.
    pub(crate) fn passed_on(self, selection: &Selection) -> Option<(Self, Quantity)> {
        let used = selection.picked(self.item)?.fits()?;
        Some((Self { size: self.size.or(used.measure()), ..used.into() }, used.count()))
    }
}

/// The pieces that have arrived at the items which a pass from the top has yet to reach.
struct Arrivals<'a> {
    /// By item index. Most pieces are plain, and all alike.
    plain: Vec<Option<(Piece<'a>, Quantity)>>,
    others: HashMap<usize, Vec<(Piece<'a>, Quantity)>>,
}

impl<'a> Arrivals<'a> {
    fn add(&mut self, piece: Piece<'a>, parents: Quantity, each: Quantity) -> Result<(), Diagnostic> {
        let overflow = |_| too_large(piece.item, piece.via.and_then(Use::span));
        let count = parents.times(each).map_err(overflow)?;
        if piece.is_plain() {
            let (_, sum) = self.plain[piece.item.index()].get_or_insert((piece, Quantity::ZERO));
            *sum = sum.plus(count).map_err(overflow)?;
        } else {
            self.others.entry(piece.item.index()).or_default().push((piece, count));
        }
        Ok(())
    }

    fn take(&mut self, item: Item) -> impl Iterator<Item = (Piece<'a>, Quantity)> + use<'a> {
        self.plain[item.index()].take().into_iter().chain(self.others.remove(&item.index()).unwrap_or_default())
    }
}

impl<'a> Item<'a> {
    /// Each kind of piece in `units` of this item, with its count, in one pass from the top. Those of one item stand
    /// together. Only the pieces that `is_opened` accepts add their contents. Every choice must be made.
    #[doc(hidden)]
    pub fn pieces(
        self,
        units: Quantity,
        selection: &Selection,
        is_opened: impl Fn(Piece<'a>) -> bool,
    ) -> Result<Vec<(Piece<'a>, Quantity)>, Diagnostic> {
        let mut arrivals = Arrivals { plain: vec![None; self.bom.items().len()], others: HashMap::default() };
        arrivals.add(self.into(), units, Quantity::ONE)?;
        let mut pieces = Vec::new();
        for item in self.bom.top_down() {
            let mut opened = Quantity::ZERO;
            for (piece, count) in arrivals.take(item) {
                pieces.push((piece, count));
                if item.is_leaf() || !is_opened(piece) {
                    continue;
                }
                if !item.passes_sizes() {
                    opened = opened.plus(count)?;
                } else if let Some((alternative, each)) = piece.passed_on(selection) {
                    arrivals.add(alternative, count, each)?;
                }
            }
            if opened != Quantity::ZERO {
                selection.contents(item).try_for_each(|used| arrivals.add(used.into(), opened, used.count()))?;
            }
        }
        Ok(pieces)
    }
}
