//! In a document's list, the items beneath a part that only say more of it.

use super::is_quantified_by_name;
use crate::{
    counted_names,
    line::{Kind, Line},
};

pub(super) fn find(lines: &mut [Line]) {
    if lines.first().is_some_and(|line| line.layout.table.is_list()) {
        find_explanations(lines);
        find_data_sheets(lines);
    }
}

fn depth(line: &Line) -> u8 {
    line.row.map_or(0, |row| row.depth)
}

/// A sentence beneath an item with a count says what that item is for.
fn find_explanations(lines: &mut [Line]) {
    /// Fewer words are a name with a full stop.
    const SHORTEST_SENTENCE: usize = 5;
    let is_sentence = |text: &str| text.ends_with('.') && text.split(' ').count() >= SHORTEST_SENTENCE;
    let mut depth_of_counted = None;
    for line in lines {
        if depth_of_counted.is_none_or(|above| depth(line) <= above) {
            depth_of_counted = counted_names::split(&line.name).map(|_| depth(line));
        } else if is_sentence(&line.name) && !is_quantified_by_name(line) {
            line.set(Kind::Note, "it explains the item above");
        }
    }
}

/// An item with `Quantity: 2` beneath it is a part, and all beneath it describe it.
fn find_data_sheets(lines: &mut [Line]) {
    let mut at = 0;
    while at < lines.len() {
        let own = depth(&lines[at]);
        let details = lines[at + 1..].iter().take_while(|line| depth(line) > own);
        let end = at + 1 + details.clone().count();
        let stated = details
            .filter(|line| depth(line) == own + 1)
            .find_map(|line| counted_names::labelled_quantity(line.row?.text(0)));
        if stated.is_some() {
            lines[at].set(Kind::Part, "its quantity stands beneath it");
            lines[at].quantity_beneath = stated;
            lines[at + 1..end].iter_mut().for_each(|line| line.set(Kind::Note, "it describes the item above"));
        }
        at = if stated.is_some() { end } else { at + 1 };
    }
}
