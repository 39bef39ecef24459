//! The graph that every format lowers into and every tool reads.
//!
//! A [`Bom`] holds items, the counted uses between them, choices, rules and offers. It comes from a [`Builder`],
//! which refuses cycles, missing items and duplicates, so a `Bom` is always whole. To open files, start with the
//! `bom-project` crate.
//!
//! ```
//! use bom_core::{Builder, NewItem, NewUse, Quantity, Selection};
//!
//! let mut builder = Builder::new();
//! builder.add(NewItem::new("cart").contains(NewUse::new("wheel").count(4)));
//! builder.add(NewItem::new("wheel").contains(NewUse::new("spoke").count(32)));
//! builder.add(NewItem::new("spoke").name("Spoke, 2 mm"));
//! let bom = builder.finish()?;
//!
//! let totals = bom.find("cart")?.totals(Quantity::from(10), &Selection::new())?;
//! assert_eq!(totals.leaves()[0].count(), Quantity::from(1280));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod binding;
mod builder;
mod checks;
mod code;
pub mod codes;
mod decode;
mod diagnostic;
mod diff;
mod encoding;
#[doc(hidden)]
mod expr;
mod extract;
mod files;
#[doc(hidden)]
pub mod formula;
mod graph;
#[doc(hidden)]
pub mod identity;
mod item;
#[doc(hidden)]
pub mod json_syntax;
#[doc(hidden)]
pub mod lfs;
mod lookup;
mod merged;
mod new_item;
mod origin;
mod other_names;
#[doc(hidden)]
mod parameter;
mod piece;
#[doc(hidden)]
pub mod positions;
mod price_list;
mod quantity;
mod records;
mod render;
mod roll_up;
mod selection;
mod sizes;
#[doc(hidden)]
mod slot;
mod source;
mod sums;
pub mod text;
mod totals;
mod tree;
mod unit;
mod value;
mod where_used;
mod wide_rule;

pub use builder::Builder;
pub use code::{Code, Severity};
pub use diagnostic::{Diagnostic, Diagnostics};
pub use diff::{Change, ChangeKind, Diff, LeafChange};
#[doc(hidden)]
pub use diff::{PlaceChange, PlaceChangeKind};
#[doc(hidden)]
pub use extract::Excerpt;
pub use files::{Disk, FileKind, Files, LARGEST_FILE, Memory};
pub use graph::Bom;
pub use item::{Alternative, Item, Use};
#[doc(hidden)]
pub use merged::Line;
pub use new_item::{NewItem, NewUse};
#[doc(hidden)]
pub use piece::Piece;
#[doc(hidden)]
pub use price_list::Priced;
pub use quantity::{Overflow, ParseQuantityError, Quantity};
pub use records::{Configuration, KitPart, Offer, Procurable, Reference, Rule, RuleKind, Supplier, Version};
#[doc(hidden)]
pub use roll_up::{Addend, RollUp, Subtotal};
pub use selection::Selection;
pub use source::{Source, Span};
pub use sums::Subtotals;
pub use totals::{Total, Totals};
pub use tree::{Tree, TreeRow};
pub use unit::{Measure, Unit};
pub use value::{Attributes, Value};
pub use where_used::Usage;
#[doc(hidden)]
pub use wide_rule::WideRule;
