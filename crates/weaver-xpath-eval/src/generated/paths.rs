//! The focus, steps and predicates.

use weaver_diag::Fault;
use weaver_fn::{Focus, context_item};
use weaver_xdm::ItemRef;
use weaver_xdm::step::AxisNodes;
use weaver_xpath_plan::Place;

use super::{At, Flow, MaybeFocus, Outcome, Run, Value};
use crate::runtime;

/// Code that runs with each item in turn as its focus.
pub(super) type Body<'b, T> = &'b mut dyn FnMut(&mut Run<'_>, MaybeFocus<'_>) -> T;

#[inline]
pub(super) fn value_of(body: Body<Outcome>, run: &mut Run, focus: &Focus) -> runtime::Value {
    body(run, Some(focus)).map(Value::into_sequence)
}

impl<'a> Run<'a> {
    #[inline]
    pub fn context_item(&self, focus: MaybeFocus<'_>, at: At) -> Outcome {
        self.placed(context_item(focus), at).map(|focus| Value::item(focus.item))
    }

    #[inline]
    pub fn position(&self, focus: MaybeFocus<'_>, at: At) -> Result<i64, Fault> {
        self.placed(context_item(focus), at).map(|focus| focus.position as i64)
    }

    #[inline]
    pub fn last(&self, focus: MaybeFocus<'_>, at: At) -> Result<i64, Fault> {
        self.placed(context_item(focus), at).map(|focus| focus.size as i64)
    }

    #[inline]
    pub fn root(&self, focus: MaybeFocus<'_>, at: At) -> Outcome {
        self.placed(runtime::root(focus), at).map(Value::boxed)
    }

    #[inline]
    pub fn step_from_focus(&mut self, step: usize, focus: MaybeFocus<'_>, at: At) -> Outcome {
        let (step, cursor) = &self.tables.steps[step];
        let found = self.runtime.step_from_focus(step, *cursor, focus);
        self.placed(found, at).map(Value::boxed)
    }

    #[inline]
    pub fn step(&mut self, step: usize, input: Value, at: At) -> Outcome {
        let (step, cursor) = &self.tables.steps[step];
        let found = self.runtime.step(step, *cursor, &input.sequence());
        self.placed(found, at).map(Value::boxed)
    }

    #[inline]
    pub fn nodes_from_focus<'n>(
        &mut self,
        step: usize,
        focus: MaybeFocus<'n>,
        at: At,
    ) -> Result<AxisNodes<'n>, Fault>
    where
        'a: 'n,
    {
        let (step, cursor) = &self.tables.steps[step];
        let nodes = self.runtime.nodes_from_focus(step, *cursor, focus);
        self.placed(nodes, at)
    }

    #[inline]
    pub fn nodes_from<'n>(
        &mut self,
        step: usize,
        item: ItemRef<'n>,
        at: At,
    ) -> Result<AxisNodes<'n>, Fault>
    where
        'a: 'n,
    {
        let (step, cursor) = &self.tables.steps[step];
        let nodes = self.runtime.nodes_from(step, *cursor, item);
        self.placed(nodes, at)
    }

    /// `input / body`
    #[inline]
    pub fn path(&mut self, input: Value, at: At, body: Body<Outcome>) -> Outcome {
        let found = runtime::path(self, &input.sequence(), |run, focus| value_of(body, run, focus));
        self.outcome(found, at)
    }

    #[inline]
    pub fn select(&mut self, input: Value, at: At, test: Body<Flow>) -> Outcome {
        let kept = runtime::select(self, &input.sequence(), |run, focus| test(run, Some(focus)));
        self.outcome(kept, at)
    }

    #[inline]
    pub fn filter(&mut self, input: Value, reverse: bool, at: At, body: Body<Outcome>) -> Outcome {
        let kept = runtime::filter(self, &input.sequence(), reverse, |run, focus| {
            value_of(body, run, focus)
        });
        self.outcome(kept, at)
    }

    #[inline]
    pub fn pick_by(&mut self, input: Value, reverse: bool, at: At, body: Body<Outcome>) -> Outcome {
        let picked = runtime::pick_computed(self, input.into_sequence(), reverse, |run, focus| {
            value_of(body, run, focus)
        });
        self.outcome(picked, at)
    }

    /// The node at a place on an axis from the context item.
    #[inline]
    pub fn pick_node(&mut self, step: usize, focus: MaybeFocus, place: Place, at: At) -> Outcome {
        Ok(Value::boxed(runtime::pick_node(self.nodes_from_focus(step, focus, at)?, place)))
    }
}
