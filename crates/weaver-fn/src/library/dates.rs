//! Functions on dates, times and durations.

use std::time::UNIX_EPOCH;

use weaver_diag::{Fault, fault};
use weaver_xdm::{Atomic, AtomicType, DateTime, Duration};

use crate::Evaluation;

builtins! { |cx|
    "fn:years-from-duration"(arg: "xs:duration?") -> "xs:integer?" = Option::map(arg, Duration::years);
    "fn:months-from-duration"(arg: "xs:duration?") -> "xs:integer?" = Option::map(arg, Duration::months);
    "fn:days-from-duration"(arg: "xs:duration?") -> "xs:integer?" = Option::map(arg, Duration::days);
    "fn:hours-from-duration"(arg: "xs:duration?") -> "xs:integer?" = Option::map(arg, Duration::hours);
    "fn:minutes-from-duration"(arg: "xs:duration?") -> "xs:integer?" = Option::map(arg, Duration::minutes);
    "fn:seconds-from-duration"(arg: "xs:duration?") -> "xs:decimal?" = Option::map(arg, Duration::seconds);

    "fn:year-from-dateTime"(arg: "xs:dateTime?") -> "xs:integer?" = Option::map(arg, DateTime::year);
    "fn:month-from-dateTime"(arg: "xs:dateTime?") -> "xs:integer?" = part(arg, DateTime::month);
    "fn:day-from-dateTime"(arg: "xs:dateTime?") -> "xs:integer?" = part(arg, DateTime::day);
    "fn:hours-from-dateTime"(arg: "xs:dateTime?") -> "xs:integer?" = part(arg, DateTime::hour);
    "fn:minutes-from-dateTime"(arg: "xs:dateTime?") -> "xs:integer?" = part(arg, DateTime::minute);
    "fn:seconds-from-dateTime"(arg: "xs:dateTime?") -> "xs:decimal?" = Option::map(arg, DateTime::seconds);
    "fn:timezone-from-dateTime"(arg: "xs:dateTime?") -> "xs:dayTimeDuration?" = timezone_of(arg);
    "fn:adjust-dateTime-to-timezone"(arg: "xs:dateTime?") -> "xs:dateTime?"
        = adjust(arg, Some(cx.implicit_timezone()), AtomicType::DateTime);
    "fn:adjust-dateTime-to-timezone"(arg: "xs:dateTime?", timezone: "xs:dayTimeDuration?") -> "xs:dateTime?"
        = adjust(arg, minutes_of(timezone)?, AtomicType::DateTime);

    "fn:year-from-date"(arg: "xs:date?") -> "xs:integer?" = Option::map(arg, DateTime::year);
    "fn:month-from-date"(arg: "xs:date?") -> "xs:integer?" = part(arg, DateTime::month);
    "fn:day-from-date"(arg: "xs:date?") -> "xs:integer?" = part(arg, DateTime::day);
    "fn:timezone-from-date"(arg: "xs:date?") -> "xs:dayTimeDuration?" = timezone_of(arg);
    "fn:adjust-date-to-timezone"(arg: "xs:date?") -> "xs:date?"
        = adjust(arg, Some(cx.implicit_timezone()), AtomicType::Date);
    "fn:adjust-date-to-timezone"(arg: "xs:date?", timezone: "xs:dayTimeDuration?") -> "xs:date?"
        = adjust(arg, minutes_of(timezone)?, AtomicType::Date);

    "fn:hours-from-time"(arg: "xs:time?") -> "xs:integer?" = part(arg, DateTime::hour);
    "fn:minutes-from-time"(arg: "xs:time?") -> "xs:integer?" = part(arg, DateTime::minute);
    "fn:seconds-from-time"(arg: "xs:time?") -> "xs:decimal?" = Option::map(arg, DateTime::seconds);
    "fn:timezone-from-time"(arg: "xs:time?") -> "xs:dayTimeDuration?" = timezone_of(arg);
    "fn:adjust-time-to-timezone"(arg: "xs:time?") -> "xs:time?"
        = adjust(arg, Some(cx.implicit_timezone()), AtomicType::Time);
    "fn:adjust-time-to-timezone"(arg: "xs:time?", timezone: "xs:dayTimeDuration?") -> "xs:time?"
        = adjust(arg, minutes_of(timezone)?, AtomicType::Time);

    "fn:dateTime"(arg1: "xs:date?", arg2: "xs:time?") -> "xs:dateTime?" = combine(arg1, arg2);
    "fn:current-dateTime"() -> "xs:dateTimeStamp" = current(cx, AtomicType::DateTimeStamp);
    "fn:current-date"() -> "xs:date" = current(cx, AtomicType::Date);
    "fn:current-time"() -> "xs:time" = current(cx, AtomicType::Time);
    "fn:implicit-timezone"() -> "xs:dayTimeDuration" = offset(cx.implicit_timezone());
}

fn part(value: Option<&DateTime>, read: fn(&DateTime) -> u8) -> Option<i64> {
    value.map(|value| read(value).into())
}

fn offset(minutes: i16) -> Atomic {
    Atomic::Duration(Duration::from_minutes(minutes), AtomicType::DayTimeDuration)
}

fn timezone_of(value: Option<&DateTime>) -> Option<Atomic> {
    value?.timezone().map(offset)
}

fn minutes_of(timezone: Option<Duration>) -> Result<Option<i16>, Fault> {
    let Some(timezone) = timezone else { return Ok(None) };
    timezone.as_timezone().map(Some).ok_or_else(|| {
        let found = Atomic::Duration(timezone, AtomicType::DayTimeDuration);
        fault!(
            FODT0003,
            "a time zone is a whole number of minutes from -PT14H to PT14H, found {found}"
        )
        .in_operand(1)
    })
}

fn adjust(
    value: Option<&DateTime>,
    timezone: Option<i16>,
    kind: AtomicType,
) -> Result<Option<Atomic>, Fault> {
    let Some(value) = value else { return Ok(None) };
    Ok(Some(Atomic::DateTime(value.adjusted_to(timezone)?.restricted_to(kind), kind)))
}

fn combine(date: Option<&DateTime>, time: Option<&DateTime>) -> Result<Option<Atomic>, Fault> {
    let Some((date, time)) = date.zip(time) else { return Ok(None) };
    if date.timezone().zip(time.timezone()).is_some_and(|(a, b)| a != b) {
        let (date, time) =
            (Atomic::DateTime(*date, AtomicType::Date), Atomic::DateTime(*time, AtomicType::Time));
        return Err(fault!(
            FORG0008,
            "the date {date} and the time {time} are in different time zones"
        )
        .with_hint("move one to the other's with `adjust-time-to-timezone`"));
    }
    let combined = date
        .with_time(time.hour(), time.minute(), time.second(), time.nanosecond())
        .and_then(|combined| combined.with_timezone(date.timezone().or(time.timezone())));
    Ok(combined.map(|combined| Atomic::DateTime(combined, AtomicType::DateTime)))
}

/// The evaluation's clock, in nanoseconds from the start of 1970.
pub(super) fn unix_nanoseconds(evaluation: &mut Evaluation) -> i128 {
    match evaluation.current_time().duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_nanos() as i128,
        Err(before) => -(before.duration().as_nanos() as i128),
    }
}

fn current(evaluation: &mut Evaluation, kind: AtomicType) -> Result<Atomic, Fault> {
    const SECOND: i128 = 1_000_000_000;
    let (clock, timezone) = (unix_nanoseconds(evaluation), evaluation.implicit_timezone());
    let seconds = i64::try_from(clock.div_euclid(SECOND)).ok();
    let now = seconds.and_then(|seconds| {
        DateTime::from_unix(seconds, clock.rem_euclid(SECOND) as u32, timezone)
    });
    now.map(|now| Atomic::DateTime(now.restricted_to(kind), kind)).ok_or_else(|| {
        fault!(FODT0001, "the current time or the implicit time zone is out of range")
    })
}
