use std::process::Command;

use crate::tools;

pub(crate) fn run() -> anyhow::Result<()> {
    let (commands, folder) = (tools::commands("dev")?, crate::repository().join("xtask"));
    if !folder.join("node_modules").exists() {
        tools::run(Command::new("npm").args(["ci", "--no-audit", "--no-fund"]).current_dir(&folder))?;
    }
    tools::run(Command::new("npm").args(["run", "--silent", "lint"]).current_dir(&folder))?;
    let mut tests = std::fs::read_dir(folder.join("browser"))?
        .map(|entry| Ok(entry?.path()))
        .collect::<anyhow::Result<Vec<_>>>()?;
    tests.retain(|path| path.to_string_lossy().ends_with(".test.js"));
    tools::run(Command::new("node").args(["--test", "--test-reporter=spec"]).args(tests).env("BOM_COMMANDS", commands))
}
