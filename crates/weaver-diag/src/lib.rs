//! Spans, sources and diagnostics for the Weaver XPath engine.
//!
//! A [`Diagnostic`] is data: a code, a message and the places that it speaks of. It becomes text
//! only through [`Diagnostic::render`] or [`Diagnostic::to_json`]. Code that knows what is wrong
//! but not where raises a [`Fault`], and its caller adds the place.
//!
//! ```
//! use weaver_diag::{Source, fault};
//!
//! let source = Source::new("query", "1 + $cont");
//! let error = fault!(XPST0008, "variable `$cont` is not declared")
//!     .with_fix("did you mean `$count`?", source.locate(4..9), "$count")
//!     .at(source.locate(4..9));
//!
//! assert_eq!(error.code(), "XPST0008");
//! assert_eq!((error.primary().line(), error.primary().column()), (1, 5));
//! assert!(error.render().contains("^^^^^"));
//! ```

mod diagnostic;
mod excerpt;
mod fault;
mod json;
mod line_index;
mod render;
mod source;
mod span;
#[doc(hidden)]
pub mod wording;

pub use diagnostic::{Diagnostic, Label, Phase, Severity, Suggestion};
pub use fault::{At, Fault};
pub use source::{Location, Origin, Position, Source};
pub use span::Span;

const _: () = {
    const fn crosses_threads<T: Send + Sync>() {}
    crosses_threads::<Diagnostic>();
    // Results carry these on every hot path.
    assert!(size_of::<Diagnostic>() == size_of::<usize>());
    assert!(size_of::<Fault>() == size_of::<usize>());
};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
