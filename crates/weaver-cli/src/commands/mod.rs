//! The subcommands.

pub mod check;
pub mod codegen;
pub mod completions;
pub mod entities;
pub mod explain;
pub mod functions;
pub mod query;
pub mod repl;
