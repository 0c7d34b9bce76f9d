use weaver_xpath::{Document, ParseOptions, XPath};

use crate::on;

#[test]
fn paths_number_like_siblings_however_many_there_are() {
    let xml = format!("<r>{}</r>", "<a/>text<b/><?p?>".repeat(50));
    let paths =
        on::<Vec<String>>(&xml, "(/r/a[2], /r/b[40], /r/text()[50], /r/node()[last()]) ! path()");
    let steps = ["Q{}a[2]", "Q{}b[40]", "text()[50]", "processing-instruction(p)[50]"];
    assert_eq!(paths.unwrap(), steps.map(|step| format!("/Q{{}}r[1]/{step}")));
}

#[test]
fn an_element_contains_its_attributes_and_namespaces() {
    let xml = "<a x='1'><b><c/></b><d/></a>";
    let names =
        |nodes: &str| on::<String>(xml, &format!("string-join({nodes} ! name(), ' ')")).unwrap();
    assert_eq!(names("innermost((//d, //*, //@x))"), "x c d");
    assert_eq!(names("outermost((//d, //c, //b, //@x))"), "x b d");
    assert_eq!(names("innermost((//d, //d/namespace::*))"), "xml");
    assert_eq!(names("outermost((/a/namespace::*, //c))"), "xml c");
}

#[test]
fn very_deep_trees_are_compared() {
    let tree = |core: &str| format!("{}{core}{}", "<a>".repeat(50_000), "</a>".repeat(50_000));
    let xml = format!("<r>{}{}{}</r>", tree("x"), tree("<!--aside-->x"), tree("y"));
    assert_eq!(
        on(&xml, "/r ! (deep-equal(a[1], a[2]), deep-equal(a[1], a[3]))"),
        Ok(vec![true, false])
    );
}

#[test]
fn the_order_of_attributes_does_not_count_but_the_shape_of_a_tree_does() {
    let same = |a: &str, b: &str| {
        on::<bool>(&format!("<r>{a}{b}</r>"), "deep-equal(/r/*[1], /r/*[2])").unwrap()
    };
    assert!(same("<a x='1' y='2'/>", "<a y='2' x='1'/>"));
    assert!(!same("<a x='1' y='2'/>", "<a y='1' x='2'/>"));
    assert!(!same("<a><b/><c/></a>", "<a><b><c/></b></a>"));
}

#[test]
fn a_base_uri_is_resolved_from_the_outside_in() {
    let xml = "<a xml:base='x/'><b xml:base='../y/'>t</b><c xml:base='urn:c'/></a>";
    let options = ParseOptions::new().base_uri("app:/data/a.xml");
    let document = Document::load(xml.as_bytes().to_vec(), "a.xml", &options).unwrap();
    let uris: Vec<String> =
        XPath::compile("(/, /a, //text(), //c) ! base-uri()").unwrap().evaluate(&document).unwrap();
    assert_eq!(uris, ["app:/data/a.xml", "app:/data/x/", "app:/data/y/", "urn:c"]);
}
