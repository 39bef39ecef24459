//! Says which rules and picks leave no valid machine.

use bom_core::{
    Bom, Diagnostic, Item, RuleKind, WideRule,
    text::{join, quoted},
};

use crate::{
    codes,
    solver::Patience,
    space::Space,
    words::{Pick, selection_of},
};

/// Each is an excerpt of the source beneath the message.
const MOST_PLACES_SHOWN: usize = 5;

/// Shrinking costs a pass over the graph and its rules for each try. It stops here, and then shows more than it need.
const MOST_WORK: usize = 3_000_000;
/// A hard question costs as much as a pass over this many items.
const WORK_OF_A_HARD_QUESTION: usize = 200_000;

/// All that a machine of `root` has to obey.
pub(crate) fn rules(root: Item) -> Vec<WideRule> {
    let mut rules = root.all_binding_rules();
    rules.extend(against_exhausted(root.bom()));
    rules
}

/// No machine can hold a choice whose conditions left it no alternative. That is a rule which excludes it alone.
pub(crate) fn against_exhausted(bom: &Bom) -> impl Iterator<Item = WideRule> {
    let items = bom.has_formulas().then(|| bom.items()).into_iter().flatten();
    items.filter(|item| item.is_choice() && item.alternatives().len() == 0).map(|choice| WideRule {
        subjects: vec![choice.id().into()],
        kind: RuleKind::Excludes,
        objects: Vec::new(),
        condition: None,
        span: None,
    })
}

/// The fault of the choice that a rule of [`against_exhausted`] is about.
fn exhausted(bom: &Bom, rule: &WideRule) -> Option<Diagnostic> {
    bom.get(rule.subjects.first().filter(|_| rule.objects.is_empty())?)?.exhausted()
}

/// The valid machines that agree with `picks`, or why there are none.
pub(crate) fn space<'a>(root: Item<'a>, picks: Vec<&Pick<'a>>, rules: &[WideRule]) -> Result<Space<'a>, Diagnostic> {
    let rules: Vec<_> = rules.iter().collect();
    let space = Space::new(root, selection_of(&picks), &rules, Patience::Limited);
    space.map_err(|undecided| undecided.about(root))?.ok_or_else(|| explain(root, picks, rules))
}

fn explain(root: Item, picks: Vec<&Pick>, rules: Vec<&WideRule>) -> Diagnostic {
    let mut work = 0;
    let mut conflicts = |picks: &[&Pick], rules: &[&WideRule]| {
        work += root.bom().items().len() + rules.len();
        if work > MOST_WORK {
            return false;
        }
        let outcome = Space::new(root, selection_of(picks), rules, Patience::Brief);
        work += if outcome.is_err() { WORK_OF_A_HARD_QUESTION } else { 0 };
        matches!(outcome, Ok(None))
    };
    let rules = shrink(rules, |rules| conflicts(&picks, rules));
    let picks = shrink(picks, |picks| conflicts(picks, &rules));
    let mut dead_ends: Vec<_> = rules.iter().filter_map(|rule| exhausted(root.bom(), rule)).collect();
    let rules: Vec<_> = rules.into_iter().filter(|rule| !rule.objects.is_empty()).collect();
    let show_picks = |fault: Diagnostic| {
        picks.iter().take(MOST_PLACES_SHOWN).fold(fault, |fault, pick| fault.also(pick.alternative.span(), "picked"))
    };
    if rules.is_empty() && !dead_ends.is_empty() {
        return show_picks(dead_ends.swap_remove(0));
    }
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
    let message = match dead_ends.first() {
        Some(dead_end) => format!("{message}, since {dead_end}"),
        None => message,
    };
    let fault = codes::BROKEN_RULE.says(message).at(rules.first().and_then(|rule| rule.span.as_ref())).with_help(help);
    show_picks(
        rules.iter().skip(1).take(MOST_PLACES_SHOWN).fold(fault, |fault, rule| fault.also(&rule.span, "and this rule")),
    )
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
