//! The totals that a sheet states against the sums of its rows.

use std::{ops::Range, ptr};

use bom_core::{Quantity, Span};
use foldhash::HashSet;

use super::{Figure, costs, shown};
use crate::{
    advice::{Fault, Faults},
    cells::{Cell, Origin},
    codes,
    columns::Counting,
    line::{Kind, Line, names, reasons},
    marks, money,
    numbers::{self, is_numeric},
    price::Price,
    prices::pieces_in_line_total,
    vocabulary::{Role, folded, words},
};

/// Each row of a sum may have been rounded by half a cent.
const ROUNDING_OF_A_ROW: f64 = 0.005;

/// The share by which a total may be off after a row or two were changed.
const STALE: f64 = 0.1;
/// No such change makes a total this many times too small.
const FAR: f64 = 1.5;

/// A total of the sheet's, beside ours.
#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub(crate) span: Span,
    /// `price` or `quantity`.
    pub(crate) matter: &'static str,
    pub(crate) stated: Quantity,
    pub(crate) ours: Quantity,
    pub(crate) agrees: bool,
}

/// What can be added up over a run of rows.
#[derive(Clone, Copy)]
enum Term {
    /// What is bought, in whole packs.
    Cost,
    /// The same, as shares of packs.
    Share,
    /// The prices as they are written, without their quantities.
    BarePrice,
    /// The cost, if each price whose basis is only assumed is for its whole row.
    CostWithoutAssumptions,
    /// What one has already, which a total may leave out.
    Owned,
    /// What a total may include: parts that are not fitted or not counted, and the own prices of assemblies.
    Other,
    /// The rows of shipping, tax and discounts.
    Charges,
    /// The same, in columns beside the parts.
    ChargesOfParts,
    Pieces,
    /// The quantities as they are written, of all rows that have one.
    WrittenPieces,
    Rows,
}

const TERMS: usize = Term::Rows as usize + 1;

/// For each line, the sums of all the lines before it.
struct RunningSums(Vec<[f64; TERMS]>);

impl RunningSums {
    fn of(lines: &[Line], boards: &[Quantity], accepted: &[Option<f64>]) -> Self {
        let mut sums = vec![[0.0; TERMS]];
        for (at, line) in lines.iter().enumerate() {
            let mut next = sums[at];
            terms(line, boards[at], accepted[at]).into_iter().for_each(|(term, value)| next[term as usize] += value);
            sums.push(next);
        }
        Self(sums)
    }

    fn get(&self, term: Term, run: &Range<usize>) -> f64 {
        self.0[run.end][term as usize] - self.0[run.start][term as usize]
    }

    /// The sum with `main` that is the stated one, with or without each of the terms that a total may have.
    fn matching(&self, stated: Figure, main: Term, run: &Range<usize>) -> Option<f64> {
        let optional = [
            self.get(Term::Charges, run),
            self.get(Term::ChargesOfParts, run),
            -self.get(Term::Owned, run),
            self.get(Term::Other, run),
        ];
        let sums = optional
            .iter()
            .fold(vec![self.get(main, run)], |sums, term| sums.iter().flat_map(|&sum| [sum, sum + term]).collect());
        sums.into_iter().find(|&sum| stated.agrees_with(sum, ROUNDING_OF_A_ROW * self.get(Term::Rows, run)))
    }
}

fn terms(line: &Line, boards: Quantity, accepted: Option<f64>) -> Vec<(Term, f64)> {
    let figure = |role| Figure::of(line.cell(role)?, line.layout.decimal_mark).map(|figure| figure.value);
    let pieces = line.total_count.times(boards).unwrap_or_default();
    let [cost, share] = accepted.map_or(costs(line, pieces).unwrap_or_default(), |total| [total; 2]);
    let written = (Term::WrittenPieces, line.number(Role::Quantity).map_or(0.0, Quantity::to_f64));
    match line.kind {
        Kind::Part => vec![
            (Term::Cost, cost),
            (Term::Share, share),
            (Term::CostWithoutAssumptions, if is_assumed(line) { figure(Role::Price).unwrap_or(cost) } else { cost }),
            (Term::BarePrice, figure(Role::Price).unwrap_or(0.0) * packs_bought(line).to_f64()),
            (Term::Owned, if marks::is_yes(line.text(Role::Have)) { cost } else { 0.0 }),
            (Term::Pieces, pieces.to_f64()),
            (Term::Rows, 1.0),
            (Term::ChargesOfParts, super::charges(line)),
            written,
        ],
        Kind::NotFitted | Kind::Assembly => vec![(Term::Other, figure(Role::LineTotal).unwrap_or(cost)), written],
        Kind::Uncounted => vec![(Term::Other, figure(Role::LineTotal).or(figure(Role::Price)).unwrap_or(0.0))],
        Kind::Charge => {
            let amount = money_cell(line)
                .and_then(|(_, cell)| Figure::of(cell, line.layout.decimal_mark))
                .map_or(0.0, |figure| figure.value);
            let is_discount = words::DISCOUNT.any(&folded(&line.name));
            vec![(Term::Charges, if is_discount { -amount.abs() } else { amount }), written]
        }
        _ => Vec::new(),
    }
}

fn is_assumed(line: &Line) -> bool {
    line.price.as_ref().is_some_and(|price| price.is_assumed)
}

/// The sum of money in the row of a total or a charge, wherever it stands.
fn money_cell<'a>(line: &Line<'a>) -> Option<(usize, &'a Cell)> {
    let is_figure = |(_, cell): &(usize, &Cell)| Figure::of(cell, line.layout.decimal_mark).is_some();
    let in_role = [Role::LineTotal, Role::Price]
        .into_iter()
        .filter_map(|role| Some((line.layout.column(role)?, line.cell(role)?)));
    // The sum of another column of figures, such as weights or a second price, is that column's.
    let is_elsewhere = |&(column, cell): &(usize, &Cell)| {
        let profile = &line.layout.profiles[column];
        let is_money_among_counts = profile.is_mostly(profile.whole)
            && !profile.is_mostly(profile.money)
            && money::currency_in(&cell.text).is_some()
            && !words::PRICE.any(&line.layout.words(column));
        let is_of_own_column = profile.is_figures()
            && profile.filled > 2
            && line.layout.role(column) != Some(Role::Quantity)
            && !is_money_among_counts;
        !is_of_own_column
            && (money::currency_in(&cell.text).is_some()
                || is_numeric(cell)
                    && line.layout.role(column).is_none_or(|role| !matches!(role, Role::Quantity | Role::Position)))
    };
    if line.is_above_header() {
        return in_role.chain(line.row?.cells.iter().enumerate().filter(|(_, cell)| is_numeric(cell))).find(is_figure);
    }
    in_role.chain(line.row?.cells.iter().enumerate().filter(is_elsewhere)).find(is_figure)
}

/// A stated total, and the runs of lines that it may be for, the likeliest first.
struct Total {
    at: usize,
    runs: Vec<Range<usize>>,
    /// Whether no part stands between it and the total before it, as with a total in another currency.
    is_restatement: bool,
}

fn totals(lines: &[Line]) -> Vec<Total> {
    let (mut totals, mut starts, mut has_parts) = (Vec::<Total>::new(), [0; 4], false);
    const SECTION: usize = 0;
    const SINCE_TOTAL: usize = 1;
    const TABLE: usize = 2;
    // The last start stays at the top of the sheet.
    for (at, line) in lines.iter().enumerate() {
        if at > 0 && !ptr::eq(line.layout, lines[at - 1].layout) {
            starts[TABLE] = at;
            starts[SECTION] = at;
        }
        match line.kind {
            Kind::Heading => starts[SECTION] = at,
            Kind::Part => has_parts = true,
            Kind::Total => {
                let mut runs: Vec<_> =
                    [starts[SINCE_TOTAL].max(starts[TABLE])].into_iter().chain(starts).map(|start| start..at).collect();
                // A line of prose stands beneath the whole table, and not its last section.
                if line.row.is_some_and(|row| row.origin == Origin::Prose) {
                    runs.retain(|run| run.start <= starts[TABLE]);
                }
                if let Some(previous) = totals.last().filter(|_| !has_parts) {
                    runs.splice(0..0, previous.runs.iter().take(starts.len() + 1).map(|run| run.start..at));
                } else if !has_parts {
                    // A total above its rows.
                    let end =
                        (at..lines.len()).find(|&end| !ptr::eq(lines[end].layout, line.layout)).unwrap_or(lines.len());
                    runs.splice(0..0, [at..lines.len(), at..end]);
                }
                totals.push(Total { at, runs, is_restatement: !has_parts && !totals.is_empty() });
                starts[SECTION] = at;
                starts[SINCE_TOTAL] = at;
                has_parts = false;
            }
            _ => {}
        }
    }
    totals
}

pub(super) fn check(
    lines: &mut [Line],
    boards: &[Quantity],
    accepted: &mut [Option<f64>],
    faults: &mut Faults,
) -> Vec<Comparison> {
    let totals = totals(lines);
    // Counts in names have no header to say what their prices are for.
    for line in
        lines.iter_mut().filter(|line| line.layout.counting == Counting::InNames && line.count > Some(Quantity::ONE))
    {
        let is_open =
            line.layout.column(Role::Price).is_some_and(|column| !words::EACH.any(&line.layout.words(column)));
        let is_unchecked = line.cell(Role::LineTotal).is_none();
        line.price.iter_mut().for_each(|price| price.is_assumed |= is_open && is_unchecked);
    }
    if totals.is_empty() {
        return Vec::new();
    }
    let sums = RunningSums::of(lines, boards, accepted);
    for at in rows_with_row_prices(lines, &totals, &sums) {
        take_price_for_whole_row(&mut lines[at], boards[at]);
    }
    let sums = RunningSums::of(lines, boards, accepted);
    let refuted = totals.iter().find_map(|total| run_of_wrong_assumptions(&lines[total.at], total, &sums));
    for at in refuted.unwrap_or_default() {
        if is_assumed(&lines[at]) {
            take_price_for_whole_row(&mut lines[at], boards[at]);
        }
    }
    let sums = RunningSums::of(lines, boards, accepted);
    let are_for_rows = lines.iter().any(|line| line.reason == reasons::PRICE_OF_ROW);
    let breakdowns = breakdowns(lines, &totals, &sums);
    let (mut comparisons, mut has_agreed) = (Vec::new(), false);
    for total in totals.iter().filter(|total| !breakdowns.contains(&total.at)) {
        has_agreed &= total.is_restatement;
        let line = &lines[total.at];
        let (price, quantity) = (compare_price(line, total, &sums), compare_quantity(line, total, &sums));
        let confirmed = price.as_ref().and_then(|(_, _, run)| run.clone());
        has_agreed |= confirmed.is_some();
        for (comparison, column) in
            price.map(|(comparison, column, _)| (comparison, column)).into_iter().chain(quantity)
        {
            if comparison.agrees || !has_agreed || !total.is_restatement {
                faults.extend((!comparison.agrees).then(|| disagreement(line, column, &comparison, are_for_rows)));
                comparisons.push(comparison);
            }
        }
        for line in confirmed.into_iter().flat_map(|run| if total.is_restatement { 0..0 } else { run }) {
            lines[line].price.iter_mut().for_each(|price| price.is_assumed = false);
        }
    }
    faults.extend(parts_beneath_the_total(lines, &totals));
    comparisons
}

/// Totals in a row that each agree with nothing, and together with the whole, share it out by shop or by purpose.
fn breakdowns(lines: &[Line], totals: &[Total], sums: &RunningSums) -> HashSet<usize> {
    let unmatched = |total: &Total| {
        let (comparison, ..) = compare_price(&lines[total.at], total, sums)?;
        (!comparison.agrees).then_some((total.at, comparison.stated.to_f64()))
    };
    let shares = |group: &[Total]| {
        let (positions, figures): (Vec<_>, Vec<_>) = group.iter().filter_map(unmatched).unzip();
        let tolerance = ROUNDING_OF_A_ROW * figures.len() as f64;
        let together = Figure { value: figures.iter().sum(), tolerance, spread: 0.0 };
        let is_whole = group[0].runs.iter().any(|run| sums.matching(together, Term::Cost, run).is_some());
        if positions.len() > 1 && is_whole { positions } else { Vec::new() }
    };
    totals.chunk_by(|_, next| next.is_restatement).filter(|group| group.len() > 1).flat_map(shares).collect()
}

/// Priced rows beneath a sheet's only total are often alternatives or earlier choices. After subtotals, they are a
/// section that lacks its own.
fn parts_beneath_the_total(lines: &[Line], totals: &[Total]) -> Option<Fault> {
    let (first, last) = (totals.first()?, totals.last()?);
    let is_priced = |line: &&Line| line.kind == Kind::Part && line.price.is_some();
    let is_only_total = totals[1..].iter().all(|total| total.is_restatement) && money_cell(&lines[first.at]).is_some();
    let label = lines[last.at].row?.filled().flat_map(folded);
    let is_only_total = is_only_total && !label.into_iter().any(|word| word.starts_with("sub"));
    let page = lines[first.at].layout.table.page;
    let on_page = lines[last.at..].iter().take_while(|line| ptr::eq(line.layout.table.page, page));
    let beneath: Vec<_> = on_page.filter(is_priced).collect();
    let above = lines[..first.at].iter().filter(is_priced).count();
    let row = beneath.first().filter(|_| is_only_total && above > beneath.len())?;
    let problem = format!("the sheet's total leaves out the rows beneath it, which are counted: {}", names(&beneath));
    Some(row.fault(&codes::DOUBTFUL_ROW, None, &problem, "to leave one out, write 0 for its quantity"))
}

/// What one section's total shows of a column holds for the whole table, unless another total shows otherwise.
fn rows_with_row_prices(lines: &[Line], totals: &[Total], sums: &RunningSums) -> Vec<usize> {
    let mut is_for_row = vec![false; lines.len()];
    let (mut shown, mut refuted) = (HashSet::default(), HashSet::default());
    for total in totals {
        let line = &lines[total.at];
        let stated = money_cell(line).and_then(|(_, cell)| Figure::of(cell, line.layout.decimal_mark));
        let is_sum_of =
            |term| stated.is_some_and(|stated| total.runs.iter().any(|run| sums.matching(stated, term, run).is_some()));
        if let Some(run) = run_of_row_prices(line, total, sums) {
            is_for_row[run].fill(true);
            shown.insert(ptr::from_ref(line.layout));
        } else if is_sum_of(Term::Cost) && !is_sum_of(Term::BarePrice) {
            refuted.insert(ptr::from_ref(line.layout));
        }
    }
    let is_so_throughout = |layout| shown.contains(&layout) && !refuted.contains(&layout);
    (0..lines.len()).filter(|&at| is_for_row[at] || is_so_throughout(ptr::from_ref(lines[at].layout))).collect()
}

/// The rows whose prices add up to a total as they stand, and so are for whole rows.
fn run_of_row_prices(line: &Line, total: &Total, sums: &RunningSums) -> Option<Range<usize>> {
    let layout = line.layout;
    let price = layout.column(Role::Price).filter(|_| !layout.has(Role::LineTotal) && !layout.is_given(Role::Price))?;
    let stated = Figure::of(money_cell(line)?.1, layout.decimal_mark)?;
    let is_sum_of = |term| total.runs.iter().find(|run| sums.matching(stated, term, run).is_some());
    let is_open =
        (layout.bought.is_some() || !words::EACH.any(&layout.words(price))) && is_sum_of(Term::Cost).is_none();
    // A total that is out of date still tells the two readings apart, if they are far apart. It gets its warning.
    let is_near = |run: &&Range<usize>| {
        let bare = sums.get(Term::BarePrice, run);
        (bare - stated.value).abs() <= STALE * stated.value && sums.get(Term::Cost, run) > FAR * stated.value
    };
    is_sum_of(Term::BarePrice).or_else(|| total.runs.first().filter(is_near)).filter(|_| is_open).cloned()
}

/// The rows that come to a total only if `10 cm` at `0.50` costs 0.50.
fn run_of_wrong_assumptions(line: &Line, total: &Total, sums: &RunningSums) -> Option<Range<usize>> {
    let stated = Figure::of(money_cell(line)?.1, line.layout.decimal_mark)?;
    let is_sum_of = |term| total.runs.iter().find(|run| sums.matching(stated, term, run).is_some());
    is_sum_of(Term::CostWithoutAssumptions).filter(|_| is_sum_of(Term::Cost).is_none()).cloned()
}

/// How many times a row pays its price, if that is not for each piece.
fn packs_bought(line: &Line) -> Quantity {
    let column = line.layout.bought.filter(|_| !line.layout.has(Role::LineTotal));
    column.and_then(|column| line.number_at(column)).unwrap_or(Quantity::ONE)
}

pub(super) fn take_price_for_whole_row(line: &mut Line, boards: Quantity) {
    let is_range = line.cell(Role::Price).and_then(numbers::range).is_some();
    let written = if is_range { line.price.as_ref().map(|price| price.amount) } else { line.number(Role::Price) };
    let sum = written.and_then(|price| price.times(packs_bought(line)).ok());
    let (Some(price), Some(sum)) = (&line.price, sum) else { return };
    let pieces = pieces_in_line_total(line).times(boards).unwrap_or_default();
    // Where more are bought than are needed, those are spares and no packs.
    if packs_bought(line) <= pieces.max(Quantity::ONE) {
        line.price = Price::of_whole_row(line.size.as_deref(), sum, pieces, price.currency).map(Box::new);
        if line.kind == Kind::Part {
            line.reason = reasons::PRICE_OF_ROW;
        }
    }
}

/// Also gives the column of the total, and the rows that it confirms.
fn compare_price(line: &Line, total: &Total, sums: &RunningSums) -> Option<(Comparison, usize, Option<Range<usize>>)> {
    let (column, cell) = money_cell(line)?;
    let stated = Figure::of(cell, line.layout.decimal_mark)?;
    let run = total.runs.iter().find(|run| sums.get(Term::Cost, run) > 0.0)?;
    let find = |term| total.runs.iter().find_map(|run| Some((sums.matching(stated, term, run)?, run.clone())));
    let found = find(Term::Cost).or_else(|| find(Term::Share));
    // Beside line totals, a sum of the unit prices means nothing.
    if found.is_none()
        && line.layout.has(Role::LineTotal)
        && line.layout.role(column) == Some(Role::Price)
        && find(Term::BarePrice).is_some()
    {
        return None;
    }
    let ours = found.as_ref().map_or_else(
        || {
            nearest(
                stated,
                total,
                |run| [Term::Cost, Term::Charges, Term::ChargesOfParts].iter().map(|&term| sums.get(term, run)).sum(),
                run,
            )
        },
        |(sum, _)| *sum,
    );
    let comparison = Comparison {
        span: line.span(),
        matter: "price",
        stated: shown(stated.value),
        ours: shown(ours),
        agrees: found.is_some(),
    };
    Some((comparison, column, found.map(|(_, run)| run)))
}

/// The sum of the run that a total was most likely meant for.
fn nearest(stated: Figure, total: &Total, sum: impl Fn(&Range<usize>) -> f64, otherwise: &Range<usize>) -> f64 {
    let sums = total.runs.iter().map(&sum).filter(|&sum| sum > 0.0);
    sums.min_by(|a, b| (a - stated.value).abs().total_cmp(&(b - stated.value).abs())).unwrap_or_else(|| sum(otherwise))
}

fn compare_quantity(line: &Line, total: &Total, sums: &RunningSums) -> Option<(Comparison, usize)> {
    let column = line.layout.column(Role::Quantity).filter(|_| !line.is_above_header())?;
    // `Total price`, and then the figure in the next cell.
    if words::PRICE.any(&folded(&line.name)) && money_cell(line).is_none() {
        return None;
    }
    let cell = line.cell(Role::Quantity).filter(|cell| is_numeric(cell) && money::currency_in(&cell.text).is_none())?;
    // A total of 1 says that the sum beside it is for one machine.
    let stated = Figure::of(cell, line.layout.decimal_mark).filter(|stated| stated.value != 1.0)?;
    let candidates = [Term::Pieces, Term::WrittenPieces, Term::Rows, Term::Cost];
    let found = total
        .runs
        .iter()
        .flat_map(|run| candidates.map(|term| sums.get(term, run)))
        .find(|&sum| stated.agrees_with(sum, 0.0));
    let ours = found.unwrap_or_else(|| nearest(stated, total, |run| sums.get(Term::Pieces, run), &total.runs[0]));
    Some((
        Comparison {
            span: line.span(),
            matter: "quantity",
            stated: shown(stated.value),
            ours: shown(ours),
            agrees: found.is_some(),
        },
        column,
    ))
}

fn disagreement(line: &Line, column: usize, comparison: &Comparison, are_for_rows: bool) -> Fault {
    let Comparison { matter, stated, ours, .. } = comparison;
    let rows = if *matter == "price" { "the rows cost" } else { "the quantities add up to" };
    let problem = format!("the sheet's total is {stated}, but {rows} {ours}");
    let fault = line.fault(
        &codes::SUM_DISAGREES,
        Some(column),
        &problem,
        "the rows are taken; `bom inspect` shows how each is read",
    );
    let price = line
        .layout
        .column(Role::Price)
        .filter(|_| *matter == "price" && !line.layout.has(Role::LineTotal) && !are_for_rows);
    fault.or_pass(price.map(|column| line.layout.flag(Role::LineTotal, column)), "if the prices are for whole rows")
}
