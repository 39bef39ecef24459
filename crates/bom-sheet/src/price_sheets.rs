//! A sheet that prices the parts of another.

use bom_core::text::quoted;
use foldhash::{HashMap, HashSet};

use crate::{
    advice::Faults,
    cells::{Row, meaningful},
    codes,
    columns::{Counting, Layout},
    line::{Kind, Line, names},
    vocabulary::Role,
};

/// What rows are matched by, the surest first.
const HANDLES: [Role; 6] = [Role::PartNumber, Role::Mpn, Role::Sku, Role::Name, Role::Description, Role::Value];

fn handles(layout: &Layout, row: &Row) -> Vec<String> {
    let columns = HANDLES.into_iter().filter_map(|role| layout.column(role)).chain(layout.naming.first().copied());
    let texts = columns.map(|column| meaningful(row.text(column))).filter(|text| !text.is_empty());
    texts.map(|text| bom_core::identity::normalised(text).to_lowercase()).collect()
}

fn is_priced(layout: &Layout) -> bool {
    layout.column(Role::Price).is_some_and(|column| layout.profiles[column].is_figures())
}

/// Whether a table prices a list that has quantities.
pub(crate) fn is_for(prices: &Layout, list: &Layout) -> bool {
    if !is_priced(prices) || list.counting == Counting::Unknown {
        return false;
    }
    let known: HashSet<_> = prices.table.full_rows().flat_map(|row| handles(prices, row)).collect();
    let matched =
        list.table.full_rows().filter(|row| handles(list, row).iter().any(|handle| known.contains(handle))).count();
    // With quantities of its own, it is the same list only if it has nearly the same rows.
    let most_rows = list.table.full_rows().count().max(prices.table.full_rows().count());
    if prices.counting == Counting::Unknown { matched > 0 } else { !is_priced(list) && 4 * matched >= 3 * most_rows }
}

/// For each part, the positions of the rows of `prices` that are for it.
pub(crate) fn match_rows(parts: &[Line], prices: &mut [Line], faults: &mut Faults) -> HashMap<usize, Vec<usize>> {
    let mut by_handle = HashMap::<_, Vec<_>>::default();
    for (at, line) in prices.iter().enumerate().filter(|(_, line)| line.price.is_some()) {
        for handle in line.row.map(|row| handles(line.layout, row)).unwrap_or_default() {
            let rows = by_handle.entry(handle).or_default();
            rows.extend(Some(at).filter(|at| rows.last() != Some(at)));
        }
    }
    let (mut matches, mut doubtful) = (HashMap::default(), Vec::new());
    for (at, part) in parts.iter().enumerate().filter(|(_, part)| part.kind == Kind::Part && !by_handle.is_empty()) {
        let own = part.row.map(|row| handles(part.layout, row)).unwrap_or_default();
        let Some(rows) = own.iter().find_map(|handle| by_handle.get(handle)) else { continue };
        let agreeing: Vec<_> =
            rows.iter().copied().filter(|&row| crate::sameness::may_be_one_part(part, &prices[row])).collect();
        if agreeing.windows(2).all(|pair| crate::sameness::may_be_one_part(&prices[pair[0]], &prices[pair[1]])) {
            matches.insert(at, agreeing);
        } else {
            doubtful.push(part);
        }
    }
    if let Some(first) = doubtful.first() {
        let sheet = prices.first().and_then(|line| line.layout.table.page.name.as_deref()).unwrap_or_default();
        let problem =
            format!("several parts on the sheet {} could be {}, so no price is taken", quoted(sheet), names(&doubtful));
        faults.push(first.fault(&codes::DOUBTFUL_PRICE, None, &problem, "give the part its number on both sheets"));
    }
    let used: HashSet<_> = matches.values().flatten().copied().collect();
    for (at, line) in prices.iter_mut().enumerate().filter(|(_, line)| line.kind == Kind::Part) {
        line.set(Kind::Note, if used.contains(&at) { "a price" } else { "a price for no part of the list" });
    }
    matches
}
