use std::borrow::Cow;
use std::fmt;

use weaver_xdm::{self as xdm, Atomic};

use crate::serialize::{Method, Parameters};
use crate::{Array, Document, Fault, FromItem, Map, Node, QName, Sequence};

/// One member of a [`Sequence`]: a node, an atomic value, a map, an array or a function.
///
/// `Display` gives an atomic value's string value, a node as [`Node`] does, and any other item in
/// XPath's own notation.
#[derive(Clone)]
pub struct Item(pub(crate) xdm::Item);

/// What sort of thing an [`Item`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ItemKind {
    /// A node.
    Node,
    /// An `xs:boolean`.
    Boolean,
    /// An integer, a decimal, a float or a double.
    Number,
    /// A string, a URI, or untyped text from a document.
    String,
    /// A date, a time, a duration, a name or binary data.
    OtherAtomic,
    /// A map.
    Map,
    /// An array.
    Array,
    /// A function other than a map or an array.
    Function,
}

impl Item {
    /// Text without a type, like a node's: it counts as a number, a date or a string by its use.
    pub fn untyped(text: impl Into<String>) -> Self {
        Self(Atomic::Untyped(text.into().into()).into())
    }

    /// What sort of thing it is.
    pub fn kind(&self) -> ItemKind {
        match &self.0 {
            xdm::Item::Node(_) => ItemKind::Node,
            xdm::Item::Atomic(Atomic::Boolean(_)) => ItemKind::Boolean,
            xdm::Item::Atomic(value) if value.is_numeric() => ItemKind::Number,
            xdm::Item::Atomic(value) if value.as_str().is_some() => ItemKind::String,
            xdm::Item::Atomic(_) => ItemKind::OtherAtomic,
            xdm::Item::Map(_) => ItemKind::Map,
            xdm::Item::Array(_) => ItemKind::Array,
            xdm::Item::Function(_) => ItemKind::Function,
        }
    }

    /// Its type in XPath's notation, such as `xs:integer`, `element()` or `map(*)`.
    pub fn type_name(&self) -> String {
        match &self.0 {
            xdm::Item::Atomic(value) => value.atomic_type().to_string(),
            xdm::Item::Node(node) => {
                xdm::NodeTest::Kind(node.kind(), xdm::NameTest::Any).to_string()
            }
            xdm::Item::Map(_) => "map(*)".to_owned(),
            xdm::Item::Array(_) => "array(*)".to_owned(),
            xdm::Item::Function(function) => function.function_type().to_string(),
        }
    }

    /// Converts it to a Rust value, by the rules of [`FromItem`].
    pub fn convert<T: FromItem>(self) -> Result<T, Fault> {
        T::from_item(self)
    }

    /// What `fn:string` gives. A map, an array or a function has no string value.
    pub fn string_value(&self) -> Result<Cow<'_, str>, Fault> {
        if let Some(node) = self.0.as_node() {
            return Ok(node.as_ref().string_value());
        }
        match self.as_str() {
            Some(text) => Ok(text.into()),
            None => Ok(String::from(&*self.0.string_value()?).into()),
        }
    }

    /// The value, if it is an `xs:boolean`.
    pub fn as_bool(&self) -> Option<bool> {
        if let Atomic::Boolean(value) = self.0.as_atomic()? { Some(*value) } else { None }
    }

    /// The value, if it is an `xs:integer` that fits.
    pub fn as_i64(&self) -> Option<i64> {
        self.0.as_atomic()?.as_i64()
    }

    /// The nearest `f64`, if it is a number.
    pub fn as_f64(&self) -> Option<f64> {
        self.0.as_atomic()?.to_f64()
    }

    /// The text, if it is a string, a URI or untyped.
    pub fn as_str(&self) -> Option<&str> {
        self.0.as_atomic()?.as_str().map(|text| &**text)
    }

    /// The node, if it is one.
    pub fn as_node(&self) -> Option<Node> {
        self.0.as_node().cloned().map(Node)
    }

    /// The map, if it is one.
    pub fn as_map(&self) -> Option<Map> {
        if let xdm::Item::Map(map) = &self.0 { Some(Map(map.clone())) } else { None }
    }

    /// The array, if it is one.
    pub fn as_array(&self) -> Option<Array> {
        if let xdm::Item::Array(array) = &self.0 { Some(Array(array.clone())) } else { None }
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            xdm::Item::Atomic(value) => f.pad(&value.to_str()),
            xdm::Item::Node(node) => crate::node::display(node.as_ref(), f),
            other => {
                let notation =
                    Parameters::new().method(Method::Adaptive).omit_xml_declaration(true);
                let text = Sequence::from(self.clone()).serialize(&notation);
                f.write_str(&text.unwrap_or_else(|_| other.describe()))
            }
        }
    }
}

impl fmt::Debug for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

macro_rules! item_from {
    ($($source:ty => |$value:ident| $inner:expr;)*) => {$(
        impl From<$source> for Item {
            fn from($value: $source) -> Self {
                Self($inner.into())
            }
        }
    )*};
}

item_from! {
    bool => |value| value;
    i32 => |value| i64::from(value);
    u32 => |value| i64::from(value);
    i64 => |value| value;
    u64 => |value| unsigned(value);
    usize => |value| unsigned(value as u64);
    f64 => |value| value;
    &str => |value| value;
    &String => |value| value.as_str();
    String => |value| value;
    QName => |name| name;
    Node => |node| node.0;
    &Node => |node| node.0.clone();
    Document => |document| document.0.root();
    &Document => |document| document.0.root();
    Map => |map| map.0;
    Array => |array| array.0;
}

fn unsigned(value: u64) -> xdm::Integer {
    i64::try_from(value).map(xdm::Integer::from).unwrap_or_else(|_| {
        xdm::Integer::parse(&value.to_string()).expect("digits make an integer")
    })
}
