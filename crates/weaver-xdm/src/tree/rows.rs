//! The builder's innermost state, lent to a parser's hot loop so that it can live in registers.

use super::columns::{ColumnWriter, REWRITTEN};
use super::{NodeKind, Symbol};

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
        let end = columns.tags.len().min(max_len);
        Self {
            tags: &mut columns.tags[..end],
            parents: &mut columns.parents[..end],
            starts: &mut columns.starts[..end],
            extras: &mut columns.extras[..end],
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

    /// Whether a prefix has this URI now.
    #[inline(always)]
    pub fn is_bound(&self, prefix: Symbol, uri: Symbol) -> bool {
        self.bound.get(prefix.0 as usize) == Some(&uri)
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
    pub fn element(&mut self, tag: u32, start: usize) -> Option<()> {
        self.push(tag, self.open, start, 0)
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

    /// The offset of the open element's markup.
    #[inline(always)]
    pub fn open_start(&self) -> Option<usize> {
        self.starts.get(self.open as usize).map(|start| *start as usize)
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
