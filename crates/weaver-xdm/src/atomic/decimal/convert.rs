//! Decimals to and from text, integers and binary floating point.

use std::fmt::{self, Write};
use std::str::FromStr;

use arrayvec::ArrayString;
use bigdecimal::Pow;
use bigdecimal::num_bigint::BigInt;

use super::{Decimal, MAX_SMALL_SCALE, Repr, Small};
use crate::Str;
use crate::atomic::Integer;
use crate::atomic::float::{Shortest, exact_quotient};
use crate::atomic::scanner::split_sign;
use crate::chars::trim_space;

/// Room for a sign, `0.` and the digits of an `i128`.
type SmallText = ArrayString<48>;

impl Decimal {
    /// Reads the lexical form of `xs:decimal`, with blanks around it allowed.
    pub fn parse(text: &str) -> Option<Self> {
        let (negative, unsigned) = split_sign(trim_space(text));
        let (mut word, mut point) = (0_u64, None);
        for (index, byte) in unsigned.bytes().enumerate() {
            match byte {
                b'0'..=b'9' => word = word.wrapping_mul(10).wrapping_add((byte - b'0').into()),
                b'.' if point.is_none() => point = Some(index),
                _ => return None,
            }
        }
        let (whole, fraction) =
            point.map_or((unsigned, ""), |at| (&unsigned[..at], &unsigned[at + 1..]));
        let magnitude = match whole.len() + fraction.len() {
            0 => return None,
            1..=19 => Self::small(word.into(), fraction.len() as u8),
            _ => Self::from_digits(whole, fraction.trim_end_matches('0'))?,
        };
        Some(if negative { -&magnitude } else { magnitude })
    }

    fn from_digits(whole: &str, fraction: &str) -> Option<Self> {
        if whole.len() + fraction.len() <= MAX_SMALL_SCALE.into() {
            let digits = whole.bytes().chain(fraction.bytes());
            let units = digits.fold(0, |sum, digit| sum * 10 + i128::from(digit - b'0'));
            return Some(Self::small(units, fraction.len() as u8));
        }
        // `Integer` reads and writes long numbers in less than quadratic time.
        let units = Integer::parse(&[whole, fraction].concat())?.to_units();
        Some(Self::from_big_parts(units, fraction.len() as i64))
    }

    /// The exact value of a finite double, which for `0.1` has 55 places.
    pub fn from_f64(value: f64) -> Option<Self> {
        if !value.is_finite() {
            return None;
        }
        if value == 0.0 {
            return Some(Self::ZERO);
        }
        let bits = value.to_bits();
        let (biased, fraction) = ((bits >> 52 & 0x7ff) as i32, bits & ((1 << 52) - 1));
        let mantissa = if biased == 0 { fraction << 1 } else { fraction | 1 << 52 };
        let zeros = mantissa.trailing_zeros();
        let odd = i128::from(mantissa >> zeros) * if value < 0.0 { -1 } else { 1 };
        let exponent = biased - 1075 + zeros as i32;
        let power = exponent.unsigned_abs();
        // m / 2^n is m * 5^n / 10^n.
        Some(match exponent {
            0..=73 => Self::small(odd << power, 0),
            -31..0 => Self::small(odd * 5_i128.pow(power), power as u8),
            74.. => Self::from_big_parts(BigInt::from(odd) << power, 0),
            _ => Self::from_big_parts(Pow::pow(BigInt::from(5), power) * odd, power.into()),
        })
    }

    /// The decimal with the fewest digits that reads back as this finite double.
    pub fn from_f64_shortest(value: f64) -> Option<Self> {
        value.is_finite().then(|| Self::from_shortest(&Shortest::of(value)))
    }

    /// The decimal with the fewest digits that reads back as this finite float.
    pub fn from_f32_shortest(value: f32) -> Option<Self> {
        value.is_finite().then(|| Self::from_shortest(&Shortest::of(value)))
    }

    fn from_shortest(number: &Shortest) -> Self {
        let units = number.digits.bytes().fold(0, |sum, digit| sum * 10 + i128::from(digit - b'0'));
        Self::small(if number.negative { -units } else { units }, 0)
            .shift(number.exponent + 1 - number.digits.len() as i32)
    }

    /// The nearest double, which is infinite for a huge value.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        if let Repr::Small(small) = self.0
            && let Ok(units) = i64::try_from(small.units())
            && let Some(value) = exact_quotient(units, small.scale.into())
        {
            return value;
        }
        self.read_as_binary()
    }

    /// The nearest float, which is infinite for a huge value.
    pub fn to_f32(&self) -> f32 {
        self.read_as_binary()
    }

    fn read_as_binary<F: FromStr + Default>(&self) -> F {
        // The canonical form always parses.
        match &self.0 {
            Repr::Small(small) => small.text().parse().unwrap_or_default(),
            Repr::Big(_) => self.to_string().parse().unwrap_or_default(),
        }
    }

    /// The value, if it is an integer that fits.
    pub fn as_i64(&self) -> Option<i64> {
        let Repr::Small(small) = self.0 else { return None };
        let small = small.trimmed();
        i64::try_from(small.units()).ok().filter(|_| small.scale == 0)
    }

    /// The digits before and after the point, with no zeros at the outer ends: both empty for zero.
    #[doc(hidden)]
    pub fn digits(&self) -> (String, String) {
        let text = self.to_str();
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        (whole.trim_start_matches(['-', '0']).to_owned(), fraction.to_owned())
    }

    pub(in crate::atomic) fn to_str(&self) -> Str {
        match &self.0 {
            Repr::Small(small) => small.text().as_str().into(),
            Repr::Big(_) => self.to_string().into(),
        }
    }
}

impl Small {
    fn text(self) -> SmallText {
        let (mut buffer, mut text) = (itoa::Buffer::new(), SmallText::new());
        let digits = match i64::try_from(self.units()) {
            Ok(0) => return SmallText::from("0").unwrap_or_default(),
            Ok(word) => buffer.format(word),
            Err(_) => buffer.format(self.units()),
        };
        // The capacity covers every value.
        let _ = write_scaled(digits, self.scale.into(), &mut text);
        text
    }
}

/// Writes the signed `units`, which are not zero, with a point `scale` digits from their end.
fn write_scaled(units: &str, scale: usize, out: &mut impl Write) -> fmt::Result {
    let (negative, digits) = split_sign(units);
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(scale));
    let zeros = scale - fraction.len();
    let fraction = fraction.trim_end_matches('0');
    if negative {
        out.write_char('-')?;
    }
    out.write_str(if whole.is_empty() { "0" } else { whole })?;
    if !fraction.is_empty() {
        out.write_char('.')?;
        (0..zeros).try_for_each(|_| out.write_char('0'))?;
        out.write_str(fraction)?;
    }
    Ok(())
}

impl From<i64> for Decimal {
    #[inline]
    fn from(value: i64) -> Self {
        Self::small(value.into(), 0)
    }
}

impl From<&Integer> for Decimal {
    #[inline]
    fn from(value: &Integer) -> Self {
        match value.as_i128() {
            Some(units) => Self::small(units, 0),
            None => Self::from_big_parts(value.to_units(), 0),
        }
    }
}

impl From<Integer> for Decimal {
    #[inline]
    fn from(value: Integer) -> Self {
        Self::from(&value)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(small) => f.write_str(&small.text()),
            Repr::Big(big) => {
                let (units, scale) = big.as_bigint_and_scale();
                write_scaled(&Integer::from_units(&units).to_string(), scale as usize, f)
            }
        }
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
