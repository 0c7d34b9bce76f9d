//! The options that say how an input is read.

use crate::support::{Run, SHOP, Scratch, gzip, place};

#[test]
fn standard_input_is_the_default() {
    let scratch = Scratch::new();
    assert_eq!(scratch.pipe(SHOP, &["count(//item)"]).success(), "2\n");
    let mixed = scratch.pipe("<a/>", &["name(*)", "shop.xml", "-"]);
    assert_eq!(mixed.success(), "shop.xml:shop\n<stdin>:a\n");
}

#[test]
fn what_does_not_load_gets_a_place_and_no_result() {
    let scratch = Scratch::new().with("bad.xml", "<a>\n<b></a>").with("empty.xml", "");
    assert_eq!(place(&scratch.error(&["1", "bad.xml"])).0, 2);
    assert_eq!(place(&scratch.error(&["1", "empty.xml"])), (1, 1));
    let missing = scratch.error(&["1", "missing.xml"]);
    assert_eq!(missing["code"], "WEAVER_INPUT_UNREADABLE");
    assert_eq!(missing["primary"]["source"], "missing.xml");
}

#[test]
fn gzip_is_known_by_its_content() {
    let members = [gzip("<a><b/>"), gzip("<b/></a>")].concat();
    let cut = &members[..members.len() - 6];
    let scratch =
        Scratch::new().with("packed.xml", &members).with("plain.gz", SHOP).with("cut.gz", cut);
    assert_eq!(scratch.out(&["count(//b)", "packed.xml"]), "2\n");
    assert_eq!(scratch.out(&["count(//item)", "plain.gz"]), "2\n");
    assert_eq!(scratch.pipe(&members, &["count(//b)"]).success(), "2\n");
    assert_eq!(scratch.error(&["count(//b)", "cut.gz"])["code"], "WEAVER_INPUT_UNREADABLE");
}

#[test]
fn json_is_known_by_its_name_or_the_option() {
    let json = r#"{"a": [1, "é"]}"#;
    let utf16: Vec<u8> =
        format!("\u{feff}{json}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let scratch = Scratch::new()
        .with("d/a.json", json)
        .with("b.JSON.gz", gzip(format!("\u{feff}{json}")))
        .with("c.json", utf16)
        .with("latin.json", b"{\"a\": [1, \"\xe9\"]}")
        .with("xml.json", SHOP)
        .with("bad.json", "{\n \"a\": }");
    for file in ["d/a.json", "b.JSON.gz", "c.json"] {
        assert_eq!(scratch.out(&["?a?2", file]), "é\n");
    }
    assert_eq!(scratch.pipe(json, &["--input", "json", "?a?1"]).success(), "1\n");
    assert_eq!(scratch.out(&["--input", "json", "?a?1", "d"]), "d/a.json:1\n");
    assert_eq!(scratch.pipe("null", &["--input", "json", "."]).status, 1);
    assert_eq!(scratch.out(&["--input", "xml", "name(*)", "xml.json"]), "shop\n");
    assert_eq!(place(&scratch.error(&[".", "bad.json"])), (2, 7));
    assert_eq!(place(&scratch.error(&[".", "latin.json"])), (1, 12));
    assert_eq!(scratch.out(&["--encoding", "latin1", "?a?2", "latin.json"]), "é\n");
}

#[test]
fn an_encoding_can_be_named() {
    let scratch = Scratch::new().with("a.xml", b"<a>\xe9</a>");
    let error = scratch.error(&["string()", "a.xml"]);
    assert_eq!(place(&error), (1, 4));
    assert!(error["suggestions"].to_string().contains("--encoding"));
    assert_eq!(scratch.out(&["--encoding", "ISO-8859-1", "string()", "a.xml"]), "é\n");
}

#[test]
fn a_slip_in_the_prolog_is_only_a_warning() {
    let run =
        Scratch::new().pipe("\n<?xml version='1.0'?><a/>", &["--diagnostics=json", "name(*)"]);
    assert_eq!((run.status, &*run.stdout), (0, "a\n"));
    assert_eq!(run.diagnostics()[0]["severity"], "warning");
}

#[test]
fn each_source_of_entities_implies_its_policy() {
    let catalog = "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>\
        <system systemId='a.dtd' uri='other.dtd'/></catalog>";
    let scratch = Scratch::new()
        .with("a.xml", "<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>")
        .with("a.dtd", "<!ENTITY e 'beside'>")
        .with("other.dtd", "<!ENTITY e 'other'>")
        .with("catalog.xml", catalog)
        .with("map.json", r#"{"e": "<mapped>"}"#)
        .with("bad.json", r#"{"e": 1}"#);
    let with = |options: &[&str]| scratch.out(&[options, &["string()", "a.xml"]].concat());
    assert_eq!(scratch.error(&["string()", "a.xml"])["code"], "WEAVER_XML_ENTITY_UNDEFINED");
    assert_eq!(with(&["--entity", "e=a=b"]), "a=b\n");
    assert_eq!(with(&["--entity-map", "map.json"]), "<mapped>\n");
    assert_eq!(with(&["--entity-map", "map.json", "--entity", "e=later"]), "later\n");
    assert_eq!(with(&["--dtd", "other.dtd"]), "other\n");
    assert_eq!(with(&["--dtd-dir", "."]), "beside\n");
    assert_eq!(with(&["--catalog", "catalog.xml"]), "other\n");
    assert_eq!(place(&scratch.error(&["--entity-map", "bad.json", ".", "a.xml"])), (1, 2));

    let both = ["--entity", "e=x", "--dtd-dir", "."];
    let conflict = scratch.error(&[&both[..], &[".", "a.xml"]].concat());
    assert_eq!(conflict["phase"], "usage");
    assert!(conflict["suggestions"].to_string().contains("iso8879-compat"));
    assert_eq!(with(&[&both[..], &["--entities", "html-compat"]].concat()), "beside\n");
}

#[test]
fn options_win_over_the_variable() {
    let scratch = Scratch::new().with("a.xml", "<a>&copy;</a>");
    let with = |policy: &str, options: &[&str]| -> Run {
        let mut command = scratch.command(&[options, &["string()", "a.xml"]].concat());
        command.env("WEAVER_ENTITIES", policy).output().unwrap().into()
    };
    assert_eq!(with("html-compat", &[]).success(), "©\n");
    assert_eq!(with("html-compat", &["--entity", "other=x"]).status, 2);
    assert_eq!(with("html-compat", &["--entities", "xml-only"]).status, 2);
    assert!(with("htlm", &[]).stderr.contains("WEAVER_ENTITIES=htlm"));
}
