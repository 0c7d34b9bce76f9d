//! `fuse-descendants`: nothing should have to list every node of a document to get past `//`.

use weaver_diag::Span;
use weaver_fn::operators::SetOperator;
use weaver_xdm::NodeTest;
use weaver_xdm::step::{Axis, Step};

use crate::builder::Builder;
use crate::{ItemKind, Op, OpId};

const EVERYTHING: Step = Step { axis: Axis::DescendantOrSelf, test: NodeTest::Any };

/// Where `id` is `start/descendant-or-self::node()`, the input of that step.
fn start_of_double_slash(plan: &Builder<'_>, id: OpId) -> Option<Option<OpId>> {
    match plan.op(id) {
        Op::Step { input, step, .. } if *step == EVERYTHING => Some(*input),
        _ => None,
    }
}

fn fused(step: &Step) -> Option<Step> {
    let axis = match step.axis {
        Axis::Child | Axis::Descendant => Axis::Descendant,
        Axis::Attribute => Axis::DescendantAttribute,
        Axis::Itself | Axis::DescendantOrSelf => Axis::DescendantOrSelf,
        _ => return None,
    };
    Some(Step { axis, test: step.test.clone() })
}

/// `//a` is `descendant::a`.
pub(super) fn fuse_step(plan: &mut Builder<'_>, op: &Op, span: Span) -> Option<OpId> {
    let Op::Step { input: Some(everything), step, cursor } = op else { return None };
    let input = start_of_double_slash(plan, *everything)?;
    Some(plan.add(Op::Step { input, step: fused(step)?, cursor: *cursor }, span))
}

pub(super) fn fuse_path(plan: &mut Builder<'_>, op: &Op, span: Span) -> Option<OpId> {
    let Op::Path { input: everything, body } = *op else { return None };
    let start = start_of_double_slash(plan, everything)?;
    let slashes = plan.span(everything);
    let facts = plan.facts(body);
    if facts.focus.position || facts.focus.size || !facts.is_pure {
        return None;
    }
    // `//(a | b)` is `/(.//a | .//b)`.
    if let Op::Set(SetOperator::Union, left, right) = *plan.op(body)
        && [left, right].iter().all(|side| plan.facts(*side).item == ItemKind::Node)
    {
        let [left, right] = [left, right].map(|side| {
            let input = plan.step(None, EVERYTHING, slashes);
            plan.descend(side, |plan| plan.add(Op::Path { input, body: side }, span))
        });
        let body = plan.add(Op::Set(SetOperator::Union, left, right), span);
        return Some(start.map_or(body, |input| plan.push(Op::Path { input, body }, span, None)));
    }
    // `//a[1]` needs only the nodes that have an `a`: `descendant::a/../a[1]`.
    let mut first = body;
    while let Op::Filter { input, .. } | Op::Select { input, .. } | Op::Pick { input, .. } =
        plan.op(first)
    {
        first = *input;
    }
    let Op::Step {
        input: None, step: step @ Step { axis: Axis::Child | Axis::Attribute, .. }, ..
    } = plan.op(first)
    else {
        return None;
    };
    let (step, step_span) = (fused(step)?, slashes.to(plan.span(first)));
    let matches = plan.step(start, step, step_span);
    let input = plan.step(Some(matches), Step { axis: Axis::Parent, test: NodeTest::Any }, slashes);
    Some(plan.push(Op::Path { input, body }, span, None))
}
