//! Tells the rows that are items from titles, totals and notes, and reads their quantities.

use bom_core::{
    Code, Diagnostic, Diagnostics, Quantity, Span, Unit,
    text::{counted, quoted},
};

use crate::{
    Options, codes,
    columns::{Columns, flag, meaningful},
    doubts,
    grid::Row,
    numbers::{self, Unreadable, Written, is_numeric},
    tables::Table,
    vocabulary::{Role, TOTAL_WORDS, TOTALLED_WORDS, folded, is_among, is_total_word},
};

/// A row with a name. Whether one without a quantity is an item depends on what is beneath it.
pub(crate) struct Line<'a> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) columns: &'a Columns,
    pub(crate) row: &'a Row,
    pub(crate) name: &'a str,
    pub(crate) section: Option<&'a str>,
    pub(crate) count: Option<Quantity>,
    /// The size of each piece.
    pub(crate) size: Option<(Quantity, Unit)>,
}

/// What is found along the way.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) faults: Diagnostics,
    pub(crate) skipped: Vec<(Span, &'static str)>,
}

/// How many designators a text lists, if that is what it is: `R1, R2` or `C3-C7`.
pub(crate) fn designators(text: &str) -> Option<u64> {
    let number = |word: &str| word.trim_start_matches(|c: char| c.is_ascii_alphabetic()).parse::<u64>().ok();
    let one = |word: &str| match word
        .split_once(['-', '–'])
        .filter(|_| word.starts_with(char::is_alphabetic))
        .and_then(|(first, last)| number(last)?.checked_sub(number(first)?))
    {
        Some(more) => Some(more.min(1 << 32) + 1),
        None => (word.starts_with(|c: char| c.is_ascii_uppercase())
            && word.ends_with(|c: char| c.is_ascii_digit())
            && word.len() < 9
            && !word.contains(['-', '.']))
        .then_some(1),
    };
    words(text).map(one).sum::<Option<u64>>().filter(|&count| count > 0)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ';', ' ']).filter(|word| !word.is_empty())
}

/// The pieces that a cell of designators stands for. Those with odd names count too.
fn count_designators(text: &str) -> Quantity {
    let text = [" - ", "...", "..", "…", " ~ ", "~", " to "]
        .iter()
        .fold(text.replace('/', ","), |text, sign| text.replace(sign, "-"));
    let has_commas = text.contains([',', ';']);
    let entries =
        text.split(|c| c == ',' || c == ';' || (c == ' ' && !has_commas)).filter(|entry| !entry.trim().is_empty());
    entries.map(|entry| designators(entry).unwrap_or(1)).sum::<u64>().into()
}

impl Line<'_> {
    pub(crate) fn text(&self, role: Role) -> &str {
        self.columns.text(self.row, role)
    }

    pub(crate) fn span(&self) -> Span {
        self.table.page.row_span(self.row)
    }

    pub(crate) fn fault(
        &self,
        code: &'static Code,
        column: Option<usize>,
        problem: &str,
        help: impl Into<String>,
    ) -> Diagnostic {
        let (page, column) = (self.table.page, column.unwrap_or(0));
        code.says(format!("{}: {problem}", page.place(self.row, column)))
            .at(&page.span(self.row, column))
            .with_help(help)
    }

    fn is_total(&self) -> bool {
        let label = self.row.filled().find(|text| text.contains(char::is_alphabetic)).unwrap_or_default();
        let start =
            label.trim_start_matches(|c: char| !c.is_alphabetic()).chars().next().map(|c| c.to_ascii_lowercase());
        if !matches!(start, Some('t' | 's' | 'g' | 'z')) {
            return false;
        }
        let (words, has_quantity) = (
            folded(label),
            self.columns.get(Role::Quantity).and_then(|c| self.row.cells.get(c)).is_some_and(is_numeric),
        );
        let is_only_that = words.iter().all(|word| is_among(word, TOTAL_WORDS) || is_among(word, TOTALLED_WORDS));
        words.iter().take(2).any(|word| is_total_word(word))
            && is_among(&words[0], TOTAL_WORDS)
            && (is_only_that || !has_quantity || label.ends_with(':'))
    }

    fn read_quantity(&mut self, column: usize, faults: &mut Diagnostics) -> Result<(), Diagnostic> {
        let cell = &self.row.cells[column];
        let about = format!("the quantity of {} is {}", quoted(self.name), quoted(&cell.text));
        let refuse = |help: &str| self.fault(&codes::QUANTITY, Some(column), &about, help);
        let not_a_number = || {
            refuse(if cell.text.starts_with('=') {
                "open the workbook and save it, so that its formulas have values"
            } else {
                "write a number, perhaps with a unit, or 0 to leave the row out"
            })
        };
        if is_among(&folded(&cell.text).concat(), "dnp dnf dni nf") {
            self.count = Some(Quantity::ZERO);
            return Ok(());
        }
        let written = Written::split(cell)
            .filter(|written| ["", "x", "X", "×"].contains(&written.before))
            .ok_or_else(not_a_number)?;
        let (after, remark) = written.after.split_once('(').unwrap_or((written.after, ""));
        let after = after.trim_matches(['*', ' ', '.']);
        if !after.chars().all(|c| c.is_alphabetic() || " ²³×".contains(c)) && !Unit::new(after).is_known()
            || after.len() > 12
            || is_among(after, "k K or")
        {
            return Err(not_a_number());
        }
        let number = written.value(self.columns.decimal_mark).map_err(|why| match why {
            Unreadable::NotANumber => not_a_number(),
            Unreadable::Ambiguous => {
                let problem = format!("{about}, which could have a decimal mark or a separator of thousands");
                self.fault(&codes::DECIMAL_MARK, Some(column), &problem, "pass `--decimal comma` or `--decimal point`")
            }
        })?;
        if !remark.is_empty() {
            faults.push(self.fault(
                &codes::DOUBTFUL_ROW,
                Some(column),
                &format!("{about}, and is taken as {number}"),
                "move the remark to another column",
            ));
        }
        let in_header = || {
            self.columns.titles[column]
                .split(['(', '[', ')', ']'])
                .nth(1)
                .and_then(numbers::unit)
                .filter(Unit::is_known)
        };
        let unit = if after.is_empty() {
            numbers::unit(self.text(Role::Unit)).or_else(in_header)
        } else {
            numbers::unit(after)
        };
        if let Some(unit) = unit.as_ref().filter(|unit| !after.is_empty() && !unit.is_known()) {
            let problem = format!("{about}, and {} is taken for its unit", quoted(unit.symbol()));
            faults.push(self.fault(
                &codes::DOUBTFUL_ROW,
                Some(column),
                &problem,
                "move a unit to a column `Unit`, and a remark to another",
            ));
        }
        let amount = self.columns.get(Role::Amount).filter(|_| unit.is_some() && number != Quantity::ZERO);
        let amount = amount.map(|column| self.read_amount(column)).transpose()?;
        (self.count, self.size) = match (unit.filter(|_| number != Quantity::ZERO), amount) {
            (Some(unit), Some(amount)) => {
                (Some(number), Some((amount.over(number).map_err(|_| not_a_number())?, unit)))
            }
            (Some(unit), None) => (Some(Quantity::ONE), Some((number, unit))),
            (None, _) => (Some(number), None),
        };
        Ok(())
    }

    /// The size of all the pieces together, where a table has both a count and an amount.
    fn read_amount(&self, column: usize) -> Result<Quantity, Diagnostic> {
        let cells = || self.table.rows.iter().take(100).filter_map(|row| row.cells.get(column));
        let mark = numbers::decimal_mark(cells()).or(self.columns.decimal_mark);
        let written = self.row.cells.get(column).and_then(Written::split).filter(Written::is_bare);
        written.and_then(|written| written.value(mark).ok()).ok_or_else(|| {
            let problem =
                format!("{} has a unit, but its amount is {}", quoted(self.name), quoted(self.row.text(column)));
            self.fault(
                &codes::QUANTITY,
                Some(column),
                &problem,
                "write the size of all its pieces, or pass `--column amount=none`",
            )
        })
    }

    fn check(&self, faults: &mut Diagnostics) {
        let quantity = self.columns.get(Role::Quantity);
        if is_among(self.name, "#REF! #N/A #NAME? #VALUE! #DIV/0! #NULL! #NUM! #BEZUG! #NV #WERT!") {
            let problem = format!("the name of this part is the error {}", quoted(self.name));
            faults.push(self.fault(
                &codes::DOUBTFUL_ROW,
                self.columns.naming.first().copied(),
                &problem,
                "mend the formula",
            ));
        }
        let listed = designators(self.text(Role::Designators))
            .map(Quantity::from)
            .zip(self.count.filter(|_| self.size.is_none()));
        if let Some((listed, count)) = listed.filter(|(listed, count)| listed != count && *count != Quantity::ZERO) {
            let problem =
                format!("{} has the quantity {count}, but {}", quoted(self.name), counted(listed, "designator"));
            faults.push(self.fault(
                &codes::DOUBTFUL_ROW,
                quantity,
                &problem,
                "the quantity is taken; correct one of the two",
            ));
        }
        for column in [Role::PartNumber, Role::Mpn, Role::Sku].into_iter().filter_map(|role| self.columns.get(role)) {
            let text = self.row.text(column);
            if text.split_once("E+").is_some_and(|(digits, power)| {
                digits.replace(',', ".").parse::<f64>().is_ok() && power.parse::<u8>().is_ok()
            }) {
                let problem = format!("the part number {} has lost digits", quoted(text));
                faults.push(self.fault(
                    &codes::MANGLED_NUMBER,
                    Some(column),
                    &problem,
                    "format the column as text, and type it again",
                ));
            }
        }
        let width = self
            .table
            .header
            .filter(|_| self.table.page.separator.is_some())
            .map_or(usize::MAX, |header| header.cells.len());
        if self.row.cells.iter().skip(width).any(|cell| !cell.text.is_empty()) {
            let is_number_after =
                |row: &Row| quantity.and_then(|column| row.cells.get(column + 1)).is_some_and(is_numeric);
            let is_usual = self.table.rows.iter().take(100).any(|row| row.cells.len() <= width && is_number_after(row));
            let code = if is_number_after(self.row) && !is_usual { &codes::QUANTITY } else { &codes::DOUBTFUL_ROW };
            let problem =
                format!("{} has more cells than the header, so its quantity may have moved", quoted(self.name));
            faults.push(self.fault(
                code,
                quantity,
                &problem,
                "put a cell that contains the separator in double quotes",
            ));
        }
    }
}

pub(crate) fn read<'a>(
    table: &'a Table<'a>,
    columns: &'a Columns,
    options: &Options,
    found: &mut Findings,
) -> Vec<Line<'a>> {
    let (mut lines, mut section, mut unfitted) = (Vec::new(), table.title, Vec::new());
    let (quantity, is_one_each) = (columns.get(Role::Quantity), options.given(Role::Quantity) == Some("none"));
    // The quantities so far: of the whole table, and since the last title or total.
    let (mut sums, mut last_total) = ([Quantity::ZERO; 2], None);
    for row in table.rows {
        let name = columns.naming.iter().map(|&column| meaningful(row.text(column))).find(|text| !text.is_empty());
        let mut line = Line { table, columns, row, name: name.unwrap_or_default(), section, count: None, size: None };
        let (filled, first) =
            (row.filled().filter(|text| !meaningful(text).is_empty()).count(), row.filled().next().unwrap_or_default());
        let has_number = quantity.and_then(|column| row.cells.get(column)).is_some_and(is_numeric);
        let is_alone = filled == 1 && !has_number && !is_one_each;
        section = if is_alone { Some(first) } else { section };
        let number =
            quantity.and_then(|column| Written::split(row.cells.get(column)?)?.value(columns.decimal_mark).ok());
        let repeats_a_sum = number.is_some_and(|number| number != Quantity::ZERO && sums.contains(&number));
        let skipped = match () {
            _ if row.filled().all(|text| text.chars().all(|c| "-=_*: ".contains(c))) => "a ruled line",
            _ if line.is_total() || (repeats_a_sum && lines.len() > 1 && doubts::mentions_total(line.name)) => {
                "a total"
            }
            _ if !has_number && (first.ends_with(':') || first.starts_with(['#', '*'])) => "a note",
            _ if name.is_none() => {
                if has_number && filled > 2 {
                    found.faults.push(line.fault(
                        &codes::NOT_COUNTED,
                        quantity,
                        "this row has a quantity but no name, and is not counted",
                        "name the part",
                    ));
                }
                if is_alone { "a title or a note" } else { "no name" }
            }
            _ => "",
        };
        sums[1] = if is_alone || skipped == "a total" { Quantity::ZERO } else { sums[1] };
        if !skipped.is_empty() {
            found.skipped.push((line.span(), skipped));
            last_total = if skipped == "a total" { Some(line) } else { last_total };
            continue;
        }
        sums = sums.map(|sum| sum.plus(number.unwrap_or_default()).unwrap_or(sum));
        match quantity.filter(|_| !is_alone && !line.text(Role::Quantity).is_empty()) {
            Some(column) => {
                if let Err(fault) = line.read_quantity(column, &mut found.faults) {
                    found.faults.push(fault);
                    line.count = Some(Quantity::ONE);
                }
            }
            None if is_one_each => line.count = Some(Quantity::ONE),
            None if !is_alone
                && !line.text(Role::Designators).is_empty()
                && (quantity.is_none() || designators(line.text(Role::Designators)).is_some()) =>
            {
                line.count = Some(count_designators(line.text(Role::Designators)));
            }
            None => {}
        }
        line.check(&mut found.faults);
        if !is_among(&line.text(Role::Dnp).to_lowercase(), " 0 false no n nein non falsch") {
            line.count =
                line.count.map(|count| if options.given(Role::Dnp).is_some() { Quantity::ZERO } else { count });
            unfitted.push(lines.len());
        }
        lines.push(line);
    }
    found.faults.extend(last_total.and_then(|total| doubts::prices_of_lines(&lines, &total)));
    if let Some((&first, column)) =
        unfitted.first().zip(columns.get(Role::Dnp)).filter(|_| options.given(Role::Dnp).is_none())
    {
        let problem = format!("parts marked as not fitted are counted, in {}", counted(unfitted.len(), "row"));
        found.faults.push(lines[first].fault(
            &codes::NOT_FITTED,
            Some(column),
            &problem,
            format!("{} leaves them out", flag(Role::Dnp, &columns.titles[column])),
        ));
    }
    lines
}
