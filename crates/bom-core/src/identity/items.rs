//! Which items of a graph are one part.

use compact_str::CompactString;
use foldhash::HashMap;

use super::{
    Conflict, Description, Issuer, Number, Parts, Sorting,
    facts::{Facts, Form},
    spelling,
};
use crate::{Bom, Diagnostic, Item, Measure, Value, codes, origin::Origin, text::quoted};

/// The supplier of the prices in a sheet that name no shop.
pub const UNNAMED_SHOP: &str = "any supplier";

/// The first words of the attributes that say how a standard part is named, listed or bought, and not what it is.
#[rustfmt::skip]
const BOOKKEEPING: &[&str] = &[
    "standard", "source", "description", "note", "notes", "comment", "url", "datasheet", "price",
    "mass", "spare", "have", "part", "manufacturer", "mpn", "supplier", "sku",
];

/// What items must have in common to be one part by their origin.
#[derive(PartialEq, Eq, Hash)]
struct Pedigree<'a> {
    origin: &'a Origin,
    name: &'a str,
    measure: Option<&'a Measure>,
    attributes: Vec<(&'a str, &'a Value)>,
}

impl<'a> Pedigree<'a> {
    fn of(item: Item<'a>) -> Option<Self> {
        let origin = item.origin()?;
        let mut attributes: Vec<_> = item.attributes().iter().collect();
        attributes.sort_unstable_by_key(|(name, _)| *name);
        if let Origin::Definition(_) = origin {
            return Some(Self { origin, name: item.name(), measure: item.measure(), attributes });
        }
        attributes.retain(|(name, _)| !item.bom().lists_positions_in(name));
        attributes.retain(|(name, _)| !BOOKKEEPING.contains(&name.split('-').next().unwrap_or(name)));
        Some(Self { origin, name: "", measure: None, attributes })
    }
}

/// Items that are one part unless they contradict each other.
struct Group {
    /// What they share, unless it is their origin.
    number: Option<Number>,
    members: Vec<usize>,
}

/// Sorts the items of a graph into parts. Positions are those of [`Item::index`], and the item that is written first
/// stands for its part. A choice is never one with another, since each is made on its own.
pub fn parts_of(bom: &Bom) -> Parts {
    let mut groups = of_one_origin(bom);
    groups.extend(of_one_number(bom));
    if groups.is_empty() {
        return Parts { leaders: (0..bom.items().len()).collect(), conflicts: Vec::new() };
    }
    let items: Vec<_> = bom.items().collect();
    let (mut sorting, mut conflicts) = (Sorting::new(items.len()), Vec::new());
    for Group { number, members } in bottom_up(bom, groups) {
        for &member in &members {
            if sorting.leader(member) == member && !sorting.facts.contains_key(&member) {
                let facts = facts_of(items[member], &mut sorting);
                sorting.facts.insert(member, facts);
            }
        }
        let is_mpn = number.as_ref().is_some_and(|number| number.issuer == Issuer::Manufacturer);
        if let Some(((between, contradiction), number)) = sorting.join_holders(&members, is_mpn).zip(number) {
            conflicts.push(Conflict { between, number, contradiction });
        }
    }
    let (mut leaders, mut first_written) = (vec![0; items.len()], vec![None; items.len()]);
    for item in bom.as_written() {
        leaders[item.index()] = *first_written[sorting.leader(item.index())].get_or_insert(item.index());
    }
    Parts { leaders, conflicts }
}

fn of_one_origin(bom: &Bom) -> Vec<Group> {
    let mut by_pedigree = HashMap::<_, Vec<_>>::default();
    for item in bom.items().filter(|item| !item.is_choice()) {
        if let Some(pedigree) = Pedigree::of(item) {
            by_pedigree.entry(pedigree).or_default().push(item.index());
        }
    }
    let mut shared: Vec<_> = by_pedigree.into_values().filter(|members| members.len() > 1).collect();
    shared.sort_unstable();
    shared.into_iter().map(|members| Group { number: None, members }).collect()
}

fn of_one_number(bom: &Bom) -> Vec<Group> {
    let mut numbered = public_numbers(bom);
    numbered.sort_unstable();
    numbered.dedup();
    let shared = numbered.chunk_by(|a, b| a.0 == b.0).filter(|holders| holders.len() > 1);
    let group = |holders: &[(Number, usize)]| Group {
        number: Some(holders[0].0.clone()),
        members: holders.iter().map(|(_, at)| *at).collect(),
    };
    shared.map(group).collect()
}

/// The numbers that mean the same in every source, each with the index of its item: those of manufacturers, and of
/// shops that have a name.
fn public_numbers(bom: &Bom) -> Vec<(Number, usize)> {
    let is_public = |issuer: &Issuer| *issuer == Issuer::Manufacturer || issuer.is_named_shop();
    let public = all_numbers(bom).into_iter().filter(|(number, _)| is_public(&number.issuer));
    public.map(|(number, item)| (number, item.index())).collect()
}

/// The numbers of manufacturers and shops: those on items, and those of the offers that serve only one item.
pub(super) fn all_numbers(bom: &Bom) -> Vec<(Number, Item<'_>)> {
    let mut numbered = Vec::new();
    for item in bom.items().filter(|item| item.attributes().iter().any(|(name, _)| spelling::holds_numbers(name))) {
        numbered.extend(Description::of(item).numbers().map(|number| (number, item)));
    }
    let of_one_item = bom.procurables().iter().filter(|procurable| procurable.procures.len() == 1);
    let served: HashMap<_, _> = of_one_item.map(|procurable| (&procurable.id, &procurable.procures[0])).collect();
    for supplier in bom.suppliers() {
        numbered.extend(supplier.offers.iter().filter_map(|offer| {
            let number = Number::at_shop(&supplier.id, &offer.attributes.get("sku")?.to_string())?;
            Some((number, bom.get(served.get(&offer.procurable)?)?))
        }));
    }
    numbered.retain(|(number, item)| number.issuer != Issuer::Author && !item.is_choice());
    numbered
}

/// Splits groups by the levels beneath their items, the lowest first, so that contents are settled before assemblies.
fn bottom_up(bom: &Bom, groups: Vec<Group>) -> Vec<Group> {
    let mut heights = vec![0_usize; bom.items().len()];
    for item in bom.top_down().rev() {
        heights[item.index()] = item.contents().map(|used| heights[used.child().index()] + 1).max().unwrap_or(0);
    }
    let mut levels = Vec::new();
    for Group { number, mut members } in groups {
        members.sort_by_key(|&member| heights[member]);
        let alike = members.chunk_by(|&a, &b| heights[a] == heights[b]).filter(|members| members.len() > 1);
        levels.extend(alike.map(|members| Group { number: number.clone(), members: members.into() }));
    }
    levels.sort_by_key(|group| heights[group.members[0]]);
    levels
}

fn facts_of(item: Item, sorting: &mut Sorting) -> Facts {
    let description = Description::of(item);
    let mut contents = Vec::new();
    for used in item.contents() {
        let size: Option<CompactString> = used.measure().map(|size| size.to_string().into());
        contents.push((sorting.leader(used.child().index()), used.count(), size));
    }
    contents.sort_unstable();
    Facts::of(&description).with_mpn_of(&description).with_form(Form { unit: item.unit().cloned(), contents })
}

impl Parts {
    /// The items of each part that has several, by the index of its leader and with that one first.
    pub fn repeated<'a>(&self, bom: &'a Bom) -> HashMap<usize, Vec<Item<'a>>> {
        let mut members = HashMap::<_, Vec<_>>::default();
        for item in bom.as_written().filter(|item| self.leaders[item.index()] != item.index()) {
            let leader = self.leaders[item.index()];
            members.entry(leader).or_insert_with(|| vec![bom.item_at(leader)]).push(item);
        }
        members
    }

    /// A warning for each conflict. The parts must be those of [`parts_of`] for this graph.
    pub fn warnings(&self, bom: &Bom) -> Vec<Diagnostic> {
        let warning = |conflict: &Conflict| {
            let [first, second] = conflict.between.map(|at| bom.item_at(at));
            // Versions of a part are meant to differ.
            if first.version().is_some() && second.version().is_some() {
                return None;
            }
            let message = format!(
                "{} and {} have the number {}, but differ in {}",
                quoted(first.id()),
                quoted(second.id()),
                quoted(&conflict.number.text),
                conflict.contradiction,
            );
            let warning = codes::TWO_PARTS.says(message).at(second.span()).also(first.span(), "the other one");
            let help = "they are taken for two parts; correct one of the numbers, or make the two agree";
            Some(warning.with_help(help).about(first.id()).about(second.id()))
        };
        self.conflicts.iter().filter_map(warning).collect()
    }
}
