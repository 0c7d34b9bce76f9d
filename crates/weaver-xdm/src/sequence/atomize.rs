//! Atomization and the effective boolean value.

use weaver_diag::{Fault, fault};

use super::{Repr, Sequence};
use crate::{Item, typed_value};

impl Sequence {
    /// The typed value of each item, with arrays flattened: what `fn:data` gives.
    #[inline]
    pub fn atomize(&self) -> Result<Sequence, Fault> {
        self.atomize_within(|_| Ok(()))
    }

    /// As [`atomize`](Self::atomize). `admit` is asked before each step, and may refuse the length
    /// that the result is about to grow to.
    #[doc(hidden)]
    #[inline]
    pub fn atomize_within(
        &self,
        mut admit: impl FnMut(usize) -> Result<(), Fault>,
    ) -> Result<Sequence, Fault> {
        match &self.0 {
            Repr::One(Item::Node(node)) => Ok(typed_value(node.as_ref()).into()),
            _ if self.is_atomic() => Ok(self.clone()),
            _ => self.atomize_each(&mut admit),
        }
    }

    /// Whether every item is an atomic value.
    #[doc(hidden)]
    #[inline]
    pub fn is_atomic(&self) -> bool {
        match &self.0 {
            Repr::Empty | Repr::Range { .. } | Repr::WideRange { .. } => true,
            Repr::One(item) => matches!(item, Item::Atomic(_)),
            Repr::Nodes { .. } => false,
            Repr::Items { items, start, end } => {
                items.range(*start..*end).all(|item| matches!(item, Item::Atomic(_)))
            }
        }
    }

    fn atomize_each(
        &self,
        admit: &mut dyn FnMut(usize) -> Result<(), Fault>,
    ) -> Result<Sequence, Fault> {
        let mut values: Vec<Item> = Vec::with_capacity(self.len());
        if let Some((document, ids)) = self.as_node_ids() {
            for (index, id) in ids.iter().enumerate() {
                admit(0)?;
                self.read_ahead(index);
                values.push(typed_value(document.node(*id)).into());
            }
            return Ok(values.into());
        }
        let mut pending = vec![self.iter()];
        while let Some(items) = pending.last_mut() {
            admit(values.len().saturating_add(items.len()))?;
            match items.next() {
                None => drop(pending.pop()),
                Some(value @ Item::Atomic(_)) => values.push(value),
                Some(Item::Node(node)) => values.push(typed_value(node.as_ref()).into()),
                Some(Item::Array(array)) => {
                    let first = pending.len();
                    pending.extend(array.iter().map(|member| member.iter()));
                    pending[first..].reverse();
                }
                Some(other) => {
                    let found = other.describe();
                    return Err(fault!(
                        FOTY0013,
                        "expected an atomic value or a node, found {found}"
                    )
                    .with_hint(other.way_to_values()));
                }
            }
        }
        Ok(values.into())
    }

    /// Whether the sequence counts as true in a condition: what `fn:boolean` gives.
    #[inline]
    pub fn effective_boolean(&self) -> Result<bool, Fault> {
        match &self.0 {
            Repr::Empty => Ok(false),
            Repr::One(Item::Atomic(value)) => value.effective_boolean(),
            _ if self.first_node().is_some() => Ok(true),
            _ => Err(self.no_boolean_value()),
        }
    }

    #[cold]
    fn no_boolean_value(&self) -> Fault {
        let hint = if self.len() > 1 {
            "test for any item with `exists(…)`, or for a value with `some $x in … satisfies …`"
        } else {
            "test for its presence with `exists(…)`"
        };
        fault!(FORG0006, "expected something that is true or false, found {}", self.describe())
            .with_note("a condition takes nodes, or one boolean, string or number")
            .with_hint(hint)
    }
}
