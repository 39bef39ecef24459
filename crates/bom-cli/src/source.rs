//! The arguments that name a source, and what is said while opening it.

use std::{
    collections::{BTreeSet, HashSet},
    path::PathBuf,
};

use bom_core::{
    Bom, Code, Diagnostic, Diagnostics, Disk, Files, Item, Quantity, Selection, Severity, Totals,
    identity::{Parts, parts_of},
    text::{counted, join, quoted},
};
use bom_joyent::Date;
use bom_project::{Options, Project, Revision};
use bom_report::Report;

use crate::{
    console,
    failure::{Failure, Outcome},
    output, values,
};

/// More would bury the answer; `check` prints them all.
const MOST_WARNINGS: usize = 10;

#[derive(Clone, clap::Args)]
pub(crate) struct SourceArgs {
    /// A .bommm file, a spreadsheet, a KiCad project, a Joyent database, a BOLTS repository or a saved graph
    #[arg(value_name = "SOURCE")]
    pub(crate) path: PathBuf,
    /// Read the source as it was at this git revision
    #[arg(long, value_name = "REV", help_heading = "Reading")]
    pub(crate) rev: Option<String>,
    /// Add the offers of a price list or of a shop's cart; repeat it for several
    #[arg(long, value_name = "FILE", help_heading = "Reading")]
    prices: Vec<PathBuf>,
    /// Say which column of a spreadsheet has a role, such as name or quantity: its header, its number from 1, or none
    #[arg(long, value_name = "ROLE=HEADER", value_parser = column, help_heading = "Reading")]
    column: Vec<(String, String)>,
    /// Read this sheet of a workbook; repeat it to add sheets together
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    sheet: Vec<String>,
    /// The decimal mark, where a spreadsheet does not show it
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"], help_heading = "Reading")]
    decimal: Option<String>,
    /// The encoding of a text table, such as windows-1250 or gbk [default: guessed]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Reading")]
    encoding: Option<String>,
    /// Leave out a spreadsheet's rows whose quantity cannot be read, and name them
    #[arg(long, help_heading = "Reading")]
    pub(crate) partial: bool,
    /// Judge a Joyent database's end-of-life dates on this day [default: today]
    #[arg(long, value_name = "DATE", help_heading = "Reading")]
    as_of: Option<Date>,
    /// The manufacturer of Joyent parts that name none [default: joyent]
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    default_manufacturer: Option<String>,
    /// Treat warnings as errors
    #[arg(long, help_heading = "Diagnostics")]
    pub(crate) strict: bool,
    /// Silence one kind of warning
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = warning_code, help_heading = "Diagnostics")]
    allow: Vec<&'static Code>,
    /// Print at most this many errors, and count the rest
    #[arg(long, value_name = "N", default_value_t = console::MOST_ERRORS, help_heading = "Diagnostics")]
    pub(crate) max_errors: usize,
    #[arg(skip)]
    is_stock: bool,
    #[arg(skip)]
    pub(crate) has_sections: bool,
    #[arg(skip)]
    pub(crate) has_variants: bool,
    /// Whether the flags about sheets may have been meant for another file.
    #[arg(skip)]
    shares_flags: bool,
}

fn encoding(name: &str) -> Result<String, String> {
    bom_sheet::Options::new().encoding(name)?;
    Ok(name.into())
}

fn column(text: &str) -> Result<(String, String), String> {
    let (role, header) = values::assignment(text)?;
    bom_sheet::Options::new().column(&role, &header)?;
    Ok((role, header))
}

fn warning_code(name: &str) -> Result<&'static Code, String> {
    let code = values::code(name)?;
    if code.severity() == Severity::Warning {
        Ok(code)
    } else {
        Err("that is an error, and only warnings can be allowed".into())
    }
}

/// A source without errors, and the warnings that are still to be printed.
pub(crate) struct Opened<'a> {
    args: &'a SourceArgs,
    pub(crate) project: &'static Project,
    /// The project's graph, at the values of `--with`.
    bom: &'static Bom,
    warnings: Diagnostics,
    /// Whether the warnings about procurables and suppliers bear on the answer too.
    is_buying: bool,
}

impl SourceArgs {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::new();
        self.is_stock.then(|| options.sheets().stock());
        self.as_of.map(|day| options.as_of(day));
        self.default_manufacturer.as_ref().map(|name| options.default_manufacturer(name));
        // The roles were checked while the arguments were parsed.
        for (role, header) in &self.column {
            options.sheets().column(role, header).ok();
        }
        for name in &self.sheet {
            options.sheets().sheet(name);
        }
        self.decimal.as_ref().map(|mark| options.sheets().decimal_comma(mark == "comma"));
        self.encoding.as_ref().map(|name| options.sheets().encoding(name).is_ok());
        self.partial.then(|| options.sheets().partial());
        self.has_sections.then(|| options.sheets().sections());
        self.has_variants.then(|| options.sheets().variants());
        options.sheets().for_any_file(self.shares_flags || !self.prices.is_empty());
        options
    }

    /// The same settings for a file of stock. The flags about sheets are its, unless the source may be a sheet too.
    pub(crate) fn for_stock(&self, path: &std::path::Path) -> Self {
        let stock = Self {
            path: path.into(),
            rev: None,
            prices: Vec::new(),
            is_stock: true,
            shares_flags: true,
            ..self.clone()
        };
        let is_bommm = self.path.extension().is_some_and(|extension| extension == "bommm");
        if is_bommm { stock } else { Self { column: Vec::new(), sheet: Vec::new(), ..stock } }
    }

    /// The same settings for the old side of a comparison, which is not blamed for its warnings or for parts whose life
    /// has ended since.
    pub(crate) fn former(&self, path: Option<&std::path::Path>, rev: Option<String>) -> Self {
        let allow = crate::codes().filter(|code| code.severity() == Severity::Warning).collect();
        Self {
            path: path.unwrap_or(&self.path).into(),
            rev,
            allow,
            as_of: "0001-01-01".parse().ok(),
            shares_flags: true,
            ..self.clone()
        }
    }

    /// The same settings, where a further spreadsheet may be what their flags are for.
    pub(crate) fn sharing_flags(&self) -> Self {
        Self { shares_flags: true, ..self.clone() }
    }

    /// The first flag about spreadsheets that is given.
    pub(crate) fn sheet_flag(&self) -> Option<&'static str> {
        let given = [
            ("--column", !self.column.is_empty()),
            ("--sheet", !self.sheet.is_empty()),
            ("--decimal", self.decimal.is_some()),
            ("--encoding", self.encoding.is_some()),
            ("--partial", self.partial),
        ];
        given.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }

    /// The error for a flag about spreadsheets, given for a source that has none.
    fn idle_flag(&self, project: &Project) -> Option<Diagnostic> {
        let has_sheets = !project.readings().is_empty() || !project.price_lists().is_empty();
        let flag = self.sheet_flag().filter(|_| !has_sheets && !self.shares_flags)?;
        let code = bom_sheet::CODES.iter().find(|code| code.name() == "sheet-idle-flag")?;
        let fault = code.says(format!("`{flag}` is for spreadsheets, and `{}` has none", self.path.display()));
        Some(fault.with_help("leave the flag out"))
    }

    /// A project that is already read.
    pub(crate) fn adopt(&self, project: &'static Project) -> Opened<'_> {
        Opened { args: self, project, bom: project.bom(), warnings: Diagnostics::new(), is_buying: false }
    }

    pub(crate) fn files(&self) -> Result<Box<dyn Files>, Diagnostic> {
        Ok(match &self.rev {
            Some(name) => Box::new(Revision::open(&self.path, name)?),
            None => Box::new(Disk),
        })
    }

    /// The source with the offers of `--prices`, which are today's whatever the revision of the source.
    fn read(&self) -> Result<Project, Diagnostics> {
        let mut project = self.options().open_in(&*self.files()?, &self.path)?;
        let mut of_lists = Self { partial: false, has_sections: false, has_variants: false, ..self.clone() };
        if !project.readings().is_empty() {
            of_lists.column.clear();
            of_lists.sheet.clear();
        }
        let mut faults = Diagnostics::new();
        for path in &self.prices {
            faults.keep(project.add_prices(&Disk, path, &of_lists.options()));
        }
        if faults.is_empty() { Ok(project) } else { Err(faults) }
    }

    /// The project if it could be read, and its diagnostics before `--allow` and `--strict`.
    pub(crate) fn load(&self) -> (Option<&'static Project>, Diagnostics) {
        match console::working(&format!("Reading {}", self.path.display()), || self.read()) {
            // The process ends soon, and freeing a large graph piece by piece would only delay that.
            Ok(project) => {
                let project = &*Box::leak(Box::new(project));
                project.readings().iter().for_each(|reading| console::say(&format!("note: {reading}")));
                project.price_lists().iter().for_each(|list| output::protect(&list.path));
                if !self.prices.is_empty() {
                    note_price_lists(project);
                }
                (Some(project), project.warnings().iter().cloned().chain(self.idle_flag(project)).collect())
            }
            Err(faults) => (None, faults),
        }
    }

    /// Says how the price lists were read, for an answer that rests on them. Under `--prices`, that is said anyway.
    pub(crate) fn note_prices(&self, project: &Project) {
        if self.prices.is_empty() {
            note_price_lists(project);
        }
    }

    /// Applies `--allow` and `--strict`.
    pub(crate) fn judge(&self, faults: impl IntoIterator<Item = Diagnostic>) -> Diagnostics {
        let kept = faults.into_iter().filter(|fault| fault.is_error() || !self.allow.contains(&fault.code()));
        kept.map(|fault| if self.strict { fault.into_error() } else { fault }).collect()
    }

    pub(crate) fn open(&self) -> Outcome<Opened<'_>> {
        let (project, faults) = self.load();
        let faults = self.judge(faults);
        if let Some(project) = project.filter(|_| !faults.has_errors()) {
            let is_buying = !self.prices.is_empty();
            return Ok(Opened { args: self, project, bom: project.bom(), warnings: faults, is_buying });
        }
        let errors: Vec<_> = faults.iter().filter(|fault| fault.is_error()).collect();
        console::diagnostics(errors.iter().copied(), self.max_errors);
        self.count_other_warnings(faults.len() - errors.len());
        Err(Failure::Exit(Failure::status_of(&faults)))
    }

    /// Opens it, with its parameters as `words` set them.
    pub(crate) fn open_with(&self, words: &[&str]) -> Outcome<Opened<'_>> {
        self.open()?.with(words)
    }

    /// Prints warnings that a command itself came upon. Under `--strict` they end it.
    pub(crate) fn warn(&self, warnings: impl IntoIterator<Item = Diagnostic>) -> Outcome {
        let warnings = self.judge(warnings);
        console::diagnostics(&warnings, self.max_errors);
        if warnings.has_errors() { Err(Failure::Exit(1)) } else { Ok(()) }
    }

    fn count_other_warnings(&self, count: usize) {
        if count > 0 {
            let warnings = counted(count, "other warning");
            let rev = self.rev.as_ref().map(|rev| format!(" --rev {rev}")).unwrap_or_default();
            let prices: String = self.prices.iter().map(|path| format!(" --prices {}", path.display())).collect();
            console::say(&format!("note: {warnings}; see `bom check {}{rev}{prices}`", self.path.display()));
        }
    }
}

fn note_price_lists(project: &Project) {
    project.price_lists().iter().for_each(|list| console::say(&format!("note: {list}")));
}

impl Opened<'_> {
    pub(crate) fn bom(&self) -> &'static Bom {
        self.bom
    }

    pub(crate) fn with(self, words: &[&str]) -> Outcome<Self> {
        let values = bom_variants::settings(self.bom, words)?;
        if values.is_empty() {
            return Ok(self);
        }
        Ok(Self { bom: Box::leak(Box::new(self.bom.with_values(&values)?)), ..self })
    }

    /// Adds the rows of spreadsheets that are missing from an answer.
    pub(crate) fn with_uncounted<'r>(&self, report: Report<'r>) -> Report<'r> {
        let rows: Vec<_> = self.project.readings().iter().flat_map(|reading| reading.uncounted()).collect();
        if rows.is_empty() && !self.args.partial { report } else { report.with_uncounted(&rows) }
    }

    pub(crate) fn buying(self) -> Self {
        self.args.note_prices(self.project);
        Self { is_buying: true, ..self }
    }

    /// The item that was named, or else the only top-level one.
    pub(crate) fn item(&self, id: Option<&str>) -> Outcome<Item<'static>> {
        let Some(id) = id else { return Ok(self.bom().root()?) };
        self.args.warn(self.bom().unreleased_warning(id))?;
        Ok(self.bom().find(id)?)
    }

    /// The item that was named, and if it was named by a number or name, the other items of its part.
    pub(crate) fn part(&self, id: Option<&str>) -> Outcome<(Item<'static>, Vec<Item<'static>>)> {
        let Some(id) = id else { return Ok((self.item(None)?, Vec::new())) };
        self.args.warn(self.bom().unreleased_warning(id))?;
        let mut items = self.bom().find_part(id)?;
        let item = items.remove(0);
        if items.is_empty() {
            let parts = parts_of(self.bom());
            let is_same = |other: &Item| *other != item && parts.leaders[other.index()] == parts.leaders[item.index()];
            let others: Vec<_> = self.bom().as_written().filter(is_same).map(|other| quoted(other.id())).collect();
            if !others.is_empty() {
                let others = join(others, "and");
                console::say(&format!(
                    "note: this is about {} alone, which is one part with {others}",
                    quoted(item.id())
                ));
            }
        }
        Ok((item, items))
    }

    /// Prints the warnings for items of a machine that share a number and stay two parts, unless their sheet has.
    pub(crate) fn warn_of_conflicts(&self, parts: &Parts, totals: &Totals<'static>) -> Outcome {
        let is_held = |id: &str| self.bom().get(id).is_some_and(|item| totals.get(item).is_some());
        let places = |warning: &Diagnostic| {
            let spans = warning.span().into_iter().chain(warning.related().map(|(span, _)| span));
            spans.map(|span| (span.source().name().to_owned(), span.line())).collect::<BTreeSet<_>>()
        };
        let said: HashSet<_> = self.project.warnings().iter().map(places).collect();
        let is_news = |warning: &Diagnostic| warning.subjects().all(is_held) && !said.contains(&places(warning));
        self.args.warn(parts.warnings(self.bom()).into_iter().filter(is_news))
    }

    /// The item that was named, or else all the top-level ones.
    pub(crate) fn items(&self, id: Option<&str>) -> Outcome<Vec<Item<'static>>> {
        let roots = if id.is_none() { self.bom().top_level() } else { Vec::new() };
        Ok(if roots.is_empty() { vec![self.item(id)?] } else { roots })
    }

    /// Only the picks of `words`, with every other choice left open.
    pub(crate) fn picks(&self, roots: &[Item], words: &[&str]) -> Outcome<Selection> {
        let selection = bom_variants::picks(roots, words)?;
        self.args.warn(bom_variants::idle_words(roots, words))?;
        Ok(selection)
    }

    /// The totals of the machine that `words` and the defaults make of an item.
    pub(crate) fn totals(&self, id: Option<&str>, words: &[&str], units: Quantity) -> Outcome<Totals<'static>> {
        let item = self.item(id)?;
        let resolution = console::working("Making the choices", || bom_variants::resolve(item, words))?;
        let totals = item.totals(units, &resolution.selection)?;
        self.args.warn(resolution.warnings)?;
        self.warn_about(|| totals.all().map(|total| total.item()));
        Ok(totals)
    }

    /// Prints the warnings that bear on the items of an answer, and counts the rest.
    pub(crate) fn warn_about<'i, I: IntoIterator<Item = Item<'i>>>(&self, items: impl FnOnce() -> I) {
        if self.warnings.is_empty() {
            return;
        }
        // A used source speaks of `id` where this one has `alias:id`.
        let spellings = |id: &'i str| [id].into_iter().chain(id.match_indices(':').map(move |(at, _)| &id[at + 1..]));
        let (packs, shops) = (
            self.bom().procurables().iter().map(|pack| &*pack.id),
            self.bom().suppliers().iter().map(|shop| &*shop.id),
        );
        let ids: HashSet<_> = items()
            .into_iter()
            .map(Item::id)
            .chain(packs.chain(shops).filter(|_| self.is_buying))
            .flat_map(spellings)
            .collect();
        let bearing = self.warnings.iter().filter(|warning| warning.subjects().any(|id| ids.contains(id)));
        let shown: Vec<_> = bearing.take(MOST_WARNINGS).collect();
        console::diagnostics(shown.iter().copied(), 0);
        self.args.count_other_warnings(self.warnings.len() - shown.len());
    }
}
