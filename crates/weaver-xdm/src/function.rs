//! Functions as values.

use std::any::Any;
use std::sync::Arc;

use weaver_diag::Fault;

use crate::release::release;
use crate::{FunctionType, QName, Sequence};

/// The body of a function item. Unstable.
#[doc(hidden)]
pub trait Callable: Send + Sync {
    /// Runs the function on as many arguments as its arity, which it converts and may take.
    /// `evaluation` is the running evaluation, whose type lies above this crate.
    fn call(&self, evaluation: &mut dyn Any, arguments: &mut [Sequence])
    -> Result<Sequence, Fault>;

    /// What an inline function consists of, so that its own program can call it directly.
    fn as_inline(&self) -> Option<Inline<'_>> {
        None
    }
}

/// An inline function with the values that it captured. Unstable.
#[doc(hidden)]
pub struct Inline<'a> {
    /// The id of its program.
    pub program: u64,
    /// Its index among the program's functions.
    pub function: u32,
    pub captures: &'a [Sequence],
}

/// A function as a value.
#[derive(Clone)]
pub struct FunctionItem(Arc<Function<dyn Callable>>);

struct Function<Body: ?Sized> {
    name: Option<QName>,
    function_type: Arc<FunctionType>,
    body: Body,
}

impl FunctionItem {
    #[doc(hidden)]
    pub fn new(
        name: Option<QName>,
        function_type: Arc<FunctionType>,
        body: impl Callable + 'static,
    ) -> Self {
        Self(Arc::new(Function { name, function_type, body: ReleasedByLoop(Some(body)) }))
    }

    /// The name, unless the function is anonymous.
    pub fn name(&self) -> Option<&QName> {
        self.0.name.as_ref()
    }

    /// How many arguments it takes.
    #[inline]
    pub fn arity(&self) -> usize {
        self.0.function_type.parameters.len()
    }

    #[doc(hidden)]
    #[inline]
    pub fn function_type(&self) -> &Arc<FunctionType> {
        &self.0.function_type
    }

    #[doc(hidden)]
    #[inline]
    pub fn body(&self) -> &dyn Callable {
        &self.0.body
    }

    /// Whether the two are one function item.
    #[doc(hidden)]
    pub fn is_same(&self, other: &FunctionItem) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    #[doc(hidden)]
    pub fn describe(&self) -> String {
        match self.name() {
            Some(name) => format!("function {name}#{}", self.arity()),
            None => format!("a {}", self.0.function_type),
        }
    }
}

/// Closures may capture closures to any depth.
struct ReleasedByLoop<Body: 'static>(Option<Body>);

impl<Body> Drop for ReleasedByLoop<Body> {
    fn drop(&mut self) {
        release(self.0.take());
    }
}

impl<Body: Callable> Callable for ReleasedByLoop<Body> {
    #[inline]
    fn call(
        &self,
        evaluation: &mut dyn Any,
        arguments: &mut [Sequence],
    ) -> Result<Sequence, Fault> {
        self.0.as_ref().expect("only `drop` takes the body").call(evaluation, arguments)
    }

    #[inline]
    fn as_inline(&self) -> Option<Inline<'_>> {
        self.0.as_ref()?.as_inline()
    }
}

/// Runs `work` with room for one more level of recursion, on a new stack segment if need be.
/// Unstable.
#[doc(hidden)]
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    // Unoptimized frames are several times larger.
    const RED_ZONE: usize = if cfg!(debug_assertions) { 512 << 10 } else { 160 << 10 };
    stacker::maybe_grow(RED_ZONE, 8 << 20, work)
}
