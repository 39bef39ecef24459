//! All that the server knows. It holds the present text only, so it does not grow with the number of edits.

use std::{
    collections::{BTreeMap, BTreeSet},
    path::{Path, PathBuf},
};

use bom_bommm::analysis::{File, Names, Occurrence, Used, Workspace};
use bom_project::{Options, Project};
use lsp_types::{self as lsp, Position, Uri};
use serde_json::Value;

use crate::{
    client::Client,
    documents::{Document, Documents, path_of},
    folders::{self, Found, MOST_FOLDERS},
    machine::Machine,
    positions::Lines,
};

#[derive(Default)]
pub(crate) struct State {
    pub(crate) client: Client,
    pub(crate) documents: Documents,
    pub(crate) workspace: Workspace,
    /// By main file: those that include or use an open document.
    pub(crate) machines: BTreeMap<PathBuf, Machine>,
    /// The words of `--with` that totals and costs are shown for.
    pub(crate) with: Vec<String>,
    /// What the user is still to be told.
    pub(crate) warnings: Vec<String>,
    folders: BTreeSet<PathBuf>,
    found: Found,
    /// The documents that were opened or edited since the last refresh.
    edited: BTreeSet<PathBuf>,
    /// Whether any file may have changed since then.
    is_disk_stale: bool,
}

/// One file, as a request sees it.
pub(crate) struct View<'a> {
    pub(crate) file: &'a File,
    /// The main file that it is a part of.
    pub(crate) main: &'a Path,
    pub(crate) names: Names<'a>,
    pub(crate) lines: Lines,
}

impl<'a> View<'a> {
    pub(crate) fn name_at(&self, position: Position) -> Option<Occurrence<'a>> {
        self.names.at(self.main, self.file, self.lines.offset(position))
    }
}

impl State {
    pub(crate) fn open(&mut self, params: lsp::DidOpenTextDocumentParams) {
        let path = path_of(params.text_document.uri.as_str());
        self.documents.0.insert(path.clone(), Document::new(params.text_document));
        self.edited.insert(path);
        self.distrust_disk();
    }

    pub(crate) fn edit(&mut self, params: lsp::DidChangeTextDocumentParams) {
        let uri = &params.text_document.uri;
        let Some((path, document)) = self.documents.0.iter_mut().find(|(_, open)| open.uri == *uri) else { return };
        document.version = params.text_document.version;
        params.content_changes.into_iter().for_each(|change| document.replace(change.range, change.text));
        self.edited.insert(path.clone());
    }

    pub(crate) fn close(&mut self, params: &lsp::DidCloseTextDocumentParams) {
        self.documents.0.retain(|_, open| open.uri != params.text_document.uri);
        self.distrust_disk();
    }

    pub(crate) fn add_folder(&mut self, uri: &str) {
        self.folders.insert(path_of(uri));
        self.distrust_disk();
    }

    pub(crate) fn change_folders(&mut self, params: &lsp::DidChangeWorkspaceFoldersParams) {
        for folder in &params.event.removed {
            self.folders.remove(&path_of(folder.uri.as_str()));
        }
        params.event.added.iter().for_each(|folder| self.add_folder(folder.uri.as_str()));
        self.distrust_disk();
    }

    /// Takes `with`, a word or a list of them, from the section `bommm` or from the top.
    pub(crate) fn configure(&mut self, settings: &Value) -> serde_json::Result<()> {
        self.with = match settings.get("bommm").unwrap_or(settings).get("with") {
            None => return Ok(()),
            Some(Value::Null) => Vec::new(),
            Some(Value::String(words)) => vec![words.clone()],
            Some(list) => serde_json::from_value(list.clone())?,
        };
        self.distrust_disk();
        Ok(())
    }

    pub(crate) fn distrust_disk(&mut self) {
        self.is_disk_stale = true;
    }

    pub(crate) fn has_changes(&self) -> bool {
        self.is_disk_stale || !self.edited.is_empty()
    }

    /// Loads again the machines that the changes bear on, and gives the documents that were edited.
    pub(crate) fn refresh(&mut self) -> BTreeSet<PathBuf> {
        let edited = std::mem::take(&mut self.edited);
        let is_disk_stale = std::mem::take(&mut self.is_disk_stale);
        if is_disk_stale {
            self.search_folders();
        }
        let open = self.documents.0.keys().filter(|path| File::is_bommm(path));
        self.workspace.update(&self.documents, open.chain(&self.found.files).cloned());

        // A spreadsheet or a part that is open may belong to any machine.
        let is_all_stale = is_disk_stale || edited.iter().any(|path| self.workspace.file(path).is_none());
        let mut former = std::mem::take(&mut self.machines);
        for main in self.workspace.main_files() {
            let reached = self.workspace.reached(main);
            if reached.iter().any(|file| self.documents.0.contains_key(file.path())) {
                let is_stale = is_all_stale || reached.iter().any(|file| edited.contains(file.path()));
                let machine = match former.remove(main) {
                    Some(machine) if !is_stale => machine,
                    former => Machine::load(&self.documents, main, former),
                };
                self.machines.insert(main.into(), machine);
            }
        }
        edited
    }

    fn search_folders(&mut self) {
        let found = folders::search(&self.folders, self.documents.0.keys());
        if found.is_cut_short && !self.found.is_cut_short {
            self.warnings.push(format!(
                "bommm searched only the first {MOST_FOLDERS} folders, so references and renames may miss files; \
                 open the machine's own folder"
            ));
        }
        self.found = found;
    }

    /// The main files that a file is a part of, the open ones first.
    pub(crate) fn mains_of(&self, file: &File) -> Vec<&Path> {
        let mut mains = self.workspace.main_files();
        mains.retain(|main| self.workspace.included(main).iter().any(|other| other.path() == file.path()));
        mains.sort_by_key(|main| !self.documents.0.contains_key(*main));
        mains
    }

    pub(crate) fn view(&self, uri: &Uri) -> Option<View<'_>> {
        let file = self.workspace.file(&path_of(uri.as_str()))?;
        let main = *self.mains_of(file).first()?;
        Some(View { file, main, names: Names::new(&self.workspace), lines: Lines::new(file.source.text()) })
    }

    /// The source of a `use` statement, unless it has errors.
    pub(crate) fn open_used(&self, used: &Used) -> Option<Project> {
        Options::new().open_used(&self.documents, used).ok()
    }
}
