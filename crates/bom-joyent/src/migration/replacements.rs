//! Guesses which part took another's place. A wrong guess changes how a log reads, never what it adds up to.

use std::collections::BTreeMap;

use crate::{model::Line, number::Number};

/// A line that only one of two dashrolls has, and the last line before it that both have.
#[derive(Clone, Copy)]
struct Loose {
    part: Number,
    count: u64,
    after: Option<u32>,
}

fn loose(lines: &[Line], others: &[Line]) -> Vec<Loose> {
    let mut after = None;
    let describe = |line: &Line| {
        let entry = Loose { part: line.part, count: line.count, after };
        if others.iter().any(|other| other.part.base == line.part.base) {
            after = Some(line.part.base);
        }
        others.iter().all(|other| other.part != line.part).then_some(entry)
    };
    lines.iter().filter_map(describe).collect()
}

pub(super) fn between(old: &[Line], new: &[Line]) -> BTreeMap<Number, Number> {
    let (mut gone, mut come, mut pairs) = (loose(old, new), loose(new, old), BTreeMap::new());
    type Sign = fn(&Loose, &Loose) -> bool;
    // The strongest sign first. The weaker ones count only where they leave no doubt.
    let signs: [(Sign, bool); 4] = [
        (|a, b| a.part.base == b.part.base, false),
        (|a, b| a.after == b.after && a.count == b.count && a.part.prefix() == b.part.prefix(), false),
        (|a, b| a.count == b.count, true),
        (|a, b| a.after == b.after, true),
    ];
    for (suggests, must_be_only) in signs {
        for old in gone.clone() {
            let Some(at) = come.iter().position(|new| suggests(&old, new)) else { continue };
            let rivals = come.iter().filter(|new| suggests(&old, new)).count()
                + gone.iter().filter(|old| suggests(old, &come[at])).count();
            if rivals == 2 || !must_be_only {
                pairs.insert(old.part, come.remove(at).part);
                gone.retain(|other| other.part != old.part);
            }
        }
    }
    pairs
}
