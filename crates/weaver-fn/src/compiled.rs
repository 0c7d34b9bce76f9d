//! Regexes and pictures that were compiled lately.
//!
//! The cache belongs to the thread, so it needs no lock, and an expression that runs over many
//! small documents compiles its patterns once.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use weaver_diag::Fault;

const CAPACITY: usize = 64;

struct Entry {
    key: Vec<String>,
    value: Rc<dyn Any>,
}

thread_local! {
    static RECENT: RefCell<Vec<Entry>> = const { RefCell::new(Vec::new()) };
}

pub(crate) fn get_or_compile<T: Any>(
    key: &[&str],
    compile: impl FnOnce() -> Result<T, Fault>,
) -> Result<Rc<T>, Fault> {
    if let Ok(Some(value)) = RECENT.try_with(|recent| find(&mut recent.borrow_mut(), key)) {
        return Ok(value);
    }
    let value = Rc::new(compile()?);
    let entry =
        Entry { key: key.iter().map(|&part| part.to_owned()).collect(), value: value.clone() };
    // While the thread shuts down there is no cache, and the value is simply not kept.
    _ = RECENT.try_with(|recent| {
        let mut recent = recent.borrow_mut();
        recent.truncate(CAPACITY - 1);
        recent.insert(0, entry);
    });
    Ok(value)
}

fn find<T: Any>(recent: &mut [Entry], key: &[&str]) -> Option<Rc<T>> {
    let index = recent.iter().position(|entry| entry.key == key && entry.value.is::<T>())?;
    let value = Rc::clone(&recent[index].value).downcast().ok();
    recent.swap(index, index / 2);
    value
}
