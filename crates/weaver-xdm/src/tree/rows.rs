//! Filling the columns, by the builder or by a parser's hot loop that borrows them from it.

use super::columns::{Columns, REWRITTEN};
use super::{NodeKind, Symbol};

/// Columns that are being filled. They run a little ahead of `len`, as zeros, so that adding a node
/// is four stores behind one check.
pub(super) struct ColumnWriter {
    pub(super) columns: Columns,
    pub(super) len: u32,
}

impl ColumnWriter {
    /// How many rows are zeroed at a time: few enough to stay in the first cache.
    const STEP: usize = 512;

    /// Makes sure of at least this many free rows.
    #[inline]
    pub(super) fn make_room(&mut self, rows: usize) {
        let needed = self.len as usize + rows;
        if (self.columns.len() as usize) < needed {
            self.columns.resize(self.columns.capacity().clamp(needed, needed + Self::STEP));
        }
    }

    #[inline]
    pub(super) fn push(&mut self, tag: u32, parent: u32, start: u32, extra: u32) {
        self.make_room(1);
        for (column, value) in self.columns.all_mut().into_iter().zip([tag, parent, start, extra]) {
            column[self.len as usize] = value;
        }
        self.len += 1;
    }

    pub(super) fn finish(mut self) -> Columns {
        self.columns.resize(self.len as usize);
        self.columns
    }
}

/// Adds the plainest nodes: no declarations, no rewritten values, the usual prefixes. A call that
/// gives `None` has done nothing, and is to be made on the builder instead. Unstable.
pub struct Rows<'a> {
    tags: &'a mut [u32],
    parents: &'a mut [u32],
    starts: &'a mut [u32],
    extras: &'a mut [u32],
    len: usize,
    open: u32,
    scope_owner: u32,
    bound: &'a [Symbol],
    builder_len: &'a mut u32,
    builder_open: &'a mut u32,
}

#[allow(clippy::len_without_is_empty)]
impl<'a> Rows<'a> {
    #[inline(always)]
    pub(super) fn new(
        writer: &'a mut ColumnWriter,
        max_len: usize,
        open: &'a mut u32,
        scope_owner: u32,
        bound: &'a [Symbol],
    ) -> Self {
        let ColumnWriter { columns, len } = writer;
        let [tags, parents, starts, extras] = columns.all_mut();
        let end = tags.len().min(max_len);
        Self {
            tags: &mut tags[..end],
            parents: &mut parents[..end],
            starts: &mut starts[..end],
            extras: &mut extras[..end],
            len: *len as usize,
            open: *open,
            scope_owner,
            bound,
            builder_len: len,
            builder_open: open,
        }
    }

    /// Hands what was added to the builder.
    #[inline(always)]
    pub fn commit(self) {
        *self.builder_len = self.len as u32;
        *self.builder_open = self.open;
    }

    /// The id that the next node will have.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there is no room for another node.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.len >= self.tags.len()
    }

    /// By the index of a prefix, its URI. One past the end has none.
    #[inline(always)]
    pub fn bindings(&self) -> &'a [Symbol] {
        self.bound
    }

    #[inline(always)]
    fn push(&mut self, tag: u32, parent: u32, start: usize, extra: u32) -> Option<()> {
        *self.tags.get_mut(self.len)? = tag;
        self.parents[self.len] = parent;
        self.starts[self.len] = start as u32;
        self.extras[self.len] = extra;
        self.len += 1;
        Some(())
    }

    #[inline(always)]
    fn leaf(&mut self, tag: u32, parent: u32, start: usize, end: usize) -> Option<()> {
        let length = (end - start) as u32;
        if length >= REWRITTEN { None } else { self.push(tag, parent, start, length) }
    }

    /// Adds text, which must not follow text.
    #[inline(always)]
    pub fn text(&mut self, start: usize, end: usize) -> Option<()> {
        self.leaf(NodeKind::Text.tag(), self.open, start, end)
    }

    /// Adds an element, which `enter`, `leave_empty` or `take_back` must then settle.
    #[inline(always)]
    pub fn element(&mut self, tag: u32, start: usize, name_length: usize) -> Option<()> {
        self.push(tag, self.open, start, name_length as u32)
    }

    /// Adds an attribute to the unsettled element.
    #[inline(always)]
    pub fn attribute(&mut self, element: usize, tag: u32, start: usize, end: usize) -> Option<()> {
        self.leaf(tag, element as u32, start, end)
    }

    /// The tags of the attributes that the unsettled element has so far.
    #[inline(always)]
    pub fn attribute_tags(&self, element: usize) -> &[u32] {
        &self.tags[element + 1..self.len]
    }

    /// Makes the element the open one.
    #[inline(always)]
    pub fn enter(&mut self, element: usize) {
        self.open = element as u32;
    }

    /// Ends the element with no children.
    #[inline(always)]
    pub fn leave_empty(&mut self, element: usize) {
        self.extras[element] = self.len as u32;
    }

    /// Removes the element and its attributes.
    #[inline(always)]
    pub fn take_back(&mut self, element: usize) {
        self.len = element;
    }

    /// The offset of the open element's markup and the length of its written name, which waits in
    /// the place of its end.
    #[inline(always)]
    pub fn open_markup(&self) -> Option<(usize, usize)> {
        let open = self.open as usize;
        Some((*self.starts.get(open)? as usize, self.extras[open] as usize))
    }

    /// Closes the open element, unless it declares a namespace.
    #[inline(always)]
    pub fn close(&mut self) -> Option<()> {
        if self.open == self.scope_owner {
            return None;
        }
        *self.extras.get_mut(self.open as usize)? = self.len as u32;
        self.open = self.parents[self.open as usize];
        Some(())
    }
}
