//! The lexical and canonical forms of the date and time types.

use arrayvec::ArrayString;

use super::calendar::days_in_month;
use super::date_time::{MAX_TIMEZONE, MAX_YEAR, REFERENCE_YEAR};
use super::duration::{NANOSECONDS_IN_DAY, push_fraction};
use super::scanner::{Invalid, Scanner, digits_value, fraction_nanoseconds};
use super::{AtomicType, DateTime};
use crate::Str;
use crate::chars::trim_space;

/// The components that a type has.
struct Shape {
    year: bool,
    month: bool,
    day: bool,
    time: bool,
}

impl Shape {
    fn of(kind: AtomicType) -> Self {
        let (year, month, day, time) = match kind {
            AtomicType::Date => (true, true, true, false),
            AtomicType::Time => (false, false, false, true),
            AtomicType::GYearMonth => (true, true, false, false),
            AtomicType::GYear => (true, false, false, false),
            AtomicType::GMonthDay => (false, true, true, false),
            AtomicType::GMonth => (false, true, false, false),
            AtomicType::GDay => (false, false, true, false),
            _ => (true, true, true, true),
        };
        Self { year, month, day, time }
    }

    /// The hyphens that stand for an absent year and month, as in `---31`.
    fn placeholder(&self) -> &'static str {
        match (self.year, self.month, self.day) {
            (false, true, _) => "-",
            (false, false, true) => "--",
            _ => "",
        }
    }
}

fn require(holds: bool, component: &'static str) -> Result<(), Invalid> {
    if holds { Ok(()) } else { Err(Invalid::Component(component)) }
}

/// A year, saturated where it is too long.
fn year(scanner: &mut Scanner<'_>) -> Result<i64, Invalid> {
    let negative = scanner.eat(b'-');
    let digits = scanner.digits()?;
    if digits.len() < 4 || digits.len() > 4 && digits[0] == b'0' {
        return Err(Invalid::Form);
    }
    let year = digits_value(digits).unwrap_or(i64::MAX);
    Ok(if negative { -year } else { year })
}

fn two_digits_after(separator: u8, scanner: &mut Scanner<'_>) -> Result<u8, Invalid> {
    scanner.expect(separator)?;
    scanner.two_digits()
}

/// The hour, which is 24 at the end of a day, the minute, the second and the nanosecond.
fn time(scanner: &mut Scanner<'_>) -> Result<(u8, u8, u8, u32), Invalid> {
    let hour = scanner.two_digits()?;
    let minute = two_digits_after(b':', scanner)?;
    let second = two_digits_after(b':', scanner)?;
    let fraction = if scanner.eat(b'.') { scanner.digits()? } else { &[] };
    let is_on_the_hour =
        || minute == 0 && second == 0 && fraction.iter().all(|digit| *digit == b'0');
    require(hour < 24 || hour == 24 && is_on_the_hour(), "hour")?;
    require(minute < 60, "minute")?;
    require(second < 60, "second")?;
    Ok((hour, minute, second, fraction_nanoseconds(fraction)))
}

fn timezone(scanner: &mut Scanner<'_>) -> Result<Option<i16>, Invalid> {
    if scanner.is_done() {
        return Ok(None);
    }
    if scanner.eat(b'Z') {
        return Ok(Some(0));
    }
    let sign = if scanner.eat(b'-') { -1 } else { scanner.expect(b'+').map(|()| 1)? };
    let hours = i16::from(scanner.two_digits()?);
    let minutes = i16::from(two_digits_after(b':', scanner)?);
    require(minutes < 60 && hours * 60 + minutes <= MAX_TIMEZONE, "time zone")?;
    Ok(Some(sign * (hours * 60 + minutes)))
}

impl DateTime {
    pub(super) fn parse(text: &str, kind: AtomicType) -> Result<Self, Invalid> {
        let shape = Shape::of(kind);
        let text = trim_space(text).strip_prefix(shape.placeholder()).ok_or(Invalid::Form)?;
        let scanner = &mut Scanner::new(text);
        let year = if shape.year { year(scanner)? } else { REFERENCE_YEAR.into() };
        let month = if shape.month { two_digits_after(b'-', scanner)? } else { 1 };
        let day = if shape.day { two_digits_after(b'-', scanner)? } else { 1 };
        if shape.day && shape.time {
            scanner.expect(b'T')?;
        }
        let (hour, minute, second, nanosecond) =
            if shape.time { time(scanner)? } else { (0, 0, 0, 0) };
        let timezone = timezone(scanner)?;
        if !scanner.is_done() || kind == AtomicType::DateTimeStamp && timezone.is_none() {
            return Err(Invalid::Form);
        }
        require((1..=12).contains(&month), "month")?;
        require((1..=days_in_month(year, month)).contains(&day), "day")?;
        if year.abs() > MAX_YEAR {
            return Err(Invalid::Overflow);
        }
        let year = year as i32;
        let mut value =
            Self { year, month, day, hour: hour % 24, minute, second, nanosecond, timezone };
        if hour == 24 {
            value = value.plus_nanoseconds(NANOSECONDS_IN_DAY).ok_or(Invalid::Overflow)?;
        }
        Ok(value.restricted_to(kind))
    }

    pub(super) fn canonical(&self, kind: AtomicType) -> Str {
        let shape = Shape::of(kind);
        let text = &mut ArrayString::<64>::new();
        text.push_str(shape.placeholder());
        if shape.year {
            let mut buffer = itoa::Buffer::new();
            let digits = buffer.format(self.year.unsigned_abs());
            text.push_str(if self.year < 0 { "-" } else { "" });
            text.push_str(&"000"[..4_usize.saturating_sub(digits.len())]);
            text.push_str(digits);
        }
        if shape.month {
            push_two_digits(text, "-", self.month);
        }
        if shape.day {
            push_two_digits(text, "-", self.day);
        }
        if shape.time {
            push_two_digits(text, if shape.day { "T" } else { "" }, self.hour);
            push_two_digits(text, ":", self.minute);
            push_two_digits(text, ":", self.second);
            push_fraction(text, self.nanosecond);
        }
        match self.timezone {
            None => {}
            Some(0) => text.push('Z'),
            Some(minutes) => {
                push_two_digits(
                    text,
                    if minutes < 0 { "-" } else { "+" },
                    (minutes.abs() / 60) as u8,
                );
                push_two_digits(text, ":", (minutes.abs() % 60) as u8);
            }
        }
        text.as_str().into()
    }
}

#[inline]
fn push_two_digits(text: &mut ArrayString<64>, separator: &str, value: u8) {
    text.push_str(separator);
    text.push(char::from(b'0' + value / 10));
    text.push(char::from(b'0' + value % 10));
}
