//! Between sequences and the parameter and result types of function bodies.

use std::mem::take;

use weaver_diag::Fault;
use weaver_xdm::{
    Array, Atomic, DateTime, Duration, Integer, Item, Map, NodeRef, QName, Sequence, Str,
};

/// A view of an argument that has already been converted to its declared type.
pub(crate) trait FromArgument<'a> {
    fn from_argument(argument: &'a mut Sequence) -> Self;
}

/// Implements `T` for a required argument and `Option<T>` for an optional one.
macro_rules! single_items {
    ($($view:ty: |$argument:ident| $find:expr;)*) => {$(
        impl<'a> FromArgument<'a> for Option<$view> {
            #[inline]
            fn from_argument($argument: &'a mut Sequence) -> Self {
                $find
            }
        }

        impl<'a> FromArgument<'a> for $view {
            #[inline]
            fn from_argument(argument: &'a mut Sequence) -> Self {
                Option::<$view>::from_argument(argument).expect("the row declares this type")
            }
        }
    )*};
}

macro_rules! variant {
    ($value:expr, $pattern:pat => $inner:expr) => {
        if let Some($pattern) = $value { Some($inner) } else { None }
    };
}

single_items! {
    &'a Item: |argument| argument.as_single();
    Item: |argument| take(argument).into_single().ok();
    NodeRef<'a>: |argument| argument.first_node();
    Map: |argument| variant!(take(argument).into_single().ok(), Item::Map(map) => map);
    &'a Map: |argument| variant!(argument.as_single(), Item::Map(map) => map);
    Array: |argument| variant!(take(argument).into_single().ok(), Item::Array(array) => array);
    &'a Array: |argument| variant!(argument.as_single(), Item::Array(array) => array);
    &'a Atomic: |argument| argument.as_atomic();
    Atomic: |argument| variant!(take(argument).into_single().ok(), Item::Atomic(value) => value);
    bool: |argument| variant!(argument.as_atomic(), Atomic::Boolean(value) => *value);
    f64: |argument| argument.as_atomic().and_then(Atomic::to_f64);
    &'a Integer: |argument| variant!(argument.as_atomic(), Atomic::Integer(value, _) => value);
    &'a DateTime: |argument| variant!(argument.as_atomic(), Atomic::DateTime(value, _) => value);
    Duration: |argument| variant!(argument.as_atomic(), Atomic::Duration(value, _) => *value);
    &'a QName: |argument| variant!(argument.as_atomic(), Atomic::QName(name) => name);
}

impl<'a> FromArgument<'a> for Option<&'a Str> {
    #[inline]
    fn from_argument(argument: &'a mut Sequence) -> Self {
        argument.as_atomic().and_then(Atomic::as_str)
    }
}

impl<'a> FromArgument<'a> for Option<&'a str> {
    #[inline]
    fn from_argument(argument: &'a mut Sequence) -> Self {
        Option::<&Str>::from_argument(argument).map(Str::as_str)
    }
}

/// The empty sequence gives the empty string, as most string functions have it.
impl<'a> FromArgument<'a> for &'a Str {
    #[inline]
    fn from_argument(argument: &'a mut Sequence) -> Self {
        static EMPTY: Str = Str::new();
        Option::from_argument(argument).unwrap_or(&EMPTY)
    }
}

/// The empty sequence gives the empty string.
impl<'a> FromArgument<'a> for &'a str {
    #[inline]
    fn from_argument(argument: &'a mut Sequence) -> Self {
        <&Str>::from_argument(argument)
    }
}

/// Takes the value, so that it can be updated in place.
impl FromArgument<'_> for Sequence {
    #[inline]
    fn from_argument(argument: &mut Sequence) -> Self {
        take(argument)
    }
}

impl<'a> FromArgument<'a> for &'a Sequence {
    #[inline]
    fn from_argument(argument: &'a mut Sequence) -> Self {
        argument
    }
}

/// What a body may give. `Form` only keeps the implementations apart.
pub(crate) trait IntoResult<Form> {
    fn into_result(self) -> Result<Sequence, Fault>;
}

impl<T: Into<Sequence>> IntoResult<()> for T {
    #[inline]
    fn into_result(self) -> Result<Sequence, Fault> {
        Ok(self.into())
    }
}

impl<T: Into<Sequence>> IntoResult<Fault> for Result<T, Fault> {
    #[inline]
    fn into_result(self) -> Result<Sequence, Fault> {
        self.map(Into::into)
    }
}
