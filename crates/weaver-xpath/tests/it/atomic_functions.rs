//! The functions on numbers, dates and names, and the aggregates.

use weaver_xpath::{Context, Diagnostic, Document, Limits, XPath};

use crate::on;

const XML: &str = r#"<r xmlns:p="urn:p"><n> 1.5 </n><n>2<!--3-->0</n><d>2024-03-31</d></r>"#;

/// Each expression gives these values with spaces between them, or fails with this code.
fn check(cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        let outcome = on::<String>(XML, &format!("string-join(({expression}), ' ')"));
        assert_eq!(
            outcome.unwrap_or_else(|error| error.code().to_owned()),
            *expected,
            "{expression}"
        );
    }
}

fn error(expression: &str) -> Diagnostic {
    on::<String>(XML, expression).unwrap_err()
}

#[test]
fn rounding_keeps_the_type_and_the_sign() {
    check(&[
        ("(2.5, -2.5, -0.5e0, 0.49999999999999994e0) ! round(.)", "3 -2 -0 0"),
        ("round(35.425, 2), round(35.425e0, 2), round(8452, -2)", "35.43 35.42 8500"),
        ("(0.5, 1.5, 2.5e0) ! round-half-to-even(.), round-half-to-even(250, -2)", "0 2 2 200"),
        ("round(1.5, 99999999999999999999), round(1.5e0, -99999999999999999999)", "1.5 0"),
        (
            "floor(-1.5), ceiling(-0.5e0), ceiling(//n[1]), abs(-9223372036854775808)",
            "-2 -0 2 9223372036854775808",
        ),
        ("round(xs:float(1.25), 1) instance of xs:float", "true"),
        (
            "number('x'), number(true()), number(()), number(xs:anyURI('1')), //n/number()",
            "NaN 1 NaN NaN 1.5 20",
        ),
        ("[1, 2] ! number()", "XPTY0004"),
        ("(23, -7, 309, -1e300, 0.5) ! math:exp10(.)", "1.0E23 1.0E-7 INF 0 3.1622776601683795"),
        (
            "math:pow(-1, 9007199254740993), math:pow(-0e0, -3), math:pow(2, 0.5) = math:sqrt(2)",
            "-1 -INF true",
        ),
    ]);
}

#[test]
fn aggregates_atomize_and_promote() {
    check(&[
        ("sum(//n), avg(//n), min(//n), max((//n, 21))", "21.5 10.75 1.5 21"),
        ("sum(([1, [2]], 0.5)), sum(()), sum((), 'none'), count(avg([]))", "3.5 0 none 0"),
        ("sum((9223372036854775807, 1))", "9223372036854775808"),
        (
            "sum(1 to 2000000000), avg(1 to 2000000000), max(1 to 2000000000)",
            "2000000001000000000 1000000000.5 2000000000",
        ),
        ("avg(('PT1H', 'PT2H') ! xs:dayTimeDuration(.))", "PT1H30M"),
        ("max((0.1, xs:float(0.1), 0e0)), max((1, number('x'), 2))", "0.10000000149011612 NaN"),
        (
            "max((3, xs:float(1))) instance of xs:float, max(('a', xs:anyURI('b'))) instance of xs:string",
            "true true",
        ),
        ("sum(//comment())", "FORG0006"),
        ("sum((1, xs:dayTimeDuration('P1D')))", "FORG0006"),
        ("sum(map {})", "FOTY0013"),
        ("max(('a', number('x')))", "FORG0006"),
        ("min(xs:gYear('2024'))", "FORG0006"),
    ]);
}

#[test]
fn an_aggregate_points_at_the_node_that_is_no_number() {
    let error = error("max(/r/*)");
    assert_eq!((error.code(), error.primary().text()), ("FORG0001", "/r/*"));
    assert!(error.related()[0].location().text().starts_with("<d"));
    assert!(error.suggestions()[0].message().contains("`xs:date(…)`"));
}

#[test]
fn dates_split_combine_and_move() {
    check(&[
        ("year-from-date(//d), seconds-from-time(xs:time('01:02:03.50'))", "2024 3.5"),
        ("xs:duration('-P14M1DT25H') ! (years-from-duration(.), days-from-duration(.))", "-1 -2"),
        ("dateTime(//d, xs:time('24:00:00Z'))", "2024-03-31T00:00:00Z"),
        ("dateTime(xs:date('2024-03-31Z'), xs:time('10:00:00+01:00'))", "FORG0008"),
        (
            "adjust-date-to-timezone(xs:date('2024-03-01Z'), xs:dayTimeDuration('-PT1H'))",
            "2024-02-29-01:00",
        ),
        ("adjust-time-to-timezone(xs:time('10:00:00Z'), ())", "10:00:00"),
        ("adjust-date-to-timezone(//d, xs:dayTimeDuration('PT14H1M'))", "FODT0003"),
    ]);
}

#[test]
fn ietf_dates_take_all_three_forms() {
    check(&[
        ("parse-ietf-date('Wed, 6 Jun 94 7:29 -530 (est)')", "1994-06-06T07:29:00-05:30"),
        ("parse-ietf-date('SUNDAY, 06-Nov-0094 08:49:37.25')", "0094-11-06T08:49:37.25Z"),
        ("parse-ietf-date(' Jun 06 11:54:45EST 2013 ')", "2013-06-06T11:54:45-05:00"),
        ("parse-ietf-date('31 Feb 2013 00:00')", "FORG0010"),
    ]);
    let error = error("parse-ietf-date('6 Juin 1994 07:29')");
    assert_eq!((error.code(), error.primary().text()), ("FORG0010", "Juin"));
}

#[test]
fn names_resolve_against_an_element() {
    check(&[
        (
            "resolve-QName('p:a', /r) ! (namespace-uri-from-QName(.), prefix-from-QName(.))",
            "urn:p p",
        ),
        ("sort(in-scope-prefixes(/r)), count(namespace-uri-for-prefix('', /r))", "p xml 0"),
        ("resolve-QName('q:a', /r)", "FONS0004"),
        ("QName('', 'p:a')", "FOCA0002"),
    ]);
}

#[test]
fn a_seed_fixes_the_random_numbers() {
    check(&[
        ("count(distinct-values((1, 1, 2) ! random-number-generator(.)?number))", "2"),
        ("random-number-generator()?number = random-number-generator(())?number", "true"),
        ("random-number-generator(1) ! (?number = ?next()?number)", "false"),
        ("sort(random-number-generator(1)?permute(1 to 5))", "1 2 3 4 5"),
        (
            "count(distinct-values((1 to 100) ! string-join(random-number-generator(.)?permute(1 to 3))))",
            "6",
        ),
    ]);
}

#[test]
fn long_numerals_count_against_the_cap_on_numbers() {
    let context = Context::new().limits(Limits::default().number_digits(50));
    let document = Document::parse(format!("<r>{}</r>", "7".repeat(60))).unwrap();
    let run = |expression| XPath::compile(expression)?.evaluate_with::<String>(&document, &context);
    for expression in
        ["xs:integer(/r)", "/r castable as xs:decimal", "round(1, /r)", "round(1, [/r])"]
    {
        assert_eq!(run(expression).unwrap_err().code(), "WEAVER_EVAL_LIMIT", "{expression}");
    }
    assert_eq!(run("string(xs:double(/r) > 0)").unwrap(), "true");
    assert_eq!(run("xs:integer(/r || 'x')").unwrap_err().code(), "FORG0001");
}

#[test]
fn a_failed_cast_says_what_the_text_is() {
    for (expression, hint) in [
        ("//d + 1", "`xs:date(…)`"),
        ("xs:date('2024-03-31T10:00:00')", "`xs:dateTime(…)`"),
        ("xs:integer('1.0')", "`xs:decimal(…)`"),
        ("xs:decimal('1,000.5')", "`translate`"),
        ("xs:double(' ')", "`[normalize-space()]`"),
        ("current-date() - current-dateTime()", "cast one to the type of the other"),
    ] {
        let error = error(expression);
        assert!(error.suggestions()[0].message().contains(hint), "{}", error.render());
    }
}
