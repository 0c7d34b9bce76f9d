use std::fmt;

use weaver_xdm as xdm;

use crate::Sequence;

/// An XPath array, each of whose members is a sequence. Clones share the members.
#[derive(Clone, Default)]
pub struct Array(pub(crate) xdm::Array);

impl Array {
    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The member at `index`, counted from 0.
    pub fn get(&self, index: usize) -> Option<Sequence> {
        self.0.get(index).cloned().map(Sequence)
    }

    /// The members, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Sequence> + DoubleEndedIterator {
        self.0.iter().cloned().map(Sequence)
    }
}

impl<T: Into<Sequence>> FromIterator<T> for Array {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        Self(members.into_iter().map(|member| member.into().0).collect())
    }
}

impl fmt::Debug for Array {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
