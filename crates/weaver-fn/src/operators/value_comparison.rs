//! `eq`, `ne`, `lt`, `le`, `gt` and `ge`.

use std::sync::Arc;

use weaver_diag::Fault;
use weaver_xdm::{Atomic, Comparison, Sequence, StaticContext, value_compare};

use super::operand::{from_operands, optional_atomic};
use crate::convert::Role;
use crate::{CollationHandle, Evaluation};

/// `None` where an operand is empty.
#[inline]
pub fn compare_values(
    evaluation: &mut Evaluation,
    statics: &Arc<StaticContext>,
    relation: Comparison,
    left: &Sequence,
    right: &Sequence,
) -> Result<Option<bool>, Fault> {
    let atomics = left.as_atomic().zip(right.as_atomic());
    match atomics.and_then(|(left, right)| compare_alike(statics, relation, left, right)) {
        Some(holds) => Ok(Some(holds)),
        None => compare_any(evaluation, statics, relation, left, right),
    }
}

/// The commonest pairs of values, on which the value and the general comparisons agree.
#[inline]
pub(super) fn compare_alike(
    statics: &StaticContext,
    relation: Comparison,
    left: &Atomic,
    right: &Atomic,
) -> Option<bool> {
    use Atomic::{Double, String, Untyped};
    Some(match (left, right) {
        (Double(_), _) | (_, Double(_)) => {
            relation.holds(left.to_f64()?.partial_cmp(&right.to_f64()?))
        }
        (String(left, _) | Untyped(left), String(right, _) | Untyped(right))
            if statics.default_collation.is_none() =>
        {
            relation.holds(Some(left.cmp(right)))
        }
        _ => compare_small(relation, left.as_i64()?, right.as_i64()?),
    })
}

/// Two machine integers, on which the value and the general comparisons agree.
#[inline(always)]
pub fn compare_small(relation: Comparison, left: i64, right: i64) -> bool {
    relation.holds(Some(left.cmp(&right)))
}

/// How the value comparison is written.
pub fn value_operator(relation: Comparison) -> &'static str {
    match relation {
        Comparison::Eq => "eq",
        Comparison::Ne => "ne",
        Comparison::Lt => "lt",
        Comparison::Le => "le",
        Comparison::Gt => "gt",
        Comparison::Ge => "ge",
    }
}

fn compare_any(
    evaluation: &mut Evaluation,
    statics: &StaticContext,
    relation: Comparison,
    left: &Sequence,
    right: &Sequence,
) -> Result<Option<bool>, Fault> {
    let operator = value_operator(relation);
    let operand = |value, index| {
        optional_atomic(evaluation, value, index, Role::Operand(index, operator)).map_err(|fault| {
            if value.len() < 2 {
                return fault;
            }
            let general = super::general_operator(relation);
            fault.with_hint(format!(
                "`{general}` takes sequences, and is true where any pair compares so"
            ))
        })
    };
    let (Some(a), Some(b)) = (operand(left, 0)?, operand(right, 1)?) else { return Ok(None) };
    let collation = CollationHandle::default_of(statics)?;
    value_compare(relation, &a, &b, &*collation, evaluation.timezone_for(&a))
        .map(Some)
        .map_err(|fault| from_operands(fault, &[left, right]))
}
