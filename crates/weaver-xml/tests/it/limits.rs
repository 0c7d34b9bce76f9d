//! Extreme shapes, on the 2 MiB stack of a test's thread. Quadratic work would take minutes.

use weaver_xml::{ParseOptions, parse};

use crate::{find, load, try_load};

#[test]
fn depth_is_no_obstacle() {
    let document = load(&format!("{}<b>deep</b>{}", "<a>".repeat(200_000), "</a>".repeat(200_000)));
    assert_eq!(find(&document, "b").ancestors().count(), 200_001);
    assert_eq!(document.root().string_value(), "deep");
}

#[test]
fn an_element_may_have_100_000_attributes() {
    let attributes: String = (0..100_000).map(|n| format!(" a{n}='{n}'")).collect();
    let document = load(&format!("<r><a{attributes}/><a{attributes}/></r>"));
    assert_eq!(find(&document, "a").attribute("", "a99999"), Some("99999"));
    let error = try_load(&format!("<a{attributes} a5='again'/>")).unwrap_err();
    assert_eq!(error.message(), "the attribute `a5` is given twice");
}

#[test]
fn namespace_declarations_may_be_many_and_deep() {
    let wide: String = (0..50_000).map(|n| format!(" xmlns:p{n}='urn:{n}' p{n}:a=''")).collect();
    let deep: String = (0..50_000).map(|n| format!("<p0:e xmlns:q='urn:{n}'>")).collect();
    let document = load(&format!("<r{wide}>{deep}<q:last/>{}</r>", "</p0:e>".repeat(50_000)));
    let last = find(&document, "last");
    assert_eq!((last.namespace_uri(), last.namespaces().count()), ("urn:49999", 50_002));
}

#[test]
fn each_limit_is_exact() {
    let xml = format!("<r>{}</r>", "<a x='1'><a>text</a></a>".repeat(100));
    type SetLimit = fn(ParseOptions, usize) -> ParseOptions;
    let limited: [(SetLimit, usize); 3] = [
        (ParseOptions::max_bytes, xml.len()),
        (ParseOptions::max_depth, 3),
        (ParseOptions::max_nodes, 401),
    ];
    for (set, needed) in limited {
        let attempt =
            |limit| parse(xml.clone().into(), "doc.xml", &set(ParseOptions::new(), limit));
        assert!(attempt(needed).is_ok());
        assert_eq!(attempt(needed - 1).unwrap_err().code(), "WEAVER_XML_LIMIT");
    }
}

#[test]
fn a_document_too_large_is_pointed_to_streaming() {
    let error = parse("<a/>".into(), "doc.xml", &ParseOptions::new().max_bytes(3)).unwrap_err();
    assert!(error.for_command().render().contains("`--each PATH`"));
}
