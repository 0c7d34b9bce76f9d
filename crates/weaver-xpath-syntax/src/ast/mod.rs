//! The syntax tree. Unstable but for [`Ast`] itself: shared between Weaver's crates only.
//!
//! Whatever the grammar repeats with `*` is a list in one node, so the depth of a tree follows
//! the nesting of its text and never the length of a chain.

mod expr;
mod path;
mod types;

use std::borrow::Cow;
use std::fmt;
use std::ops::Index;

use weaver_diag::{Location, Source, Span};

pub use expr::*;
pub use path::*;
pub use types::*;

/// A parsed expression or template, with its text. `Display` prints the tree with its spans.
#[derive(Clone)]
pub struct Ast {
    pub(crate) source: Source,
    pub(crate) nodes: Vec<(Expr, Span)>,
    pub(crate) root: ExprId,
}

/// An expression's place in its [`Ast`]. Children come before their parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExprId(pub(crate) u32);

impl ExprId {
    /// From 0 up to [`Ast::node_count`].
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `local`, `prefix:local` or `Q{uri}local`, as it was spelled. In a wildcard `local` is `*`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name {
    pub span: Span,
    pub(crate) local_start: u32,
}

impl Name {
    /// The span of the local part.
    pub fn local(self) -> Span {
        Span::new(self.local_start, self.span.end)
    }

    /// Whether there is nothing but the local part.
    pub fn is_plain(self) -> bool {
        self.local_start == self.span.start
    }
}

/// What stands before the local part of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Qualifier<'a> {
    None,
    Prefix(&'a str),
    /// The text between the braces, with its blank space as written.
    Uri(&'a str),
}

impl Ast {
    /// The text that was parsed.
    pub fn source(&self) -> &Source {
        &self.source
    }
}

#[doc(hidden)]
impl Ast {
    pub fn root(&self) -> ExprId {
        self.root
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Every expression, children before their parent.
    pub fn ids(&self) -> impl Iterator<Item = ExprId> + use<> {
        (0..self.nodes.len() as u32).map(ExprId)
    }

    #[inline]
    pub fn span(&self, id: ExprId) -> Span {
        self.nodes[id.index()].1
    }

    #[inline]
    pub fn text(&self, span: Span) -> &str {
        &self.source.text()[span.range()]
    }

    pub fn locate(&self, span: Span) -> Location {
        self.source.locate(span)
    }

    #[inline]
    pub fn local_name(&self, name: Name) -> &str {
        self.text(name.local())
    }

    #[inline]
    pub fn qualifier(&self, name: Name) -> Qualifier<'_> {
        if name.is_plain() {
            return Qualifier::None;
        }
        let before = self.text(Span::new(name.span.start, name.local_start));
        match before.strip_suffix(':') {
            Some(prefix) => Qualifier::Prefix(prefix),
            None => Qualifier::Uri(&before["Q{".len()..before.len() - 1]),
        }
    }

    /// The value of the string literal at `span`, which includes its quotes.
    pub fn string_value(&self, span: Span) -> Cow<'_, str> {
        let text = self.text(span);
        let (quote, inner) = (&text[..1], &text[1..text.len() - 1]);
        if inner.contains(quote) {
            inner.replace(&quote.repeat(2), quote).into()
        } else {
            inner.into()
        }
    }

    /// The value of the [`TemplatePart::Fixed`] at `span`.
    pub fn fixed_text(&self, span: Span) -> Cow<'_, str> {
        let text = self.text(span);
        if text.contains(['{', '}']) {
            text.replace("{{", "{").replace("}}", "}").into()
        } else {
            text.into()
        }
    }

    /// The expression inside any parentheses.
    pub fn without_parentheses(&self, mut id: ExprId) -> ExprId {
        while let Expr::Parenthesized(inner) = self[id] {
            id = inner;
        }
        id
    }
}

#[doc(hidden)]
impl Index<ExprId> for Ast {
    type Output = Expr;

    #[inline]
    fn index(&self, id: ExprId) -> &Expr {
        &self.nodes[id.index()].0
    }
}

impl fmt::Display for Ast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&crate::print::tree(self, &|_| None))
    }
}

impl fmt::Debug for Ast {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
