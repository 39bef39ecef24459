//! Saves a whole graph as JSON, and reads it back with nothing lost.
//!
//! ```
//! use bom_core::{Builder, Diagnostics, NewItem, Source};
//!
//! let mut builder = Builder::new();
//! builder.add(NewItem::new("wheel"));
//! let mut saved = Vec::new();
//! bom_json::write(&builder.finish()?, &mut saved)?;
//!
//! let mut faults = Diagnostics::new();
//! let bom = bom_json::read(&Source::decode("wheel.json", saved)?, &mut faults).ok_or(faults)?;
//! assert_eq!(bom.root()?.id(), "wheel");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod codes;
mod encode;
mod formulas;
mod node;
mod read;
mod reader;
mod write;

pub use codes::CODES;
pub use read::read;
pub use write::write;

/// The newest version that is read and written.
const FORMAT_VERSION: semver::Version = semver::Version::new(1, 1, 0);
/// The version of a graph that needs no later key, so that every release reads it.
const FIRST_VERSION: semver::Version = semver::Version::new(1, 0, 0);
