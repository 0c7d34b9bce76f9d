use weaver_diag::Source;
use weaver_xpath_syntax::ast::{Expr, TemplatePart};
use weaver_xpath_syntax::parse_template;

use crate::parse;

fn trees(texts: &[&str]) -> String {
    texts.iter().map(|text| format!("{text}\n{}\n", parse(text).unwrap())).collect()
}

#[test]
fn paths() {
    insta::assert_snapshot!(trees(&[
        "/",
        "//item[@id = 7][2]/../name",
        "ancestor-or-self::p:*/*:b/Q{urn:x}*/Q{urn:x}c/@*",
        "$doc/(a | b)/string()",
        "document-node(element(a, xs:untyped?))/processing-instruction('x')",
    ]));
}

#[test]
fn operators() {
    insta::assert_snapshot!(trees(&[
        "a or b and c = d || e to f + g * h | i except j",
        "1 - 2 + 3 * 4 div 5 - 6",
        "a eq b, a is b, a << b",
        "-+-a!b => f(?, 2) => $g() cast as xs:int? instance of item()+",
        "div div div",
    ]));
}

#[test]
fn clauses_and_primaries() {
    insta::assert_snapshot!(trees(&[
        "for $a in 1, $b in 2.5 return let $c := 1e3 return if ($a) then 'it''s' else ()",
        "every $x in . satisfies $x (: why (: not :) :)",
        "function($a as xs:string*, $b) as map(*) {}(1, ?)[1]",
        "map { 'a': [1, 2], $m?k:array { 3 } }?a?1?(2)?*[?x]",
        "fn:concat#3",
    ]));
}

#[test]
fn accepts_the_corners_of_the_grammar() {
    for text in [
        "(/) * 5",
        "5 * /",
        "/ < 5",
        "/ union",
        "/[1]",
        "if",
        "for",
        "for[let]/some/map/array/function/text",
        "4 treat as item() + - 5",
        "f instance of function() as xs:string*",
        "f instance of (function(item(), array(*)) as empty-sequence())?",
        "$ a",
        "child :: a",
        "text ( )",
        "a(: c :)(1)",
        "let $a:=1 return$a",
        "1.e2, .5, 1.",
        "map{a:b:c, *:*, a:*:c, *:b:c, 1:2}",
        "map{$m?*:a}",
        "map{1 instance of item()*:a}",
        "a -b, a- -b",
        "é/名前",
        "Q{}a",
        "fn:if(1)",
    ] {
        parse(text).unwrap();
    }
}

#[test]
fn refuses_what_the_constraints_forbid() {
    for text in [
        "",
        "/ * 5",
        "//",
        "10div 3",
        "10 div3",
        "1e",
        "1.2.3",
        "a- b",
        "a : b",
        "a: *",
        "* :a",
        "Q{a} b",
        "Q{a{}b",
        "4 treat as item() + 5",
        "1 = 2 = 3",
        "1 to 2 to 3",
        "1 + if (a) then b else c",
        "1 cast as xs:int cast as xs:int",
        "item()",
        "switch(1)",
        "text#0",
        "map{a:b}",
        "$m?a:b",
        "$m?1.0",
        "a?b",
        "1 instance of empty-sequence()?",
        "1 instance of function()",
        "attribute(a, t?)",
        "processing-instruction(a:b)",
        "document-node(text())",
        "(: (: :) 1",
        "'\u{1}'",
        "f(1,)",
    ] {
        assert_eq!(parse(text).expect_err(text).code(), "XPST0003", "{text}");
    }
}

#[test]
fn templates() {
    let template = |text: &str| parse_template(&Source::new("attribute", text));
    let ast = template("a{{b}}{@c, '}'}(:{}{map{1:2}}}}").unwrap();
    insta::assert_snapshot!(ast);
    let Expr::Template(parts) = &ast[ast.root()] else { panic!("the root is no template") };
    let TemplatePart::Fixed(span) = parts[0] else { panic!("the first part is not fixed") };
    assert_eq!(ast.fixed_text(span), "a{b}");
    assert_eq!(template("").unwrap().to_string(), "template 0..0\n");
    for (text, code) in [("a{b", "XTSE0350"), ("a}b", "XTSE0370"), ("{a b}", "XPST0003")] {
        assert_eq!(template(text).unwrap_err().code(), code);
    }
}
