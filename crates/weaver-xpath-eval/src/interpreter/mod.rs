//! A walk over the plan. An operation can be asked for its value, for its truth, or to stream its
//! items, and each has a path that does no more than is asked.

mod calls;
mod numbers;
mod streams;
mod truth;
mod values;

use std::sync::Arc;

use smallvec::SmallVec;
use weaver_diag::{Diagnostic, Fault};
use weaver_fn::DynamicContext;
use weaver_xdm::{ItemRef, Sequence};
use weaver_xpath_plan::{Node, OpId, Plan};

use crate::runtime::{self, Machine, Runtime};

/// The value of a plan, with `item` as its context item.
pub fn evaluate(
    plan: &Arc<Plan>,
    context: Option<&Arc<DynamicContext>>,
    item: Option<ItemRef<'_>>,
) -> Result<Sequence, Diagnostic> {
    runtime::start(&plan.program, context, item, |mut runtime, focus| {
        let mut slots = new_frame(plan.frame_size);
        for external in &plan.externals {
            slots[external.slot as usize] =
                runtime.external(external.variable, external.first_use)?;
        }
        let runtime = Runtime::new(runtime.evaluation, runtime.program);
        Interpreter { runtime, plan, nodes: &plan.nodes, slots: &mut slots, captures: &[] }
            .value(plan.root, focus)
    })
}

fn new_frame(size: u32) -> SmallVec<[Sequence; 6]> {
    std::iter::repeat_with(Sequence::empty).take(size as usize).collect()
}

/// One activation: of the whole expression, or of an inline function.
struct Interpreter<'a> {
    runtime: Runtime<'a>,
    plan: &'a Arc<Plan>,
    nodes: &'a [Node],
    slots: &'a mut [Sequence],
    captures: &'a [Sequence],
}

impl<'a> Machine<'a> for Interpreter<'a> {
    #[inline]
    fn runtime(&mut self) -> &mut Runtime<'a> {
        &mut self.runtime
    }
}

impl<'a> Interpreter<'a> {
    #[inline(always)]
    fn node(&self, id: OpId) -> &'a Node {
        &self.nodes[id.index()]
    }

    #[cold]
    fn locate(&self, fault: Fault, id: OpId) -> Fault {
        if fault.is_located() {
            fault
        } else {
            self.runtime.locate(fault, self.node(id).span, &self.plan.operand_spans(id))
        }
    }

    /// Places the fault of a result at the operation `id`, unless it has a place.
    #[inline(always)]
    fn at<T>(&self, result: Result<T, Fault>, id: OpId) -> Result<T, Fault> {
        result.map_err(|fault| self.locate(fault, id))
    }
}
