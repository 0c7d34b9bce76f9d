//! XPath 3.1 for Rust: conformant, fast, with located diagnostics and a safe entity policy.
