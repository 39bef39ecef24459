//! Columns whose cells show how the rows are nested, whatever their headers say.

use foldhash::HashSet;

use super::Layout;
use crate::{
    cells::Row,
    profile::SAMPLE,
    tables::Table,
    vocabulary::{Role, words},
};

/// `2`, `..2` or `..`.
pub(crate) fn level(text: &str) -> Option<u32> {
    let digits = text.trim_end_matches(".0").trim_matches(['.', '-', '+', '*', ' ']);
    if digits.is_empty() { u32::try_from(text.len()).ok().filter(|&marks| marks > 0) } else { digits.parse().ok() }
}

/// Whether a column starts at the top and goes down a step at a time, or numbers the rows as an outline.
pub(crate) fn behaves_like_levels(table: &Table, column: usize) -> bool {
    let texts: Vec<_> =
        table.full_rows().take(SAMPLE).map(|row| row.text(column)).filter(|text| !text.is_empty()).collect();
    let is_within_previous = |pair: &[&str]| pair[1].strip_prefix(pair[0]) == Some(".1");
    if texts.windows(2).any(is_within_previous) && texts.first() == Some(&"1") {
        return true;
    }
    let Some(levels) = texts.iter().map(|text| level(text)).collect::<Option<Vec<_>>>() else { return false };
    let Some((&top, &deepest)) = levels.first().zip(levels.iter().max()) else { return false };
    let goes_stepwise = levels.windows(2).all(|pair| pair[1] >= top && pair[1] <= pair[0].saturating_add(1));
    let comes_back = levels.windows(2).any(|pair| pair[1] < pair[0]);
    let has_one_top = levels.iter().filter(|&&level| level == top).count() == 1;
    let has_siblings = levels.windows(2).any(|pair| pair[0] == pair[1] && pair[0] > top);
    // Ones and twos are as often counts of packs, unless they lead the table as levels do.
    let is_telling = deepest > top + 1 || has_one_top || column == 0;
    top <= 1 && deepest > top && goes_stepwise && (comes_back || has_one_top && has_siblings) && is_telling
}

/// Whether a column names other rows of the table, as one of parents does.
pub(crate) fn behaves_like_parents(layout: &Layout, column: usize) -> bool {
    let rows = || layout.table.full_rows().take(SAMPLE);
    let named: Vec<_> = rows().map(|row| row.text(column)).filter(|text| !text.is_empty()).collect();
    let distinct: HashSet<_> = named.iter().copied().collect();
    let is_named_by = |naming: usize| {
        // A row that names itself, as `Frame` in the group `Frame`, shows that the column only sorts the rows.
        let names_itself = rows().any(|row| !row.text(column).is_empty() && row.text(column) == row.text(naming));
        let found: HashSet<_> = rows().map(|row| row.text(naming)).filter(|name| distinct.contains(name)).collect();
        // Only the machine itself needs no row.
        !names_itself && !found.is_empty() && found.len() + 1 >= distinct.len()
    };
    let naming = [Role::Name, Role::PartNumber, Role::Description].into_iter().filter_map(|role| layout.column(role));
    named.len() > distinct.len()
        && 2 * named.len() >= rows().count()
        && naming.filter(|&naming| naming != column).any(is_named_by)
}

/// The steps of a path such as `Table/Leg`, or `table:1+leg:2` with the number of each instance.
pub(crate) fn steps(path: &str) -> impl Iterator<Item = &str> {
    let has_instances = without_instance(path) != path;
    let is_separator = move |c: char| if has_instances { c == '+' || c == '/' } else { matches!(c, '/' | '\\' | '>') };
    path.split(is_separator).map(|step| without_instance(step.trim())).filter(|step| !step.is_empty())
}

pub(crate) fn without_instance(step: &str) -> &str {
    step.rsplit_once(':').filter(|(_, number)| number.parse::<u32>().is_ok()).map_or(step, |(name, _)| name)
}

/// Whether most cells of a column go on from another of its cells by one step.
pub(crate) fn behaves_like_paths(table: &Table, column: usize) -> bool {
    let paths: HashSet<Vec<_>> = table.cells(column).take(SAMPLE).map(|cell| steps(&cell.text).collect()).collect();
    // In `Shop A / Shop B`, each also stands first elsewhere: they are alternatives.
    let roots: HashSet<_> = paths.iter().filter_map(|path| path.first()).collect();
    let continues = |path: &&Vec<_>| {
        path.split_last().is_some_and(|(last, parent)| paths.contains(parent) && !roots.contains(last))
    };
    let continuing = paths.iter().filter(|path| path.len() > 1).filter(continues).count();
    continuing > 1 && 2 * continuing >= paths.len()
}

/// Whether a column calls rows assemblies, and each opens a run of rows. In a flat list, a bought assembly stands
/// anywhere.
pub(crate) fn types_mark_assemblies(table: &Table, column: usize) -> bool {
    let is_marked = |row: &Row| words::ASSEMBLY.is(row.text(column));
    let rows = || table.full_rows().take(SAMPLE);
    let opens_runs =
        rows().next().is_some_and(is_marked) || rows().filter(|row| is_marked(row)).all(|row| row.follows_gap);
    let holds_parts = rows().skip_while(|row| !is_marked(row)).any(|row| !is_marked(row));
    opens_runs && holds_parts
}
