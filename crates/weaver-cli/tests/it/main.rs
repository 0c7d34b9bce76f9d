//! End-to-end tests of the real binary.

mod expression;
mod files;
mod input;
mod output;
mod repl;
mod support;
#[cfg(unix)]
mod system;
mod tools;
mod usage;
mod watch;
