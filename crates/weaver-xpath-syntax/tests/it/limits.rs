use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use weaver_diag::Source;
use weaver_xpath_syntax::{Options, parse_template};

use crate::parse;

fn on_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

fn nest(open: &str, core: &str, close: &str, levels: usize) -> String {
    [&open.repeat(levels), core, &close.repeat(levels)].concat()
}

#[test]
fn nesting_works_up_to_the_limit() {
    on_small_stack(|| {
        for (before, open, core, close) in [
            ("", "(", "1", ")"),
            ("", "a[", "1", "]"),
            ("", "f(1 or 1 and 1 = 1 || 1 to 1 + 1 * a | a except -a!a/", "a", ")"),
            ("", "function() {", "1", "}"),
            ("", "map { 1: ", "1", "}"),
            ("", "if (1) then 1 else ", "1", ""),
            ("1 instance of ", "array(", "item()", ")"),
        ] {
            let ast = parse(&format!("{before}{}", nest(open, core, close, 1000))).unwrap();
            assert!(ast.clone().to_string().lines().count() > 1);
            let error = parse(&format!("{before}{}", nest(open, core, close, 1001))).unwrap_err();
            assert_eq!(error.code(), "XPDY0130");
        }
    });
}

#[test]
fn the_limit_can_be_set() {
    on_small_stack(|| {
        let source = Source::new("query", nest("(", "1", ")", 20_000));
        assert!(Options::new().max_nesting(20_000).parse(&source).is_ok());
        let error = Options::new().max_nesting(3).parse(&source).unwrap_err();
        assert_eq!(error.primary().start(), 4);
    });
}

#[test]
fn a_chain_is_not_nesting() {
    on_small_stack(|| {
        for (first, link, last) in [
            ("1", "+1", ""),
            ("a", "/a", ""),
            ("a", "!a", ""),
            ("a", "[1]", ""),
            ("$f", "(1)", ""),
            ("1", "=>f()", ""),
            ("let $a := 1", ",$a:=1", " return 1"),
        ] {
            let ast = parse(&[first, &link.repeat(50_000), last].concat()).unwrap();
            assert!(ast.to_string().lines().count() > 50_000);
        }
        assert!(parse(&nest("-", "1", "", 50_000)).is_ok());
        assert!(parse(&(nest("(:", "", ":)", 50_000) + "1")).is_ok());
    });
}

fn soup() -> impl Strategy<Value = String> {
    let pieces: Vec<_> = "a p:a $ $a 1 1. 1e 'x' ' \" “ é \u{a0} ( ) [ ] { } Q{ (: :) / // . .. @ * : :: := \
        , ? # ! = == => < > | || & && % ; \\ ` - + ~ ^ if then else for let in return where order by \
        map array function text child as instance of cast not and AND is div"
        .split(' ')
        .chain([" "; 20])
        .collect();
    prop::collection::vec(prop::sample::select(pieces), 0..9).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(Config {
        cases: 5000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_text_gives_a_tree_or_a_located_error(text in soup()) {
        for result in [parse(&text), parse_template(&Source::new("attribute", &*text))] {
            match result {
                Ok(ast) => {
                    let root = ast.span(ast.root());
                    prop_assert!(ast.ids().all(|id| root.to(ast.span(id)) == root));
                }
                Err(error) => {
                    prop_assert!(error.primary().end() <= text.len() as u64);
                    prop_assert!(error.render().starts_with("error[X"));
                }
            }
        }
    }
}
