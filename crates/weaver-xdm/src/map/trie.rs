//! A persistent hash trie with buckets for leaves. Versions share every node that they have in
//! common, and a node that nothing else shares is changed in place.

use std::hash::{BuildHasher, Hasher};
use std::ops::Range;
use std::sync::Arc;

use foldhash::quality::RandomState;
use smallvec::SmallVec;

use super::{Entry, is_same_key};
use crate::{Atomic, hash_key};

/// Each level of branches uses this many bits of the hash.
const BITS: u32 = 4;
const FAN_OUT: usize = 1 << BITS;
/// A fuller bucket becomes a branch, while the hash has bits left to tell its keys apart.
const BUCKET_SIZE: usize = 24;

#[derive(Clone, Default)]
pub(super) struct Trie {
    root: Node,
    len: usize,
    /// Every rank that has been given out.
    ranks: Range<i64>,
    seed: RandomState,
}

#[derive(Clone, Default)]
enum Node {
    #[default]
    Empty,
    Bucket(Arc<Bucket>),
    Branch(Arc<[Node; FAN_OUT]>),
}

/// The hashes lie apart from the slots, so that a search reads one slot only.
#[derive(Clone, Default)]
struct Bucket {
    hashes: SmallVec<[u32; BUCKET_SIZE]>,
    slots: Vec<Slot>,
}

#[derive(Clone)]
struct Slot {
    /// Orders the entries. A new key gets a rank above, or below, all earlier ones.
    rank: i64,
    entry: Entry,
}

impl Trie {
    #[cold]
    pub(super) fn of(entries: impl Iterator<Item = Entry>) -> Self {
        let mut trie = Self::default();
        for entry in entries {
            trie.try_insert(entry);
        }
        trie
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn hash(&self, key: &Atomic) -> u32 {
        let mut hasher = self.seed.build_hasher();
        hash_key(key, &mut hasher);
        hasher.finish() as u32
    }

    pub(super) fn get(&self, key: &Atomic) -> Option<&Entry> {
        let hash = self.hash(key);
        let (mut node, mut shift) = (&self.root, 0);
        loop {
            match node {
                Node::Empty => return None,
                Node::Bucket(bucket) => return Some(&bucket.slots[bucket.find(hash, key)?].entry),
                Node::Branch(children) => node = &children[digit(hash, shift)],
            }
            shift += BITS;
        }
    }

    /// Adds the entry, or where its key is taken gives it back beside the one that is there.
    pub(super) fn try_insert(&mut self, entry: Entry) -> Option<(&mut Entry, Entry)> {
        let hash = self.hash(&entry.key);
        let bucket = self.root.bucket_with_room(hash, 0);
        if let Some(index) = bucket.find(hash, &entry.key) {
            return Some((&mut bucket.slots[index].entry, entry));
        }
        bucket.push(hash, Slot { rank: self.ranks.end, entry });
        self.ranks.end += 1;
        self.len += 1;
        None
    }

    /// Adds an entry with a new key before all the others.
    pub(super) fn insert_first(&mut self, entry: Entry) {
        let hash = self.hash(&entry.key);
        self.ranks.start -= 1;
        self.len += 1;
        self.root.bucket_with_room(hash, 0).push(hash, Slot { rank: self.ranks.start, entry });
    }

    pub(super) fn remove(&mut self, key: &Atomic) -> Option<Entry> {
        let removed = self.root.remove(self.hash(key), 0, key)?;
        self.len -= 1;
        Some(removed)
    }

    /// The entries in order of insertion.
    pub(super) fn entries(&self) -> Vec<&Entry> {
        // Unless most keys have been removed, the ranks are dense enough to be places.
        let place = |rank: i64| (rank - self.ranks.start) as usize;
        if (self.ranks.end - self.ranks.start) / 4 <= self.len as i64 {
            let mut places = vec![None; place(self.ranks.end)];
            self.root.for_each(&mut |slot| places[place(slot.rank)] = Some(&slot.entry));
            return places.into_iter().flatten().collect();
        }
        let mut ranked = Vec::with_capacity(self.len);
        self.root.for_each(&mut |slot| ranked.push((slot.rank, &slot.entry)));
        ranked.sort_unstable_by_key(|(rank, _)| *rank);
        ranked.into_iter().map(|(_, entry)| entry).collect()
    }
}

#[inline]
fn digit(hash: u32, shift: u32) -> usize {
    (hash >> shift) as usize % FAN_OUT
}

impl Node {
    /// The bucket for `hash`, unshared.
    #[inline]
    fn bucket_with_room(&mut self, hash: u32, mut shift: u32) -> &mut Bucket {
        let mut node = self;
        loop {
            if let Self::Bucket(bucket) = node
                && bucket.slots.len() >= BUCKET_SIZE
                && shift < u32::BITS
            {
                *node = Self::burst(std::mem::take(Arc::make_mut(bucket)), shift);
            }
            match node {
                Self::Empty => *node = Self::Bucket(Arc::default()),
                Self::Bucket(bucket) => return Arc::make_mut(bucket),
                Self::Branch(children) => {
                    node = &mut Arc::make_mut(children)[digit(hash, shift)];
                    shift += BITS;
                }
            }
        }
    }

    #[cold]
    fn burst(bucket: Bucket, shift: u32) -> Self {
        let mut children: [Self; FAN_OUT] = Default::default();
        for (hash, slot) in bucket.hashes.into_iter().zip(bucket.slots) {
            children[digit(hash, shift)].bucket_with_room(hash, shift + BITS).push(hash, slot);
        }
        Self::Branch(Arc::new(children))
    }

    fn remove(&mut self, hash: u32, shift: u32, key: &Atomic) -> Option<Entry> {
        let (removed, is_spent) = match self {
            Self::Empty => return None,
            Self::Bucket(bucket) => {
                let index = bucket.find(hash, key)?;
                let bucket = Arc::make_mut(bucket);
                bucket.hashes.swap_remove(index);
                (bucket.slots.swap_remove(index).entry, bucket.slots.is_empty())
            }
            Self::Branch(children) => {
                let children = Arc::make_mut(children);
                let removed = children[digit(hash, shift)].remove(hash, shift + BITS, key)?;
                (removed, children.iter().all(|child| matches!(child, Self::Empty)))
            }
        };
        if is_spent {
            *self = Self::Empty;
        }
        Some(removed)
    }

    fn for_each<'a>(&'a self, visit: &mut impl FnMut(&'a Slot)) {
        match self {
            Self::Empty => {}
            Self::Bucket(bucket) => bucket.slots.iter().for_each(visit),
            Self::Branch(children) => children.iter().for_each(|child| child.for_each(visit)),
        }
    }
}

impl Bucket {
    #[inline]
    fn find(&self, hash: u32, key: &Atomic) -> Option<usize> {
        let mut candidates = self.hashes.iter().zip(&self.slots);
        candidates.position(|(own, slot)| *own == hash && is_same_key(&slot.entry.key, key))
    }

    #[inline]
    fn push(&mut self, hash: u32, slot: Slot) {
        self.hashes.push(hash);
        self.slots.push(slot);
    }
}
