use bom_project::Revision;

use crate::{commands::check, console, failure::Outcome};

/// Report every error and warning in a database
#[derive(clap::Args)]
#[command(after_help = "Example:\n  {bom} check {source} --against main")]
#[group(skip)]
pub(crate) struct Args {
    #[command(flatten)]
    check: check::Args,
    /// Also hold the changes since this git revision to the rules for released parts
    #[arg(long, value_name = "REV")]
    against: Option<String>,
}

impl Args {
    pub(crate) fn run(self) -> Outcome {
        let source = &self.check.source;
        let (project, mut faults) = source.load();
        if let Some((name, project)) = self.against.as_ref().zip(project) {
            let database = super::database(project)?;
            let compare = || Ok(database.check_against(&*source.files()?, &Revision::open(&source.path, name)?, name));
            faults.extend(
                console::working("Comparing", compare).unwrap_or_else(|fault: bom_core::Diagnostic| fault.into()),
            );
        }
        self.check.conclude(project, faults, None)
    }
}
