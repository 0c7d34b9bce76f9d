use jiff::civil;
use proptest::prelude::*;
use weaver_xdm::ArithmeticOp::{Add, Divide, Multiply, Subtract};
use weaver_xdm::{DateTime, Duration, arithmetic};

use super::{outcome, seeded, value};

const SECONDS_IN_5000_YEARS: i64 = 5000 * 365 * 86_400;

fn in_jiff(value: DateTime) -> civil::DateTime {
    let (hour, minute, second) = (value.hour() as i8, value.minute() as i8, value.second() as i8);
    civil::date(value.year() as i16, value.month() as i8, value.day() as i8).at(
        hour,
        minute,
        second,
        value.nanosecond() as i32,
    )
}

fn instants(reach: i64) -> impl Strategy<Value = DateTime> {
    (-reach..reach, 0..1_000_000_000_u32, -840..=840_i16).prop_map(
        |(seconds, nanosecond, timezone)| {
            DateTime::from_unix(seconds, nanosecond, timezone).unwrap()
        },
    )
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_calendar_agrees_with_jiff(start in instants(SECONDS_IN_5000_YEARS)) {
        let model = in_jiff(start);
        prop_assert_eq!(start.day_of_week() as i8, model.weekday().to_monday_one_offset());
        prop_assert_eq!(start.day_of_year() as i16, model.day_of_year());
        prop_assert_eq!(start.week_of_year() as i8, model.date().iso_week_date().week());
    }

    #[test]
    fn addition_agrees_with_jiff(
        start in instants(SECONDS_IN_5000_YEARS),
        months in -24_000..24_000_i64,
        nanoseconds in i64::MIN + 1..,
    ) {
        let (ours, model) = (|by: Option<Duration>| in_jiff(start.plus(by.unwrap()).unwrap()), in_jiff(start));
        let by_months = model.checked_add(jiff::Span::new().months(months)).unwrap();
        prop_assert_eq!(ours(Duration::new(months, 0)), by_months);
        let by_time = model.checked_add(jiff::SignedDuration::from_nanos(nanoseconds)).unwrap();
        prop_assert_eq!(ours(Duration::new(0, nanoseconds.into())), by_time);
    }

    #[test]
    fn a_difference_leads_back(a in instants(30_000_000_000_000_000), b in instants(30_000_000_000_000_000)) {
        let reached = a.plus(b.since(&a, 0)).unwrap();
        prop_assert_eq!(reached.adjusted_to(b.timezone()).unwrap(), b);
        prop_assert_eq!(b.since(&a, 0).total_nanoseconds().cmp(&0), b.compare(&a, 0));
        prop_assert_eq!(reached.compare(&a, 0), b.compare(&a, 0));
    }
}

#[test]
fn operators_keep_types_and_report_overflow() {
    const LONGEST: &str = "dayTimeDuration PT9223372036854775807S";
    for (left, op, right, expected) in [
        ("date 2024-01-31", Add, "yearMonthDuration P1M", "2024-02-29"),
        ("date 0001-01-01", Subtract, "dayTimeDuration PT1S", "0000-12-31"),
        ("date 2024-01-02", Subtract, "date 2024-01-01Z", "PT23H"),
        ("date 2024-01-01", Subtract, "dateTime 2024-01-01T00:00:00", "XPTY0004"),
        ("date 2024-01-01", Add, "duration P1D", "XPTY0004"),
        ("date 2024-01-01", Add, LONGEST, "FODT0001"),
        ("date 2024-01-01", Add, "yearMonthDuration P9223372036854775807M", "FODT0001"),
        ("time 00:00:00", Add, LONGEST, "15:30:07"),
        ("time 00:00:00", Add, "yearMonthDuration P1M", "XPTY0004"),
        (LONGEST, Add, "dayTimeDuration PT1S", "FODT0002"),
        ("dayTimeDuration PT2H10M", Multiply, "double 2.1", "PT4H33M"),
        ("dayTimeDuration PT1S", Multiply, "double 1e308", "FODT0002"),
        ("dayTimeDuration PT1S", Multiply, "double NaN", "FOCA0005"),
        ("dayTimeDuration PT1S", Divide, "double INF", "PT0S"),
        ("dayTimeDuration PT1S", Divide, "integer 0", "FODT0002"),
        ("dayTimeDuration PT1S", Divide, "dayTimeDuration PT0S", "FOAR0001"),
        ("yearMonthDuration P3M", Divide, "integer -2", "-P1M"),
        ("yearMonthDuration P3M", Divide, "yearMonthDuration P1Y", "0.25"),
    ] {
        assert_eq!(
            outcome(arithmetic(op, &value(left), &value(right), 60)),
            expected,
            "{left} {op} {right}"
        );
    }
}
