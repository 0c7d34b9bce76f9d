//! `hoist-invariants`. Nothing moves: an invariant stays where it is and remembers its value, so it
//! is never evaluated, and never fails, where the plain plan would not reach it.

use weaver_xdm::step::Axis;

use super::loops::{Variation, free_variables};
use super::{Pass, joins};
use crate::builder::Builder;
use crate::{ItemKind, Op, OpId};

/// The joins need the same analysis, and are found on the same walk.
pub(super) fn run(plan: &mut Builder<'_>, body: OpId, frame_size: u32, parameters: Option<usize>) {
    let variation = Variation::of_body(plan, body, frame_size, parameters);
    let depth = u32::from(parameters.is_some());
    visit(plan, &variation, body, depth, depth);
    variation.recycle(plan);
}

/// `repeated_by` is the depth of the innermost loop that makes `id` run again, or 0.
fn visit(plan: &mut Builder<'_>, variation: &Variation, id: OpId, depth: u32, repeated_by: u32) {
    let facts = *plan.facts(id);
    if facts.depth == 1 && !facts.is_costly {
        return;
    }
    let hoists = plan.passes.has(Pass::Hoist);
    let varies_with = variation.of(id).innermost();
    let is_hoisted = hoists
        && varies_with < repeated_by
        && facts.is_pure
        && facts.is_costly
        && !facts.focus.position
        && !facts.focus.size;
    let repeated_by = if is_hoisted { varies_with } else { repeated_by };

    let join = joins::find(plan, variation, id, depth);
    let body = plan.op(id).as_loop().map(|each| each.body);
    if hoists {
        cache_comparand(plan, variation, id, repeated_by);
    }
    for child in plan.op(id).children() {
        let (depth, repeated_by) =
            if Some(child) == body { (depth + 1, depth + 1) } else { (depth, repeated_by) };
        plan.descend(child, |plan| visit(plan, variation, child, depth, repeated_by));
    }
    if hoists && repeated_by > 0 {
        cache_by_parent(plan, id);
    }
    if let Some(join) = join {
        joins::apply(plan, join);
    }
    if is_hoisted {
        let span = plan.span(id);
        let mut depends = free_variables(plan, id, None);
        let focus = [(facts.focus.item, Op::ContextItem), (facts.reads_root, Op::Root)]
            .into_iter()
            .find(|(reads, _)| *reads);
        depends.extend(focus.map(|(_, op)| plan.push(op, span, None)));
        let cache = plan.new_cache();
        plan.wrap(id, |body| Op::Memo { body, depends, cache });
        plan.note(Pass::Hoist, span);
    }
}

/// Puts the invariant operand of a general comparison on the right, where it is atomized and
/// indexed once.
fn cache_comparand(plan: &mut Builder<'_>, variation: &Variation, id: OpId, repeated_by: u32) {
    let Op::GeneralComparison { relation, left, right, .. } = *plan.op(id) else { return };
    let is_invariant = |side: OpId| variation.of(side).innermost() < repeated_by;
    let (relation, left, right) = match (is_invariant(left), is_invariant(right)) {
        (true, false) => (relation.swapped(), right, left),
        (_, true) => (relation, left, right),
        (false, false) => return,
    };
    let facts = plan.facts(right);
    let is_one_value = matches!(facts.item, ItemKind::Atomic(_)) && !facts.occurrence.allows_many();
    let cache = (!is_one_value).then(|| plan.new_cache());
    *plan.op_mut(id) = Op::GeneralComparison { relation, left, right, cache };
    if cache.is_some() {
        plan.note(Pass::Hoist, plan.span(right));
    }
}

/// In `@key = ../other/@key`, the path from the parent stays the same for a whole family.
fn cache_by_parent(plan: &mut Builder<'_>, id: OpId) {
    let Op::GeneralComparison { relation, left, right, cache: None } = *plan.op(id) else { return };
    // Against a value that is no node, a sieve does better.
    if [left, right].iter().any(|side| plan.facts(*side).item != ItemKind::Node) {
        return;
    }
    let Some((relation, left, right, parent)) =
        [(relation, left, right), (relation.swapped(), right, left)].into_iter().find_map(
            |(relation, left, right)| Some((relation, left, right, first_step_up(plan, right)?)),
        )
    else {
        return;
    };
    let depends = vec![plan.push(plan.op(parent).clone(), plan.span(parent), None)];
    let cache = plan.new_cache();
    plan.wrap(right, |body| Op::Memo { body, depends, cache });
    let cache = Some(plan.new_cache());
    *plan.op_mut(id) = Op::GeneralComparison { relation, left, right, cache };
    plan.note(Pass::Hoist, plan.span(right));
}

/// The `..` with which a path of plain steps to many nodes starts.
fn first_step_up(plan: &Builder<'_>, path: OpId) -> Option<OpId> {
    let mut id = path;
    while let Op::Step { input: Some(input), .. } = plan.op(id) {
        id = *input;
    }
    let is_up = matches!(plan.op(id), Op::Step { step, .. } if step.axis == Axis::Parent);
    (is_up && plan.facts(path).occurrence.allows_many()).then_some(id)
}
