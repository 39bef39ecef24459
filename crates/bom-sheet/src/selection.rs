//! Which tables are the parts list, which price it, and which are not read.

mod side_sheets;
mod signs;

use bom_core::text::{counted, quoted, suggest_or_list};
use foldhash::HashSet;

use self::signs::{
    heads_no_parts, is_commentary, is_cost_summary, is_list_beside_tables, is_named, is_on_sheet_of_remarks,
    is_remarks, is_side_table, may_hold_parts,
};
use crate::{
    Options,
    advice::{Fault, Flag},
    codes,
    columns::{Counting, Layout},
    counted_names, designators,
    grid::Page,
    options::NONE,
    price_sheets, tables,
    vocabulary::{Role, folded, words},
};

#[derive(Default)]
pub(crate) struct Selection<'a> {
    pub(crate) parts: Vec<Layout<'a>>,
    /// Tables that price the parts of the others.
    pub(crate) prices: Vec<Layout<'a>>,
    /// Tables that may hold parts, and are not read.
    pub(crate) unread: Vec<Layout<'a>>,
    /// Sheets with a draft or another view of the list, which are not read.
    pub(crate) side_sheets: Vec<&'a Page>,
    /// The pages whose rows must be accounted for.
    pub(crate) pages: Vec<&'a Page>,
    /// Whether each row is taken for one piece without the user's saying so.
    pub(crate) is_shopping_list: bool,
    pub(crate) refusal: Option<Fault>,
}

pub(crate) fn choose<'a>(pages: &'a [Page], options: &Options) -> Selection<'a> {
    let candidates = match candidates(pages, options) {
        Ok(candidates) => candidates,
        Err(fault) => return Selection { refusal: Some(fault), ..Selection::default() },
    };
    let mut found: Vec<_> = candidates.into_iter().map(|page| on_page(page, options)).collect();
    let prices = if options.is_price_list { Vec::new() } else { take_price_sheets(&mut found) };
    let is_list = |page: &Selection| {
        page.parts.iter().any(|layout| layout.counting != Counting::Unknown && !layout.table.rows.is_empty())
    };
    let mut selection = Selection { prices, ..Selection::default() };
    if options.sheets.is_empty() && !options.is_price_list && !options.is_stock {
        let mut asides = side_sheets::find(&found.iter().filter(|page| is_list(page)).collect::<Vec<_>>()).into_iter();
        let passed_over = found.extract_if(.., |page| is_list(page) && asides.next() == Some(true));
        selection.side_sheets = passed_over.flat_map(|page| page.pages).collect();
    }
    let lists = found.iter().filter(|page| is_list(page)).count();
    if options.sheets.is_empty() && lists > 1 {
        selection.refusal = Some(which_sheet(found.iter().filter(|page| is_list(page)).flat_map(|page| &page.pages)));
    }
    for (at, page) in found.into_iter().enumerate() {
        if !options.sheets.is_empty() || is_list(&page) || lists == 0 && at == 0 {
            selection.is_shopping_list |= page.is_shopping_list;
            selection.pages.extend(page.pages);
            selection.parts.extend(page.parts);
            selection.unread.extend(page.unread);
            selection.refusal = selection.refusal.or(page.refusal);
        } else {
            let layouts = page.parts.into_iter().chain(page.unread);
            selection.unread.extend(layouts.filter(|layout| may_hold_parts(layout) && !is_on_sheet_of_remarks(layout)));
        }
    }
    if !options.is_price_list && !options.is_stock {
        take_as_shopping_list(&mut selection);
    }
    selection.refusal = missing_column(&selection, options).or(selection.refusal);
    if selection.parts.is_empty() {
        selection.refusal.get_or_insert_with(|| no_table(pages));
    }
    selection
}

/// Takes out the pages whose only table prices a list on another page.
fn take_price_sheets<'a>(pages: &mut Vec<Selection<'a>>) -> Vec<Layout<'a>> {
    let is_price_sheet = |&at: &usize| {
        let mut lists = pages.iter().enumerate().filter(|&(other, _)| other != at).flat_map(|(_, page)| &page.parts);
        matches!(&pages[at].parts[..], [only] if lists.any(|list| price_sheets::is_for(only, list)))
    };
    let taken: Vec<_> = (0..pages.len()).rev().filter(is_price_sheet).collect();
    taken.into_iter().flat_map(|at| pages.remove(at).parts).collect()
}

/// Where no table has any quantity, and rows say where to buy, each row is one thing to buy.
fn take_as_shopping_list(selection: &mut Selection) {
    let [first] = &selection.parts[..] else { return };
    let is_sourced = |layout: &Layout| {
        let sources = [Role::Price, Role::Url, Role::Supplier, Role::Sku, Role::Mpn];
        may_hold_parts(layout)
            && (sources.iter().any(|&role| layout.has(role)) || layout.table.is_among_parts)
            && layout.has_no_counts()
    };
    if first.counting != Counting::Unknown || !is_sourced(first) {
        return;
    }
    let page = first.table.page;
    let has_table = !first.table.is_list();
    let belongs = |layout: &mut Layout| {
        let heading = layout.table.title.map(folded).unwrap_or_default();
        // Beside a table, a list under another heading than "Parts" is as often advice.
        let is_doubtful = has_table && layout.table.is_list() && !words::PARTS_LIST.any(&heading);
        std::ptr::eq(layout.table.page, page) && is_sourced(layout) && !is_doubtful
    };
    let others = selection.unread.extract_if(.., belongs);
    selection.parts.extend(others);
    selection.parts.sort_by_key(|layout| layout.table.span().range().start);
    for layout in &mut selection.parts {
        layout.counting = Counting::OneEach;
        layout.refusal = None;
    }
    selection.refusal = None;
    selection.is_shopping_list = true;
}

/// The pages that were asked for, or else those that show something.
fn candidates<'a>(pages: &'a [Page], options: &Options) -> Result<Vec<&'a Page>, Fault> {
    let names = || pages.iter().filter_map(|page| page.name.as_deref());
    if options.sheets.is_empty() || names().next().is_none() && options.is_for_any_file {
        return Ok(pages.iter().filter(|page| !page.is_hidden && !page.rows.is_empty()).collect());
    }
    let position = |wanted: &String| {
        let loosely = || names().position(|name| name.trim().eq_ignore_ascii_case(wanted.trim()));
        names().position(|name| name == wanted).or_else(loosely).ok_or_else(|| {
            let help = match names().next() {
                Some(_) => suggest_or_list(wanted, names()),
                None => "only a workbook has sheets; leave `--sheet` out".into(),
            };
            Fault::from(codes::WHICH_SHEET.says(format!("there is no sheet {}", quoted(wanted))).with_help(help))
        })
    };
    let wanted = options.sheets.iter().map(position).collect::<Result<std::collections::BTreeSet<_>, _>>()?;
    Ok(wanted.into_iter().map(|at| &pages[at]).collect())
}

fn which_sheet<'a>(pages: impl Iterator<Item = &'a &'a Page>) -> Fault {
    let flags: Vec<_> = pages.filter_map(|page| page.name.clone()).map(Flag::Sheet).collect();
    let fault = codes::WHICH_SHEET.says(format!("{} hold a parts list", counted(flags.len(), "sheet")));
    Fault::from(fault).or_pass(flags, "(repeat the flag to add sheets together)")
}

fn no_table(pages: &[Page]) -> Fault {
    let is_empty = pages.iter().all(|page| page.rows.is_empty());
    let fault =
        codes::COLUMNS.says(if is_empty { "the file is empty" } else { "the file has no table or list of parts" });
    let hidden = pages.iter().filter(|page| page.is_hidden).filter_map(|page| page.name.clone());
    Fault::from(fault.with_help("write a header such as `Name,Quantity`, and a row for each part"))
        .or_pass(hidden.map(Flag::Sheet), "to read a hidden sheet")
}

fn missing_column(selection: &Selection, options: &Options) -> Option<Fault> {
    let layouts = || selection.parts.iter().chain(&selection.prices).chain(&selection.unread);
    let is_missing =
        |wanted: &&String| *wanted != NONE && layouts().all(|layout| layout.table.header.find(wanted).is_none());
    Some(layouts().next()?.lacks(options.columns.iter().map(|(_, wanted)| wanted).find(is_missing)?))
}

/// Sorts the tables of one page.
fn on_page<'a>(page: &'a Page, options: &Options) -> Selection<'a> {
    let mut layouts: Vec<_> = tables::find(page, options).into_iter().map(|table| Layout::of(table, options)).collect();
    let distrusted = distrust_weak_counts(&mut layouts);
    share_counting(&mut layouts);
    let is_shopping_list = count_plain_lists(&mut layouts);
    let has_quantities = |layout: &Layout| match layout.counting {
        Counting::Column(column) => !layout.profiles[column].is_blank(),
        Counting::Unknown => false,
        Counting::Designators if layout.has(Role::Quantity) => false,
        _ => !layout.table.rows.is_empty(),
    };
    let is_chosen = |layout: &Layout| {
        options.given(Role::Quantity).is_none_or(|wanted| wanted == NONE) || layout.is_given(Role::Quantity)
    };
    let has_table = layouts.iter().any(|layout| has_quantities(layout) && !layout.table.is_list());
    let is_aside = |layout: &Layout| match layout.table.is_list() {
        true => has_table && !is_list_beside_tables(layout, &layouts),
        false => {
            is_cost_summary(layout, &layouts)
                || layouts.first().is_some_and(|first| has_quantities(first) && is_side_table(layout, first))
        }
    };
    let is_read: Vec<_> =
        layouts.iter().map(|layout| has_quantities(layout) && is_chosen(layout) && !is_aside(layout)).collect();

    let mut selection = Selection { pages: vec![page], is_shopping_list, ..Selection::default() };
    // Where no table has quantities, the one that is most like a parts list is refused, or counted by its designators.
    let merit = |at: &usize| {
        (layouts[*at].counting != Counting::Unknown, may_hold_parts(&layouts[*at]), std::cmp::Reverse(*at))
    };
    let fallback = (0..layouts.len()).max_by_key(merit).filter(|_| !is_read.contains(&true));
    let title_of_names = |layout: &Layout<'a>| layout.naming.first().map(|&column| layout.table.header.text(column));
    let read_titles: HashSet<_> = layouts
        .iter()
        .zip(&is_read)
        .filter(|(_, is_read)| **is_read)
        .filter_map(|(layout, _)| title_of_names(layout))
        .collect();
    let is_like_the_read = |layout: &Layout<'a>| {
        let is_aside = heads_no_parts(&layout.table.title.map(folded).unwrap_or_default()) || is_named(layout);
        !is_aside && title_of_names(layout).is_some_and(|title| !title.is_empty() && read_titles.contains(title))
    };
    for (at, layout) in layouts.into_iter().enumerate() {
        if is_read[at] || fallback == Some(at) {
            selection.refusal = selection.refusal.or(layout.refusal.clone());
            selection.parts.push(layout);
        } else if has_table && is_commentary(&layout) {
            continue;
        } else if may_hold_parts(&layout) || is_like_the_read(&layout) || distrusted.contains(&at) {
            selection.unread.push(layout);
        }
    }
    let listed: HashSet<_> =
        selection.parts.iter().filter(|_| !selection.unread.is_empty()).flat_map(designators_of).collect();
    // KiCad lists its components singly, and then again in groups.
    let repeats: Vec<_> = selection
        .unread
        .iter()
        .map(|layout| layout.has(Role::Designators) && designators_of(layout).all(|word| listed.contains(word)))
        .collect();
    let mut repeats = repeats.into_iter();
    selection.unread.retain(|_| repeats.next() == Some(false));
    selection
}

pub(crate) fn designators_of<'l>(layout: &'l Layout) -> impl Iterator<Item = &'l str> {
    let cells = layout.column(Role::Designators).into_iter().flat_map(|column| layout.table.cells(column));
    cells.flat_map(|cell| designators::words(&cell.text)).filter(|word| designators::listed(word).is_some())
}

/// Beside tables with a column of quantities, counts make no parts of a table that has only a few, or no header for
/// names, as under `Volume` with `500 units`. Gives the positions of such tables.
fn distrust_weak_counts(layouts: &mut [Layout]) -> Vec<usize> {
    /// In a shorter table, one count is a fair share.
    const FEWEST_ROWS: usize = 4;
    let has_weak_counts = |layout: &Layout| {
        let names = layout.naming.first().into_iter().flat_map(|&column| layout.table.cells(column));
        let (rows, counts) =
            (layout.table.rows.len(), names.filter_map(|cell| counted_names::split(&cell.text)).count());
        let are_few = rows >= FEWEST_ROWS && (counts < 2 || !layout.has(Role::Name) && 2 * counts < rows);
        layout.counting == Counting::InNames && !layout.table.is_list() && (are_few || !is_named(layout))
    };
    let has_quantities = layouts.iter().any(|layout| matches!(layout.counting, Counting::Column(_)));
    let distrusted: Vec<_> = (0..layouts.len()).filter(|&at| has_quantities && has_weak_counts(&layouts[at])).collect();
    distrusted.iter().for_each(|&at| layouts[at].counting = Counting::Unknown);
    distrusted
}

/// A table without any count in its names is of one piece each, if another of its sort has such counts.
fn share_counting(layouts: &mut [Layout]) {
    let titles = |layout: &Layout| (0..layout.table.width()).map(|column| layout.title(column)).collect::<Vec<_>>();
    let counted: HashSet<_> =
        layouts.iter().filter(|layout| layout.counting == Counting::InNames).map(titles).collect();
    let counts_models =
        layouts.iter().any(|layout| layout.counting == Counting::InNames && layout.table.is_list_of_models());
    for layout in layouts.iter_mut().filter(|layout| layout.counting == Counting::Unknown) {
        let is_like_the_counted = match layout.table.is_list() {
            true => counts_models && layout.table.is_list_of_models(),
            false => counted.contains(&titles(layout)),
        };
        if is_like_the_counted {
            layout.counting = Counting::InNames;
            layout.refusal = None;
        }
    }
}

/// In a document that gives its parts in lists, a list without counts is of one piece each. True if none has a count.
fn count_plain_lists(layouts: &mut [Layout]) -> bool {
    if layouts.iter().any(|layout| !layout.table.is_list() && may_hold_parts(layout)) {
        return false;
    }
    let states_quantities =
        |layout: &Layout| layout.table.rows.iter().any(|row| counted_names::labelled_quantity(row.text(0)).is_some());
    let has_no_counts = layouts.iter().all(|layout| layout.counting == Counting::Unknown && !states_quantities(layout));
    for list in layouts.iter_mut().filter(|layout| layout.table.is_list() && layout.counting == Counting::Unknown) {
        if list.table.is_among_parts && !is_remarks(list) {
            list.counting = Counting::InNames;
            list.refusal = None;
        }
    }
    has_no_counts && layouts.iter().any(|layout| layout.counting == Counting::InNames)
}
