use std::path::Path;

use bom_core::{Diagnostic, FileKind, Files, codes::BAD_PATH, text::did_you_mean};

use crate::codes;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Joyent,
    Bommm,
    Bolts,
}

impl Format {
    pub(crate) fn of(files: &dyn Files, path: &Path) -> Result<Self, Diagnostic> {
        let unknown = |what: &str, help: String| {
            Err(codes::UNKNOWN_FORMAT.says(format!("`{}` is {what}", path.display())).with_help(help))
        };
        let is_database = |folder: &Path| files.kind(&folder.join("manufacturers.json")).is_ok();
        match files.kind(path).map_err(|error| unreadable(files, path, &error))? {
            FileKind::Folder if is_database(path) => Ok(Self::Joyent),
            FileKind::File if path.extension().is_some_and(|e| e.eq_ignore_ascii_case("bommm")) => Ok(Self::Bommm),
            FileKind::File if path.extension().is_some_and(|e| e.eq_ignore_ascii_case("blt")) => Ok(Self::Bolts),
            FileKind::Folder if files.kind(&path.join("data")).is_ok() => Ok(Self::Bolts),
            _ => unknown("not a source", "a Joyent database has `manufacturers.json`".into()),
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
