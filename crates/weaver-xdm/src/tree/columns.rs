//! The storage of the nodes: four `u32` columns of one length.

/// In a leaf's `extra`: the rest is the index of a value in the side buffer, not a length.
pub(super) const REWRITTEN: u32 = 1 << 31;

#[derive(Clone, Default)]
pub(super) struct Columns {
    tags: Vec<u32>,
    parents: Vec<u32>,
    starts: Vec<u32>,
    extras: Vec<u32>,
}

impl Columns {
    pub(super) fn reserve(&mut self, nodes: usize) {
        for column in [&mut self.tags, &mut self.parents, &mut self.starts, &mut self.extras] {
            column.reserve(nodes);
        }
    }

    #[inline]
    pub(super) fn push(&mut self, tag: u32, parent: u32, start: u32, extra: u32) {
        self.tags.push(tag);
        self.parents.push(parent);
        self.starts.push(start);
        self.extras.push(extra);
    }

    #[inline]
    pub(super) fn len(&self) -> u32 {
        self.tags.len() as u32
    }

    /// The kind and the expanded name.
    #[inline]
    pub(super) fn tags(&self) -> &[u32] {
        &self.tags
    }

    #[inline]
    pub(super) fn parents(&self) -> &[u32] {
        &self.parents
    }

    /// Where an element's tag or a leaf's value starts in the source.
    #[inline]
    pub(super) fn starts(&self) -> &[u32] {
        &self.starts
    }

    /// The end of the subtree of a document or an element; the length of a leaf's value.
    #[inline]
    pub(super) fn extras(&self) -> &[u32] {
        &self.extras
    }

    #[inline]
    pub(super) fn tags_mut(&mut self) -> &mut [u32] {
        &mut self.tags
    }

    #[inline]
    pub(super) fn extras_mut(&mut self) -> &mut [u32] {
        &mut self.extras
    }
}
