//! Tells what each row of a table is: a part, a heading, a total and so on. Levels may yet make an assembly of it.

mod details;
mod labels;
mod subtotals;

use bom_core::{Quantity, text::quoted};

use crate::{
    Options,
    advice::{Faults, Flag},
    cells::{Row, meaningful},
    codes,
    columns::{Counting, Layout},
    counted_names, designators,
    fitting::{self, Mark},
    line::{Kind, Line, reasons},
    marks,
    numbers::is_numeric,
    options::NONE,
    vocabulary::{Role, folded, words},
};

type Verdict = (Kind, &'static str);

/// What a row has, apart from the cells that only give its place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Filling {
    /// One text, and perhaps numbers in columns that have no role.
    Lone,
    /// One text, and a line total.
    LoneWithTotal,
    Full,
}

pub(crate) fn classify<'a>(layout: &'a Layout<'a>, options: &Options, faults: &mut Faults) -> Vec<Line<'a>> {
    let mut lines: Vec<_> = layout.table.rows.iter().map(|row| named(layout, row)).collect();
    let mut sums = labels::Sums::default();
    for line in &mut lines {
        let (kind, reason) = kind_of(line, &sums);
        line.set(kind, reason);
        sums.add(line);
    }
    details::find(&mut lines);
    tell_headings_from_parts(&mut lines);
    if !layout.has(Role::Level) && !layout.has(Role::Parent) && !layout.has(Role::Path) {
        subtotals::find(&mut lines);
    }
    find_footnotes(&mut lines);
    if layout.counting == Counting::OneEach && layout.has(Role::Price) && !layout.is_price_list {
        doubt_rows_beneath_total(&mut lines);
    }
    let mut section = layout.table.title;
    for line in &mut lines {
        line.section = section;
        if line.kind == Kind::Heading {
            section = line.row.and_then(|row| row.filled().find(|text| *text == line.name)).or(section);
        }
    }
    if !options.is_off(Role::Dnp) && !options.is_stock && !options.is_price_list {
        leave_out_unfitted(&mut lines, faults);
    }
    lines.splice(0..0, labels::total_above_header(layout));
    lines.extend(labels::total_in_prose(layout));
    lines
}

pub(crate) fn named<'a>(layout: &'a Layout<'a>, row: &'a Row) -> Line<'a> {
    let mut line = Line::new(layout, Some(row), "");
    line.name = line.name_column().map_or("", |column| row.text(column)).into();
    line
}

/// Whether the row says how many, legibly or not.
fn is_quantified(line: &Line) -> bool {
    match line.layout.counting {
        Counting::Column(_) => line.cell(Role::Quantity).is_some(),
        Counting::Designators => !line.designators().is_empty() || is_quantified_by_name(line),
        Counting::InNames => is_quantified_by_name(line),
        Counting::OneEach | Counting::Unknown => false,
    }
}

fn is_quantified_by_name(line: &Line) -> bool {
    matches!(line.layout.counting, Counting::InNames | Counting::Designators)
        && counted_names::split(&line.name).is_some_and(|name| name.is_certain)
}

fn says_how_many(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit()) || marks::is_yes(text)
}

fn has_number_of_pieces(line: &Line) -> bool {
    line.cell(Role::Quantity).is_some_and(is_numeric)
}

fn filling(line: &Line) -> Filling {
    let (mut texts, mut has_total) = (0, false);
    for (column, cell) in line.row.iter().flat_map(|row| row.cells.iter().enumerate()) {
        let is_zero = || is_numeric(cell) && line.number_at(column) == Some(Quantity::ZERO);
        match line.layout.role(column) {
            Some(Role::Quantity) if cell.flaw.is_some() => texts += 1,
            _ if meaningful(&cell.text).is_empty() || cell.flaw.is_some() && !line.layout.naming.contains(&column) => {}
            Some(Role::Position | Role::Level | Role::Multiplier) if is_numeric(cell) => {}
            Some(Role::LineTotal | Role::Price | Role::TotalQuantity) if is_zero() => {}
            Some(Role::LineTotal) if is_numeric(cell) => has_total = true,
            None if is_numeric(cell)
                && !line.layout.naming.contains(&column)
                && !line.layout.models.contains(&column)
                && !is_second_price(line, column) => {}
            _ if cell.is_merged_down && line.layout.role(column) != Some(Role::Quantity) => {}
            _ => texts += 1,
        }
    }
    match texts {
        0 | 1 if has_total => Filling::LoneWithTotal,
        0 | 1 => Filling::Lone,
        _ => Filling::Full,
    }
}

fn is_second_price(line: &Line, column: usize) -> bool {
    line.layout.table.header.meaning(column, Role::Price).is_some() && line.number_at(column) > Some(Quantity::ZERO)
}

fn kind_of(line: &mut Line, sums: &labels::Sums) -> Verdict {
    let Some(row) = line.row else { return (line.kind, line.reason) };
    if row.filled().all(|text| text.chars().all(|c| "-=_*: ".contains(c))) {
        return (Kind::Note, "a ruled line");
    }
    if labels::is_comment(line) {
        return (Kind::Note, "a comment");
    }
    if continues_the_row_above(line) {
        return (Kind::Note, "merged with the row above");
    }
    if labels::is_charge(line) {
        return (Kind::Charge, "a charge");
    }
    if labels::is_total(line, sums) {
        return (Kind::Total, "a total");
    }
    if line.name.is_empty() {
        return kind_of_nameless(line, row);
    }
    let filling = filling(line);
    let is_one_piece = matches!(line.layout.counting, Counting::InNames | Counting::OneEach);
    let has_one_column = line.layout.profiles.iter().filter(|profile| !profile.is_blank()).count() < 2;
    let is_on_the_board = designators::listed(&line.designators()).is_some();
    let has_count = has_number_of_pieces(line)
        || line.layout.table.is_list()
        || is_on_the_board && line.layout.counting == Counting::Designators;
    if is_quantified(line) && (filling == Filling::Full || has_count || is_one_piece || has_one_column) {
        (Kind::Part, "")
    } else if is_one_piece
        && (filling != Filling::Lone
            || has_one_column && !line.name.ends_with(':')
            || line.layout.counting == Counting::InNames
                && labels::looks_like_a_part(line)
                && labels::has_a_size(&line.name)
            || line.layout.counting == Counting::OneEach
                && !has_one_column
                && (line.layout.is_price_list || labels::looks_like_a_part(line)))
    {
        (Kind::Part, "one piece")
    } else if filling != Filling::Full {
        (Kind::Heading, reasons::TITLE_OR_NOTE)
    } else if is_on_the_board {
        (Kind::Part, "its designators are counted")
    } else if line.layout.models.iter().any(|&model| says_how_many(line.text_at(model))) {
        (Kind::NotFitted, "only in other models")
    } else if labels::is_explained_heading(line) {
        (Kind::Heading, reasons::TITLE_OR_NOTE)
    } else if labels::is_labelled_value(line) {
        (Kind::Note, "a note")
    } else {
        (Kind::Uncounted, reasons::NO_QUANTITY)
    }
}

/// An entry may take several rows, with its name and quantity merged over them.
fn continues_the_row_above(line: &Line) -> bool {
    let is_merged = |column: Option<usize>| line.cell_at(column?).map(|cell| cell.is_merged_down);
    let counted = line.layout.column(Role::Quantity).or(line.layout.column(Role::Designators));
    let is_new = |column: &usize| is_merged(Some(*column)) == Some(false) && !line.text_at(*column).is_empty();
    let naming = [Role::Name, Role::Value].into_iter().filter_map(|role| line.layout.column(role));
    let has_own_name = naming.chain(line.name_column()).any(|column| is_new(&column));
    let is_name_merged = is_merged(line.name_column()) == Some(true);
    let has_own_size = line.layout.attributes.iter().any(|attribute| {
        attribute.identifies
            && !matches!(line.layout.role(attribute.column), Some(Role::Sku | Role::Mpn | Role::Manufacturer))
            && is_new(&attribute.column)
    });
    // One place on a board holds one part, whatever more the next row says of it.
    let has_own_size = has_own_size && is_merged(line.layout.column(Role::Designators)) != Some(true);
    !has_own_name
        && (is_merged(counted) == Some(true) && !has_own_size
            || is_name_merged && !is_quantified(line) && !has_own_size)
}

fn kind_of_nameless(line: &mut Line, row: &Row) -> Verdict {
    let number = line.text(Role::Position);
    let has_words = |column: usize| row.text(column).contains(char::is_alphabetic) && !is_numeric(&row.cells[column]);
    if line.number(Role::Quantity).is_some() && (has_number_of_pieces(line) || row.filled().nth(1).is_some()) {
        if !number.is_empty() {
            line.name = format!("item {number}").into();
            return (Kind::Part, "it has an item number, and no name");
        }
        let is_price = |column| matches!(line.layout.role(column), Some(Role::Price | Role::LineTotal));
        let is_remark = row.follows_gap && (0..row.cells.len()).any(|column| has_words(column) && is_price(column));
        return if is_remark { (Kind::Note, "a note") } else { (Kind::Uncounted, "no name") };
    }
    let has_sum = line.number(Role::LineTotal).or(line.number(Role::Price)).is_some();
    let is_link = |column| line.text_at(column).contains("://");
    let words =
        (0..row.cells.len()).find(|&column| has_words(column) && !is_link(column) && row.cells[column].flaw.is_none());
    match words {
        None if has_sum && !(0..row.cells.len()).any(is_link) => (Kind::Total, "a total"),
        Some(column) if filling(line) != Filling::Full && !row.cells[column].is_merged_down => {
            line.name = row.text(column).to_owned().into();
            (Kind::Heading, reasons::TITLE_OR_NOTE)
        }
        Some(column) if has_sum && !row.follows_gap && line.layout.role(column) == Some(Role::Quantity) => {
            line.name = row.text(column).to_owned().into();
            (Kind::Uncounted, reasons::NO_QUANTITY)
        }
        _ => (Kind::Note, "no name"),
    }
}

/// A row of one text is a heading, a note, or a part whose quantity was forgotten. Its neighbours tell which.
fn tell_headings_from_parts(lines: &mut [Line]) {
    let is_item = |line: &Line| matches!(line.kind, Kind::Part | Kind::Uncounted | Kind::NotFitted);
    let is_set_apart =
        |at: usize| at == 0 || lines[at].row.is_some_and(|row| row.follows_gap) || lines[at - 1].kind == Kind::Total;
    let headings = || (0..lines.len()).filter(|&at| lines[at].kind == Kind::Heading);
    let last_item = lines.iter().rposition(is_item);
    let starts_with_heading = headings().next().is_some_and(|at| lines[..at].iter().all(|line| !is_item(line)));
    let is_divided = starts_with_heading
        || lines.first().is_some_and(|line| line.layout.table.title.is_some()) && headings().count() > 1;

    // Where most headings stand out, one that does not is none.
    let (marked, plain): (Vec<_>, Vec<_>) = headings()
        .skip(1)
        .filter(|&at| Some(at) < last_item)
        .partition(|&at| is_set_apart(at) || !labels::looks_like_a_part(&lines[at]));
    let are_marked = marked.len() >= plain.len();

    let mut is_in_footnotes = false;
    let mut verdicts = Vec::new();
    for at in headings() {
        let (line, heads_items) = (&lines[at], Some(at) < last_item);
        let is_plain_name = labels::looks_like_a_part(line);
        // A size or a rating is a part's. A heading may have one too, but then the table has other headings.
        let is_specified = is_plain_name && !is_divided && labels::has_a_size(&line.name);
        is_in_footnotes |= !heads_items && (is_set_apart(at) || !is_plain_name);
        let announces_more = !heads_items && labels::announces_more(line);
        is_in_footnotes &= !announces_more;
        let stands_out = is_set_apart(at) || lines[at - 1].kind == Kind::Heading && is_set_apart(at - 1);
        let follows_lone_part = verdicts.last() == Some(&(at.wrapping_sub(1), Kind::Uncounted));
        let is_like_the_others = || {
            is_divided
                && !are_marked
                && !follows_lone_part
                && !labels::has_a_size(&line.name)
                && is_item(&lines[at + 1])
        };
        let ends_a_section = labels::stands_as_name(line)
            && !line.name.ends_with(':')
            && lines.get(at + 1).and_then(|next| next.row).is_some_and(|next| next.follows_gap)
            && line.row.is_some_and(|row| row.cells.iter().any(|cell| cell.is_merged_down));
        let kind = if is_lost_designator(lines, at) {
            Kind::Uncounted
        } else if announces_more {
            Kind::Heading
        } else if filling(line) == Filling::LoneWithTotal {
            labels::kind_of_sum(lines, at)
        } else if is_specified || !heads_items && (has_dash_for_quantity(line) || line.name.starts_with("+ ")) {
            Kind::Uncounted
        } else if !heads_items {
            if is_in_footnotes { Kind::Note } else { Kind::Uncounted }
        } else if ends_a_section && !stands_out {
            Kind::Uncounted
        } else if !is_plain_name || stands_out || is_like_the_others() {
            Kind::Heading
        } else {
            Kind::Uncounted
        };
        verdicts.push((at, kind));
    }
    for (at, kind) in verdicts {
        let reason = match kind {
            Kind::Uncounted => reasons::NO_QUANTITY,
            Kind::Total => "a total",
            _ => reasons::TITLE_OR_NOTE,
        };
        lines[at].set(kind, reason);
    }
}

/// Designators alone in a row are no heading. They may go on from the row above, whose quantity then counts them.
fn is_lost_designator(lines: &[Line], at: usize) -> bool {
    let listed = |line: &Line| designators::listed(&line.designators()).map(Quantity::from);
    let continues = |above: &Line| above.number(Role::Quantity) > listed(above);
    listed(&lines[at]).is_some() && !lines[..at].last().is_some_and(continues)
}

/// A note leaves the other cells empty. One dash may be what a formula shows for 0.
fn has_dash_for_quantity(line: &Line) -> bool {
    let quantity = line.layout.column(Role::Quantity).and_then(|column| line.cell_at(column));
    quantity.is_some_and(|cell| cell.text.starts_with("--"))
}

/// Beneath the last part and a gap or a total, labels and explanations are no parts that lack a quantity.
fn find_footnotes(lines: &mut [Line]) {
    let is_counted =
        |line: &Line| line.kind == Kind::Part && (has_number_of_pieces(line) || !labels::is_footnote(line));
    let Some(last) = lines.iter().rposition(is_counted) else { return };
    let is_within = |line: &&mut Line| line.kind != Kind::Total && line.row.is_some_and(|row| !row.follows_gap);
    let mut is_under_remarks = false;
    for line in lines[last + 1..].iter_mut().skip_while(is_within) {
        if matches!(line.kind, Kind::Heading | Kind::Note) && line.name.ends_with(':') {
            is_under_remarks = words::REMARKS.any(&folded(&line.name));
        }
        is_under_remarks |= labels::starts_a_footnote(line);
        if matches!(line.kind, Kind::Uncounted | Kind::Part) && (is_under_remarks || labels::is_footnote(line)) {
            line.set(Kind::Note, "a note");
        }
    }
}

/// Without quantities, only a price or a link shows that a row beneath a total is a part, and no summary.
fn doubt_rows_beneath_total(lines: &mut [Line]) {
    for line in lines.iter_mut().skip_while(|line| line.kind != Kind::Total) {
        let is_sold = [Role::Price, Role::Url, Role::Sku].into_iter().any(|role| line.cell(role).is_some());
        if line.kind == Kind::Part && !is_sold {
            line.set(Kind::Uncounted, reasons::NO_QUANTITY);
        }
    }
}

pub(crate) fn leave_out_unfitted(lines: &mut [Line], faults: &mut Faults) {
    let Some(columns) = lines.first().map(|line| fitting::columns(line.layout)) else { return };
    for line in lines.iter_mut().filter(|line| matches!(line.kind, Kind::Part | Kind::Uncounted)) {
        let is_struck =
            |column: Option<usize>| column.and_then(|column| line.cell_at(column)).is_some_and(|cell| cell.is_struck);
        if is_struck(line.name_column()) {
            line.set(Kind::NotFitted, "struck out");
            let problem = format!("{} is struck out, and is not counted", quoted(&line.name));
            let fault = line.fault(&codes::NOT_COUNTED, None, &problem, "delete the row, or write 0 for its quantity");
            faults.extend(
                (!line.layout.table.page.is_document)
                    .then(|| fault.or_pass([Flag::Column(Role::Dnp, NONE.into())], "to count it")),
            );
            continue;
        }
        match fitting::mark(line, &columns) {
            Some(Mark::Certain) => line.set(Kind::NotFitted, reasons::NOT_FITTED),
            Some(Mark::Mentioned(column))
                if line.number_at(line.layout.column(Role::Quantity).unwrap_or(usize::MAX)) != Some(Quantity::ZERO) =>
            {
                let problem =
                    format!("{} is counted, though its row says {}", quoted(&line.name), quoted(line.text_at(column)));
                faults.push(line.fault(
                    &codes::NOT_FITTED,
                    Some(column),
                    &problem,
                    "to leave it out, mark it in a column `DNP`",
                ));
            }
            _ => {}
        }
    }
}
