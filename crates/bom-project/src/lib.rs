//! Opens any bill of materials with one call: it picks the reader, and links the sources that one names.
//!
//! ```
//! use bom_project::{Options, core::{Memory, Quantity, Selection}};
//!
//! let files = Memory::from_iter([
//!     ("db/manufacturers.json", r#"[{"name": "joyent", "title": "Joyent"}]"#),
//!     ("db/parts/500-0001.json", r#"{"pn": "500-0001", "desc": "Lid", "dashrolls": [{"rev": 50}]}"#),
//! ]);
//! // For files on disk: `bom_project::open("db")?`.
//! let project = Options::new().open_in(&files, "db")?;
//! let totals = project.bom().root()?.totals(Quantity::ONE, &Selection::new())?;
//! assert_eq!(totals.leaves()[0].item().name(), "Lid");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod codes;
mod format;
mod loader;
mod options;
mod project;

/// The graph and its queries, so that a program needs only this crate.
pub use bom_core as core;
pub use codes::CODES;
pub use options::Options;
pub use project::Project;

/// Opens a file or folder on disk. If it has any error, the result is every diagnostic, warnings included.
pub fn open(path: impl AsRef<std::path::Path>) -> Result<Project, core::Diagnostics> {
    Options::new().open(path)
}
