//! What shows that a table or a list holds parts, or does not.

use compact_str::CompactString;
use foldhash::HashSet;

use crate::{
    cells::Row,
    columns::{Counting, Layout},
    counted_names,
    profile::Profile,
    vocabulary::{Role, folded, words},
};

/// Whether a table has names, and something by which one would count or buy them.
pub(super) fn may_hold_parts(layout: &Layout) -> bool {
    use Role::*;
    let heading = layout.table.title.map(folded).unwrap_or_default();
    if layout.table.is_list() {
        let is_headed_so = words::PARTS_LIST.any(&heading) && !words::INSTRUCTIONS.any(&heading);
        // Sentences that each link to something are a shopping list in prose.
        let linked = layout.table.rows.iter().filter(|row| row.cells.iter().any(|cell| cell.link.is_some())).count();
        let is_aside = heads_no_parts(&heading);
        let is_shopping = 2 * linked > layout.table.rows.len() && !is_aside;
        return layout.counting != Counting::Unknown
            || is_headed_so
            || layout.table.is_list_of_models()
            || layout.table.is_among_parts && (is_shopping || !is_remarks(layout));
    }
    let is_bought = [Quantity, Designators, Price, LineTotal, Url, Mpn, PartNumber, Sku, Supplier]
        .iter()
        .any(|&role| layout.has(role));
    // Costs by category sum up the parts that other tables list.
    let is_printed = words::PRINTED.any(&heading);
    let is_summary = !layout.has(Quantity)
        && (words::INSTRUCTIONS.any(&heading)
            || words::DOCUMENT.any(&heading) && !is_printed
            || words::TOTAL.any(&heading)
            || words::INSTRUCTIONS.is(layout.table.header.text(0))
            || layout.column(Assembly) == Some(0) && !layout.has(Name));
    // A table of pins numbers its rows, and counts nothing.
    let could_count = |profile: &Profile| profile.is_mostly(profile.numbers) && !profile.is_numbering;
    let has_counts = layout.unused().any(|column| could_count(&layout.profiles[column])) && !layout.naming.is_empty();
    let is_wiring = (0..layout.table.width()).any(|column| words::WIRING.any(&layout.words(column)));
    let is_headed_so = layout.table.page.is_document && words::PARTS_LIST.any(&heading) && !layout.naming.is_empty();
    let starts_with_names = layout.table.is_among_parts && layout.column(Name) == Some(0);
    let is_of_things = (is_headed_so || starts_with_names) && !is_wiring && !heads_no_parts(&heading);
    let is_priced = layout.column(Price).is_some_and(|column| layout.profiles[column].is_figures());
    let is_evident = layout.counting != Counting::Unknown
        || is_of_things
        || is_named(layout) && (is_bought || is_printed || words::PARTS_LIST.any(&heading))
        || layout.table.is_among_parts && has_counts
        || is_priced && !layout.naming.is_empty() && (layout.has(Url) || !layout.table.page.is_document);
    // One row without a column of names holds facts about the project.
    let fewest_rows = if is_named(layout) || layout.counting != Counting::Unknown || layout.has(Url) { 1 } else { 2 };
    is_evident && !is_summary && layout.table.full_rows().nth(fewest_rows - 1).is_some()
}

/// Such as the `Project Information` of Altium's exports.
pub(super) fn is_on_sheet_of_remarks(layout: &Layout) -> bool {
    layout.table.page.name.as_deref().is_some_and(|name| folded(name).iter().any(|word| word.starts_with("info")))
}

pub(super) fn is_named(layout: &Layout) -> bool {
    Role::NAMING.iter().any(|&role| layout.has(role))
}

/// Whether a later table of a sheet stands to the right of the parts, and says neither what it counts nor at what price.
pub(super) fn is_side_table(layout: &Layout, first: &Layout) -> bool {
    let start = (0..layout.table.width()).find(|&column| !layout.table.header.text(column).is_empty());
    let is_to_the_right =
        start.is_some_and(|start| first.column(Role::Quantity).is_some_and(|quantity| start > quantity));
    is_named(first) && is_to_the_right && !is_named(layout) && !layout.has(Role::Price)
}

/// Whether a document's table only adds up the cost of parts that its other tables list without prices.
pub(super) fn is_cost_summary(layout: &Layout, layouts: &[Layout]) -> bool {
    /// Shorter words, such as `kit` and `M3`, are shared by chance.
    const SHORTEST_WORD: usize = 4;
    let is_priced = |layout: &Layout| layout.has(Role::Price) || layout.has(Role::LineTotal);
    let heading = layout.table.title.map(folded).unwrap_or_default();
    if !layout.table.page.is_document || !is_priced(layout) || !words::PRICE.any(&heading) {
        return false;
    }
    let others = layouts.iter().filter(|other| matches!(other.counting, Counting::Column(_)) && !is_priced(other));
    let texts = others.flat_map(|other| other.table.full_rows()).flat_map(Row::filled);
    let known: HashSet<_> = texts.flat_map(folded).filter(|word| word.len() >= SHORTEST_WORD).collect();
    let names: Vec<_> = layout.naming.first().into_iter().flat_map(|&column| layout.table.cells(column)).collect();
    2 * names.iter().filter(|name| folded(&name.text).iter().any(|word| known.contains(word))).count() > names.len()
}

/// Beside tables, a list has further parts only under a heading of its own. Elsewhere it may repeat the tables.
pub(super) fn is_list_beside_tables(list: &Layout, layouts: &[Layout]) -> bool {
    let heading = list.table.title.map(folded).unwrap_or_default();
    let shares_heading = layouts.iter().any(|other| !other.table.is_list() && other.table.title == list.table.title);
    let is_guide = list.table.is_within_guide
        || words::INSTRUCTIONS.any(&heading)
        || words::ASSEMBLY.any(&heading)
        || words::PLACE.any(&heading);
    let is_only_assumed = list.counting == Counting::OneEach && !words::PARTS_LIST.any(&heading);
    !shares_heading && !is_guide && !is_only_assumed
}

/// Beside tables with quantities, a list without any is mostly commentary. Its heading or its plain names show otherwise.
pub(super) fn is_commentary(list: &Layout) -> bool {
    /// In bytes: about six English words, or thirteen Chinese characters.
    const LONGEST_NAME: usize = 40;
    let heading = list.table.title.map(folded).unwrap_or_default();
    let of_things = [&words::PARTS_LIST, &words::OPTIONAL, &words::TOOLS, &words::PRINTED, &words::FURTHER];
    let is_thing = |row: &&Row| {
        let text = row.text(0);
        let is_name = text.len() <= LONGEST_NAME && !text.contains([':', '：', '—', '，', '；', '→']);
        is_name || counted_names::counts_in(text) > 0 || row.cells.iter().any(|cell| cell.link.is_some())
    };
    list.table.is_list()
        && list.counting == Counting::Unknown
        && !of_things.iter().any(|list| list.any(&heading))
        && 2 * list.table.rows.iter().filter(is_thing).count() <= list.table.rows.len()
}

pub(super) fn is_remarks(list: &Layout) -> bool {
    /// More words than the name of a part has.
    const SENTENCE: usize = 12;
    let heading = list.table.title.map(folded).unwrap_or_default();
    let is_sentence = |text: &str| text.ends_with(['.', '。']) || text.split(' ').count() > SENTENCE;
    let sentences = list.table.rows.iter().filter(|row| is_sentence(row.text(0))).count();
    heads_no_parts(&heading) || 2 * sentences > list.table.rows.len()
}

pub(super) fn heads_no_parts(heading: &[CompactString]) -> bool {
    let is_advice = words::ADVICE.any(heading) && !words::PARTS_LIST.any(heading);
    is_advice || words::INSTRUCTIONS.any(heading) || words::REMARKS.any(heading)
}
