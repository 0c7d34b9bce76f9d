//! Which of the loops around an operation its value can change with.
//!
//! The answer only chooses where to cache. A cache checks what it depends on when it is read, so
//! a wrong guess here costs time and never changes a result.

use crate::builder::Builder;
use crate::{Op, OpId, Slot};

/// Bit `n` stands for the loop at depth `n`, from 1. An inline function is a loop over its calls.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct LoopSet(u64);

impl LoopSet {
    /// Loops deeper than the last bit share it, and so nothing in them seems invariant.
    pub(super) fn of(depth: u32) -> Self {
        Self(1 << depth.min(63))
    }

    pub(super) fn innermost(self) -> u32 {
        self.0.checked_ilog2().map_or(0, |bit| if bit == 63 { u32::MAX } else { bit })
    }

    pub(super) fn has(self, depth: u32) -> bool {
        self.0 & Self::of(depth).0 != 0
    }

    fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn outside(self, depth: u32) -> Self {
        if depth > 63 { self } else { Self(self.0 & (Self::of(depth).0 - 1)) }
    }
}

pub(super) struct Variation {
    by_op: Vec<LoopSet>,
    by_slot: Vec<LoopSet>,
}

impl Variation {
    pub(super) fn of_body(
        plan: &mut Builder<'_>,
        body: OpId,
        frame_size: u32,
        parameters: Option<usize>,
    ) -> Self {
        let mut by_op = std::mem::take(&mut plan.loop_sets);
        by_op.resize(plan.nodes.len(), LoopSet::default());
        let mut variation = Self { by_op, by_slot: vec![LoopSet::default(); frame_size as usize] };
        variation.by_slot[..parameters.unwrap_or(0)].fill(LoopSet::of(1));
        variation.visit(plan, body, u32::from(parameters.is_some()), LoopSet::default());
        variation
    }

    /// Hands the table back for the next body.
    pub(super) fn recycle(self, plan: &mut Builder<'_>) {
        plan.loop_sets = self.by_op;
    }

    pub(super) fn of(&self, id: OpId) -> LoopSet {
        self.by_op[id.index()]
    }

    fn visit(&mut self, plan: &mut Builder<'_>, id: OpId, depth: u32, focus: LoopSet) -> LoopSet {
        let below = |this: &mut Self, plan: &mut Builder<'_>, child: OpId, depth, focus| {
            plan.descend(child, |plan| this.visit(plan, child, depth, focus))
        };
        let mut loops = match (plan.op(id), plan.op(id).as_loop()) {
            (Op::Local { slot, .. }, _) => self.by_slot[*slot as usize],
            (&Op::Let { slot, value, body }, _) => {
                let value = below(self, plan, value, depth, focus);
                self.by_slot[slot as usize] = value;
                value.with(below(self, plan, body, depth, focus))
            }
            (_, Some(each)) => {
                let input = below(self, plan, each.input, depth, focus);
                let item = input.with(LoopSet::of(depth + 1));
                if let Some(slot) = each.slot {
                    self.by_slot[slot as usize] = item;
                }
                let body =
                    below(self, plan, each.body, depth + 1, each.slot.map_or(item, |_| focus));
                input.with(body.outside(depth + 1))
            }
            (op, None) => op.children().into_iter().fold(LoopSet::default(), |loops, child| {
                loops.with(below(self, plan, child, depth, focus))
            }),
        };
        if plan.facts(id).focus.any() {
            loops = loops.with(focus);
        }
        if !plan.facts(id).is_pure {
            loops = loops.with(LoopSet::of(depth));
        }
        self.by_op[id.index()] = loops;
        loops
    }
}

/// A fresh read of each variable that `id` uses and does not bind, but for `bound`.
pub(super) fn free_variables(plan: &mut Builder<'_>, id: OpId, bound: Option<Slot>) -> Vec<OpId> {
    let mut seen_slots: foldhash::HashSet<Slot> = bound.into_iter().collect();
    let mut seen_captures = foldhash::HashSet::default();
    let mut reads = Vec::new();
    let mut pending = vec![id];
    while let Some(id) = pending.pop() {
        match *plan.op(id) {
            Op::Local { slot, .. } if seen_slots.insert(slot) => reads.push(id),
            Op::Captured(index) if seen_captures.insert(index) => reads.push(id),
            Op::Let { slot, .. } | Op::For { slot, .. } | Op::Quantified { slot, .. } => {
                _ = seen_slots.insert(slot)
            }
            _ => {}
        }
        pending.extend(plan.op(id).children());
    }
    let copy =
        |id: OpId| plan.push(plan.op(id).clone(), plan.span(id), Some(plan.facts(id).shape()));
    reads.into_iter().map(copy).collect()
}
