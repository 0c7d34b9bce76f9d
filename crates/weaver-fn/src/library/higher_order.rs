//! Functions that take functions.
//!
//! A fold moves its accumulator into each call, so that the callee can update it in place.

use weaver_diag::wording::count_of;
use weaver_diag::{Fault, fault};
use weaver_xdm::{Array, Item, QName, Sequence};

use crate::Cx;
use crate::operators::append;

builtins! { |cx|
    "fn:function-name"(func: "function(*)") -> "xs:QName?" = function_name(func);
    "fn:function-arity"(func: "function(*)") -> "xs:integer" = Item::arity(func).map(|arity| arity as i64);
    "fn:apply"(function: "function(*)", array: "array(*)") -> "item()*" = apply(cx, function, array);
    "fn:for-each"(seq: "item()*", action: "function(item()) as item()*") -> "item()*"
        = for_each(cx, seq, action);
    "fn:filter"(seq: "item()*", f: "function(item()) as xs:boolean") -> "item()*" = filter(cx, seq, f);
    "fn:fold-left"(seq: "item()*", zero: "item()*", f: "function(item()*, item()) as item()*") -> "item()*"
        = fold_left(cx, seq, zero, f);
    "fn:fold-right"(seq: "item()*", zero: "item()*", f: "function(item(), item()*) as item()*") -> "item()*"
        = fold_right(cx, seq, zero, f);
    "fn:for-each-pair"(seq1: "item()*", seq2: "item()*", action: "function(item(), item()) as item()*") -> "item()*"
        = for_each_pair(cx, seq1, seq2, action);
}

fn function_name(function: &Item) -> Option<QName> {
    if let Item::Function(function) = function { function.name().cloned() } else { None }
}

fn apply(cx: &mut Cx<'_>, function: &Item, arguments: Array) -> Result<Sequence, Fault> {
    let arity = function.arity().unwrap_or_default();
    if arity != arguments.len() {
        let (takes, has) = (count_of(arity, "argument"), count_of(arguments.len(), "member"));
        let function = function.describe();
        return Err(
            fault!(FOAP0001, "{function} takes {takes}, but the array has {has}").in_operand(1)
        );
    }
    let mut members: Vec<_> = arguments.iter().cloned().collect();
    drop(arguments);
    cx.apply(function, &mut members)
}

fn for_each(cx: &mut Cx<'_>, items: Sequence, action: &Item) -> Result<Sequence, Fault> {
    let mut results = Sequence::empty();
    for item in items {
        let result = cx.call(action, [item.into()])?;
        append(cx, &mut results, result)?;
    }
    Ok(results)
}

fn filter(cx: &mut Cx<'_>, items: Sequence, test: &Item) -> Result<Sequence, Fault> {
    let mut kept = Sequence::empty();
    for item in items {
        if cx.call(test, [item.clone().into()])?.effective_boolean()? {
            cx.check_items(kept.len() + 1)?;
            kept.push(item);
        }
    }
    Ok(kept)
}

fn fold_left(
    cx: &mut Cx<'_>,
    items: Sequence,
    zero: Sequence,
    f: &Item,
) -> Result<Sequence, Fault> {
    items.into_iter().try_fold(zero, |sum, item| cx.call(f, [sum, item.into()]))
}

fn fold_right(
    cx: &mut Cx<'_>,
    items: Sequence,
    zero: Sequence,
    f: &Item,
) -> Result<Sequence, Fault> {
    items.into_iter().try_rfold(zero, |sum, item| cx.call(f, [item.into(), sum]))
}

fn for_each_pair(
    cx: &mut Cx<'_>,
    left: Sequence,
    right: Sequence,
    action: &Item,
) -> Result<Sequence, Fault> {
    let mut results = Sequence::empty();
    for (left, right) in left.into_iter().zip(right) {
        let result = cx.call(action, [left.into(), right.into()])?;
        append(cx, &mut results, result)?;
    }
    Ok(results)
}
