use std::path::PathBuf;

use anyhow::ensure;

pub(crate) fn run(paths: Vec<PathBuf>) -> anyhow::Result<()> {
    let paths = if paths.is_empty() { examples()? } else { paths };
    let mut failed = 0;
    for path in &paths {
        let opened = bom_project::open(path);
        let faults = opened.as_ref().map_or_else(|faults| faults, |project| project.warnings());
        faults.iter().for_each(|fault| eprintln!("{}", fault.render(false)));
        println!("{} {}", if opened.is_ok() { "valid  " } else { "INVALID" }, path.display());
        failed += usize::from(opened.is_err());
    }
    ensure!(failed == 0, "{failed} of {} sources have errors", paths.len());
    Ok(())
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
        let project = bom_project::open(&path).unwrap();
        assert!(project.warnings().is_empty(), "{}", project.warnings());
    }
}

#[test]
fn a_source_that_cannot_be_read_fails_the_task() {
    assert!(run(vec!["no-such-source".into()]).is_err());
}
