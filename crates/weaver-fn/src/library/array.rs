//! The `array:` library. `array:sort` is with `fn:sort`.

use weaver_diag::wording::count_of;
use weaver_diag::{Fault, fault};
use weaver_xdm::{Array, Atomic, Integer, Item, Sequence};

use super::sequence::index_of_position;
use crate::Cx;
use crate::operators::append;

builtins! { |cx|
    "array:size"(array: "array(*)") -> "xs:integer" = Array::len(array) as i64;
    "array:get"(array: "array(*)", position: "xs:integer") -> "item()*" = get(array, position);
    "array:put"(array: "array(*)", position: "xs:integer", member: "item()*") -> "array(*)"
        = put(array, position, member);
    "array:append"(array: "array(*)", appendage: "item()*") -> "array(*)" = insert(cx, array, None, appendage);
    "array:insert-before"(array: "array(*)", position: "xs:integer", member: "item()*") -> "array(*)"
        = insert(cx, array, position, member);
    "array:remove"(array: "array(*)", positions: "xs:integer*") -> "array(*)" = remove(cx, array, positions);
    "array:subarray"(array: "array(*)", start: "xs:integer") -> "array(*)" = subarray(array, start, None);
    "array:subarray"(array: "array(*)", start: "xs:integer", length: "xs:integer") -> "array(*)"
        = subarray(array, start, length);
    "array:head"(array: "array(*)") -> "item()*" = Array::get(array, 0).cloned().ok_or_else(|| empty("head"));
    "array:tail"(array: "array(*)") -> "array(*)" = tail(array);
    "array:reverse"(array: "array(*)") -> "array(*)" = reverse(cx, array);
    "array:join"(arrays: "array(*)*") -> "array(*)" = join(cx, arrays);
    "array:flatten"(input: "item()*") -> "item()*" = flatten(cx, input);
    "array:for-each"(array: "array(*)", action: "function(item()*) as item()*") -> "array(*)"
        = for_each(cx, array, action);
    "array:filter"(array: "array(*)", function: "function(item()*) as xs:boolean") -> "array(*)"
        = filter(cx, array, function);
    "array:fold-left"(array: "array(*)", zero: "item()*", function: "function(item()*, item()*) as item()*") -> "item()*"
        = fold_left(cx, array, zero, function);
    "array:fold-right"(array: "array(*)", zero: "item()*", function: "function(item()*, item()*) as item()*") -> "item()*"
        = fold_right(cx, array, zero, function);
    "array:for-each-pair"(array1: "array(*)", array2: "array(*)", function: "function(item()*, item()*) as item()*") -> "array(*)"
        = for_each_pair(cx, array1, array2, function);
}

/// The index of the member at `position`, which is the second argument.
fn member_index(array: &Array, position: &Integer) -> Result<usize, Fault> {
    let index = index_of_position(position).filter(|index| *index < array.len());
    index.ok_or_else(|| out_of_range(array, position))
}

/// As [`member_index`], where the position may also be just past the last member.
fn gap_index(array: &Array, position: &Integer) -> Result<usize, Fault> {
    let index = index_of_position(position).filter(|index| *index <= array.len());
    index.ok_or_else(|| out_of_range(array, position))
}

#[cold]
fn out_of_range(array: &Array, position: &Integer) -> Fault {
    crate::operators::no_such_position(array, &position.to_string()).in_operand(1)
}

#[cold]
fn empty(part: &str) -> Fault {
    fault!(FOAY0001, "an empty array has no {part}")
        .with_hint("test for it first with `array:size(…) eq 0`")
        .in_operand(0)
}

fn get(array: &Array, position: &Integer) -> Result<Sequence, Fault> {
    let member = index_of_position(position).and_then(|index| array.get(index));
    member.cloned().ok_or_else(|| out_of_range(array, position))
}

fn put(mut array: Array, position: &Integer, member: Sequence) -> Result<Array, Fault> {
    array.set(member_index(&array, position)?, member);
    Ok(array)
}

fn insert(
    cx: &Cx<'_>,
    mut array: Array,
    position: Option<&Integer>,
    member: Sequence,
) -> Result<Array, Fault> {
    let index = position.map_or(Ok(array.len()), |position| gap_index(&array, position))?;
    cx.check_items(array.len() + 1)?;
    array.insert(index, member);
    Ok(array)
}

fn remove(cx: &mut Cx<'_>, mut array: Array, positions: Sequence) -> Result<Array, Fault> {
    let mut indexes = Vec::new();
    for position in positions {
        if let Item::Atomic(Atomic::Integer(position, _)) = &position {
            indexes.push(member_index(&array, position)?);
        }
    }
    indexes.sort_unstable();
    indexes.dedup();
    for index in indexes.into_iter().rev() {
        cx.tick()?;
        array.remove(index);
    }
    Ok(array)
}

fn subarray(array: &Array, start: &Integer, length: Option<&Integer>) -> Result<Array, Fault> {
    let from = gap_index(array, start)?;
    let Some(length) = length else { return Ok(array.slice(from..array.len())) };
    let shown = || Atomic::from(length.clone()).describe();
    if length.is_negative() {
        return Err(
            fault!(FOAY0002, "a length cannot be negative, found {}", shown()).in_operand(2)
        );
    }
    let left = array.len() - from;
    match usize::try_from(length.saturating_i64()) {
        Ok(length) if length <= left => Ok(array.slice(from..from + length)),
        _ => {
            let (left, found) = (count_of(left, "member"), shown());
            Err(fault!(
                FOAY0001,
                "the array has {left} from position {start} on, but the length is {found}"
            )
            .with_hint("leave out the length to take all the rest")
            .in_operand(2))
        }
    }
}

fn tail(array: &Array) -> Result<Array, Fault> {
    if array.is_empty() { Err(empty("tail")) } else { Ok(array.slice(1..array.len())) }
}

fn reverse(cx: &mut Cx<'_>, array: &Array) -> Result<Array, Fault> {
    cx.spend(array.len())?;
    let mut members: Vec<_> = array.iter().cloned().collect();
    members.reverse();
    Ok(members.into())
}

fn join(cx: &mut Cx<'_>, arrays: Sequence) -> Result<Array, Fault> {
    // Joined arrays share their members, so memory alone would not keep the length in range.
    const MAX_MEMBERS: usize = usize::MAX >> 3;
    let mut joined = Array::new();
    for item in arrays {
        let Item::Array(array) = item else { continue };
        let length = joined.len().saturating_add(array.len());
        cx.check_items(length)?;
        if length > MAX_MEMBERS {
            return Err(fault!(XPDY0130, "an array may have {MAX_MEMBERS} members, not {length}"));
        }
        cx.tick()?;
        joined.append(array);
    }
    Ok(joined)
}

fn flatten(cx: &mut Cx<'_>, input: Sequence) -> Result<Sequence, Fault> {
    let mut flat = Sequence::empty();
    // What is left to flatten, the next on top.
    let mut pending = vec![input];
    while let Some(value) = pending.pop() {
        cx.tick()?;
        match value.as_single() {
            Some(Item::Array(array)) => {
                cx.check_items(pending.len().saturating_add(array.len()))?;
                pending.extend(array.iter().rev().cloned());
            }
            None if value.as_node_ids().is_none() && !value.is_atomic() => {
                pending.extend(value.into_iter().rev().map(Sequence::from));
            }
            _ => append(cx, &mut flat, value)?,
        }
    }
    Ok(flat)
}

fn for_each(cx: &mut Cx<'_>, array: &Array, action: &Item) -> Result<Array, Fault> {
    array.iter().map(|member| cx.call(action, [member.clone()])).collect()
}

fn filter(cx: &mut Cx<'_>, array: &Array, test: &Item) -> Result<Array, Fault> {
    let mut kept = Vec::new();
    for member in array {
        if cx.call(test, [member.clone()])?.effective_boolean()? {
            kept.push(member.clone());
        }
    }
    Ok(kept.into())
}

fn fold_left(cx: &mut Cx<'_>, array: &Array, zero: Sequence, f: &Item) -> Result<Sequence, Fault> {
    array.iter().try_fold(zero, |sum, member| cx.call(f, [sum, member.clone()]))
}

fn fold_right(cx: &mut Cx<'_>, array: &Array, zero: Sequence, f: &Item) -> Result<Sequence, Fault> {
    array.iter().try_rfold(zero, |sum, member| cx.call(f, [member.clone(), sum]))
}

fn for_each_pair(cx: &mut Cx<'_>, left: &Array, right: &Array, f: &Item) -> Result<Array, Fault> {
    left.iter().zip(right).map(|(left, right)| cx.call(f, [left.clone(), right.clone()])).collect()
}
