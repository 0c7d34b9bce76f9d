//! Stack guards. This is no optimization, and cannot be switched off: a flat chain of operators
//! makes a deep plan, and both backends recurse over it.

use crate::builder::Builder;
use crate::{Op, OpId};

const LEVELS_PER_GUARD: u32 = 16;

pub(super) fn insert(plan: &mut Builder<'_>, body: OpId) {
    guard(plan, body, 1);
}

fn guard(plan: &mut Builder<'_>, id: OpId, level: u32) {
    // A few more levels cost less than a guard would.
    if plan.facts(id).depth <= LEVELS_PER_GUARD / 4
        || plan.facts(id).depth + level <= LEVELS_PER_GUARD
    {
        return;
    }
    let is_due = level >= LEVELS_PER_GUARD;
    for child in plan.op(id).children() {
        plan.descend(child, |plan| guard(plan, child, if is_due { 1 } else { level + 1 }));
    }
    if is_due {
        plan.wrap(id, Op::Guard);
    }
}
