//! A step from a whole set of nodes. Contexts that another covers are skipped, so the work follows
//! the size of the input and of the result.

use super::cursor::{Matcher, has_siblings, seek};
use super::one::passes;
use super::{Axis, Cursor, Step};
use crate::{Document, Item, NodeKind, NodeRef, Sequence};

impl Step {
    /// The nodes from all of `input` in document order, or the first item that is no node.
    #[inline]
    pub fn select(&self, input: &Sequence, cursor: &mut Cursor) -> Result<Sequence, Item> {
        match (input.as_single(), input.as_node_ids()) {
            (Some(Item::Node(node)), _) => Ok(self.select_from(node.as_ref(), cursor)),
            (_, Some((document, ids))) if self.axis != Axis::Namespace => {
                Ok(self.select_ids(document, ids, cursor))
            }
            _ if input.is_empty() => Ok(Sequence::empty()),
            _ => self.select_mixed(input.clone().into_document_order()?, cursor),
        }
    }

    /// For nodes of several documents, and for namespace nodes.
    fn select_mixed(&self, ordered: Sequence, cursor: &mut Cursor) -> Result<Sequence, Item> {
        let items: Vec<Item> = ordered.into_iter().collect();
        let nodes: Vec<NodeRef<'_>> =
            items.iter().filter_map(Item::as_node).map(|node| node.as_ref()).collect();
        let go_together = |a: &NodeRef<'_>, b: &NodeRef<'_>| {
            self.axis != Axis::Namespace
                && a.document() == b.document()
                && (a.namespace_slot(), b.namespace_slot()) == (0, 0)
        };
        let mut found = Sequence::empty();
        for run in nodes.chunk_by(go_together) {
            found.append(match run {
                [only] => self.select_from(*only, cursor),
                _ => {
                    let ids: Vec<u32> = run.iter().map(|node| node.id()).collect();
                    self.select_ids(run[0].document(), &ids, cursor)
                }
            });
        }
        found.into_document_order()
    }

    /// The nodes from these ascending ids. The axis must not be `namespace`.
    pub fn select_ids(
        &self,
        document: &Document,
        contexts: &[u32],
        cursor: &mut Cursor,
    ) -> Sequence {
        let matcher = cursor.matcher(self, document);
        let is_match = |id: &u32| passes(&self.test, matcher, document.node(*id));
        let mut found: Vec<u32> = Vec::new();
        let mut add_from = |id: u32| self.nodes(document.node(id), cursor).extend_ids(&mut found);
        match self.axis {
            Axis::Child | Axis::Attribute => match matcher.named_list(document) {
                Some(list) => {
                    let list = list.by_parent(document);
                    found = merge_children(contexts, &list.parents, &list.ids);
                }
                None if self.axis == Axis::Child && !matcher.needs_test => {
                    found.reserve(contexts.len().max(SOME_CHILDREN));
                    contexts.iter().for_each(|id| add_children(document, *id, matcher, &mut found));
                }
                None if !matcher.needs_test => {
                    let tags = document.tags();
                    for &id in contexts.iter().filter(|id| document.kind(**id) == NodeKind::Element)
                    {
                        let rows = (id + 1..).zip(&tags[id as usize + 1..]);
                        let attributes =
                            rows.take_while(|(_, tag)| NodeKind::Attribute.has_tag(**tag));
                        found.extend(
                            attributes.filter(|(_, tag)| matcher.admits(**tag)).map(|(id, _)| id),
                        );
                    }
                }
                None => contexts.iter().copied().for_each(add_from),
            },
            Axis::Descendant | Axis::DescendantAttribute
                if let Some(list) = matcher.list(document) =>
            {
                let (listed, mut next) = (&list.ids[..], 0);
                for &id in contexts {
                    let first = seek(listed, next, id + 1);
                    next = seek(listed, first, document.end(id));
                    found.extend(&listed[first..next]);
                }
            }
            Axis::Descendant | Axis::DescendantOrSelf | Axis::DescendantAttribute => {
                let mut covered_until = 0;
                for &id in contexts {
                    // An attribute is no descendant of the element that covers it.
                    if id >= covered_until
                        || (self.axis == Axis::DescendantOrSelf && !has_siblings(document, id))
                    {
                        covered_until = covered_until.max(document.end(id));
                        add_from(id);
                    }
                }
            }
            Axis::Following | Axis::Preceding => {
                let widest = match self.axis {
                    Axis::Following => contexts.iter().min_by_key(|id| document.end(**id)),
                    _ => contexts.last(),
                };
                return widest
                    .map_or(Sequence::empty(), |id| self.select_from(document.node(*id), cursor));
            }
            Axis::FollowingSibling => {
                first_of_each_family(document, contexts.iter()).into_iter().for_each(add_from)
            }
            Axis::PrecedingSibling => {
                first_of_each_family(document, contexts.iter().rev())
                    .into_iter()
                    .rev()
                    .for_each(add_from);
            }
            Axis::Parent => {
                found.extend(
                    contexts
                        .iter()
                        .filter(|id| **id != 0)
                        .map(|id| document.parents()[*id as usize]),
                );
                found.dedup();
                found.retain(is_match);
            }
            // A climb takes a few steps, each of which waits for memory.
            Axis::Ancestor
                if let Some(list) = matcher.named_list(document)
                    && list.ids.len() / 8 <= contexts.len() =>
            {
                let mut next = 0;
                for (&id, &end) in list.ids.iter().zip(list.ends(document)) {
                    next = seek(contexts, next, id + 1);
                    found.extend(contexts.get(next).filter(|inside| **inside < end).map(|_| id));
                }
            }
            Axis::Ancestor | Axis::AncestorOrSelf => {
                found = ancestors(document, contexts, self.axis == Axis::AncestorOrSelf, is_match);
            }
            Axis::Itself => found.extend(contexts.iter().copied().filter(is_match)),
            Axis::Namespace => unreachable!("namespace nodes have no ids"),
        }
        if !found.is_sorted_by(|a, b| a < b) {
            // The stable sort makes use of the runs that are in order already.
            found.sort();
            found.dedup();
        }
        Sequence::from_node_ids(document, found)
    }
}

/// Room for so many results is made at once.
pub(super) const SOME_CHILDREN: usize = 8;

/// The matcher must need no further test.
#[inline]
fn add_children(document: &Document, parent: u32, matcher: Matcher, found: &mut Vec<u32>) {
    let (tags, end) = (document.tags(), document.end(parent));
    let mut id = parent + 1;
    while id < end {
        if matcher.admits(tags[id as usize]) {
            found.push(id);
        }
        id = document.end(id);
    }
}

/// The children whose parent is among the contexts.
fn merge_children(contexts: &[u32], parents: &[u32], children: &[u32]) -> Vec<u32> {
    let mut found = Vec::with_capacity(contexts.len().min(children.len()));
    merge(contexts, parents, |index| {
        found.push(children[index]);
        false
    });
    found
}

/// Gives `visit` each index of `parents` that holds a context, and goes on to the next context once
/// it answers `true`. Each side skips ahead to the other.
#[inline(always)]
pub(super) fn merge(contexts: &[u32], parents: &[u32], mut visit: impl FnMut(usize) -> bool) {
    let (mut context, mut index) = (0, 0);
    while let (Some(&wanted), Some(&parent)) = (contexts.get(context), parents.get(index)) {
        if parent == wanted {
            context += usize::from(visit(index));
            index += 1;
        } else if parent < wanted {
            index = seek(parents, index + 1, wanted);
        } else {
            context = seek(contexts, context + 1, parent);
        }
    }
}

/// The contexts that are the first of their parent's to come, which must be in or against
/// document order.
fn first_of_each_family<'a>(
    document: &Document,
    contexts: impl Iterator<Item = &'a u32>,
) -> Vec<u32> {
    let mut open_parents: Vec<u32> = Vec::new();
    let mut firsts = Vec::new();
    for &id in contexts.filter(|id| has_siblings(document, **id)) {
        while open_parents
            .pop_if(|parent| !(*parent + 1..document.end(*parent)).contains(&id))
            .is_some()
        {}
        let parent = document.parents()[id as usize];
        if open_parents.last() != Some(&parent) {
            open_parents.push(parent);
            firsts.push(id);
        }
    }
    firsts
}

/// Each climb stops where that of the context before it began, so no node is visited twice.
fn ancestors(
    document: &Document,
    contexts: &[u32],
    with_self: bool,
    is_match: impl Fn(&u32) -> bool,
) -> Vec<u32> {
    let parent_of = |id: &u32| (*id != 0).then(|| document.parents()[*id as usize]);
    let mut found = Vec::new();
    let mut first_unseen = 0;
    for id in contexts {
        let lowest = if with_self { Some(*id) } else { parent_of(id) };
        let lineage = std::iter::successors(lowest, parent_of).take_while(|id| *id >= first_unseen);
        let before = found.len();
        found.extend(lineage.filter(&is_match));
        found[before..].reverse();
        first_unseen = id + u32::from(with_self);
    }
    found
}
