//! Sheets that hold a list, and plainly not the one that is meant.

use foldhash::HashSet;

use super::Selection;
use crate::vocabulary::{folded, key, words};

/// For each sheet with a list, whether it can be passed over. Either none can, or all but one.
pub(super) fn find(lists: &[&Selection]) -> Vec<bool> {
    let mut mains = lists.iter().filter(|list| words::THE_LIST.is(name(list)));
    let main = mains.next().filter(|_| mains.next().is_none());
    let is_aside = |list: &&Selection| {
        words::SET_ASIDE.any(&folded(name(list)))
            || main.is_some_and(|main| !std::ptr::eq(*main, *list) && is_view_of(list, main))
    };
    let asides: Vec<_> = lists.iter().map(is_aside).collect();
    if asides.iter().filter(|is_aside| !**is_aside).count() == 1 { asides } else { vec![false; lists.len()] }
}

fn name<'a>(list: &Selection<'a>) -> &'a str {
    list.pages.first().and_then(|page| page.name.as_deref()).unwrap_or_default()
}

/// Whether three in four of its parts are named somewhere in the main list, as in a list of what to order at each shop.
fn is_view_of(list: &Selection, main: &Selection) -> bool {
    let main_rows = main.parts.iter().flat_map(|layout| layout.table.full_rows());
    let known: HashSet<_> = main_rows.flat_map(|row| row.filled()).map(key).collect();
    let names = list
        .parts
        .iter()
        .flat_map(|layout| layout.naming.first().into_iter().flat_map(|&column| layout.table.cells(column)));
    let are_known: Vec<_> = names.map(|cell| known.contains(&key(&cell.text))).collect();
    !are_known.is_empty() && 4 * are_known.iter().filter(|is_known| **is_known).count() >= 3 * are_known.len()
}
