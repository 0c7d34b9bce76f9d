use std::error::Error;
use std::num::ParseIntError;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

use weaver_xpath::{Compiler, Diagnostic, Document, Fault, Node, fault};

fn compiler() -> Compiler {
    Compiler::new()
        .namespace("my", "urn:my")
        .function("my:repeat", |text: String, times: Option<usize>| vec![text; times.unwrap_or(1)])
        .function("my:line", |node: Node| node.location().line())
        .function("my:hex", |text: String| i64::from_str_radix(&text, 16))
        .function("refuse", || Err::<bool, Fault>(fault!(APP_REFUSED, "not today")))
}

fn run(expression: &str) -> Result<Vec<String>, Diagnostic> {
    compiler().compile(expression)?.evaluate(&Document::parse("<a n='2'>\n<b>x</b></a>")?)
}

#[test]
fn arguments_are_converted_as_for_a_standard_function() {
    assert_eq!(
        run("my:repeat(//b, /a/@n), my:repeat('y', ()), my:line(//b)").unwrap(),
        ["x", "x", "y", "2"]
    );
}

#[test]
fn an_extension_is_a_function_item_too() {
    let expression = "for-each('a', my:hex#1), my:repeat(?, 1)('b'), function-lookup(xs:QName('my:hex'), 1)('c')";
    assert_eq!(run(expression).unwrap(), ["10", "b", "12"]);
}

#[test]
fn the_signature_follows_from_the_closure() {
    let functions = compiler().functions();
    assert_eq!(
        functions.iter().find(|function| function.name() == "my:repeat").unwrap().to_string(),
        "my:repeat($arg1 as xs:string, $arg2 as xs:integer?) as xs:string*"
    );
}

#[test]
fn calls_are_checked_when_they_are_compiled() {
    let error = |expression| compiler().compile(expression).unwrap_err();
    assert_eq!(error("my:repeat('a')").code(), "XPST0017");
    assert_eq!(error("my:repaet('a', 1)").code(), "XPST0017");
    let unfit = error("my:repeat('a', 'twice')");
    assert_eq!((unfit.code(), unfit.primary().text()), ("XPTY0004", "'twice'"));
}

#[test]
fn errors_are_located_at_the_call_and_keep_their_cause() {
    let failed = run("1, my:hex(//b)").unwrap_err();
    assert_eq!((failed.code(), failed.primary().text()), ("WEAVER_FUNCTION_FAILED", "my:hex(//b)"));
    assert!(failed.source().unwrap().is::<ParseIntError>());

    let refused = run("1, refuse()").unwrap_err();
    assert_eq!((refused.code(), refused.primary().text()), ("APP_REFUSED", "refuse()"));

    let out_of_range = run("my:repeat('a', 0 - 1)").unwrap_err();
    assert_eq!((out_of_range.code(), out_of_range.primary().text()), ("XPTY0004", "0 - 1"));
}

#[test]
fn calls_are_neither_folded_nor_hoisted() {
    let counter = Arc::new(AtomicI64::new(0));
    let next = move || counter.fetch_add(1, Ordering::Relaxed);
    let xpath =
        Compiler::new().function("next", next).compile("for $i in 1 to 3 return next()").unwrap();
    assert_eq!(xpath.evaluate(()), Ok(vec![0, 1, 2]));
}
