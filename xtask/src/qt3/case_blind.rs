//! The collation that the suite asks its host to supply.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use weaver_xpath::{Collation, Fault};

pub const CASE_BLIND: &str = "http://www.w3.org/2010/09/qt-fots-catalog/collation/caseblind";

/// Ignores the case of ASCII letters.
pub struct CaseBlind;

impl Collation for CaseBlind {
    fn compare(&self, left: &str, right: &str) -> Ordering {
        self.key(left).cmp(&self.key(right))
    }

    fn key<'a>(&self, text: &'a str) -> Cow<'a, [u8]> {
        text.as_bytes().to_ascii_lowercase().into()
    }

    fn find(&self, text: &str, part: &str) -> Result<Option<Range<usize>>, Fault> {
        let start = text.to_ascii_lowercase().find(&part.to_ascii_lowercase());
        Ok(start.map(|start| start..start + part.len()))
    }

    fn starts_with(&self, text: &str, part: &str) -> Result<bool, Fault> {
        Ok(self.key(text).starts_with(&self.key(part)))
    }

    fn ends_with(&self, text: &str, part: &str) -> Result<bool, Fault> {
        Ok(self.key(text).ends_with(&self.key(part)))
    }
}
