use crate::{Item, Rule, RuleKind, Selection};

impl<'a> Item<'a> {
    /// The rules that bind it. What a sub-assembly requires from outside itself is for the whole machine to supply.
    #[doc(hidden)]
    pub fn binding_rules(self) -> Vec<&'a Rule> {
        let bom = self.bom;
        if bom.rules().is_empty() {
            return Vec::new();
        }
        let mut within = vec![false; bom.items().len()];
        Selection::new().reach(&[self]).iter().for_each(|item| within[item.index()] = true);
        let is_within = |id: &str| bom.get(id).is_some_and(|item| within[item.index()]);
        let is_machine = self.used_in().next().is_none();
        let binds = |rule: &&Rule| {
            is_within(&rule.subject) && (is_within(&rule.object) || (is_machine && rule.kind == RuleKind::Requires))
        };
        bom.rules().iter().filter(binds).collect()
    }
}
