//! One element of a tree, cut out as a small document of its own.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::columns::{Columns, REWRITTEN};
use super::document::{Sparse, Tree, next_serial};
use super::index::Indexes;
use super::kind::has_children;
use super::{Document, NONE, Node, NodeRef};

/// An element that is yet to be cut out. The copying waits for the thread that wants the result,
/// but its place among documents is taken now. Unstable.
pub struct Cutting {
    element: Node,
    serial: u64,
}

/// The old ids that a cutting keeps, and their new ones.
pub(super) struct Kept {
    /// Each ancestor with its attributes, from the root down, and then the element's subtree. With
    /// each range is the new id of its first node.
    ranges: Vec<(Range<u32>, u32)>,
}

impl Kept {
    fn around(element: NodeRef<'_>) -> Self {
        let document = element.document();
        let mut ranges = Vec::with_capacity(8);
        ranges.push((element.id..document.end(element.id), 0));
        ranges
            .extend(element.ancestors().map(|outer| (outer.id..document.first_child(outer.id), 0)));
        ranges.reverse();
        let mut next = 0;
        for (old, new) in &mut ranges {
            *new = next;
            next += old.end - old.start;
        }
        Self { ranges }
    }

    pub(super) fn subtree(&self) -> (Range<u32>, u32) {
        self.ranges.last().cloned().unwrap_or_default()
    }

    /// The new id of a node that is kept.
    pub(super) fn new_id(&self, old: u32) -> u32 {
        let (range, first) =
            &self.ranges[self.ranges.partition_point(|(range, _)| range.end <= old)];
        first + (old - range.start)
    }

    /// Those of `entries`, which are sorted by id, that speak of kept nodes.
    fn sift<T: Copy>(&self, entries: &[T], id: impl Fn(&mut T) -> &mut u32) -> Vec<T> {
        let mut kept = Vec::new();
        for (range, first) in self.ranges.iter().filter(|_| !entries.is_empty()) {
            let before = |end: u32| entries.partition_point(|&(mut entry)| *id(&mut entry) < end);
            for mut entry in entries[before(range.start)..before(range.end)].iter().copied() {
                *id(&mut entry) -= range.start - first;
                kept.push(entry);
            }
        }
        kept
    }
}

impl Cutting {
    /// Marks an element for cutting.
    pub fn new(element: Node) -> Self {
        Self { element, serial: next_serial() }
    }

    /// The element in the tree that it is still part of.
    pub fn element(&self) -> NodeRef<'_> {
        self.element.as_ref()
    }

    /// The element in a document that has only its subtree, and its ancestors with their attributes
    /// and namespaces. The text and the names are shared.
    pub fn cut(self) -> Node {
        let whole = self.element().tree();
        let kept = Kept::around(self.element());
        let mut columns = copy_columns(&whole.columns, &kept);
        let mut sparse = Sparse {
            rewritten_ends: Vec::new(),
            other_prefixes: kept.sift(&whole.sparse.other_prefixes, |(id, _)| id),
            ids: kept.sift(&whole.sparse.ids, |id| id),
            idrefs: kept.sift(&whole.sparse.idrefs, |id| id),
        };
        let mut rewritten = String::new();
        if !whole.sparse.rewritten_ends.is_empty() {
            let [tags, .., extras] = columns.all_mut();
            for (tag, extra) in tags.iter().zip(extras) {
                if *extra & REWRITTEN != 0 && !has_children(*tag) {
                    rewritten.push_str(&whole.rewritten[whole.sparse.rewritten_range(*extra)]);
                    *extra = sparse.rewritten_ends.len() as u32 | REWRITTEN;
                    sparse.rewritten_ends.push(rewritten.len());
                }
            }
        }
        let mut node = Node::from(Document(Arc::new(Tree {
            columns,
            text: Arc::clone(&whole.text),
            rewritten: rewritten.into(),
            names: Arc::clone(&whole.names),
            scopes: whole.scopes.cut(&kept),
            sparse,
            source: whole.source.clone(),
            markup: whole.markup,
            info: whole.info.clone(),
            serial: self.serial,
            id_table: OnceLock::new(),
            indexes: Indexes::default(),
        })));
        node.move_to(kept.subtree().1);
        node
    }
}

fn copy_columns(whole: &Columns, kept: &Kept) -> Columns {
    let (subtree, element) = kept.subtree();
    let length = element + (subtree.end - subtree.start);
    let mut copy = Columns::with_capacity(length as usize);
    copy.resize(length as usize);
    let mut parent = NONE;
    for (range, first) in &kept.ranges {
        let (old, shift) = (range.start as usize..range.end as usize, range.start - first);
        let [tags, parents, starts, extras] =
            copy.all_mut().map(|column| &mut column[*first as usize..][..old.len()]);
        let (old_tags, old_parents) = (&whole.tags()[old.clone()], &whole.parents()[old.clone()]);
        let (old_starts, old_extras) = (&whole.starts()[old.clone()], &whole.extras()[old]);
        for row in 0..tags.len() {
            (tags[row], starts[row]) = (old_tags[row], old_starts[row]);
            parents[row] = old_parents[row].wrapping_sub(shift);
            extras[row] = old_extras[row] - if has_children(old_tags[row]) { shift } else { 0 };
        }
        (parents[0], extras[0]) = (std::mem::replace(&mut parent, *first), length);
    }
    copy
}
