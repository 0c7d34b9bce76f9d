//! Tests of 16 bytes at once, each giving a bit for each byte.
//!
//! A call to memchr costs more than the few bytes between two tags, so these are inlined instead.
//! SSE2 and NEON are part of their targets' baselines, and other targets get plain loops.

pub(super) const WIDTH: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Vector(wide::u8x16);

impl Vector {
    /// The bytes from `at` on, where there are enough.
    #[inline(always)]
    pub(super) fn load(bytes: &[u8], at: usize) -> Option<Self> {
        Some(Self::new(bytes.get(at..at + WIDTH)?.try_into().ok()?))
    }

    #[inline(always)]
    pub(super) fn new(bytes: &[u8; WIDTH]) -> Self {
        Self(wide::u8x16::from_array(*bytes))
    }

    /// Which bytes are one of these.
    #[inline(always)]
    pub(super) fn any_of<const N: usize>(self, wanted: [u8; N]) -> u32 {
        self.or_any_of(wide::u8x16::splat(0), wanted)
    }

    /// Which bytes are at most `limit`, or one of `wanted`.
    #[inline(always)]
    pub(super) fn up_to_or_any_of<const N: usize>(self, limit: u8, wanted: [u8; N]) -> u32 {
        self.or_any_of(self.0.min(wide::u8x16::splat(limit)).simd_eq(self.0), wanted)
    }

    #[inline(always)]
    fn or_any_of<const N: usize>(self, mut found: wide::u8x16, wanted: [u8; N]) -> u32 {
        for byte in wanted {
            found |= self.0.simd_eq(wide::u8x16::splat(byte));
        }
        found.to_bitmask()
    }

    /// Which bytes are the same in both.
    #[inline(always)]
    pub(super) fn same(self, other: Self) -> u32 {
        self.0.simd_eq(other.0).to_bitmask()
    }
}
