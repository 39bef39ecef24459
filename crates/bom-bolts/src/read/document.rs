//! One YAML file with all that it includes.

use std::{
    cell::Cell,
    path::{Component, Path, PathBuf},
};

use bom_core::{
    Diagnostic, Diagnostics, FileKind, Files, Source, Span,
    codes::{LIMIT_EXCEEDED, UNREADABLE_FILE},
    text::quoted,
};

use crate::{
    codes,
    yaml::{self, Node, Yaml},
};

const LARGEST_FILE: usize = 16 << 20;
const DEEPEST_INCLUDE: usize = 16;
/// What opening a file counts against the values, so that a few files cannot include each other without end.
const COST_OF_A_FILE: usize = 100;

struct Includer<'a> {
    files: &'a dyn Files,
    root: PathBuf,
    chain: Vec<PathBuf>,
    budget: Cell<usize>,
    faults: Diagnostics,
}

pub(crate) fn read(files: &dyn Files, root: &Path, path: &Path) -> Result<Node, Diagnostics> {
    let root = files.canonical(root).unwrap_or(root.into());
    let mut includer =
        Includer { files, root, chain: Vec::new(), budget: Cell::new(yaml::MOST_VALUES), faults: Diagnostics::new() };
    let node = includer.file(path, files.canonical(path).unwrap_or(path.into()))?;
    if includer.faults.is_empty() { Ok(node) } else { Err(includer.faults) }
}

impl Includer<'_> {
    fn file(&mut self, path: &Path, identity: PathBuf) -> Result<Node, Diagnostic> {
        let source = Source::read(self.files, path)?;
        if source.text().len() > LARGEST_FILE {
            let fault = LIMIT_EXCEEDED.says(format!("`{}` is over the limit of 16 MiB", path.display()));
            return Err(fault.at(&source.span(0..0)).with_help("split the collection"));
        }
        self.budget.set(self.budget.get().saturating_sub(COST_OF_A_FILE + source.text().len() / 64));
        let mut node = yaml::parse(&source, &self.budget)?;
        self.chain.push(identity);
        self.expand(&mut node, path.parent().unwrap_or(path));
        self.chain.pop();
        Ok(node)
    }

    fn expand(&mut self, node: &mut Node, folder: &Path) {
        match &mut node.value {
            Yaml::List(entries) => entries.iter_mut().for_each(|entry| self.expand(entry, folder)),
            Yaml::Map(pairs) => pairs.iter_mut().for_each(|(_, value)| self.expand(value, folder)),
            Yaml::Include(name) if self.budget.get() > 0 => match self.include(folder, name, &node.span) {
                Ok(included) => *node = included,
                Err(fault) => self.faults.push(fault),
            },
            _ => {}
        }
    }

    fn include(&mut self, folder: &Path, name: &str, span: &Span) -> Result<Node, Diagnostic> {
        let (path, shown) = (folder.join(name.replace('\\', "/")), quoted(name));
        let refuse = |code: &'static bom_core::Code, problem: &str, help: &str| {
            code.says(format!("the include {shown} {problem}")).at(span).with_help(help)
        };
        let missing = || {
            refuse(&UNREADABLE_FILE, "is not a file that can be read", "a path is relative to the file that names it")
        };
        let identity = self.files.canonical(&path).map_err(|_| missing())?;
        if !identity
            .strip_prefix(&self.root)
            .is_ok_and(|rest| rest.components().all(|part| matches!(part, Component::Normal(_))))
        {
            Err(refuse(&codes::INCLUDE, "is outside the repository", "move the file under `data/`"))
        } else if self.chain.contains(&identity) {
            Err(refuse(&codes::INCLUDE, "is a cycle: that file is being read", "remove it"))
        } else if self.chain.len() > DEEPEST_INCLUDE {
            Err(refuse(
                &LIMIT_EXCEEDED,
                &format!("nests more than {DEEPEST_INCLUDE} deep"),
                "include it from the collection itself",
            ))
        } else if self.files.kind(&path).ok() != Some(FileKind::File) {
            Err(missing())
        } else {
            self.file(&path, identity)
        }
    }
}
