//! Other programs that the tasks run.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, ensure};

pub(crate) fn run(command: &mut Command) -> anyhow::Result<()> {
    let name = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("cannot start {name}; `.ci/run` shows how to install it"))?;
    ensure!(status.success(), "{name} failed: {status}");
    Ok(())
}

/// Builds the commands with a cargo profile, and gives their folder.
pub(crate) fn commands(profile: &str) -> anyhow::Result<PathBuf> {
    run(Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--package", "bom-cli", "--profile", profile])
        .current_dir(crate::repository()))?;
    let own = std::env::current_exe()?;
    let target = own.parent().and_then(Path::parent).context("this task is not in a target folder")?;
    Ok(target.join(if profile == "dev" { "debug" } else { profile }))
}
