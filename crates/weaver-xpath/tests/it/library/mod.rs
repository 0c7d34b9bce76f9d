//! The functions on sequences, nodes, maps, arrays, JSON and resources, at the edges that a
//! conformance suite leaves alone: size, depth, order, limits and messages.

mod collections;
mod json;
mod nodes;
mod resources;
mod sequences;
mod serialize;

use proptest::test_runner::{Config, RngSeed};
use weaver_xpath::{Compiler, Context};

fn seeded() -> Config {
    Config {
        cases: 128,
        rng_seed: RngSeed::Fixed(17),
        failure_persistence: None,
        ..Config::default()
    }
}

/// The result as the adaptive method writes it, or else the code of the error.
fn outcome_with(context: &Context, expression: &str) -> String {
    let written =
        format!("serialize(({expression}), map {{ 'method': 'adaptive', 'item-separator': ' ' }})");
    let compiled = Compiler::new().base_uri("app:/data/").compile(&written).unwrap();
    compiled.evaluate_with((), context).unwrap_or_else(|error| error.code().to_owned())
}

#[track_caller]
fn check_with(context: &Context, cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        assert_eq!(outcome_with(context, expression), *expected, "{expression}");
    }
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    check_with(&Context::new(), cases);
}
