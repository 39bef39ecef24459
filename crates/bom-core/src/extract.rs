use foldhash::HashSet;

use crate::{Alternative, Bom, Builder, Diagnostics, Item, NewItem, NewUse, Selection, Use, graph::ItemData};

impl Item<'_> {
    /// A graph of this item alone, which answers every question about it as the whole graph does.
    pub fn extract(self) -> Result<Bom, Diagnostics> {
        let (bom, mut builder) = (self.bom, Builder::new());
        let within: HashSet<_> = Selection::new().reach(&[self]).into_iter().map(Item::id).collect();
        let mut outside = HashSet::default();
        for rule in self.binding_rules() {
            if !within.contains(&*rule.object) && outside.insert(&rule.object) {
                builder.add(NewItem::new(&rule.object).auxiliary());
            }
            builder.add_rule(rule.clone());
        }

        let mut words = HashSet::default();
        for item in bom.as_written().filter(|item| within.contains(item.id())) {
            let mut copy = item.describe();
            if item == self {
                copy.data.auxiliary = false;
                copy.data.version.iter_mut().for_each(|version| version.current = true);
            }
            builder.add(copy);
            words.extend(
                item.alternatives().flat_map(|option| option.tags().iter().map(|tag| &**tag).chain([option.id()])),
            );
        }
        let means_something = |word: &String, own: &str| {
            words.contains(&**word)
                || word.match_indices('=').any(|(at, _)| within.contains(&word[..at]))
                || (word != own && bom.configurations.iter().any(|other| other.id == *word))
        };
        for mut configuration in bom.configurations.iter().cloned() {
            configuration.words.retain(|word| means_something(word, &configuration.id));
            builder.add_configuration(configuration);
        }

        let mut sold = HashSet::default();
        for mut procurable in bom.procurables.iter().cloned() {
            procurable.procures.retain(|id| within.contains(&**id));
            if !procurable.procures.is_empty() {
                sold.insert(procurable.id.clone());
                builder.add_procurable(procurable);
            }
        }
        for mut supplier in bom.suppliers.iter().cloned() {
            supplier.offers.retain(|offer| sold.contains(&offer.procurable));
            builder.add_supplier(supplier);
        }
        builder.finish()
    }

    fn describe(self) -> NewItem {
        let line = |used: Use| NewUse { child: Some(used.child().id().into()), data: used.data().clone() };
        let option = |option: Alternative| {
            option.fits().map_or_else(|| NewUse { child: None, data: option.data().clone() }, line)
        };
        let contents = match self.is_choice() {
            true => self.alternatives().map(option).collect(),
            false => self.contents().map(line).collect(),
        };
        NewItem { data: ItemData { measured_by: None, ..self.data().clone() }, contents }
    }
}
