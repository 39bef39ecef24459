use std::path::Path;

use bom_core::{Diagnostics, Disk, Files};
use bom_joyent::Date;

use crate::{Project, loader::Loader};

/// How to read a source, where the source itself does not say.
#[derive(Clone, Debug)]
pub struct Options {
    pub(crate) joyent: bom_joyent::Options,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The defaults, with today as the date.
    pub fn new() -> Self {
        let mut joyent = bom_joyent::Options::default();
        joyent.as_of = Some(Date::today());
        Self { joyent }
    }

    /// Sets the day on which a Joyent database's `eol` dates are judged.
    pub fn as_of(&mut self, day: Date) -> &mut Self {
        self.joyent.as_of = Some(day);
        self
    }

    /// Sets the manufacturer of Joyent parts without `mfg`.
    pub fn default_manufacturer(&mut self, name: &str) -> &mut Self {
        self.joyent.default_manufacturer = Some(name.into());
        self
    }

    /// Opens a file or folder on disk.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Project, Diagnostics> {
        self.open_in(&Disk, path)
    }

    /// Opens a file or folder among `files`.
    pub fn open_in(&self, files: &dyn Files, path: impl AsRef<Path>) -> Result<Project, Diagnostics> {
        let mut faults = Diagnostics::new();
        let model = Loader { files, options: self }.load(path.as_ref(), &mut faults);
        faults.sort();
        match model {
            Some(model) if !faults.has_errors() => Ok(Project { model, warnings: faults }),
            _ => Err(faults),
        }
    }
}
