//! Static and dynamic calls, and the entry and exit of an inline function.

use weaver_diag::{Fault, Span, fault};
use weaver_fn::convert::{Role, convert};
use weaver_fn::{Cx, Target, operators};
use weaver_xdm::{FunctionType, Item, Sequence};

use super::{MaybeFocus, Runtime, Value};

impl Runtime<'_> {
    #[inline]
    pub fn call(
        &mut self,
        target: Target,
        focus: MaybeFocus<'_>,
        arguments: &mut [Sequence],
        proved: u32,
    ) -> Value {
        let mut cx = Cx { evaluation: self.evaluation, statics: &self.program.statics, focus };
        target.call(&mut cx, arguments, proved)
    }

    /// Places a fault of [`call`](Self::call).
    #[cold]
    pub fn locate_static_call(
        &self,
        fault: Fault,
        target: Target,
        call: Span,
        arguments: &[Span],
    ) -> Fault {
        let name = || {
            target
                .signature(self.statics())
                .map(|signature| signature.name.to_string())
                .unwrap_or_default()
        };
        self.locate_call(fault, name, call, arguments)
    }

    pub fn function_ref(&mut self, target: Target, arity: usize, focus: MaybeFocus<'_>) -> Value {
        let cx = Cx { evaluation: self.evaluation, statics: &self.program.statics, focus };
        operators::function_ref(&cx, target, arity).map(Sequence::from)
    }

    #[inline]
    pub fn call_dynamically(&mut self, function: &Sequence, arguments: &mut [Sequence]) -> Value {
        weaver_fn::call(self.evaluation, one_function(function)?, arguments)
    }

    /// Places a fault of [`call_dynamically`](Self::call_dynamically) or [`partial`](Self::partial).
    #[cold]
    pub fn locate_dynamic_call(
        &self,
        fault: Fault,
        function: &Sequence,
        callee: Span,
        call: Span,
        arguments: &[Span],
    ) -> Fault {
        match function.as_single().filter(|item| item.arity().is_some()) {
            Some(function) => {
                self.locate_call(fault, || self.callee_name(function, callee), call, arguments)
            }
            None => self.locate(fault, callee, &[]),
        }
    }

    pub fn partial(&mut self, function: &Sequence, arguments: Vec<Option<Sequence>>) -> Value {
        weaver_fn::partially_apply(self.evaluation, one_function(function)?.clone(), arguments)
    }

    /// Converts the arguments of an inline function. Its caller places a fault.
    pub fn convert_arguments(
        &mut self,
        declared: &FunctionType,
        names: &[impl AsRef<str>],
        arguments: &mut [Sequence],
    ) -> Result<(), Fault> {
        for (index, (argument, needed)) in
            arguments.iter_mut().zip(&declared.parameters).enumerate()
        {
            convert(
                self.evaluation,
                argument,
                needed,
                Role::InlineParameter(index, names[index].as_ref()),
            )?;
        }
        Ok(())
    }

    /// Converts what the `body` of an inline function gave.
    pub fn convert_result(
        &mut self,
        declared: &FunctionType,
        mut result: Sequence,
        body: Span,
    ) -> Value {
        let converted = convert(self.evaluation, &mut result, &declared.result, Role::Result);
        converted.map(|()| result).map_err(|fault| self.locate(fault, body, &[]))
    }
}

#[inline]
fn one_function(value: &Sequence) -> Result<&Item, Fault> {
    value.as_single().ok_or_else(|| {
        fault!(XPTY0004, "expected one function to call, found {}", value.describe())
    })
}
