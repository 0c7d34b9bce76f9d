//! Sequences, in the form that suits what they hold.

mod atomize;
mod build;
mod iter;
mod order;

use std::collections::VecDeque;
use std::fmt;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

pub use iter::Items;
use weaver_diag::Location;

use crate::{Atomic, Document, Integer, Item, ItemRef, NodeRef};

/// An ordered list of items: the value of every expression. Clones and slices share storage.
#[derive(Clone, Default)]
pub struct Sequence(Repr);

/// The long forms hold at least two items.
#[derive(Clone, Default)]
enum Repr {
    #[default]
    Empty,
    One(Item),
    Range {
        first: i64,
        len: usize,
    },
    /// A range with an end that does not fit a machine word.
    WideRange {
        first: Arc<Integer>,
        len: usize,
    },
    /// Distinct nodes of one document, in document order.
    Nodes {
        document: Document,
        ids: Arc<Vec<u32>>,
        start: u32,
        end: u32,
    },
    Items {
        items: Arc<VecDeque<Item>>,
        start: usize,
        end: usize,
    },
}

impl Sequence {
    /// The empty sequence.
    #[inline]
    pub const fn empty() -> Self {
        Self(Repr::Empty)
    }

    /// The integers from `first` to `last`, which take no room. The length stops at `usize::MAX`.
    #[doc(hidden)]
    pub fn range(first: i64, last: i64) -> Self {
        if last <= first {
            return if last == first { first.into() } else { Self::empty() };
        }
        let len = usize::try_from(last.abs_diff(first)).map_or(usize::MAX, |n| n.saturating_add(1));
        Self(Repr::Range { first, len })
    }

    /// The `len` integers from `first`, which may be of any size. It takes no room either.
    #[doc(hidden)]
    pub fn wide_range(first: &Integer, len: usize) -> Self {
        match len {
            0 | 1 => (len == 1).then(|| nth_integer(first, 0)).into(),
            _ => Self(Repr::WideRange { first: Arc::new(first.clone()), len }),
        }
    }

    /// Nodes by their ids, which must ascend strictly.
    #[doc(hidden)]
    #[inline]
    pub fn from_node_ids(document: &Document, ids: Vec<u32>) -> Self {
        match ids[..] {
            [] => Self::empty(),
            [id] => document.node(id).into(),
            _ => {
                let end = ids.len() as u32;
                Self(Repr::Nodes { document: document.clone(), ids: Arc::new(ids), start: 0, end })
            }
        }
    }

    /// As [`from_node_ids`](Self::from_node_ids), over a part of a shared list.
    #[doc(hidden)]
    pub fn from_shared_ids(document: &Document, ids: &Arc<Vec<u32>>, part: Range<usize>) -> Self {
        match ids[part.clone()] {
            [] => Self::empty(),
            [id] => document.node(id).into(),
            _ => Self(Repr::Nodes {
                document: document.clone(),
                ids: Arc::clone(ids),
                start: part.start as u32,
                end: part.end as u32,
            }),
        }
    }

    /// How many items it has.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0 {
            Repr::Empty => 0,
            Repr::One(_) => 1,
            Repr::Range { len, .. } | Repr::WideRange { len, .. } => *len,
            Repr::Nodes { start, end, .. } => (end - start) as usize,
            Repr::Items { start, end, .. } => end - start,
        }
    }

    /// Whether it has no item.
    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self.0, Repr::Empty)
    }

    /// The item at `index`, from 0.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Item> {
        if index >= self.len() {
            return None;
        }
        match &self.0 {
            Repr::Empty => None,
            Repr::One(item) => Some(item.clone()),
            Repr::Range { first, .. } => Some(first.wrapping_add(index as i64).into()),
            Repr::WideRange { first, .. } => Some(nth_integer(first, index).into()),
            Repr::Nodes { document, ids, start, .. } => {
                Some(document.node(ids[*start as usize + index]).into())
            }
            Repr::Items { items, start, .. } => Some(items[start + index].clone()),
        }
    }

    /// The item, where there is exactly one.
    #[inline]
    pub fn as_single(&self) -> Option<&Item> {
        if let Repr::One(item) = &self.0 { Some(item) } else { None }
    }

    /// The value, where the sequence is one atomic value.
    #[doc(hidden)]
    #[inline]
    pub fn as_atomic(&self) -> Option<&Atomic> {
        self.as_single().and_then(Item::as_atomic)
    }

    /// The value, where the sequence is one integer that fits a machine word.
    #[doc(hidden)]
    #[inline(always)]
    pub fn as_i64(&self) -> Option<i64> {
        match &self.0 {
            Repr::One(Item::Atomic(Atomic::Integer(Integer::Small(value), _))) => Some(*value),
            _ => None,
        }
    }

    /// As [`as_node_ids`](Self::as_node_ids), and for one node too, whose id is put in `scratch`.
    #[doc(hidden)]
    #[inline]
    pub fn node_ids<'a>(&'a self, scratch: &'a mut [u32; 1]) -> Option<(&'a Document, &'a [u32])> {
        match &self.0 {
            Repr::One(Item::Node(node)) if node.as_ref().namespace_slot() == 0 => {
                *scratch = [node.id()];
                Some((node.document(), scratch))
            }
            _ => self.as_node_ids(),
        }
    }

    /// The item, where there is exactly one; else the sequence again.
    #[doc(hidden)]
    #[inline]
    pub fn into_single(self) -> Result<Item, Sequence> {
        match self.0 {
            Repr::One(item) => Ok(item),
            other => Err(Self(other)),
        }
    }

    /// The first and last integer, where the sequence is held as a range.
    #[doc(hidden)]
    #[inline]
    pub fn as_range(&self) -> Option<(i64, i64)> {
        let Repr::Range { first, len } = self.0 else { return None };
        Some((first, first.wrapping_add((len - 1) as i64)))
    }

    /// Whether it is held as a range of integers of any size, and so may be too long to walk.
    #[doc(hidden)]
    #[inline]
    pub fn is_range(&self) -> bool {
        matches!(self.0, Repr::Range { .. } | Repr::WideRange { .. })
    }

    /// The ascending ids, where the sequence is held as two or more nodes of one document.
    #[doc(hidden)]
    #[inline]
    pub fn as_node_ids(&self) -> Option<(&Document, &[u32])> {
        let Repr::Nodes { document, ids, start, end } = &self.0 else { return None };
        Some((document, &ids[*start as usize..*end as usize]))
    }

    /// The items at these indexes, in constant time. The range is clamped to the sequence.
    #[doc(hidden)]
    pub fn slice(&self, part: Range<usize>) -> Sequence {
        let (from, to) = (part.start, part.end.min(self.len()));
        match (to.saturating_sub(from), &self.0) {
            (2.., Repr::Range { first, .. }) => {
                Self(Repr::Range { first: first.wrapping_add(from as i64), len: to - from })
            }
            (2.., Repr::WideRange { first, .. }) => {
                Self::wide_range(&nth_integer(first, from), to - from)
            }
            (2.., Repr::Nodes { document, ids, start, .. }) => {
                Self::from_shared_ids(document, ids, *start as usize + from..*start as usize + to)
            }
            (2.., Repr::Items { items, start, .. }) => {
                Self(Repr::Items { items: Arc::clone(items), start: start + from, end: start + to })
            }
            (0, _) => Self::empty(),
            _ => self.get(from).into(),
        }
    }

    /// Lends each item in turn, until `visit` breaks.
    #[doc(hidden)]
    #[inline]
    pub fn visit<B>(&self, mut visit: impl FnMut(ItemRef<'_>) -> ControlFlow<B>) -> ControlFlow<B> {
        for index in 0..self.len() {
            let mut integer = None;
            visit(self.lend(index, &mut integer))?;
        }
        ControlFlow::Continue(())
    }

    /// Lends each item in turn, until `visit` fails.
    #[doc(hidden)]
    #[inline]
    pub fn try_each<E>(
        &self,
        mut visit: impl FnMut(ItemRef<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        (0..self.len()).try_for_each(|index| {
            self.read_ahead(index);
            visit(self.lend(index, &mut None))
        })
    }

    /// A loop over the items calls this at each index, so that the nodes to come are in the cache.
    #[doc(hidden)]
    #[inline]
    pub fn read_ahead(&self, index: usize) {
        const BLOCK: usize = Document::READ_AHEAD;
        if index % BLOCK == BLOCK - 1
            && let Some((document, ids)) = self.as_node_ids()
        {
            document.read_ahead(&ids[index + 1..ids.len().min(index + 1 + BLOCK)]);
        }
    }

    /// Borrows the item at `index`, which must exist. An integer of a range is put in `scratch`.
    #[doc(hidden)]
    #[inline]
    pub fn lend<'a>(&'a self, index: usize, scratch: &'a mut Option<Item>) -> ItemRef<'a> {
        match &self.0 {
            Repr::Nodes { document, ids, start, .. } => {
                ItemRef::Node(document.node(ids[*start as usize + index]))
            }
            Repr::Items { items, start, .. } => items[start + index].as_item_ref(),
            Repr::One(item) => item.as_item_ref(),
            Repr::Range { first, .. } => {
                ItemRef::Other(scratch.insert(first.wrapping_add(index as i64).into()))
            }
            Repr::WideRange { first, .. } => {
                ItemRef::Other(scratch.insert(nth_integer(first, index).into()))
            }
            Repr::Empty => unreachable!("the empty sequence has no item to lend"),
        }
    }

    /// The first item, if it is a node.
    #[doc(hidden)]
    #[inline]
    pub fn first_node(&self) -> Option<NodeRef<'_>> {
        match &self.0 {
            Repr::One(Item::Node(node)) => Some(node.as_ref()),
            Repr::Nodes { document, ids, start, .. } => Some(document.node(ids[*start as usize])),
            Repr::Items { items, start, .. } => items[*start].as_node().map(|node| node.as_ref()),
            _ => None,
        }
    }

    /// Where the item at `index` lies in its file, if it is a node that was read from one.
    #[doc(hidden)]
    pub fn location_of(&self, index: usize) -> Option<Location> {
        let location = self.get(index)?.as_node()?.as_ref().location();
        (!location.source().text().is_empty()).then_some(location)
    }

    /// Whether the two are plainly one value: the same storage, or the same node or small number.
    /// `false` proves nothing.
    #[doc(hidden)]
    #[inline]
    pub fn is_same(&self, other: &Sequence) -> bool {
        match (&self.0, &other.0) {
            (Repr::Empty, Repr::Empty) => true,
            (Repr::One(a), Repr::One(b)) => is_same_item(a, b),
            (Repr::Range { .. }, Repr::Range { .. }) => self.as_range() == other.as_range(),
            (
                Repr::Nodes { ids: a, start: a_start, end: a_end, .. },
                Repr::Nodes { ids: b, start: b_start, end: b_end, .. },
            ) => Arc::ptr_eq(a, b) && (a_start, a_end) == (b_start, b_end),
            (
                Repr::Items { items: a, start: a_start, end: a_end },
                Repr::Items { items: b, start: b_start, end: b_end },
            ) => Arc::ptr_eq(a, b) && (a_start, a_end) == (b_start, b_end),
            _ => false,
        }
    }

    /// A few words for a message.
    #[doc(hidden)]
    pub fn describe(&self) -> String {
        match (self.len(), self.get(0)) {
            (_, None) => "the empty sequence".to_owned(),
            (1, Some(item)) => item.describe(),
            (len, Some(first)) => format!("{len} items, starting with {}", first.describe()),
        }
    }
}

fn is_same_item(a: &Item, b: &Item) -> bool {
    match (a, b) {
        (Item::Node(a), Item::Node(b)) => a == b,
        (Item::Function(a), Item::Function(b)) => a.is_same(b),
        (Item::Map(a), Item::Map(b)) => a.is_same(b),
        (Item::Array(a), Item::Array(b)) => a.is_same(b),
        (Item::Atomic(a), Item::Atomic(b)) if a.atomic_type() == b.atomic_type() => match (a, b) {
            (Atomic::Boolean(a), Atomic::Boolean(b)) => a == b,
            (Atomic::Double(a), Atomic::Double(b)) => a.to_bits() == b.to_bits(),
            (Atomic::Integer(..), _) => a.as_i64().is_some_and(|a| Some(a) == b.as_i64()),
            _ => a.as_str().is_some_and(|a| Some(a) == b.as_str()),
        },
        _ => false,
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

const _: () = assert!(size_of::<Result<Sequence, weaver_diag::Fault>>() == 32);

#[cold]
fn nth_integer(first: &Integer, index: usize) -> Integer {
    first + &Integer::from(index as i64)
}
