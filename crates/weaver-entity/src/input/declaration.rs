//! The XML declaration, and the text declaration of an external entity.

use std::ops::Range;

use weaver_diag::wording::quote;

use super::Kind;
use crate::syntax::{Flaw, expected, is_space, malformed, name_end, space_end};

#[derive(Clone, Default)]
pub(crate) struct Declaration {
    /// Where the rest of the file starts: 0 if there is no declaration.
    pub(crate) end: usize,
    pub(crate) version: Option<Range<usize>>,
    pub(crate) encoding: Option<Range<usize>>,
    pub(crate) standalone: bool,
}

/// Whether a declaration starts here, rather than an instruction such as `<?xml-stylesheet`.
pub(crate) fn starts_declaration(bytes: &[u8]) -> bool {
    let next = bytes.strip_prefix(b"<?xml").and_then(<[u8]>::first);
    next.is_some_and(|&byte| is_space(byte) || byte == b'?')
}

/// XMLDecl  ::= '<?xml' VersionInfo EncodingDecl? SDDecl? S? '?>'
/// TextDecl ::= '<?xml' VersionInfo? EncodingDecl S? '?>'
pub(super) fn parse(text: &str, start: usize, kind: Kind) -> Result<Declaration, Flaw> {
    let whole = if kind == Kind::Document { "the XML declaration" } else { "the text declaration" };
    let mut cursor = Cursor { text, at: start + "<?xml".len(), whole };

    let version = cursor.field("version", "a version such as \"1.0\"", is_version)?;
    if version.is_none() && kind == Kind::Document {
        return Err(cursor.expected("`version`"));
    }
    let encoding = cursor.field("encoding", "the name of an encoding", is_encoding_name)?;
    if encoding.is_none() && kind == Kind::Entity {
        return Err(cursor.expected("`encoding`"));
    }
    let standalone = match kind {
        Kind::Document => cursor
            .field("standalone", "\"yes\" or \"no\"", |value| matches!(value, "yes" | "no"))?,
        Kind::Entity => None,
    };
    let close = space_end(text.as_bytes(), cursor.at);
    if !text[close..].starts_with("?>") {
        return Err(cursor.expected("`?>`"));
    }
    let standalone = standalone.is_some_and(|value| &text[value] == "yes");
    Ok(Declaration { end: close + 2, version, encoding, standalone })
}

struct Cursor<'t> {
    text: &'t str,
    at: usize,
    whole: &'static str,
}

impl Cursor<'_> {
    fn expected(&self, what: &str) -> Flaw {
        let at = space_end(self.text.as_bytes(), self.at);
        let (fault, range) =
            expected(&format!("{what} in {}", self.whole), self.text, at, "the declaration");
        let fault = match &self.text[range.clone()] {
            "version" | "encoding" | "standalone" => fault.with_hint(
                "it starts like `<?xml version=\"1.0\" encoding=\"UTF-8\"`, in that order",
            ),
            "\\" => fault.with_hint(
                "this looks copied from a string in JSON or a program: remove the backslashes",
            ),
            _ => fault,
        };
        (fault, range)
    }

    /// S name Eq quoted-value, if that name comes next. Gives the value's range.
    fn field(
        &mut self,
        name: &str,
        needed: &str,
        is_valid: fn(&str) -> bool,
    ) -> Result<Option<Range<usize>>, Flaw> {
        let (text, bytes) = (self.text, self.text.as_bytes());
        let start = space_end(bytes, self.at);
        let end = name_end(text, start);
        if text[start..end] != *name {
            return Ok(None);
        }
        if start == self.at {
            return Err((malformed(format!("`{name}` needs a space before it")), start..end));
        }
        self.at = space_end(bytes, end);
        if bytes.get(self.at) != Some(&b'=') {
            return Err(self.expected("`=`"));
        }
        self.at = space_end(bytes, self.at + 1);
        let Some(&mark @ (b'"' | b'\'')) = bytes.get(self.at) else {
            return Err(self.expected("a quoted value"));
        };
        let Some(length) = memchr::memchr(mark, &bytes[self.at + 1..]) else {
            return Err((malformed("this quote is never closed"), self.at..self.at + 1));
        };
        let value = self.at + 1..self.at + 1 + length;
        if !is_valid(&text[value.clone()]) {
            let found = quote(&text[value.clone()]);
            return Err((malformed(format!("expected {needed}, found {found}")), value));
        }
        self.at = value.end + 1;
        Ok(Some(value))
    }
}

/// VersionNum ::= '1.' Digit+
fn is_version(value: &str) -> bool {
    let minor = value.strip_prefix("1.").unwrap_or_default();
    !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit())
}

/// EncName ::= Letter (Letter | Digit | '.' | '_' | '-')*
fn is_encoding_name(value: &str) -> bool {
    value.starts_with(|c: char| c.is_ascii_alphabetic())
        && value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}
