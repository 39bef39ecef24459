//! Reads how many of each part a row asks for.

use bom_core::{
    Measure, Quantity, Unit,
    text::{counted, quoted},
};

use crate::{
    Options,
    advice::{Fault, Faults, Flag},
    cells::Cell,
    codes,
    columns::Counting,
    counted_names::{self, Style},
    designators, flaws,
    line::{Kind, Line, reasons},
    marks,
    numbers::{self, Unreadable, Written},
    vocabulary::{Role, folded, words},
};

/// What may stand before a number and make an estimate of it.
const ROUGHLY: &[&str] =
    &["~", "≈", "±", "+/-", "ca", "ca.", "approx", "approx.", "about", "min", "min.", "≥", ">=", "约", "約"];
/// A longer text after a number is no unit.
const LONGEST_UNIT: usize = 12;

/// What a cell says.
struct Stated {
    number: Quantity,
    unit: Option<Unit>,
    /// The `500 mm` of `2 x 500 mm`.
    each: Option<Measure>,
    /// Whether it is an estimate, or has a remark.
    is_qualified: bool,
}

impl Stated {
    /// A count that takes some interpreting, and so gets a warning.
    fn qualified_count(number: Quantity) -> Self {
        Self { number, unit: None, each: None, is_qualified: true }
    }

    fn amount(&self) -> String {
        self.unit.as_ref().map_or_else(|| self.number.to_string(), |unit| format!("{} {}", self.number, unit.symbol()))
    }
}

pub(crate) fn read(lines: &mut [Line], options: &Options, faults: &mut Faults) {
    let Some(layout) = lines.first().map(|line| line.layout) else { return };
    let is_candidate = |line: &&mut Line| matches!(line.kind, Kind::Part | Kind::NotFitted);
    let style = (layout.counting == Counting::InNames)
        .then(|| counted_names::usual_style(lines.iter().map(|line| &*line.name)))
        .flatten();
    for line in lines.iter_mut().filter(is_candidate) {
        let mut found = Faults::new();
        let outcome = match layout.counting {
            _ if line.quantity_beneath.is_some() => read_beneath(line, &mut found),
            Counting::Column(column) if line.cell(Role::Quantity).is_some() => read_cell(line, column, &mut found),
            Counting::Designators if line.designators().is_empty() => {
                read_name(line, None, &mut found);
                Ok(())
            }
            Counting::Column(_) | Counting::Designators => {
                line.count = Some(designators::count(&line.designators()).into());
                Ok(())
            }
            Counting::InNames => {
                read_name(line, style, &mut found);
                Ok(())
            }
            Counting::OneEach | Counting::Unknown => {
                line.count = Some(Quantity::ONE);
                Ok(())
            }
        };
        if line.kind == Kind::NotFitted {
            continue;
        }
        faults.append(&mut found);
        match outcome {
            Err(fault) => faults.push(flaws::leave_uncounted(line, fault, options)),
            Ok(()) if line.count == Some(Quantity::ZERO) => line.set(Kind::NotFitted, reasons::QUANTITY_ZERO),
            Ok(()) => {}
        }
    }
}

fn read_name(line: &mut Line, style: Option<Style>, faults: &mut Faults) {
    /// A larger number before a name is as often a type, as in `608 bearing` and `555 timer`.
    const LARGEST_PLAIN_COUNT: u32 = 99;
    /// And one of five digits always is, as in `18650 cells`.
    const LARGEST_POSSIBLE_COUNT: u32 = 9999;
    line.count = Some(Quantity::ONE);
    let Some(found) = counted_names::split(&line.name) else {
        let is_among_counts = style.is_some() && line.layout.table.is_list();
        if line.name.split(' ').take(2).any(|word| words::SOME.is(word)) || is_among_counts && is_plural(&line.name) {
            faults.push(doubt_count(line, 1));
        }
        return;
    };
    let is_bare = found.style == Style::Bare;
    let is_taken = found.is_certain
        || Some(found.style) == style
        || is_bare && line.layout.table.is_list() && found.count <= LARGEST_PLAIN_COUNT;
    let (count, name) = (found.count, found.name.to_owned());
    // Among names with counts, the `x2` of `Bearing 608 x2` may be one too.
    let may_be_missed = !is_taken && found.style == Style::After && style == Some(Style::Before);
    let is_round_or_plural = count <= LARGEST_POSSIBLE_COUNT && (count % 10 == 0 || name.ends_with('s'));
    let is_like_a_count = count <= LARGEST_PLAIN_COUNT || !is_taken && is_round_or_plural;
    if may_be_missed || is_bare && is_taken != is_like_a_count {
        faults.push(doubt_count(line, if is_taken { count } else { 1 }));
    }
    if is_taken {
        line.count = Some(count.into());
        line.name = name.into();
    }
}

/// `Jumper wires, for the sensor`.
fn is_plural(name: &str) -> bool {
    let thing =
        name.split([',', '(', ':']).next().and_then(|start| start.split(" and ").next()).unwrap_or_default().trim_end();
    thing.ends_with('s') && !["ss", "us", "is"].iter().any(|ending| thing.ends_with(ending))
}

fn read_beneath(line: &mut Line, faults: &mut Faults) -> Result<(), Fault> {
    let text = line.quantity_beneath.unwrap_or_default();
    let about = format!("the quantity of {} is {}", quoted(&line.name), quoted(text));
    let unreadable = |_| line.fault(&codes::QUANTITY, None, &about, "write a number, perhaps with a unit");
    let stated = parse(&Cell::new(text), line.layout.decimal_mark).map_err(unreadable)?;
    if stated.is_qualified {
        let problem = format!("{about}, and is taken as {}", stated.amount());
        faults.push(line.fault(&codes::DOUBTFUL_ROW, None, &problem, "write only the number"));
    }
    let measure = stated.unit.map(|unit| Measure::new(stated.number, unit));
    line.count = Some(if measure.is_some() { Quantity::ONE } else { stated.number });
    line.size = measure.or(stated.each).map(Box::new);
    Ok(())
}

fn doubt_count(line: &Line, count: u32) -> Fault {
    let problem = format!("{} is counted as {}", quoted(&line.name), counted(count, "piece"));
    line.fault(&codes::DOUBTFUL_ROW, None, &problem, "write its count like `4x`")
}

fn parse(cell: &Cell, decimal_mark: Option<char>) -> Result<Stated, Unreadable> {
    // `Lot` is one lot, and `lots` are many.
    if words::PACKAGES.is(&cell.text)
        && !cell.text.ends_with(['s', 'S'])
        && !cell.text.contains(|c: char| c.is_ascii_digit())
    {
        return Ok(Stated::qualified_count(Quantity::ONE));
    }
    if let Some(number) = numbers::in_words(&cell.text) {
        return Ok(Stated { number: number.into(), unit: None, each: None, is_qualified: false });
    }
    if let Some((_, result)) = cell.text.rsplit_once(" = ").filter(|_| cell.flaw.is_none()) {
        return Ok(Stated { is_qualified: true, ..parse(&Cell::new(result), decimal_mark)? });
    }
    let written = Written::split(cell).filter(|_| cell.flaw.is_none()).ok_or(Unreadable::NotANumber)?;
    let is_rough = ROUGHLY.contains(&written.before.to_lowercase().as_str());
    if !is_rough && !["", "x", "X", "×"].contains(&written.before) {
        return Err(Unreadable::NotANumber);
    }
    if let Some(pack) = pack_size(written.after).filter(|_| !is_rough) {
        let number = written.value(decimal_mark)?.times(pack).map_err(|_| Unreadable::NotANumber)?;
        return Ok(Stated { number, unit: None, each: None, is_qualified: false });
    }
    if let Some(times) = written.after.strip_prefix(['*', '×']).and_then(|rest| rest.trim().parse::<u32>().ok()) {
        let number = written.value(decimal_mark)?.times(times.into()).map_err(|_| Unreadable::NotANumber)?;
        // `2*500` may also be two pieces whose size lacks its unit.
        return Ok(Stated::qualified_count(number));
    }
    if let Some(more) = written.after.strip_prefix('+').and_then(|rest| rest.trim().parse::<u32>().ok()) {
        let number = written.value(decimal_mark)?.plus(more.into()).map_err(|_| Unreadable::NotANumber)?;
        // `4 + 4` may also be four each of two things.
        return Ok(Stated::qualified_count(number));
    }
    let (after, remark) = written.after.split_once(['(', '（']).unwrap_or((written.after, ""));
    let after = after.trim_matches(['*', ' ', '.']);
    // In `800 mm long`, the last word is a remark.
    let is_unit = |word: &str| numbers::unit(word).is_some_and(|unit| unit.is_known());
    let (after, remark) =
        after.split_once(' ').filter(|(first, _)| is_unit(first) && !is_unit(after)).unwrap_or((after, remark));
    let (after, remark) = if is_remark(after) { ("", after) } else { (after, remark) };
    let is_qualified = is_rough || !remark.is_empty() || after.ends_with('+');
    let after = after.trim_end_matches('+');
    let each = after.strip_prefix(['x', 'X', '×', '*']).and_then(|size| measure(size, decimal_mark));
    // In `8 × stainless`, the rest describes the pieces.
    if each.is_none() && after.strip_prefix("× ").is_some_and(|rest| rest.starts_with(char::is_alphabetic)) {
        return Ok(Stated::qualified_count(written.value(decimal_mark)?));
    }
    let word = match after {
        "\"" | "”" | "″" | "''" => "in",
        "'" | "′" => "ft",
        _ if each.is_some() => "",
        _ => after,
    };
    let is_word = word.chars().all(|c| c.is_alphabetic() || " ²³×".contains(c)) || Unit::new(word).is_known();
    // `1k` is a thousand to some, and a value to others.
    if !is_word || word.len() > LONGEST_UNIT || ["k", "K", "or"].contains(&word) {
        return Err(Unreadable::NotANumber);
    }
    Ok(Stated { number: written.value(decimal_mark)?, unit: numbers::unit(word), each, is_qualified })
}

/// As in `2 optional`, `4 planned` and `1 initially`.
fn is_remark(word: &str) -> bool {
    words::AFTER_A_COUNT.is(word) || ["ed", "ly", "ing"].iter().any(|ending| word.ends_with(ending))
}

/// The 50 of `packs of 50` or `50-pack`.
fn pack_size(after_number: &str) -> Option<Quantity> {
    let text = after_number.trim_matches(['(', ')', ' ']).trim_start_matches(['×', 'x', ' ']);
    let (package, size) =
        text.split_once(" of ").or_else(|| text.split_once('-').map(|(size, package)| (package, size)))?;
    size.trim().parse::<u32>().ok().filter(|&size| size > 0 && words::PACKAGES.is(package)).map(Quantity::from)
}

/// Where a row counts `2 packs of 50`, that is what its price is for.
pub(crate) fn pack_in_quantity(line: &Line) -> Option<Quantity> {
    pack_size(Written::split(line.cell(Role::Quantity)?)?.after).or_else(|| pack_beside(line))
}

/// The size of the packs that a bare quantity counts, from another column.
fn pack_beside(line: &Line) -> Option<Quantity> {
    pack_size(line.text(Role::Unit)).or_else(|| line.number(Role::PackSize).filter(|_| line.layout.counts_packs))
}

/// A number and a unit that converts, and nothing else.
pub(crate) fn measure(text: &str, decimal_mark: Option<char>) -> Option<Measure> {
    let cell = Cell::new(text);
    let written = Written::split(&cell).filter(|written| written.before.is_empty())?;
    let unit = numbers::unit(written.after).filter(Unit::is_known)?;
    Some(Measure::new(written.value(decimal_mark).ok().filter(|&amount| amount > Quantity::ZERO)?, unit))
}

fn read_cell(line: &mut Line, column: usize, faults: &mut Faults) -> Result<(), Fault> {
    let Some(cell) = line.cell_at(column) else { return Ok(()) };
    if marks::is_mark(&cell.text) || cell.text == "NF" {
        line.count = Some(Quantity::ZERO);
        return Ok(());
    }
    let about = || format!("the quantity of {} is {}", quoted(&line.name), quoted(&cell.text));
    let stated = parse(cell, line.layout.decimal_mark).map_err(|why| match why {
        Unreadable::NotANumber if cell.flaw.is_some() => flaws::error(line, column),
        Unreadable::NotANumber if has_extra_cells(line) => line.fault(
            &codes::QUANTITY,
            Some(column),
            &format!("{}, and its row has more cells than the header", about()),
            "put a cell that contains the separator in double quotes",
        ),
        Unreadable::NotANumber => line.fault(
            &codes::QUANTITY,
            Some(column),
            &about(),
            "write a number, perhaps with a unit, or 0 to leave the row out",
        ),
        Unreadable::Ambiguous => {
            let problem = format!("{}, which could have a decimal mark or a separator of thousands", about());
            line.fault(&codes::DECIMAL_MARK, Some(column), &problem, "")
                .or_pass([true, false].map(Flag::DecimalComma), "")
        }
    })?;
    // `4 plates` of `Side plate` are four pieces.
    let repeats_name = |unit: &Unit| {
        let noun = unit.symbol().trim_end_matches('s').to_lowercase();
        !unit.is_known()
            && !words::PACKAGES.is(&noun)
            && folded(&line.name).iter().any(|word| word.trim_end_matches('s') == noun)
    };
    let stated = Stated { unit: stated.unit.filter(|unit| !repeats_name(unit)), ..stated };
    if stated.is_qualified {
        let problem = format!("{}, and is taken as {}", about(), stated.amount());
        faults.push(line.fault(
            &codes::DOUBTFUL_ROW,
            Some(column),
            &problem,
            "write only the number, and any remark in another column",
        ));
    }
    if let Some(unit) = stated.unit.as_ref().filter(|unit| !unit.is_known() && !words::PACKAGES.is(unit.symbol())) {
        let problem = format!("{}, and {} is taken for its unit", about(), quoted(unit.symbol()));
        faults.push(line.fault(
            &codes::DOUBTFUL_ROW,
            Some(column),
            &problem,
            "move a unit to a column `Unit`, and a remark to another",
        ));
    }
    let has_word = cell.text.ends_with(char::is_alphabetic);
    if let Some(pack) = pack_beside(line).filter(|_| Written::split(cell).is_some_and(|own| own.is_bare())) {
        let overflow = |_| line.fault(&codes::QUANTITY, Some(column), &about(), "write a smaller number");
        line.count = Some(stated.number.times(pack).map_err(overflow)?);
        return Ok(());
    }
    if line.text(Role::Unit).starts_with(|c: char| c.is_ascii_digit()) && stated.number > Quantity::ONE && !has_word {
        let problem = format!("{}, and is taken as that many times {}", about(), quoted(line.text(Role::Unit)));
        let help = "if that is only how it is sold, head its column `Pack size`";
        faults.push(line.fault(&codes::DOUBTFUL_ROW, line.layout.column(Role::Unit), &problem, help));
    }
    let unit = stated.unit.or_else(|| (!has_word).then(|| unit_beside(line, column)).flatten());
    let (count, size) = match unit.filter(|_| stated.number != Quantity::ZERO) {
        Some(unit) if line.layout.has(Role::Amount) => {
            (stated.number, Some(Measure::new(size_of_each(line, stated.number)?, unit)))
        }
        Some(unit) => match size_before_unit(line).filter(|_| !has_word && unit.is_known()) {
            Some(each) => (stated.number, Some(Measure::new(each, unit))),
            None => (Quantity::ONE, Some(Measure::new(stated.number, unit))),
        },
        None => (stated.number, stated.each),
    };
    line.count = Some(count);
    line.size = size.map(Box::new);
    Ok(())
}

fn has_extra_cells(line: &Line) -> bool {
    let table = &line.layout.table;
    let width = table.header.rows.last().filter(|_| table.page.separator.is_some()).map(|row| row.cells.len());
    line.row.zip(width).is_some_and(|(row, width)| row.cells.len() > width)
}

/// In the columns `Qty, Length, Unit`, the unit is that of the length, and the quantity counts pieces.
fn size_before_unit(line: &Line) -> Option<Quantity> {
    let layout = line.layout;
    let column = layout.column(Role::Quantity)? + 1;
    let is_between = layout.column(Role::Unit) == Some(column + 1) && layout.role(column).is_none();
    let is_bare = Written::split(line.cell_at(column).filter(|_| is_between)?)?.is_bare();
    line.number_at(column).filter(|&size| is_bare && size > Quantity::ZERO && words::EXTENT.any(&layout.words(column)))
}

/// The unit in the row's own column, in a header such as `Qty (m)`, or in a remark.
fn unit_beside(line: &Line, column: usize) -> Option<Unit> {
    let in_header = || {
        let bracketed = line.layout.table.header.text(column).split(['(', '[', ')', ']']).nth(1)?;
        numbers::unit(bracketed).filter(Unit::is_known)
    };
    numbers::unit(line.text(Role::Unit)).or_else(in_header).or_else(|| line.row?.filled().find_map(unit_in_remark))
}

/// A cell that ends like `(quantity in metres)`.
fn unit_in_remark(text: &str) -> Option<Unit> {
    let (_, remark) = text.strip_suffix(')')?.rsplit_once('(')?;
    let (label, unit) = remark.split_once(' ')?;
    words::QUANTITY.is(label).then(|| numbers::unit(unit.strip_prefix("in ").unwrap_or(unit)))?.filter(Unit::is_known)
}

/// Where a table has both a count and an amount, the amount is the size of all the pieces together.
fn size_of_each(line: &Line, count: Quantity) -> Result<Quantity, Fault> {
    let column = line.layout.column(Role::Amount);
    let mark = line.layout.decimal_mark_of_amounts.or(line.layout.decimal_mark);
    let cell = column.and_then(|column| line.cell_at(column));
    let written = cell.and_then(Written::split).filter(Written::is_bare);
    written.and_then(|written| written.value(mark).ok()?.over(count).ok()).ok_or_else(|| {
        let amount = quoted(cell.map_or("", |cell| &cell.text));
        let problem = format!("{} has a unit, but its amount is {amount}", quoted(&line.name));
        let fault = line.fault(&codes::QUANTITY, column, &problem, "write the size of all its pieces");
        fault.or_pass([Flag::Column(Role::Amount, crate::options::NONE.into())], "")
    })
}
