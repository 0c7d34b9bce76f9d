//! The first nodes of a path, found without taking each step from all its contexts.

use weaver_xdm::Sequence;

use super::{Machine, Runtime, Value};

/// How many nodes a step starts from at the first try. Each further try has `GROWTH` times as many.
const FIRST_WIDTH: usize = 16;
const GROWTH: usize = 4;

/// One try at a path. A predicate in the path may start a try of its own.
struct Try {
    width: usize,
    /// The first node that was left out. What the path finds before it is final.
    horizon: Option<u32>,
}

impl Runtime<'_> {
    fn tries(&mut self) -> &mut Vec<Try> {
        self.evaluation.state()
    }

    /// As much of a step's input as the present try has room for.
    pub fn narrow(&mut self, input: Sequence) -> Sequence {
        let Some((current, (_, ids))) = self.tries().last_mut().zip(input.as_node_ids()) else {
            return input;
        };
        let Some(&left_out) = ids.get(current.width) else { return input };
        current.horizon = Some(current.horizon.map_or(left_out, |horizon| horizon.min(left_out)));
        input.slice(0..current.width)
    }
}

/// At least the first `count` nodes of `path`, or without a count any of them.
pub fn widen<'a, M: Machine<'a>>(
    machine: &mut M,
    count: Option<usize>,
    path: &mut dyn FnMut(&mut M) -> Value,
) -> Value {
    let mut width = count.unwrap_or(0).max(FIRST_WIDTH);
    loop {
        machine.runtime().tries().push(Try { width, horizon: None });
        let found = path(machine);
        let horizon = machine.runtime().tries().pop().and_then(|done| done.horizon);
        let found = found?;
        let Some(horizon) = horizon else { return Ok(found) };
        let settled = match (count, found.node_ids(&mut [0])) {
            (Some(_), Some((_, ids))) => ids.partition_point(|id| *id < horizon),
            _ => found.len(),
        };
        if settled >= count.unwrap_or(1) {
            return Ok(found.slice(0..settled));
        }
        width = width.saturating_mul(GROWTH);
    }
}
