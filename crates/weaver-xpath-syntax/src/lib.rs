//! The lexer, parser and syntax tree of XPath 3.1.
//!
//! The tree is faithful to the text, and knows nothing of namespaces, functions or values.
//!
//! ```
//! use weaver_diag::Source;
//!
//! let ast = weaver_xpath_syntax::parse(&Source::new("query", "//item[@id = 7]"))?;
//! assert!(ast.to_string().starts_with("path 0..15"));
//!
//! let error = weaver_xpath_syntax::parse(&Source::new("query", "//item[@id = 7")).unwrap_err();
//! assert_eq!(error.code(), "XPST0003");
//! assert_eq!(error.related()[0].location().text(), "[");
//! # Ok::<(), weaver_diag::Diagnostic>(())
//! ```

#[doc(hidden)]
pub mod ast;
mod errors;
mod grammar;
mod lexer;
mod parser;
#[doc(hidden)]
pub mod print;
mod token;

use weaver_diag::{Diagnostic, Source};

pub use ast::Ast;
use parser::{Parser, Production};

/// How deeply expressions may nest unless [`Options::max_nesting`] says otherwise.
pub const DEFAULT_MAX_NESTING: usize = 1000;

/// Parses an expression with the default [`Options`].
pub fn parse(source: &Source) -> Result<Ast, Diagnostic> {
    Options::new().parse(source)
}

/// Parses an attribute value template, such as `fig-{@id}.png`, with the default [`Options`].
pub fn parse_template(source: &Source) -> Result<Ast, Diagnostic> {
    Options::new().parse_template(source)
}

/// The parser's settings.
#[derive(Clone, Debug)]
pub struct Options {
    max_nesting: usize,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self { max_nesting: DEFAULT_MAX_NESTING }
    }

    /// Sets how many brackets and clauses may lie around an expression. A chain of operators,
    /// steps, predicates or bindings is not nesting. Types never nest past the default.
    pub fn max_nesting(mut self, levels: usize) -> Self {
        self.max_nesting = levels;
        self
    }

    /// Parses an expression.
    pub fn parse(&self, source: &Source) -> Result<Ast, Diagnostic> {
        self.run(source, grammar::xpath)
    }

    /// Parses an attribute value template: fixed text with expressions in braces, where `{{` and
    /// `}}` stand for the braces themselves.
    pub fn parse_template(&self, source: &Source) -> Result<Ast, Diagnostic> {
        self.run(source, grammar::template)
    }

    fn run(&self, source: &Source, goal: Production) -> Result<Ast, Diagnostic> {
        let parse = |source: &Source| Parser::run(source, self, goal);
        parse(source).map_err(|error| errors::report(source, error, &parse))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

/// Runs one step of a recursion that is `depth` levels deep, on a new stack if this one is low.
/// Unstable: shared between Weaver's crates only.
#[doc(hidden)]
#[inline]
pub fn with_stack<T>(depth: usize, step: impl FnOnce() -> T) -> T {
    // A thread's first question about its stack costs more than compiling a typical expression.
    const UNCHECKED_LEVELS: usize = 12;
    const RED_ZONE: usize = 128 * 1024;
    const NEW_STACK: usize = 2 * 1024 * 1024;
    if depth < UNCHECKED_LEVELS { step() } else { stacker::maybe_grow(RED_ZONE, NEW_STACK, step) }
}
