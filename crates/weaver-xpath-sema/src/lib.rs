//! Resolves the names in an XPath 3.1 expression and finds its static errors.
//!
//! This crate serves Weaver's other crates. The static context that it takes is unstable, and so
//! is all of [`Prepared`] but its warnings.
//!
//! ```
//! use weaver_diag::Source;
//! use weaver_xdm::StaticContext;
//!
//! let ast = weaver_xpath_syntax::parse(&Source::new("query", "//svg:rect[$width > 0]"))?;
//! let errors = weaver_xpath_sema::unbound_prefixes(&ast, &StaticContext::default());
//! assert_eq!(errors.len(), 1);
//! assert_eq!((errors[0].code(), errors[0].primary().text()), ("XPST0081", "svg"));
//! # Ok::<(), weaver_diag::Diagnostic>(())
//! ```

mod advice;
mod calls;
mod lints;
mod names;
mod prepared;
mod resolver;
mod scope;
mod types;
mod walk;

use std::sync::Arc;

use weaver_diag::Diagnostic;
use weaver_xdm::{FunctionCatalog, Signature, StaticContext};
use weaver_xpath_syntax::Ast;

pub use prepared::Prepared;
#[doc(hidden)]
pub use prepared::{Facts, Slot, Target, Variable};
use resolver::{Checks, Resolver};

/// Resolves every name. The error lists all that are wrong, through [`Diagnostic::all`].
pub fn prepare(
    ast: &Ast,
    context: &StaticContext,
    catalog: &dyn FunctionCatalog,
) -> Result<Prepared, Diagnostic> {
    let (prepared, errors) = Resolver::run(ast, context, catalog, Checks::All);
    Diagnostic::join(errors).map_or(Ok(prepared), Err)
}

/// An error for each prefix that is not bound. It suits an expression of a host language whose
/// variables, functions and types are not known.
pub fn unbound_prefixes(ast: &Ast, context: &StaticContext) -> Vec<Diagnostic> {
    Resolver::run(ast, context, &NoFunctions, Checks::Prefixes).1
}

struct NoFunctions;

impl FunctionCatalog for NoFunctions {
    fn find(&self, _: &str, _: &str, _: usize) -> Option<Arc<Signature>> {
        None
    }

    fn all(&self) -> Vec<Arc<Signature>> {
        Vec::new()
    }
}
