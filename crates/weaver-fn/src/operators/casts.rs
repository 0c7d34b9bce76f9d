//! `cast as`, `castable as` and `treat as`.

use weaver_diag::{Fault, fault};
use weaver_xdm::chars::is_space;
use weaver_xdm::{
    Atomic, AtomicType, CastTarget, Item, NodeRef, Sequence, SequenceType, StaticContext, Str,
};

use super::operand::{from_operands, optional_atomic, untyped_text};
use crate::Evaluation;
use crate::convert::{Role, atomize, mismatch};

/// A number or a date, read from the node's text where it lies. `None` leaves the case to [`cast`].
#[inline]
pub fn cast_node(evaluation: &Evaluation, node: NodeRef<'_>, target: CastTarget) -> Option<Atomic> {
    let CastTarget::Atomic(target) = target else { return None };
    if !(target.is_numeric() || target.is_date_or_time()) {
        return None;
    }
    cast_text(evaluation, &untyped_text(node)?, target)
}

#[inline]
pub(super) fn cast_text(evaluation: &Evaluation, text: &str, target: AtomicType) -> Option<Atomic> {
    evaluation.check_digits(text.len() as u64).ok()?;
    Atomic::parse(text, target).ok()
}

/// `optional` says that the empty sequence passes.
#[inline]
pub fn cast(
    evaluation: &Evaluation,
    statics: &StaticContext,
    operand: &Sequence,
    target: CastTarget,
    optional: bool,
) -> Result<Sequence, Fault> {
    if let Some(Item::Node(node)) = operand.as_single()
        && let Some(value) = cast_node(evaluation, node.as_ref(), target)
    {
        return Ok(value.into());
    }
    match optional_atomic(evaluation, operand, 0, Role::Other("the value to cast"))? {
        Some(value) => check_size(evaluation, &value, target)
            .and_then(|()| cast_value(statics, &value, target))
            .map_err(|fault| from_operands(fault.in_operand(0), &[operand])),
        None if optional => Ok(Sequence::empty()),
        None => {
            Err(fault!(XPTY0004, "expected a value to cast to {target}, found the empty sequence")
                .with_hint(format!("write `{target}?` to let the empty sequence through"))
                .in_operand(0))
        }
    }
}

pub fn castable(
    evaluation: &Evaluation,
    statics: &StaticContext,
    operand: &Sequence,
    target: CastTarget,
    optional: bool,
) -> Result<bool, Fault> {
    let values = atomize(evaluation, operand).map_err(|fault| fault.in_operand(0))?;
    Ok(match values.as_atomic() {
        Some(value) => {
            check_size(evaluation, value, target).map_err(|fault| fault.in_operand(0))?;
            match target {
                CastTarget::Atomic(atomic) => {
                    value.is_castable(atomic, &|prefix| namespace(statics, prefix))
                }
                CastTarget::List(member) => cast_to_list(value, member, target).is_ok(),
            }
        }
        None => optional && values.is_empty(),
    })
}

#[inline]
fn check_size(evaluation: &Evaluation, value: &Atomic, target: CastTarget) -> Result<(), Fault> {
    match target {
        CastTarget::Atomic(atomic) => evaluation.check_numeral(value, atomic),
        CastTarget::List(_) => Ok(()),
    }
}

#[inline]
fn cast_value(
    statics: &StaticContext,
    value: &Atomic,
    target: CastTarget,
) -> Result<Sequence, Fault> {
    match target {
        CastTarget::Atomic(atomic) => {
            value.cast_with(atomic, &|prefix| namespace(statics, prefix)).map(Sequence::from)
        }
        CastTarget::List(member) => cast_to_list(value, member, target),
    }
}

fn namespace(statics: &StaticContext, prefix: &str) -> Option<Str> {
    match prefix {
        "" => Some(statics.default_element_namespace.clone()),
        _ => statics.namespace(prefix).map(Str::from),
    }
}

fn cast_to_list(value: &Atomic, member: AtomicType, list: CastTarget) -> Result<Sequence, Fault> {
    let (Atomic::String(text, _) | Atomic::Untyped(text)) = value else {
        return Err(fault!(
            XPTY0004,
            "only text can be cast to {list}, found {}",
            value.describe()
        ));
    };
    let tokens = text.split(is_space).filter(|token| !token.is_empty());
    let members: Sequence =
        tokens.map(|token| Atomic::parse(token, member)).collect::<Result<_, _>>()?;
    if members.is_empty() {
        return Err(fault!(
            FORG0001,
            "{list} needs at least one {member}, found {}",
            value.describe()
        ));
    }
    Ok(members)
}

pub fn treat(operand: Sequence, needed: &SequenceType) -> Result<Sequence, Fault> {
    if needed.matches(&operand) {
        return Ok(operand);
    }
    let counted = needed.occurrence.allows(operand.len());
    let at = needed.item.first_mismatch(&operand).filter(|_| counted);
    let fault = mismatch(&operand, at, needed, Role::Other("the operand of `treat as`"));
    Err(fault.with_code("XPDY0050").in_operand(0))
}
