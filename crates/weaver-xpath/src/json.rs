//! Conversions between sequences and `serde_json::Value`.

use serde_json::{Number, Value};
use weaver_diag::wording::quote;
use weaver_xdm::{self as xdm, Atomic, AtomicType};

use crate::convert::misfit;
use crate::{Array, Fault, FromSequence, Item, Map, Sequence, fault};

/// `Value` is dropped, cloned and printed by recursion, so it must stay as shallow as its own
/// parser keeps it.
const MAX_DEPTH: usize = 128;

/// An object becomes a map, an array an array, and `null` the empty sequence. A whole number
/// becomes an `xs:integer`, and any other an `xs:double`.
impl From<&Value> for Sequence {
    fn from(value: &Value) -> Self {
        xdm::with_stack(|| match value {
            Value::Null => Sequence::empty(),
            Value::Bool(value) => (*value).into(),
            Value::Number(number) => {
                let whole = number.as_i64().map(Item::from).or(number.as_u64().map(Item::from));
                whole.or(number.as_f64().map(Item::from)).into()
            }
            Value::String(text) => text.into(),
            Value::Array(members) => members.iter().collect::<Array>().into(),
            Value::Object(entries) => entries.iter().collect::<Map>().into(),
        })
    }
}

/// As for `&Value`.
impl From<Value> for Sequence {
    fn from(value: Value) -> Self {
        Self::from(&value)
    }
}

/// The empty sequence becomes `null` and one of several items an array, so write `array { … }`
/// to get an array whatever the count. A node, and an atomic value that is no number or boolean,
/// becomes its string value. A decimal becomes the nearest `f64`.
///
/// These do not fit: a function, NaN, an infinity, an integer of more than 64 bits, two keys with
/// one string value, and nesting past 128 levels.
impl FromSequence for Value {
    fn from_sequence(value: Sequence) -> Result<Self, Fault> {
        from_sequence(&value.0, 0)
    }
}

fn from_sequence(value: &xdm::Sequence, depth: usize) -> Result<Value, Fault> {
    if depth > MAX_DEPTH {
        return Err(fault!(WEAVER_RESULT_TYPE, "the value nests deeper than {MAX_DEPTH} levels")
            .with_hint("write it as JSON text with `serialize`, which has no such limit"));
    }
    match value.len() {
        0 | 1 => value.get(0).map_or(Ok(Value::Null), |item| from_item(&item, depth)),
        _ => value.iter().map(|item| from_item(&item, depth + 1)).collect(),
    }
}

fn from_item(item: &xdm::Item, depth: usize) -> Result<Value, Fault> {
    match item {
        xdm::Item::Atomic(Atomic::Boolean(value)) => Ok((*value).into()),
        xdm::Item::Atomic(value) if value.is_numeric() => {
            number(value).map(Value::Number).ok_or_else(|| misfit(item, "a number that fits JSON"))
        }
        xdm::Item::Atomic(_) | xdm::Item::Node(_) => Ok(Value::from(&*item.string_value()?)),
        xdm::Item::Array(array) => array.iter().map(|m| from_sequence(m, depth + 1)).collect(),
        xdm::Item::Map(map) => object(map, depth + 1),
        xdm::Item::Function(_) => Err(misfit(item, "a JSON value")),
    }
}

fn number(value: &Atomic) -> Option<Number> {
    match value {
        Atomic::Integer(integer, _) => Number::from_i128(integer.as_i128()?),
        // By way of its digits, so that 0.1 does not become 0.10000000149.
        Atomic::Float(_) => number(&Atomic::Untyped(value.to_str()).cast(AtomicType::Double).ok()?),
        _ => Number::from_f64(value.to_f64()?),
    }
}

fn object(map: &xdm::Map, depth: usize) -> Result<Value, Fault> {
    let mut object = serde_json::Map::new();
    for (key, value) in map {
        if object.insert(key.to_string(), from_sequence(value, depth)?).is_some() {
            let key = quote(&key.to_str());
            return Err(fault!(WEAVER_RESULT_TYPE, "two keys of a map are both {key} in JSON"));
        }
    }
    Ok(object.into())
}
