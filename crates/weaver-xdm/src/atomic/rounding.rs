//! The ways to round a quotient to a whole number.

use std::cmp::Ordering;

use bigdecimal::num_bigint::{BigInt, Sign};
use bigdecimal::{Signed, Zero};

/// Where a value between two neighbours goes. Unstable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// To the nearer, and from the middle to the greater, as `fn:round` does.
    HalfUp,
    /// To the nearer, and from the middle to the even one.
    HalfEven,
    /// To the lesser.
    Floor,
    /// To the greater.
    Ceiling,
    /// To the one nearer zero.
    Truncate,
}

impl Rounding {
    /// Whether an inexact quotient moves away from zero, given how its remainder compares with a half.
    fn moves_outward(self, negative: bool, odd: bool, against_half: Ordering) -> bool {
        match (self, against_half) {
            (Self::Truncate, _) => false,
            (Self::Floor, _) => negative,
            (Self::Ceiling, _) | (Self::HalfUp, Ordering::Equal) => !negative,
            (Self::HalfEven, Ordering::Equal) => odd,
            (Self::HalfUp | Self::HalfEven, _) => against_half.is_gt(),
        }
    }

    /// The rounded quotient. The divisor must be positive.
    pub(super) fn divide(self, dividend: i128, divisor: i128) -> i128 {
        let quotient = dividend / divisor;
        let remainder = (dividend - quotient * divisor).abs();
        let against_half = remainder.cmp(&(divisor - remainder));
        if remainder != 0 && self.moves_outward(dividend < 0, quotient & 1 == 1, against_half) {
            quotient + dividend.signum()
        } else {
            quotient
        }
    }

    /// The same for numbers of any size.
    pub(super) fn divide_big(self, dividend: &BigInt, divisor: &BigInt) -> BigInt {
        let quotient = dividend / divisor;
        let remainder = (dividend - &quotient * divisor).abs();
        let against_half = remainder.cmp(&(divisor - &remainder));
        let (negative, odd) = (dividend.sign() == Sign::Minus, quotient.magnitude().bit(0));
        if !remainder.is_zero() && self.moves_outward(negative, odd, against_half) {
            quotient + dividend.signum()
        } else {
            quotient
        }
    }
}
