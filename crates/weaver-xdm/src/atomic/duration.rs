//! The one value behind the three duration types, and its lexical form.

use std::ops::Neg;

use arrayvec::ArrayString;
use weaver_diag::{Fault, fault};

use super::scanner::{Invalid, Scanner, digits_value, fraction_nanoseconds};
use super::{AtomicType, Decimal};
use crate::Str;
use crate::chars::trim_space;

pub(super) const NANOSECONDS_IN_SECOND: i128 = 1_000_000_000;
const NANOSECONDS_IN_MINUTE: i128 = 60 * NANOSECONDS_IN_SECOND;
const NANOSECONDS_IN_HOUR: i128 = 60 * NANOSECONDS_IN_MINUTE;
pub(super) const NANOSECONDS_IN_DAY: i128 = 24 * NANOSECONDS_IN_HOUR;

pub(super) const DURATION_RANGE: &str = "a duration has fewer than 2^63 months and 2^63 seconds";

/// A number of months and a number of seconds, to the nanosecond, that do not differ in sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(Rust, packed(8))]
#[doc(hidden)]
pub struct Duration {
    months: i64,
    nanoseconds: i128,
}

#[cold]
pub(super) fn overflow() -> Fault {
    fault!(FODT0002, "the duration is out of range").with_note(DURATION_RANGE)
}

impl Duration {
    /// The duration, if the parts agree in sign and each is below 2^63 months or seconds.
    pub fn new(months: i64, nanoseconds: i128) -> Option<Self> {
        let fits = months != i64::MIN
            && nanoseconds.unsigned_abs() < (NANOSECONDS_IN_SECOND as u128) << 63
            && i128::from(months.signum()) * nanoseconds.signum() >= 0;
        fits.then_some(Self { months, nanoseconds })
    }

    pub(super) fn unchecked(months: i64, nanoseconds: i128) -> Self {
        Self { months, nanoseconds }
    }

    /// The offset of a time zone.
    pub fn from_minutes(minutes: i16) -> Self {
        Self { months: 0, nanoseconds: i128::from(minutes) * NANOSECONDS_IN_MINUTE }
    }

    /// As the offset of a time zone: whole minutes, and at most 14 hours.
    #[doc(hidden)]
    pub fn as_timezone(self) -> Option<i16> {
        let minutes = i16::try_from(self.nanoseconds / NANOSECONDS_IN_MINUTE).ok()?;
        let in_range = minutes.unsigned_abs() <= super::date_time::MAX_TIMEZONE.unsigned_abs();
        (in_range && Self::from_minutes(minutes) == self).then_some(minutes)
    }

    /// The years and months, in months.
    pub fn total_months(self) -> i64 {
        self.months
    }

    /// The days, hours, minutes and seconds, in nanoseconds.
    pub fn total_nanoseconds(self) -> i128 {
        self.nanoseconds
    }

    /// The whole years. Like each component, it has the sign of the duration.
    pub fn years(self) -> i64 {
        self.months / 12
    }

    /// The months past the years.
    pub fn months(self) -> i64 {
        self.months % 12
    }

    /// The whole days.
    pub fn days(self) -> i64 {
        (self.nanoseconds / NANOSECONDS_IN_DAY) as i64
    }

    /// The hours past the days.
    pub fn hours(self) -> i64 {
        (self.nanoseconds / NANOSECONDS_IN_HOUR % 24) as i64
    }

    /// The minutes past the hours.
    pub fn minutes(self) -> i64 {
        (self.nanoseconds / NANOSECONDS_IN_MINUTE % 60) as i64
    }

    /// The seconds past the minutes.
    pub fn seconds(self) -> Decimal {
        Decimal::new(self.nanoseconds % NANOSECONDS_IN_MINUTE, 9)
    }

    /// Without the part that `target` lacks.
    pub(super) fn restricted_to(self, target: AtomicType) -> Self {
        match target {
            AtomicType::YearMonthDuration => Self { nanoseconds: 0, ..self },
            AtomicType::DayTimeDuration => Self { months: 0, ..self },
            _ => self,
        }
    }

    pub(super) fn parse(text: &str, kind: AtomicType) -> Result<Self, Invalid> {
        const DATE_FIELDS: [(u8, i128, i128); 3] =
            [(b'Y', 12, 0), (b'M', 1, 0), (b'D', 0, NANOSECONDS_IN_DAY)];
        const TIME_FIELDS: [(u8, i128, i128); 3] = [
            (b'H', 0, NANOSECONDS_IN_HOUR),
            (b'M', 0, NANOSECONDS_IN_MINUTE),
            (b'S', 0, NANOSECONDS_IN_SECOND),
        ];
        let (date_fields, time_fields) = match kind {
            AtomicType::YearMonthDuration => (&DATE_FIELDS[..2], &[][..]),
            AtomicType::DayTimeDuration => (&DATE_FIELDS[2..], &TIME_FIELDS[..]),
            _ => (&DATE_FIELDS[..], &TIME_FIELDS[..]),
        };
        let scanner = &mut Scanner::new(trim_space(text));
        let negative = scanner.eat(b'-');
        scanner.expect(b'P')?;
        let (mut months, mut nanoseconds) = (0, 0);
        let (mut fields, mut in_time) = (date_fields.iter(), false);
        loop {
            if !in_time && scanner.eat(b'T') {
                (fields, in_time) = (time_fields.iter(), true);
            }
            // A number past `i64` overflows in every field, but the form is checked first.
            let count = digits_value(scanner.digits()?).map_or(1 << 63, i128::from);
            let fraction = if scanner.eat(b'.') { Some(scanner.digits()?) } else { None };
            let (letter, in_months, in_nanoseconds) =
                fields.find(|field| scanner.eat(field.0)).ok_or(Invalid::Form)?;
            if fraction.is_some() && *letter != b'S' {
                return Err(Invalid::Form);
            }
            months += count * in_months;
            nanoseconds +=
                count * in_nanoseconds + i128::from(fraction.map_or(0, fraction_nanoseconds));
            if scanner.is_done() {
                break;
            }
        }
        let value = i64::try_from(months).ok().and_then(|months| Self::new(months, nanoseconds));
        value.map(|value| if negative { -value } else { value }).ok_or(Invalid::Overflow)
    }

    pub(super) fn canonical(self, kind: AtomicType) -> Str {
        if self == Self::default() {
            return if kind == AtomicType::YearMonthDuration { "P0M" } else { "PT0S" }.into();
        }
        let negative = self.months < 0 || self.nanoseconds < 0;
        let size = if negative { -self } else { self };
        let text = &mut ArrayString::<64>::new();
        let push_field = |text: &mut ArrayString<64>, count: i64, letter: char| {
            if count != 0 {
                text.push_str(itoa::Buffer::new().format(count));
                text.push(letter);
            }
        };
        text.push_str(if negative { "-P" } else { "P" });
        push_field(text, size.years(), 'Y');
        push_field(text, size.months(), 'M');
        push_field(text, size.days(), 'D');
        if size.nanoseconds % NANOSECONDS_IN_DAY != 0 {
            text.push('T');
        }
        push_field(text, size.hours(), 'H');
        push_field(text, size.minutes(), 'M');
        let nanoseconds = size.nanoseconds % NANOSECONDS_IN_MINUTE;
        if nanoseconds != 0 {
            text.push_str(itoa::Buffer::new().format((nanoseconds / NANOSECONDS_IN_SECOND) as u8));
            push_fraction(text, (nanoseconds % NANOSECONDS_IN_SECOND) as u32);
            text.push('S');
        }
        text.as_str().into()
    }
}

/// Appends the point and the digits of a fraction of a second, unless it is zero.
pub(super) fn push_fraction(text: &mut ArrayString<64>, nanoseconds: u32) {
    if nanoseconds != 0 {
        text.push('.');
        // The leading 1 keeps the zeros after the point.
        text.push_str(
            itoa::Buffer::new().format(1_000_000_000 + nanoseconds)[1..].trim_end_matches('0'),
        );
    }
}

impl Neg for Duration {
    type Output = Self;

    fn neg(self) -> Self {
        Self { months: -self.months, nanoseconds: -self.nanoseconds }
    }
}
