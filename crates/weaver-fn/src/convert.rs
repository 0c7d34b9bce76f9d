//! The function conversion rules (XPath 3.1, section 3.1.5.2). Unstable.

use std::fmt;
use std::sync::Arc;

use weaver_diag::wording::count_of;
use weaver_diag::{Fault, fault};
use weaver_xdm::{
    Atomic, AtomicType, FunctionType, Item, ItemRef, ItemType, NodeKind, Occurrence, QName,
    Sequence, SequenceType, Signature, typed_value,
};

use crate::Evaluation;
use crate::call::coerce_function;
use crate::evaluation::WORK_PER_CHECK;

/// What a value is being converted for, as a message would name it.
#[derive(Clone, Copy)]
pub enum Role<'a> {
    /// The argument at this index of a named function.
    Parameter(usize, &'a Signature),
    /// The argument at this index of an inline function, with the parameter's name.
    InlineParameter(usize, &'a str),
    /// The argument at this index of a function item.
    Argument(usize, &'a Item),
    ResultOf(&'a Item),
    /// The result of the inline function at hand.
    Result,
    Variable(&'a QName),
    /// The operand at this index of an operator.
    Operand(usize, &'a str),
    /// Anything else, in words.
    Other(&'a str),
}

impl Role<'_> {
    /// In `max(1, 2)` the second value lands on the parameter for a collation.
    fn values_as_arguments(self) -> Option<String> {
        let Role::Parameter(1, signature) = self else { return None };
        let (name, (_, first)) = (signature.name.local(), signature.parameter(0));
        (signature.parameter(1).0 == "collation" && first.occurrence.allows_many())
            .then(|| format!("to pass several values as one sequence, write `{name}((…, …))`"))
    }

    fn blame(self, fault: Fault) -> Fault {
        match self {
            Role::Parameter(index, signature) => fault
                .in_operand(index)
                .with_detail("function", &signature.name)
                .with_detail("argumentPosition", index + 1)
                .with_detail("argumentName", signature.parameter(index).0)
                .with_note(format!("the signature is {signature}")),
            Role::InlineParameter(index, _) | Role::Argument(index, _) => {
                fault.in_operand(index).with_detail("argumentPosition", index + 1)
            }
            Role::Operand(index, _) => fault.in_operand(index),
            _ => fault,
        }
    }
}

impl fmt::Display for Role<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Role::Parameter(index, signature) => {
                let (name, _) = signature.parameter(index);
                write!(f, "argument {} (`${name}`) of `{}`", index + 1, signature.name)
            }
            Role::InlineParameter(index, name) => write!(f, "argument {} (`${name}`)", index + 1),
            Role::Argument(index, of) => write!(f, "argument {} of {}", index + 1, of.describe()),
            Role::ResultOf(Item::Function(function)) if function.name().is_none() => {
                f.write_str("the result of the function that was passed")
            }
            Role::ResultOf(function) => write!(f, "the result of {}", function.describe()),
            Role::Result => f.write_str("the function's result"),
            Role::Variable(name) => write!(f, "variable `${name}`"),
            Role::Operand(0, operator) => write!(f, "the left operand of `{operator}`"),
            Role::Operand(_, operator) => write!(f, "the right operand of `{operator}`"),
            Role::Other(words) => f.write_str(words),
        }
    }
}

/// Converts `value` to `needed` in place.
#[inline]
pub fn convert(
    evaluation: &mut Evaluation,
    value: &mut Sequence,
    needed: &SequenceType,
    role: Role<'_>,
) -> Result<(), Fault> {
    if !needed.is_any()
        && let Some(converted) = converted(evaluation, value, needed, role)?
    {
        *value = converted;
    }
    Ok(())
}

/// `value` as a `needed`, or `None` where it is one already.
pub fn converted(
    evaluation: &mut Evaluation,
    value: &Sequence,
    needed: &SequenceType,
    role: Role<'_>,
) -> Result<Option<Sequence>, Fault> {
    let unfit = |found: &Sequence, at: Option<usize>| mismatch(found, at, needed, role);
    match (&needed.item, value.as_single()) {
        _ if needed.occurrence == Occurrence::Zero && !value.is_empty() => Err(unfit(value, None)),
        (ItemType::Atomic(atomic), Some(item @ (Item::Atomic(_) | Item::Node(_)))) => {
            match to_atomic(evaluation, item.as_item_ref(), *atomic) {
                Ok(changed) => Ok(changed.map(Sequence::from)),
                Err(None) => Err(unfit(value, Some(0))),
                Err(Some(fault)) => Err(failed_cast(fault, value, 0, role)),
            }
        }
        (ItemType::Atomic(atomic), _) => to_atomics(evaluation, value, *atomic, needed, role),
        _ if !needed.occurrence.allows(value.len()) => Err(unfit(value, None)),
        (ItemType::Function(function), _) => {
            let takes_them = |item: &Item| item.arity() == Some(function.parameters.len());
            match value.iter().position(|item| !takes_them(&item)) {
                Some(index) => Err(unfit(value, Some(index))),
                None => {
                    Ok(Some(value.iter().map(|item| coerce_function(item, function)).collect()))
                }
            }
        }
        (item, _) => item.first_mismatch(value).map_or(Ok(None), |at| Err(unfit(value, Some(at)))),
    }
}

fn to_atomics(
    evaluation: &mut Evaluation,
    value: &Sequence,
    atomic: AtomicType,
    needed: &SequenceType,
    role: Role<'_>,
) -> Result<Option<Sequence>, Fault> {
    let is_plain = |item: Item| matches!(item, Item::Atomic(_) | Item::Node(_));
    let flattened;
    let items = if value.as_node_ids().is_some() || value.is_atomic() || value.iter().all(is_plain)
    {
        value
    } else {
        flattened = atomize(evaluation, value).map_err(|fault| role.blame(fault))?;
        &flattened
    };
    if !needed.occurrence.allows(items.len()) {
        return Err(mismatch(items, None, needed, role));
    }
    if needed.item.first_mismatch(items).is_none() {
        return Ok((!std::ptr::eq(items, value)).then(|| items.clone()));
    }
    evaluation.check_items(items.len())?;
    let mut values: Vec<Item> = Vec::with_capacity(items.len());
    items.try_each(|item| {
        evaluation.tick()?;
        let index = values.len();
        values.push(match to_atomic(evaluation, item, atomic) {
            Ok(changed) => changed.map_or_else(|| item.to_item(), Item::Atomic),
            Err(None) => return Err(mismatch(items, Some(index), needed, role)),
            Err(Some(fault)) => return Err(failed_cast(fault, items, index, role)),
        });
        Ok(())
    })?;
    Ok(Some(values.into()))
}

/// Atomizes `value` within the limit on items, which the ranges inside an array could pass.
pub fn atomize(evaluation: &Evaluation, value: &Sequence) -> Result<Sequence, Fault> {
    let mut turns = 0;
    value.atomize_within(|count| {
        turns += 1;
        if turns % WORK_PER_CHECK == 0 {
            evaluation.poll()?;
        }
        evaluation.check_items(count)
    })
}

/// Atomizes a node, casts an untyped value and promotes a number or URI. `Ok(None)` says that the
/// item fits as it is, and `Err(None)` that no rule applies.
#[inline]
fn to_atomic(
    evaluation: &Evaluation,
    item: ItemRef<'_>,
    needed: AtomicType,
) -> Result<Option<Atomic>, Option<Fault>> {
    match item {
        ItemRef::Node(node) if needed == AtomicType::String => Ok(Some(node.str_value().into())),
        ItemRef::Node(node) => {
            let value = typed_value(node);
            Ok(Some(promote(evaluation, &value, needed)?.unwrap_or(value)))
        }
        ItemRef::Other(Item::Atomic(value)) => promote(evaluation, value, needed),
        ItemRef::Other(_) => Err(None),
    }
}

#[inline]
fn promote(
    evaluation: &Evaluation,
    value: &Atomic,
    needed: AtomicType,
) -> Result<Option<Atomic>, Option<Fault>> {
    use AtomicType::{Double, Float, Notation, Numeric, QName, String};
    if value.atomic_type().is_subtype_of(needed) {
        return Ok(None);
    }
    let target = match (value, needed) {
        (Atomic::Untyped(_), QName | Notation) => {
            let found = value.describe();
            return Err(Some(
                fault!(XPTY0117, "{found} is not converted to {needed} by itself")
                    .with_hint("make the name with `resolve-QName` or `xs:QName`"),
            ));
        }
        (Atomic::Untyped(_), Numeric) => Double,
        (Atomic::Untyped(_), _)
        | (Atomic::Integer(..) | Atomic::Decimal(_), Float | Double)
        | (Atomic::Float(_), Double)
        | (Atomic::AnyUri(_), String) => needed,
        _ => return Err(None),
    };
    evaluation.check_numeral(value, target)?;
    Ok(Some(value.cast(target)?))
}

#[cold]
fn failed_cast(fault: Fault, value: &Sequence, index: usize, role: Role<'_>) -> Fault {
    role.blame(from_item(fault.with_label(role.to_string()), value, index))
}

/// The fault for a value of the wrong length, or whose item at an index is of the wrong type.
#[cold]
pub(crate) fn mismatch(
    value: &Sequence,
    at: Option<usize>,
    needed: &SequenceType,
    role: Role<'_>,
) -> Fault {
    let item = at.and_then(|index| value.get(index));
    let found = match (&item, at) {
        (Some(item), Some(index)) if value.len() > 1 => {
            format!("{} as item {} of {}", item.describe(), index + 1, value.len())
        }
        _ => value.describe(),
    };
    let mut fault = fault!(XPTY0004, "{role} must be {needed}, found {found}")
        .with_detail("expectedType", needed)
        .with_detail("itemCount", value.len());
    if let Some(item) = item.clone().or_else(|| value.get(0)) {
        fault = fault.with_detail("foundType", type_name(&item));
    }
    fault = match (item, &needed.item) {
        (_, ItemType::AnyArray)
            if matches!(value.get(0), Some(Item::Atomic(_) | Item::Node(_))) =>
        {
            fault.with_hint("a sequence is not an array: make one of it with `array { … }`")
        }
        (None, _) if value.len() > 1 => {
            return role.blame(in_place_of_many(too_many(fault, value), needed, role));
        }
        (Some(_), _) if let Some(hint) = role.values_as_arguments() => fault.with_hint(hint),
        (Some(found), ItemType::Function(function)) if let Some(arity) = found.arity() => {
            let (has, gets) = (count_of(arity, "parameter"), function.parameters.len());
            fault.with_label(format!(
                "this has {has}, and is called with {}",
                count_of(gets, "argument")
            ))
        }
        (Some(Item::Atomic(found)), ItemType::Atomic(atomic)) if found.cast(*atomic).is_ok() => {
            fault.with_hint(format!("convert it with `{}(…)`", converter(*atomic)))
        }
        _ => fault,
    };
    role.blame(from_item(fault, value, at.unwrap_or(0)))
}

/// The ways out of too many items that depend on what they were meant for.
fn in_place_of_many(fault: Fault, needed: &SequenceType, role: Role<'_>) -> Fault {
    let Role::Parameter(index, signature) = role else { return fault };
    let name = signature.name.local();
    let is_test = signature.function_type.result.item == ItemType::Atomic(AtomicType::Boolean);
    let is_text = needed.item == ItemType::Atomic(AtomicType::String);
    if is_text && is_test && index == 0 {
        fault.with_hint(format!("to test whether any of them passes, write `…[{name}(., …)]`"))
    } else if is_text || matches!(name, "string" | "concat") {
        fault.with_hint("to make one string of them all, call `string-join(…, ' ')`")
    } else {
        fault
    }
}

fn converter(target: AtomicType) -> String {
    match target {
        AtomicType::String => "string".to_owned(),
        AtomicType::Numeric | AtomicType::Double => "number".to_owned(),
        _ => target.to_string(),
    }
}

/// Adds the ways out of having several items where one is needed, and the first two nodes.
#[cold]
pub(crate) fn too_many(mut fault: Fault, value: &Sequence) -> Fault {
    for (index, ordinal) in ["first", "second"].into_iter().enumerate() {
        if let Some(location) = value.location_of(index) {
            fault = fault.with_related(location, format!("the {ordinal} of them"));
        }
    }
    fault
        .with_label(format!("this gives {} items", value.len()))
        .with_detail("itemCount", value.len())
        .with_hint("take the first with `(…)[1]`, or work on each in turn with `… ! …`")
}

/// Points at the node that the item at `index` is, if it is one.
#[cold]
pub fn from_item(fault: Fault, value: &Sequence, index: usize) -> Fault {
    match value.location_of(index) {
        Some(location) if !fault.is_located() => {
            fault.with_related(location, "the value comes from here")
        }
        _ => fault,
    }
}

fn type_name(item: &Item) -> String {
    match item {
        Item::Atomic(value) => value.atomic_type().to_string(),
        Item::Node(node) if node.kind() == NodeKind::Document => "document-node()".to_owned(),
        Item::Node(node) if node.kind() == NodeKind::Namespace => "namespace-node()".to_owned(),
        Item::Node(node) => format!("{}()", node.kind()),
        Item::Function(function) => function.function_type().to_string(),
        Item::Map(_) => "map(*)".to_owned(),
        Item::Array(_) => "array(*)".to_owned(),
    }
}

/// The type of a function, or of a map or array seen as one.
pub(crate) fn function_type_of(item: &Item) -> Option<Arc<FunctionType>> {
    let key = match item {
        Item::Function(function) => return Some(Arc::clone(function.function_type())),
        Item::Map(_) => AtomicType::AnyAtomicType,
        Item::Array(_) => AtomicType::Integer,
        Item::Atomic(_) | Item::Node(_) => return None,
    };
    let parameters = vec![SequenceType::atomic(key, Occurrence::One)];
    Some(Arc::new(FunctionType { parameters, result: SequenceType::ANY }))
}
