//! Constructing maps and arrays, and looking things up in them.

use weaver_diag::wording::{count_of, shorten};
use weaver_diag::{Fault, fault};
use weaver_xdm::{
    Array, Atomic, AtomicType, Item, ItemRef, Map, Occurrence, Sequence, SequenceType,
};

use crate::Evaluation;
use crate::convert::{Role, atomize, convert, from_item};

const KEY: SequenceType = SequenceType::atomic(AtomicType::AnyAtomicType, Occurrence::One);
const INDEX: SequenceType = SequenceType::atomic(AtomicType::Integer, Occurrence::One);

/// One `key: value` of a map constructor. A fault lies in the key.
pub fn add_entry(
    evaluation: &mut Evaluation,
    map: &mut Map,
    mut key: Sequence,
    value: Sequence,
) -> Result<(), Fault> {
    convert(evaluation, &mut key, &KEY, Role::Other("the key of a map"))?;
    let key = key.as_atomic().expect("it was converted to one value");
    match map.insert(key.clone(), value) {
        None => Ok(()),
        Some(_) => Err(fault!(XQDY0137, "the map has the key {} twice", key.describe())
            .with_hint("`map:merge` can choose between or combine the values of equal keys")),
    }
}

/// `array { items }`
pub fn curly_array(evaluation: &Evaluation, items: Sequence) -> Result<Sequence, Fault> {
    evaluation.check_items(items.len())?;
    Ok(Array::from(items.into_iter().map(Sequence::from).collect::<Vec<_>>()).into())
}

/// `$map(key)` or `$array(index)`
pub(crate) fn call_collection(
    evaluation: &mut Evaluation,
    collection: &Item,
    key: &mut Sequence,
) -> Result<Sequence, Fault> {
    let needed = if matches!(collection, Item::Map(_)) { &KEY } else { &INDEX };
    convert(evaluation, key, needed, Role::Argument(0, collection))?;
    let key = key.as_atomic().expect("it was converted to one value");
    value_at(collection, key).map_err(|fault| fault.in_operand(0))
}

/// `input?keys`, or `input?*` where there are none.
pub fn lookup(
    evaluation: &mut Evaluation,
    input: &Sequence,
    keys: Option<&Sequence>,
) -> Result<Sequence, Fault> {
    if let (Some(item @ (Item::Map(_) | Item::Array(_))), Some(key)) =
        (input.as_single(), keys.and_then(Sequence::as_atomic))
    {
        return value_at(item, key).map_err(|fault| fault.in_operand(1));
    }
    let keys = keys.map(|keys| atomize(evaluation, keys)).transpose();
    let keys = keys.map_err(|fault| fault.in_operand(1))?;
    let mut found = Sequence::empty();
    let mut add = |value: Sequence| {
        evaluation.tick()?;
        super::append(evaluation, &mut found, value)
    };
    input.try_each(|item| match (item, &keys) {
        (ItemRef::Other(Item::Map(map)), None) => map.values().cloned().try_for_each(&mut add),
        (ItemRef::Other(Item::Array(array)), None) => array.iter().cloned().try_for_each(&mut add),
        (ItemRef::Other(item @ (Item::Map(_) | Item::Array(_))), Some(keys)) => {
            keys.iter().try_for_each(|key| {
                let key = key.as_atomic().expect("the keys were atomized");
                add(value_at(item, key).map_err(|fault| fault.in_operand(1))?)
            })
        }
        _ => Err(no_collection(item.to_item())),
    })?;
    Ok(found)
}

#[cold]
fn no_collection(item: Item) -> Fault {
    let mut fault = fault!(XPTY0004, "`?` looks into a map or an array, found {}", item.describe());
    if item.as_node().is_some() {
        fault = fault.with_hint("select a child with `/name`, and an attribute with `/@name`");
    }
    from_item(fault, &item.into(), 0).in_operand(0)
}

#[inline]
fn value_at(collection: &Item, key: &Atomic) -> Result<Sequence, Fault> {
    match collection {
        Item::Map(map) => Ok(map.get(key).cloned().unwrap_or_default()),
        Item::Array(array) => member_at(array, key),
        _ => Err(no_collection(collection.clone())),
    }
}

fn member_at(array: &Array, position: &Atomic) -> Result<Sequence, Fault> {
    let number = match position {
        Atomic::Integer(number, _) => number.saturating_i64(),
        Atomic::Untyped(_) => return member_at(array, &position.cast(AtomicType::Integer)?),
        _ => {
            let found = position.describe();
            return Err(fault!(
                XPTY0004,
                "a position in an array must be an integer, found {found}"
            )
            .with_hint("to look into each member, write `?*` first"));
        }
    };
    let index = usize::try_from(number).ok().and_then(|number| number.checked_sub(1));
    let member = index.and_then(|index| array.get(index));
    member.cloned().ok_or_else(|| no_such_position(array, &position.to_str()))
}

#[cold]
pub(crate) fn no_such_position(array: &Array, position: &str) -> Fault {
    let (shown, size) = (shorten(position), count_of(array.len(), "member"));
    let fault = fault!(FOAY0001, "there is no position {shown} in an array of {size}");
    if position == "0" { fault.with_hint("positions start at 1") } else { fault }
}
