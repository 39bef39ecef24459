//! The steps from tables to a graph, in order.

use bom_core::{Bom, Quantity, Span};

use crate::{
    Options,
    advice::{Fault, Faults},
    boards, codes,
    columns::{Counting, Layout},
    extras, flaws,
    item::Material,
    items, kinds, levels,
    line::{Kind, Line},
    price_list, price_sheets, prices, quantities,
    reconcile::{self, Comparison},
    row_doubts,
    selection::Selection,
    unread, unused,
};

/// All that was found out about the chosen tables.
#[derive(Default)]
pub(crate) struct Outcome<'a> {
    pub(crate) bom: Option<Bom>,
    pub(crate) lines: Vec<Line<'a>>,
    /// The rows of the sheets that only give prices.
    pub(crate) price_lines: Vec<Line<'a>>,
    /// For each table, what was taken for what.
    pub(crate) summaries: Vec<String>,
    pub(crate) comparisons: Vec<Comparison>,
    pub(crate) faults: Faults,
}

/// The name of the whole, and where it starts.
pub(crate) struct File<'a> {
    pub(crate) stem: &'a str,
    pub(crate) start: Span,
}

/// With `import --variants`, there is a selection for each model, with its name.
pub(crate) fn run<'a>(models: &'a [(Option<String>, Selection<'a>)], file: &File, options: &Options) -> Outcome<'a> {
    let mut outcome = Outcome::default();
    for (name, selection) in models {
        let first = outcome.lines.len();
        read_tables(selection, options, &mut outcome);
        if let Some((name, layout)) = name.as_ref().zip(selection.parts.first()) {
            let model = outcome.lines.len();
            outcome.lines[first..].iter_mut().for_each(|line| line.parent = line.parent.or(Some(model)));
            outcome.lines.push(Line { kind: Kind::Assembly, ..Line::new(layout, None, name.as_str()) });
        }
    }
    for layout in models.iter().take(1).flat_map(|(_, selection)| &selection.prices) {
        outcome.price_lines.append(&mut read_price_sheet(layout, options, &mut outcome.faults));
        outcome
            .summaries
            .push(format!("prices from the sheet {}", layout.table.page.name.as_deref().unwrap_or_default()));
    }
    let matches = price_sheets::match_rows(&outcome.lines, &mut outcome.price_lines, &mut outcome.faults);
    if outcome.faults.iter().any(Fault::is_error) {
        return outcome;
    }
    if !options.is_stock && !options.is_price_list && outcome.lines.iter().all(|line| line.kind != Kind::Part) {
        let fault = codes::COLUMNS.says("no row has both a name and a quantity above 0").at(&file.start);
        outcome.faults.push(fault.with_help("add one; `bom inspect` shows how each row is read").into());
        return outcome;
    }
    let priced_by =
        matches.into_iter().map(|(at, rows)| (at, rows.into_iter().map(|row| &outcome.price_lines[row]).collect()));
    let material = Material { lines: &outcome.lines, priced_by: priced_by.collect(), is_choice: options.has_variants };
    match items::lower(&material, file.stem, file.start.clone(), &mut outcome.faults) {
        Ok(bom) => outcome.bom = Some(bom),
        Err(faults) => outcome.faults.extend(faults.into_iter().map(Fault::from)),
    }
    outcome
}

fn read_tables<'a>(selection: &'a Selection<'a>, options: &Options, outcome: &mut Outcome<'a>) {
    let (first, mut boards) = (outcome.lines.len(), Vec::new());
    let mut has_sections = false;
    for layout in &selection.parts {
        let faults = &mut outcome.faults;
        if options.is_price_list && layout.refusal.is_none() {
            outcome.lines.append(&mut price_list::read(layout, options, faults));
            outcome.summaries.push(layout.summary());
            unused::check_prices(layout, options, faults);
            continue;
        }
        let mut lines = kinds::classify(layout, options, faults);
        let mut summary = layout.summary();
        let mut for_boards = Quantity::ONE;
        if selection.refusal.is_some() && layout.refusal.is_some() {
            let is_item = |line: &&mut Line| matches!(line.kind, Kind::Part | Kind::Uncounted | Kind::NotFitted);
            lines.iter_mut().filter(is_item).for_each(|line| line.set(Kind::Uncounted, "its quantity is not known"));
        } else {
            quantities::read(&mut lines, options, faults);
            flaws::check(&mut lines, options, faults);
            for_boards = boards::reduce_to_one(&mut lines, faults);
            summary.extend(levels::arrange(&mut lines, options, faults).map(|source| format!(", levels = {source}")));
            summary.extend((for_boards != Quantity::ONE).then(|| format!(", for 1 of its {for_boards} boards")));
            unused::check(&lines, options, faults);
            has_sections |= options.has_sections && levels::make_assemblies_of_headings(&mut lines);
            levels::settle(&mut lines, faults);
            row_doubts::check(&lines, faults);
            extras::check(&lines, faults);
            if !options.is_stock {
                prices::read(&mut lines, for_boards, faults);
            }
        }
        let offset = outcome.lines.len();
        lines.iter_mut().for_each(|line| line.parent = line.parent.map(|parent| parent + offset));
        boards.extend(std::iter::repeat_n(for_boards, lines.len()));
        outcome.lines.append(&mut lines);
        outcome.summaries.push(summary);
    }
    if let Some(refusal) = &selection.refusal {
        // The rows were read only to be shown, and their faults may vanish with the answer to this question.
        outcome.faults = vec![refusal.clone()];
        return;
    }
    extras::warn_of_versions(&outcome.lines[first..], &mut outcome.faults);
    price_list::check_terms(&outcome.lines[first..], &mut outcome.faults);
    if options.is_price_list {
        return unread::check(selection, &mut outcome.faults);
    }
    outcome.comparisons.extend(reconcile::run(&mut outcome.lines[first..], &boards, &mut outcome.faults));
    unread::check(selection, &mut outcome.faults);
    if options.has_sections && !has_sections {
        let fault = codes::IDLE_FLAG.says("the sheet has no headings to make assemblies of");
        outcome.faults.push(fault.with_help("leave `--sections` out").into());
    }
}

fn read_price_sheet<'a>(layout: &'a Layout<'a>, options: &Options, faults: &mut Faults) -> Vec<Line<'a>> {
    let mut lines = kinds::classify(layout, options, &mut Faults::new());
    if layout.counting != Counting::Unknown {
        quantities::read(&mut lines, options, &mut Faults::new());
    }
    for line in lines.iter_mut().filter(|line| matches!(line.kind, Kind::Uncounted | Kind::NotFitted)) {
        line.set(Kind::Part, "");
    }
    flaws::check(&mut lines, options, faults);
    prices::read(&mut lines, Quantity::ONE, faults);
    lines
}
