//! Finding an item by something other than its id: its name, or one of its numbers.

use std::borrow::Cow;

use crate::{
    Attributes, Bom, Diagnostic, Item, Use, Value,
    graph::OtherNames,
    identity::{normalised, parts_of},
};

/// The attributes that name an item, on the item or on a use of it.
const NAMING: [&str; 4] = ["name", "part-number", "mpn", "sku"];

fn all_attributes(item: Item<'_>) -> impl Iterator<Item = (&str, &Value)> {
    item.used_in().map(Use::attributes).chain([item.attributes()]).flat_map(Attributes::iter)
}

fn index(bom: &Bom) -> OtherNames {
    let mut index = OtherNames::default();
    for item in bom.items() {
        let attributes = all_attributes(item).filter(|(name, _)| NAMING.contains(name));
        let names = attributes.map(|(name, value)| match name {
            "name" => normalised(&value.to_string()).into_owned(),
            _ => normalised(&value.to_string()).trim().to_uppercase(),
        });
        for name in names.chain([normalised(item.name()).into_owned()]) {
            let holders = index.entry(name).or_default();
            if holders.last() != Some(&item.node) {
                holders.push(item.node);
            }
        }
    }
    index
}

impl Bom {
    /// Like [`find`](Self::find), but a name or number stands for all the items of its part. An id stands for one item,
    /// unless it is also that item's manufacturer's number.
    #[doc(hidden)]
    pub fn find_part(&self, wanted: &str) -> Result<Vec<Item<'_>>, Diagnostic> {
        let holders = match self.get(wanted) {
            Some(item) if item.attributes().get("mpn").is_none_or(|mpn| mpn.to_string() != wanted) => {
                return Ok(vec![item]);
            }
            Some(item) => vec![item],
            None => self.answering_to(wanted),
        };
        let parts = parts_of(self);
        let leader = |item: &Item| parts.leaders[item.index()];
        let Some(first) = holders.first().filter(|first| holders.iter().all(|item| leader(item) == leader(first)))
        else {
            return self.find(wanted).map(|item| vec![item]);
        };
        let others = self.as_written().filter(|item| item != first && leader(item) == leader(first));
        Ok([*first].into_iter().chain(others).collect())
    }

    /// The items that have this name or number. A reader of sheets tells namesakes apart as `10k-0603`, and that
    /// spelling still finds an item once it has no namesake.
    pub(crate) fn answering_to(&self, wanted: &str) -> Vec<Item<'_>> {
        let index = self.other_names.get_or_init(|| index(self));
        let holders = |name: &str| {
            let name = normalised(name);
            let spellings = [name.clone(), Cow::from(name.trim().to_uppercase())];
            let found = spellings.iter().find_map(|name| index.get(name.as_ref()));
            found.into_iter().flatten().map(|&node| self.handle(node)).collect::<Vec<_>>()
        };
        let with_suffix = wanted.match_indices('-').map(|(at, _)| {
            let suffix = &wanted[at + 1..];
            let mut items = holders(&wanted[..at]);
            items.retain(|&item| {
                item.name() == suffix || all_attributes(item).any(|(_, value)| value.to_string() == suffix)
            });
            items
        });
        std::iter::once(holders(wanted)).chain(with_suffix).find(|items| !items.is_empty()).unwrap_or_default()
    }
}
