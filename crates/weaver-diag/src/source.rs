use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::Label;
use crate::line_index::{LineIndex, advance};

/// A point in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Position {
    /// UTF-8 bytes from the start of the decoded text.
    pub offset: u64,
    /// Counted from 1.
    pub line: u64,
    /// Counted from 1, in characters.
    pub column: u64,
}

impl Position {
    /// The start of a file.
    pub const START: Position = Position { offset: 0, line: 1, column: 1 };

    /// The position after `text`, which must not end between the halves of a CR LF pair.
    pub fn after(self, text: &str) -> Position {
        advance(self, text.as_bytes(), 0, text.len())
    }
}

/// Maps text that was made from other text back to what its author wrote.
pub trait Origin: Send + Sync {
    /// Where these bytes of the derived text came from.
    fn locate(&self, range: Range<usize>) -> Location;
}

/// A named text that diagnostics point into. Clones share the text.
#[derive(Clone)]
pub struct Source(Arc<Text>);

struct Text {
    name: Arc<str>,
    text: Arc<String>,
    first: Position,
    origin: Option<Arc<dyn Origin>>,
    lines: OnceLock<LineIndex>,
}

impl Source {
    /// A whole file or expression.
    pub fn new(name: impl Into<Arc<str>>, text: impl Into<String>) -> Self {
        Self::window(name, Arc::new(text.into()), Position::START)
    }

    /// A shared text that starts at `first` in its file: the whole file, or a piece of a stream.
    #[doc(hidden)]
    pub fn window(name: impl Into<Arc<str>>, text: Arc<String>, first: Position) -> Self {
        Self::build(name.into(), text, first, None)
    }

    /// A text made from other text, such as XML after expansion or an expression inside an
    /// attribute. Its locations are those that `origin` gives.
    pub fn derived(name: impl Into<Arc<str>>, text: Arc<String>, origin: Arc<dyn Origin>) -> Self {
        Self::build(name.into(), text, Position::START, Some(origin))
    }

    fn build(
        name: Arc<str>,
        text: Arc<String>,
        first: Position,
        origin: Option<Arc<dyn Origin>>,
    ) -> Self {
        Self(Arc::new(Text { name, text, first, origin, lines: OnceLock::new() }))
    }

    /// The name that messages show.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The text.
    #[inline]
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The text, for sharing without a copy.
    #[inline]
    #[doc(hidden)]
    pub fn shared_text(&self) -> &Arc<String> {
        &self.0.text
    }

    /// The place of these bytes of [`text`](Self::text) in the file as its author sees it. The
    /// range is clamped to the text and widened to whole characters.
    pub fn locate(&self, range: impl Into<Range<usize>>) -> Location {
        let (range, text) = (range.into(), self.text());
        let start = text.floor_char_boundary(range.start);
        let end = text.ceil_char_boundary(range.end).max(start);
        match &self.0.origin {
            Some(origin) => origin.locate(start..end),
            None => Location { source: self.clone(), range: start..end, trail: Vec::new() },
        }
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let Text { text, first, lines, .. } = &*self.0;
        lines.get_or_init(|| LineIndex::new(text, *first)).position(text, offset)
    }

    pub(crate) fn is_same(&self, other: &Source) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.name() == other.name()
                && self.0.first == other.0.first
                && self.0.text == other.0.text)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name()).finish()
    }
}

/// A range of a file as its author sees it. Displays as `name:line:column`.
#[derive(Clone)]
pub struct Location {
    source: Source,
    range: Range<usize>,
    trail: Vec<Label>,
}

impl Location {
    /// The start of something whose text is not at hand, such as a file that cannot be read.
    pub fn named(name: impl Into<Arc<str>>) -> Self {
        Source::new(name, String::new()).locate(0..0)
    }

    /// Adds a step on the way from this place to the text that it stands for, such as the
    /// declaration of an entity. A diagnostic at this location shows the steps as related spans.
    #[doc(hidden)]
    pub fn through(mut self, step: Label) -> Self {
        self.trail.push(step);
        self
    }

    /// The file.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The offset of the first byte in the file's decoded text.
    pub fn start(&self) -> u64 {
        self.source.0.first.offset + self.range.start as u64
    }

    /// The offset just past the last byte.
    pub fn end(&self) -> u64 {
        self.source.0.first.offset + self.range.end as u64
    }

    /// The line of the first character, from 1.
    pub fn line(&self) -> u64 {
        self.source.position(self.range.start).line
    }

    /// The column of the first character, from 1, in characters.
    pub fn column(&self) -> u64 {
        self.source.position(self.range.start).column
    }

    /// The text that the location covers.
    pub fn text(&self) -> &str {
        &self.source.text()[self.range.clone()]
    }

    pub(crate) fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    pub(crate) fn take_trail(&mut self) -> Vec<Label> {
        std::mem::take(&mut self.trail)
    }
}

impl PartialEq for Location {
    fn eq(&self, other: &Self) -> bool {
        self.source.name() == other.source.name()
            && (self.start(), self.end()) == (other.start(), other.end())
    }
}

impl Eq for Location {}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column, .. } = self.source.position(self.range.start);
        write!(f, "{}:{line}:{column}", self.source.name())
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({}..{})", self.start(), self.end())
    }
}
