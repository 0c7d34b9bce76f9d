//! From text to a value of any type whose lexical form needs no context.

use super::AtomicType as T;
use super::float::{parse_binary, parse_double};
use super::scanner::Invalid;
use super::{Atomic, AtomicType, DateTime, Decimal, Duration, Integer, binary};
use crate::Str;
use crate::chars::{is_name, is_ncname, is_nmtoken, is_space, trim_space};

/// No text has the form of `xs:QName` or of an abstract type here.
pub(super) fn read(text: &str, target: AtomicType) -> Result<Atomic, Invalid> {
    let value = match target.primitive() {
        T::Double | T::Numeric => parse_double(text).map(Atomic::Double),
        T::Float => parse_binary(text).map(Atomic::Float),
        T::Decimal if target == T::Decimal => Decimal::parse(text).map(Atomic::Decimal),
        T::Decimal => match Integer::parse(text) {
            Some(value) if !target.admits(&value) => return Err(Invalid::Bounds),
            value => value.map(|value| Atomic::Integer(value, target)),
        },
        T::Boolean => match trim_space(text) {
            "true" | "1" => Some(true.into()),
            "false" | "0" => Some(false.into()),
            _ => None,
        },
        T::String => restrict_string(text, target).map(|text| Atomic::String(text, target)),
        T::UntypedAtomic => Some(Atomic::Untyped(text.into())),
        T::AnyUri => Some(Atomic::AnyUri(collapse(text))),
        T::Duration => Some(Atomic::Duration(Duration::parse(text, target)?, target)),
        T::HexBinary | T::Base64Binary => {
            binary::decode(text, target).map(|bytes| Atomic::Binary(bytes.into(), target))
        }
        _ if target.is_date_or_time() => {
            Some(Atomic::DateTime(DateTime::parse(text, target)?, target))
        }
        _ => None,
    };
    value.ok_or(Invalid::Form)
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
