//! From the nodes that a step found back to the contexts that they were found from. All the ids
//! here ascend.

use super::cursor::{has_siblings, seek};
use super::{Axis, Cursor, Step};
use crate::{Document, NodeKind, NodeTest};

impl Step {
    /// Whether [`retrace`](Self::retrace) knows its axis.
    pub fn can_be_retraced(&self) -> bool {
        use Axis::*;
        !matches!(self.axis, Following | Preceding | Namespace | DescendantOrSelf)
    }

    /// The contexts whose axis holds one of `found`, which is a part of the step's result for them.
    pub fn retrace(&self, document: &Document, contexts: &[u32], found: &[u32]) -> Vec<u32> {
        let parent_of = |id: &u32| document.parents()[*id as usize];
        let mut next = 0;
        match self.axis {
            _ if found.is_empty() => Vec::new(),
            Axis::Itself => found.to_vec(),
            Axis::Child | Axis::Attribute => {
                let mut parents: Vec<u32> = found.iter().map(parent_of).collect();
                parents.sort();
                parents.dedup();
                parents
            }
            Axis::Descendant | Axis::DescendantAttribute => keep_ids(contexts, |id| {
                next = seek(found, next, id + 1);
                found.get(next).is_some_and(|below| *below < document.end(id))
            }),
            Axis::Parent => {
                let mut cursor = Cursor::default();
                keep_ids(contexts, |id| {
                    id != 0 && !cursor.find(found, parent_of(&id)..parent_of(&id) + 1).is_empty()
                })
            }
            Axis::Ancestor | Axis::AncestorOrSelf => {
                let (with_self, mut covered_until) = (self.axis == Axis::AncestorOrSelf, 0);
                keep_ids(contexts, |id| {
                    while let Some(above) = found.get(next).filter(|above| **above < id) {
                        covered_until = covered_until.max(document.end(*above));
                        next += 1;
                    }
                    id < covered_until || (with_self && found.get(next) == Some(&id))
                })
            }
            Axis::FollowingSibling | Axis::PrecedingSibling => {
                let mut siblings = found.to_vec();
                siblings.sort_by_key(parent_of);
                let parents: Vec<u32> = siblings.iter().map(parent_of).collect();
                self.with_siblings(document, contexts, &parents, &siblings)
            }
            _ => unreachable!("this axis cannot be retraced"),
        }
    }

    /// The contexts with a sibling on the axis among `siblings`, which are ordered by `parents`.
    fn with_siblings(
        &self,
        document: &Document,
        contexts: &[u32],
        parents: &[u32],
        siblings: &[u32],
    ) -> Vec<u32> {
        let (mut cursor, mut last_parent) = (Cursor::default(), u32::MAX);
        let mut family: &[u32] = &[];
        // Read in a loop of their own, where the waits for memory overlap.
        let own_parent = |id: &u32| {
            let parent = document.parents()[*id as usize];
            if has_siblings(document, *id) { parent } else { u32::MAX }
        };
        let mut own_parents = contexts.iter().map(own_parent).collect::<Vec<u32>>().into_iter();
        keep_ids(contexts, |id| {
            let parent = own_parents.next().unwrap_or(u32::MAX);
            if parent != last_parent {
                let part = cursor.find(parents, parent..parent.saturating_add(1));
                (last_parent, family) = (parent, &siblings[part]);
            }
            match self.axis {
                Axis::FollowingSibling => family.last().is_some_and(|last| *last > id),
                _ => family.first().is_some_and(|first| *first < id),
            }
        })
    }

    /// The contexts from which the step finds anything. Its axis must be one that can be retraced.
    pub fn productive(
        &self,
        document: &Document,
        contexts: &[u32],
        cursor: &mut Cursor,
    ) -> Vec<u32> {
        let matcher = cursor.matcher(self, document);
        let is_any_name = matches!(
            self.test,
            NodeTest::Any | NodeTest::Kind(NodeKind::Attribute, crate::NameTest::Any)
        );
        match self.axis {
            Axis::Attribute if is_any_name => {
                let tags = document.tags();
                keep_ids(contexts, |id| {
                    let next = tags.get(id as usize + 1).copied().unwrap_or(0);
                    NodeKind::Element.has_tag(tags[id as usize]) & NodeKind::Attribute.has_tag(next)
                })
            }
            Axis::Child | Axis::Attribute if let Some(list) = matcher.named_list(document) => {
                let (parents, mut next) = (&list.by_parent(document).parents, 0);
                keep_ids(contexts, |id| {
                    next = seek(parents, next, id);
                    parents.get(next) == Some(&id)
                })
            }
            Axis::FollowingSibling | Axis::PrecedingSibling
                if let Some(list) = matcher.named_list(document) =>
            {
                let list = list.by_parent(document);
                self.with_siblings(document, contexts, &list.parents, &list.ids)
            }
            Axis::Child if let Some(list) = matcher.list(document) => {
                // The first such node inside a context is mostly its child.
                let mut next = 0;
                keep_ids(contexts, |id| {
                    next = seek(&list.ids, next, id + 1);
                    list.ids.get(next).is_some_and(|inside| {
                        document.parents()[*inside as usize] == id
                            || (*inside < document.end(id)
                                && self.nodes(document.node(id), cursor).next().is_some())
                    })
                })
            }
            // From each context in turn, these could walk the same nodes again and again.
            Axis::Ancestor
            | Axis::AncestorOrSelf
            | Axis::FollowingSibling
            | Axis::PrecedingSibling
            | Axis::Itself => {
                let found = self.select_ids(document, contexts, cursor);
                let mut only = [0];
                let found = found.node_ids(&mut only).map_or(&[][..], |(_, ids)| ids);
                self.retrace(document, contexts, found)
            }
            _ => keep_ids(contexts, |id| self.nodes(document.node(id), cursor).next().is_some()),
        }
    }
}

/// The ids that pass `test`. No branch depends on its answer, which is often hard to predict.
#[inline]
pub fn keep_ids(ids: &[u32], mut test: impl FnMut(u32) -> bool) -> Vec<u32> {
    const BLOCK: usize = 64;
    let mut kept = Vec::new();
    for block in ids.chunks(BLOCK) {
        let (mut passed, mut count) = ([0; BLOCK], 0);
        for &id in block {
            passed[count % BLOCK] = id;
            count += usize::from(test(id));
        }
        kept.extend_from_slice(&passed[..count]);
    }
    kept
}
