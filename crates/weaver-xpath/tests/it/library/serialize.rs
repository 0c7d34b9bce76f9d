use weaver_xpath::{Context, Limits};

use super::{check, check_with};

#[test]
fn a_map_of_parameters_follows_the_conventions_for_options() {
    check(&[
        (
            "serialize(1 to 3, map { 'item-separator': xs:untypedAtomic('-'), 'other': 1 })",
            r#""1-2-3""#,
        ),
        ("serialize(1 to 2, map { 'item-separator': (), 'method': () })", r#""1 2""#),
        ("serialize(parse-xml('<br/>'), map { 'method': 'html', 'version': '1.0' })", r#""<br>""#),
        ("serialize('a', map { 'use-character-maps': map { 'a': '<' } })", r#""<""#),
        ("serialize(1, map { 'indent': 'yes' })", "XPTY0004"),
        ("serialize(1, 'xml')", "XPTY0004"),
        ("serialize(1, map { 'method': 'yaml' })", "SEPM0016"),
        ("serialize(1, map { 'method': QName('urn:other', 'xml') })", "SEPM0016"),
        ("serialize(1, map { 'json-node-output-method': 'json' })", "SEPM0016"),
        ("serialize(map { 1: 1, '1': 2 }, map { 'method': 'json' })", "SERE0022"),
        ("serialize([abs#1], map { 'method': 'json' })", "SERE0021"),
    ]);
}

#[test]
fn the_adaptive_method_names_functions_and_types() {
    check(&[
        ("math:pi#0, function($a) { $a }", "math:pi#0 (anonymous-function)#1"),
        (
            "xs:QName('xs:int'), xs:dayTimeDuration('PT1H')",
            r#"Q{http://www.w3.org/2001/XMLSchema}int xs:duration("PT1H")"#,
        ),
        (
            "parse-xml('<a xmlns:p=\"u\" p:n=\"&lt;\"/>')/a ! (@*, namespace::p)",
            r#"p:n="&lt;" xmlns:p="u""#,
        ),
    ]);
}

#[test]
fn the_output_keeps_to_the_limit_on_strings() {
    let context = Context::new().limits(Limits::default().string_bytes(1000));
    for method in ["xml", "text", "adaptive"] {
        let endless =
            format!("string-length(serialize(1 to 1000000000000, map {{ 'method': '{method}' }}))");
        check_with(&context, &[(&endless, "WEAVER_EVAL_LIMIT")]);
    }
}
