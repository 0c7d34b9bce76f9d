//! The variables that are in scope at a point of the walk.

use foldhash::HashMap;
use weaver_diag::Span;

use crate::names::Expanded;
use crate::prepared::Slot;

#[derive(Default)]
pub(crate) struct Scope<'a> {
    visible: HashMap<Expanded<'a>, Bound>,
    /// Each binding that is in force, innermost last, with the one that it hides.
    stack: Vec<(Expanded<'a>, Option<Bound>)>,
}

#[derive(Clone, Copy)]
pub(crate) struct Bound {
    pub(crate) slot: Slot,
    /// The name with its `$`, where it is bound.
    pub(crate) span: Span,
}

impl<'a> Scope<'a> {
    /// Gives the binding that the new one hides.
    pub(crate) fn bind(&mut self, name: Expanded<'a>, bound: Bound) -> Option<Bound> {
        let hidden = self.visible.insert(name.clone(), bound);
        self.stack.push((name, hidden));
        hidden
    }

    pub(crate) fn find(&self, name: &Expanded<'a>) -> Option<Slot> {
        self.visible.get(name).map(|bound| bound.slot)
    }

    pub(crate) fn visible(&self) -> impl Iterator<Item = Bound> {
        self.visible.values().copied()
    }

    /// What to give [`leave`](Self::leave) to come back to this point.
    pub(crate) fn mark(&self) -> usize {
        self.stack.len()
    }

    pub(crate) fn leave(&mut self, mark: usize) {
        for (name, hidden) in self.stack.drain(mark..).rev() {
            match hidden {
                Some(bound) => self.visible.insert(name, bound),
                None => self.visible.remove(&name),
            };
        }
    }
}
