use std::borrow::Cow;
use std::fmt;

use super::document::Tree;
use super::kind::has_children;
use super::{Document, NodeKind};
use crate::{QName, Str};

/// A node that keeps its document alive. [`as_ref`](Self::as_ref) gives its properties.
///
/// Nodes are equal where they are the same node, and are ordered in document order.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    document: Document,
    id: u32,
    slot: u32,
}

/// A node of a borrowed document. It compares as [`Node`] does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeRef<'a> {
    pub(super) document: &'a Document,
    pub(super) id: u32,
    /// Which of the element's namespace nodes this is, or 0 for the node `id` itself.
    pub(super) slot: u32,
}

impl Node {
    /// The borrowed form.
    #[inline]
    pub fn as_ref(&self) -> NodeRef<'_> {
        NodeRef { document: &self.document, id: self.id, slot: self.slot }
    }

    /// The tree that it is part of.
    #[inline]
    pub fn document(&self) -> &Document {
        &self.document
    }

    /// Its kind.
    #[inline]
    pub fn kind(&self) -> NodeKind {
        self.as_ref().kind()
    }

    /// Its index in the columns. A namespace node gives its element's.
    #[doc(hidden)]
    #[inline]
    pub fn id(&self) -> u32 {
        self.id
    }

    /// Makes this another node of its document, with no change to the reference count.
    #[doc(hidden)]
    #[inline]
    pub fn move_to(&mut self, id: u32) {
        debug_assert!(id < self.document.len());
        (self.id, self.slot) = (id, 0);
    }
}

impl From<NodeRef<'_>> for Node {
    #[inline]
    fn from(node: NodeRef<'_>) -> Self {
        node.to_node()
    }
}

/// The document's root.
impl From<Document> for Node {
    #[inline]
    fn from(document: Document) -> Self {
        Self { document, id: 0, slot: 0 }
    }
}

impl<'a> NodeRef<'a> {
    /// The owned form.
    #[inline]
    pub fn to_node(self) -> Node {
        Node { document: self.document.clone(), id: self.id, slot: self.slot }
    }

    /// The tree that it is part of.
    #[inline]
    pub fn document(self) -> &'a Document {
        self.document
    }

    /// Its index in the columns. A namespace node gives its element's.
    #[doc(hidden)]
    #[inline]
    pub fn id(self) -> u32 {
        self.id
    }

    /// What tells the namespace nodes of one element apart. It is 0 for any other node.
    #[doc(hidden)]
    #[inline]
    pub fn namespace_slot(self) -> u32 {
        self.slot
    }

    #[inline]
    pub(super) fn tree(self) -> &'a Tree {
        &self.document.0
    }

    #[inline]
    fn tag(self) -> u32 {
        if self.slot == 0 {
            self.document.tags()[self.id as usize]
        } else {
            NodeKind::Namespace.tag()
        }
    }

    /// Its kind.
    #[inline]
    pub fn kind(self) -> NodeKind {
        NodeKind::of_tag(self.tag())
    }

    /// The local part of its name, or the empty string. That of a processing instruction is its
    /// target, and that of a namespace node the prefix that it binds.
    #[inline]
    pub fn local_name(self) -> &'a str {
        let tree = self.tree();
        match self.slot {
            0 => tree.names.local(self.tag()),
            slot => tree.names.text(tree.scopes.binding(slot).0),
        }
    }

    /// The namespace of its name, or the empty string.
    #[inline]
    pub fn namespace_uri(self) -> &'a str {
        self.tree().names.namespace(self.tag())
    }

    /// The prefix that spelled its name, or the empty string.
    #[inline]
    pub fn prefix(self) -> &'a str {
        let tree = self.tree();
        let others = &tree.sparse.other_prefixes;
        tree.names.text(match others.binary_search_by_key(&self.id, |&(id, _)| id) {
            Ok(index) if self.slot == 0 => others[index].1,
            _ => tree.names.usual_prefix(self.tag()),
        })
    }

    /// Its name, where it has one.
    pub fn name(self) -> Option<QName> {
        let local = self.local_name();
        (!local.is_empty()).then(|| QName::new(self.namespace_uri(), self.prefix(), local))
    }

    /// Its name as it was spelled, `prefix:local` or `local`, or the empty string.
    pub fn lexical_name(self) -> Cow<'a, str> {
        match self.prefix() {
            "" => self.local_name().into(),
            prefix => [prefix, ":", self.local_name()].concat().into(),
        }
    }

    /// The value of an element's attribute. The empty string stands for no namespace.
    pub fn attribute(self, namespace: &str, local: &str) -> Option<&'a str> {
        let tag = self.document.find_tag(NodeKind::Attribute, namespace, local)?;
        let found = self.attributes().find(|attribute| attribute.tag() == tag)?;
        Some(self.document.leaf_text(found.id))
    }

    /// All the text inside a document or an element, or any other node's own value.
    #[inline]
    pub fn string_value(self) -> Cow<'a, str> {
        match self.value() {
            Value::Leaf(id) => self.document.leaf_text(id).into(),
            Value::Other(text) => text,
        }
    }

    /// The string value's bytes, found without reading them.
    #[doc(hidden)]
    #[inline]
    pub fn string_bytes(self) -> Cow<'a, [u8]> {
        match self.value() {
            Value::Leaf(id) => self.document.leaf_bytes(id).into(),
            Value::Other(Cow::Borrowed(text)) => text.as_bytes().into(),
            Value::Other(Cow::Owned(text)) => text.into_bytes().into(),
        }
    }

    /// The string value, sharing the document's buffer where it can.
    #[inline]
    pub fn str_value(self) -> Str {
        match self.value() {
            Value::Leaf(id) => self.document.leaf_str(id),
            Value::Other(text) => text.into(),
        }
    }

    #[inline]
    pub(super) fn value(self) -> Value<'a> {
        let tree = self.tree();
        if self.slot != 0 {
            return Value::Other(tree.names.text(tree.scopes.binding(self.slot).1).into());
        }
        if !has_children(self.tag()) {
            return Value::Leaf(self.id);
        }
        let inside =
            &self.document.tags()[self.id as usize + 1..self.document.end(self.id) as usize];
        let mut texts =
            (self.id + 1..).zip(inside).filter(|(_, tag)| **tag == NodeKind::Text.tag());
        match (texts.next(), texts.next()) {
            (None, _) => Value::Other("".into()),
            (Some((only, _)), None) => Value::Leaf(only),
            (Some((first, _)), Some(_)) => Value::Other(self.joined_text(first).into()),
        }
    }

    fn joined_text(self, first: u32) -> String {
        let (document, tags) = (self.document, self.document.tags());
        let texts =
            (first..document.end(self.id)).filter(|id| tags[*id as usize] == NodeKind::Text.tag());
        let length = texts.clone().map(|id| document.leaf_bytes(id).len()).sum();
        let mut joined = String::with_capacity(length);
        joined.extend(texts.map(|id| document.leaf_text(id)));
        joined
    }

    /// Whether it is `xml:id`, or an attribute that the DTD types as `ID`.
    pub fn is_id(self) -> bool {
        self.tree().sparse.ids.binary_search(&self.id).is_ok()
    }

    /// Whether it is an attribute that the DTD types as `IDREF` or `IDREFS`.
    pub fn is_idrefs(self) -> bool {
        self.tree().sparse.idrefs.binary_search(&self.id).is_ok()
    }
}

/// Where a string value is to be had.
pub(super) enum Value<'a> {
    /// It is the value of this one leaf.
    Leaf(u32),
    Other(Cow<'a, str>),
}

impl fmt::Debug for NodeRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})#{}", self.kind(), self.lexical_name(), self.id)
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_ref().fmt(f)
    }
}
