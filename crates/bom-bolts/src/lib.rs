//! Reads a BOLTS library of standard parts, version 0.3 or 0.4, and works out the dimensions of any part in it.
//!
//! ```
//! use bom_bolts::{Argument, Library};
//! use bom_core::{Diagnostics, Memory};
//!
//! let pins = "
//! id: pins
//! author: Example <pins@example.org>
//! license: MIT <http://opensource.org/licenses/MIT>
//! blt-version: 0.4
//! classes:
//!   - id: pin
//!     source: invented
//!     names: {name: Dowel pin, labeling: 'Pin %(d)s'}
//!     parameters: {free: [d], types: {d: Length (mm)}}";
//! let (files, mut faults) = (Memory::from_iter([("lib/data/pins.blt", pins)]), Diagnostics::new());
//! let library = Library::load(&files, "lib".as_ref(), &mut faults).ok_or(faults)?;
//! assert_eq!(library.part("dowel pin", &[Argument::new("d", "2.5", None)])?.label(), "Pin 2.5");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod base;
mod checks;
mod codes;
mod library;
mod license;
mod lookup;
mod lower;
mod model;
mod parameters;
mod part;
mod read;
mod template;
mod yaml;

pub use base::{Base, BaseKind, Connectors, Served};
pub use codes::CODES;
pub use library::Library;
pub use license::License;
pub use model::{Class, Collection, Designation, Standard};
pub use parameters::{Kind, Parameter, Parameters, Table};
pub use part::{Argument, Part};
pub use template::{Piece, Template};
