//! `xs:decimal`: a scaled machine integer, widened on overflow.

mod convert;
mod operators;

use std::borrow::Cow;
use std::sync::Arc;

use bigdecimal::num_bigint::{BigInt, Sign};
use bigdecimal::{BigDecimal, Pow, ToPrimitive, Zero};

use super::integer::digits_of_bits;
use super::{Integer, Rounding};

/// The greatest power of ten in an `i128`.
const MAX_SMALL_SCALE: u8 = 38;

static POWERS_OF_TEN: [i128; MAX_SMALL_SCALE as usize + 1] = {
    let mut table = [1; MAX_SMALL_SCALE as usize + 1];
    let mut exponent = 1;
    while exponent < table.len() {
        table[exponent] = table[exponent - 1] * 10;
        exponent += 1;
    }
    table
};

/// An exact decimal number of any size. One of up to 38 digits does not allocate.
///
/// Only division rounds: see [`Decimal::checked_div`].
#[derive(Clone)]
#[doc(hidden)]
pub struct Decimal(Repr);

#[derive(Clone)]
enum Repr {
    Small(Small),
    /// A value that no `Small` holds. Its scale is not negative and its fraction ends in no zero.
    Big(Arc<BigDecimal>),
}

/// `units / 10^scale`. The fraction may end in zeros, so that sums of prices need no rescaling.
#[derive(Clone, Copy)]
struct Small {
    units: Units,
    scale: u8,
    /// Its unused values give `Repr` a place for its tag.
    _spare: bool,
}

/// An `i128` with the alignment of a word, which keeps an item at 32 bytes.
#[derive(Clone, Copy)]
#[repr(Rust, packed(8))]
struct Units(i128);

impl Small {
    #[inline]
    const fn new(units: i128, scale: u8) -> Self {
        Self { units: Units(units), scale, _spare: false }
    }

    #[inline]
    fn units(self) -> i128 {
        self.units.0
    }

    /// Without zeros at the end of the fraction.
    #[inline]
    fn trimmed(self) -> Self {
        let (mut units, mut scale) = (self.units(), self.scale);
        // Division of a word by a constant is a multiplication; of an `i128` it is a call.
        while scale > 0 && units & 1 == 0 {
            if let Ok(mut word) = i64::try_from(units) {
                for (zeros, power) in [(6, 1_000_000), (1, 10)] {
                    while scale >= zeros && word % power == 0 {
                        (word, scale) = (word / power, scale - zeros);
                    }
                }
                return Self::new(word.into(), scale);
            }
            if units % 10 != 0 {
                break;
            }
            (units, scale) = (units / 10, scale - 1);
        }
        Self::new(units, scale)
    }
}

fn big_power_of_ten(exponent: u64) -> BigInt {
    Pow::pow(BigInt::from(10), exponent)
}

impl Decimal {
    /// Zero.
    pub const ZERO: Self = Self::small(0, 0);

    #[inline]
    const fn small(units: i128, scale: u8) -> Self {
        Self(Repr::Small(Small::new(units, scale)))
    }

    /// `units / 10^scale`: `Decimal::new(1250, 2)` is 12.5.
    #[inline]
    pub fn new(units: i128, scale: u8) -> Self {
        if scale <= MAX_SMALL_SCALE {
            Self::small(units, scale)
        } else {
            Self::from_big_parts(units.into(), scale.into())
        }
    }

    fn from_big_parts(mut units: BigInt, mut scale: i64) -> Self {
        let Some(factors_of_two) = units.trailing_zeros() else { return Self::ZERO };
        if scale < 0 {
            (units, scale) = (units * big_power_of_ten(scale.unsigned_abs()), 0);
        }
        // Zeros go in runs of halving length, since one at a time would be quadratic.
        let mut run = factors_of_two.min(scale.unsigned_abs());
        while run > 0 {
            let power = big_power_of_ten(run);
            if (&units % &power).is_zero() {
                (units, scale) = (units / power, scale - run as i64);
                run = run.min(scale.unsigned_abs());
            } else {
                run /= 2;
            }
        }
        match (units.to_i128(), u8::try_from(scale)) {
            (Some(units), Ok(scale @ ..=MAX_SMALL_SCALE)) => Self::small(units, scale),
            _ => Self(Repr::Big(Arc::new(BigDecimal::new(units, scale)))),
        }
    }

    fn narrow(value: BigDecimal) -> Self {
        let (units, scale) = value.into_bigint_and_scale();
        Self::from_big_parts(units, scale)
    }

    /// As a big decimal whose fraction ends in no zero.
    fn widen(&self) -> Cow<'_, BigDecimal> {
        match &self.0 {
            Repr::Small(small) => {
                let small = small.trimmed();
                Cow::Owned(BigDecimal::new(small.units().into(), small.scale.into()))
            }
            Repr::Big(big) => Cow::Borrowed(big),
        }
    }

    /// Whether it is too long for a machine integer.
    #[inline]
    pub(super) fn is_big(&self) -> bool {
        matches!(self.0, Repr::Big(_))
    }

    /// Whether it is zero.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(small) if small.units() == 0)
    }

    /// Whether it is less than zero.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(small) => small.units() < 0,
            Repr::Big(big) => big.sign() == Sign::Minus,
        }
    }

    /// Whether it has no fraction.
    pub fn is_integer(&self) -> bool {
        self.fraction_digit_count() == 0
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// How many digits follow the point in its canonical form.
    pub fn fraction_digit_count(&self) -> u64 {
        match &self.0 {
            Repr::Small(small) => small.trimmed().scale.into(),
            Repr::Big(big) => big.fractional_digit_count().unsigned_abs(),
        }
    }

    /// Its size in decimal digits on both sides of the point, found in constant time. Past 38
    /// digits it may be one too many.
    pub fn digit_count(&self) -> u64 {
        match &self.0 {
            Repr::Small(small) => {
                let small = small.trimmed();
                let magnitude = small.units().unsigned_abs();
                let log = u64::try_from(magnitude)
                    .map_or_else(|_| magnitude.checked_ilog10(), u64::checked_ilog10);
                let digits = log.unwrap_or(0) + 1;
                digits.max(small.scale.into()).into()
            }
            Repr::Big(big) => {
                let (units, scale) = big.as_bigint_and_scale();
                digits_of_bits(units.bits()).max(scale.unsigned_abs())
            }
        }
    }

    /// Multiplied by `10^exponent`.
    #[doc(hidden)]
    pub fn shift(&self, exponent: i32) -> Self {
        if let Repr::Small(small) = self.0 {
            let scale = i64::from(small.scale) - i64::from(exponent);
            if let Ok(scale @ ..=MAX_SMALL_SCALE) = u8::try_from(scale) {
                return Self::small(small.units(), scale);
            }
            let power = usize::try_from(-scale).ok().and_then(|zeros| POWERS_OF_TEN.get(zeros));
            if let Some(units) = power.and_then(|power| small.units().checked_mul(*power)) {
                return Self::small(units, 0);
            }
        }
        let (units, scale) = self.widen().into_owned().into_bigint_and_scale();
        Self::from_big_parts(units, scale - i64::from(exponent))
    }

    /// Rounded to a multiple of `10^-places`.
    #[doc(hidden)]
    pub fn round(&self, places: i64, rounding: Rounding) -> Self {
        if let Repr::Small(small) = self.0
            && let Ok(kept) = u8::try_from(places)
        {
            let Some(dropped @ 1..) = small.scale.checked_sub(kept) else { return self.clone() };
            let units = rounding.divide(small.units(), POWERS_OF_TEN[usize::from(dropped)]);
            return Self::small(units, kept);
        }
        let big = self.widen();
        let (units, scale) = big.as_bigint_and_scale();
        if places >= scale {
            return self.clone();
        }
        // Every power past the value's own length rounds it alike, and may be too large to make.
        let dropped = scale.abs_diff(places).min(digits_of_bits(units.bits()) + 1);
        Self::from_big_parts(rounding.divide_big(&units, &big_power_of_ten(dropped)), places)
    }

    /// Rounded to an integer.
    #[doc(hidden)]
    pub fn to_integer(&self, rounding: Rounding) -> Integer {
        match self.round(0, rounding).0 {
            Repr::Small(small) => small.units().into(),
            Repr::Big(big) => Integer::from_units(&big.as_bigint_and_scale().0),
        }
    }
}
