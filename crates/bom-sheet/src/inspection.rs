//! An account of every column and row of a sheet.

use std::ptr;

use bom_core::{Measure, Quantity, Span};
use foldhash::HashSet;

use crate::{
    cells::{Origin, Row},
    columns::{Evidence, Layout},
    fitting,
    grid::Page,
    line::{Kind, Line, reasons},
    selection::Selection,
    steps::Outcome,
    vocabulary::Fit,
};

/// How a sheet is read.
#[derive(Debug)]
pub struct Inspection {
    /// The line that every command prints.
    pub summary: String,
    /// Of each table in turn.
    pub columns: Vec<InspectedColumn>,
    /// Those that are not blank.
    pub rows: Vec<InspectedRow>,
    /// Those that the sheet states.
    pub totals: Vec<InspectedTotal>,
    /// The pieces of all the parts.
    pub pieces: Quantity,
}

/// A column of a table.
#[derive(Debug)]
pub struct InspectedColumn {
    /// The header of its table.
    pub table: Span,
    /// From 1.
    pub number: usize,
    /// Empty if it has none.
    pub header: String,
    /// As `--column` names it.
    pub role: Option<&'static str>,
    /// Why it has the role, or else what becomes of it.
    pub reason: String,
}

/// A row, and what became of it.
#[derive(Debug)]
pub struct InspectedRow {
    /// Where it is.
    pub span: Span,
    /// Such as `part` or `total`.
    pub kind: &'static str,
    /// Empty where the kind says all.
    pub reason: &'static str,
    /// The name of a part or assembly, or else how the row starts.
    pub name: String,
    /// Its pieces in the whole machine.
    pub count: Option<Quantity>,
    /// The size of each piece.
    pub size: Option<Measure>,
    /// The name of its assembly.
    pub parent: Option<String>,
    /// What its pieces cost, as their share of any pack.
    pub cost: Option<Quantity>,
}

/// A total that the sheet states, beside ours.
#[derive(Debug)]
pub struct InspectedTotal {
    /// Its row.
    pub span: Span,
    /// `price` or `quantity`.
    pub matter: &'static str,
    /// The sheet's.
    pub stated: Quantity,
    /// What the rows come to.
    pub ours: Quantity,
    /// Whether they differ by no more than rounding.
    pub agrees: bool,
}

/// What became of one row.
pub(crate) struct Account<'l> {
    pub(crate) span: Span,
    pub(crate) kind: Kind,
    pub(crate) reason: &'static str,
    pub(crate) name: String,
    /// Whether it is a document's running text, and no row of a table.
    pub(crate) is_prose: bool,
    line: Option<&'l Line<'l>>,
}

/// How a row starts.
pub(crate) fn excerpt(row: &Row) -> String {
    const LONGEST: usize = 60;
    row.filled().flat_map(|text| [" | ", text]).skip(1).flat_map(str::chars).take(LONGEST).collect()
}

/// The rows of the wanted kinds, in the order of the file.
pub(crate) fn accounts<'l>(
    selection: &Selection,
    outcome: &'l Outcome<'l>,
    is_wanted: impl Fn(Kind) -> bool,
) -> Vec<Account<'l>> {
    let mut accounts = Vec::new();
    let layouts = || selection.parts.iter().chain(&selection.prices);
    for line in outcome.lines.iter().chain(&outcome.price_lines).filter(|line| is_wanted(line.kind)) {
        let Some(row) = line.row.filter(|_| layouts().any(|layout| ptr::eq(layout, line.layout))) else { continue };
        let is_named = !line.name.is_empty() && !matches!(line.kind, Kind::Total | Kind::Note);
        let name = if is_named { line.name.to_string() } else { excerpt(row) };
        accounts.push(Account {
            span: line.span(),
            kind: line.kind,
            reason: line.reason,
            name,
            is_prose: false,
            line: Some(line),
        });
    }
    for page in selection.pages.iter().copied().chain(selection.prices.iter().map(|layout| layout.table.page)) {
        accounts.extend(outside_tables(page, selection).into_iter().filter(|account| is_wanted(account.kind)));
    }
    accounts.sort_by(|a, b| {
        (a.span.source().name(), a.span.range().start).cmp(&(b.span.source().name(), b.span.range().start))
    });
    // A total above a header is both a line and outside the tables.
    accounts.dedup_by(|later, first| {
        later.line.is_none() && first.kind == Kind::Total && later.span.to_string() == first.span.to_string()
    });
    accounts
}

/// The headers of a page, and the rows that are in no table that is read.
fn outside_tables<'l>(page: &Page, selection: &Selection) -> Vec<Account<'l>> {
    let starts = |layouts: &[Layout], rows: for<'x> fn(&'x Layout) -> &'x [Row]| -> HashSet<_> {
        layouts
            .iter()
            .filter(|layout| ptr::eq(layout.table.page, page))
            .flat_map(rows)
            .map(|row| row.range.start)
            .collect()
    };
    let both = |rows: for<'x> fn(&'x Layout) -> &'x [Row]| {
        [&selection.parts, &selection.prices].map(|layouts| starts(layouts, rows))
    };
    let (read, headers) = (both(|layout| &layout.table.rows), both(|layout| layout.table.header.rows));
    let unread = starts(&selection.unread, |layout| &layout.table.rows);
    let is_in = |sets: &[HashSet<usize>], row: &Row| sets.iter().any(|set| set.contains(&row.range.start));
    let account = |row: &Row| {
        let (kind, reason) = match row.origin {
            _ if is_in(&headers, row) => (Kind::Header, ""),
            _ if unread.contains(&row.range.start) => (Kind::Uncounted, "not in a table with quantities"),
            Origin::Heading => (Kind::Heading, reasons::TITLE_OR_NOTE),
            _ if row.filled().nth(1).is_some() => (Kind::Note, "not in a table with quantities"),
            _ if is_title(row, selection) => (Kind::Heading, reasons::TITLE_OR_NOTE),
            _ => (Kind::Note, reasons::TITLE_OR_NOTE),
        };
        let is_prose = matches!(row.origin, Origin::Prose | Origin::ListItem) && kind != Kind::Uncounted;
        Account { span: page.row_span(row), kind, reason, name: excerpt(row), is_prose, line: None }
    };
    page.rows.iter().filter(|row| !is_in(&read, row)).map(account).collect()
}

fn is_title(row: &Row, selection: &Selection) -> bool {
    selection.parts.iter().any(|layout| {
        layout.table.preamble.last().is_some_and(|last| ptr::eq(last, row)) && layout.table.title.is_some()
    })
}

impl Inspection {
    pub(crate) fn new(selection: &Selection, outcome: &Outcome, summary: String) -> Self {
        let layouts = selection.parts.iter().chain(&selection.prices).filter(|layout| !layout.table.is_list());
        let row = |account: Account| {
            let line = account.line.filter(|line| line.kind.is_counted());
            InspectedRow {
                span: account.span,
                kind: account.kind.name(),
                reason: account.reason,
                name: account.name,
                count: line.map(|line| line.total_count),
                size: line.and_then(|line| line.size.as_deref().cloned()),
                parent: line.and_then(|line| Some(outcome.lines[line.parent?].name.to_string())),
                cost: line.and_then(|line| line.price_of_one_piece()?.times(line.total_count).ok()),
            }
        };
        let total = |total: &crate::reconcile::Comparison| InspectedTotal {
            span: total.span.clone(),
            matter: total.matter,
            stated: total.stated,
            ours: total.ours,
            agrees: total.agrees,
        };
        let parts = outcome.lines.iter().filter(|line| line.kind == Kind::Part);
        Self {
            summary,
            columns: layouts.flat_map(columns).collect(),
            rows: accounts(selection, outcome, |_| true).into_iter().map(row).collect(),
            totals: outcome.comparisons.iter().map(total).collect(),
            pieces: parts.fold(Quantity::ZERO, |sum, line| sum.plus(line.total_count).unwrap_or(sum)),
        }
    }
}

fn columns(layout: &Layout) -> Vec<InspectedColumn> {
    let (header, marks) = (&layout.table.header, fitting::columns(layout));
    let is_shown = |&column: &usize| !header.text(column).is_empty() || !layout.profiles[column].is_blank();
    let inspected = |column: usize| {
        let attribute = layout.attributes.iter().find(|attribute| attribute.column == column);
        let (role, reason) = match (layout.assignment(column), attribute) {
            (Some((role, evidence)), _) => (Some(role.name()), explained(evidence).into()),
            _ if marks.iter().any(|&(marked, _)| marked == column) => {
                (Some("dnp"), explained(Evidence::Header(Fit::Plain)).into())
            }
            _ if layout.naming.first() == Some(&column) => (Some("name"), "the first column of text".into()),
            _ if layout.profiles[column].is_blank() => (None, "empty".into()),
            _ if layout.models.contains(&column) => (None, "the quantities of one model".into()),
            (_, Some(attribute)) if attribute.identifies => {
                (None, format!("the attribute `{}`, which tells parts apart", attribute.name))
            }
            (_, Some(attribute)) => (None, format!("the attribute `{}`", attribute.name)),
            _ => (None, "a sum over the row's pieces, which is not kept".into()),
        };
        InspectedColumn {
            table: layout.table.span(),
            number: column + 1,
            header: header.text(column).into(),
            role,
            reason,
        }
    };
    (0..layout.table.width()).filter(is_shown).map(inspected).collect()
}

fn explained(evidence: Evidence) -> &'static str {
    match evidence {
        Evidence::Flag => "`--column` says so",
        Evidence::Header(Fit::Plain | Fit::Likely) => "its header",
        Evidence::Header(_) => "its header and its cells",
        Evidence::Product => "one column is the product of two others",
        Evidence::Guess => "no other column could have the role",
        Evidence::Contents => "its cells",
    }
}
