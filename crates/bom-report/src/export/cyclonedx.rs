use std::io::{self, Write};

use bom_core::{Item, Quantity, Reference, Totals, text::natural_cmp};
use foldhash::{HashMap, HashSet};

use crate::{Json, table::is_safe_link};

/// What all the machines hold of one item.
#[derive(Default)]
struct Holding<'a> {
    count: Quantity,
    amount: Option<Quantity>,
    contents: HashSet<Item<'a>>,
}

pub(super) fn write(machines: &[Totals], out: &mut dyn Write) -> io::Result<()> {
    let mut holdings = HashMap::<Item, Holding>::default();
    for totals in machines {
        // A choice is no device, so what was chosen stands in its place.
        let (all, mut fitted) = (totals.all().collect::<Vec<_>>(), HashMap::default());
        for total in all.iter().rev() {
            let (item, children) = (total.item(), totals.selection().contents(total.item()).map(|used| used.child()));
            let mut children = children.filter_map(|child| fitted.get(&child).copied().unwrap_or(Some(child)));
            if item.is_choice() && item != totals.root() {
                let child = children.next();
                fitted.insert(item, child);
                continue;
            }
            let holding = holdings.entry(item).or_default();
            holding.contents.extend(children);
            holding.count = holding.count.plus(total.count()).map_err(io::Error::other)?;
            let amount = total.amount().map(|more| more.amount().plus(holding.amount.unwrap_or_default()));
            holding.amount = amount.transpose().map_err(io::Error::other)?.or(holding.amount);
        }
    }
    let mut holdings: Vec<_> = holdings.into_iter().collect();
    holdings.sort_by(|a, b| natural_cmp(a.0.id(), b.0.id()));

    let is_subject = |item: Item| matches!(machines, [only] if only.root() == item && !item.is_leaf());
    let tool =
        Json::object().with("type", "application").with("name", "bom").with("version", env!("CARGO_PKG_VERSION"));
    let subject = holdings.iter().find(|(item, _)| is_subject(*item)).map(component);
    let metadata = Json::object().with("tools", Json::object().with("components", Json::list([tool])));
    let dependency = |(item, holding): &(Item, Holding)| {
        let mut ids: Vec<_> = holding.contents.iter().map(|child| child.id().to_owned()).collect();
        ids.sort_by(|a, b| natural_cmp(a, b));
        Json::object().with("ref", item.id()).with("dependsOn", Json::list(ids))
    };
    Json::object()
        .with("$schema", "http://cyclonedx.org/schema/bom-1.6.schema.json")
        .with("bomFormat", "CycloneDX")
        .with("specVersion", "1.6")
        .with("version", 1)
        .with("metadata", metadata.with_some("component", subject))
        .with("components", Json::list(holdings.iter().filter(|(item, _)| !is_subject(*item)).map(component)))
        .with("dependencies", Json::list(holdings.iter().map(dependency)))
        .write(out)
}

fn component<'a>((item, holding): &(Item, Holding)) -> Json<'a> {
    let text = |name| item.attributes().get(name).map(ToString::to_string);
    let totals = [
        ("cdx:device:quantity", Some(holding.count.to_string())),
        ("bom:kind", Some(if item.is_leaf() { "part" } else { "assembly" }.into())),
        ("bom:amount", holding.amount.map(|amount| amount.to_string())),
        ("bom:unit", holding.amount.and(item.unit()).map(ToString::to_string)),
    ];
    let totals = totals.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?)));
    let attributes = item.attributes().iter().map(|(name, value)| (format!("bom:attribute:{name}"), value.to_string()));
    let property = |(name, value): (String, String)| Json::object().with("name", name).with("value", value);
    let references: Vec<_> = item.references().iter().filter(|r| is_safe_link(&r.uri)).map(reference).collect();
    Json::object()
        .with("type", "device")
        .with("bom-ref", item.id())
        .with("name", item.name())
        .with_some("version", text("rev").filter(|rev| rev.len() <= 1024))
        .with_some("manufacturer", text("manufacturer").map(|name| Json::object().with("name", name)))
        .with_some("externalReferences", (!references.is_empty()).then(|| Json::list(references)))
        .with("properties", Json::list(totals.chain(attributes).map(property).collect::<Vec<_>>()))
}

/// The schema takes only well-formed addresses, so what a browser would mend is percent-encoded here.
fn reference<'a>(reference: &Reference) -> Json<'a> {
    let bytes = reference.uri.as_bytes();
    let fragment = reference.uri.find('#');
    let encode = |(at, &byte): (usize, &u8)| {
        let is_escape =
            byte == b'%' && bytes.get(at + 1..at + 3).is_some_and(|hex| hex.iter().all(u8::is_ascii_hexdigit));
        let is_allowed = byte.is_ascii_alphanumeric() || b"-._~:/?@!$&'()*+,;=".contains(&byte);
        if is_allowed || is_escape || fragment == Some(at) { char::from(byte).into() } else { format!("%{byte:02X}") }
    };
    let url: String = bytes.iter().enumerate().map(encode).collect();
    Json::object().with("type", "documentation").with("url", url).with_some("comment", reference.title.clone())
}
