//! `prove-types`

use weaver_diag::Span;

use crate::builder::Builder;
use crate::{Op, OpId};

pub(super) fn prove(plan: &mut Builder<'_>, op: &Op, span: Span) -> Option<OpId> {
    let Op::Call { target, arguments, .. } = op else { return None };
    let signature = target.signature(plan.statics)?;
    let proved = (arguments.iter().take(u32::BITS as usize).enumerate())
        .filter(|(index, argument)| plan.facts(**argument).proves(signature.parameter_type(*index)))
        .fold(0, |proved, (index, _)| proved | 1 << index);
    (proved != 0).then(|| {
        plan.push(Op::Call { target: *target, arguments: arguments.clone(), proved }, span, None)
    })
}
