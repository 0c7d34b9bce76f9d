//! Calls, arrows and inline functions.

use std::sync::Arc;

use weaver_diag::Span;
use weaver_fn::{Library, Target};
use weaver_xdm::{AtomicType, Occurrence, SequenceType};
use weaver_xpath_sema as sema;
use weaver_xpath_syntax::ast::{Argument, ArrowCall, Expr, ExprId, InlineFunction};

use super::Lowering;
use crate::facts::shape_of_type;
use crate::passes::Pass;
use crate::{Function, Legacy, Op, OpId};

/// With `None` for each `?`.
type Arguments = Vec<Option<OpId>>;

pub(super) fn dynamic_call(function: OpId, arguments: Arguments) -> Op {
    match arguments.iter().copied().collect() {
        Some(arguments) => Op::DynamicCall { function, arguments },
        None => Op::Partial { function, arguments },
    }
}

impl Lowering<'_> {
    pub(super) fn arguments(&mut self, first: Option<OpId>, written: &[Argument]) -> Arguments {
        let rest = written.iter().map(|argument| argument.expr().map(|id| self.expr(id)));
        first.map(Some).into_iter().chain(rest).collect()
    }

    pub(super) fn target(&self, id: ExprId) -> Target {
        match self.prepared.target(id) {
            sema::Target::Standard(signature) => {
                let (name, arity) = (&signature.name, signature.parameter_names.len());
                let builtin = Library::builtin(name.namespace(), name.local(), arity);
                Target::Builtin(
                    builtin.expect("the expression was prepared against the standard library"),
                )
            }
            sema::Target::Extension(index) => Target::Extension(*index),
            sema::Target::Constructor(target) => Target::Constructor(*target),
        }
    }

    pub(super) fn static_call(&mut self, id: ExprId, mut arguments: Arguments, span: Span) -> OpId {
        let (target, statics) = (self.target(id), self.plan.statics);
        if statics.xpath1_compatibility {
            let to_cast = SequenceType::atomic(AtomicType::AnyAtomicType, Occurrence::Optional);
            for (index, argument) in arguments.iter_mut().enumerate() {
                let needed = target.signature(statics).map(|known| known.parameter_type(index));
                let rule = Legacy::Argument(needed.unwrap_or(&to_cast).clone());
                *argument = argument.map(|argument| self.legacy(rule, argument));
            }
        }
        let op = match (target, arguments.iter().copied().collect::<Option<Vec<OpId>>>()) {
            (_, None) => {
                let function =
                    self.plan.add(Op::FunctionRef { target, arity: arguments.len() }, span);
                Op::Partial { function, arguments }
            }
            (Target::Constructor(target), Some(arguments)) => {
                Op::Cast { operand: arguments[0], target, optional: true }
            }
            (Target::Builtin(builtin), _) if builtin.name() == "fn:position" => Op::Position,
            (Target::Builtin(builtin), _) if builtin.name() == "fn:last" => Op::Size,
            (_, Some(arguments)) => Op::Call { target, arguments, proved: 0 },
        };
        self.plan.add(op, span)
    }

    pub(super) fn arrow(&mut self, input: ExprId, calls: &[ArrowCall]) -> OpId {
        let start = self.ast.span(input);
        let input = self.expr(input);
        calls.iter().fold(input, |input, call| {
            let arguments = self.arguments(Some(input), &call.arguments);
            if matches!(self.ast[call.function], Expr::FunctionName(_)) {
                return self.static_call(call.function, arguments, start.to(call.span));
            }
            let function = self.expr(call.function);
            self.plan.add(dynamic_call(function, arguments), start.to(call.span))
        })
    }

    pub(super) fn closure(&mut self, id: ExprId, written: &InlineFunction) -> Op {
        let function_type = Arc::clone(self.prepared.function_type(id));
        self.scope.enter_function();
        for (index, declared) in function_type.parameters.iter().enumerate() {
            self.scope.bind(self.prepared.slot(id, index), shape_of_type(declared));
        }
        let body = self.expr(written.body);
        let frame = self.scope.leave_function();
        let is_proved = self.plan.passes.has(Pass::ProveTypes)
            && self.plan.facts(body).proves(&function_type.result);
        self.plan.functions.push(Function {
            parameter_names: written
                .parameters
                .iter()
                .map(|each| self.ast.text(each.name.span).into())
                .collect(),
            body,
            frame_size: frame.size,
            converts_arguments: !function_type.parameters.iter().all(|declared| declared.is_any()),
            converts_result: !function_type.result.is_any() && !is_proved,
            function_type,
        });
        let captures =
            frame.captures.into_iter().map(|home| self.read(home, self.ast.span(id))).collect();
        Op::Closure { function: self.plan.functions.len() as u32 - 1, captures }
    }
}
