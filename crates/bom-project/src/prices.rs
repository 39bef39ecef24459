//! Price lists: spreadsheets whose offers are added to the graph of a source.

use std::{
    fmt,
    path::{Path, PathBuf},
};

use bom_core::{
    Bom, Diagnostic, Diagnostics, Files,
    text::{counted, join, quoted},
};
use bom_sheet::{Reading, Sheet};

use crate::{Options, codes, format::Format};

/// A price list that was read. It prints as a note on how, and on the rows that match nothing.
#[doc(hidden)]
#[derive(Debug)]
pub struct PriceList {
    pub path: PathBuf,
    reading: Reading,
    rows: usize,
    unmatched: usize,
    unmatched_ids: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// The offers of a file, before they are matched.
pub(crate) struct Offers {
    path: PathBuf,
    sheet: Sheet,
    warnings: Diagnostics,
}

impl Offers {
    /// If the file has errors, the result is every diagnostic.
    pub(crate) fn read(files: &dyn Files, path: &Path, format: Format, options: &Options) -> Result<Self, Diagnostics> {
        if format != Format::Sheet {
            let fault = codes::UNKNOWN_FORMAT.says(format!("the price list `{}` is not a spreadsheet", path.display()));
            return Err(fault
                .with_help("`include` a bommm file of suppliers; a price list is CSV or a workbook")
                .into());
        }
        let mut faults = Diagnostics::new();
        match Sheet::load(files, path, options.sheet.clone().prices(), &mut faults) {
            Some(sheet) => Ok(Self { path: path.into(), sheet, warnings: faults }),
            None => Err(faults),
        }
    }

    /// Adds them to `bom`, as the offers of the supplier `owner` if there is one.
    pub(crate) fn add_to(self, bom: &mut Bom, owner: Option<&str>) -> PriceList {
        let priced = bom.add_price_list(&self.sheet.bom, &self.path, owner);
        // Warnings about a supplier come with the answers that use its prices. Without a supplier, they come with all.
        let subjects = match priced.suppliers.is_empty() {
            true => bom.top_level().iter().map(|item| item.id().into()).collect(),
            false => priced.suppliers,
        };
        let warnings = self.warnings.into_iter().chain(priced.warnings);
        let warnings = warnings.map(|warning| subjects.iter().fold(warning.about_nothing(), Diagnostic::about));
        PriceList {
            path: self.path,
            reading: self.sheet.reading,
            rows: priced.rows,
            unmatched: priced.unmatched,
            unmatched_ids: priced.unmatched_ids,
            warnings: warnings.collect(),
        }
    }
}

impl fmt::Display for PriceList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// With more, it is a shop's catalogue, of which most is not needed.
        const MOST_NAMED: usize = 12;
        write!(f, "{}", self.reading)?;
        match self.unmatched {
            0 => return Ok(()),
            1 => write!(f, "; 1 of {} matches no part", counted(self.rows, "row")),
            unmatched => write!(f, "; {unmatched} of {} rows match no part", self.rows),
        }?;
        if self.unmatched_ids.len() <= MOST_NAMED {
            write!(f, ": {}", join(self.unmatched_ids.iter().map(|id| quoted(id)), "and"))?;
        }
        Ok(())
    }
}
