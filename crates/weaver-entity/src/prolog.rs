//! What comes before the root element.

use std::ops::Range;
use std::sync::Arc;

use weaver_diag::Source;

use crate::Result;
use crate::dtd::{Declarations, Reader};
use crate::input::{Declaration, Kind, starts_declaration};
use crate::session::Session;
use crate::syntax::{after, malformed, space_end};

pub(crate) struct Prolog {
    pub(crate) layout: Layout,
    pub(crate) declarations: Arc<Declarations>,
}

/// Where the parts of a prolog lie.
#[derive(Clone, Default)]
pub(crate) struct Layout {
    /// Past the XML declaration.
    pub(crate) start: usize,
    pub(crate) doctype: Option<Range<usize>>,
    /// Where the root element should start.
    pub(crate) end: usize,
}

/// prolog ::= XMLDecl? Misc* (doctypedecl Misc*)?
///
/// Comments and processing instructions are only passed over: the parser checks them.
pub(crate) fn read(
    session: &mut Session,
    source: &Source,
    declaration: &Declaration,
    kind: Kind,
) -> Result<Prolog> {
    let text = source.text();
    let version = declaration.version.clone().map(|range| &text[range]);
    session.is_labelled_1_1 = version == Some("1.1");
    let mut reader = Reader::new(session, source, declaration.standalone);
    let mut layout = Layout { start: declaration.end, doctype: None, end: declaration.end };
    loop {
        let at = match kind {
            Kind::Document => misc_end(text.as_bytes(), layout.end),
            Kind::Entity => layout.end,
        };
        layout.end = at;
        let refuse =
            |length, message: &str| Err(malformed(message).at(source.locate(at..at + length)));
        if starts_declaration(&text.as_bytes()[at..]) {
            return refuse(5, "the XML declaration must be the very first thing in the file");
        } else if kind == Kind::Entity {
            break;
        } else if text[at..].starts_with("&lt;") {
            return refuse(4, "the markup is escaped, as when XML is copied out of other XML");
        } else if text[at..].starts_with('&') {
            return refuse(1, "a reference cannot stand before the root element");
        } else if !text[at..].starts_with("<!DOCTYPE") {
            break;
        } else if layout.doctype.is_some() {
            return refuse(9, "a document can have only one DOCTYPE");
        }
        layout.end = reader.doctype(at)?;
        layout.doctype = Some(at..layout.end);
    }
    if layout.doctype.is_none() {
        reader.external_subset(None)?;
    }
    Ok(Prolog { layout, declarations: Arc::new(reader.finish()?) })
}

/// The end of the white space, whole comments and whole processing instructions at `at`.
fn misc_end(bytes: &[u8], mut at: usize) -> usize {
    loop {
        at = space_end(bytes, at);
        let end = match &bytes[at..] {
            [b'<', b'!', b'-', b'-', ..] => after(b"-->", bytes, at + 4),
            rest @ [b'<', b'?', ..] if !starts_declaration(rest) => after(b"?>", bytes, at + 2),
            _ => None,
        };
        match end {
            Some(end) => at = end,
            None => return at,
        }
    }
}
