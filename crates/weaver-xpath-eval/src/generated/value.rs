//! A value as generated code holds it.

use std::mem::{ManuallyDrop, forget, replace, take};
use std::ops::Deref;

use weaver_xdm::{Array, Atomic, AtomicType, Integer, Item, ItemRef, Map, Sequence};
use weaver_xpath_plan::Place;

use crate::runtime;

/// A sequence, unboxed where it is one machine integer, and borrowed where it need not be owned.
/// With a whole word for its tag, it is copied in the pieces that it was written in, which is faster.
#[repr(u64)]
pub enum Value<'a> {
    /// Of the type `xs:integer` itself.
    Word(i64),
    Lent(&'a Sequence),
    Owned(Owned),
}

/// A sequence whose drop is one call, so that the drop of a [`Value`] is small enough to be inlined
/// and vanishes where the value is known to be a word.
pub struct Owned(ManuallyDrop<Sequence>);

impl Drop for Owned {
    #[inline(never)]
    fn drop(&mut self) {
        *self.0 = Sequence::empty();
    }
}

impl Owned {
    #[inline]
    fn into_inner(mut self) -> Sequence {
        let sequence = take(&mut *self.0);
        forget(self);
        sequence
    }
}

#[inline]
fn word_of(sequence: &Sequence) -> Option<i64> {
    match sequence.as_atomic() {
        Some(Atomic::Integer(Integer::Small(word), AtomicType::Integer)) => Some(*word),
        _ => None,
    }
}

impl Value<'static> {
    #[inline]
    pub const fn empty() -> Self {
        Self::boxed(Sequence::empty())
    }

    #[inline]
    pub fn new(sequence: Sequence) -> Self {
        let Some(word) = word_of(&sequence) else { return Self::boxed(sequence) };
        forget(sequence);
        Value::Word(word)
    }

    #[inline]
    pub fn boolean(value: bool) -> Self {
        Self::boxed(value.into())
    }

    #[inline]
    pub fn double(value: f64) -> Self {
        Self::boxed(value.into())
    }

    #[inline]
    pub fn item(item: ItemRef<'_>) -> Self {
        match item {
            ItemRef::Other(Item::Atomic(Atomic::Integer(
                Integer::Small(word),
                AtomicType::Integer,
            ))) => Value::Word(*word),
            _ => Self::boxed(item.to_item().into()),
        }
    }

    pub fn map(map: Map) -> Self {
        Self::boxed(map.into())
    }

    pub fn array(members: &mut [Sequence]) -> Self {
        Self::boxed(Array::from(members.iter_mut().map(take).collect::<Vec<_>>()).into())
    }

    #[inline]
    pub(super) const fn boxed(sequence: Sequence) -> Self {
        Value::Owned(Owned(ManuallyDrop::new(sequence)))
    }
}

impl<'a> Value<'a> {
    #[inline]
    pub fn of(sequence: &'a Sequence) -> Self {
        word_of(sequence).map_or(Value::Lent(sequence), Value::Word)
    }

    /// A variable as an operand.
    #[inline]
    pub fn lend(&self) -> Value<'_> {
        match self {
            Value::Word(word) => Value::Word(*word),
            Value::Lent(sequence) => Value::Lent(sequence),
            Value::Owned(owned) => Value::Lent(&owned.0),
        }
    }

    /// A variable at its last use.
    #[inline]
    pub fn take(&mut self) -> Self {
        if let Value::Word(word) = *self {
            Value::Word(word)
        } else {
            replace(self, Value::Word(0))
        }
    }

    #[inline]
    pub fn into_owned(self) -> Value<'static> {
        match self {
            Value::Word(word) => Value::Word(word),
            Value::Lent(sequence) => Value::boxed(sequence.clone()),
            Value::Owned(owned) => Value::Owned(owned),
        }
    }

    #[inline]
    pub fn into_sequence(self) -> Sequence {
        match self {
            Value::Word(word) => word.into(),
            Value::Lent(sequence) => sequence.clone(),
            Value::Owned(owned) => owned.into_inner(),
        }
    }

    /// For a value that the plan proves to be one number.
    #[inline]
    pub fn into_double(self) -> f64 {
        let number = self.sequence().as_atomic().and_then(Atomic::to_f64);
        number.expect("the plan proves that this is one number")
    }

    /// No sequence is longer than the largest machine integer.
    #[inline]
    pub fn size(self) -> i64 {
        self.sequence().len() as i64
    }

    #[inline]
    pub fn pick(self, place: Place, reverse: bool) -> Value<'static> {
        Value::new(runtime::pick(&self.sequence(), place, reverse))
    }

    /// Borrows the item at `index`, which must exist. An integer may be put in `scratch`.
    #[inline]
    pub(super) fn lend_item<'s>(
        &'s self,
        index: usize,
        scratch: &'s mut Option<Item>,
    ) -> ItemRef<'s> {
        match self {
            Value::Word(word) => ItemRef::Other(scratch.insert((*word).into())),
            Value::Lent(sequence) => sequence.lend(index, scratch),
            Value::Owned(owned) => owned.0.lend(index, scratch),
        }
    }

    #[inline]
    pub(super) fn sequence(&self) -> View<'_> {
        match self {
            Value::Word(word) => View::Word(ManuallyDrop::new((*word).into())),
            Value::Lent(sequence) => View::Lent(sequence),
            Value::Owned(owned) => View::Lent(&owned.0),
        }
    }
}

/// A value as the runtime reads it.
pub(super) enum View<'a> {
    /// A machine integer has nothing to free.
    Word(ManuallyDrop<Sequence>),
    Lent(&'a Sequence),
}

impl Deref for View<'_> {
    type Target = Sequence;

    #[inline]
    fn deref(&self) -> &Sequence {
        match self {
            View::Word(sequence) => sequence,
            View::Lent(sequence) => sequence,
        }
    }
}

const _: () = assert!(size_of::<super::Outcome>() == size_of::<Value<'_>>());
