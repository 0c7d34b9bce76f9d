//! The nodes of each name, listed on first use. The lists belong to the document.

use std::sync::{Arc, OnceLock};

use super::value_index::{ByText, Earned};
use super::{Document, NodeKind};

/// In a smaller document, walking the tree costs less than building a list.
const MIN_INDEXED_NODES: u32 = 512;
/// The first slots list each kind of node, whatever its name.
const KIND_SLOTS: usize = 8;

#[derive(Default)]
pub(super) struct Indexes {
    slots: OnceLock<Box<[OnceLock<Box<NodeList>>]>>,
}

/// The nodes of one kind, or of one kind and name.
#[derive(Default)]
pub(crate) struct NodeList {
    /// In document order.
    pub(crate) ids: Arc<Vec<u32>>,
    by_parent: OnceLock<ByParent>,
    ends: OnceLock<Vec<u32>>,
    pub(super) by_text: Earned<ByText>,
    pub(super) numbers: Earned<Vec<f64>>,
}

/// The same nodes, ordered by parent and then by their own id.
pub(crate) struct ByParent {
    pub(crate) parents: Vec<u32>,
    pub(crate) ids: Arc<Vec<u32>>,
}

impl Document {
    /// The nodes whose `tag & mask` is `tag`, where the mask is the kind's or takes every bit.
    #[inline]
    pub(crate) fn node_list(&self, tag: u32, mask: u32) -> Option<&NodeList> {
        if self.len() < MIN_INDEXED_NODES {
            return None;
        }
        let name = (tag >> NodeKind::TAG_SHIFT) as usize;
        let slot = match NodeKind::of_tag(tag) {
            kind if mask == NodeKind::TAG_MASK => kind as usize,
            NodeKind::Element => KIND_SLOTS + 2 * name,
            NodeKind::Attribute => KIND_SLOTS + 2 * name + 1,
            _ => return None,
        };
        let slots = self.0.indexes.slots.get_or_init(|| {
            (0..KIND_SLOTS + 2 * self.name_count()).map(|_| OnceLock::new()).collect()
        });
        Some(slots[slot].get_or_init(|| {
            Box::new(NodeList {
                ids: Arc::new(scan(self.tags(), tag, mask)),
                ..NodeList::default()
            })
        }))
    }
}

/// Compares a block at a time into a bit mask, which the compiler turns into vector instructions.
fn scan(tags: &[u32], tag: u32, mask: u32) -> Vec<u32> {
    const BLOCK: usize = 32;
    let mut ids = Vec::new();
    let (blocks, rest) = tags.as_chunks::<BLOCK>();
    for (start, block) in (0u32..).step_by(BLOCK).zip(blocks) {
        let mut hits = 0u32;
        for (bit, candidate) in block.iter().enumerate() {
            hits |= u32::from(candidate & mask == tag) << bit;
        }
        while hits != 0 {
            ids.push(start + hits.trailing_zeros());
            hits &= hits - 1;
        }
    }
    let rest = ((tags.len() - rest.len()) as u32..).zip(rest);
    ids.extend(rest.filter(|(_, candidate)| *candidate & mask == tag).map(|(id, _)| id));
    ids.shrink_to_fit();
    ids
}

impl NodeList {
    /// Where each node's subtree ends.
    pub(crate) fn ends(&self, document: &Document) -> &[u32] {
        self.ends.get_or_init(|| self.ids.iter().map(|id| document.end(*id)).collect())
    }

    #[inline]
    pub(crate) fn by_parent(&self, document: &Document) -> &ByParent {
        self.by_parent.get_or_init(|| {
            let parent_of = |id: &u32| document.parents()[*id as usize];
            let parents: Vec<u32> = self.ids.iter().map(parent_of).collect();
            if parents.is_sorted() {
                return ByParent { parents, ids: Arc::clone(&self.ids) };
            }
            let mut pairs: Vec<(u32, u32)> =
                parents.into_iter().zip(self.ids.iter().copied()).collect();
            pairs.sort_by_key(|(parent, _)| *parent);
            let (parents, ids) = pairs.into_iter().unzip();
            ByParent { parents, ids: Arc::new(ids) }
        })
    }
}
