//! Predicates that are first tried on a whole set of nodes at once.

use weaver_xdm::step::Step;
use weaver_xpath_plan::{Hop, Place};

use super::paths::Body;
use super::{At, Flow, MaybeFocus, Outcome, Run, Value};
use crate::runtime;

/// Evaluates the operand of a pattern at an index.
pub type Operands<'o> = &'o mut dyn FnMut(&mut Run<'_>, usize, MaybeFocus<'_>) -> Outcome;

/// The steps of a program, from which its patterns are made.
pub struct Steps<'s>(pub(super) &'s [(Step, u32)]);

impl Steps<'_> {
    pub fn hop(&self, step: usize, place: Option<Place>) -> Hop {
        let (step, cursor) = self.0[step].clone();
        Hop { step, cursor, place }
    }
}

impl Run<'_> {
    /// As [`select`](Self::select), on what is left once the sieve at this index has had its try.
    #[inline]
    pub fn sift(
        &mut self,
        input: Value,
        sieve: usize,
        operands: Option<Operands>,
        at: At,
        test: Body<Flow>,
    ) -> Outcome {
        let kept = runtime::is_worth_sifting(&input.sequence())
            .then(|| self.try_sieve(input.lend(), sieve, operands));
        match kept.flatten() {
            Some(kept) if self.tables.sieves[sieve].1 => Ok(kept),
            kept => self.select(kept.unwrap_or(input), at, test),
        }
    }

    fn try_sieve(
        &mut self,
        input: Value,
        sieve: usize,
        mut operands: Option<Operands>,
    ) -> Option<Value<'static>> {
        let (pattern, _) = &self.tables.sieves[sieve];
        let kept = runtime::sift(self, &input.sequence(), pattern, &mut |run, index, focus| {
            let operands = operands.as_mut().expect("a pattern comes with its operands");
            operands(run, index, Some(focus)).map(Value::into_sequence)
        });
        kept.map(Value::boxed)
    }
}
