//! The expanded text as it grows, and its map.

use std::ops::Range;
use std::sync::Arc;

use weaver_diag::Source;

use crate::dtd::Declarations;
use crate::offset_map::{COPIED, IN_DOCUMENT, Link, OffsetMap, Segment};
use crate::prolog::Layout;

/// A text that is being expanded: a file, or the replacement of an internal entity.
pub(super) struct Frame<'t> {
    pub(super) text: &'t str,
    /// All before this is in the output. Nothing is copied until something after it must change.
    pub(super) written: usize,
    pub(super) link: u32,
    /// The reference in a file that the whole text stands for, unless it is a file's own.
    pub(super) anchor: Option<Range<usize>>,
}

impl<'t> Frame<'t> {
    pub(super) fn of_document(text: &'t str, written: usize) -> Self {
        Self { text, written, link: IN_DOCUMENT, anchor: None }
    }

    /// What stands for these bytes of the text in the innermost file.
    pub(super) fn origin(&self, range: Range<usize>) -> Range<usize> {
        self.anchor.clone().unwrap_or(range)
    }
}

#[derive(Default)]
pub(super) struct Output {
    pub(super) text: String,
    pub(super) segments: Vec<Segment>,
    pub(super) links: Vec<Link>,
}

impl Output {
    /// Starts with what precedes the DOCTYPE, and gives the document's frame from there on.
    pub(super) fn after_doctype<'t>(text: &'t str, layout: &Layout) -> (Self, Frame<'t>) {
        let mut output = Self::default();
        let mut frame = Frame::of_document(text, layout.start);
        if let Some(doctype) = &layout.doctype {
            output.copy(&mut frame, doctype.start);
            frame.written = doctype.end;
        }
        (output, frame)
    }

    /// Writes the frame's text as far as `end`.
    pub(super) fn copy(&mut self, frame: &mut Frame<'_>, end: usize) {
        if end == frame.written {
            return;
        }
        match frame.anchor.clone() {
            Some(anchor) => self.stand_for(anchor, frame.link),
            None => self.begin(frame.written, COPIED, frame.link),
        }
        self.text.push_str(&frame.text[frame.written..end]);
        frame.written = end;
    }

    /// Writes `text` in place of these bytes of the frame's text.
    pub(super) fn replace(&mut self, frame: &mut Frame<'_>, range: Range<usize>, text: &str) {
        self.copy(frame, range.start);
        frame.written = range.end;
        self.stand_for(frame.origin(range), frame.link);
        self.text.push_str(text);
    }

    /// Writes the frame's text as far as `end`, where other text will follow it. The two must not
    /// join to make a `]]>` or a CR LF that nobody wrote.
    pub(super) fn copy_to_seam(&mut self, frame: &mut Frame<'_>, end: usize) {
        match frame.text.as_bytes()[frame.written..end].last() {
            Some(b']') => self.replace(frame, end - 1..end, "&#93;"),
            Some(b'\r') => self.replace(frame, end - 1..end, "\r\n"),
            _ => self.copy(frame, end),
        }
    }

    /// Says that the text written next stands for these bytes of a file as a whole.
    pub(super) fn stand_for(&mut self, origin: Range<usize>, link: u32) {
        let length = u32::try_from(origin.len()).unwrap_or(COPIED).min(COPIED - 1);
        let continues = self.segments.last().is_some_and(|last| {
            (last.origin, last.origin_length, last.link) == (origin.start, length, link)
        });
        if !continues {
            self.begin(origin.start, length, link);
        }
    }

    fn begin(&mut self, origin: usize, origin_length: u32, link: u32) {
        let start = self.text.len();
        self.segments.pop_if(|last| last.start == start);
        self.segments.push(Segment { start, origin, origin_length, link });
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        while self.segments.pop_if(|last| last.start >= length).is_some() {}
    }

    /// Writes the rest of the document.
    pub(super) fn finish(
        mut self,
        mut frame: Frame<'_>,
        document: &Source,
        declarations: &Arc<Declarations>,
    ) -> Source {
        let end = frame.text.len();
        self.begin(frame.written, COPIED, IN_DOCUMENT);
        self.text.reserve_exact(end - frame.written);
        self.copy(&mut frame, end);
        let map = OffsetMap {
            document: document.clone(),
            declarations: declarations.clone(),
            segments: self.segments,
            links: self.links,
            length: self.text.len(),
        };
        Source::derived(document.name(), Arc::new(self.text), Arc::new(map))
    }
}

/// The document without its XML declaration and DOCTYPE, as far as `end`.
pub(crate) fn without_declarations(document: &Source, layout: &Layout, end: usize) -> Source {
    let (output, frame) = Output::after_doctype(&document.text()[..end], layout);
    output.finish(frame, document, &Arc::default())
}
