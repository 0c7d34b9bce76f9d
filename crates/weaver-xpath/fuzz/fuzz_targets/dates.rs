//! Two lines: a date, a time or a duration of any type, and a duration to move it by.

#![no_main]

use std::sync::LazyLock;

use weaver_fuzz::Query;
use weaver_xpath::Sequence;

const VARIABLES: [&str; 2] = ["text", "duration"];
const OUT_OF_RANGE: [&str; 2] = ["FODT0001", "FODT0002"];

static ROUND_TRIPS: LazyLock<Query<2>> = LazyLock::new(|| {
    let types = "dateTime dateTimeStamp date time gYearMonth gYear gMonthDay gDay gMonth \
        duration yearMonthDuration dayTimeDuration";
    let law = |to: &str| {
        format!(
            "$text[. castable as xs:{to}] ! xs:{to}(.)
                ! (xs:{to}(string(.)) eq ., string(xs:{to}(string(.))) eq string(.))"
        )
    };
    Query::new(VARIABLES, &types.split(' ').map(law).collect::<Vec<_>>().join(", "))
});

static ARITHMETIC: LazyLock<Query<2>> = LazyLock::new(|| {
    let laws = "for $at in $text[. castable as xs:dateTime] ! xs:dateTime(.) return (
        dateTime(xs:date($at), xs:time($at)) eq $at,
        adjust-dateTime-to-timezone(adjust-dateTime-to-timezone($at), xs:dayTimeDuration('PT14H')) eq $at,
        for $by in $duration[. castable as xs:dayTimeDuration] ! xs:dayTimeDuration(.)
        return ($at + $by - $at eq $by, $at + $by - $by eq $at,
            string(xs:time($at) + $by) eq string(xs:time($at + $by))),
        for $by in $duration[. castable as xs:yearMonthDuration] ! xs:yearMonthDuration(.)
        return day-from-dateTime($at + $by) le day-from-dateTime($at))";
    Query::new(VARIABLES, laws)
});

static IETF: LazyLock<Query<1>> = LazyLock::new(|| {
    Query::new(["text"], "parse-ietf-date($text) ! (xs:dateTime(string(.)) eq .)")
});

static SCALING: LazyLock<Query<2>> = LazyLock::new(|| {
    let scale = "(if (contains($text, 'T')) then xs:dayTimeDuration($text) else xs:yearMonthDuration($text))
        ! (. + ., . * number($duration), . div number($duration), avg((., .)), . div .)";
    Query::new(VARIABLES, scale)
});

static UNIX_TIME: LazyLock<Query<1>> = LazyLock::new(|| {
    let seconds = "floor((xs:dateTimeStamp($text) - xs:dateTime('1970-01-01T00:00:00Z'))
        div xs:dayTimeDuration('PT1S'))";
    Query::new(["text"], seconds)
});

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (text, duration) = input.split_once('\n').unwrap_or((input, ""));
    ROUND_TRIPS.assert_holds([text, duration], &[]);
    ARITHMETIC.assert_holds([text, duration], &OUT_OF_RANGE);
    IETF.assert_holds([text], &["FORG0010", "FODT0001"]);
    let _ = SCALING.run::<Sequence>([text, duration]);
    if let (Ok(ours), Ok(theirs)) = (UNIX_TIME.run::<i64>([text]), text.parse::<jiff::Timestamp>())
    {
        assert_eq!(i128::from(ours), theirs.as_nanosecond().div_euclid(1_000_000_000));
    }
});
