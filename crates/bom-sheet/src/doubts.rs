//! Signs that a table does not mean what it seems to, which show only across its rows.

use bom_core::{Diagnostic, Quantity, text::quoted};

use crate::{
    Options, codes,
    columns::flag,
    levels::Node,
    offers,
    rows::Line,
    vocabulary::{Role, folded, is_among, is_total_word, meanings},
};

/// Whether any word of a name speaks of a total, as in `Hardware total` or `Gesamtanzahl`.
pub(crate) fn mentions_total(name: &str) -> bool {
    let lower = name.to_lowercase();
    ["tota", "sum", "gesamt", "somme"].iter().any(|stem| lower.contains(stem))
        && folded(name).iter().any(|word| is_total_word(word) || word.starts_with("gesamt") || word.ends_with("summe"))
}

/// Excel turns `1.1` into the first of January.
pub(crate) fn dates_for_numbering(lines: &[Line]) -> Option<Diagnostic> {
    let titles = &lines.first()?.columns.titles;
    let is_date = |text: &str| {
        let month = text.trim_matches(|c: char| c.is_ascii_digit() || ".- ".contains(c));
        let is_month = month.len() == 3
            && is_among(&month.to_lowercase(), "jan feb mar mrz apr may mai jun jul aug sep oct okt nov dec dez");
        text.starts_with("a date (") || (is_month && text.len() > 3)
    };
    let numbers_rows = |&column: &usize| {
        meanings(&titles[column]).iter().any(|(role, _)| matches!(role, Role::Position | Role::Level))
            && lines.iter().any(|line| line.row.text(column).parse::<u8>().is_ok())
    };
    (0..titles.len()).filter(numbers_rows).find_map(|column| {
        let line = lines.iter().find(|line| is_date(line.row.text(column)))?;
        let problem = format!("the number of {} has become a date, so its level is lost", quoted(line.name));
        Some(line.fault(
            &codes::LEVEL,
            Some(column),
            &problem,
            "format the column as text, and type numbers such as 1.1 again",
        ))
    })
}

/// A quantity that is headed as a total may already be multiplied by the assemblies above it.
pub(crate) fn multiplied_twice(nodes: &[Node], options: &Options) -> Option<Diagnostic> {
    let is_multiplied = |node: &&Node| {
        let above = node.parent.and_then(|parent| nodes[parent].line.as_ref()?.count);
        above.is_some_and(|count| count != Quantity::ONE && count != Quantity::ZERO)
    };
    let line = nodes.iter().find(is_multiplied)?.line.as_ref().filter(|_| options.given(Role::Quantity).is_none())?;
    let column = line.columns.get(Role::Quantity)?;
    let title = &line.columns.titles[column];
    (mentions_total(title) || folded(title).iter().any(|word| is_among(word, "extended ext"))).then(|| {
        let problem = format!("{} may be for the whole machine, or for one of the assembly above", quoted(title));
        let (each, whole) = (flag(Role::Quantity, title), "otherwise add a column `Qty` that is");
        line.fault(&codes::LEVEL, Some(column), &problem, format!("pass {each} if it is for one; {whole}"))
    })
}

/// `total` is the row that adds the table up.
pub(crate) fn prices_of_lines(lines: &[Line], total: &Line) -> Option<Diagnostic> {
    let sum = |weight: fn(&Line) -> Option<Quantity>| {
        let mut costs = lines.iter().filter_map(|line| offers::number(line, Role::Price)?.times(weight(line)?).ok());
        costs.try_fold(Quantity::ZERO, Quantity::plus).ok()
    };
    let stated = offers::number(total, Role::Price);
    (stated.is_some() && sum(|_| Some(Quantity::ONE)) == stated && sum(|line| line.count) != stated).then(|| {
        let problem =
            "this total adds the prices without their quantities, but each is taken as the price of one piece";
        total.fault(
            &codes::DOUBTFUL_PRICE,
            total.columns.get(Role::Price),
            problem,
            "if they are for whole rows, add a column `Unit price`",
        )
    })
}

pub(crate) fn unreadable_price(lines: &[Line]) -> Option<Diagnostic> {
    let is_lost = |line: &&Line| {
        let text = line.text(Role::Price);
        text.contains(|c: char| ('1'..='9').contains(&c)) && offers::number(line, Role::Price).is_none()
    };
    let line = lines.iter().filter(|line| line.count.is_some()).find(is_lost)?;
    let problem =
        format!("the price of {} is {}, which makes no offer", quoted(line.name), quoted(line.text(Role::Price)));
    Some(line.fault(
        &codes::DOUBTFUL_PRICE,
        line.columns.get(Role::Price),
        &problem,
        "write one number, and the pack size in a column of its own",
    ))
}
