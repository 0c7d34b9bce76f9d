//! The casting table.

use weaver_diag::wording::{quote, shorten};
use weaver_diag::{Fault, fault};

use super::AtomicType as T;
use super::date_time::year_range;
use super::duration::DURATION_RANGE;
use super::float::{parse_binary, parse_double};
use super::scanner::Invalid;
use super::{Atomic, AtomicType, DateTime, Decimal, Duration, Integer, Rounding, binary};
use crate::chars::{is_name, is_ncname, is_nmtoken, is_space, split_qname, trim_space};
use crate::{QName, Str};

impl Atomic {
    /// `cast as`. A string cast to `xs:QName` may have no prefix here: see [`Atomic::cast_with`].
    #[inline]
    pub fn cast(&self, target: AtomicType) -> Result<Self, Fault> {
        self.cast_with(target, &|_| None)
    }

    /// `cast as`, where `resolve` gives the namespace of a prefix, and of `""` the default one.
    pub fn cast_with(
        &self,
        target: AtomicType,
        resolve: &dyn Fn(&str) -> Option<Str>,
    ) -> Result<Self, Fault> {
        match (self, target) {
            _ if self.atomic_type() == target => Ok(self.clone()),
            (_, T::UntypedAtomic) => Ok(Self::Untyped(self.to_str())),
            (_, T::String) => Ok(self.to_str().into()),
            (_, T::AnyAtomicType | T::Notation) => {
                Err(fault!(XPST0080, "cannot cast to {target}, which is abstract"))
            }
            (_, T::Error) => Err(fault!(
                FORG0001,
                "cannot cast {} to {target}, which has no values",
                self.describe()
            )),
            _ if target.primitive() == T::String => Self::parse(&self.to_str(), target),
            (Self::Untyped(text) | Self::String(text, _), T::QName) => parse_qname(text, resolve),
            (Self::Untyped(text) | Self::String(text, _), _) => Self::parse(text, target),
            (Self::Boolean(value), _) if target.is_numeric() => Self::from(i64::from(*value))
                .cast(if target == T::Numeric { T::Double } else { target }),
            _ if self.is_numeric() => self.cast_number(target),
            (Self::Duration(value, _), _) if target.primitive() == T::Duration => {
                Ok(Self::Duration(value.restricted_to(target), target))
            }
            (Self::DateTime(value, T::DateTime | T::Date), T::DateTimeStamp)
                if value.timezone().is_none() =>
            {
                Err(fault!(
                    FORG0001,
                    "cannot cast {} to {target}: it has no time zone",
                    self.describe()
                ))
            }
            (Self::DateTime(value, kind @ (T::DateTime | T::DateTimeStamp | T::Date)), _)
                if target.is_date_or_time() && (*kind, target) != (T::Date, T::Time) =>
            {
                Ok(Self::DateTime(value.restricted_to(target), target))
            }
            (Self::Binary(bytes, _), T::HexBinary | T::Base64Binary) => {
                Ok(Self::Binary(bytes.clone(), target))
            }
            _ => Err(no_such_cast(self, target)),
        }
    }

    fn cast_number(&self, target: AtomicType) -> Result<Self, Fault> {
        let not_finite = || {
            fault!(
                FOCA0002,
                "cannot cast {} to {target}, whose values are finite numbers",
                self.describe()
            )
        };
        let cast = match target {
            T::Numeric => Some(self.clone()),
            T::Boolean => Some(self.effective_boolean()?.into()),
            T::Double => self.to_f64().map(Self::Double),
            T::Float => self.to_f32().map(Self::Float),
            T::Decimal => Some(self.to_decimal().ok_or_else(not_finite)?.into()),
            _ if target.is_integer() => {
                let whole = match self {
                    Self::Integer(value, _) => value.clone(),
                    Self::Decimal(value) => value.to_integer(Rounding::Truncate),
                    _ => self.to_f64().and_then(Integer::from_f64).ok_or_else(not_finite)?,
                };
                return restrict_integer(whole, target);
            }
            _ => None,
        };
        cast.ok_or_else(|| no_such_cast(self, target))
    }

    /// The value of type `target` that `text` spells, as a cast from a string gives it.
    #[inline]
    pub fn parse(text: &str, target: AtomicType) -> Result<Self, Fault> {
        let value = match target.primitive() {
            T::Double | T::Numeric => parse_double(text).map(Self::Double),
            T::Decimal if target == T::Decimal => Decimal::parse(text).map(Self::Decimal),
            T::Decimal => match Integer::parse(text) {
                Some(value) => return restrict_integer(value, target),
                None => None,
            },
            _ => return parse_other(text, target),
        };
        value.ok_or_else(|| invalid(text, target, Invalid::Form))
    }
}

fn parse_other(text: &str, target: AtomicType) -> Result<Atomic, Fault> {
    let of_form = |value: Option<Atomic>| value.ok_or(Invalid::Form);
    let value = match target.primitive() {
        T::Float => of_form(parse_binary(text).map(Atomic::Float)),
        T::Boolean => match trim_space(text) {
            "true" | "1" => Ok(true.into()),
            "false" | "0" => Ok(false.into()),
            _ => Err(Invalid::Form),
        },
        T::String => {
            of_form(restrict_string(text, target).map(|text| Atomic::String(text, target)))
        }
        T::UntypedAtomic => Ok(Atomic::Untyped(text.into())),
        T::AnyUri => Ok(Atomic::AnyUri(collapse(text))),
        T::Duration => Duration::parse(text, target).map(|value| Atomic::Duration(value, target)),
        T::HexBinary | T::Base64Binary => {
            of_form(binary::decode(text, target).map(|bytes| Atomic::Binary(bytes.into(), target)))
        }
        _ if target.is_date_or_time() => {
            DateTime::parse(text, target).map(|value| Atomic::DateTime(value, target))
        }
        _ => return Atomic::from(text).cast(target),
    };
    value.map_err(|reason| invalid(text, target, reason))
}

fn parse_qname(text: &str, resolve: &dyn Fn(&str) -> Option<Str>) -> Result<Atomic, Fault> {
    let (prefix, local) =
        split_qname(trim_space(text)).ok_or_else(|| invalid(text, T::QName, Invalid::Form))?;
    let namespace = match resolve(prefix) {
        Some(namespace) => namespace,
        None if prefix.is_empty() => Str::new(),
        None => {
            let (prefix, text) = (shorten(prefix), quote(text));
            return Err(fault!(
                FONS0004,
                "the prefix `{prefix}` of {text} is not bound to a namespace"
            )
            .with_hint("give the namespace with `QName(uri, name)`"));
        }
    };
    Ok(QName::new(&*namespace, prefix, local).into())
}

/// The `collapse` rule of the whitespace facet.
fn collapse(text: &str) -> Str {
    let text = trim_space(text);
    if !text.contains(is_space) {
        return text.into();
    }
    text.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").into()
}

fn restrict_string(text: &str, target: AtomicType) -> Option<Str> {
    let is_valid: fn(&str) -> bool = match target {
        T::String => return Some(text.into()),
        T::NormalizedString => return Some(text.replace(is_space, " ").into()),
        T::Token => return Some(collapse(text)),
        T::Language => is_language,
        T::NmToken => is_nmtoken,
        T::Name => is_name,
        _ => is_ncname,
    };
    Some(trim_space(text)).filter(|text| is_valid(text)).map(Str::from)
}

fn is_language(text: &str) -> bool {
    text.split('-').enumerate().all(|(index, part)| {
        let is_allowed =
            |byte: u8| byte.is_ascii_alphabetic() || index > 0 && byte.is_ascii_digit();
        (1..=8).contains(&part.len()) && part.bytes().all(is_allowed)
    })
}

#[inline]
fn restrict_integer(value: Integer, target: AtomicType) -> Result<Atomic, Fault> {
    if target != T::Integer {
        let nearest = value
            .as_i128()
            .unwrap_or_else(|| if value.is_negative() { i128::MIN } else { i128::MAX });
        let (least, greatest) = target.integer_bounds();
        if least.is_some_and(|least| nearest < least)
            || greatest.is_some_and(|greatest| nearest > greatest)
        {
            return Err(out_of_range(value, target));
        }
    }
    Ok(Atomic::Integer(value, target))
}

#[cold]
fn out_of_range(value: Integer, target: AtomicType) -> Fault {
    let range = match target.integer_bounds() {
        (Some(least), Some(greatest)) => format!("run from {least} to {greatest}"),
        (Some(least), None) => format!("start at {least}"),
        (None, greatest) => format!("end at {}", greatest.unwrap_or_default()),
    };
    fault!(
        FORG0001,
        "cannot cast {} to {target}, whose values {range}",
        Atomic::from(value).describe()
    )
}

#[cold]
fn no_such_cast(value: &Atomic, target: AtomicType) -> Fault {
    let source = value.atomic_type().primitive();
    fault!(XPTY0004, "cannot cast {} to {target}", value.describe())
        .with_note(format!("no value of {source} can be cast to {target}"))
}

#[cold]
fn invalid(text: &str, target: AtomicType, reason: Invalid) -> Fault {
    let message = format!("cannot cast {} to {target}", quote(text));
    match reason {
        Invalid::Form => {
            fault!(FORG0001, "{message}").with_note(format!("expected {}", form(target)))
        }
        Invalid::Component(name) => fault!(FORG0001, "{message}: there is no such {name}"),
        Invalid::Overflow if target.is_date_or_time() => {
            fault!(FODT0001, "{message}: the year is out of range").with_note(year_range())
        }
        Invalid::Overflow => {
            fault!(FODT0002, "{message}: it is too long").with_note(DURATION_RANGE)
        }
    }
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
