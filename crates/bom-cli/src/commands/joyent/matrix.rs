use bom_core::{Diagnostics, Item, Selection};
use bom_joyent::Resource;
use bom_report::{Cell, Json, Report, Table};

use crate::{commands::Units, failure::Outcome, output::Output, source::SourceArgs};

/// Total the CPU, memory, storage and network of an item, or of every current product
#[derive(clap::Args)]
#[command(after_help = "Example:\n  {bom} matrix {source} --format md")]
pub(crate) struct Args {
    #[command(flatten)]
    source: SourceArgs,
    /// A part number [default: every released product that is not past its end of life]
    item: Option<String>,
    #[command(flatten)]
    units: Units,
    #[command(flatten)]
    output: Output,
}

type Product<'a> = (Item<'a>, Vec<Resource>);

impl Args {
    pub(crate) fn run(self) -> Outcome {
        let opened = self.source.open()?;
        let database = super::database(opened.project)?;
        let items = if self.item.is_some() { vec![opened.item(self.item.as_deref())?] } else { database.products() };
        let products = items.iter().map(|&item| Ok((item, database.resources(item, self.units.qty)?)));
        let products = products.collect::<Result<Vec<_>, Diagnostics>>()?;
        opened.warn_about(|| Selection::new().reach(&items));
        let people =
            Table::new(&["Product", "Name", "CPU threads", "Memory", "Storage", "Network"], products.iter().map(row));
        let people = if products.is_empty() { people.note("No product is released and current.") } else { people };
        let data =
            Table::new(&["Product", "Name", "Class", "Type", "Size", "Qty"], products.iter().flat_map(data_rows));
        let json = Json::object().with("products", Json::list(products.iter().map(json)));
        self.output.write(Report::new(json, vec![people]).with_data(vec![data]), &self.source.path)
    }
}

fn row((item, resources): &Product) -> Vec<Cell> {
    let name = item.attributes().get("alias").and_then(|alias| alias.as_text()).unwrap_or(item.name());
    let class = |class| {
        let kinds: Vec<_> =
            resources.iter().filter(|resource| resource.class == class).map(ToString::to_string).collect();
        kinds.join(", ").into()
    };
    vec![item.id().into(), name.into(), class("cpu"), class("memory"), class("storage"), class("nic")]
}

fn data_rows((item, resources): &Product) -> impl Iterator<Item = Vec<Cell>> {
    resources.iter().map(|r| {
        vec![
            item.id().into(),
            item.name().into(),
            r.class.into(),
            r.kind.as_str().into(),
            r.size.into(),
            r.count.into(),
        ]
    })
}

fn json<'a>((item, resources): &'a Product) -> Json<'a> {
    let resource = |r: &Resource| {
        Json::object().with("class", r.class).with("type", r.kind.as_str()).with("size", r.size).with("qty", r.count)
    };
    Json::object()
        .with("id", item.id())
        .with("name", item.name())
        .with("resources", Json::list(resources.iter().map(resource)))
}
