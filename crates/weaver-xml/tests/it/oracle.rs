//! Our trees beside roxmltree's.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use roxmltree::{Node, NodeType, ParsingOptions};

use crate::generate::{document, seeded};
use crate::{load, outline, try_load};

pub fn parse_theirs(xml: &str) -> Result<roxmltree::Document<'_>, roxmltree::Error> {
    roxmltree::Document::parse_with_options(
        xml,
        ParsingOptions { allow_dtd: true, ..Default::default() },
    )
}

/// As `crate::describe`.
fn describe(node: Node<'_, '_>) -> String {
    let xml = node.document().input_text();
    let name = |namespace: Option<&str>, start: usize| {
        let written = xml[start..].split([' ', '\t', '\r', '\n', '/', '>', '=']).next().unwrap();
        format!("{{{}}}{written}", namespace.unwrap_or(""))
    };
    // roxmltree leaves the line ends of comments and instructions as they are.
    let lines = |text: Option<&str>| text.unwrap_or("").replace("\r\n", "\n").replace('\r', "\n");
    let depth = node.ancestors().count() - 1;
    match (node.node_type(), node.pi()) {
        (_, Some(pi)) => {
            format!("{depth} processing-instruction {} {:?}", pi.target, lines(pi.value))
        }
        (NodeType::Comment, _) => format!("{depth} comment  {:?}", lines(node.text())),
        (NodeType::Text, _) => format!("{depth} text  {:?}", node.text().unwrap()),
        _ => {
            let attributes =
                node.attributes().map(|at| (name(at.namespace(), at.range().start), at.value()));
            let bound = node.namespaces().map(|bound| (bound.name().unwrap_or(""), bound.uri()));
            let mut namespaces: Vec<_> = bound.filter(|(_, uri)| !uri.is_empty()).collect();
            namespaces.sort_unstable();
            let name = name(node.tag_name().namespace(), node.range().start + 1);
            format!("{depth} {name} {:?} {namespaces:?}", attributes.collect::<Vec<_>>())
        }
    }
}

fn their_outline(document: &roxmltree::Document<'_>) -> Vec<String> {
    document.descendants().skip(1).map(describe).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn trees_equal_roxmltree_s(xml in document()) {
        prop_assert_eq!(outline(&load(&xml)), their_outline(&parse_theirs(&xml).unwrap()));
    }

    /// roxmltree lets some faults pass, so only what we accept is compared.
    #[test]
    fn a_damaged_document_is_refused_or_read_as_roxmltree_reads_it(
        xml in document(),
        edits in prop::collection::vec(
            (any::<Index>(), 0..2usize, select(&["", "<", ">", "&", "\"", "'", "/", ":", " ", "=", "x", "]]>", "--", " id='1'"][..])),
            12,
        ),
    ) {
        let body = xml.find("<r ").unwrap();
        for (place, removed, inserted) in edits {
            let start = xml.floor_char_boundary(body + place.index(xml.len() - body));
            let mut damaged = xml.clone();
            damaged.replace_range(start..xml.ceil_char_boundary(start + removed), inserted);
            // roxmltree keeps a CR that stands next to a reference or a CDATA section.
            let damaged = damaged.replace("\r\n", "\n").replace('\r', "\n");
            match try_load(&damaged) {
                Ok(ours) => {
                    let theirs = parse_theirs(&damaged).map(|theirs| their_outline(&theirs));
                    prop_assert_eq!(Ok(outline(&ours)), theirs, "{}", damaged);
                }
                Err(error) => prop_assert!(error.primary().end() <= damaged.len() as u64),
            }
        }
    }
}
