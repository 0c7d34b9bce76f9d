//! Building strings.

use std::borrow::Cow;

use arrayvec::ArrayString;
use weaver_diag::Fault;
use weaver_xdm::Str;

use crate::Evaluation;

const SHORT_BYTES: usize = 64;

/// Builds a [`Str`] from pieces, on the stack for as long as it is short.
#[derive(Default)]
pub(crate) struct StrBuilder {
    short: ArrayString<SHORT_BYTES>,
    /// Holds all the text once it holds any.
    long: String,
}

impl StrBuilder {
    #[inline]
    pub fn len(&self) -> usize {
        self.short.len() + self.long.len()
    }

    #[inline]
    pub fn push_str(&mut self, text: &str) {
        if !self.long.is_empty() {
            self.long.push_str(text);
        } else if self.short.try_push_str(text).is_err() {
            self.spill(text);
        }
    }

    #[inline]
    pub fn push(&mut self, c: char) {
        if !self.long.is_empty() {
            self.long.push(c);
        } else if self.short.try_push(c).is_err() {
            self.spill(c.encode_utf8(&mut [0; 4]));
        }
    }

    fn spill(&mut self, text: &str) {
        self.long.reserve(2 * SHORT_BYTES + text.len());
        self.long.push_str(&self.short);
        self.long.push_str(text);
        self.short.clear();
    }

    /// Keeps its room.
    #[inline]
    pub fn clear(&mut self) {
        self.short.clear();
        self.long.clear();
    }

    #[inline]
    pub fn as_mut_str(&mut self) -> &mut str {
        if self.long.is_empty() { &mut self.short } else { &mut self.long }
    }

    #[inline]
    pub fn finish(self) -> Str {
        if self.long.is_empty() { self.short.as_str().into() } else { self.long.into() }
    }
}

/// Work on strings, under the host's limits.
impl Evaluation {
    /// Counts a pass over this many bytes toward the next look at the deadline.
    #[inline]
    pub(crate) fn spend_on_text(&mut self, bytes: usize) -> Result<(), Fault> {
        const BYTES_PER_TURN: usize = 64;
        self.spend(1 + bytes / BYTES_PER_TURN)
    }

    #[inline]
    pub(crate) fn append_text(&mut self, text: &mut StrBuilder, piece: &str) -> Result<(), Fault> {
        self.check_string(text.len() + piece.len())?;
        self.spend_on_text(piece.len())?;
        text.push_str(piece);
        Ok(())
    }

    /// Admits a new string that is at most a few times as long as what it was made from.
    pub(crate) fn built(&mut self, text: String) -> Result<Str, Fault> {
        self.check_string(text.len())?;
        self.spend_on_text(text.len())?;
        Ok(text.into())
    }

    /// As [`built`](Self::built), where a borrowed result is a part of `original`.
    pub(crate) fn rewritten(&mut self, original: &Str, text: Cow<'_, str>) -> Result<Str, Fault> {
        match text {
            Cow::Borrowed(part) => Ok(original.slice_of(part)),
            Cow::Owned(text) => self.built(text),
        }
    }
}
