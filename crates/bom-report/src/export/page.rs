//! The interactive page: its markup, and the data that its scripts read. `web/data.js` gives the data's types.

use std::io::{self, Write};

use bom_core::{Attributes, Item, Quantity, RuleKind, Selection, Use, text::natural_cmp};
use foldhash::{HashMap, HashSet};
use maud::{Markup, html};

use super::Export;
use crate::{Json, table::is_safe_link};

/// The colours, type and tables that all of bom's pages share.
#[doc(hidden)]
pub const THEME: &str = include_str!("../../web/theme.css");

macro_rules! scripts {
    ($($name:literal),+) => { [$(include_str!(concat!("../../web/", $name, ".js"))),+] };
}

/// Each after those that it imports.
const SCRIPTS: [&str; 15] = scripts!(
    "dom", "fraction", "data", "solver", "rules", "machine", "state", "layout", "viewport", "graph", "tree", "choices",
    "lists", "panel", "main"
);

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

pub(super) fn write(export: &Export, out: &mut dyn Write) -> io::Result<()> {
    let head = html! {
        meta charset="utf-8";
        meta name="viewport" content="width=device-width, initial-scale=1";
        meta http-equiv="Content-Security-Policy" content=(POLICY);
        link rel="icon" href="data:,";
        title { (export.title) }
    };
    let (style, body) = (include_str!("../../web/page.css"), include_str!("../../web/body.html"));
    let heading: Markup = html! { h1 { (export.title) } };
    write!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>{}\n<style>\n{THEME}{style}</style></head>\n", head.0)?;
    write!(out, "<body>\n{}<script type=\"application/json\" id=\"data\">", body.replace("<h1></h1>", &heading.0))?;
    data(export).write_within_html(out)?;
    writeln!(out, "</script>\n<script type=\"module\">")?;
    // Modules cannot import each other within one file, so they become one.
    for script in SCRIPTS {
        let mut lines = script.lines().filter(|line| !line.starts_with("import "));
        lines.try_for_each(|line| writeln!(out, "{}", line.strip_prefix("export ").unwrap_or(line)))?;
    }
    writeln!(out, "</script>\n</body>\n</html>")
}

/// The roots, all that they contain, and the other versions of those, each before its contents.
fn items<'a>(export: &Export<'a>) -> Vec<Item<'a>> {
    let mut families = HashMap::<_, Vec<_>>::default();
    for item in export.roots.first().into_iter().flat_map(|root| root.bom().items()) {
        item.version().into_iter().for_each(|version| families.entry(&version.family).or_default().push(item));
    }
    let (mut pending, mut seen) = (export.roots.clone(), HashSet::default());
    while let Some(item) = pending.pop() {
        if seen.insert(item) {
            pending.extend(item.contents().map(Use::child));
            pending.extend(item.version().and_then(|version| families.remove(&version.family)).unwrap_or_default());
        }
    }
    export.roots.first().into_iter().flat_map(|root| root.bom().top_down()).filter(|item| seen.contains(item)).collect()
}

fn data<'a>(export: &'a Export<'a>) -> Json<'a> {
    let items = items(export);
    let bom = items.first().map(|item| item.bom());
    let mut positions = vec![None; bom.map_or(0, |bom| bom.items().len())];
    items.iter().enumerate().for_each(|(position, item)| positions[item.index()] = Some(position));
    let all = |items: &[Item]| Json::list(items.iter().filter_map(|item| positions[item.index()]).collect::<Vec<_>>());
    let picks = |selection: &Selection| {
        let picked = items.iter().enumerate().filter_map(|(at, &item)| Some([at, selection.picked(item)?.position()]));
        Json::list(picked.map(Json::list).collect::<Vec<_>>())
    };
    let configurations = bom.iter().flat_map(|bom| bom.configurations()).filter_map(|named| {
        let selection = bom_variants::picks(&export.roots[..1], &[&named.id]).ok()?;
        Some(Json::object().with("id", &*named.id).with("picks", picks(&selection)))
    });
    let rules = bom.iter().flat_map(|bom| bom.rules()).filter_map(|rule| {
        let position = |id| positions[bom?.get(id)?.index()];
        let object = Json::object().with("subject", position(&rule.subject)?).with("object", position(&rule.object));
        Some(object.with("requires", rule.kind == RuleKind::Requires).with("text", rule.to_string()))
    });
    let mut sorted = items.clone();
    sorted.sort_by(|a, b| natural_cmp(a.id(), b.id()));

    Json::object()
        .with("roots", all(&export.roots))
        .with("products", all(&export.products))
        .with("sorted", all(&sorted))
        .with("units", exact(export.units))
        .with("picks", picks(&export.picks))
        .with("configurations", Json::list(configurations.collect::<Vec<_>>()))
        .with("rules", Json::list(rules.collect::<Vec<_>>()))
        .with("items", Json::list(items.into_iter().map(move |entry| item(entry, &positions))))
}

/// As text, which a script reads without rounding.
fn exact(number: Quantity) -> String {
    format!("{number:#}")
}

fn attributes<'a>(attributes: &Attributes) -> Option<Json<'a>> {
    let pairs = attributes.iter().map(|(name, value)| Json::list([name.to_owned(), value.to_string()]));
    (!attributes.is_empty()).then(|| Json::list(pairs.collect::<Vec<_>>()))
}

fn item<'a>(item: Item<'a>, positions: &[Option<usize>]) -> Json<'a> {
    let line = |used: Use| {
        let amount = used.measure().zip(used.child().unit()).and_then(|(size, unit)| size.in_unit(unit).ok());
        Json::object()
            .with("to", positions[used.child().index()])
            .with("count", exact(used.count()))
            .with_some("amount", amount.map(exact))
            .with_some("size", used.measure().map(ToString::to_string))
            .with_some("attributes", attributes(used.attributes()))
    };
    let alternatives = item.alternatives().map(|option| {
        let object = option.fits().map_or(Json::object().with("to", None::<usize>).with("count", "1"), line);
        object.with("tags", Json::list(option.tags().iter().map(String::as_str)))
    });
    let lines: Vec<_> = alternatives.chain(item.contents().filter(|_| !item.is_choice()).map(line)).collect();
    let references = item.references().iter().map(|reference| {
        let object = Json::object().with("uri", &*reference.uri).with_some("title", reference.title.clone());
        object.with("isLink", is_safe_link(&reference.uri))
    });
    let version = item.version().map(|version| {
        Json::object()
            .with("family", &*version.family)
            .with("current", version.current)
            .with("released", version.released)
    });
    Json::object()
        .with("id", item.id())
        .with_some("name", (item.name() != item.id()).then(|| item.name()))
        .with_some("choice", item.is_choice().then_some(true))
        .with_some("used", item.used_in().next().map(|_| true))
        .with_some("unit", item.unit().map(|unit| unit.symbol()))
        .with_some("amount", item.measure().map(|size| exact(size.amount())))
        .with_some("attributes", attributes(item.attributes()))
        .with_some("references", (references.len() > 0).then(|| Json::list(references)))
        .with_some("version", version)
        .with("lines", Json::list(lines))
}
