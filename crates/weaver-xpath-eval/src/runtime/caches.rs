//! What an evaluation keeps from one turn of a loop to the next. Each cache holds the values that
//! it was made from, and is used only while they are the same.

use std::any::Any;

use weaver_diag::Fault;
use weaver_fn::convert::atomize;
use weaver_fn::operators::{Comparand, ValueIndex};
use weaver_fn::{CollationHandle, Focus};
use weaver_xdm::{Comparison, Item, Sequence};

use super::{Machine, Runtime, Value, each_focus};

/// A shorter input is searched.
const MIN_JOIN_ITEMS: usize = 8;

impl Runtime<'_> {
    #[inline]
    fn cache(&mut self, cache: u32) -> &mut Option<Box<dyn Any>> {
        &mut self.evaluation.caches[(self.sites.caches + cache) as usize]
    }

    /// A cache is taken out while in use, since a recursive call may come back to it.
    #[inline]
    fn take_cache<T: Any>(&mut self, cache: u32) -> Option<Box<T>> {
        self.cache(cache).take()?.downcast().ok()
    }
}

fn are_same(kept: &[Sequence], current: &[Sequence]) -> bool {
    kept.iter().zip(current).all(|(kept, current)| kept.is_same(current))
}

struct Memo {
    depends: Vec<Sequence>,
    value: Sequence,
}

/// What `body` gives, or gave when `depends` were last the same.
#[inline]
pub fn memo<'a, M: Machine<'a>>(
    machine: &mut M,
    cache: u32,
    depends: &[Sequence],
    body: impl FnOnce(&mut M) -> Value,
) -> Value {
    let kept = machine.runtime().cache(cache).as_ref().and_then(|kept| kept.downcast_ref::<Memo>());
    if let Some(memo) = kept.filter(|memo| are_same(&memo.depends, depends)) {
        return Ok(memo.value.clone());
    }
    let value = body(machine)?;
    *machine.runtime().cache(cache) =
        Some(Box::new(Memo { depends: depends.to_vec(), value: value.clone() }));
    Ok(value)
}

/// Runs `search` on the comparand for `right`, which with a cache outlives the call.
#[inline]
pub fn with_comparand<'a, M: Machine<'a>>(
    machine: &mut M,
    cache: Option<u32>,
    relation: Comparison,
    right: Sequence,
    search: impl FnOnce(&mut M, &mut Comparand) -> Result<bool, Fault>,
) -> Result<bool, Fault> {
    let mut kept = cache.map(|cache| match machine.runtime().take_cache::<Comparand>(cache) {
        Some(kept) if kept.right().is_same(&right) => kept,
        _ => Box::new(Comparand::new(relation, right.clone())),
    });
    let mut fresh = Comparand::new(relation, right);
    let result = search(machine, kept.as_deref_mut().unwrap_or(&mut fresh));
    if let Some((cache, kept)) = cache.zip(kept) {
        *machine.runtime().cache(cache) = Some(kept);
    }
    result
}

struct Join {
    input: Sequence,
    depends: Vec<Sequence>,
    /// Built when the same input comes a second time. The inner `None` says that it cannot be.
    keys: Option<Option<Keys>>,
}

struct Keys {
    index: ValueIndex,
    /// For each key, the index of its item.
    owners: Vec<usize>,
}

/// The items of `input` that may have a `key` equal to `probe`. It gives them all wherever the
/// comparison could fail, so that the comparison reports that itself.
#[inline]
pub fn candidates<'a, M: Machine<'a>>(
    machine: &mut M,
    cache: u32,
    input: Sequence,
    depends: &[Sequence],
    is_general: bool,
    key: &mut dyn FnMut(&mut M, &Focus<'_>) -> Value,
    probe: &mut dyn FnMut(&mut M) -> Value,
) -> Sequence {
    if input.len() < MIN_JOIN_ITEMS {
        return input;
    }
    let kept = machine.runtime().take_cache::<Join>(cache);
    let Some(mut join) =
        kept.filter(|join| join.input.is_same(&input) && are_same(&join.depends, depends))
    else {
        let join = Join { input: input.clone(), depends: depends.to_vec(), keys: None };
        *machine.runtime().cache(cache) = Some(Box::new(join));
        return input;
    };
    let keys = join.keys.get_or_insert_with(|| index_keys(machine, &input, is_general, key));
    let found = keys.as_mut().and_then(|keys| {
        let probe = probe(machine).ok()?;
        look_up(machine.runtime(), keys, &probe, is_general)
    });
    *machine.runtime().cache(cache) = Some(join);
    let Some(found) = found else { return input };
    match input.as_node_ids() {
        Some((document, ids)) => {
            Sequence::from_node_ids(document, found.into_iter().map(|index| ids[index]).collect())
        }
        None => found.into_iter().filter_map(|index| input.get(index)).collect(),
    }
}

fn index_keys<'a, M: Machine<'a>>(
    machine: &mut M,
    input: &Sequence,
    is_general: bool,
    key: &mut dyn FnMut(&mut M, &Focus<'_>) -> Value,
) -> Option<Keys> {
    let (mut values, mut owners) = (Vec::<Item>::new(), Vec::new());
    let gave_up = each_focus(machine, input, |machine, focus| {
        let key = key(machine, focus)?;
        let evaluation = &*machine.runtime().evaluation;
        let key = atomize(evaluation, &key)?;
        evaluation.check_items(values.len().saturating_add(key.len()))?;
        let is_too_long = !is_general && key.len() > 1;
        values.extend(key);
        owners.resize(values.len(), focus.position - 1);
        Ok(is_too_long)
    });
    let collation = CollationHandle::default_of(machine.runtime().statics()).ok()?;
    matches!(gave_up, Ok(false))
        .then(|| Keys { index: ValueIndex::new(values.into(), is_general, collation), owners })
}

fn look_up(
    runtime: &mut Runtime<'_>,
    keys: &mut Keys,
    probe: &Sequence,
    is_general: bool,
) -> Option<Vec<usize>> {
    let probe =
        atomize(runtime.evaluation, probe).ok().filter(|probe| is_general || probe.len() <= 1)?;
    let mut found = Vec::new();
    for value in probe.into_iter().filter(|_| !keys.owners.is_empty()) {
        runtime.evaluation.tick().ok()?;
        keys.index.each_equal(runtime.evaluation, value.as_atomic()?, |key| {
            found.push(keys.owners[key]);
            true
        })?;
    }
    found.sort_unstable();
    found.dedup();
    Some(found)
}
