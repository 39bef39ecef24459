//! Follows the sheets down from the top, and gives each symbol its designator on each use of its sheet.

use std::{
    path::{Path, PathBuf},
    rc::Rc,
};

use bom_core::{
    Diagnostic, Diagnostics, Files, Source, Span,
    codes::LIMIT_EXCEEDED,
    text::{did_you_mean, quoted},
};
use foldhash::{HashMap, HashSet};

use crate::{
    codes,
    project::{self, Project},
    schematic::{self, Fields, Fitting, Instance, Schematic, Sheet, Symbol, field},
};

const DEEPEST_SHEET: usize = 32;
/// Of sheets and symbols, with each use of a sheet counted. A few files that each use the next twice come to millions.
const MOST_PLACED: usize = 200_000;

pub(crate) struct Design {
    /// Each after the one that it is on.
    pub(crate) pages: Vec<Page>,
}

/// One use of a file.
pub(crate) struct Page {
    pub(crate) schematic: Rc<Schematic>,
    pub(crate) file: PathBuf,
    /// The position of the page that it is on, and of the sheet there that stands for it.
    within: Option<(usize, usize)>,
    /// The position of its top page.
    top: usize,
    /// `/uuid/uuid` for the sheets down to it. That of a top page is empty.
    pub(crate) path: String,
    fitting: Fitting,
    /// The file, however it is spelt.
    identity: PathBuf,
}

/// A symbol on one page.
pub(crate) struct Placed<'d> {
    pub(crate) page: usize,
    pub(crate) symbol: &'d Symbol,
    pub(crate) designator: &'d str,
    pub(crate) unit: u32,
    pub(crate) fitting: Fitting,
    own_fields: Option<&'d Fields>,
}

impl<'d> Placed<'d> {
    pub(crate) fn fields(&self) -> impl Iterator<Item = (&'d str, &'d str)> {
        let own = self.own_fields;
        let own_text = move |name: &str| field(own?, name);
        self.symbol.fields.iter().map(move |(name, text)| (name.as_str(), own_text(name).unwrap_or(text)))
    }
}

struct Walk<'a> {
    files: &'a dyn Files,
    project: &'a Project,
    /// Nothing for a file with an error.
    opened: HashMap<PathBuf, Option<Rc<Schematic>>>,
    /// The sheets that have had their error, which each further use of their page would repeat.
    refused: HashSet<(PathBuf, usize)>,
    design: Design,
    faults: &'a mut Diagnostics,
}

pub(crate) fn read(files: &dyn Files, project: &Project, faults: &mut Diagnostics) -> Option<Design> {
    let design = Design { pages: Vec::new() };
    let mut walk = Walk { files, project, opened: HashMap::default(), refused: HashSet::default(), design, faults };
    for file in &project.top_sheets {
        walk.add_top_page(file);
    }
    let (mut next, mut placed) = (0, 0);
    while let Some(schematic) = walk.design.pages.get(next).map(|page| page.schematic.clone()) {
        placed += schematic.symbols.len() + schematic.sheets.len();
        if placed > MOST_PLACED {
            let problem = format!("with each use of a sheet, there are over {MOST_PLACED} symbols and sheets");
            let help = "give each board its own project, and `use` them from bommm";
            walk.faults.push(LIMIT_EXCEEDED.says(problem).at(&project.span).with_help(help));
            return None;
        }
        for (position, sheet) in schematic.sheets.iter().enumerate() {
            if let Err(fault) = walk.add_page(next, position, sheet)
                && walk.refused.insert((walk.design.pages[next].identity.clone(), position))
            {
                walk.faults.push(fault.at(&sheet.span));
            }
        }
        next += 1;
    }
    let Walk { design, faults, .. } = walk;
    (!faults.has_errors()).then_some(design)
}

impl Walk<'_> {
    fn add_top_page(&mut self, file: &Path) {
        let has_only_old_schematic = self.files.kind(&file.with_extension("sch")).is_ok();
        match self.identity(file) {
            Err(_) if has_only_old_schematic => {
                self.faults.push(project::legacy(&start_of(&file.with_extension("sch"))));
            }
            Err(fault) => self.faults.push(fault.at(&self.project.span)),
            Ok(identity) => {
                let Some(schematic) = self.open(file, &identity) else { return };
                let (file, top, fitting) = (file.into(), self.design.pages.len(), Fitting::Fitted);
                let page = Page { schematic, file, within: None, top, path: String::new(), fitting, identity };
                self.design.pages.push(page);
            }
        }
    }

    fn add_page(&mut self, parent: usize, position: usize, sheet: &Sheet) -> Result<(), Diagnostic> {
        if sheet.file.is_empty() {
            let fault = codes::SHEET.says(format!("the sheet {} names no file", quoted(&sheet.name)));
            return Err(fault.with_help("give it one in KiCad, or delete it"));
        }
        let file = self.file_of(sheet, &self.design.pages[parent]);
        let identity = self.identity(&file)?;
        if self.design.upwards(parent).any(|(page, _)| page.identity == identity) {
            let problem = format!("the sheet {} is `{}`, which it is a part of", quoted(&sheet.name), file.display());
            return Err(codes::SHEET.says(problem).with_help("give the sheet another file"));
        }
        if self.design.upwards(parent).count() > DEEPEST_SHEET {
            let fault = LIMIT_EXCEEDED.says(format!("sheets nest more than {DEEPEST_SHEET} deep"));
            return Err(fault.with_help("move some of them up"));
        }
        let Some(schematic) = self.open(&file, &identity) else { return Ok(()) };
        let above = &self.design.pages[parent];
        let (path, fitting) = (format!("{}/{}", above.path, sheet.uuid), above.fitting.max(sheet.fitting));
        let page = Page { schematic, file, within: Some((parent, position)), top: above.top, path, fitting, identity };
        self.design.pages.push(page);
        Ok(())
    }

    /// A sheet's file is named from the folder of the file that the sheet is in.
    fn file_of(&self, sheet: &Sheet, page: &Page) -> PathBuf {
        let written = sheet.file.replace('\\', "/");
        match written.strip_prefix("${KIPRJMOD}/") {
            Some(in_project) => self.project.folder.join(in_project),
            None => page.file.with_file_name(written),
        }
    }

    fn identity(&self, file: &Path) -> Result<PathBuf, Diagnostic> {
        self.files.kind(file).and_then(|_| self.files.canonical(file)).map_err(|error| {
            let beside = file.parent().and_then(|folder| self.files.list(folder).ok()).unwrap_or_default();
            let names = beside.iter().filter_map(|(name, _)| name.to_str()).filter(|name| name.ends_with(".kicad_sch"));
            let help = did_you_mean(&file.file_name().unwrap_or_default().to_string_lossy(), names);
            let fault = codes::SHEET.says(format!("cannot read the sheet `{}`: {error}", file.display()));
            fault.with_help(help.unwrap_or("add the file; if it is in a submodule, check that out".into()))
        })
    }

    fn open(&mut self, file: &Path, identity: &Path) -> Option<Rc<Schematic>> {
        let read = || {
            let source = Source::read(self.files, file)?;
            if source.text().starts_with("EESchema") {
                return Err(project::legacy(&source.span(0.."EESchema".len())));
            }
            schematic::read(&source)
        };
        self.opened.entry(identity.into()).or_insert_with(|| self.faults.keep(read()).map(Rc::new)).clone()
    }
}

fn start_of(file: &Path) -> Span {
    Source::new(file.to_string_lossy(), "").span(0..0)
}

impl Design {
    /// A page and those that it is on, each with the sheet that stands for it.
    pub(crate) fn upwards(&self, page: usize) -> impl Iterator<Item = (&Page, Option<&Sheet>)> {
        let pages = std::iter::successors(Some(&self.pages[page]), |page| Some(&self.pages[page.within?.0]));
        pages.map(|page| (page, page.within.map(|(above, sheet)| &self.pages[above].schematic.sheets[sheet])))
    }

    /// All but those whose designators start with `#`, which is how KiCad marks what is no part.
    pub(crate) fn symbols(&self, project: &str, faults: &mut Diagnostics) -> Vec<Placed<'_>> {
        let (mut placed, mut is_any_known_here) = (Vec::new(), false);
        for (at, page) in self.pages.iter().enumerate() {
            for symbol in &page.schematic.symbols {
                let instance = self.instance(page, symbol, project);
                is_any_known_here |= instance.is_some();
                let own = instance.map(|instance| instance.designator.as_str()).filter(|text| !text.is_empty());
                let designator = own.or(field(&symbol.fields, "Reference")).unwrap_or_default().trim();
                if !designator.starts_with('#') {
                    let unit = instance.and_then(|instance| instance.unit).unwrap_or(symbol.unit);
                    let (fitting, own_fields) = (page.fitting.max(symbol.fitting), instance.map(|own| &own.fields));
                    placed.push(Placed { page: at, symbol, designator, unit, fitting, own_fields });
                }
            }
        }
        faults.extend(self.lone_sheet_warning().filter(|_| !is_any_known_here));
        faults.extend(self.variant_warning());
        placed
    }

    fn instance<'d>(&'d self, page: &Page, symbol: &'d Symbol, project: &str) -> Option<&'d Instance> {
        let top = &self.pages[page.top].schematic;
        match symbol.instances.get(&format!("/{}{}", top.uuid, page.path)) {
            Some(copies) => copies.iter().rfind(|instance| instance.project == project).or(copies.last()),
            None => top.instances.get(&format!("{}/{}", page.path, symbol.uuid)),
        }
    }

    fn lone_sheet_warning(&self) -> Option<Diagnostic> {
        let top = self.pages.first().filter(|top| !top.schematic.is_top)?;
        let mut paths = top.schematic.symbols.iter().flat_map(|symbol| &symbol.instances);
        let is_beneath_another = paths.any(|(path, _)| path.matches('/').count() > 1);
        let problem = format!("`{}` is one sheet of a project, and only its parts are listed", top.file.display());
        let warning = codes::PART_OF_DESIGN.says(problem).at(&start_of(&top.file));
        is_beneath_another.then(|| warning.with_help("for the whole board, name the project's `.kicad_pro` file"))
    }

    fn variant_warning(&self) -> Option<Diagnostic> {
        let span = self.pages.iter().find_map(|page| page.schematic.variant.as_ref())?;
        let warning = codes::PART_OF_DESIGN.says("the project has design variants, and only the default is read");
        Some(warning.at(span).with_help("for another variant, export its list from KiCad"))
    }
}
