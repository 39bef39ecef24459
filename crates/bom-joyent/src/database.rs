use std::path::Path;

use bom_core::{Bom, Diagnostics, Files, Item};

use crate::{
    Options, folder, lower,
    model::{Part, Parts},
    number::Number,
    rules,
};

/// A database without errors.
#[derive(Debug)]
pub struct Database {
    pub(crate) bom: Bom,
    pub(crate) parts: Parts,
    pub(crate) root: std::path::PathBuf,
    pub(crate) options: Options,
}

impl Database {
    /// Reads the folder that holds `manufacturers.json` and `parts`. Every fault is added to `faults`, and if any is an
    /// error there is no database.
    pub fn load(files: &dyn Files, root: &Path, options: &Options, faults: &mut Diagnostics) -> Option<Self> {
        let mut found = Diagnostics::new();
        let (makers, parts) = folder::read(files, root, &mut found);
        let ((), bom) = rayon::join(
            || rules::check(&parts, &makers, options, &mut found),
            || lower::lower(&parts, &makers, options),
        );
        let bom = found.keep(bom).filter(|_| !found.has_errors());
        found.sort();
        faults.extend(found);
        Some(Self { bom: bom?, parts, root: root.into(), options: options.clone() })
    }

    /// The graph, with an item for each dashroll and each OEM part.
    pub fn bom(&self) -> &Bom {
        &self.bom
    }

    pub(crate) fn part(&self, item: Item) -> Option<&Part> {
        self.parts.get(Number::parse(item.id())?)
    }

    pub(crate) fn item(&self, number: Number) -> Option<Item<'_>> {
        self.bom.get(&number.to_string())
    }
}
