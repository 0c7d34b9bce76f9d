//! JSON's backslash escapes, read and written.

use std::fmt::Write;

/// The escapes of two characters: the one after the backslash, and the one that is meant.
const SHORT: [(char, char); 8] = [
    ('"', '"'),
    ('\\', '\\'),
    ('/', '/'),
    ('b', '\u{8}'),
    ('f', '\u{c}'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
];

/// The length of `\uFFFF`.
const LONG: usize = 6;

/// The code point that the escape at the start of `text` stands for, and the escape's length. A
/// surrogate pair counts as one escape; half a pair is given as it is.
pub(super) fn read_escape(text: &str) -> Option<(u32, usize)> {
    let letter = text.strip_prefix('\\')?.chars().next()?;
    if let Some((_, meant)) = SHORT.iter().find(|(known, _)| *known == letter) {
        return Some((u32::from(*meant), 2));
    }
    let first = read_code_unit(text)?;
    let pair = read_code_unit(&text[LONG..])
        .and_then(|second| char::decode_utf16([first, second]).next()?.ok())
        .filter(|joined| joined.len_utf16() == 2);
    Some(pair.map_or((u32::from(first), LONG), |joined| (u32::from(joined), 2 * LONG)))
}

fn read_code_unit(text: &str) -> Option<u16> {
    let digits = text.strip_prefix("\\u")?.get(..4)?;
    digits.chars().try_fold(0, |unit, digit| Some(unit << 4 | digit.to_digit(16)? as u16))
}

/// The length of what passes for an escape at the start of `text`, though it is none.
pub(super) fn bad_escape_length(text: &str) -> usize {
    match text.strip_prefix("\\u") {
        Some(digits) => 2 + digits.bytes().take(4).take_while(u8::is_ascii_alphanumeric).count(),
        None => text.chars().take(2).map(char::len_utf8).sum(),
    }
}

/// Writes the shortest escape for a code point below U+10000.
pub(super) fn write_escape(out: &mut String, code: u32) {
    match SHORT.iter().find(|(_, meant)| u32::from(*meant) == code) {
        Some((letter, _)) => out.extend(['\\', *letter]),
        None => write!(out, "\\u{code:04X}").expect("a string takes any text"),
    }
}

/// The hint for a backslash that starts no escape.
pub(super) const KNOWN_ESCAPES: &str =
    r#"the escapes are \" \\ \/ \b \f \n \r \t, and \u with four hexadecimal digits"#;
