//! The loader, the streamer, the adapter and the serializer, through their public interfaces.

#[cfg(feature = "roxmltree")]
mod adapter;
mod diagnostics;
mod generate;
mod limits;
mod load;
mod oracle;
mod serialize;
mod stream;
mod tree;

use weaver_diag::Diagnostic;
use weaver_xdm::{Document, NodeKind, NodeRef};
use weaver_xml::{ParseOptions, parse};

fn try_load(xml: &str) -> Result<Document, Diagnostic> {
    parse(xml.into(), "doc.xml", &ParseOptions::new())
}

fn load(xml: &str) -> Document {
    try_load(xml).unwrap_or_else(|error| panic!("{}", error.render()))
}

/// The first element of this local name.
fn find<'a>(document: &'a Document, local: &str) -> NodeRef<'a> {
    document.root().descendants().find(|node| node.local_name() == local).unwrap()
}

/// A line that tells all about one node but its children.
fn describe(node: NodeRef<'_>) -> String {
    let name = |node: NodeRef<'_>| format!("{{{}}}{}", node.namespace_uri(), node.lexical_name());
    let depth = node.ancestors().count();
    if node.kind() != NodeKind::Element {
        return format!("{depth} {} {} {:?}", node.kind(), node.local_name(), node.string_value());
    }
    let attributes: Vec<_> = node.attributes().map(|at| (name(at), at.string_value())).collect();
    let mut namespaces: Vec<_> = node.in_scope_namespaces().skip(1).collect();
    namespaces.sort_unstable();
    format!("{depth} {} {attributes:?} {namespaces:?}", name(node))
}

fn outline(document: &Document) -> Vec<String> {
    document.root().descendants().map(describe).collect()
}
