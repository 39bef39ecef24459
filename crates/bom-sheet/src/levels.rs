//! Which row contains which, and so which rows count.

mod by_depth;
mod by_name;
mod by_section;
mod doubts;

use bom_core::{Quantity, text::quoted};

pub(crate) use self::by_section::make_assemblies_of_headings;
use crate::{
    Options,
    advice::Faults,
    line::{Kind, Line, reasons},
    vocabulary::Role,
};

/// Gives each line its parent, and adds lines for the assemblies that have no row. Says what gave the levels, unless a
/// column with a role of its own did.
pub(crate) fn arrange(lines: &mut Vec<Line>, options: &Options, faults: &mut Faults) -> Option<String> {
    let layout = lines.first()?.layout;
    faults.extend(doubts::dates_for_numbering(lines));
    let has = |role| lines.iter().any(|line| is_placed(line) && !line.text(role).is_empty());
    let mut source = None;
    if has(Role::Level) {
        if !by_depth::outline(lines, Role::Level) {
            by_depth::level_numbers(lines, faults);
        }
    } else if has(Role::Parent) {
        by_name::parents(lines, faults);
    } else if has(Role::Path) {
        by_name::paths(lines);
    } else if options.is_off(Role::Level) {
        // The user has asked for a flat list.
    } else if by_depth::outline(lines, Role::Position) {
        source = layout.column(Role::Position).map(|column| layout.title(column));
    } else if let Some(found) = by_depth::layout_of_rows(lines, faults) {
        source = Some(found.into());
    } else if let Some(column) = layout.column(Role::Type) {
        by_section::types(lines, faults);
        source = Some(layout.title(column));
    }
    by_section::multiply(lines, faults);
    faults.extend(doubts::multiplied_twice(lines));
    faults.extend(doubts::assemblies_without_quantity(lines));
    source
}

/// Whether a row has a place among the levels.
fn is_placed(line: &Line) -> bool {
    matches!(line.kind, Kind::Part | Kind::Heading | Kind::NotFitted | Kind::Uncounted)
}

/// The positions of the lines, each before all beneath it. Lines whose parents lead in a circle are left out.
pub(crate) fn top_down(lines: &[Line]) -> Vec<usize> {
    let mut order = Vec::with_capacity(lines.len());
    let mut is_ordered = vec![false; lines.len()];
    let mut is_seen = vec![false; lines.len()];
    for start in 0..lines.len() {
        let mut chain = Vec::new();
        let mut next = Some(start);
        while let Some(at) = next.filter(|&at| !is_seen[at]) {
            is_seen[at] = true;
            chain.push(at);
            next = lines[at].parent;
        }
        if next.is_none_or(|above| is_ordered[above]) {
            chain.iter().for_each(|&at| is_ordered[at] = true);
            order.extend(chain.into_iter().rev());
        }
    }
    order
}

/// Makes assemblies of the rows with contents, leaves out what is in an assembly that does not count, and works out
/// each row's pieces in the whole machine.
pub(crate) fn settle(lines: &mut [Line], faults: &mut Faults) {
    let order = top_down(lines);
    if order.len() < lines.len() {
        return refuse_circle(lines, &order, faults);
    }
    for &at in &order {
        let Some(above) = lines[at].parent.map(|parent| (lines[parent].kind, lines[parent].reason)) else { continue };
        if above.0 == Kind::NotFitted || above.1 == reasons::UNREADABLE_QUANTITY {
            lines[at].set(above.0, above.1);
        }
    }
    let mut has_rows = vec![false; lines.len()];
    for &at in order.iter().rev() {
        // An assembly of which nothing counts is not itself a part to buy.
        if has_rows[at] && lines[at].kind == Kind::Part {
            lines[at].set(Kind::NotFitted, "nothing in it counts");
        }
        let Some(parent) = lines[at].parent else { continue };
        has_rows[parent] |= lines[at].kind != Kind::Heading;
        if lines[at].kind.is_counted() {
            lines[parent].set(Kind::Assembly, "rows stand within it");
        }
    }
    for &at in &order {
        let line = &mut lines[at];
        if line.kind == Kind::Assembly {
            // "2 sets" of an assembly are two of all that is in it.
            let sets = line.size.take().map_or(Quantity::ONE, |size| size.amount());
            line.count = line.count.unwrap_or(Quantity::ONE).times(sets).ok();
        }
        let above = lines[at].parent.map_or(Quantity::ONE, |parent| lines[parent].total_count);
        // A total that overflows is reported when it is asked for.
        lines[at].total_count = lines[at].count.unwrap_or(Quantity::ONE).times(above).unwrap_or_default();
    }
}

fn refuse_circle(lines: &mut [Line], ordered: &[usize], faults: &mut Faults) {
    let mut is_lost = vec![true; lines.len()];
    ordered.iter().for_each(|&at| is_lost[at] = false);
    let mut lost = lines.iter_mut().zip(is_lost).filter(|(_, is_lost)| *is_lost).map(|(line, _)| line).peekable();
    if let Some(line) = lost.peek() {
        let problem = format!("the parents of {} lead in a circle", quoted(&line.name));
        let help = "leave the parent of the top assembly empty";
        faults.push(line.fault(&bom_core::codes::CYCLE, line.layout.column(Role::Parent), &problem, help));
    }
    for line in lost {
        line.set(Kind::Uncounted, "its parents lead in a circle");
        line.parent = None;
    }
}
