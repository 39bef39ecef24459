//! Items of other sources. Only those that are named, and all beneath them, are copied, as `alias:id`.

use std::rc::Rc;

use bom_core::{
    Alternative, Bom, Builder, Diagnostics, Item, NewItem, NewUse, RuleKind, Span, Supplier, Use,
    codes::{DUPLICATE_DEFINITION, LIMIT_EXCEEDED},
    text::{did_you_mean, quoted},
};
use compact_str::{CompactString, format_compact};
use foldhash::{HashMap, HashSet};

use super::{attributes::unique, features::Features};
use crate::{
    Linked, Linker, codes, includes,
    syntax::{self, Name, Origin},
};

/// A few small files that each use the next one twice would otherwise fill the memory.
const MOST_ITEMS: usize = 500_000;

struct Import {
    alias: Name,
    path: CompactString,
    /// Nothing where it could not be opened, which has been reported.
    source: Option<Rc<dyn Linked>>,
    named: Vec<String>,
}

pub(super) struct Imports<'a> {
    sources: Vec<Import>,
    index: HashMap<CompactString, usize>,
    doubtful: &'a HashSet<String>,
    failed: HashSet<CompactString>,
}

impl<'a> Imports<'a> {
    pub(super) fn open(
        uses: &[syntax::Use],
        mut linker: Option<&mut dyn Linker>,
        doubtful: &'a HashSet<String>,
        faults: &mut Diagnostics,
    ) -> Self {
        let mut imports = Self { sources: Vec::new(), index: HashMap::default(), doubtful, failed: HashSet::default() };
        for syntax::Use { path, alias, settings } in uses {
            unique(&alias.text, settings, faults);
            let source =
                linker.as_mut().and_then(|linker| linker.open(&includes::resolve(path), &path.span, settings, faults));
            if linker.is_none() {
                faults.push(
                    codes::LINK
                        .says("other sources cannot be opened here")
                        .at(&path.span)
                        .with_help("read this file through `bom-project`"),
                );
            }
            let Some(first) = imports.index.get(&alias.text).map(|&position| &imports.sources[position]) else {
                imports.index.insert(alias.text.clone(), imports.sources.len());
                imports.sources.push(Import {
                    alias: alias.clone(),
                    path: path.text.clone(),
                    source,
                    named: Vec::new(),
                });
                continue;
            };
            // Two included files may each `use` the same source under the same alias.
            if first.source.as_ref().zip(source).is_some_and(|(a, b)| !Rc::ptr_eq(a, &b)) {
                let fault = DUPLICATE_DEFINITION.says(format!(
                    "the alias {} already stands for {}",
                    quoted(&alias.text),
                    quoted(&first.path)
                ));
                faults.push(
                    fault
                        .at(&alias.span)
                        .also(&first.alias.span, "first declared here")
                        .with_help("choose another alias"),
                );
            }
        }
        imports
    }

    fn source(&self, alias: &str) -> Option<&Rc<dyn Linked>> {
        self.sources[*self.index.get(alias)?].source.as_ref()
    }

    pub(super) fn is_library(&self, alias: &Name) -> bool {
        self.source(&alias.text).is_some_and(|source| source.is_library())
    }

    pub(super) fn item(&self, id: &str) -> Option<Item<'_>> {
        let (alias, id) = id.split_once(':')?;
        self.source(alias)?.bom().get(id)
    }

    pub(super) fn has_failed(&self, id: &str) -> bool {
        self.failed.contains(id)
    }

    fn require_alias(&self, alias: &str, span: &Span, faults: &mut Diagnostics) {
        if !self.index.contains_key(alias) && !self.doubtful.contains(alias) {
            let help = did_you_mean(alias, self.index.keys().map(CompactString::as_str));
            let fault = codes::LINK.says(format!("no `use` declares the alias {}", quoted(alias))).at(span);
            faults.push(fault.with_help(
                help.unwrap_or(format!("add `use \"path\" as {alias}`; a name with `:` in it needs quotes")),
            ));
        }
    }

    /// The id that a name stands for.
    pub(super) fn id(&mut self, name: &Name, faults: &mut Diagnostics) -> CompactString {
        let Some((alias, id)) = name.text.split_once(':') else { return name.text.clone() };
        if !self.index.contains_key(alias)
            && name.span.text().trim_start_matches(|c| c != '"' && c != ':').starts_with('"')
        {
            return name.text.clone();
        }
        self.require_alias(alias, &name.span, faults);
        self.claim(alias, Some(id), &name.span, faults).unwrap_or_else(|| {
            self.failed.insert(name.text.clone());
            name.text.clone()
        })
    }

    /// Marks an item to be copied, and gives its id here.
    fn claim(&mut self, alias: &str, id: Option<&str>, span: &Span, faults: &mut Diagnostics) -> Option<CompactString> {
        let import = &mut self.sources[*self.index.get(alias)?];
        let bom = import.source.as_ref()?.bom();
        let item = match id {
            // Suggestions cost a pass over the source, so only the errors that will be read get one.
            Some(id) if faults.len() > 100 => {
                bom.get(id).ok_or_else(|| codes::LINK.says(format!("there is no item {}", quoted(id))))
            }
            Some(id) => bom.find(id),
            None => bom.root(),
        };
        let item = faults.keep(item.map_err(|fault| fault.at(span)))?;
        let here = format_compact!("{alias}:{}", item.id());
        faults
            .extend(id.and_then(|id| bom.unreleased_warning(id)).map(|warning| warning.at(span).about(here.as_str())));
        import.named.push(item.id().into());
        Some(here)
    }

    /// The feature `id`, made `from` another source.
    pub(super) fn origin(&mut self, id: &str, origin: &Origin, faults: &mut Diagnostics) -> Option<NewItem> {
        let Origin { alias, item, parameters } = origin;
        self.require_alias(&alias.text, &alias.span, faults);
        let (source, span) = (self.source(&alias.text)?, &item.as_ref().unwrap_or(alias).span);
        unique(id, parameters, faults);
        if source.is_library() {
            let designation = item.as_ref().map_or("", |item| &item.text);
            return source.standard_part(id, (designation, span), parameters, faults);
        }
        if let Some(parameter) = parameters.first() {
            let fault = codes::LINK.says(format!(
                "only standard parts have parameters, and {} is not a BOLTS library",
                quoted(&alias.text)
            ));
            faults.push(fault.at(&parameter.span).with_help("an attribute of the feature goes before `from`"));
        }
        let child = self.claim(&alias.text, item.as_ref().map(|item| item.text.as_str()), span, faults)?;
        Some(NewItem::new(id).contains(NewUse::new(&child).at(span.clone())))
    }

    pub(super) fn lower(
        &self,
        builder: &mut Builder,
        features: &mut Features,
        suppliers: &mut Vec<Supplier>,
        faults: &mut Diagnostics,
    ) {
        let mut total = 0;
        for import in &self.sources {
            let Some(bom) = import.source.as_ref().map(|source| source.bom()) else { continue };
            let copied = closure(bom, &import.named);
            total += copied.len();
            if total > MOST_ITEMS {
                let fault = LIMIT_EXCEEDED.says(format!("over {MOST_ITEMS} items come from other sources"));
                return faults.push(
                    fault
                        .at(&import.alias.span)
                        .with_help("`include` shares a file's features instead of copying them"),
                );
            }
            let prefixed = |id: &str| format!("{}:{id}", import.alias.text);
            for item in bom.items().filter(|item| copied.contains(item.id())) {
                builder.add(features.extended(copy(item, &prefixed), &prefixed(item.id()), faults));
            }
            copy_records(bom, &copied, &prefixed, builder, suppliers);
        }
    }
}

/// The ids of the named items, of all beneath them, and of all that their rules require.
fn closure<'b>(bom: &'b Bom, named: &[String]) -> HashSet<&'b str> {
    let mut required = HashMap::<_, Vec<_>>::default();
    for rule in bom.rules().iter().filter(|rule| rule.kind == RuleKind::Requires) {
        required.entry(rule.subject.as_str()).or_default().extend(bom.get(&rule.object));
    }
    let (mut pending, mut ids): (Vec<_>, _) = (named.iter().filter_map(|id| bom.get(id)).collect(), HashSet::default());
    while let Some(item) = pending.pop() {
        if ids.insert(item.id()) {
            pending.extend(item.contents().map(Use::child).chain(required.remove(item.id()).unwrap_or_default()));
        }
    }
    ids
}

fn copy(item: Item, prefixed: &dyn Fn(&str) -> String) -> NewItem {
    let line = |used: Use| {
        let copy = NewUse::new(&prefixed(used.child().id())).count(used.count());
        let copy = used.own_measure().cloned().into_iter().fold(copy, NewUse::measure);
        used.attributes()
            .iter()
            .fold(copy, |copy, (name, value)| copy.attribute(name, value.clone()))
            .at(used.span().cloned())
    };
    let option = |option: Alternative| {
        let copy = option.fits().map_or_else(|| NewUse::nothing().at(option.span().cloned()), line);
        option.tags().iter().fold(copy, |copy, tag| copy.tag(tag))
    };
    let mut copy = match item.is_choice() {
        true => item.alternatives().map(option).fold(NewItem::choice(&prefixed(item.id())), NewItem::contains),
        false => item.contents().map(line).fold(NewItem::new(&prefixed(item.id())), NewItem::contains),
    };
    copy = item.attributes().iter().fold(copy, |copy, (name, value)| copy.attribute(name, value.clone()));
    copy = item.references().iter().cloned().fold(copy, NewItem::reference);
    copy = item.measure().cloned().into_iter().fold(copy, NewItem::measure);
    if let Some(mut version) = item.version().cloned() {
        version.family = prefixed(&version.family);
        copy = copy.version(version);
    }
    copy.name(item.name()).auxiliary().at(item.span().cloned())
}

fn copy_records(
    bom: &Bom,
    copied: &HashSet<&str>,
    prefixed: &dyn Fn(&str) -> String,
    builder: &mut Builder,
    suppliers: &mut Vec<Supplier>,
) {
    for mut rule in
        bom.rules().iter().filter(|rule| copied.contains(&*rule.subject) && copied.contains(&*rule.object)).cloned()
    {
        (rule.subject, rule.object) = (prefixed(&rule.subject), prefixed(&rule.object));
        builder.add_rule(rule);
    }
    let options = bom.items().filter(|item| copied.contains(item.id())).flat_map(Item::alternatives);
    let (mut names, mut tags) = (HashSet::default(), HashSet::from_iter(["empty"]));
    for option in options {
        names.extend(option.fits().map(|used| used.child().id()));
        tags.extend(option.tags().iter().map(String::as_str));
    }
    names.extend(bom.configurations().iter().map(|configuration| configuration.id.as_str()));
    for mut configuration in bom.configurations().iter().cloned() {
        // Tags are shared between sources, so that one `europe` picks every plug.
        let words = |word: &String| {
            let name = (names.contains(&**word) && *word != configuration.id).then(|| prefixed(word));
            name.or_else(|| tags.contains(&**word).then(|| word.clone()))
        };
        configuration.words = configuration.words.iter().filter_map(words).collect();
        configuration.id = prefixed(&configuration.id);
        builder.add_configuration(configuration);
    }
    let mut sold = HashSet::default();
    for original in bom.procurables() {
        let mut procurable = original.clone();
        procurable.procures =
            original.procures.iter().filter(|id| copied.contains(id.as_str())).map(|id| prefixed(id)).collect();
        if !procurable.procures.is_empty() {
            sold.insert(original.id.as_str());
            procurable.id = prefixed(&original.id);
            builder.add_procurable(procurable);
        }
    }
    for mut supplier in bom.suppliers().iter().cloned() {
        supplier.offers.retain(|offer| sold.contains(&*offer.procurable));
        supplier.offers.iter_mut().for_each(|offer| offer.procurable = prefixed(&offer.procurable));
        let terms = |s: &Supplier| (s.currency.clone(), s.shipping, s.free_shipping_from, s.min_order);
        let states_none = terms(&supplier) == terms(&Supplier::new(""));
        // One shop is one parcel, unless the two sources disagree about its terms.
        match suppliers.iter_mut().find(|known| known.id == supplier.id) {
            _ if supplier.offers.is_empty() => {}
            Some(known) if states_none || terms(known) == terms(&supplier) => known.offers.append(&mut supplier.offers),
            Some(_) => suppliers.push({
                supplier.id = prefixed(&supplier.id);
                supplier
            }),
            None => suppliers.push(supplier),
        }
    }
}
