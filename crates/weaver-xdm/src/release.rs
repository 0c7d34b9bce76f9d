//! Frees nested values in a loop, however deep they go.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};

/// Values nested deeper than this wait until the drops around them have returned.
const MAX_DEPTH: u32 = 16;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static HAS_WAITING: Cell<bool> = const { Cell::new(false) };
    // Empty between drops, so it needs no destructor, and stays usable while those of other
    // thread-locals run.
    static WAITING: RefCell<ManuallyDrop<Vec<Box<dyn Any>>>> =
        const { RefCell::new(ManuallyDrop::new(Vec::new())) };
}

/// Drops the contents of a container that may hold further containers. Call it from `Drop`.
#[inline]
pub(crate) fn release<T: 'static>(contents: T) {
    let depth = DEPTH.get();
    if depth >= MAX_DEPTH {
        return postpone(Box::new(contents));
    }
    DEPTH.set(depth + 1);
    let _restore = Restore(depth);
    drop(contents);
    if depth == 0 && HAS_WAITING.get() {
        release_waiting();
    }
}

/// Puts the depth back even where the drop of a host's function item panics.
struct Restore(u32);

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        DEPTH.set(self.0);
    }
}

#[cold]
fn postpone(contents: Box<dyn Any>) {
    WAITING.with_borrow_mut(|waiting| waiting.push(contents));
    HAS_WAITING.set(true);
}

#[cold]
fn release_waiting() {
    while HAS_WAITING.replace(false) {
        drop(WAITING.with_borrow_mut(|waiting| mem::take(&mut **waiting)));
    }
}
