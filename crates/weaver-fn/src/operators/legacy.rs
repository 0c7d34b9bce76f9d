//! The conversions of XPath 1.0 compatibility mode.

use weaver_diag::Fault;
use weaver_xdm::{
    Atomic, AtomicType, Comparison, Item, ItemType, Sequence, SequenceType, StaticContext,
};

use super::general_comparison::compare_pair;
use crate::convert::atomize;
use crate::{CollationHandle, Evaluation};

/// An argument on its way to a parameter of type `needed` (XPath 3.1, section 3.1.5.2).
pub fn legacy_argument(
    evaluation: &Evaluation,
    value: Sequence,
    needed: &SequenceType,
) -> Result<Sequence, Fault> {
    if needed.occurrence.allows_many() || needed.matches(&value) {
        return Ok(value);
    }
    let first = value.slice(0..1);
    match needed.item {
        ItemType::Atomic(AtomicType::String) => {
            Ok(first.as_single().map(Item::string_value).transpose()?.unwrap_or_default().into())
        }
        ItemType::Atomic(AtomicType::Double | AtomicType::Numeric) => {
            Ok(atomize(evaluation, &first)?.as_atomic().map_or(f64::NAN, number).into())
        }
        _ => Ok(first),
    }
}

/// An operand of arithmetic (section 3.5). An empty one stays so, since it makes the result NaN
/// whatever the type of the other.
pub fn legacy_operand(evaluation: &Evaluation, value: &Sequence) -> Result<Sequence, Fault> {
    let first = atomize(evaluation, value)?.slice(0..1);
    Ok(match first.as_atomic() {
        Some(value @ (Atomic::Boolean(_) | Atomic::String(..) | Atomic::Untyped(_))) => {
            number(value).into()
        }
        Some(value) if value.is_numeric() => number(value).into(),
        _ => first,
    })
}

/// A general comparison (section 3.7.2).
pub fn legacy_comparison(
    evaluation: &mut Evaluation,
    statics: &StaticContext,
    relation: Comparison,
    left: &Sequence,
    right: &Sequence,
) -> Result<bool, Fault> {
    let is_boolean = |operand: &Sequence| matches!(operand.as_atomic(), Some(Atomic::Boolean(_)));
    let values = |operand: &Sequence, index| {
        let values = if is_boolean(left) || is_boolean(right) {
            operand.effective_boolean().map(Sequence::from)
        } else {
            atomize(evaluation, operand)
        };
        values.map_err(|fault| fault.in_operand(index))
    };
    let (left, right) = (values(left, 0)?, values(right, 1)?);
    let collation = CollationHandle::default_of(statics)?;
    let is_equality = matches!(relation, Comparison::Eq | Comparison::Ne);
    for pair in left.iter().flat_map(|a| right.iter().map(move |b| (a.clone(), b))) {
        let (Item::Atomic(a), Item::Atomic(b)) = pair else { continue };
        let (a, b) = match (&a, &b) {
            _ if !is_equality || a.is_numeric() || b.is_numeric() => {
                (number(&a).into(), number(&b).into())
            }
            (Atomic::String(..), _) | (_, Atomic::String(..)) => {
                (a.to_str().into(), b.to_str().into())
            }
            _ => (a, b),
        };
        if compare_pair(evaluation, statics, &collation, relation, &a, &b)? {
            return Ok(true);
        }
        evaluation.tick()?;
    }
    Ok(false)
}

fn number(value: &Atomic) -> f64 {
    value.cast(AtomicType::Double).ok().and_then(|double| double.to_f64()).unwrap_or(f64::NAN)
}
