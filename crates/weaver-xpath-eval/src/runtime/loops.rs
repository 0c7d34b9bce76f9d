//! The operations that give each item of a sequence in turn as the focus.

use weaver_diag::Fault;
use weaver_fn::Focus;
use weaver_xdm::{Item, ItemRef, Sequence};

use super::picks::position_named_by;
use super::{Flow, Gather, Machine, Value};

/// Runs `body` on each item, until it gives `true`.
#[inline]
pub fn each_focus<'a, M: Machine<'a>>(
    machine: &mut M,
    input: &Sequence,
    mut body: impl FnMut(&mut M, &Focus<'_>) -> Flow,
) -> Flow {
    let size = input.len();
    for index in 0..size {
        machine.runtime().evaluation.tick()?;
        input.read_ahead(index);
        let mut integer = None;
        if body(
            machine,
            &Focus { item: input.lend(index, &mut integer), position: index + 1, size },
        )? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// `input ! body`
#[inline]
pub fn map<'a, M: Machine<'a>>(
    machine: &mut M,
    input: &Sequence,
    mut body: impl FnMut(&mut M, &Focus<'_>) -> Value,
) -> Value {
    let mut results = Gather::default();
    each_focus(machine, input, |machine, focus| {
        let part = body(machine, focus)?;
        results.add(machine.runtime().evaluation, part).map(|()| false)
    })?;
    Ok(results.finish())
}

/// The items that pass `test`.
#[inline]
pub fn select<'a, M: Machine<'a>>(
    machine: &mut M,
    input: &Sequence,
    mut test: impl FnMut(&mut M, &Focus<'_>) -> Result<bool, Fault>,
) -> Value {
    let Some((document, ids)) = input.as_node_ids() else {
        return match input.as_range() {
            Some((first, _)) => select_integers(machine, first, input.len(), test),
            None => select_items(machine, input, &mut test),
        };
    };
    let mut kept = Vec::new();
    for (index, id) in ids.iter().enumerate() {
        machine.runtime().evaluation.tick()?;
        input.read_ahead(index);
        if test(
            machine,
            &Focus {
                item: ItemRef::Node(document.node(*id)),
                position: index + 1,
                size: ids.len(),
            },
        )? {
            kept.push(*id);
        }
    }
    Ok(Sequence::from_node_ids(document, kept))
}

#[inline]
fn select_integers<'a, M: Machine<'a>>(
    machine: &mut M,
    first: i64,
    size: usize,
    mut test: impl FnMut(&mut M, &Focus<'_>) -> Result<bool, Fault>,
) -> Value {
    let mut kept: Vec<Item> = Vec::new();
    for index in 0..size {
        machine.runtime().evaluation.tick()?;
        let integer = first.wrapping_add(index as i64);
        // It owns nothing, and to drop it would cost a call.
        let item = std::mem::ManuallyDrop::new(Item::from(integer));
        if test(machine, &Focus { item: ItemRef::Other(&item), position: index + 1, size })? {
            kept.push(integer.into());
            machine.runtime().evaluation.check_items(kept.len())?;
        }
    }
    Ok(kept.into())
}

type Test<'t, M> = dyn FnMut(&mut M, &Focus<'_>) -> Result<bool, Fault> + 't;

fn select_items<'a, M: Machine<'a>>(
    machine: &mut M,
    input: &Sequence,
    test: &mut Test<'_, M>,
) -> Value {
    let mut kept = Gather::default();
    each_focus(machine, input, |machine, focus| {
        if test(machine, focus)? {
            kept.add_item(machine.runtime().evaluation, focus.item)?;
        }
        Ok(false)
    })?;
    Ok(kept.finish())
}

/// `input[predicate]`, whatever the predicate gives.
#[inline]
pub fn filter<'a, M: Machine<'a>>(
    machine: &mut M,
    input: &Sequence,
    reverse: bool,
    mut predicate: impl FnMut(&mut M, &Focus<'_>) -> Value,
) -> Value {
    select(machine, input, |machine, focus| {
        let position = if reverse { focus.size + 1 - focus.position } else { focus.position };
        let value = predicate(machine, &Focus { position, ..*focus })?;
        match value.as_atomic().filter(|value| value.is_numeric()) {
            Some(number) => Ok(position_named_by(number) == Some(position)),
            None => value.effective_boolean().map_err(|fault| fault.in_operand(1)),
        }
    })
}
