//! Checking and analysing a picture of the date formatting functions.

use std::ops::Range;

use weaver_diag::Fault;
use weaver_diag::wording::{printable, shorten};
use weaver_xdm::chars::is_space;

use super::digits::{DigitPattern, Side};
use super::english::Case;
use super::numbering::Numbering;
use super::{Located, invalid_picture, span_of, text_of};

/// A picture of `fn:format-dateTime`, `fn:format-date` or `fn:format-time`.
pub(crate) struct DatePicture {
    pub(super) parts: Vec<Part>,
}

pub(super) enum Part {
    Literal(String),
    Marker(Marker),
}

/// What stands between square brackets.
pub(super) struct Marker {
    pub component: Component,
    pub style: Style,
    /// The second presentation modifier.
    pub variant: Option<char>,
    pub min_width: usize,
    pub max_width: Option<usize>,
    pub span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Component {
    Year,
    Month,
    Day,
    DayOfYear,
    DayOfWeek,
    WeekOfYear,
    WeekOfMonth,
    Era,
    Hour,
    HourOfHalfDay,
    HalfDay,
    Minute,
    Second,
    Fraction,
    Zone,
    ZoneFromGmt,
    Calendar,
}

pub(super) enum Style {
    Number(Numbering),
    Name(Case),
    /// A military time zone letter.
    Letter,
}

impl DatePicture {
    pub fn parse(picture: &str) -> Result<Self, Fault> {
        parts(&picture.char_indices().collect::<Vec<_>>()).map(|parts| Self { parts }).map_err(
            |fault| if fault.code() == "FODF1310" { fault.with_code("FOFD1340") } else { fault },
        )
    }
}

fn parts(mut rest: &[Located]) -> Result<Vec<Part>, Fault> {
    let mut parts = Vec::new();
    loop {
        let (literal, length) = match rest {
            [] => return Ok(parts),
            [(_, '['), (_, '['), ..] => ('[', 2),
            [(_, ']'), (_, ']'), ..] => (']', 2),
            [(_, ']'), ..] => {
                return Err(invalid_picture(&rest[..1], "this `]` closes nothing")
                    .with_hint("for the character itself, write `]]`"));
            }
            [(_, '['), ..] => {
                let close = rest.iter().position(|&(_, c)| c == ']').ok_or_else(|| {
                    invalid_picture(&rest[..1], "this `[` has no `]` to close it")
                        .with_hint("for the character itself, write `[[`")
                })?;
                parts.push(Part::Marker(Marker::parse(&rest[..=close])?));
                rest = &rest[close + 1..];
                continue;
            }
            [(_, c), ..] => (*c, 1),
        };
        match parts.last_mut() {
            Some(Part::Literal(text)) => text.push(literal),
            _ => parts.push(Part::Literal(literal.into())),
        }
        rest = &rest[length..];
    }
}

impl Marker {
    fn parse(bracketed: &[Located]) -> Result<Self, Fault> {
        let inside = &bracketed[1..bracketed.len() - 1];
        let chars: Vec<Located> = inside.iter().copied().filter(|&(_, c)| !is_space(c)).collect();
        let Some((&(_, letter), rest)) = chars.split_first() else {
            return Err(invalid_picture(bracketed, "expected a component between the brackets")
                .with_hint(COMPONENTS_HINT));
        };
        let component = Component::of(letter).ok_or_else(|| {
            invalid_picture(&chars[..1], format!("`{letter}` is not a component of a date or time"))
                .with_hint(COMPONENTS_HINT)
        })?;
        let (modifiers, (min_width, max_width)) = match rest.iter().rposition(|&(_, c)| c == ',') {
            Some(comma) => (&rest[..comma], width(&rest[comma..])?),
            None => (rest, (0, None)),
        };
        let (token, variant) = match modifiers {
            [token @ .., (_, last @ ('a' | 't' | 'c' | 'o'))] if !token.is_empty() => {
                (token, Some(*last))
            }
            _ => (modifiers, None),
        };
        let style = component.style(token)?.unwrap_or_else(|| component.default_style());
        Ok(Self { component, style, variant, min_width, max_width, span: span_of(bracketed) })
    }
}

const COMPONENTS_HINT: &str = "the components are Y (year), M (month), D (day), d (day of year), \
    F (weekday), W and w (week), H and h (hour), P (am/pm), m (minute), s (second), f (fraction), \
    Z and z (time zone), C (calendar) and E (era)";

/// `"," min-width ("-" max-width)?`
fn width(modifier: &[Located]) -> Result<(usize, Option<usize>), Fault> {
    let text = text_of(&modifier[1..]);
    let refuse = |problem: &str| {
        let text = printable(&shorten(&text)).into_owned();
        invalid_picture(modifier, format!("the width `,{text}` {problem}"))
    };
    let bound = |text: &str| match text {
        "*" => Ok(None),
        _ if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) => {
            Err(refuse("is not of the form `,2`, `,2-4` or `,*-3`"))
        }
        _ => match text.parse().unwrap_or(usize::MAX) {
            0 => Err(refuse("must be at least 1")),
            bound => Ok(Some(bound)),
        },
    };
    let (min, max) = text.split_once('-').unwrap_or((&text, "*"));
    let (min, max) = (bound(min)?.unwrap_or(0), bound(max)?);
    if max.is_some_and(|max| max < min) {
        return Err(refuse("has a maximum below its minimum"));
    }
    Ok((min, max))
}

impl Component {
    fn of(letter: char) -> Option<Self> {
        Some(match letter {
            'Y' => Self::Year,
            'M' => Self::Month,
            'D' => Self::Day,
            'd' => Self::DayOfYear,
            'F' => Self::DayOfWeek,
            'W' => Self::WeekOfYear,
            'w' => Self::WeekOfMonth,
            'E' => Self::Era,
            'H' => Self::Hour,
            'h' => Self::HourOfHalfDay,
            'P' => Self::HalfDay,
            'm' => Self::Minute,
            's' => Self::Second,
            'f' => Self::Fraction,
            'Z' => Self::Zone,
            'z' => Self::ZoneFromGmt,
            'C' => Self::Calendar,
            _ => return None,
        })
    }

    pub fn is_zone(self) -> bool {
        matches!(self, Self::Zone | Self::ZoneFromGmt)
    }

    fn is_name_only(self) -> bool {
        matches!(self, Self::Era | Self::HalfDay | Self::Calendar)
    }

    /// The style that a format token asks for, where this component can be shown in it.
    fn style(self, token: &[Located]) -> Result<Option<Style>, Fault> {
        let has_name =
            self.is_name_only() || self.is_zone() || matches!(self, Self::Month | Self::DayOfWeek);
        Ok(match text_of(token).as_str() {
            "n" if has_name => Some(Style::Name(Case::Lower)),
            "N" if has_name => Some(Style::Name(Case::Upper)),
            "Nn" if has_name => Some(Style::Name(Case::Title)),
            "Z" if self.is_zone() => Some(Style::Letter),
            _ if self == Self::Fraction || self.is_zone() => {
                let side = if self == Self::Fraction { Side::Fraction } else { Side::Whole };
                DigitPattern::parse(token, side)?.map(Numbering::Digits).map(Style::Number)
            }
            _ => Numbering::parse(token)?.filter(|_| !self.is_name_only()).map(Style::Number),
        })
    }

    fn default_style(self) -> Style {
        Style::Number(Numbering::Digits(match self {
            Self::DayOfWeek | Self::Era | Self::HalfDay | Self::Calendar => {
                return Style::Name(Case::Lower);
            }
            Self::Zone | Self::ZoneFromGmt => super::zone::default_pattern(),
            Self::Minute | Self::Second => DigitPattern::plain(2),
            _ => DigitPattern::plain(1),
        }))
    }
}
