//! Operations that hand over their items one by one.

use std::mem::ManuallyDrop;

use weaver_fn::operators::Number;
use weaver_xdm::ItemRef;
use weaver_xpath_plan::{Op, OpId, Slot};

use super::Interpreter;
use crate::runtime::{self, Flow, MaybeFocus};

/// It must place its own faults, since they pass through the producer.
type Sink<'s, 'a> = dyn FnMut(&mut Interpreter<'a>, ItemRef<'_>) -> Flow + 's;

impl<'a> Interpreter<'a> {
    /// Gives each item to `sink` until it has had enough. The commonest producer, a step from the
    /// context item, is compiled together with the sink.
    #[inline(always)]
    pub(super) fn each(
        &mut self,
        id: OpId,
        focus: MaybeFocus<'_>,
        mut sink: impl FnMut(&mut Self, ItemRef<'_>) -> Flow,
    ) -> Flow {
        let node = self.node(id);
        match &node.op {
            Op::Step { input: None, step, cursor } if node.streams => {
                let nodes = self.runtime.nodes_from_focus(step, *cursor, focus);
                for found in self.at(nodes, id)? {
                    if sink(self, ItemRef::Node(found))? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            _ => self.stream(id, focus, &mut sink),
        }
    }

    pub(super) fn stream(
        &mut self,
        id: OpId,
        focus: MaybeFocus<'_>,
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let node = self.node(id);
        if !node.streams {
            // A variable may hold an integer of a derived type, which a machine word would lose.
            if node.facts.is_small
                && matches!(node.op, Op::Arithmetic(..))
                && let Some(integer) = self.small(id, focus)
            {
                return sink(self, ItemRef::Other(&integer.into()));
            }
            if node.facts.is_shallow
                && matches!(node.op, Op::Arithmetic(..))
                && let Some(Number::Double(double)) = self.compute_number(id, focus)
            {
                return sink(self, ItemRef::Other(&double.into()));
            }
            return self.stream_value(id, focus, sink);
        }
        match &node.op {
            Op::Step { input: None, .. } => self.each(id, focus, sink),
            Op::Step { input: Some(input), step, cursor } => {
                self.each(*input, focus, |this, item| {
                    let nodes = this.runtime.nodes_from(step, *cursor, item);
                    for found in this.at(nodes, id)? {
                        if sink(this, ItemRef::Node(found))? {
                            return Ok(true);
                        }
                    }
                    Ok(false)
                })
            }
            Op::Select { input, test } => self.each(*input, focus, |this, item| {
                let tick = this.runtime.evaluation.tick();
                this.at(tick, id)?;
                Ok(this.truth(*test, Some(&weaver_fn::Focus::on(item)))? && sink(this, item)?)
            }),
            Op::Set(_, left, right) => {
                Ok(self.stream(*left, focus, sink)? || self.stream(*right, focus, sink)?)
            }
            Op::Map { input, body } => self.stream_map(id, *input, *body, focus, sink),
            Op::For { slot, input, body } => self.stream_for(id, *slot, *input, *body, focus, sink),
            _ => self.stream_value(id, focus, sink),
        }
    }

    #[inline(never)]
    fn stream_value(&mut self, id: OpId, focus: MaybeFocus<'_>, sink: &mut Sink<'_, 'a>) -> Flow {
        let value = self.value(id, focus)?;
        if let Some(item) = value.as_single() {
            return sink(self, item.as_item_ref());
        }
        let flow = runtime::each_focus(self, &value, |this, each| sink(this, each.item));
        self.at(flow, id)
    }

    #[inline(never)]
    fn stream_map(
        &mut self,
        id: OpId,
        input: OpId,
        body: OpId,
        focus: MaybeFocus<'_>,
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let input = self.value(input, focus)?;
        let flow =
            runtime::each_focus(self, &input, |this, focus| this.stream(body, Some(focus), sink));
        self.at(flow, id)
    }

    #[inline(never)]
    fn stream_for(
        &mut self,
        id: OpId,
        slot: Slot,
        input: OpId,
        body: OpId,
        focus: MaybeFocus<'_>,
        sink: &mut Sink<'_, 'a>,
    ) -> Flow {
        let input = self.value(input, focus)?;
        let is_small =
            self.node(body).facts.is_small && matches!(self.node(body).op, Op::Arithmetic(..));
        for index in 0..input.len() {
            let tick = self.runtime.evaluation.tick();
            self.at(tick, id)?;
            self.slots[slot as usize].set_to_item_of(&input, index);
            let has_enough = match is_small.then(|| self.compute_small(body, focus)).flatten() {
                // An integer owns nothing, and to drop it would cost a call.
                Some(integer) => sink(self, ItemRef::Other(&ManuallyDrop::new(integer.into())))?,
                None => self.stream(body, focus, sink)?,
            };
            if has_enough {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
