//! Each test runs on a 2 MiB stack, whatever the test harness was told to use.

use std::time::{Duration, Instant};

use weaver_xpath::{
    Cancellation, Compiler, Context, Document, Limits, ParseOptions, Sequence, Source, Stage, XPath,
};

use crate::value;

const DEEP: usize = 200_000;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    [open.repeat(depth).as_str(), core, close.repeat(depth).as_str()].concat()
}

fn code_of(expression: &str, context: &Context) -> String {
    let result =
        XPath::compile(expression).and_then(|xpath| xpath.evaluate_with::<Sequence>((), context));
    result.map_or_else(|error| error.code().to_owned(), |_| "no error".to_owned())
}

#[test]
fn a_deep_document_is_queried_compared_serialized_and_dropped() {
    on_small_stack(|| {
        let xml = nested("<a>", "x", "</a>", DEEP);
        let document = Document::parse(xml.clone()).unwrap();
        let context = Context::new().variable("twin", Document::parse(xml.clone()).unwrap());
        let checks = "count(//a), count(//text()/ancestor::a), count(//a//a), string-length(.),
            number(deep-equal(., $twin)), string-length(serialize(*)), string-length(path(//text()))";
        let xpath = Compiler::new().variable("twin").compile(checks).unwrap();
        let expected = vec![DEEP, DEEP, DEEP - 1, 1, 1, xml.len(), DEEP * 8 + 10];
        assert_eq!(xpath.evaluate_with(&document, &context), Ok(expected));
        assert!(document.to_string() == xml);
    });
}

#[test]
fn an_element_has_a_hundred_thousand_attributes() {
    on_small_stack(|| {
        let attributes: String = (0..100_000).map(|n| format!(" a{n}=\"{n}\"")).collect();
        let xml = format!("<e{attributes}/>");
        let checks = "count(//@*), /e/@a99999, number(deep-equal(., parse-xml(serialize(.))))";
        assert_eq!(crate::on(&xml, checks), Ok(vec![100_000, 99_999, 1]));
        assert!(Document::parse(format!("<e{attributes} a0=''/>")).is_err());
    });
}

#[test]
fn flat_chains_of_fifty_thousand_operators_work() {
    on_small_stack(|| {
        let document = Document::parse("<a>1</a>").unwrap();
        let chains = [
            ("a", " + 1", "50001"),
            ("not(a)", " or not(.)", "false"),
            ("a", " | a", "1"),
            ("a", "/.", "1"),
            ("a", "[.]", "1"),
            ("a", " ! .", "1"),
            ("a", " || ''", "1"),
            ("a", ", ()", "1"),
            ("a", " => abs()", "1"),
        ];
        for (first, link, expected) in chains {
            let source = Source::new("chain", first.to_owned() + &link.repeat(50_000));
            let found = Compiler::new()
                .compile_source(&source)
                .and_then(|x| x.evaluate::<String>(&document));
            assert_eq!(found.map_err(|error| error.to_string()).as_deref(), Ok(expected), "{link}");
        }
    });
}

#[test]
fn recursion_goes_ten_thousand_calls_deep_but_not_on_for_ever() {
    on_small_stack(|| {
        let count = "let $f := function($f, $n) { if ($n = 0) then 0 else 1 + $f($f, $n - 1) } return $f($f, 10000)";
        assert_eq!(value(count), Ok(10_000));
        let shallow = Context::new().limits(Limits::default().call_depth(100));
        assert_eq!(code_of(count, &shallow), "WEAVER_EVAL_LIMIT");
        for body in ["1 + $f($f)", "$f($f)", "for-each($f, $f)"] {
            let endless = format!("let $f := function($f) {{ {body} }} return $f($f)");
            assert_eq!(code_of(&endless, &Context::new()), "WEAVER_EVAL_LIMIT", "{body}");
        }
    });
}

#[test]
fn deeply_nested_values_are_dropped() {
    on_small_stack(|| {
        for wrap in
            ["[$inner]", "map { 1: $inner }", "function() { $inner }", "[(1, map { 1: $inner })]"]
        {
            let build = format!("fold-left(1 to {DEEP}, (), function($inner, $i) {{ {wrap} }})");
            assert_eq!(value::<Sequence>(&build).unwrap().len(), 1);
        }
    });
}

#[test]
fn deeply_nested_values_are_walked() {
    on_small_stack(|| {
        let build = format!("fold-left(1 to {DEEP}, 7, function($inner, $i) {{ [$inner] }})");
        let context = Context::new().variable("deep", value::<Sequence>(&build).unwrap());
        let walks = "data($deep), array:flatten($deep), number(deep-equal($deep, $deep)), array:size(map:find($deep, 1)),
            string-length(serialize($deep, map { 'method': 'json' }))";
        let xpath = Compiler::new().variable("deep").compile(walks).unwrap();
        assert_eq!(xpath.evaluate_with((), &context), Ok(vec![7, 7, 1, 0, 2 * DEEP + 1]));
    });
}

#[test]
fn a_shared_member_is_matched_against_a_type_once() {
    for (wrap, open) in [("[$x, $x]", "array("), ("map { 1: $x, 2: $x }", "map(xs:integer, ")] {
        for (core, expected) in [("xs:integer", true), ("xs:string", false)] {
            let shared = format!("fold-left(1 to 60, 7, function($x, $i) {{ {wrap} }})");
            let test = format!("{shared} instance of {}", nested(open, core, ")", 60));
            assert_eq!(value(&test), Ok(expected), "{wrap} {core}");
        }
    }
    let at_two_depths =
        "let $x := [[1]] return [$x, [$x]] instance of array(array(array(xs:integer)))";
    assert_eq!(value(at_two_depths), Ok(false));
}

#[test]
fn a_range_takes_no_room() {
    on_small_stack(|| {
        for optimize in [true, false] {
            let xpath =
                Compiler::new().optimize(optimize).compile("count(1 to 2000000000)").unwrap();
            assert_eq!(xpath.evaluate(()), Ok(2_000_000_000));

            let wide = "let $first := 100000000000000000000, $all := $first to $first + 2000000000
                return (count($all), (subsequence($all, count($all)), subsequence($all, 5, 2)) ! (. - $first),
                    count(distinct-values($all)), count($first to $first), count($first to 1),
                    number($all instance of xs:integer+), number($first + 9 = $all))";
            let found = Compiler::new().optimize(optimize).compile(wide).unwrap().evaluate(());
            assert_eq!(
                found,
                Ok(vec![2_000_000_001, 2_000_000_000, 4, 5, 2_000_000_001, 1, 0, 1, 1])
            );
        }
    });
}

#[test]
fn expressions_nest_a_thousand_deep_unless_set_otherwise() {
    on_small_stack(|| {
        let document = Document::parse("<a/>").unwrap();
        let forms = [
            ("(", ")"),
            ("abs(", ")"),
            ("[", "]"),
            (".[", "]"),
            ("if (.) then ", " else 0"),
            ("function() {", "}"),
        ];
        for (open, close) in forms {
            let source = Source::new("nested", nested(open, "1", close, 1000));
            let xpath = Compiler::new().compile_source(&source).unwrap();
            assert_eq!(xpath.evaluate::<Sequence>(&document).unwrap().len(), 1, "{open}");
            assert!(Compiler::new().explain(&source, Stage::Plan).is_ok());
            for depth in [1001, DEEP] {
                assert_eq!(code_of(&nested(open, "1", close, depth), &Context::new()), "XPDY0130");
            }
        }
        let deeper =
            Compiler::new().max_nesting(5000).compile(&nested("-(", "a", ")", 5000)).unwrap();
        assert_eq!(deeper.evaluate(&Document::parse("<a>1</a>").unwrap()), Ok(1));
    });
}

#[test]
fn regexes_and_json_nest_a_thousand_deep() {
    on_small_stack(|| {
        let regex = |depth| format!("matches('a', '{}')", nested("(", "a", ")", depth));
        let json = |depth| format!("parse-json('{}') = 1", nested("[", "1", "]", depth));
        for (expression, code) in
            [(regex as fn(usize) -> String, "XPDY0130"), (json, "WEAVER_EVAL_LIMIT")]
        {
            assert_eq!(value(&expression(1000)), Ok(true));
            for depth in [1001, DEEP] {
                assert_eq!(code_of(&expression(depth), &Context::new()), code);
            }
        }
    });
}

#[test]
fn the_nesting_of_regexes_and_json_can_be_set() {
    let xpath =
        Compiler::new().variable("v").compile("matches($v, '(1)'), parse-json($v) = 1").unwrap();
    let run = |limits| {
        let context = Context::new().variable("v", "[1]").limits(limits);
        xpath.evaluate_with::<Vec<bool>>((), &context).map_err(|error| error.code().to_owned())
    };
    assert_eq!(run(Limits::default().regex_depth(1).json_depth(1)), Ok(vec![true, true]));
    assert_eq!(run(Limits::default().regex_depth(0)), Err("XPDY0130".into()));
    assert_eq!(run(Limits::default().json_depth(0)), Err("WEAVER_EVAL_LIMIT".into()));
}

#[test]
fn a_document_too_large_is_refused_with_the_way_to_stream_it() {
    let error = Document::load("<a><b/><b/></a>", "big.xml", &ParseOptions::new().max_bytes(10))
        .unwrap_err();
    assert_eq!(error.code(), "WEAVER_XML_LIMIT");
    assert!(error.for_command().render().contains("--each"));
}

/// Each would run for minutes or more.
const LONG_RUNS: [&str; 11] = [
    "sum(100000000000000000000 to 100000000200000000000)",
    "deep-equal(100000000000000000000 to 100000000200000000000, 100000000000000000000 to 100000000200000000000)",
    "some $i in 1 to 2000000000, $j in 1 to 2000000000 satisfies $i + $j = 0",
    "count((1 to 200000000000)[. mod 7 = 8])",
    "fold-left(1 to 200000000000, 0, function($sum, $i) { $sum + $i })",
    "count(for $i in 1 to 200000000000 return ()[$i])",
    "count((1 to 200000000000) ! .[. < 0])",
    "count(filter(1 to 200000000000, empty#1))",
    "map {}?(1 to 200000000000)",
    "count(index-of(1 to 200000000000, 0.5e0))",
    "let $f := function($f, $n) { $n = 0 or ($f($f, $n - 1) and $f($f, $n - 1)) } return $f($f, 60)",
];

#[test]
fn a_timeout_or_a_deadline_ends_a_long_run() {
    on_small_stack(|| {
        for expression in LONG_RUNS {
            let context = Context::new().timeout(Duration::from_millis(5));
            assert_eq!(code_of(expression, &context), "WEAVER_EVAL_TIMEOUT", "{expression}");
        }
        assert_eq!(
            code_of(LONG_RUNS[0], &Context::new().deadline(Instant::now())),
            "WEAVER_EVAL_TIMEOUT"
        );
    });
}

/// Each element's string value is a pass over those inside it, so one call would take minutes.
#[test]
fn a_timeout_ends_one_call_over_many_long_values() {
    on_small_stack(|| {
        let document = Document::parse(nested("<a>", "<b>1</b><b>2</b>", "</a>", DEEP)).unwrap();
        let context = Context::new().timeout(Duration::from_millis(50));
        for expression in [
            "avg(//a)",
            "max(//a)",
            "data(//a)",
            "data([//a])",
            "distinct-values(//a)",
            "string-join(//a)",
            "sort(//a)",
            "'x' = //a",
            "//a = //b",
            "//a[. = 'x']",
            "for $b in //b return //a[. = $b]",
        ] {
            let result = XPath::compile(expression).unwrap().evaluate_with(&document, &context);
            let code = result.map(|_: Sequence| ()).map_err(|error| error.code().to_owned());
            assert_eq!(code, Err("WEAVER_EVAL_TIMEOUT".into()), "{expression}");
        }
    });
}

#[test]
fn cancelling_ends_a_run_that_is_under_way() {
    on_small_stack(|| {
        let cancellation = Cancellation::new();
        let context = Context::new().cancellation(&cancellation);
        let cancel_at = move |i: i64| {
            if i == 10_000 {
                cancellation.cancel();
            }
            true
        };
        let compiler = Compiler::new().function("step", cancel_at);
        let xpath = compiler.compile("every $i in 1 to 200000000000 satisfies step($i)").unwrap();
        assert_eq!(
            xpath.evaluate_with::<bool>((), &context).unwrap_err().code(),
            "WEAVER_EVAL_CANCELLED"
        );
    });
}

#[test]
fn sequences_strings_and_numbers_are_capped() {
    on_small_stack(|| {
        let limits = Limits::default().items(1000).string_bytes(10_000).number_digits(1000);
        let context = Context::new().limits(limits);
        let grow =
            |start, step| format!("fold-left(1 to 20, {start}, function($x, $i) {{ {step} }})");
        let growing = [
            grow("1", "($x, $x)"),
            grow("1", "insert-before($x, 1, $x)"),
            grow("(1, 2)", "for $a in $x return $x"),
            grow("(1, 2)", "$x ! $x"),
            grow("(1, 2)", "for-each($x, function($a) { $x })"),
            grow("[1]", "array:join(($x, $x))"),
            format!("data({})", grow("1", "[$x, $x]")),
            format!("array:flatten({})", grow("1", "[$x, $x]")),
            format!("serialize({}, map {{ 'method': 'json' }})", grow("1", "[$x, $x]")),
            grow("'a'", "$x || $x"),
            grow("'a'", "concat($x, $x)"),
            grow("'a'", "string-join(($x, $x))"),
            grow("'a'", "replace($x, 'a', 'aa')"),
            grow("'%%'", "encode-for-uri($x || $x)"),
            grow("'\"'", "serialize($x, map { 'method': 'json' })"),
            grow("7", "$x * $x"),
            grow("1.7", "$x * $x"),
            "array { 1 to 2000 }".to_owned(),
            "map:merge((1 to 2000) ! map { .: 1 })".to_owned(),
            "sort(1 to 2000, (), abs#1)".to_owned(),
            "distinct-values(1 to 2000) ! string()".to_owned(),
        ];
        let uncapped: Vec<_> =
            growing.iter().filter(|e| code_of(e, &context) != "WEAVER_EVAL_LIMIT").collect();
        assert!(uncapped.is_empty(), "{uncapped:#?}");
    });
}

#[test]
fn a_value_that_took_no_room_is_capped_where_it_becomes_a_rust_value() {
    let context = Context::new().limits(Limits::new().items(1000));
    let compiler = Compiler::new().function("length", |numbers: Vec<i64>| numbers.len());
    let run = |expression: &str, context: &Context| {
        let numbers = compiler.compile(expression).unwrap().evaluate_with::<Vec<i64>>((), context);
        numbers.map(|numbers| numbers.len()).map_err(|error| error.code().to_owned())
    };
    let refused = Err("WEAVER_EVAL_LIMIT".to_owned());
    assert_eq!(run("1 to 1000", &context), Ok(1000));
    assert_eq!(run("1 to 1001", &context), refused);
    assert_eq!(run("length(1 to 1000)", &context), Ok(1));
    assert_eq!(run("length(1 to 1001)", &context), refused);
    assert_eq!(run("1 to 200000000000", &Context::new()), refused);
    let range: Sequence = value("1 to 200000000000").unwrap();
    assert_eq!(range.convert::<Vec<i64>>().unwrap_err().code(), "WEAVER_EVAL_LIMIT");
}

#[cfg(feature = "serde_json")]
#[test]
fn shared_members_are_capped_where_they_become_json() {
    let context = Context::new().limits(Limits::new().items(1000));
    let as_json = |expression: &str| {
        XPath::compile(expression).unwrap().evaluate_with::<serde_json::Value>((), &context)
    };
    assert_eq!(as_json("array { 1 to 1000 }").unwrap()[999], 1000);
    for expression in [
        "[1 to 200000000000]",
        "fold-left(1 to 60, (), function($x, $i) { [$x, $x] })",
        "fold-left(1 to 60, (), function($x, $i) { map { 1: $x, 2: $x } })",
    ] {
        assert_eq!(as_json(expression).unwrap_err().code(), "WEAVER_EVAL_LIMIT", "{expression}");
    }
}
