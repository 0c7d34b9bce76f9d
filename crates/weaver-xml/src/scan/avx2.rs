//! Finds the marks with AVX2 and the bit instructions that come with it, where the processor has
//! them. It takes about half the time of the portable way.
#![allow(unsafe_code)]

use std::arch::is_x86_feature_detected as has;
use std::arch::x86_64::{
    _mm256_cmpeq_epi8, _mm256_loadu_si256, _mm256_movemask_epi8, _mm256_or_si256, _mm256_set1_epi8,
};

use super::marks::{self, BLOCK, MARKS, Offsets};

/// As [`marks::list_marks`], or `None` on an older processor.
#[inline]
pub(super) fn list_marks(chunk: &[u8], offsets: &mut Offsets) -> Option<usize> {
    // SAFETY: the processor has each feature that the function enables.
    (has!("avx2") && has!("bmi1") && has!("popcnt")).then(|| unsafe { list(chunk, offsets) })
}

#[target_feature(enable = "avx2,bmi1,popcnt")]
fn list(chunk: &[u8], offsets: &mut Offsets) -> usize {
    let in_half = |half: &[u8; BLOCK / 2]| {
        // SAFETY: it reads the 32 bytes of `half`, and needs no alignment.
        let bytes = unsafe { _mm256_loadu_si256(half.as_ptr().cast()) };
        let is = |mark: usize| _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(MARKS[mark] as i8));
        let found = _mm256_or_si256(_mm256_or_si256(is(0), is(1)), _mm256_or_si256(is(2), is(3)));
        u64::from(_mm256_movemask_epi8(found) as u32)
    };
    marks::list_marks(chunk, offsets, |block| {
        let halves = block.as_chunks().0;
        in_half(&halves[0]) | in_half(&halves[1]) << (BLOCK / 2)
    })
}
