//! `hash-joins`: a loop inside another, which keeps the items whose key equals a value from outside.

use weaver_xdm::{Comparison, Sequence};

use super::Pass;
use super::loops::{Variation, free_variables};
use crate::builder::Builder;
use crate::{Candidates, Op, OpId};

/// The parts of `a and b and …`.
pub(super) fn conjuncts<'a>(plan: &'a Builder<'_>, test: OpId) -> impl Iterator<Item = OpId> + 'a {
    let mut pending: smallvec::SmallVec<[OpId; 4]> = smallvec::smallvec![test];
    std::iter::from_fn(move || {
        loop {
            let id = pending.pop()?;
            match *plan.op(id) {
                Op::And(left, right) => pending.extend([right, left]),
                _ => return Some(id),
            }
        }
    })
}

/// The join that the loop `id` is, with nothing allotted to it yet. `depth` loops lie around it.
pub(super) fn find(
    plan: &Builder<'_>,
    variation: &Variation,
    id: OpId,
    depth: u32,
) -> Option<Candidates> {
    if depth == 0 || !plan.passes.has(Pass::HashJoins) {
        return None;
    }
    let each = plan.op(id).as_loop()?;
    let test = needed_test(plan, id)?;
    let body = plan.facts(each.body);
    if !plan.facts(test).is_pure
        || (each.slot.is_none() && (body.focus.position || body.focus.size))
    {
        return None;
    }
    let is_join = |key: OpId, probe: OpId| {
        // The one that is evaluated apart from its usual focus must not need it.
        let displaced = plan.facts(if each.slot.is_some() { key } else { probe });
        let outer = variation.of(probe).innermost();
        (1..=depth).contains(&outer)
            && variation.of(key).has(depth + 1)
            && !variation.of(key).has(outer)
            && !displaced.focus.any()
            && !displaced.reads_root
    };
    conjuncts(plan, test).find_map(|conjunct| {
        let (a, b, is_general) = match *plan.op(conjunct) {
            Op::GeneralComparison { relation: Comparison::Eq, left, right, .. } => {
                (left, right, true)
            }
            Op::ValueComparison(Comparison::Eq, left, right) => (left, right, false),
            _ => return None,
        };
        let (key, probe) =
            [(a, b), (b, a)].into_iter().find(|(key, probe)| is_join(*key, *probe))?;
        Some(Candidates {
            input: each.input,
            slot: each.slot,
            key,
            probe,
            is_general,
            depends: Vec::new(),
            cache: 0,
        })
    })
}

/// A test without which an item adds nothing to the loop's result.
fn needed_test(plan: &Builder<'_>, id: OpId) -> Option<OpId> {
    match *plan.op(id) {
        Op::Select { test, .. } | Op::Quantified { every: false, test, .. } => Some(test),
        Op::For { body, slot, .. } => guard_of(plan, body).or_else(|| {
            // `for $b in … return $b[test]` has the test under another focus, which no key can use.
            let Op::Select { input, test } = *plan.op(body) else { return None };
            let facts = plan.facts(test);
            let is_item = matches!(*plan.op(input), Op::Local { slot: read, .. } if read == slot);
            (is_item && !facts.focus.any() && !facts.reads_root).then_some(test)
        }),
        Op::Map { body, .. } => guard_of(plan, body),
        _ => None,
    }
}

fn guard_of(plan: &Builder<'_>, body: OpId) -> Option<OpId> {
    let Op::If { test, when_false, .. } = *plan.op(body) else { return None };
    plan.op(when_false).as_constant().is_some_and(Sequence::is_empty).then_some(test)
}

pub(super) fn apply(plan: &mut Builder<'_>, mut join: Candidates) {
    join.depends = free_variables(plan, join.key, join.slot);
    join.cache = plan.new_cache();
    plan.note(Pass::HashJoins, plan.span(join.key).to(plan.span(join.probe)));
    plan.wrap(join.input, |input| Op::Candidates(Box::new(Candidates { input, ..join })));
}
