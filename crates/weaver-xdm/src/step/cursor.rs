//! What one step remembers between its uses in an evaluation.

use std::ops::Range;
use std::sync::Arc;

use super::{Axis, Step};
use crate::tree::NodeList;
use crate::{Document, NameTest, NodeKind, NodeTest};

/// A node test in terms of one document's tags.
#[derive(Clone, Copy)]
pub(super) struct Matcher {
    mask: u32,
    tag: u32,
    /// Whether the tag only narrows things down, and the test itself decides.
    pub(super) needs_test: bool,
}

impl Matcher {
    const ANY: Matcher = Matcher { mask: 0, tag: 0, needs_test: false };
    const NOTHING: Matcher = Matcher { mask: 0, tag: 1, needs_test: false };

    fn new(step: &Step, document: &Document) -> Self {
        let of_kind = |kind: NodeKind, needs_test| Matcher {
            mask: NodeKind::TAG_MASK,
            tag: kind.tag(),
            needs_test,
        };
        let of_tag = |tag| Matcher { mask: u32::MAX, tag, needs_test: false };
        let matcher = match &step.test {
            NodeTest::Any => Matcher::ANY,
            NodeTest::Kind(kind, NameTest::Any) => of_kind(*kind, false),
            NodeTest::Kind(kind, NameTest::Name(name)) => document
                .find_tag(*kind, name.namespace(), name.local())
                .map_or(Matcher::NOTHING, of_tag),
            NodeTest::Kind(kind, wildcard) => {
                let mut names = document.names().filter(|(tag, namespace, local)| {
                    kind.has_tag(*tag) && wildcard.matches(namespace, local)
                });
                match (names.next(), names.next()) {
                    (None, _) => Matcher::NOTHING,
                    (Some((only, ..)), None) => of_tag(only),
                    _ => of_kind(*kind, true),
                }
            }
            NodeTest::Typed { kind, .. } => of_kind(*kind, true),
            NodeTest::DocumentElement(_) => of_kind(NodeKind::Document, true),
        };
        let wants_attributes = NodeKind::Attribute.has_tag(matcher.tag);
        match step.axis {
            Axis::Attribute | Axis::DescendantAttribute if step.test == NodeTest::Any => {
                of_kind(NodeKind::Attribute, false)
            }
            Axis::Attribute | Axis::DescendantAttribute if !wants_attributes => Matcher::NOTHING,
            Axis::Attribute | Axis::DescendantAttribute => matcher,
            // No other axis holds an attribute, but for the context node, which is tested apart.
            _ if wants_attributes => Matcher::NOTHING,
            _ => matcher,
        }
    }

    /// Whether a node that is on the axis, or else is an attribute, may pass the test.
    #[inline]
    pub(super) fn admits(self, tag: u32) -> bool {
        tag & self.mask == self.tag && (self.mask != 0 || !NodeKind::Attribute.has_tag(tag))
    }

    #[inline]
    pub(super) fn is_nothing(self) -> bool {
        self.mask == 0 && self.tag != 0
    }

    /// Exactly the nodes that match, where the document lists them.
    #[inline]
    pub(super) fn list(self, document: &Document) -> Option<&NodeList> {
        if self.mask == 0 || self.needs_test {
            None
        } else {
            document.node_list(self.tag, self.mask)
        }
    }

    /// As `list`, for a single name. Children of any name are quicker to walk than to list.
    #[inline]
    pub(super) fn named_list(self, document: &Document) -> Option<&NodeList> {
        if self.mask == u32::MAX { document.node_list(self.tag, self.mask) } else { None }
    }
}

/// A step's node test as resolved for the last document, and its last place in that document's
/// list. Contexts mostly come in document order, so the next place is usually close by.
#[derive(Clone, Copy)]
pub struct Cursor {
    document: u64,
    matcher: Matcher,
    place: usize,
}

impl Default for Cursor {
    fn default() -> Self {
        Self { document: u64::MAX, matcher: Matcher::NOTHING, place: 0 }
    }
}

impl Cursor {
    #[inline]
    pub(super) fn matcher(&mut self, step: &Step, document: &Document) -> Matcher {
        if self.document != document.serial() {
            *self = Self {
                document: document.serial(),
                matcher: Matcher::new(step, document),
                place: 0,
            };
        }
        self.matcher
    }

    /// The indexes of the values of `sorted` that lie in `values`.
    #[inline]
    pub(super) fn find(&mut self, sorted: &[u32], values: Range<u32>) -> Range<usize> {
        let start = match self.place.checked_sub(1) {
            Some(before) if sorted[before] >= values.start => {
                seek_back(sorted, before, values.start)
            }
            _ => seek(sorted, self.place, values.start),
        };
        self.place = seek(sorted, start, values.end);
        start..self.place
    }

    /// The part of a list that holds exactly the step's nodes from `id`, in document order.
    #[inline]
    pub(super) fn listed<'d>(
        &mut self,
        axis: Axis,
        document: &'d Document,
        id: u32,
    ) -> Option<(&'d Arc<Vec<u32>>, Range<usize>)> {
        match axis {
            Axis::Child | Axis::Attribute => {
                let list = self.matcher.named_list(document)?.by_parent(document);
                Some((&list.ids, self.find(&list.parents, id..id + 1)))
            }
            _ => self.listed_further(axis, document, id),
        }
    }

    fn listed_further<'d>(
        &mut self,
        axis: Axis,
        document: &'d Document,
        id: u32,
    ) -> Option<(&'d Arc<Vec<u32>>, Range<usize>)> {
        let span = match axis {
            Axis::Descendant | Axis::DescendantAttribute => id + 1..document.end(id),
            Axis::DescendantOrSelf => id..document.end(id),
            Axis::Following => document.end(id)..document.len(),
            Axis::FollowingSibling | Axis::PrecedingSibling if has_siblings(document, id) => {
                let list = self.matcher.named_list(document)?.by_parent(document);
                let parent = document.parents()[id as usize];
                let family = self.find(&list.parents, parent..parent + 1);
                self.place = family.start;
                let up_to = |bound| {
                    family.start + list.ids[family.clone()].partition_point(|id| *id < bound)
                };
                let part = match axis {
                    Axis::FollowingSibling => up_to(id + 1)..family.end,
                    _ => family.start..up_to(id),
                };
                return Some((&list.ids, part));
            }
            _ => return None,
        };
        let ids = &self.matcher.list(document)?.ids;
        Some((ids, self.find(ids, span)))
    }
}

#[inline]
pub(super) fn has_siblings(document: &Document, id: u32) -> bool {
    id != 0 && document.kind(id) != NodeKind::Attribute
}

/// The first index from `from` on whose value is at least `value`, by steps that double.
#[inline]
pub(super) fn seek(sorted: &[u32], from: usize, value: u32) -> usize {
    const NEAR: usize = 3;
    for index in from..from + NEAR {
        if sorted.get(index).is_none_or(|found| *found >= value) {
            return index;
        }
    }
    gallop(sorted, from + NEAR, value)
}

fn gallop(sorted: &[u32], mut low: usize, value: u32) -> usize {
    let mut reach = 4;
    while sorted.get(low + reach).is_some_and(|found| *found < value) {
        low += reach;
        reach *= 2;
    }
    low + sorted[low..sorted.len().min(low + reach)].partition_point(|found| *found < value)
}

/// As `seek`, where the answer is at most `high`.
fn seek_back(sorted: &[u32], mut high: usize, value: u32) -> usize {
    let mut reach = 2;
    while high >= reach && sorted[high - reach] >= value {
        high -= reach;
        reach *= 2;
    }
    let low = high.saturating_sub(reach);
    low + sorted[low..high].partition_point(|found| *found < value)
}
