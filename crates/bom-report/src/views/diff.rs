use bom_core::{Change, Diff, LeafChange, Measure, Quantity, text::counted};

use super::{identified, name};
use crate::{Cell, Json, Report, Table};

impl<'a> Report<'a> {
    /// The changes of structure and their net effect on the parts list. `from` and `to` say what was compared.
    pub fn diff(diff: &'a Diff<'a>, from: &str, to: &str) -> Self {
        let (changes, leaves) = (diff.structure.iter(), diff.leaves.iter());
        let json = Json::object().with("from", from).with("to", to).with("changes", Json::list(leaves.map(leaf_json)));
        let json = json.with("structure", Json::list(changes.map(change_json)));
        let summary = match diff.is_empty() {
            true => format!("No changes from {from} to {to}."),
            false => {
                let (changes, parts) = (counted(diff.structure.len(), "change"), counted(diff.leaves.len(), "part"));
                format!("From {from} to {to}: {changes} of structure, and {parts} with another total.")
            }
        };
        let tables =
            [(!diff.structure.is_empty()).then(|| structure(diff)), (!diff.leaves.is_empty()).then(|| effect(diff))];
        let people = [Table::new(&[], []).note(summary)].into_iter().chain(tables.into_iter().flatten());
        Self::new(json, people.collect()).with_data(vec![effect(diff), structure(diff)])
    }
}

fn structure(diff: &Diff) -> Table<'static> {
    let row = |change: &Change| {
        vec![
            change.path.join(" › ").into(),
            change.property.clone().unwrap_or(change.kind.to_string()).into(),
            change.id.as_str().into(),
            change.from.clone().into(),
            change.to.clone().into(),
            change.name.clone().into(),
        ]
    };
    Table::new(&["In", "Change", "Item", "From", "To", "Name"], diff.structure.iter().map(row)).title("Structure")
}

fn effect(diff: &Diff) -> Table<'static> {
    let row = |change: &LeafChange| {
        let amount = |amount: &Option<Measure>| amount.as_ref().map_or("none".into(), ToString::to_string);
        let (from, to) = (&change.from_amount, &change.to_amount);
        let amounts = from.as_ref().or(to.as_ref()).map(|_| format!("{} → {}", amount(from), amount(to)));
        let difference = change.to.minus(change.from).ok().filter(|&difference| difference != Quantity::ZERO);
        vec![
            change.item.id().into(),
            change.from.into(),
            change.to.into(),
            Cell::from(difference),
            amounts.into(),
            name(change.item),
        ]
    };
    Table::new(&["Part", "From", "To", "Difference", "Amount", "Name"], diff.leaves.iter().map(row)).title("Net effect")
}

fn leaf_json<'a>(change: &LeafChange) -> Json<'a> {
    let object = identified(change.item).with("from", change.from).with("to", change.to);
    let (from, to) = (change.from_amount.as_ref(), change.to_amount.as_ref());
    let Some(unit) = to.or(from).map(Measure::unit) else { return object };
    let amount = |side: Option<&Measure>| side.map_or(Quantity::ZERO, Measure::amount);
    let object = object.with("from_amount", amount(from)).with("to_amount", amount(to)).with("unit", unit.symbol());
    object.with_some("from_unit", from.map(Measure::unit).filter(|old| *old != unit).map(|old| old.symbol()))
}

fn change_json(change: &Change) -> Json<'_> {
    Json::object()
        .with("change", change.kind.to_string())
        .with("path", Json::list(change.path.iter().map(String::as_str)))
        .with("id", change.id.as_str())
        .with_some("property", change.property.clone())
        .with("from", change.from.clone())
        .with("to", change.to.clone())
}
