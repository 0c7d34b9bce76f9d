//! A search for bytes that are common and seldom wanted. `memchr` would start afresh at each.

use wide::u8x16;

const STRIDE: usize = 64;

/// The first position of either byte that `accept` takes.
#[inline(always)]
pub(crate) fn find(
    bytes: &[u8],
    pair: [u8; 2],
    mut accept: impl FnMut(usize) -> bool,
) -> Option<usize> {
    let [first, second] = pair.map(u8x16::splat);
    let (strides, tail) = bytes.as_chunks::<STRIDE>();
    for (index, stride) in strides.iter().enumerate() {
        let mut hits = 0;
        for (lane, &chunk) in stride.as_chunks::<16>().0.iter().enumerate() {
            let chunk = u8x16::from(chunk);
            hits |= u64::from((chunk.simd_eq(first) | chunk.simd_eq(second)).to_bitmask())
                << (16 * lane);
        }
        while hits != 0 {
            let at = index * STRIDE + hits.trailing_zeros() as usize;
            if accept(at) {
                return Some(at);
            }
            hits &= hits - 1;
        }
    }
    (bytes.len() - tail.len()..bytes.len()).find(|&at| pair.contains(&bytes[at]) && accept(at))
}
