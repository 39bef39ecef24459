//! Rows that are counted as one part, and may not be one.

use bom_core::text::quoted;
use foldhash::HashMap;

use super::{is_a_number, share_a_word};
use crate::{
    advice::{Fault, Faults},
    codes, designators,
    line::{Kind, Line, names},
    sellers,
    vocabulary::{Role, folded, key, words},
};

/// `parts` has, for each line, the number of its part.
pub(super) fn check(lines: &[Line], parts: &[usize], faults: &mut Faults) {
    let mut by_part: Vec<_> =
        parts.iter().zip(lines).filter(|(_, line)| line.kind == Kind::Part && !line.layout.is_price_list).collect();
    by_part.sort_by_key(|(part, _)| **part);
    for rows in by_part.chunk_by(|a, b| a.0 == b.0).filter(|rows| rows.len() > 1) {
        let rows: Vec<_> = rows.iter().map(|&(_, line)| line).collect();
        let doubts = [unlike_prices, unlike_links, unlike_names, unlike_components];
        faults.extend(doubts.iter().find_map(|doubt| doubt(&rows)));
    }
}

fn has_number(line: &Line) -> bool {
    [Role::PartNumber, Role::Mpn, Role::Sku].iter().any(|&role| is_a_number(line.text(role)))
}

fn beside(fault: Fault, other: &Line) -> Fault {
    fault.diagnostic.also(&other.span(), "the other row").into()
}

/// Rows that only a name joins may differ in what the sheet does not say, such as a capacitor's voltage. All would be
/// bought at the lowest price.
fn unlike_prices(rows: &[&Line]) -> Option<Fault> {
    /// Packs and shops differ by less than this.
    const UNLIKE: f64 = 2.0;
    let mut firsts = HashMap::default();
    rows.iter().filter(|line| line.size.is_none() && !has_number(line)).find_map(|&line| {
        let each = line.price_of_one_piece()?.to_f64();
        let &mut (first, other) = firsts.entry(line.price.as_ref()?.currency).or_insert((line, each));
        (each.max(other) > UNLIKE * each.min(other) && each.min(other) > 0.0).then(|| {
            let problem = format!("rows of {} are one part, but one costs over twice the other", quoted(&line.name));
            let help = "all are bought at the lowest price; if they differ, say how in their names";
            beside(line.fault(&codes::DOUBTFUL_PRICE, line.layout.column(Role::Price), &problem, help), first)
        })
    })
}

/// Two shops may sell one part, but one shop seldom has two pages for it.
fn unlike_links(rows: &[&Line]) -> Option<Fault> {
    let mut firsts = HashMap::default();
    rows.iter().filter(|line| !has_number(line)).find_map(|&line| {
        let page = sellers::link_in(line, Role::Url)?.split(['?', '#']).next()?.trim_end_matches('/');
        let &mut (first, other) = firsts.entry(page.split('/').nth(2)?).or_insert((line, page));
        (page != other).then(|| {
            let problem =
                format!("rows of {} are one part, but link to different pages of one shop", quoted(&line.name));
            let help = "if they differ, say how in their names";
            beside(line.fault(&codes::DOUBTFUL_ROW, line.layout.column(Role::Url), &problem, help), first)
        })
    })
}

/// A number joins rows whatever they are called, and one of the names then vanishes from the list. On a board, names
/// such as `Reset` and `Boot` say what a part is for.
fn unlike_names(rows: &[&Line]) -> Option<Fault> {
    let is_named_freely = |line: &&&Line| {
        let has_name = line.name_column().is_some_and(|column| line.layout.naming.first() == Some(&column));
        let is_value = line.name.starts_with(|c: char| c.is_ascii_digit()) && line.name.split(' ').nth(2).is_none();
        has_name && !is_value && (line.text(Role::Designators).is_empty() || names_a_type(line))
    };
    let mut named = rows.iter().filter(is_named_freely);
    let first = named.next()?;
    let line = named.find(|line| has_own_word(first, line) && has_own_word(line, first))?;
    let problem = format!("{} have one number, and are counted as one part", names(&[first, line]));
    Some(beside(line.fault(&codes::DOUBTFUL_ROW, None, &problem, "give them one name, or different numbers"), first))
}

/// A header on a board may be called `BME280`, for the module that plugs into it, and the list would then show that.
fn names_a_type(line: &Line) -> bool {
    /// `LED12` and `UART1` say what a part is for.
    const FEWEST_DIGITS: usize = 3;
    let digits = line.name.bytes().filter(u8::is_ascii_digit).count();
    digits >= FEWEST_DIGITS && line.name.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
}

/// Whether a name has a word that the other lacks, apart from one that says where the part goes: `Left`, `X` or `2`.
fn has_own_word(line: &Line, other: &Line) -> bool {
    let others = key(&other.name);
    let is_a_place = |word: &str| word.len() < 2 || words::SIDES.has(word);
    folded(&line.name).iter().any(|word| !is_a_place(word) && !others.contains(word.as_str()))
}

/// A resistor may stand in for a jumper or a ferrite, but a capacitor stands in for nothing else.
fn unlike_components(rows: &[&Line]) -> Option<Fault> {
    let places = |line: &Line| line.text(Role::Designators).to_owned();
    let capacitor = rows.iter().find(|line| designators::sort_of_component(&places(line)) == Some("capacitor"))?;
    let other = rows.iter().find(|line| {
        designators::listed(&places(line)).is_some() && !places(line).contains('C') && !share_a_word(capacitor, line)
    })?;
    let problem = format!("{} have one number, but only one is a capacitor", names(&[capacitor, other]));
    let help = "they are counted as one part; correct the number of one of them";
    Some(beside(other.fault(&codes::DOUBTFUL_ROW, None, &problem, help), capacitor))
}
