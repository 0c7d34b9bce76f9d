mod trie;

use std::fmt;
use std::iter::FusedIterator;
use std::sync::Arc;

use smallvec::SmallVec;

use self::trie::Trie;
use crate::release::release;
use crate::{Atomic, Sequence, same_key};

/// Up to this many keys, comparing each in turn beats hashing and a trie's allocations.
const MAX_LISTED: usize = 16;

/// An XPath map: atomic keys, each with a sequence, in the order that the keys were first added.
///
/// Keys are compared by `op:same-key`, so the integer 1 and the double 1e0 are one key. Clones
/// share their entries. A change is made in place where nothing else shares the map, and
/// otherwise copies only a logarithmic part of it.
#[derive(Clone, Default)]
pub struct Map(Arc<Entries>);

#[derive(Clone, Default)]
struct Entries(Store);

#[derive(Clone)]
enum Store {
    /// The first entry lies inline, so a map of one takes a single allocation.
    List(SmallVec<[Entry; 1]>),
    Trie(Trie),
}

#[derive(Clone)]
struct Entry {
    key: Atomic,
    value: Sequence,
}

impl Default for Store {
    fn default() -> Self {
        Self::List(SmallVec::new())
    }
}

impl Drop for Entries {
    fn drop(&mut self) {
        release(std::mem::take(&mut self.0));
    }
}

/// `op:same-key`, with the commonest case first.
#[inline]
fn is_same_key(a: &Atomic, b: &Atomic) -> bool {
    match (a, b) {
        (Atomic::String(a, _), Atomic::String(b, _)) => a == b,
        _ => same_key(a, b),
    }
}

impl Map {
    /// Whether the two share all their storage. `false` proves nothing.
    pub(crate) fn is_same(&self, other: &Map) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// The empty map.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty map that is about to get this many entries.
    #[doc(hidden)]
    pub fn with_capacity(entries: usize) -> Self {
        Self(Arc::new(Entries(match entries {
            ..=MAX_LISTED => Store::List(SmallVec::with_capacity(entries)),
            _ => Store::Trie(Trie::default()),
        })))
    }

    /// A map of one entry.
    #[inline]
    pub fn entry(key: Atomic, value: Sequence) -> Self {
        Self(Arc::new(Entries(Store::List(SmallVec::from_buf([Entry { key, value }])))))
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.0.0 {
            Store::List(entries) => entries.len(),
            Store::Trie(trie) => trie.len(),
        }
    }

    /// Whether it has no entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value of `key`.
    pub fn get(&self, key: &Atomic) -> Option<&Sequence> {
        let entry = match &self.0.0 {
            Store::List(entries) => entries.iter().find(|entry| is_same_key(&entry.key, key)),
            Store::Trie(trie) => trie.get(key),
        };
        entry.map(|entry| &entry.value)
    }

    /// Whether it has an entry for `key`.
    #[inline]
    pub fn contains_key(&self, key: &Atomic) -> bool {
        self.get(key).is_some()
    }

    /// Adds an entry. One with the same key gives it its place, and its value is returned.
    pub fn insert(&mut self, key: Atomic, value: Sequence) -> Option<Sequence> {
        let (taken, entry) = self.add(Entry { key, value })?;
        Some(std::mem::replace(taken, entry).value)
    }

    /// Adds an entry. Where the key is taken, gives the value that is there, to be changed at
    /// will, and gives back the new key and value.
    #[doc(hidden)]
    #[inline]
    pub fn try_insert(
        &mut self,
        key: Atomic,
        value: Sequence,
    ) -> Option<(&mut Sequence, Atomic, Sequence)> {
        let (taken, Entry { key, value }) = self.add(Entry { key, value })?;
        Some((&mut taken.value, key, value))
    }

    /// Adds an entry, whose key must be new, before all the others.
    #[doc(hidden)]
    pub fn insert_first(&mut self, key: Atomic, value: Sequence) {
        match self.store_with_room() {
            Store::List(entries) => entries.insert(0, Entry { key, value }),
            Store::Trie(trie) => trie.insert_first(Entry { key, value }),
        }
    }

    #[inline]
    fn store_with_room(&mut self) -> &mut Store {
        let store = &mut Arc::make_mut(&mut self.0).0;
        if let Store::List(entries) = store
            && entries.len() >= MAX_LISTED
        {
            *store = Store::Trie(Trie::of(entries.drain(..)));
        }
        store
    }

    fn add(&mut self, entry: Entry) -> Option<(&mut Entry, Entry)> {
        match self.store_with_room() {
            Store::Trie(trie) => trie.try_insert(entry),
            Store::List(entries) => {
                match entries.iter().position(|own| is_same_key(&own.key, &entry.key)) {
                    Some(index) => Some((&mut entries[index], entry)),
                    None => {
                        entries.push(entry);
                        None
                    }
                }
            }
        }
    }

    /// Takes out the entry for `key`, and gives its own key and its value.
    pub fn remove(&mut self, key: &Atomic) -> Option<(Atomic, Sequence)> {
        // A shared map is not copied for a key that it lacks.
        self.get(key)?;
        let Entry { key, value } = match &mut Arc::make_mut(&mut self.0).0 {
            Store::List(entries) => {
                entries.remove(entries.iter().position(|entry| is_same_key(&entry.key, key))?)
            }
            Store::Trie(trie) => trie.remove(key)?,
        };
        Some((key, value))
    }

    /// The keys and values, in order.
    pub fn iter(&self) -> MapEntries<'_> {
        MapEntries(match &self.0.0 {
            Store::List(entries) => Cursor::List(entries.iter()),
            Store::Trie(trie) => Cursor::Trie(trie.entries().into_iter()),
        })
    }

    /// The keys, in order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &Atomic> {
        self.iter().map(|(key, _)| key)
    }

    /// The values, in order.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &Sequence> + DoubleEndedIterator {
        self.iter().map(|(_, value)| value)
    }
}

/// Of entries with the same key, the last one stands, in the place of the first.
impl FromIterator<(Atomic, Sequence)> for Map {
    fn from_iter<I: IntoIterator<Item = (Atomic, Sequence)>>(entries: I) -> Self {
        let entries = entries.into_iter();
        let mut map = Self::with_capacity(entries.size_hint().0);
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl<'a> IntoIterator for &'a Map {
    type Item = (&'a Atomic, &'a Sequence);
    type IntoIter = MapEntries<'a>;

    fn into_iter(self) -> MapEntries<'a> {
        self.iter()
    }
}

/// Shows the keys only, since values can nest deeper than a stack.
impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let keys: Vec<_> = self.keys().collect();
        f.debug_struct("Map").field("keys", &keys).finish_non_exhaustive()
    }
}

/// The keys and values of a [`Map`], in order.
#[derive(Clone)]
pub struct MapEntries<'a>(Cursor<'a>);

#[derive(Clone)]
enum Cursor<'a> {
    List(std::slice::Iter<'a, Entry>),
    Trie(std::vec::IntoIter<&'a Entry>),
}

impl<'a> Iterator for MapEntries<'a> {
    type Item = (&'a Atomic, &'a Sequence);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let entry = match &mut self.0 {
            Cursor::List(entries) => entries.next()?,
            Cursor::Trie(entries) => entries.next()?,
        };
        Some((&entry.key, &entry.value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match &self.0 {
            Cursor::List(entries) => entries.size_hint(),
            Cursor::Trie(entries) => entries.size_hint(),
        }
    }
}

impl DoubleEndedIterator for MapEntries<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let entry = match &mut self.0 {
            Cursor::List(entries) => entries.next_back()?,
            Cursor::Trie(entries) => entries.next_back()?,
        };
        Some((&entry.key, &entry.value))
    }
}

impl ExactSizeIterator for MapEntries<'_> {}

impl FusedIterator for MapEntries<'_> {}
