//! Resources as text.

use std::rc::Rc;

use weaver_diag::wording::quote;
use weaver_diag::{Fault, Source, fault};
use weaver_xdm::chars::is_xml_char;
use weaver_xdm::{Sequence, Str};

use super::decode::Undecoded;
use super::{fetch_failure, resolve, stable};
use crate::Cx;

#[derive(PartialEq, Eq, Hash)]
struct BytesAt(String);

/// A URI and the encoding that was asked for.
#[derive(PartialEq, Eq, Hash)]
struct TextAt(String, Option<String>);

#[derive(Clone)]
struct Text {
    text: Str,
    /// The first character that XML lacks, and its offset.
    stray: Option<(usize, char)>,
}

fn text_at(cx: &mut Cx<'_>, href: &str, encoding: Option<&str>) -> Result<Text, Fault> {
    if let Some(fragment) = href.find('#') {
        return Err(fault!(
            FOUT1170,
            "the URI of a text may have no fragment, found {}",
            quote(href)
        )
        .with_hint("write a `#` in a file's name as `%23`")
        .in_operand(0)
        .within(fragment..href.len()));
    }
    let key = TextAt(resolve(cx, href, "FOUT1170")?, encoding.map(str::to_owned));
    let text = stable(cx, key, |cx, TextAt(uri, _)| {
        let undecoded = stable(cx, BytesAt(uri.clone()), |cx, _| {
            let resource =
                cx.host().read(uri).map_err(|fault| fetch_failure(fault, "FOUT1170", uri))?;
            Ok(Rc::new(Undecoded::from(resource)))
        })?;
        let text = undecoded.decode(href, encoding)?;
        let stray = text.char_indices().find(|(_, c)| !is_xml_char(*c));
        Ok(Text { text, stray })
    })?;
    cx.check_string(text.text.len())?;
    Ok(text)
}

/// A resource's text, which may hold characters that XML lacks.
pub(in crate::library) fn any_text(cx: &mut Cx<'_>, href: &str) -> Result<Str, Fault> {
    Ok(text_at(cx, href, None)?.text)
}

pub(super) fn unparsed_text(
    cx: &mut Cx<'_>,
    href: Option<&str>,
    encoding: Option<&str>,
) -> Result<Option<Str>, Fault> {
    let Some(href) = href else { return Ok(None) };
    let Text { text, stray } = text_at(cx, href, encoding)?;
    let Some((at, c)) = stray else { return Ok(Some(text)) };
    let place = Source::new(href, text).locate(at..at + c.len_utf8());
    Err(fault!(FOUT1190, "{} holds U+{:04X}, which no string may", quote(href), u32::from(c))
        .with_related(place, "here in the text")
        .with_note("the resource may be binary, or in another encoding")
        .in_operand(0))
}

pub(super) fn unparsed_text_lines(
    cx: &mut Cx<'_>,
    href: Option<&str>,
    encoding: Option<&str>,
) -> Result<Sequence, Fault> {
    let text = unparsed_text(cx, href, encoding)?.unwrap_or_default();
    let mut lines = Vec::new();
    let mut rest = text.as_str();
    while !rest.is_empty() {
        cx.tick()?;
        cx.check_items(lines.len() + 1)?;
        let end = memchr::memchr2(b'\r', b'\n', rest.as_bytes()).unwrap_or(rest.len());
        let (line, after) = rest.split_at(end);
        lines.push(text.slice_of(line));
        rest = after.strip_prefix("\r\n").or_else(|| after.get(1..)).unwrap_or_default();
    }
    Ok(lines.into())
}
