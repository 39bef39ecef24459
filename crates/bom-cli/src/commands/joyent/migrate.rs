use std::path::PathBuf;

use bom_core::{Diagnostics, text::counted};
use bom_joyent::Migration;
use bom_project::Revision;

use crate::{
    console,
    failure::{Failure, Outcome},
    output,
    source::SourceArgs,
    whole,
};

/// Rewrite a snapshot database as change logs, recovering old dashrolls from git
#[derive(clap::Args)]
#[command(after_help = "Example:\n  {bom} migrate {source} -o migrated")]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// A new or empty folder for the result
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
}

impl Args {
    pub(crate) fn run(self) -> Outcome {
        let path = &self.source.path;
        if whole::is_within(&self.output, &path.join("parts")) {
            return Err(Failure::Usage("that folder is among the parts being read; write somewhere else".into()));
        }
        whole::require_vacant(&self.output)?;
        let opened = self.source.open()?;
        let (mut migration, mut warnings) = (Migration::new(super::database(opened.project)?), Diagnostics::new());
        let commits = Revision::history(path, self.source.rev.as_deref().unwrap_or("HEAD"), &mut warnings);
        console::working("Reading the history", || {
            // A commit that deleted or moved the database holds none of it.
            let revisions = commits
                .iter()
                .filter_map(|(commit, is_main)| Some((Revision::open(path, commit).ok()?, commit, *is_main)));
            revisions.for_each(|(revision, commit, is_main)| migration.recall(&revision, &commit[..10], is_main));
        });
        let migrated = migration.finish(&*self.source.files()?, &mut warnings)?;
        self.source.warn(warnings)?;
        whole::write_folder(&self.output, &migrated.files, &[])?;
        if migrated.unknown > 0 {
            let unknown = counted(migrated.unknown, "earlier dashroll");
            console::say(&format!(
                "note: the history of this folder does not give {unknown}; those logs have `first_dashroll`"
            ));
        }
        let (recovered, commits) = (counted(migrated.recovered, "earlier dashroll"), counted(commits.len(), "commit"));
        output::print(|out| writeln!(out, "Wrote {}, with {recovered} from {commits}", self.output.display()))
    }
}
