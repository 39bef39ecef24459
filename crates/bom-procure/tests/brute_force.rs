//! Small random problems, against trying every order.

use bom_core::{Bom, Builder, Measure, NewItem, NewUse, Offer, Procurable, Quantity, Selection, Supplier, Unit};
use bom_procure::{Order, Request};
use proptest::{collection::vec, option, prelude::*, test_runner::RngSeed};

/// The item, the shop, the size of a pack, its price, and the fewest packs.
type Deal = (usize, usize, u32, u32, u32);
/// Shipping, free from, and the minimum order.
type Terms = (u32, Option<u32>, u32);

fn solve(bom: &Bom) -> Order<'_> {
    bom_procure::order(bom.find("top").unwrap(), &Selection::new(), &Request::default()).unwrap()
}

fn build(needs: &[u32], deals: &[Deal], terms: &[Terms]) -> Bom {
    let mut builder = Builder::new();
    builder.add(
        needs
            .iter()
            .enumerate()
            .fold(NewItem::new("top"), |top, (item, &need)| top.contains(NewUse::new(&item.to_string()).count(need))),
    );
    (0..needs.len()).for_each(|item| builder.add(NewItem::new(&item.to_string())));
    for (at, &(shipping, free, min_order)) in terms.iter().enumerate() {
        let mut shop = Supplier::new(format!("s{at}"));
        (shop.shipping, shop.free_shipping_from, shop.min_order) =
            (shipping.into(), free.map(Into::into), min_order.into());
        for (number, &(item, _, size, price, min)) in deals.iter().enumerate().filter(|(_, deal)| deal.1 == at) {
            let (mut pack, mut offer) = (
                Procurable::new(number.to_string(), vec![item.to_string()]),
                Offer::new(number.to_string(), price.into()),
            );
            (pack.count, offer.min) = (size.into(), min.into());
            builder.add_procurable(pack);
            shop.offers.push(offer);
        }
        builder.add_supplier(shop);
    }
    builder.finish().unwrap()
}

/// What these packs cost, if they are allowed and cover every need.
fn price(packs: &[u32], needs: &[u32], deals: &[Deal], terms: &[Terms]) -> Option<u32> {
    let bought = || deals.iter().zip(packs).filter(|(_, packs)| **packs > 0);
    let covers = |(item, need): (usize, &u32)| {
        bought().filter(|(deal, _)| deal.0 == item).map(|(deal, packs)| deal.2 * packs).sum::<u32>() >= *need
    };
    let charge = |(shop, &(shipping, free, min_order)): (usize, &Terms)| match bought()
        .filter(|(deal, _)| deal.1 == shop)
        .map(|(deal, packs)| deal.3 * packs)
        .sum()
    {
        0 => 0,
        subtotal => min_order.max(subtotal) + if free.is_some_and(|free| subtotal >= free) { 0 } else { shipping },
    };
    (bought().all(|(deal, packs)| *packs >= deal.4) && needs.iter().enumerate().all(covers))
        .then(|| terms.iter().enumerate().map(charge).sum())
}

fn fewest_bars(pieces: &[u32], bars: &[u32], room: u32) -> usize {
    let [piece, rest @ ..] = pieces else { return bars.len() };
    let attempt = |at: usize| {
        let mut bars = bars.to_vec();
        bars.resize(bars.len().max(at + 1), 0);
        bars[at] += piece;
        (bars[at] <= room).then(|| fewest_bars(rest, &bars, room))
    };
    (0..=bars.len()).filter_map(attempt).min().unwrap()
}

fn bars(pieces: &[(u32, u32)], kerf: u32) -> Bom {
    let (mut builder, millimetres) = (Builder::new(), |length: u32| Measure::new(length, Unit::new("mm")));
    builder.add(pieces.iter().fold(NewItem::new("top"), |top, &(length, count)| {
        top.contains(NewUse::new("rod").count(count).measure(millimetres(length)))
    }));
    builder.add(NewItem::new("rod"));
    let (mut bar, mut shop) = (Procurable::new("bar", vec!["rod".into()]), Supplier::new("shop"));
    (bar.measure, bar.kerf_mm) = (Some(millimetres(100)), kerf.into());
    shop.offers.push(Offer::new("bar", Quantity::ONE));
    builder.add_procurable(bar);
    builder.add_supplier(shop);
    builder.finish().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_order_is_valid_rightly_priced_and_the_cheapest(
        needs in vec(1..7u32, 2),
        mut deals in vec((0..2usize, 0..2usize, 1..5u32, 3..12u32, 1..4u32), 4),
        terms in vec((0..12u32, option::of(5..24u32), prop_oneof![Just(0), 0..15u32]), 2),
    ) {
        (deals[0].0, deals[1].0) = (0, 1);
        let bom = build(&needs, &deals, &terms);
        let (order, mut packs) = (solve(&bom), [0; 4]);
        for line in order.parcels.iter().flat_map(|parcel| &parcel.lines) {
            packs[line.procurable.id.parse::<usize>().unwrap()] += line.packs.as_integer().unwrap() as u32;
        }
        let best = (0..9u32.pow(4)).filter_map(|n| price(&[n % 9, n / 9 % 9, n / 81 % 9, n / 729], &needs, &deals, &terms)).min();
        prop_assert_eq!(price(&packs, &needs, &deals, &terms).map(Quantity::from), Some(order.total));
        prop_assert_eq!(best.map(Quantity::from), Some(order.total));
        prop_assert!(order.total <= order.cheapest_per_line);
    }

    #[test]
    fn cutting_plans_give_every_piece_from_the_fewest_bars(pieces in vec((10..70u32, 1..3u32), 1..5), kerf in 0..4u32) {
        let bom = bars(&pieces, kerf);
        let (order, mut cut) = (solve(&bom), Vec::new());
        let whole = |number: Quantity| number.as_integer().unwrap() as usize;
        for pattern in &order.cuts {
            let widths: Vec<_> = pattern.pieces.iter().flat_map(|(count, _, size)| vec![whole(size.amount()) as u32 + kerf; whole(*count)]).collect();
            prop_assert!(widths.iter().sum::<u32>() <= 100 + kerf);
            cut.extend(widths.repeat(whole(pattern.bars)));
        }
        let mut wanted: Vec<_> = pieces.iter().flat_map(|&(length, count)| vec![length + kerf; count as usize]).collect();
        [&mut cut, &mut wanted].into_iter().for_each(|widths| widths.sort_unstable());
        prop_assert_eq!(whole(order.total), fewest_bars(&wanted, &[], 100 + kerf));
        prop_assert_eq!(cut, wanted);
    }
}

#[test]
fn a_hundred_million_pieces_are_no_harder_than_ten() {
    let screws = build(&[100_000_001], &[(0, 0, 1, 3, 1), (0, 0, 50, 100, 1), (0, 0, 1000, 2000, 1)], &[(0, None, 0)]);
    assert_eq!((solve(&screws).total, solve(&screws).gap), (200_000_003.into(), Quantity::ZERO));
    assert_eq!(solve(&bars(&[(40, 100_000_000), (30, 200_000_000)], 0)).total, 100_000_000.into());
}
