use std::path::Path;

use bom_core::{Diagnostic, FileKind, Files, codes::BAD_PATH, text::did_you_mean};

use crate::codes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Joyent,
    Bommm,
    Bolts,
    Sheet,
    Kicad,
    Json,
}

/// How the names of spreadsheets and documents end. A file without an extension is taken for one too.
pub const SHEET_EXTENSIONS: &[&str] =
    &["csv", "tsv", "tab", "txt", "bom", "xlsx", "xlsm", "xls", "ods", "xml", "md", "markdown", "html", "htm"];

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl Format {
    pub(crate) fn of(files: &dyn Files, path: &Path) -> Result<Self, Diagnostic> {
        let unknown = |what: &str, help: String| {
            Err(codes::UNKNOWN_FORMAT.says(format!("`{}` is {what}", path.display())).with_help(help))
        };
        let is_database = |folder: &Path| files.kind(&folder.join("manufacturers.json")).is_ok();
        let with_extension = |folder: &Path, wanted: &str| {
            let mut paths: Vec<_> =
                files.list(folder).unwrap_or_default().into_iter().map(|(name, _)| folder.join(name)).collect();
            paths.retain(|path| extension(path) == wanted);
            paths.sort_by_key(|file| (file.file_stem() != folder.file_name(), file.clone()));
            paths.into_iter().next()
        };
        match (files.kind(path).map_err(|error| unreadable(files, path, &error))?, extension(path).as_str()) {
            (FileKind::Folder, _) if is_database(path) => Ok(Self::Joyent),
            (FileKind::Folder, _) if with_extension(&path.join("data"), "blt").is_some() => Ok(Self::Bolts),
            (FileKind::Folder, _) => {
                let general = "a Joyent database has `manufacturers.json`, and a BOLTS library `data/*.blt`".into();
                unknown(
                    "a folder, but not a source",
                    with_extension(path, "bommm").or_else(|| with_extension(path, "kicad_pro"))
                        .map_or(general, |file| format!("name a file, such as `{}`", file.display())),
                )
            }
            (FileKind::File, "bommm") => Ok(Self::Bommm),
            (FileKind::File, "json") => Ok(Self::Json),
            (FileKind::File, "kicad_pro" | "kicad_sch" | "pro" | "sch") => Ok(Self::Kicad),
            (FileKind::File, "kicad_pcb") => {
                unknown("a board's layout", format!("name its project, `{}`", path.with_extension("kicad_pro").display()))
            }
            (FileKind::File, "blt") => Ok(Self::Bolts),
            (FileKind::File, extension) if extension.is_empty() || SHEET_EXTENSIONS.contains(&extension) => Ok(Self::Sheet),
            _ => unknown(
                "not a source",
                "a source file ends in .bommm, .blt, .json, .kicad_pro, .kicad_sch, .csv, .tsv, .xlsx, .ods, .md or .html".into(),
            ),
        }
    }
}

pub(crate) fn unreadable(files: &dyn Files, path: &Path, error: &std::io::Error) -> Diagnostic {
    let beside = path.parent().and_then(|folder| files.list(folder).ok()).unwrap_or_default();
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let others = beside.iter().filter_map(|(other, _)| other.to_str()).filter(|other| *other != name);
    let help = did_you_mean(&name, others).unwrap_or("check the path, and that you may read it".into());
    BAD_PATH.says(format!("cannot read `{}`: {error}", path.display())).with_help(help)
}
