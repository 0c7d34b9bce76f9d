//! `fold-constants`. An operation that fails is left for run time, where it may never be reached.

use weaver_diag::Span;
use weaver_fn::{DynamicContext, Evaluation, Limits, operators};
use weaver_xdm::{Atomic, Item, Sequence};

use crate::builder::Builder;
use crate::{Op, OpId};

/// The budget: no folded value is larger than this.
const MAX_ITEMS: usize = 256;
const MAX_BYTES: usize = 4096;
const MAX_DIGITS: u64 = 100;

pub(super) fn fold(plan: &mut Builder<'_>, op: &Op, span: Span) -> Option<OpId> {
    let value = match op {
        Op::Call { arguments, .. } if arguments.is_empty() => ["fn:false", "fn:true"]
            .iter()
            .position(|name| op.call_of(name).is_some())
            .map(|index| (index == 1).into()),
        Op::If { test, when_true, when_false } => {
            let holds = plan.op(*test).as_constant()?.effective_boolean().ok()?;
            return Some(if holds { *when_true } else { *when_false });
        }
        Op::Append(_)
        | Op::Range(..)
        | Op::Arithmetic(..)
        | Op::Unary { .. }
        | Op::Concatenate(_)
        | Op::ValueComparison(..)
        | Op::Cast { .. } => {
            let operands = op.children().into_iter().map(|id| plan.op(id).as_constant().cloned());
            compute(plan, op, &mut operands.collect::<Option<Vec<Sequence>>>()?)
        }
        _ => None,
    }?;
    Some(plan.constant(value, span))
}

fn compute(plan: &Builder<'_>, op: &Op, operands: &mut [Sequence]) -> Option<Sequence> {
    let limits =
        Limits::default().items(MAX_ITEMS).string_bytes(MAX_BYTES).number_digits(MAX_DIGITS);
    let evaluation =
        &mut Evaluation::new(Some(&DynamicContext { limits, ..DynamicContext::default() }.into()));
    // Dates compare and subtract in the time zone of the evaluation.
    let is_date =
        |operand: &Sequence| matches!(operand.get(0), Some(Item::Atomic(Atomic::DateTime(..))));
    match (op, operands) {
        (Op::Append(_), parts) => parts.iter().try_fold(Sequence::empty(), |mut all, part| {
            operators::append(evaluation, &mut all, part.clone()).map(|()| all)
        }),
        (Op::Concatenate(_), parts) => operators::concatenate(evaluation, parts),
        (Op::Unary { negate, .. }, [operand]) => operators::unary(evaluation, *negate, operand),
        (Op::Cast { target, optional, .. }, [operand]) => {
            operators::cast(evaluation, plan.statics, operand, *target, *optional)
        }
        (_, [left, _]) if is_date(left) => return None,
        (Op::Range(..), [first, last]) => operators::range(evaluation, first.clone(), last.clone()),
        (Op::Arithmetic(operator, ..), [left, right]) => {
            operators::arithmetic(evaluation, *operator, left, right)
        }
        (Op::ValueComparison(relation, ..), [left, right]) => {
            operators::compare_values(evaluation, plan.statics, *relation, left, right)
                .map(Sequence::from)
        }
        _ => return None,
    }
    .ok()
}
