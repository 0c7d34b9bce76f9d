use std::hash::{DefaultHasher, Hasher};

use weaver_xdm::Comparison::{Eq, Lt, Ne};
use weaver_xdm::{Atomic, Codepoint, equal, hash_eq, hash_key, same_key, value_compare};

use super::{outcome, value};

#[test]
fn values_compare_within_their_family() {
    for (left, comparison, right, expected) in [
        ("decimal 0.1", Eq, "float 0.1", "true"),
        ("double 0.1", Eq, "float 0.1", "false"),
        ("double NaN", Ne, "double NaN", "true"),
        ("integer 9007199254740992", Lt, "decimal 9007199254740992.5", "true"),
        ("untypedAtomic 10", Lt, "anyURI 9", "true"),
        ("untypedAtomic 1", Eq, "integer 1", "XPTY0004"),
        ("time 13:00:00", Eq, "time 12:00:00Z", "true"),
        ("gYear 2023", Lt, "gYear 2024", "XPTY0004"),
        ("yearMonthDuration P0M", Eq, "dayTimeDuration PT0S", "true"),
        ("duration P1D", Lt, "duration P2D", "XPTY0004"),
        ("hexBinary 00", Lt, "hexBinary 0000", "true"),
        ("hexBinary 00", Eq, "base64Binary AA==", "XPTY0004"),
    ] {
        let result = value_compare(comparison, &value(left), &value(right), &Codepoint, 60);
        assert_eq!(outcome(result.map(Atomic::from)), expected, "{left} against {right}");
    }
}

/// The values of a row are one key, and no two rows are.
const KEYS: &[&[&str]] = &[
    &["integer 0", "decimal 0.00", "double -0", "float 0"],
    &["decimal 0.50", "double 0.5", "float 0.5"],
    &["decimal 0.1", "decimal 0.1000000000000000000"],
    &["double 0.1", "decimal 0.1000000000000000055511151231257827021181583404541015625"],
    &["float 0.1"],
    &["integer -9223372036854775808", "double -9223372036854775808"],
    &["integer 9223372036854775807"],
    &["integer 9223372036854775808", "float 9223372036854775808"],
    &["integer 9223372036854775809", "decimal 9223372036854775809.0"],
    &["double NaN", "float NaN"],
    &["double INF", "float INF"],
    &["string 0", "untypedAtomic 0", "anyURI 0", "token 0"],
    &["dateTime 2024-01-01T01:00:00+01:00", "dateTimeStamp 2024-01-01T00:00:00Z"],
    &["dateTime 2024-01-01T00:00:00"],
    &["date 2024-01-01Z"],
    &["duration P0D", "yearMonthDuration P0Y"],
];

fn hash(feed: impl FnOnce(&mut DefaultHasher)) -> u64 {
    let mut state = DefaultHasher::new();
    feed(&mut state);
    state.finish()
}

#[test]
fn equal_values_hash_alike() {
    let rows = KEYS.iter().enumerate();
    let keys: Vec<_> =
        rows.flat_map(|(row, keys)| keys.iter().map(move |key| (row, value(key)))).collect();
    let as_key = |value| hash(|state| hash_key(value, state));
    let as_value = |value| hash(|state| hash_eq(value, &Codepoint, 0, state));
    for (row, a) in &keys {
        for (other_row, b) in &keys {
            assert_eq!(same_key(a, b), row == other_row, "{a:?} and {b:?}");
            assert!(row != other_row || as_key(a) == as_key(b), "{a:?} and {b:?}");
            let is_eq = equal(a, b, &Codepoint, 0) == Some(true);
            assert!(!is_eq || as_value(a) == as_value(b), "{a:?} and {b:?}");
        }
    }
}
