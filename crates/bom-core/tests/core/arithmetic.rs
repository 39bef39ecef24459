use bom_core::{Measure, Quantity, Unit};
use proptest::{prelude::*, test_runner::RngSeed};

fn number(text: &str) -> Quantity {
    text.parse().unwrap()
}

#[test]
fn numbers_print_exactly_where_they_can() {
    for (text, shown) in
        [("0.10", "0.1"), ("1e3", "1000"), ("-7/8", "-0.875"), ("2/3", "0.666666666666667"), (".5", "0.5")]
    {
        assert_eq!(number(text).to_string(), shown);
    }
    assert_eq!(format!("{:#}", number("2/3")), "2/3");
    assert_eq!(number("0.1").plus(number("0.2")), Ok(number("0.3")));
    assert_eq!((number("2.345").rounded(2), number("-0.5").ceil()), (number("2.35"), Quantity::ZERO));
}

#[test]
fn rounding_is_exact_however_large_the_parts() {
    let eights = "8".repeat(33);
    assert_eq!(number(&eights).rounded(6).to_string(), eights);
    let third = number(&format!("-{}/3{}1", "2".repeat(35), "0".repeat(33)));
    assert_eq!(third.rounded(6), number("-0.740741"));
}

#[test]
fn sums_and_products_are_in_lowest_terms_at_any_size() {
    let numerators = [-(1 << 60), -7, 0, 1, 12, (1 << 50) + 1];
    let denominators = [1, 6, 35, 1 << 31, 1 << 33, (1 << 40) + 1];
    let terms = || numerators.into_iter().flat_map(|above| denominators.map(|below| (above, below)));
    for ((a, b), (c, d)) in terms().flat_map(|first| terms().map(move |second| (first, second))) {
        let (first, second) = (Quantity::fraction(a, b).unwrap(), Quantity::fraction(c, d).unwrap());
        let [sum, product] =
            [a * d + c * b, a * c].map(|above| Quantity::fraction(above, b * d).map(Quantity::as_fraction));
        assert_eq!(first.plus(second).map(Quantity::as_fraction), sum);
        assert_eq!(first.times(second).map(Quantity::as_fraction), product);
    }
}

#[test]
fn what_cannot_be_held_is_refused() {
    for text in ["", ".", "1/0", "1e36", "1e-99", "NaN", "1,5", "--1"] {
        assert!(text.parse::<Quantity>().is_err(), "{text}");
    }
    assert!(number("1e35").times(number("10")).is_err() && Quantity::ONE.over(Quantity::ZERO).is_err());
}

#[test]
fn units_convert_only_within_their_kind() {
    let convert = |from, to| Measure::new(1, Unit::new(from)).in_unit(&Unit::new(to)).ok();
    assert_eq!(convert("ft", "mm"), Some(number("304.8")));
    assert_eq!(convert("lb", "kg"), Some(number("0.45359237")));
    assert_eq!(convert("m³", "litres"), Some(number("1000")));
    assert_eq!(convert("reel", "reel"), Some(Quantity::ONE));
    assert_eq!([convert("m", "g"), convert("ms", "m"), convert("reel", "roll")], [None; 3]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn printing_and_reading_loses_nothing(above in any::<i64>(), below in 1..100_000i128) {
        let value = Quantity::fraction(above.into(), below).unwrap();
        prop_assert_eq!(format!("{value:#}").parse(), Ok(value));
    }
}
