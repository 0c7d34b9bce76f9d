//! A walk over nested maps, arrays and sequences that uses no recursion.

use weaver_xdm::{Array, Atomic, Item, Map, Sequence};

/// What a [`Walk`] has entered.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Group {
    /// A map.
    Map,
    /// An array.
    Array,
    /// A sequence of several items.
    Sequence,
}

/// A step of a [`Walk`].
pub(super) enum Event {
    /// An item that is neither a map nor an array.
    Leaf(Item),
    /// The empty sequence.
    Nothing,
    /// The start of a group with this many members.
    Open(Group, usize),
    /// A member of the innermost group follows.
    Member {
        /// Its place in the group, from 0.
        index: usize,
        /// Its key, in a map.
        key: Option<Atomic>,
    },
    /// The end of a group with this many members.
    Close(Group, usize),
}

/// The events of a value, in writing order.
pub(super) struct Walk {
    next: Option<Sequence>,
    open: Vec<Frame>,
}

struct Frame {
    group: Group,
    len: usize,
    index: usize,
    members: Members,
}

enum Members {
    Listed(std::vec::IntoIter<(Option<Atomic>, Sequence)>),
    Items(Sequence),
}

impl Walk {
    /// Starts at `value`.
    pub(super) fn new(value: Sequence) -> Self {
        Self { next: Some(value), open: Vec::new() }
    }

    /// How many groups are open.
    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    fn enter(&mut self, value: Sequence) -> Event {
        let (group, len, members) = match value.get(0) {
            None => return Event::Nothing,
            Some(_) if value.len() > 1 => (Group::Sequence, value.len(), Members::Items(value)),
            Some(Item::Map(map)) => (Group::Map, map.len(), entries(&map)),
            Some(Item::Array(array)) => (Group::Array, array.len(), members(&array)),
            Some(leaf) => return Event::Leaf(leaf),
        };
        self.open.push(Frame { group, len, index: 0, members });
        Event::Open(group, len)
    }
}

fn entries(map: &Map) -> Members {
    let entries = map.iter().map(|(key, value)| (Some(key.clone()), value.clone()));
    Members::Listed(entries.collect::<Vec<_>>().into_iter())
}

fn members(array: &Array) -> Members {
    Members::Listed(
        array.iter().map(|member| (None, member.clone())).collect::<Vec<_>>().into_iter(),
    )
}

impl Iterator for Walk {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        if let Some(value) = self.next.take() {
            return Some(self.enter(value));
        }
        let frame = self.open.last_mut()?;
        let index = frame.index;
        let member = match &mut frame.members {
            Members::Listed(members) => members.next(),
            Members::Items(items) => items.get(index).map(|item| (None, item.into())),
        };
        let Some((key, value)) = member else {
            return self.open.pop().map(|frame| Event::Close(frame.group, frame.len));
        };
        frame.index += 1;
        self.next = Some(value);
        Some(Event::Member { index, key })
    }
}
