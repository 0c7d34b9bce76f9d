//! `set-steps`: in `input/a[test]`, neither the step nor a test without a position cares which
//! context node a result came from.

use weaver_diag::Span;

use crate::builder::Builder;
use crate::{ItemKind, Op, OpId};

pub(super) fn take_at_once(plan: &mut Builder<'_>, op: &Op, span: Span) -> Option<OpId> {
    let Op::Path { input, body } = *op else { return None };
    let finds_nodes = |id: OpId| plan.facts(id).item == ItemKind::Node;
    let path_to = |plan: &mut Builder<'_>, inner: OpId| {
        let span = Span::new(span.start, plan.span(inner).end.max(span.start));
        plan.descend(inner, |plan| plan.add(Op::Path { input, body: inner }, span))
    };
    let op = match *plan.op(body) {
        Op::Step { input: None, .. } => {
            let Op::Step { step, cursor, .. } = plan.take(body) else { return None };
            Op::Step { input: Some(input), step, cursor }
        }
        Op::Step { input: Some(inner), ref step, cursor } if finds_nodes(inner) => {
            let step = step.clone();
            Op::Step { input: Some(path_to(plan, inner)), step, cursor }
        }
        Op::Select { input: inner, test } if finds_nodes(inner) && plan.facts(test).is_pure => {
            Op::Select { input: path_to(plan, inner), test }
        }
        _ => return None,
    };
    Some(plan.add(op, span))
}
