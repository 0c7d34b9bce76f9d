//! Reads one token at a time from any offset, so the parser can look ahead or cut a token short.

use weaver_diag::Span;
use xmlparser::XmlCharExt;

use crate::token::{Flaw, Kind, Token};

/// The first token at or after `offset`, past blank space and comments.
pub(crate) fn token_at(text: &str, mut offset: usize) -> Token {
    let bytes = text.as_bytes();
    loop {
        match bytes.get(offset) {
            Some(b' ' | b'\t' | b'\n' | b'\r') => offset += 1,
            Some(b'(') if bytes.get(offset + 1) == Some(&b':') => {
                match comment_end(bytes, offset) {
                    Some(end) => match forbidden(text, offset, end) {
                        Some(flaw) => return flaw,
                        None => offset = end,
                    },
                    None => return invalid(Flaw::UnclosedComment, offset, offset + 2),
                }
            }
            Some(&first) => return starting_with(first, text, offset),
            None => return token(Kind::End, offset, offset),
        }
    }
}

fn starting_with(first: u8, text: &str, start: usize) -> Token {
    let second = text.as_bytes().get(start + 1).copied().unwrap_or(0);
    let (kind, length) = match (first, second) {
        (b'Q', b'{') => return uri_qualified(text, start),
        (b'a'..=b'z' | b'A'..=b'Z' | b'_' | 0x80.., _) => return name(text, start),
        (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => return number(text, start),
        (b'"' | b'\'', _) => return string(first, text, start),
        (b'*', b':') if starts_name(text, start + 2) => {
            return qualified(Kind::AnyNamespace, start, start + 2, name_end(text, start + 2));
        }
        (b'/', b'/') => (Kind::DoubleSlash, 2),
        (b'.', b'.') => (Kind::DotDot, 2),
        (b':', b':') => (Kind::DoubleColon, 2),
        (b':', b'=') => (Kind::Assign, 2),
        (b'=', b'>') => (Kind::Arrow, 2),
        (b'!', b'=') => (Kind::NotEqual, 2),
        (b'<', b'=') => (Kind::LessOrEqual, 2),
        (b'<', b'<') => (Kind::Precedes, 2),
        (b'>', b'=') => (Kind::GreaterOrEqual, 2),
        (b'>', b'>') => (Kind::Follows, 2),
        (b'|', b'|') => (Kind::DoubleBar, 2),
        (b'/', _) => (Kind::Slash, 1),
        (b'.', _) => (Kind::Dot, 1),
        (b':', _) => (Kind::Colon, 1),
        (b'=', _) => (Kind::Equal, 1),
        (b'!', _) => (Kind::Bang, 1),
        (b'<', _) => (Kind::Less, 1),
        (b'>', _) => (Kind::Greater, 1),
        (b'|', _) => (Kind::Bar, 1),
        (b'(', _) => (Kind::OpenParen, 1),
        (b')', _) => (Kind::CloseParen, 1),
        (b'[', _) => (Kind::OpenBracket, 1),
        (b']', _) => (Kind::CloseBracket, 1),
        (b'{', _) => (Kind::OpenBrace, 1),
        (b'}', _) => (Kind::CloseBrace, 1),
        (b'@', _) => (Kind::At, 1),
        (b',', _) => (Kind::Comma, 1),
        (b'$', _) => (Kind::Dollar, 1),
        (b'#', _) => (Kind::Hash, 1),
        (b'-', _) => (Kind::Minus, 1),
        (b'+', _) => (Kind::Plus, 1),
        (b'?', _) => (Kind::Question, 1),
        (b'*', _) => (Kind::Star, 1),
        _ => (Kind::Invalid(Flaw::Stray), 1),
    };
    token(kind, start, start + length)
}

/// QName ::= (NCName ":")? NCName, or the wildcard NCName ":*"
fn name(text: &str, start: usize) -> Token {
    if !starts_name(text, start) {
        return invalid(Flaw::Stray, start, text.ceil_char_boundary(start + 1));
    }
    let end = name_end(text, start);
    match text.as_bytes()[end..] {
        [b':', b'*', ..] => qualified(Kind::AnyLocal, start, end + 1, end + 2),
        [b':', ..] if starts_name(text, end + 1) => {
            qualified(Kind::QualifiedName, start, end + 1, name_end(text, end + 1))
        }
        _ => token(Kind::Name, start, end),
    }
}

/// BracedURILiteral ::= "Q" "{" \[^{}\]* "}", with the NCName or "*" after it
fn uri_qualified(text: &str, start: usize) -> Token {
    let inner = start + "Q{".len();
    let local = match text[inner..].find(['{', '}']) {
        Some(length) if text.as_bytes()[inner + length] == b'}' => inner + length + 1,
        _ => return invalid(Flaw::UnclosedUri, start, inner),
    };
    if let Some(flaw) = forbidden(text, inner, local) {
        flaw
    } else if text[local..].starts_with('*') {
        qualified(Kind::AnyLocal, start, local, local + 1)
    } else if starts_name(text, local) {
        qualified(Kind::QualifiedName, start, local, name_end(text, local))
    } else {
        invalid(Flaw::LoneUri, start, local)
    }
}

/// DoubleLiteral ::= (("." Digits) | (Digits ("." \[0-9\]*)?)) \[eE\] \[+-\]? Digits, or less
fn number(text: &str, start: usize) -> Token {
    let bytes = text.as_bytes();
    let digits_end =
        |from: usize| from + bytes[from..].iter().take_while(|b| b.is_ascii_digit()).count();
    let (mut kind, mut end) = (Kind::Integer, digits_end(start));
    if bytes.get(end) == Some(&b'.') {
        (kind, end) = (Kind::Decimal, digits_end(end + 1));
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            (kind, end) = (Kind::Double, digits_end(end + 2));
        }
        _ => {}
    }
    token(if starts_name(text, end) { Kind::Invalid(Flaw::GluedNumber) } else { kind }, start, end)
}

/// StringLiteral ::= '"' ('""' | \[^"\])* '"' | "'" ("''" | \[^'\])* "'"
fn string(quote: u8, text: &str, start: usize) -> Token {
    let bytes = text.as_bytes();
    let mut end = start + 1;
    loop {
        match bytes[end..].iter().position(|&byte| byte == quote) {
            Some(length) => end += length + 1,
            None => return invalid(Flaw::UnclosedString, start, start + 1),
        }
        if bytes.get(end) != Some(&quote) {
            return forbidden(text, start, end).unwrap_or(token(Kind::String, start, end));
        }
        end += 1;
    }
}

/// Comment ::= "(:" (CommentContents | Comment)* ":)"
fn comment_end(bytes: &[u8], start: usize) -> Option<usize> {
    let (mut offset, mut depth) = (start + 2, 1_usize);
    while depth > 0 {
        (offset, depth) = match bytes.get(offset..offset + 2)? {
            b"(:" => (offset + 2, depth + 1),
            b":)" => (offset + 2, depth - 1),
            _ => (offset + 1, depth),
        };
    }
    Some(offset)
}

fn forbidden(text: &str, start: usize, end: usize) -> Option<Token> {
    let (offset, c) = text[start..end].char_indices().find(|(_, c)| !c.is_xml_char())?;
    Some(invalid(Flaw::Forbidden, start + offset, start + offset + c.len_utf8()))
}

pub(crate) fn starts_name(text: &str, offset: usize) -> bool {
    text[offset..].chars().next().is_some_and(|c| c != ':' && c.is_xml_name_start())
}

/// Where the run of NCName characters from `start` ends.
pub(crate) fn name_end(text: &str, start: usize) -> usize {
    let is_ascii_name = |b: &&u8| b.is_ascii_alphanumeric() || matches!(b, b'-' | b'.' | b'_');
    let end = start + text.as_bytes()[start..].iter().take_while(is_ascii_name).count();
    if text.as_bytes().get(end).is_none_or(u8::is_ascii) {
        return end;
    }
    text[end..].find(|c: char| c == ':' || !c.is_xml_name()).map_or(text.len(), |more| end + more)
}

pub(crate) fn token(kind: Kind, start: usize, end: usize) -> Token {
    qualified(kind, start, start, end)
}

fn invalid(flaw: Flaw, start: usize, end: usize) -> Token {
    token(Kind::Invalid(flaw), start, end)
}

fn qualified(kind: Kind, start: usize, local_start: usize, end: usize) -> Token {
    Token { kind, span: span(start, end), local_start: local_start as u32 }
}

/// The parser refuses a text whose offsets would not fit.
pub(crate) fn span(start: usize, end: usize) -> Span {
    Span::new(start as u32, end as u32)
}
