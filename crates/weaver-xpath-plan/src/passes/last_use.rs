//! `last-use`: a walk against the order of evaluation, in which the first read that is met of a
//! variable is its last.

use super::Pass;
use crate::builder::Builder;
use crate::{ItemKind, Op, OpId};

pub(super) fn run(plan: &mut Builder<'_>, body: OpId, frame_size: u32) {
    let slots = frame_size as usize;
    Liveness { is_live: vec![false; slots], made_live: Vec::new(), bound_in: vec![0; slots] }
        .visit(plan, body, 0);
}

struct Liveness {
    is_live: Vec<bool>,
    /// The slots in the order in which they became live, so that a branch can be undone.
    made_live: Vec<usize>,
    /// The region that binds each slot.
    bound_in: Vec<u32>,
}

impl Liveness {
    /// A new `region` starts wherever an operation may run again, or out of order. Only the
    /// variables that it binds itself may be moved inside it.
    fn visit(&mut self, plan: &mut Builder<'_>, id: OpId, region: u32) {
        let below = |this: &mut Self, plan: &mut Builder<'_>, child: OpId, region: u32| {
            plan.descend(child, |plan| this.visit(plan, child, region));
        };
        match *plan.op(id) {
            Op::Local { slot, .. } => {
                let facts = plan.facts(id);
                let is_scalar = !facts.occurrence.allows_many()
                    && facts.item.is_subtype_of(weaver_xdm::AtomicType::Numeric);
                let may_grow = !is_scalar && facts.item != ItemKind::BOOLEAN;
                if self.make_live(slot as usize)
                    && self.bound_in[slot as usize] == region
                    && may_grow
                {
                    *plan.op_mut(id) = Op::Local { slot, is_last_use: true };
                    plan.note(Pass::LastUse, plan.span(id));
                }
            }
            Op::Let { slot, value, body } => {
                self.bound_in[slot as usize] = region;
                below(self, plan, body, region);
                below(self, plan, value, region);
            }
            Op::If { test, when_true, when_false } => {
                let before = self.made_live.len();
                below(self, plan, when_true, region);
                let read_when_true = self.made_live.split_off(before);
                read_when_true.iter().for_each(|slot| self.is_live[*slot] = false);
                below(self, plan, when_false, region);
                read_when_true.into_iter().for_each(|slot| _ = self.make_live(slot));
                below(self, plan, test, region);
            }
            Op::GeneralComparison { left, right, .. } => {
                below(self, plan, left, region);
                below(self, plan, right, region);
            }
            Op::Memo { body, .. } => below(self, plan, body, region + 1),
            ref op => {
                let each = op.as_loop();
                if let Some(slot) = each.as_ref().and_then(|each| each.slot) {
                    self.bound_in[slot as usize] = region + 1;
                }
                let body = each.map(|each| each.body);
                for child in op.children().into_iter().rev() {
                    below(self, plan, child, region + u32::from(Some(child) == body));
                }
            }
        }
    }

    /// Whether it was not live until now.
    fn make_live(&mut self, slot: usize) -> bool {
        let is_new = !std::mem::replace(&mut self.is_live[slot], true);
        if is_new {
            self.made_live.push(slot);
        }
        is_new
    }
}
