//! Copies part of one graph into another, for `extract` and for bommm's `use`.

use foldhash::{HashMap, HashSet};

use crate::{
    Alternative, Bom, Builder, Configuration, Diagnostics, Item, Measure, NewItem, NewUse, Rule, Selection, Supplier,
    Use, WideRule, codes,
    expr::Formula,
    formula::ParameterKind,
    graph::{ItemData, UseData},
    identity::parts_of,
    parameter::Parameter,
    slot::Slot,
    text::{quoted, suggest_or_list},
};

impl Item<'_> {
    /// A graph of this item alone, which answers every question about it as the whole graph does.
    pub fn extract(self) -> Result<Bom, Diagnostics> {
        Ok(self.template().extract_as_written()?.at_values_of(self.bom))
    }

    fn extract_as_written(self) -> Result<Bom, Diagnostics> {
        let (bom, mut builder) = (self.bom, Builder::new());
        let excerpt = Excerpt::new(bom, Selection::new().reach(&[self]).into_iter().map(Item::id).collect(), "");
        let mut outside = HashSet::default();
        for rule in self.all_binding_rules() {
            for id in rule.objects.iter().filter(|&id| !excerpt.holds(id) && outside.insert(id.clone())) {
                builder.add(NewItem::new(id).auxiliary());
            }
            builder.add_wide_rule(rule);
        }
        for item in bom.as_written().filter(|item| excerpt.holds(item.id())) {
            let mut copy = excerpt.item(item);
            if item == self {
                copy.data.auxiliary = false;
                copy.data.version.iter_mut().for_each(|version| version.current = true);
            }
            builder.add(copy);
        }
        excerpt.add_parameters(&mut builder, &[]);
        excerpt.add_configurations(&mut builder);
        for supplier in excerpt.add_procurables(&mut builder) {
            builder.add_supplier(supplier);
        }
        builder.finish()
    }
}

/// Some items of a graph, which are copied with a prefix on every id. Tags and suppliers keep their names.
#[doc(hidden)]
pub struct Excerpt<'a> {
    bom: &'a Bom,
    ids: HashSet<&'a str>,
    prefix: &'a str,
}

/// What one word picks among the copied choices. It is blank where the word only picks at other choices.
#[derive(Default)]
struct Meaning<'a> {
    is_item: bool,
    is_tag: bool,
    /// The choices at which it is the empty alternative.
    empties: Vec<Item<'a>>,
}

impl<'a> Excerpt<'a> {
    /// `ids` must include all that their items contain. To keep formulas, give a [template](Bom::template), and call
    /// [`add_parameters`](Self::add_parameters) before [`add_configurations`](Self::add_configurations).
    pub fn new(bom: &'a Bom, ids: HashSet<&'a str>, prefix: &'a str) -> Self {
        Self { bom, ids, prefix }
    }

    pub fn holds(&self, id: &str) -> bool {
        self.ids.contains(id)
    }

    pub fn renamed(&self, id: &str) -> String {
        [self.prefix, id].concat()
    }

    pub fn item(&self, item: Item) -> NewItem {
        let line =
            |used: Use| NewUse { child: Some(self.renamed(used.child().id()).into()), data: self.line(used.data()) };
        let option = |option: Alternative| {
            option.fits().map_or_else(|| NewUse { child: None, data: self.line(option.data()) }, line)
        };
        let contents = match item.is_choice() {
            true => item.alternatives().map(option).collect(),
            false => item.contents().map(line).collect(),
        };
        let mut data = ItemData { id: self.renamed(item.id()).into(), measured_by: None, ..item.data().clone() };
        // `have-amount` is in the item's unit, which another first use would change in the copy.
        if data.measure.is_none() && item.attributes().get("have-amount").is_some() {
            data.measure = item.unit().map(|unit| Box::new(Measure::new(1, unit.clone())));
        }
        if let Some(version) = &mut data.version {
            version.family = self.renamed(&version.family);
        }
        self.rename_parameters(&mut data.formulas);
        NewItem { data, contents }
    }

    fn line(&self, original: &UseData) -> UseData {
        let mut data = original.clone();
        if let Some(details) = &mut data.details {
            // A plain factor is in the count already, and would go into it again.
            details.factor = details.factor.filter(|_| original.formulas().any(|(slot, _)| *slot == Slot::Factor));
            self.rename_parameters(&mut details.formulas);
        }
        data
    }

    fn rename_parameters(&self, formulas: &mut [(Slot, Formula)]) {
        formulas.iter_mut().for_each(|(_, formula)| *formula = formula.with_prefix(self.prefix));
    }

    /// Copies the parameters. Each of `settings` names one, and gives it a formula over the other graph's parameters.
    pub fn add_parameters(&self, builder: &mut Builder, settings: &[(&str, Formula)]) -> Diagnostics {
        let mut faults = Diagnostics::new();
        let parameters = self.bom.parameters();
        for (name, formula) in settings {
            match parameters.iter().find(|parameter| parameter.id == *name) {
                Some(parameter) if parameter.formula().is_none() => {}
                Some(parameter) => faults.push(parameter.cannot_be_set().at(formula.span())),
                None => {
                    let help = suggest_or_list(name, parameters.iter().map(|parameter| parameter.id.as_str()));
                    let fault = codes::UNKNOWN_PARAMETER.says(format!("that source has no parameter {}", quoted(name)));
                    faults.push(fault.at(formula.span()).with_help(help));
                }
            }
        }
        for original in parameters {
            let setting = settings.iter().find(|(name, _)| *name == original.id);
            let kind = match (original.kind.clone(), setting) {
                (ParameterKind::Derived(formula), _) => ParameterKind::Derived(formula.with_prefix(self.prefix)),
                (ParameterKind::Set { formula, declared }, _) => {
                    ParameterKind::Set { formula: formula.with_prefix(self.prefix), declared }
                }
                (kind, Some((_, formula))) => ParameterKind::Set { formula: formula.clone(), declared: Box::new(kind) },
                (kind, None) => kind,
            };
            builder.add_parameter(Parameter { id: self.renamed(&original.id), kind, ..original.clone() });
        }
        faults
    }

    pub fn rule(&self, rule: &Rule) -> Rule {
        Rule { subject: self.renamed(&rule.subject), object: self.renamed(&rule.object), ..rule.clone() }
    }

    pub fn wide_rule(&self, rule: &WideRule) -> WideRule {
        let renamed = |ids: &[String]| ids.iter().map(|id| self.renamed(id)).collect();
        let condition = rule.condition.as_ref().map(|condition| condition.with_prefix(self.prefix));
        WideRule { subjects: renamed(&rule.subjects), condition, objects: renamed(&rule.objects), ..rule.clone() }
    }

    /// Copies the procurables that serve as a copied item, and gives every supplier with only its offers of those.
    pub fn add_procurables(&self, builder: &mut Builder) -> Vec<Supplier> {
        let (mut sold, stand_ins) = (HashSet::default(), self.stand_ins());
        for original in &self.bom.procurables {
            let mut copy = original.clone();
            copy.id = self.renamed(&original.id);
            copy.procures = original.procures.iter().filter(|id| self.holds(id)).map(|id| self.renamed(id)).collect();
            for stand_in in original.procures.iter().filter_map(|id| stand_ins.get(id.as_str())) {
                let id = self.renamed(stand_in);
                if !copy.procures.contains(&id) {
                    copy.procures.push(id);
                }
            }
            copy.kit.retain_mut(|part| {
                let kept = if self.holds(&part.item) { Some(&*part.item) } else { stand_ins.get(&*part.item).copied() };
                kept.map(|id| self.renamed(id)).map(|id| part.item = id).is_some()
            });
            if copy.items().next().is_some() {
                sold.insert(original.id.as_str());
                builder.add_procurable(copy);
            }
        }
        let mut suppliers = self.bom.suppliers.clone();
        for supplier in &mut suppliers {
            supplier.offers.retain(|offer| sold.contains(&*offer.procurable));
            supplier.offers.iter_mut().for_each(|offer| offer.procurable = self.renamed(&offer.procurable));
        }
        suppliers
    }

    /// For each item that is left behind, a copied one of the same part, which its offers serve too.
    fn stand_ins(&self) -> HashMap<&'a str, &'a str> {
        let mut stand_ins = HashMap::default();
        if self.bom.procurables.iter().flat_map(|procurable| procurable.items()).all(|id| self.holds(id)) {
            return stand_ins;
        }
        for members in parts_of(self.bom).repeated(self.bom).into_values() {
            let (copied, left): (Vec<_>, Vec<_>) = members.into_iter().map(Item::id).partition(|id| self.holds(id));
            stand_ins.extend(left.into_iter().filter_map(|id| Some((id, *copied.first()?))));
        }
        stand_ins
    }

    /// Copies every configuration, with the words that make its picks at the copied choices.
    pub fn add_configurations(&self, builder: &mut Builder) {
        if self.bom.configurations.is_empty() {
            return;
        }
        let names: HashSet<_> = self.bom.configurations.iter().map(|named| named.id.as_str()).collect();
        let meanings = self.meanings();
        let fixed = builder.bom.parameters.iter().filter(|copy| matches!(copy.kind, ParameterKind::Set { .. }));
        let fixed: HashSet<_> = fixed.map(|copy| copy.id.clone()).collect();
        for original in &self.bom.configurations {
            let mut words = Vec::new();
            for word in &original.words {
                // The order in which `--with` tries the readings of a word.
                if *word != original.id && names.contains(&**word) {
                    words.push(self.renamed(word));
                } else if let Some(meaning) = meanings.get(&**word) {
                    words.extend(self.plain_words(word, meaning, original));
                } else if let Some((choice, pick)) = self.qualified(word) {
                    words.extend(self.holds(choice.id()).then(|| format!("{}={pick}", self.renamed(choice.id()))));
                } else if word.split_once('=').is_some_and(|(name, _)| fixed.contains(&self.renamed(name))) {
                    // What `use` sets beats what a configuration sets.
                } else {
                    // This sets a parameter. Or it means nothing and stays, so that the copy is refused as the original is.
                    words.push(self.renamed(word));
                }
            }
            builder.add_configuration(Configuration { id: self.renamed(&original.id), words, ..original.clone() });
        }
    }

    /// The name of every alternative in the graph, and every tag.
    fn meanings(&self) -> HashMap<&'a str, Meaning<'a>> {
        let mut meanings = HashMap::<_, Meaning>::default();
        for option in self.bom.items().flat_map(Item::alternatives) {
            let is_copied = self.holds(option.choice().id());
            let meaning = meanings.entry(option.id()).or_default();
            match option.fits() {
                Some(_) => meaning.is_item |= is_copied,
                None => meaning.empties.extend(is_copied.then_some(option.choice())),
            }
            for tag in option.tags() {
                meanings.entry(tag).or_default().is_tag |= is_copied;
            }
        }
        meanings
    }

    fn plain_words(&self, word: &str, meaning: &Meaning, within: &Configuration) -> Vec<String> {
        if self.prefix.is_empty() {
            let picks = meaning.is_item || meaning.is_tag || !meaning.empties.is_empty();
            return Vec::from_iter(picks.then(|| word.into()));
        }
        let mut words = Vec::new();
        words.extend(meaning.is_item.then(|| self.renamed(word)));
        // Tags are shared between sources, so that one `europe` picks every plug.
        words.extend(meaning.is_tag.then(|| word.into()));
        if !meaning.empties.is_empty() {
            // A bare `empty` takes no prefix, and would empty the choices of the other graph too.
            let settled: HashSet<_> = within.words.iter().filter_map(|word| Some(self.qualified(word)?.0)).collect();
            let open = meaning.empties.iter().filter(|choice| !settled.contains(choice));
            words.extend(open.map(|choice| format!("{}={word}", self.renamed(choice.id()))));
        }
        words
    }

    /// The choice that `choice=name` or `choice=2` picks at, and what follows the `=` in the copy.
    fn qualified(&self, word: &str) -> Option<(Item<'a>, String)> {
        word.match_indices('=').find_map(|(at, _)| {
            let (choice, pick) = (self.bom.get(&word[..at])?, &word[at + 1..]);
            let is_position = || pick.parse().is_ok_and(|n: usize| (1..=choice.alternatives().len()).contains(&n));
            match choice.alternatives().find(|option| option.id() == pick) {
                Some(option) if option.fits().is_some() => Some((choice, self.renamed(pick))),
                Some(_) => Some((choice, pick.into())),
                None => is_position().then(|| (choice, pick.into())),
            }
        })
    }
}
