//! Finding the references in content and in tags.

use memchr::{memchr2, memchr3_iter, memrchr};

use super::output::Frame;
use super::{Pass, Place};
use crate::Result;
use crate::syntax::{after, needs_no_expansion, run_end, space_end};

impl Pass<'_> {
    /// content ::= CharData? ((element | Reference | CDSect | PI | Comment) CharData?)*
    pub(super) fn content(&mut self, frame: &mut Frame<'_>, mut at: usize) -> Result<()> {
        let bytes = frame.text.as_bytes();
        loop {
            let next = if self.expander.needs_every_tag() {
                next_markup(bytes, at)
            } else {
                next_markup_of_interest(bytes, at)
            };
            let Some(start) = next else { return Ok(()) };
            if self.open.is_empty() {
                self.expander.progress = start;
            }
            let end = match &bytes[start..] {
                [b'&', ..] => Some(self.reference(frame, start, Place::Content)?),
                [_, b'!', b'-', b'-', ..] => after(b"-->", bytes, start + 4),
                [_, b'!', rest @ ..] if rest.starts_with(b"[CDATA[") => {
                    after(b"]]>", bytes, start + 9)
                }
                [_, b'?', ..] => after(b"?>", bytes, start + 2),
                [_, b'/', ..] => {
                    self.expander.blank_reference = None;
                    let close = space_end(bytes, rough_name_end(bytes, start + 2));
                    (bytes.get(close) == Some(&b'>')).then_some(close + 1)
                }
                _ => self.start_tag(frame, start)?,
            };
            let Some(end) = end else {
                self.expander.blank_reference = None;
                return Ok(());
            };
            at = end;
        }
    }

    /// STag ::= '<' Name (S Name Eq AttValue)* S? '/'? '>'
    ///
    /// Gives the tag's end, or `None` if it is broken.
    fn start_tag(&mut self, frame: &mut Frame<'_>, start: usize) -> Result<Option<usize>> {
        let (text, bytes) = (frame.text, frame.text.as_bytes());
        let element = start + 1..rough_name_end(bytes, start + 1);
        let list = self.declarations.attribute_lists.get(&text[element.clone()]);
        self.expander.tag_count += 1;
        let mut at = element.end;
        loop {
            let name_start = space_end(bytes, at);
            if let [b'>', ..] | [b'/', b'>', ..] = bytes[name_start..] {
                if let Some(list) = list {
                    self.write_defaults(frame, list, element, at)?;
                }
                return Ok(after(b">", bytes, name_start));
            }
            let name = name_start..rough_name_end(bytes, name_start);
            let Some(value) = quoted_value(bytes, name.end) else { return Ok(None) };
            at = value.end + 1;
            let declared = list.and_then(|list| list.by_name.get(&text[name]));
            if let Some(attribute) = declared {
                self.expander.given_in_tag[attribute.id] = self.expander.tag_count;
            }
            if declared.is_some_and(|attribute| attribute.is_tokenized) {
                self.tokenized_value(frame, value)?;
            } else {
                self.attribute_value(frame, value)?;
            }
        }
    }
}

/// The next `<` or `&`. One is often a few bytes away, where a vector search does not pay.
fn next_markup(bytes: &[u8], at: usize) -> Option<usize> {
    let near = bytes[at..].iter().take(4).position(|&byte| byte == b'<' || byte == b'&');
    near.or_else(|| memchr2(b'<', b'&', &bytes[at..])).map(|found| at + found)
}

/// The next named reference, or the tag that may hold it, or what may hide one. The tags before
/// are not even looked at.
fn next_markup_of_interest(bytes: &[u8], at: usize) -> Option<usize> {
    let rest = &bytes[at..];
    let found = memchr3_iter(b'&', b'!', b'?', rest).find(|&found| match rest[found] {
        b'&' => !needs_no_expansion(&rest[found + 1..]),
        _ => rest[..found].ends_with(b"<"),
    })?;
    Some(at + memrchr(b'<', &rest[..found]).unwrap_or(found))
}

/// Takes all that is not ASCII for name characters: the parser is exact.
fn rough_name_end(bytes: &[u8], at: usize) -> usize {
    const IN_NAME: [bool; 256] = {
        let mut table = [true; 256];
        let mut byte = 0_u8;
        while byte < 0x80 {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b':' | b'-' | b'.');
            byte += 1;
        }
        table
    };
    run_end(bytes, at, |byte| IN_NAME[usize::from(byte)])
}

/// Eq AttValue. Gives the range between the quotes.
fn quoted_value(bytes: &[u8], at: usize) -> Option<std::ops::Range<usize>> {
    let equals = space_end(bytes, at);
    bytes.get(equals).filter(|&&byte| byte == b'=')?;
    let open = space_end(bytes, equals + 1);
    let mark = *bytes.get(open).filter(|byte| matches!(byte, b'"' | b'\''))?;
    let close = open + 1 + memchr2(mark, b'<', &bytes[open + 1..])?;
    (bytes[close] == mark).then_some(open + 1..close)
}
