use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::Duration;

use weaver_xpath::{Compiler, Context, Document, Item, Sequence, XPath, xpath};

fn shelf() -> Document {
    Document::parse("<shelf xmlns='urn:books'><book>Dune</book><book>Emma</book></shelf>").unwrap()
}

#[test]
fn takes_each_setting() {
    let xpath = xpath!(
        "string(//book), //b:book[$n], static-base-uri()",
        default_element_namespace("urn:books"),
        namespace("b", "urn:books"),
        variable("n"),
        base_uri("https://example.org/"),
        xpath_1_0_compatibility(true),
    );
    let found: Vec<String> =
        xpath.evaluate_with(&shelf(), &Context::new().variable("n", 2)).unwrap();
    assert_eq!(found, ["Dune", "Emma", "https://example.org/"]);
}

#[test]
fn a_function_may_be_a_path_or_capture_its_surroundings() {
    fn twice(text: String) -> String {
        text.repeat(2)
    }
    // Names that the expansion uses itself.
    let (code, evaluate) = (Arc::new(AtomicI64::new(0)), 10);
    let xpath = xpath!(
        "for $i in 1 to 2 return my:twice('x') || next()",
        namespace("my", "urn:mine"),
        function("my:twice#1", twice),
        function("next", move || code.fetch_add(evaluate, Ordering::Relaxed)),
    );
    assert_eq!(xpath.evaluate::<Vec<String>>(()).unwrap(), ["xx0", "xx10"]);
}

#[test]
fn arguments_are_converted_to_the_real_types_of_a_function() {
    type Count = Option<i64>;
    let text = "next(xs:untypedAtomic('1')), next(string(.))";
    let next = |count: Count| count.map(|count| count + 1);
    let interpreted = Compiler::new().function("next", next).compile(text);
    let generated = xpath!(
        "next(xs:untypedAtomic('1')), next(string(.))",
        function("next", |count: Count| count.map(|count| count + 1)),
    );
    let error = generated.evaluate::<Sequence>(&shelf()).unwrap_err();
    assert_eq!((error.code(), error.primary().text()), ("XPTY0004", "string(.)"));
    let expected = interpreted.and_then(|xpath| xpath.evaluate::<Sequence>(&shelf())).unwrap_err();
    assert_eq!(error.primary(), expected.primary());
}

#[test]
fn function_items_cross_between_the_backends() {
    let generated = xpath!("function($n) { $f($n) * 2 }", variable("f"));
    let interpreted = Compiler::new().variable("f").compile("function($n) { $f($n) + 1 }").unwrap();
    let mut function: Item = XPath::compile("abs#1").unwrap().evaluate(()).unwrap();
    for wrap in [&generated, &interpreted, &generated, &generated] {
        function = wrap.evaluate_with((), &Context::new().variable("f", function)).unwrap();
    }
    let context = Context::new().variable("f", function);
    assert_eq!(xpath!("$f(-3)", variable("f")).evaluate_with::<i64>((), &context).unwrap(), 28);
}

#[test]
fn limits_hold_on_a_small_stack() {
    let endless = || {
        let recursion = xpath!("let $f := function($f) { 1 + $f($f) } return $f($f)");
        let error = recursion.evaluate::<i64>(()).unwrap_err();
        assert_eq!(error.detail("limit"), Some("call_depth"));

        let long = xpath!("sum(for $i in 1 to 999999999999999 return $i mod 2)");
        let context = Context::new().timeout(Duration::from_millis(1));
        assert_eq!(
            long.evaluate_with::<i64>((), &context).unwrap_err().code(),
            "WEAVER_EVAL_TIMEOUT"
        );
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(endless).unwrap().join().unwrap();
}

#[test]
fn explains_an_empty_result() {
    let warnings = xpath!("//book").empty_result_warnings(&shelf());
    assert_eq!(warnings, XPath::compile("//book").unwrap().empty_result_warnings(&shelf()));
    assert_eq!(warnings[0].code(), "WEAVER_NAME_NAMESPACE");
}
