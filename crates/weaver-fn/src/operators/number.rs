//! Arithmetic and comparison on numbers that fit a register. Each function gives `None` where the
//! general operator is needed, and that one reports any error.

use weaver_xdm::{
    ArithmeticOp, Atomic, AtomicType, Comparison, Item, ItemRef, NodeRef, Sequence, parse_double,
};

use super::operand::untyped_text;
use super::{compare_small, small_arithmetic};
use crate::Evaluation;

#[derive(Clone, Copy, Debug)]
pub enum Number {
    Integer(i64),
    Double(f64),
    /// Text that spells this double.
    Untyped(f64),
    /// A decimal with so few digits that no other such has the same nearest double.
    ShortDecimal(f64),
    /// A number of another type, as it is promoted when it meets a double.
    Promotable(f64),
}

impl Number {
    #[inline]
    pub fn of(value: &Sequence) -> Option<Self> {
        Self::of_item(value.as_single()?.as_item_ref())
    }

    #[inline]
    pub fn of_item(item: ItemRef<'_>) -> Option<Self> {
        match item {
            ItemRef::Other(Item::Atomic(Atomic::Double(value))) => Some(Self::Double(*value)),
            ItemRef::Other(Item::Atomic(value)) => {
                value.as_i64().map(Self::Integer).or_else(|| Self::of_other(value))
            }
            ItemRef::Node(node) => Self::of_node(node),
            ItemRef::Other(_) => None,
        }
    }

    fn of_other(value: &Atomic) -> Option<Self> {
        match value {
            Atomic::Untyped(text) => parse_double(text).map(Self::Untyped),
            Atomic::Decimal(_)
                if value.digit_count() <= u64::from(f64::DIGITS)
                    && let Some(double) = value.to_f64().filter(|double| double.is_normal()) =>
            {
                Some(Self::ShortDecimal(double))
            }
            _ => value.to_f64().map(Self::Promotable),
        }
    }

    /// The node's value cast to a numeric type.
    pub fn cast_of(evaluation: &Evaluation, node: NodeRef<'_>, target: AtomicType) -> Option<Self> {
        Self::cast_of_text(evaluation, &untyped_text(node)?, target)
    }

    pub fn cast_of_text(evaluation: &Evaluation, text: &str, target: AtomicType) -> Option<Self> {
        match super::casts::cast_text(evaluation, text, target)? {
            Atomic::Decimal(zero) if zero.is_zero() => Some(Self::ShortDecimal(0.0)),
            value => Self::of_item(ItemRef::Other(&value.into())),
        }
    }

    /// A double that orders it exactly among integers and decimals that have one.
    #[inline]
    fn as_exact(self) -> Option<f64> {
        match self {
            Self::ShortDecimal(value) => Some(value),
            Self::Integer(value) if value.unsigned_abs() < 10_u64.pow(f64::DIGITS) => {
                Some(value as f64)
            }
            _ => None,
        }
    }

    pub fn of_node(node: NodeRef<'_>) -> Option<Self> {
        parse_double(&untyped_text(node)?).map(Self::Untyped)
    }

    /// The two as doubles, where either makes the other one.
    #[inline(always)]
    fn as_doubles(left: Self, right: Self) -> Option<(f64, f64)> {
        let is_double = |number| matches!(number, Self::Double(_) | Self::Untyped(_));
        let double = |number| match number {
            Self::Integer(value) => value as f64,
            Self::Double(value)
            | Self::Untyped(value)
            | Self::ShortDecimal(value)
            | Self::Promotable(value) => value,
        };
        (is_double(left) || is_double(right)).then(|| (double(left), double(right)))
    }

    /// A result of [`number_arithmetic`] as a value.
    #[inline]
    pub fn into_result(self) -> Sequence {
        match self {
            Self::Integer(value) => value.into(),
            Self::Double(value)
            | Self::Untyped(value)
            | Self::ShortDecimal(value)
            | Self::Promotable(value) => value.into(),
        }
    }
}

#[inline(always)]
pub fn number_arithmetic(operator: ArithmeticOp, left: Number, right: Number) -> Option<Number> {
    if let (Number::Integer(left), Number::Integer(right)) = (left, right) {
        return small_arithmetic(operator, left, right).map(Number::Integer);
    }
    let (left, right) = Number::as_doubles(left, right)?;
    weaver_xdm::double_arithmetic(operator, left, right).map(Number::Double)
}

#[inline(always)]
pub fn compare_numbers(
    relation: Comparison,
    is_general: bool,
    left: Number,
    right: Number,
) -> Option<bool> {
    match (left, right) {
        (Number::Integer(left), Number::Integer(right)) => {
            Some(compare_small(relation, left, right))
        }
        // These compare as strings.
        (Number::Untyped(_), Number::Untyped(_)) => None,
        (Number::Untyped(_), _) | (_, Number::Untyped(_)) if !is_general => None,
        _ => Number::as_doubles(left, right)
            .or_else(|| left.as_exact().zip(right.as_exact()))
            .map(|(a, b)| relation.holds(a.partial_cmp(&b))),
    }
}
