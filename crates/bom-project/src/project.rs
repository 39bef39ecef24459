use bom_bolts::Library;
use bom_bommm::Linked;
use bom_core::{Bom, Diagnostics};
use bom_joyent::Database;

use bom_sheet::Reading;

use crate::{format::Format, model::Model};

/// A source that was read without error.
#[derive(Debug)]
pub struct Project {
    pub(crate) model: Model,
    pub(crate) format: Format,
    pub(crate) warnings: Diagnostics,
    pub(crate) readings: Vec<Reading>,
}

impl Project {
    /// The graph.
    pub fn bom(&self) -> &Bom {
        self.model.bom()
    }

    /// What someone should look at, in the order of files and lines.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// How each spreadsheet among the sources was understood. Show these to the user, since they are guesses.
    pub fn readings(&self) -> &[Reading] {
        &self.readings
    }

    /// Whether the source itself is a spreadsheet.
    pub fn is_sheet(&self) -> bool {
        self.format == Format::Sheet
    }

    /// The library, if the source is a BOLTS one.
    pub fn bolts(&self) -> Option<&Library> {
        if let Model::Bolts(library) = &self.model { Some(library) } else { None }
    }

    /// The database, if the source is a Joyent one.
    pub fn joyent(&self) -> Option<&Database> {
        if let Model::Joyent(database) = &self.model { Some(database) } else { None }
    }
}
