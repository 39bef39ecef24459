//! What is said of the name or formula under the cursor.

use std::{collections::HashSet, path::Path};

use bom_bommm::analysis::{Kind, Occurrence};
use bom_core::{
    Item, Quantity, Selection, Totals, Value,
    formula::{Formula, literal},
    text::{counted, join, natural_cmp},
};
use bom_procure::Basis;
use lsp_types::{self as lsp, Hover};

use crate::{
    figures::{Figures, Price},
    markdown::{code, message, text},
    state::{State, View},
};

/// Each top-level item takes a pass over the graph, and more would not fit the box.
const MOST_MACHINES: usize = 8;

pub(crate) fn hover(state: &State, params: &lsp::TextDocumentPositionParams) -> Option<Hover> {
    let view = state.view(&params.text_document.uri)?;
    let offset = view.lines.offset(params.position);
    let found = view.name_at(params.position);
    let formula = view.file.formulas(offset..offset).into_iter().find(|(_, span)| offset < span.range().end);
    let range = found.as_ref().map(|found| &found.span).or(formula.map(|(_, span)| span))?.range();

    let mains = state.mains_of(view.file);
    let mut paragraphs = Vec::new();
    for &main in &mains {
        let said = about(state, &view, main, offset, formula.map(|(formula, _)| formula));
        // Of a file that several machines include, each adds only what differs.
        let news: Vec<_> = said.into_iter().filter(|paragraph| !paragraphs.contains(paragraph)).collect();
        if main != view.main && !news.is_empty() {
            paragraphs.push(format!("---\nAs a part of {}:", code(&main.file_name()?.to_string_lossy())));
        }
        paragraphs.extend(news);
    }
    let content = state.client.markup(paragraphs.join("\n\n"));
    Some(Hover { contents: lsp::HoverContents::Markup(content), range: Some(view.lines.range(range)) })
}

/// The paragraphs for one main file.
fn about(state: &State, view: &View, main: &Path, offset: usize, formula: Option<&Formula>) -> Vec<String> {
    let found = view.names.at(main, view.file, offset);
    let mut said =
        Vec::from_iter(found.iter().map(|found| format!("{} {}", found.symbol.kind.noun(), code(&found.id()))));
    let figures = match Figures::of(state, main) {
        Ok(figures) => figures,
        Err(reason) => return [said, vec![format!("No figures: {}.", message(&reason))]].concat(),
    };
    if let Some(found) = &found {
        said.extend(match found.symbol.kind {
            Kind::Feature => feature(state, view, &figures, found).unwrap_or_default(),
            Kind::Parameter => parameter(&figures, &found.id()).unwrap_or_default(),
            kind => Vec::from_iter(record(&figures, kind, found)),
        });
    }
    said.extend(formula.map(|formula| {
        let value = figures.bom().preview(formula).map_or("has no value".into(), |value| format!("= {}", bold(&value)));
        format!("{} {value}", code(&formula.to_string()))
    }));
    said.extend((!figures.words.is_empty()).then(|| format!("With {}.", code(&figures.words.join(",")))));
    said.extend(figures.doubt().map(|doubt| format!("*{doubt}*")));
    said
}

fn bold(value: &Value) -> String {
    format!("**{}**", text(&literal(value)))
}

fn feature(state: &State, view: &View, figures: &Figures, found: &Occurrence) -> Option<Vec<String>> {
    let bom = figures.bom();
    // An item of another source can also be called by its name or number.
    let by_other_name = || {
        let source = state.open_used(found.foreign?)?;
        bom.get(&format!("{}{}", found.prefix, source.bom().find(&found.symbol.name).ok()?.id()))
    };
    // A designation stands for the feature that is made from it.
    let by_statement = || {
        let is_around = |range: std::ops::Range<usize>| range.contains(&found.span.range().start);
        let declared = view.file.declarations().find(|declared| is_around(declared.statement.range()))?;
        bom.get(declared.name).filter(|item| found.foreign.is_some() && item.attributes().get("class").is_some())
    };
    let (item, declaration) = match bom.get(&found.id()).or_else(by_other_name) {
        Some(item) => (item, view.names.origin(&found.symbol)),
        None => (by_statement()?, found.foreign),
    };

    let mut said = Vec::from_iter((item.name() != item.id()).then(|| format!("**{}**", text(item.name().trim()))));
    let machines = machines_holding(item);
    let mut has_cost = false;
    for &machine in machines.iter().take(MOST_MACHINES) {
        match figures.totals(machine) {
            Ok(totals) => {
                said.extend(total(item, &totals));
                let cost = cost(figures, item, machine);
                has_cost |= cost.is_some();
                said.extend(cost);
            }
            Err(reason) => said.push(open_total(item, machine, &reason)),
        }
    }
    let more = machines.len().saturating_sub(MOST_MACHINES);
    said.extend((more > 0).then(|| format!("Also in {}.", counted(more, "other top-level item"))));
    if !has_cost && figures.totals(item).is_ok() {
        said.extend(cost(figures, item, item));
    }
    said.extend(users(item));
    let library = declaration.filter(|_| item.is_leaf()).and_then(|used| state.open_used(used));
    said.extend(attributes(item, library.as_ref().and_then(bom_project::Project::bolts)));
    Some(said)
}

/// The top-level items that can hold an item, or are it.
fn machines_holding(item: Item) -> Vec<Item> {
    let (mut pending, mut above) = (vec![item.template()], HashSet::from([item.index()]));
    while let Some(next) = pending.pop() {
        pending.extend(next.used_in().map(|used| used.parent()).filter(|parent| above.insert(parent.index())));
    }
    item.bom().top_level().into_iter().filter(|top| above.contains(&top.index())).collect()
}

fn total<'a>(item: Item<'a>, totals: &Totals<'a>) -> Option<String> {
    let machine = code(totals.root().id());
    let picked =
        totals.selection().picked(item).map(|picked| format!(", as {}", code(picked.id()))).unwrap_or_default();
    Some(match totals.get(item) {
        Some(_) if item == totals.root() && item.is_leaf() => return None,
        Some(_) if item == totals.root() => {
            format!("Holds {}{picked}.", counted(totals.leaves().len(), "different part"))
        }
        Some(total) => {
            let amount = total.amount().map(|amount| format!(", together **{}**", text(&amount.to_string())));
            format!("Total in {machine}: **{:#}**{}{picked}", total.count(), amount.unwrap_or_default())
        }
        None => format!("Total in {machine}: **0** in this configuration"),
    })
}

/// Where the machine cannot be made, the least and the most over all its alternatives.
fn open_total<'a>(item: Item<'a>, machine: Item<'a>, reason: &str) -> String {
    let usages = item.where_used(&Selection::new()).unwrap_or_default();
    let (id, reason) = (code(machine.id()), message(reason));
    match usages.iter().find(|usage| usage.item == machine) {
        Some(usage) if usage.least == usage.count => {
            format!("Total in {id}: **{:#}**, over all alternatives, since {reason}", usage.count)
        }
        Some(usage) => {
            format!("Total in {id}: **{:#} to {:#}**, over all alternatives, since {reason}", usage.least, usage.count)
        }
        None => format!("No total for {id}: {reason}"),
    }
}

fn cost<'a>(figures: &Figures, item: Item<'a>, machine: Item<'a>) -> Option<String> {
    let cost = match figures.cost(machine) {
        Ok(cost) => cost?,
        Err(reason) => return Some(format!("No cost: {}", message(&reason))),
    };
    let line = cost.lines.iter().find(|line| line.item == item)?;
    let Some((each, all)) = Price::of_each(line, &cost).zip(Price::of_all(line, &cost)) else {
        return Some("No price.".into());
    };
    let mut said = format!("Cost: **{}**", text(&each.to_string()));
    if line.count != Quantity::ONE {
        said += &format!(" each, **{}** in all", text(&all.to_string()));
    }
    if let Basis::Offer { supplier, .. } = line.basis {
        said += &format!(", from {}", code(&supplier.id));
    }
    Some(if each.is_complete { said } else { said + "; some of its parts have no price" })
}

fn users(item: Item) -> Option<String> {
    let mut uses: Vec<_> = item.used_in().collect();
    uses.sort_by(|a, b| natural_cmp(a.parent().id(), b.parent().id()));
    let user = |lines: &[bom_core::Use]| {
        let parent = lines[0].parent();
        let count = lines.iter().try_fold(Quantity::ZERO, |sum, line| sum.plus(line.count()));
        match count {
            _ if parent.is_choice() => format!("{} (an alternative)", code(parent.id())),
            // A count whose formula fails holds only a placeholder.
            Ok(count) if lines.iter().all(has_count) => format!("{} ({count:#})", code(parent.id())),
            _ => code(parent.id()),
        }
    };
    let users = join(uses.chunk_by(|a, b| a.parent() == b.parent()).map(user), "and");
    (!uses.is_empty()).then(|| format!("Used in {users}"))
}

fn has_count(line: &bom_core::Use) -> bool {
    line.template().formulas().all(|(_, formula)| line.parent().bom().preview(formula).is_some())
}

/// A standard part's library knows the units and meanings of its dimensions.
fn attributes(item: Item, library: Option<&bom_project::bolts::Library>) -> Option<String> {
    let class_id = item.attributes().get("class").and_then(Value::as_text);
    let class = library.and_then(|library| library.classes().find(|class| Some(class.id.as_str()) == class_id));
    let line = |(name, value): (&str, &Value)| {
        let dimension = class.and_then(|class| class.parameters.get(name));
        let unit = dimension.and_then(|dimension| dimension.kind.unit()).map(|unit| format!(" {unit}"));
        let meaning = dimension.and_then(|dimension| dimension.description.as_deref());
        let meaning = meaning.map(|meaning| format!(" ({})", text(meaning))).unwrap_or_default();
        format!("- {}: {}{}{meaning}", code(name), text(&value.to_string()), unit.unwrap_or_default())
    };
    let lines: Vec<_> = item.attributes().iter().map(line).collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

fn parameter(figures: &Figures, id: &str) -> Option<Vec<String>> {
    let parameter = figures.bom().parameter(id)?;
    let name = parameter.attributes.get("name").map(|name| format!("**{}**", text(name.to_string().trim())));
    let value = figures.bom().value(id).map_or("It has no value.".into(), |value| format!("Value: {}", bold(value)));
    let rule = match parameter.formula() {
        Some(formula) => format!("It follows from {}.", code(&formula.to_string())),
        None => format!("It can be {}.", text(&parameter.kind.described())),
    };
    Some(name.into_iter().chain([value, rule]).collect())
}

/// One line on anything that is neither a feature nor a parameter.
fn record(figures: &Figures, kind: Kind, found: &Occurrence) -> Option<String> {
    let (bom, id) = (figures.bom().template(), found.id());
    Some(match kind {
        Kind::Configuration => {
            let words = &bom.configurations().iter().find(|known| known.id == id)?.words;
            format!("Stands for {}.", join(words.iter().map(|word| code(word)), "and"))
        }
        Kind::Procurable => {
            let pack = bom.procurables().iter().find(|known| known.id == id)?;
            if pack.kit.is_empty() {
                format!("Serves as {}.", join(pack.procures.iter().map(|item| code(item)), "or"))
            } else {
                format!("A kit of {}.", join(pack.kit.iter().map(|part| code(&part.to_string())), "and"))
            }
        }
        Kind::Supplier => {
            let supplier = figures.bom().suppliers().iter().find(|known| known.id == id)?;
            format!("Has {}.", counted(supplier.offers.len(), "offer"))
        }
        Kind::Tag if id != "default" => {
            let tagged = bom.items().flat_map(Item::alternatives).filter(|option| option.tags().contains(&id));
            let picks: Vec<_> = tagged.map(|at| format!("{} in {}", code(at.id()), code(at.choice().id()))).collect();
            (!picks.is_empty()).then(|| format!("Picks {}.", join(picks, "and")))?
        }
        _ => return None,
    })
}
