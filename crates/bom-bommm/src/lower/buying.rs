//! Procurables, suppliers and their offers. A short offer names a feature, and its procurable is made here.

use bom_core::{
    Attributes, Builder, Diagnostic, Diagnostics, Measure, Offer, Procurable, Quantity, Supplier, Unit,
    codes::MISSING_ITEM,
    text::{did_you_mean, quoted},
};
use compact_str::CompactString;
use foldhash::{HashMap, HashSet};

use super::{
    attributes::{Checked, Place},
    features::{Features, unfinished},
    imports::Imports,
    packs,
};
use crate::{
    Setting, codes,
    syntax::{self, Entry, EntryKind, Name, Statement},
};

/// A suggestion costs a pass over every name, so only the errors that will be read get one.
const SUGGESTIONS: usize = 100;

#[derive(Default)]
pub(super) struct Buying {
    /// The features of these files, each with its unit if it is measured.
    features: HashMap<CompactString, Option<Unit>>,
    /// The procurables that an offer can name: those of these files, and those of used sources.
    named: HashMap<String, Named>,
    /// The procurables of short offers, in written order.
    made: Vec<Procurable>,
    made_ids: HashSet<String>,
    /// By feature, the positions in `made`.
    made_for: HashMap<CompactString, Vec<usize>>,
    unknown_offers: Diagnostics,
}

#[derive(Clone, Copy)]
struct Named {
    in_any_amount: bool,
    is_imported: bool,
    /// Whether it serves only the item of its own name.
    is_namesake: bool,
}

impl Named {
    fn of(procurable: &Procurable, is_imported: bool) -> Self {
        let is_namesake = procurable.procures == [procurable.id.as_str()];
        Self { in_any_amount: procurable.in_any_amount, is_imported, is_namesake }
    }
}

fn rest(checked: &Checked) -> Attributes {
    let mut attributes = Attributes::new();
    checked.rest().for_each(|(name, value)| attributes.set(name, value));
    attributes
}

fn idle_per(per: &Setting, owner: &str, reason: &str) -> Diagnostic {
    let message = format!("`per` of {} has no effect: {reason}", quoted(owner));
    codes::DOUBTFUL_ATTRIBUTE.says(message).at(&per.span).about(owner)
}

impl Buying {
    pub(super) fn new(statements: &[Statement], features: &Features, imports: &Imports) -> Self {
        let buys = |statement: &Statement| matches!(statement, Statement::Procurable(_) | Statement::Supplier { .. });
        if !statements.iter().any(buys) {
            return Self::default();
        }
        let named = imports.procurables().map(|(id, procurable)| (id, Named::of(procurable, true))).collect();
        Self { features: features.units(), named, ..Self::default() }
    }

    fn unit<'a>(&'a self, feature: &str, imports: &'a Imports) -> Option<&'a Unit> {
        self.features.get(feature).and_then(Option::as_ref).or_else(|| imports.item(feature)?.unit())
    }

    pub(super) fn procurable(
        &mut self,
        written: syntax::Procurable,
        imports: &mut Imports,
        faults: &mut Diagnostics,
    ) -> Procurable {
        let syntax::Procurable { name, attributes, procures, is_kit } = written;
        let mut procurable = Procurable::new(name.text.as_str(), Vec::new());
        if is_kit {
            for entry in &procures {
                let item = imports.id(&entry.name, faults);
                procurable.kit.push(packs::kit_part(&item, entry, faults));
            }
        } else {
            procurable.procures = procures.iter().map(|entry| imports.id(&entry.name, faults).into()).collect();
        }
        let mut checked = Checked::new(&name.text, &attributes, Place::Procurable, faults);
        procurable.span = Some(name.span);
        packs::describe(&mut procurable, &mut checked, faults);
        if let Some(measure) = checked.get("per").and_then(|per| self.rate(&procurable, per, imports, faults)) {
            checked.take("per");
            procurable.measure = Some(measure);
            procurable.in_any_amount = true;
        }
        procurable.attributes = rest(&checked);
        self.named.insert(procurable.id.clone(), Named::of(&procurable, false));
        procurable
    }

    /// The measure that a declared procurable is priced by. A `per` that does not fit is no error, since stored files
    /// may have it as a plain attribute.
    fn rate(&self, pack: &Procurable, per: &Setting, imports: &Imports, faults: &mut Diagnostics) -> Option<Measure> {
        let Some(first) = pack.procures.first() else {
            faults.push(idle_per(per, &pack.id, "it is a kit").with_help("a kit is sold in whole packs"));
            return None;
        };
        let measure = packs::per(per, self.unit(first, imports))?;
        let fits = |id: &&String| self.unit(id, imports).is_some_and(|unit| unit.converts_to(measure.unit()));
        let warning = if let Some(feature) = pack.procures.iter().find(|id| !fits(id)) {
            let reason = format!("{} is not measured in {}", quoted(feature), measure.unit());
            idle_per(per, &pack.id, &reason).with_help("give the feature a unit of that kind")
        } else if !packs::is_bare(pack) {
            idle_per(per, &pack.id, "it is a pack").with_help("to sell any amount, leave out its count, size and kerf")
        } else {
            return Some(measure);
        };
        faults.push(warning);
        None
    }

    /// Every declared procurable must have been seen.
    pub(super) fn supplier(
        &mut self,
        name: Name,
        settings: &[Setting],
        offers: &[Entry],
        imports: &mut Imports,
        faults: &mut Diagnostics,
    ) -> Supplier {
        let mut checked = Checked::new(&name.text, settings, Place::Supplier, faults);
        let mut supplier = Supplier::new(name.text.as_str());
        supplier.currency = checked.take("currency").map(|currency| currency.text.trim().to_uppercase());
        supplier.shipping = checked.number("shipping").unwrap_or_default();
        supplier.free_shipping_from = checked.number("free-shipping-from");
        supplier.min_order = checked.number("min-order").unwrap_or_default();
        supplier.offers = offers.iter().filter_map(|entry| self.offer(&name, entry, imports, faults)).collect();
        supplier.attributes = rest(&checked);
        supplier.span = Some(name.span);
        supplier
    }

    fn offer(&mut self, shop: &Name, entry: &Entry, imports: &mut Imports, faults: &mut Diagnostics) -> Option<Offer> {
        let name = &entry.name;
        if entry.kind == EntryKind::Unfinished {
            faults.push(unfinished(&shop.text, &name.span));
            return None;
        }
        if !entry.attributes().iter().any(|setting| setting.name == "price") {
            let message = format!("{} offers {} without a price", quoted(&shop.text), quoted(&name.text));
            let fault = codes::INVALID_ATTRIBUTE.says(message).at(&name.span);
            faults.push(fault.with_help("add the price of one pack: `[price=3.20]`"));
        }
        let named = self.named_by(entry, imports);
        let place = if named.is_some() { Place::Offer } else { Place::ShortOffer };
        let mut checked = Checked::new(&name.text, entry.attributes(), place, faults);
        let (id, in_any_amount) = match named {
            Some(named) => {
                if named.is_imported && named.is_namesake {
                    // It only arrives with its item.
                    imports.id(name, faults);
                }
                if let Some(per) = checked.get("per").filter(|per| packs::per(per, None).is_some()) {
                    let warning = idle_per(per, &name.text, "the offer names a procurable");
                    faults.push(warning.with_help("give `per` to the procurable, or offer the feature itself"));
                }
                (name.text.to_string(), named.in_any_amount)
            }
            None => {
                let feature = self.feature(shop, name, imports, faults)?;
                let pack = self.pack(&feature, name, &mut checked, imports, faults);
                let in_any_amount = pack.in_any_amount;
                (self.keep(feature, pack), in_any_amount)
            }
        };
        let mut offer = Offer::new(id, checked.number("price").unwrap_or_default());
        offer.min = checked.number("min").unwrap_or(if in_any_amount { Quantity::ZERO } else { Quantity::ONE });
        offer.attributes = rest(&checked);
        offer.span = Some(name.span.clone());
        Some(offer)
    }

    /// The procurable that an offer names. A spreadsheet names its procurables after its items, and cannot be asked to
    /// do otherwise, so an offer that describes a pack of its own means the item.
    fn named_by(&self, entry: &Entry, imports: &Imports) -> Option<Named> {
        let name = entry.name.text.as_str();
        let named = *self.named.get(name)?;
        let is_a_rate = |per: &Setting| {
            let own = self.unit(name, imports);
            packs::per(per, own).zip(own).is_some_and(|(measure, own)| own.converts_to(measure.unit()))
        };
        let describes_a_pack = |setting: &Setting| {
            packs::CONTENTS.contains(&setting.name.as_str()) || (setting.name == "per" && is_a_rate(setting))
        };
        let means_the_item =
            named.is_imported && imports.item(name).is_some() && entry.attributes().iter().any(describes_a_pack);
        (!means_the_item).then_some(named)
    }

    /// The id of the feature that a short offer names.
    fn feature(
        &mut self,
        shop: &Name,
        name: &Name,
        imports: &mut Imports,
        faults: &mut Diagnostics,
    ) -> Option<CompactString> {
        let id = imports.id(name, faults);
        if self.features.contains_key(&id) || imports.item(&id).is_some() {
            return Some(id);
        }
        let mut nearest = None;
        if self.unknown_offers.len() < SUGGESTIONS {
            let features = self.features.keys().map(CompactString::as_str);
            let mut names: Vec<_> = self.named.keys().map(String::as_str).chain(features).collect();
            names.sort_unstable();
            names.dedup();
            nearest = did_you_mean(&id, names);
        }
        let message = format!("the supplier {} names {}, which is not defined", quoted(&shop.text), quoted(&id));
        let help = nearest.unwrap_or("name a feature or a procurable".into());
        self.unknown_offers.push(MISSING_ITEM.says(message).at(&name.span).with_help(help).about(id.as_str()));
        None
    }

    /// What a short offer sells.
    fn pack(
        &self,
        feature: &str,
        name: &Name,
        checked: &mut Checked,
        imports: &Imports,
        faults: &mut Diagnostics,
    ) -> Procurable {
        let mut pack = Procurable::new(feature, vec![feature.into()]);
        pack.span = Some(name.span.clone());
        packs::describe(&mut pack, checked, faults);
        let Some(per) = checked.get("per") else { return pack };
        let refusal = |problem: &str| {
            codes::INVALID_ATTRIBUTE.says(format!("the offer of {} {problem}", quoted(feature))).at(&per.span)
        };
        match packs::per(per, self.unit(feature, imports)) {
            Some(measure) if packs::is_bare(&pack) => {
                checked.take("per");
                pack.measure = Some(measure);
                pack.in_any_amount = true;
            }
            Some(_) => faults.push(
                refusal("has both `per` and a pack")
                    .with_help("`per` sells any amount: it takes no count, size or kerf"),
            ),
            None if per.value.as_number().is_some() => faults.push(
                refusal("has a `per` without a unit")
                    .with_help("write `[count=N]` for a pack, or else the price of one piece"),
            ),
            None => faults.push(
                idle_per(per, feature, &format!("{} is no unit", quoted(&per.text)))
                    .with_help("the price is taken for one pack; a rate is written `[per=\"m\"]`"),
            ),
        }
        pack
    }

    /// The id of a short offer's pack. Offers of the same pack share it, so that they are one article's price breaks.
    fn keep(&mut self, feature: CompactString, mut pack: Procurable) -> String {
        let siblings = self.made_for.entry(feature.clone()).or_default();
        if let Some(&at) = siblings.iter().find(|&&at| self.made[at].is_packed_like(&pack)) {
            return self.made[at].id.clone();
        }
        siblings.push(self.made.len());
        // A file that uses this one takes a procurable for the feature of its name, so only one piece is called that.
        let is_taken = |id: &str| {
            let means_a_feature = self.features.contains_key(id) || id == feature;
            let is_that_piece = id == feature && packs::is_bare(&pack);
            self.named.contains_key(id) || self.made_ids.contains(id) || (means_a_feature && !is_that_piece)
        };
        let wanted = format!("{feature}{}", pack.suffix());
        let (mut id, mut number) = (wanted.clone(), 1);
        while is_taken(&id) {
            number += 1;
            id = format!("{wanted}-{number}");
        }
        pack.id.clone_from(&id);
        self.made_ids.insert(id.clone());
        self.made.push(pack);
        id
    }

    /// Adds the procurables of the short offers. Returns the faults of offers that name nothing.
    pub(super) fn finish(self, builder: &mut Builder) -> Diagnostics {
        self.made.into_iter().for_each(|procurable| builder.add_procurable(procurable));
        self.unknown_offers
    }
}
