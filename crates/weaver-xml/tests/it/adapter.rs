use proptest::prelude::*;
use weaver_xml::roxmltree::{Adapter, Original};

use crate::generate::{document, seeded};
use crate::oracle::parse_theirs;
use crate::{find, load, outline};

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_tree_is_the_loader_s_and_every_node_maps_back(xml in document()) {
        let xml = xml.replace('\r', "");
        let theirs = parse_theirs(&xml).unwrap();
        let adapter = Adapter::new(&theirs, "doc.xml").unwrap();
        prop_assert_eq!(outline(adapter.document()), outline(&load(&xml)));
        for node in theirs.descendants() {
            let ours = adapter.node(node).unwrap();
            prop_assert!(matches!(adapter.original(ours), Some(Original::Node(back)) if back == node));
            for attribute in node.attributes() {
                let back = adapter.original(adapter.attribute(node, attribute).unwrap());
                let is_same = matches!(back, Some(Original::Attribute(owner, back)) if (owner, back) == (node, attribute));
                prop_assert!(is_same);
            }
        }
    }
}

#[test]
fn nodes_of_other_documents_do_not_map() {
    let (theirs, other) = (parse_theirs("<a/>").unwrap(), parse_theirs("<a/>").unwrap());
    let adapter = Adapter::new(&theirs, "doc.xml").unwrap();
    assert_eq!(adapter.node(other.root_element()), None);
    assert!(adapter.original(load("<a/>").root()).is_none());
}

#[test]
fn entities_places_and_namespace_nodes_come_through() {
    let xml = "<!DOCTYPE a [<!ENTITY e '<b>in</b>side'>]>\n<a xmlns:p='urn:p'>&e; out\n<c/><![CDATA[]]></a>";
    let theirs = parse_theirs(xml).unwrap();
    let adapter = Adapter::new(&theirs, "doc.xml").unwrap();
    let (a, c) = (find(adapter.document(), "a"), find(adapter.document(), "c"));
    assert_eq!(
        a.children().map(|child| child.string_value()).collect::<Vec<_>>(),
        ["in", "side out\n", ""]
    );
    assert_eq!(c.location().to_string(), "doc.xml:3:1");
    let uris = c.namespaces().map(|node| match adapter.original(node) {
        Some(Original::Namespace(_, bound)) => bound.map(|bound| bound.uri()),
        other => panic!("{other:?}"),
    });
    assert_eq!(uris.collect::<Vec<_>>(), [None, Some("urn:p")]);
}
