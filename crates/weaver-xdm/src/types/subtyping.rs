//! Whether one type is a subtype of another (XPath 3.1, section 2.5.6).

use super::{
    CastTarget, FunctionType, ItemType, NameTest, NodeTest, Occurrence, SchemaType, SequenceType,
};
use crate::{AtomicType, NodeKind, with_stack};

impl SequenceType {
    pub fn is_subtype_of(&self, other: &SequenceType) -> bool {
        let (own, needed) = (self.occurrence, other.occurrence);
        if own.allows_empty() && !needed.allows_empty() {
            return false;
        }
        // No item is an `xs:error`, so the type admits the empty sequence at most.
        if own == Occurrence::Zero || self.item == ItemType::Atomic(AtomicType::Error) {
            return true;
        }
        needed.allows(if own.allows_many() { 2 } else { 1 }) && self.item.is_subtype_of(&other.item)
    }
}

impl ItemType {
    pub fn is_subtype_of(&self, other: &ItemType) -> bool {
        use ItemType::*;
        match (self, other) {
            (_, Item) | (Atomic(AtomicType::Error), _) => true,
            (Atomic(own), Atomic(needed)) => own.is_subtype_of(*needed),
            (Node(own), Node(needed)) => own.is_subtype_of(needed),
            (Item | Atomic(_) | Node(_), _) | (_, Atomic(_) | Node(_)) => false,
            (_, AnyFunction) | (AnyMap | Map(..), AnyMap) | (AnyArray | Array(_), AnyArray) => true,
            _ => with_stack(|| self.is_function_subtype_of(other)),
        }
    }

    fn is_function_subtype_of(&self, other: &ItemType) -> bool {
        use ItemType::*;
        let any = SequenceType::ANY;
        let (key, value) = match self {
            Map(key, value) => (*key, &**value),
            Array(member) => (AtomicType::Integer, &**member),
            _ => (AtomicType::AnyAtomicType, &any),
        };
        match (self, other) {
            (Function(own), Function(needed)) => own.is_subtype_of(needed),
            (AnyMap | Map(..), Map(needed_key, needed)) => {
                key.is_subtype_of(*needed_key) && value.is_subtype_of(needed)
            }
            (AnyArray | Array(_), Array(needed)) => value.is_subtype_of(needed),
            (AnyMap | Map(..), Function(needed)) => {
                needed.takes_only(AtomicType::AnyAtomicType)
                    && needed.result.occurrence.allows_empty()
                    && value.is_subtype_of(&needed.result)
            }
            (AnyArray | Array(_), Function(needed)) => {
                needed.takes_only(AtomicType::Integer) && value.is_subtype_of(&needed.result)
            }
            _ => false,
        }
    }
}

impl FunctionType {
    pub fn is_subtype_of(&self, other: &FunctionType) -> bool {
        self.parameters.len() == other.parameters.len()
            && self.result.is_subtype_of(&other.result)
            && other.parameters.iter().zip(&self.parameters).all(|(a, b)| a.is_subtype_of(b))
    }
}

impl NodeTest {
    fn is_subtype_of(&self, other: &NodeTest) -> bool {
        match (self, other) {
            (_, NodeTest::Any) => true,
            (NodeTest::DocumentElement(own), NodeTest::DocumentElement(needed)) => {
                own.is_subtype_of(needed)
            }
            (_, NodeTest::DocumentElement(_)) => false,
            _ => self.parts().zip(other.parts()).is_some_and(|(own, needed)| {
                own.kind == needed.kind
                    && (*needed.name == NameTest::Any || own.name == needed.name)
                    && own.annotation.derives_from(needed.annotation)
                    && (needed.nillable || !own.nillable)
            }),
        }
    }

    fn parts(&self) -> Option<Parts<'_>> {
        let plain = |kind, name| Parts {
            kind,
            name,
            annotation: SchemaType::AnyType,
            nillable: kind == NodeKind::Element,
        };
        match self {
            NodeTest::Any => None,
            NodeTest::Kind(kind, name) => Some(plain(*kind, name)),
            NodeTest::DocumentElement(_) => Some(plain(NodeKind::Document, &NameTest::Any)),
            NodeTest::Typed { kind, name, annotation, nillable } => {
                Some(Parts { kind: *kind, name, annotation: *annotation, nillable: *nillable })
            }
        }
    }
}

struct Parts<'a> {
    kind: NodeKind,
    name: &'a NameTest,
    annotation: SchemaType,
    nillable: bool,
}

impl SchemaType {
    pub(super) fn derives_from(self, base: SchemaType) -> bool {
        use {CastTarget::Atomic, SchemaType::*};
        match (self, base) {
            (_, AnyType) | (Simple(_), AnySimpleType) => true,
            (Simple(Atomic(own)), Simple(Atomic(base))) => own.is_subtype_of(base),
            _ => self == base,
        }
    }
}
