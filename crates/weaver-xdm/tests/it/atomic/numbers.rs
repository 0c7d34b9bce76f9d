//! The machine-word paths against big-number arithmetic, on both sides of overflow.

use bigdecimal::{BigDecimal, RoundingMode, Zero};
use ibig::IBig;
use proptest::prelude::*;
use weaver_xdm::ArithmeticOp::{Add, Divide, IntegerDivide, Modulo, Multiply, Subtract};
use weaver_xdm::{Decimal, Integer, Rounding, arithmetic};

use super::{outcome, seeded, value};

/// Any digits, or a few steps from where a machine integer ends.
fn integers() -> impl Strategy<Value = IBig> {
    let edges = (
        proptest::sample::select(vec![0, 31, 32, 53, 63, 64, 126, 127, 128]),
        -2..=2,
        any::<bool>(),
    )
        .prop_map(|(bits, step, negative)| {
            (IBig::from(if negative { -1 } else { 1 }) << bits) + step
        });
    prop_oneof![edges, "-?[0-9]{1,42}".prop_map(|text| text.parse().unwrap())]
}

fn decimals() -> impl Strategy<Value = (Decimal, BigDecimal)> {
    (integers(), prop_oneof![0..4_i64, 0..44_i64]).prop_map(|(units, scale)| {
        let model = BigDecimal::new(units.to_string().parse().unwrap(), scale);
        let ours = match i128::try_from(&units) {
            Ok(units) => Decimal::new(units, scale as u8),
            Err(_) => Decimal::parse(&model.to_plain_string()).unwrap(),
        };
        (ours, model)
    })
}

fn plain(model: BigDecimal) -> String {
    model.normalized().to_plain_string()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn integers_agree_with_ibig(a in integers(), b in integers()) {
        let ours = |model: &IBig| Integer::parse(&model.to_string()).unwrap();
        let (x, y, divides) = (ours(&a), ours(&b), b != IBig::from(0));
        prop_assert_eq!(x.to_string(), a.to_string());
        prop_assert_eq!(&x + &y, ours(&(&a + &b)));
        prop_assert_eq!(&x - &y, ours(&(&a - &b)));
        prop_assert_eq!(&x * &y, ours(&(&a * &b)));
        prop_assert_eq!(-&x, ours(&-&a));
        prop_assert_eq!(x.checked_div(&y), divides.then(|| ours(&(&a / &b))));
        prop_assert_eq!(x.checked_rem(&y), divides.then(|| ours(&(&a % &b))));
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        prop_assert_eq!(x.to_f64(), a.to_string().parse::<f64>().unwrap());
        prop_assert_eq!(x.to_f32(), a.to_string().parse::<f32>().unwrap());
        let digits = x.abs().to_string().len() as u64;
        prop_assert!((digits..=digits + 1).contains(&x.digit_count()));
    }

    #[test]
    fn decimals_agree_with_bigdecimal((x, a) in decimals(), (y, b) in decimals()) {
        prop_assert_eq!((&x + &y).to_string(), plain(&a + &b));
        prop_assert_eq!((&x - &y).to_string(), plain(&a - &b));
        prop_assert_eq!((&x * &y).to_string(), plain(&a * &b));
        prop_assert_eq!((-&x).to_string(), plain(-&a));
        prop_assert_eq!(x.cmp(&y), a.cmp(&b));
        prop_assert_eq!(x.to_f64(), a.to_plain_string().parse::<f64>().unwrap());
        prop_assume!(!b.is_zero());
        let remainder = x.checked_rem(&y).unwrap();
        prop_assert_eq!(remainder.to_string(), plain(&a % &b));
        let quotient = Decimal::from(x.checked_integer_div(&y, Rounding::Truncate).unwrap());
        prop_assert_eq!(&(&quotient * &y) + &remainder, x);
    }

    #[test]
    fn division_has_one_precision((x, a) in decimals(), (y, b) in decimals()) {
        prop_assume!(!a.is_zero() && !b.is_zero());
        // 300 places more than is ever kept here, so that rounding twice does no harm.
        let units = |model: &BigDecimal, scale| model.with_scale(scale).into_bigint_and_scale().0;
        let long = BigDecimal::new(units(&a, 450) / units(&b, 50), 400);
        let places = (17 - long.order_of_magnitude()).max(18).max(a.normalized().fractional_digit_count());
        let expected = long.with_scale_round(places, RoundingMode::HalfEven);
        prop_assert_eq!(x.checked_div(&y).unwrap().to_string(), plain(expected));
    }

    #[test]
    fn rounding_agrees_with_bigdecimal((x, a) in decimals(), places in prop_oneof![-2..3_i64, -45..45_i64]) {
        let half_up = if x.is_negative() { RoundingMode::HalfDown } else { RoundingMode::HalfUp };
        for (ours, theirs) in [
            (Rounding::HalfUp, half_up),
            (Rounding::HalfEven, RoundingMode::HalfEven),
            (Rounding::Floor, RoundingMode::Floor),
            (Rounding::Ceiling, RoundingMode::Ceiling),
            (Rounding::Truncate, RoundingMode::Down),
        ] {
            prop_assert_eq!(x.round(places, ours).to_string(), plain(a.with_scale_round(places, theirs)));
        }
    }

    #[test]
    fn a_double_converts_exactly(number in prop_oneof![any::<f64>(), -1e30..1e30, -1e7..1e7]) {
        let expected = plain(BigDecimal::try_from(number).unwrap());
        prop_assert_eq!(Decimal::from_f64(number).unwrap().to_string(), expected);
        prop_assert_eq!(Decimal::from_f64_shortest(number).unwrap().to_f64(), number);
    }
}

#[test]
fn operators_promote_and_fail_by_the_rules() {
    for (left, op, right, expected) in [
        ("integer 1", Divide, "integer 3", "0.333333333333333333"),
        ("integer -2", Divide, "integer 3000", "-0.000666666666666666667"),
        ("integer 1", Divide, "integer 0", "FOAR0001"),
        ("integer -9223372036854775808", IntegerDivide, "integer -1", "9223372036854775808"),
        ("integer -9223372036854775808", Modulo, "integer -1", "0"),
        ("decimal 0.1", Add, "decimal 0.2", "0.3"),
        ("decimal 0.1", Add, "double 0.2", "0.30000000000000004"),
        ("untypedAtomic 2", Multiply, "integer 1000000", "2.0E6"),
        ("untypedAtomic two", Multiply, "integer 1", "FORG0001"),
        ("float 16777216", Add, "integer 1", "1.6777216E7"),
        ("double -1", Divide, "integer 0", "-INF"),
        ("double 1", IntegerDivide, "integer 0", "FOAR0001"),
        ("double INF", IntegerDivide, "integer 1", "FOAR0002"),
        ("double 1", IntegerDivide, "double INF", "0"),
        ("string 1", Subtract, "integer 1", "XPTY0004"),
        ("double 1", Subtract, "boolean 1", "XPTY0004"),
    ] {
        assert_eq!(
            outcome(arithmetic(op, &value(left), &value(right), 0)),
            expected,
            "{left} {op} {right}"
        );
    }
}

#[test]
fn extreme_scales_cost_nothing() {
    let number = Decimal::parse("-12.5").unwrap();
    assert_eq!(number.round(i64::MIN, Rounding::HalfUp), Decimal::ZERO);
    assert_eq!(number.round(i64::MAX, Rounding::HalfUp), number);

    let mut square = Ok(value("decimal 0.1"));
    while let Ok(tiny) = square {
        square = arithmetic(Multiply, &tiny, &tiny, 0);
    }
    assert_eq!(outcome(square), "FOAR0002");
}
