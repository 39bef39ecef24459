//! The items and records of a graph, in order or by id.

use petgraph::graph::NodeIndex;

use crate::{
    Bom, Configuration, Diagnostic, Item, Procurable, Rule, Supplier, WideRule, codes,
    text::{did_you_mean, join, natural_cmp, quoted},
};

/// The rest are counted.
const MOST_ROOTS_SHOWN: usize = 100;

impl Bom {
    pub(crate) fn handle(&self, node: NodeIndex) -> Item<'_> {
        Item { bom: self, node }
    }

    /// The item with this [`Item::index`].
    pub(crate) fn item_at(&self, index: usize) -> Item<'_> {
        self.handle(NodeIndex::new(index))
    }

    /// Every item, in the order of [`Item::index`].
    pub fn items(&self) -> impl ExactSizeIterator<Item = Item<'_>> {
        self.graph.node_indices().map(|node| self.handle(node))
    }

    /// Every item, in the order in which they were defined.
    pub fn as_written(&self) -> impl Iterator<Item = Item<'_>> {
        self.as_written.iter().map(|&node| self.handle(node))
    }

    /// Every item, each before all that it contains.
    pub fn top_down(&self) -> impl DoubleEndedIterator<Item = Item<'_>> {
        self.top_down.iter().map(|&node| self.handle(node))
    }

    /// The item with this id, or the current version of the part with this id.
    pub fn get(&self, id: &str) -> Option<Item<'_>> {
        let current = || {
            let versions = self.items().filter_map(|item| Some((item.version()?, item.node)));
            versions.filter(|(version, _)| version.current).map(|(v, node)| (v.family.clone(), node)).collect()
        };
        let node = self.index.get(id).or_else(|| self.current_versions.get_or_init(current).get(id))?;
        Some(self.handle(*node))
    }

    /// Like [`get`](Self::get), but the name or a number of exactly one item will do too, and an unknown id is an
    /// error that offers the nearest ones.
    pub fn find(&self, id: &str) -> Result<Item<'_>, Diagnostic> {
        let found = self.get(id).map_or_else(|| self.answering_to(id), |item| vec![item]);
        if found.len() > 1 {
            let ids = join(found.iter().map(|item| quoted(item.id())), "or");
            let error = codes::UNKNOWN_ITEM.says(format!("{} could be {} items", quoted(id), found.len()));
            return Err(error.with_help(format!("did you mean {ids}?")));
        }
        found.first().copied().ok_or_else(|| {
            let wanted = id.to_lowercase();
            let named: Vec<_> = self.items().filter(|item| item.name().to_lowercase().contains(&wanted)).collect();
            let by_name = || {
                let found = named.iter().take(5).map(|item| format!("{} ({})", quoted(item.id()), item.name()));
                (!named.is_empty()).then(|| format!("did you mean {}?", join(found, "or")))
            };
            let help = did_you_mean(
                id,
                self.items().map(Item::id).chain(self.items().filter_map(|item| Some(&*item.version()?.family))),
            )
            .or_else(by_name);
            let error = codes::UNKNOWN_ITEM.says(format!("there is no item {}", quoted(id)));
            error.with_help(help.unwrap_or("`bom tree` shows the ids".into()))
        })
    }

    /// The warning that is due when `id` names a part of which no version is released.
    pub fn unreleased_warning(&self, id: &str) -> Option<Diagnostic> {
        let item = self.get(id).filter(|item| item.id() != id && item.version().is_some_and(|v| !v.released))?;
        let message = format!("no version of {} is released, so the latest, `{}`, is taken", quoted(id), item.id());
        let help = format!("write `{}` to ask for it by name", item.id());
        Some(codes::UNRELEASED.says(message).at(item.span()).with_help(help).about(item.id()))
    }

    /// Whether any item has this id, name or number.
    #[doc(hidden)]
    pub fn knows(&self, id: &str) -> bool {
        self.get(id).is_some() || !self.answering_to(id).is_empty()
    }

    /// The items that nothing contains, less superseded versions and auxiliary items, in natural order.
    pub fn top_level(&self) -> Vec<Item<'_>> {
        let stands_alone = |item: &Item| !item.is_auxiliary() && item.version().is_none_or(|version| version.current);
        // What a condition leaves out is no machine of its own.
        let roots = self.template().graph.externals(petgraph::Incoming).map(|node| self.handle(node));
        let mut roots: Vec<_> = roots.filter(stands_alone).collect();
        roots.sort_by(|a, b| natural_cmp(a.id(), b.id()));
        roots
    }

    /// The only top-level item. Where there are several, the error lists them.
    pub fn root(&self) -> Result<Item<'_>, Diagnostic> {
        let roots = self.top_level();
        match roots[..] {
            [only] => Ok(only),
            [] => {
                Err(codes::WHICH_ITEM.says("the source has no top-level item").with_help("define one, or name an item"))
            }
            _ => {
                let line = |item: &Item| match item.name() {
                    name if name == item.id() => format!("\n  {name}"),
                    name => format!("\n  {}  {name}", item.id()),
                };
                let mut list: String = roots.iter().take(MOST_ROOTS_SHOWN).map(line).collect();
                list.extend(
                    (roots.len() > MOST_ROOTS_SHOWN)
                        .then(|| format!("\n  and {} more", roots.len() - MOST_ROOTS_SHOWN)),
                );
                let error = codes::WHICH_ITEM.says(format!("the source has {} top-level items", roots.len()));
                Err(error.with_help(format!("name one of them:{list}")))
            }
        }
    }

    /// The constraints between items, in written order.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The constraints that [`Bom::rules`] cannot hold, in written order.
    #[doc(hidden)]
    pub fn wide_rules(&self) -> &[WideRule] {
        &self.wide_rules
    }

    /// Every constraint in the wide form: the plain ones, then the wide ones.
    #[doc(hidden)]
    pub fn all_rules(&self) -> impl Iterator<Item = WideRule> {
        self.rules.iter().map(WideRule::from).chain(self.wide_rules.iter().cloned())
    }

    /// The named sets of picks, in written order.
    pub fn configurations(&self) -> &[Configuration] {
        &self.configurations
    }

    /// The things that shops sell, in written order.
    pub fn procurables(&self) -> &[Procurable] {
        &self.procurables
    }

    /// The shops, in written order.
    pub fn suppliers(&self) -> &[Supplier] {
        &self.suppliers
    }
}
