use std::collections::BTreeMap;

use bom_core::{Item, Quantity};

use crate::{Database, model::Roll};

/// One dashroll of a part, and how it differs from the one before.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dashroll<'a> {
    /// The dashroll in the graph.
    pub item: Item<'a>,
    /// Its revision. An OEM part has none.
    pub rev: Option<u8>,
    /// Whether it is at revision 50 or above.
    pub released: bool,
    /// Whether it is the last one released.
    pub active: bool,
    /// What it changed. The first dashroll adds all its constituents.
    pub changes: Vec<Change<'a>>,
}

/// One difference between neighbouring dashrolls.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Change<'a> {
    /// The first item gave way to the second.
    Replaced(Item<'a>, Item<'a>),
    /// So many more of an item.
    Added(Item<'a>, Quantity),
    /// So many fewer of an item.
    Removed(Item<'a>, Quantity),
    /// A generic property, `mfg` or `ref`, took this value.
    Set(&'static str, String),
}

impl Database {
    /// Every known dashroll of the part that `item` belongs to, oldest first.
    pub fn history(&self, item: Item<'_>) -> Vec<Dashroll<'_>> {
        let Some(part) = self.part(item) else { return Vec::new() };
        let earlier = std::iter::once(None).chain(part.rolls.iter().map(Some));
        let describe = |(roll, before): (&Roll, _)| {
            let active = part.active().is_some_and(|active| active.number == roll.number);
            let (item, changes) = (self.item(roll.number)?, self.changes(before, roll)?);
            Some(Dashroll { item, rev: roll.rev, released: roll.is_released(), active, changes })
        };
        part.rolls.iter().zip(earlier).filter_map(describe).collect()
    }

    fn changes(&self, before: Option<&Roll>, roll: &Roll) -> Option<Vec<Change<'_>>> {
        let mut changes = Vec::new();
        for &(old, new) in &roll.replaced {
            changes.extend(self.item(old).zip(self.item(new)).map(|(old, new)| Change::Replaced(old, new)));
        }
        let successors: BTreeMap<_, _> = roll.replaced.iter().copied().collect();
        let mut net: BTreeMap<_, i128> = roll.lines.iter().map(|line| (line.part, line.count.into())).collect();
        for line in before.iter().flat_map(|before| &before.lines) {
            *net.entry(*successors.get(&line.part).unwrap_or(&line.part)).or_default() -= i128::from(line.count);
        }
        for (part, difference) in net.into_iter().filter(|&(_, difference)| difference != 0) {
            let change = if difference > 0 { Change::Added } else { Change::Removed };
            changes
                .extend(self.item(part).zip(Quantity::fraction(difference.abs(), 1).ok()).map(|(i, n)| change(i, n)));
        }
        let (Some(old), new) = (before.map(|before| &before.generic), &roll.generic) else { return Some(changes) };
        if old.mfg != new.mfg {
            changes.push(Change::Set("mfg", new.mfg.clone()?));
        }
        if old.references != new.references {
            let uris: Vec<_> = new.references.iter().map(|reference| reference.uri.as_str()).collect();
            changes.push(Change::Set("ref", uris.join(", ")));
        }
        Some(changes)
    }
}
