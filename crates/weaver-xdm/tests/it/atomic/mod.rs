mod casts;
mod comparison;
mod dates;
mod numbers;

use proptest::test_runner::{Config, RngSeed};
use weaver_diag::Fault;
use weaver_xdm::{Atomic, AtomicType};

fn seeded() -> Config {
    Config {
        cases: 512,
        rng_seed: RngSeed::Fixed(31),
        failure_persistence: None,
        ..Config::default()
    }
}

fn type_named(name: &str) -> AtomicType {
    AtomicType::from_local_name(name).unwrap_or_else(|| panic!("no type {name}"))
}

/// The value written as `type lexical-form`.
fn value(written: &str) -> Atomic {
    let (name, text) = written.split_once(' ').unwrap();
    Atomic::parse(text, type_named(name)).unwrap()
}

/// The canonical form of the value, or the code of the fault.
fn outcome(result: Result<Atomic, Fault>) -> String {
    result.map_or_else(|fault| fault.code().to_owned(), |value| value.to_string())
}
