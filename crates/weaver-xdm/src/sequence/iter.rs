use std::collections::vec_deque;
use std::ops::Range;
use std::sync::Arc;

use super::{Repr, Sequence};
use crate::Item;

/// The items of a [`Sequence`], in order.
#[derive(Clone)]
pub struct Items(Source);

#[derive(Clone)]
enum Source {
    One(Option<Item>),
    Owned(vec_deque::IntoIter<Item>),
    Shared(Sequence, Range<usize>),
}

impl Sequence {
    /// The items, in order.
    #[inline]
    pub fn iter(&self) -> Items {
        self.clone().into_iter()
    }
}

impl IntoIterator for Sequence {
    type Item = Item;
    type IntoIter = Items;

    #[inline]
    fn into_iter(mut self) -> Items {
        if let Repr::Items { items, start, end } = &mut self.0
            && let Some(own) = Arc::get_mut(items)
        {
            own.truncate(*end);
            own.drain(..*start);
            return Items(Source::Owned(std::mem::take(own).into_iter()));
        }
        Items(match self.into_single() {
            Ok(item) => Source::One(Some(item)),
            Err(sequence) => {
                let all = 0..sequence.len();
                Source::Shared(sequence, all)
            }
        })
    }
}

impl IntoIterator for &Sequence {
    type Item = Item;
    type IntoIter = Items;

    fn into_iter(self) -> Items {
        self.iter()
    }
}

impl Iterator for Items {
    type Item = Item;

    #[inline]
    fn next(&mut self) -> Option<Item> {
        match &mut self.0 {
            Source::One(item) => item.take(),
            Source::Owned(items) => items.next(),
            Source::Shared(sequence, rest) => sequence.get(rest.next()?),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = match &self.0 {
            Source::One(item) => usize::from(item.is_some()),
            Source::Owned(items) => items.len(),
            Source::Shared(_, rest) => rest.len(),
        };
        (len, Some(len))
    }
}

impl DoubleEndedIterator for Items {
    fn next_back(&mut self) -> Option<Item> {
        match &mut self.0 {
            Source::One(item) => item.take(),
            Source::Owned(items) => items.next_back(),
            Source::Shared(sequence, rest) => sequence.get(rest.next_back()?),
        }
    }
}

impl ExactSizeIterator for Items {}
