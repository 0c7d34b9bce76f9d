//! The best value so far, behind `fn:min` and `fn:max`.

use std::cmp::Ordering;

use weaver_diag::{Fault, fault};
use weaver_xdm::{Atomic, AtomicType, Codepoint, Collation, order};

use super::Accumulator;
use crate::Evaluation;

/// Doubles, floats and the rest are kept apart until the end, when their common type is known.
pub(super) struct Extreme<'a> {
    wanted: Ordering,
    collation: &'a dyn Collation,
    double: Option<f64>,
    float: Option<f64>,
    other: Option<Atomic>,
    mixes_uris_and_strings: bool,
}

/// NaN beats everything.
#[inline]
fn better(wanted: Ordering, best: Option<f64>, value: f64) -> f64 {
    best.filter(|best| !value.is_nan() && value.partial_cmp(best) != Some(wanted)).unwrap_or(value)
}

impl<'a> Extreme<'a> {
    pub(super) fn new(wanted: Ordering, collation: &'a dyn Collation) -> Self {
        Self {
            wanted,
            collation,
            double: None,
            float: None,
            other: None,
            mixes_uris_and_strings: false,
        }
    }

    pub(super) fn finish(self) -> Result<Option<Atomic>, Fault> {
        let Some(binary) =
            self.float.map(|float| better(self.wanted, self.double, float)).or(self.double)
        else {
            return Ok(match self.other {
                Some(Atomic::AnyUri(text)) if self.mixes_uris_and_strings => Some(text.into()),
                other => other,
            });
        };
        let make = |value: f64| {
            if self.double.is_some() { Atomic::Double(value) } else { Atomic::Float(value as f32) }
        };
        let best = make(binary);
        match &self.other {
            None => Ok(Some(best)),
            Some(exact) if exact.is_numeric() => {
                let promoted = exact.cast(best.atomic_type())?.to_f64();
                Ok(Some(make(better(self.wanted, promoted, binary))))
            }
            Some(other) => Err(incomparable(other, &best).in_operand(0)),
        }
    }
}

impl Accumulator for Extreme<'_> {
    #[inline]
    fn take_double(&mut self, value: f64) -> Result<(), Fault> {
        self.double = Some(better(self.wanted, self.double, value));
        Ok(())
    }

    fn take_other(&mut self, evaluation: &mut Evaluation, value: &Atomic) -> Result<(), Fault> {
        if let Atomic::Float(value) = value {
            self.float = Some(better(self.wanted, self.float, (*value).into()));
            return Ok(());
        }
        let is_better = match &self.other {
            None => {
                order(value, value, &Codepoint, 0).map(|_| true).map_err(|_| unordered(value))?
            }
            Some(best) => {
                let is_uri = |value: &Atomic| matches!(value, Atomic::AnyUri(_));
                self.mixes_uris_and_strings |= is_uri(best) != is_uri(value);
                let found = order(value, best, self.collation, evaluation.timezone_for(value));
                found.map_err(|_| incomparable(best, value))? == Some(self.wanted)
            }
        };
        if is_better {
            self.other = Some(value.clone());
        }
        Ok(())
    }

    fn take_range(
        &mut self,
        evaluation: &mut Evaluation,
        first: i64,
        last: i64,
    ) -> Result<(), Fault> {
        self.take_other(evaluation, &if self.wanted.is_lt() { first } else { last }.into())
    }
}

#[cold]
fn unordered(value: &Atomic) -> Fault {
    let fault = fault!(FORG0006, "expected values that have an order, found {}", value.describe());
    match value.atomic_type() {
        AtomicType::Duration => fault.with_hint("use xs:dayTimeDuration or xs:yearMonthDuration"),
        _ => fault,
    }
}

#[cold]
fn incomparable(a: &Atomic, b: &Atomic) -> Fault {
    fault!(FORG0006, "cannot compare {} with {}", a.describe(), b.describe())
        .with_note("the values must all be numbers, all be strings, or all be of one ordered type")
}
