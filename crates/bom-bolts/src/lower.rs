//! A library as a graph: collections hold classes, and classes their common parts.

use bom_core::{Bom, Builder, Diagnostics, NewItem, NewUse, Reference};

use crate::{Class, Collection};

pub(crate) fn lower(collections: &[Collection]) -> Result<Bom, Diagnostics> {
    let mut builder = Builder::new();
    collections.iter().flat_map(|collection| &collection.classes).for_each(|class| add_class(class, &mut builder));
    for collection in collections {
        // Collections and classes have separate ids in BOLTS, but not here.
        let id =
            if builder.is_defined(&collection.id) { format!("{}.blt", collection.id) } else { collection.id.clone() };
        let item = NewItem::new(&id).name(&collection.name).at(collection.span.clone());
        let item = collection.description.iter().fold(item, |item, text| item.attribute("description", text.as_str()));
        let item = item
            .attribute("author", collection.authors.join(", "))
            .attribute("license", collection.license.name.as_str());
        builder.add(
            collection
                .classes
                .iter()
                .fold(item, |item, class| item.contains(NewUse::new(&class.id).at(class.span.clone()))),
        );
    }
    builder.finish()
}

fn add_class(class: &Class, builder: &mut Builder) {
    let names: Vec<_> = class.designations.iter().map(|designation| designation.name.as_str()).collect();
    let mut item = class
        .urls
        .iter()
        .fold(NewItem::new(&class.id).name(&names.join(", ")), |item, url| item.reference(Reference::new(url, None)));
    for part in class.common_parts() {
        match part.id() {
            // A class without free parameters is its own only part.
            id if id == class.id => item = part.to_item(&id),
            id => {
                builder.add(part.to_item(&id).at(class.span.clone()));
                item = item.contains(NewUse::new(&id));
            }
        }
    }
    let description = class.designations.iter().find_map(|designation| designation.description.as_deref());
    let item = description.into_iter().fold(item, |item, text| item.attribute("description", text));
    builder.add(item.attribute("source", class.source.as_str()).at(class.span.clone()));
}
