use super::check;

#[test]
fn maps_keep_the_order_in_which_keys_were_first_added() {
    check(&[
        (
            "map { 'b': 1, 'a': 2 } => map:put('c', 3) => map:put('b', 4)",
            r#"map{"b":4,"a":2,"c":3}"#,
        ),
        ("map { 1: 1, 2: 2 } => map:remove(1) => map:put(1, 1) => map:keys()", "2 1"),
        (
            "deep-equal(map:keys(map:merge(reverse(1 to 500) ! map { .: 0 })), reverse(1 to 500))",
            "true()",
        ),
    ]);
}

#[test]
fn merging_a_small_map_into_a_large_one_follows_the_same_rules() {
    for size in [6, 15, 16, 100] {
        let merged = |duplicates: &str| {
            format!(
                "let $m := map:merge((map {{ 0: 'a', 5.0: 'b' }}, map:merge((1 to {size}) ! map {{ .: . }})),
                                     map {{ 'duplicates': '{duplicates}' }})
                 return (subsequence(map:keys($m), 1, 3), $m(5), map:keys($m)[2] instance of xs:integer,
                         map:size($m) - {size})"
            )
        };
        check(&[
            (&merged("use-first"), r#"0 5 1 "b" false() 1"#),
            (&merged("use-last"), "0 5 1 5 true() 1"),
            (&merged("combine"), r#"0 5 1 "b" 5 false() 1"#),
            (&merged("reject"), "FOJS0003"),
            (&merged("use-frist"), "FOJS0005"),
        ]);
    }
}

#[test]
fn values_nested_very_deep_are_searched_flattened_and_compared() {
    let arrays = |core: u8| format!("fold-left(1 to 50000, {core}, function($a, $n) {{ [$a] }})");
    let maps = "fold-left(1 to 50000, map { 'x': 1 }, function($m, $n) { map { 'in': $m } })";
    check(&[
        (&format!("array:flatten({})", arrays(1)), "1"),
        (
            &format!("deep-equal({0}, {0}), deep-equal({0}, {1})", arrays(1), arrays(2)),
            "true() false()",
        ),
        (&format!("map:find({maps}, 'x'), deep-equal({maps}, {maps})"), "[1] true()"),
    ]);
}

#[test]
fn searching_and_flattening_keep_the_order_of_the_input() {
    check(&[
        (
            "map:find(([map { 'k': map { 'k': 1 } }], map { 'j': map { 'k': 2 }, 'k': 3 }), 'k')",
            r#"[map{"k":1},1,2,3]"#,
        ),
        ("array:flatten((1, [2, (3, [4]), []], 5 to 6))", "1 2 3 4 5 6"),
    ]);
}

#[test]
fn positions_past_any_machine_word_are_out_of_range() {
    check(&[
        ("array:get([1], 18446744073709551617)", "FOAY0001"),
        ("array:subarray([1], 1, 18446744073709551617)", "FOAY0001"),
        ("array:remove([1], -18446744073709551615)", "FOAY0001"),
        (
            "remove((1, 2), 18446744073709551617), insert-before(3, 18446744073709551617, 4)",
            "1 2 3 4",
        ),
    ]);
}
