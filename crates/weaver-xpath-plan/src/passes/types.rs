//! `prove-types`

use weaver_diag::Span;
use weaver_xdm::{AtomicType, ItemType, SequenceType};

use crate::builder::Builder;
use crate::{ItemKind, Op, OpId};

pub(super) fn prove(plan: &mut Builder<'_>, op: &Op, span: Span) -> Option<OpId> {
    let Op::Call { target, arguments, .. } = op else { return None };
    let signature = target.signature(plan.statics)?;
    for (index, argument) in arguments.iter().enumerate() {
        promote_literal(plan, *argument, signature.parameter_type(index));
    }
    let proved = (arguments.iter().take(u32::BITS as usize).enumerate())
        .filter(|(index, argument)| plan.facts(**argument).proves(signature.parameter_type(*index)))
        .fold(0, |proved, (index, _)| proved | 1 << index);
    (proved != 0).then(|| {
        plan.push(Op::Call { target: *target, arguments: arguments.clone(), proved }, span, None)
    })
}

/// Makes the `2` of `substring($text, 2)` a double once, rather than at each call.
fn promote_literal(plan: &mut Builder<'_>, id: OpId, needed: &SequenceType) {
    if needed.item == ItemType::Atomic(AtomicType::Double)
        && let Some(literal) = plan.op(id).as_constant().and_then(|value| value.as_atomic())
        && let Some(double) = literal.to_f64()
    {
        let node = &mut plan.nodes[id.index()];
        node.op = Op::Constant(double.into());
        (node.facts.item, node.facts.is_small) = (ItemKind::Atomic(AtomicType::Double), false);
    }
}
