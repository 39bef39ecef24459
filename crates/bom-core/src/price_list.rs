//! Adds the offers of a price list to the graph whose parts it prices.

mod shops;

use std::{
    path::Path,
    sync::{Arc, OnceLock},
};

use foldhash::{HashMap, HashSet};

use self::shops::Shops;
use crate::{
    Bom, Diagnostic, Item, Offer, Procurable, Supplier, codes,
    identity::{Finder, Found, Number},
    text::{join, quoted},
};

/// What came of a price list.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Priced {
    /// The rows with a price.
    pub rows: usize,
    /// Those of them that match no part.
    pub unmatched: usize,
    /// What those call their parts.
    pub unmatched_ids: Vec<String>,
    /// The suppliers that it stands for.
    pub suppliers: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

/// One offer of the list.
struct Sale<'l> {
    /// The position of its supplier in the list.
    shop: usize,
    offer: &'l Offer,
    pack: &'l Procurable,
}

/// The offers for one part of the list, and the ids of the items that they serve.
struct Match<'l> {
    sales: Vec<Sale<'l>>,
    items: Vec<String>,
}

impl Bom {
    /// Another graph of the same contents.
    #[doc(hidden)]
    pub fn copied(&self) -> Self {
        Self {
            graph: self.graph.clone(),
            index: self.index.clone(),
            top_down: self.top_down.clone(),
            as_written: self.as_written.clone(),
            rules: self.rules.clone(),
            wide_rules: self.wide_rules.clone(),
            positions: self.positions,
            configurations: self.configurations.clone(),
            procurables: self.procurables.clone(),
            suppliers: self.suppliers.clone(),
            parameters: self.parameters.clone(),
            instance: self.instance.clone(),
            current_versions: OnceLock::new(),
            other_names: OnceLock::new(),
        }
    }

    /// Adds those offers of `list` that are for a part of this graph. The list is that of the supplier `owner`, or else
    /// of one that is named after its `file`.
    #[doc(hidden)]
    pub fn add_price_list(&mut self, list: &Self, file: &Path, owner: Option<&str>) -> Priced {
        // The offers must hold at any values, so they are matched with what is written, and not with a formula's result.
        if let Some(instance) = &mut self.instance {
            let mut template = instance.template.copied();
            let priced = template.add_price_list(list, file, owner);
            self.procurables = template.procurables.clone();
            self.suppliers = template.suppliers.clone();
            instance.template = Arc::new(template);
            return priced;
        }
        let mut shops = Shops::new(list, file, owner);
        let mut priced = Priced::default();
        let matches = self.matches(list, &shops, &mut priced);
        let mut articles = Articles::of(self);
        for Match { sales, items } in matches {
            for Sale { shop, offer, pack } in sales {
                let supplier = shops.supplier(shop, &mut self.suppliers, &mut priced.warnings);
                let procurable = articles.procurable(self, supplier, pack, &items);
                self.suppliers[supplier].offers.push(Offer { procurable, ..offer.clone() });
            }
        }
        priced.suppliers = shops.ids(&self.suppliers);
        priced
    }

    fn matches<'l>(&self, list: &'l Self, shops: &Shops, priced: &mut Priced) -> Vec<Match<'l>> {
        let (finder, mut matches) = (Finder::new(self), Vec::new());
        for (row, mut sales) in sales_by_part(list) {
            let sku =
                |sale: &Sale| Number::at_shop(shops.name(sale.shop), &sale.offer.attributes.get("sku")?.to_string());
            let rows = rows_of(&sales);
            priced.rows += rows;
            match finder.find(row, &sales.iter().filter_map(sku).collect::<Vec<_>>()) {
                Found::Part(item) => {
                    sales.retain(|sale| {
                        let warning = other_unit(sale, item);
                        let fits = warning.is_none();
                        priced.warnings.extend(warning);
                        fits
                    });
                    let items = finder.members(item).iter().map(|member| member.id().into()).collect();
                    matches.push(Match { sales, items });
                }
                found => {
                    priced.unmatched += rows;
                    priced.unmatched_ids.push(row.id().into());
                    priced.warnings.extend(doubt(row, found));
                }
            }
        }
        matches
    }
}

/// The parts of a list that have offers, in written order.
fn sales_by_part(list: &Bom) -> impl Iterator<Item = (Item<'_>, Vec<Sale<'_>>)> {
    let packs: HashMap<_, _> = list.procurables.iter().map(|pack| (&pack.id, pack)).collect();
    let mut sales: Vec<Vec<Sale>> = list.items().map(|_| Vec::new()).collect();
    for (shop, supplier) in list.suppliers.iter().enumerate() {
        for offer in &supplier.offers {
            let pack = packs[&offer.procurable];
            for row in pack.procures.iter().filter_map(|id| list.get(id)) {
                sales[row.index()].push(Sale { shop, offer, pack });
            }
        }
    }
    let with_sales = list.as_written().map(move |row| (row, std::mem::take(&mut sales[row.index()])));
    with_sales.filter(|(_, sales)| !sales.is_empty())
}

/// One row may hold several price breaks.
fn rows_of(sales: &[Sale]) -> usize {
    let mut starts: Vec<_> = sales.iter().map(|sale| sale.offer.span.as_ref().map(|span| span.range().start)).collect();
    starts.sort_unstable();
    starts.dedup();
    starts.len()
}

/// The warning for a row that nearly matches. A shop has many parts of one name, so a name alone is not near.
fn doubt(row: Item, found: Found) -> Option<Diagnostic> {
    let name = quoted(row.id());
    let warning = match found {
        Found::Several(items) => {
            let ids = join(items.iter().map(|item| quoted(item.id())), "or");
            codes::UNUSED_PRICE
                .says(format!("the price of {name} is not used: it could be for {ids}"))
                .with_help("give the row the id of one, or give the items their manufacturer's numbers")
        }
        Found::Contradicted { item, contradiction, by_number: true } => codes::UNUSED_PRICE
            .says(format!(
                "the price of {name} is not used: the row and {} differ in {contradiction}",
                quoted(item.id())
            ))
            .also(item.span(), "the item with that number")
            .with_help("correct the one that is wrong"),
        _ => return None,
    };
    Some(warning.at(row.span()))
}

fn other_unit(sale: &Sale, item: Item) -> Option<Diagnostic> {
    let sold_in = sale.pack.measure.as_ref()?.unit();
    let need = match item.unit() {
        Some(unit) if sold_in.converts_to(unit) => return None,
        Some(unit) => format!("measured in {unit}"),
        None => "counted in pieces".into(),
    };
    let message = format!("this price is not used: it is by the {sold_in}, and {} is {need}", quoted(item.id()));
    let warning = codes::UNUSED_PRICE.says(message).at(&sale.offer.span).also(item.span(), need);
    Some(warning.with_help("give both a unit of the same kind"))
}

/// Gives each article of the list a procurable in the graph, named as a short offer's would be.
struct Articles<'l> {
    ids: HashSet<String>,
    /// The positions of the graph's procurables, by the first item that each serves.
    serving: HashMap<String, Vec<usize>>,
    /// The position of a supplier, and a procurable that it offers.
    offered: HashSet<(usize, String)>,
    /// The procurable here, by the one in the list.
    known: HashMap<&'l str, String>,
}

impl<'l> Articles<'l> {
    fn of(bom: &Bom) -> Self {
        let mut serving = HashMap::<_, Vec<_>>::default();
        for (at, procurable) in bom.procurables.iter().enumerate() {
            procurable.procures.iter().take(1).for_each(|id| serving.entry(id.clone()).or_default().push(at));
        }
        let offers_of = |(at, supplier): (usize, &Supplier)| {
            supplier.offers.iter().map(|offer| (at, offer.procurable.clone())).collect::<Vec<_>>()
        };
        Self {
            ids: bom.procurables.iter().map(|procurable| procurable.id.clone()).collect(),
            serving,
            offered: bom.suppliers.iter().enumerate().flat_map(offers_of).collect(),
            known: HashMap::default(),
        }
    }

    /// Shops share a procurable, but two articles of one shop do not: their prices would be taken for breaks.
    fn procurable(&mut self, bom: &mut Bom, supplier: usize, pack: &'l Procurable, items: &[String]) -> String {
        if let Some(id) = self.known.get(pack.id.as_str()) {
            return id.clone();
        }
        let siblings = self.serving.entry(items[0].clone()).or_default();
        let will_do = |other: &&Procurable| {
            let is_the_same = other.procures == items && other.attributes.is_empty() && other.is_packed_like(pack);
            is_the_same && !self.offered.contains(&(supplier, other.id.clone()))
        };
        let shared = siblings.iter().map(|&at| &bom.procurables[at]).find(will_do).map(|other| other.id.clone());
        let id = shared.unwrap_or_else(|| {
            let wanted = format!("{}{}", items[0], pack.suffix());
            let is_free = |id: &String| !self.ids.contains(id) && (*id == items[0] || bom.get(id).is_none());
            let numbered = (siblings.len().max(1) + 1..).map(|number| format!("{wanted}-{number}"));
            let id = [wanted.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
            self.ids.insert(id.clone());
            siblings.push(bom.procurables.len());
            bom.procurables.push(Procurable { id: id.clone(), procures: items.into(), ..pack.clone() });
            id
        });
        self.offered.insert((supplier, id.clone()));
        self.known.insert(&pack.id, id.clone());
        id
    }
}
