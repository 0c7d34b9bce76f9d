//! Shallow arithmetic, tried in registers first. A try has no effect, so it is free to fail.

use weaver_fn::operators::{self, Number};
use weaver_xdm::ItemRef;
use weaver_xpath_plan::{Op, OpId};

use super::Interpreter;
use crate::runtime::MaybeFocus;

impl Interpreter<'_> {
    /// The value as a machine integer, where it is one.
    #[inline(always)]
    pub(super) fn small(&self, id: OpId, focus: MaybeFocus<'_>) -> Option<i64> {
        match &self.node(id).op {
            Op::Local { slot, .. } => self.slots[*slot as usize].as_i64(),
            Op::Constant(value) => value.as_i64(),
            Op::Arithmetic(operator, left, right)
                if let (Some(left), Some(right)) =
                    (self.small_leaf(*left, focus), self.small_leaf(*right, focus)) =>
            {
                operators::small_arithmetic(*operator, left, right)
            }
            _ => self.compute_small(id, focus),
        }
    }

    #[inline(always)]
    fn small_leaf(&self, id: OpId, focus: MaybeFocus<'_>) -> Option<i64> {
        match &self.node(id).op {
            Op::ContextItem => match focus?.item {
                ItemRef::Other(item) => item.as_atomic()?.as_i64(),
                ItemRef::Node(_) => None,
            },
            Op::Local { slot, .. } => self.slots[*slot as usize].as_i64(),
            Op::Constant(value) => value.as_i64(),
            _ => None,
        }
    }

    pub(super) fn compute_small(&self, id: OpId, focus: MaybeFocus<'_>) -> Option<i64> {
        match &self.node(id).op {
            Op::Arithmetic(operator, left, right) => operators::small_arithmetic(
                *operator,
                self.small(*left, focus)?,
                self.small(*right, focus)?,
            ),
            Op::Captured(index) => self.captures[*index as usize].as_i64(),
            Op::Position => focus?.position.try_into().ok(),
            Op::Size => focus?.size.try_into().ok(),
            _ => self.small_leaf(id, focus),
        }
    }

    #[inline(always)]
    pub(super) fn number(&self, id: OpId, focus: MaybeFocus<'_>) -> Option<Number> {
        match &self.node(id).op {
            Op::Local { slot, .. } => Number::of(&self.slots[*slot as usize]),
            Op::Constant(value) => Number::of(value),
            _ => self.compute_number(id, focus),
        }
    }

    pub(super) fn compute_number(&self, id: OpId, focus: MaybeFocus<'_>) -> Option<Number> {
        match &self.node(id).op {
            Op::Arithmetic(operator, left, right) => operators::number_arithmetic(
                *operator,
                self.number(*left, focus)?,
                self.number(*right, focus)?,
            ),
            Op::Captured(index) => Number::of(&self.captures[*index as usize]),
            Op::ContextItem => Number::of_item(focus?.item),
            _ => self.compute_small(id, focus).map(Number::Integer),
        }
    }
}
