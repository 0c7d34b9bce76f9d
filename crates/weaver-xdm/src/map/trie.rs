//! A persistent hash trie with buckets for leaves. Versions share every node that they have in
//! common, and a node that nothing else shares is changed in place.

use std::hash::{BuildHasher, Hasher};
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
    next_rank: u64,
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
    /// Grows with each new key, and so gives the order of insertion.
    rank: u64,
    entry: Entry,
}

impl Trie {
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
        bucket.push(hash, Slot { rank: self.next_rank, entry });
        self.next_rank += 1;
        self.len += 1;
        None
    }

    pub(super) fn remove(&mut self, key: &Atomic) {
        let hash = self.hash(key);
        self.len -= usize::from(self.root.remove(hash, 0, key));
    }

    /// The entries in order of insertion.
    pub(super) fn entries(&self) -> Vec<&Entry> {
        // Unless most keys have been removed, the ranks are dense enough to be places.
        if self.next_rank / 4 <= self.len as u64 {
            let mut places = vec![None; self.next_rank as usize];
            self.root.for_each(&mut |slot| places[slot.rank as usize] = Some(&slot.entry));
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

    /// Whether the key was there.
    fn remove(&mut self, hash: u32, shift: u32, key: &Atomic) -> bool {
        let is_spent = match self {
            Self::Empty => return false,
            Self::Bucket(bucket) => {
                let Some(index) = bucket.find(hash, key) else { return false };
                let bucket = Arc::make_mut(bucket);
                bucket.hashes.swap_remove(index);
                bucket.slots.swap_remove(index);
                bucket.slots.is_empty()
            }
            Self::Branch(children) => {
                let children = Arc::make_mut(children);
                if !children[digit(hash, shift)].remove(hash, shift + BITS, key) {
                    return false;
                }
                children.iter().all(|child| matches!(child, Self::Empty))
            }
        };
        if is_spent {
            *self = Self::Empty;
        }
        true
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
