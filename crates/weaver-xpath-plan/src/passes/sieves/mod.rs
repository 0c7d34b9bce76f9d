//! `set-tests`: a predicate of paths, string functions and plain comparisons is tried on all its
//! nodes at once.

mod edits;
mod formulas;

use weaver_fn::operators::SetOperator;
use weaver_xdm::Comparison;
use weaver_xdm::step::Axis;

use super::Pass;
use super::joins::conjuncts;
use crate::builder::Builder;
use crate::{Formula, Hop, Measure, Op, OpId, Pattern, Place, Reach, Sieve, Slot, ValueTest};

/// It runs last, since a sieve names operations that other passes wrap.
pub(super) fn run(plan: &mut Builder<'_>, body: OpId) {
    let mut pending: smallvec::SmallVec<[OpId; 16]> = smallvec::smallvec![body];
    while let Some(id) = pending.pop() {
        // A predicate lies above two operations at least.
        let children = plan.op(id).children().into_iter();
        pending.extend(
            children
                .filter(|child| plan.facts(*child).has_consumer && plan.facts(*child).depth > 1),
        );
        if let Op::Select { test, .. } = *plan.op(id)
            && !plan.nodes[id.index()].streams
            && let Some(sieve) = sieve_for(plan, test)
        {
            plan.nodes[id.index()].sieve = Some(Box::new(sieve));
            plan.note(Pass::SetTests, plan.span(test));
        }
    }
}

fn sieve_for(plan: &Builder<'_>, test: OpId) -> Option<Sieve> {
    /// Reading a predicate recurses over it.
    const MAX_DEPTH: u32 = 16;
    if !plan.facts(test).is_pure || plan.facts(test).depth > MAX_DEPTH {
        return None;
    }
    let mut reader = Reader { plan, operands: Vec::new(), quantified: Vec::new() };
    let (mut pattern, mut is_exact) = (Pattern::Anything, true);
    for conjunct in conjuncts(plan, test) {
        let operands_before = reader.operands.len();
        if let Some(part) = reader.test(conjunct, Subject::Focus) {
            pattern = pattern.and(part);
        } else {
            reader.operands.truncate(operands_before);
            is_exact = false;
            // What comes after may be safe to evaluate only where this part holds.
            break;
        }
    }
    (pattern != Pattern::Anything).then_some(Sieve { pattern, is_exact, operands: reader.operands })
}

/// How an expression names the node that a pattern is about.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Focus,
    Variable(Slot),
}

struct Reader<'a> {
    plan: &'a Builder<'a>,
    operands: Vec<OpId>,
    /// The variables of the quantifiers that are being read.
    quantified: Vec<Slot>,
}

impl Reader<'_> {
    /// The nodes for which `id` is true.
    fn test(&mut self, id: OpId, subject: Subject) -> Option<Pattern> {
        if subject == Subject::Focus && self.quantified.is_empty() && self.reads_only_name(id) {
            self.operands.push(id);
            return Some(Pattern::Named(self.operands.len() - 1));
        }
        let op = self.plan.op(id);
        match *op {
            Op::And(a, b) => Some(self.test(a, subject)?.and(self.test(b, subject)?)),
            Op::Or(a, b) => {
                Some(Pattern::Either(Box::new([self.test(a, subject)?, self.test(b, subject)?])))
            }
            Op::Truth { operand, negate } => Some(self.test(operand, subject)?.negated_if(negate)),
            Op::Exists { operand, negate } => {
                Some(self.path(operand, subject, false, Pattern::Anything)?.negated_if(negate))
            }
            Op::GeneralComparison { relation, left, right, .. } => {
                self.comparison(ValueTest::GeneralComparison, relation, left, right, subject)
            }
            Op::ValueComparison(relation, left, right) => {
                self.comparison(ValueTest::ValueComparison, relation, left, right, subject)
            }
            Op::Quantified { every, slot, input, test } => {
                self.quantified.push(slot);
                let settles = self.test(test, Subject::Variable(slot));
                self.quantified.pop();
                let some = self.path(input, subject, false, settles?.negated_if(every))?;
                Some(some.negated_if(every))
            }
            Op::Call { .. } => {
                let tests = [
                    ("fn:contains", ValueTest::Contains),
                    ("fn:starts-with", ValueTest::StartsWith),
                    ("fn:ends-with", ValueTest::EndsWith),
                ];
                let search =
                    tests.into_iter().find_map(|(name, test)| Some((test, op.call_of(name)?)));
                let Some((test, &[path, operand])) = search else {
                    return Some(Pattern::Edited(self.edited(id, subject)?, None));
                };
                let needs_text = Pattern::NeedsText(self.operands.len());
                Some(needs_text.and(self.value(test, path, operand, subject)?))
            }
            _ => self.path(id, subject, false, Pattern::Anything),
        }
    }

    fn comparison(
        &mut self,
        family: fn(Comparison) -> ValueTest,
        relation: Comparison,
        left: OpId,
        right: OpId,
        subject: Subject,
    ) -> Option<Pattern> {
        let operands_before = self.operands.len();
        let by_value = if self.is_fixed(right) {
            self.value(family(relation), left, right, subject)
        } else {
            self.value(family(relation.swapped()), right, left, subject)
        };
        by_value.or_else(|| {
            self.operands.truncate(operands_before);
            let sides = [self.formula(left, subject)?, self.formula(right, subject)?];
            let is_text = |side: &Formula| matches!(side, Formula::Of(Measure::Value, _));
            let is_general = matches!(family(relation), ValueTest::GeneralComparison(_));
            (!sides.iter().all(is_text)).then(|| Pattern::Numbers {
                relation,
                is_general,
                sides: Box::new(sides),
            })
        })
    }

    /// Whether nodes of one kind and name all give it the same value.
    fn reads_only_name(&self, id: OpId) -> bool {
        const NAMES: [&str; 4] = ["fn:name", "fn:local-name", "fn:namespace-uri", "fn:node-name"];
        let op = self.plan.op(id);
        let is_of_focus = |argument: &OpId| matches!(self.plan.op(*argument), Op::ContextItem);
        if !self.plan.facts(id).focus.any() {
            return true;
        }
        if let Some(arguments) = NAMES.iter().find_map(|name| op.call_of(name)) {
            return arguments.iter().all(is_of_focus);
        }
        op.as_loop().is_none()
            && !self.plan.own_focus(op).any()
            && op.children().into_iter().all(|child| self.reads_only_name(child))
    }

    fn value(
        &mut self,
        test: ValueTest,
        path: OpId,
        operand: OpId,
        subject: Subject,
    ) -> Option<Pattern> {
        if !self.is_fixed(operand) || self.plan.statics.default_collation.is_some() {
            return None;
        }
        let index = self.operands.len();
        self.operands.push(operand);
        if let Op::Call { .. } = self.plan.op(path) {
            return Some(Pattern::Edited(self.edited(path, subject)?, Some((test, index))));
        }
        let leaf = Pattern::Value(test, index);
        self.path(path, subject, !matches!(test, ValueTest::GeneralComparison(_)), leaf)
    }

    /// Whether it has one value for all the nodes of a document.
    fn is_fixed(&self, id: OpId) -> bool {
        match self.plan.op(id) {
            Op::Constant(_) | Op::Captured(_) => true,
            Op::Local { slot, .. } => !self.quantified.contains(slot),
            _ => self.quantified.is_empty() && !self.plan.facts(id).focus.any(),
        }
    }

    /// The nodes from which the path `id` finds one that fits `then`.
    fn path(
        &mut self,
        id: OpId,
        subject: Subject,
        is_single: bool,
        then: Pattern,
    ) -> Option<Pattern> {
        match *self.plan.op(id) {
            Op::ContextItem => (subject == Subject::Focus).then_some(then),
            Op::Local { slot, .. } => (subject == Subject::Variable(slot)).then_some(then),
            Op::Step { .. } => self.step(id, None, subject, is_single, then),
            Op::Pick { input, place: place @ (Place::At(_) | Place::Last), reverse: false } => {
                self.step(input, Some(place), subject, is_single, then)
            }
            // Where one node is needed, this test would have to come before the count.
            Op::Select { input, test } if !is_single => {
                let test = self.test(test, Subject::Focus)?;
                self.path(input, subject, is_single, test.and(then))
            }
            Op::Path { input, body } => {
                let then = self.path(body, Subject::Focus, is_single, then)?;
                self.path(input, subject, is_single, then)
            }
            // Only a leaf is copied, so that a pattern stays as small as its expression.
            Op::Set(SetOperator::Union, a, b)
                if !is_single && matches!(then, Pattern::Anything | Pattern::Value(..)) =>
            {
                let a = self.path(a, subject, is_single, then.clone())?;
                Some(Pattern::Either(Box::new([a, self.path(b, subject, is_single, then)?])))
            }
            _ => None,
        }
    }

    fn step(
        &mut self,
        id: OpId,
        place: Option<Place>,
        subject: Subject,
        is_single: bool,
        then: Pattern,
    ) -> Option<Pattern> {
        let Op::Step { input, ref step, cursor } = *self.plan.op(id) else { return None };
        let is_downward = matches!(step.axis, Axis::Child | Axis::Attribute);
        let fits = match place {
            Some(_) => is_downward && input.is_none(),
            None if is_single => is_downward || matches!(step.axis, Axis::Itself | Axis::Parent),
            None => step.can_be_retraced(),
        };
        let hop = fits.then(|| Hop { step: step.clone(), cursor, place })?;
        let pattern = Pattern::Reaches(Box::new(Reach { hop, is_single, then }));
        match input {
            Some(input) => self.path(input, subject, is_single, pattern),
            None => (subject == Subject::Focus).then_some(pattern),
        }
    }
}
