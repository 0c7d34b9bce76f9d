//! Seeded documents.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(31), failure_persistence: None, ..Config::default() }
}

pub fn one_of(choices: &'static [&'static str]) -> impl Strategy<Value = String> + Clone {
    proptest::sample::select(choices).prop_map(str::to_owned)
}

/// Half of these are padded past the size at which a document is indexed by name.
pub fn document() -> impl Strategy<Value = String> {
    let leaf =
        one_of(&["1", "2", "10", "<!--c-->", "<?a d?>", "<a/>", "<b x='1'/>", "<p:a p:x='2'/>"]);
    let tree = leaf.prop_recursive(5, 50, 5, |inner| {
        let attributes = one_of(&["", " x='1'", " x='2' y='1'", " y='3'", " a='2'"]);
        (one_of(&["a", "b", "c"]), attributes, prop::collection::vec(inner, 0..5)).prop_map(
            |(name, attributes, children)| {
                format!("<{name}{attributes}>{}</{name}>", children.concat())
            },
        )
    });
    (prop::collection::vec(tree, 1..6), any::<bool>()).prop_map(|(trees, is_padded)| {
        let padding: String =
            (0..if is_padded { 520 } else { 0 }).map(|n| format!(" z{n}='0'")).collect();
        format!("<r xmlns:p='urn:p'>{}<pad{padding}/></r>", trees.concat())
    })
}
