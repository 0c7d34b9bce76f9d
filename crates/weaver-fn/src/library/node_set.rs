//! Sets of nodes, found by their IDs or thinned by their nesting.

use foldhash::HashSet;
use weaver_diag::{Fault, fault};
use weaver_xdm::chars::{is_ncname, is_space, trim_space};
use weaver_xdm::{Document, Item, ItemRef, Node, NodeKind, NodeRef, Sequence, Str};

use crate::Cx;

builtins! { |cx|
    "fn:innermost"(nodes: "node()*") -> "node()*" = innermost(cx, nodes);
    "fn:outermost"(nodes: "node()*") -> "node()*" = outermost(cx, nodes);
    #[focus] "fn:id"(arg: "xs:string*") -> "element()*" = id(cx, arg, cx.context_node()?);
    "fn:id"(arg: "xs:string*", node: "node()") -> "element()*" = id(cx, arg, node);
    // It differs from `id` only for elements that a schema has typed.
    #[focus] "fn:element-with-id"(arg: "xs:string*") -> "element()*" = id(cx, arg, cx.context_node()?);
    "fn:element-with-id"(arg: "xs:string*", node: "node()") -> "element()*" = id(cx, arg, node);
    #[focus] "fn:idref"(arg: "xs:string*") -> "node()*" = idref(cx, arg, cx.context_node()?);
    "fn:idref"(arg: "xs:string*", node: "node()") -> "node()*" = idref(cx, arg, node);
}

fn in_document_order(
    cx: &mut Cx<'_>,
    nodes: Sequence,
) -> Result<impl Iterator<Item = Node> + use<>, Fault> {
    cx.spend(nodes.len())?;
    let nodes = nodes.into_document_order().expect("the row declares nodes");
    Ok(nodes
        .into_iter()
        .filter_map(|item| if let Item::Node(node) = item { Some(node) } else { None }))
}

/// Whether `outer` is an ancestor of `later`, which follows it in document order.
fn contains(outer: &Node, later: &Node) -> bool {
    outer.kind() != NodeKind::Namespace
        && outer.document() == later.document()
        && later.id() < outer.document().end(outer.id())
}

fn innermost(cx: &mut Cx<'_>, nodes: Sequence) -> Result<Sequence, Fault> {
    let mut nodes = in_document_order(cx, nodes)?.peekable();
    let mut kept = Sequence::empty();
    while let Some(node) = nodes.next() {
        if !nodes.peek().is_some_and(|next| contains(&node, next)) {
            kept.push(node.into());
        }
    }
    Ok(kept)
}

fn outermost(cx: &mut Cx<'_>, nodes: Sequence) -> Result<Sequence, Fault> {
    let mut nodes = in_document_order(cx, nodes)?.peekable();
    let mut kept = Sequence::empty();
    while let Some(node) = nodes.next() {
        while nodes.next_if(|next| contains(&node, next)).is_some() {}
        kept.push(node.into());
    }
    Ok(kept)
}

fn document_of(node: NodeRef<'_>) -> Result<&Document, Fault> {
    if node.root().kind() == NodeKind::Document {
        return Ok(node.document());
    }
    let root = Item::from(node.root()).describe();
    Err(fault!(FODC0001, "IDs belong to a document, but the root of this tree is {root}"))
}

fn strings(values: &Sequence) -> impl Iterator<Item = Str> {
    values.iter().filter_map(|item| item.as_atomic()?.as_str().cloned())
}

fn id(cx: &mut Cx<'_>, references: &Sequence, node: NodeRef<'_>) -> Result<Sequence, Fault> {
    let document = document_of(node)?;
    let mut found = Vec::new();
    for list in strings(references) {
        cx.spend(list.len())?;
        let names = list.split(is_space).filter(|name| is_ncname(name));
        found.extend(names.filter_map(|name| Some(document.element_by_id(name)?.id())));
    }
    found.sort_unstable();
    found.dedup();
    Ok(Sequence::from_node_ids(document, found))
}

fn idref(cx: &mut Cx<'_>, ids: &Sequence, node: NodeRef<'_>) -> Result<Sequence, Fault> {
    let document = document_of(node)?;
    let wanted: HashSet<Str> =
        strings(ids).map(|id| id.slice_of(trim_space(&id))).filter(|id| is_ncname(id)).collect();
    let mut found = Sequence::empty();
    for attribute in document.idref_attributes() {
        cx.tick()?;
        if attribute.string_value().split(is_space).any(|name| wanted.contains(name)) {
            found.push_ref(ItemRef::Node(attribute));
        }
    }
    Ok(found)
}
