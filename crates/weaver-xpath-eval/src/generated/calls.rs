//! Calls and inline functions.

use std::any::Any;
use std::mem::take;
use std::sync::Arc;

use smallvec::SmallVec;
use weaver_diag::Fault;
use weaver_fn::Evaluation;
use weaver_fn::convert::{Role, converted};
use weaver_xdm::{
    AtomicType, Callable, FunctionItem, Inline, Item, ItemType, Occurrence, Sequence, SequenceType,
    with_stack,
};

use super::blueprint::FunctionBody;
use super::{At, Done, MaybeFocus, Outcome, Run, Tables, Value};
use crate::runtime::{self, Runtime};

/// The arguments of an inline function, for it to give them names.
#[inline]
pub fn parameters<'s, 'v, const N: usize>(
    arguments: &'s mut [Value<'v>],
) -> &'s mut [Value<'v>; N] {
    arguments.try_into().expect("a call checks the arity")
}

impl Run<'_> {
    /// Bit `n` of `proved` says that argument `n` needs no conversion.
    #[inline]
    pub fn call(
        &mut self,
        callee: usize,
        focus: MaybeFocus<'_>,
        arguments: &mut [Sequence],
        proved: u32,
        at: At,
    ) -> Outcome {
        match self.runtime.call(self.tables.callees[callee], focus, arguments, proved) {
            Ok(result) => Ok(Value::new(result)),
            Err(fault) => Err(self.locate_static_call(fault, callee, at)),
        }
    }

    #[cold]
    #[inline(never)]
    fn locate_static_call(&self, fault: Fault, callee: usize, at: At) -> Fault {
        let (call, arguments) = self.spans(at);
        self.runtime.locate_static_call(fault, self.tables.callees[callee], call, &arguments)
    }

    pub fn function(&mut self, callee: usize, arity: usize, focus: MaybeFocus, at: At) -> Outcome {
        let function = self.runtime.function_ref(self.tables.callees[callee], arity, focus);
        self.outcome(function, at)
    }

    /// A dynamic call. A function of this program is called directly, so that its arguments stay
    /// unboxed or borrowed. The first operand of the site is the function.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn apply(&mut self, function: Value, arguments: &mut [Value], at: At) -> Outcome {
        let function = function.sequence();
        let (body, captures) = match function.as_single() {
            Some(Item::Function(item))
                if item.arity() == arguments.len()
                    && let Some(inline) = item.body().as_inline()
                    && inline.program == self.runtime.program.id =>
            {
                (self.tables.blueprint.functions[inline.function as usize].body, inline.captures)
            }
            _ => return self.call_other(&function, arguments, at),
        };
        let result = match self.runtime.evaluation.enter_call() {
            Ok(false) => body(self, captures, arguments),
            Ok(true) => self.call_with_stack(body, captures, arguments),
            Err(fault) => return Err(self.locate_dynamic_call(fault, &function, at)),
        };
        self.runtime.evaluation.leave_call();
        match result {
            // Taken apart, a word stays in a register.
            Ok(Value::Word(word)) => Ok(Value::Word(word)),
            Ok(value) => Ok(value),
            Err(fault) => Err(self.locate_dynamic_call(fault, &function, at)),
        }
    }

    #[inline(never)]
    fn call_with_stack(
        &mut self,
        body: FunctionBody,
        captures: &[Sequence],
        arguments: &mut [Value],
    ) -> Outcome {
        with_stack(|| body(self, captures, arguments))
    }

    #[inline(never)]
    fn call_other(&mut self, function: &Sequence, arguments: &mut [Value], at: At) -> Outcome {
        let boxed = |argument: &mut Value| argument.take().into_sequence();
        let result = match arguments {
            [only] => self.runtime.call_dynamically(function, &mut [boxed(only)]),
            _ => {
                let mut all: SmallVec<[Sequence; 4]> = arguments.iter_mut().map(boxed).collect();
                self.runtime.call_dynamically(function, &mut all)
            }
        };
        result.map(Value::new).map_err(|fault| self.locate_dynamic_call(fault, function, at))
    }

    /// A call with `None` for each `?`.
    pub fn partial(&mut self, function: Value, fixed: &mut [Option<Sequence>], at: At) -> Outcome {
        let function = function.sequence();
        let rest = self.runtime.partial(&function, fixed.iter_mut().map(take).collect());
        rest.map(Value::new).map_err(|fault| self.locate_dynamic_call(fault, &function, at))
    }

    #[cold]
    #[inline(never)]
    fn locate_dynamic_call(&self, fault: Fault, function: &Sequence, at: At) -> Fault {
        let (call, operands) = self.spans(at);
        self.runtime.locate_dynamic_call(fault, function, operands[0], call, &operands[1..])
    }

    pub fn closure(&self, function: u32, captures: &mut [Sequence]) -> Value<'static> {
        let function_type = Arc::clone(&self.tables.function_types[function as usize]);
        let captures = captures.iter_mut().map(take).collect();
        let closure = Closure { tables: Arc::clone(self.tables), function, captures };
        Value::boxed(FunctionItem::new(None, function_type, closure).into())
    }

    /// Converts the argument at `index` of an inline function. Its caller places a fault.
    #[inline]
    pub fn convert_argument(&mut self, function: usize, index: usize, value: &mut Value) -> Done {
        let (name, needed) = self.tables.blueprint.functions[function].parameters[index];
        let needed = &self.tables.types[needed];
        if !is_fit_word(value, needed) {
            let role = Role::InlineParameter(index, name);
            let changed = converted(self.runtime.evaluation, &value.sequence(), needed, role)?;
            if let Some(changed) = changed {
                *value = Value::new(changed);
            }
        }
        Ok(())
    }

    /// Converts what the `body` of an inline function gave.
    #[inline]
    pub fn convert_result(&mut self, function: usize, result: Value, body: At) -> Outcome {
        let needed = &self.tables.function_types[function].result;
        if is_fit_word(&result, needed) {
            return Ok(result.into_owned());
        }
        match converted(self.runtime.evaluation, &result.sequence(), needed, Role::Result) {
            Ok(Some(changed)) => return Ok(Value::new(changed)),
            Ok(None) => {}
            Err(fault) => return Err(self.locate(fault, body)),
        }
        Ok(result.into_owned())
    }
}

#[inline]
fn is_fit_word(value: &Value, needed: &SequenceType) -> bool {
    matches!((value, &needed.item), (Value::Word(_), ItemType::Atomic(atomic))
        if AtomicType::Integer.is_subtype_of(*atomic) && needed.occurrence != Occurrence::Zero)
}

struct Closure {
    tables: Arc<Tables>,
    function: u32,
    captures: Box<[Sequence]>,
}

impl Callable for Closure {
    fn call(&self, evaluation: &mut dyn Any, arguments: &mut [Sequence]) -> runtime::Value {
        let tables = &self.tables;
        let runtime = Runtime::new(Evaluation::from_any(evaluation), &tables.program);
        let body = tables.blueprint.functions[self.function as usize].body;
        let (mut run, captures) = (Run { runtime, tables }, &*self.captures);
        let unboxed = |argument: &mut Sequence| Value::new(take(argument));
        let result = match arguments {
            [a] => body(&mut run, captures, &mut [unboxed(a)]),
            [a, b] => body(&mut run, captures, &mut [unboxed(a), unboxed(b)]),
            _ => {
                let mut all: SmallVec<[Value; 4]> = arguments.iter_mut().map(unboxed).collect();
                body(&mut run, captures, &mut all)
            }
        };
        result.map(Value::into_sequence)
    }

    fn as_inline(&self) -> Option<Inline<'_>> {
        let program = self.tables.program.id;
        Some(Inline { program, function: self.function, captures: &self.captures })
    }
}
