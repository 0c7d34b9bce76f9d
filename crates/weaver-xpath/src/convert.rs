//! From XPath's values to Rust's.

use weaver_diag::wording::count_of;
use weaver_xdm::{
    self as xdm, Admit, Atomic, AtomicType, ItemType, NodeTest, Occurrence, SequenceType,
};

use crate::{Array, Fault, Item, Limits, Map, Node, Sequence, fault};

/// A Rust type that a whole result converts to.
///
/// | type | takes |
/// | --- | --- |
/// | `T`, for any [`FromItem`] | exactly one item |
/// | `Option<T>` | one item or none |
/// | `Vec<T>` | any number of items |
/// | [`Sequence`] | anything, as it is |
///
/// A result that does not fit is the error `WEAVER_RESULT_TYPE`. Nothing is dropped or rounded to
/// make it fit.
pub trait FromSequence: Sized {
    /// Converts the value, or says why it does not fit.
    fn from_sequence(value: Sequence) -> Result<Self, Fault>;

    /// How an extension function's signature declares it. Unstable.
    #[doc(hidden)]
    fn sequence_type() -> SequenceType {
        SequenceType::ANY
    }

    /// As [`from_sequence`](Self::from_sequence), asking before it copies items that took no room
    /// so far. Unstable.
    #[doc(hidden)]
    fn from_sequence_within(value: Sequence, _admit: Admit<'_>) -> Result<Self, Fault> {
        Self::from_sequence(value)
    }
}

/// A Rust type that one item converts to. Implement it to take results as a type of your own.
///
/// | type | takes | in a function's signature |
/// | --- | --- | --- |
/// | `String` | a node or an atomic value, as its string value | `xs:string` |
/// | `bool` | a boolean, or a node whose text is one | `xs:boolean` |
/// | `i64`, `i32`, `u64`, `u32`, `usize` | a whole number in range, or a node whose text is one | `xs:integer` |
/// | `f64` | a number, or a node whose text is one | `xs:double` |
/// | [`Node`], [`Map`], [`Array`], [`Item`] | just that | `node()`, `map(*)`, `array(*)`, `item()` |
pub trait FromItem: Sized {
    /// Converts the item, or says why it does not fit.
    fn from_item(item: Item) -> Result<Self, Fault>;

    /// How an extension function's signature declares it. Unstable.
    #[doc(hidden)]
    fn item_type() -> ItemType {
        ItemType::Item
    }
}

impl FromSequence for Sequence {
    fn from_sequence(value: Sequence) -> Result<Self, Fault> {
        Ok(value)
    }
}

impl<T: FromItem> FromSequence for T {
    fn from_sequence(value: Sequence) -> Result<Self, Fault> {
        T::from_item(exactly_one(value)?)
    }

    fn sequence_type() -> SequenceType {
        SequenceType::new(T::item_type(), Occurrence::One)
    }
}

impl<T: FromItem> FromSequence for Option<T> {
    fn from_sequence(value: Sequence) -> Result<Self, Fault> {
        if value.is_empty() { Ok(None) } else { T::from_sequence(value).map(Some) }
    }

    fn sequence_type() -> SequenceType {
        SequenceType::new(T::item_type(), Occurrence::Optional)
    }
}

impl<T: FromItem> FromSequence for Vec<T> {
    fn from_sequence(value: Sequence) -> Result<Self, Fault> {
        within_default_limits(value)
    }

    fn from_sequence_within(value: Sequence, admit: Admit<'_>) -> Result<Self, Fault> {
        if value.0.is_range() {
            admit(value.len())?;
        }
        value.into_iter().map(T::from_item).collect()
    }

    fn sequence_type() -> SequenceType {
        SequenceType::new(T::item_type(), Occurrence::Any)
    }
}

pub(crate) fn within_default_limits<T: FromSequence>(value: Sequence) -> Result<T, Fault> {
    T::from_sequence_within(value, &|count| Limits::new().check_items(count))
}

fn exactly_one(value: Sequence) -> Result<Item, Fault> {
    value.0.into_single().map(Item).map_err(|value| match value.len() {
        0 => fault!(WEAVER_RESULT_TYPE, "found the empty sequence where one item was needed")
            .with_hint("ask for an `Option` to allow for none"),
        count => {
            let found = count_of(count, "item");
            let mut fault = fault!(WEAVER_RESULT_TYPE, "found {found} where one was needed")
                .with_hint("ask for a `Vec`, or pick one item, as in `(…)[1]`");
            for (index, ordinal) in ["first", "second"].into_iter().enumerate() {
                if let Some(place) = value.location_of(index) {
                    fault = fault.with_related(place, format!("the {ordinal} item"));
                }
            }
            fault
        }
    })
}

/// The fault for an item that is not what `needed` names.
pub(crate) fn misfit(item: &xdm::Item, needed: &str) -> Fault {
    let Some(node) = item.as_node().map(xdm::Node::as_ref) else {
        return fault!(WEAVER_RESULT_TYPE, "found {} where {needed} was needed", item.describe());
    };
    let (found, text) = (item.describe(), weaver_diag::wording::quote(&node.string_value()));
    fault!(WEAVER_RESULT_TYPE, "found {found} with the text {text} where {needed} was needed")
        .with_related(node.location(), "this node")
}

/// The item as an atomic value, with untyped text read as `target`.
fn atomic(item: &Item, target: AtomicType) -> Option<Atomic> {
    let value = match &item.0 {
        xdm::Item::Node(node) => xdm::typed_value(node.as_ref()),
        other => other.as_atomic()?.clone(),
    };
    if let Atomic::Untyped(_) = value { value.cast(target).ok() } else { Some(value) }
}

fn whole_number(item: &Item) -> Option<i128> {
    let number = atomic(item, AtomicType::Decimal).filter(Atomic::is_numeric)?;
    let whole = number.cast(AtomicType::Integer).ok()?;
    match &whole {
        Atomic::Integer(integer, _) if xdm::same_key(&number, &whole) => integer.as_i128(),
        _ => None,
    }
}

macro_rules! from_item {
    ($($target:ty, $declared:expr, |$item:ident| $convert:expr;)*) => {$(
        impl FromItem for $target {
            fn from_item($item: Item) -> Result<Self, Fault> {
                $convert
            }

            fn item_type() -> ItemType {
                $declared
            }
        }
    )*};
}

from_item! {
    Item, ItemType::Item, |item| Ok(item);
    Node, ItemType::Node(NodeTest::Any), |item| item.as_node().ok_or_else(|| misfit(&item.0, "a node"));
    Map, ItemType::AnyMap, |item| item.as_map().ok_or_else(|| misfit(&item.0, "a map"));
    Array, ItemType::AnyArray, |item| item.as_array().ok_or_else(|| misfit(&item.0, "an array"));
    String, ItemType::Atomic(AtomicType::String), |item| string(&item);
    bool, ItemType::Atomic(AtomicType::Boolean), |item| boolean(&item);
    f64, ItemType::Atomic(AtomicType::Double), |item| double(&item);
    i32, ItemType::Atomic(AtomicType::Integer), |item| integer(&item);
    i64, ItemType::Atomic(AtomicType::Integer), |item| integer(&item);
    u32, ItemType::Atomic(AtomicType::Integer), |item| integer(&item);
    u64, ItemType::Atomic(AtomicType::Integer), |item| integer(&item);
    usize, ItemType::Atomic(AtomicType::Integer), |item| integer(&item);
}

fn string(item: &Item) -> Result<String, Fault> {
    item.string_value().map(String::from).map_err(|_| misfit(&item.0, "a string"))
}

fn boolean(item: &Item) -> Result<bool, Fault> {
    match atomic(item, AtomicType::Boolean) {
        Some(Atomic::Boolean(value)) => Ok(value),
        _ => Err(misfit(&item.0, "a boolean")
            .with_hint("to test whether something is there, write `exists(…)` or `boolean(…)`")),
    }
}

fn double(item: &Item) -> Result<f64, Fault> {
    let number = atomic(item, AtomicType::Double).and_then(|value| value.to_f64());
    number.ok_or_else(|| misfit(&item.0, "a number"))
}

fn integer<T: TryFrom<i128>>(item: &Item) -> Result<T, Fault> {
    whole_number(item).and_then(|number| T::try_from(number).ok()).ok_or_else(|| {
        misfit(&item.0, &format!("a whole number that fits `{}`", std::any::type_name::<T>()))
    })
}
