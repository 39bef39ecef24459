//! A parts list as bom writes it. Nothing in one needs guessing: an id such as `total` or `1.1` is just an id.

use std::path::Path;

use bom_core::{Bom, Builder, Measure, NewItem, NewUse, Quantity, Source, Unit};

use crate::{
    InspectedColumn, InspectedRow, Inspection, Options, POSITIONS,
    cells::{Origin, Row},
    grid::Page,
    ids::Names,
    inspection::excerpt,
    line::Kind,
    numbers::Written,
};

const OPTIONAL: [&str; 6] = ["Name", "Amount", "Unit", "Manufacturer", "MPN", "Designators"];

/// Beneath the list, bom writes a sentence and any sums.
fn is_remark(row: &Row) -> bool {
    let is_sum = row.text(0).starts_with("Total ");
    is_sum || matches!(row.origin, Origin::Heading | Origin::Prose) || row.filled().next().is_none()
}

/// Nothing if the page has another header, or was edited into something that needs the usual reading.
pub(crate) fn read(pages: &[Page], path: &Path, options: &Options) -> Option<Bom> {
    let is_untouched = options.columns.is_empty() && options.sheets.is_empty() && options.decimal_mark.is_none();
    let (page, others) = pages
        .split_first()
        .filter(|_| is_untouched && !options.is_price_list && !options.has_sections && !options.has_variants)?;
    others.iter().flat_map(|page| &page.rows).all(is_remark).then_some(())?;
    let file_stem = &path.file_stem().unwrap_or_default().to_string_lossy();
    let file = Source::new(path.to_string_lossy(), "").span(0..0);
    let (header, rows) = page.rows.split_first().filter(|_| page.separator != Some(b';'))?;
    let titles: Vec<_> = header.cells.iter().map(|cell| cell.text.as_str()).collect();
    titles.strip_prefix(&["Count", "Id"])?.iter().all(|title| OPTIONAL.contains(title)).then_some(())?;
    let column = |title| titles.iter().position(|other| *other == title);

    let (mut builder, mut names, mut lines) = (Builder::new(), Names::default(), Vec::new());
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
        let facts =
            [("manufacturer", text("Manufacturer")), ("mpn", text("MPN")), (POSITIONS.taken, text("Designators"))];
        let item = NewItem::new(id).name(text("Name").unwrap_or(id)).at(span);
        builder.add(
            facts
                .into_iter()
                .fold(item, |item, (name, text)| text.into_iter().fold(item, |item, text| item.attribute(name, text))),
        );
    }
    lines.first()?;
    builder.add(lines.into_iter().fold(NewItem::new(&names.unique(file_stem)).at(file), NewItem::contains));
    Some(builder.finish().ok()?.with_positions_in(POSITIONS))
}

/// The account of a page that [`read`] accepts.
pub(crate) fn inspect(page: &Page) -> Inspection {
    const ROLES: [(&str, &str); 2] = [("Count", "quantity"), ("Id", "part-number")];
    const OPTIONAL_ROLES: [&str; 6] = ["name", "amount", "unit", "manufacturer", "mpn", "designators"];
    let role = |title: &str| {
        ROLES.into_iter().chain(OPTIONAL.into_iter().zip(OPTIONAL_ROLES)).find(|(known, _)| *known == title)
    };
    let titles = page.rows.iter().take(1).flat_map(|header| header.filled().map(move |title| (header, title)));
    let column = |(at, (header, title)): (usize, (&Row, &str))| InspectedColumn {
        table: page.row_span(header),
        number: at + 1,
        header: title.into(),
        role: role(title).map(|(_, role)| role),
        reason: "bom writes its lists so".into(),
    };
    let row = |(at, row): (usize, &Row)| {
        let kind = match at {
            0 => Kind::Header,
            _ if is_remark(row) => Kind::Note,
            _ => Kind::Part,
        };
        let name = if kind == Kind::Part { row.text(1).into() } else { excerpt(row) };
        let count = row.text(0).parse().ok().filter(|_| kind == Kind::Part);
        InspectedRow {
            span: page.row_span(row),
            kind: kind.name(),
            reason: "",
            name,
            count,
            size: None,
            parent: None,
            cost: None,
        }
    };
    let rows: Vec<_> = page.rows.iter().enumerate().map(row).collect();
    Inspection {
        summary: format!("{}: a list as bom writes it", page.source.name()),
        columns: titles.enumerate().map(column).collect(),
        pieces: rows
            .iter()
            .filter_map(|row| row.count)
            .fold(Quantity::ZERO, |sum, count| sum.plus(count).unwrap_or(sum)),
        rows,
        totals: Vec::new(),
    }
}
