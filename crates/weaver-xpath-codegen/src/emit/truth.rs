//! The effective boolean value of each operation, as a `bool` that cannot fail.

use weaver_xdm::Comparison;
use weaver_xpath_plan::{Op, OpId};

use super::streams::Sink;
use super::{Emitter, closure};
use crate::operand::Kind::Boolean;
use crate::text::option;

impl Emitter<'_> {
    pub(super) fn truth(&mut self, id: OpId) -> String {
        let node = &self.plan[id];
        match node.op {
            // Only nodes are streamed to a condition, so the first one settles it.
            _ if node.streams => self.search(id, id, &Sink::Any),
            Op::And(left, right) => self.logic(id, left, "&&", right),
            Op::Or(left, right) => self.logic(id, left, "||", right),
            Op::Truth { operand, negate } => {
                let truth = self.truth(operand);
                self.negated(id, truth, negate)
            }
            Op::Exists { operand, negate } => {
                let truth = self.search(id, operand, &Sink::Any);
                self.negated(id, truth, negate)
            }
            Op::ValueComparison(relation, left, right) if self.are_doubles(left, right) => {
                let (left, right) = self.pair(left, right);
                self.compare_doubles(id, relation, &left.double(), &right.double())
            }
            Op::ValueComparison(relation, left, right) => {
                self.binary(id, Boolean, "holds", &[&comparison(relation)], left, right).code
            }
            Op::GeneralComparison { relation, left, right, cache } => {
                self.compare_generally(id, relation, left, right, cache)
            }
            Op::LegacyComparison(relation, left, right) => {
                self.binary(id, Boolean, "legacy_holds", &[&comparison(relation)], left, right).code
            }
            Op::Quantified { every, slot, input, test } => {
                let sink = Sink::Test { id, every, slot, test, focus: self.focus.clone() };
                let is_settled = self.search(id, input, &sink);
                self.negated(id, is_settled, every)
            }
            Op::Guard(inner) => self.part(inner, true).code,
            _ => match self.value(id) {
                value if value.kind == Boolean => value.code,
                value => {
                    let call = format!("run.truth({}, {})?", value.lent(), self.at_whole(id));
                    self.define(id, Boolean, call).code
                }
            },
        }
    }

    fn negated(&mut self, id: OpId, truth: String, negate: bool) -> String {
        if negate { self.define(id, Boolean, format!("!{truth}")).code } else { truth }
    }

    fn logic(&mut self, id: OpId, left: OpId, operator: &str, right: OpId) -> String {
        let left = self.truth(left);
        let (mut block, right) = self.block(|this| this.truth(right));
        if block.is_empty() {
            return self.define(id, Boolean, format!("{left} {operator} {right}")).code;
        }
        block.end_with(right);
        self.define_nested(id, &format!("{left} {operator} {{"), block, "};")
    }

    fn compare_doubles(&mut self, id: OpId, how: Comparison, left: &str, right: &str) -> String {
        let call = format!("compare_doubles({}, {left}, {right})", comparison(how));
        self.define(id, Boolean, call).code
    }

    fn compare_generally(
        &mut self,
        id: OpId,
        relation: Comparison,
        left: OpId,
        right: OpId,
        cache: Option<u32>,
    ) -> String {
        let (how, cache) = (comparison(relation), option(cache.map(|cache| cache.to_string())));
        if !self.plan[left].streams {
            let are_doubles = self.are_doubles(left, right);
            let (right, left) = self.pair(right, left);
            if are_doubles {
                return self.compare_doubles(id, relation, &left.double(), &right.double());
            }
            let arguments = [&*how, &cache, &left.lent(), &right.lent()];
            return self.run(id, Boolean, "any_holds", &arguments).code;
        }
        let at = self.at(id);
        if let Some(literal) = self.plan[right].op.as_constant()
            && literal.as_atomic().is_some()
        {
            let literal = self.blueprint.constant(literal);
            let head = format!("run.matches_literal({how}, {literal}, ");
            return self.search(id, left, &Sink::Until { head, tail: format!(", {at})?") });
        }
        let (right, comparand) = (self.value(right).sequence(), self.fresh("right"));
        let sink =
            Sink::Until { head: format!("run.matches({comparand}, "), tail: format!(", {at})?") };
        let body = self.flow(|this, stop| this.stream(left, &sink, stop));
        let head = format!("run.search({how}, {cache}, {right}, {}", closure(&[&comparand], &body));
        self.define_nested(id, &head, body, "})?;")
    }
}

pub(super) fn comparison(relation: Comparison) -> String {
    format!("Comparison::{relation:?}")
}
