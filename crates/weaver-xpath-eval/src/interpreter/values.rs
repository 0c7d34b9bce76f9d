//! The value of each operation.

use std::mem::take;

use smallvec::SmallVec;
use weaver_diag::Fault;
use weaver_fn::{Focus, Sum, context_item, operators};
use weaver_xdm::{Array, ItemRef, Map, Sequence, with_stack};
use weaver_xpath_plan::{Candidates, Legacy, Op, OpId, Place, Slot};

use super::Interpreter;
use crate::runtime::{self, Gather, MaybeFocus, Value};

impl Interpreter<'_> {
    /// Leaves are read in place, and only the rest pay for a call.
    #[inline(always)]
    pub(super) fn value(&mut self, id: OpId, focus: MaybeFocus<'_>) -> Value {
        match &self.node(id).op {
            Op::Local { slot, is_last_use: true } => Ok(take(&mut self.slots[*slot as usize])),
            Op::Local { slot, .. } => Ok(self.slots[*slot as usize].clone()),
            Op::Constant(value) => Ok(value.clone()),
            _ => self.compute(id, focus),
        }
    }

    /// The operations that are quick in themselves. The others have frames of their own, so that
    /// these do not pay for setting up a large one.
    fn compute(&mut self, mut id: OpId, focus: MaybeFocus<'_>) -> Value {
        loop {
            let node = self.node(id);
            return match &node.op {
                Op::Constant(value) => Ok(value.clone()),
                Op::Local { .. } => self.value(id, focus),
                Op::Captured(index) => Ok(self.captures[*index as usize].clone()),
                Op::If { test, when_true, when_false } => {
                    id = if self.truth(*test, focus)? { *when_true } else { *when_false };
                    continue;
                }
                Op::Let { slot, value, body } => {
                    self.bind(*slot, *value, focus)?;
                    id = *body;
                    continue;
                }
                Op::Arithmetic(..)
                    if node.facts.is_small
                        && let Some(result) = self.compute_small(id, focus) =>
                {
                    Ok(result.into())
                }
                Op::Arithmetic(..)
                    if node.facts.is_shallow
                        && let Some(result) = self.compute_number(id, focus) =>
                {
                    Ok(result.into_result())
                }
                Op::Arithmetic(operator, left, right) => {
                    self.binary(id, *left, *right, focus, |runtime, left, right| {
                        operators::arithmetic(runtime.evaluation, *operator, &left, &right)
                    })
                }
                Op::ContextItem => {
                    self.at(context_item(focus), id).map(|focus| focus.item.to_item().into())
                }
                Op::Step { input: None, step, cursor } => {
                    let found = self.runtime.step_from_focus(step, *cursor, focus);
                    self.at(found, id)
                }
                Op::Step { input: Some(input), step, cursor } => {
                    self.unary(id, *input, focus, |runtime, input| {
                        runtime.step(step, *cursor, &input)
                    })
                }
                Op::Call { target, arguments, proved } => {
                    self.static_call(id, *target, arguments, *proved, focus)
                }
                Op::DynamicCall { function, arguments } => {
                    self.dynamic_call(id, *function, arguments, focus)
                }
                Op::Cast { operand, target, .. }
                    if let Op::ContextItem = self.node(*operand).op
                        && let Some(Focus { item: ItemRef::Node(node), .. }) = focus
                        && let Some(value) =
                            operators::cast_node(self.runtime.evaluation, *node, *target) =>
                {
                    Ok(value.into())
                }
                Op::Pick { input, place, reverse } => {
                    self.pick(id, *input, *place, *reverse, focus)
                }
                op => match self.compute_other(id, op, focus) {
                    Err(fault) => Err(self.locate(fault, id)),
                    value => value,
                },
            };
        }
    }

    #[inline(never)]
    fn bind(&mut self, slot: Slot, value: OpId, focus: MaybeFocus<'_>) -> Result<(), Fault> {
        self.slots[slot as usize] = self.value(value, focus)?;
        Ok(())
    }

    #[inline(never)]
    fn unary(
        &mut self,
        id: OpId,
        operand: OpId,
        focus: MaybeFocus<'_>,
        apply: impl FnOnce(&mut runtime::Runtime<'_>, Sequence) -> Value,
    ) -> Value {
        let operand = self.value(operand, focus)?;
        let result = apply(&mut self.runtime, operand);
        self.at(result, id)
    }

    #[inline(never)]
    pub(super) fn binary<T>(
        &mut self,
        id: OpId,
        left: OpId,
        right: OpId,
        focus: MaybeFocus<'_>,
        apply: impl FnOnce(&mut runtime::Runtime<'_>, Sequence, Sequence) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let (left, right) = (self.value(left, focus)?, self.value(right, focus)?);
        let result = apply(&mut self.runtime, left, right);
        self.at(result, id)
    }

    pub(super) fn values(
        &mut self,
        ids: &[OpId],
        focus: MaybeFocus<'_>,
    ) -> Result<SmallVec<[Sequence; 6]>, Fault> {
        let mut values = SmallVec::with_capacity(ids.len());
        for id in ids {
            values.push(self.value(*id, focus)?);
        }
        Ok(values)
    }

    /// The caller places a fault that has no place yet.
    #[inline(never)]
    fn compute_other(&mut self, id: OpId, op: &Op, focus: MaybeFocus<'_>) -> Value {
        match op {
            Op::Root => runtime::root(focus),
            Op::Position => Ok(runtime::integer(context_item(focus)?.position)),
            Op::Size => Ok(runtime::integer(context_item(focus)?.size)),
            Op::GeneralComparison { .. }
            | Op::LegacyComparison(..)
            | Op::And(..)
            | Op::Or(..)
            | Op::Truth { .. }
            | Op::Exists { .. }
            | Op::Quantified { .. } => self.truth(id, focus).map(Sequence::from),
            Op::ValueComparison(relation, left, right) => {
                self.compare_values(id, *relation, *left, *right, focus).map(Sequence::from)
            }
            Op::NodeComparison(wanted, left, right) => {
                self.binary(id, *left, *right, focus, |_, left, right| {
                    operators::compare_nodes(*wanted, &left, &right).map(Sequence::from)
                })
            }
            Op::Range(first, last) => {
                self.binary(id, *first, *last, focus, |runtime, first, last| {
                    operators::range(runtime.evaluation, first, last)
                })
            }
            Op::Set(operator, left, right) => {
                self.binary(id, *left, *right, focus, |_, left, right| {
                    operators::combine_nodes(*operator, left, right)
                })
            }
            Op::Unary { negate, operand } => self.unary(id, *operand, focus, |runtime, operand| {
                operators::unary(runtime.evaluation, *negate, &operand)
            }),
            Op::Spaced(operand) => self.unary(id, *operand, focus, |runtime, operand| {
                operators::spaced(runtime.evaluation, &operand)
            }),
            Op::InstanceOf(operand, needed) => {
                self.unary(id, *operand, focus, |_, operand| Ok(needed.matches(&operand).into()))
            }
            Op::Treat(operand, needed) => {
                self.unary(id, *operand, focus, |_, operand| operators::treat(operand, needed))
            }
            Op::Cast { operand, target, optional } => {
                self.unary(id, *operand, focus, |runtime, operand| {
                    operators::cast(
                        runtime.evaluation,
                        runtime.statics(),
                        &operand,
                        *target,
                        *optional,
                    )
                })
            }
            Op::Castable { operand, target, optional } => {
                self.unary(id, *operand, focus, |runtime, operand| {
                    operators::castable(
                        runtime.evaluation,
                        runtime.statics(),
                        &operand,
                        *target,
                        *optional,
                    )
                    .map(Sequence::from)
                })
            }
            Op::Legacy(rule, operand) => {
                self.unary(id, *operand, focus, |runtime, operand| match rule {
                    Legacy::Argument(needed) => {
                        operators::legacy_argument(runtime.evaluation, operand, needed)
                    }
                    Legacy::Operand => operators::legacy_operand(runtime.evaluation, &operand),
                })
            }
            Op::CurlyArray(items) => self.unary(id, *items, focus, |runtime, items| {
                operators::curly_array(runtime.evaluation, items)
            }),
            Op::Lookup { input, keys: None } => self.unary(id, *input, focus, |runtime, input| {
                operators::lookup(runtime.evaluation, &input, None)
            }),
            Op::Lookup { input, keys: Some(keys) } => {
                self.binary(id, *input, *keys, focus, |runtime, input, keys| {
                    operators::lookup(runtime.evaluation, &input, Some(&keys))
                })
            }
            Op::FunctionRef { target, arity } => self.runtime.function_ref(*target, *arity, focus),
            Op::Guard(inner) => with_stack(|| self.value(*inner, focus)),
            Op::Append(parts) => self.append(parts, focus),
            Op::Concatenate(parts) => self.concatenate(parts, focus),
            Op::Count(operand) => self.count(*operand, focus),
            Op::Sum(operand) => self.sum(id, *operand, focus),
            Op::For { slot, input, body } => self.for_each(*slot, *input, *body, focus),
            Op::Path { .. } | Op::Map { .. } | Op::Filter { .. } => self.refocus(op, focus),
            Op::Select { input, test } => self.select(id, *input, *test, focus),
            Op::Partial { function, arguments } => self.partial(id, *function, arguments, focus),
            Op::Closure { function, captures } => self.closure(*function, captures, focus),
            Op::MapOf(entries) => self.map_of(entries, focus),
            Op::SquareArray(members) => {
                self.values(members, focus).map(|members| Array::from(members.into_vec()).into())
            }
            Op::Memo { body, depends, cache } => self.memo(*body, depends, *cache, focus),
            Op::Widen { path, count } => {
                runtime::widen(self, *count, &mut |this| this.value(*path, focus))
            }
            Op::Narrow(input) => {
                self.unary(id, *input, focus, |runtime, input| Ok(runtime.narrow(input)))
            }
            Op::Candidates(join) => self.candidates(join, focus),
            Op::Constant(_)
            | Op::Local { .. }
            | Op::Captured(_)
            | Op::If { .. }
            | Op::Let { .. }
            | Op::Arithmetic(..)
            | Op::ContextItem
            | Op::Step { .. }
            | Op::Call { .. }
            | Op::DynamicCall { .. }
            | Op::Pick { .. } => self.compute(id, focus),
        }
    }

    fn append(&mut self, parts: &[OpId], focus: MaybeFocus<'_>) -> Value {
        let mut all = Sequence::empty();
        for part in parts {
            let part = self.value(*part, focus)?;
            operators::append(self.runtime.evaluation, &mut all, part)?;
        }
        Ok(all)
    }

    fn concatenate(&mut self, parts: &[OpId], focus: MaybeFocus<'_>) -> Value {
        let mut parts = self.values(parts, focus)?;
        operators::concatenate(self.runtime.evaluation, &mut parts)
    }

    fn count(&mut self, operand: OpId, focus: MaybeFocus<'_>) -> Value {
        let mut count = 0;
        if self.node(operand).streams {
            self.stream(operand, focus, &mut |_, _| {
                count += 1;
                Ok(false)
            })?;
        } else {
            count = self.value(operand, focus)?.len();
        }
        Ok(runtime::integer(count))
    }

    fn sum(&mut self, id: OpId, operand: OpId, focus: MaybeFocus<'_>) -> Value {
        let mut sum = Sum::default();
        if self.node(operand).streams {
            self.stream(operand, focus, &mut |this, item| {
                let added = sum.add(this.runtime.evaluation, item);
                this.at(added, id).map(|()| false)
            })?;
        } else {
            let items = self.value(operand, focus)?;
            sum.add_all(self.runtime.evaluation, &items)?;
        }
        self.runtime.total(sum)
    }

    fn for_each(&mut self, slot: Slot, input: OpId, body: OpId, focus: MaybeFocus<'_>) -> Value {
        let mut results = Gather::default();
        let input = self.value(input, focus)?;
        for index in 0..input.len() {
            self.runtime.evaluation.tick()?;
            self.slots[slot as usize].set_to_item_of(&input, index);
            let part = self.value(body, focus)?;
            results.add(self.runtime.evaluation, part)?;
        }
        Ok(results.finish())
    }

    #[inline(never)]
    fn refocus(&mut self, op: &Op, focus: MaybeFocus<'_>) -> Value {
        let (Op::Path { input, body }
        | Op::Map { input, body }
        | Op::Filter { input, predicate: body, .. }) = *op
        else {
            unreachable!("only these operations set a focus")
        };
        let input = self.value(input, focus)?;
        match *op {
            Op::Path { .. } => {
                runtime::path(self, &input, |this, focus| this.value(body, Some(focus)))
            }
            Op::Filter { reverse, .. } => {
                runtime::filter(self, &input, reverse, |this, focus| this.value(body, Some(focus)))
            }
            _ => runtime::map(self, &input, |this, focus| this.value(body, Some(focus))),
        }
    }

    #[inline(never)]
    fn select(&mut self, id: OpId, input: OpId, test: OpId, focus: MaybeFocus<'_>) -> Value {
        let mut input = self.value(input, focus)?;
        if let Some(sieve) = &self.node(id).sieve
            && runtime::is_worth_sifting(&input)
            && let Some(kept) =
                runtime::sift(self, &input, &sieve.pattern, &mut |this, index, focus| {
                    this.value(sieve.operands[index], Some(focus))
                })
        {
            if sieve.is_exact {
                return Ok(kept);
            }
            input = kept;
        }
        runtime::select(self, &input, |this, focus| this.truth(test, Some(focus)))
    }

    #[inline(never)]
    fn pick(
        &mut self,
        id: OpId,
        input: OpId,
        place: Place,
        reverse: bool,
        focus: MaybeFocus<'_>,
    ) -> Value {
        let node = self.node(input);
        match (&node.op, place) {
            (_, Place::Computed(predicate)) => {
                let input = self.value(input, focus)?;
                let picked = runtime::pick_computed(self, input, reverse, |this, focus| {
                    this.value(predicate, Some(focus))
                });
                self.at(picked, id)
            }
            _ if !node.streams => Ok(runtime::pick(&self.value(input, focus)?, place, reverse)),
            (Op::Step { input: None, step, cursor }, Place::At(_) | Place::Last) => {
                let nodes = self.runtime.nodes_from_focus(step, *cursor, focus);
                Ok(runtime::pick_node(self.at(nodes, input)?, place))
            }
            _ => {
                let mut picker = runtime::Picker::new(place);
                self.stream(input, focus, &mut |_, item| Ok(picker.offer(item)))?;
                Ok(picker.finish(reverse))
            }
        }
    }

    fn map_of(&mut self, entries: &[(OpId, OpId)], focus: MaybeFocus<'_>) -> Value {
        let mut map = Map::with_capacity(entries.len());
        for (key_id, value) in entries {
            let (key, value) = (self.value(*key_id, focus)?, self.value(*value, focus)?);
            let added = operators::add_entry(self.runtime.evaluation, &mut map, key, value);
            added.map_err(|fault| self.runtime.locate(fault, self.node(*key_id).span, &[]))?;
        }
        Ok(map.into())
    }

    /// Where the focus is unfit, the empty sequence stands for it, and the body reports that.
    fn dependencies(&mut self, depends: &[OpId], focus: MaybeFocus<'_>) -> SmallVec<[Sequence; 3]> {
        depends.iter().map(|id| self.value(*id, focus).unwrap_or_default()).collect()
    }

    fn memo(&mut self, body: OpId, depends: &[OpId], cache: u32, focus: MaybeFocus<'_>) -> Value {
        let depends = self.dependencies(depends, focus);
        runtime::memo(self, cache, &depends, |this| this.value(body, focus))
    }

    fn candidates(&mut self, join: &Candidates, focus: MaybeFocus<'_>) -> Value {
        let input = self.value(join.input, focus)?;
        let depends = self.dependencies(&join.depends, focus);
        let mut key = |this: &mut Self, item: &weaver_fn::Focus<'_>| {
            if let Some(slot) = join.slot {
                this.slots[slot as usize] = item.item.to_item().into();
            }
            this.value(join.key, Some(item))
        };
        let mut probe = |this: &mut Self| this.value(join.probe, focus);
        Ok(runtime::candidates(
            self,
            join.cache,
            input,
            &depends,
            join.is_general,
            &mut key,
            &mut probe,
        ))
    }
}
