//! Writes that are whole or absent: a temporary file, then a rename.

use std::{
    fs,
    io::{self, BufWriter, Write},
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, Once, PoisonError},
};

use crate::{
    failure::{Failure, Outcome},
    stream::Stream,
};

/// The temporary files and folders that an interrupt must remove. Holding the lock keeps an interrupt waiting.
fn temporaries() -> MutexGuard<'static, Vec<PathBuf>> {
    static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // A quota on the size of files then fails the write, instead of killing the process.
        #[cfg(unix)]
        let _ = signal_hook::flag::register(
            signal_hook::consts::SIGXFSZ,
            std::sync::Arc::new(std::sync::atomic::AtomicBool::new(false)),
        );
        // Without the handler the target is still safe; only the temporary file would stay behind.
        let _ = ctrlc::set_handler(|| {
            let paths = temporaries();
            paths.iter().for_each(|path| drop(fs::remove_file(path).or_else(|_| fs::remove_dir_all(path))));
            std::process::exit(130);
        });
    });
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The path that a link leads to, so that the link itself survives.
fn followed(path: &Path) -> io::Result<PathBuf> {
    match fs::canonicalize(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(path.into()),
        other => other,
    }
}

pub(crate) fn write_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let fill = |file: &fs::File| {
        let mut out = BufWriter::new(file);
        write(&mut out).and_then(|()| out.flush())
    };
    let attempt = || {
        let existing = fs::metadata(path).ok();
        // A device or a pipe cannot be replaced.
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return fill(&fs::OpenOptions::new().write(true).open(path)?);
        }
        if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let (target, mut registered) = (followed(path)?, temporaries());
        let temporary =
            tempfile::Builder::new().prefix(".bom-").make_in(folder_of(&target), |path| fs::File::create_new(path))?;
        registered.push(temporary.path().into());
        drop(registered);
        existing.map_or(Ok(()), |existing| temporary.as_file().set_permissions(existing.permissions()))?;
        fill(temporary.as_file())?;
        temporary.as_file().sync_all()?;
        temporary.persist(target).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(|error| Failure::writing(format_args!("`{}`", path.display()), &error))
}

/// Whether `path`, which need not exist, would be in `folder` or be it.
pub(crate) fn is_within(path: &Path, folder: &Path) -> bool {
    let existing =
        std::path::absolute(path).ok().and_then(|path| path.ancestors().find_map(|above| above.canonicalize().ok()));
    existing.zip(folder.canonicalize().ok()).is_some_and(|(path, folder)| path.starts_with(folder))
}

fn refuse_stream(path: &Path) -> Outcome {
    if Stream::named(path).is_some() {
        let shown = path.display();
        return Err(Failure::Usage(format!("`{shown}` is a stream, and this command writes a folder; name a folder")));
    }
    Ok(())
}

/// Makes sure of a folder for files that are written one by one.
pub(crate) fn make_folder(path: &Path) -> Outcome {
    refuse_stream(path)?;
    fs::create_dir_all(path).map_err(|error| Failure::writing(format_args!("`{}`", path.display()), &error))
}

pub(crate) fn require_vacant(path: &Path) -> Outcome {
    refuse_stream(path)?;
    match path.exists() && !fs::read_dir(path).is_ok_and(|mut entries| entries.next().is_none()) {
        true => Err(Failure::Usage(format!("`{}` is in use; name a new or empty folder", path.display()))),
        false => Ok(()),
    }
}

/// Makes these files the contents of the folder `path`, beside the files `kept` of those that it has.
pub(crate) fn write_folder(path: &Path, files: &bom_core::Memory, kept: &[PathBuf]) -> Outcome {
    refuse_stream(path)?;
    let attempt = || {
        let target = followed(path)?;
        // An existing folder stays where it is: it may be a mount point, or someone's current folder.
        let home = if target.exists() { &target } else { folder_of(&target) };
        fs::create_dir_all(home)?;
        let mut registered = temporaries();
        let temporary = tempfile::Builder::new().prefix(".bom-").tempdir_in(home)?;
        registered.push(temporary.path().into());
        drop(registered);
        let (new, old) = (temporary.path().join("new"), temporary.path().join("old"));
        for (name, contents) in files.iter() {
            let _no_interrupt = temporaries();
            fs::create_dir_all(folder_of(&new.join(name)))?;
            fs::write(new.join(name), contents)?;
        }
        let _no_interrupt = temporaries();
        for name in kept {
            let (from, to) = (target.join(name), new.join(name));
            if to.symlink_metadata().is_ok() {
                return Err(io::Error::other(format!("`{}` is in the way, and bom did not make it", name.display())));
            }
            fs::create_dir_all(folder_of(&to))?;
            fs::hard_link(&from, &to).or_else(|_| fs::copy(&from, &to).map(drop))?;
        }
        if home != target {
            return fs::rename(&new, &target);
        }
        fs::create_dir(&old)?;
        let mut moves = Vec::new();
        for (from, to) in [(&target, &old), (&new, &target)] {
            for entry in fs::read_dir(from)? {
                let name = entry?.file_name();
                moves
                    .extend((Some(&*name) != temporary.path().file_name()).then(|| (from.join(&name), to.join(&name))));
            }
        }
        let undo = |done: usize| moves[..done].iter().rev().for_each(|(from, to)| drop(fs::rename(to, from)));
        moves.iter().enumerate().try_for_each(|(done, (from, to))| fs::rename(from, to).inspect_err(|_| undo(done)))
    };
    attempt().map_err(|error| Failure::writing(format_args!("`{}`", path.display()), &error))
}
