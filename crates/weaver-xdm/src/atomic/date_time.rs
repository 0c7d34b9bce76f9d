//! The one value behind all the date and time types.

use std::cmp::Ordering;

use weaver_diag::{Fault, fault};

use super::calendar::{date_of_day, day_number, days_in_month};
use super::duration::NANOSECONDS_IN_SECOND;
use super::{AtomicType, Decimal, Duration};

pub(super) const MAX_YEAR: i64 = 999_999_999;
pub(super) const MAX_TIMEZONE: i16 = 14 * 60;
/// The year of a value that has none. It is a leap year, so that `--02-29` exists.
pub(super) const REFERENCE_YEAR: i32 = 1972;
const SECONDS_IN_DAY: i64 = 86_400;

/// A date and a time of day to the nanosecond, with or without a time zone.
///
/// The calendar is the proleptic Gregorian one with a year 0, and years have up to nine digits.
/// A type that lacks some components holds fixed values for them. `==` compares the components;
/// [`DateTime::compare`] compares instants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct DateTime {
    pub(super) year: i32,
    pub(super) month: u8,
    pub(super) day: u8,
    pub(super) hour: u8,
    pub(super) minute: u8,
    pub(super) second: u8,
    pub(super) nanosecond: u32,
    pub(super) timezone: Option<i16>,
}

#[cold]
pub(super) fn overflow() -> Fault {
    fault!(FODT0001, "the date is out of range").with_note(year_range())
}

pub(super) fn year_range() -> String {
    format!("years run from -{MAX_YEAR} to {MAX_YEAR}")
}

impl DateTime {
    /// The midnight that starts this day, with no time zone, if there is such a day.
    pub fn from_date(year: i64, month: u8, day: u8) -> Option<Self> {
        let exists = (-MAX_YEAR..=MAX_YEAR).contains(&year)
            && (1..=12).contains(&month)
            && (1..=days_in_month(year, month)).contains(&day);
        let year = year as i32;
        exists.then_some(Self {
            year,
            month,
            day,
            hour: 0,
            minute: 0,
            second: 0,
            nanosecond: 0,
            timezone: None,
        })
    }

    /// The same day at this time, if there is such a time.
    pub fn with_time(self, hour: u8, minute: u8, second: u8, nanosecond: u32) -> Option<Self> {
        let exists = hour < 24 && minute < 60 && second < 60 && nanosecond < 1_000_000_000;
        exists.then_some(Self { hour, minute, second, nanosecond, ..self })
    }

    /// The same components in another time zone, or in none, if it is within 14 hours of UTC.
    pub fn with_timezone(self, timezone: Option<i16>) -> Option<Self> {
        let exists =
            timezone.is_none_or(|minutes| (-MAX_TIMEZONE..=MAX_TIMEZONE).contains(&minutes));
        exists.then_some(Self { timezone, ..self })
    }

    /// The instant this long after 1970-01-01T00:00:00Z, seen in a time zone, if all are in range.
    pub fn from_unix(seconds: i64, nanosecond: u32, timezone: i16) -> Option<Self> {
        let local = seconds.checked_add(i64::from(timezone) * 60)?;
        Self::from_local_seconds(local, nanosecond)?.with_timezone(Some(timezone))
    }

    fn from_local_seconds(seconds: i64, nanosecond: u32) -> Option<Self> {
        let (year, month, day) = date_of_day(seconds.div_euclid(SECONDS_IN_DAY));
        let time = seconds.rem_euclid(SECONDS_IN_DAY);
        let (hour, minute, second) = (time / 3600, time / 60 % 60, time % 60);
        Self::from_date(year, month, day)?.with_time(
            hour as u8,
            minute as u8,
            second as u8,
            nanosecond,
        )
    }

    /// The year, where 0 is 1 BCE.
    pub fn year(&self) -> i64 {
        self.year.into()
    }

    /// The month, from 1.
    pub fn month(&self) -> u8 {
        self.month
    }

    /// The day of the month, from 1.
    pub fn day(&self) -> u8 {
        self.day
    }

    /// The hour, from 0 to 23.
    pub fn hour(&self) -> u8 {
        self.hour
    }

    /// The minute.
    pub fn minute(&self) -> u8 {
        self.minute
    }

    /// The whole second.
    pub fn second(&self) -> u8 {
        self.second
    }

    /// The fraction of the second.
    pub fn nanosecond(&self) -> u32 {
        self.nanosecond
    }

    /// The second with its fraction.
    pub fn seconds(&self) -> Decimal {
        Decimal::new(
            i128::from(self.second) * NANOSECONDS_IN_SECOND + i128::from(self.nanosecond),
            9,
        )
    }

    /// The time zone, in minutes east of UTC.
    pub fn timezone(&self) -> Option<i16> {
        self.timezone
    }

    /// The days from 1970-01-01 to its date.
    #[doc(hidden)]
    #[inline]
    pub fn day_number(&self) -> i64 {
        day_number(self.year(), self.month, self.day)
    }

    /// The day of the week, from 1 for Monday to 7 for Sunday.
    pub fn day_of_week(&self) -> u8 {
        (self.day_number() + 3).rem_euclid(7) as u8 + 1
    }

    /// The day of the year, from 1.
    pub fn day_of_year(&self) -> u16 {
        (self.day_number() - day_number(self.year(), 1, 1)) as u16 + 1
    }

    /// The Thursday of its week, which decides the month and the year that the week belongs to.
    fn thursday(&self) -> i64 {
        self.day_number() + 4 - i64::from(self.day_of_week())
    }

    /// The week of the year by ISO 8601, from 1.
    #[doc(hidden)]
    pub fn week_of_year(&self) -> u8 {
        let thursday = self.thursday();
        ((thursday - day_number(date_of_day(thursday).0, 1, 1)) / 7) as u8 + 1
    }

    /// The week of the month by the same rule, from 1.
    #[doc(hidden)]
    pub fn week_of_month(&self) -> u8 {
        (date_of_day(self.thursday()).2 - 1) / 7 + 1
    }

    #[inline]
    fn local_seconds(&self) -> i64 {
        let time =
            i64::from(self.hour) * 3600 + i64::from(self.minute) * 60 + i64::from(self.second);
        self.day_number() * SECONDS_IN_DAY + time
    }

    /// The whole seconds since 1970-01-01T00:00:00Z.
    #[inline]
    pub fn unix_seconds(&self, implicit_timezone: i16) -> i64 {
        self.local_seconds() - i64::from(self.timezone.unwrap_or(implicit_timezone)) * 60
    }

    #[inline]
    pub(super) fn instant(&self, implicit_timezone: i16) -> (i64, u32) {
        (self.unix_seconds(implicit_timezone), self.nanosecond)
    }

    /// The order of the two instants.
    #[inline]
    pub fn compare(&self, other: &Self, implicit_timezone: i16) -> Ordering {
        if self.timezone == other.timezone {
            let fields =
                |v: &Self| (v.year, v.month, v.day, v.hour, v.minute, v.second, v.nanosecond);
            return fields(self).cmp(&fields(other));
        }
        self.instant(implicit_timezone).cmp(&other.instant(implicit_timezone))
    }

    /// With the components that `target` lacks set to their fixed values.
    #[doc(hidden)]
    pub fn restricted_to(self, target: AtomicType) -> Self {
        let date = Self { hour: 0, minute: 0, second: 0, nanosecond: 0, ..self };
        let year = REFERENCE_YEAR;
        match target {
            AtomicType::Time => Self { year, month: 12, day: 31, ..self },
            AtomicType::Date => date,
            AtomicType::GYearMonth => Self { day: 1, ..date },
            AtomicType::GYear => Self { month: 1, day: 1, ..date },
            AtomicType::GMonthDay => Self { year, ..date },
            AtomicType::GMonth => Self { year, day: 1, ..date },
            AtomicType::GDay => Self { year, month: 12, ..date },
            _ => self,
        }
    }

    /// The same instant in another time zone. Where either is absent, the components stay.
    #[doc(hidden)]
    pub fn adjusted_to(self, timezone: Option<i16>) -> Result<Self, Fault> {
        match (self.timezone, timezone) {
            (Some(own), Some(new)) => Self::from_unix(self.unix_seconds(own), self.nanosecond, new),
            _ => self.with_timezone(timezone),
        }
        .ok_or_else(overflow)
    }

    /// Later by a duration: first by its months, keeping the day within the month, then by the rest.
    #[doc(hidden)]
    pub fn plus(self, duration: Duration) -> Result<Self, Fault> {
        self.plus_months(duration.total_months())
            .and_then(|moved| moved.plus_nanoseconds(duration.total_nanoseconds()))
            .ok_or_else(overflow)
    }

    fn plus_months(self, months: i64) -> Option<Self> {
        let months = (self.year() * 12 + i64::from(self.month) - 1).checked_add(months)?;
        let (year, month) = (months.div_euclid(12), months.rem_euclid(12) as u8 + 1);
        let date = Self::from_date(year, month, self.day.min(days_in_month(year, month)))?;
        Some(Self { year: date.year, month, day: date.day, ..self })
    }

    pub(super) fn plus_nanoseconds(self, nanoseconds: i128) -> Option<Self> {
        let nanoseconds = nanoseconds + i128::from(self.nanosecond);
        let seconds = i64::try_from(nanoseconds.div_euclid(NANOSECONDS_IN_SECOND)).ok()?;
        let nanosecond = nanoseconds.rem_euclid(NANOSECONDS_IN_SECOND) as u32;
        let moved =
            Self::from_local_seconds(self.local_seconds().checked_add(seconds)?, nanosecond)?;
        Some(Self { timezone: self.timezone, ..moved })
    }

    /// The time from `earlier` to this instant.
    pub fn since(&self, earlier: &Self, implicit_timezone: i16) -> Duration {
        let seconds =
            self.unix_seconds(implicit_timezone) - earlier.unix_seconds(implicit_timezone);
        let fraction = i128::from(self.nanosecond) - i128::from(earlier.nanosecond);
        Duration::unchecked(0, i128::from(seconds) * NANOSECONDS_IN_SECOND + fraction)
    }
}
