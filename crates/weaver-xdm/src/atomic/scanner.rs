//! What the parsers of lexical forms share.

/// Why a text is not a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Invalid {
    /// It does not have the type's form.
    Form,
    /// It has the form, but this component is out of its range.
    Component(&'static str),
    /// It is an integer outside the bounds of a derived type.
    Bounds,
    /// It is a value of the type, but beyond what Weaver holds.
    Overflow,
}

/// Whether the text starts with a minus, and the text after its sign, if any.
#[inline]
pub(super) fn split_sign(text: &str) -> (bool, &str) {
    match text.as_bytes().first() {
        Some(b'-') => (true, &text[1..]),
        Some(b'+') => (false, &text[1..]),
        _ => (false, text),
    }
}

/// The value of ASCII digits, unless it overflows.
pub(super) fn digits_value(digits: &[u8]) -> Option<i64> {
    digits
        .iter()
        .try_fold(0_i64, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))
}

/// The nanoseconds that the digits after a point stand for. Finer digits are dropped.
pub(super) fn fraction_nanoseconds(digits: &[u8]) -> u32 {
    (0..9).fold(0, |sum, place| sum * 10 + digits.get(place).map_or(0, |d| u32::from(d - b'0')))
}

/// The unread rest of a text.
pub(super) struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self(text.as_bytes())
    }

    pub(super) fn is_done(&self) -> bool {
        self.0.is_empty()
    }

    /// Passes `byte` if it comes next.
    #[inline]
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let found = self.0.first() == Some(&byte);
        if found {
            self.0 = &self.0[1..];
        }
        found
    }

    #[inline]
    pub(super) fn expect(&mut self, byte: u8) -> Result<(), Invalid> {
        if self.eat(byte) { Ok(()) } else { Err(Invalid::Form) }
    }

    /// One or more digits.
    #[inline]
    pub(super) fn digits(&mut self) -> Result<&'a [u8], Invalid> {
        let count = self.0.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (digits, rest) = self.0.split_at(count);
        self.0 = rest;
        if count == 0 { Err(Invalid::Form) } else { Ok(digits) }
    }

    #[inline]
    pub(super) fn two_digits(&mut self) -> Result<u8, Invalid> {
        let [tens @ b'0'..=b'9', ones @ b'0'..=b'9', rest @ ..] = self.0 else {
            return Err(Invalid::Form);
        };
        self.0 = rest;
        Ok((tens - b'0') * 10 + (ones - b'0'))
    }
}
