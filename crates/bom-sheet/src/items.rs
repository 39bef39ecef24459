//! From rows to items: which rows are the same item, and what each is called.

use bom_core::{
    Bom, Builder, Diagnostics, Measure, NewItem, NewUse, Quantity, Reference, Span, Unit, Value, text::quoted,
};
use foldhash::{HashMap, HashSet};

use crate::{
    codes,
    columns::meaningful,
    levels::Node,
    offers,
    rows::{Findings, Line},
    vocabulary::Role,
};

type Size = Option<(Quantity, Unit)>;

/// All that tells a row's item from others.
pub(crate) fn identity<'a>(line: &Line<'a>) -> Vec<&'a str> {
    let columns = line.columns.attributes.iter().filter(|attribute| attribute.identifies);
    let filled = columns
        .map(|attribute| [attribute.name.as_str(), meaningful(line.row.text(attribute.column))])
        .filter(|[_, text]| !text.is_empty());
    let mut identity: Vec<_> = [line.name].into_iter().chain(filled.flatten()).collect();
    // A bare `M3` under "Nuts" is not the `M3` under "Washers".
    if identity.len() == 1
        && line.name.len() < 12
        && !line.name.contains(' ')
        && line.name.contains(|c: char| c.is_ascii_digit())
    {
        identity.extend(line.section);
    }
    identity
}

pub(crate) struct Item<'n, 'a> {
    pub(crate) id: String,
    pub(crate) name: &'a str,
    pub(crate) lines: Vec<&'n Line<'a>>,
    contents: Vec<(usize, Quantity, Size, Option<Span>)>,
}

impl Item<'_, '_> {
    pub(crate) fn is_leaf(&self) -> bool {
        self.contents.is_empty()
    }
}

/// The nodes in an order that has each after all beneath it, and the children of each. Those in a circle come last.
fn bottom_up(nodes: &[Node]) -> (Vec<usize>, Vec<Vec<usize>>) {
    let mut children = vec![Vec::new(); nodes.len() + 1];
    nodes.iter().enumerate().for_each(|(at, node)| children[node.parent.unwrap_or(nodes.len())].push(at));
    let (mut pending, mut order) = (children[nodes.len()].clone(), Vec::new());
    while let Some(at) = pending.pop() {
        order.push(at);
        pending.extend(&children[at]);
    }
    order.reverse();
    (order, children)
}

/// Which nodes count: not those of quantity 0, nor all beneath them, nor those without a quantity and without contents.
fn counted(nodes: &[Node], order: &[usize], children: &[Vec<usize>], found: &mut Findings) -> Vec<bool> {
    let mut counts = vec![false; nodes.len()];
    for &at in order.iter().rev() {
        let Node { line, parent, .. } = &nodes[at];
        counts[at] = parent.is_none_or(|parent| counts[parent])
            && line.as_ref().is_none_or(|line| line.count != Some(Quantity::ZERO));
        found.skipped.extend(line.as_ref().filter(|_| !counts[at]).map(|line| (line.span(), "quantity 0")));
    }
    for &at in order {
        let (line, has_contents) = (nodes[at].line.as_ref(), children[at].iter().any(|&child| counts[child]));
        if counts[at] && !has_contents && (line.is_none_or(|line| line.count.is_none()) || !children[at].is_empty()) {
            let Some(line) = line.filter(|line| line.count.is_none()) else {
                // An assembly of which nothing counts is not itself a part to buy.
                found.skipped.extend(line.map(|line| (line.span(), "nothing in it counts")));
                counts[at] = false;
                continue;
            };
            let is_title = line.row.filled().filter(|text| text.contains(char::is_alphabetic)).count() < 2
                && line.row.filled().count() < 3;
            let problem = format!("{} has no quantity, and is not counted", quoted(line.name));
            found.faults.extend((!is_title).then(|| {
                line.fault(&codes::NOT_COUNTED, line.columns.get(Role::Quantity), &problem, "write its quantity, or 0")
            }));
            found.skipped.push((line.span(), if is_title { "a title or a note" } else { "no quantity" }));
            counts[at] = false;
        }
    }
    counts
}

pub(crate) fn lower(nodes: &[Node], file_stem: &str, file: Span, found: &mut Findings) -> Result<Bom, Diagnostics> {
    let (order, children) = bottom_up(nodes);
    if order.len() < nodes.len() {
        let placed: HashSet<_> = order.iter().collect();
        let lost =
            nodes.iter().enumerate().filter(|(at, _)| !placed.contains(at)).find_map(|(_, node)| node.line.as_ref());
        let fault = |line: &Line| {
            line.fault(
                &bom_core::codes::CYCLE,
                line.columns.get(Role::Parent),
                &format!("the parents of {} lead in a circle", quoted(line.name)),
                "leave the parent of the top assembly empty",
            )
        };
        return Err(lost.map(fault).into_iter().collect());
    }
    let counts = counted(nodes, &order, &children, found);
    let (mut items, mut item_of) = (Vec::<Item>::new(), vec![0; nodes.len()]);
    let (mut by_contents, mut assemblies) = (HashMap::default(), HashMap::default());
    let contents = |parent: usize, item_of: &[usize], items: &[Item]| {
        let line = |&child: &usize| {
            let line = nodes[child].line.as_ref();
            let (count, size) =
                (line.and_then(|line| line.count).unwrap_or(Quantity::ONE), line.and_then(|line| line.size.clone()));
            // "2 sets" of an assembly are two of all that is in it.
            let scaled = size
                .as_ref()
                .filter(|_| !items[item_of[child]].is_leaf())
                .and_then(|(amount, _)| count.times(*amount).ok());
            (item_of[child], scaled.unwrap_or(count), size.filter(|_| scaled.is_none()), line.map(Line::span))
        };
        children[parent].iter().filter(|&&child| counts[child]).map(line).collect::<Vec<_>>()
    };
    let has_parents =
        nodes.iter().any(|node| node.line.as_ref().is_some_and(|line| !line.text(Role::Parent).is_empty()));
    let mut borrowers = Vec::new();
    for &at in order.iter().filter(|&&at| counts[at]) {
        let (node, contents) = (&nodes[at], contents(at, &item_of, &items));
        let identity = node.line.as_ref().map_or(vec![node.name], identity);
        let mut shape: Vec<_> = contents.iter().map(|(item, count, size, _)| (*item, *count, size.clone())).collect();
        shape.sort_by_key(|&(item, count, _)| (item, count));
        let unit = node.line.as_ref().and_then(|line| line.size.as_ref()).filter(|_| contents.is_empty());
        let kind = unit.map(|(_, unit)| {
            ["m", "g", "m2", "l"].into_iter().map(Unit::new).find(|base| unit.converts_to(base)).unwrap_or(unit.clone())
        });
        // An assembly that is listed again without its contents is the same assembly.
        let again = assemblies.get(&identity).copied().filter(|_| contents.is_empty() && kind.is_none());
        let is_assembly = !contents.is_empty();
        item_of[at] = again.unwrap_or_else(|| {
            *by_contents.entry((identity.clone(), kind, shape)).or_insert_with(|| {
                items.push(Item { id: String::new(), name: node.name, lines: Vec::new(), contents });
                items.len() - 1
            })
        });
        if is_assembly {
            assemblies.insert(identity, item_of[at]);
        } else if has_parents && again.is_none() {
            borrowers.push((item_of[at], identity));
        }
        items[item_of[at]].lines.extend(&node.line);
    }
    let mut top = contents(nodes.len(), &item_of, &items);
    // A parent column gives an assembly its contents wherever it is listed, also before them.
    let same: HashMap<_, _> =
        borrowers.into_iter().filter_map(|(item, identity)| Some((item, *assemblies.get(&identity)?))).collect();
    for (child, ..) in items.iter_mut().flat_map(|item| &mut item.contents).chain(&mut top) {
        *child = same.get(child).copied().unwrap_or(*child);
    }
    let mut in_written_order: Vec<_> = (0..items.len()).filter(|item| !same.contains_key(item)).collect();
    in_written_order.sort_by_key(|&item| (!items[item].is_leaf(), item));
    let (ids, mut names) = crate::ids::assign(&items, &in_written_order);
    ids.into_iter().for_each(|(at, id)| items[at].id = id);
    let mut builder = Builder::with_capacity(items.len() + 1, nodes.len());
    let root = NewItem::new(&names.unique(file_stem)).at(file);
    builder.add(with_contents(root, &top, &items));
    in_written_order
        .iter()
        .for_each(|&at| builder.add(with_contents(describe(&items[at]), &items[at].contents, &items)));
    offers::add(in_written_order.iter().map(|&at| &items[at]), &mut builder);
    builder.finish()
}

fn with_contents(item: NewItem, contents: &[(usize, Quantity, Size, Option<Span>)], items: &[Item]) -> NewItem {
    contents.iter().fold(item, |item, (child, count, size, span)| {
        let used = NewUse::new(&items[*child].id).count(*count).at(span.clone());
        item.contains(size.iter().fold(used, |used, (amount, unit)| used.measure(Measure::new(*amount, unit.clone()))))
    })
}

fn describe(item: &Item) -> NewItem {
    let mut described = NewItem::new(&item.id).name(item.name).at(item.lines.first().map(|line| line.span()));
    // Where rows disagree, the same one must win whatever their order.
    let mut lines = item.lines.clone();
    lines.sort_by(|a, b| b.row.filled().cmp(a.row.filled()));
    for line in &lines[lines.len().saturating_sub(20)..] {
        for attribute in &line.columns.attributes {
            let text = meaningful(line.row.text(attribute.column));
            if !text.is_empty() && (text != item.name || matches!(&*attribute.name, "mpn" | "part-number")) {
                let number = attribute
                    .decimal_mark
                    .and_then(|mark| crate::numbers::plain_number(&line.row.cells[attribute.column], mark));
                described = described.attribute(&attribute.name, number.map_or_else(|| text.into(), Value::from));
            }
        }
    }
    let designators: Vec<_> =
        item.lines.iter().map(|line| line.text(Role::Designators)).filter(|text| !text.is_empty()).collect();
    if !designators.is_empty() {
        described = described.attribute("designators", designators.join(", "));
    }
    let url = item.lines.iter().map(|line| line.text(Role::Url)).find(|url| url.contains("://"));
    url.into_iter().fold(described, |item, url| item.reference(Reference::new(url, None)))
}
