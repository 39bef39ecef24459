//! A graph as bommm text, with names that are pleasant to type.

use std::fmt::Write;

use bom_core::{Attributes, Bom, Item, Measure, Quantity, Source, Use, Value};
use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use crate::{
    format,
    lexer::{STARTERS, is_name_char},
    lower::attributes::{Place, is_free_to_use},
};

/// The lists, parts and offers of a graph without choices, formatted. Names are made from the items' own.
pub fn write(bom: &Bom) -> String {
    let mut taken = Namespace::default();
    let features: Vec<_> = bom.items().map(|item| taken.name(item.name(), item.id())).collect();
    let (mut text, mut order): (_, Vec<_>) = (String::new(), bom.top_down().collect());
    order.sort_by_key(|item| item.is_leaf().then(|| item.index()));
    for item in order {
        let name = &features[item.index()];
        let own = if item.name() != name { setting("name", &item.name().into()) } else { String::new() };
        let _ = write!(
            text,
            "feature {name}{own}{}{} is",
            size(item.measure()),
            settings(item.attributes(), Place::Feature)
        );
        let entries: Vec<_> = item.contents().map(|used| entry(used, &features[used.child().index()])).collect();
        let _ =
            if entries.is_empty() { writeln!(text, " empty") } else { writeln!(text, "\n{}\n", entries.join("\n,")) };
    }
    let (mut taken, mut procurables) = (Namespace::default(), HashMap::default());
    text.push('\n');
    for procurable in bom.procurables() {
        let served: Vec<_> = procurable
            .procures
            .iter()
            .filter_map(|id| bom.get(id))
            .map(Item::index)
            .map(|at| features[at].as_str())
            .collect();
        let (pack, count) = if procurable.count == Quantity::ONE {
            Default::default()
        } else {
            (format!("-x{}", procurable.count), setting("count", &procurable.count.into()))
        };
        let name = taken.name(&format!("{}{pack}", served.first().unwrap_or(&"")), &procurable.id);
        let _ = writeln!(
            text,
            "procurable {name}{count}{} procures {}",
            size(procurable.measure.as_ref()),
            served.join(" | ")
        );
        procurables.insert(&procurable.id, name);
    }
    let mut taken = Namespace::default();
    for supplier in bom.suppliers().iter().filter(|supplier| !supplier.offers.is_empty()) {
        let currency =
            supplier.currency.as_deref().map(|currency| setting("currency", &currency.into())).unwrap_or_default();
        let offers = supplier.offers.iter().map(|offer| {
            let min = if offer.min != Quantity::ONE { setting("min", &offer.min.into()) } else { String::new() };
            format!(
                "{} [price={:#}]{min}{}",
                procurables[&offer.procurable],
                offer.price,
                settings(&offer.attributes, Place::Offer)
            )
        });
        let _ = writeln!(
            text,
            "\nsupplier {}{currency} supplies\n{}",
            taken.name(&supplier.id, ""),
            offers.collect::<Vec<_>>().join("\n,")
        );
    }
    format(&Source::new("", text.as_str())).unwrap_or(text)
}

#[derive(Default)]
struct Namespace(HashMap<String, usize>);

impl Namespace {
    /// A plain name made from `wanted`, told apart by `id` or else by a number if it is taken.
    fn name(&mut self, wanted: &str, id: &str) -> String {
        let base = slug(wanted);
        let mut name = if self.0.contains_key(&base) && !slug(id).starts_with(&base) && !id.is_empty() {
            format!("{base}-{}", slug(id))
        } else {
            base.clone()
        };
        while self.0.contains_key(&name) {
            let uses = self.0.entry(base.clone()).or_default();
            *uses += 1;
            name = format!("{base}-{uses}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}

fn slug(text: &str) -> String {
    let (lower, mut slug) = (text.to_lowercase().nfc().collect::<String>(), String::new());
    let words = lower
        .split(|c| !is_name_char(c) || c == '-')
        .map(|word| word.trim_matches('.'))
        .filter(|word| !word.is_empty());
    for word in words {
        if slug.len() > 40 {
            break;
        }
        slug.extend([if slug.is_empty() { "" } else { "-" }, word]);
    }
    match slug.starts_with(char::is_alphanumeric) && !STARTERS.contains(&&*slug) && !["is", "empty"].contains(&&*slug) {
        true => slug,
        false => format!("part-{slug}").trim_end_matches('-').into(),
    }
}

fn setting(name: &str, value: &Value) -> String {
    match value {
        Value::Text(text) => {
            format!(" [{name}=\"{}\"]", text.replace('\\', r"\\").replace('"', "\\\"").replace(['\n', '\r'], r"\n"))
        }
        other => format!(" [{name}={other}]"),
    }
}

/// A column called `count` or `factor` must not come to mean what those words mean in the language.
fn settings(attributes: &Attributes, place: Place) -> String {
    let mut taken = Namespace::default();
    let one = |(name, value)| {
        setting(
            &taken.name(&if is_free_to_use(name, value, place) { name.into() } else { format!("{name}-column") }, ""),
            value,
        )
    };
    attributes.iter().map(one).collect()
}

fn size(measure: Option<&Measure>) -> String {
    measure
        .map(|measure| {
            setting("quantity", &measure.amount().into()) + &setting("unit", &measure.unit().symbol().into())
        })
        .unwrap_or_default()
}

fn entry(used: Use, name: &str) -> String {
    let (count, own) = (used.count(), settings(used.attributes(), Place::Arc));
    match (count.as_integer().filter(|&whole| u64::try_from(whole).is_ok()), used.measure()) {
        (Some(1), _) => format!("{name}{}{own}", size(used.own_measure())),
        (Some(whole), _) => format!("{whole} * {name}{}{own}", size(used.own_measure())),
        (None, None) => format!("{name} [quantity={count:#}]{own}"),
        (None, Some(each)) => format!("{name}{} [factor={count:#}]{own}", size(Some(each))),
    }
}
