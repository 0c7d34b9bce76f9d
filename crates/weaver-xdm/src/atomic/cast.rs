//! The casting table.

use weaver_diag::wording::{quote, shorten};
use weaver_diag::{Fault, fault};

use super::AtomicType as T;
use super::cast_faults::{invalid, out_of_range};
use super::lexical::read;
use super::scanner::Invalid;
use super::{Atomic, AtomicType, Integer, Rounding};
use crate::chars::{split_qname, trim_space};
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

    /// `castable as`, which for text spares the making of a message.
    #[doc(hidden)]
    pub fn is_castable(&self, target: AtomicType, resolve: &dyn Fn(&str) -> Option<Str>) -> bool {
        match self {
            Self::Untyped(text) | Self::String(text, _) if target != T::QName => {
                read(text, target).is_ok()
            }
            _ => self.cast_with(target, resolve).is_ok(),
        }
    }

    /// The value of type `target` that `text` spells, as a cast from a string gives it.
    #[inline]
    pub fn parse(text: &str, target: AtomicType) -> Result<Self, Fault> {
        read(text, target).or_else(|reason| match target {
            T::QName | T::Notation | T::AnyAtomicType | T::Error => Self::from(text).cast(target),
            _ => Err(invalid(text, target, reason)),
        })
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
                if !target.admits(&whole) {
                    return Err(out_of_range(&self.describe(), target));
                }
                Some(Self::Integer(whole, target))
            }
            _ => None,
        };
        cast.ok_or_else(|| no_such_cast(self, target))
    }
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

#[cold]
fn no_such_cast(value: &Atomic, target: AtomicType) -> Fault {
    let source = value.atomic_type();
    fault!(XPTY0004, "cannot cast {} to {target}", value.describe())
        .with_note(format!("no value of {source} can be cast to {target}"))
}
