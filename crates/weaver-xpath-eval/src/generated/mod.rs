//! All that generated code names. Unstable.
//!
//! The methods of [`Run`] hold no rule of the language. Each calls the runtime that the
//! interpreter calls, and places the fault. They take values whole and are not generic over the
//! caller's closures, which keeps generated code quick to compile.

mod blueprint;
mod calls;
mod loops;
mod operators;
mod paths;
mod sieves;
mod tables;
mod value;

pub use std::cmp::Ordering;

pub use blueprint::{Blueprint, Callee, Function, Literal, Name, Shape, Site, Statics, Test};
pub use calls::parameters;
pub use loops::{Items, Key, Sink, Thunk, Total, Walk, item_or_empty, root_or_empty};
pub use operators::{compare_doubles, double_arithmetic, negate_double};
pub use sieves::{Operands, Steps};
pub use tables::Tables;
use weaver_diag::{Fault, Span};
pub use weaver_fn::Focus;
pub use weaver_fn::operators::SetOperator;
pub use weaver_xdm::step::Axis;
pub use weaver_xdm::{
    ArithmeticOp, AtomicType, CastTarget, Comparison, ItemRef, Map, NodeKind, Occurrence,
    SchemaType, Sequence,
};
pub use weaver_xpath_plan::{Edited, Formula, Measure, Pattern, Place, Reach, ValueTest};

pub use self::value::Value;
pub use crate::runtime::{Flow, Gather, MaybeFocus, Picker};
use crate::runtime::{Machine, Runtime};

/// The value of an operation, or its fault.
pub type Outcome = Result<Value<'static>, Fault>;
/// The end of an operation that has no value.
pub type Done = Result<(), Fault>;

/// The index of a [`Site`].
#[derive(Clone, Copy)]
pub struct At(pub u32);

/// One generated program at work in one evaluation.
pub struct Run<'a> {
    runtime: Runtime<'a>,
    tables: &'a std::sync::Arc<Tables>,
}

impl<'a> Machine<'a> for Run<'a> {
    #[inline]
    fn runtime(&mut self) -> &mut Runtime<'a> {
        &mut self.runtime
    }
}

impl<'a> Run<'a> {
    #[inline]
    pub fn constant(&self, index: usize) -> Value<'a> {
        Value::Lent(&self.tables.constants[index])
    }

    /// The host's value for the variable at `index` in the static context.
    pub fn external(&mut self, index: usize, first_use: At) -> Outcome {
        self.runtime.external(index, self.spans(first_use).0).map(Value::new)
    }

    /// The whole of a site, and its operands.
    fn spans(&self, at: At) -> (Span, Vec<Span>) {
        let Site(whole, operands) = self.tables.blueprint.sites[at.0 as usize];
        let span = |(start, end): (u32, u32)| Span::new(start, end);
        (span(whole), operands.iter().copied().map(span).collect())
    }

    #[cold]
    #[inline(never)]
    fn locate(&self, fault: Fault, at: At) -> Fault {
        let (whole, operands) = self.spans(at);
        self.runtime.locate(fault, whole, &operands)
    }

    #[inline]
    fn placed<T>(&self, result: Result<T, Fault>, at: At) -> Result<T, Fault> {
        result.map_err(|fault| self.locate(fault, at))
    }

    #[inline]
    fn outcome(&self, result: Result<Sequence, Fault>, at: At) -> Outcome {
        self.placed(result, at).map(Value::new)
    }
}
