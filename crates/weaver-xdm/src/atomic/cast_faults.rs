//! What to say when a value is not valid for the target of a cast.

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};

use super::AtomicType as T;
use super::date_time::year_range;
use super::duration::DURATION_RANGE;
use super::lexical::read;
use super::scanner::Invalid;
use super::{AtomicType, parse_double};
use crate::chars::trim_space;

/// Longer text is not tried as other types.
const MAX_GUESSED_BYTES: usize = 64;

#[cold]
pub(super) fn out_of_range(found: &str, target: AtomicType) -> Fault {
    let range = match target.integer_bounds() {
        (Some(least), Some(greatest)) => format!("run from {least} to {greatest}"),
        (Some(least), None) => format!("start at {least}"),
        (None, greatest) => format!("end at {}", greatest.unwrap_or_default()),
    };
    fault!(FORG0001, "cannot cast {found} to {target}, whose values {range}")
}

#[cold]
pub(super) fn invalid(text: &str, target: AtomicType, reason: Invalid) -> Fault {
    let found = quote(text);
    let message = format!("cannot cast {found} to {target}");
    match reason {
        Invalid::Form => {
            let fault =
                fault!(FORG0001, "{message}").with_note(format!("expected {}", form(target)));
            way_out(trim_space(text), target).into_iter().fold(fault, Fault::with_hint)
        }
        Invalid::Bounds => out_of_range(&found, target),
        Invalid::Component(name) => fault!(FORG0001, "{message}: there is no such {name}"),
        Invalid::Overflow if target.is_date_or_time() => {
            fault!(FODT0001, "{message}: the year is out of range").with_note(year_range())
        }
        Invalid::Overflow => {
            fault!(FODT0002, "{message}: it is too long").with_note(DURATION_RANGE)
        }
    }
}

fn way_out(text: &str, target: AtomicType) -> Option<String> {
    if text.is_empty() {
        return Some("leave out the empty values with `[normalize-space()]`".to_owned());
    }
    if text.len() > MAX_GUESSED_BYTES {
        return None;
    }
    let likely: &[AtomicType] = match target.primitive() {
        _ if target.is_numeric() => {
            &[T::Decimal, T::Double, T::Date, T::DateTime, T::Time, T::DayTimeDuration]
        }
        _ if target.is_date_or_time() => &[T::Date, T::DateTime, T::Time, T::GYearMonth],
        T::Duration => &[T::DayTimeDuration, T::YearMonthDuration, T::Duration],
        _ => &[],
    };
    if let Some(kind) = likely.iter().find(|kind| read(text, **kind).is_ok()) {
        return Some(format!("the text is an {kind}: convert it with `{kind}(…)` first"));
    }
    let is_grouped = target.is_numeric() && parse_double(&text.replace([',', ' '], "")).is_some();
    is_grouped.then(|| {
        "a number has `.` for its point and no separators: mend it with `translate`".to_owned()
    })
}

/// The lexical form of a type, in words.
fn form(target: AtomicType) -> &'static str {
    match target {
        T::Boolean => "`true`, `false`, `1` or `0`",
        T::Double | T::Float | T::Numeric => {
            "a number such as `12`, `-0.5` or `1.5e3`, or `INF`, `-INF` or `NaN`"
        }
        T::Decimal => "digits with an optional sign and point, such as `-12.5`",
        _ if target.is_integer() => "digits with an optional sign, such as `42`",
        T::DateTime => {
            "`YYYY-MM-DDThh:mm:ss` and an optional time zone, such as `2024-03-31T18:30:00Z`"
        }
        T::DateTimeStamp => "`YYYY-MM-DDThh:mm:ss` and a time zone, such as `2024-03-31T18:30:00Z`",
        T::Date => "`YYYY-MM-DD` and an optional time zone, such as `2024-03-31`",
        T::Time => "`hh:mm:ss` and an optional time zone, such as `18:30:00+02:00`",
        T::GYearMonth => "`YYYY-MM` and an optional time zone, such as `2024-03`",
        T::GYear => "`YYYY` and an optional time zone, such as `2024`",
        T::GMonthDay => "`--MM-DD` and an optional time zone, such as `--03-31`",
        T::GMonth => "`--MM` and an optional time zone, such as `--03`",
        T::GDay => "`---DD` and an optional time zone, such as `---31`",
        T::Duration => "`PnYnMnDTnHnMnS` with at least one part, such as `P1Y2M` or `PT90M`",
        T::YearMonthDuration => "`PnYnM` with at least one part, such as `P1Y2M`",
        T::DayTimeDuration => "`PnDTnHnMnS` with at least one part, such as `P2D` or `PT90M`",
        T::HexBinary => "pairs of hexadecimal digits, such as `0FB7`",
        T::Base64Binary => "Base64 in groups of four characters, padded with `=`, such as `D7c=`",
        T::QName => "a name with an optional prefix, such as `xs:date`",
        T::Language => "a language tag such as `en` or `de-CH`",
        T::NmToken => "one or more of the characters of XML names",
        T::Name => "an XML name",
        _ => "an XML name without a colon",
    }
}
