//! Whether a value is an instance of a type (XPath 3.1, section 2.5.5).

use foldhash::HashSet;

use super::{CastTarget, FunctionType, ItemType, NameTest, NodeTest, Occurrence, SchemaType};
use crate::{AtomicType, Item, ItemRef, NodeKind, NodeRef, Sequence, SequenceType, with_stack};

/// The members that have been tried against a type. Arrays may share their members, so sixty of
/// them can have 2^60 paths to the last.
type Seen = Option<HashSet<(*const SequenceType, *const Sequence)>>;

impl SequenceType {
    #[inline]
    pub fn matches(&self, value: &Sequence) -> bool {
        self.occurrence.allows(value.len()) && self.item.first_mismatch(value).is_none()
    }

    /// For a value inside a map or an array.
    fn matches_inside(&self, value: &Sequence, seen: &mut Seen) -> bool {
        if !matches!(self.item, ItemType::Map(..) | ItemType::Array(_) | ItemType::Function(_)) {
            return self.matches(value);
        }
        let is_new = seen.get_or_insert_default().insert((self, value));
        !is_new
            || self.occurrence.allows(value.len())
                && (0..value.len()).all(|index| match value.lend(index, &mut None) {
                    ItemRef::Other(item) => self.item.matches_function(item, seen),
                    ItemRef::Node(_) => false,
                })
    }
}

impl ItemType {
    /// The index of the first item that is not of this type.
    pub fn first_mismatch(&self, value: &Sequence) -> Option<usize> {
        let to_check = match self {
            ItemType::Item => 0,
            ItemType::Node(NodeTest::Any) if value.as_node_ids().is_some() => 0,
            _ if value.is_range() => 1,
            _ => value.len(),
        };
        (0..to_check).find(|index| !self.matches(value.lend(*index, &mut None)))
    }

    #[inline]
    pub fn matches(&self, item: ItemRef<'_>) -> bool {
        match (self, item) {
            (ItemType::Item, _) => true,
            (ItemType::Node(test), ItemRef::Node(node)) => test.matches(node),
            (_, ItemRef::Node(_)) => false,
            (ItemType::Atomic(needed), ItemRef::Other(Item::Atomic(value))) => {
                value.atomic_type().is_subtype_of(*needed)
            }
            (_, ItemRef::Other(item)) => self.matches_function(item, &mut None),
        }
    }

    fn matches_function(&self, item: &Item, seen: &mut Seen) -> bool {
        let mut all_values = |needed: &SequenceType| {
            with_stack(|| match item {
                _ if needed.is_any() => true,
                Item::Map(map) => map.iter().all(|(_, value)| needed.matches_inside(value, seen)),
                Item::Array(array) => {
                    array.iter().all(|member| needed.matches_inside(member, seen))
                }
                _ => false,
            })
        };
        match (self, item) {
            (ItemType::AnyFunction, _) => item.arity().is_some(),
            (ItemType::AnyMap, Item::Map(_)) | (ItemType::AnyArray, Item::Array(_)) => true,
            (ItemType::Map(key_type, value_type), Item::Map(map)) => {
                map.iter().all(|(key, _)| key.atomic_type().is_subtype_of(*key_type))
                    && all_values(value_type)
            }
            (ItemType::Array(member_type), Item::Array(_)) => all_values(member_type),
            (ItemType::Function(needed), Item::Function(function)) => {
                function.function_type().is_subtype_of(needed)
            }
            // A map gives the empty sequence for a key that it lacks.
            (ItemType::Function(needed), Item::Map(_)) => {
                needed.takes_only(AtomicType::AnyAtomicType)
                    && needed.result.occurrence.allows_empty()
                    && all_values(&needed.result)
            }
            (ItemType::Function(needed), Item::Array(_)) => {
                needed.takes_only(AtomicType::Integer) && all_values(&needed.result)
            }
            _ => false,
        }
    }
}

impl FunctionType {
    /// Whether it has one parameter, whose values are all one `key`.
    pub(super) fn takes_only(&self, key: AtomicType) -> bool {
        let key = SequenceType::atomic(key, Occurrence::One);
        matches!(&self.parameters[..], [only] if only.is_subtype_of(&key))
    }
}

impl NodeTest {
    pub fn matches(&self, node: NodeRef<'_>) -> bool {
        let is_named = |kind: NodeKind, name: &NameTest| {
            node.kind() == kind
                && (*name == NameTest::Any || name.matches(node.namespace_uri(), node.local_name()))
        };
        match self {
            NodeTest::Any => true,
            NodeTest::Kind(kind, name) => is_named(*kind, name),
            NodeTest::Typed { kind, name, annotation, .. } => {
                is_named(*kind, name) && annotation.admits_unvalidated(*kind)
            }
            NodeTest::DocumentElement(test) => {
                let is_content = |child: &NodeRef<'_>| {
                    matches!(child.kind(), NodeKind::Element | NodeKind::Text)
                };
                let mut content = node.children().filter(is_content);
                node.kind() == NodeKind::Document
                    && content.next().is_some_and(|element| test.matches(element))
                    && content.next().is_none()
            }
        }
    }
}

impl NameTest {
    #[inline]
    pub fn matches(&self, namespace: &str, local: &str) -> bool {
        match self {
            NameTest::Any => true,
            NameTest::Name(name) => name.local() == local && name.namespace() == namespace,
            NameTest::Namespace(needed) => *needed == namespace,
            NameTest::Local(needed) => *needed == local,
        }
    }
}

impl SchemaType {
    /// Whether the annotation of an unvalidated element or attribute derives from this type.
    pub fn admits_unvalidated(self, kind: NodeKind) -> bool {
        let annotation = match kind {
            NodeKind::Element => SchemaType::Untyped,
            _ => SchemaType::Simple(CastTarget::Atomic(AtomicType::UntypedAtomic)),
        };
        annotation.derives_from(self)
    }
}
