//! The arithmetic operators on numbers, dates, times and durations. Unstable.

use std::borrow::Cow;
use std::fmt;

use weaver_diag::{Fault, fault};

use super::duration::{self, NANOSECONDS_IN_DAY};
use super::{Atomic, AtomicType, DateTime, Decimal, Duration, Integer, Rounding, parse_double};

/// A product with more digits is an overflow, whatever the host allows: it would exhaust memory.
const MAX_PRODUCT_DIGITS: u64 = 100_000_000;

/// A binary arithmetic operator. `Display` gives its spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArithmeticOp {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `div`
    Divide,
    /// `idiv`
    IntegerDivide,
    /// `mod`
    Modulo,
}

use ArithmeticOp::{Add, Divide, IntegerDivide, Modulo, Multiply, Subtract};

impl ArithmeticOp {
    /// How it is written.
    pub fn as_str(self) -> &'static str {
        match self {
            Add => "+",
            Subtract => "-",
            Multiply => "*",
            Divide => "div",
            IntegerDivide => "idiv",
            Modulo => "mod",
        }
    }
}

impl fmt::Display for ArithmeticOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// Applies an operator. An untyped operand is read as a double, and numbers are promoted to a
/// common type.
#[inline]
pub fn arithmetic(
    op: ArithmeticOp,
    left: &Atomic,
    right: &Atomic,
    implicit_timezone: i16,
) -> Result<Atomic, Fault> {
    match (left, right) {
        (Atomic::Integer(a, _), Atomic::Integer(b, _)) => on_integers(op, a, b),
        (Atomic::Double(a), Atomic::Double(b)) => on_doubles(op, *a, *b),
        (Atomic::Decimal(a), Atomic::Decimal(b)) => on_decimals(op, a, b),
        (Atomic::Decimal(a), Atomic::Integer(b, _)) => on_decimals(op, a, &b.into()),
        (Atomic::Integer(a, _), Atomic::Decimal(b)) => on_decimals(op, &a.into(), b),
        _ => on_mixed(op, left, right, implicit_timezone),
    }
}

fn on_mixed(
    op: ArithmeticOp,
    left: &Atomic,
    right: &Atomic,
    timezone: i16,
) -> Result<Atomic, Fault> {
    let is_double = |value: &Atomic| matches!(value, Atomic::Double(_) | Atomic::Untyped(_));
    let as_double = |value: &Atomic| match value {
        Atomic::Untyped(text) => parse_double(text),
        other => other.to_f64(),
    };
    if (is_double(left) || is_double(right))
        && let (Some(a), Some(b)) = (as_double(left), as_double(right))
    {
        return on_doubles(op, a, b);
    }
    let (a, b) = (&*untyped_as_double(left, 0)?, &*untyped_as_double(right, 1)?);
    let result = match (a, b) {
        (Atomic::DateTime(..) | Atomic::Duration(..), _) | (_, Atomic::Duration(..)) => {
            on_temporal(op, a, b, timezone)
        }
        (Atomic::Float(_), _) | (_, Atomic::Float(_)) => {
            a.to_f32().zip(b.to_f32()).map(|(a, b)| on_floats(op, a, b))
        }
        _ => None,
    };
    result.unwrap_or_else(|| Err(undefined(op, left, right)))
}

#[inline]
fn untyped_as_double(value: &Atomic, operand: usize) -> Result<Cow<'_, Atomic>, Fault> {
    let Atomic::Untyped(text) = value else { return Ok(Cow::Borrowed(value)) };
    Atomic::parse(text, AtomicType::Double)
        .map(Cow::Owned)
        .map_err(|fault| fault.in_operand(operand))
}

#[inline]
fn on_integers(op: ArithmeticOp, a: &Integer, b: &Integer) -> Result<Atomic, Fault> {
    let result = match op {
        Add => Some(a + b),
        Subtract => Some(a - b),
        Multiply => {
            if a.as_i64().is_none() {
                check_product(a.digit_count(), b.digit_count())?;
            }
            Some(a * b)
        }
        Divide => return on_decimals(op, &a.into(), &b.into()),
        IntegerDivide => a.checked_div(b),
        Modulo => a.checked_rem(b),
    };
    result.map(Atomic::from).ok_or_else(|| division_by_zero(&a.clone().into()))
}

fn on_decimals(op: ArithmeticOp, a: &Decimal, b: &Decimal) -> Result<Atomic, Fault> {
    let result = match op {
        Add => Some((a + b).into()),
        Subtract => Some((a - b).into()),
        Multiply | Divide
            if a.is_big()
                && b.is_big()
                && let Err(fault) = check_product(a.digit_count(), b.digit_count()) =>
        {
            return Err(fault);
        }
        Multiply => Some((a * b).into()),
        Divide => a.checked_div(b).map(Atomic::from),
        IntegerDivide => a.checked_integer_div(b, Rounding::Truncate).map(Atomic::from),
        Modulo => a.checked_rem(b).map(Atomic::from),
    };
    result.ok_or_else(|| division_by_zero(&a.clone().into()))
}

fn check_product(left_digits: u64, right_digits: u64) -> Result<(), Fault> {
    if left_digits + right_digits <= MAX_PRODUCT_DIGITS {
        return Ok(());
    }
    Err(fault!(FOAR0002, "the result would have more than {MAX_PRODUCT_DIGITS} digits"))
}

macro_rules! on_binary_floats {
    ($($name:ident, $unboxed:ident: $float:ty => $variant:ident,)*) => {$(
        /// The result of any operator but `idiv`, which gives an integer.
        #[inline(always)]
        pub fn $unboxed(op: ArithmeticOp, a: $float, b: $float) -> Option<$float> {
            match op {
                Add => Some(a + b),
                Subtract => Some(a - b),
                Multiply => Some(a * b),
                Divide => Some(a / b),
                Modulo => Some(a % b),
                IntegerDivide => None,
            }
        }

        #[inline]
        fn $name(op: ArithmeticOp, a: $float, b: $float) -> Result<Atomic, Fault> {
            match $unboxed(op, a, b) {
                Some(result) => Ok(Atomic::$variant(result)),
                None => whole_quotient((a / b).into(), &Atomic::$variant(a), &Atomic::$variant(b)),
            }
        }
    )*};
}

on_binary_floats! {
    on_doubles, double_arithmetic: f64 => Double,
    on_floats, float_arithmetic: f32 => Float,
}

fn whole_quotient(quotient: f64, dividend: &Atomic, divisor: &Atomic) -> Result<Atomic, Fault> {
    if divisor.to_f64() == Some(0.0) {
        return Err(division_by_zero(dividend));
    }
    Integer::from_f64(quotient).map(Atomic::from).ok_or_else(|| {
        let quotient = Atomic::Double(quotient);
        fault!(
            FOAR0002,
            "`{dividend} idiv {divisor}` has no integer result: the quotient is {quotient}"
        )
    })
}

#[cold]
fn division_by_zero(dividend: &Atomic) -> Fault {
    let value = match dividend {
        Atomic::Decimal(value) if value.is_integer() => {
            &value.to_integer(Rounding::Truncate).into()
        }
        other => other,
    };
    fault!(FOAR0001, "cannot divide {} by zero", value.describe()).in_operand(1)
}

/// `None` where the operator is not defined for these types.
fn on_temporal(
    op: ArithmeticOp,
    left: &Atomic,
    right: &Atomic,
    timezone: i16,
) -> Option<Result<Atomic, Fault>> {
    use AtomicType as T;

    match (op, left, right) {
        (_, Atomic::Duration(_, T::Duration), _) | (_, _, Atomic::Duration(_, T::Duration)) => None,
        (Subtract, Atomic::DateTime(a, kind), Atomic::DateTime(b, other)) => {
            let kind = kind.primitive();
            (kind == other.primitive() && matches!(kind, T::DateTime | T::Date | T::Time))
                .then(|| Ok(Atomic::Duration(a.since(b, timezone), T::DayTimeDuration)))
        }
        (Add, Atomic::DateTime(start, kind), Atomic::Duration(by, unit))
        | (Add, Atomic::Duration(by, unit), Atomic::DateTime(start, kind)) => {
            moved(*start, *kind, *by, *unit)
        }
        (Subtract, Atomic::DateTime(start, kind), Atomic::Duration(by, unit)) => {
            moved(*start, *kind, -*by, *unit)
        }
        (_, Atomic::Duration(a, kind), Atomic::Duration(b, other)) if kind == other => {
            let (a, b) = (length(*a), length(*b));
            match op {
                Add => Some(of_length(&(a + b).into(), *kind)),
                Subtract => Some(of_length(&(a - b).into(), *kind)),
                Divide => {
                    let ratio = Decimal::new(a, 0).checked_div(&Decimal::new(b, 0));
                    Some(ratio.map(Atomic::from).ok_or_else(|| division_by_zero(left)))
                }
                _ => None,
            }
        }
        (Multiply | Divide, Atomic::Duration(value, kind), number) if number.is_numeric() => {
            Some(scaled(op, *value, *kind, number, 1))
        }
        (Multiply, number, Atomic::Duration(value, kind)) if number.is_numeric() => {
            Some(scaled(op, *value, *kind, number, 0))
        }
        _ => None,
    }
}

fn moved(
    start: DateTime,
    kind: AtomicType,
    by: Duration,
    unit: AtomicType,
) -> Option<Result<Atomic, Fault>> {
    let kind = kind.primitive();
    let by = match (kind, unit) {
        (AtomicType::DateTime | AtomicType::Date, _) => by,
        // A time of day wraps around, and so never overflows.
        (AtomicType::Time, AtomicType::DayTimeDuration) => {
            Duration::unchecked(0, by.total_nanoseconds() % NANOSECONDS_IN_DAY)
        }
        _ => return None,
    };
    Some(start.plus(by).map(|end| Atomic::DateTime(end.restricted_to(kind), kind)))
}

/// The months of a year-month duration, or the nanoseconds of a day-time one.
fn length(value: Duration) -> i128 {
    i128::from(value.total_months()) + value.total_nanoseconds()
}

fn of_length(length: &Integer, kind: AtomicType) -> Result<Atomic, Fault> {
    let value = match kind {
        AtomicType::YearMonthDuration => {
            length.as_i64().and_then(|months| Duration::new(months, 0))
        }
        _ => length.as_i128().and_then(|nanoseconds| Duration::new(0, nanoseconds)),
    };
    value.map(|value| Atomic::Duration(value, kind)).ok_or_else(duration::overflow)
}

/// A duration times or by a number, to the nearest month or nanosecond.
fn scaled(
    op: ArithmeticOp,
    value: Duration,
    kind: AtomicType,
    number: &Atomic,
    operand: usize,
) -> Result<Atomic, Fault> {
    let refuse = |code: &'static str| {
        let verb = if op == Multiply { "multiply" } else { "divide" };
        let value = Atomic::Duration(value, kind).describe();
        Fault::new(code, format!("cannot {verb} {value} by {number}")).in_operand(operand)
    };
    // A double counts as it is written, so that `* 2.1e0` leaves no stray nanoseconds.
    let factor = match number {
        _ if number.is_nan() => return Err(refuse("FOCA0005")),
        Atomic::Float(factor) => Decimal::from_f32_shortest(*factor),
        Atomic::Double(factor) => Decimal::from_f64_shortest(*factor),
        exact => exact.to_decimal(),
    };
    let length = Decimal::new(length(value), 0);
    let result = match (op, factor) {
        (Multiply, factor) => factor.map(|factor| (&length * &factor).to_integer(Rounding::HalfUp)),
        (_, Some(divisor)) => length.checked_integer_div(&divisor, Rounding::HalfUp),
        (_, None) => Some(Integer::ZERO),
    };
    of_length(&result.ok_or_else(|| refuse("FODT0002"))?, kind)
}

#[cold]
fn undefined(op: ArithmeticOp, left: &Atomic, right: &Atomic) -> Fault {
    let fault =
        fault!(XPTY0004, "cannot apply `{op}` to {} and {}", left.describe(), right.describe());
    let never_fits = |value: &Atomic| match value {
        Atomic::Duration(_, kind) => *kind == AtomicType::Duration,
        Atomic::Untyped(_) | Atomic::DateTime(..) => false,
        other => !other.is_numeric(),
    };
    let Some(operand) = [left, right].into_iter().position(never_fits) else {
        return match (op, left) {
            (Add | Subtract, Atomic::DateTime(..)) if right.is_numeric() => fault.with_hint(
                "dates and times move by durations, such as `xs:dayTimeDuration('P1D')`",
            ),
            (Subtract, Atomic::DateTime(_, kind))
                if right.atomic_type().is_date_or_time() && *kind != right.atomic_type() =>
            {
                fault.with_hint("cast one to the type of the other")
            }
            _ => fault,
        };
    };
    let fault = fault.in_operand(operand);
    match [left, right][operand] {
        Atomic::String(..) if matches!(left, Atomic::DateTime(..)) => {
            fault.with_hint("convert the string, as with `xs:dayTimeDuration(…)` or `xs:date(…)`")
        }
        Atomic::String(..) if op == Add => {
            fault.with_hint("join strings with `||`, or convert a string with `number(…)`")
        }
        Atomic::String(..) | Atomic::Boolean(_) => fault.with_hint("convert it with `number(…)`"),
        Atomic::Duration(..) => fault.with_hint("use xs:dayTimeDuration or xs:yearMonthDuration"),
        _ => fault,
    }
}

/// Unary `-`.
pub fn negate(value: &Atomic) -> Result<Atomic, Fault> {
    Ok(match &*untyped_as_double(value, 0)? {
        Atomic::Integer(number, _) => (-number).into(),
        Atomic::Decimal(number) => (-number).into(),
        Atomic::Float(number) => Atomic::Float(-number),
        Atomic::Double(number) => Atomic::Double(-number),
        other => return Err(not_a_number('-', other)),
    })
}

/// Unary `+`.
pub fn unary_plus(value: &Atomic) -> Result<Atomic, Fault> {
    match untyped_as_double(value, 0)?.into_owned() {
        Atomic::Integer(number, _) => Ok(number.into()),
        number if number.is_numeric() => Ok(number),
        other => Err(not_a_number('+', &other)),
    }
}

#[cold]
fn not_a_number(sign: char, value: &Atomic) -> Fault {
    let fault =
        fault!(XPTY0004, "unary `{sign}` needs a number, found {}", value.describe()).in_operand(0);
    match value {
        Atomic::String(..) => fault.with_hint("convert it with `number(…)`"),
        Atomic::Duration(..) if sign == '-' => fault.with_hint("multiply the duration by -1"),
        _ => fault,
    }
}
