//! Value comparison. Untyped values compare as strings here. Unstable.

use std::cmp::Ordering;

use weaver_diag::{Fault, fault};

use super::{Atomic, AtomicType, Collation};

/// One of the six relations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `eq` and `=`.
    Eq,
    /// `ne` and `!=`.
    Ne,
    /// `lt` and `<`.
    Lt,
    /// `le` and `<=`.
    Le,
    /// `gt` and `>`.
    Gt,
    /// `ge` and `>=`.
    Ge,
}

impl Comparison {
    /// Whether it holds between values in this order, where `None` means that one is NaN.
    #[inline]
    pub fn holds(self, order: Option<Ordering>) -> bool {
        let Some(order) = order else { return self == Self::Ne };
        match self {
            Self::Eq => order.is_eq(),
            Self::Ne => order.is_ne(),
            Self::Lt => order.is_lt(),
            Self::Le => order.is_le(),
            Self::Gt => order.is_gt(),
            Self::Ge => order.is_ge(),
        }
    }

    /// The relation that says the same with the operands exchanged.
    #[inline]
    pub fn swapped(self) -> Self {
        match self {
            Self::Lt => Self::Gt,
            Self::Le => Self::Ge,
            Self::Gt => Self::Lt,
            Self::Ge => Self::Le,
            symmetric => symmetric,
        }
    }
}

enum Relation {
    /// `None` where one is NaN.
    Ordered(Option<Ordering>),
    /// The types have equality but no order.
    Unordered { equal: bool },
}

/// `None` where the types do not compare.
#[inline]
fn relate(
    left: &Atomic,
    right: &Atomic,
    collation: &dyn Collation,
    timezone: i16,
) -> Option<Relation> {
    use Atomic::{
        AnyUri, Binary, Boolean, DateTime, Decimal, Double, Duration, Float, Integer, QName,
        String, Untyped,
    };

    let ordered = |order: Ordering| Relation::Ordered(Some(order));
    Some(match (left, right) {
        (Integer(a, _), Integer(b, _)) => ordered(a.cmp(b)),
        (Untyped(a) | String(a, _) | AnyUri(a), Untyped(b) | String(b, _) | AnyUri(b)) => {
            ordered(collation.compare(a, b))
        }
        (Double(_), _) | (_, Double(_)) => {
            Relation::Ordered(left.to_f64()?.partial_cmp(&right.to_f64()?))
        }
        (Float(_), _) | (_, Float(_)) => {
            Relation::Ordered(left.to_f32()?.partial_cmp(&right.to_f32()?))
        }
        (Decimal(a), Decimal(b)) => ordered(a.cmp(b)),
        (Decimal(a), Integer(b, _)) => ordered(a.cmp(&b.into())),
        (Integer(a, _), Decimal(b)) => ordered(b.cmp(&a.into()).reverse()),
        (Boolean(a), Boolean(b)) => ordered(a.cmp(b)),
        (DateTime(a, kind), DateTime(b, other)) if kind.primitive() == other.primitive() => {
            let order = a.compare(b, timezone);
            match kind.primitive() {
                AtomicType::DateTime | AtomicType::Date | AtomicType::Time => ordered(order),
                _ => Relation::Unordered { equal: order.is_eq() },
            }
        }
        (Duration(a, kind), Duration(b, other))
            if kind == other && *kind != AtomicType::Duration =>
        {
            let months = a.total_months().cmp(&b.total_months());
            ordered(months.then(a.total_nanoseconds().cmp(&b.total_nanoseconds())))
        }
        (Duration(a, _), Duration(b, _)) => Relation::Unordered { equal: a == b },
        (QName(a), QName(b)) => Relation::Unordered { equal: a == b },
        (Binary(a, kind), Binary(b, other)) if kind == other => ordered(a.cmp(b)),
        _ => return None,
    })
}

/// The result of `eq`, or `None` where the types do not compare.
#[inline]
pub fn equal(
    left: &Atomic,
    right: &Atomic,
    collation: &dyn Collation,
    implicit_timezone: i16,
) -> Option<bool> {
    Some(match relate(left, right, collation, implicit_timezone)? {
        Relation::Ordered(order) => order == Some(Ordering::Equal),
        Relation::Unordered { equal } => equal,
    })
}

/// The order of two values, or `None` where one is NaN. Types without an order are `XPTY0004`.
#[inline]
pub fn order(
    left: &Atomic,
    right: &Atomic,
    collation: &dyn Collation,
    implicit_timezone: i16,
) -> Result<Option<Ordering>, Fault> {
    match relate(left, right, collation, implicit_timezone) {
        Some(Relation::Ordered(order)) => Ok(order),
        Some(Relation::Unordered { .. }) => Err(unordered(left, right)),
        None => Err(incomparable(left, right)),
    }
}

/// `eq`, `ne`, `lt`, `le`, `gt` and `ge`.
#[inline]
pub fn value_compare(
    comparison: Comparison,
    left: &Atomic,
    right: &Atomic,
    collation: &dyn Collation,
    implicit_timezone: i16,
) -> Result<bool, Fault> {
    match (relate(left, right, collation, implicit_timezone), comparison) {
        (Some(Relation::Ordered(order)), _) => Ok(comparison.holds(order)),
        (Some(Relation::Unordered { equal }), Comparison::Eq) => Ok(equal),
        (Some(Relation::Unordered { equal }), Comparison::Ne) => Ok(!equal),
        (Some(Relation::Unordered { .. }), _) => Err(unordered(left, right)),
        (None, _) => Err(incomparable(left, right)),
    }
}

#[cold]
fn unordered(left: &Atomic, right: &Atomic) -> Fault {
    let fault = fault!(XPTY0004, "{} and {} have no order", left.describe(), right.describe())
        .with_note("they can only be tested for equality");
    match left {
        Atomic::Duration(..) => fault.with_hint(
            "months vary in length: cast both to xs:dayTimeDuration, or both to xs:yearMonthDuration",
        ),
        _ => fault,
    }
}

#[cold]
fn incomparable(left: &Atomic, right: &Atomic) -> Fault {
    let fault = fault!(XPTY0004, "cannot compare {} with {}", left.describe(), right.describe());
    let (text, other) = if left.as_str().is_some() { (left, right) } else { (right, left) };
    let convert = match other.atomic_type() {
        kind if kind.is_numeric() => "number".to_owned(),
        kind => kind.to_string(),
    };
    match text {
        Atomic::Untyped(_) => fault
            .with_note(
                "outside `=`, `<` and the other general comparisons, a node's text is a string",
            )
            .with_hint(format!("convert the text with `{convert}(…)`")),
        Atomic::String(..) => fault.with_hint(format!("convert the string with `{convert}(…)`")),
        _ if text.atomic_type().is_date_or_time() && other.atomic_type().is_date_or_time() => {
            fault.with_hint("cast one to the type of the other")
        }
        _ => fault,
    }
}
