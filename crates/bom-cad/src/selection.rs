//! What goes into a distribution.

use std::path::{Path, PathBuf};

use bom_bolts::{Base, BaseKind, Class, Collection, Library, Parameters};
use bom_core::{Diagnostics, Files, Source, codes::UNREADABLE_FILE};

use crate::{Backend, Distribution, Target, codes, license::objection};

pub(crate) struct Selection<'a> {
    pub(crate) library: &'a Library,
    pub(crate) target: Option<Target>,
    pub(crate) classes: Vec<&'a Class>,
    pub(crate) files: Vec<File<'a>>,
}

pub(crate) struct File<'a> {
    /// The first base that names it.
    pub(crate) base: &'a Base,
    /// Within the repository.
    pub(crate) path: &'a Path,
    pub(crate) contents: Vec<u8>,
}

/// A class with the base that gives its shape.
pub(crate) struct Shape<'a> {
    pub(crate) class: &'a Class,
    pub(crate) base: &'a Base,
    pub(crate) parameters: &'a Parameters,
}

pub(crate) fn backend_of(base: &Base) -> Backend {
    match base.kind {
        BaseKind::Module { .. } | BaseKind::Stl => Backend::OpenScad,
        BaseKind::Function { .. } | BaseKind::Fcstd { .. } => Backend::FreeCad,
        BaseKind::SolidWorks { .. } => Backend::SolidWorks,
        _ => Backend::Html,
    }
}

/// With `/` on every system.
pub(crate) fn slashed(path: &Path) -> String {
    path.iter().map(|step| step.to_string_lossy()).collect::<Vec<_>>().join("/")
}

impl File<'_> {
    pub(crate) fn name(&self) -> String {
        slashed(self.path)
    }

    /// Without the folder of its database.
    pub(crate) fn within_database(&self) -> PathBuf {
        self.path.iter().skip(1).collect()
    }

    /// Code as UTF-8, which is all that the CAD programs read, unless it declares its own encoding.
    pub(crate) fn portable(&self) -> Vec<u8> {
        let is_code = matches!(self.base.kind, BaseKind::Module { .. } | BaseKind::Function { .. });
        let declares = String::from_utf8_lossy(&self.contents).lines().take(2).any(|line| line.contains("coding"));
        let decoded = (is_code && !declares).then(|| Source::decode("", self.contents.clone()).ok()).flatten();
        decoded.map_or_else(|| self.contents.clone(), |source| source.text().into())
    }

    fn imports(&self, other: &Path) -> bool {
        let text = String::from_utf8_lossy(&self.contents);
        let mention = match self.base.kind {
            BaseKind::Function { .. } => format!("BOLTS.{} ", slashed(&other.with_extension("")).replace('/', ".")),
            BaseKind::Module { .. } => format!("<{}>", other.file_name().unwrap_or_default().display()),
            _ => return false,
        };
        let code = text.lines().map(str::trim_start).filter(|line| !line.starts_with(['#', '/', '*']));
        code.into_iter().any(|line| format!("{} ", line.replace('/', "<")).contains(&mention))
    }
}

/// Files that are left out, each with the reason.
type Barred = Vec<(PathBuf, String)>;

impl<'a> Selection<'a> {
    pub(crate) fn new(
        library: &'a Library,
        files: &dyn Files,
        backend: Backend,
        target: Option<Target>,
        built: &mut Distribution,
    ) -> Result<Self, Diagnostics> {
        let bases: Vec<_> = library.bases().iter().filter(|base| backend_of(base) == backend).collect();
        let mut selection = Self { library, target, classes: Vec::new(), files: Vec::new() };
        let mut faults = Diagnostics::new();
        let mut barred = selection.read_files(&bases, files, &mut faults);
        barred.extend(selection.undescribed_imports(&bases, files));
        selection.bar_dependants(&mut barred);
        built.left_out.extend(barred.into_iter().map(|(path, why)| (slashed(&path), why)));
        selection.choose_classes(&bases, backend, built);
        if faults.is_empty() { Ok(selection) } else { Err(faults) }
    }

    /// Reads the files whose licence suits the target, and gives the others.
    fn read_files(&mut self, bases: &[&'a Base], files: &dyn Files, faults: &mut Diagnostics) -> Barred {
        let mut barred = Barred::new();
        for (base, path) in bases.iter().flat_map(|&base| base.files.iter().map(move |path| (base, path.as_path()))) {
            if let Some(why) = objection(&base.license, self.target) {
                barred.extend(barred.iter().all(|(other, _)| *other != path).then(|| (path.into(), why)));
            } else if self.file(path).is_none() {
                let contents = faults.keep(read(files, self.library.root(), path));
                self.files.extend(contents.map(|contents| File { base, path, contents }));
            }
        }
        barred
    }

    fn undescribed_imports(&self, bases: &[&Base], files: &dyn Files) -> Barred {
        let folders: std::collections::BTreeSet<_> = self.files.iter().filter_map(|file| file.path.parent()).collect();
        let is_undescribed = |path: &PathBuf| {
            path.extension().is_some_and(|kind| kind != "base") && bases.iter().all(|base| !base.files.contains(path))
        };
        let mut barred = Barred::new();
        for folder in folders {
            let entries = files.list(&self.library.root().join(folder)).unwrap_or_default();
            let mut beside: Vec<_> = entries.into_iter().map(|(name, _)| folder.join(name)).collect();
            beside.retain(|path| is_undescribed(path) && self.files.iter().any(|file| file.imports(path)));
            beside.sort();
            barred.extend(beside.into_iter().map(|path| (path, "no base gives its author and licence".into())));
        }
        barred
    }

    /// Drops each file that imports a barred one, however indirectly.
    fn bar_dependants(&mut self, barred: &mut Barred) {
        let mut next = 0;
        while let Some((path, _)) = &barred.get(next).cloned() {
            let dropped = self.files.extract_if(.., |file| file.path == path || file.imports(path));
            let dependants = dropped.filter(|file| file.path != path);
            barred.extend(dependants.map(|file| (file.path.into(), format!("it needs {}", slashed(path)))));
            next += 1;
        }
    }

    fn choose_classes(&mut self, bases: &[&Base], backend: Backend, built: &mut Distribution) {
        for collection in self.library.collections() {
            if let Some(why) = objection(&collection.license, self.target) {
                built.left_out.push((format!("data/{}.blt", collection.id), why));
                continue;
            }
            for class in &collection.classes {
                let mut serving = bases.iter().filter(|base| base.classes.iter().any(|served| served.id == class.id));
                if backend == Backend::Html || self.shape(class).is_some() {
                    self.classes.push(class);
                    built.classes.push(class.id.clone());
                } else if let Some(path) = serving.find_map(|base| base.files.first()) {
                    built.left_out.push((format!("class {}", class.id), format!("it needs {}", slashed(path))));
                } else {
                    built.skipped.push(class.id.clone());
                }
            }
        }
    }

    pub(crate) fn file(&self, path: &Path) -> Option<&File<'a>> {
        self.files.iter().find(|file| file.path == path)
    }

    /// The bases that have a file in the distribution.
    pub(crate) fn bases(&self) -> impl Iterator<Item = &'a Base> {
        self.library.bases().iter().filter(|base| base.files.iter().any(|path| self.file(path).is_some()))
    }

    pub(crate) fn shape(&self, class: &'a Class) -> Option<Shape<'a>> {
        let mut serving = self.library.bases().iter().filter_map(|base| Shape::of(class, base));
        serving.find(|shape| shape.base.files.iter().any(|path| self.file(path).is_some()))
    }

    pub(crate) fn shapes(&self) -> impl Iterator<Item = Shape<'a>> {
        self.classes.iter().filter_map(|class| self.shape(class))
    }

    pub(crate) fn collections(&self) -> impl Iterator<Item = &'a Collection> {
        self.library
            .collections()
            .iter()
            .filter(|collection| self.classes.iter().any(|class| class.collection == collection.id))
    }
}

impl<'a> Shape<'a> {
    pub(crate) fn of(class: &'a Class, base: &'a Base) -> Option<Self> {
        let served = base.classes.iter().find(|served| served.id == class.id)?;
        Some(Self { class, base, parameters: served.parameters.as_ref().unwrap_or(&class.parameters) })
    }
}

fn read(files: &dyn Files, root: &Path, path: &Path) -> Result<Vec<u8>, bom_core::Diagnostic> {
    let path = root.join(path);
    let place = Source::new(path.to_string_lossy(), "").span(0..0);
    let unreadable = |error| UNREADABLE_FILE.says(format!("cannot read `{}`: {error}", path.display())).at(&place);
    if !files.canonical(&path).map_err(unreadable)?.starts_with(files.canonical(root).map_err(unreadable)?) {
        let fault = codes::OUTSIDE.says(format!("`{}` leads outside the repository", path.display()));
        return Err(fault.at(&place).with_help("put the file itself in place of the link"));
    }
    files.read(&path).map_err(unreadable)
}
