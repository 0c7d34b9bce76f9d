//! Finds, a chunk ahead of the fast loop, every byte at which plain text may end. The loop then
//! knows where the next tag starts before it has finished the last, and works on both at once.

use super::vector::{Vector, WIDTH};

pub(super) const MARKS: [u8; 4] = *b"<&]\r";
pub(super) const BLOCK: usize = 64;
const CHUNK: usize = 2048;

pub(super) type Offsets = [u16; CHUNK + BLOCK];

pub(super) struct Marks {
    /// Offsets from `base`. Some past `count` are overwritten on the way.
    offsets: Offsets,
    count: usize,
    /// The first that the fast loop has not passed.
    next: usize,
    base: usize,
    /// Where the chunk ends.
    end: usize,
}

impl Marks {
    pub(super) fn new() -> Self {
        Self { offsets: [0; CHUNK + BLOCK], count: 0, next: 0, base: 0, end: 0 }
    }

    #[inline(always)]
    pub(super) fn base(&self) -> usize {
        self.base
    }

    /// Those that have not been passed.
    #[inline(always)]
    pub(super) fn offsets(&self) -> &[u16] {
        &self.offsets[self.next..self.count]
    }

    #[inline(always)]
    pub(super) fn keep_last(&mut self, count: usize) {
        self.next = self.count - count;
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
        (self.base, self.end, self.next) = (from, bytes.len().min(from + CHUNK), 0);
        let chunk = &bytes[from..self.end];
        #[cfg(target_arch = "x86_64")]
        if let Some(count) = super::avx2::list_marks(chunk, &mut self.offsets) {
            self.count = count;
            return;
        }
        self.count = list_marks(chunk, &mut self.offsets, marks_in);
    }
}

fn marks_in(block: &[u8; BLOCK]) -> u64 {
    let parts = block.as_chunks::<WIDTH>().0.iter().enumerate();
    parts.fold(0, |found, (index, part)| {
        found | u64::from(Vector::new(part).any_of(MARKS)) << (index * WIDTH)
    })
}

/// Writes the offsets of a chunk's marks and counts them. `marks_in` gives a bit for each byte.
#[inline(always)]
pub(super) fn list_marks(
    chunk: &[u8],
    offsets: &mut Offsets,
    marks_in: impl Fn(&[u8; BLOCK]) -> u64,
) -> usize {
    let (blocks, rest) = chunk.as_chunks::<BLOCK>();
    let mut count = 0;
    for (index, block) in blocks.iter().enumerate() {
        count = list_bits(offsets, count, index * BLOCK, marks_in(block));
    }
    if !rest.is_empty() {
        let mut last = [0; BLOCK];
        last[..rest.len()].copy_from_slice(rest);
        count = list_bits(offsets, count, blocks.len() * BLOCK, marks_in(&last));
    }
    count
}

#[inline(always)]
fn list_bits(offsets: &mut Offsets, count: usize, base: usize, mut bits: u64) -> usize {
    const GROUP: usize = 8;
    let total = count + bits.count_ones() as usize;
    // Writing a whole group, wanted or not, spares a branch that could not be predicted.
    for group in offsets[count..count + BLOCK].as_chunks_mut::<GROUP>().0 {
        for slot in group {
            *slot = (base as u32 + bits.trailing_zeros()) as u16;
            bits &= bits.wrapping_sub(1);
        }
        if bits == 0 {
            break;
        }
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_finds_every_mark() {
        let mixed = (0..1500u32).map(|n| (n * n / 7 + n) as u8);
        let chunk: Vec<u8> = mixed.chain([b'<'; 200]).collect();
        let expected: Vec<u16> =
            (0..).zip(&chunk).filter(|(_, byte)| MARKS.contains(byte)).map(|(at, _)| at).collect();

        let mut marks = Marks::new();
        assert!(marks.advance(&chunk, 0));
        assert_eq!(marks.offsets(), expected);

        let mut offsets = [0; _];
        let count = list_marks(&chunk, &mut offsets, marks_in);
        assert_eq!(offsets[..count], expected);
    }
}
