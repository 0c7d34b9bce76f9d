//! The effective boolean value of each operation.

use weaver_diag::Fault;
use weaver_fn::operators::{self, Comparand};
use weaver_xdm::{Comparison, ItemRef, with_stack};
use weaver_xpath_plan::{Op, OpId, Slot};

use super::Interpreter;
use crate::runtime::{self, MaybeFocus};

type Truth = Result<bool, Fault>;

impl Interpreter<'_> {
    pub(super) fn truth(&mut self, id: OpId, focus: MaybeFocus<'_>) -> Truth {
        let node = self.node(id);
        match node.op {
            // Only nodes are streamed to a condition, so the first one settles it.
            _ if node.streams => self.has_any(id, focus),
            Op::And(left, right) => Ok(self.truth(left, focus)? && self.truth(right, focus)?),
            Op::Or(left, right) => Ok(self.truth(left, focus)? || self.truth(right, focus)?),
            Op::Truth { operand, negate } => Ok(self.truth(operand, focus)? != negate),
            Op::Exists { operand, negate } => Ok(self.has_any(operand, focus)? != negate),
            Op::ValueComparison(relation, left, right)
            | Op::GeneralComparison { relation, left, right, .. }
                if let Some((left, right)) = self.both_small(left, right, focus) =>
            {
                Ok(operators::compare_small(relation, left, right))
            }
            Op::ValueComparison(relation, left, right) => {
                Ok(self.compare_values(id, relation, left, right, focus)? == Some(true))
            }
            Op::GeneralComparison { relation, left, right, cache } => {
                self.compare_generally(id, relation, left, right, cache, focus)
            }
            Op::Quantified { every, slot, input, test } => {
                self.quantify(id, every, slot, input, test, focus)
            }
            _ => self.truth_of_value(id, focus),
        }
    }

    #[inline(always)]
    fn both_small(&self, left: OpId, right: OpId, focus: MaybeFocus<'_>) -> Option<(i64, i64)> {
        if !(self.node(left).facts.is_small && self.node(right).facts.is_small) {
            return None;
        }
        Some((self.small(left, focus)?, self.small(right, focus)?))
    }

    #[inline(never)]
    fn truth_of_value(&mut self, id: OpId, focus: MaybeFocus<'_>) -> Truth {
        let node = self.node(id);
        match node.op {
            Op::Guard(inner) => with_stack(|| self.truth(inner, focus)),
            Op::LegacyComparison(relation, left, right) => {
                self.binary(id, left, right, focus, |runtime, left, right| {
                    operators::legacy_comparison(
                        runtime.evaluation,
                        runtime.statics(),
                        relation,
                        &left,
                        &right,
                    )
                })
            }
            _ => self
                .value(id, focus)?
                .effective_boolean()
                .map_err(|fault| self.runtime.locate(fault, node.span, &[])),
        }
    }

    #[inline(never)]
    fn has_any(&mut self, id: OpId, focus: MaybeFocus<'_>) -> Truth {
        self.each(id, focus, |_, _| Ok(true))
    }

    pub(super) fn compare_values(
        &mut self,
        id: OpId,
        relation: Comparison,
        left: OpId,
        right: OpId,
        focus: MaybeFocus<'_>,
    ) -> Result<Option<bool>, Fault> {
        self.binary(id, left, right, focus, |runtime, left, right| {
            operators::compare_values(
                runtime.evaluation,
                runtime.statics(),
                relation,
                &left,
                &right,
            )
        })
    }

    #[inline(never)]
    fn compare_generally(
        &mut self,
        id: OpId,
        relation: Comparison,
        left: OpId,
        right: OpId,
        cache: Option<u32>,
        focus: MaybeFocus<'_>,
    ) -> Truth {
        if self.node(left).streams
            && let Op::Constant(literal) = &self.node(right).op
            && literal.as_atomic().is_some()
        {
            return self.each(left, focus, |this, item| {
                let holds = this.runtime.compare_with_literal(relation, item, literal);
                this.at(holds, id)
            });
        }
        if let Op::Constant(literal) = &self.node(right).op
            && literal.as_atomic().is_some()
        {
            let left = self.value(left, focus)?;
            let holds = self.runtime.compare_all_with_literal(relation, &left, literal);
            return self.at(holds, id);
        }
        let right = self.value(right, focus)?;
        runtime::with_comparand(self, cache, relation, right, |this, comparand| {
            this.search(id, left, comparand, focus)
        })
    }

    fn search(
        &mut self,
        id: OpId,
        left: OpId,
        comparand: &mut Comparand,
        focus: MaybeFocus<'_>,
    ) -> Truth {
        let statics = self.runtime.statics();
        if self.node(left).streams {
            return self.each(left, focus, |this, item| {
                let holds = comparand.matches(this.runtime.evaluation, statics, item);
                this.at(holds, id)
            });
        }
        let left = self.value(left, focus)?;
        let holds = comparand.matches_any(self.runtime.evaluation, statics, &left);
        self.at(holds, id)
    }

    #[inline(never)]
    fn quantify(
        &mut self,
        id: OpId,
        every: bool,
        slot: Slot,
        input: OpId,
        test: OpId,
        focus: MaybeFocus<'_>,
    ) -> Truth {
        if !self.node(input).streams {
            let input = self.value(input, focus)?;
            for index in 0..input.len() {
                let tick = self.runtime.evaluation.tick();
                self.at(tick, id)?;
                self.slots[slot as usize].set_to_item_of(&input, index);
                if self.truth(test, focus)? != every {
                    return Ok(!every);
                }
            }
            return Ok(every);
        }
        let is_settled = self.each(input, focus, |this, item: ItemRef<'_>| {
            let tick = this.runtime.evaluation.tick();
            this.at(tick, id)?;
            this.slots[slot as usize] = item.to_item().into();
            Ok(this.truth(test, focus)? != every)
        })?;
        Ok(is_settled != every)
    }
}
