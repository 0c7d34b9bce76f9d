//! Each pass applies where it should, and none changes a result.

use proptest::prelude::*;
use weaver_xpath_plan::{PASSES, Passes};

use crate::random::{document, one_of, seeded};
use crate::{load, plan, run, show};

#[test]
fn each_pass_changes_the_plan_until_it_is_switched_off() {
    let examples = [
        ("fold-constants", "1 + 2", "constant xs:integer 3"),
        ("predicates", "a[2]", "pick item 2"),
        ("narrow-names", "*[local-name() = 'a']", "child::*:a"),
        ("set-steps", "//a", "descendant::a"),
        ("fuse-descendants", "//@a", "descendant-attribute::a"),
        ("early-exit", "count(a) > 0", "exists"),
        ("hash-joins", "for $a in a return b[@k = $a]", "look up `$a` by `@k`"),
        ("hoist-invariants", "a[. > avg(//a)]", "remember"),
        ("last-use", "let $a := a return $a", "moved"),
        ("set-tests", "a[b/@k = 1]", "all at once"),
    ];
    for (name, expression, sign) in examples {
        assert!(plan(expression, Passes::all()).to_string().contains(sign), "{name}");
        assert!(
            !plan(expression, Passes::all().without(name).unwrap()).to_string().contains(sign),
            "{name}"
        );
    }
    assert_eq!(Passes::all().without("no-such-pass"), None);
}

#[test]
fn joins_are_found_in_each_kind_of_loop() {
    for expression in [
        "for $a in //a, $b in //b return if ($a/@k eq $b/@k) then $b else ()",
        "for $a in //a return some $b in //b satisfies $b/@k = $a/@k",
        "//a ! (let $k := @k return //b[@n > 1 and $k = @k])",
        "//a[let $k := @k return //b[@k eq $k]]",
        "for $a in //a return /r/b[@k = $a/@k][1]",
        "let $b := //b return for-each(//a, function($a) { $b[@k = $a/@k] })",
    ] {
        assert!(plan(expression, Passes::all()).to_string().contains("look up"), "{expression}");
    }
}

#[test]
fn an_invariant_that_is_never_reached_does_not_fail() {
    let value = run(
        "for $i in 1 to 3 return if ($i > 5) then exactly-one(//none) else $i",
        Passes::all(),
        &load("<r/>"),
    );
    assert_eq!(value.unwrap().len(), 3);
}

#[test]
fn a_join_reports_a_value_that_cannot_be_compared() {
    let document = load(&format!("<r>{}<b k='word'/></r>", "<b k='1'/>".repeat(20)));
    let expression = "for $i in ('1', '2', '3', 4) return //b[@k = $i]";
    assert_eq!(run(expression, Passes::all(), &document).unwrap_err().code(), "FORG0001");
}

#[test]
fn nodes_that_a_function_makes_stay_distinct() {
    let value =
        run("count(((1 to 3) ! parse-xml('<a/>'))/.)", Passes::all(), &load("<r/>")).unwrap();
    assert_eq!(value.as_i64(), Some(3));
}

#[test]
fn a_path_from_the_parent_is_kept_for_one_family_only() {
    let expression = "//a[@k = ../b/@k]/@k/string()";
    assert!(plan(expression, Passes::all()).to_string().contains("remember"));
    let family = |key| format!("<f><a k='1'/><a k='2'/><a k='3'/><b k='{key}'/><b k='0'/></f>");
    let document = load(&format!("<r>{}{}</r>", family(1), family(3)));
    let found = run(&format!("string-join({expression})"), Passes::all(), &document).unwrap();
    assert_eq!(found.get(0).unwrap().string_value().unwrap(), "13");
}

#[test]
fn nodes_gathered_from_the_end_keep_their_order() {
    let document = load(&format!("<r>{}</r>", "<a/>".repeat(600)));
    let gathered =
        run("fold-right(//a, (), function($a, $s) { $a, $s })", Passes::all(), &document);
    assert_eq!(show(&gathered.unwrap()), show(&run("//a", Passes::all(), &document).unwrap()));
}

#[test]
fn a_streamed_integer_keeps_its_type() {
    let expression = "let $b := xs:byte(1) return exists(($b ! .)[. instance of xs:byte])
        and (some $x in $b satisfies $x instance of xs:byte)";
    let value = run(expression, Passes::all(), &load("<r/>")).unwrap();
    assert_eq!(value.effective_boolean().ok(), Some(true));
}

/// Long enough to be indexed, and of every mixture that decides how values compare.
const LISTS: &[&str] = &[
    "(1 to 12)",
    "(1 to 12) ! (. mod 5)",
    "(1 to 12) ! (. div 2)",
    "(1 to 12) ! xs:float(. div 10)",
    "((1 to 12) ! (. div 10e0), xs:double('NaN'), -0e0, 0)",
    "(1 to 12) ! string(. mod 4)",
    "(1 to 12) ! xs:untypedAtomic(. || '.0')",
    "(1 to 12) ! xs:untypedAtomic(. mod 4)",
    "(1 to 12) ! (9007199254740990 + .)",
    "(1 to 12) ! xs:date('2000-01-0' || . mod 3 + 1)",
    "(1 to 12) ! xs:untypedAtomic('2000-01-0' || . mod 4 + 1)",
    "(1 to 12) ! (if (. mod 2) then . else string(.))",
    "(//@x, //@y)",
    "//text()",
];

fn comparison_of_lists() -> impl Strategy<Value = String> {
    let forms = one_of(&[
        "for $a in A return (B)[. OP $a]",
        "for $a in A, $b in B return if ($a OP $b) then $b else ()",
        "for $a in A return some $b in B satisfies $b OP $a",
        "let $b := B return (A) ! (let $a := . return count($b[$a OP .]))",
        "(A)[. OP (B)]",
        "let $b := B return (A) ! ($b OP .)",
        "(A) OP (B)",
    ]);
    let operators = one_of(&["=", "=", "=", "eq", "eq", "!=", "<", ">="]);
    (forms, operators, one_of(LISTS), one_of(LISTS)).prop_map(|(form, operator, a, b)| {
        form.replace("OP", &operator).replace('B', "{b}").replace('A', &a).replace("{b}", &b)
    })
}

fn expression() -> impl Strategy<Value = String> {
    let leaf = one_of(&[
        "$v",
        "$v",
        "$w",
        ".",
        "1",
        "2",
        "()",
        "'1'",
        "//a",
        "a",
        "*",
        "@x",
        "..",
        "../*/@x",
        "/r/*",
        "//@x",
        "position()",
        "last()",
        "(1 to 3)",
        "preceding-sibling::*",
        ".//b",
        "//(a | b)",
        "//*[name() = 'p:a']",
    ]);
    let forms = &[
        "for $v in {} return {}",
        "for $w in {} return {}",
        "let $v := {} return {}",
        "let $w := {} return {}",
        "some $v in {} satisfies {}",
        "every $w in {} satisfies {}",
        "if ({}) then {} else $v",
        "{}, {}",
        "{} ! {}",
        "{}/{}",
        "{}//{}",
        "{}[{}]",
        "{}[{}][1]",
        "{} = {}",
        "{} < {}",
        "count({}) + count({})",
        "{} | {}",
        "{} except {}",
        "exists({}) and not({})",
        "sum({} ! count({}))",
        "head({}), tail({})",
        "for-each({}, function($v) { $v, $w }), {}",
        "fold-left({}, {}, function($v, $w) { $v, $w, $v[1] })",
    ];
    let nested = leaf.prop_recursive(4, 16, 2, |inner| {
        (one_of(forms), inner.clone(), inner).prop_map(|(form, a, b)| {
            let form = form.replacen("{}", "{a}", 1).replacen("{}", "{b}", 1);
            format!(
                "({})",
                form.replace("{a}", &format!("({a})")).replace("{b}", &format!("({b})"))
            )
        })
    });
    nested.prop_map(|body| format!("let $v := //b, $w := 2 return (/r/*)[position() < 4] ! {body}"))
}

/// A pass may spare an error, by skipping work that the result does not need, but may add none.
fn check(expression: &str, xml: &str, off: usize) -> Result<(), TestCaseError> {
    let document = load(xml);
    let Ok(plain) = run(expression, Passes::none(), &document) else { return Ok(()) };
    for passes in [Passes::all(), Passes::all().without(PASSES[off].0).unwrap()] {
        let optimized = run(expression, passes, &document).map(|value| show(&value));
        prop_assert_eq!(optimized, Ok(show(&plain)), "{}", expression);
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn passes_keep_the_value_of_any_expression(expression in expression(), xml in document(), off in 0..PASSES.len()) {
        check(&expression, &xml, off)?;
    }

    #[test]
    fn passes_keep_the_value_of_joins(expression in comparison_of_lists(), xml in document(), off in 0..PASSES.len()) {
        check(&expression, &xml, off)?;
    }

    #[test]
    fn long_sequences_compare_as_their_pairs_do(a in one_of(LISTS), b in one_of(LISTS), operator in one_of(&["=", "!=", "<", ">="])) {
        let document = load("<r/>");
        let pairs = format!("(for $a in {a}, $b in {b} return $a {operator} $b) = true()");
        if let Ok(expected) = run(&pairs, Passes::none(), &document) {
            let whole = run(&format!("({a}) {operator} ({b})"), Passes::none(), &document).unwrap();
            prop_assert_eq!(show(&whole), show(&expected));
        }
    }
}

#[test]
fn the_first_nodes_of_a_path_may_come_from_a_later_context() {
    let nested = format!("{}{}", "<a>".repeat(100), "<b/></a>".repeat(100));
    let document = load(&format!("<r>{nested}{}<a><c/></a></r>", "<a><b/></a>".repeat(100)));
    for expression in [
        "(//a/b)[1]",
        "(//a[b]/b)[position() < 150]",
        "subsequence(//a//b, 90, 20)",
        "exists(//a/c/..)",
        "empty(//a[exists(//a/c)]/d)",
    ] {
        assert!(plan(expression, Passes::all()).to_string().contains("widen"), "{expression}");
        let found = |passes| show(&run(expression, passes, &document).unwrap());
        assert_eq!(found(Passes::all()), found(Passes::none()), "{expression}");
    }
}
