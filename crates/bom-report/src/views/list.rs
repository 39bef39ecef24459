use bom_core::{Diagnostics, Measure, Total, Totals, text::counted};

use super::{attribute, identified, measured, name};
use crate::{Cell, Json, Report, Table};

impl<'a> Report<'a> {
    /// The parts list: each leaf with its total, and the sum of each attribute in `sums`.
    pub fn list(totals: &Totals<'a>, sums: &[String]) -> Result<Self, Diagnostics> {
        let (mut summed, mut faults) = (Vec::new(), Diagnostics::new());
        for (position, name) in sums.iter().enumerate() {
            if !sums[..position].contains(name) {
                summed.extend(faults.keep(totals.sum(name)).map(|sum| (name, sum)));
            }
        }
        if !faults.is_empty() {
            return Err(faults);
        }
        let (root, leaves) = (totals.root(), totals.leaves());
        let units = totals.get(root).map(|total| total.count()).unwrap_or_default();
        let named = if root.name() == root.id() { String::new() } else { format!(" ({})", root.name()) };
        let summary = format!("{} for {units} × {}{named}", counted(leaves.len(), "part"), root.id());
        let mut tables = vec![table(leaves.clone()).note(summary)];
        if !summed.is_empty() {
            tables.push(Table::new(
                &[],
                summed.iter().map(|(name, sum)| vec![format!("Total {name}").into(), (*sum).into()]),
            ));
        }
        let line = |total: Total| {
            let line = measured(identified(total.item()).with("count", total.count()), total.amount());
            line.with("attributes", total.item().attributes())
        };
        let json = Json::object()
            .with("item", root.id())
            .with("qty", units)
            .with("lines", Json::list(leaves.into_iter().map(line)));
        Ok(Self::new(
            json.with("sums", summed.iter().fold(Json::object(), |sums, (name, sum)| sums.with(name, *sum))),
            tables,
        ))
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
