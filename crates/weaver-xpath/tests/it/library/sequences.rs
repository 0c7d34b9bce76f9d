use proptest::prelude::*;
use weaver_xpath::{Context, Limits};

use super::{check, check_with, seeded};
use crate::value;

#[test]
fn parts_of_a_range_take_no_room() {
    let small = Context::new().limits(Limits::default().items(100));
    check_with(
        &small,
        &[
            ("count(tail(1 to 2000000000))", "1999999999"),
            ("subsequence(1 to 2000000000, 1999999999)", "1999999999 2000000000"),
            (
                "count(remove(1 to 2000000000, 1)), count(remove(1 to 2000000000, 0))",
                "1999999999 2000000000",
            ),
            ("count(distinct-values(1 to 2000000000))", "2000000000"),
            ("index-of(5 to 2000000000, 1999999999), index-of(5 to 9, 4)", "1999999995"),
            ("deep-equal(1 to 2000000000, 1 to 2000000000)", "true()"),
            ("array:size(map:find(1 to 2000000000, 1))", "0"),
        ],
    );
}

#[test]
fn what_would_pass_the_limit_on_items_is_refused() {
    let small = Context::new().limits(Limits::default().items(100));
    for expression in [
        "reverse(1 to 101)",
        "sort(1 to 101)",
        "remove(1 to 200, 5)",
        "insert-before(1 to 100, 5, 0)",
        "filter(1 to 200, function($n) { $n gt 1 })",
        "for-each(1 to 60, function($n) { $n, $n })",
        "array:flatten([1 to 60, 1 to 60])",
        "fold-left(1 to 7, [1], function($a, $n) { array:join(($a, $a)) })",
        "fold-left(1 to 101, [], array:append#2)",
        "fold-left(1 to 101, map {}, map:put(?, ?, 0))",
    ] {
        check_with(&small, &[(expression, "WEAVER_EVAL_LIMIT")]);
    }
}

#[test]
fn subsequence_rounds_half_up() {
    check(&[
        ("subsequence(1 to 5, 1.5, 2.5)", "2 3 4"),
        ("subsequence(1 to 5, -0.5, 3)", "1 2"),
        ("subsequence(1 to 5, 1, 0.49999999999999994e0)", ""),
        ("subsequence(1 to 3, -1 div 0e0)", "1 2 3"),
        ("subsequence(1 to 3, -1 div 0e0, 1 div 0e0)", ""),
    ]);
}

#[test]
fn distinct_values_keeps_the_first_of_those_that_are_eq() {
    check(&[
        ("distinct-values((2, 1, 2.0, 1e0, '1', xs:untypedAtomic('1')))", r#"2 1 "1""#),
        ("count(distinct-values((0.1, xs:float(0.1))))", "1"),
        ("count(distinct-values((0.1e0, xs:float(0.1))))", "2"),
        ("count(distinct-values((9007199254740993, 9007199254740992)))", "2"),
        ("count(distinct-values((9007199254740993, 9007199254740992e0)))", "1"),
        ("count(distinct-values((0e0 div 0, xs:float('NaN'), 0e0, -0e0)))", "2"),
        ("count(distinct-values((xs:time('12:00:00Z'), xs:time('13:00:00+01:00'))))", "1"),
    ]);
}

#[test]
fn sort_is_stable_and_exact() {
    check(&[
        (
            "sort((2e0, 0e0, 0e0 div 0, -0e0, -1 div 0e0)) ! string() => string-join(' ')",
            r#""NaN -INF 0 -0 2""#,
        ),
        ("sort((9007199254740993, 9007199254740992))", "9007199254740992 9007199254740993"),
        ("sort((0.10000000000000000002, 0.1, 0e0 div 0))[2]", "0.1"),
        ("sort(1 to 6, (), function($n) { ($n mod 3)[. gt 0] })", "3 6 1 4 2 5"),
        ("array:sort([(2, 1), 2, (), (1, 5)])", "[(),(1,5),2,(2,1)]"),
        ("sort((xs:QName('a'), xs:QName('a'))) => count()", "2"),
        ("sort((1, 'a'))", "XPTY0004"),
    ]);
}

#[test]
fn sort_survives_keys_whose_order_is_not_transitive() {
    let keys =
        "(1 to 300) ! (1 + (. * 37 mod 101) div 1000000000) ! (., xs:float(.), xs:double(.))";
    check(&[(&format!("count(sort({keys}))"), "900")]);
}

/// The positions from 1 in the order that a stable sort of `keys` gives.
fn stable_order<T: Ord>(keys: &[T]) -> Vec<i64> {
    let mut order: Vec<i64> = (1..=keys.len() as i64).collect();
    order.sort_by_key(|position| &keys[*position as usize - 1]);
    order
}

fn sorted_positions(keys: impl Iterator<Item = String>) -> Vec<i64> {
    let keys = keys.collect::<Vec<_>>().join(", ");
    value(&format!("let $keys := [{keys}] return sort(1 to array:size($keys), (), function($n) {{ $keys($n) }})")).unwrap()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn strings_sort_by_code_point(keys in prop::collection::vec("(aaaaaa){0,3}[abé𝄞]{0,3}", 0..40)) {
        let literals = keys.iter().map(|key| format!("'{key}'"));
        prop_assert_eq!(sorted_positions(literals), stable_order(&keys));
    }

    #[test]
    fn numbers_of_any_type_sort_by_value(
        keys in prop::collection::vec((-9..9_i32, 0..4_usize), 0..40),
        types in 1..5_usize,
    ) {
        let name = |pick: usize| ["double", "integer", "decimal", "float"][pick % types];
        let literals = keys.iter().map(|(key, pick)| format!("xs:{}({key})", name(*pick)));
        let values: Vec<_> = keys.iter().map(|(key, _)| key).collect();
        prop_assert_eq!(sorted_positions(literals), stable_order(&values));
    }

    #[test]
    fn longer_keys_sort_item_by_item(keys in prop::collection::vec(prop::collection::vec(0..3, 0..4), 0..40)) {
        let literals = keys.iter().map(|key| format!("{key:?}?*"));
        prop_assert_eq!(sorted_positions(literals), stable_order(&keys));
    }
}

#[test]
fn an_error_keeps_its_code_description_and_object() {
    let error = value::<bool>("error(QName('urn:shop', 's:late'), 'too late', 7)").unwrap_err();
    assert_eq!((error.code(), error.message()), ("Q{urn:shop}late", "too late"));
    assert_eq!(error.detail("errorObject"), Some("xs:integer 7"));
    check(&[("error(xs:QName('err:FOAR0001'))", "FOAR0001"), ("error(())", "FOER0000")]);
}
