//! Calls and inline functions.

use std::any::Any;
use std::sync::Arc;

use weaver_diag::Fault;
use weaver_fn::{Evaluation, Target};
use weaver_xdm::{Callable, FunctionItem, Sequence};
use weaver_xpath_plan::{OpId, Plan};

use super::{Interpreter, new_frame};
use crate::runtime::{MaybeFocus, Runtime, Value};

impl Interpreter<'_> {
    /// Evaluates the arguments into an array of just their number, and calls `run` on them.
    #[inline(always)]
    fn with_arguments(
        &mut self,
        ids: &[OpId],
        focus: MaybeFocus<'_>,
        run: impl Fn(&mut Self, &mut [Sequence]) -> Value,
    ) -> Value {
        match *ids {
            [] => run(self, &mut []),
            [a] => {
                let mut arguments = [self.value(a, focus)?];
                run(self, &mut arguments)
            }
            [a, b] => {
                let mut arguments = [self.value(a, focus)?, self.value(b, focus)?];
                run(self, &mut arguments)
            }
            [a, b, c] => {
                let mut arguments =
                    [self.value(a, focus)?, self.value(b, focus)?, self.value(c, focus)?];
                run(self, &mut arguments)
            }
            _ => {
                let mut arguments = self.values(ids, focus)?;
                run(self, &mut arguments)
            }
        }
    }

    #[inline(never)]
    pub(super) fn static_call(
        &mut self,
        id: OpId,
        target: Target,
        arguments: &[OpId],
        proved: u32,
        focus: MaybeFocus<'_>,
    ) -> Value {
        self.with_arguments(arguments, focus, |this, arguments| {
            let result = this.runtime.call(target, focus, arguments, proved);
            result.map_err(|fault| this.locate_static_call(fault, id, target))
        })
    }

    #[cold]
    fn locate_static_call(&self, fault: Fault, id: OpId, target: Target) -> Fault {
        self.runtime.locate_static_call(
            fault,
            target,
            self.node(id).span,
            &self.plan.operand_spans(id),
        )
    }

    #[inline(never)]
    pub(super) fn dynamic_call(
        &mut self,
        id: OpId,
        callee: OpId,
        arguments: &[OpId],
        focus: MaybeFocus<'_>,
    ) -> Value {
        let function = self.value(callee, focus)?;
        self.with_arguments(arguments, focus, |this, arguments| {
            let result = this.runtime.call_dynamically(&function, arguments);
            result.map_err(|fault| this.locate_dynamic_call(fault, id, callee, &function))
        })
    }

    #[cold]
    fn locate_dynamic_call(
        &self,
        fault: Fault,
        id: OpId,
        callee: OpId,
        function: &Sequence,
    ) -> Fault {
        let (callee, call) = (self.node(callee).span, self.node(id).span);
        self.runtime.locate_dynamic_call(
            fault,
            function,
            callee,
            call,
            &self.plan.operand_spans(id),
        )
    }

    pub(super) fn partial(
        &mut self,
        id: OpId,
        callee: OpId,
        arguments: &[Option<OpId>],
        focus: MaybeFocus<'_>,
    ) -> Value {
        let function = self.value(callee, focus)?;
        let fixed =
            arguments.iter().map(|argument| argument.map(|id| self.value(id, focus)).transpose());
        let fixed = fixed.collect::<Result<_, _>>()?;
        self.runtime
            .partial(&function, fixed)
            .map_err(|fault| self.locate_dynamic_call(fault, id, callee, &function))
    }

    pub(super) fn closure(
        &mut self,
        function: u32,
        captures: &[OpId],
        focus: MaybeFocus<'_>,
    ) -> Value {
        let captures = self.values(captures, focus)?.into_boxed_slice();
        let function_type = Arc::clone(&self.plan.functions[function as usize].function_type);
        Ok(FunctionItem::new(
            None,
            function_type,
            Closure { plan: Arc::clone(self.plan), function, captures },
        )
        .into())
    }
}

struct Closure {
    plan: Arc<Plan>,
    function: u32,
    captures: Box<[Sequence]>,
}

impl Callable for Closure {
    fn call(&self, evaluation: &mut dyn Any, arguments: &mut [Sequence]) -> Value {
        let plan = &self.plan;
        let function = &plan.functions[self.function as usize];
        let mut runtime = Runtime::new(Evaluation::from_any(evaluation), &plan.program);
        if function.converts_arguments {
            runtime.convert_arguments(
                &function.function_type,
                &function.parameter_names,
                arguments,
            )?;
        }
        // The arguments themselves are the frame of a function that binds nothing else.
        let mut frame;
        let slots = if function.frame_size as usize == arguments.len() {
            arguments
        } else {
            frame = new_frame(function.frame_size);
            frame[..arguments.len()].swap_with_slice(arguments);
            &mut frame[..]
        };
        let mut interpreter =
            Interpreter { runtime, plan, nodes: &plan.nodes, slots, captures: &self.captures };
        if !function.converts_result {
            return interpreter.value(function.body, None);
        }
        let result = interpreter.value(function.body, None)?;
        interpreter.runtime.convert_result(
            &function.function_type,
            result,
            plan[function.body].span,
        )
    }
}
