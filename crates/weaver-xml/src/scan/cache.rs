//! From a name as it is written straight to its tag. A name in here has been checked already, so a
//! hit needs no look at its characters. A miss only means the careful way, so input that is made to
//! collide gains nothing.

use std::ops::Range;

use weaver_xdm::{NodeKind, Symbol};

use super::vector::WIDTH;

/// A name is known by its first and last 16 bytes, so it can be no longer than both.
pub(super) const MAX_NAME: usize = 2 * WIDTH;

const PROBES: usize = 4;

/// A stamp holds a name's length and kind in these bits, and an epoch above them.
const SHAPE: u64 = 0xffff;

/// The tag that a name has for as long as `prefix` is bound to `namespace`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Meaning {
    pub(super) tag: u32,
    pub(super) prefix: Symbol,
    pub(super) namespace: Symbol,
}

#[derive(Clone, Copy)]
struct Key {
    /// Zero past the end of the name.
    head: [u64; 2],
    /// Zero in a free slot. With the present epoch, the meaning is known to hold.
    stamp: u64,
}

#[derive(Clone, Copy)]
struct Slot {
    key: Key,
    meaning: Meaning,
}

pub(crate) struct NameCache {
    slots: Box<[Slot]>,
    /// By slot, the end of a name that is longer than its head. Empty until there is one.
    tails: Vec<[u8; WIDTH]>,
    /// Moves on whenever a prefix may have changed its meaning.
    epoch: u64,
    /// The builder's count of such changes when the epoch began.
    scope_changes: usize,
}

/// The cache as the hot loop borrows it.
pub(super) struct Lookup<'a> {
    slots: &'a mut [Slot],
    tails: &'a [[u8; WIDTH]],
    epoch: u64,
}

impl Key {
    #[inline(always)]
    fn new(head: &[u8; WIDTH], length: usize, kind: NodeKind, epoch: u64) -> Self {
        const MASKS: [[u64; 2]; WIDTH + 1] = {
            let mut masks = [[u64::MAX; 2]; WIDTH + 1];
            let mut length = 0;
            while length < WIDTH {
                let mask = (1u128 << (8 * length)) - 1;
                masks[length] = [mask as u64, (mask >> 64) as u64];
                length += 1;
            }
            masks
        };
        let (words, masks) = (head.as_chunks().0, MASKS[length.min(WIDTH)]);
        let word = |index: usize| u64::from_le_bytes(words[index]) & masks[index];
        Self { head: [word(0), word(1)], stamp: epoch | u64::from(kind.tag() << 8) | length as u64 }
    }

    /// Names that differ only after their heads are spread by their tails.
    #[inline(always)]
    fn hash(self, tail: Option<&[u8; WIDTH]>) -> usize {
        let tail = tail.map_or(0, |tail| u64::from_le_bytes(tail.as_chunks().0[1]).rotate_left(41));
        let folded = self.head[0] ^ self.head[1].rotate_left(29) ^ tail;
        ((folded ^ folded >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 44) as usize
    }
}

fn tail_of(name: &[u8]) -> Option<&[u8; WIDTH]> {
    name.last_chunk().filter(|_| name.len() > WIDTH)
}

impl NameCache {
    /// Sized so that a small document does not pay to clear a large table.
    pub(crate) fn for_text(length: usize) -> Self {
        let meaning = Meaning { tag: 0, prefix: Symbol::EMPTY, namespace: Symbol::EMPTY };
        let free = Slot { key: Key { head: [0; 2], stamp: 0 }, meaning };
        let count = (length / 64).clamp(32, 2048).next_power_of_two();
        Self { slots: vec![free; count].into(), tails: Vec::new(), epoch: 0, scope_changes: 0 }
    }

    /// Doubts every meaning, as of this count of changes of scope.
    pub(super) fn start_epoch(&mut self, scope_changes: usize) {
        (self.epoch, self.scope_changes) = (self.epoch + SHAPE + 1, scope_changes);
    }

    #[inline(always)]
    fn follow(&mut self, scope_changes: usize) {
        if scope_changes != self.scope_changes {
            self.start_epoch(scope_changes);
        }
    }

    #[inline(always)]
    pub(super) fn lookup(&mut self, scope_changes: usize) -> Lookup<'_> {
        self.follow(scope_changes);
        Lookup { slots: &mut self.slots, tails: &self.tails, epoch: self.epoch }
    }

    pub(super) fn insert(
        &mut self,
        bytes: &[u8],
        name: Range<usize>,
        meaning: Meaning,
        scope_changes: usize,
    ) {
        let Some(head) = bytes[name.start..].first_chunk().filter(|_| name.len() <= MAX_NAME)
        else {
            return;
        };
        self.follow(scope_changes);
        let key = Key::new(head, name.len(), NodeKind::of_tag(meaning.tag), self.epoch);
        let tail = tail_of(&bytes[name]);
        let (hash, mask) = (key.hash(tail), self.slots.len() - 1);
        let place = |probe: usize| (hash + probe) & mask;
        let is_free_or_same = |index: &usize| {
            let slot = &self.slots[*index];
            slot.key.stamp == 0 || slot.meaning == meaning
        };
        let evicted = place((meaning.tag >> NodeKind::TAG_SHIFT) as usize % PROBES);
        let index = (0..PROBES).map(place).find(is_free_or_same).unwrap_or(evicted);
        self.slots[index] = Slot { key, meaning };
        if let Some(tail) = tail {
            self.tails.resize(self.slots.len(), [0; WIDTH]);
            self.tails[index] = *tail;
        }
    }
}

impl Lookup<'_> {
    /// The usual case: the first `length` bytes of `head` are a name that is in its first slot, and
    /// has been used since the last change of scope.
    #[inline(always)]
    pub(super) fn get(&self, head: &[u8; WIDTH], length: usize, kind: NodeKind) -> Option<u32> {
        let key = Key::new(head, length, kind, self.epoch);
        let slot = self.slots.get(key.hash(None) & self.slots.len().wrapping_sub(1))?;
        let differences = (key.head[0] ^ slot.key.head[0])
            | (key.head[1] ^ slot.key.head[1])
            | (key.stamp ^ slot.key.stamp);
        (differences == 0).then_some(slot.meaning.tag)
    }

    /// Any case. `bound` has the namespace of each prefix.
    #[inline(always)]
    pub(super) fn search(
        &mut self,
        from: &[u8; MAX_NAME],
        length: usize,
        kind: NodeKind,
        bound: &[Symbol],
    ) -> Option<u32> {
        let key = Key::new(from.first_chunk()?, length, kind, self.epoch);
        search(self.slots, self.tails, key, tail_of(from.get(..length)?), bound)
    }
}

/// Not a method, so that the hot loop's state need not be in memory for it.
#[inline(never)]
fn search(
    slots: &mut [Slot],
    tails: &[[u8; WIDTH]],
    key: Key,
    tail: Option<&[u8; WIDTH]>,
    bound: &[Symbol],
) -> Option<u32> {
    let (hash, mask) = (key.hash(tail), slots.len() - 1);
    for index in (hash..hash + PROBES).map(|probe| probe & mask) {
        let Slot { key: known, meaning } = &mut slots[index];
        if known.head == key.head
            && (known.stamp ^ key.stamp) & SHAPE == 0
            && (tail.is_none() || tails.get(index) == tail)
            && bound.get(meaning.prefix.index()) == Some(&meaning.namespace)
        {
            known.stamp = key.stamp;
            return Some(meaning.tag);
        }
    }
    None
}
