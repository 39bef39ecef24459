use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};
use petgraph::{algo::kosaraju_scc, graph::NodeIndex};

use crate::{Bom, Diagnostic, Diagnostics, Use, codes, text::quoted};

/// Orders the items parents first, or reports one cycle for each knot of items that contain each other.
pub(super) fn sort_top_down(bom: &mut Bom, faults: &mut Diagnostics) {
    // Reading the edges in storage order is several times faster than petgraph's walk of its linked lists.
    let mut parents = vec![0u32; bom.graph.node_count()];
    bom.graph.raw_edges().iter().for_each(|edge| parents[edge.target().index()] += 1);
    let mut order: Vec<_> = bom.graph.node_indices().filter(|node| parents[node.index()] == 0).collect();
    let mut next = 0;
    while let Some(&node) = order.get(next) {
        next += 1;
        for child in bom.handle(node).contents().map(Use::child) {
            parents[child.index()] -= 1;
            order.extend((parents[child.index()] == 0).then_some(child.node));
        }
    }
    if order.len() < bom.graph.node_count() {
        faults.extend(kosaraju_scc(&bom.graph).iter().filter_map(|knot| report(&shortest_cycle(bom, knot)?)));
    }
    bom.top_down = order;
}

fn shortest_cycle<'a>(bom: &'a Bom, knot: &[NodeIndex]) -> Option<Vec<Use<'a>>> {
    let members: HashSet<_> = knot.iter().copied().collect();
    let start = knot.iter().map(|&node| bom.handle(node)).min_by_key(|item| item.id())?;
    let mut reached_by = HashMap::default();
    let mut queue = VecDeque::from([start]);
    while !reached_by.contains_key(&start) {
        for used in queue.pop_front()?.contents().filter(|used| members.contains(&used.child().node)) {
            reached_by.entry(used.child()).or_insert_with(|| {
                queue.push_back(used.child());
                used
            });
        }
    }
    let before = |used: &Use<'a>| (used.parent() != start).then(|| reached_by[&used.parent()]);
    let mut path: Vec<_> = std::iter::successors(Some(reached_by[&start]), before).collect();
    path.reverse();
    Some(path)
}

fn report(cycle: &[Use]) -> Option<Diagnostic> {
    let start = cycle.first()?.parent().id();
    let mut steps: Vec<_> = cycle.iter().map(|used| used.child().id().to_owned()).collect();
    if steps.len() > 30 {
        let hidden = steps.len() - 20;
        steps.splice(10..10 + hidden, [format!("({hidden} more)")]);
    }
    let error = codes::CYCLE.says(format!("{} contains itself: {start} → {}", quoted(start), steps.join(" → ")));
    let error = cycle.iter().skip(1).take(3).fold(error.at(cycle[0].span()), |error, used| {
        error.also(used.span(), format!("{} contains {}", quoted(used.parent().id()), quoted(used.child().id())))
    });
    Some(error.with_help("remove one of these uses"))
}
