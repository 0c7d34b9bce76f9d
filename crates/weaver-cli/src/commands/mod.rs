//! The subcommands.

pub mod completions;
pub mod explain;
pub mod functions;
pub mod query;
pub mod repl;
