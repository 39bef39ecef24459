//! Rows that are counted, though not every machine may hold them: options, tools, and other versions.

use bom_core::text::{join, quoted};

use crate::{
    advice::{Fault, Faults},
    codes, counted_names,
    line::{Kind, Line, names},
    marks,
    vocabulary::{Role, folded, words},
};

const HOW_TO_OMIT: &str = "to leave one out, write 0 for its quantity";

pub(crate) fn check(lines: &[Line], faults: &mut Faults) {
    warn_of_headings(lines, faults);
    faults.extend(marked_rows(lines));
    faults.extend(stand_ins(lines));
}

fn heads_extras(heading: &str) -> bool {
    /// Later in a heading, "Tools" is as often the name of a shop.
    const LEADING_WORDS: usize = 3;
    /// Later still, "optional" is a remark on one of the rows.
    const WORDS_OF_A_TITLE: usize = 10;
    let heading = folded(heading);
    words::OPTIONAL.any(&heading[..heading.len().min(WORDS_OF_A_TITLE)])
        || words::TOOLS.any(&heading[..heading.len().min(LEADING_WORDS)])
}

/// The parts under a heading of extras get that heading's warning.
fn is_unwarned_part(line: &&Line) -> bool {
    line.kind == Kind::Part && !line.section.is_some_and(heads_extras)
}

/// Whether a cell only says that its row is an option or a tool. `Alt. part: X` names a second source.
fn is_mark(text: &str) -> bool {
    /// In bytes. A longer text is a remark.
    const LONGEST: usize = 32;
    if text.len() > LONGEST || text.contains(|c: char| c.is_ascii_digit()) {
        return false;
    }
    match &folded(text)[..] {
        [only] => words::OPTIONAL.has(only) || words::TOOLS.has(only),
        [first, second] => [first, second].iter().any(|word| words::TOOLS.has(word) || word.starts_with("option")),
        [first, ..] => first == "optional",
        [] => false,
    }
}

/// `Strap, instead of the handle`: with both counted, one is bought for nothing.
fn stand_ins(lines: &[Line]) -> Option<Fault> {
    let says_so =
        |text: &str| text.contains("instead") || text.contains("(alternative") || text.contains("Alternative:");
    let is_stand_in = |line: &&Line| says_so(&line.name) || says_so(line.text(Role::Assembly));
    let found: Vec<_> = lines.iter().filter(is_unwarned_part).filter(is_stand_in).collect();
    let problem = format!("rows that stand in for others are counted too: {}", names(&found));
    Some(found.first()?.fault(&codes::DOUBTFUL_ROW, None, &problem, HOW_TO_OMIT))
}

/// One warning for the rows that a status, a category or a column of ticks sets apart.
fn marked_rows(lines: &[Line]) -> Option<Fault> {
    let layout = lines.first()?.layout;
    let is_status = |&column: &usize| layout.naming.first() != Some(&column) && !layout.profiles[column].is_figures();
    let columns = layout.unused().chain(layout.column(Role::Assembly)).chain(layout.column(Role::Type));
    columns.filter(is_status).find_map(|column| {
        let title = layout.table.header.text(column);
        let (is_optional, is_required) = (words::OPTIONAL.is(title), words::REQUIRED.is(title));
        let says_so = |text: &str| match text {
            "" => false,
            _ if is_optional => marks::is_yes(text),
            _ => is_mark(text) || is_required && marks::is_no(text),
        };
        let is_marked = |line: &&Line| says_so(line.text_at(column)) && line.text_at(column) != line.name;
        let marked: Vec<_> = lines.iter().filter(is_unwarned_part).filter(is_marked).collect();
        let mut marks: Vec<_> = marked.iter().map(|line| quoted(line.text_at(column))).collect();
        marks.sort_unstable();
        marks.dedup();
        let problem = format!(
            "rows with {} under {} are counted like any others: {}",
            join(marks, "or"),
            quoted(&layout.title(column)),
            names(&marked)
        );
        Some(marked.first()?.fault(&codes::DOUBTFUL_ROW, Some(column), &problem, HOW_TO_OMIT))
    })
}

/// `Leg (4x)` above its parts leaves open whether they are for one leg or for all four, and `Alternatives` whether
/// they are needed at all.
fn warn_of_headings(lines: &[Line], faults: &mut Faults) {
    let count_of = |heading: &str| {
        counted_names::split(heading).filter(|found| found.is_certain && found.count > 1).map(|found| found.count)
    };
    let mut parts = lines.iter().filter(|line| line.kind == Kind::Part && line.parent.is_none()).collect::<Vec<_>>();
    parts.dedup_by_key(|line| line.section);
    for line in parts {
        if let Some(heading) = line.section.filter(|heading| heads_extras(heading)) {
            let problem = format!("the rows under {} are counted like any others", quoted(heading));
            let help = format!("{HOW_TO_OMIT}; `bom import --sections` gives them an assembly of their own");
            faults.push(line.fault(&codes::DOUBTFUL_ROW, None, &problem, &help));
        }
        if let Some((heading, count)) = line.section.and_then(|heading| Some((heading, count_of(heading)?))) {
            let problem = format!("the rows under {} are counted once, and not {count} times", quoted(heading));
            faults.push(line.fault(
                &codes::DOUBTFUL_ROW,
                None,
                &problem,
                "if they are for one of those, add a column `Multiplier`",
            ));
        }
    }
}

/// `Option A` and `Option B` are seldom both built.
pub(crate) fn warn_of_versions(lines: &[Line], faults: &mut Faults) {
    let parts = lines.iter().filter(|line| line.kind == Kind::Part && line.parent.is_none());
    let mut firsts: Vec<_> = parts.filter_map(|line| Some((line.section?, line))).collect();
    firsts.dedup_by_key(|(heading, _)| *heading);
    let versions: Vec<_> = firsts.into_iter().map(|(heading, line)| (heading, folded(heading), line)).collect();
    let mut by_word = foldhash::HashMap::default();
    for (heading, heading_words, line) in &versions {
        for word in heading_words.iter().filter(|word| words::VERSION.has(word)) {
            let first = *by_word.entry(word).or_insert(*heading);
            if first != *heading {
                let problem = format!("the rows under {} and {} are added together", quoted(first), quoted(heading));
                let help = "if only one is built, write 0 for the quantities of the other, or move it to its own sheet";
                return faults.push(line.fault(&codes::DOUBTFUL_ROW, None, &problem, help));
            }
        }
    }
}
