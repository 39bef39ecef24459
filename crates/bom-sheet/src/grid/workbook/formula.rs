//! What a formula tells without being calculated. It is given without its `=`.

use crate::cells::{Cell, Flaw};

/// The cell of a formula whose result the file does not hold.
pub(super) fn uncalculated(formula: &str) -> Cell {
    let Some((address, rest)) = hyperlink(formula) else { return flawed(formula) };
    let label = rest.strip_prefix([',', ';']).and_then(string).filter(|(_, rest)| *rest == ")");
    let cell = match label {
        Some((label, _)) => Cell::new(&label),
        None if rest == ")" => Cell::new(&address),
        None => flawed(formula),
    };
    Cell { link: Some(Box::new(address)), ..cell }
}

fn flawed(formula: &str) -> Cell {
    Cell { text: format!("={}", Cell::new(formula).text).into(), flaw: Some(Flaw::Uncalculated), ..Cell::default() }
}

/// Where the formula leads, if it is a `HYPERLINK` to an address that is written out.
pub(super) fn link(formula: &str) -> Option<String> {
    hyperlink(formula).map(|(address, _)| address)
}

/// The address, and what follows it.
fn hyperlink(formula: &str) -> Option<(String, &str)> {
    let (function, arguments) = formula.split_once('(')?;
    let (address, rest) = function.trim().eq_ignore_ascii_case("HYPERLINK").then(|| string(arguments))??;
    // A `#` leads to a place in the workbook.
    (rest.starts_with([',', ';', ')']) && !address.starts_with('#')).then_some((address, rest))
}

/// The text that starts an expression, in one pair of quotes or in several joined by `&`, and what follows it.
fn string(expression: &str) -> Option<(String, &str)> {
    let mut text = String::new();
    let mut rest = expression.trim_start();
    loop {
        let (piece, after) = rest.strip_prefix('"')?.split_once('"')?;
        text.push_str(piece);
        if after.starts_with('"') {
            text.push('"');
            rest = after;
        } else if let Some(joined) = after.trim_start().strip_prefix('&') {
            rest = joined.trim_start();
        } else {
            return Some((text, after.trim()));
        }
    }
}
