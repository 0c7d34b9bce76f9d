//! Time zones in a formatted date.

use weaver_xdm::{AtomicType, DateTime};

use super::date_picture::{Component, Marker, Style};
use super::digits::{DigitPattern, Grouping};
use super::numbering::Numbering;

/// The names that offsets go by where no IANA zone says better.
const USUAL_NAMES: [(i16, &str); 10] = [
    (-600, "HST"),
    (-540, "AKST"),
    (-480, "PST"),
    (-420, "MST"),
    (-360, "CST"),
    (-300, "EST"),
    (-240, "EDT"),
    (0, "GMT"),
    (60, "CET"),
    (330, "IST"),
];

/// Military letters, from twelve hours west to twelve east.
const LETTERS: &[u8; 25] = b"YXWVUTSRQPONZABCDEFGHIKLM";

/// `01:01`.
pub(super) fn default_pattern() -> DigitPattern {
    DigitPattern { grouping: Grouping::fixed(vec![(2, ':')]), ..DigitPattern::plain(4) }
}

/// Writes an offset in minutes. `name` is what the IANA zone calls it, or empty if that has no name.
pub(super) fn write(out: &mut String, marker: &Marker, offset: Option<i16>, name: Option<&str>) {
    let Some(offset) = offset else {
        return out.extend(matches!(marker.style, Style::Letter).then_some('J'));
    };
    let usual_name =
        || USUAL_NAMES.iter().find(|(known, _)| *known == offset).map(|(_, name)| *name);
    match (&marker.style, name.or_else(usual_name)) {
        (Style::Name(case), Some(name)) if !name.is_empty() => case.write(out, name),
        (Style::Letter, _) if offset % 60 == 0 && offset.abs() <= 12 * 60 => {
            out.push(LETTERS[(offset / 60 + 12) as usize].into());
        }
        (Style::Number(_), _) if offset == 0 && marker.variant == Some('t') => out.push('Z'),
        (Style::Number(Numbering::Digits(pattern)), _) => {
            write_offset(out, marker, pattern, offset)
        }
        _ => write_offset(out, marker, &default_pattern(), offset),
    }
}

fn write_offset(out: &mut String, marker: &Marker, pattern: &DigitPattern, offset: i16) {
    if marker.component == Component::ZoneFromGmt {
        out.push_str("GMT");
    }
    out.push(if offset < 0 { '-' } else { '+' });
    let (hours, minutes) = (offset.abs() / 60, offset.abs() % 60);
    let (hour_width, separator, has_minutes) = match pattern.grouping.first() {
        Some((position, separator)) => {
            (pattern.mandatory.saturating_sub(position), Some(separator), true)
        }
        None if pattern.size <= 2 => (pattern.mandatory, Some(':'), minutes != 0),
        None => (pattern.mandatory.saturating_sub(2), None, true),
    };
    let ungrouped = Grouping::default();
    ungrouped.write_whole(out, &hours.to_string(), hour_width, pattern.zero);
    if has_minutes {
        out.extend(separator);
        ungrouped.write_whole(out, &minutes.to_string(), 2, pattern.zero);
    }
}

/// The value as the clocks of an IANA zone show it, and the name of their offset. `None` for
/// another kind of place, and for a value with no time zone.
#[cfg(feature = "time-zones")]
pub(super) fn at_place(
    value: DateTime,
    kind: AtomicType,
    place: &str,
) -> Option<(DateTime, Option<String>)> {
    use std::sync::LazyLock;

    use jiff::Timestamp;
    use jiff::tz::TimeZoneDatabase;

    // The bundled copy, since the library reads no files.
    static ZONES: LazyLock<TimeZoneDatabase> = LazyLock::new(TimeZoneDatabase::bundled);
    // January and July of 2100, when each zone is taken to keep its latest rules.
    const SEASONS: [i64; 2] = [4_102_444_800, 4_118_083_200];

    let instant = value.unix_seconds(value.timezone()?);
    // Country codes come first: `GB` and `NZ` are also old names of zones.
    let zone = ZONES.get(place).ok().filter(|_| place.len() > 2)?;
    let info_at = |seconds| Some(zone.to_offset_info(Timestamp::from_second(seconds).ok()?));
    let info = match kind {
        // Without a date there is no telling summer from winter, so standard time it is.
        AtomicType::Time => {
            SEASONS.into_iter().filter_map(info_at).min_by_key(|info| info.offset())
        }
        _ => info_at(instant),
    }?;
    let offset = i16::try_from(info.offset().seconds() / 60).ok()?;
    let name = Some(info.abbreviation()).filter(|name| !name.starts_with(['+', '-']));
    Some((value.adjusted_to(Some(offset)).ok()?, Some(name.unwrap_or_default().to_owned())))
}

/// Without the feature `time-zones` no place is recognized, which the specification allows.
#[cfg(not(feature = "time-zones"))]
pub(super) fn at_place(_: DateTime, _: AtomicType, _: &str) -> Option<(DateTime, Option<String>)> {
    None
}
