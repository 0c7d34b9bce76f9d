use std::ops::Range;
use std::sync::{Arc, OnceLock};

use weaver_diag::{Diagnostic, Location, Source};

use crate::Dtd;
use crate::expand::without_declarations;
use crate::prolog::Layout;

/// A decoded document whose entities are expanded and whose defaults are written out.
///
/// Give [`xml`](Self::xml) to a parser, and its offsets to [`locate`](Self::locate).
#[derive(Clone)]
pub struct Preprocessed {
    pub(crate) source: Source,
    pub(crate) layout: Layout,
    pub(crate) base_uri: Option<Arc<str>>,
    pub(crate) dtd: Arc<Dtd>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// A copy without the DOCTYPE, made only if there is something to keep before it.
    pub(crate) joined: OnceLock<Source>,
}

impl Preprocessed {
    /// The document without its XML declaration and DOCTYPE. If nothing else had to change, this
    /// borrows from the buffer that came in, unless a comment or instruction precedes the DOCTYPE.
    pub fn xml(&self) -> &str {
        let (source, start) = self.contiguous();
        &source.text()[start..]
    }

    /// The place of these bytes of [`xml`](Self::xml) in the file as its author sees it. Text from
    /// an internal entity gives its reference, and text from an external one gives that file.
    pub fn locate(&self, range: Range<usize>) -> Location {
        let (source, start) = self.contiguous();
        source.locate(range.start.saturating_add(start)..range.end.saturating_add(start))
    }

    fn contiguous(&self) -> (&Source, usize) {
        let text = self.source.text();
        match &self.layout.doctype {
            None => (&self.source, self.layout.start),
            Some(doctype) if text[self.layout.start..doctype.start].trim_ascii().is_empty() => {
                (&self.source, doctype.end)
            }
            Some(_) => {
                let join = || without_declarations(&self.source, &self.layout, text.len());
                (self.joined.get_or_init(join), 0)
            }
        }
    }

    /// The text for a parser that can skip to [`body_start`](Self::body_start) and over
    /// [`doctype_range`](Self::doctype_range), and so never pays for a copy to drop them.
    #[doc(hidden)]
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Where [`source`](Self::source) goes on after its XML declaration, or 0.
    #[doc(hidden)]
    pub fn body_start(&self) -> usize {
        self.layout.start
    }

    /// The DOCTYPE, if it is still in [`source`](Self::source). It has been read and applied.
    #[doc(hidden)]
    pub fn doctype_range(&self) -> Option<Range<usize>> {
        self.layout.doctype.clone()
    }

    /// The base URI that the document came with.
    pub fn base_uri(&self) -> Option<&str> {
        self.base_uri.as_deref()
    }

    /// The IDs, notations and unparsed entities that the DTD declared.
    pub fn dtd(&self) -> &Arc<Dtd> {
        &self.dtd
    }

    /// The slips that were read through, and the parts of the DTD that the host failed to read.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl std::fmt::Debug for Preprocessed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Preprocessed").field(&self.source.name()).finish()
    }
}
