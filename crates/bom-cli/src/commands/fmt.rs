use std::path::{Path, PathBuf};

use bom_core::{Disk, Files, Source, codes::BAD_PATH};

use crate::{
    console,
    failure::{Failure, Outcome, report},
    output, whole,
};

/// Format bommm files in place, keeping their comments
#[derive(clap::Args)]
#[command(after_help = "Example:\n  {bom} fmt *.bommm --check")]
pub(crate) struct Args {
    /// The files. One with a broken statement is left as it is
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Change nothing; name the files that are not formatted, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

impl Args {
    pub(crate) fn run(self) -> Outcome {
        let worst = self.files.iter().map(|path| self.format(path).err().map_or(0, report)).max();
        worst.filter(|&status| status > 0).map_or(Ok(()), |status| Err(Failure::Exit(status)))
    }

    fn format(&self, path: &Path) -> Outcome {
        let unreadable =
            |error| BAD_PATH.says(format!("cannot read `{}`: {error}", path.display())).with_help("name .bommm files");
        let bytes = Disk.read(path).map_err(unreadable)?;
        let source = Source::decode(path.to_string_lossy(), bytes.clone())?;
        let formatted = bom_bommm::format(&source)?;
        if formatted == source.text() {
            return Ok(());
        }
        if self.check {
            let _ = output::print(|out| writeln!(out, "{} is not formatted", path.display()));
            return Err(Failure::Exit(1));
        }
        let is_utf8 = str::from_utf8(&bytes).is_ok() && !bytes.contains(&0);
        if !is_utf8 {
            console::say(&format!("note: {} is now UTF-8", path.display()));
        }
        // Line ends stay as they are, so that formatting on Windows does not change every line.
        let has_crlf = bytes.contains(&b'\r') && bytes.contains(&b'\n');
        whole::write_file(path, |out| {
            out.write_all(if has_crlf { formatted.replace('\n', "\r\n") } else { formatted }.as_bytes())
        })
    }
}
