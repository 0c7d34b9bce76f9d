//! Interprets XPath plans, and holds the runtime that generated code shares.
//!
//! This crate serves the facade, `weaver-xpath`, and is unstable.
//!
//! ```
//! use std::sync::Arc;
//! use weaver_diag::Source;
//! use weaver_xpath_plan::{Passes, compile};
//!
//! let context = Arc::default();
//! let ast = weaver_xpath_syntax::parse(&Source::new("query", "sum(1 to 10)"))?;
//! let prepared = weaver_xpath_sema::prepare(&ast, &context, &weaver_fn::Library)?;
//! let plan = Arc::new(compile(&ast, &prepared, &context, &Passes::all()));
//! let result = weaver_xpath_eval::evaluate(&plan, None, None)?;
//! assert_eq!(result.get(0).unwrap().string_value().unwrap(), "55");
//! # Ok::<(), weaver_diag::Diagnostic>(())
//! ```

#[doc(hidden)]
pub mod generated;
mod interpreter;
#[doc(hidden)]
pub mod runtime;
mod warnings;

pub use interpreter::evaluate;
pub use warnings::{empty_result_warnings, namespace_warnings};
