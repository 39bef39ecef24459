//! A parts list as bom writes it. Nothing in one needs guessing: an id such as `total` or `1.1` is just an id.

use bom_core::{Bom, Builder, Measure, NewItem, NewUse, Quantity, Span, Unit};

use crate::{
    grid::{Page, Row},
    ids::Names,
    numbers::Written,
};

const OPTIONAL: [&str; 5] = ["Name", "Amount", "Unit", "Manufacturer", "MPN"];

/// Nothing if the page has another header, or was edited into something that needs the usual reading.
pub(crate) fn read(page: &Page, file_stem: &str, file: Span) -> Option<Bom> {
    let (header, rows) = page.rows.split_first().filter(|_| page.separator != Some(b';'))?;
    let titles: Vec<_> = header.cells.iter().map(|cell| cell.text.as_str()).collect();
    titles.strip_prefix(&["Count", "Id"])?.iter().all(|title| OPTIONAL.contains(title)).then_some(())?;
    let column = |title| titles.iter().position(|other| *other == title);

    let (mut builder, mut names, mut lines) = (Builder::new(), Names::default(), Vec::new());
    // Beneath the list, bom writes a sentence and any sums.
    let is_remark = |row: &Row| {
        row.text(0).starts_with("Total ") || (row.is_break && row.cells.len() < 2) || row.filled().next().is_none()
    };
    for row in rows.iter().filter(|row| !is_remark(row)) {
        let text = |title| column(title).map(|column| row.text(column)).filter(|text| !text.is_empty());
        let number = |title| {
            let written = Written::split(row.cells.get(column(title)?).filter(|cell| !cell.text.contains(','))?)?;
            written.value(Some('.')).ok().filter(|&number| number > Quantity::ZERO && written.is_bare())
        };
        let (id, count, span) = (text("Id")?, number("Count")?, page.row_span(row));
        (names.unique(id) == id && row.cells.iter().skip(titles.len()).all(|cell| cell.text.is_empty()))
            .then_some(())?;
        let mut used = NewUse::new(id).count(count).at(span.clone());
        if text("Amount").or(text("Unit")).is_some() {
            used = used.measure(Measure::new(number("Amount")?.over(count).ok()?, Unit::new(text("Unit")?)));
        }
        lines.push(used);
        let facts = [("manufacturer", text("Manufacturer")), ("mpn", text("MPN"))];
        let item = NewItem::new(id).name(text("Name").unwrap_or(id)).at(span);
        builder.add(
            facts
                .into_iter()
                .fold(item, |item, (name, text)| text.into_iter().fold(item, |item, text| item.attribute(name, text))),
        );
    }
    lines.first()?;
    builder.add(lines.into_iter().fold(NewItem::new(&names.unique(file_stem)).at(file), NewItem::contains));
    builder.finish().ok()
}
