//! Writing a number by a picture of `fn:format-number`.

use weaver_xdm::{Atomic, Decimal, Rounding};

use super::digits::Grouping;
use super::number_picture::{NumberPicture, SubPicture};

impl NumberPicture {
    pub fn format(&self, value: Option<&Atomic>) -> String {
        let Some(value) = value.filter(|value| !value.is_nan()) else {
            return self.format.nan.to_string();
        };
        let is_negative = match value {
            Atomic::Double(value) => value.is_sign_negative(),
            Atomic::Float(value) => value.is_sign_negative(),
            _ => value.to_decimal().is_some_and(|value| value.is_negative()),
        };
        let picture = if is_negative { &self.negative } else { &self.positive };
        let mut out = picture.prefix.clone();
        match scaled(value, picture.power_of_ten) {
            Some(number) => self.write_finite(&mut out, picture, number),
            None => out.push_str(&self.format.infinity),
        }
        out + &picture.suffix
    }

    fn write_finite(&self, out: &mut String, picture: &SubPicture, mut number: Decimal) {
        let zero = self.format.zero_digit;
        let mut exponent = 0;
        if picture.min_exponent > 0 && !number.is_zero() {
            exponent = magnitude(&number) - picture.scaling_factor as i64;
            number = number.shift(-exponent as i32);
        }
        let (whole, fraction) =
            number.round(picture.max_fraction as i64, Rounding::HalfEven).digits();
        picture.whole_grouping.write_whole(out, &whole, picture.min_whole, zero);
        if !fraction.is_empty() || picture.min_fraction > 0 {
            out.push(self.format.decimal_separator);
            picture.fraction_grouping.write_fraction(out, &fraction, picture.min_fraction, zero);
        }
        if picture.min_exponent > 0 {
            out.push(self.format.exponent_separator);
            out.extend((exponent < 0).then_some(self.format.minus_sign));
            let digits = exponent.unsigned_abs().to_string();
            Grouping::default().write_whole(out, &digits, picture.min_exponent, zero);
        }
    }
}

/// The value times a power of ten, in its own type's arithmetic. `None` where that is infinite.
fn scaled(value: &Atomic, power_of_ten: i32) -> Option<Decimal> {
    let factor = 10u16.pow(power_of_ten.unsigned_abs());
    match value {
        Atomic::Double(value) => Decimal::from_f64_shortest(value * f64::from(factor)),
        Atomic::Float(value) => Decimal::from_f32_shortest(value * f32::from(factor)),
        _ => Some(value.to_decimal()?.shift(power_of_ten)),
    }
}

/// The `n` for which the number's size is at least `10^(n - 1)` and less than `10^n`.
fn magnitude(number: &Decimal) -> i64 {
    match number.digits() {
        (whole, _) if !whole.is_empty() => whole.len() as i64,
        (_, fraction) => -(fraction.bytes().take_while(|&digit| digit == b'0').count() as i64),
    }
}
