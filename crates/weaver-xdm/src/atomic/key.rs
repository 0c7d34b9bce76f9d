//! Atomic values as keys: of maps, and of the tables behind joins and `fn:distinct-values`. Unstable.

use std::hash::{Hash, Hasher};

use super::{Atomic, Codepoint, Collation, Decimal, Integer, equal};

/// `op:same-key`: equality that is exact, transitive and free of any context.
#[inline]
pub fn same_key(left: &Atomic, right: &Atomic) -> bool {
    use Atomic::{AnyUri, DateTime, Decimal, Double, Float, Integer, String, Untyped};

    match (left, right) {
        (Integer(a, _), Integer(b, _)) => a == b,
        (Untyped(a) | String(a, _) | AnyUri(a), Untyped(b) | String(b, _) | AnyUri(b)) => a == b,
        (Float(_) | Double(_), Float(_) | Double(_)) => {
            left.to_f64() == right.to_f64() || left.is_nan() && right.is_nan()
        }
        (Float(_) | Double(_), Integer(..) | Decimal(_))
        | (Integer(..) | Decimal(_), Float(_) | Double(_)) => {
            left.to_f64() == right.to_f64() && left.to_decimal() == right.to_decimal()
        }
        (DateTime(a, _), DateTime(b, _)) if a.timezone().is_some() != b.timezone().is_some() => {
            false
        }
        _ => equal(left, right, &Codepoint, 0) == Some(true),
    }
}

/// Hashes alike the values that are the same key.
#[inline]
pub fn hash_key(value: &Atomic, state: &mut impl Hasher) {
    match value {
        Atomic::Untyped(text) | Atomic::String(text, _) | Atomic::AnyUri(text) => text.hash(state),
        Atomic::Integer(Integer::Small(word), _) => state.write_i64(*word),
        Atomic::Integer(big, _) => hash_exact_decimal(&big.into(), state),
        Atomic::Decimal(decimal) => hash_exact_decimal(decimal, state),
        Atomic::Float(number) => hash_exact_double((*number).into(), state),
        Atomic::Double(number) => hash_exact_double(*number, state),
        _ => hash_eq(value, &Codepoint, 0, state),
    }
}

fn hash_exact_double(number: f64, state: &mut impl Hasher) {
    let is_word = number.fract() == 0.0 && (i64::MIN as f64..i64::MAX as f64).contains(&number);
    if is_word { state.write_i64(number as i64) } else { hash_double(number, state) }
}

fn hash_exact_decimal(decimal: &Decimal, state: &mut impl Hasher) {
    if let Some(word) = decimal.as_i64() {
        return state.write_i64(word);
    }
    // Short decimals have a double each. Long ones may share one, and would collide by it.
    let nearest = decimal.to_f64();
    if decimal.digit_count() <= f64::DIGITS.into()
        || Decimal::from_f64(nearest).as_ref() == Some(decimal)
    {
        hash_double(nearest, state);
    } else {
        decimal.hash(state);
    }
}

#[inline]
fn hash_double(number: f64, state: &mut impl Hasher) {
    // Adding zero makes a negative zero positive.
    state.write_u64(if number.is_nan() { u64::MAX } else { (number + 0.0).to_bits() });
}

/// Hashes alike the values that are `eq`, and every NaN.
///
/// A float equals each decimal that rounds to it, so numbers hash by their first seven digits or
/// so, and long numbers that lie close together collide. Where no value is an `xs:float`, use
/// [`hash_eq_without_floats`].
#[inline]
pub fn hash_eq(
    value: &Atomic,
    collation: &dyn Collation,
    implicit_timezone: i16,
    state: &mut impl Hasher,
) {
    match value.to_f64() {
        Some(number) => hash_double((number as f32).into(), state),
        None => hash_eq_without_floats(value, collation, implicit_timezone, state),
    }
}

/// Hashes alike the values that are `eq`, and every NaN, provided that none is an `xs:float`.
#[inline]
pub fn hash_eq_without_floats(
    value: &Atomic,
    collation: &dyn Collation,
    implicit_timezone: i16,
    state: &mut impl Hasher,
) {
    match value {
        Atomic::Untyped(text) | Atomic::String(text, _) | Atomic::AnyUri(text) => {
            state.write(&collation.key(text));
        }
        Atomic::Boolean(value) => value.hash(state),
        Atomic::Integer(number, _) => hash_double(number.to_f64(), state),
        Atomic::Decimal(number) => hash_double(number.to_f64(), state),
        Atomic::Float(number) => hash_double((*number).into(), state),
        Atomic::Double(number) => hash_double(*number, state),
        Atomic::DateTime(value, _) => value.instant(implicit_timezone).hash(state),
        Atomic::Duration(value, _) => value.hash(state),
        Atomic::QName(name) => name.hash(state),
        Atomic::Binary(bytes, _) => bytes.hash(state),
    }
}
