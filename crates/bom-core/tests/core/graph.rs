use std::collections::BTreeMap;

use bom_core::{Bom, Builder, Diagnostics, NewItem, NewUse, Quantity, Selection, Tree};
use proptest::{prelude::*, test_runner::RngSeed};

fn build(items: &[(&str, &[(u64, &str)])]) -> Result<Bom, Diagnostics> {
    let mut builder = Builder::new();
    for (id, lines) in items {
        builder.add(
            lines.iter().fold(NewItem::new(id), |item, (count, child)| item.contains(NewUse::new(child).count(*count))),
        );
    }
    builder.finish()
}

/// Item `n` holds `count` of each of the `width` items after it.
fn ladder(length: usize, width: usize, count: u64) -> Bom {
    let mut builder = Builder::new();
    for n in 0..length {
        let below = (n + 1..length).take(width).map(|child| NewUse::new(&child.to_string()).count(count));
        builder.add(below.fold(NewItem::new(&n.to_string()), NewItem::contains));
    }
    builder.finish().unwrap()
}

#[test]
fn one_run_finds_cycles_missing_items_and_duplicates() {
    let faults =
        build(&[("a", &[(1, "b"), (1, "weel")]), ("b", &[(1, "a")]), ("wheel", &[]), ("wheel", &[])]).unwrap_err();
    let said = faults.to_string();
    assert_eq!(faults.len(), 3, "{said}");
    assert!(
        said.contains("a → b → a") && said.contains("did you mean `wheel`?") && said.contains("defined twice"),
        "{said}"
    );
}

#[test]
fn depth_and_sharing_cost_nothing() {
    let (deep, shared) = (ladder(100_000, 1, 1), ladder(26, 26, 1));
    let leaf = |bom: &Bom| bom.root().unwrap().totals(Quantity::ONE, &Selection::new()).unwrap().leaves()[0].count();
    assert_eq!((leaf(&deep), leaf(&shared)), (Quantity::ONE, Quantity::from(1 << 24)));
    assert_eq!(Tree::new(&shared.top_level(), Quantity::ONE, &Selection::new()).unwrap().count(), 1 + 25 * 26 / 2);
}

#[test]
fn overflow_is_an_error_in_every_query() {
    let (bom, none) = (ladder(6, 1, 1_000_000_000), Selection::new());
    assert!(bom.root().unwrap().totals(Quantity::ONE, &none).unwrap_err().to_string().contains("overflow"));
    assert!(Tree::new(&bom.top_level(), Quantity::ONE, &none).is_err());
    assert!(bom.find("5").unwrap().where_used(&none).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn totals_and_where_used_agree_with_a_walk_of_every_path(arcs in prop::collection::vec((0..7usize, 1..4usize, 1..5u64), 0..16)) {
        let mut builder = Builder::new();
        for n in 0..10 {
            let lines = arcs.iter().filter(|arc| arc.0 == n).map(|(_, step, count)| NewUse::new(&(n + step).to_string()).count(*count));
            builder.add(lines.fold(NewItem::new(&n.to_string()), NewItem::contains));
        }
        let (bom, none) = (builder.finish().unwrap(), Selection::new());
        let root = bom.find("0").unwrap();
        let mut walked = BTreeMap::<_, Quantity>::new();
        for row in Tree::new(&[root], Quantity::ONE, &none).unwrap().expand_repeats(true) {
            let sum = walked.entry(row.item.unwrap().id()).or_default();
            *sum = sum.plus(row.total).unwrap();
        }
        let totals = root.totals(Quantity::ONE, &none).unwrap();
        prop_assert_eq!(&totals.all().map(|total| (total.item().id(), total.count())).collect::<BTreeMap<_, _>>(), &walked);
        for total in totals.all().skip(1) {
            let usages = total.item().where_used(&none).unwrap();
            prop_assert_eq!(usages.iter().find(|usage| usage.item == root).unwrap().count, total.count());
        }
    }
}
