//! A step from one node.

use std::ops::Range;

use super::cursor::{Matcher, has_siblings};
use super::{Axis, Cursor, Step};
use crate::{Document, NodeKind, NodeRef, NodeTest, Sequence};

/// The nodes that a step selects from one node, in the order of its axis.
pub struct AxisNodes<'a> {
    document: &'a Document,
    test: &'a NodeTest,
    matcher: Matcher,
    /// The context node, where the axis starts with it and it passes the test.
    itself: Option<NodeRef<'a>>,
    walk: Walk<'a>,
    is_reverse: bool,
}

/// Candidates in document order, to be taken from either end.
enum Walk<'a> {
    /// These all match.
    Listed(&'a [u32]),
    Span(Range<u32>),
    /// The children of `parent` that start in `span`.
    Siblings {
        parent: u32,
        span: Range<u32>,
    },
    /// A node and those above it, down to `top`.
    Lineage {
        top: u32,
        lowest: Option<u32>,
    },
    /// The nodes that end by `limit`: these indexes of the list, or without one these ids.
    Before {
        list: Option<&'a [u32]>,
        rest: Range<u32>,
        limit: u32,
    },
}

impl Step {
    /// The nodes from `node`, lazily. The axis must not be `namespace`.
    #[inline]
    pub fn nodes<'a>(&'a self, node: NodeRef<'a>, cursor: &mut Cursor) -> AxisNodes<'a> {
        let document = node.document();
        let matcher = cursor.matcher(self, document);
        let (itself, walk) = match self.listed(node, cursor) {
            Some((ids, part)) => (None, Walk::Listed(&ids[part])),
            None => self.walk(node, matcher),
        };
        AxisNodes {
            document,
            test: &self.test,
            matcher,
            itself,
            walk,
            is_reverse: self.axis.is_reverse(),
        }
    }

    /// The nodes from `node`, in document order.
    #[inline]
    pub fn select_from(&self, node: NodeRef<'_>, cursor: &mut Cursor) -> Sequence {
        cursor.matcher(self, node.document());
        match self.listed(node, cursor) {
            Some((ids, part)) => Sequence::from_shared_ids(node.document(), ids, part),
            None => self.gather(node, cursor),
        }
    }

    fn gather(&self, node: NodeRef<'_>, cursor: &mut Cursor) -> Sequence {
        if self.axis == Axis::Namespace {
            return node.namespaces().filter(|namespace| self.test.matches(*namespace)).collect();
        }
        let mut nodes = self.nodes(node, cursor);
        let Some(first) = nodes.next() else { return Sequence::empty() };
        let Some(second) = nodes.next() else { return first.into() };
        if first.kind() == NodeKind::Namespace {
            let mut lineage: Vec<_> = [first, second].into_iter().chain(nodes).collect();
            lineage.reverse();
            return lineage.into();
        }
        let mut ids = Vec::with_capacity(super::many::SOME_CHILDREN);
        ids.extend([first.id(), second.id()]);
        ids.extend(nodes.map(NodeRef::id));
        if self.axis.is_reverse() {
            ids.reverse();
        }
        Sequence::from_node_ids(node.document(), ids)
    }

    #[inline]
    fn listed<'a>(
        &self,
        node: NodeRef<'a>,
        cursor: &mut Cursor,
    ) -> Option<(&'a std::sync::Arc<Vec<u32>>, Range<usize>)> {
        if node.namespace_slot() != 0 {
            return None;
        }
        cursor.listed(self.axis, node.document(), node.id())
    }

    fn walk<'a>(&self, node: NodeRef<'a>, matcher: Matcher) -> (Option<NodeRef<'a>>, Walk<'a>) {
        let (document, id) = (node.document(), node.id());
        let is_namespace = node.namespace_slot() != 0;
        let parent = || node.parent().map(NodeRef::id);
        let end = if is_namespace { id + 1 } else { document.end(id) };
        let walk = match self.axis {
            _ if matcher.is_nothing() => Walk::Listed(&[]),
            Axis::Child => {
                Walk::Siblings { parent: id, span: document.first_child(id).min(end)..end }
            }
            Axis::Attribute => Walk::Span(id + 1..document.first_child(id).min(end)),
            Axis::Descendant | Axis::DescendantOrSelf | Axis::DescendantAttribute => {
                Walk::Span(id + 1..end)
            }
            Axis::Following => Walk::Span(end..document.len()),
            Axis::Parent => Walk::Span(parent().map_or(0..0, |parent| parent..parent + 1)),
            Axis::Ancestor | Axis::AncestorOrSelf => Walk::Lineage { top: 0, lowest: parent() },
            Axis::Preceding => {
                let list = matcher.list(document).map(|list| &list.ids[..]);
                let count =
                    list.map_or(id, |ids| ids.partition_point(|listed| *listed < id) as u32);
                Walk::Before { list, rest: 0..count, limit: id }
            }
            Axis::FollowingSibling | Axis::PrecedingSibling
                if !is_namespace && has_siblings(document, id) =>
            {
                let parent = document.parents()[id as usize];
                let span = match self.axis {
                    Axis::FollowingSibling => end..document.end(parent),
                    _ => document.first_child(parent)..id,
                };
                Walk::Siblings { parent, span }
            }
            Axis::FollowingSibling | Axis::PrecedingSibling | Axis::Itself | Axis::Namespace => {
                Walk::Listed(&[])
            }
        };
        let has_self =
            matches!(self.axis, Axis::Itself | Axis::DescendantOrSelf | Axis::AncestorOrSelf);
        ((has_self && passes(&self.test, matcher, node)).then_some(node), walk)
    }
}

/// Whether any node passes the test, attributes and namespace nodes included.
#[inline]
pub(super) fn passes(test: &NodeTest, matcher: Matcher, node: NodeRef<'_>) -> bool {
    match node.kind() {
        NodeKind::Attribute | NodeKind::Namespace => test.matches(node),
        _ => {
            matcher.admits(node.document().tags()[node.id() as usize])
                && (!matcher.needs_test || test.matches(node))
        }
    }
}

impl<'a> AxisNodes<'a> {
    /// Adds the ids in document order.
    #[inline]
    pub(super) fn extend_ids(self, found: &mut Vec<u32>) {
        match (&self.walk, self.itself) {
            (Walk::Listed(ids), None) => found.extend_from_slice(ids),
            _ if self.is_reverse => found.extend(self.rev().map(NodeRef::id)),
            _ => found.extend(self.map(NodeRef::id)),
        }
    }

    /// The next match from the front or the back of the walk.
    #[inline]
    fn pop(&mut self, from_back: bool) -> Option<NodeRef<'a>> {
        if let Walk::Listed(ids) = &mut self.walk {
            let id = if from_back { ids.split_off_last() } else { ids.split_off_first() };
            return id.map(|id| self.document.node(*id));
        }
        self.search(from_back)
    }

    fn search(&mut self, from_back: bool) -> Option<NodeRef<'a>> {
        let (document, test, matcher) = (self.document, self.test, self.matcher);
        let (tags, parents) = (document.tags(), document.parents());
        let is_match = |id: &u32| {
            matcher.admits(tags[*id as usize])
                && (!matcher.needs_test || test.matches(document.node(*id)))
        };
        let found = match (&mut self.walk, from_back) {
            (Walk::Listed(_), _) => None,
            (Walk::Span(span), false) => span.find(is_match),
            (Walk::Span(span), true) => span.rfind(is_match),
            (Walk::Siblings { span, .. }, false) => std::iter::from_fn(|| {
                let id = span.next()?;
                span.start = document.end(id);
                Some(id)
            })
            .find(is_match),
            (Walk::Siblings { parent, span }, true) => std::iter::from_fn(|| {
                span.next_back()?;
                while parents[span.end as usize] != *parent {
                    span.end = parents[span.end as usize];
                }
                Some(span.end)
            })
            .find(is_match),
            (Walk::Lineage { top, lowest }, _) => {
                let above = |id: &u32| id.checked_sub(1).map(|_| parents[*id as usize]);
                let mut matches = std::iter::successors(*lowest, above)
                    .take_while(|id| id >= top)
                    .filter(is_match);
                if from_back {
                    matches.next().inspect(|id| *lowest = above(id))
                } else {
                    matches.last().inspect(|id| *top = id + 1)
                }
            }
            (Walk::Before { list, rest, limit }, _) => {
                let mut ids = rest.map(|index| list.map_or(index, |ids| ids[index as usize]));
                let precedes = |id: &u32| is_match(id) && document.end(*id) <= *limit;
                if from_back { ids.rfind(precedes) } else { ids.find(precedes) }
            }
        };
        found.map(|id| document.node(id))
    }
}

impl<'a> Iterator for AxisNodes<'a> {
    type Item = NodeRef<'a>;

    #[inline]
    fn next(&mut self) -> Option<NodeRef<'a>> {
        self.itself.take().or_else(|| self.pop(self.is_reverse))
    }

    #[inline]
    fn count(self) -> usize {
        match self.walk {
            Walk::Listed(ids) => ids.len() + usize::from(self.itself.is_some()),
            _ => self.fold(0, |count, _| count + 1),
        }
    }
}

impl DoubleEndedIterator for AxisNodes<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.pop(!self.is_reverse).or_else(|| self.itself.take())
    }
}
