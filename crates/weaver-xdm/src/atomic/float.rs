//! The lexical and canonical forms of `xs:double` and `xs:float`.

use std::str::FromStr;

use arrayvec::ArrayString;

use super::scanner::split_sign;
use crate::Str;
use crate::chars::trim_space;

/// The powers of ten that a double holds exactly.
static EXACT_POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// The double nearest `units / 10^scale`, where both are exact and so one division gives it.
#[inline]
pub(super) fn exact_quotient(units: i64, scale: usize) -> Option<f64> {
    let power = EXACT_POWERS.get(scale)?;
    (units.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then(|| units as f64 / power)
}

/// Reads the lexical form of `xs:double`, with blanks around it allowed. Unstable.
#[inline]
pub fn parse_double(text: &str) -> Option<f64> {
    match text.as_bytes() {
        [b'-', unsigned @ ..] => parse_plain(unsigned).map(|value| -value),
        unsigned => parse_plain(unsigned),
    }
    .or_else(|| parse_binary(text))
}

/// The usual number in a document: a few digits, and perhaps a point.
#[inline]
fn parse_plain(bytes: &[u8]) -> Option<f64> {
    if bytes.len() > 18 {
        return None;
    }
    let (mut units, mut scale) = (0_i64, None);
    for (index, byte) in bytes.iter().enumerate() {
        match byte {
            b'0'..=b'9' => units = units * 10 + i64::from(byte - b'0'),
            b'.' if scale.is_none() => scale = Some(bytes.len() - index - 1),
            _ => return None,
        }
    }
    if bytes.len() == usize::from(scale.is_some()) {
        return None;
    }
    exact_quotient(units, scale.unwrap_or(0))
}

/// Any lexical form of `xs:double` or `xs:float`.
pub(super) fn parse_binary<F: FromStr>(text: &str) -> Option<F> {
    let text = trim_space(text);
    // Rust's grammar is the same, but for its other spellings of infinity and NaN.
    let is_numeral = text.ends_with(|last: char| last.is_ascii_digit() || last == '.');
    if is_numeral || matches!(text, "INF" | "+INF" | "-INF" | "NaN") {
        text.parse().ok()
    } else {
        None
    }
}

/// The fewest digits that identify a finite number.
pub(super) struct Shortest {
    pub(super) negative: bool,
    /// With no zero at either end, and so empty for zero.
    pub(super) digits: ArrayString<32>,
    /// The power of ten of the first digit.
    pub(super) exponent: i32,
}

impl Shortest {
    pub(super) fn of(value: impl zmij::Float) -> Self {
        Self::read(zmij::Buffer::new().format_finite(value))
    }

    fn read(text: &str) -> Self {
        let (negative, text) = split_sign(text);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut all = ArrayString::<32>::new();
        all.push_str(whole);
        all.push_str(fraction);
        let significant = all.trim_start_matches('0');
        let zeros = all.len() - significant.len();
        let exponent = exponent.parse().unwrap_or(0) + whole.len() as i32 - zeros as i32 - 1;
        let mut digits = ArrayString::new();
        digits.push_str(significant.trim_end_matches('0'));
        Self { negative, digits, exponent }
    }

    /// Plain from a millionth to below a million, and otherwise with an exponent.
    fn canonical(&self) -> Str {
        const ZEROS: &str = "000000";
        let mut text = ArrayString::<32>::new();
        let mut put = |parts: &[&str]| parts.iter().for_each(|part| text.push_str(part));
        let digits = self.digits.as_str();
        put(&[if self.negative { "-" } else { "" }]);
        match self.exponent {
            _ if digits.is_empty() => put(&["0"]),
            -6..0 => put(&["0.", &ZEROS[..(-1 - self.exponent) as usize], digits]),
            0..6 => match self.exponent as usize + 1 {
                whole if whole < digits.len() => put(&[&digits[..whole], ".", &digits[whole..]]),
                whole => put(&[digits, &ZEROS[..whole - digits.len()]]),
            },
            exponent => {
                let rest = if digits.len() > 1 { &digits[1..] } else { "0" };
                put(&[&digits[..1], ".", rest, "E", itoa::Buffer::new().format(exponent)]);
            }
        }
        text.as_str().into()
    }
}

/// The canonical form of a double or a float.
pub(super) fn canonical<F: zmij::Float + Into<f64> + Copy>(value: F) -> Str {
    match value.into() {
        f64::INFINITY => "INF".into(),
        f64::NEG_INFINITY => "-INF".into(),
        wide if wide.is_nan() => "NaN".into(),
        wide => {
            let mut buffer = zmij::Buffer::new();
            let text = buffer.format_finite(value);
            if (1e-4..1e6).contains(&wide.abs()) && !text.as_bytes().contains(&b'e') {
                text.strip_suffix(".0").unwrap_or(text).into()
            } else {
                Shortest::read(text).canonical()
            }
        }
    }
}
