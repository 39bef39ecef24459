//! Content that may be parts, and is not read as such.

use std::ptr;

use bom_core::text::{counted, quoted};
use foldhash::HashSet;

use crate::{
    advice::{Fault, Faults, Flag},
    cells::{Origin, Row},
    codes,
    columns::{Counting, Layout},
    counted_names,
    grid::Page,
    numbers::is_numeric,
    options::NONE,
    selection::{Selection, designators_of},
    vocabulary::{Role, folded, words},
};

pub(crate) fn check(selection: &Selection, faults: &mut Faults) {
    faults.extend(selection.unread.iter().map(|layout| unread_table(layout, selection)));
    faults.extend(selection.side_sheets.iter().filter_map(|page| side_sheet(page)));
    if let Some(first) = selection.parts.first().filter(|_| selection.is_shopping_list) {
        let fault =
            codes::DOUBTFUL_ROW.says("no column has quantities, so each row is counted once").at(&first.table.span());
        let fault = Fault::from(fault.with_help("add a column `Qty`"));
        faults.push(fault.or_pass([Flag::Column(Role::Quantity, NONE.into())], "if that is right"));
    }
    for page in &selection.pages {
        faults.extend(parts_in_prose(page, selection));
        faults.extend(links_in_prose(page, selection));
    }
    faults.extend(selection.parts.iter().filter_map(rows_above_header));
    faults.extend(repeated_tables(&selection.parts));
}

fn side_sheet(page: &Page) -> Option<Fault> {
    let name = page.name.as_deref()?;
    let message = format!("the sheet {} looks like a draft or another view of the list, and is not read", quoted(name));
    let fault = Fault::from(codes::NOT_COUNTED.says(message).at(&page.row_span(page.rows.first()?)));
    Some(fault.or_pass([Flag::Sheet(name.into())], "to read it instead"))
}

fn unread_table(layout: &Layout, selection: &Selection) -> Fault {
    let table = &layout.table;
    let what = if table.is_list() { "list" } else { "table" };
    let example =
        table.full_rows().find_map(|row| Some(row.text(*layout.naming.first()?)).filter(|name| !name.is_empty()));
    let rows = counted(table.full_rows().count(), "row")
        + &example.map(|name| format!(", such as {}", quoted(name))).unwrap_or_default();
    let (why, help) = match layout.counting {
        Counting::InNames if table.is_list() => {
            ("may repeat the tables", "to count it, put it under a heading of its own")
        }
        Counting::Unknown => ("has no quantities", "to count it, give it quantities"),
        Counting::Column(_) if Role::NAMING.iter().all(|&role| !layout.has(role)) => {
            ("does not say what it counts", "to count it, head its names `Part`")
        }
        Counting::Column(_) if words::PRICE.any(&table.title.map(folded).unwrap_or_default()) => {
            ("seems to add up the cost of the other tables", "to use its prices, write them in those tables")
        }
        _ => ("does not have the same column of quantities", "to count it, give it that column"),
    };
    let fault = codes::NOT_COUNTED.says(format!("this {what} {why}, and is not read: {rows}")).at(&table.span());
    let is_on_other_sheet = selection.pages.iter().all(|page| !ptr::eq(*page, table.page));
    let sheet = table.page.name.clone().filter(|_| is_on_other_sheet).map(Flag::Sheet);
    let is_only_kind = selection.parts.iter().all(|layout| layout.counting == Counting::OneEach);
    let one_each = is_only_kind.then(|| Flag::Column(Role::Quantity, NONE.into()));
    Fault::from(fault.with_help(help)).or_pass(sheet, "to read that sheet instead").or_pass(one_each, "")
}

/// Rows above a header that are filled like the parts beneath it. The header may be misplaced, or may be none.
fn rows_above_header(layout: &Layout) -> Option<Fault> {
    /// A title block has a revision, a date or a count here and there.
    const FEWEST_ROWS: usize = 3;
    let (table, &name) = (&layout.table, layout.naming.first()?);
    let is_like_a_part = |row: &&Row| {
        let has_quantity =
            layout.column(Role::Quantity).and_then(|column| row.cells.get(column)).is_some_and(is_numeric);
        let has_count = counted_names::has_certain_count(row.text(name));
        let is_label = row.filled().next().is_some_and(|first| first.ends_with([':', '：']));
        row.origin == Origin::Cells && !row.text(name).is_empty() && !is_label && (has_quantity || has_count)
    };
    let rows: Vec<_> = table.preamble.iter().filter(is_like_a_part).collect();
    let first = rows.first().filter(|_| rows.len() >= FEWEST_ROWS)?;
    let problem = format!(
        "{} above the header may be parts, and are not counted, such as {}",
        counted(rows.len(), "row"),
        quoted(first.text(name))
    );
    Some(
        codes::NOT_COUNTED.says(problem).at(&table.page.row_span(first)).with_help("move the header above them").into(),
    )
}

/// One count is part of a sentence, and several in one paragraph are a list.
fn parts_in_prose(page: &Page, selection: &Selection) -> Vec<Fault> {
    let lists = selection.parts.iter().chain(&selection.unread).filter(|layout| layout.table.is_list());
    let listed: HashSet<_> = lists.flat_map(|layout| layout.table.rows.iter()).map(|row| row.range.start).collect();
    let counts = |row: &Row| if listed.contains(&row.range.start) { 0 } else { counted_names::counts_in(row.text(0)) };
    let paragraphs = page.rows.chunk_by(|a, b| a.origin == b.origin).filter(|rows| rows[0].origin == Origin::Prose);
    let lists = paragraphs.filter(|rows| rows.iter().map(counts).sum::<usize>() > 1);
    let warning = |rows: &[Row]| {
        let row = rows.iter().find(|row| counts(row) > 0)?;
        let fault =
            codes::NOT_COUNTED.says(format!("this text names parts, which are not counted: {}", quoted(row.text(0))));
        Some(
            fault
                .at(&page.row_span(row))
                .with_help("if the machine needs them too, put them in a table or a list")
                .into(),
        )
    };
    lists.filter_map(warning).collect()
}

/// Where a page has more lines that are only links than rows that are read, the links are its parts.
fn links_in_prose(page: &Page, selection: &Selection) -> Option<Fault> {
    /// Words. A longer line is a sentence that has a link in it.
    const LONGEST: usize = 12;
    let tables = || selection.parts.iter().map(|layout| &layout.table).filter(|table| ptr::eq(table.page, page));
    let read: HashSet<_> = tables().flat_map(|table| table.rows.iter()).map(|row| row.range.start).collect();
    let is_link = |row: &&Row| {
        let is_short = row.text(0).split(' ').count() <= LONGEST && !row.text(0).ends_with('.');
        row.origin == Origin::Prose && is_short && row.cells.iter().any(|cell| cell.link.is_some())
    };
    let links: Vec<_> = page.rows.iter().filter(is_link).filter(|row| !read.contains(&row.range.start)).collect();
    let first = links.first().filter(|_| links.len() > read.len())?;
    let problem = format!(
        "{} may name parts, and are not counted, such as {}",
        counted(links.len(), "link"),
        quoted(first.text(0))
    );
    let help = "if the machine needs them, put them in a table or a list";
    Some(codes::NOT_COUNTED.says(problem).at(&page.row_span(first)).with_help(help).into())
}

/// What marks the rows of a table: its designators, and each number, or else each name, with its quantity.
fn marks<'l>(layout: &'l Layout) -> [HashSet<(&'l str, &'l str)>; 2] {
    let number = [Role::Sku, Role::Mpn, Role::PartNumber].into_iter().find_map(|role| layout.column(role));
    let columns = number.or(layout.naming.first().copied()).zip(layout.column(Role::Quantity)).into_iter();
    let numbered = columns
        .flat_map(|(number, quantity)| layout.table.full_rows().map(move |row| (row.text(number), row.text(quantity))));
    [designators_of(layout).map(|word| (word, "")).collect(), numbered.filter(|(number, _)| number.len() > 2).collect()]
}

/// A table that mostly repeats earlier ones is more likely another version or view of them than more parts.
fn repeated_tables(layouts: &[Layout]) -> Vec<Fault> {
    /// Two assemblies may well share this many parts by chance.
    const COINCIDENCE: usize = 3;
    let (mut seen, mut faults) = (HashSet::default(), Vec::new());
    for (at, layout) in layouts.iter().enumerate().filter(|_| layouts.len() > 1) {
        if at > 0 && !ptr::eq(layout.table.page, layouts[at - 1].table.page) {
            seen.clear();
        }
        let own = marks(layout);
        let is_repeat = |marks: &HashSet<_>| marks.intersection(&seen).count() > COINCIDENCE.max(marks.len() / 2);
        if own.iter().any(is_repeat) {
            let fault = codes::DOUBTFUL_ROW.says("this table mostly repeats an earlier one, and both are counted");
            let help = "if it is another version of the same parts, move it to a file of its own";
            faults.push(fault.at(&layout.table.span()).with_help(help).into());
        }
        seen.extend(own.into_iter().flatten());
    }
    faults
}
