//! Rules over more or fewer than two items. They are kept apart from [`Bom::rules`](crate::Bom::rules), whose readers expect two.

use std::fmt;

use crate::{Rule, RuleKind, Span, expr::Formula};

/// A constraint such as `a, b requires c | d` or `a, b excludes c`.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct WideRule {
    /// The rule applies to a machine that holds all of these. Without any, it always applies.
    pub subjects: Vec<String>,
    /// What must be true of the parameters too. A concrete graph has only the rules of which it is.
    pub condition: Option<Formula>,
    pub kind: RuleKind,
    /// The machine must hold one of these or, for `excludes`, not all of them.
    pub objects: Vec<String>,
    pub span: Option<Span>,
}

impl WideRule {
    /// The subjects, then the objects.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.subjects.iter().chain(&self.objects).map(String::as_str)
    }

    /// The rule as a clause: a machine obeys it if, for one of these items, whether it holds the item is as given.
    pub fn terms(&self) -> impl Iterator<Item = (&str, bool)> {
        let subjects = self.subjects.iter().map(|id| (id.as_str(), false));
        subjects.chain(self.objects.iter().map(|id| (id.as_str(), self.kind == RuleKind::Requires)))
    }
}

impl From<&Rule> for WideRule {
    fn from(rule: &Rule) -> Self {
        let Rule { subject, kind, object, span } = rule.clone();
        Self { subjects: vec![subject], condition: None, kind, objects: vec![object], span }
    }
}

impl fmt::Display for WideRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let condition = self.condition.iter().map(|condition| format!("({condition})"));
        let subjects: Vec<_> = condition.chain(self.subjects.iter().cloned()).collect();
        let subjects = if subjects.is_empty() { "the machine".into() } else { subjects.join(", ") };
        match self.kind {
            RuleKind::Requires => write!(f, "{subjects} requires {}", self.objects.join(" | ")),
            RuleKind::Excludes => write!(f, "{subjects} excludes {}", self.objects.join(", ")),
        }
    }
}
