//! The lexical and canonical forms of `xs:hexBinary` and `xs:base64Binary`.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::AtomicType;
use crate::chars::{is_space, trim_space};

pub(super) fn decode(text: &str, kind: AtomicType) -> Option<Vec<u8>> {
    if kind == AtomicType::Base64Binary {
        // This engine is as strict as XSD: it needs the padding, and zeros in the spare bits.
        return STANDARD.decode(text.replace(is_space, "")).ok();
    }
    let (pairs, []) = trim_space(text).as_bytes().as_chunks() else { return None };
    let value = |digit: u8| char::from(digit).to_digit(16);
    pairs.iter().map(|&[high, low]| Some((value(high)? << 4 | value(low)?) as u8)).collect()
}

pub(super) fn encode(bytes: &[u8], kind: AtomicType) -> String {
    if kind == AtomicType::Base64Binary {
        return STANDARD.encode(bytes);
    }
    let digit = |value: u8| char::from(b"0123456789ABCDEF"[usize::from(value)]);
    bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 0xf)]).collect()
}
