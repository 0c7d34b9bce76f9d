//! Conversions between sequences and `serde_json::Value`.

use serde_json::{Number, Value};
use weaver_diag::wording::quote;
use weaver_xdm::{self as xdm, Admit, Atomic, AtomicType};

use crate::convert::{misfit, within_default_limits};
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
        within_default_limits(value)
    }

    fn from_sequence_within(value: Sequence, admit: Admit<'_>) -> Result<Self, Fault> {
        Copier { admit, values: 0 }.sequence(&value.0, 0)
    }
}

/// Counts all that it makes, because the members that arrays and maps share are copied each time.
struct Copier<'a> {
    admit: Admit<'a>,
    values: usize,
}

impl Copier<'_> {
    fn make_room(&mut self, values: usize) -> Result<(), Fault> {
        self.values = self.values.saturating_add(values);
        (self.admit)(self.values)
    }

    fn sequence(&mut self, value: &xdm::Sequence, depth: usize) -> Result<Value, Fault> {
        if depth > MAX_DEPTH {
            return Err(fault!(
                WEAVER_RESULT_TYPE,
                "the value nests deeper than {MAX_DEPTH} levels"
            )
            .with_hint("write it as JSON text with `serialize`, which has no such limit"));
        }
        if value.len() <= 1 {
            return value.get(0).map_or(Ok(Value::Null), |item| self.item(&item, depth));
        }
        self.make_room(value.len())?;
        value.iter().map(|item| self.item(&item, depth + 1)).collect()
    }

    fn item(&mut self, item: &xdm::Item, depth: usize) -> Result<Value, Fault> {
        match item {
            xdm::Item::Atomic(Atomic::Boolean(value)) => Ok((*value).into()),
            xdm::Item::Atomic(value) if value.is_numeric() => number(value)
                .map(Value::Number)
                .ok_or_else(|| misfit(item, "a number that fits JSON")),
            xdm::Item::Atomic(_) | xdm::Item::Node(_) => Ok(Value::from(&*item.string_value()?)),
            xdm::Item::Array(array) => {
                self.make_room(array.len())?;
                array.iter().map(|member| self.sequence(member, depth + 1)).collect()
            }
            xdm::Item::Map(map) => self.object(map, depth + 1),
            xdm::Item::Function(_) => Err(misfit(item, "a JSON value")),
        }
    }

    fn object(&mut self, map: &xdm::Map, depth: usize) -> Result<Value, Fault> {
        self.make_room(map.len())?;
        let mut object = serde_json::Map::new();
        for (key, value) in map {
            if object.insert(key.to_string(), self.sequence(value, depth)?).is_some() {
                let key = quote(&key.to_str());
                return Err(fault!(WEAVER_RESULT_TYPE, "two keys of a map are both {key} in JSON"));
            }
        }
        Ok(object.into())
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
