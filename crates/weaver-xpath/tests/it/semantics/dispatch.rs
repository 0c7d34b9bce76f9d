use super::{check, evaluate};

const XML: &str = "<r><v>x</v><v>y</v></r>";

#[test]
fn a_name_and_an_arity_are_checked_even_where_nothing_runs() {
    check(
        XML,
        &[
            ("if (false()) then nothing() else 1", "XPST0017"),
            ("if (false()) then substring('a') else 1", "XPST0017"),
            ("concat('a')", "XPST0017"),
            ("math:count(1)", "XPST0017"),
            ("count#0", "XPST0017"),
            ("1 => count(2)", "XPST0017"),
            ("xs:anyAtomicType(1)", "XPST0017"),
            ("none:count(1)", "XPST0081"),
            ("function-lookup(xs:QName('fn:count'), 2)", ""),
        ],
    );
}

#[test]
fn arguments_are_converted_by_the_rules_and_no_further() {
    check(
        XML,
        &[
            ("upper-case(xs:anyURI('a')), math:sqrt(4), upper-case(//v[1])", "A 2 X"),
            ("upper-case(1)", "XPTY0004"),
            ("upper-case(//v)", "XPTY0004"),
            ("substring('a', ())", "XPTY0004"),
            ("substring('a', '1')", "XPTY0004"),
            ("substring('a', //v[1])", "FORG0001"),
            ("remove(1, 1.0)", "XPTY0004"),
        ],
    );
}

#[test]
fn a_dynamic_call_is_checked_as_a_static_one() {
    check(
        XML,
        &[
            ("upper-case#1(1)", "XPTY0004"),
            ("upper-case#1('a', 'b')", "XPTY0004"),
            ("substring(?, 2)(1)", "XPTY0004"),
            ("'count'(1)", "XPTY0004"),
            ("(count#1, count#1)(1)", "XPTY0004"),
            ("for-each(1, substring#2)", "XPTY0004"),
            ("function() as xs:string { 1 }()", "XPTY0004"),
            ("apply(count#1, [1, 2])", "FOAP0001"),
        ],
    );
}

#[test]
fn the_three_failures_are_told_apart() {
    let error = |text: &str| evaluate(XML, text, true).unwrap_err();
    let shows_signature =
        |error: &weaver_xpath::Diagnostic| error.render().contains("fn:substring($");

    let unknown = error("subtring('a', 1)");
    assert_eq!(unknown.message(), "there is no function named `subtring`");
    assert_eq!(unknown.suggestions()[0].replacement(), Some("substring"));

    let arity = error("substring('a')");
    assert_eq!(arity.message(), "`substring` takes 2 or 3 arguments, but the call gives 1");
    assert!(shows_signature(&arity));

    let unfit = error("substring('a', true())");
    assert_eq!(unfit.primary().text(), "true()");
    for part in ["2", "$start", "xs:double", "xs:boolean"] {
        assert!(unfit.message().contains(part), "{unfit} lacks {part}");
    }
    assert!(shows_signature(&unfit));
}
