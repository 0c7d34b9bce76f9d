//! `fn:path`.

use foldhash::HashMap;
use weaver_diag::Fault;
use weaver_xdm::{NodeKind, NodeRef, ns};

use crate::Cx;

builtins! { |cx|
    #[focus] "fn:path"() -> "xs:string?" = path(cx, Some(cx.context_node()?));
    "fn:path"(arg: "node()?") -> "xs:string?" = path(cx, arg);
}

/// A node is looked for among this many of its first siblings before all of them are numbered.
const NEAR_THE_FRONT: usize = 32;

/// For each wide parent, by document and id: the id of each child, and its position among its
/// like. Without them the paths of all the children would take quadratic time.
#[derive(Default)]
struct Positions(HashMap<(u64, u32), Vec<(u32, u32)>>);

fn path(cx: &mut Cx<'_>, node: Option<NodeRef<'_>>) -> Result<Option<String>, Fault> {
    let Some(node) = node else { return Ok(None) };
    let mut path = match node.root().kind() {
        NodeKind::Document if node.parent().is_none() => "/".to_owned(),
        NodeKind::Document => String::new(),
        _ => format!("Q{{{}}}root()", ns::FN),
    };
    let upward: Vec<_> = std::iter::once(node).chain(node.ancestors()).collect();
    for pair in upward.windows(2).rev() {
        path += &step(cx, pair[0], pair[1]);
        cx.check_string(path.len())?;
        cx.tick()?;
    }
    Ok(Some(path))
}

fn step(cx: &mut Cx<'_>, node: NodeRef<'_>, parent: NodeRef<'_>) -> String {
    let (uri, local) = (node.namespace_uri(), node.local_name());
    let mut position = || position(cx, node, parent);
    match node.kind() {
        NodeKind::Attribute if uri.is_empty() => format!("/@{local}"),
        NodeKind::Attribute => format!("/@Q{{{uri}}}{local}"),
        NodeKind::Namespace if local.is_empty() => {
            format!("/namespace::*[Q{{{}}}local-name()=\"\"]", ns::FN)
        }
        NodeKind::Namespace => format!("/namespace::{local}"),
        NodeKind::Element => format!("/Q{{{uri}}}{local}[{}]", position()),
        kind => format!("/{kind}({local})[{}]", position()),
    }
}

/// From 1, among the children of `parent` that have the node's kind and name.
fn position(cx: &mut Cx<'_>, node: NodeRef<'_>, parent: NodeRef<'_>) -> u32 {
    let tag = |node: NodeRef<'_>| node.document().tags()[node.id() as usize];
    let mut position = 0;
    for sibling in parent.children().take(NEAR_THE_FRONT) {
        position += u32::from(tag(sibling) == tag(node));
        if sibling == node {
            return position;
        }
    }
    let key = (parent.document().serial(), parent.id());
    let children = cx.state::<Positions>().0.entry(key).or_insert_with(|| {
        let mut counts = HashMap::<u32, u32>::default();
        let numbered = |child: NodeRef<'_>| {
            let count = counts.entry(tag(child)).or_default();
            *count += 1;
            (child.id(), *count)
        };
        parent.children().map(numbered).collect()
    });
    children[children.partition_point(|(id, _)| *id < node.id())].1
}
