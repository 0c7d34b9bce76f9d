//! The operators of the language, over whole sequences. Both backends call these. Unstable.
//!
//! A fault blames an operand by its index, and the caller turns that into a span.

mod arithmetic;
mod casts;
mod collections;
mod general_comparison;
mod legacy;
mod nodes;
mod number;
mod operand;
mod value_comparison;
mod value_index;

pub use arithmetic::{arithmetic, concatenate, range, small_arithmetic, spaced, unary};
pub use casts::{cast, cast_node, castable, treat};
pub use collections::{add_entry, curly_array, lookup};
pub(crate) use collections::{call_collection, no_such_position};
pub use general_comparison::{Comparand, compare_simply, general_operator};
pub use legacy::{legacy_argument, legacy_comparison, legacy_operand};
pub use nodes::{SetOperator, combine_nodes, compare_nodes, node_operator};
pub use number::{Number, compare_numbers, number_arithmetic};
pub use value_comparison::{compare_small, compare_values, value_operator};
pub use value_index::ValueIndex;

use weaver_diag::{Fault, fault};
use weaver_xdm::{FunctionItem, Sequence};

use crate::{Cx, Evaluation, Target};

/// `name#arity`
pub fn function_ref(cx: &Cx<'_>, target: Target, arity: usize) -> Result<FunctionItem, Fault> {
    // A function's type lists every parameter, and `fn:concat` takes any number.
    const MAX_ARITY: usize = 1 << 20;
    if arity > MAX_ARITY {
        return Err(fault!(FOAR0002, "a function may have {MAX_ARITY} parameters, not {arity}"));
    }
    Ok(target.to_item(arity, cx.statics, cx.focus))
}

/// One step of `a, b`, or of any loop that gathers results.
#[inline]
pub fn append(
    evaluation: &mut Evaluation,
    gathered: &mut Sequence,
    more: Sequence,
) -> Result<(), Fault> {
    if gathered.is_empty() {
        *gathered = more;
    } else if !more.is_empty() {
        evaluation.check_items(gathered.len().saturating_add(more.len()))?;
        evaluation.spend(more.len().min(gathered.len()))?;
        gathered.append(more);
    }
    Ok(())
}
