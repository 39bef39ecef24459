//! Reads a spreadsheet or a Markdown page, as people and CAD programs save them, into a [`Bom`](bom_core::Bom).
//!
//! ```
//! use bom_core::{Diagnostics, Memory};
//! use bom_sheet::{Options, Sheet};
//!
//! let files = Memory::from_iter([("regal.csv", "Stückliste;\nBezeichnung;Menge\nWinkel;2,5\n")]);
//! let mut faults = Diagnostics::new();
//! let sheet = Sheet::load(&files, "regal.csv".as_ref(), &Options::new(), &mut faults).ok_or(faults)?;
//! assert_eq!(sheet.bom.root()?.contents().next().map(|line| line.count().to_string()), Some("2.5".into()));
//! assert_eq!(sheet.reading.to_string(), "regal.csv: name = Bezeichnung, quantity = Menge; 1 row skipped");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod advice;
mod boards;
mod breaks;
mod cells;
mod codes;
mod columns;
mod components;
mod counted_names;
mod designators;
mod extras;
mod fitting;
mod flaws;
mod grid;
mod ids;
mod inspection;
mod item;
mod items;
mod kinds;
mod levels;
mod line;
mod marks;
mod money;
mod numbers;
mod offers;
mod options;
mod own_list;
mod price;
mod price_list;
mod price_sheets;
mod prices;
mod profile;
mod quantities;
mod reconcile;
mod row_doubts;
mod sameness;
mod selection;
mod sellers;
mod sheet;
mod steps;
mod tables;
mod titles;
mod unread;
mod unused;
mod vocabulary;

pub use codes::CODES;
#[doc(hidden)]
pub use components::{Component, Components};
#[doc(hidden)]
pub use designators::POSITIONS;
#[doc(hidden)]
pub use inspection::{InspectedColumn, InspectedRow, InspectedTotal, Inspection};
pub use options::Options;
pub use sheet::{Reading, Sheet};
