//! `early-exit`: an operation that needs less than a whole sequence asks for only that.

use weaver_diag::Span;
use weaver_fn::operators::SetOperator;
use weaver_xdm::Comparison;
use weaver_xdm::step::Axis;

use super::Pass;
use super::prefixes::take_prefix;
use crate::builder::Builder;
use crate::{ItemKind, Op, OpId, Place};

pub(super) fn ask_for_less(plan: &mut Builder<'_>, op: &Op, span: Span) -> Option<OpId> {
    let op = match *op {
        Op::Call { target, .. }
            if let Some(&[input, start, length]) = op.call_of("fn:subsequence") =>
        {
            let whole = |id: OpId| usize::try_from(plan.op(id).as_constant()?.as_i64()?).ok();
            let place = Place::First(whole(start)?.checked_add(whole(length)?)?.checked_sub(1)?);
            let input =
                plan.push(Op::Pick { input, place, reverse: false }, plan.span(input), None);
            let arguments = vec![input, start, length];
            return Some(plan.push(Op::Call { target, arguments, proved: 0 }, span, None));
        }
        Op::Call { target: weaver_fn::Target::Builtin(builtin), ref arguments, .. } => {
            let [operand] = arguments[..] else { return None };
            match builtin.name() {
                "fn:exists" => Op::Exists { operand, negate: false },
                "fn:empty" => Op::Exists { operand, negate: true },
                "fn:boolean" => Op::Truth { operand, negate: false },
                "fn:not" => Op::Truth { operand, negate: true },
                "fn:count" => Op::Count(operand),
                "fn:sum" => Op::Sum(operand),
                "fn:head" => Op::Pick { input: operand, place: Place::At(1), reverse: false },
                _ => return None,
            }
        }
        Op::GeneralComparison { relation, left, right, cache }
            if streams_better(plan, right, left) =>
        {
            Op::GeneralComparison { relation: relation.swapped(), left: right, right: left, cache }
        }
        Op::ValueComparison(relation, left, right)
        | Op::GeneralComparison { relation, left, right, .. } => {
            let Op::Count(operand) = *plan.op(left) else { return None };
            match (relation, plan.op(right).as_constant()?.as_i64()?) {
                (Comparison::Gt | Comparison::Ne, 0) | (Comparison::Ge, 1) => {
                    Op::Exists { operand, negate: false }
                }
                (Comparison::Eq | Comparison::Le, 0) | (Comparison::Lt, 1) => {
                    Op::Exists { operand, negate: true }
                }
                _ => return None,
            }
        }
        _ => return None,
    };
    Some(plan.add(op, span))
}

/// Whether `a` rather than `b` should be the left operand of a general comparison, which is the one
/// that streams. Nodes always compare with nodes, so their order cannot bring out an error.
fn streams_better(plan: &Builder<'_>, a: OpId, b: OpId) -> bool {
    let is_literal = |id: OpId| plan.op(id).as_constant().is_some();
    let is_many = |id: OpId| plan.facts(id).occurrence.allows_many();
    let are_nodes = [a, b].iter().all(|id| plan.facts(*id).item == ItemKind::Node);
    (is_literal(b) && !is_literal(a)) || (are_nodes && is_many(a) && !is_many(b))
}

/// What a consumer can take from a stream.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    /// Each item at least once, in any order.
    AnyOrder,
    /// The items in order, perhaps only the first few.
    InOrder,
    /// All the items in order. Streaming pays only where it saves building a sequence.
    Everything,
}

/// Marks the operations that are to hand their items over one by one.
pub(super) fn mark_streams(plan: &mut Builder<'_>, id: OpId) {
    if !plan.facts(id).has_consumer {
        return;
    }
    let is_widened = match *plan.op(id) {
        Op::Exists { operand, .. } => take_prefix(plan, operand, None),
        Op::Pick { input, place: Place::At(count) | Place::First(count), reverse: false } => {
            take_prefix(plan, input, Some(count))
        }
        _ => false,
    };
    match *plan.op(id) {
        _ if is_widened => {}
        Op::Exists { operand, .. }
        | Op::GeneralComparison { left: operand, .. }
        | Op::Quantified { input: operand, .. } => {
            let is_stepwise = plan.facts(operand).item == ItemKind::Node;
            stream(plan, operand, if is_stepwise { Need::AnyOrder } else { Need::InOrder });
        }
        Op::Count(operand) | Op::Sum(operand) => stream(plan, operand, Need::Everything),
        Op::Pick { input, place, reverse } => stream_for_pick(plan, input, place, reverse),
        _ => {}
    }
    let conditions = match *plan.op(id) {
        Op::And(a, b) | Op::Or(a, b) => [Some(a), Some(b)],
        Op::If { test, .. }
        | Op::Select { test, .. }
        | Op::Quantified { test, .. }
        | Op::Truth { operand: test, .. } => [Some(test), None],
        _ => [None; 2],
    };
    for condition in conditions.into_iter().flatten() {
        if plan.facts(condition).item == ItemKind::Node && !take_prefix(plan, condition, None) {
            stream(plan, condition, Need::AnyOrder);
        }
    }
    for child in plan.op(id).children() {
        plan.descend(child, |plan| mark_streams(plan, child));
    }
}

/// A step from the context item streams in the order of its axis, which is the one that its own
/// predicates count in.
fn stream_for_pick(plan: &mut Builder<'_>, input: OpId, place: Place, reverse: bool) {
    let mut source = input;
    while let Op::Select { input, .. } = plan.op(source) {
        source = *input;
    }
    let follows_axis = matches!(plan.op(source), Op::Step { input: None, step, .. } if step.axis.is_reverse() == reverse && step.axis != Axis::Namespace);
    match place {
        Place::At(_) | Place::First(_) if follows_axis => mark_chain(plan, input, source),
        Place::At(_) | Place::First(_) if !reverse => stream(plan, input, Need::InOrder),
        // The one case that takes from the far end, which only an axis can give.
        Place::Last if follows_axis && source == input => mark(plan, input),
        _ => {}
    }
}

fn mark_chain(plan: &mut Builder<'_>, mut id: OpId, source: OpId) {
    while let Op::Select { input, .. } = *plan.op(id) {
        mark(plan, id);
        id = input;
    }
    mark(plan, source);
}

fn mark(plan: &mut Builder<'_>, id: OpId) {
    plan.nodes[id.index()].streams = true;
    plan.note(Pass::EarlyExit, plan.span(id));
}

/// Guards end the recursion, so its depth is small.
fn stream(plan: &mut Builder<'_>, id: OpId, need: Need) {
    if !plan.facts(id).is_pure && need != Need::Everything {
        return;
    }
    let finds_nodes = |id: OpId| plan.facts(id).item == ItemKind::Node;
    let producers = match (plan.op(id), need) {
        (Op::For { body, .. } | Op::Map { body, .. }, _) => [Some(*body), None],
        (_, Need::Everything) => return,
        (Op::Select { input, .. }, _) => [Some(*input), None],
        (Op::Step { step, .. }, _) if step.axis == Axis::Namespace => return,
        (Op::Step { input: None, step, .. }, _)
            if need == Need::AnyOrder || !step.axis.is_reverse() =>
        {
            [None; 2]
        }
        // From many nodes, only these axes never find a node twice.
        (Op::Step { input: Some(input), step, .. }, Need::AnyOrder)
            if matches!(step.axis, Axis::Child | Axis::Attribute | Axis::Itself)
                || !plan.facts(*input).occurrence.allows_many() =>
        {
            [Some(*input), None]
        }
        (Op::Set(SetOperator::Union, a, b), Need::AnyOrder)
            if finds_nodes(*a) && finds_nodes(*b) =>
        {
            [Some(*a), Some(*b)]
        }
        _ => return,
    };
    mark(plan, id);
    for producer in producers.into_iter().flatten() {
        stream(plan, producer, need);
    }
}
