//! `narrow-names`: `*[local-name() = 'a']` is `*:a`, which the name index serves.

use weaver_diag::Span;
use weaver_xdm::{Atomic, Comparison, NameTest, NodeKind, NodeTest, Str};

use crate::builder::Builder;
use crate::{Op, OpId};

pub(super) fn narrow(plan: &mut Builder<'_>, op: &Op, span: Span) -> Option<OpId> {
    let Op::Select { input, test } = *op else { return None };
    let Op::Step { step, .. } = plan.op(input) else { return None };
    let (kind @ (NodeKind::Element | NodeKind::Attribute), NameTest::Any) = step.name_test()?
    else {
        return None;
    };
    if plan.statics.default_collation.is_some() || !plan.facts(test).is_pure {
        return None;
    }
    let (conjunct, (local, is_exact)) = super::joins::conjuncts(plan, test)
        .find_map(|conjunct| Some((conjunct, needed_name(plan, conjunct)?)))?;
    if let Op::Step { step, .. } = plan.op_mut(input) {
        step.test = NodeTest::Kind(kind, NameTest::Local(local));
    }
    Some(if is_exact && conjunct == test { input } else { plan.push(op.clone(), span, None) })
}

/// The local name that a node needs to pass the test, and whether that is enough.
fn needed_name(plan: &Builder<'_>, test: OpId) -> Option<(Str, bool)> {
    let (Op::ValueComparison(Comparison::Eq, a, b)
    | Op::GeneralComparison { relation: Comparison::Eq, left: a, right: b, .. }) = *plan.op(test)
    else {
        return None;
    };
    [(a, b), (b, a)].into_iter().find_map(|(call, literal)| {
        let Atomic::String(name, _) = plan.op(literal).as_constant()?.as_atomic()? else {
            return None;
        };
        let asks_for = |function| {
            plan.op(call).call_of(function).is_some_and(|arguments| {
                arguments.iter().all(|id| matches!(plan.op(*id), Op::ContextItem))
            })
        };
        if asks_for("fn:local-name") {
            return Some((name.clone(), true));
        }
        asks_for("fn:name").then(|| (name.rsplit(':').next().unwrap_or(name).into(), false))
    })
}
