//! Reads a Joyent part database, in the change-log or the snapshot dialect, into a [`Bom`](bom_core::Bom).
//!
//! ```
//! use bom_core::{Diagnostics, Memory};
//! use bom_joyent::{Database, Options};
//!
//! let files = Memory::from_iter([
//!     ("db/manufacturers.json", r#"[{"name": "joyent", "title": "Joyent"}]"#),
//!     ("db/parts/500-0001.json", r#"{"pn": "500-0001", "desc": "Lid", "dashrolls": [{"rev": 50}]}"#),
//! ]);
//! let mut faults = Diagnostics::new();
//! let database = Database::load(&files, "db".as_ref(), &Options::default(), &mut faults).ok_or(faults)?;
//! assert_eq!(database.bom().find("500-0001")?.id(), "500-0001-01");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod against;
mod change_log;
mod codes;
mod database;
mod date;
mod folder;
mod generic;
mod history;
mod lower;
mod manufacturers;
mod matrix;
mod migration;
mod model;
mod number;
mod options;
mod part_file;
mod reader;
mod resource;
mod rules;
mod specifications;
mod uri;

pub use codes::CODES;
pub use database::Database;
pub use date::{Date, ParseDateError};
pub use history::{Change, Dashroll};
pub use migration::{Migrated, Migration};
pub use options::Options;
pub use resource::Resource;
