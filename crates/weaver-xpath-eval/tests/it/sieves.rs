//! A predicate tried on all its nodes at once, against the same predicate tried on each.

use proptest::prelude::*;
use weaver_xpath_plan::Passes;

use crate::random::{document, one_of, seeded};
use crate::{load, plan, run, show};

fn one_by_one() -> Passes {
    Passes::all().without("set-tests").unwrap()
}

fn predicate() -> impl Strategy<Value = String> {
    let axis = one_of(&[
        "child",
        "child",
        "attribute",
        "descendant",
        "self",
        "parent",
        "ancestor",
        "ancestor-or-self",
        "following-sibling",
        "preceding-sibling",
    ]);
    let step = (axis, one_of(&["a", "b", "x", "*", "node()", "text()", "*:a"]))
        .prop_map(|(axis, test)| format!("{axis}::{test}"));
    let other = one_of(&[".", "a[1]", "*[2]", "node()[last()]", ".//@x", "(a | @y)", "b[1]/@x"]);
    let path = prop::collection::vec(prop_oneof![3 => step, 1 => other], 1..3)
        .prop_map(|steps| steps.join("/"));
    let simple = one_of(&[
        "P",
        "P",
        "empty(P)",
        "P = '1'",
        "P != '12'",
        "P > 1",
        "2 >= P",
        "P = $text",
        "P eq '2'",
        "P lt $text",
        "P = (//@y)[1]",
        "contains(P, '12')",
        "contains(P, $nothing)",
        "starts-with(P, $text)",
        "ends-with(P, '0')",
        "string(P) = ''",
        "normalize-space(P)",
        "P[normalize-space() != $text]",
        "substring(P, 2) lt '2'",
        "'1' = substring(P, $one, 1.4)",
        "substring-before(P, '2') eq $text",
        "contains(substring-after(P, $text), '2')",
        "starts-with(upper-case(translate(P, '12', 'a')), 'A')",
        "ends-with(lower-case(translate(P, $text, 'É')), 'é')",
        "some $v in P satisfies string($v/@x) = string()",
        "substring(P, 1, 1) = ('1', '', $text)",
        "number(substring(P, 2)) != 2",
        "string-length(normalize-space(P)) = count(ancestor::*)",
        "xs:decimal(string(P)) gt 1.5",
        "xs:integer(translate(P, '2', '0')) = 10",
        "count(P) > 1",
        "P = ('1', '10', $text)",
        "P = //@y",
        "xs:integer(P) eq 1",
        "xs:decimal(P) gt 1.5",
        "xs:double(P) div 2 le 1",
        "count(P) mod 2 = count(*)",
        "string-length(P) ge 2",
        "number(P) != 1",
        "P * 1.5 > @x",
        "P + $one = . div 2",
        "count(P) div 3 < 0.5",
        "preceding-sibling::*[1]/@x + 1 = P",
        "P[name() = ('a', 'p:a', 'x')]",
        "P[ends-with(local-name(.), 'a') and namespace-uri() = '']",
        "some $v in P satisfies $v/@x = 1",
        "every $v in P satisfies $v = '1' or $v/a",
    ]);
    let simple = (simple, path.clone()).prop_map(|(form, path)| form.replace('P', &path));
    simple.prop_recursive(2, 6, 2, move |inner| {
        let forms =
            one_of(&["(A) and (B)", "(A) or (B)", "not(A)", "P[A]", "(A) and name() = 'a'"]);
        (forms, path.clone(), inner.clone(), inner).prop_map(|(form, path, a, b)| {
            form.replace('P', &path).replace('A', &a).replace('B', &b)
        })
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_sieve_keeps_the_nodes_that_its_predicate_does(
        xml in document(),
        nodes in one_of(&["//*", "//node()", "(/ | //node() | //@x | //@y)"]),
        predicate in predicate(),
    ) {
        let document = load(&xml);
        let expression = format!("for $text in '1', $nothing in '', $one in 1 return ({nodes})[{predicate}]");
        let outcome = |passes| run(&expression, passes, &document).map(|value| show(&value));
        if let Ok(expected) = outcome(one_by_one()) {
            // The second time, the document may have an index of values.
            for _ in 0..2 {
                prop_assert_eq!(outcome(Passes::all()), Ok(expected.clone()), "{}", expression);
            }
        }
    }
}

#[test]
fn a_sieve_leaves_errors_to_the_predicate() {
    let rows = "<a><b>1</b></a>".repeat(40);
    for (last, expression, code) in [
        ("<a><b>word</b></a>", "//a[b > 0]", "FORG0001"),
        ("<a><b>1</b><b>2</b></a>", "//a[b eq '1']", "XPTY0004"),
        ("<a><b>1</b><b>2</b></a>", "//a[contains(b, '1')]", "XPTY0004"),
        ("<a><b>1</b><b>2</b></a>", "//a[lower-case(b) = '1']", "XPTY0004"),
        ("", "//a[normalize-space(b) = 1]", "XPTY0004"),
        ("<a/>", "//a[xs:integer(string(b)) = 1]", "FORG0001"),
        ("", "for $from in (1, 'x') return //a[substring(b, $from) = '1']", "XPTY0004"),
        ("", "//a[substring-after(b, '1', 'urn:unknown')]", "FOCH0002"),
        ("", "//a[b eq 1]", "XPTY0004"),
        ("", "//a[b eq count(b)]", "XPTY0004"),
        ("", "//a[1 idiv count(c) = 1]", "FOAR0001"),
        ("<a><b>1</b><b>2</b></a>", "//a[b + 1 = 2]", "XPTY0004"),
        ("", "//*[xs:integer(name()) = 1]", "FORG0001"),
        ("", "for $part in 1 return //a[contains(absent, $part)]", "XPTY0004"),
    ] {
        assert!(plan(expression, Passes::all()).to_string().contains("all at once"));
        let document = load(&format!("<r>{rows}{last}</r>"));
        let error = run(expression, Passes::all(), &document).unwrap_err();
        assert_eq!(error.code(), code, "{expression}");
        assert_eq!(Err(error), run(expression, one_by_one(), &document).map(drop));
    }
}

#[test]
fn a_sieve_raises_no_error_for_a_node_that_is_never_compared() {
    let document = load(&format!("<r>{}</r>", "<a><b>1</b><b>word</b></a>".repeat(40)));
    assert_eq!(run("//a[b > 0]", Passes::all(), &document).unwrap().len(), 40);
}

#[test]
fn string_functions_in_a_sieve_give_their_own_values() {
    let long = "Word ".repeat(30);
    let rows =
        format!("<a><b> Straße\n ΟΔΟΣ </b></a><a><b>x<i>@</i>Y</b></a><a/><a><b>{long}</b></a>");
    let document = load(&format!("<r>{}</r>", rows.repeat(200)));
    for (test, per_four) in [
        ("upper-case(normalize-space(b)) = 'STRASSE ΟΔΟΣ'", 1),
        ("ends-with(normalize-space(lower-case(b)), 'οδος')", 1),
        ("substring-after(lower-case(b), '@') = 'y'", 1),
        ("substring-before(b, '@') = ''", 3),
        ("substring(b, 6, 2) = 'ße'", 1),
        ("substring(b, 0 div 0e0) = ''", 4),
        ("contains(translate(b, 'W dW', 'w'), 'worwor')", 1),
        ("lower-case(b) > 'w'", 2),
        ("normalize-space()", 3),
        ("lower-case(b) = ('', 'x@y')", 2),
        ("string-length(normalize-space(b)) = 11", 1),
        ("number(translate(b, 'x@Y', '1.5')) = 1.5", 1),
        ("not(string(b))", 1),
    ] {
        let expression = format!("//a[{test}]");
        assert!(plan(&expression, Passes::all()).to_string().contains("all at once"), "{test}");
        for passes in [Passes::all(), one_by_one()] {
            assert_eq!(
                run(&expression, passes, &document).unwrap().len(),
                200 * per_four,
                "{test}"
            );
        }
    }
}

#[test]
fn a_test_of_the_name_sees_each_prefix() {
    let rows = "<p:a/><q:a/><a xmlns='urn:a'/>".repeat(20);
    let document = load(&format!("<r xmlns:p='urn:a' xmlns:q='urn:a'>{rows}</r>"));
    assert_eq!(run("//*[starts-with(name(), 'q')]", Passes::all(), &document).unwrap().len(), 20);
}

#[test]
fn decimals_that_one_double_stands_for_stay_apart() {
    let document =
        load(&format!("<r>{}</r>", "<a>1.00000000000000000001</a><a>1.0</a>".repeat(20)));
    assert_eq!(run("//a[xs:decimal(.) gt 1]", Passes::all(), &document).unwrap().len(), 20);
}

#[test]
fn a_document_that_is_asked_again_gives_the_same_answers() {
    let row = |n: usize| {
        let (key, small, nested) =
            (n % 7, n % 3, if n.is_multiple_of(5) { "<a><b>1</b></a>" } else { "" });
        format!(
            "<a k='{key}'>{nested}<b u='m'>{small}</b><b>{key}.0</b><c>x{key}<d/></c><e/><f>NaN</f></a>"
        )
    };
    let document = load(&format!("<r>{}</r>", (0..200).map(row).collect::<String>()));
    let tests = [
        "@k = '3'",
        "@k = 3",
        "b = '1'",
        "b = 1",
        "b > 4.5",
        "b != 0",
        "b = 'none'",
        "c = 'x2'",
        "e = ''",
        "f != 1",
        "f < 1",
    ];
    for test in tests {
        for nodes in ["//a", "(//a)[position() mod 3 = 0]", "//*"] {
            let expression = format!("{nodes}[{test}]");
            let found = |passes| show(&run(&expression, passes, &document).unwrap());
            let expected = found(Passes::none());
            (0..4).for_each(|_| assert_eq!(found(Passes::all()), expected, "{expression}"));
        }
    }
}
