use std::{
    collections::HashSet,
    fs, io,
    path::{Path, PathBuf},
};

use bom_cad::{Backend, Target};
use bom_core::text::{counted, printable};

use crate::{
    console,
    failure::{Failure, Outcome},
    output,
    source::SourceArgs,
    whole,
};

/// Lists the files of a build, which the next one may replace.
const MANIFEST: &str = ".bom-build";

#[derive(Clone, Copy, clap::ValueEnum)]
enum BackendName {
    Openscad,
    Freecad,
    Solidworks,
    Html,
}

/// Build a distribution for a CAD program, or a catalogue
#[derive(clap::Args)]
#[command(after_help = "Example:\n  {bom} build {source} --backend openscad -o BOLTS --license \"LGPL 2.1+\"")]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// What to build
    #[arg(long, value_enum)]
    backend: BackendName,
    /// A new or empty folder, or an earlier build to replace
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Take only what can be combined under this licence [default: every listed licence]
    #[arg(long, alias = "licence", value_name = "NAME")]
    license: Option<Target>,
}

/// The files that someone has added to an earlier build.
fn additions(folder: &Path, manifest: &str) -> io::Result<Vec<PathBuf>> {
    let built: HashSet<_> = manifest.lines().chain([MANIFEST]).map(Path::new).collect();
    let (mut pending, mut found) = (vec![PathBuf::new()], Vec::new());
    while let Some(within) = pending.pop() {
        for entry in fs::read_dir(folder.join(&within))? {
            let entry = entry?;
            let path = within.join(entry.file_name());
            if entry.file_type()?.is_dir() {
                pending.extend((entry.file_name() != "__pycache__").then_some(path));
            } else if !built.contains(&*path) {
                found.push(path);
            }
        }
    }
    Ok(found)
}

impl Args {
    pub(crate) fn run(self) -> Outcome {
        let (folder, shown) = (&self.output, self.output.display());
        if whole::is_within(&self.source.path, folder) {
            return Err(Failure::Usage(format!("`{shown}` holds the library; write to another folder")));
        }
        if self.source.path.is_file() && !matches!(self.backend, BackendName::Html) {
            return Err(Failure::Usage(
                "one file has no geometry; name the library's folder, the one that holds `data`".into(),
            ));
        }
        let kept = match fs::read_to_string(folder.join(MANIFEST)) {
            Ok(manifest) => {
                additions(folder, &manifest).map_err(|error| Failure::writing(format_args!("`{shown}`"), &error))?
            }
            Err(_) => whole::require_vacant(folder).map(|()| Vec::new())?,
        };
        let opened = self.source.open()?;
        let (library, files) = (super::library(opened.project)?, self.source.files()?);
        let (backend, lack) = match self.backend {
            BackendName::Openscad => (Backend::OpenScad, "OpenSCAD"),
            BackendName::Freecad => (Backend::FreeCad, "FreeCAD"),
            BackendName::Solidworks => (Backend::SolidWorks, "SolidWorks"),
            BackendName::Html => (Backend::Html, "a catalogue"),
        };
        let mut built = console::working("Building", || bom_cad::build(library, &*files, backend, self.license))?;
        opened.warn_about(|| None);
        self.source.warn(built.warnings)?;
        let manifest: String = built.files.iter().map(|(path, _)| format!("{}\n", path.display())).collect();
        built.files.insert(MANIFEST, manifest);
        whole::write_folder(folder, &built.files, &kept)?;
        output::print(|out| {
            built
                .left_out
                .iter()
                .try_for_each(|(what, why)| writeln!(out, "Left out {}: {}", printable(what), printable(why)))?;
            if !built.skipped.is_empty() {
                writeln!(out, "Skipped {} with no data for {lack}", counted(built.skipped.len(), "class"))?;
            }
            writeln!(out, "Wrote {shown}: {}", counted(built.classes.len(), "class"))
        })
    }
}
