//! Replays `dashrolls`, each entry a change to the one before.

use bom_core::{json_syntax::Node, text::did_you_mean};
use foldhash::{HashMap, HashSet};

use crate::{
    codes,
    generic::read_generic,
    manufacturers::Manufacturers,
    model::{Line, Roll},
    number::Number,
    reader::{Object, Reader},
};

/// Looking for a likely slip among more constituents would be slow, and only improves a help.
const MOST_COMPARED: usize = 1000;

const PROPERTIES: &[&str] = &["rev", "constituents", "changes", "mfg", "mfgpn", "ref", "refs"];
const OPERATIONS: &[&str] = &["add", "remove", "replace"];

pub(crate) fn replay(reader: &mut Reader, part: Object, makers: &Manufacturers, start: Roll) -> Option<Vec<Roll>> {
    let first = part.get("first_dashroll").map_or(Some(1), |node| reader.up_to_99(node, "`first_dashroll`"))?;
    let node = reader.require(part, "dashrolls", "a part without the OEM prefix 270")?;
    let faults = reader.faults.len();
    let entries = reader.list(node, "`dashrolls`");
    if entries.is_empty() && reader.faults.len() == faults {
        reader.report(&codes::INVALID_VALUE, node, "`dashrolls` is empty", "add the first, such as `{\"rev\": 1}`");
    }
    if let Some(extra) = entries.get(usize::from(100 - first)) {
        reader.report(&codes::INVALID_VALUE, extra, "dashrolls end at 99", "go on under a new part number");
    }
    let mut rolls: Vec<Roll> = Vec::with_capacity(entries.len().min(99));
    for (dashroll, entry) in (first..=99).zip(entries) {
        let before = rolls.last().unwrap_or(&start).clone();
        let mut roll =
            Roll { number: start.number.at(dashroll), rev: None, span: reader.span(entry), replaced: vec![], ..before };
        if let Some(object) = reader.object(entry, "a dashroll", PROPERTIES) {
            read_generic(reader, object, makers, &mut roll);
            if let Some(node) = reader.require(object, "rev", "a dashroll") {
                roll.rev = reader.up_to_99(node, "`rev`");
                roll.span = reader.source.span(rev_range(object, node));
            }
            if dashroll == first { begin(reader, object, &mut roll) } else { change(reader, object, &mut roll) }
        }
        rolls.push(roll);
    }
    Some(rolls)
}

/// `"rev": 50` stands for its dashroll, because an opening brace alone would show the reader nothing.
fn rev_range(object: Object, value: &Node) -> std::ops::Range<usize> {
    object.pair("rev").map_or(value.range.start, |(key, _)| key.range.start)..value.range.end
}

fn begin(reader: &mut Reader, object: Object, roll: &mut Roll) {
    reader.forbid(object, &["changes"], "in the first dashroll", "list the contents under `constituents`");
    roll.lines = quantities(reader, object, "constituents").into_iter().map(|(line, _)| line).collect();
}

fn change(reader: &mut Reader, object: Object, roll: &mut Roll) {
    reader.forbid(object, &["constituents"], "after the first dashroll", "describe the difference under `changes`");
    let Some(node) = object.get("changes") else {
        if object.pairs.iter().all(|(key, _)| key.as_text() == Some("rev")) {
            let problem = format!("dashroll {:02} changes nothing", roll.number.dashroll);
            reader.report(&codes::MISSING_PROPERTY, object.node, &problem, "give it `changes`, `mfg` or `ref`");
        }
        return;
    };
    let Some(changes) = reader.object(node, "`changes`", OPERATIONS) else { return };
    if changes.pairs.is_empty() {
        reader.report(&codes::MISSING_PROPERTY, node, "`changes` is empty", "give it `add`, `remove` or `replace`");
    }
    let replaced = replace(reader, changes, roll);
    let (added, removed) = (quantities(reader, changes, "add"), quantities(reader, changes, "remove"));
    let additions: HashSet<_> = added.iter().map(|(line, _)| line.part).collect();
    let mut positions: HashMap<_, _> = roll.lines.iter().enumerate().map(|(at, line)| (line.part, at)).collect();
    for (is_addition, (line, key)) in
        added.into_iter().map(|a| (true, a)).chain(removed.into_iter().map(|r| (false, r)))
    {
        let (part, verb) = (line.part, if is_addition { "add" } else { "remove" });
        let mut refuse = |problem: String, help: String| reader.report(&codes::CHANGE_LOG, key, &problem, help);
        match positions.get(&part).map(|&position| &mut roll.lines[position]) {
            _ if replaced.contains_key(&part) => refuse(
                format!("`{verb}` names `{part}`, which the same change log replaces"),
                format!("replacements come first, so name `{}`", replaced[&part]),
            ),
            _ if !is_addition && additions.contains(&part) => {
                refuse(format!("`{part}` is both added and removed"), "give only the net change".into())
            }
            Some(held) if is_addition => increase(reader, held, line.count, key),
            Some(held) if held.count >= line.count => held.count -= line.count,
            Some(held) => refuse(
                format!("cannot remove {} of `{part}`: there are {}", line.count, held.count),
                format!("remove at most {}", held.count),
            ),
            None if is_addition => {
                positions.insert(part, roll.lines.len());
                roll.lines.push(line);
            }
            None => refuse(format!("cannot remove `{part}`, which is not a constituent"), nearest(part, &roll.lines)),
        }
    }
    roll.lines.retain(|line| line.count > 0);
}

/// Makes all the replacements at once, and returns them.
fn replace(reader: &mut Reader, changes: Object, roll: &mut Roll) -> HashMap<Number, Number> {
    let pairs = changes.get("replace").and_then(|node| reader.pairs(node, "`replace`")).unwrap_or_default();
    let held: HashSet<_> = roll.lines.iter().map(|line| line.part).collect();
    let mut successors = HashMap::default();
    for (key, value) in pairs {
        let (Some(old), Some(new)) = (reader.part_number(key), reader.part_number(value)) else { continue };
        if held.contains(&old) {
            successors.insert(old, (new, value));
            roll.replaced.push((old, new));
        } else {
            let problem = format!("cannot replace `{old}`, which the dashroll before does not contain");
            reader.report(&codes::CHANGE_LOG, key, &problem, nearest(old, &roll.lines));
        }
    }
    let mut positions = HashMap::default();
    for mut line in std::mem::take(&mut roll.lines) {
        if let Some(&(new, node)) = successors.get(&line.part) {
            line.part = new;
            line.span = reader.span(node);
        }
        let position = *positions.entry(line.part).or_insert(roll.lines.len());
        match roll.lines.get_mut(position) {
            Some(held) => increase(reader, held, line.count, changes.node),
            None => roll.lines.push(line),
        }
    }
    roll.replaced.iter().copied().collect()
}

pub(crate) fn increase(reader: &mut Reader, line: &mut Line, more: u64, place: &Node) {
    match line.count.checked_add(more) {
        Some(sum) => line.count = sum,
        None => reader.report(
            &codes::INVALID_VALUE,
            place,
            &format!("there are too many of `{}`", line.part),
            "check the quantities",
        ),
    }
}

fn quantities<'n>(reader: &mut Reader, object: Object<'n>, key: &str) -> Vec<(Line, &'n Node<'n>)> {
    let pairs = object.get(key).and_then(|node| reader.pairs(node, &format!("`{key}`"))).unwrap_or_default();
    let line = |(key, value): &'n (Node, Node)| {
        let (part, count) = (reader.part_number(key), reader.count(value).unwrap_or(1));
        Some((Line { part: part?, count, span: reader.span(key) }, key))
    };
    pairs.iter().filter_map(line).collect()
}

fn nearest(part: Number, lines: &[Line]) -> String {
    let held: Vec<_> = lines.iter().take(MOST_COMPARED).map(|line| line.part.to_string()).collect();
    let nearest = did_you_mean(&part.to_string(), held.iter().map(String::as_str));
    nearest.unwrap_or("only a direct constituent can be removed or replaced".into())
}
