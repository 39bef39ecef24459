//! From lines to the items of a graph.

mod describe;

use bom_core::{Bom, Builder, Diagnostics, Measure, NewItem, NewUse, Quantity, Span, Unit};
use foldhash::HashMap;

use crate::{
    POSITIONS,
    advice::Faults,
    ids,
    item::{Item, Material},
    line::{Kind, Line},
    offers, sameness,
    vocabulary::Role,
};

struct Items<'l> {
    items: Vec<Item<'l>>,
    /// For each line, the position of its item.
    item_of: Vec<usize>,
    top: Vec<usize>,
}

pub(crate) fn lower(material: &Material, file_stem: &str, file: Span, faults: &mut Faults) -> Result<Bom, Diagnostics> {
    let lines = material.lines;
    let Items { mut items, item_of, top } = gather(lines, faults);
    let mut in_written_order: Vec<_> = (0..items.len()).filter(|&at| !items[at].lines.is_empty()).collect();
    in_written_order.sort_by_key(|&at| (!items[at].is_leaf(), items[at].lines.iter().min()));
    let (ids, mut names) = ids::assign(&items, &in_written_order);
    ids.into_iter().for_each(|(at, id)| items[at].id = id);

    let roll_ups = describe::roll_ups(lines);
    let with_contents = |holder: NewItem, contents: &[usize]| {
        contents.iter().fold(holder, |holder, &at| {
            let (line, item) = (&lines[at], &items[item_of[at]]);
            let used =
                NewUse::new(&item.id).count(line.count.unwrap_or(Quantity::ONE)).at(line.row.map(|_| line.span()));
            let used = line.size.iter().fold(used, |used, size| used.measure(Measure::clone(size)));
            let used = describe::positions(describe::differences(used, line, item), line, item);
            holder.contains(if roll_ups.contains(&at) { used.attribute("price", Quantity::ZERO) } else { used })
        })
    };
    let mut builder = Builder::with_capacity(items.len() + 1, lines.len());
    let root = names.unique(file_stem);
    let root = if material.is_choice { NewItem::choice(&root) } else { NewItem::new(&root) };
    builder.add(with_contents(describe::vacancies(root.at(file), lines), &top));
    for item in in_written_order.iter().map(|&at| &items[at]) {
        builder.add(with_contents(describe::item(item, lines, material.is_choice, faults), &item.contents));
    }
    offers::add(in_written_order.iter().map(|&at| &items[at]), material, &mut builder);
    builder.finish().map(|bom| bom.with_positions_in(POSITIONS))
}

/// Lengths, masses and pieces of one thing are different items, because they do not add up.
fn dimension(line: &Line) -> Option<Unit> {
    let unit = line.size.as_ref()?.unit();
    Some(["m", "g", "m2", "l"].into_iter().map(Unit::new).find(|base| unit.converts_to(base)).unwrap_or(unit.clone()))
}

/// Lines are one item where they are one part and have the same contents.
fn gather<'l>(lines: &'l [Line<'l>], faults: &mut Faults) -> Items<'l> {
    let parts = sameness::parts(lines, faults);
    let mut children = vec![Vec::new(); lines.len()];
    let mut top = Vec::new();
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| line.kind.is_counted()) {
        line.parent.map_or(&mut top, |parent| &mut children[parent]).push(at);
    }
    let (mut items, mut item_of) = (Vec::<Item>::new(), vec![usize::MAX; lines.len()]);
    let (mut by_contents, mut assemblies, mut borrowers) = (HashMap::default(), HashMap::default(), Vec::new());
    for at in bottom_up(lines, &children, &top) {
        let (line, contents) = (&lines[at], std::mem::take(&mut children[at]));
        let mut shape: Vec<_> =
            contents.iter().map(|&child| (item_of[child], lines[child].count, &lines[child].size)).collect();
        shape.sort_by_key(|&(item, count, _)| (item, count));
        let is_bare = contents.is_empty() && line.size.is_none();
        // An assembly that is listed again without its contents is the same assembly.
        let again = assemblies.get(&parts[at]).copied().filter(|_| is_bare);
        item_of[at] = again.unwrap_or_else(|| {
            *by_contents.entry((parts[at], dimension(line), shape)).or_insert_with(|| {
                items.push(Item {
                    id: String::new(),
                    lines: Vec::new(),
                    first: line,
                    contents,
                    has_numeric_price: false,
                    is_in_several_assemblies: false,
                });
                items.len() - 1
            })
        });
        if line.kind == Kind::Assembly {
            assemblies.insert(parts[at], item_of[at]);
        } else if is_bare && line.layout.has(Role::Parent) {
            borrowers.push(at);
        }
    }
    // A parent column gives an assembly its contents wherever it is listed, also before them.
    for at in borrowers {
        item_of[at] = assemblies.get(&parts[at]).copied().unwrap_or(item_of[at]);
    }
    for (at, &item) in item_of.iter().enumerate().filter(|(_, item)| **item != usize::MAX) {
        items[item].lines.push(at);
    }
    for item in items.iter_mut().filter(|item| !item.lines.is_empty()) {
        sameness::put_fullest_first(&mut item.lines, lines);
        item.first = &lines[item.lines[0]];
        item.is_in_several_assemblies = item.lines.iter().any(|&at| lines[at].parent != item.first.parent);
        item.has_numeric_price = item.lines.len() > 1
            && describe::shared_value(item, lines, "price").is_some_and(|price| price.as_number().is_some());
    }
    Items { items, item_of, top }
}

/// The lines that count, in written order, except that each comes after all that is within it.
fn bottom_up(lines: &[Line], children: &[Vec<usize>], top: &[usize]) -> Vec<usize> {
    let (mut pending, mut order) = (top.to_vec(), Vec::with_capacity(lines.len()));
    while let Some(at) = pending.pop() {
        order.push(at);
        pending.extend(&children[at]);
    }
    order.reverse();
    order
}
