use std::{
    collections::HashMap,
    io::{self, Write},
};

use bom_core::{Bom, Item, Offer, Procurable, Quantity, RuleKind, Supplier, Use, WideRule, identity::Origin};

use crate::{
    FIRST_VERSION, FORMAT_VERSION,
    encode::{Object, number, text, texts},
    formulas::{write_formula, write_parameter, write_slots},
};

/// Saves a graph, with one item or record on each line, in written order. Formulas are saved as they are
/// written, and parameters with their defaults, whatever the values in force.
pub fn write(bom: &Bom, out: &mut dyn Write) -> io::Result<()> {
    let has_formulas = bom.has_formulas();
    let bom = bom.template();
    let shared = shared_origins(bom);
    let needs_later_keys = has_formulas
        || !shared.is_empty()
        || !bom.wide_rules().is_empty()
        || bom.items().any(Item::passes_sizes)
        || bom.procurables().iter().any(|procurable| procurable.in_any_amount || !procurable.kit.is_empty());
    let version = if needs_later_keys { FORMAT_VERSION } else { FIRST_VERSION };
    write!(out, "{{\n  \"format_version\": \"{version}\"")?;
    if !bom.parameters().is_empty() {
        section(out, "parameters", bom.parameters().iter().map(write_parameter))?;
    }
    section(out, "items", bom.as_written().map(|each| item(each, &shared)))?;
    section(out, "rules", bom.all_rules().map(|each| rule(&each)))?;
    let configurations = bom.configurations().iter();
    section(
        out,
        "configurations",
        configurations.map(|named| Object::named(&named.id).with("words", texts(&named.words))),
    )?;
    section(out, "procurables", bom.procurables().iter().map(procurable))?;
    section(out, "suppliers", bom.suppliers().iter().map(supplier))?;
    writeln!(out, "\n}}")
}

/// The origins that several items have, each with the id of the first. That stands for a definition in the file, since
/// its path would differ from one computer to the next.
fn shared_origins(bom: &Bom) -> HashMap<&Origin, &str> {
    let (mut first, mut shared) = (HashMap::new(), HashMap::new());
    for item in bom.as_written().filter(|item| !item.is_choice()) {
        let Some(origin) = item.origin() else { continue };
        let id = *first.entry(origin).or_insert(item.id());
        if id != item.id() {
            shared.insert(origin, id);
        }
    }
    shared
}

fn section(out: &mut dyn Write, key: &str, entries: impl Iterator<Item = Object>) -> io::Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    let mut separator = "";
    for entry in entries {
        write!(out, "{separator}\n    {}", entry.finish())?;
        separator = ",";
    }
    write!(out, "{}]", if separator.is_empty() { "" } else { "\n  " })
}

fn line(used: Use) -> Object {
    let (object, formulas) = (Object::named(used.child().id()), write_slots(used.formulas()));
    let object = match formulas {
        Some(_) => object.with("times", (used.count() != Quantity::ONE).then(|| number(used.count()))),
        None => object.with("count", number(used.count())),
    };
    let is_passed_one = used.has_only_unit() && used.parent().passes_sizes();
    object
        .size(used.own_measure(), is_passed_one, used.formulas())
        .with("formulas", formulas)
        .attributes(used.attributes())
}

fn rule(rule: &WideRule) -> Object {
    let kind = text(if rule.kind == RuleKind::Requires { "requires" } else { "excludes" });
    match (&rule.subjects[..], &rule.condition, &rule.objects[..]) {
        ([subject], None, [object]) => {
            Object::default().with("subject", text(subject)).with("kind", kind).with("object", text(object))
        }
        (subjects, condition, objects) => Object::default()
            .with("subjects", texts(subjects))
            .with("if", condition.as_ref().map(write_formula))
            .with("kind", kind)
            .with("objects", texts(objects)),
    }
}

fn item(item: Item, shared: &HashMap<&Origin, &str>) -> Object {
    let (definition, standard_part) = match item.origin().and_then(|origin| shared.get_key_value(origin)) {
        Some((Origin::Definition(_), first)) => (Some(text(first)), None),
        Some((Origin::StandardPart(part), _)) => (None, Some(text(part))),
        None => (None, None),
    };
    let version = item.version().map(|version| {
        let object = Object::default().with("family", text(&version.family));
        object.with("current", version.current.to_string()).with("released", version.released.to_string()).finish()
    });
    let references = item.references().iter().map(|reference| {
        Object::default().with("uri", text(&reference.uri)).with("title", reference.title.as_deref().map(text))
    });
    let alternatives = item.alternatives().map(|option| {
        let nothing =
            || Object::default().with("id", "null".to_owned()).with("formulas", write_slots(option.formulas()));
        let object = option.fits().map_or_else(nothing, line);
        object.with("tags", (!option.tags().is_empty()).then(|| texts(option.tags())))
    });
    let is_passed_one = item.has_only_unit() && item.used_in().any(|used| used.parent().passes_sizes());
    Object::named(item.id())
        .with("name", (item.name() != item.id()).then(|| text(item.name())))
        .flag("choice", item.is_choice())
        .flag("auxiliary", item.is_auxiliary())
        .size(item.written_measure(), is_passed_one, item.formulas())
        .with("formulas", write_slots(item.formulas()))
        .with("version", version)
        .with("definition", definition)
        .with("standard_part", standard_part)
        .attributes(item.attributes())
        .list("references", references)
        .list("contents", alternatives.chain(item.contents().filter(|_| !item.is_choice()).map(line)))
}

fn procurable(procurable: &Procurable) -> Object {
    let kit = procurable.kit.iter().map(|part| {
        Object::default()
            .with("item", text(&part.item))
            .with("count", number(part.count))
            .measure(part.measure.as_ref())
    });
    Object::named(&procurable.id)
        // Without `procures`, a reader of 1.0.0 refuses a kit and does not overlook it.
        .with("procures", procurable.kit.is_empty().then(|| texts(&procurable.procures)))
        .list("kit", kit)
        // A reader of 1.0.0 would skip `in_any_amount` and price whole packs. Without `count` it refuses instead.
        .with("count", (!procurable.in_any_amount).then(|| number(procurable.count)))
        .flag("in_any_amount", procurable.in_any_amount)
        .measure(procurable.measure.as_ref())
        .with("kerf_mm", (procurable.kerf_mm != Quantity::ZERO).then(|| number(procurable.kerf_mm)))
        .attributes(&procurable.attributes)
}

fn supplier(supplier: &Supplier) -> Object {
    let offer = |offer: &Offer| {
        let object = Object::default().with("procurable", text(&offer.procurable)).with("price", number(offer.price));
        object.with("min", number(offer.min)).attributes(&offer.attributes)
    };
    Object::named(&supplier.id)
        .with("currency", supplier.currency.as_deref().map(text))
        .with("shipping", number(supplier.shipping))
        .with("free_shipping_from", supplier.free_shipping_from.map(number))
        .with("min_order", number(supplier.min_order))
        .attributes(&supplier.attributes)
        .list("offers", supplier.offers.iter().map(offer))
}
