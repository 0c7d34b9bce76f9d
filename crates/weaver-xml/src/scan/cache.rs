//! From a name as it is written straight to its tag. A name in here has been checked already, so a
//! hit needs no look at its characters. A miss only means the careful way, so input that is made to
//! collide gains nothing.

use std::ops::Range;

use weaver_xdm::{NodeKind, Rows, Symbol};

use super::vector::WIDTH;

/// A name is known by its first and last 16 bytes, so it can be no longer than both.
pub(super) const MAX_NAME: usize = 2 * WIDTH;

const PROBES: usize = 4;

/// The tag that a name has for as long as `prefix` is bound to `namespace`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Meaning {
    pub(super) tag: u32,
    pub(super) prefix: Symbol,
    pub(super) namespace: Symbol,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    /// Zero past the end of the name.
    head: [u64; 2],
    /// The length, and the kind above it. Zero in a free slot.
    shape: u32,
}

#[derive(Clone, Copy)]
struct Slot {
    head: [u64; 2],
    shape: u32,
    meaning: Meaning,
}

pub(crate) struct NameCache {
    slots: Box<[Slot]>,
    /// By slot, the end of a name that is longer than its head. Empty until there is one.
    tails: Vec<[u8; WIDTH]>,
}

impl Key {
    #[inline(always)]
    fn new(bytes: &[u8], start: usize, length: usize, kind: NodeKind) -> Option<Self> {
        const MASKS: [[u64; 2]; MAX_NAME + 1] = {
            let mut masks = [[u64::MAX; 2]; MAX_NAME + 1];
            let mut length = 0;
            while length < WIDTH {
                let mask = (1u128 << (8 * length)) - 1;
                masks[length] = [mask as u64, (mask >> 64) as u64];
                length += 1;
            }
            masks
        };
        let head = u128::from_le_bytes(bytes.get(start..start + WIDTH)?.try_into().ok()?);
        let [low, high] = *MASKS.get(length)?;
        Some(Self {
            head: [head as u64 & low, (head >> 64) as u64 & high],
            shape: length as u32 | kind.tag() << 8,
        })
    }

    #[inline(always)]
    fn hash(self) -> usize {
        let folded = self.head[0] ^ self.head[1].rotate_left(29) ^ u64::from(self.shape);
        ((folded ^ folded >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 44) as usize
    }

    #[inline(always)]
    fn is_in(self, slot: &Slot) -> bool {
        (self.head[0] ^ slot.head[0])
            | (self.head[1] ^ slot.head[1])
            | u64::from(self.shape ^ slot.shape)
            == 0
    }
}

impl NameCache {
    /// Sized so that a small document does not pay to clear a large table.
    pub(crate) fn for_text(length: usize) -> Self {
        let meaning = Meaning { tag: 0, prefix: Symbol::EMPTY, namespace: Symbol::EMPTY };
        let count = (length / 32).clamp(32, 2048).next_power_of_two();
        Self {
            slots: vec![Slot { head: [0; 2], shape: 0, meaning }; count].into(),
            tails: Vec::new(),
        }
    }

    #[inline(always)]
    fn has_tail(&self, index: usize, name: &[u8]) -> bool {
        self.tails.get(index) == name.last_chunk()
    }

    /// The tag of the `length` bytes at `start`, if they are a name that is known in this scope.
    #[inline(always)]
    pub(super) fn get(
        &self,
        bytes: &[u8],
        start: usize,
        length: usize,
        kind: NodeKind,
        rows: &Rows<'_>,
    ) -> Option<u32> {
        let key = Key::new(bytes, start, length, kind)?;
        let (hash, mask) = (key.hash(), self.slots.len().checked_sub(1)?);
        for probe in hash..hash + PROBES {
            let slot = &self.slots[probe & mask];
            if key.is_in(slot)
                && rows.is_bound(slot.meaning.prefix, slot.meaning.namespace)
                && (length <= WIDTH
                    || self.has_tail(probe & mask, bytes.get(start..start + length)?))
            {
                return Some(slot.meaning.tag);
            }
        }
        None
    }

    pub(super) fn insert(&mut self, bytes: &[u8], name: Range<usize>, meaning: Meaning) {
        let Some(key) = Key::new(bytes, name.start, name.len(), NodeKind::of_tag(meaning.tag))
        else {
            return;
        };
        let (hash, mask) = (key.hash(), self.slots.len() - 1);
        let place = |probe: usize| (hash + probe) & mask;
        let is_free_or_same = |index: &usize| {
            let slot = &self.slots[*index];
            slot.shape == 0 || slot.meaning == meaning
        };
        let evicted = place((meaning.tag >> NodeKind::TAG_SHIFT) as usize % PROBES);
        let index = (0..PROBES).map(place).find(is_free_or_same).unwrap_or(evicted);
        self.slots[index] = Slot { head: key.head, shape: key.shape, meaning };
        if let Some(tail) = bytes[name.clone()].last_chunk().filter(|_| name.len() > WIDTH) {
            self.tails.resize(self.slots.len(), [0; WIDTH]);
            self.tails[index] = *tail;
        }
    }
}
