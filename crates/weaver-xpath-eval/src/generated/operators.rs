//! Operators, casts and constructors.

use std::cmp::Ordering;

use weaver_diag::Fault;
use weaver_fn::operators::{self, Comparand, Number, SetOperator, compare_numbers, compare_simply};
use weaver_xdm::{ArithmeticOp, CastTarget, Comparison, ItemRef, Map, Sequence};

use super::{At, Done, Flow, MaybeFocus, Outcome, Run, Value};
use crate::runtime;

/// Any operator but `idiv`, on numbers that are taken as doubles.
#[inline]
pub fn double_arithmetic(op: ArithmeticOp, left: f64, right: f64) -> f64 {
    weaver_xdm::double_arithmetic(op, left, right).expect("the plan proves that it gives a double")
}

#[inline]
pub fn negate_double(operand: f64) -> f64 {
    let negated = weaver_xdm::negate(&operand.into()).ok().and_then(|result| result.to_f64());
    negated.expect("any double can be negated")
}

#[inline]
pub fn compare_doubles(relation: Comparison, left: f64, right: f64) -> bool {
    compare_numbers(relation, false, Number::Double(left), Number::Double(right)) == Some(true)
}

/// The paths for machine words become a part of the caller, but only where that is optimized.
impl Run<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn arithmetic(&mut self, op: ArithmeticOp, left: Value, right: Value, at: At) -> Outcome {
        if let (Value::Word(left), Value::Word(right)) = (&left, &right)
            && let Some(result) = operators::small_arithmetic(op, *left, *right)
        {
            return Ok(Value::Word(result));
        }
        self.any_arithmetic(op, left, right, at)
    }

    #[inline(never)]
    fn any_arithmetic(&mut self, op: ArithmeticOp, left: Value, right: Value, at: At) -> Outcome {
        let (left, right) = (left.sequence(), right.sequence());
        let result = operators::arithmetic(self.runtime.evaluation, op, &left, &right);
        self.outcome(result, at)
    }

    /// `None` where an operand is empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn compare(
        &mut self,
        relation: Comparison,
        left: Value,
        right: Value,
        at: At,
    ) -> Result<Option<bool>, Fault> {
        if let (Value::Word(left), Value::Word(right)) = (&left, &right) {
            return Ok(Some(operators::compare_small(relation, *left, *right)));
        }
        self.compare_any(relation, left, right, at)
    }

    #[inline(never)]
    fn compare_any(
        &mut self,
        relation: Comparison,
        left: Value,
        right: Value,
        at: At,
    ) -> Result<Option<bool>, Fault> {
        let (left, right, statics) = (left.sequence(), right.sequence(), self.runtime.statics());
        let holds =
            operators::compare_values(self.runtime.evaluation, statics, relation, &left, &right);
        self.placed(holds, at)
    }

    /// The truth of a value comparison.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn holds(&mut self, relation: Comparison, left: Value, right: Value, at: At) -> Flow {
        Ok(self.compare(relation, left, right, at)? == Some(true))
    }

    #[inline]
    pub fn compare_values(
        &mut self,
        how: Comparison,
        left: Value,
        right: Value,
        at: At,
    ) -> Outcome {
        Ok(Value::boxed(self.compare(how, left, right, at)?.into()))
    }

    /// A general comparison.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn any_holds(
        &mut self,
        relation: Comparison,
        cache: Option<u32>,
        left: Value,
        right: Value,
        at: At,
    ) -> Flow {
        if let (Value::Word(left), Value::Word(right)) = (&left, &right) {
            return Ok(operators::compare_small(relation, *left, *right));
        }
        self.compare_generally(relation, left, right, cache, at)
    }
}

impl Run<'_> {
    #[inline(never)]
    fn compare_generally(
        &mut self,
        relation: Comparison,
        left: Value,
        right: Value,
        cache: Option<u32>,
        at: At,
    ) -> Flow {
        let (left, statics) = (left.sequence(), self.runtime.statics());
        if let (Some(left), Some(right)) = (left.as_single(), right.sequence().as_atomic())
            && let Some(holds) = compare_simply(statics, relation, left.as_item_ref(), right)
        {
            return Ok(holds);
        }
        let right = right.into_sequence();
        let holds = runtime::with_comparand(self, cache, relation, right, |run, comparand| {
            comparand.matches_any(run.runtime.evaluation, statics, &left)
        });
        self.placed(holds, at)
    }

    /// A general comparison whose left operand `search` walks.
    #[inline]
    pub fn search(
        &mut self,
        relation: Comparison,
        cache: Option<u32>,
        right: Sequence,
        search: &mut dyn FnMut(&mut Run<'_>, &mut Comparand) -> Flow,
    ) -> Flow {
        runtime::with_comparand(self, cache, relation, right, |run, right| search(run, right))
    }

    #[inline]
    pub fn matches(&mut self, right: &mut Comparand, left: ItemRef<'_>, at: At) -> Flow {
        let statics = self.runtime.statics();
        let holds = right.matches(self.runtime.evaluation, statics, left);
        self.placed(holds, at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn matches_literal(
        &mut self,
        how: Comparison,
        right: usize,
        left: ItemRef,
        at: At,
    ) -> Flow {
        let holds = self.runtime.compare_with_literal(how, left, &self.tables.constants[right]);
        self.placed(holds, at)
    }

    pub fn legacy_holds(&mut self, how: Comparison, left: Value, right: Value, at: At) -> Flow {
        let (left, right, statics) = (left.sequence(), right.sequence(), self.runtime.statics());
        let holds =
            operators::legacy_comparison(self.runtime.evaluation, statics, how, &left, &right);
        self.placed(holds, at)
    }

    pub fn compare_nodes(
        &mut self,
        wanted: Ordering,
        left: Value,
        right: Value,
        at: At,
    ) -> Outcome {
        let holds = operators::compare_nodes(wanted, &left.sequence(), &right.sequence());
        self.outcome(holds.map(Sequence::from), at)
    }

    /// The effective boolean value.
    #[inline]
    pub fn truth(&mut self, value: Value, at: At) -> Flow {
        self.placed(value.sequence().effective_boolean(), at)
    }

    #[inline]
    pub fn unary(&mut self, negate: bool, operand: Value, at: At) -> Outcome {
        self.outcome(operators::unary(self.runtime.evaluation, negate, &operand.sequence()), at)
    }

    pub fn range(&mut self, first: Value, last: Value, at: At) -> Outcome {
        let (first, last) = (first.into_sequence(), last.into_sequence());
        let range = operators::range(self.runtime.evaluation, first, last);
        self.outcome(range, at)
    }

    pub fn combine(&mut self, operator: SetOperator, left: Value, right: Value, at: At) -> Outcome {
        let (left, right) = (left.into_sequence(), right.into_sequence());
        self.outcome(operators::combine_nodes(operator, left, right), at)
    }

    #[inline]
    pub fn append(&mut self, all: &mut Sequence, more: Value, at: At) -> Done {
        let appended = operators::append(self.runtime.evaluation, all, more.into_sequence());
        self.placed(appended, at)
    }

    pub fn concatenate(&mut self, parts: &mut [Sequence], at: At) -> Outcome {
        let text = operators::concatenate(self.runtime.evaluation, parts);
        self.outcome(text, at)
    }

    pub fn spaced(&mut self, operand: Value, at: At) -> Outcome {
        let text = operators::spaced(self.runtime.evaluation, &operand.sequence());
        self.outcome(text, at)
    }

    pub fn instance_of(&self, needed: usize, operand: Value) -> bool {
        self.tables.types[needed].matches(&operand.sequence())
    }

    pub fn treat(&mut self, needed: usize, operand: Value, at: At) -> Outcome {
        self.outcome(operators::treat(operand.into_sequence(), &self.tables.types[needed]), at)
    }

    #[inline]
    pub fn cast(&mut self, to: CastTarget, optional: bool, operand: Value, at: At) -> Outcome {
        let (evaluation, statics) = (&*self.runtime.evaluation, self.runtime.statics());
        self.outcome(operators::cast(evaluation, statics, &operand.sequence(), to, optional), at)
    }

    /// As [`cast`](Self::cast), without making a value of a node.
    #[inline]
    pub fn cast_context_item(
        &mut self,
        to: CastTarget,
        optional: bool,
        focus: MaybeFocus<'_>,
        item_at: At,
        at: At,
    ) -> Outcome {
        if let Some(ItemRef::Node(node)) = focus.map(|focus| focus.item)
            && let Some(value) = operators::cast_node(self.runtime.evaluation, node, to)
        {
            return Ok(Value::new(value.into()));
        }
        let item = self.context_item(focus, item_at)?;
        self.cast(to, optional, item, at)
    }

    pub fn castable(&mut self, to: CastTarget, optional: bool, operand: Value, at: At) -> Flow {
        let (evaluation, statics) = (&*self.runtime.evaluation, self.runtime.statics());
        self.placed(operators::castable(evaluation, statics, &operand.sequence(), to, optional), at)
    }

    pub fn legacy_argument(&mut self, needed: usize, argument: Value, at: At) -> Outcome {
        let (argument, needed) = (argument.into_sequence(), &self.tables.types[needed]);
        let converted = operators::legacy_argument(self.runtime.evaluation, argument, needed);
        self.outcome(converted, at)
    }

    pub fn legacy_operand(&mut self, operand: Value, at: At) -> Outcome {
        self.outcome(operators::legacy_operand(self.runtime.evaluation, &operand.sequence()), at)
    }

    pub fn add_entry(&mut self, map: &mut Map, key: Value, value: Value, at: At) -> Done {
        let (key, value) = (key.into_sequence(), value.into_sequence());
        let added = operators::add_entry(self.runtime.evaluation, map, key, value);
        self.placed(added, at)
    }

    pub fn curly_array(&mut self, items: Value, at: At) -> Outcome {
        self.outcome(operators::curly_array(self.runtime.evaluation, items.into_sequence()), at)
    }

    #[inline]
    pub fn look_up(&mut self, input: Value, keys: Value, at: At) -> Outcome {
        let (input, keys) = (input.sequence(), keys.sequence());
        let found = operators::lookup(self.runtime.evaluation, &input, Some(&keys));
        self.outcome(found, at)
    }

    pub fn look_up_all(&mut self, input: Value, at: At) -> Outcome {
        let found = operators::lookup(self.runtime.evaluation, &input.sequence(), None);
        self.outcome(found, at)
    }
}
