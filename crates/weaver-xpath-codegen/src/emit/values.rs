//! The value of each operation.

use weaver_xdm::{Atomic, AtomicType, Occurrence, Sequence};
use weaver_xpath_plan::{ItemKind, Legacy, Op, OpId, Slot};

use super::Emitter;
use super::truth::comparison;
use crate::blueprint::cast_target;
use crate::operand::Kind::{self, Boolean, Borrowed, Double, Owned, Word};
use crate::operand::Operand;

const DOUBLE: ItemKind = ItemKind::Atomic(AtomicType::Double);

impl Emitter<'_> {
    pub(super) fn value(&mut self, id: OpId) -> Operand {
        let (node, focus) = (&self.plan[id], self.focus.clone());
        match node.op {
            Op::Constant(ref value) => self.constant(value),
            Op::Local { slot, is_last_use } => self.read(slot, is_last_use),
            Op::Captured(index) => Operand::new(format!("Value::of(&captures[{index}])"), Borrowed),
            Op::ContextItem => self.run(id, Owned, "context_item", &[&focus]),
            Op::Root => self.run(id, Owned, "root", &[&focus]),
            Op::Position => self.run(id, Word, "position", &[&focus]),
            Op::Size => self.run(id, Word, "last", &[&focus]),

            Op::Append(ref parts) => self.append(id, parts),
            Op::Range(first, last) => self.binary(id, Owned, "range", &[], first, last),
            Op::Arithmetic(operator, left, right) => {
                let operator = format!("ArithmeticOp::{operator:?}");
                if !(node.facts.is_one(DOUBLE) && self.are_doubles(left, right)) {
                    return self.binary(id, Owned, "arithmetic", &[&operator], left, right);
                }
                let (left, right) = self.pair(left, right);
                let (left, right) = (left.double(), right.double());
                self.define(id, Double, format!("double_arithmetic({operator}, {left}, {right})"))
            }
            Op::Unary { negate: true, operand } if self.plan[operand].facts.is_one(DOUBLE) => {
                let operand = self.value(operand).double();
                self.define(id, Double, format!("negate_double({operand})"))
            }
            Op::Unary { negate, operand } => {
                self.unary(id, Owned, "unary", &[&negate.to_string()], operand)
            }
            Op::Concatenate(ref parts) => {
                let parts = self.sequences(id, parts);
                self.run(id, Owned, "concatenate", &[&parts])
            }
            Op::Spaced(operand) => self.unary(id, Owned, "spaced", &[], operand),
            Op::ValueComparison(relation, left, right) if !node.facts.is_one(ItemKind::BOOLEAN) => {
                self.binary(id, Owned, "compare_values", &[&comparison(relation)], left, right)
            }
            Op::NodeComparison(wanted, left, right) => {
                let wanted = format!("Ordering::{wanted:?}");
                self.binary(id, Owned, "compare_nodes", &[&wanted], left, right)
            }
            Op::ValueComparison(..)
            | Op::GeneralComparison { .. }
            | Op::LegacyComparison(..)
            | Op::And(..)
            | Op::Or(..)
            | Op::Truth { .. }
            | Op::Exists { .. }
            | Op::Quantified { .. } => Operand::new(self.truth(id), Boolean),
            Op::Count(operand) => self.count(id, operand),
            Op::Sum(operand) => self.sum(id, operand),

            Op::If { test, when_true, when_false } => self.branch(id, test, when_true, when_false),
            Op::Let { slot, value, body } => self.bind(slot, value, body),
            Op::For { slot, input, body } => self.for_each(id, slot, input, body),

            Op::Step { input, ref step, cursor } => {
                let step = self.blueprint.step(step, cursor).to_string();
                match input {
                    Some(input) => self.unary(id, Owned, "step", &[&step], input),
                    None => self.run(id, Owned, "step_from_focus", &[&step, &focus]),
                }
            }
            Op::Path { input, body } => {
                let input = self.value(input);
                self.refocus(id, "path", &input, &[], body)
            }
            Op::Map { input, body } => self.map(id, input, body),
            Op::Filter { input, predicate, reverse } => {
                let input = self.value(input);
                self.refocus(id, "filter", &input, &[&reverse.to_string()], predicate)
            }
            Op::Select { input, test } => self.select(id, input, test),
            Op::Pick { input, place, reverse } => self.pick(id, input, place, reverse),
            Op::Set(operator, left, right) => {
                let operator = format!("SetOperator::{operator:?}");
                self.binary(id, Owned, "combine", &[&operator], left, right)
            }

            Op::InstanceOf(operand, ref needed) => {
                let operand = self.value(operand).lent();
                let needed = self.blueprint.sequence_type(needed);
                self.define(id, Boolean, format!("run.instance_of({needed}, {operand})"))
            }
            Op::Treat(operand, ref needed) => {
                let operand = self.value(operand).moved();
                let needed = self.blueprint.sequence_type(needed).to_string();
                self.run(id, Owned, "treat", &[&needed, &operand])
            }
            Op::Cast { operand, target, optional } => {
                let how = [&*cast_target(target), &optional.to_string()];
                if !matches!(self.plan[operand].op, Op::ContextItem) {
                    return self.unary(id, Owned, "cast", &how, operand);
                }
                let item_at = self.at(operand);
                self.run(id, Owned, "cast_context_item", &[how[0], how[1], &focus, &item_at])
            }
            Op::Castable { operand, target, optional } => {
                let how = [&*cast_target(target), &optional.to_string()];
                self.unary(id, Boolean, "castable", &how, operand)
            }

            Op::Call { target, ref arguments, proved } => self.call(id, target, arguments, proved),
            Op::FunctionRef { target, arity } => {
                let callee = self.blueprint.callee(target, arity).to_string();
                self.run(id, Owned, "function", &[&callee, &arity.to_string(), &focus])
            }
            Op::DynamicCall { function, .. } => self.dynamic_call(id, function),
            Op::Partial { function, ref arguments } => self.partial(id, function, arguments),
            Op::Closure { function, ref captures } => {
                let captures = self.sequences(id, captures);
                self.define(id, Owned, format!("run.closure({function}, {captures})"))
            }
            Op::MapOf(ref entries) => self.map_of(id, entries),
            Op::SquareArray(ref members) => {
                let members = self.sequences(id, members);
                self.define(id, Owned, format!("Value::array({members})"))
            }
            Op::CurlyArray(items) => self.unary(id, Owned, "curly_array", &[], items),
            Op::Lookup { input, keys: None } => self.unary(id, Owned, "look_up_all", &[], input),
            Op::Lookup { input, keys: Some(keys) } => {
                self.binary(id, Owned, "look_up", &[], input, keys)
            }

            Op::Legacy(Legacy::Argument(ref needed), operand) => {
                let needed = self.blueprint.sequence_type(needed).to_string();
                self.unary(id, Owned, "legacy_argument", &[&needed], operand)
            }
            Op::Legacy(Legacy::Operand, operand) => {
                self.unary(id, Owned, "legacy_operand", &[], operand)
            }

            Op::Memo { body, ref depends, cache } => self.memo(id, body, depends, cache),
            Op::Candidates(ref join) => self.candidates(id, join),
            Op::Widen { path, count } => self.widen(id, path, count),
            Op::Narrow(input) => {
                let input = self.value(input).sequence();
                self.define(id, Owned, format!("run.narrow({input})"))
            }
            Op::Guard(inner) => self.part(inner, false),
        }
    }

    /// Whether the two are single numbers that an operator takes as doubles.
    pub(super) fn are_doubles(&self, left: OpId, right: OpId) -> bool {
        let facts = [self.plan[left].facts, self.plan[right].facts];
        facts.iter().any(|side| side.is_one(DOUBLE))
            && facts.iter().all(|side| {
                side.occurrence == Occurrence::One && side.item.is_subtype_of(AtomicType::Numeric)
            })
    }

    /// A call of the runtime with `how`, then the operand.
    pub(super) fn unary(
        &mut self,
        id: OpId,
        kind: Kind,
        method: &str,
        how: &[&str],
        operand: OpId,
    ) -> Operand {
        let operand = self.value(operand).lent();
        self.run(id, kind, method, &[how, &[&operand]].concat())
    }

    pub(super) fn binary(
        &mut self,
        id: OpId,
        kind: Kind,
        method: &str,
        how: &[&str],
        left: OpId,
        right: OpId,
    ) -> Operand {
        let (left, right) = self.pair(left, right);
        self.run(id, kind, method, &[how, &[&left.lent(), &right.lent()]].concat())
    }

    fn constant(&mut self, value: &Sequence) -> Operand {
        match (value.as_atomic(), value.as_i64()) {
            (Some(Atomic::Integer(_, AtomicType::Integer)), Some(word)) => {
                Operand::new(word.to_string(), Word)
            }
            (Some(Atomic::Double(number)), _) if number.is_finite() => {
                Operand::new(format!("{number:?}"), Double)
            }
            (Some(Atomic::Boolean(truth)), _) => Operand::new(truth.to_string(), Boolean),
            _ if value.is_empty() => Operand::new("Value::empty()", Owned),
            _ => {
                Operand::new(format!("run.constant({})", self.blueprint.constant(value)), Borrowed)
            }
        }
    }

    fn branch(&mut self, id: OpId, test: OpId, when_true: OpId, when_false: OpId) -> Operand {
        let test = self.truth(test);
        let (mut first, yes) = self.block(|this| this.value(when_true));
        let (mut second, no) = self.block(|this| this.value(when_false));
        let kind =
            if yes.kind == no.kind && yes.kind.unboxed().is_some() { yes.kind } else { Owned };
        for (block, result) in [(&mut first, yes), (&mut second, no)] {
            block.end_with(if kind == Owned { result.owned() } else { result.code });
        }
        self.comment(id);
        let name = self.fresh("t");
        self.code.open(format!("let {name} = if {test} {{"), first);
        self.code.nest("} else {", second, "};");
        Operand::new(name, kind)
    }

    fn bind(&mut self, slot: Slot, value: OpId, body: OpId) -> Operand {
        let bound = self.value(value);
        let variable = &mut self.variables[slot as usize];
        variable.kind = bound.kind;
        let name = variable.code.clone();
        let (pattern, scope, result) = self.scope(slot, |this| match this.value(body) {
            // The pattern must see every use.
            result if result.code == name && result.kind.unboxed().is_some() => {
                this.define(body, result.kind, result.code)
            }
            result if result.code == name => this.define(body, Owned, result.owned()),
            result => result,
        });
        self.code.line(match (bound.kind.unboxed(), bound.kind) {
            (Some(unboxed), _) => format!("let {pattern}: {unboxed} = {};", bound.code),
            (None, Borrowed) => format!("let {pattern} = {};", bound.code),
            (None, _) => format!("let {pattern} = {};", bound.owned()),
        });
        self.code.append(scope);
        result
    }
}
