//! Finds a node's extent from the one offset that the tree keeps. The text is known to be
//! well-formed, yet nothing here relies on that to stay within bounds.

use std::ops::Range;

use weaver_xdm::chars::is_space;
use weaver_xdm::{Markup, NodeKind};

use crate::scan::{CDATA_END, CDATA_START, reference};

pub(crate) struct XmlMarkup;

impl Markup for XmlMarkup {
    fn node_range(&self, text: &str, kind: NodeKind, start: usize) -> Range<usize> {
        let (before, after) = text.split_at_checked(start).unwrap_or_default();
        let through = |close: &str| after.find(close).map_or(start, |at| start + at + close.len());
        let opened_by = |open: &str| before.rfind(open).unwrap_or(start);
        match kind {
            NodeKind::Document | NodeKind::Namespace => 0..0,
            NodeKind::Element => start_tag(text, start),
            NodeKind::Comment => opened_by("<!--")..through("-->"),
            NodeKind::ProcessingInstruction => opened_by("<?")..through("?>"),
            NodeKind::Attribute => {
                let is_punctuation = |c: char| is_space(c) || matches!(c, '=' | '"' | '\'');
                let name = before.trim_end_matches(is_punctuation).rfind(is_space);
                name.map_or(start, |space| space + 1)..through(if before.ends_with('"') {
                    "\""
                } else {
                    "'"
                })
            }
            NodeKind::Text => {
                let first = before.strip_suffix(CDATA_START).map_or(start, str::len);
                first..text_end(text, first)
            }
        }
    }

    fn value_range(
        &self,
        text: &str,
        kind: NodeKind,
        start: usize,
        value: &str,
        part: Range<usize>,
    ) -> Range<usize> {
        let (mut found, mut matched) = (None, 0);
        let mut end = start;
        for (written, character) in (Characters { text, at: start, kind, in_cdata: false }) {
            if matched >= part.end && (found.is_some() || matched == value.len()) {
                break;
            }
            // What does not match is space that normalization dropped.
            if value[matched..].starts_with(character) {
                if matched >= part.start {
                    found.get_or_insert(written.start);
                }
                matched += character.len_utf8();
                end = written.end;
            }
        }
        let first = found.unwrap_or(end);
        first..if part.is_empty() { first } else { end }
    }
}

/// The start tag that begins at `start`, with its brackets.
pub(crate) fn start_tag(text: &str, start: usize) -> Range<usize> {
    let bytes = text.as_bytes();
    let mut at = start;
    while let Some(found) =
        bytes.get(at..).and_then(|rest| memchr::memchr3(b'>', b'"', b'\'', rest))
    {
        at += found + 1;
        match bytes[at - 1] {
            b'>' => return start..at,
            quote => at += memchr::memchr(quote, &bytes[at..]).map_or(0, |close| close + 1),
        }
    }
    start..text.len()
}

fn text_end(text: &str, mut at: usize) -> usize {
    loop {
        let Some(found) = text.get(at..).and_then(|rest| rest.find('<')) else { return text.len() };
        at += found;
        match text[at..].strip_prefix(CDATA_START).and_then(|rest| rest.find(CDATA_END)) {
            Some(length) => at += CDATA_START.len() + length + CDATA_END.len(),
            None => return at,
        }
    }
}

/// The characters of a value, each with the bytes that it was written as.
struct Characters<'a> {
    text: &'a str,
    at: usize,
    kind: NodeKind,
    in_cdata: bool,
}

impl Iterator for Characters<'_> {
    type Item = (Range<usize>, char);

    fn next(&mut self) -> Option<Self::Item> {
        let mut rest = self.text.get(self.at..)?;
        while self.kind == NodeKind::Text {
            let Some(inner) =
                rest.strip_prefix(if self.in_cdata { CDATA_END } else { CDATA_START })
            else {
                break;
            };
            (rest, self.in_cdata) = (inner, !self.in_cdata);
        }
        let has_references =
            matches!(self.kind, NodeKind::Text | NodeKind::Attribute) && !self.in_cdata;
        let line_end = if self.kind == NodeKind::Attribute { ' ' } else { '\n' };
        let (character, length) = match rest.chars().next()? {
            '&' if has_references => reference(rest)?,
            '\r' => (line_end, if rest.starts_with("\r\n") { 2 } else { 1 }),
            '\n' | '\t' if self.kind == NodeKind::Attribute => (' ', 1),
            other => (other, other.len_utf8()),
        };
        let start = self.text.len() - rest.len();
        self.at = start + length;
        Some((start..self.at, character))
    }
}
