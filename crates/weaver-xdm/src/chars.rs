//! The character classes and name productions of XML. Unstable.

use xmlparser::XmlCharExt;

/// `Char`.
#[inline]
pub fn is_xml_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// One character of `S`.
#[inline]
pub fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r')
}

/// The text without `S` at either end.
#[inline]
pub fn trim_space(text: &str) -> &str {
    let is_text = |byte: &u8| !is_space(char::from(*byte));
    let bytes = text.as_bytes();
    let start = bytes.iter().position(is_text).unwrap_or(bytes.len());
    let end = bytes.iter().rposition(is_text).map_or(start, |last| last + 1);
    &text[start..end]
}

/// `Name`.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_xml_name_start()) && is_nmtoken(text)
}

/// `NCName`.
pub fn is_ncname(text: &str) -> bool {
    is_name(text) && !text.contains(':')
}

/// `Nmtoken`.
pub fn is_nmtoken(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_xml_name())
}

/// The prefix, empty where there is none, and the local part of a lexical `QName`.
pub fn split_qname(text: &str) -> Option<(&str, &str)> {
    match text.split_once(':') {
        Some((prefix, local)) => (is_ncname(prefix) && is_ncname(local)).then_some((prefix, local)),
        None => is_ncname(text).then_some(("", text)),
    }
}
