//! The output formats and the options that go with them.

use crate::support::Scratch;

fn printed(options: &[&str], expression: &str) -> String {
    Scratch::new().out(&[options, &[expression, "shop.xml"]].concat())
}

#[test]
fn text_is_one_item_a_line() {
    let items = "//item[2]/(., @id, text()), 1e6, map { 'k': (1, 2), 'e': () }, [//b], abs#1";
    let expected = r#"<item id="b" price="4">jam &amp; <b>bread</b></item>
b
jam & 
1.0E6
{"k":[1,2],"e":null}
["<b>bread</b>"]
fn:abs#1
"#;
    assert_eq!(printed(&[], items), expected);
}

#[test]
fn json_is_typed() {
    let items = "1, 2.50, 1234567e0, 1e30, true(), 'a\"/', 0e0 div 0, -1e0 div 0, //b, //@id[. = 'a'], [(), (1, 2), []]";
    let expected = r#"1
2.5
1234567
1.0E30
true
"a\"/"
"NaN"
"-INF"
"<b>bread</b>"
"a"
[null,[1,2],[]]
"#;
    assert_eq!(printed(&["-o", "json"], items), expected);
    let indented = "{\n  \"a\": [\n    1\n  ],\n  \"b\": {}\n}\n";
    assert_eq!(printed(&["--output=json", "--indent"], "map { 'a': [1], 'b': map {} }"), indented);
    let scratch = Scratch::new();
    assert_eq!(scratch.error(&["-no", "json", "[abs#1]"])["code"], "SERE0021");
    assert_eq!(scratch.error(&["-no", "json", "map { 1: 1, '1': 2 }"])["code"], "SERE0022");
}

#[test]
fn deep_values_are_printed() {
    let printed = printed(&[], "fold-left(1 to 100000, 1, function($inner, $n) { [$inner] })");
    assert!(printed == format!("{}1{}\n", "[".repeat(100_000), "]".repeat(100_000)));
}

#[test]
fn xml_and_adaptive_are_the_w3c_methods() {
    assert_eq!(printed(&["-o", "xml"], "//b, '<'"), "<b>bread</b>\n&lt;\n");
    assert_eq!(
        printed(&["-o", "xml", "--indent"], "parse-xml('<a><b/></a>')"),
        "<a>\n  <b/>\n</a>\n"
    );
    assert_eq!(Scratch::new().error(&["-o", "xml", "//@id", "shop.xml"])["code"], "SENR0001");
    let adaptive = printed(&["-o", "adaptive"], "//item[1]/@id, 'a', 1e0, map { 1: true() }");
    assert_eq!(adaptive, "id=\"a\"\n\"a\"\n1.0e0\nmap{1:true()}\n");
}

#[test]
fn an_array_is_a_row() {
    let rows = "//item ! [@id, ., 'x,\"y\"', (), (1, 2)], 'alone'";
    let csv = "a,tea,\"x,\"\"y\"\"\",,1 2\nb,jam & bread,\"x,\"\"y\"\"\",,1 2\nalone\n";
    assert_eq!(printed(&["-o", "csv"], rows), csv);
    assert_eq!(printed(&["-o", "tsv"], "['a,b', 'c\td', 'e\nf']"), "a,b\t\"c\td\"\t\"e\nf\"\n");
}

#[test]
fn a_map_is_a_row_under_one_header() {
    let rows = "map { 'a': 1, 'b': 2 }, map { 'c': 5, 'a': 3 }";
    assert_eq!(printed(&["-o", "csv"], rows), "a,b,c\n1,2,\n3,,5\n");
    let scratch = Scratch::new().with("other.xml", "<other/>");
    let twice = scratch.out(&["-o", "csv", "map { 'root': name(*) }", "shop.xml", "other.xml"]);
    assert_eq!(twice, "root\nshop\nother\n");
    let late = scratch.run(&["-o", "csv", "map { name(*): 1 }", "shop.xml", "other.xml"]);
    assert_eq!((late.status, &*late.stdout), (2, "shop\n1\n"));
    assert!(late.stderr.contains("WEAVER_OUTPUT_COLUMN"));
}

#[test]
fn formulas_are_guarded_and_numbers_are_not() {
    let row = "['=1', '+1', '-1', '@a', '\tt', codepoints-to-string(13), -1, -2.5e0, 'a=']";
    assert_eq!(printed(&["-o", "csv"], row), "'=1,'+1,'-1,'@a,'\tt,\"'\r\",-1,-2.5,a=\n");
    assert_eq!(printed(&["-o", "csv"], "map { '=k': 1 }"), "'=k\n1\n");
    assert_eq!(printed(&["-o", "tsv", "--raw-cells"], "['=1', '-1']"), "=1\t-1\n");
}

#[test]
fn nul_can_end_each_item() {
    assert_eq!(printed(&["-0"], "'a\nb', 1"), "a\nb\x001\0");
    assert_eq!(printed(&["--null", "-o", "csv"], "[1, 2], [3]"), "1,2\x003\0");
}

#[test]
fn a_location_comes_before_each_node() {
    let expected = "shop.xml:3:36:<b>bread</b>\nshop.xml:2:9:a\n7\n";
    assert_eq!(printed(&["--location"], "//b, //item[1]/@id, 7"), expected);
}

#[test]
fn colour_only_adds_escapes() {
    let items = "/, //@id, map { 'a': ['b'] }, parse-xml('<a><!--<>--><?p >?></a>')";
    let colored = printed(&["-H", "--color", "always"], items);
    let mut pieces = colored.split('\x1b');
    let start = pieces.next().unwrap().to_owned();
    let stripped = pieces.fold(start, |text, piece| text + piece.split_once('m').unwrap().1);
    assert_ne!(stripped, colored);
    assert_eq!(stripped, printed(&["-H", "--color", "never"], items));
    assert_eq!(stripped, printed(&["-H"], items));
    assert!(Scratch::new().run(&["--color=always", "-n", "1 +"]).stderr.contains('\x1b'));
}

#[test]
fn stats_end_standard_error() {
    let run =
        Scratch::new().run(&["--stats", "--repeat", "3", "trace(count(//item), 'n')", "shop.xml"]);
    assert_eq!(run.stdout, "2\n");
    let (traces, last) = run.stderr.trim_end().rsplit_once('\n').unwrap();
    assert_eq!(traces, "n: 2\nn: 2\nn: 2");
    let stats: serde_json::Map<_, _> = serde_json::from_str(last).unwrap();
    assert!(stats.keys().eq(["load_ms", "compile_ms", "first_eval_ms", "best_eval_ms"]));
    assert!(stats["best_eval_ms"].as_f64().unwrap() <= stats["first_eval_ms"].as_f64().unwrap());
}
