//! `xpath!` as its users meet it.

mod outside;
mod running;

/// `TRYBUILD=overwrite cargo test` rewrites the expected messages.
#[test]
fn mistakes_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/it/ui/*.rs");
}
