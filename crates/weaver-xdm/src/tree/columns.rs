//! The storage of the nodes: four `u32` columns of one length, in one allocation.
//!
//! Four `Vec`s would need no `unsafe`, but could not start on huge pages, and would cost a small
//! document or a streamed record four allocations.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::ptr::NonNull;
use std::slice;

use super::pages::{HUGE_PAGE, expect_writes};

/// In a leaf's `extra`: the rest is the index of a value in the side buffer, not a length.
pub(super) const REWRITTEN: u32 = 1 << 31;

const COLUMNS: usize = 4;
const ROWS_IN_HUGE_PAGE: usize = HUGE_PAGE / size_of::<u32>();

/// Column `n` starts `n * capacity` values after `start`, and its first `len` are initialized.
pub(super) struct Columns {
    start: NonNull<u32>,
    len: usize,
    capacity: usize,
}

// SAFETY: it owns plain integers, as a `Vec<u32>` does, and changes them only through `&mut self`.
unsafe impl Send for Columns {}
// SAFETY: as for `Send`.
unsafe impl Sync for Columns {}

impl Columns {
    /// No rows, and room for at least `rows`.
    pub(super) fn with_capacity(rows: usize) -> Self {
        let is_large = rows >= ROWS_IN_HUGE_PAGE;
        let capacity =
            if is_large { rows.next_multiple_of(ROWS_IN_HUGE_PAGE) } else { rows.max(1) };
        let layout = Self::layout(capacity);
        // SAFETY: the capacity, and so the size, is not zero.
        let start = NonNull::new(unsafe { alloc::alloc(layout) });
        Self {
            start: start.unwrap_or_else(|| alloc::handle_alloc_error(layout)).cast(),
            len: 0,
            capacity,
        }
    }

    fn layout(capacity: usize) -> Layout {
        let align = if capacity >= ROWS_IN_HUGE_PAGE { HUGE_PAGE } else { align_of::<u32>() };
        let layout =
            Layout::array::<[u32; COLUMNS]>(capacity).and_then(|rows| rows.align_to(align));
        layout.expect("the columns fit in the address space")
    }

    /// Readies the memory for about this many rows.
    pub(super) fn expect_rows(&self, rows: usize) {
        // A little short of the estimate, since memory that is readied and not used still counts.
        let rows = rows - rows / 32;
        for column in 0..COLUMNS {
            expect_writes(
                self.column_start(column).cast(),
                rows.min(self.capacity) * size_of::<u32>(),
            );
        }
    }

    pub(super) fn capacity(&self) -> usize {
        self.capacity
    }

    /// Drops rows, or adds rows of zeros.
    pub(super) fn resize(&mut self, len: usize) {
        if len > self.capacity {
            let mut larger = Self::with_capacity(len.max(self.capacity * 2));
            larger.resize(self.len);
            for (index, column) in larger.all_mut().into_iter().enumerate() {
                column.copy_from_slice(self.column(index));
            }
            *self = larger;
        }
        if len > self.len {
            for column in 0..COLUMNS {
                // SAFETY: the rows up to `len` are within the column's capacity.
                unsafe { self.column_start(column).add(self.len).write_bytes(0, len - self.len) };
            }
        }
        self.len = len;
    }

    #[inline(always)]
    fn column_start(&self, column: usize) -> *mut u32 {
        assert!(column < COLUMNS);
        // SAFETY: the allocation holds `COLUMNS * capacity` values.
        unsafe { self.start.as_ptr().add(column * self.capacity) }
    }

    #[inline(always)]
    fn column(&self, column: usize) -> &[u32] {
        // SAFETY: these values are initialized, and cannot change while `self` is borrowed.
        unsafe { slice::from_raw_parts(self.column_start(column), self.len) }
    }

    /// The tags, parents, starts and extras.
    #[inline(always)]
    pub(super) fn all_mut(&mut self) -> [&mut [u32]; COLUMNS] {
        // SAFETY: these values are initialized, and `len <= capacity` keeps the columns apart.
        let column =
            |column| unsafe { slice::from_raw_parts_mut(self.column_start(column), self.len) };
        [column(0), column(1), column(2), column(3)]
    }

    #[inline]
    pub(super) fn len(&self) -> u32 {
        self.len as u32
    }

    /// The kind and the expanded name.
    #[inline]
    pub(super) fn tags(&self) -> &[u32] {
        self.column(0)
    }

    #[inline]
    pub(super) fn parents(&self) -> &[u32] {
        self.column(1)
    }

    /// Where an element's tag or a leaf's value starts in the source.
    #[inline]
    pub(super) fn starts(&self) -> &[u32] {
        self.column(2)
    }

    /// The end of the subtree of a document or an element; the length of a leaf's value.
    #[inline]
    pub(super) fn extras(&self) -> &[u32] {
        self.column(3)
    }
}

impl Drop for Columns {
    fn drop(&mut self) {
        // SAFETY: `with_capacity` allocated it with this layout.
        unsafe { alloc::dealloc(self.start.as_ptr().cast(), Self::layout(self.capacity)) };
    }
}
