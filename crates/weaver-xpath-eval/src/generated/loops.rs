//! What the loops of generated code walk, gather and remember.

use weaver_diag::Fault;
use weaver_fn::{Focus, Sum};
use weaver_xdm::{Item, ItemRef, Sequence, with_stack};

use super::paths::{Body, value_of};
use super::{At, Done, Flow, Gather, MaybeFocus, Outcome, Run, Value};
use crate::runtime;

/// Takes the items of several streams, and gives `true` once it has had enough.
pub type Sink<'s> = &'s mut dyn FnMut(&mut Run<'_>, ItemRef<'_>) -> Flow;

/// Code that the runtime may or may not run.
pub type Thunk<'t> = &'t mut dyn FnMut(&mut Run<'_>) -> Outcome;
/// What a join knows its focus by.
pub type Key<'k> = Body<'k, Outcome>;

/// The context item, for a cache that depends on it.
#[inline]
pub fn item_or_empty(focus: MaybeFocus<'_>) -> Sequence {
    focus.map(|focus| focus.item.to_item()).into()
}

/// The document of the context node, for a cache that depends on it.
#[inline]
pub fn root_or_empty(focus: MaybeFocus<'_>) -> Sequence {
    runtime::root(focus).unwrap_or_default()
}

/// Lends each item of a value in turn as the focus.
pub struct Walk<'v> {
    input: Value<'v>,
    position: usize,
    size: usize,
    scratch: Option<Item>,
}

impl<'v> Walk<'v> {
    #[inline]
    pub fn new(input: Value<'v>) -> Self {
        Self { size: input.lend().size() as usize, input, position: 0, scratch: None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&mut self, run: &mut Run<'_>, at: At) -> Result<Option<Focus<'_>>, Fault> {
        if self.position == self.size {
            return Ok(None);
        }
        run.tick(at)?;
        self.input.sequence().read_ahead(self.position);
        let item = self.input.lend_item(self.position, &mut self.scratch);
        self.position += 1;
        Ok(Some(Focus { item, position: self.position, size: self.size }))
    }
}

/// Lends each item of a value in turn as a variable. A range is counted through in machine words.
pub struct Items {
    /// The first integer, where the input is a range.
    first: Option<i64>,
    index: usize,
    size: usize,
    input: Sequence,
    current: Sequence,
}

impl Items {
    #[inline]
    pub fn new(input: Value<'_>) -> Self {
        let input = input.into_sequence();
        let first = input.as_range().map(|(first, _)| first);
        Self { first, index: 0, size: input.len(), input, current: Sequence::empty() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&mut self, run: &mut Run<'_>, at: At) -> Result<Option<Value<'_>>, Fault> {
        let index = self.index;
        if index == self.size {
            return Ok(None);
        }
        run.tick(at)?;
        self.index += 1;
        if let Some(first) = self.first {
            return Ok(Some(Value::Word(first.wrapping_add(index as i64))));
        }
        self.current.set_to_item_of(&self.input, index);
        Ok(Some(Value::of(&self.current)))
    }
}

/// A running `fn:sum`, which stays a machine word for as long as its items and it are.
#[derive(Default)]
pub struct Total {
    word: i64,
    has_word: bool,
    sum: Option<Box<Sum>>,
}

impl Run<'_> {
    /// Counts one turn of a loop.
    #[inline]
    pub fn tick(&mut self, at: At) -> Done {
        let tick = self.runtime.evaluation.tick();
        self.placed(tick, at)
    }

    #[inline]
    pub fn gather(&mut self, results: &mut Gather, part: Value, at: At) -> Done {
        let added = results.add(self.runtime.evaluation, part.into_sequence());
        self.placed(added, at)
    }

    /// Adds the number of items in `part`.
    #[inline]
    pub fn count(&mut self, count: &mut i64, part: Value, at: At) -> Done {
        match part.size() {
            size @ (0 | 1) => *count += size,
            // Turn by turn, so that a count too large to hold is never reached.
            size => (0..size).try_for_each(|_| self.tick(at).map(|()| *count += 1))?,
        }
        Ok(())
    }

    /// Adds the items of `part` to the sum at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn add(&mut self, total: &mut Total, part: Value, at: At) -> Done {
        if let (Value::Word(word), None) = (&part, &total.sum)
            && let Some(word) = total.word.checked_add(*word)
        {
            (total.word, total.has_word) = (word, true);
            return Ok(());
        }
        let added = self.add_any(total, &part.sequence());
        self.placed(added, at)
    }

    #[inline(never)]
    fn add_any(&mut self, total: &mut Total, part: &Sequence) -> Done {
        if part.is_empty() {
            return Ok(());
        }
        let (sum, evaluation) = (total.sum.get_or_insert_default(), &mut *self.runtime.evaluation);
        if std::mem::take(&mut total.has_word) {
            sum.add(evaluation, ItemRef::Other(&total.word.into()))?;
        }
        match part.as_single() {
            Some(item) => sum.add(evaluation, item.as_item_ref()),
            None => {
                part.try_each(|item| evaluation.tick().and_then(|()| sum.add(evaluation, item)))
            }
        }
    }

    pub fn total(&mut self, total: Total, at: At) -> Outcome {
        match total.sum {
            None if total.has_word => self.sum(Value::Word(total.word), at),
            sum => {
                let total = self.runtime.total(sum.map(|sum| *sum).unwrap_or_default());
                self.outcome(total, at)
            }
        }
    }

    /// `fn:sum` of a whole value.
    pub fn sum(&mut self, items: Value, at: At) -> Outcome {
        let mut sum = Sum::default();
        let added = sum.add_all(self.runtime.evaluation, &items.sequence());
        let total = added.and_then(|()| self.runtime.total(sum));
        self.outcome(total, at)
    }

    /// What `body` gives, or gave when `depends` were last the same.
    #[inline]
    pub fn remember(&mut self, cache: u32, depends: &[Sequence], body: Thunk) -> Outcome {
        runtime::memo(self, cache, depends, |run| body(run).map(Value::into_sequence))
            .map(Value::new)
    }

    /// At least the first `count` nodes of `path`, or without a count any of them.
    pub fn widen(&mut self, count: Option<usize>, path: Thunk) -> Outcome {
        runtime::widen(self, count, &mut |run| path(run).map(Value::into_sequence)).map(Value::new)
    }

    /// As much of a step's input as the [`widen`](Self::widen) around it has room for.
    pub fn narrow(&mut self, input: Sequence) -> Value<'static> {
        Value::new(self.runtime.narrow(input))
    }

    /// The items of `input` that may have a `key` equal to `probe`.
    pub fn candidates(
        &mut self,
        (cache, is_general): (u32, bool),
        input: Sequence,
        depends: &[Sequence],
        key: Key,
        probe: Thunk,
    ) -> Value<'static> {
        Value::new(runtime::candidates(
            self,
            cache,
            input,
            depends,
            is_general,
            &mut |run, focus| value_of(key, run, focus),
            &mut |run| probe(run).map(Value::into_sequence),
        ))
    }

    /// Runs a part of a large expression, with room on the stack.
    #[inline]
    pub fn descend<T>(
        &mut self,
        part: &mut dyn FnMut(&mut Run<'_>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        with_stack(|| part(self))
    }
}
