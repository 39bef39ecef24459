//! Opens any bill of materials with one call: it picks the reader, and links the sources that one names.
//!
//! ```
//! use bom_project::{Options, core::{Memory, Quantity}};
//!
//! let files = Memory::from_iter([("cart.bommm", "feature cart is 4 * wheel")]);
//! // For a file on disk: `bom_project::open("cart.bommm")?`.
//! let project = Options::new().open_in(&files, "cart.bommm")?;
//! let totals = project.totals(None, &[], 1)?;
//! assert_eq!(totals.leaves()[0].count(), Quantity::from(4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod codes;
mod editing;
mod format;
mod git;
mod lfs;
mod loader;
mod model;
mod open;
mod options;
mod prices;
mod project;
mod revision;
mod submodules;

/// The graph and its queries, so that a program needs only this crate.
pub use bom_core as core;
pub use codes::CODES;
#[doc(hidden)]
pub use format::SHEET_EXTENSIONS;
pub use options::Options;
#[doc(hidden)]
pub use prices::PriceList;
pub use project::Project;
pub use revision::Revision;
/// The models and options of the readers, which some methods here take or give.
pub use {bom_bolts as bolts, bom_joyent as joyent, bom_sheet as sheet};

/// Opens a file or folder on disk. If it has any error, the result is every diagnostic, warnings included.
pub fn open(path: impl AsRef<std::path::Path>) -> Result<Project, core::Diagnostics> {
    Options::new().open(path)
}
