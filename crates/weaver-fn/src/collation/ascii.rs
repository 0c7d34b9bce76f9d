use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use weaver_diag::Fault;
use weaver_xdm::Collation;

/// HTML's collation: code points, with `A` to `Z` taken as `a` to `z`.
pub(super) struct AsciiCaseBlind;

impl Collation for AsciiCaseBlind {
    fn compare(&self, left: &str, right: &str) -> Ordering {
        let lower = |byte: u8| byte.to_ascii_lowercase();
        left.bytes().map(lower).cmp(right.bytes().map(lower))
    }

    fn key<'a>(&self, text: &'a str) -> Cow<'a, [u8]> {
        let bytes = text.as_bytes();
        if bytes.iter().any(u8::is_ascii_uppercase) {
            bytes.to_ascii_lowercase().into()
        } else {
            bytes.into()
        }
    }

    fn find(&self, text: &str, part: &str) -> Result<Option<Range<usize>>, Fault> {
        let start = memchr::memmem::find(&self.key(text), &self.key(part));
        Ok(start.map(|start| start..start + part.len()))
    }

    fn starts_with(&self, text: &str, part: &str) -> Result<bool, Fault> {
        Ok(text.get(..part.len()).is_some_and(|start| start.eq_ignore_ascii_case(part)))
    }

    fn ends_with(&self, text: &str, part: &str) -> Result<bool, Fault> {
        let end = text.len().checked_sub(part.len()).and_then(|start| text.get(start..));
        Ok(end.is_some_and(|end| end.eq_ignore_ascii_case(part)))
    }
}
