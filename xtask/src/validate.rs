use std::path::{Path, PathBuf};

use anyhow::ensure;
use bom_project::{Project, core::Diagnostics};

pub(crate) fn run(paths: Vec<PathBuf>) -> anyhow::Result<()> {
    let paths = if paths.is_empty() { examples()? } else { paths };
    let mut failed = 0;
    for path in &paths {
        let faults = faults(path);
        faults.iter().for_each(|fault| eprintln!("{}", fault.render(false)));
        println!("{} {}", if faults.has_errors() { "INVALID" } else { "valid  " }, path.display());
        failed += usize::from(faults.has_errors());
    }
    ensure!(failed == 0, "{failed} of {} sources have errors", paths.len());
    Ok(())
}

fn faults(path: &Path) -> Diagnostics {
    let check =
        |project: Project| project.warnings().iter().cloned().chain(bom_variants::check(project.bom())).collect();
    bom_project::open(path).map_or_else(|faults| faults, check)
}

/// Each entry of `examples/` is a source, or a folder with a bommm file of its own name.
fn examples() -> anyhow::Result<Vec<PathBuf>> {
    let mut sources = Vec::new();
    for entry in std::fs::read_dir(crate::repository().join("examples"))? {
        let path = entry?.path();
        let main_file = path.join(path.file_name().unwrap_or_default()).with_extension("bommm");
        if path.extension().is_none_or(|extension| extension != "rs") {
            sources.push(if main_file.is_file() { main_file } else { path });
        }
    }
    sources.sort();
    Ok(sources)
}

#[test]
fn every_example_is_free_of_warnings() {
    let examples = examples().unwrap();
    assert!(!examples.is_empty());
    for path in examples {
        assert_eq!(faults(&path).to_string(), "");
    }
}

#[test]
fn a_source_that_cannot_be_read_fails_the_task() {
    assert!(run(vec!["no-such-source".into()]).is_err());
}
