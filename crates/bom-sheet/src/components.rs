//! The components of a schematic, read as the table that they would make: a row for each, and a column for each field.
//! What the rows are is known, so only the steps that name columns and tell parts apart run.

use std::{collections::BTreeMap, path::Path};

use bom_core::{
    Diagnostics, Quantity, Source, Span, identity,
    text::{counted, natural_cmp, quoted},
};
use foldhash::HashMap;

use crate::{
    Options, Reading, Sheet,
    advice::{self, Fault, Faults},
    cells::{Cell, Row},
    codes,
    columns::{Attribute, Layout},
    designators,
    grid::{self, Page},
    item::Material,
    items, kinds,
    line::{Kind, Line, reasons},
    options::NONE,
    prices,
    tables::Table,
    vocabulary::{self, Fit, Role, key},
};

/// The roles that a field has only if the user says so.
const ON_REQUEST: [Role; 3] = [Role::Quantity, Role::Name, Role::Have];
/// The roles that would make more of a list of components than it is.
#[rustfmt::skip]
const OF_STRUCTURE: [Role; 11] = [
    Role::Level, Role::Position, Role::Unit, Role::Amount, Role::Parent, Role::Path, Role::Multiplier,
    Role::TotalQuantity, Role::Assembly, Role::Type, Role::LineTotal,
];

/// One thing on a board.
#[derive(Debug)]
pub struct Component {
    /// Such as `R12`.
    pub designator: String,
    /// Its name.
    pub value: String,
    /// The names and texts of its other fields.
    pub fields: Vec<(String, String)>,
    /// Unless the schematic marks it to be left out.
    pub is_fitted: bool,
    /// Where it is drawn.
    pub span: Span,
}

/// All that a schematic holds.
#[derive(Debug)]
pub struct Components {
    /// In any order.
    pub components: Vec<Component>,
    /// What was read, for the note.
    pub summary: String,
}

/// The components that agree in all but their designators.
struct Batch<'c> {
    members: Vec<&'c Component>,
    /// The text in each column of fields that it fills.
    cells: BTreeMap<usize, &'c str>,
}

impl Components {
    /// The graph of the schematic at `path`. Nothing if there is an error.
    pub fn lower(mut self, path: &Path, options: &Options, faults: &mut Diagnostics) -> Option<Sheet> {
        let start = Source::new(path.to_string_lossy(), "").span(0..0);
        self.components.sort_by(|a, b| natural_cmp(&a.designator, &b.designator));
        let (titles, batches) = batches(&self.components);
        if (titles.len() + 2) as u64 * batches.len() as u64 > grid::MOST_CELLS {
            faults.push(grid::too_large(start.source()));
            return None;
        }
        let page = page(&titles, &batches, &start);
        let mut layout = Layout::of(Table::whole(&page), &for_components(options));
        layout.attributes.extend(number_under_its_shop(&layout));
        let mut found: Faults = idle_flags(&layout, options);
        let lines = lines(&layout, &batches, options, &mut found);

        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        if lines.iter().all(|line| line.kind != Kind::Part) {
            let fault = codes::COLUMNS.says("the schematic has no part to be fitted");
            found.push(fault.with_help("name the top sheet of the project").into());
        }
        let material = Material { lines: &lines, priced_by: HashMap::default(), is_choice: false };
        let bom = items::lower(&material, &stem, start.clone(), &mut found);
        let found =
            advice::as_they_stand(found).map(|fault| if fault.span().is_some() { fault } else { fault.at(&start) });
        faults.extend(found);
        let bom = faults.keep(bom).filter(|_| !faults.has_errors())?;
        Some(Sheet { bom, reading: self.reading(path, &layout, &lines, &batches) })
    }

    fn reading(&self, path: &Path, layout: &Layout, lines: &[Line], batches: &[Batch]) -> Reading {
        let shown = [Role::Quantity, Role::PartNumber, Role::Mpn, Role::Sku, Role::Price];
        let roles = shown.map(|role| Some(format!("{} = {}", role.name(), layout.title(layout.column(role)?))));
        let unfitted = lines.iter().zip(batches).filter(|(line, _)| line.kind == Kind::NotFitted);
        let unfitted: Vec<_> = unfitted.flat_map(|(_, batch)| &batch.members).map(|one| one.span.clone()).collect();
        let summary: Vec<_> = [self.summary.clone()].into_iter().chain(roles.into_iter().flatten()).collect();
        Reading::of_components(path, summary.join(", "), unfitted)
    }
}

/// Libraries each name their fields in their own way, so one board may have `MPN` beside `Manufacturer_Part_Number`.
fn usual_title(field: &str) -> Option<&'static str> {
    let meanings = vocabulary::known_meanings(field);
    let is = |role| meanings.iter().any(|meaning| meaning.role == role && meaning.fit == Fit::Plain);
    let titles = [(Role::Mpn, "MPN"), (Role::Manufacturer, "Manufacturer")];
    let by_role = titles.into_iter().find(|&(role, _)| is(role)).map(|(_, title)| title);
    by_role.or_else(|| identity::shop_of_numbers(&field.to_lowercase()))
}

/// The titles of the columns of fields, and the rows.
fn batches(components: &[Component]) -> (Vec<String>, Vec<Batch<'_>>) {
    let mut names: Vec<_> = components.iter().flat_map(|one| &one.fields).map(|(name, _)| name.as_str()).collect();
    names.sort_unstable_by_key(|&name| (name != "Footprint", name));
    names.dedup();
    let (mut titles, mut by_key) = (Vec::<String>::new(), HashMap::default());
    let mut column = |key: String, title: &str| {
        *by_key.entry(key).or_insert_with(|| {
            titles.push(title.into());
            titles.len() - 1
        })
    };
    // A field that contradicts another of the same meaning keeps its own name.
    let columns_of = |name| {
        let title = usual_title(name).unwrap_or(name);
        (name, [column(key(title), title), column(format!("={name}"), name)])
    };
    let columns: HashMap<_, _> = names.into_iter().map(columns_of).collect();

    let (mut batches, mut positions) = (Vec::<Batch>::new(), HashMap::default());
    for component in components {
        let mut cells = BTreeMap::new();
        for (name, text) in component.fields.iter().filter(|(_, text)| !crate::cells::meaningful(text).is_empty()) {
            let [usual, own] = columns[name.as_str()];
            if *cells.entry(usual).or_insert(text.as_str()) != text {
                cells.insert(own, text);
            }
        }
        let at = *positions.entry((&component.value, component.is_fitted, cells.clone())).or_insert(batches.len());
        if at == batches.len() {
            batches.push(Batch { members: Vec::new(), cells });
        }
        batches[at].members.push(component);
    }
    (titles, batches)
}

fn page(titles: &[String], batches: &[Batch], start: &Span) -> Page {
    let mut is_filled = vec![false; titles.len()];
    batches.iter().flat_map(|batch| batch.cells.keys()).for_each(|&column| is_filled[column] = true);
    let columns: Vec<_> = (0..titles.len()).filter(|&column| is_filled[column]).collect();
    let header = ["Designators", "Value"].into_iter().chain(columns.iter().map(|&column| &*titles[column]));
    let cells = |batch: &Batch| {
        let designators: Vec<_> = batch.members.iter().map(|one| one.designator.as_str()).collect();
        let fields = columns.iter().map(|column| Cell::new(batch.cells.get(column).unwrap_or(&"")));
        [Cell::new(&designators.join(", ")), Cell::new(&batch.members[0].value)].into_iter().chain(fields).collect()
    };
    let rows = [header.map(Cell::new).collect()].into_iter().chain(batches.iter().map(cells));
    let places = [start].into_iter().chain(batches.iter().map(|batch| &batch.members[0].span));
    Page::of_places(rows.collect(), places.cloned().collect())
}

/// One shop's number becomes `sku`. So that no command depends on which, it has its shop's name too, as the others do.
fn number_under_its_shop(layout: &Layout) -> Option<Attribute> {
    let column = layout.column(Role::Sku)?;
    let shop = identity::shop_of_numbers(&layout.title(column).to_lowercase())?;
    Some(Attribute { column, name: shop.to_lowercase(), decimal_mark: None, identifies: false })
}

fn for_components(options: &Options) -> Options {
    let mut options = options.clone();
    options.give(Role::Designators, "1");
    options.give(Role::Value, "2");
    for role in Role::all() {
        if OF_STRUCTURE.contains(&role) || ON_REQUEST.contains(&role) && options.given(role).is_none() {
            options.give(role, NONE);
        }
    }
    options
}

fn idle_flags(layout: &Layout, options: &Options) -> Faults {
    let is_settled = |role: &Role| OF_STRUCTURE.contains(role) || [Role::Designators, Role::Value].contains(role);
    let settled = options.columns.iter().map(|&(role, _)| role).filter(is_settled);
    let mut flags: Vec<_> = settled.map(|role| format!("--column {}", role.name())).collect();
    let others = [
        ("--sheet", !options.sheets.is_empty()),
        ("--encoding", options.encoding.is_some()),
        ("--sections", options.has_sections),
        ("--variants", options.has_variants),
    ];
    flags.extend(others.into_iter().filter(|&(_, is_given)| is_given).map(|(flag, _)| flag.into()));
    // They may be for a spreadsheet of the same machine.
    flags.retain(|_| !options.is_for_any_file);
    let idle =
        |flag| codes::IDLE_FLAG.says(format!("`{flag}` does nothing for a schematic")).with_help("leave it out").into();
    let missing =
        options.columns.iter().filter(|(_, wanted)| wanted != NONE && layout.table.header.find(wanted).is_none());
    flags.into_iter().map(idle).chain(missing.map(|(_, wanted)| layout.lacks(wanted))).collect()
}

fn lines<'a>(layout: &'a Layout<'a>, batches: &[Batch], options: &Options, faults: &mut Faults) -> Vec<Line<'a>> {
    let counts_all = options.is_off(Role::Dnp);
    let line = |(row, batch): (&'a Row, &Batch)| {
        let mut line = kinds::named(layout, row);
        if !batch.members[0].is_fitted && !counts_all {
            line.set(Kind::NotFitted, reasons::NOT_FITTED);
        }
        line.count = Some(Quantity::from(batch.members.len() as u64));
        line
    };
    let mut lines: Vec<_> = layout.table.rows.iter().zip(batches).map(line).collect();
    if !counts_all {
        kinds::leave_out_unfitted(&mut lines, faults);
    }
    for line in lines.iter_mut().filter(|line| line.kind == Kind::Part) {
        faults.extend(heed_quantity(line, options).err());
        line.total_count = line.count.unwrap_or_default();
    }
    prices::read(&mut lines, Quantity::ONE, faults);
    lines
}

/// KiCad counts each symbol once, whatever its fields say. A field of quantities multiplies only if it is named.
fn heed_quantity(line: &mut Line, options: &Options) -> Result<(), Fault> {
    let layout = line.layout;
    let is_quantity = |&column: &usize| {
        options.given(Role::Quantity).is_none()
            && layout.table.header.meaning(column, Role::Quantity).is_some_and(|meaning| meaning.fit == Fit::Plain)
    };
    let Some(column) = layout.column(Role::Quantity).or_else(|| layout.unused().find(is_quantity)) else {
        return Ok(());
    };
    let (text, each) = (quoted(line.text_at(column)), line.number_at(column));
    if line.text_at(column).is_empty() || each == Some(Quantity::ONE) {
        return Ok(());
    }
    if !layout.has(Role::Quantity) {
        let pieces = counted(designators::count(line.text(Role::Designators)) as usize, "piece");
        let problem = format!("the field {} says {text}, and KiCad counts {pieces}", quoted(&layout.title(column)));
        let help = format!("pass `{}` to multiply by it", layout.flag(Role::Quantity, column));
        return Err(line.fault(&codes::DOUBTFUL_ROW, Some(column), &problem, &help));
    }
    let unreadable = || line.fault(&codes::QUANTITY, Some(column), &format!("{text} is no quantity"), "write a number");
    let count = each.zip(line.count).and_then(|(each, count)| each.times(count).ok()).ok_or_else(unreadable)?;
    line.count = Some(count);
    if count == Quantity::ZERO {
        line.set(Kind::NotFitted, reasons::QUANTITY_ZERO);
    }
    Ok(())
}
