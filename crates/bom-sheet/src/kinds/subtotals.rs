//! Headings that carry the number of pieces beneath them, as `Resistors | 26` does.

use bom_core::Quantity;

use crate::{
    line::{Kind, Line},
    vocabulary::Role,
};

/// A row with fewer cells than this says no more than such a heading.
const FULL: usize = 4;

pub(super) fn find(lines: &mut [Line]) {
    let cells = |line: &Line| line.row.map_or(0, |row| row.filled().take(FULL).count());
    let is_bare = |line: &Line| line.kind == Kind::Part && cells(line) == 2 && line.cell(Role::Quantity).is_some();
    let candidates: Vec<_> = (1..lines.len())
        .filter(|&next| is_bare(&lines[next - 1]) && cells(&lines[next]) == FULL)
        .map(|next| next - 1)
        .collect();
    let adds_up = |&&at: &&usize| {
        let beneath = lines[at + 1..].iter().take_while(|line| line.kind == Kind::Part && !is_bare(line));
        let sum =
            beneath.clone().filter_map(|line| line.number(Role::Quantity)).try_fold(Quantity::ZERO, Quantity::plus);
        beneath.count() > 1 && sum.ok() == lines[at].number(Role::Quantity)
    };
    // One may be chance, and a few may be out of date.
    let confirmed = candidates.iter().filter(adds_up).count();
    if confirmed > 1 && 2 * confirmed > candidates.len() {
        for at in candidates {
            lines[at].set(Kind::Heading, "it adds up the rows beneath it");
        }
    }
}
