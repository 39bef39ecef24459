//! A shop's price list or cart: parts with their prices and terms, and no quantities.

use bom_core::{Measure, Quantity, Unit, text::quoted};

use crate::{
    Options,
    advice::Faults,
    codes,
    columns::Layout,
    flaws, kinds,
    line::{Kind, Line, names},
    marks, numbers, prices, quantities, row_doubts,
    vocabulary::{Role, words},
};

pub(crate) fn read<'a>(layout: &'a Layout<'a>, options: &Options, faults: &mut Faults) -> Vec<Line<'a>> {
    let mut lines = kinds::classify(layout, options, faults);
    for line in lines.iter_mut().filter(|line| line.kind == Kind::Part) {
        line.count = Some(Quantity::ONE);
        line.total_count = Quantity::ONE;
        line.size = unit(line).map(|unit| Box::new(Measure::new(1, unit)));
    }
    flaws::check(&mut lines, options, faults);
    prices::read(&mut lines, Quantity::ONE, faults);
    let (mut unpriced, mut charges) = (Vec::new(), Vec::new());
    for (at, line) in lines.iter_mut().enumerate() {
        if line.kind == Kind::Part && line.price.is_none() {
            line.set(Kind::Note, "no price");
            let is_heading = line.row.is_some_and(|row| row.filled().count() < 2);
            let is_reported = line.text(Role::Price).contains(|c: char| ('1'..='9').contains(&c));
            unpriced.extend((!is_heading && !is_reported).then_some(at));
        }
        charges.extend((line.kind == Kind::Charge).then_some(at));
    }
    let problems = [
        (unpriced, "there is no price for", "write one, or delete the row"),
        (
            charges,
            "a price list cannot hold the charge",
            "give shipping to the supplier in bommm, as `[shipping=4.90]`",
        ),
    ];
    for (rows, problem, help) in problems {
        let affected: Vec<_> = rows.into_iter().map(|at| &lines[at]).collect();
        faults.extend(
            affected.first().map(|first| {
                first.fault(&codes::DOUBTFUL_PRICE, None, &format!("{problem} {}", names(&affected)), help)
            }),
        );
    }
    row_doubts::check(&lines, faults);
    lines
}

/// The unit in which a row's part is sold, if it is not sold by the piece.
fn unit(line: &Line) -> Option<Unit> {
    let of_pack = || Some(quantities::measure(line.text(Role::PackSize), line.layout.decimal_mark)?.unit().clone());
    of_pack()
        .or_else(|| numbers::unit(line.text(Role::Unit)).filter(Unit::is_known))
        .or_else(|| prices::unit_of_price(line))
}

/// The days in a row's lead time: `21`, `5 days` or `3 weeks`. Of `2-3 weeks`, the longer.
pub(crate) fn lead_days(line: &Line) -> Option<Quantity> {
    let text = line.text(Role::LeadDays);
    let number = text
        .split(|c: char| !c.is_ascii_digit() && c != '.')
        .filter_map(|number| number.parse::<Quantity>().ok())
        .max()?;
    let header = line.layout.table.header.text(line.layout.column(Role::LeadDays)?);
    let days_in = |text: &str| {
        let word = text.split(|c: char| !c.is_alphabetic()).rfind(|word| !word.is_empty())?.to_lowercase();
        let spans = [
            (["day", "tag", "jour", "d"], 1),
            (["week", "woche", "wk", "w"], 7),
            (["month", "monat", "mois", "mo"], 30),
        ];
        let is_span = |name: &&str| word == *name || name.len() > 1 && word.starts_with(name);
        spans.into_iter().find(|(names, _)| names.iter().any(is_span)).map(|(_, days)| days)
    };
    let days = if text.contains(char::is_alphabetic) { days_in(text)? } else { days_in(header).unwrap_or(1) };
    number.times(Quantity::from(days)).ok()
}

/// The least order and the multiple. LCSC writes both in one cell, as `100\100`.
pub(crate) fn least_and_multiple(line: &Line) -> (Option<Quantity>, Option<Quantity>) {
    let positive = |text: &str| text.trim().parse::<u64>().ok().filter(|&number| number > 0).map(Quantity::from);
    match line.text(Role::MinOrder).split_once(['\\', '/']) {
        Some((least, multiple)) => (positive(least), positive(multiple)),
        None => (line.number(Role::MinOrder), line.number(Role::Multiple)),
    }
}

/// How many a shop has. Nothing if it only says that it has some.
pub(crate) fn available(line: &Line) -> Option<Quantity> {
    let text = line.text(Role::Available);
    let digits: String = text.chars().take_while(|c| c.is_ascii_digit() || ",. ".contains(*c)).collect();
    let whole = digits.trim_end().trim_end_matches(".0").replace([',', '.', ' '], "");
    let is_sold_out = words::SOLD_OUT.is(text) || marks::is_no(text);
    if is_sold_out {
        Some(Quantity::ZERO)
    } else {
        whole.parse::<u64>().ok().filter(|_| !text.ends_with('+')).map(Into::into)
    }
}

/// Warns of the terms of sale that cannot be read.
pub(crate) fn check_terms(lines: &[Line], faults: &mut Faults) {
    let is_read = |line: &Line, role: Role| match role {
        Role::LeadDays => lead_days(line).is_some() || words::IN_STOCK.is(line.text(role)),
        Role::Available => {
            available(line).is_some() || line.text(role).ends_with('+') || words::IN_STOCK.is(line.text(role))
        }
        Role::MinOrder if least_and_multiple(line).0.is_some() => true,
        Role::PackSize if words::PIECES.is(line.text(role)) => true,
        Role::Currency => crate::money::currency_in(&line.text(role).to_uppercase()).is_some(),
        _ => line.layout.column(role).and_then(|column| line.number_at(column)).is_some(),
    };
    for role in [Role::PackSize, Role::MinOrder, Role::Multiple, Role::Available, Role::LeadDays, Role::Currency] {
        let is_lost = |line: &&Line| {
            line.kind == Kind::Part && line.price.is_some() && !line.text(role).is_empty() && !is_read(line, role)
        };
        let lost: Vec<_> = lines.iter().filter(is_lost).collect();
        if let Some((first, column)) = lost.first().and_then(|first| Some((first, first.layout.column(role)?))) {
            let problem = format!(
                "{} is {}, which is not understood, for {}",
                quoted(&first.layout.title(column)),
                quoted(first.text(role)),
                names(&lost)
            );
            let help =
                if role == Role::Currency { "write a code of ISO 4217, such as `EUR`" } else { "write a number" };
            faults.push(first.fault(&codes::DOUBTFUL_PRICE, Some(column), &problem, help));
        }
    }
}
