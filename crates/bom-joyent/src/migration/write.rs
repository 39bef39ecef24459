//! Part files in the change-log dialect.

use std::collections::BTreeMap;

use bom_core::Reference;
use serde_json::{Map, Value, json};

use super::replacements;
use crate::{
    model::{Part, Roll},
    number::Number,
};

fn text(value: &Value) -> String {
    format!("{value:#}\n")
}

fn object<'k>(entries: impl IntoIterator<Item = (&'k str, Option<Value>)>) -> Map<String, Value> {
    entries.into_iter().filter_map(|(key, value)| Some((key.into(), value?))).collect()
}

/// Nothing where there are no entries.
fn by_part(entries: impl Iterator<Item = (Number, Value)>) -> Option<Value> {
    let map: Map<_, _> = entries.map(|(part, value)| (part.to_string(), value)).collect();
    (!map.is_empty()).then(|| map.into())
}

fn references(references: &[Reference]) -> Value {
    let entry =
        |r: &Reference| Value::from(object([("uri", Some(json!(r.uri))), ("title", r.title.clone().map(Value::from))]));
    if let [only] = references { entry(only) } else { references.iter().map(entry).collect() }
}

/// `default_maker` is the manufacturer of a part that names none, if the database lists it.
pub(super) fn part(part: &Part, default_maker: Option<&str>) -> String {
    let (first, generic) = (&part.rolls[0], &part.rolls[0].generic);
    let number = |number: bom_core::Quantity| number.to_string().parse::<Value>().ok();
    let resource =
        |r: &crate::Resource| json!({"class": r.class, "type": r.kind, "size": number(r.size), "qty": number(r.count)});
    let contents = by_part(first.lines.iter().map(|line| (line.part, line.count.into())));
    let start = Value::from(object([("rev", first.rev.map(Value::from)), ("constituents", contents)]));
    let later = part.rolls.windows(2).map(|pair| dashroll(&pair[0], &pair[1], default_maker));
    let entries = [
        ("pn", Some(part.number.to_string().into())),
        ("desc", Some(json!(part.description))),
        ("alias", part.alias.clone().map(Value::from)),
        ("mfg", generic.mfg.clone().map(Value::from)),
        ("mfgpn", generic.mfgpn.clone().map(Value::from)),
        ("ref", (!generic.references.is_empty()).then(|| references(&generic.references))),
        ("eol", part.eol.map(|date| date.to_string().into())),
        ("resources", (!part.resources.is_empty()).then(|| part.resources.iter().map(resource).collect())),
        ("first_dashroll", (first.number.dashroll > 1).then(|| first.number.dashroll.into())),
        ("dashrolls", first.rev.map(|_| [start].into_iter().chain(later).collect())),
    ];
    text(&object(entries).into())
}

fn dashroll(before: &Roll, roll: &Roll, default_maker: Option<&str>) -> Value {
    let replaced = replacements::between(&before.lines, &roll.lines);
    let mut counts: BTreeMap<_, _> = roll.lines.iter().map(|line| (line.part, (0, line.count))).collect();
    for line in &before.lines {
        counts.entry(*replaced.get(&line.part).unwrap_or(&line.part)).or_default().0 = line.count;
    }
    let excess = |sides: fn((u64, u64)) -> u64| {
        by_part(
            counts
                .iter()
                .map(|(&part, &counts)| (part, sides(counts)))
                .filter(|&(_, n)| n > 0)
                .map(|(part, n)| (part, n.into())),
        )
    };
    let changes = object([
        ("replace", by_part(replaced.iter().map(|(&old, new)| (old, new.to_string().into())))),
        ("add", excess(|(from, to)| to.saturating_sub(from))),
        ("remove", excess(|(from, to)| from.saturating_sub(to))),
    ]);
    let (old, new) = (&before.generic, &roll.generic);
    let maker = new.mfg.as_deref().or(default_maker);
    // A dashroll must say something, so one that changed nothing restates a generic property.
    let is_idle = changes.is_empty() && old == new;
    let states_references = old.references != new.references || (is_idle && maker.is_none());
    let entries = [
        ("rev", roll.rev.map(Value::from)),
        ("mfg", maker.filter(|_| old.mfg != new.mfg || is_idle).map(Value::from)),
        ("ref", states_references.then(|| references(&new.references))),
        ("changes", (!changes.is_empty()).then(|| changes.into())),
    ];
    object(entries).into()
}

/// The list of manufacturers, with some names and titles added.
pub(super) fn manufacturers(present: &str, former: &[(&String, &String)]) -> String {
    let listed: Vec<Value> = serde_json::from_str(present).unwrap_or_default();
    text(&listed.into_iter().chain(former.iter().map(|(name, title)| json!({"name": name, "title": title}))).collect())
}
