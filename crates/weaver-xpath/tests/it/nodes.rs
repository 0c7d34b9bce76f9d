use weaver_xpath::{Compiler, Context, Document, Node, NodeKind, XPath};

use crate::on;

const XML: &str =
    "<a xmlns:p='urn:p'>\n  <p:b p:x='1' y='2'>t<c xml:id='c'>u</c></p:b><!--end--></a>";

fn names(nodes: impl Iterator<Item = Node>) -> Vec<String> {
    nodes.map(|node| node.name().into_owned()).collect()
}

#[test]
fn a_node_has_names_attributes_text_and_a_place() {
    let b: Node = on(XML, "//*:b").unwrap();
    assert_eq!((b.prefix(), b.local_name(), b.namespace_uri()), ("p", "b", "urn:p"));
    assert_eq!(
        (b.attribute("x"), b.attribute("y"), b.attribute_in("urn:p", "x")),
        (None, Some("2"), Some("1"))
    );
    assert_eq!(b.text(), "tu");
    assert_eq!(b.location().to_string(), "document:2:3");
    assert_eq!(b.to_string(), r#"<p:b xmlns:p="urn:p" p:x="1" y="2">t<c xml:id="c">u</c></p:b>"#);
}

#[test]
fn navigation_gives_the_nodes_that_queries_give() {
    let b: Node = on(XML, "//*:b").unwrap();
    let axis = |path| XPath::compile(path).unwrap().evaluate::<Vec<Node>>(&b).unwrap();
    assert_eq!(b.children().collect::<Vec<_>>(), axis("node()"));
    assert_eq!(b.descendants().collect::<Vec<_>>(), axis("descendant::node()"));
    assert_eq!(b.ancestors().collect::<Vec<_>>(), axis("reverse(ancestor::node())"));
    assert_eq!(names(b.attributes()), ["p:x", "y"]);
    assert_eq!(b.next_sibling().unwrap().kind(), NodeKind::Comment);
    assert_eq!(b.previous_sibling().unwrap().kind(), NodeKind::Text);
    assert_eq!(b.document().element_by_id("c").unwrap().parent(), Some(b.clone()));
    assert_eq!(b.document().element_names(), [("", "a"), ("", "c"), ("urn:p", "b")]);
}

#[test]
fn text_is_not_decoded_a_second_time() {
    for label in ["ISO-8859-1", "UTF-16"] {
        let xml = format!("<?xml version='1.0' encoding='{label}'?><a>é</a>");
        assert_eq!(on(&xml, "/a"), Ok("é".to_owned()));
    }
}

#[test]
fn one_expression_and_one_document_serve_many_threads() {
    let rows: String = (0..200).map(|n| format!("<row key='{}'>{n}</row>", n % 8)).collect();
    let document = Document::parse(format!("<table>{rows}</table>")).unwrap();
    let xpath = Compiler::new()
        .variable("key")
        .compile("sum(//row[@key = $key][matches(., '\\d')])")
        .unwrap();
    std::thread::scope(|scope| {
        for key in 0..8 {
            let (document, xpath) = (&document, &xpath);
            scope.spawn(move || {
                let context = Context::new().variable("key", key);
                for _ in 0..10 {
                    assert_eq!(xpath.evaluate_with(document, &context), Ok(2400 + 25 * key));
                }
            });
        }
    });
}
