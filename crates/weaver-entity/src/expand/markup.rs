//! Finding the references in content and in tags.

use memchr::memchr2;

use super::output::Frame;
use super::{Pass, Place};
use crate::Result;
use crate::syntax::{after, run_end, space_end};

impl Pass<'_> {
    /// content ::= CharData? ((element | Reference | CDSect | PI | Comment) CharData?)*
    pub(super) fn content(&mut self, frame: &mut Frame<'_>, mut at: usize) -> Result<()> {
        let bytes = frame.text.as_bytes();
        loop {
            let next = match self.expander.blank_reference {
                // Any end tag shows that the reference was inside the root.
                Some(_) => memchr2(b'<', b'&', &bytes[at..]),
                None => self.expander.lookout.next(&bytes[at..], self.expander.findings.is_some()),
            };
            let Some(start) = next.map(|found| at + found) else { return Ok(()) };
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
                return Ok(Some(name_start + if bytes[name_start] == b'>' { 1 } else { 2 }));
            }
            let name = name_start..rough_name_end(bytes, name_start);
            let Some((value, is_one_token)) = quoted_value(bytes, name.end) else {
                return Ok(None);
            };
            at = value.end + 1;
            if is_one_token && list.is_none_or(|list| list.defaults.is_empty()) {
                continue;
            }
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

/// Eq AttValue. Gives the range between the quotes, and whether it is just name characters.
fn quoted_value(bytes: &[u8], at: usize) -> Option<(std::ops::Range<usize>, bool)> {
    let equals = space_end(bytes, at);
    bytes.get(equals).filter(|&&byte| byte == b'=')?;
    let open = space_end(bytes, equals + 1);
    let mark = *bytes.get(open).filter(|byte| matches!(byte, b'"' | b'\''))?;
    let token_end = rough_name_end(bytes, open + 1);
    if bytes.get(token_end) == Some(&mark) {
        return Some((open + 1..token_end, true));
    }
    let close = token_end + memchr2(mark, b'<', &bytes[token_end..])?;
    (bytes[close] == mark).then_some((open + 1..close, false))
}
