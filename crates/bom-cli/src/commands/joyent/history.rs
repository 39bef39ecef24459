use bom_core::{Item, Quantity};
use bom_joyent::{Change, Dashroll};
use bom_report::{Cell, Json, Report, Table};

use crate::{failure::Outcome, output::Output, source::SourceArgs};

/// Show each dashroll of a part, and what it changed
#[derive(clap::Args)]
#[command(after_help = "Example:\n  {bom} history {source} {item}")]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// A part number
    #[arg(value_name = "PN")]
    part: String,
    #[command(flatten)]
    output: Output,
}

/// A change, flattened for tables and JSON.
#[derive(Default)]
struct Entry<'a> {
    kind: &'static str,
    count: Option<Quantity>,
    item: Option<Item<'a>>,
    replaces: Option<&'a str>,
    value: Option<&'a str>,
}

impl Args {
    pub(crate) fn run(self) -> Outcome {
        let opened = self.source.open()?;
        let dashrolls = super::database(opened.project)?.history(opened.bom().find(&self.part)?);
        opened.warn_about(|| dashrolls.iter().map(|dashroll| dashroll.item));
        let headers = ["Dashroll", "Rev", "Status", "Change", "Count", "Part", "In place of", "Description"];
        let table = |repeat| Table::new(&headers, dashrolls.iter().flat_map(|dashroll| rows(dashroll, repeat)));
        let people = match dashrolls.first() {
            Some(first) if first.rev.is_none() => table(false).note("An OEM part has no dashrolls."),
            Some(first) if !first.item.id().ends_with("-01") => {
                table(false).note("The file holds no earlier dashroll.")
            }
            _ => table(false),
        };
        let json = Json::object().with("dashrolls", Json::list(dashrolls.iter().map(json)));
        self.output.write(Report::new(json, vec![people]).with_data(vec![table(true)]), &self.source.path)
    }
}

fn entry<'a>(change: &'a Change) -> Entry<'a> {
    match *change {
        Change::Replaced(old, new) => {
            Entry { kind: "replace", item: Some(new), replaces: Some(old.id()), ..Entry::default() }
        }
        Change::Added(item, count) => Entry { kind: "add", item: Some(item), count: Some(count), ..Entry::default() },
        Change::Removed(item, count) => {
            Entry { kind: "remove", item: Some(item), count: Some(count), ..Entry::default() }
        }
        Change::Set(kind, ref value) => Entry { kind, value: Some(value), ..Entry::default() },
        _ => Entry::default(),
    }
}

fn rows(dashroll: &Dashroll, repeat: bool) -> Vec<Vec<Cell>> {
    let status = match (dashroll.active, dashroll.released) {
        (true, _) => "active",
        (_, true) => "superseded",
        _ => "not released",
    };
    let heading = [dashroll.item.id().into(), dashroll.rev.map(Quantity::from).into(), status.into()];
    let entries = dashroll.changes.iter().map(entry).chain(dashroll.changes.is_empty().then(Entry::default));
    let row = |(position, entry): (usize, Entry)| {
        let start = if position == 0 || repeat { heading.clone() } else { [Cell::EMPTY; 3] };
        let (id, description) = (entry.item.map(Item::id), entry.item.map(Item::name).or(entry.value));
        start
            .into_iter()
            .chain([entry.kind.into(), entry.count.into(), id.into(), entry.replaces.into(), description.into()])
            .collect()
    };
    entries.enumerate().map(row).collect()
}

fn json<'a>(dashroll: &'a Dashroll) -> Json<'a> {
    let change = |entry: Entry| {
        let object = Json::object().with("change", entry.kind).with_some("id", entry.item.map(Item::id));
        object.with_some("count", entry.count).with_some("replaces", entry.replaces).with_some("value", entry.value)
    };
    let object = Json::object().with("id", dashroll.item.id()).with("rev", dashroll.rev.map(Quantity::from));
    let object = object.with("released", dashroll.released).with("active", dashroll.active);
    object.with("changes", Json::list(dashroll.changes.iter().map(entry).map(change)))
}
