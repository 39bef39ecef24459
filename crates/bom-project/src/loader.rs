use std::path::Path;

use bom_core::{Diagnostics, Files};
use bom_joyent::Database;

use crate::{Options, format::Format, project::Model};

pub(crate) struct Loader<'a> {
    pub(crate) files: &'a dyn Files,
    pub(crate) options: &'a Options,
}

impl Loader<'_> {
    pub(crate) fn load(&mut self, path: &Path, faults: &mut Diagnostics) -> Option<Model> {
        match faults.keep(Format::of(self.files, path))? {
            Format::Joyent => Database::load(self.files, path, &self.options.joyent, faults).map(Model::Joyent),
        }
    }
}
