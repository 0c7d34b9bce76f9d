use weaver_xdm::FocusUse;

use crate::{parse, prepare};

#[test]
fn names_resolve() {
    let explain = |text: &str| {
        let ast = parse(text);
        format!("{text}\n{}\n", prepare(&ast).unwrap().explain(&ast))
    };
    let explained = [
        "a/@b/p:c/Q{ urn:x }*/*:d/element(e)/processing-instruction(' f ')",
        "let $a := $outer, $a := $a return (for $outer in $a return $outer, $a, $outer)",
        "function($a as xs:int?, $b) as map(xs:string, node()*) { $b, 'it''s', 1.50, 1e1 }",
        "1 => count() => p:half() => xs:NMTOKENS(), count#1, . cast as xs:date",
    ]
    .map(explain);
    insta::assert_snapshot!(explained.concat());
}

#[test]
fn facts_are_those_of_the_outer_focus() {
    let position = FocusUse { position: true, ..FocusUse::NONE };
    for (text, focus, pure) in [
        ("1 + $outer", FocusUse::NONE, true),
        ("/", FocusUse::ITEM, true),
        ("?key", FocusUse::ITEM, true),
        ("a[position()]", FocusUse::ITEM, true),
        ("$outer[position()]/a ! .", FocusUse::NONE, true),
        ("position() ! a", position, true),
        ("$outer?(position())", position, true),
        ("position#0", position, true),
        ("function() { trace(.) }", FocusUse::NONE, true),
        ("$outer[trace(.)]", FocusUse::NONE, false),
        ("$outer(1)", FocusUse::NONE, false),
        ("1 => $outer()", FocusUse::NONE, false),
    ] {
        let ast = parse(text);
        let facts = prepare(&ast).unwrap().facts(ast.root());
        assert_eq!((facts.focus, facts.pure), (focus, pure), "{text}");
    }
}

#[test]
fn long_chains_and_deep_nesting_fit_a_small_stack() {
    let test = || {
        let bindings: String = (1..50_000).map(|n| format!(", $v{n} := $v0")).collect();
        let ast = parse(&format!("let $v0 := 0{bindings} return $v49999"));
        assert_eq!(prepare(&ast).unwrap().slot_count(), 50_000);
        for text in [
            format!("1{}", "+1".repeat(50_000)),
            format!("a{}", "/a[1]".repeat(50_000)),
            format!("{}1{}", "count(1 + -a/a[".repeat(500), "])".repeat(500)),
            format!("1 instance of {}item(){}", "array(".repeat(1000), ")".repeat(1000)),
        ] {
            let ast = parse(&text);
            assert!(prepare(&ast).unwrap().explain(&ast).len() > text.len());
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
