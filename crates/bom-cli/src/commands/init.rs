use std::path::{Path, PathBuf};

use bom_project::SHEET_EXTENSIONS;

use super::import::{Conversion, Converted};
use crate::{
    failure::{Failure, Outcome},
    output, whole,
};

const MAIN_FILE: &str = "machine.bommm";
const STARTER: &str = include_str!("starter.bommm");

/// Start a machine, from a small example or from a spreadsheet
#[derive(clap::Args)]
#[command(
    after_help = "It writes machine.bommm, and replaces nothing.\n\nExample:\n  {bom} init\n  {bom} init parts.xlsx",
    mut_arg("path", |path| {
        path.required(false).default_value(".").value_name("PATH").help("The folder to start in, or the spreadsheet to start from")
    })
)]
pub(crate) struct Args {
    #[command(flatten)]
    conversion: Conversion,
    /// The spreadsheet to start from, where PATH is the folder
    #[arg(long, value_name = "SHEET")]
    from: Option<PathBuf>,
}

/// A path that does not exist and ends as a sheet does is misspelt, and not a folder to make.
fn means_a_sheet(path: &Path) -> bool {
    let has_extension = |known: &&str| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(known));
    path.is_file() || (!path.exists() && SHEET_EXTENSIONS.iter().any(has_extension))
}

impl Args {
    pub(crate) fn run(mut self) -> Outcome {
        let path = std::mem::take(&mut self.conversion.source.path);
        let (folder, sheet) = match self.from {
            None if means_a_sheet(&path) => (PathBuf::from("."), Some(path)),
            sheet => (path, sheet),
        };
        let file = if folder == Path::new(".") { MAIN_FILE.into() } else { folder.join(MAIN_FILE) };
        if file.symlink_metadata().is_ok() {
            return Err(Failure::Usage(format!("`{}` exists; name another folder to start in", file.display())));
        }
        let Converted { text, summary } = match sheet {
            Some(sheet) => {
                self.conversion.source.path = sheet;
                self.conversion.run()?
            }
            None if self.conversion.has_flags() => {
                return Err(Failure::Usage("these flags are for reading a spreadsheet; name one".into()));
            }
            None => Converted { text: STARTER.into(), summary: "a small cart, to make your own".into() },
        };
        whole::make_folder(&folder)?;
        whole::write_file(&file, |out| out.write_all(text.as_bytes()))?;
        output::print(|out| {
            writeln!(out, "Wrote {}: {summary}", file.display())?;
            writeln!(out, "`bom list` gives its parts, `bom cost` where the money goes, and `bom order` what to buy.")
        })
    }
}
