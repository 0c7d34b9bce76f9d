//! The running total behind `fn:sum` and `fn:avg`.

use weaver_diag::{Fault, fault};
use weaver_xdm::{ArithmeticOp, Atomic, AtomicType, Integer, ItemRef, Sequence, arithmetic};

use super::Accumulator;
use crate::Evaluation;

/// A total that takes items as they come, and atomizes them itself. Its faults blame the first
/// argument. Unstable.
#[derive(Default)]
pub struct Sum {
    total: Option<Atomic>,
    count: u128,
}

impl Sum {
    /// Adds the values of one item.
    #[inline]
    pub fn add(&mut self, evaluation: &mut Evaluation, item: ItemRef<'_>) -> Result<(), Fault> {
        self.take(evaluation, item)
    }

    /// Adds the values of every item.
    pub fn add_all(&mut self, evaluation: &mut Evaluation, items: &Sequence) -> Result<(), Fault> {
        self.take_all(evaluation, items)
    }

    /// The sum, unless there was no value.
    pub fn total(self, evaluation: &Evaluation) -> Result<Option<Atomic>, Fault> {
        evaluation.check_digits(self.total.as_ref().map_or(0, Atomic::digit_count))?;
        Ok(self.total)
    }

    /// The mean, unless there was no value.
    pub fn average(self, evaluation: &Evaluation) -> Result<Option<Atomic>, Fault> {
        let count = Integer::from(self.count).into();
        let divide = |total| arithmetic(ArithmeticOp::Divide, &total, &count, 0);
        self.total(evaluation)?.map(divide).transpose()
    }

    fn add_value(&mut self, value: &Atomic) -> Result<(), Fault> {
        self.count += 1;
        let kind = value.atomic_type();
        if !value.is_numeric()
            && !matches!(kind, AtomicType::YearMonthDuration | AtomicType::DayTimeDuration)
        {
            return Err(not_addable(value));
        }
        self.total = Some(match &self.total {
            None => value.clone(),
            Some(total)
                if total.is_numeric() && value.is_numeric() || total.atomic_type() == kind =>
            {
                arithmetic(ArithmeticOp::Add, total, value, 0)?
            }
            Some(total) => return Err(mixed(total, value)),
        });
        Ok(())
    }
}

impl Accumulator for Sum {
    #[inline]
    fn take_double(&mut self, value: f64) -> Result<(), Fault> {
        let Some(Atomic::Double(total)) = &mut self.total else {
            return self.add_value(&value.into());
        };
        *total += value;
        self.count += 1;
        Ok(())
    }

    #[inline]
    fn take_other(&mut self, _: &mut Evaluation, value: &Atomic) -> Result<(), Fault> {
        match (&mut self.total, value) {
            (Some(Atomic::Integer(Integer::Small(total), AtomicType::Integer)), _)
                if let Some(sum) = value.as_i64().and_then(|value| total.checked_add(value)) =>
            {
                *total = sum
            }
            (Some(Atomic::Integer(total, AtomicType::Integer)), Atomic::Integer(value, _)) => {
                *total = &*total + value
            }
            (Some(Atomic::Decimal(total)), Atomic::Decimal(value)) => *total = &*total + value,
            _ => return self.add_value(value),
        }
        self.count += 1;
        Ok(())
    }

    fn take_range(
        &mut self,
        evaluation: &mut Evaluation,
        first: i64,
        last: i64,
    ) -> Result<(), Fault> {
        if matches!(self.total, Some(Atomic::Float(_) | Atomic::Double(_))) {
            // Each addition rounds, so the total must not depend on how the integers are held.
            return (first..=last).try_for_each(|value| {
                evaluation.tick()?;
                self.add_value(&value.into())
            });
        }
        let (first, last) = (i128::from(first), i128::from(last));
        let further = last - first;
        self.count += further.unsigned_abs();
        self.add_value(&Integer::from((first + last) * (further + 1) / 2).into())
    }
}

#[cold]
fn not_addable(value: &Atomic) -> Fault {
    let fault = fault!(FORG0006, "only numbers and durations add up, found {}", value.describe());
    match value {
        Atomic::String(..) => {
            fault.with_hint("convert each with `… ! number(.)`, or join strings with `string-join`")
        }
        Atomic::Boolean(_) => fault.with_hint("count the true ones with `count(…[.])`"),
        Atomic::Duration(..) => fault.with_hint("use xs:dayTimeDuration or xs:yearMonthDuration"),
        _ => fault,
    }
}

#[cold]
fn mixed(total: &Atomic, value: &Atomic) -> Fault {
    fault!(FORG0006, "cannot add {} to a total of type {}", value.describe(), total.atomic_type())
        .with_note("the values must all be numbers, or all be durations of one type")
}
