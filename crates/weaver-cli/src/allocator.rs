//! The system's allocator, kept from making threads wait for each other.
//!
//! glibc caches a small block with the thread that frees it, but grows it in the arena that it came
//! from, under that arena's lock. So a few blocks that cross between threads soon have them share
//! one arena. With many small files, that took an eighth of the time on two cores.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// The largest block that glibc caches by thread.
const CACHED_BYTES: usize = 1032;

#[global_allocator]
static ALLOCATOR: MovesSmallBlocks = MovesSmallBlocks;

struct MovesSmallBlocks;

// SAFETY: every block comes from `System` and goes back to it, with the layout that it was made with.
unsafe impl GlobalAlloc for MovesSmallBlocks {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are those that `System` needs.
        unsafe { System.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as in `alloc`.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        if layout.size() > CACHED_BYTES {
            // SAFETY: as in `alloc`.
            return unsafe { System.realloc(block, layout, new_size) };
        }
        // SAFETY: the caller promises that `new_size` is not zero and fits the alignment. The two
        // blocks are distinct and hold the bytes copied, and a failure leaves the old one as it is.
        unsafe {
            let moved = System.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(new_size));
                System.dealloc(block, layout);
            }
            moved
        }
    }
}
