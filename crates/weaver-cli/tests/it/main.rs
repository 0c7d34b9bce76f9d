//! End-to-end tests of the real binary.

mod cases;
mod check;
mod each;
mod expression;
mod files;
mod input;
#[cfg(unix)]
mod manual;
mod output;
mod repl;
mod stylesheet;
mod support;
#[cfg(unix)]
mod system;
mod tools;
mod usage;
mod watch;
