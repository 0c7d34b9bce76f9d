//! Rust closures as XPath functions.

use std::error::Error;
use std::sync::Arc;

use weaver_xdm::{self as xdm, Admit, Extension, FunctionType, QName, SequenceType};

use crate::{Fault, FromSequence, Sequence, fault};

/// A closure that [`Compiler::function`](crate::Compiler::function) can add: one of up to eight
/// [`FromSequence`] parameters that returns a [`FunctionResult`].
///
/// `Arguments` is the tuple of the parameters' types, and is always inferred.
pub trait Function<Arguments>: sealed::Function<Arguments> {}

impl<F: sealed::Function<Arguments>, Arguments> Function<Arguments> for F {}

/// What an extension function may return: a value that converts both to and from a [`Sequence`],
/// such as `String`, `Option<i64>` or `Vec<Node>`, or a `Result` of one.
///
/// An error becomes a diagnostic at the call. A [`Fault`] keeps its code; any other error is the
/// cause of `WEAVER_FUNCTION_FAILED`.
pub trait FunctionResult: sealed::FunctionResult {}

impl<R: sealed::FunctionResult> FunctionResult for R {}

mod sealed {
    use super::*;

    pub trait Function<Arguments>: Send + Sync + 'static {
        fn function_type() -> FunctionType;
        fn call(
            &self,
            name: &QName,
            arguments: &mut [xdm::Sequence],
            admit: Admit<'_>,
        ) -> Result<Sequence, Fault>;
    }

    pub trait FunctionResult {
        fn result_type() -> SequenceType;
        fn into_result(self) -> Result<Sequence, Box<dyn Error + Send + Sync>>;
    }
}

impl<T: FromSequence + Into<Sequence>> sealed::FunctionResult for T {
    fn result_type() -> SequenceType {
        T::sequence_type()
    }

    fn into_result(self) -> Result<Sequence, Box<dyn Error + Send + Sync>> {
        Ok(self.into())
    }
}

impl<T, E> sealed::FunctionResult for Result<T, E>
where
    T: FromSequence + Into<Sequence>,
    E: Into<Box<dyn Error + Send + Sync>>,
{
    fn result_type() -> SequenceType {
        T::sequence_type()
    }

    fn into_result(self) -> Result<Sequence, Box<dyn Error + Send + Sync>> {
        self.map(T::into).map_err(E::into)
    }
}

macro_rules! closure_of {
    ($($parameter:ident $index:tt)*) => {
        impl<Closure, Output, $($parameter),*> sealed::Function<($($parameter,)*)> for Closure
        where
            Closure: Fn($($parameter),*) -> Output + Send + Sync + 'static,
            Output: FunctionResult,
            $($parameter: FromSequence,)*
        {
            fn function_type() -> FunctionType {
                let parameters = vec![$($parameter::sequence_type()),*];
                FunctionType { parameters, result: Output::result_type() }
            }

            fn call(&self, name: &QName, _arguments: &mut [xdm::Sequence], _admit: Admit<'_>) -> Result<Sequence, Fault> {
                let output = self($(argument::<$parameter>(_arguments, $index, _admit)?),*);
                output.into_result().map_err(|error| failure(name, error))
            }
        }
    };
}

closure_of!();
closure_of!(A 0);
closure_of!(A 0 B 1);
closure_of!(A 0 B 1 C 2);
closure_of!(A 0 B 1 C 2 D 3);
closure_of!(A 0 B 1 C 2 D 3 E 4);
closure_of!(A 0 B 1 C 2 D 3 E 4 F 5);
closure_of!(A 0 B 1 C 2 D 3 E 4 F 5 G 6);
closure_of!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7);

fn argument<T: FromSequence>(
    arguments: &mut [xdm::Sequence],
    index: usize,
    admit: Admit<'_>,
) -> Result<T, Fault> {
    let value = Sequence(std::mem::take(&mut arguments[index]));
    T::from_sequence_within(value, admit).map_err(|fault| match fault.code() {
        "WEAVER_RESULT_TYPE" => fault.with_code("XPTY0004").in_operand(index),
        _ => fault.in_operand(index),
    })
}

fn failure(name: &QName, error: Box<dyn Error + Send + Sync>) -> Fault {
    match error.downcast::<Fault>() {
        Ok(fault) => *fault,
        Err(error) => {
            fault!(WEAVER_FUNCTION_FAILED, "function `{name}` failed: {error}").with_cause(error)
        }
    }
}

pub(crate) fn extension<F: Function<Arguments>, Arguments>(name: QName, function: F) -> Extension {
    Extension {
        signature: Arc::new(xdm::Signature::of_extension(name.clone(), F::function_type())),
        body: Arc::new(move |arguments, admit| Ok(function.call(&name, arguments, admit)?.0)),
    }
}
