//! Cells without a value: errors such as `#REF!`, and formulas that were never calculated.

use bom_core::text::quoted;

use crate::{
    Options,
    advice::{Fault, Faults, Flag},
    cells::Flaw,
    codes,
    line::{Kind, Line, names, reasons},
    vocabulary::Role,
};

fn words(line: &Line, column: usize) -> (String, &'static str) {
    let (text, flaw) = line.cell_at(column).map_or(("", None), |cell| (&cell.text, cell.flaw));
    match flaw {
        Some(Flaw::Uncalculated) => (
            format!("the formula {}, which was never calculated", quoted(text)),
            "open the workbook and save it, so that its formulas have values",
        ),
        _ => (format!("the error {}", quoted(text)), "mend the formula"),
    }
}

pub(crate) fn error(line: &Line, column: usize) -> Fault {
    let (what, help) = words(line, column);
    let subject = if line.name_column() == Some(column) {
        "the name of this part".into()
    } else {
        format!("{} of {}", quoted(&line.layout.title(column)), quoted(&line.name))
    };
    line.fault(&codes::NO_VALUE, Some(column), &format!("{subject} is {what}"), help)
}

/// The error of a row that cannot be counted, or with `--partial` the warning.
pub(crate) fn leave_uncounted(line: &mut Line, fault: Fault, options: &Options) -> Fault {
    line.set(Kind::Uncounted, reasons::UNREADABLE_QUANTITY);
    line.count = None;
    let error = &fault.diagnostic;
    if error.code() == &codes::DECIMAL_MARK {
        fault
    } else if options.is_partial {
        let warning = codes::NOT_COUNTED.says(format!("{}, so it is not counted", error.message()));
        warning.at(error.span()).with_help(error.help().unwrap_or_default()).into()
    } else {
        fault.or_pass([Flag::Partial], "to list the rest")
    }
}

/// How much depends on a column.
#[derive(PartialEq, Eq)]
enum Weight {
    /// Which part it is, or how many.
    Count,
    Order,
    /// It only serves as a check, or as an attribute.
    Slight,
}

fn weight(line: &Line, column: usize) -> Option<Weight> {
    use Role::*;
    Some(match line.layout.role(column) {
        _ if line.name_column() == Some(column) => Weight::Count,
        Some(PartNumber | Mpn | Value | Unit | Amount | Level | Parent | Path | Multiplier | Dnp) => Weight::Count,
        Some(LineTotal) if line.cell(Price).is_some() => Weight::Slight,
        Some(Price | LineTotal | PriceUnit | PackSize | MinOrder | Currency | Have | Supplier | Sku) => Weight::Order,
        Some(_) => Weight::Slight,
        None => return None,
    })
}

pub(crate) fn check(lines: &mut [Line], options: &Options, faults: &mut Faults) {
    let mut slight = Vec::new();
    for (at, line) in lines.iter_mut().enumerate().filter(|(_, line)| line.kind.is_counted()) {
        let cells = line.row.into_iter().flat_map(|row| row.cells.iter().enumerate());
        for (column, _) in cells.filter(|(_, cell)| cell.flaw.is_some()) {
            match weight(line, column) {
                Some(Weight::Count) if line.kind.is_counted() => {
                    faults.push(leave_uncounted(line, error(line, column), options))
                }
                Some(Weight::Order) if !options.is_partial => {
                    faults.push(error(line, column).or_pass([Flag::Partial], "to go on without it"));
                }
                Some(Weight::Order | Weight::Slight) => slight.push((column, at)),
                _ => {}
            }
        }
    }
    slight.sort_unstable();
    for cells in slight.chunk_by(|a, b| a.0 == b.0) {
        let (column, affected) = (cells[0].0, cells.iter().map(|&(_, at)| &lines[at]).collect::<Vec<_>>());
        let (what, help) = words(affected[0], column);
        let title = quoted(&affected[0].layout.title(column));
        let problem = format!("{title} has no value for {}: it is {what}", names(&affected));
        faults.push(affected[0].fault(&codes::DOUBTFUL_ROW, Some(column), &problem, help));
    }
}
