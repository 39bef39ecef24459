//! From a path to a project.

use std::path::Path;

use bom_bommm::Linked;
use bom_core::{Diagnostics, Disk, Files};

use crate::{Options, Project, format::Format, loader::Loader};

impl Options {
    /// Opens a file or folder on disk.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Project, Diagnostics> {
        self.open_in(&Disk, path)
    }

    /// Opens a file or folder among `files`.
    pub fn open_in(&self, files: &dyn Files, path: impl AsRef<Path>) -> Result<Project, Diagnostics> {
        let (path, mut loader, mut faults) = (path.as_ref(), Loader::new(files, self), Diagnostics::new());
        let format = Format::of(files, path)?;
        let model = loader.load(path, format, self, &mut faults);
        faults.extend(model.as_ref().map(|model| loader.warnings_bearing_on(model.bom())).unwrap_or_default());
        faults.extend(loader.price_lists.iter().flat_map(|list| list.warnings.iter().cloned()));
        faults.sort();
        match model {
            Some(model) if !faults.has_errors() => {
                let Loader { readings, price_lists, .. } = loader;
                Ok(Project { model, format, warnings: faults, readings, price_lists, priced: None })
            }
            _ => Err(faults),
        }
    }
}
