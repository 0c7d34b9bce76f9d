//! Predicates that name a position.

use weaver_fn::Focus;
use weaver_xdm::step::AxisNodes;
use weaver_xdm::{Atomic, Codepoint, Item, ItemRef, NodeRef, Sequence, equal};
use weaver_xpath_plan::Place;

use super::{Machine, Value};

/// The position that a numeric predicate selects.
#[inline]
pub(super) fn position_named_by(number: &Atomic) -> Option<usize> {
    let whole = number.as_i64().or_else(|| {
        let near = number.to_f64()? as i64;
        equal(number, &near.into(), &Codepoint, 0)?.then_some(near)
    });
    usize::try_from(whole?).ok().filter(|position| *position > 0)
}

/// The items at a fixed place.
#[inline]
pub fn pick(input: &Sequence, place: Place, reverse: bool) -> Sequence {
    let len = input.len();
    let (skipped, count) = match place {
        Place::At(position) => (position - 1, 1),
        Place::First(count) => (0, count),
        Place::Last => (len.saturating_sub(1), 1),
        Place::Computed(_) => unreachable!("a computed place is evaluated first"),
    };
    let end = skipped.saturating_add(count);
    input.slice(if reverse {
        len.saturating_sub(end)..len.saturating_sub(skipped)
    } else {
        skipped..end
    })
}

/// `input[predicate]`, where the predicate has one value for all the items.
#[inline]
pub fn pick_computed<'a, M: Machine<'a>>(
    machine: &mut M,
    input: Sequence,
    reverse: bool,
    predicate: impl FnOnce(&mut M, &Focus<'_>) -> Value,
) -> Value {
    if input.is_empty() {
        return Ok(input);
    }
    let value = predicate(
        machine,
        &Focus { item: input.lend(0, &mut None), position: 1, size: input.len() },
    )?;
    Ok(match value.as_atomic().filter(|value| value.is_numeric()) {
        Some(number) => position_named_by(number)
            .map(|at| pick(&input, Place::At(at), reverse))
            .unwrap_or_default(),
        None if value.effective_boolean().map_err(|fault| fault.in_operand(1))? => input,
        None => Sequence::empty(),
    })
}

/// The node at a position on an axis, or its last.
#[inline]
pub fn pick_node(nodes: AxisNodes<'_>, place: Place) -> Sequence {
    node_at(nodes, place).into()
}

#[inline]
pub(super) fn node_at(mut nodes: AxisNodes<'_>, place: Place) -> Option<NodeRef<'_>> {
    match place {
        Place::At(position) => nodes.nth(position - 1),
        _ => nodes.next_back(),
    }
}

/// Takes the items at a fixed place from the front of a stream.
pub struct Picker {
    to_skip: usize,
    to_take: usize,
    taken: Sequence,
}

impl Picker {
    #[inline]
    pub fn new(place: Place) -> Self {
        let (to_skip, to_take) = match place {
            Place::At(position) => (position - 1, 1),
            Place::First(count) => (0, count),
            Place::Last | Place::Computed(_) => unreachable!("such a place needs the whole input"),
        };
        Self { to_skip, to_take, taken: Sequence::empty() }
    }

    /// Whether it has had enough.
    #[inline]
    pub fn offer(&mut self, item: ItemRef<'_>) -> bool {
        if self.to_skip > 0 {
            self.to_skip -= 1;
        } else if self.to_take > 0 {
            self.to_take -= 1;
            self.taken.push_ref(item);
        }
        self.to_take == 0
    }

    /// `reverse` says that the items came against document order.
    #[inline]
    pub fn finish(self, reverse: bool) -> Sequence {
        if reverse && self.taken.len() > 1 {
            self.taken.into_iter().rev().collect::<Vec<Item>>().into()
        } else {
            self.taken
        }
    }
}
