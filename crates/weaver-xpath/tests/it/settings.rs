use std::time::{Duration, UNIX_EPOCH};

use weaver_xpath::{
    Array, Compiler, Context, DecimalFormat, Document, Item, Map, Sequence, Source, Stage, XPath,
};

#[test]
fn variables_take_rust_values() {
    let document = Document::parse("<a>x</a>").unwrap();
    let xpath = Compiler::new().variable("v").compile("serialize($v, map { 'method': 'adaptive', 'item-separator': ' ', 'omit-xml-declaration': true() })").unwrap();
    let values: [(Sequence, &str); 9] = [
        (true.into(), "true()"),
        (u64::MAX.into(), "18446744073709551615"),
        (0.5.into(), "5.0e-1"),
        ("a".into(), "\"a\""),
        (None::<i64>.into(), ""),
        (vec![1, 2].into(), "1 2"),
        ((&document).into(), "<a>x</a>"),
        (Map::from_iter([("k", 1)]).into(), "map{\"k\":1}"),
        (Array::from_iter([vec![1, 2], vec![]]).into(), "[(1,2),()]"),
    ];
    for (value, expected) in values {
        let context = Context::new().variable("v", 0).variable("v", value);
        assert_eq!(xpath.evaluate_with((), &context), Ok(expected.to_owned()));
    }
}

#[test]
fn a_variable_may_be_untyped_or_in_a_namespace_but_needs_a_value() {
    let xpath =
        Compiler::new().namespace("p", "urn:p").variable("Q{urn:p}n").compile("1 + $p:n").unwrap();
    assert_eq!(
        xpath.evaluate_with((), &Context::new().variable("Q{urn:p}n", Item::untyped("2"))),
        Ok(3)
    );
    let error = xpath.evaluate_with::<i64>((), &Context::new().variable("n", 2)).unwrap_err();
    assert_eq!((error.code(), error.primary().text()), ("XPDY0002", "$p:n"));
}

#[test]
fn a_bad_setting_is_reported_and_not_ignored() {
    let format = |name, value| {
        Compiler::new().decimal_format("", DecimalFormat::new().property(name, value))
    };
    let compilers = [
        (Compiler::new().variable("$x"), "WEAVER_USAGE_INVALID"),
        (Compiler::new().namespace("a:b", "urn:x"), "WEAVER_USAGE_INVALID"),
        (Compiler::new().namespace("xml", "urn:x"), "XQST0070"),
        (Compiler::new().function("my:f", || 1), "XPST0081"),
        (Compiler::new().disable_pass("nothing"), "WEAVER_USAGE_INVALID"),
        (format("decimal-seperator", "!"), "XQST0097"),
        (format("percent", "pc"), "XQST0097"),
        (format("zero-digit", "1"), "XQST0097"),
        (format("decimal-separator", ","), "XQST0098"),
        (format("digit", "5"), "XQST0098"),
    ];
    for (compiler, code) in compilers {
        assert_eq!(compiler.compile("1").unwrap_err().code(), code);
    }
    let contexts = [
        (Context::new().variable("a b", 1), "WEAVER_USAGE_INVALID"),
        (Context::new().implicit_timezone(841), "FODT0003"),
    ];
    for (context, code) in contexts {
        let error = XPath::compile("1").unwrap().evaluate_with::<i64>((), &context).unwrap_err();
        assert_eq!(error.code(), code);
    }
}

#[test]
fn the_clock_and_time_zone_can_be_fixed() {
    let context =
        Context::new().current_time(UNIX_EPOCH + Duration::from_secs(60)).implicit_timezone(-90);
    let now = XPath::compile("current-dateTime()").unwrap().evaluate_with((), &context);
    assert_eq!(now, Ok("1969-12-31T22:31:00-01:30".to_owned()));
}

#[test]
fn compatibility_mode_is_off_until_asked_for() {
    let document = Document::parse("<a><b>1</b><b>2</b></a>").unwrap();
    let run = |on| {
        Compiler::new()
            .xpath_1_0_compatibility(on)
            .compile("string(//b) + 1")?
            .evaluate::<i64>(&document)
    };
    assert_eq!(run(true), Ok(2));
    assert_eq!(run(false).unwrap_err().code(), "XPTY0004");
}

#[test]
fn each_stage_is_explained_and_passes_show_in_the_plan() {
    let source = Source::new("query", "count(//a) + (1 + 2)");
    let explain = |compiler: Compiler, stage| compiler.explain(&source, stage).unwrap();
    assert!(!explain(Compiler::new(), Stage::Ast).contains("fn:count"));
    assert!(explain(Compiler::new(), Stage::Prepared).contains("fn:count"));
    assert_ne!(
        explain(Compiler::new(), Stage::Plan),
        explain(Compiler::new().optimize(false), Stage::Plan)
    );
}

#[test]
fn json_errors_point_into_the_file() {
    let error = Sequence::parse_json(&Source::new("a.json", "{\n  \"a\": nope\n}")).unwrap_err();
    assert_eq!((error.code(), error.primary().to_string()), ("FOJS0001", "a.json:2:8".to_owned()));
}
