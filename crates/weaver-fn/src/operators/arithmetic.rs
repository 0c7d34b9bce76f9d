//! The arithmetic operators, `to` and `||`.

use weaver_diag::{Fault, fault};
use weaver_xdm::{ArithmeticOp, Atomic, AtomicType, Item, Occurrence, Sequence, SequenceType, Str};

use super::operand::{from_operands, optional_atomic};
use super::{Number, number_arithmetic};
use crate::Evaluation;
use crate::convert::{Role, atomize, convert};

/// The result where it is a machine integer. `None` leaves the case to [`arithmetic`].
#[inline(always)]
pub fn small_arithmetic(operator: ArithmeticOp, left: i64, right: i64) -> Option<i64> {
    match operator {
        ArithmeticOp::Add => left.checked_add(right),
        ArithmeticOp::Subtract => left.checked_sub(right),
        ArithmeticOp::Multiply => left.checked_mul(right),
        ArithmeticOp::IntegerDivide => left.checked_div(right),
        ArithmeticOp::Modulo => left.checked_rem(right),
        ArithmeticOp::Divide => None,
    }
}

#[inline]
pub fn arithmetic(
    evaluation: &mut Evaluation,
    operator: ArithmeticOp,
    left: &Sequence,
    right: &Sequence,
) -> Result<Sequence, Fault> {
    let small = left.as_i64().zip(right.as_i64());
    match small.and_then(|(left, right)| small_arithmetic(operator, left, right)) {
        Some(result) => Ok(result.into()),
        None => any_arithmetic(evaluation, operator, left, right),
    }
}

fn any_arithmetic(
    evaluation: &mut Evaluation,
    operator: ArithmeticOp,
    left: &Sequence,
    right: &Sequence,
) -> Result<Sequence, Fault> {
    let is_plain = |operand: &Sequence| !matches!(operand.as_atomic(), Some(Atomic::Decimal(_)));
    if is_plain(left)
        && is_plain(right)
        && let Some((a, b)) = Number::of(left).zip(Number::of(right))
        && let Some(result) = number_arithmetic(operator, a, b)
    {
        return Ok(result.into_result());
    }
    let a = optional_atomic(evaluation, left, 0, Role::Operand(0, operator.as_str()))?;
    let b = optional_atomic(evaluation, right, 1, Role::Operand(1, operator.as_str()))?;
    let (Some(a), Some(b)) = (a, b) else { return Ok(Sequence::empty()) };
    let timezone = evaluation.timezone_for(&a);
    let result = weaver_xdm::arithmetic(operator, &a, &b, timezone)
        .map_err(|fault| from_operands(fault, &[left, right]))?;
    if matches!(result, Atomic::Integer(..) | Atomic::Decimal(_)) {
        let digits = result.digit_count();
        evaluation.check_digits(digits)?;
        evaluation.spend((digits / 32) as usize)?;
    }
    Ok(result.into())
}

/// `-operand` or `+operand`
pub fn unary(evaluation: &Evaluation, negate: bool, operand: &Sequence) -> Result<Sequence, Fault> {
    let role = Role::Other(if negate { "the operand of `-`" } else { "the operand of `+`" });
    let Some(value) = optional_atomic(evaluation, operand, 0, role)? else {
        return Ok(Sequence::empty());
    };
    let result = if negate { weaver_xdm::negate(&value) } else { weaver_xdm::unary_plus(&value) };
    result.map(Sequence::from).map_err(|fault| from_operands(fault.in_operand(0), &[operand]))
}

/// `first to last`
pub fn range(
    evaluation: &mut Evaluation,
    mut first: Sequence,
    mut last: Sequence,
) -> Result<Sequence, Fault> {
    const BOUND: SequenceType = SequenceType::atomic(AtomicType::Integer, Occurrence::Optional);
    convert(evaluation, &mut first, &BOUND, Role::Operand(0, "to"))?;
    convert(evaluation, &mut last, &BOUND, Role::Operand(1, "to"))?;
    let (Some(Atomic::Integer(first, _)), Some(Atomic::Integer(last, _))) =
        (first.as_atomic(), last.as_atomic())
    else {
        return Ok(Sequence::empty());
    };
    let steps = (last - first).saturating_i64();
    if steps == i64::MAX {
        return Err(fault!(
            XPDY0130,
            "the range from {first} to {last} has too many items to count"
        ));
    }
    if let (Some(first), Some(last)) = (first.as_i64(), last.as_i64()) {
        return Ok(Sequence::range(first, last));
    }
    Ok(Sequence::wide_range(first, usize::try_from((steps + 1).max(0)).unwrap_or(usize::MAX)))
}

/// `a || b || …`. It takes the first operand, to extend its string in place.
pub fn concatenate(
    evaluation: &mut Evaluation,
    operands: &mut [Sequence],
) -> Result<Sequence, Fault> {
    let mut text = Str::new();
    for (index, operand) in operands.iter_mut().enumerate() {
        let value = optional_atomic(evaluation, operand, index, Role::Operand(index, "||"))?;
        let part = value.map(|value| value.to_str()).unwrap_or_default();
        if text.is_empty() {
            *operand = Sequence::empty();
            text = part;
        } else {
            evaluation.check_string(text.len() + part.len())?;
            evaluation.spend(part.len() / 64)?;
            text.push_str(&part);
        }
    }
    Ok(text.into())
}

/// What the braces of an attribute value template give: the values, with a space between them.
pub fn spaced(evaluation: &mut Evaluation, operand: &Sequence) -> Result<Sequence, Fault> {
    let values = atomize(evaluation, operand).map_err(|fault| fault.in_operand(0))?;
    let mut text = Str::new();
    for (index, value) in values.into_iter().enumerate() {
        text.push_str(if index == 0 { "" } else { " " });
        text.push_str(&Item::string_value(&value)?);
        evaluation.check_string(text.len())?;
        evaluation.tick()?;
    }
    Ok(text.into())
}
