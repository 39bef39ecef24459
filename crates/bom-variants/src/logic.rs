//! A machine as Boolean constraints, over only the choices that rules or sharing tie together.
//!
//! Every variable follows from the choices made, so solutions and configurations correspond one to one.

use std::ops::Range;

use bom_core::{Item, Rule, RuleKind, Selection};
use foldhash::HashMap;

/// When a machine holds an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Holds {
    Never,
    Always,
    When(usize),
    /// Under some choices that nothing ties to others, so that no variable is needed.
    Sometimes,
}

pub(crate) enum Constraint {
    /// At least one of these variables has this value.
    Clause(Vec<(usize, bool)>),
    AtMostOne(Range<usize>),
}

#[derive(Default)]
pub(crate) struct Logic {
    /// By item index.
    pub(crate) holds: Vec<Holds>,
    /// The variable of the first alternative of each tied choice, by item index; the others follow it.
    pub(crate) alternatives: HashMap<usize, usize>,
    /// The variables of one choice, or the one of a shared item.
    pub(crate) groups: Vec<Range<usize>>,
    /// Pairs of variables that a constraint relates.
    pub(crate) links: Vec<(usize, usize)>,
    pub(crate) constraints: Vec<Constraint>,
    /// Whether a rule fails whatever is chosen.
    pub(crate) contradicted: bool,
}

impl Logic {
    /// `order` is all that the machine can hold under `picked`, top down.
    pub(crate) fn new(order: &[Item], picked: &Selection, rules: &[&Rule]) -> Self {
        let bom = order[0].bom();
        let mut logic = Self { holds: vec![Holds::Never; bom.items().len()], ..Self::default() };
        logic.holds[order[0].index()] = Holds::Always;
        for &item in order {
            let certain = logic.holds[item.index()] == Holds::Always && !picked.is_open(item);
            for child in picked.contents(item).map(|used| used.child().index()) {
                logic.holds[child] =
                    if certain || logic.holds[child] == Holds::Always { Holds::Always } else { Holds::Sometimes };
            }
        }
        let tied = logic.tied(order, picked, rules);
        let mut causes = HashMap::<usize, Vec<usize>>::default();
        for &item in order.iter().filter(|item| tied[item.index()]) {
            if let Some(causes) = causes.remove(&item.index()) {
                logic.holds[item.index()] = Holds::When(logic.any_of(causes));
            }
            let mut cause = |child: Item, variable: usize, holds: &[Holds]| {
                if tied[child.index()] && holds[child.index()] != Holds::Always {
                    causes.entry(child.index()).or_default().push(variable);
                }
            };
            if picked.is_open(item) {
                let variables = logic.one_of(item);
                for (option, variable) in item.alternatives().zip(variables) {
                    option.fits().into_iter().for_each(|used| cause(used.child(), variable, &logic.holds));
                }
            } else if let Holds::When(variable) = logic.holds[item.index()] {
                picked.contents(item).for_each(|used| cause(used.child(), variable, &logic.holds));
            }
        }
        for rule in rules {
            let holds = |id| bom.get(id).map_or(Holds::Never, |item| logic.holds[item.index()]);
            logic.either([(holds(&rule.subject), false), (holds(&rule.object), rule.kind == RuleKind::Requires)]);
        }
        logic
    }

    /// The items that need variables: those in a rule, those with choices that are reached in several ways, and
    /// all that decide whether they are held.
    fn tied(&self, order: &[Item], picked: &Selection, rules: &[&Rule]) -> Vec<bool> {
        let (bom, varies) = (order[0].bom(), |index: usize| self.holds[index] == Holds::Sometimes);
        let (mut tied, mut has_choice, mut ways) =
            (vec![false; self.holds.len()], vec![false; self.holds.len()], vec![0u32; self.holds.len()]);
        for item in rules.iter().flat_map(|rule| [&rule.subject, &rule.object]).filter_map(|id| bom.get(id)) {
            tied[item.index()] = varies(item.index());
        }
        order.iter().flat_map(|&item| picked.contents(item)).for_each(|used| ways[used.child().index()] += 1);
        for &item in order.iter().rev() {
            let index = item.index();
            has_choice[index] = picked.is_open(item);
            for child in picked.contents(item).map(|used| used.child().index()).filter(|&child| varies(child)) {
                has_choice[index] |= has_choice[child];
                tied[index] |= tied[child];
            }
            tied[index] |= varies(index) && has_choice[index] && ways[index] > 1;
        }
        tied
    }

    pub(crate) fn variables(&self) -> usize {
        self.groups.last().map_or(0, |group| group.end)
    }

    fn group(&mut self, size: usize) -> Range<usize> {
        let group = self.variables()..self.variables() + size;
        self.groups.push(group.clone());
        group
    }

    fn any_of(&mut self, mut causes: Vec<usize>) -> usize {
        causes.sort_unstable();
        causes.dedup();
        if let [only] = causes[..] {
            return only;
        }
        let variable = self.group(1).start;
        self.equate(Holds::When(variable), causes.into_iter());
        variable
    }

    fn one_of(&mut self, choice: Item) -> Range<usize> {
        let variables = self.group(choice.alternatives().len());
        self.alternatives.insert(choice.index(), variables.start);
        self.constraints.push(Constraint::AtMostOne(variables.clone()));
        self.equate(self.holds[choice.index()], variables.clone());
        variables
    }

    /// `whole` holds exactly when one of `parts` does.
    fn equate(&mut self, whole: Holds, parts: impl Iterator<Item = usize> + Clone) {
        let mut clause: Vec<_> = parts.clone().map(|part| (part, true)).collect();
        if let Holds::When(variable) = whole {
            clause.push((variable, false));
            parts.for_each(|part| self.either([(Holds::When(part), false), (whole, true)]));
        }
        self.constraints.push(Constraint::Clause(clause));
    }

    fn either(&mut self, terms: [(Holds, bool); 2]) {
        let variable = |(holds, value)| if let Holds::When(variable) = holds { Some((variable, value)) } else { None };
        let clause: Vec<_> = terms.into_iter().filter_map(variable).collect();
        match clause[..] {
            _ if terms.contains(&(Holds::Always, true)) || terms.contains(&(Holds::Never, false)) => return,
            [(a, x), (b, y)] if a == b && x != y => return,
            [(a, _), (b, _)] => self.links.push((a, b)),
            [] => return self.contradicted = true,
            _ => {}
        }
        self.constraints.push(Constraint::Clause(clause));
    }
}
