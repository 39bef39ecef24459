use clap::Command;
use clap_complete::Shell;

use crate::{failure::Outcome, output};

/// Print a script that lets a shell complete these commands
#[derive(clap::Args)]
#[command(after_help = "Example:\n  {bom} completions bash > ~/.local/share/bash-completion/completions/{bom}")]
pub(crate) struct Args {
    /// The shell that will read the script
    shell: Shell,
}

impl Args {
    pub(crate) fn run(self, mut program: Command) -> Outcome {
        // The generator panics if it cannot write, so it gets memory rather than a pipe.
        let (name, mut script) = (program.get_name().to_owned(), Vec::new());
        clap_complete::generate(self.shell, &mut program, name, &mut script);
        output::print(|out| out.write_all(&script))
    }
}
