use bom_core::{Bom, Diagnostics};
use bom_joyent::Database;

/// A source that was read without error.
#[derive(Debug)]
pub struct Project {
    pub(crate) model: Model,
    pub(crate) warnings: Diagnostics,
}

#[derive(Debug)]
pub(crate) enum Model {
    Joyent(Database),
}

impl Project {
    /// The graph.
    pub fn bom(&self) -> &Bom {
        match &self.model {
            Model::Joyent(database) => database.bom(),
        }
    }

    /// What someone should look at, in the order of files and lines.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// The database, if the source is a Joyent one.
    pub fn joyent(&self) -> Option<&Database> {
        let Model::Joyent(database) = &self.model;
        Some(database)
    }
}
