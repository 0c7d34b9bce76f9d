//! The small pieces of XML's grammar that the DTD reader and the expander share.

use std::ops::Range;

use weaver_diag::wording::shorten;
use weaver_diag::{Fault, fault};
use xmlparser::XmlCharExt;

pub(crate) const MALFORMED_CODE: &str = "WEAVER_XML_MALFORMED";

/// A fault, and the bytes to blame in the text that was being read.
pub(crate) type Flaw = (Fault, Range<usize>);

pub(crate) fn malformed(message: impl Into<String>) -> Fault {
    Fault::new(MALFORMED_CODE, message)
}

/// "expected X, found Y", where Y is what starts at `at`, or the end of `whole`.
pub(crate) fn expected(what: &str, text: &str, at: usize, whole: &str) -> Flaw {
    let (found, end) = match text[at..].chars().next() {
        None => (format!("the end of {whole}"), at),
        Some(' ' | '\t' | '\n' | '\r') => ("white space".to_owned(), at + 1),
        Some(first) => {
            let end = token_end(text, at).max(at + first.len_utf8());
            (format!("`{}`", shorten(&text[at..end])), end)
        }
    };
    (malformed(format!("expected {what}, found {found}")), at..end)
}

pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

pub(crate) fn is_xml_char(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// The end of the run of bytes from `at` that pass the test.
#[inline]
pub(crate) fn run_end(bytes: &[u8], at: usize, test: impl Fn(u8) -> bool) -> usize {
    bytes[at..].iter().position(|&byte| !test(byte)).map_or(bytes.len(), |length| at + length)
}

#[inline]
pub(crate) fn space_end(bytes: &[u8], at: usize) -> usize {
    run_end(bytes, at, is_space)
}

/// Nmtoken ::= (NameChar)+
pub(crate) fn token_end(text: &str, at: usize) -> usize {
    text[at..].find(|c: char| !c.is_xml_name()).map_or(text.len(), |length| at + length)
}

/// Name ::= NameStartChar (NameChar)*
pub(crate) fn name_end(text: &str, at: usize) -> usize {
    if text[at..].starts_with(|c: char| c.is_xml_name_start()) { token_end(text, at) } else { at }
}

/// The position after the first `close` at or past `from`.
pub(crate) fn after(close: &[u8], bytes: &[u8], from: usize) -> Option<usize> {
    let rest = bytes.get(from..)?;
    let mut starts = memchr::memchr_iter(close[0], rest);
    starts.find(|&at| rest[at..].starts_with(close)).map(|at| from + at + close.len())
}

pub(crate) fn is_predefined(name: &str) -> bool {
    matches!(name, "amp" | "lt" | "gt" | "quot" | "apos")
}

/// Whether the bytes after an `&` make a reference that every XML parser reads by itself.
#[inline]
pub(crate) fn needs_no_expansion(after_ampersand: &[u8]) -> bool {
    let closed = |digits: &[u8]| {
        digits.get(run_end(digits, 0, |byte| byte.is_ascii_hexdigit())) == Some(&b';')
    };
    match after_ampersand {
        [b'a', b'm', b'p', b';', ..]
        | [b'l' | b'g', b't', b';', ..]
        | [b'q', b'u', b'o', b't', b';', ..]
        | [b'a', b'p', b'o', b's', b';', ..] => true,
        [b'#', b'x', digits @ ..] | [b'#', digits @ ..] => closed(digits),
        _ => false,
    }
}

pub(crate) enum Referent<'t> {
    Character(char),
    Entity(&'t str),
}

/// Reference ::= '&' Name ';' | '&#' Digit+ ';' | '&#x' HexDigit+ ';'
///
/// Gives what the reference at `at` refers to, and its end.
pub(crate) fn reference(text: &str, at: usize) -> Result<(Referent<'_>, usize), Flaw> {
    if text[at + 1..].starts_with('#') {
        return character_reference(text, at);
    }
    let end = name_end(text, at + 1);
    let name = &text[at + 1..end];
    if name.is_empty() {
        return Err((malformed("`&` does not start a reference here"), at..end));
    }
    if !text[end..].starts_with(';') {
        let fault = malformed(format!("the reference `&{}` has no closing `;`", shorten(name)));
        return Err((fault, at..end));
    }
    Ok((Referent::Entity(name), end + 1))
}

fn character_reference(text: &str, at: usize) -> Result<(Referent<'_>, usize), Flaw> {
    let bytes = text.as_bytes();
    let (radix, start) = if bytes.get(at + 2) == Some(&b'x') { (16, at + 3) } else { (10, at + 2) };
    let end = run_end(bytes, start, |byte| char::from(byte).is_digit(radix));
    if end == start || bytes.get(end) != Some(&b';') {
        let fault = malformed("a character reference is written like `&#160;` or `&#xA0;`");
        return Err((fault, at..token_end(text, end)));
    }
    let code = u32::from_str_radix(&text[start..end], radix).ok();
    match code.and_then(char::from_u32).filter(|&c| is_xml_char(c)) {
        Some(c) => Ok((Referent::Character(c), end + 1)),
        None => {
            let written = shorten(&text[at..=end]);
            let fault =
                fault!(WEAVER_XML_MALFORMED, "`{written}` is not a character that XML allows");
            Err((fault, at..end + 1))
        }
    }
}
