//! `xs:integer`: a machine word, widened on overflow.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use bigdecimal::num_bigint::{BigInt, Sign};
use ibig::ops::UnsignedAbs;
use ibig::{IBig, UBig};

use super::scanner::split_sign;
use super::{Decimal, Rounding};
use crate::chars::trim_space;

/// An integer of any size. One that fits an `i64` does not allocate.
#[derive(Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Integer {
    /// Any value that fits.
    #[doc(hidden)]
    Small(i64),
    /// Any other.
    #[doc(hidden)]
    Big(BigInteger),
}

/// An integer outside the range of `i64`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BigInteger(Arc<Wide>);

#[derive(PartialEq, Eq, Hash)]
struct Wide {
    value: IBig,
    digit_count: u64,
}

/// At least the number of decimal digits of a number with this many bits, and at most one more.
pub(super) fn digits_of_bits(bits: u64) -> u64 {
    (bits as f64 * std::f64::consts::LOG10_2) as u64 + 1
}

impl Integer {
    /// Zero.
    pub const ZERO: Self = Self::Small(0);

    /// Reads the lexical form of `xs:integer`, with blanks around it allowed.
    pub fn parse(text: &str) -> Option<Self> {
        let (negative, digits) = split_sign(trim_space(text));
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        if digits.len() <= 18 {
            let value = digits.bytes().fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
            return Some(Self::Small(if negative { -value } else { value }));
        }
        let value = IBig::from(UBig::from_str_radix(digits, 10).ok()?);
        Some(Self::narrow(if negative { -value } else { value }))
    }

    /// The whole part of a finite double.
    pub fn from_f64(value: f64) -> Option<Self> {
        if value.abs() < i64::MAX as f64 {
            return Some(Self::Small(value as i64));
        }
        Some(Decimal::from_f64(value)?.to_integer(Rounding::Truncate))
    }

    /// The value, if it fits.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        match self {
            Self::Small(value) => Some(*value),
            Self::Big(_) => None,
        }
    }

    /// The value, if it fits.
    #[inline]
    pub fn as_i128(&self) -> Option<i128> {
        match self {
            Self::Small(value) => Some((*value).into()),
            Self::Big(big) => i128::try_from(&big.0.value).ok(),
        }
    }

    /// The nearest `i64`.
    #[inline]
    pub fn saturating_i64(&self) -> i64 {
        self.as_i64().unwrap_or_else(|| if self.is_negative() { i64::MIN } else { i64::MAX })
    }

    /// The nearest double, which is infinite for a huge value.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Small(value) => *value as f64,
            Self::Big(big) => big.0.value.to_f64(),
        }
    }

    /// The nearest float, which is infinite for a huge value.
    pub fn to_f32(&self) -> f32 {
        match self {
            Self::Small(value) => *value as f32,
            Self::Big(big) => big.0.value.to_f32(),
        }
    }

    /// Whether it is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    /// Whether it is less than zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match self {
            Self::Small(value) => *value < 0,
            Self::Big(big) => big.0.value < IBig::from(0_u8),
        }
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// Its size in decimal digits, found in constant time. Past `i64` it may be one too many.
    #[inline]
    pub fn digit_count(&self) -> u64 {
        match self {
            Self::Small(value) => u64::from(value.unsigned_abs().checked_ilog10().unwrap_or(0)) + 1,
            Self::Big(big) => big.0.digit_count,
        }
    }

    /// The quotient rounded toward zero, unless the divisor is zero.
    #[inline]
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self.combine(divisor, i64::checked_div, |a, b| a / b))
    }

    /// The remainder, with the sign of the dividend, unless the divisor is zero.
    #[inline]
    pub fn checked_rem(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self.combine(divisor, i64::checked_rem, |a, b| a % b))
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: fn(&IBig, &IBig) -> IBig,
    ) -> Self {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Self::Small(result);
        }
        self.combine_big(other, big)
    }

    #[cold]
    fn combine_big(&self, other: &Self, big: fn(&IBig, &IBig) -> IBig) -> Self {
        Self::narrow(big(&self.widen(), &other.widen()))
    }

    fn widen(&self) -> Cow<'_, IBig> {
        match self {
            Self::Small(value) => Cow::Owned(IBig::from(*value)),
            Self::Big(big) => Cow::Borrowed(&big.0.value),
        }
    }

    fn narrow(value: IBig) -> Self {
        if let Ok(small) = i64::try_from(&value) {
            return Self::Small(small);
        }
        let digit_count = digits_of_bits((&value).unsigned_abs().bit_len() as u64);
        Self::Big(BigInteger(Arc::new(Wide { value, digit_count })))
    }

    /// The same value in the type that holds the digits of a big decimal.
    pub(super) fn to_units(&self) -> BigInt {
        let sign = if self.is_negative() { Sign::Minus } else { Sign::Plus };
        BigInt::from_bytes_le(sign, &(&*self.widen()).unsigned_abs().to_le_bytes())
    }

    pub(super) fn from_units(units: &BigInt) -> Self {
        let (sign, bytes) = units.to_bytes_le();
        let magnitude = IBig::from(UBig::from_le_bytes(&bytes));
        Self::narrow(if sign == Sign::Minus { -magnitude } else { magnitude })
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $checked:ident,)*) => {$(
        impl $trait for &Integer {
            type Output = Integer;

            #[inline]
            fn $method(self, other: Self) -> Integer {
                self.combine(other, i64::$checked, |a, b| a.$method(b))
            }
        }
    )*};
}

operators! {
    Add add checked_add,
    Sub sub checked_sub,
    Mul mul checked_mul,
}

impl Neg for &Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        &Integer::ZERO - self
    }
}

macro_rules! conversions {
    ($($source:ty)*) => {$(
        impl From<$source> for Integer {
            #[inline]
            fn from(value: $source) -> Self {
                i64::try_from(value).map_or_else(|_| Self::narrow(value.into()), Self::Small)
            }
        }
    )*};
}

conversions!(i32 u32 u64 usize i128 u128);

impl From<i64> for Integer {
    #[inline]
    fn from(value: i64) -> Self {
        Self::Small(value)
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => self.widen().cmp(&other.widen()),
        }
    }
}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(value) => value.fmt(f),
            Self::Big(big) => fmt::Display::fmt(&big.0.value, f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
