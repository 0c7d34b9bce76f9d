//! Arithmetic and order on decimals.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};

use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, Signed};

use super::{Decimal, MAX_SMALL_SCALE, POWERS_OF_TEN, Repr, Small, big_power_of_ten};
use crate::atomic::integer::digits_of_bits;
use crate::atomic::{Integer, Rounding};

/// The least number of places, and of significant digits, in an inexact quotient.
const QUOTIENT_DIGITS: u8 = 18;

impl Decimal {
    /// The quotient, unless the divisor is zero.
    ///
    /// It is rounded half to even at the last of these: the 18th place after the point, the 18th
    /// significant digit, and the last digit of the dividend.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        if self.is_zero() {
            return Some(Self::ZERO);
        }
        let magnitude = self.divide_small(divisor).unwrap_or_else(|| self.divide_big(divisor));
        Some(if self.is_negative() == divisor.is_negative() { magnitude } else { -&magnitude })
    }

    fn divide_small(&self, divisor: &Self) -> Option<Self> {
        let (a, b, _) = self.aligned(divisor)?;
        let (a, b) = (a.checked_abs()?, b.checked_abs()?);
        let mut places = QUOTIENT_DIGITS;
        let mut leading = a.checked_mul(10)?;
        while leading < b {
            leading = leading.checked_mul(10)?;
            places += 1;
        }
        let places = places.max(self.fraction_digit_count() as u8);
        let scaled = a.checked_mul(*POWERS_OF_TEN.get(usize::from(places))?)?;
        Some(Self(Repr::Small(Small::new(Rounding::HalfEven.divide(scaled, b), places).trimmed())))
    }

    #[cold]
    fn divide_big(&self, divisor: &Self) -> Self {
        let (a, b, _) = self.aligned_big(divisor);
        let (a, b) = (a.abs(), b.abs());
        // The zeros between the point and the quotient's first digit, counted up from an estimate.
        let mut zeros = digits_of_bits(b.bits().saturating_sub(a.bits())).saturating_sub(3);
        let mut leading = &a * big_power_of_ten(zeros + 1);
        while leading < b {
            leading *= 10;
            zeros += 1;
        }
        let places = (u64::from(QUOTIENT_DIGITS) + zeros).max(self.fraction_digit_count());
        let units = Rounding::HalfEven.divide_big(&(a * big_power_of_ten(places)), &b);
        Self::from_big_parts(units, places as i64)
    }

    /// The exact quotient rounded to an integer, unless the divisor is zero.
    #[doc(hidden)]
    pub fn checked_integer_div(&self, divisor: &Self, rounding: Rounding) -> Option<Integer> {
        if divisor.is_zero() {
            return None;
        }
        if divisor.is_negative() {
            return (-self).checked_integer_div(&-divisor, rounding);
        }
        if let Some((a, b, _)) = self.aligned(divisor) {
            return Some(rounding.divide(a, b).into());
        }
        let (a, b, _) = self.aligned_big(divisor);
        Some(Integer::from_units(&rounding.divide_big(&a, &b)))
    }

    /// The remainder, with the sign of the dividend, unless the divisor is zero.
    pub fn checked_rem(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        if let Some((a, b, scale)) = self.aligned(divisor) {
            return Some(Self::small(a.wrapping_rem(b), scale));
        }
        let (a, b, scale) = self.aligned_big(divisor);
        Some(Self::from_big_parts(a % b, scale))
    }

    /// The units of both at one scale, and that scale, if they fit.
    #[inline]
    fn aligned(&self, other: &Self) -> Option<(i128, i128, u8)> {
        let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0) else { return None };
        let power = || POWERS_OF_TEN[usize::from(a.scale.abs_diff(b.scale))];
        Some(match a.scale.cmp(&b.scale) {
            Ordering::Equal => (a.units(), b.units(), a.scale),
            Ordering::Less => (a.units().checked_mul(power())?, b.units(), b.scale),
            Ordering::Greater => (a.units(), b.units().checked_mul(power())?, a.scale),
        })
    }

    fn aligned_big(&self, other: &Self) -> (BigInt, BigInt, i64) {
        let (a, b) = (self.widen(), other.widen());
        let scale = a.fractional_digit_count().max(b.fractional_digit_count());
        let units = |value: &BigDecimal| value.with_scale(scale).into_bigint_and_scale().0;
        (units(&a), units(&b), scale)
    }

    #[cold]
    fn combine_big(&self, other: &Self, big: fn(&BigDecimal, &BigDecimal) -> BigDecimal) -> Self {
        Self::narrow(big(&self.widen(), &other.widen()))
    }
}

impl Add for &Decimal {
    type Output = Decimal;

    #[inline]
    fn add(self, other: Self) -> Decimal {
        self.aligned(other)
            .and_then(|(a, b, scale)| Some(Decimal::small(a.checked_add(b)?, scale)))
            .unwrap_or_else(|| self.combine_big(other, |a, b| a + b))
    }
}

impl Sub for &Decimal {
    type Output = Decimal;

    #[inline]
    fn sub(self, other: Self) -> Decimal {
        self.aligned(other)
            .and_then(|(a, b, scale)| Some(Decimal::small(a.checked_sub(b)?, scale)))
            .unwrap_or_else(|| self.combine_big(other, |a, b| a - b))
    }
}

impl Mul for &Decimal {
    type Output = Decimal;

    #[inline]
    fn mul(self, other: Self) -> Decimal {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let scale @ ..=MAX_SMALL_SCALE = a.scale + b.scale
            && let Some(units) = a.units().checked_mul(b.units())
        {
            return Decimal::small(units, scale);
        }
        self.combine_big(other, |a, b| a * b)
    }
}

impl Neg for &Decimal {
    type Output = Decimal;

    fn neg(self) -> Decimal {
        if let Repr::Small(small) = self.0
            && let Some(units) = small.units().checked_neg()
        {
            return Decimal::small(units, small.scale);
        }
        Decimal::narrow(-&*self.widen())
    }
}

impl Ord for Decimal {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match self.aligned(other) {
            Some((a, b, _)) => a.cmp(&b),
            None => {
                let (a, b, _) = self.aligned_big(other);
                a.cmp(&b)
            }
        }
    }
}

impl PartialOrd for Decimal {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

impl Hash for Decimal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Small(small) => {
                let small = small.trimmed();
                (small.units(), small.scale).hash(state);
            }
            Repr::Big(big) => big.as_bigint_and_scale().hash(state),
        }
    }
}
