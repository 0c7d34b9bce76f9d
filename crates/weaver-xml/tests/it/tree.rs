//! Navigation, identity and order, on loaded and on built trees.

use weaver_xdm::{NodeKind, NodeRef, QName, TreeBuilder, ns};

use crate::{find, load, outline};

fn names<'a>(nodes: impl Iterator<Item = NodeRef<'a>>) -> String {
    nodes.map(|node| node.lexical_name()).collect::<Vec<_>>().join(" ")
}

#[test]
fn attributes_are_no_children_and_have_no_siblings() {
    let document = load("<a x='1'><b y='2'><c z='3'/></b><d/><e/></a>");
    let [a, b, c, d, e] = ["a", "b", "c", "d", "e"].map(|name| find(&document, name));
    assert_eq!(names(a.children()), "b d e");
    assert_eq!(names(a.descendants()), "b c d e");
    assert_eq!(names(c.ancestors()), "b a ");
    assert_eq!([b, d, e].map(NodeRef::previous_sibling), [None, Some(b), Some(d)]);
    assert_eq!([b, c, e].map(NodeRef::next_sibling), [Some(d), None, None]);

    let x = a.attributes().next().unwrap();
    assert_eq!(x.parent(), Some(a));
    assert_eq!((x.next_sibling(), x.previous_sibling()), (None, None));
    assert_eq!(x.children().count() + x.attributes().count() + x.descendants().count(), 0);
}

#[test]
fn order_runs_through_namespaces_attributes_children_and_documents() {
    let (first, second) = (load("<a xmlns:p='urn:p' x='1'><b/></a>"), load("<a/>"));
    let a = find(&first, "a");
    let nodes: Vec<_> = [first.root(), a]
        .into_iter()
        .chain(a.namespaces())
        .chain(a.attributes())
        .chain(a.children())
        .chain([second.root()])
        .collect();
    assert_eq!(names(nodes.iter().copied()), " a xml p x b ");
    assert!(
        nodes.windows(2).all(|pair| pair[0] < pair[1] && pair[0].to_node() < pair[1].to_node())
    );
    assert!(a.namespaces().eq(a.namespaces()));
    assert_ne!(a.namespaces().last(), find(&first, "b").namespaces().last());
}

#[test]
fn a_namespace_node_has_its_prefix_for_a_name_and_nothing_below_it() {
    let document = load("<p:a xmlns:p='urn:p' xmlns='urn:d' x='1'>text</p:a>");
    let a = find(&document, "a");
    let [_, p, default] = a.namespaces().collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!(
        (p.kind(), p.local_name(), p.prefix(), p.namespace_uri()),
        (NodeKind::Namespace, "p", "", "")
    );
    assert_eq!((&*p.string_value(), p.parent(), default.name()), ("urn:p", Some(a), None));
    assert_eq!(p.children().count() + p.attributes().count() + p.descendants().count(), 0);
}

#[test]
fn scopes_end_with_their_elements() {
    let document =
        load("<a xmlns='urn:1' xmlns:p='urn:p'><b xmlns='' xmlns:p='urn:p'><c/></b><d/></a>");
    let [b, c, d] = ["b", "c", "d"].map(|name| find(&document, name));
    assert_eq!(b.declared_namespaces().collect::<Vec<_>>(), [("", "")]);
    assert_eq!(c.in_scope_namespaces().collect::<Vec<_>>(), [("xml", ns::XML), ("p", "urn:p")]);
    assert_eq!([c, d].map(|node| node.lookup_prefix("")), [None, Some("urn:1")]);
}

#[test]
fn one_name_keeps_each_of_its_prefixes() {
    let document = load("<p:a xmlns:p='urn:1' xmlns:q='urn:1'><q:a/><p:a/><q:a p:a=''/></p:a>");
    assert_eq!(names(document.root().descendants()), "p:a q:a p:a q:a");
    let tag = document.find_tag(NodeKind::Element, "urn:1", "a").unwrap();
    assert_eq!(document.tags().iter().filter(|other| **other == tag).count(), 4);
    assert_eq!(document.find_tag(NodeKind::Element, "", "a"), None);
}

#[test]
fn the_builder_joins_text_and_declares_prefixes() {
    let mut builder = TreeBuilder::document();
    builder.start_element(&QName::new("urn:d", "", "a"));
    builder.attribute(&QName::new("urn:p", "p", "x"), "1");
    for text in ["", "one", " two"] {
        builder.text(text);
    }
    builder.start_element(&QName::new("", "", "b"));
    builder.text("three");
    builder.end_element();
    builder.text("four");
    builder.comment("c");
    builder.processing_instruction("t", "d");
    let xml = "<a xmlns='urn:d' xmlns:p='urn:p' p:x='1'>one two<b xmlns=''>three</b>four<!--c--><?t d?></a>";
    assert_eq!(outline(&builder.finish()), outline(&load(xml)));

    let mut builder = TreeBuilder::parentless();
    builder.start_element(&QName::new("", "", "alone"));
    let document = builder.finish();
    assert_eq!((document.root().local_name(), document.root().parent()), ("alone", None));
}
