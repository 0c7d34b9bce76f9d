//! Decimal digit patterns, such as `#,##0`.

use weaver_diag::Fault;

use super::{Located, invalid_picture};
use crate::unicode::{is_letter_or_number, zero_of};

/// The digit of the family that starts at `zero` with the value of an ASCII digit.
pub(super) fn in_family(zero: char, ascii_digit: u8) -> char {
    char::from_u32(u32::from(zero) + u32::from(ascii_digit - b'0')).unwrap_or(zero)
}

/// Where grouping separators go, by the number of digits between each and the decimal point.
#[derive(Clone, Default)]
pub(super) struct Grouping {
    /// In ascending order of position.
    separators: Vec<(usize, char)>,
    /// Whether the first separator repeats at each multiple of its position.
    regular: bool,
}

impl Grouping {
    /// Separators at these positions alone.
    pub fn fixed(separators: Vec<(usize, char)>) -> Self {
        Self { separators, regular: false }
    }

    /// Separators that go on to the left if they are evenly spaced among `digits` digits.
    pub fn extended(separators: Vec<(usize, char)>, digits: usize) -> Self {
        let regular = separators.first().is_some_and(|&(size, separator)| {
            let is_even = separators.iter().zip(1..).all(|(&at, n)| at == (n * size, separator));
            size > 0 && is_even && (separators.len() + 1) * size >= digits
        });
        Self { separators, regular }
    }

    pub fn first(&self) -> Option<(usize, char)> {
        self.separators.first().copied()
    }

    fn at(&self, position: usize) -> Option<char> {
        let (size, separator) = self.first().filter(|_| position > 0)?;
        if self.regular {
            return position.is_multiple_of(size).then_some(separator);
        }
        let index = self.separators.binary_search_by_key(&position, |&(at, _)| at).ok()?;
        Some(self.separators[index].1)
    }

    /// Writes the ASCII `digits` of a whole number, with zeros before them up to `width`.
    pub fn write_whole(&self, out: &mut String, digits: &str, width: usize, zero: char) {
        let zeros = std::iter::repeat_n(b'0', width.saturating_sub(digits.len()));
        for (digit, following) in
            zeros.chain(digits.bytes()).zip((0..width.max(digits.len())).rev())
        {
            out.push(in_family(zero, digit));
            out.extend(self.at(following));
        }
    }

    /// Writes the ASCII `digits` of a fraction, with zeros after them up to `width`.
    pub fn write_fraction(&self, out: &mut String, digits: &str, width: usize, zero: char) {
        let zeros = std::iter::repeat_n(b'0', width.saturating_sub(digits.len()));
        for (preceding, digit) in digits.bytes().chain(zeros).enumerate() {
            out.extend(self.at(preceding));
            out.push(in_family(zero, digit));
        }
    }
}

#[derive(Clone)]
pub(super) struct DigitPattern {
    pub zero: char,
    pub mandatory: usize,
    /// Mandatory and optional digits together.
    pub size: usize,
    pub grouping: Grouping,
}

/// Which side of the decimal point a pattern describes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Whole,
    Fraction,
}

impl DigitPattern {
    /// This many ASCII digits.
    pub fn plain(digits: usize) -> Self {
        Self { zero: '0', mandatory: digits, size: digits, grouping: Grouping::default() }
    }

    /// Reads a format token. One without a digit is no digit pattern.
    pub fn parse(token: &[Located], side: Side) -> Result<Option<Self>, Fault> {
        let Some(zero) = token.iter().find_map(|&(_, c)| zero_of(c)) else { return Ok(None) };
        let mut outward = token.to_vec();
        if side == Side::Whole {
            outward.reverse();
        }
        let (mut mandatory, mut size, mut separators) = (0, 0, Vec::new());
        for (index, &(offset, c)) in outward.iter().enumerate() {
            let refuse = |problem: &str| Err(invalid_picture(&[(offset, c)], problem));
            match zero_of(c) {
                Some(family) if family != zero => {
                    return refuse(&format!("`{c}` is not of the same digit family as `{zero}`"));
                }
                Some(_) if mandatory < size && side == Side::Whole => {
                    return refuse("a mandatory digit cannot come before an optional one, `#`");
                }
                Some(_) if mandatory < size => {
                    return refuse("in a fraction, a mandatory digit cannot follow `#`");
                }
                Some(_) => (mandatory, size) = (mandatory + 1, size + 1),
                None if c == '#' => size += 1,
                None if is_letter_or_number(c) => {
                    return refuse(&format!("`{c}` cannot stand among digits"));
                }
                None => {
                    let follows_digit = size > separators.last().map_or(0, |&(at, _)| at);
                    if !follows_digit || index + 1 == outward.len() {
                        return refuse(&format!("the separator `{c}` must stand between digits"));
                    }
                    separators.push((size, c));
                }
            }
        }
        Ok(Some(Self { zero, mandatory, size, grouping: Grouping::extended(separators, size) }))
    }

    /// Writes the ASCII `digits` of a whole number.
    pub fn write(&self, out: &mut String, digits: &str) {
        self.grouping.write_whole(out, digits, self.mandatory, self.zero);
    }
}
