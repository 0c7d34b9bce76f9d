use weaver_diag::Diagnostic;

use crate::{context, parse, prepare};

fn brief<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> String {
    let one = |found: &Diagnostic| format!("{} {}", found.code(), found.primary().text());
    diagnostics.into_iter().map(one).collect::<Vec<_>>().join(", ")
}

#[test]
fn each_static_error_has_its_code_and_place() {
    for (text, expected) in [
        ("$x", "XPST0008 $x"),
        ("let $x := $x return 1", "XPST0008 $x"),
        ("(for $x in 1 return $x), $x", "XPST0008 $x"),
        ("schema-element(a)", "XPST0008 a"),
        ("element(a, xs:nothing)", "XPST0008 xs:nothing"),
        ("nothing()", "XPST0017 nothing"),
        ("count()", "XPST0017 count"),
        ("1 => count(2)", "XPST0017 count"),
        ("count#2", "XPST0017 count"),
        ("xs:NOTATION('a')", "XPST0017 xs:NOTATION"),
        ("xs:int(1, 2)", "XPST0017 xs:int"),
        ("1 instance of integer", "XPST0051 integer"),
        ("1 treat as xs:IDREFS", "XPST0051 xs:IDREFS"),
        ("1 cast as xs:anyAtomicType", "XPST0080 xs:anyAtomicType"),
        ("1 castable as xs:anySimpleType", "XPST0080 xs:anySimpleType"),
        ("1 cast as xs:untyped", "XQST0052 xs:untyped"),
        ("1 cast as xs:nothing", "XQST0052 xs:nothing"),
        ("q:*", "XPST0081 q"),
        ("schema-element(q:a)", "XPST0081 q"),
        ("function($p:a, $Q{urn:p}a) {}", "XQST0039 $Q{urn:p}a"),
        ("Q{http://www.w3.org/2000/xmlns/}a", "XQST0070 Q{http://www.w3.org/2000/xmlns/}a"),
        ("processing-instruction('a b')", "XPTY0004 'a b'"),
        ("p:half('one')", "XPTY0004 'one'"),
        ("count#1000001", "XPDY0130 1000001"),
    ] {
        assert_eq!(brief(prepare(&parse(text)).expect_err(text).all()), expected, "{text}");
    }
}

const MANY: &str = "nothing($x, q:a/q:b) instance of map(r:k, xs:v)";

#[test]
fn independent_errors_come_in_one_run() {
    assert_eq!(
        brief(prepare(&parse(MANY)).unwrap_err().all()),
        "XPST0017 nothing, XPST0008 $x, XPST0081 q, XPST0081 r, XPST0051 xs:v"
    );
}

#[test]
fn prefixes_can_be_checked_alone() {
    let errors = weaver_xpath_sema::unbound_prefixes(&parse(MANY), &context());
    assert_eq!(brief(&errors), "XPST0081 q, XPST0081 r");
}

#[test]
fn only_likely_mistakes_get_a_warning() {
    let warnings = |text: &str| brief(prepare(&parse(text)).unwrap().warnings());
    assert_eq!(warnings("a[0]"), "WEAVER_XPATH_NO_SUCH_POSITION 0");
    assert_eq!(warnings("(a)[position() = -2]"), "WEAVER_XPATH_NO_SUCH_POSITION -2");
    assert_eq!(warnings("a[(b = 1) || (c = 2)]"), "WEAVER_XPATH_LIKELY_MISTAKE ||");
    for text in ["a[1]", "a[b = 0]", "[0]", "a/[b, c]", "a[b = c || d]", "a[true]", "a = 1 or b"] {
        assert_eq!(warnings(text), "", "{text}");
    }
}
