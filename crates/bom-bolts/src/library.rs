use std::path::{Path, PathBuf};

use bom_core::{Bom, Diagnostics, FileKind, Files, Source, codes::UNREADABLE_FILE};
use foldhash::HashMap;
use rayon::prelude::*;

use crate::{
    Base, Class, Collection, checks, codes, lower,
    read::{
        Reader, Version,
        bases::{DATABASES, Folder},
        collection, document,
    },
    yaml::Yaml,
};

const DEEPEST_FOLDER: usize = 4;

/// A library without errors.
#[derive(Debug)]
pub struct Library {
    root: PathBuf,
    collections: Vec<Collection>,
    bases: Vec<Base>,
    bom: Bom,
}

impl Library {
    /// Reads a repository, or one `.blt` file alone. Every fault is added to `faults`, and if any is an error there is
    /// no library.
    pub fn load(files: &dyn Files, path: &Path, faults: &mut Diagnostics) -> Option<Self> {
        let (mut found, is_alone) = (Diagnostics::new(), files.kind(path).is_ok_and(|kind| kind == FileKind::File));
        let (root, paths) = if is_alone {
            let folder = path.parent().unwrap_or(path);
            (folder.parent().filter(|_| folder.ends_with("data")).unwrap_or(folder), vec![path.into()])
        } else {
            let names = entries(files, &path.join("data"), &mut found)
                .into_iter()
                .filter(|(_, kind)| *kind != FileKind::Folder);
            (
                path,
                names.map(|(name, _)| path.join("data").join(name)).filter(|path| has_extension(path, "blt")).collect(),
            )
        };
        let read = |path: PathBuf| {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let (mut reader, mut ids) = (Reader::new(&stem), Vec::new());
            let node = reader.faults.keep(document::read(files, root, &path));
            (node.and_then(|node| collection::read(&mut reader, &node, &stem, &mut ids)), reader, stem, ids)
        };
        let (mut collections, mut versions, mut ids, mut complete) = (Vec::new(), HashMap::default(), Vec::new(), true);
        for (collection, reader, stem, written) in paths.into_par_iter().with_max_len(1).map(read).collect::<Vec<_>>() {
            complete &= collection.is_some();
            collections.extend(collection);
            versions.insert(stem, reader.version);
            ids.extend(written);
            found.extend(reader.faults);
        }
        let mut classes: HashMap<_, _> = ids.iter().map(|id| (id.as_str(), None)).collect();
        classes.extend(
            collections.iter().flat_map(|collection| &collection.classes).map(|class| (class.id.as_str(), Some(class))),
        );
        let repository = Repository { files, root, classes, versions, complete };
        let mut of_bases = Diagnostics::new();
        let (bases, bom) = rayon::join(
            || {
                DATABASES
                    .iter()
                    .filter(|_| !is_alone)
                    .flat_map(|database| repository.bases(database, &mut of_bases))
                    .collect::<Vec<_>>()
            },
            || checks::classes(&collections, &mut found).then(|| found.keep(lower::lower(&collections))).flatten(),
        );
        found.extend(of_bases);
        checks::bases(&bases, &mut found);
        let bom = bom.filter(|_| !found.has_errors());
        found.sort();
        faults.extend(found);
        Some(Self { root: root.into(), collections, bases, bom: bom? })
    }

    /// The folder that the paths of bases are relative to.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The collections, in the order of their file names.
    pub fn collections(&self) -> &[Collection] {
        &self.collections
    }

    /// The classes of all the collections.
    pub fn classes(&self) -> impl Iterator<Item = &Class> {
        self.collections.iter().flat_map(|collection| &collection.classes)
    }

    /// The drawings, models and code of all the databases.
    pub fn bases(&self) -> &[Base] {
        &self.bases
    }

    /// The library as a graph: collections hold classes, and classes their common parts.
    pub fn bom(&self) -> &Bom {
        &self.bom
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// What is in a folder, in order and without what editors and interpreters leave behind.
fn entries(files: &dyn Files, folder: &Path, faults: &mut Diagnostics) -> Vec<(String, FileKind)> {
    let unreadable = |error| {
        UNREADABLE_FILE
            .says(format!("cannot read `{}`: {error}", folder.display()))
            .with_help("check that you may read it")
    };
    let listed = faults.keep(files.list(folder).map_err(unreadable)).unwrap_or_default();
    let mut entries: Vec<_> =
        listed.into_iter().map(|(name, kind)| (name.to_string_lossy().into_owned(), kind)).collect();
    entries.retain(|(name, kind)| {
        !name.starts_with('.') && name != "__pycache__" && (*kind != FileKind::Other || name.ends_with(".blt"))
    });
    entries.sort_by(|a, b| a.0.cmp(&b.0));
    entries
}

struct Repository<'a> {
    files: &'a dyn Files,
    root: &'a Path,
    classes: HashMap<&'a str, Option<&'a Class>>,
    /// By the id of the collection.
    versions: HashMap<String, Version>,
    complete: bool,
}

impl Repository<'_> {
    fn bases(&self, database: &str, faults: &mut Diagnostics) -> Vec<Base> {
        if self.files.kind(&self.root.join(database)).ok() != Some(FileKind::Folder) {
            return Vec::new();
        }
        let folders = entries(self.files, &self.root.join(database), faults)
            .into_iter()
            .filter(|(_, kind)| *kind == FileKind::Folder);
        folders.flat_map(|(collection, _)| self.folder(database, &collection, faults)).collect()
    }

    fn gather(&self, folder: &Path, depth: usize, found: &mut Vec<(PathBuf, bool)>, faults: &mut Diagnostics) {
        for (name, kind) in entries(self.files, &self.root.join(folder), faults) {
            match kind {
                FileKind::Folder if depth < DEEPEST_FOLDER => self.gather(&folder.join(name), depth + 1, found, faults),
                // A deeper folder is reported as a stray file.
                FileKind::File | FileKind::Folder => found.push((folder.join(name), false)),
                _ => {}
            }
        }
    }

    fn folder(&self, database: &str, collection: &str, faults: &mut Diagnostics) -> Vec<Base> {
        let (path, mut files) = (Path::new(database).join(collection), Vec::new());
        self.gather(&path, 0, &mut files, faults);
        let base_file = path.join(format!("{collection}.base"));
        let is_described = files.extract_if(.., |(file, _)| *file == base_file).count() > 0;
        let mut folder = Folder {
            reader: Reader::new(collection),
            database,
            collection,
            classes: &self.classes,
            complete: self.complete,
            files,
        };
        let mut bases = Vec::new();
        if is_described {
            let Some(node) = faults.keep(document::read(self.files, self.root, &self.root.join(base_file))) else {
                return bases;
            };
            match self.versions.get(collection) {
                Some(&version) => folder.reader.version = version,
                None => folder.reader.report(
                    &codes::BASE,
                    &node.span,
                    "there is no collection with the name of this folder",
                    "rename the folder",
                ),
            }
            if !matches!(node.value, Yaml::Null) {
                bases = folder.read(&node);
            }
        }
        for (file, _) in folder.files.iter().filter(|(_, claimed)| !claimed) {
            let fault =
                codes::STRAY_FILE.says(format!("no base names `{}`", file.display())).about(file.to_string_lossy());
            let span = Source::new(self.root.join(file).to_string_lossy(), "").span(0..0);
            let help = match self.files.kind(&self.root.join(file)) {
                Ok(FileKind::Folder) => format!("move its files up: folders are read {DEEPEST_FOLDER} deep"),
                _ => format!("describe it in `{collection}.base`, or delete it"),
            };
            faults.push(fault.at(&span).with_help(help));
        }
        faults.extend(folder.reader.faults);
        bases
    }
}
