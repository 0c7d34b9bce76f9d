//! Atomic values: their types, lexical forms, casts, comparison and arithmetic.
//!
//! A time zone is an offset from UTC in minutes throughout.

mod arithmetic;
mod atomic_type;
mod binary;
mod calendar;
mod cast;
mod cast_faults;
mod collation;
mod compare;
mod date_time;
mod date_time_text;
mod decimal;
mod duration;
mod float;
mod integer;
mod key;
mod lexical;
mod rounding;
mod scanner;
mod value;

pub use atomic_type::AtomicType;
pub use collation::{Codepoint, Collation};
pub use date_time::DateTime;
pub use decimal::Decimal;
pub use duration::Duration;
pub use integer::Integer;
pub use value::Atomic;
#[doc(hidden)]
pub use {
    arithmetic::{ArithmeticOp, arithmetic, double_arithmetic, negate, unary_plus},
    compare::{Comparison, equal, order, value_compare},
    float::parse_double,
    key::{hash_eq, hash_eq_without_floats, hash_key, same_key},
    rounding::Rounding,
};
