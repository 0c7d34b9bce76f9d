use super::check;

const XML: &str =
    "<r><n>1</n><n>2</n><n>10</n><p> 1.0 </p><s>x</s><d>2020-01-31</d><b>1</b><e/></r>";

#[test]
fn general_comparisons_ask_whether_any_pair_holds() {
    check(
        XML,
        &[
            ("//n = 2", "true"),
            ("//n != 2", "true"),
            ("not(//n != 2)", "false"),
            ("//n = (3, 4)", "false"),
            ("//n < //n", "true"),
            ("(1, 2) = (2, 3), (2, 3) = (3, 4), (1, 2) = (3, 4)", "true true false"),
            ("() = (), () != (), //none != 1", "false false false"),
            ("(1 to 100) = 100, (1 to 100) > 100", "true false"),
        ],
    );
}

#[test]
fn general_comparisons_cast_untyped_values_to_suit_the_other_side() {
    check(
        XML,
        &[
            ("//p = 1", "true"),
            ("//p = '1'", "false"),
            ("//p = //b", "false"),
            ("//n[3] < //n[2]", "true"),
            ("//n[3] < 2", "false"),
            ("//d < xs:date('2020-02-01')", "true"),
            ("//b = true()", "true"),
            ("//s = 1", "FORG0001"),
            ("//e = 0", "FORG0001"),
            ("//s = true()", "FORG0001"),
            ("'1' = 1", "XPTY0004"),
        ],
    );
}

#[test]
fn value_comparisons_take_one_item_and_read_untyped_as_string() {
    check(
        XML,
        &[
            ("//n[1] eq '1'", "true"),
            ("//n[3] lt //n[2]", "true"),
            ("//n[1] eq 1", "XPTY0004"),
            ("//n eq '1'", "XPTY0004"),
            ("//none eq 1", ""),
            ("1 eq 1.0, 1 eq 1e0, xs:float(0.1) eq 0.1e0", "true true false"),
            ("9007199254740993 gt 9007199254740992", "true"),
            ("xs:anyURI('a') eq 'a'", "true"),
            ("xs:QName('a') lt xs:QName('b')", "XPTY0004"),
            (
                "xs:dateTime('2020-01-01T01:00:00+01:00') eq xs:dateTime('2020-01-01T00:00:00Z')",
                "true",
            ),
        ],
    );
}

#[test]
fn nan_equals_nothing() {
    check(
        XML,
        &[
            (
                "let $n := number(//s) return ($n = $n, $n != $n, $n < 1, $n >= 1)",
                "false true false false",
            ),
            ("let $n := number(//s) return ($n eq $n, $n ne $n, $n le $n)", "false true false"),
            ("0e0 eq -0e0", "true"),
        ],
    );
}

#[test]
fn node_comparisons_ignore_values() {
    check(
        XML,
        &[
            ("//n[1] = //b, //n[1] eq //b, //n[1] is //b", "true true false"),
            ("//n[1] is /r/*[1]", "true"),
            ("//n[1] << //b, //n[1] >> //b, //b << //b", "true false false"),
            ("//none is //b", ""),
            ("//n is //b", "XPTY0004"),
            ("1 is 1", "XPTY0004"),
        ],
    );
}
