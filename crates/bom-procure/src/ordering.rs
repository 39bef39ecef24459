//! The two ways to ask for an order.

use std::collections::BTreeSet;

use bom_core::{Alternative, Diagnostics, Item, Quantity, Selection};
use bom_variants::Variants;

use crate::{
    Order, Request, Saving,
    buyer::Buyer,
    catalogue::Catalogue,
    decided::{Decisions, Machine},
    decisions::{Freedom, Machines, Search, Verdict},
    market::Rates,
    pricing::gap,
    work::Work,
};

/// The cheapest order that can be found for the machine that `selection` makes of `root`. An assembly that has an offer
/// is bought whole. The same input gives the same order.
pub fn order<'a>(root: Item<'a>, selection: &Selection, request: &Request) -> Result<Order<'a>, Diagnostics> {
    let catalogue = Catalogue::new(root.bom(), request)?;
    let built = catalogue.parts_called(&request.make, &root.totals(request.units, selection)?)?;
    let buyer = Buyer::new(root, request, &catalogue, built);

    let plain = Decisions::plain(Machine { selection: selection.clone(), decided: Vec::new() });
    let needs = buyer.needs(&plain, &mut Diagnostics::new(), &mut Work::up_to(usize::MAX))?;
    let rates = Rates::new(&catalogue, &needs.articles(&catalogue), request)?;
    let mut verdict = Search::new(&buyer, rates, Machines::only(root, selection), Freedom::KitsOnly).best()?;

    // Contents that cannot be priced, as for want of a rate, are no fault of an order that does not buy them.
    let has_assemblies = !needs.leeway.bought_whole.is_empty();
    if let Some(Ok(Some(making))) = has_assemblies.then(|| by_making(&buyer, &verdict)) {
        let amount = verdict.order.total.minus(making.order.total)?;
        verdict.order.saving_by_making = Some(Saving { items: making.made, amount });
        verdict.bound = verdict.bound.min(making.bound);
    }
    Ok(Order { gap: gap(verdict.order.total, verdict.bound)?, ..verdict.order })
}

/// As [`order`], but it also decides for each assembly whether to buy or make it, and makes each choice that `words`
/// and the defaults leave open, within the rules. It never saves by leaving a part unsourced.
pub fn cheapest<'a>(root: Item<'a>, words: &[&str], request: &Request) -> Result<Order<'a>, Diagnostics> {
    let variants = Variants::uncounted(root, words)?;
    let (catalogue, machines) = (Catalogue::new(root.bom(), request)?, Machines::of(&variants));
    let built = request.make.iter().map(|id| root.bom().find(id).map(|item| catalogue.part(item)));
    let buyer = Buyer::new(root, request, &catalogue, built.collect::<Result<_, _>>()?);

    let rates = Rates::new(&catalogue, &articles_for(&machines.reach, &catalogue), request)?;
    let Verdict { order, machine, made, bound, .. } = Search::new(&buyer, rates, machines, Freedom::Cheapest).best()?;
    catalogue.parts_called(&request.make, &root.totals(Quantity::ONE, &machine.selection)?)?;
    let with = words_for(root, words, &machine, &order.alternatives);
    Ok(Order { gap: gap(order.total, bound)?, with, made, ..order })
}

/// The best order that makes some of what `plain` buys, if that is cheaper.
fn by_making<'a>(buyer: &Buyer<'a, '_>, plain: &Verdict) -> Result<Option<Verdict<'a>>, Diagnostics> {
    let machines = Machines::only(buyer.root, &plain.machine.selection);
    let currency = plain.order.currency.clone().or_else(|| buyer.request.currency.clone());
    let request = Request { currency, ..buyer.request.clone() };
    let rates = Rates::new(buyer.catalogue, &articles_for(&machines.reach, buyer.catalogue), &request)?;
    Search::new(buyer, rates, machines, Freedom::Hint).cheaper_than(plain)
}

/// All that could be bought for some items.
fn articles_for(items: &[Item], catalogue: &Catalogue) -> BTreeSet<usize> {
    let kits: BTreeSet<_> = items.iter().flat_map(|&item| catalogue.kits_with(item)).collect();
    let as_kits = kits.into_iter().flat_map(|kit| catalogue.sold_as(&catalogue.kits[kit]));
    items.iter().flat_map(|&item| catalogue.sold(item)).chain(as_kits).collect()
}

/// The words that give a machine, beside the `given` ones. Those of its decisions are enough, unless rules set two
/// defaults against each other, where the order in which they are reached decides.
fn words_for(root: Item, given: &[&str], machine: &Machine, taken: &[Alternative]) -> Vec<String> {
    let words = |options: &[Alternative]| options.iter().map(|option| option.word()).collect::<Vec<_>>();
    let decided = words(&machine.decided);
    let all: Vec<_> = given.iter().copied().chain(decided.iter().map(String::as_str)).collect();
    match bom_variants::resolve(root, &all) {
        Ok(again) if again.selection == machine.selection => decided,
        _ => words(taken),
    }
}
