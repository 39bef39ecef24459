use bom_core::{Measure, Total, Totals, text::counted};

use super::{attribute, identified, measured, name};
use crate::{Cell, Json, Report, Table};

impl<'a> Report<'a> {
    /// The parts list: each leaf with its total.
    pub fn list(totals: &Totals<'a>) -> Self {
        let (root, leaves) = (totals.root(), totals.leaves());
        let units = totals.get(root).map(|total| total.count()).unwrap_or_default();
        let named = if root.name() == root.id() { String::new() } else { format!(" ({})", root.name()) };
        let summary = format!("{} for {units} × {}{named}", counted(leaves.len(), "part"), root.id());
        let table = table(leaves.clone()).note(summary);
        let line = |total: Total| {
            let line = measured(identified(total.item()).with("count", total.count()), total.amount());
            line.with("attributes", total.item().attributes())
        };
        let json = Json::object()
            .with("item", root.id())
            .with("qty", units)
            .with("lines", Json::list(leaves.into_iter().map(line)));
        Self::new(json, vec![table])
    }
}

fn table(leaves: Vec<Total<'_>>) -> Table<'_> {
    let row = |total: &Total| {
        let (item, amount) = (total.item(), total.amount());
        vec![
            total.count().into(),
            item.id().into(),
            name(item),
            amount.map(Measure::amount).into(),
            amount.map(|amount| amount.unit().symbol()).into(),
            attribute(item, "manufacturer"),
            attribute(item, "mpn"),
        ]
    };
    let mut shown = vec![false; 7];
    for cells in leaves.iter().map(row) {
        shown.iter_mut().zip(cells).for_each(|(shown, cell)| *shown |= cell != Cell::EMPTY);
    }
    shown[..2].fill(true);
    let headers = ["Count", "Id", "Name", "Amount", "Unit", "Manufacturer", "MPN"];
    Table::streamed(&headers, leaves.into_iter().map(move |total| row(&total))).only(shown)
}
