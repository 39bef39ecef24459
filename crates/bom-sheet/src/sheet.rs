use std::{fmt, path::Path};

use bom_core::{
    Bom, Diagnostic, Diagnostics, Files, Source, Span,
    text::{counted, join, quoted, suggest_or_list},
};
use foldhash::HashSet;

use crate::{
    Options, codes,
    columns::{Columns, no_quantity},
    doubts,
    grid::{self, Page},
    items, levels,
    numbers::is_numeric,
    own_list,
    rows::{self, Findings},
    tables::{self, Table},
    vocabulary::Role,
};

/// A spreadsheet that was read without error.
#[derive(Debug)]
#[non_exhaustive]
pub struct Sheet {
    /// Its rows, under one top-level item that is named after the file.
    pub bom: Bom,
    /// What was guessed on the way.
    pub reading: Reading,
}

/// How a sheet was understood. It prints as one line, which users should see.
#[derive(Clone, Debug)]
pub struct Reading {
    file: String,
    /// For each different header.
    columns: Vec<String>,
    skipped: Vec<(Span, &'static str)>,
}

impl Reading {
    /// Each row that is neither blank, a header nor an item, and why.
    pub fn skipped(&self) -> impl ExactSizeIterator<Item = (&Span, &str)> {
        self.skipped.iter().map(|(span, why)| (span, *why))
    }
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}; {} skipped", self.file, join(&self.columns, "and then"), counted(self.skipped.len(), "row"))
    }
}

impl Sheet {
    /// Reads a CSV, TSV, XLSX, XLS, ODS or Markdown file, whatever its extension. Every fault is added to `faults`, and
    /// if any is an error there is no sheet.
    pub fn load(files: &dyn Files, path: &Path, options: &Options, faults: &mut Diagnostics) -> Option<Self> {
        let pages = faults.keep(grid::read(files, path))?;
        let start = Source::new(path.to_string_lossy(), "").span(0..0);
        let (file, stem) = (path.display().to_string(), path.file_stem().unwrap_or_default().to_string_lossy());
        let is_untouched = options.columns.is_empty() && options.sheets.is_empty() && options.decimal_mark.is_none();
        let has_one_list =
            || pages.iter().skip(1).all(|page| page.rows.iter().all(|row| row.text(0).starts_with("Total ")));
        if let Some(bom) = pages
            .first()
            .filter(|_| is_untouched && has_one_list())
            .and_then(|page| own_list::read(page, &stem, start.clone()))
        {
            let columns = vec!["part-number = Id, quantity = Count".into()];
            return Some(Self { bom, reading: Reading { file, columns, skipped: Vec::new() } });
        }
        let tables = faults.keep(
            choose(&pages, options).map_err(|fault| if fault.span().is_some() { fault } else { fault.at(&start) }),
        )?;
        let (mut found, mut nodes, mut summaries) = (Findings::default(), Vec::new(), Vec::new());
        for (table, columns) in &tables {
            let lines = rows::read(table, columns, options, &mut found);
            found
                .faults
                .extend(doubts::dates_for_numbering(&lines).into_iter().chain(doubts::unreadable_price(&lines)));
            let ((mut more, numbering), offset) = (levels::arrange(lines, &mut found.faults), nodes.len());
            found.faults.extend(doubts::multiplied_twice(&more, options));
            more.iter_mut().for_each(|node| node.parent = node.parent.map(|parent| parent + offset));
            nodes.append(&mut more);
            let sheet = table.page.name.as_ref().filter(|_| pages.len() > 1).map(|name| format!("sheet = {name}, "));
            let numbering = numbering.map(|column| format!(", levels = {}", columns.titles[column]));
            let summary = sheet.unwrap_or_default() + &columns.summary() + &numbering.unwrap_or_default();
            summaries.extend((summaries.len() < 5 && !summaries.contains(&summary)).then_some(summary));
        }
        note_other_rows(&tables, &mut found);
        let is_unread = |page: &&Page| {
            !page.is_hidden && !page.rows.is_empty() && !tables.iter().any(|(table, _)| std::ptr::eq(table.page, *page))
        };
        let unread: Vec<_> =
            pages.iter().filter(is_unread).filter_map(|page| page.name.as_deref()).map(quoted).collect();
        if let Some(last) = summaries.last_mut().filter(|_| !unread.is_empty()) {
            *last += &format!("; not read: {}", join(unread, "and"));
        }
        let lowered = items::lower(&nodes, &stem, start.clone(), &mut found);
        let Findings { faults: mut all, mut skipped } = found;
        let bom = all.keep(lowered).filter(|_| !all.has_errors());
        // Whatever is doubtful in a sheet bears on its totals, and so on every item's.
        let root = bom.as_ref().and_then(|bom| bom.root().ok());
        if root.is_some_and(|root| root.is_leaf()) && !options.is_stock {
            all.push(
                codes::COLUMNS
                    .says("no row has both a name and a quantity above 0")
                    .at(&start)
                    .with_help("add one, or pass `--column quantity=HEADER`"),
            );
        }
        all.sort();
        let is_sound = !all.has_errors();
        faults.extend(all.into_iter().map(|fault| root.iter().fold(fault, |fault, root| fault.about(root.id()))));
        skipped
            .sort_by(|(a, _), (b, _)| (a.source().name(), a.range().start).cmp(&(b.source().name(), b.range().start)));
        Some(Self { bom: bom.filter(|_| is_sound)?, reading: Reading { file, columns: summaries, skipped } })
    }
}

type Understood<'a> = Vec<(Table<'a>, Columns)>;

/// The tables of a page that have quantities. Others, such as KiCad's list of single components, are passed over.
fn understand<'a>(page: &'a Page, options: &Options) -> Result<Understood<'a>, Diagnostic> {
    let (mut understood, mut refusal) = (Vec::new(), None);
    for table in tables::find(page, options) {
        match Columns::of(&table, options) {
            Ok(columns) => understood.push((table, columns)),
            Err(fault) if fault.message().starts_with("no header") => refusal = refusal.or(Some(fault)),
            Err(fault) => return Err(fault),
        }
    }
    let has_numbers = |(table, columns): &(Table, Columns)| {
        columns
            .get(Role::Quantity)
            .is_some_and(|column| table.rows.iter().any(|row| row.cells.get(column).is_some_and(is_numeric)))
    };
    if understood.iter().any(has_numbers) {
        understood.retain(|entry| {
            entry.1.get(Role::Quantity).is_none_or(|column| {
                entry.0.rows.iter().any(|row| row.filled().nth(1).is_some() && !row.text(column).is_empty())
            })
        });
    }
    if !understood.is_empty() {
        return Ok(understood);
    }
    let header = tables::likeliest_header(&page.rows);
    let whole = Table {
        page,
        header: header.map(|at| &page.rows[at]),
        title: None,
        rows: &page.rows[header.map_or(0, |at| at + 1)..],
    };
    Err(match options.given(Role::Quantity) {
        _ if page.rows.is_empty() => codes::COLUMNS
            .says("the file is empty")
            .with_help("write a header such as `Name,Quantity`, and a row for each part"),
        Some(wanted) => {
            let fault = no_quantity(&whole);
            codes::COLUMNS
                .says(format!("there is no column {} with numbers", quoted(wanted)))
                .at(fault.span())
                .with_help(fault.help().unwrap_or_default())
        }
        None => refusal.unwrap_or_else(|| no_quantity(&whole)),
    })
}

fn choose<'a>(pages: &'a [Page], options: &Options) -> Result<Understood<'a>, Diagnostic> {
    let names = || pages.iter().filter_map(|page| page.name.as_deref());
    if !options.sheets.is_empty() && names().next().is_some() {
        let position = |wanted: &String| {
            let found = names()
                .position(|name| name == wanted)
                .or_else(|| names().position(|name| name.trim().eq_ignore_ascii_case(wanted.trim())));
            found.ok_or_else(|| {
                codes::WHICH_SHEET
                    .says(format!("there is no sheet {}", quoted(wanted)))
                    .with_help(suggest_or_list(wanted, names()))
            })
        };
        let wanted = options.sheets.iter().map(position).collect::<Result<std::collections::BTreeSet<_>, _>>()?;
        return Ok(wanted
            .into_iter()
            .map(|at| understand(&pages[at], options))
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .flatten()
            .collect());
    }
    let filled: Vec<_> = pages.iter().filter(|page| !page.is_hidden && !page.rows.is_empty()).collect();
    let has_list = |page: &&&Page| tables::find(page, options).iter().any(|table| !table.rows.is_empty());
    let lists: Vec<_> = filled.iter().filter(|page| filled.len() == 1 || has_list(page)).collect();
    match (&lists[..], filled.first().copied().or(pages.first())) {
        ([only], _) => understand(only, options),
        ([], Some(first)) => understand(first, options),
        _ => {
            let named = || lists.iter().filter_map(|page| page.name.as_deref());
            let help = format!(
                "pass {}; repeat the flag to add sheets together",
                join(named().map(|name| format!("`--sheet '{}'`", name.replace('\'', r"'\''"))), "or")
            );
            Err(codes::WHICH_SHEET
                .says(format!("{} hold a parts list", counted(named().count(), "sheet")))
                .with_help(help))
        }
    }
}

fn note_other_rows(tables: &Understood, found: &mut Findings) {
    for tables in tables.chunk_by(|a, b| std::ptr::eq(a.0.page, b.0.page)) {
        let page = tables[0].0.page;
        let within: HashSet<_> = tables
            .iter()
            .flat_map(|(table, _)| table.header.into_iter().chain(table.rows))
            .map(|row| row.range.start)
            .collect();
        let outside = page.rows.iter().filter(|row| !within.contains(&row.range.start));
        found.skipped.extend(outside.map(|row| {
            (
                page.row_span(row),
                if row.filled().nth(1).is_some() { "not in a table with quantities" } else { "a title or a note" },
            )
        }));
    }
}
