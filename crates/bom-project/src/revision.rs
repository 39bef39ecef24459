use std::{
    collections::{BTreeMap, HashSet},
    ffi::{OsStr, OsString},
    io,
    path::{Component, Path, PathBuf},
    sync::{Mutex, OnceLock, PoisonError},
};

use bom_core::{Diagnostic, Diagnostics, FileKind, Files, LARGEST_FILE, lfs::Pointer, text::quoted};

use crate::{
    codes,
    git::{Blobs, Repository, path_from},
    lfs::LfsObjects,
    submodules::{self, Submodule},
};

const MOST_LINKS: usize = 40;

/// The files of a git repository at one revision, under the paths that they have in its work tree.
///
/// It follows links within the repository, submodules and Git LFS pointers, as far as the clone has their contents.
/// It never writes or fetches.
pub struct Revision {
    name: String,
    current_folder: PathBuf,
    /// The repository and then its submodules.
    stores: Vec<Store>,
    /// By absolute path.
    entries: BTreeMap<PathBuf, Entry>,
}

struct Store {
    repository: Repository,
    blobs: Mutex<Option<Blobs>>,
    lfs_objects: OnceLock<LfsObjects>,
}

enum Entry {
    Folder,
    AbsentSubmodule,
    Blob { store: usize, id: String, size: u64, is_link: bool },
}

impl Revision {
    /// The revision `name` of the repository that holds `path`. Fails if `path` was not there then.
    pub fn open(path: &Path, name: &str) -> Result<Self, Diagnostic> {
        let repository = Repository::around(path)?;
        let (tree, current_folder) = (repository.tree(name)?, Path::new(".").canonicalize().unwrap_or_default());
        let mut revision = Self { name: name.into(), current_folder, stores: Vec::new(), entries: BTreeMap::new() };
        revision.mount(&repository, &repository.top, &tree)?;
        revision.kind(path).map_err(|error| {
            let help =
                "if it is new or has moved, that revision has nothing to read; `git log -- PATH` shows those that do";
            codes::ABSENT_PATH.says(format!("cannot read `{}`: {error}", path.display())).with_help(help)
        })?;
        Ok(revision)
    }

    /// The commits up to `name` that changed `path`: each after its ancestors, and with whether it is on the main
    /// line. If the history is cut short or cannot be read, `warnings` says why.
    pub fn history(path: &Path, name: &str, warnings: &mut Diagnostics) -> Vec<(String, bool)> {
        let mut list = || {
            let repository = Repository::around(path)?;
            repository.tree(name)?;
            if repository.is_shallow()? {
                let warning = codes::SHORT_HISTORY.says("this is a shallow clone, so older dashrolls may be missed");
                warnings.push(warning.with_help("run `git fetch --unshallow` first"));
            }
            let real = path.canonicalize().unwrap_or_default();
            let within = Path::new(".").join(real.strip_prefix(&repository.top).unwrap_or(Path::new("")));
            let main: HashSet<_> = repository.lines(&["rev-list", "--first-parent", name, "--"])?.into_iter().collect();
            let question = ["rev-list", "--full-history", "--date-order", "--reverse", name, "--"].map(OsStr::new);
            let commits = repository.lines(&[&question[..], &[within.as_os_str()]].concat())?;
            Ok::<_, Diagnostic>(commits.into_iter().map(|commit| (commit.clone(), main.contains(&commit))).collect())
        };
        list().unwrap_or_else(|fault| {
            let warning = codes::SHORT_HISTORY.says(format!("there is no history to read: {fault}"));
            warnings.push(warning.with_help("only the present dashroll of each part is written"));
            Vec::new()
        })
    }

    /// Puts the files of `tree`, and of its submodules, under the folder `top`.
    fn mount(&mut self, repository: &Repository, top: &Path, tree: &str) -> Result<(), Diagnostic> {
        let listing = repository.ask(&["ls-tree", "-r", "-t", "-l", "-z", "--full-tree", tree])?.map_err(|said| {
            codes::NO_HISTORY.says(format!("git cannot list the files of {}", quoted(&self.name))).with_help(said)
        })?;
        let store = self.stores.len();
        self.stores.push(Store {
            repository: repository.clone(),
            blobs: Mutex::new(None),
            lfs_objects: OnceLock::new(),
        });
        self.entries.insert(top.into(), Entry::Folder);
        let mut elsewhere = Vec::new();
        for line in listing.split(|&byte| byte == 0) {
            let Some(tab) = line.iter().position(|&byte| byte == b'\t') else { continue };
            let (facts, path) = (String::from_utf8_lossy(&line[..tab]), top.join(path_from(&line[tab + 1..])));
            let entry = match facts.split_whitespace().collect::<Vec<_>>()[..] {
                [mode, "blob", id, size] => {
                    Entry::Blob { store, id: id.into(), size: size.parse().unwrap_or(0), is_link: mode == "120000" }
                }
                [_, "commit", id, _] => {
                    if submodules::checked_out_at(&path).is_some_and(|inner| self.mount(&inner, &path, id).is_ok()) {
                        continue;
                    }
                    elsewhere.push(Submodule { path: path.clone(), commit: id.into() });
                    Entry::AbsentSubmodule
                }
                _ => Entry::Folder,
            };
            self.entries.insert(path, entry);
        }
        for (Submodule { path, commit }, holder) in submodules::holders(repository, &elsewhere) {
            if matches!(self.entries.get(path), Some(Entry::AbsentSubmodule)) {
                // If this fails the submodule stays absent, which is an error only for a source that needs it.
                let _ = self.mount(&holder, path, commit);
            }
        }
        Ok(())
    }

    fn contents(&self, store: usize, id: &str) -> io::Result<Vec<u8>> {
        let Store { repository, blobs, .. } = &self.stores[store];
        match &mut *blobs.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(blobs) => blobs.read(id),
            unstarted => unstarted.insert(Blobs::of(repository)?).read(id),
        }
    }

    /// Follows links on the disk up to the repository, and from there on those of the revision.
    fn find(&self, path: &Path) -> io::Result<(PathBuf, &Entry)> {
        let absent =
            |why: &str| io::Error::new(io::ErrorKind::NotFound, format!("{why} at revision {}", quoted(&self.name)));
        let steps =
            |path: &Path| path.components().rev().map(|step| PathBuf::from(step.as_os_str())).collect::<Vec<_>>();
        let (top, mut links) = (&self.stores[0].repository.top, 0);
        let (mut here, mut pending) = (self.current_folder.clone(), steps(path));
        while let Some(step) = pending.pop() {
            match step.components().next() {
                Some(Component::CurDir) => {}
                Some(Component::ParentDir) => {
                    here.pop();
                }
                _ => here.push(step),
            }
            match self.entries.get(&here) {
                Some(Entry::Blob { is_link: true, .. }) if links == MOST_LINKS => {
                    return Err(absent("its links form a loop"));
                }
                Some(Entry::Blob { is_link: true, store, id, .. }) => {
                    pending.extend(steps(&path_from(&self.contents(*store, id)?)));
                    here.pop();
                    links += 1;
                }
                Some(Entry::AbsentSubmodule) => {
                    return Err(absent("it is in a submodule that is not fetched as it was"));
                }
                None if !here.starts_with(top) => here = here.canonicalize().unwrap_or(here),
                _ => {}
            }
        }
        match self.entries.get(&here) {
            Some(entry) => Ok((here, entry)),
            None if here.starts_with(top) => Err(absent("it does not exist")),
            None => Err(absent("it is outside the repository, so it is unknown")),
        }
    }
}

impl Files for Revision {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let (path, Entry::Blob { store, id, size, .. }) = self.find(path)? else {
            return Err(io::ErrorKind::IsADirectory.into());
        };
        if *size > LARGEST_FILE {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let contents = self.contents(*store, id)?;
        let Some(pointer) = Pointer::parse(&contents)? else { return Ok(contents) };
        let Store { repository, lfs_objects, .. } = &self.stores[*store];
        lfs_objects.get_or_init(|| LfsObjects::of(repository)).read(pointer, &path, &self.name)
    }

    fn kind(&self, path: &Path) -> io::Result<FileKind> {
        Ok(if matches!(self.find(path)?.1, Entry::Folder) { FileKind::Folder } else { FileKind::File })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<(OsString, FileKind)>> {
        let (folder, Entry::Folder) = self.find(folder)? else { return Err(io::ErrorKind::NotADirectory.into()) };
        let beneath = self.entries.range(folder.clone()..).take_while(|(path, _)| path.starts_with(&folder));
        let describe = |(path, entry): (&PathBuf, &Entry)| {
            let kind = match entry {
                Entry::Blob { is_link: false, .. } => FileKind::File,
                Entry::Folder | Entry::AbsentSubmodule => FileKind::Folder,
                Entry::Blob { .. } => self.kind(path).unwrap_or(FileKind::Other),
            };
            Some((path.file_name()?.to_owned(), kind))
        };
        Ok(beneath.filter(|(path, _)| path.parent() == Some(&folder)).filter_map(describe).collect())
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(self.find(path)?.0)
    }
}

impl std::fmt::Debug for Revision {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Revision").field(&self.name).finish()
    }
}
