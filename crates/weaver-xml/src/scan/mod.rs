//! The scanner: checks the text that the entity stage gives, and writes it into the tree's columns.
//!
//! `tags` and `content` read any one construct and define the meaning. `fast` runs through the
//! plainest ones many at a time, and stops at whatever it is not sure of, so it reports no errors.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod cache;
mod content;
mod errors;
mod fast;
mod lexical;
mod marks;
mod tag_errors;
mod tags;
mod vector;

use std::ops::Range;

use weaver_diag::{Diagnostic, Location, Source};
use weaver_xdm::TreeBuilder;

pub(crate) use cache::NameCache;
pub(crate) use lexical::{CDATA_END, CDATA_START, name_at, reference};
pub(crate) use tags::AttributeTypes;

use crate::ParseOptions;

/// Just past the last thing written, so that a message does not show an empty line.
pub(crate) fn end_of(source: &Source) -> Location {
    let end = source.text().trim_ascii_end().len();
    source.locate(end..end)
}

type Scan<T = ()> = Result<T, Diagnostic>;

/// What may stand outside every element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// One element, with comments, processing instructions and blank space around it.
    Document,
    /// Any content.
    Fragment,
}

pub(crate) struct Scanner<'a> {
    source: &'a Source,
    text: &'a str,
    at: usize,
    depth: usize,
    shape: Shape,
    doctype: Option<Range<usize>>,
    /// The offset of the root element's start tag.
    root: Option<usize>,
    max_depth: usize,
    /// The most rows, one of which is the document node.
    max_len: usize,
    types: &'a AttributeTypes,
    builder: &'a mut TreeBuilder,
    cache: &'a mut NameCache,
    tag: tags::Scratch,
    /// The value that is being rewritten.
    value: String,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(
        source: &'a Source,
        shape: Shape,
        options: &ParseOptions,
        types: &'a AttributeTypes,
        builder: &'a mut TreeBuilder,
        cache: &'a mut NameCache,
    ) -> Self {
        cache.start_epoch(builder.scope_changes());
        Self {
            source,
            text: source.text(),
            at: 0,
            depth: 0,
            shape,
            doctype: None,
            root: None,
            max_depth: options.max_depth,
            max_len: options.max_nodes.saturating_add(1),
            types,
            builder,
            cache,
            tag: tags::Scratch::default(),
            value: String::new(),
        }
    }

    /// Passes over what the entity stage has read: the XML declaration and the DOCTYPE.
    pub(crate) fn skip(&mut self, body_start: usize, doctype: Option<Range<usize>>) {
        (self.at, self.doctype) = (body_start, doctype);
    }

    /// Goes on after a root element that has been read before. Its start tag opens the text.
    pub(crate) fn skip_root(&mut self, tag_length: usize) {
        (self.at, self.root) = (tag_length, Some(0));
    }

    /// The offset of the root element's start tag, once there is one.
    pub(crate) fn root(&self) -> Option<usize> {
        self.root
    }

    /// Reads to the end of the text, which may leave elements open.
    pub(crate) fn run(&mut self) -> Scan {
        let mut marks = marks::Marks::new();
        loop {
            if self.depth > 0 {
                self.run_fast(&mut marks);
            }
            if self.at >= self.text.len() {
                return Ok(());
            }
            let start = self.at;
            self.construct()?;
            if self.builder.len() as usize > self.max_len {
                return Err(self.too_many_nodes(start));
            }
        }
    }

    /// Checks that the input may end here, after its last character at `place`.
    pub(crate) fn end(&self, place: impl FnOnce() -> Location) -> Scan {
        if self.depth > 0 {
            return Err(self.unclosed_element(place()));
        }
        match (self.shape, self.root) {
            (Shape::Document, None) => Err(self.no_root(place())),
            _ => Ok(()),
        }
    }

    /// content ::= CharData? ((element | Reference | CDSect | PI | Comment) CharData?)*
    fn construct(&mut self) -> Scan {
        match &self.text.as_bytes()[self.at..] {
            [b'<', b'/', ..] => self.end_tag(),
            [b'<', b'?', ..] => self.processing_instruction(),
            [b'<', b'!', b'-', b'-', ..] => self.comment(),
            [b'<', b'!', ..] if !self.text[self.at..].starts_with(CDATA_START) => {
                self.declaration()
            }
            [b'<', b'!', ..] => self.characters(),
            [b'<', ..] => self.start_tag(),
            _ => self.characters(),
        }
    }

    fn declaration(&mut self) -> Scan {
        match &self.doctype {
            Some(doctype) if doctype.start == self.at => self.at = doctype.end,
            _ => return Err(self.stray_declaration()),
        }
        Ok(())
    }

    fn is_outside_root(&self) -> bool {
        self.depth == 0 && self.shape == Shape::Document
    }

    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }
}
