//! A part of `early-exit`: where only the first nodes of a path over a whole document are needed,
//! the path runs on a few nodes at each step, and on more until it has found enough.

use weaver_xdm::step::Axis;

use super::Pass;
use crate::builder::Builder;
use crate::{Op, OpId};

/// Rewrites the path `id` to give at least its first `count` nodes, or without a count to give some
/// of its nodes if it has any. It says whether the path allows that.
pub(super) fn take_prefix(plan: &mut Builder<'_>, id: OpId, count: Option<usize>) -> bool {
    let mut narrowed: smallvec::SmallVec<[OpId; 8]> = smallvec::SmallVec::new();
    let mut stage = id;
    loop {
        stage = match *plan.op(stage) {
            Op::Root => break,
            Op::Select { input, .. } => input,
            // These find no node that comes before its context.
            Op::Step { input: Some(input), ref step, .. } => {
                use Axis::*;
                let is_downward = matches!(
                    step.axis,
                    Child
                        | Attribute
                        | Descendant
                        | DescendantOrSelf
                        | DescendantAttribute
                        | Itself
                );
                if !(is_downward || (count.is_none() && step.axis != Namespace)) {
                    return false;
                }
                input
            }
            _ => return false,
        };
        if plan.facts(stage).occurrence.allows_many() {
            narrowed.push(stage);
        }
    }
    if narrowed.is_empty() || !plan.facts(id).is_pure {
        return false;
    }
    narrowed.into_iter().for_each(|stage| plan.wrap(stage, Op::Narrow));
    plan.wrap(id, |path| Op::Widen { path, count });
    plan.note(Pass::EarlyExit, plan.span(id));
    true
}
