//! The plain records of a graph. A [`Builder`](crate::Builder) takes them and a [`Bom`](crate::Bom) gives them back.

use crate::{Attributes, Measure, Quantity, Span, Value};

/// A pointer to a data sheet, drawing or specification.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// A URI, or a path relative to the source.
    pub uri: String,
    /// What to call it.
    pub title: Option<String>,
}

impl Reference {
    /// A reference to `uri`.
    pub fn new(uri: impl Into<String>, title: Option<String>) -> Self {
        Self { uri: uri.into(), title }
    }

    /// The reference that an attribute of a feature stands for, if it is an address.
    #[doc(hidden)]
    pub fn of_attribute(name: &str, value: &Value) -> Option<Self> {
        let uri = value.as_text().filter(|_| matches!(name, "url" | "datasheet"))?;
        Some(Self::new(uri, (name == "datasheet").then(|| "Data sheet".into())))
    }
}

/// Marks an item as one version of a part, as a Joyent dashroll is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Version {
    /// The id that all versions of the part share.
    pub family: String,
    /// Whether the family's id stands for this version.
    pub current: bool,
    /// Whether it is ready to ship.
    pub released: bool,
}

impl Version {
    /// A version of `family`.
    pub fn new(family: impl Into<String>, current: bool, released: bool) -> Self {
        Self { family: family.into(), current, released }
    }
}

/// How a [`Rule`] ties its two items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RuleKind {
    /// A machine that holds the subject holds the object.
    Requires,
    /// No machine holds both.
    Excludes,
}

/// A constraint on which items a machine may hold together. It prints as `a requires b`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The id of the first item.
    pub subject: String,
    /// How they are tied.
    pub kind: RuleKind,
    /// The id of the second item.
    pub object: String,
    /// Where it is written.
    pub span: Option<Span>,
}

impl Rule {
    /// The rule `subject kind object`.
    pub fn new(subject: impl Into<String>, kind: RuleKind, object: impl Into<String>) -> Self {
        Self { subject: subject.into(), kind, object: object.into(), span: None }
    }
}

impl std::fmt::Display for Rule {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let verb = if self.kind == RuleKind::Requires { "requires" } else { "excludes" };
        write!(f, "{} {verb} {}", self.subject, self.object)
    }
}

/// A name for a set of picks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Configuration {
    /// Its name.
    pub id: String,
    /// The alternatives, tags and other configurations that it stands for.
    pub words: Vec<String>,
    /// Where it is written.
    pub span: Option<Span>,
}

impl Configuration {
    /// The configuration `id`, standing for `words`.
    pub fn new(id: impl Into<String>, words: Vec<String>) -> Self {
        Self { id: id.into(), words, span: None }
    }
}

/// One thing that a shop sells: a pack, a bar, a tub.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Procurable {
    /// Its name.
    pub id: String,
    /// The ids of the items that it can serve as. None, if it is a kit.
    pub procures: Vec<String>,
    /// What it holds all at once, if it is a kit.
    pub kit: Vec<KitPart>,
    /// The pieces in one pack, or the sets if it is a kit.
    pub count: Quantity,
    /// The size of one piece, if it is sold by measure.
    pub measure: Option<Measure>,
    /// Whether any amount is sold, as of cable from a reel. A price is then a rate, for one `measure`.
    pub in_any_amount: bool,
    /// The millimetres that each cut loses.
    pub kerf_mm: Quantity,
    /// Anything else. `diy` marks something made rather than bought.
    pub attributes: Attributes,
    /// Where it is written.
    pub span: Option<Span>,
}

impl Procurable {
    /// A single piece of any of the items `procures`.
    pub fn new(id: impl Into<String>, procures: Vec<String>) -> Self {
        Self {
            id: id.into(),
            procures,
            kit: Vec::new(),
            count: Quantity::ONE,
            measure: None,
            in_any_amount: false,
            kerf_mm: Quantity::ZERO,
            attributes: Attributes::new(),
            span: None,
        }
    }

    /// The ids of the items that it can serve as, or that it holds as a kit.
    pub fn items(&self) -> impl Iterator<Item = &String> {
        self.procures.iter().chain(self.kit.iter().map(|part| &part.item))
    }

    /// The amount that a price is for, if any amount is sold.
    pub fn per(&self) -> Option<&Measure> {
        self.measure.as_ref().filter(|_| self.in_any_amount)
    }

    /// Whether both hold as much, in the same way.
    #[doc(hidden)]
    pub fn is_packed_like(&self, other: &Self) -> bool {
        let is_same_size = match (&self.measure, &other.measure) {
            (Some(a), Some(b)) => a.in_unit(b.unit()).ok() == Some(b.amount()),
            (a, b) => a == b,
        };
        let packing = |pack: &Self| (pack.count, pack.in_any_amount, pack.kerf_mm);
        is_same_size && packing(self) == packing(other)
    }

    /// What the name of a pack adds to its item's: `-x50`, `-2m`, `-per-kg`, or nothing for one piece.
    #[doc(hidden)]
    pub fn suffix(&self) -> String {
        let size = match &self.measure {
            None => String::new(),
            Some(size) if !self.in_any_amount => format!("-{:#}{}", size.amount(), size.unit()),
            Some(size) if size.amount() == Quantity::ONE => format!("-per-{}", size.unit()),
            Some(size) => format!("-per-{:#}{}", size.amount(), size.unit()),
        };
        if self.count == Quantity::ONE { size } else { format!("{size}-x{}", self.count) }
    }
}

/// So many pieces of one item in a kit. It prints as `4 × bolt` or `2 × 400 mm rail`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KitPart {
    /// The id of the item.
    pub item: String,
    /// The pieces in one set.
    pub count: Quantity,
    /// The size of each. Without one, the pieces of a measured item are ready to fit.
    pub measure: Option<Measure>,
}

impl KitPart {
    /// `count` pieces of `item`.
    pub fn new(item: impl Into<String>, count: Quantity) -> Self {
        Self { item: item.into(), count, measure: None }
    }
}

impl std::fmt::Display for KitPart {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let size = self.measure.as_ref().map(|size| format!("{size} ")).unwrap_or_default();
        write!(f, "{} × {size}{}", self.count, self.item)
    }
}

/// A price at which a supplier sells a procurable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Offer {
    /// The id of the procurable.
    pub procurable: String,
    /// The price of one pack.
    pub price: Quantity,
    /// The fewest packs sold at this price. Of what is sold in any amount, it counts the procurable's `measure`, may be
    /// a fraction, and is 0 where there is no minimum.
    pub min: Quantity,
    /// Anything else, such as `sku` and `url`.
    pub attributes: Attributes,
    /// Where it is written.
    pub span: Option<Span>,
}

impl Offer {
    /// One or more packs of `procurable`, at `price` each. To sell less than one `measure` of it, lower `min`.
    pub fn new(procurable: impl Into<String>, price: Quantity) -> Self {
        Self { procurable: procurable.into(), price, min: Quantity::ONE, attributes: Attributes::new(), span: None }
    }
}

/// A shop, its terms and its offers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Supplier {
    /// Its name.
    pub id: String,
    /// The currency of all its amounts; without one, the order's.
    pub currency: Option<String>,
    /// Charged once per order.
    pub shipping: Quantity,
    /// The subtotal from which shipping is free.
    pub free_shipping_from: Option<Quantity>,
    /// A smaller subtotal is charged as this.
    pub min_order: Quantity,
    /// What it sells.
    pub offers: Vec<Offer>,
    /// Anything else, such as `name` and `url`.
    pub attributes: Attributes,
    /// Where it is written.
    pub span: Option<Span>,
}

impl Supplier {
    /// A supplier with no offers and no charges.
    pub fn new(id: impl Into<String>) -> Self {
        Self {
            id: id.into(),
            currency: None,
            shipping: Quantity::ZERO,
            free_shipping_from: None,
            min_order: Quantity::ZERO,
            offers: Vec::new(),
            attributes: Attributes::new(),
            span: None,
        }
    }
}

/// The attributes that list positions.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    /// On a use, those of its pieces. On an item, those of all its uses, in their order.
    pub taken: &'static str,
    /// On an assembly, those that are left empty.
    pub vacant: &'static str,
}
