use std::collections::HashSet;

use bom_core::{
    Diagnostic, Item, Quantity, Selection, Usage, Use,
    text::{join, natural_cmp},
};

use super::{flag, identified, name, same_part};
use crate::{Json, Report, Table};

/// The items that name it, and whose conditions all leave it out.
fn left_out_of(item: Item<'_>) -> Vec<&str> {
    let kept: HashSet<_> = item.used_in().map(Use::parent).map(Item::id).collect();
    let mut parents: Vec<_> = item.template().used_in().map(Use::parent).map(Item::id).collect();
    parents.retain(|id| !kept.contains(id));
    parents.sort_by(|a, b| natural_cmp(a, b));
    parents.dedup();
    parents
}

impl<'a> Report<'a> {
    /// Everything that contains `item`, with the pieces in `units` of each.
    pub fn where_used(item: Item<'a>, units: Quantity, selection: &Selection) -> Result<Self, Diagnostic> {
        Self::where_used_with(item, &[], units, selection)
    }

    /// The same, counting the `others` of its part too.
    #[doc(hidden)]
    pub fn where_used_with(
        item: Item<'a>,
        others: &[Item<'a>],
        units: Quantity,
        selection: &Selection,
    ) -> Result<Self, Diagnostic> {
        let mut usages = item.where_used_with(others, selection)?;
        for usage in &mut usages {
            usage.count = usage.count.times(units)?;
            usage.least = usage.least.times(units)?;
        }
        let row = |usage: &Usage| {
            let how = if usage.direct { "directly" } else { "further down" };
            let when = match usage.conditional {
                true => "at most, under some choices".into(),
                false => flag(usage.least != usage.count, &format!("at most; always {:#}", usage.least)),
            };
            vec![usage.count.into(), usage.item.id().into(), name(usage.item), how.into(), when]
        };
        let table = Table::new(&["Count", "Used in", "Name", "Where", "When"], usages.iter().map(row));
        let table = if usages.is_empty() { table.note(format!("Nothing contains {}.", item.id())) } else { table };
        let table = match left_out_of(item) {
            parents if parents.is_empty() => table,
            parents => {
                table.note(format!("At these values of the parameters, it is left out of {}.", join(parents, "and")))
            }
        };
        let ids = || others.iter().map(|other| other.id());
        let table = match others {
            [] => table,
            _ => table.note(format!(
                "{} are one part, and counted together.",
                join([item.id()].into_iter().chain(ids()), "and")
            )),
        };
        let entry = |usage: Usage| {
            identified(usage.item)
                .with("count", usage.count)
                .with("least", usage.least)
                .with("direct", usage.direct)
                .with("conditional", usage.conditional)
        };
        let json = Json::object().with("item", item.id()).with("used_in", Json::list(usages.into_iter().map(entry)));
        let json = json.with_some("same_part", same_part(others));
        Ok(Self::new(json, vec![table]))
    }
}
