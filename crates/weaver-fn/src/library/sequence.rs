//! Taking sequences apart and putting them together. Ranges and node lists stay as compact as
//! they came wherever the result is a slice.

use weaver_diag::Fault;
use weaver_xdm::{Integer, Occurrence, Sequence};

use crate::Cx;
use crate::convert::{atomize, too_many};
use crate::operators::append;

builtins! { |cx|
    "fn:empty"(arg: "item()*") -> "xs:boolean" = Sequence::is_empty(arg);
    "fn:exists"(arg: "item()*") -> "xs:boolean" = !Sequence::is_empty(arg);
    "fn:head"(arg: "item()*") -> "item()?" = Sequence::get(arg, 0);
    "fn:tail"(arg: "item()*") -> "item()*" = Sequence::slice(arg, 1..usize::MAX);
    "fn:insert-before"(target: "item()*", position: "xs:integer", inserts: "item()*") -> "item()*"
        = insert_before(cx, target, position, inserts);
    "fn:remove"(target: "item()*", position: "xs:integer") -> "item()*" = remove(cx, target, position);
    "fn:reverse"(arg: "item()*") -> "item()*" = reverse(cx, arg);
    "fn:subsequence"(sourceSeq: "item()*", startingLoc: "xs:double") -> "item()*"
        = subsequence(sourceSeq, startingLoc, None);
    "fn:subsequence"(sourceSeq: "item()*", startingLoc: "xs:double", length: "xs:double") -> "item()*"
        = subsequence(sourceSeq, startingLoc, length);
    "fn:unordered"(sourceSeq: "item()*") -> "item()*" = Sequence::clone(sourceSeq);
    "fn:zero-or-one"(arg: "item()*") -> "item()?" = counted(arg, Occurrence::Optional);
    "fn:one-or-more"(arg: "item()*") -> "item()+" = counted(arg, Occurrence::OneOrMore);
    "fn:exactly-one"(arg: "item()*") -> "item()" = counted(arg, Occurrence::One);
    #[focus] "fn:data"() -> "xs:anyAtomicType*" = atomize(cx, &cx.context_item()?.to_item().into());
    "fn:data"(arg: "item()*") -> "xs:anyAtomicType*"
        = atomize(cx, arg).map_err(|fault| fault.in_operand(0));
}

/// The index from 0 of a position from 1, or `None` for a position before the first.
pub(super) fn index_of_position(position: &Integer) -> Option<usize> {
    let position = u64::try_from(position.saturating_i64()).ok()?;
    Some(usize::try_from(position.checked_sub(1)?).unwrap_or(usize::MAX))
}

/// The items before `from` and those from `to` on. It lets go of `whole`, so that where one part
/// is empty the other may grow in place.
fn around(whole: Sequence, from: usize, to: usize) -> (Sequence, Sequence) {
    (whole.slice(0..from), whole.slice(to..usize::MAX))
}

fn insert_before(
    cx: &mut Cx<'_>,
    target: Sequence,
    position: &Integer,
    inserts: Sequence,
) -> Result<Sequence, Fault> {
    if inserts.is_empty() {
        return Ok(target);
    }
    let index = index_of_position(position).unwrap_or(0);
    let (mut result, rest) = around(target, index, index);
    append(cx, &mut result, inserts)?;
    append(cx, &mut result, rest)?;
    Ok(result)
}

fn remove(cx: &mut Cx<'_>, target: Sequence, position: &Integer) -> Result<Sequence, Fault> {
    let Some(index) = index_of_position(position).filter(|index| *index < target.len()) else {
        return Ok(target);
    };
    let (mut result, rest) = around(target, index, index + 1);
    append(cx, &mut result, rest)?;
    Ok(result)
}

fn reverse(cx: &mut Cx<'_>, items: Sequence) -> Result<Sequence, Fault> {
    cx.check_items(items.len())?;
    cx.spend(items.len())?;
    Ok(items.into_iter().rev().collect())
}

fn subsequence(items: &Sequence, start: f64, length: Option<f64>) -> Sequence {
    let start = round_half_up(start);
    let end = length.map_or(f64::INFINITY, |length| start + round_half_up(length));
    // NaN fails the test, and the casts saturate.
    if start < end {
        items.slice((start - 1.0) as usize..(end - 1.0) as usize)
    } else {
        Sequence::empty()
    }
}

fn round_half_up(number: f64) -> f64 {
    let floor = number.floor();
    if number - floor >= 0.5 { floor + 1.0 } else { floor }
}

fn counted(items: Sequence, needed: Occurrence) -> Result<Sequence, Fault> {
    if needed.allows(items.len()) {
        return Ok(items);
    }
    let (code, amount) = match needed {
        Occurrence::Optional => ("FORG0003", "at most"),
        Occurrence::OneOrMore => ("FORG0004", "at least"),
        _ => ("FORG0005", "exactly"),
    };
    let message = format!("expected {amount} one item, found {}", items.describe());
    let fault = Fault::new(code, message).in_operand(0);
    Err(if items.is_empty() { fault.with_detail("itemCount", 0) } else { too_many(fault, &items) })
}
