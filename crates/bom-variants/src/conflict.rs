//! Says which rules and picks leave no valid machine.

use bom_core::{
    Diagnostic, Item, Rule,
    text::{join, quoted},
};

use crate::{
    codes,
    space::Space,
    words::{Pick, selection_of},
};

/// Shrinking costs a pass over the graph for each try. It stops here, and then shows more than it need.
const MOST_WORK: usize = 30_000_000;

pub(crate) fn space<'a>(root: Item<'a>, picks: Vec<&Pick<'a>>, rules: &[&Rule]) -> Result<Space<'a>, Diagnostic> {
    Space::new(root, selection_of(&picks), rules)?.ok_or_else(|| explain(root, picks, rules.to_vec()))
}

fn explain(root: Item, picks: Vec<&Pick>, rules: Vec<&Rule>) -> Diagnostic {
    let mut tries = MOST_WORK / (10 * root.bom().items().len() + 1000 * rules.len());
    let mut conflicts = |picks: &[&Pick], rules: &[&Rule]| {
        tries = tries.saturating_sub(1);
        tries > 0 && matches!(Space::new(root, selection_of(picks), rules), Ok(None))
    };
    let rules = shrink(rules, |rules| conflicts(&picks, rules));
    let picks = shrink(picks, |picks| conflicts(picks, &rules));
    let broken = format!(
        "{} {}",
        if rules.len() == 1 { "the rule" } else { "the rules" },
        join(rules.iter().map(|rule| format!("`{rule}`")), "and")
    );
    let named = |pick: &&Pick| match pick.alternative.id() {
        id if id == pick.given || pick.given.contains('=') => quoted(&pick.given),
        id => format!("{} (from {})", quoted(id), quoted(&pick.given)),
    };
    let (message, help) = match picks[..] {
        [] => (
            format!("no configuration of {} obeys {broken}", quoted(root.id())),
            "relax a rule, or add what it requires",
        ),
        _ => (
            format!("picking {} breaks {broken}", join(picks.iter().map(named), "and")),
            "leave out a pick; `bom variants --with …` shows what the others allow",
        ),
    };
    let fault = codes::BROKEN_RULE.says(message).at(rules.first().and_then(|rule| rule.span.as_ref())).with_help(help);
    let fault = rules.iter().skip(1).take(5).fold(fault, |fault, rule| fault.also(&rule.span, "and this rule"));
    picks.iter().take(5).fold(fault, |fault, pick| fault.also(pick.alternative.span(), "picked"))
}

/// Drops as many of `causes` as can go while they still conflict, in ever smaller runs.
fn shrink<T: Copy>(mut causes: Vec<T>, mut conflict: impl FnMut(&[T]) -> bool) -> Vec<T> {
    let mut run = causes.len().next_power_of_two();
    while run > 0 {
        let mut at = 0;
        while at < causes.len() {
            let rest = [&causes[..at], &causes[(at + run).min(causes.len())..]].concat();
            if conflict(&rest) { causes = rest } else { at += run }
        }
        run /= 2;
    }
    causes
}
