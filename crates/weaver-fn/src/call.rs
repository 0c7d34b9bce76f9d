//! Calls of function items, and the functions that are made from them.

use std::any::Any;
use std::mem::take;
use std::sync::Arc;

use weaver_diag::wording::count_of;
use weaver_diag::{Fault, fault};
use weaver_xdm::{Callable, FunctionItem, FunctionType, Item, Sequence, with_stack};

use crate::Evaluation;
use crate::convert::{Role, convert, function_type_of};
use crate::operators::call_collection;

/// The stack's red zone has room for this many calls, so only one in so many checks it.
const CALLS_PER_STACK_CHECK: usize = 4;

impl Evaluation {
    /// Counts a call as under way, and says whether it must run inside [`with_stack`].
    #[inline]
    pub fn enter_call(&mut self) -> Result<bool, Fault> {
        self.check_call_depth()?;
        self.tick()?;
        self.call_depth += 1;
        Ok(self.call_depth.is_multiple_of(CALLS_PER_STACK_CHECK))
    }

    /// Ends what [`enter_call`](Self::enter_call) began.
    #[inline]
    pub fn leave_call(&mut self) {
        self.call_depth -= 1;
    }
}

/// Calls a function, map or array. A fault may blame one of the arguments.
#[inline]
pub fn call(
    evaluation: &mut Evaluation,
    function: &Item,
    arguments: &mut [Sequence],
) -> Result<Sequence, Fault> {
    match (function, arguments.len()) {
        (Item::Function(function), count) if function.arity() == count => {
            let result = if evaluation.enter_call()? {
                with_stack(|| function.body().call(evaluation, arguments))
            } else {
                function.body().call(evaluation, arguments)
            };
            evaluation.leave_call();
            result
        }
        (Item::Map(_) | Item::Array(_), 1) => {
            call_collection(evaluation, function, &mut arguments[0])
        }
        _ => Err(cannot_call(function, arguments.len())),
    }
}

#[cold]
fn cannot_call(function: &Item, given: usize) -> Fault {
    let found = function.describe();
    match function.arity() {
        None => fault!(XPTY0004, "expected a function to call, found {found}"),
        Some(arity) => {
            fault!(XPTY0004, "{found} takes {}, not {given}", count_of(arity, "argument"))
        }
    }
}

/// The function that is left when those arguments are fixed that are not `None`.
pub fn partially_apply(
    evaluation: &mut Evaluation,
    function: Item,
    mut arguments: Vec<Option<Sequence>>,
) -> Result<Sequence, Fault> {
    let whole =
        function_type_of(&function).filter(|whole| whole.parameters.len() == arguments.len());
    let whole = whole.ok_or_else(|| cannot_call(&function, arguments.len()))?;
    let mut parameters = Vec::new();
    for (index, (argument, declared)) in arguments.iter_mut().zip(&whole.parameters).enumerate() {
        match argument {
            Some(value) => convert(evaluation, value, declared, Role::Argument(index, &function))?,
            None => parameters.push(declared.clone()),
        }
    }
    let rest = Arc::new(FunctionType { parameters, result: whole.result.clone() });
    Ok(FunctionItem::new(None, rest, Partial { function, arguments }).into())
}

struct Partial {
    function: Item,
    arguments: Vec<Option<Sequence>>,
}

impl Callable for Partial {
    fn call(&self, evaluation: &mut dyn Any, rest: &mut [Sequence]) -> Result<Sequence, Fault> {
        let mut rest = rest.iter_mut().map(take);
        let filled = |fixed: &Option<Sequence>| fixed.clone().or_else(|| rest.next());
        let mut arguments: smallvec::SmallVec<[Sequence; 4]> =
            self.arguments.iter().filter_map(filled).collect();
        call(Evaluation::from_any(evaluation), &self.function, &mut arguments)
            .map_err(Fault::without_blame)
    }
}

/// `function` seen as one of type `needed` (XPath 3.1, section 3.1.5.3).
pub(crate) fn coerce_function(function: Item, needed: &Arc<FunctionType>) -> Item {
    let name = match &function {
        Item::Function(own) if own.function_type() == needed => return function,
        Item::Function(own) => own.name().cloned(),
        _ => None,
    };
    FunctionItem::new(name, Arc::clone(needed), Coerced { function, needed: Arc::clone(needed) })
        .into()
}

struct Coerced {
    function: Item,
    needed: Arc<FunctionType>,
}

impl Callable for Coerced {
    fn call(
        &self,
        evaluation: &mut dyn Any,
        arguments: &mut [Sequence],
    ) -> Result<Sequence, Fault> {
        let (evaluation, function) = (Evaluation::from_any(evaluation), &self.function);
        for (index, (value, declared)) in
            arguments.iter_mut().zip(&self.needed.parameters).enumerate()
        {
            convert(evaluation, value, declared, Role::Argument(index, function))?;
        }
        let mut result = call(evaluation, function, arguments)?;
        convert(evaluation, &mut result, &self.needed.result, Role::ResultOf(function))?;
        Ok(result)
    }
}
