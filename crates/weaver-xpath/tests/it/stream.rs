//! An expression that may run on records must give what it gives in the whole document.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use weaver_xpath::stream::{RecordPath, Records};
use weaver_xpath::{Compiler, Diagnostic, Document, Node, ParseOptions, Sequence, Source, XPath};

const XML: &str = "<!--top--><shop xmlns:p='urn:p' id='s' xml:lang='en'>open<note xml:id='n'>1</note>\
    <shelf id='a'><item id='1'><name>tea</name><price>2</price></item>mid\
    <item id='2'><name>jam<name>pot</name></name><price ref='n'>3</price></item></shelf>\
    <shelf id='b'><name>last</name><item id='3'/></shelf></shop>";

fn for_records(expression: &str) -> Result<XPath, Diagnostic> {
    Compiler::new().compile_for_records(&Source::new("expression", expression))
}

/// The items or the error's code, for each record and for each of the same elements when loaded.
fn streamed_and_whole(xpath: &XPath) -> [Vec<String>; 2] {
    let answer = |node: Node| match xpath.evaluate::<Sequence>(&node) {
        Ok(items) => items.iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "),
        Err(error) => error.code().to_owned(),
    };
    let records = Records::new(
        XML.as_bytes(),
        "shop.xml",
        &RecordPath::new("//item").unwrap(),
        &ParseOptions::new(),
    );
    let items: Vec<Node> =
        XPath::compile("//item").unwrap().evaluate(&Document::parse(XML).unwrap()).unwrap();
    [
        records.map(|record| answer(record.unwrap().into_node())).collect(),
        items.into_iter().map(answer).collect(),
    ]
}

#[test]
fn what_a_record_is_promised_is_allowed() {
    for expression in [
        ".",
        "string(name) || position() || last()",
        "../@id, name(..), ancestor::*/@*, ../namespace::p",
        "string-join(ancestor-or-self::*!local-name(), '/')",
        "/shop/@id, name(/*), root()/*/@id, count(ancestor::node())",
        "ancestor::shelf[@id = 'a']/@id, parent::shelf instance of element()",
        "if (parent::shelf and .. is ancestor::*[1]) then lang('en') else base-uri(..)",
        "name/following-sibling::*, .//name/.., .//text()/preceding-sibling::node()",
        "let $shelf := .. return ($shelf/@id, in-scope-prefixes($shelf) => sort())",
        "map { 'id': string(@id), 'shelf': string(../@id), 'prices': array { price } }",
        "[.., .]?1/@id",
        "sort(*, (), function($child) { string($child) })",
        "for-each(ancestor::*, name#1), for-each(ancestor::*, function($outer) { $outer/@id })",
        "fold-left(.//price, 0, function($sum, $price) { $sum + $price })",
        "parse-xml('<a><b/><c/></a>')//b/following::*/path()",
        "serialize(.), deep-equal(., name)",
    ] {
        let xpath = for_records(expression).unwrap_or_else(|error| panic!("{}", error.render()));
        let [streamed, whole] = streamed_and_whole(&xpath);
        assert_eq!(streamed, whole, "{expression}");
    }
}

#[test]
fn what_would_be_answered_wrongly_is_refused() {
    for expression in [
        "/",
        "exists(ancestor::*[. = 'last'])",
        "..!string-length()",
        "count(../*)",
        "/shop/note",
        "count(/node())",
        "name/../../item",
        "../@id/../item",
        "count(preceding::*)",
        "serialize(..)",
        "[..]",
        "map { 'up': .. }?up => string()",
        "map { 'last': 1 }(..)",
        "let $f := string#1 return $f(..)",
        "..!string#0()",
        "concat(?, '')(..)",
        "function($x as xs:string) { $x }(..)",
        "function($f as function(xs:string) as item()) { $f }(function($x) { $x instance of xs:string and $x eq 'last' })(..)",
        "function-lookup(xs:QName('fn:path'), 0)()",
        "apply(data#1, [..])",
        "fold-left(1 to 2, name, function($node, $n) { $node/.. })/*",
        "let $up := function($up, $n) { if ($n/@id = 's') then $n/note else $up($up, $n/..) } return $up($up, .)",
        "random-number-generator(1)?permute(..)/*",
    ] {
        let [streamed, whole] = streamed_and_whole(&XPath::compile(expression).unwrap());
        assert_ne!(streamed, whole, "{expression}");
        assert_eq!(for_records(expression).unwrap_err().code(), "WEAVER_XPATH_NOT_STREAMABLE");
    }
}

#[test]
fn refusals_give_their_reason() {
    let expressions = [
        "//name",
        "../name",
        "let $shelf := .. return string($shelf)",
        "..",
        "following-sibling::item",
        "name/following::price",
        "path()",
        "id(price/@ref)",
        "generate-id(..)",
    ];
    let errors = expressions.map(|expression| for_records(expression).unwrap_err());
    insta::assert_snapshot!(errors.each_ref().map(Diagnostic::render).join("\n"));

    let fix = &errors[0].suggestions()[0];
    let mended = "//name".replace(fix.span().unwrap().text(), fix.replacement().unwrap());
    assert!(for_records(&mended).is_ok());
}

const STEPS: &[&str] = &[
    ".",
    "..",
    "*",
    "name",
    "node()",
    "@id",
    "(/)",
    "root()",
    "ancestor::*",
    "ancestor-or-self::node()",
    "parent::shelf",
    "descendant::*",
    "following-sibling::node()",
    "preceding-sibling::*",
    "namespace::p",
];

/// `A` and `B` stand for subexpressions.
const FORMS: &[&str] = &[
    "(A)/(B)",
    "(A)/(B)",
    "(A)!(B)",
    "(A)//(B)",
    "(A)[B]",
    "(A)[1]",
    "(A)|(B)",
    "(A) except (B)",
    "(A, B)",
    "(A) = (B)",
    "count(A)",
    "(A)!name()",
    "(A)!string()",
    "data(A)",
    "reverse(A)",
    "innermost(A)",
    "sort(A)",
    "[A, B]?2",
    "array { A }(1)",
    "map:entry(1, A)?*",
    "for $x in A return $x!(B)",
    "for-each(A, function($x) { $x!(B) })",
    "filter(A, function($x) { boolean($x!(B)) })",
    "fold-left(1 to 2, A, function($x, $n) { $x!(B) })",
    "(let $y := A return function() { $y })()",
];

fn expression() -> impl Strategy<Value = String> {
    select(STEPS).prop_map(String::from).prop_recursive(3, 8, 2, |inner| {
        (select(FORMS), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 500,
        max_global_rejects: 10_000,
        rng_seed: RngSeed::Fixed(1999),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn an_expression_that_is_allowed_gives_the_whole_document_s_answer(expression in expression()) {
        let xpath = for_records(&expression);
        prop_assume!(xpath.is_ok());
        let [streamed, whole] = streamed_and_whole(&xpath.unwrap());
        prop_assert_eq!(streamed, whole);
    }
}
