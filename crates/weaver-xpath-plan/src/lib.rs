//! Lowers a prepared XPath expression to a plan, and optimizes it by named passes.
//!
//! Both backends start from a [`Plan`]. This crate serves Weaver's other crates, and all but the
//! names of the passes is unstable.
//!
//! ```
//! use weaver_diag::Source;
//! use weaver_xpath_plan::{Passes, explain};
//!
//! let context = std::sync::Arc::default();
//! let ast = weaver_xpath_syntax::parse(&Source::new("query", "//book"))?;
//! let prepared = weaver_xpath_sema::prepare(&ast, &context, &weaver_fn::Library)?;
//! assert!(explain(&ast, &prepared, &context, &Passes::all()).contains("descendant::book"));
//! assert!(explain(&ast, &prepared, &context, &Passes::none()).contains("child::book"));
//! # Ok::<(), weaver_diag::Diagnostic>(())
//! ```

mod builder;
mod explain;
mod facts;
mod lower;
mod op;
mod passes;
mod plan;
mod sieve;
mod streaming;

use std::sync::Arc;

use builder::Builder;
#[doc(hidden)]
pub use explain::KINDS;
#[doc(hidden)]
pub use facts::{Facts, ItemKind};
#[doc(hidden)]
pub use op::{Candidates, Legacy, Op, OpId, Place, Slot};
pub use passes::{PASSES, Passes};
pub use plan::Plan;
#[doc(hidden)]
pub use plan::{External, Function, Node, Program};
#[doc(hidden)]
pub use sieve::{Edited, Formula, Hop, Measure, Pattern, Reach, Sieve, ValueTest};
pub use streaming::check_streamable;
use weaver_xdm::StaticContext;
use weaver_xpath_sema::Prepared;
use weaver_xpath_syntax::Ast;

/// The plan of an expression that was prepared in `context`.
pub fn compile(
    ast: &Ast,
    prepared: &Prepared,
    context: &Arc<StaticContext>,
    passes: &Passes,
) -> Plan {
    lower::lower(Builder::new(ast, context, *passes, false), ast, prepared).0
}

/// The plan as an outline, and what each pass did.
pub fn explain(
    ast: &Ast,
    prepared: &Prepared,
    context: &Arc<StaticContext>,
    passes: &Passes,
) -> String {
    let (plan, log) = lower::lower(Builder::new(ast, context, *passes, true), ast, prepared);
    format!("{plan}\n{}", explain::pass_report(&plan, passes, &log))
}
