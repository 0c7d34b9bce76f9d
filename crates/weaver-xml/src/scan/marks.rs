//! Finds, a chunk ahead of the fast loop, every byte at which plain text may end. The loop then
//! knows where the next tag starts before it has finished the last, and works on both at once.

use super::vector::{Vector, WIDTH};

const BLOCK: usize = 64;
const CHUNK: usize = 2048;

pub(super) struct Marks {
    /// Offsets from `base`. Some past `count` are overwritten on the way.
    offsets: [u16; CHUNK + BLOCK],
    count: usize,
    /// The first that the fast loop has not passed.
    pub(super) next: usize,
    pub(super) base: usize,
    /// Where the chunk ends.
    end: usize,
}

impl Marks {
    pub(super) fn new() -> Self {
        Self { offsets: [0; CHUNK + BLOCK], count: 0, next: 0, base: 0, end: 0 }
    }

    #[inline(always)]
    pub(super) fn offsets(&self) -> &[u16] {
        &self.offsets[..self.count]
    }

    /// Moves on to a chunk with a mark to look at from `at` on. False at the end of the text.
    #[inline(always)]
    pub(super) fn advance(&mut self, bytes: &[u8], at: usize) -> bool {
        while self.next >= self.count || at >= self.end {
            let from = self.end.max(at);
            if from >= bytes.len() {
                return false;
            }
            self.fill(bytes, from);
        }
        true
    }

    #[inline(never)]
    fn fill(&mut self, bytes: &[u8], from: usize) {
        (self.base, self.end) = (from, bytes.len().min(from + CHUNK));
        let (blocks, rest) = bytes[from..self.end].as_chunks::<BLOCK>();
        let mut count = 0;
        for (index, block) in blocks.iter().enumerate() {
            count = self.add(count, index * BLOCK, block);
        }
        if !rest.is_empty() {
            let mut last = [0; BLOCK];
            last[..rest.len()].copy_from_slice(rest);
            count = self.add(count, blocks.len() * BLOCK, &last);
        }
        (self.next, self.count) = (0, count);
    }

    #[inline(always)]
    fn add(&mut self, count: usize, offset: usize, block: &[u8; BLOCK]) -> usize {
        const GROUP: usize = 4;
        let mut found = 0u64;
        for (index, part) in block.as_chunks::<WIDTH>().0.iter().enumerate() {
            found |= u64::from(Vector::new(part).any_of(*b"<&]\r")) << (index * WIDTH);
        }
        let total = count + found.count_ones() as usize;
        // Writing a whole group, wanted or not, spares a branch that could not be predicted.
        for group in self.offsets[count..count + BLOCK].as_chunks_mut::<GROUP>().0 {
            for slot in group {
                *slot = (offset as u32 + found.trailing_zeros()) as u16;
                found &= found.wrapping_sub(1);
            }
            if found == 0 {
                break;
            }
        }
        total
    }
}
