mod rope;

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;
use std::sync::Arc;

use self::rope::Rope;
use crate::Sequence;
use crate::release::release;

/// An XPath array: a list of members, each a sequence.
///
/// Clones share their members. A change is made in place where nothing else shares the array,
/// and otherwise copies only a logarithmic part of it.
#[derive(Clone, Default)]
pub struct Array {
    members: Arc<Members>,
    /// How many at the front of `members` are no longer part of this array, which makes a tail
    /// free. Never more than are left, so an array keeps at most twice its size alive.
    skipped: usize,
}

#[derive(Clone, Default)]
struct Members(Rope<Sequence>);

impl Drop for Members {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.0));
    }
}

impl Array {
    /// The empty array.
    pub fn new() -> Self {
        Self::default()
    }

    fn of(rope: Rope<Sequence>) -> Self {
        Self { members: Arc::new(Members(rope)), skipped: 0 }
    }

    /// Whether the two share all their storage. `false` proves nothing.
    pub(crate) fn is_same(&self, other: &Array) -> bool {
        Arc::ptr_eq(&self.members, &other.members) && self.skipped == other.skipped
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.members.0.len() - self.skipped
    }

    /// Whether it has no members.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The member at `index`, counted from 0.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&Sequence> {
        self.members.0.run_at(index.checked_add(self.skipped)?).first()
    }

    /// The members, in order.
    pub fn iter(&self) -> ArrayMembers<'_> {
        let rope = &self.members.0;
        ArrayMembers { rope, run: [].iter(), rest: self.skipped..rope.len() }
    }

    /// Adds a member at the end.
    pub fn push(&mut self, member: Sequence) {
        self.insert(self.len(), member);
    }

    /// Adds a member before the one at `index`, which must be at most the length.
    #[doc(hidden)]
    pub fn insert(&mut self, index: usize, member: Sequence) {
        Arc::make_mut(&mut self.members).0.insert(self.skipped + index, member);
    }

    /// Replaces the member at `index`, which must be in range.
    #[doc(hidden)]
    pub fn set(&mut self, index: usize, member: Sequence) {
        *Arc::make_mut(&mut self.members).0.get_mut(self.skipped + index) = member;
    }

    /// Takes out the member at `index`, which must be in range.
    #[doc(hidden)]
    pub fn remove(&mut self, index: usize) {
        Arc::make_mut(&mut self.members).0.remove(self.skipped + index);
        if self.skipped > self.len() {
            *self = self.slice(0..self.len());
        }
    }

    /// Adds the members of `other` at the end. The caller sees to it that the sum of the lengths
    /// does not overflow, since joining an array to itself takes next to no memory.
    #[doc(hidden)]
    pub fn append(&mut self, other: Array) {
        match (other.get(0), other.len()) {
            (None, _) => {}
            _ if self.is_empty() => *self = other,
            (Some(only), 1) => self.push(only.clone()),
            (_, len) => {
                let right = other.members.0.slice(other.skipped..other.skipped + len);
                let rope = &mut Arc::make_mut(&mut self.members).0;
                *rope = std::mem::take(rope).join(right);
            }
        }
    }

    /// The members in `range`, which must lie within the array.
    #[doc(hidden)]
    pub fn slice(&self, range: Range<usize>) -> Array {
        let skipped = self.skipped + range.start;
        if range.end == self.len() && skipped <= range.len() {
            return Self { members: Arc::clone(&self.members), skipped };
        }
        Self::of(self.members.0.slice(skipped..self.skipped + range.end))
    }
}

impl From<Vec<Sequence>> for Array {
    fn from(members: Vec<Sequence>) -> Self {
        Self::of(Rope::new(members))
    }
}

impl FromIterator<Sequence> for Array {
    fn from_iter<I: IntoIterator<Item = Sequence>>(members: I) -> Self {
        Vec::from_iter(members).into()
    }
}

impl<'a> IntoIterator for &'a Array {
    type Item = &'a Sequence;
    type IntoIter = ArrayMembers<'a>;

    fn into_iter(self) -> ArrayMembers<'a> {
        self.iter()
    }
}

/// Shows the size only, since members can nest deeper than a stack.
impl fmt::Debug for Array {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Array").field("len", &self.len()).finish_non_exhaustive()
    }
}

/// The members of an [`Array`], in order.
#[derive(Clone)]
pub struct ArrayMembers<'a> {
    rope: &'a Rope<Sequence>,
    run: std::slice::Iter<'a, Sequence>,
    /// The places of the members after those of `run`.
    rest: Range<usize>,
}

impl<'a> Iterator for ArrayMembers<'a> {
    type Item = &'a Sequence;

    #[inline]
    fn next(&mut self) -> Option<&'a Sequence> {
        if self.run.len() == 0 && !self.rest.is_empty() {
            let run = self.rope.run_at(self.rest.start);
            self.run = run[..run.len().min(self.rest.len())].iter();
            self.rest.start += self.run.len();
        }
        self.run.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.run.len() + self.rest.len();
        (len, Some(len))
    }
}

impl DoubleEndedIterator for ArrayMembers<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        match self.rest.next_back() {
            Some(index) => self.rope.run_at(index).first(),
            None => self.run.next_back(),
        }
    }
}

impl ExactSizeIterator for ArrayMembers<'_> {}

impl FusedIterator for ArrayMembers<'_> {}
