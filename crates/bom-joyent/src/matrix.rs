use std::collections::BTreeMap;

use bom_core::{Diagnostics, Item, Quantity, Selection};

use crate::{Database, Resource};

/// Joyent numbers its complete systems from 600-0000.
const PRODUCT_PREFIX: u32 = 600;

impl Database {
    /// The active dashroll of each product that is not past its end of life. Products have the prefix 600; in a
    /// database without that prefix, they are the top-level assemblies.
    pub fn products(&self) -> Vec<Item<'_>> {
        let has_prefix = self.parts.list.iter().any(|part| part.number.prefix() == PRODUCT_PREFIX);
        let current = self.parts.list.iter().filter(|part| !part.is_retired(self.options.as_of));
        let is_product = |prefix, item: Item| match has_prefix {
            true => prefix == PRODUCT_PREFIX,
            false => !item.is_leaf() && item.used_in().next().is_none(),
        };
        current
            .filter_map(|part| self.item(part.active()?.number).filter(|&item| is_product(part.number.prefix(), item)))
            .collect()
    }

    /// The resources of `units` of an item and all that it contains, by class, type and size.
    pub fn resources(&self, item: Item<'_>, units: Quantity) -> Result<Vec<Resource>, Diagnostics> {
        let mut sums = BTreeMap::<_, Quantity>::new();
        for total in item.totals(units, &Selection::new())?.all() {
            for resource in self.part(total.item()).iter().flat_map(|part| &part.resources) {
                let sum = sums.entry((resource.class, &resource.kind, resource.size)).or_default();
                *sum = sum.plus(resource.count.times(total.count())?)?;
            }
        }
        Ok(sums
            .into_iter()
            .map(|((class, kind, size), count)| Resource { class, kind: kind.clone(), size, count })
            .collect())
    }
}
