//! Document order.

use super::{Repr, Sequence};
use crate::{Item, Node, NodeKind};

impl Sequence {
    /// The nodes in document order without duplicates, or the first item that is no node.
    #[doc(hidden)]
    pub fn into_document_order(self) -> Result<Sequence, Item> {
        let (items, part) = match &self.0 {
            Repr::Empty | Repr::One(Item::Node(_)) | Repr::Nodes { .. } => return Ok(self),
            Repr::One(item) => return Err(item.clone()),
            Repr::Range { first, .. } => return Err((*first).into()),
            Repr::WideRange { first, .. } => return Err((**first).clone().into()),
            Repr::Items { items, start, end } => (items, *start..*end),
        };
        let mut nodes: Vec<&Node> = Vec::with_capacity(part.len());
        for item in items.range(part) {
            nodes.push(item.as_node().ok_or_else(|| item.clone())?);
        }
        let document = nodes[0].as_ref().document();
        let has_own_id = |node: &&Node| {
            let node = node.as_ref();
            node.document() == document && node.kind() != NodeKind::Namespace
        };
        if nodes.iter().all(has_own_id) {
            let mut ids: Vec<u32> = nodes.iter().map(|node| node.as_ref().id()).collect();
            ids.sort_unstable();
            ids.dedup();
            return Ok(Sequence::from_node_ids(document, ids));
        }
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes.into_iter().cloned().collect())
    }
}
