//! Sequence types, as data. Unstable.

mod display;
mod matching;
mod signature;
mod subtyping;

use std::sync::Arc;

pub use signature::{FocusUse, FunctionCatalog, Signature};

use crate::{AtomicType, NodeKind, QName, Str};

/// How many items a sequence type admits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occurrence {
    /// `empty-sequence()`, whatever the item type.
    Zero,
    One,
    /// `?`
    Optional,
    /// `*`
    Any,
    /// `+`
    OneOrMore,
}

impl Occurrence {
    #[inline]
    pub fn allows_empty(self) -> bool {
        !matches!(self, Occurrence::One | Occurrence::OneOrMore)
    }

    #[inline]
    pub fn allows_many(self) -> bool {
        matches!(self, Occurrence::Any | Occurrence::OneOrMore)
    }

    #[inline]
    pub fn allows(self, count: usize) -> bool {
        match count {
            0 => self.allows_empty(),
            1 => self != Occurrence::Zero,
            _ => self.allows_many(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SequenceType {
    pub item: ItemType,
    pub occurrence: Occurrence,
}

impl SequenceType {
    /// `item()*`
    pub const ANY: SequenceType = SequenceType::new(ItemType::Item, Occurrence::Any);
    /// `empty-sequence()`
    pub const EMPTY: SequenceType = SequenceType::new(ItemType::Item, Occurrence::Zero);

    pub const fn new(item: ItemType, occurrence: Occurrence) -> Self {
        Self { item, occurrence }
    }

    pub const fn atomic(atomic: AtomicType, occurrence: Occurrence) -> Self {
        Self::new(ItemType::Atomic(atomic), occurrence)
    }

    /// Whether it is `item()*`, which needs no check.
    #[inline]
    pub fn is_any(&self) -> bool {
        matches!((&self.item, self.occurrence), (ItemType::Item, Occurrence::Any))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum ItemType {
    /// `item()`
    Item,
    Atomic(AtomicType),
    Node(NodeTest),
    /// `function(*)`
    AnyFunction,
    Function(Arc<FunctionType>),
    /// `map(*)`
    AnyMap,
    Map(AtomicType, Arc<SequenceType>),
    /// `array(*)`
    AnyArray,
    Array(Arc<SequenceType>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct FunctionType {
    pub parameters: Vec<SequenceType>,
    pub result: SequenceType,
}

/// A test of a node, in a step or a type.
#[derive(Clone, Debug, PartialEq)]
pub enum NodeTest {
    /// `node()`
    Any,
    /// A name test, with its axis's principal kind, or a kind test such as `text()` or `element(a)`.
    Kind(NodeKind, NameTest),
    /// `element(a, xs:untyped?)`, `attribute(*, xs:string)`
    Typed { kind: NodeKind, name: NameTest, annotation: SchemaType, nillable: bool },
    /// `document-node(element(…))`
    DocumentElement(Arc<NodeTest>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum NameTest {
    /// `*`
    Any,
    Name(QName),
    /// `prefix:*`, by the namespace URI.
    Namespace(Str),
    /// `*:local`
    Local(Str),
}

/// A built-in schema type, as a node's annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SchemaType {
    AnyType,
    Untyped,
    AnySimpleType,
    Simple(CastTarget),
}

impl SchemaType {
    /// The type with this name in the `xs` namespace.
    pub fn from_local_name(name: &str) -> Option<Self> {
        match name {
            "anyType" => Some(SchemaType::AnyType),
            "untyped" => Some(SchemaType::Untyped),
            "anySimpleType" => Some(SchemaType::AnySimpleType),
            _ => CastTarget::from_local_name(name).map(SchemaType::Simple),
        }
    }
}

/// A simple type that a cast or a constructor function may name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CastTarget {
    Atomic(AtomicType),
    /// `xs:NMTOKENS`, `xs:IDREFS` or `xs:ENTITIES`, by the type of their members.
    List(AtomicType),
}

impl CastTarget {
    const LISTS: [(&str, &str); 3] =
        [("NMTOKENS", "NMTOKEN"), ("IDREFS", "IDREF"), ("ENTITIES", "ENTITY")];

    /// The type with this name in the `xs` namespace, abstract ones included.
    pub fn from_local_name(name: &str) -> Option<Self> {
        match Self::LISTS.iter().find(|(list, _)| *list == name) {
            Some((_, member)) => AtomicType::from_local_name(member).map(CastTarget::List),
            None => AtomicType::from_local_name(name).map(CastTarget::Atomic),
        }
    }

    pub fn local_name(self) -> &'static str {
        match self {
            CastTarget::Atomic(atomic) => atomic.local_name(),
            CastTarget::List(member) => {
                let list = Self::LISTS.iter().find(|(_, name)| *name == member.local_name());
                list.map_or("anySimpleType", |(list, _)| list)
            }
        }
    }

    /// Whether nothing can be cast to it, so that it has no constructor function either.
    pub fn is_abstract(self) -> bool {
        matches!(self, CastTarget::Atomic(AtomicType::AnyAtomicType | AtomicType::Notation))
    }

    /// The type of its constructor function.
    pub fn constructor_type(self) -> FunctionType {
        let result = match self {
            CastTarget::Atomic(atomic) => SequenceType::atomic(atomic, Occurrence::Optional),
            CastTarget::List(member) => SequenceType::atomic(member, Occurrence::Any),
        };
        let argument = SequenceType::atomic(AtomicType::AnyAtomicType, Occurrence::Optional);
        FunctionType { parameters: vec![argument], result }
    }
}
