//! Writing a date or a time by its picture.

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::{AtomicType, DateTime, QName};

use super::date_picture::{Component, DatePicture, Marker, Part, Style};
use super::digits::DigitPattern;
use super::english::{Case, DAYS, MONTHS};
use super::numbering::Numbering;
use super::zone;

/// The calendars that the specification lists and that we do not have.
#[rustfmt::skip]
const OTHER_CALENDARS: [&str; 25] = [
    "AH", "AME", "AM", "AP", "AS", "BE", "CB", "CL", "CS", "EE", "FE", "JE", "KE", "KY", "ME", "MS",
    "NS", "OS", "RS", "SE", "SH", "SS", "TE", "VE", "VS",
];

/// A way to name the years of the Gregorian calendar.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Calendar {
    /// The year as the value has it, with the eras AD and BC.
    #[default]
    Unspecified,
    AnnoDomini,
    CommonEra,
    Iso,
    /// Shown as [`Calendar::AnnoDomini`], with a note that says so.
    Unsupported,
}

impl Calendar {
    pub fn named(name: &QName) -> Result<Self, Fault> {
        Ok(match name.local() {
            _ if !name.namespace().is_empty() => Self::Unsupported,
            "AD" => Self::AnnoDomini,
            "CE" => Self::CommonEra,
            "ISO" => Self::Iso,
            other if OTHER_CALENDARS.contains(&other) => Self::Unsupported,
            other => {
                return Err(fault!(FOFD1340, "{} is not the name of a calendar", quote(other))
                    .with_hint("pass `'AD'`, `'CE'` or `'ISO'`, or `()` for the default"));
            }
        })
    }

    /// The number of a year within its era. Historians have no year 0.
    fn year_of_era(self, year: i64) -> u64 {
        let skips_zero = year <= 0 && !matches!(self, Self::Unspecified | Self::Iso);
        year.unsigned_abs() + u64::from(skips_zero)
    }

    fn era(self, year: i64) -> &'static str {
        match self {
            Self::Iso if year < 0 => "-",
            Self::Iso => "",
            Self::CommonEra if year <= 0 => "BCE",
            _ if year <= 0 => "BC",
            _ => self.name(),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Iso => "ISO",
            Self::CommonEra => "CE",
            _ => "AD",
        }
    }
}

/// The last three arguments of a date formatting function.
#[derive(Default)]
pub(crate) struct Locale<'a> {
    pub language: Option<&'a str>,
    pub calendar: Calendar,
    pub place: Option<&'a str>,
}

impl Locale<'_> {
    /// Whether the language is a well-formed tag of one other than English.
    fn is_foreign(&self) -> bool {
        let is_subtag = |subtag: &str| {
            (1..=8).contains(&subtag.len()) && subtag.bytes().all(|b| b.is_ascii_alphanumeric())
        };
        self.language.is_some_and(|language| {
            let primary = language.split('-').next().unwrap_or_default();
            language.split('-').all(is_subtag) && !primary.eq_ignore_ascii_case("en")
        })
    }
}

impl DatePicture {
    /// Writes `value`, which is of the primitive type `kind`. `check_size` is told of the length
    /// as it grows.
    pub fn format(
        &self,
        value: DateTime,
        kind: AtomicType,
        locale: &Locale<'_>,
        check_size: impl Fn(usize) -> Result<(), Fault>,
    ) -> Result<String, Fault> {
        let placed = locale.place.and_then(|place| zone::at_place(value, kind, place));
        let (value, zone_name) = placed.unwrap_or((value, None));
        let mut out = String::new();
        if locale.is_foreign() {
            out += "[Language: en]";
        }
        if locale.calendar == Calendar::Unsupported {
            out += "[Calendar: AD]";
        }
        for part in &self.parts {
            match part {
                Part::Literal(text) => out += text,
                Part::Marker(marker) => {
                    marker.check_available_in(kind)?;
                    let start = out.len();
                    check_size(start.saturating_add(marker.min_width))?;
                    if marker.component.is_zone() {
                        zone::write(&mut out, marker, value.timezone(), zone_name.as_deref());
                    } else {
                        marker.write(&mut out, &value, locale.calendar);
                    }
                    marker.pad(&mut out, start);
                }
            }
            check_size(out.len())?;
        }
        Ok(out)
    }
}

impl Marker {
    fn check_available_in(&self, kind: AtomicType) -> Result<(), Fault> {
        use Component::*;
        let (lacking, name) = match self.component {
            Year => (AtomicType::Time, "year"),
            Month => (AtomicType::Time, "month"),
            Day | DayOfYear | DayOfWeek => (AtomicType::Time, "day"),
            WeekOfYear | WeekOfMonth => (AtomicType::Time, "week"),
            Era => (AtomicType::Time, "era"),
            Hour | HourOfHalfDay | HalfDay => (AtomicType::Date, "hour"),
            Minute => (AtomicType::Date, "minute"),
            Second | Fraction => (AtomicType::Date, "second"),
            Zone | ZoneFromGmt | Calendar => return Ok(()),
        };
        if kind != lacking {
            return Ok(());
        }
        let hint = match self.component {
            Month => "the minute is `[m]`, in lower case",
            Minute => "the month is `[M]`, in upper case",
            _ => "use `format-dateTime` for a value with both a date and a time",
        };
        Err(fault!(FOFD1350, "the picture asks for the {name}, and an {kind} has none")
            .with_hint(hint)
            .in_operand(1)
            .within(self.span.clone()))
    }

    fn write(&self, out: &mut String, value: &DateTime, calendar: Calendar) {
        match (&self.style, self.component) {
            (Style::Name(case), _) => self.write_name(out, *case, self.name(value, calendar)),
            (Style::Number(Numbering::Digits(pattern)), Component::Fraction) => {
                self.write_fraction(out, pattern, value.nanosecond());
            }
            (Style::Number(numbering), _) => {
                self.write_number(out, numbering, self.number(value, calendar));
            }
            (Style::Letter, _) => {}
        }
    }

    fn name(&self, value: &DateTime, calendar: Calendar) -> &'static str {
        match self.component {
            Component::Month => MONTHS[usize::from(value.month() - 1)],
            Component::DayOfWeek => DAYS[usize::from(value.day_of_week() - 1)],
            Component::HalfDay if value.hour() < 12 => "Am",
            Component::HalfDay => "Pm",
            Component::Era => calendar.era(value.year()),
            _ => calendar.name(),
        }
    }

    fn number(&self, value: &DateTime, calendar: Calendar) -> u64 {
        u64::from(match self.component {
            Component::Year => {
                let year = calendar.year_of_era(value.year());
                let modulus =
                    self.year_digits().and_then(|n| 10u64.checked_pow(n.try_into().ok()?));
                return modulus.map_or(year, |modulus| year % modulus);
            }
            Component::DayOfYear => return value.day_of_year().into(),
            Component::Month => value.month(),
            Component::Day => value.day(),
            Component::DayOfWeek => value.day_of_week(),
            Component::WeekOfYear => value.week_of_year(),
            Component::WeekOfMonth => value.week_of_month(),
            Component::Hour => value.hour(),
            Component::HourOfHalfDay => (value.hour() + 11) % 12 + 1,
            Component::Minute => value.minute(),
            _ => value.second(),
        })
    }

    /// How many of a year's last digits are kept.
    fn year_digits(&self) -> Option<usize> {
        self.max_width.or(match &self.style {
            Style::Number(Numbering::Digits(pattern)) if pattern.size > 1 => Some(pattern.size),
            _ => None,
        })
    }

    fn write_number(&self, out: &mut String, numbering: &Numbering, number: u64) {
        let ordinal = self.variant == Some('o');
        let digits = number.to_string();
        match numbering {
            Numbering::Digits(pattern) if self.min_width > 0 || self.max_width.is_some() => {
                let cut = self.max_width.filter(|_| self.component == Component::Year);
                let mandatory =
                    pattern.mandatory.max(self.min_width).min(cut.unwrap_or(usize::MAX));
                Numbering::Digits(DigitPattern { mandatory, ..pattern.clone() })
                    .write(out, &digits, ordinal);
            }
            _ => numbering.write(out, &digits, ordinal),
        }
    }

    fn write_name(&self, out: &mut String, case: Case, name: &str) {
        const ABBREVIATION: usize = 3;
        let length = match self.max_width {
            Some(max) if max < name.len() => max.min(self.min_width.max(ABBREVIATION)),
            _ => name.len(),
        };
        case.write(out, &name[..length]);
    }

    fn write_fraction(&self, out: &mut String, pattern: &DigitPattern, nanosecond: u32) {
        let min = pattern.mandatory.max(self.min_width);
        let max = match self.max_width {
            Some(max) => max.max(pattern.size),
            None if pattern.size == 1 => usize::MAX,
            None => pattern.size.max(min),
        };
        let digits = format!("{nanosecond:09}");
        let kept = digits[..max.min(digits.len())].trim_end_matches('0');
        pattern.grouping.write_fraction(out, kept, min, pattern.zero);
    }

    /// Pads what was written from `start` on. A component that is absent stays so.
    fn pad(&self, out: &mut String, start: usize) {
        if self.min_width > 0 && out.len() > start {
            let missing = self.min_width.saturating_sub(out[start..].chars().count());
            out.extend(std::iter::repeat_n(' ', missing));
        }
    }
}
