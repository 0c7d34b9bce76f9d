use std::fmt;

use weaver_diag::wording::count_of;
use weaver_diag::{Fault, fault};

use crate::{Array, Atomic, FunctionItem, Map, Node, NodeKind, NodeRef, Str};

/// One member of a sequence. The data model has exactly these kinds.
#[derive(Clone)]
pub enum Item {
    /// A string, number, date or the like.
    Atomic(Atomic),
    /// A node of a document.
    Node(Node),
    /// A function other than a map or an array.
    Function(FunctionItem),
    /// A map.
    Map(Map),
    /// An array.
    Array(Array),
}

impl Item {
    /// What `fn:string` gives. Functions, maps and arrays have no string value.
    pub fn string_value(&self) -> Result<Str, Fault> {
        match self {
            Item::Atomic(value) => Ok(value.to_str()),
            Item::Node(node) => Ok(node.as_ref().str_value()),
            _ => Err(fault!(FOTY0014, "{} has no string value", self.describe())
                .with_hint(self.way_to_values())),
        }
    }

    /// The atomic value, if the item is one.
    #[inline]
    pub fn as_atomic(&self) -> Option<&Atomic> {
        if let Item::Atomic(value) = self { Some(value) } else { None }
    }

    /// The node, if the item is one.
    #[inline]
    pub fn as_node(&self) -> Option<&Node> {
        if let Item::Node(node) = self { Some(node) } else { None }
    }

    /// The item as a function: maps and arrays are functions of one argument.
    #[doc(hidden)]
    pub fn arity(&self) -> Option<usize> {
        match self {
            Item::Function(function) => Some(function.arity()),
            Item::Map(_) | Item::Array(_) => Some(1),
            Item::Atomic(_) | Item::Node(_) => None,
        }
    }

    /// Borrows the item.
    #[doc(hidden)]
    #[inline]
    pub fn as_item_ref(&self) -> ItemRef<'_> {
        match self {
            Item::Node(node) => ItemRef::Node(node.as_ref()),
            other => ItemRef::Other(other),
        }
    }

    /// A few words for a message, with the value or name.
    #[doc(hidden)]
    pub fn describe(&self) -> String {
        match self {
            Item::Atomic(value) => value.describe(),
            Item::Node(node) => describe_node(node.as_ref()),
            Item::Function(function) => function.describe(),
            Item::Map(map) if map.len() == 1 => "a map of 1 entry".to_owned(),
            Item::Map(map) => format!("a map of {} entries", map.len()),
            Item::Array(array) => format!("an array of {}", count_of(array.len(), "member")),
        }
    }

    pub(crate) fn way_to_values(&self) -> &'static str {
        match self {
            Item::Map(_) => "look up one value with `?key`, or all of them with `?*`",
            Item::Array(_) => "take one member with `?1`, or all of them with `?*`",
            _ => "call the function, as in `$f(…)`, to get its result",
        }
    }
}

fn describe_node(node: NodeRef<'_>) -> String {
    let name = || node.name().map(|name| name.to_string()).unwrap_or_default();
    match node.kind() {
        NodeKind::Document => "a document node".to_owned(),
        NodeKind::Element => format!("element <{}>", name()),
        NodeKind::Attribute => format!("attribute @{}", name()),
        NodeKind::Text => "a text node".to_owned(),
        NodeKind::Comment => "a comment".to_owned(),
        NodeKind::ProcessingInstruction => format!("processing instruction <?{}?>", name()),
        NodeKind::Namespace => "a namespace node".to_owned(),
    }
}

impl fmt::Debug for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe())
    }
}

impl<T: Into<Atomic>> From<T> for Item {
    #[inline]
    fn from(value: T) -> Self {
        Item::Atomic(value.into())
    }
}

macro_rules! item_from {
    ($($source:ident => $variant:ident),*) => {$(
        impl From<$source> for Item {
            #[inline]
            fn from(value: $source) -> Self {
                Item::$variant(value)
            }
        }
    )*};
}

item_from!(Node => Node, FunctionItem => Function, Map => Map, Array => Array);

impl From<NodeRef<'_>> for Item {
    #[inline]
    fn from(node: NodeRef<'_>) -> Self {
        Item::Node(node.to_node())
    }
}

/// A borrowed item, so that a walk over nodes touches no reference count. Unstable.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum ItemRef<'a> {
    Node(NodeRef<'a>),
    /// Never a node.
    Other(&'a Item),
}

impl ItemRef<'_> {
    #[inline]
    pub fn to_item(self) -> Item {
        match self {
            ItemRef::Node(node) => node.into(),
            ItemRef::Other(item) => item.clone(),
        }
    }
}

/// The typed value of a node that no schema has validated. Unstable.
#[doc(hidden)]
#[inline]
pub fn typed_value(node: NodeRef<'_>) -> Atomic {
    match node.kind() {
        NodeKind::Comment | NodeKind::ProcessingInstruction | NodeKind::Namespace => {
            Atomic::from(node.str_value())
        }
        _ => Atomic::Untyped(node.str_value()),
    }
}

const _: () = assert!(size_of::<Option<Item>>() == 32);
