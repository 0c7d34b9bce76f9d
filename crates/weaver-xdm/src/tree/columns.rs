//! The storage of the nodes: four `u32` columns of one length.

/// In a leaf's `extra`: the rest is the index of a value in the side buffer, not a length.
pub(super) const REWRITTEN: u32 = 1 << 31;

#[derive(Default)]
pub(super) struct Columns {
    pub(super) tags: Vec<u32>,
    pub(super) parents: Vec<u32>,
    pub(super) starts: Vec<u32>,
    pub(super) extras: Vec<u32>,
}

impl Columns {
    pub(super) fn each(&mut self) -> [&mut Vec<u32>; 4] {
        [&mut self.tags, &mut self.parents, &mut self.starts, &mut self.extras]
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
}

/// Columns that are being filled. They run a little ahead of `len`, as zeros, so that adding a node
/// is four stores behind one check.
#[derive(Default)]
pub(super) struct ColumnWriter {
    pub(super) columns: Columns,
    pub(super) len: u32,
}

impl ColumnWriter {
    /// How many rows are zeroed at a time: few enough to stay in the first cache.
    const STEP: usize = 512;

    pub(super) fn reserve(&mut self, nodes: usize) {
        for column in self.columns.each() {
            // It is only a guess, and the columns grow as they must without it.
            let _ = column.try_reserve_exact(nodes.saturating_sub(column.len()));
        }
    }

    /// Makes sure of at least this many free rows.
    #[inline]
    pub(super) fn make_room(&mut self, rows: usize) {
        if self.columns.tags.len() < self.len as usize + rows {
            self.extend(self.len as usize + rows);
        }
    }

    #[inline(never)]
    fn extend(&mut self, needed: usize) {
        for column in self.columns.each() {
            column.reserve(needed - column.len());
            column.resize(column.capacity().min(needed + Self::STEP), 0);
        }
    }

    #[inline]
    pub(super) fn push(&mut self, tag: u32, parent: u32, start: u32, extra: u32) {
        self.make_room(1);
        let (columns, id) = (&mut self.columns, self.len as usize);
        columns.tags[id] = tag;
        columns.parents[id] = parent;
        columns.starts[id] = start;
        columns.extras[id] = extra;
        self.len += 1;
    }

    pub(super) fn finish(mut self) -> Columns {
        for column in self.columns.each() {
            column.truncate(self.len as usize);
        }
        self.columns
    }
}
