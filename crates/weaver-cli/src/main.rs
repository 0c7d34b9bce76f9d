//! The weaver command: XPath 3.1 at the shell.

fn main() {}
