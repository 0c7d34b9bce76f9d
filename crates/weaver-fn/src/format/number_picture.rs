//! Checking and analysing a picture of `fn:format-number`.

use weaver_diag::Fault;
use weaver_xdm::DecimalFormat;

use super::digits::Grouping;
use super::{Located, invalid_picture, text_of};

/// A picture of `fn:format-number`, with the format that it was read by.
pub(crate) struct NumberPicture {
    pub(super) format: DecimalFormat,
    pub(super) positive: SubPicture,
    pub(super) negative: SubPicture,
}

#[derive(Clone)]
pub(super) struct SubPicture {
    pub prefix: String,
    pub suffix: String,
    /// 2 for a percentage, 3 for a per-mille.
    pub power_of_ten: i32,
    pub whole_grouping: Grouping,
    pub min_whole: usize,
    pub fraction_grouping: Grouping,
    pub min_fraction: usize,
    pub max_fraction: usize,
    /// How many whole digits a mantissa has.
    pub scaling_factor: usize,
    /// Zero where there is no exponent.
    pub min_exponent: usize,
}

/// What stands on one side of the decimal separator.
#[derive(Default)]
struct Digits {
    mandatory: usize,
    size: usize,
    separators: Vec<(usize, char)>,
}

impl NumberPicture {
    pub fn parse(picture: &str, format: DecimalFormat) -> Result<Self, Fault> {
        let chars: Vec<Located> = picture.char_indices().collect();
        let reader = Reader(&format);
        let separator =
            at_most_one(&chars, "pattern separator", |c| c == format.pattern_separator)?;
        let positive = reader.sub_picture(&chars[..separator.unwrap_or(chars.len())])?;
        let negative = match separator {
            Some(separator) => reader.sub_picture(&chars[separator + 1..])?,
            None => SubPicture {
                prefix: format!("{}{}", format.minus_sign, positive.prefix),
                ..positive.clone()
            },
        };
        Ok(Self { format, positive, negative })
    }
}

/// The index of the only character of a kind.
fn at_most_one(
    chars: &[Located],
    kind: &str,
    is_of_kind: impl Fn(char) -> bool,
) -> Result<Option<usize>, Fault> {
    let mut indexes = (0..chars.len()).filter(|&index| is_of_kind(chars[index].1));
    match (indexes.next(), indexes.next()) {
        (_, Some(second)) => {
            let problem = format!("this `{}` is a second {kind}", chars[second].1);
            Err(invalid_picture(&chars[second..=second], problem))
        }
        (first, None) => Ok(first),
    }
}

struct Reader<'a>(&'a DecimalFormat);

impl Reader<'_> {
    fn is_mandatory_digit(&self, c: char) -> bool {
        u32::from(c).wrapping_sub(self.0.zero_digit.into()) < 10
    }

    fn is_digit(&self, c: char) -> bool {
        c == self.0.digit || self.is_mandatory_digit(c)
    }

    /// The exponent separator aside, which is active only between two of these.
    fn is_active(&self, c: char) -> bool {
        self.is_digit(c) || c == self.0.decimal_separator || c == self.0.grouping_separator
    }

    fn sub_picture(&self, chars: &[Located]) -> Result<SubPicture, Fault> {
        let format = self.0;
        let is_active = |&(_, c): &Located| self.is_active(c);
        let start = chars.iter().position(is_active).unwrap_or(0);
        let end = chars.iter().rposition(is_active).map_or(0, |last| last + 1);
        let (mantissa, exponent) = self.split_at_exponent(&chars[start..end])?;
        if !mantissa.iter().any(|&(_, c)| self.is_digit(c)) {
            let (zero, digit) = (format.zero_digit, format.digit);
            return Err(invalid_picture(chars, "it has no place for a digit").with_hint(format!(
                "write `{zero}` for a digit, or `{digit}` for an optional one"
            )));
        }
        let is_scale = |c| c == format.percent || c == format.per_mille;
        let power_of_ten = match at_most_one(chars, "percent or per-mille sign", is_scale)? {
            Some(sign) if !exponent.is_empty() => {
                let problem = format!("`{}` cannot go with an exponent", chars[sign].1);
                return Err(invalid_picture(&chars[sign..=sign], problem));
            }
            Some(sign) if chars[sign].1 == format.percent => 2,
            Some(_) => 3,
            None => 0,
        };
        let point = at_most_one(mantissa, "decimal separator", |c| c == format.decimal_separator)?;
        let (whole, fraction) = mantissa.split_at(point.unwrap_or(mantissa.len()));
        let whole = self.digits(whole.iter().rev(), "before")?;
        let fraction = self.digits(fraction.iter().skip(1), "after")?;
        let has_optional_whole = whole.size > whole.mandatory;
        let mut picture = SubPicture {
            prefix: text_of(&chars[..start]),
            suffix: text_of(&chars[end..]),
            power_of_ten,
            whole_grouping: Grouping::extended(whole.separators, whole.size),
            min_whole: whole.mandatory,
            fraction_grouping: Grouping::fixed(fraction.separators),
            min_fraction: fraction.mandatory,
            max_fraction: fraction.size,
            scaling_factor: whole.mandatory,
            min_exponent: exponent.len(),
        };
        picture.ensure_a_digit(has_optional_whole);
        Ok(picture)
    }

    /// The mantissa, and the digits of the exponent.
    fn split_at_exponent<'c>(
        &self,
        active: &'c [Located],
    ) -> Result<(&'c [Located], &'c [Located]), Fault> {
        let is_separator = |c| c == self.0.exponent_separator;
        if let Some(&(offset, c)) =
            active.iter().find(|&&(_, c)| !self.is_active(c) && !is_separator(c))
        {
            let hint = match c {
                'E' | '+' | '-' => format!(
                    "an exponent is written as in `{zero}{}{zero}`, with no sign",
                    self.0.exponent_separator,
                    zero = self.0.zero_digit,
                ),
                _ => "other text may stand only before and after the number".to_owned(),
            };
            let problem = format!("`{c}` cannot stand among the digits");
            return Err(invalid_picture(&[(offset, c)], problem).with_hint(hint));
        }
        let Some(separator) = at_most_one(active, "exponent separator", is_separator)? else {
            return Ok((active, &[]));
        };
        let exponent = &active[separator + 1..];
        match exponent.iter().find(|&&(_, c)| !self.is_mandatory_digit(c)) {
            Some(&(offset, c)) => {
                Err(invalid_picture(&[(offset, c)], format!("`{c}` cannot stand in an exponent")))
            }
            None => Ok((&active[..separator], exponent)),
        }
    }

    /// Reads one side of the mantissa, going outward from the decimal separator.
    fn digits<'c>(
        &self,
        outward: impl Iterator<Item = &'c Located>,
        direction: &str,
    ) -> Result<Digits, Fault> {
        let mut digits = Digits::default();
        for &(offset, c) in outward {
            let refuse = |problem| Err(invalid_picture(&[(offset, c)], problem));
            if c == self.0.digit {
                digits.size += 1;
            } else if self.is_mandatory_digit(c) {
                if digits.mandatory < digits.size {
                    let optional = self.0.digit;
                    return refuse(format!("the digit `{c}` cannot come {direction} `{optional}`"));
                }
                digits.mandatory += 1;
                digits.size += 1;
            } else if digits.size == digits.separators.last().map_or(0, |&(at, _)| at) {
                return refuse(format!("the grouping separator `{c}` must stand between digits"));
            } else {
                digits.separators.push((digits.size, c));
            }
        }
        Ok(digits)
    }
}

impl SubPicture {
    /// The adjustments that keep a picture such as `#` from writing no digit at all.
    fn ensure_a_digit(&mut self, has_optional_whole: bool) {
        let has_exponent = self.min_exponent > 0;
        if self.min_whole == 0 && self.max_fraction == 0 {
            if has_exponent {
                (self.min_fraction, self.max_fraction) = (1, 1);
            } else {
                self.min_whole = 1;
            }
        }
        if has_exponent && self.min_whole == 0 && has_optional_whole {
            self.min_whole = 1;
        }
        if self.min_whole == 0 && self.min_fraction == 0 {
            self.min_fraction = 1;
        }
    }
}
