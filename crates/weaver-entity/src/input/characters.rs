//! The one pass over every byte: UTF-8, forbidden characters, and where named references are.
//!
//! It works block by block, so that the closer looks that some blocks need find them in the cache.
#![allow(unsafe_code)]

use crate::search;
use crate::syntax::{is_space, needs_no_expansion};

const BLOCK: usize = 8 * 1024;

pub(crate) struct Checked {
    pub(crate) text: String,
    /// The last `&` that the expander must look at.
    pub(crate) last_reference: Option<usize>,
}

/// The bytes as text, or the bytes and the offset of the first that is not part of an XML character.
pub(crate) fn check(bytes: Vec<u8>) -> Result<Checked, (Vec<u8>, usize)> {
    let mut last_reference = None;
    let mut start = 0;
    while start < bytes.len() {
        let end = block_end(&bytes, start);
        let block = &bytes[start..end];
        let found = classify(block);
        if found.control || !is_xml_utf8(block, found.highest) {
            let offset = start + first_flaw(block);
            return Err((bytes, offset));
        }
        if found.ampersand {
            search::find(block, *b"&&", |at| {
                if !needs_no_expansion(&bytes[start + at + 1..]) {
                    last_reference = Some(start + at);
                }
                false
            });
        }
        start = end;
    }
    // SAFETY: the blocks cover the bytes, and each is ASCII or passed simdutf8's validation.
    // `String::from_utf8` would read everything again, which takes longer than this whole pass.
    let text = unsafe { String::from_utf8_unchecked(bytes) };
    Ok(Checked { text, last_reference })
}

/// A block ends between characters, if the bytes are UTF-8 at all.
fn block_end(bytes: &[u8], start: usize) -> usize {
    let end = bytes.len().min(start + BLOCK);
    end + bytes[end..].iter().take(3).take_while(|&&byte| byte & 0xC0 == 0x80).count()
}

struct Found {
    control: bool,
    highest: u8,
    ampersand: bool,
}

fn classify(block: &[u8]) -> Found {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(block: &[u8]) -> Found {
            classify_portably(block)
        }
        // SAFETY: the processor has AVX2.
        return unsafe { with_avx2(block) };
    }
    classify_portably(block)
}

/// Free of branches, so that the compiler turns it into vector instructions.
#[inline(always)]
fn classify_portably(block: &[u8]) -> Found {
    let (mut lowest, mut highest, mut nearest_ampersand) = (u8::MAX, 0, u8::MAX);
    for &byte in block {
        // Tab and CR differ in one bit.
        let allowed = (byte | 4 == b'\r') | (byte == b'\n');
        lowest = lowest.min(byte | u8::from(allowed).wrapping_neg());
        highest = highest.max(byte);
        nearest_ampersand = nearest_ampersand.min(byte ^ b'&');
    }
    Found { control: lowest < b' ', highest, ampersand: nearest_ampersand == 0 }
}

fn is_xml_utf8(block: &[u8], highest: u8) -> bool {
    (highest.is_ascii() || simdutf8::basic::from_utf8(block).is_ok())
        && (highest < 0xEF || first_noncharacter(block).is_none())
}

/// U+FFFE or U+FFFF.
fn first_noncharacter(block: &[u8]) -> Option<usize> {
    memchr::memchr_iter(0xEF, block).find(|at| matches!(block[at + 1..], [0xBF, 0xBE | 0xBF, ..]))
}

#[cold]
fn first_flaw(block: &[u8]) -> usize {
    let valid = str::from_utf8(block).map_or_else(|error| error.valid_up_to(), str::len);
    let control = block.iter().position(|&byte| byte < b' ' && !is_space(byte));
    [control, first_noncharacter(block)].into_iter().flatten().fold(valid, usize::min)
}
