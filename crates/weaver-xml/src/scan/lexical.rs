//! The small productions of XML.

use weaver_xdm::chars::is_xml_char;
use xmlparser::XmlCharExt;

pub(crate) const CDATA_START: &str = "<![CDATA[";
pub(crate) const CDATA_END: &str = "]]>";

const PREDEFINED: [(&str, char); 5] =
    [("&amp;", '&'), ("&lt;", '<'), ("&gt;", '>'), ("&quot;", '"'), ("&apos;", '\'')];

#[inline]
pub(super) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// The offset after any `S` at `at`.
#[inline]
pub(super) fn skip_space(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(|byte| is_space(*byte)) {
        at += 1;
    }
    at
}

/// The `Name` at `start`, or the empty string.
pub(crate) fn name_at(text: &str, start: usize) -> &str {
    const IS_ASCII_NAME: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0u8;
        while byte < 128 {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'-' | b'.' | b'_' | b':');
            byte += 1;
        }
        table
    };
    let rest = text.get(start..).unwrap_or_default();
    if !starts_name(rest) {
        return "";
    }
    let mut end = rest.bytes().take_while(|byte| IS_ASCII_NAME[usize::from(*byte)]).count();
    if rest.as_bytes().get(end).is_some_and(|byte| !byte.is_ascii()) {
        end += rest[end..].find(|c: char| !c.is_xml_name()).unwrap_or(rest.len() - end);
    }
    &rest[..end]
}

#[inline]
fn starts_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_xml_name_start())
}

/// The prefix, empty where there is none, and the local part of a `Name` that is a `QName`.
pub(super) fn split_name(name: &str) -> Option<(&str, &str)> {
    let Some(colon) = name.bytes().position(|byte| byte == b':') else { return Some(("", name)) };
    let (prefix, local) = (&name[..colon], &name[colon + 1..]);
    let is_sound = colon > 0 && starts_name(local) && !local.bytes().any(|byte| byte == b':');
    is_sound.then_some((prefix, local))
}

/// The character and the length of the character reference or predefined entity that starts `text`.
pub(crate) fn reference(text: &str) -> Option<(char, usize)> {
    if !text.starts_with("&#") {
        let (written, character) =
            PREDEFINED.iter().find(|(written, _)| text.starts_with(written))?;
        return Some((*character, written.len()));
    }
    let (code, length) = character_code(text)?;
    Some((char::from_u32(code).filter(|c| is_xml_char(*c))?, length))
}

/// CharRef ::= '&#' [0-9]+ ';' | '&#x' [0-9a-fA-F]+ ';'
///
/// Gives the number, which saturates, and the length of the reference.
pub(super) fn character_code(text: &str) -> Option<(u32, usize)> {
    let number = text.strip_prefix("&#")?;
    let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |digits| (digits, 16));
    let (mut code, mut count) = (0u32, 0);
    for digit in digits.bytes().map_while(|byte| char::from(byte).to_digit(radix)) {
        code = code.saturating_mul(radix).saturating_add(digit);
        count += 1;
    }
    let is_closed = count > 0 && digits.as_bytes().get(count) == Some(&b';');
    is_closed.then_some((code, text.len() - digits.len() + count + 1))
}

/// Appends `text` with each CR LF or CR as LF.
pub(super) fn push_lines(out: &mut String, text: &str) {
    let mut from = 0;
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        out.push_str(&text[from..at]);
        from = at + 1;
        if text.as_bytes().get(from) != Some(&b'\n') {
            out.push('\n');
        }
    }
    out.push_str(&text[from..]);
}
