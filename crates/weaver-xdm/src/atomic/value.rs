//! The atomic value.

use std::fmt;
use std::sync::Arc;

use weaver_diag::wording::{quote, shorten};
use weaver_diag::{Fault, fault};

use super::{AtomicType, DateTime, Decimal, Duration, Integer, binary, float};
use crate::{QName, Str};

/// A value of a built-in atomic type. `Display` gives its canonical form.
///
/// Make one with `From`, [`Atomic::parse`] or [`Atomic::cast`].
// Where a variant holds a type, it is the value's exact type, and the value must be valid for it.
#[derive(Clone, Debug)]
pub enum Atomic {
    /// `xs:untypedAtomic`: the text of a node.
    #[doc(hidden)]
    Untyped(Str),
    /// `xs:string` and the types derived from it.
    #[doc(hidden)]
    String(Str, AtomicType),
    /// `xs:anyURI`.
    #[doc(hidden)]
    AnyUri(Str),
    /// `xs:boolean`.
    #[doc(hidden)]
    Boolean(bool),
    /// `xs:integer` and the types derived from it.
    #[doc(hidden)]
    Integer(Integer, AtomicType),
    /// `xs:decimal`.
    #[doc(hidden)]
    Decimal(Decimal),
    /// `xs:float`.
    #[doc(hidden)]
    Float(f32),
    /// `xs:double`.
    #[doc(hidden)]
    Double(f64),
    /// `xs:dateTime`, `xs:dateTimeStamp`, `xs:date`, `xs:time` and the five Gregorian parts.
    #[doc(hidden)]
    DateTime(DateTime, AtomicType),
    /// `xs:duration`, `xs:yearMonthDuration` and `xs:dayTimeDuration`.
    #[doc(hidden)]
    Duration(Duration, AtomicType),
    /// `xs:QName`.
    #[doc(hidden)]
    QName(QName),
    /// `xs:hexBinary` and `xs:base64Binary`.
    #[doc(hidden)]
    Binary(Arc<[u8]>, AtomicType),
}

const _: () = assert!(size_of::<Option<Option<Atomic>>>() <= 32);

/// Past this many digits a message gives a number's size, since printing it would take long.
const MAX_DESCRIBED_DIGITS: u64 = 10_000;

impl Atomic {
    /// The value's exact type.
    #[inline]
    pub fn atomic_type(&self) -> AtomicType {
        match self {
            Self::Untyped(_) => AtomicType::UntypedAtomic,
            Self::AnyUri(_) => AtomicType::AnyUri,
            Self::Boolean(_) => AtomicType::Boolean,
            Self::Decimal(_) => AtomicType::Decimal,
            Self::Float(_) => AtomicType::Float,
            Self::Double(_) => AtomicType::Double,
            Self::QName(_) => AtomicType::QName,
            Self::String(_, kind)
            | Self::Integer(_, kind)
            | Self::DateTime(_, kind)
            | Self::Duration(_, kind)
            | Self::Binary(_, kind) => *kind,
        }
    }

    /// The canonical form, which a cast to `xs:string` gives.
    pub fn to_str(&self) -> Str {
        match self {
            Self::Untyped(text) | Self::String(text, _) | Self::AnyUri(text) => text.clone(),
            Self::Boolean(value) => if *value { "true" } else { "false" }.into(),
            Self::Integer(Integer::Small(value), _) => itoa::Buffer::new().format(*value).into(),
            Self::Integer(value, _) => value.to_string().into(),
            Self::Decimal(value) => value.to_str(),
            Self::Float(value) => float::canonical(*value),
            Self::Double(value) => float::canonical(*value),
            Self::DateTime(value, kind) => value.canonical(*kind),
            Self::Duration(value, kind) => value.canonical(*kind),
            Self::QName(name) => name.to_string().into(),
            Self::Binary(bytes, kind) => binary::encode(bytes, *kind).into(),
        }
    }

    /// The text of a string, a URI or an untyped value.
    #[inline]
    pub fn as_str(&self) -> Option<&Str> {
        match self {
            Self::Untyped(text) | Self::String(text, _) | Self::AnyUri(text) => Some(text),
            _ => None,
        }
    }

    /// The value of an integer that fits.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        match self {
            Self::Integer(value, _) => value.as_i64(),
            _ => None,
        }
    }

    /// A number as the nearest double.
    #[inline]
    pub fn to_f64(&self) -> Option<f64> {
        match self {
            Self::Integer(value, _) => Some(value.to_f64()),
            Self::Decimal(value) => Some(value.to_f64()),
            Self::Float(value) => Some((*value).into()),
            Self::Double(value) => Some(*value),
            _ => None,
        }
    }

    pub(super) fn to_f32(&self) -> Option<f32> {
        match self {
            Self::Integer(value, _) => Some(value.to_f32()),
            Self::Decimal(value) => Some(value.to_f32()),
            _ => self.to_f64().map(|value| value as f32),
        }
    }

    /// The exact value of a finite number.
    #[inline]
    #[doc(hidden)]
    pub fn to_decimal(&self) -> Option<Decimal> {
        match self {
            Self::Integer(value, _) => Some(value.into()),
            Self::Decimal(value) => Some(value.clone()),
            _ => Decimal::from_f64(self.to_f64()?),
        }
    }

    /// Whether it is a number.
    #[inline]
    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Integer(..) | Self::Decimal(_) | Self::Float(_) | Self::Double(_))
    }

    /// Whether it is the float or the double NaN.
    #[inline]
    pub fn is_nan(&self) -> bool {
        match self {
            Self::Float(value) => value.is_nan(),
            Self::Double(value) => value.is_nan(),
            _ => false,
        }
    }

    /// The size in digits of an integer or a decimal, found in constant time; 0 for other values.
    #[doc(hidden)]
    #[inline]
    pub fn digit_count(&self) -> u64 {
        match self {
            Self::Integer(value, _) => value.digit_count(),
            Self::Decimal(value) => value.digit_count(),
            _ => 0,
        }
    }

    /// The effective boolean value, which only booleans, numbers and text have.
    #[inline]
    pub fn effective_boolean(&self) -> Result<bool, Fault> {
        match self {
            Self::Boolean(value) => Ok(*value),
            Self::Untyped(text) | Self::String(text, _) | Self::AnyUri(text) => {
                Ok(!text.is_empty())
            }
            Self::Integer(value, _) => Ok(!value.is_zero()),
            Self::Decimal(value) => Ok(!value.is_zero()),
            Self::Float(value) => Ok(value.abs() > 0.0),
            Self::Double(value) => Ok(value.abs() > 0.0),
            _ => Err(self.neither_true_nor_false()),
        }
    }

    #[cold]
    fn neither_true_nor_false(&self) -> Fault {
        fault!(FORG0006, "{} is neither true nor false", self.describe())
            .with_note(
                "a condition needs a boolean, a string, a number, nodes or the empty sequence",
            )
            .with_hint("to test whether there is a value, use `exists(…)`")
    }

    /// The type and the value for a message, cut short: `xs:string "abc"`, `xs:integer 7`.
    #[doc(hidden)]
    pub fn describe(&self) -> String {
        let kind = self.atomic_type();
        match self.digit_count() {
            digits if digits > MAX_DESCRIBED_DIGITS => format!("{kind} of about {digits} digits"),
            _ if self.is_numeric() || kind == AtomicType::Boolean => {
                format!("{kind} {}", shorten(&self.to_str()))
            }
            _ => format!("{kind} {}", quote(&self.to_str())),
        }
    }
}

impl fmt::Display for Atomic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.to_str())
    }
}

macro_rules! conversions {
    ($($source:ty: |$value:ident| $atomic:expr,)*) => {$(
        impl From<$source> for Atomic {
            #[inline]
            fn from($value: $source) -> Self {
                $atomic
            }
        }
    )*};
}

conversions! {
    bool: |value| Self::Boolean(value),
    i64: |value| Self::Integer(value.into(), AtomicType::Integer),
    Integer: |value| Self::Integer(value, AtomicType::Integer),
    Decimal: |value| Self::Decimal(value),
    f64: |value| Self::Double(value),
    Str: |value| Self::String(value, AtomicType::String),
    String: |value| Self::String(value.into(), AtomicType::String),
    &str: |value| Self::String(value.into(), AtomicType::String),
    QName: |value| Self::QName(value),
}
