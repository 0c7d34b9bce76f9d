//! Reading files, and keeping what was read.

use std::collections::HashMap;
use std::hash::Hash;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{fs, io};

use super::grants::Denial;

/// Computes each key's value once, however many threads ask, and without making the others wait.
pub(super) struct Memo<K, V>(Mutex<HashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    pub(super) fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        let cell =
            self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone();
        cell.get_or_init(compute).clone()
    }
}

pub(super) fn read(path: &Path, real: &Path) -> Result<Vec<u8>, Denial> {
    fs::read(real).map_err(|error| Denial::unreadable(path, error))
}

/// An error of the system in the style of our messages: lower case, with no number.
pub(super) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}

/// The path as messages show it: from the working folder, if it lies below that.
pub(super) fn display_name(path: &Path) -> String {
    let relative = std::env::current_dir().ok().and_then(|folder| path.strip_prefix(folder).ok());
    relative.filter(|path| *path != Path::new("")).unwrap_or(path).to_string_lossy().into_owned()
}
