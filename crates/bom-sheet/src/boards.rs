//! The quantities of a board's list against its designators.

use bom_core::{
    Quantity,
    text::{counted, quoted},
};

use crate::{
    advice::Faults,
    codes,
    columns::Counting,
    designators,
    line::{Kind, Line},
    tables::Table,
    vocabulary::{Role, words},
};

/// The number after a label such as `Board Qty:`, above the table or beneath it.
fn stated_boards(table: &Table) -> Option<u64> {
    let footer = table.rows.iter().rev().take_while(|row| row.filled().count() < 4);
    table.preamble.iter().chain(footer).find_map(|row| {
        let mut texts =
            row.filled().flat_map(|text| text.split([':', '：'])).map(str::trim).filter(|text| !text.is_empty());
        texts.find(|text| words::BOARDS.is(text))?;
        texts.next()?.parse().ok()
    })
}

/// Its quantity, and the number of its designators.
fn both_counts(line: &Line) -> Option<(Quantity, Quantity)> {
    let count = line.count.filter(|_| line.kind == Kind::Part && line.size.is_none())?;
    Some((count, designators::listed(&line.designators())?.into()))
}

/// Makes a list for many boards one for a single board, and gives their number.
pub(crate) fn reduce_to_one(lines: &mut [Line], faults: &mut Faults) -> Quantity {
    let Some(layout) = lines.first().map(|line| line.layout) else { return Quantity::ONE };
    let Counting::Column(column) = layout.counting else { return Quantity::ONE };
    let ratios: Vec<_> =
        lines.iter().filter_map(both_counts).filter_map(|(count, listed)| count.over(listed).ok()).collect();
    let is_three_in_four = |rows: usize| 4 * rows >= 3 * ratios.len();
    let is_usual = |ratio: &Quantity| {
        *ratio > Quantity::ONE && is_three_in_four(ratios.iter().filter(|other| *other == ratio).count())
    };
    let is_reached = |boards: &Quantity| {
        *boards > Quantity::ONE && is_three_in_four(ratios.iter().filter(|ratio| *ratio >= boards).count())
    };
    let boards =
        stated_boards(&layout.table).map(Quantity::from).filter(|boards| is_reached(boards) && !ratios.is_empty());
    if let Some(boards) = boards {
        // An assembly house adds pieces for what its machines lose.
        let has_spares = !is_usual(&boards);
        for line in lines.iter_mut() {
            let share = line.count.and_then(|count| count.over(boards).ok());
            let listed =
                both_counts(line).map(|(_, listed)| listed).filter(|&listed| has_spares && Some(listed) <= share);
            line.count = listed.or(share);
        }
    } else if let Some(ratio) = ratios.get(ratios.len() / 2).filter(|ratio| ratios.len() > 2 && is_usual(ratio)) {
        let message =
            format!("the quantities are {ratio} times the designators, so the list may be for {ratio} boards");
        let help = format!("they are taken as they stand; for one board, write `Board Qty: {ratio}` above the header");
        faults.push(codes::DOUBTFUL_ROW.says(message).at(&layout.table.span()).with_help(help).into());
        return Quantity::ONE;
    }
    // A cart has spares.
    let is_cart = layout
        .column(Role::Designators)
        .is_some_and(|column| layout.words(column).iter().any(|word| word == "customer"));
    // A type such as `TM1637` looks like a designator.
    let has_places = |line: &&Line| {
        let text = line.designators();
        !designators::only_numbers_its_row(&text) && !(line.name.len() > text.len() && line.name.starts_with(&*text))
    };
    for line in lines.iter().filter(has_places) {
        if let Some((count, listed)) =
            both_counts(line).filter(|(count, listed)| count < listed || count > listed && !is_cart)
        {
            let problem =
                format!("{} has the quantity {count}, but {}", quoted(&line.name), counted(listed, "designator"));
            faults.push(line.fault(
                &codes::DOUBTFUL_ROW,
                Some(column),
                &problem,
                "the quantity is taken; correct one of the two",
            ));
        }
    }
    boards.unwrap_or(Quantity::ONE)
}
