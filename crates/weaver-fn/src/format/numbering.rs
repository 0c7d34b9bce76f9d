//! The numbering sequences that a format token selects.

use weaver_diag::Fault;

use super::digits::{DigitPattern, Side};
use super::english::{self, Case};
use super::{Located, text_of};

const ALPHABETS: [&str; 4] = [
    "abcdefghijklmnopqrstuvwxyz",
    "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "αβγδεζηθικλμνξοπρστυφχψω",
    "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
];

#[rustfmt::skip]
const ROMAN: [(u64, &str); 13] = [
    (1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC"), (50, "L"),
    (40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I"),
];

const KANJI_DIGITS: [char; 10] = ['〇', '一', '二', '三', '四', '五', '六', '七', '八', '九'];

#[derive(Clone)]
pub(super) enum Numbering {
    Digits(DigitPattern),
    Letters(&'static str),
    Roman(Case),
    Words(Case),
    /// Twenty consecutive characters from this one, such as `①`.
    Enclosed(char),
    Kanji,
}

impl Numbering {
    /// The sequence for a format token, where it is one that we know.
    pub fn parse(token: &[Located]) -> Result<Option<Self>, Fault> {
        if let Some(pattern) = DigitPattern::parse(token, Side::Whole)? {
            return Ok(Some(Self::Digits(pattern)));
        }
        Ok(match (text_of(token).as_str(), token) {
            ("i", _) => Some(Self::Roman(Case::Lower)),
            ("I", _) => Some(Self::Roman(Case::Upper)),
            ("w", _) => Some(Self::Words(Case::Lower)),
            ("W", _) => Some(Self::Words(Case::Upper)),
            ("Ww", _) => Some(Self::Words(Case::Title)),
            ("一", _) => Some(Self::Kanji),
            (_, &[(_, first @ ('①' | '⑴' | '⒈'))]) => Some(Self::Enclosed(first)),
            (_, &[(_, first)]) => {
                ALPHABETS.into_iter().find(|letters| letters.starts_with(first)).map(Self::Letters)
            }
            _ => None,
        })
    }

    /// Writes the number that has these ASCII digits.
    pub fn write(&self, out: &mut String, digits: &str, ordinal: bool) {
        match (self, digits.parse::<u64>()) {
            (Self::Letters(alphabet), Ok(number @ 1..)) => write_letters(out, alphabet, number),
            (Self::Roman(case), Ok(number @ 1..=9999)) => write_roman(out, *case, number),
            (Self::Words(case), Ok(number)) if ordinal => {
                case.write(out, &english::ordinal(number))
            }
            (Self::Words(case), Ok(number)) => case.write(out, &english::cardinal(number)),
            (Self::Enclosed(first), Ok(number @ 1..=20)) => {
                out.extend((*first..).nth(number as usize - 1));
            }
            (Self::Kanji, Ok(number @ ..=9999)) => write_kanji(out, number as usize),
            _ => {
                match self {
                    Self::Digits(pattern) => pattern.write(out, digits),
                    _ => out.push_str(digits),
                }
                if ordinal {
                    out.push_str(english::ordinal_suffix(digits));
                }
            }
        }
    }
}

fn write_letters(out: &mut String, alphabet: &str, number: u64) {
    let size = alphabet.chars().count() as u64;
    if number > size {
        write_letters(out, alphabet, (number - 1) / size);
    }
    out.extend(alphabet.chars().nth(((number - 1) % size) as usize));
}

fn write_roman(out: &mut String, case: Case, mut number: u64) {
    for (value, numeral) in ROMAN {
        (0..number / value).for_each(|_| case.write(out, numeral));
        number %= value;
    }
}

fn write_kanji(out: &mut String, number: usize) {
    for (scale, sign) in [(1000, '千'), (100, '百'), (10, '十')] {
        match number / scale % 10 {
            0 => {}
            1 => out.push(sign),
            digit => out.extend([KANJI_DIGITS[digit], sign]),
        }
    }
    if number == 0 || !number.is_multiple_of(10) {
        out.push(KANJI_DIGITS[number % 10]);
    }
}
