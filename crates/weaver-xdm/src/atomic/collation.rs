//! How strings compare.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use weaver_diag::{Fault, fault};

/// An order on strings.
///
/// Matching substrings is optional: without it, `fn:contains` and its kin raise `FOCH0004`.
pub trait Collation: Send + Sync {
    /// The order of two strings.
    fn compare(&self, left: &str, right: &str) -> Ordering;

    /// Bytes that compare as the string does.
    fn key<'a>(&self, text: &'a str) -> Cow<'a, [u8]>;

    /// Whether it is the order of code points, for which callers have quicker ways.
    #[doc(hidden)]
    fn is_codepoint(&self) -> bool {
        false
    }

    /// The bytes of the first and shortest match of `part` in `text`.
    fn find(&self, _text: &str, _part: &str) -> Result<Option<Range<usize>>, Fault> {
        Err(cannot_match())
    }

    /// Whether `text` starts with a match of `part`.
    fn starts_with(&self, _text: &str, _part: &str) -> Result<bool, Fault> {
        Err(cannot_match())
    }

    /// Whether `text` ends with a match of `part`.
    fn ends_with(&self, _text: &str, _part: &str) -> Result<bool, Fault> {
        Err(cannot_match())
    }
}

fn cannot_match() -> Fault {
    fault!(FOCH0004, "this collation compares whole strings and cannot match substrings")
}

/// The Unicode code point collation, which is the default.
#[derive(Clone, Copy, Debug, Default)]
#[doc(hidden)]
pub struct Codepoint;

impl Collation for Codepoint {
    #[inline]
    fn compare(&self, left: &str, right: &str) -> Ordering {
        left.cmp(right)
    }

    #[inline]
    fn key<'a>(&self, text: &'a str) -> Cow<'a, [u8]> {
        text.as_bytes().into()
    }

    fn is_codepoint(&self) -> bool {
        true
    }

    fn find(&self, text: &str, part: &str) -> Result<Option<Range<usize>>, Fault> {
        let start = match part.as_bytes() {
            &[byte] => memchr::memchr(byte, text.as_bytes()),
            part => memchr::memmem::find(text.as_bytes(), part),
        };
        Ok(start.map(|start| start..start + part.len()))
    }

    fn starts_with(&self, text: &str, part: &str) -> Result<bool, Fault> {
        Ok(text.starts_with(part))
    }

    fn ends_with(&self, text: &str, part: &str) -> Result<bool, Fault> {
        Ok(text.ends_with(part))
    }
}
