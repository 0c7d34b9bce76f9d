//! Making and growing sequences. Growth at either end is in place where nothing shares the storage.

use std::collections::VecDeque;
use std::mem::take;
use std::sync::Arc;

use super::{Repr, Sequence};
use crate::{Atomic, AtomicType, Integer, Item, ItemRef, NodeKind, NodeRef};

impl Sequence {
    /// Adds an item at the end.
    #[inline]
    pub fn push(&mut self, item: Item) {
        match &item {
            _ if self.is_empty() => self.0 = Repr::One(item),
            Item::Node(node) if self.try_push_id(node.as_ref()) => {}
            _ => self.edit_items(|items| items.push_back(item)),
        }
    }

    /// Adds a borrowed item at the end.
    #[doc(hidden)]
    #[inline]
    pub fn push_ref(&mut self, item: ItemRef<'_>) {
        if !matches!(item, ItemRef::Node(node) if self.try_push_id(node)) {
            self.push(item.to_item());
        }
    }

    /// Makes this the item at `index` of `input`. A loop's variable mostly goes from one integer to
    /// the next, or from node to node, and then only a number changes.
    #[doc(hidden)]
    #[inline]
    pub fn set_to_item_of(&mut self, input: &Sequence, index: usize) {
        match (&mut self.0, &input.0) {
            (
                Repr::One(Item::Atomic(Atomic::Integer(Integer::Small(own), AtomicType::Integer))),
                Repr::Range { first, .. },
            ) => *own = first.wrapping_add(index as i64),
            (Repr::One(Item::Node(own)), Repr::Nodes { document, ids, start, .. })
                if own.document() == document =>
            {
                input.read_ahead(index);
                own.move_to(ids[*start as usize + index]);
            }
            _ => *self = input.get(index).into(),
        }
    }

    /// Adds all the items of `other` at the end.
    pub fn append(&mut self, other: Sequence) {
        match other.0 {
            Repr::Empty => {}
            Repr::One(item) => self.push(item),
            _ if self.is_empty() => *self = other,
            _ if other.is_worth_growing_in_front(self.len()) => {
                let front = std::mem::replace(self, other);
                self.edit_items(|items| front.iter().rev().for_each(|item| items.push_front(item)));
            }
            Repr::Nodes { .. } if self.try_append_ids(&other) => {}
            _ => self.edit_items(|items| items.extend(other)),
        }
    }

    /// Whether to put so many items before its own, rather than copy it after them. Ids cannot grow
    /// in front, but a long list that nothing shares is probably being built from its end.
    fn is_worth_growing_in_front(&self, count: usize) -> bool {
        const LONG: usize = 256;
        match &self.0 {
            Repr::Items { .. } => self.len() > count,
            Repr::Nodes { ids, .. } => self.len() / LONG > count && Arc::strong_count(ids) == 1,
            _ => false,
        }
    }

    /// Keeps the compact form for as long as nodes arrive in document order.
    fn try_push_id(&mut self, node: NodeRef<'_>) -> bool {
        node.kind() != NodeKind::Namespace && self.try_extend_ids(node, &[node.id()])
    }

    fn try_append_ids(&mut self, other: &Sequence) -> bool {
        let more = other.as_node_ids();
        more.is_some_and(|(document, ids)| self.try_extend_ids(document.node(ids[0]), ids))
    }

    fn try_extend_ids(&mut self, first: NodeRef<'_>, more: &[u32]) -> bool {
        match &mut self.0 {
            Repr::One(Item::Node(only)) => {
                let only = only.as_ref();
                let follows = only.kind() != NodeKind::Namespace
                    && only.document() == first.document()
                    && only.id() < first.id();
                if follows {
                    let mut ids = Vec::with_capacity(more.len() + 7);
                    ids.push(only.id());
                    ids.extend_from_slice(more);
                    *self = Self::from_node_ids(first.document(), ids);
                }
                follows
            }
            Repr::Nodes { document, ids, start, end }
                if document == first.document() && ids[*end as usize - 1] < first.id() =>
            {
                if let Some(own) = Arc::get_mut(ids) {
                    own.truncate(*end as usize);
                    own.extend_from_slice(more);
                } else {
                    *ids = Arc::new([&ids[*start as usize..*end as usize], more].concat());
                    *start = 0;
                }
                *end = ids.len() as u32;
                true
            }
            _ => false,
        }
    }

    fn edit_items(&mut self, edit: impl FnOnce(&mut VecDeque<Item>)) {
        if let Repr::Items { items, start, end } = &mut self.0
            && let Some(own) = Arc::get_mut(items)
        {
            if *end - *start != own.len() {
                own.truncate(*end);
                own.drain(..take(start));
            }
            edit(own);
            *end = own.len();
        } else {
            let mut own = VecDeque::with_capacity(self.len().saturating_add(3));
            own.extend(take(self));
            edit(&mut own);
            *self = Self::from_deque(own);
        }
    }

    fn from_deque(mut items: VecDeque<Item>) -> Self {
        match items.len() {
            0 | 1 => items.pop_front().into(),
            end => Self(Repr::Items { items: Arc::new(items), start: 0, end }),
        }
    }
}

impl<T: Into<Item>> From<T> for Sequence {
    #[inline]
    fn from(item: T) -> Self {
        Self(Repr::One(item.into()))
    }
}

impl<T: Into<Item>> From<Option<T>> for Sequence {
    #[inline]
    fn from(item: Option<T>) -> Self {
        item.map_or(Self::empty(), Self::from)
    }
}

impl<T: Into<Item>> From<Vec<T>> for Sequence {
    fn from(items: Vec<T>) -> Self {
        Self::from_deque(items.into_iter().map(Into::into).collect::<Vec<Item>>().into())
    }
}

impl<T: Into<Item>> FromIterator<T> for Sequence {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut items = items.into_iter().map(Into::into);
        let Some(first) = items.next() else { return Self::empty() };
        let Some(second) = items.next() else { return first.into() };
        let mut all = Vec::with_capacity(items.size_hint().0.saturating_add(2));
        all.extend([first, second]);
        all.extend(items);
        Self::from_deque(all.into())
    }
}
