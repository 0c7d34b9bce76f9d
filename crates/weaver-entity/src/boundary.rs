//! Where the start of a document can be cut off, so that no piece of markup is split.

use memchr::{memchr2_iter, memchr3, memrchr};

use crate::syntax::{after, run_end};

/// Where the root element starts, once these bytes reach that far. It reads just enough to find
/// the end of the DOCTYPE: the prolog's reader checks it afterwards.
pub(crate) fn prolog_end(bytes: &[u8]) -> Option<usize> {
    let mut at = 0;
    let mut in_doctype = false;
    let mut in_subset = false;
    loop {
        at = match &bytes[at..] {
            [] | [b'<'] | [b'<', b'!'] | [b'<', b'!', b'-'] => return None,
            [b'<', b'!', b'-', b'-', ..] => after(b"-->", bytes, at + 4)?,
            [b'<', b'?', ..] => after(b"?>", bytes, at + 2)?,
            [b'<', b'!', ..] => {
                in_doctype = true;
                at + 2
            }
            // Outside a literal, no DTD has a start tag.
            [b'<', ..] => return Some(at),
            [mark @ (b'"' | b'\''), ..] if in_doctype => after(&[*mark], bytes, at + 1)?,
            [byte, ..] if !in_doctype && !byte.is_ascii_whitespace() => return Some(at),
            [byte, ..] => {
                match byte {
                    b'[' => in_subset = true,
                    b']' => in_subset = false,
                    b'>' if !in_subset => in_doctype = false,
                    _ => {}
                }
                at + 1
            }
        };
    }
}

/// The last place in content that is in no tag, comment, instruction, CDATA section, reference,
/// character, CR LF or `]]>`, whatever bytes come next.
pub(crate) fn content_end(bytes: &[u8]) -> usize {
    // Only these may hold a `<`, so any later one starts a tag.
    let mut from = 0;
    let is_opening = |&at: &usize| at > 0 && bytes[at - 1] == b'<';
    while let Some(mark) =
        memchr2_iter(b'!', b'?', &bytes[from..]).map(|at| from + at).find(is_opening)
    {
        let end = match &bytes[mark..] {
            [b'?', ..] => after(b"?>", bytes, mark + 1),
            [_, b'-', b'-', ..] => after(b"-->", bytes, mark + 3),
            rest if rest.starts_with(b"![CDATA[") => after(b"]]>", bytes, mark + 8),
            rest if rest.len() < "![CDATA[".len() => None,
            _ => Some(mark + 1),
        };
        match end {
            Some(end) => from = end,
            None => return mark - 1,
        }
    }
    if let Some(tag) = memrchr(b'<', &bytes[from..]).map(|at| from + at) {
        match tag_end(bytes, tag) {
            Some(end) => from = end,
            None => return tag,
        }
    }
    from + text_end(&bytes[from..])
}

fn tag_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr3(b'>', b'"', b'\'', &bytes[at..])?;
        if bytes[at] == b'>' {
            return Some(at + 1);
        }
        at = after(&bytes[at..=at], bytes, at + 1)?;
    }
}

fn text_end(text: &[u8]) -> usize {
    let may_be_in_reference = |byte: u8| !byte.is_ascii() || !b"; \t\r\n".contains(&byte);
    let end = match memrchr(b'&', text) {
        Some(at) if run_end(text, at, may_be_in_reference) == text.len() => at,
        _ => {
            // The last character may lack some of its bytes.
            let lead = text.iter().rev().take(4).position(|byte| byte & 0xC0 != 0x80);
            let lead = lead.map(|back| text.len() - 1 - back).filter(|&at| !text[at].is_ascii());
            lead.unwrap_or(text.len())
        }
    };
    match text[..end] {
        [.., b']', b']'] => end - 2,
        [.., b']' | b'\r'] => end - 1,
        _ => end,
    }
}
