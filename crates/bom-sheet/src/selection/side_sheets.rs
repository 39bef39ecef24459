//! Sheets that hold a list, and plainly not the one that is meant.

use foldhash::HashSet;

use super::{Selection, designators_of};
use crate::{
    cells::Row,
    vocabulary::{Role, folded, key, words},
};

/// A list of what to order at each shop may add a few things of its own.
const MOSTLY: f64 = 0.75;

/// For each sheet with a list, whether it can be passed over. Either none can, or all but one.
pub(super) fn find(lists: &[&Selection]) -> Vec<bool> {
    let mut mains = lists.iter().filter(|list| is_named_as_the_list(name(list)));
    let main = mains.next().filter(|_| mains.next().is_none());
    let is_another_view = |list: &Selection| match main {
        Some(main) => !std::ptr::eq(*main, list) && share_within(list, main) >= MOSTLY,
        None => lists.first().is_some_and(|first| !std::ptr::eq(*first, list) && is_same_board(list, first)),
    };
    let is_aside = |list: &&Selection| words::SET_ASIDE.any(&folded(name(list))) || is_another_view(list);
    let asides: Vec<_> = lists.iter().map(is_aside).collect();
    if asides.iter().filter(|is_aside| !**is_aside).count() == 1 { asides } else { vec![false; lists.len()] }
}

fn name<'a>(list: &Selection<'a>) -> &'a str {
    list.pages.first().and_then(|page| page.name.as_deref()).unwrap_or_default()
}

fn is_named_as_the_list(name: &str) -> bool {
    words::THE_LIST.is(name) || folded(name).first().is_some_and(|word| word == "master")
}

/// One board, grouped on one sheet and by designator on the other.
fn is_same_board(list: &Selection, first: &Selection) -> bool {
    let [own, others] = [list, first].map(|list| list.parts.iter().flat_map(designators_of).collect::<HashSet<_>>());
    !own.is_empty() && own == others && share_within(list, first) == 1.0 && share_within(first, list) == 1.0
}

/// The share of its parts that are named somewhere in the main list.
fn share_within(list: &Selection, main: &Selection) -> f64 {
    let main_rows = main.parts.iter().flat_map(|layout| layout.table.full_rows());
    let known: HashSet<_> = main_rows.flat_map(|row| row.filled()).map(key).collect();
    let names = list.parts.iter().flat_map(|layout| {
        // Rows of subtotals and shipping have no quantity.
        let is_counted = |row: &&Row| layout.column(Role::Quantity).is_none_or(|column| !row.text(column).is_empty());
        let rows = layout.table.full_rows().filter(is_counted);
        rows.filter_map(|row| Some(row.text(*layout.naming.first()?))).filter(|name| !name.is_empty())
    });
    let are_known: Vec<_> = names.map(|name| known.contains(&key(name))).collect();
    are_known.iter().filter(|is_known| **is_known).count() as f64 / are_known.len().max(1) as f64
}
