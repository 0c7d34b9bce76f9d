//! The names and properties of nodes.

use weaver_xdm::{Atomic, NodeKind, NodeRef, QName, Str, ns};

use crate::uri;

builtins! { |cx|
    #[focus] "fn:name"() -> "xs:string" = name(Some(cx.context_node()?));
    "fn:name"(arg: "node()?") -> "xs:string" = name(arg);
    #[focus] "fn:local-name"() -> "xs:string" = cx.context_node()?.local_name();
    "fn:local-name"(arg: "node()?") -> "xs:string" = Option::map_or(arg, "", NodeRef::local_name);
    #[focus] "fn:namespace-uri"() -> "xs:anyURI" = namespace_uri(Some(cx.context_node()?));
    "fn:namespace-uri"(arg: "node()?") -> "xs:anyURI" = namespace_uri(arg);
    #[focus] "fn:node-name"() -> "xs:QName?" = cx.context_node()?.name();
    "fn:node-name"(arg: "node()?") -> "xs:QName?" = node_name(arg);
    #[focus] "fn:nilled"() -> "xs:boolean?" = nilled(Some(cx.context_node()?));
    "fn:nilled"(arg: "node()?") -> "xs:boolean?" = nilled(arg);
    #[focus] "fn:root"() -> "node()" = cx.context_node()?.root();
    "fn:root"(arg: "node()?") -> "node()?" = Option::map(arg, NodeRef::root);
    #[focus] "fn:has-children"() -> "xs:boolean" = has_children(Some(cx.context_node()?));
    "fn:has-children"(node: "node()?") -> "xs:boolean" = has_children(node);
    #[focus] "fn:lang"(testlang: "xs:string?") -> "xs:boolean" = lang(testlang, cx.context_node()?);
    "fn:lang"(testlang: "xs:string?", node: "node()") -> "xs:boolean" = lang(testlang, node);
    #[focus] "fn:generate-id"() -> "xs:string" = generate_id(Some(cx.context_node()?));
    "fn:generate-id"(arg: "node()?") -> "xs:string" = generate_id(arg);
    #[focus] "fn:base-uri"() -> "xs:anyURI?" = base_uri(Some(cx.context_node()?));
    "fn:base-uri"(arg: "node()?") -> "xs:anyURI?" = base_uri(arg);
    #[focus] "fn:document-uri"() -> "xs:anyURI?" = document_uri(Some(cx.context_node()?));
    "fn:document-uri"(arg: "node()?") -> "xs:anyURI?" = document_uri(arg);
}

fn name(node: Option<NodeRef<'_>>) -> Str {
    node.map(|node| node.lexical_name().into()).unwrap_or_default()
}

fn namespace_uri(node: Option<NodeRef<'_>>) -> Atomic {
    Atomic::AnyUri(node.map_or("", NodeRef::namespace_uri).into())
}

fn node_name(node: Option<NodeRef<'_>>) -> Option<QName> {
    node?.name()
}

/// Only validation against a schema makes an element nilled.
fn nilled(node: Option<NodeRef<'_>>) -> Option<bool> {
    (node?.kind() == NodeKind::Element).then_some(false)
}

fn has_children(node: Option<NodeRef<'_>>) -> bool {
    node.is_some_and(|node| node.children().next().is_some())
}

/// The values of an `xml:` attribute on the node and its ancestors, nearest first.
fn inherited<'a>(node: NodeRef<'a>, local: &'a str) -> impl Iterator<Item = &'a str> {
    // Most documents have no such attribute at all, and need no walk.
    let known = node.document().find_tag(NodeKind::Attribute, ns::XML, local);
    std::iter::successors(known.map(|_| node), |node| node.parent())
        .filter_map(move |node| node.attribute(ns::XML, local))
}

fn lang(wanted: &str, node: NodeRef<'_>) -> bool {
    fn fold(text: &str) -> impl Iterator<Item = char> {
        text.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase)
    }
    inherited(node, "lang").next().is_some_and(|language| {
        let mut language = fold(language);
        fold(wanted).all(|c| language.next() == Some(c))
            && matches!(language.next(), None | Some('-'))
    })
}

fn generate_id(node: Option<NodeRef<'_>>) -> String {
    let Some(node) = node else { return String::new() };
    let (document, id) = (node.document().serial(), node.id());
    match node.namespace_slot() {
        0 => format!("d{document}n{id}"),
        slot => format!("d{document}n{id}s{slot}"),
    }
}

/// An `xml:base` that cannot be resolved stands as it was written.
fn base_uri(node: Option<NodeRef<'_>>) -> Option<Atomic> {
    let node = node.filter(|node| node.kind() != NodeKind::Namespace)?;
    let mut references = Vec::new();
    for reference in inherited(node, "base").chain(node.document().base_uri()) {
        references.push(reference);
        if uri::is_absolute(reference) {
            break;
        }
    }
    let outermost = references.pop()?.to_owned();
    let resolved = references.into_iter().rev().fold(outermost, |base, reference| {
        uri::resolve(reference, &base).unwrap_or_else(|_| reference.to_owned())
    });
    Some(Atomic::AnyUri(resolved.into()))
}

fn document_uri(node: Option<NodeRef<'_>>) -> Option<Atomic> {
    let root = node.filter(|node| node.kind() == NodeKind::Document)?;
    Some(Atomic::AnyUri(root.document().document_uri()?.into()))
}
