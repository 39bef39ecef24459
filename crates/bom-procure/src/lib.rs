//! From what a machine needs and what shops offer to the cheapest whole order, with its cutting plans.
//!
//! ```
//! use bom_core::{Builder, NewItem, NewUse, Offer, Procurable, Selection, Supplier};
//!
//! let mut builder = Builder::new();
//! builder.add(NewItem::new("cart").contains(NewUse::new("wheel").count(4)));
//! builder.add(NewItem::new("wheel"));
//! builder.add_procurable(Procurable::new("one-wheel", vec!["wheel".into()]));
//! let mut shop = Supplier::new("shop");
//! shop.offers.push(Offer::new("one-wheel", "2.50".parse()?));
//! builder.add_supplier(shop);
//! let bom = builder.finish()?;
//!
//! let order = bom_procure::order(bom.root()?, &Selection::new(), &bom_procure::Request::default())?;
//! assert_eq!(order.total.to_string(), "10");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod articles;
mod baskets;
mod buildable;
mod buyer;
mod catalogue;
mod choice;
mod codes;
mod cost;
mod currency;
mod cutting;
mod decided;
mod decisions;
mod doubts;
mod exchange;
mod gaps;
mod kits;
mod labels;
mod lots;
mod market;
mod needs;
mod order;
mod ordering;
mod packs;
mod portions;
mod pricing;
mod proof;
mod search;
#[doc(hidden)]
pub mod shelf;
mod shop_numbers;
mod shops;
mod solver;
mod stock;
mod tariff;
mod ticks;
mod top_ups;
mod work;

pub use buildable::{Buildable, can_build};
pub use codes::CODES;
pub use cost::{Basis, Cost, CostChange, CostLine, CostMove, CostRow, Extra, Extras, cost};
#[doc(hidden)]
pub use currency::decimal_places;
pub use order::{Cut, Label, Line, Order, Parcel, Request, Saving, Supply, Task, Unpriced};
pub use ordering::{cheapest, order};
