//! Warnings about rows, once it is known what each is.

use bom_core::{
    Quantity,
    text::{counted, quoted},
};

use crate::{
    advice::{Fault, Faults, Flag},
    cells::{Row, meaningful},
    codes,
    columns::Layout,
    line::{Kind, Line, names, reasons},
    numbers::{self, is_numeric},
    options::NONE,
    vocabulary::{Role, words},
};

pub(crate) fn check(lines: &[Line], faults: &mut Faults) {
    let Some(layout) = lines.first().map(|line| line.layout) else { return };
    let remarks: Vec<_> = layout.unused().filter(|&column| words::PLACE.any(&layout.words(column))).collect();
    for line in lines {
        match line.kind {
            Kind::Uncounted => warn_of_uncounted(line, faults),
            Kind::Part | Kind::Assembly => {
                warn_of_missing_name(line, faults);
                warn_of_lost_digits(line, faults);
                warn_of_extra_cells(line, faults);
                warn_of_missing_cells(line, faults);
                warn_of_struck_quantity(line, faults);
                warn_of_total_quantity(line, faults);
                warn_of_unit_in_remark(line, &remarks, faults);
            }
            Kind::NotFitted if line.reason == reasons::QUANTITY_ZERO => warn_of_extra_cells(line, faults),
            _ => {}
        }
    }
    faults.extend(mixed_units(layout));
    warn_of_fractions(lines, faults);
    warn_of_hidden(lines, faults);
    warn_of_unfitted_purchases(lines, faults);
}

fn warn_of_uncounted(line: &Line, faults: &mut Faults) {
    let quantity = line.layout.column(Role::Quantity);
    if line.name.is_empty() {
        faults.push(line.fault(
            &codes::NOT_COUNTED,
            quantity,
            "this row has a quantity but no name, and is not counted",
            "name the part",
        ));
    } else if line.reason == reasons::NO_QUANTITY {
        let problem = format!("{} has no quantity, and is not counted", quoted(&line.name));
        faults.push(line.fault(
            &codes::NOT_COUNTED,
            quantity,
            &problem,
            "write its quantity, or 0; end a heading with a colon",
        ));
    }
}

fn warn_of_missing_name(line: &Line, faults: &mut Faults) {
    let has_only_designators = line.name_column() == line.layout.column(Role::Designators)
        && line.layout.naming.len() > 1
        && line.row.is_some_and(|row| row.filled().filter(|text| !meaningful(text).is_empty()).count() < 3);
    if line.row.is_some() && line.kind == Kind::Part && (line.name_column().is_none() || has_only_designators) {
        let problem = format!("this row has no name, and is counted as {}", quoted(&line.name));
        faults.push(line.fault(&codes::DOUBTFUL_ROW, line.layout.column(Role::Position), &problem, "name the part"));
    }
}

fn warn_of_lost_digits(line: &Line, faults: &mut Faults) {
    let is_scientific = |text: &str| {
        text.split_once("E+").is_some_and(|(digits, power)| {
            digits.replace(',', ".").parse::<f64>().is_ok() && power.parse::<u8>().is_ok()
        })
    };
    for role in [Role::PartNumber, Role::Mpn, Role::Sku].into_iter().filter(|&role| is_scientific(line.text(role))) {
        let problem = format!("the part number {} has lost digits", quoted(line.text(role)));
        faults.push(line.fault(
            &codes::MANGLED_NUMBER,
            line.layout.column(role),
            &problem,
            "format the column as text, and type it again",
        ));
    }
}

/// In a text file, a separator within a cell moves the cells after it.
fn warn_of_extra_cells(line: &Line, faults: &mut Faults) {
    /// Enough rows to show what usually follows the quantity.
    const NEIGHBOURS: usize = 100;
    const QUOTE_IT: &str = "put a cell that contains the separator in double quotes";
    let table = &line.layout.table;
    let (Some(row), Some(header), None) = (line.row, table.header.rows.last(), &table.page.name) else { return };
    let width = header.cells.len();
    if row.cells.iter().skip(width).all(|cell| cell.text.is_empty()) {
        return;
    }
    let quantity = line.layout.column(Role::Quantity);
    let has_number_after = |row: &Row| quantity.and_then(|column| row.cells.get(column + 1)).is_some_and(is_numeric);
    let is_usual = table.rows.iter().take(NEIGHBOURS).any(|row| row.cells.len() <= width && has_number_after(row));
    let ends_with_remarks = words::PLACE.any(&line.layout.words(width - 1));
    let has_price_in_place = line.cell(Role::Price).is_some_and(is_numeric);
    let (code, help) = match (has_number_after(row) && !is_usual, table.page.is_document) {
        (true, false) => (&codes::QUANTITY, QUOTE_IT),
        // Commas in a last column of remarks move nothing.
        (false, false) if ends_with_remarks && has_price_in_place => return,
        (false, false) => (&codes::DOUBTFUL_ROW, QUOTE_IT),
        (true, true) => (&codes::DOUBTFUL_ROW, r"write a `|` within a cell as `\|`"),
        // Documents often have a remark beyond their last column.
        (false, true) => return,
    };
    let problem = format!("{} has more cells than the header, so its quantity may have moved", quoted(&line.name));
    faults.push(line.fault(code, quantity, &problem, help));
}

/// A short row of a text file may only lack its last cells. A link among its figures shows that one before them is lost.
fn warn_of_missing_cells(line: &Line, faults: &mut Faults) {
    let table = &line.layout.table;
    let is_short =
        line.row.zip(table.header.rows.last()).is_some_and(|(row, header)| row.cells.len() < header.cells.len());
    let has_link = |role| line.text(role).starts_with("http");
    if is_short && table.page.separator.is_some() && [Role::Price, Role::LineTotal].into_iter().any(has_link) {
        let problem = format!("{} has fewer cells than the header, so its quantity may have moved", quoted(&line.name));
        let help = "write a separator for each empty cell";
        faults.push(line.fault(&codes::DOUBTFUL_ROW, line.layout.column(Role::Quantity), &problem, help));
    }
}

/// With its name standing, the row is not struck out as a whole.
fn warn_of_struck_quantity(line: &Line, faults: &mut Faults) {
    let is_struck =
        |column: Option<usize>| column.and_then(|column| line.cell_at(column)).is_some_and(|cell| cell.is_struck);
    let quantity = line.layout.column(Role::Quantity);
    if is_struck(quantity) && !is_struck(line.name_column()) {
        let problem = format!("the quantity of {} is struck out, and is still counted", quoted(&line.name));
        faults.push(line.fault(&codes::DOUBTFUL_ROW, quantity, &problem, "write the right quantity, or 0"));
    }
}

/// Beside the quantity 550, a remark that starts with `grams` or `550 g` is its unit.
fn warn_of_unit_in_remark(line: &Line, remarks: &[usize], faults: &mut Faults) {
    /// Without the number before it, a shorter word such as `in` is seldom a unit.
    const SHORTEST_LONE_UNIT: usize = 3;
    let Some(count) = line.count.filter(|&count| count != Quantity::ONE && line.size.is_none()) else { return };
    for &column in remarks {
        let remark = line.text_at(column).trim_start_matches(['*', '(', ' ']);
        let after_number = remark.strip_prefix(line.text(Role::Quantity)).filter(|rest| rest.len() < remark.len());
        let word = after_number.unwrap_or(remark).trim_start().split([' ', ',', ')', '/']).next().unwrap_or_default();
        let is_telling = word.len() >= SHORTEST_LONE_UNIT || after_number.is_some() && word != "in";
        if is_telling
            && !line.name.contains(word)
            && numbers::unit(&word.replace('^', "")).is_some_and(|unit| unit.is_known())
        {
            let (name, word) = (quoted(&line.name), quoted(word));
            let problem =
                format!("{name} is counted as {}, though its remark speaks of {word}", counted(count, "piece"));
            faults.push(line.fault(
                &codes::DOUBTFUL_ROW,
                Some(column),
                &problem,
                "write a unit after the quantity, as in `40 ft`",
            ));
        }
    }
}

/// A total quantity may be for the whole machine, or for the row's own multiplier only.
fn warn_of_total_quantity(line: &Line, faults: &mut Faults) {
    let Some(stated) = line.number(Role::TotalQuantity).filter(|_| line.size.is_none()) else { return };
    let written = line.number(Role::Quantity).zip(line.number(Role::Multiplier));
    if stated != line.total_count && written.is_none_or(|(quantity, times)| quantity.times(times) != Ok(stated)) {
        let problem = format!(
            "the total quantity of {} is {stated}, but it is counted as {}",
            quoted(&line.name),
            line.total_count
        );
        let column = line.layout.column(Role::TotalQuantity);
        faults.push(line.fault(
            &codes::SUM_DISAGREES,
            column,
            &problem,
            "the quantity and its multiplier are taken; correct one of them",
        ));
    }
}

/// Under `Cost per part/gram`, some quantities are masses, and no cell says which.
fn mixed_units(layout: &Layout) -> Option<Fault> {
    let is_mixed = |&column: &usize| {
        let header = layout.words(column);
        let is_piece = |word: &str| words::PIECES.has(word) || word == "part";
        let is_unit = |word: &str| word != "in" && numbers::unit(word).is_some_and(|unit| unit.is_known());
        header.windows(2).any(|pair| is_piece(&pair[0]) && is_unit(&pair[1]))
            && header.iter().any(|word| words::PER.has(word))
    };
    let column = layout.column(Role::Price).filter(|_| !layout.has(Role::Unit)).filter(is_mixed)?;
    let problem = format!(
        "by {}, some quantities are measures; those without a unit are counted as pieces",
        quoted(&layout.title(column))
    );
    Some(codes::DOUBTFUL_ROW.says(problem).at(&layout.table.span()).with_help("add a column `Unit`").into())
}

/// Among whole numbers, 7.25 is a length or a mass that lacks its unit. Less than one is a share of a sheet or a tube.
fn warn_of_fractions(lines: &[Line], faults: &mut Faults) {
    /// For each fraction, to show that the column counts pieces.
    const WHOLE_ONES: usize = 5;
    let in_pieces = lines.iter().filter(|line| line.kind == Kind::Part && line.size.is_none());
    let is_odd = |line: &&Line| line.count.is_some_and(|count| count > Quantity::ONE && count.as_integer().is_none());
    let (odd, others): (Vec<_>, Vec<_>) = in_pieces.partition(is_odd);
    if let Some(first) = odd.first().filter(|_| others.len() >= WHOLE_ONES * odd.len()) {
        let problem = format!("the quantity of {} is no whole number, and is counted as pieces", names(&odd));
        let help = "write a unit after each quantity that is a length or a mass, as in `2.5 m`";
        faults.push(first.fault(&codes::DOUBTFUL_ROW, first.layout.column(Role::Quantity), &problem, help));
    }
}

/// To an assembly house, "do not place" also marks what its customer solders by hand.
fn warn_of_unfitted_purchases(lines: &[Line], faults: &mut Faults) {
    let is_bought = |line: &&Line| {
        line.reason == reasons::NOT_FITTED && !line.layout.has(Role::Dnp) && line.number(Role::LineTotal).is_some()
    };
    let bought: Vec<_> = lines.iter().filter(is_bought).collect();
    if let Some(first) = bought.first() {
        let problem =
            format!("rows that are marked as not fitted have line totals, and are left out: {}", names(&bought));
        let fault = first.fault(&codes::NOT_FITTED, None, &problem, "");
        faults.push(fault.or_pass([Flag::Column(Role::Dnp, NONE.into())], "to count them"));
    }
}

fn warn_of_hidden(lines: &[Line], faults: &mut Faults) {
    let hidden: Vec<_> =
        lines.iter().filter(|line| line.kind.is_counted() && line.row.is_some_and(|row| row.is_hidden)).collect();
    if let Some(first) = hidden.first() {
        let problem = format!("hidden rows are counted: {}", names(&hidden));
        faults.push(first.fault(
            &codes::DOUBTFUL_ROW,
            None,
            &problem,
            "show them, and delete those that the machine does not need",
        ));
    }
}
