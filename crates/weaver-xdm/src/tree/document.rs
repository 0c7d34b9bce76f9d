use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::atomic::{self, AtomicU64};
use std::sync::{Arc, OnceLock};

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use weaver_diag::{Diagnostic, Source};

use super::columns::{Columns, REWRITTEN};
use super::index::Indexes;
use super::kind::has_children;
use super::names::Names;
use super::namespaces::Scopes;
use super::{Markup, NodeKind, NodeRef, Notation, Symbol, UnparsedEntity};
use crate::Str;

/// An immutable tree of nodes. Clones share it, and only clones are equal. Documents are ordered
/// by when they were made.
#[derive(Clone)]
pub struct Document(pub(super) Arc<Tree>);

/// What is known of a document beside its nodes. Unstable.
#[derive(Clone, Default)]
pub struct DocumentInfo {
    /// What relative URIs in it are resolved against.
    pub base_uri: Option<Arc<str>>,
    /// The URI by which it can be fetched again.
    pub document_uri: Option<Arc<str>>,
    /// Those of its DTD.
    pub notations: Vec<Notation>,
    /// Those of its DTD.
    pub unparsed_entities: Vec<UnparsedEntity>,
    /// What loading it gave cause to mention.
    pub warnings: Vec<Diagnostic>,
}

/// What is said of only some nodes. Each list is in the order of their ids.
#[derive(Clone, Default)]
pub(super) struct Sparse {
    /// Where each value in the side buffer ends. The next starts there.
    pub(super) rewritten_ends: Vec<usize>,
    /// The nodes whose prefix is not the usual one for their name.
    pub(super) other_prefixes: Vec<(u32, Symbol)>,
    pub(super) ids: Vec<u32>,
    pub(super) idrefs: Vec<u32>,
}

impl Sparse {
    #[inline]
    pub(super) fn rewritten_range(&self, extra: u32) -> Range<usize> {
        let index = (extra & !REWRITTEN) as usize;
        let start = index.checked_sub(1).map_or(0, |before| self.rewritten_ends[before]);
        start..self.rewritten_ends[index]
    }
}

pub(super) struct Tree {
    pub(super) columns: Columns,
    /// The text of `source`, one pointer nearer.
    pub(super) text: Arc<String>,
    /// The side buffer: values that are no plain slice of the source.
    pub(super) rewritten: Str,
    pub(super) names: Arc<Names>,
    pub(super) scopes: Scopes,
    pub(super) sparse: Sparse,
    pub(super) source: Source,
    pub(super) markup: Option<&'static dyn Markup>,
    pub(super) info: Option<Arc<DocumentInfo>>,
    pub(super) serial: u64,
    pub(super) id_table: OnceLock<(RandomState, HashTable<u32>)>,
    pub(super) indexes: Indexes,
}

pub(super) fn next_serial() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, atomic::Ordering::Relaxed)
}

impl Document {
    /// The root, which for parsed XML is the document node.
    #[inline]
    pub fn root(&self) -> NodeRef<'_> {
        self.node(0)
    }

    /// The outermost element, or the first of them in a fragment.
    pub fn root_element(&self) -> Option<NodeRef<'_>> {
        let root = self.root();
        std::iter::once(root).chain(root.children()).find(|node| node.kind() == NodeKind::Element)
    }

    /// What relative URIs in the document are resolved against.
    pub fn base_uri(&self) -> Option<&str> {
        self.0.info.as_ref()?.base_uri.as_deref()
    }

    /// The URI that the document was fetched from.
    pub fn document_uri(&self) -> Option<&str> {
        self.0.info.as_ref()?.document_uri.as_deref()
    }

    /// The text that the document was parsed from, after decoding and entity expansion.
    pub fn source(&self) -> &Source {
        &self.0.source
    }

    /// The notations that its DTD declares.
    pub fn notations(&self) -> &[Notation] {
        self.0.info.as_ref().map_or(&[], |info| &info.notations)
    }

    /// The unparsed entities that its DTD declares.
    pub fn unparsed_entities(&self) -> &[UnparsedEntity] {
        self.0.info.as_ref().map_or(&[], |info| &info.unparsed_entities)
    }

    /// What was odd about the input, though it did not stop it loading.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.0.info.as_ref().map_or(&[], |info| &info.warnings)
    }

    /// The first element with this ID, by `xml:id` or by an attribute that the DTD types as `ID`.
    pub fn element_by_id(&self, id: &str) -> Option<NodeRef<'_>> {
        let (hasher, table) = self.0.id_table.get_or_init(|| {
            let hasher = RandomState::default();
            let mut table = HashTable::with_capacity(self.0.sparse.ids.len());
            let hash = |attribute: &u32| hasher.hash_one(self.leaf_text(*attribute));
            for attribute in &self.0.sparse.ids {
                let is_same = |other: &u32| self.leaf_text(*other) == self.leaf_text(*attribute);
                table.entry(hash(attribute), is_same, hash).or_insert(*attribute);
            }
            (hasher, table)
        });
        let attribute = table.find(hasher.hash_one(id), |other| self.leaf_text(*other) == id)?;
        self.node(*attribute).parent()
    }
}

/// The columns, for the path engine. Unstable. An id must be less than `len()`.
#[doc(hidden)]
#[allow(clippy::len_without_is_empty)] // A tree always has its root.
impl Document {
    #[inline]
    pub fn node(&self, id: u32) -> NodeRef<'_> {
        debug_assert!(id < self.len());
        NodeRef { document: self, id, slot: 0 }
    }

    /// How many nodes there are, not counting namespace nodes.
    #[inline]
    pub fn len(&self) -> u32 {
        self.0.columns.len()
    }

    /// Each node's kind and expanded name.
    #[inline]
    pub fn tags(&self) -> &[u32] {
        self.0.columns.tags()
    }

    /// Each node's parent, which for the root is `u32::MAX`.
    #[inline]
    pub fn parents(&self) -> &[u32] {
        self.0.columns.parents()
    }

    #[inline]
    pub fn kind(&self, id: u32) -> NodeKind {
        NodeKind::of_tag(self.tags()[id as usize])
    }

    /// One past the last node of the subtree.
    #[inline]
    pub fn end(&self, id: u32) -> u32 {
        let extra = self.0.columns.extras()[id as usize];
        if has_children(self.tags()[id as usize]) { extra } else { id + 1 }
    }

    /// The first id after the attributes, which is `end(id)` where there is no child.
    #[inline]
    pub fn first_child(&self, id: u32) -> u32 {
        let inside = &self.tags()[id as usize + 1..self.end(id) as usize];
        id + 1 + inside.iter().take_while(|tag| NodeKind::Attribute.has_tag(**tag)).count() as u32
    }

    /// The value of a node that is neither a document nor an element.
    #[inline]
    pub fn leaf_text(&self, id: u32) -> &str {
        let tree = &*self.0;
        let extra = tree.columns.extras()[id as usize];
        if extra & REWRITTEN != 0 {
            return &tree.rewritten[tree.sparse.rewritten_range(extra)];
        }
        let start = tree.columns.starts()[id as usize] as usize;
        &tree.text[start..start + extra as usize]
    }

    /// As `leaf_text`, without reading the text, so that a comparison of lengths stays in cache.
    #[inline]
    pub fn leaf_bytes(&self, id: u32) -> &[u8] {
        let tree = &*self.0;
        let extra = tree.columns.extras()[id as usize];
        if extra & REWRITTEN != 0 {
            return &tree.rewritten.as_bytes()[tree.sparse.rewritten_range(extra)];
        }
        let start = tree.columns.starts()[id as usize] as usize;
        &tree.text.as_bytes()[start..start + extra as usize]
    }

    /// As `leaf_text`, sharing the buffer.
    #[inline]
    pub fn leaf_str(&self, id: u32) -> Str {
        let tree = &*self.0;
        let extra = tree.columns.extras()[id as usize];
        if extra & REWRITTEN != 0 {
            return tree.rewritten.slice(tree.sparse.rewritten_range(extra));
        }
        let start = tree.columns.starts()[id as usize] as usize;
        Str::shared(&tree.text, start..start + extra as usize)
    }

    /// The tag of the nodes of this kind and name. `None` means that there are none. The records
    /// of a stream share their names, so there a tag may belong to other records alone.
    #[inline]
    pub fn find_tag(&self, kind: NodeKind, namespace: &str, local: &str) -> Option<u32> {
        self.0.names.find_tag(kind, self.0.names.find_symbol(namespace)?, local)
    }

    /// A bound on `tag >> NodeKind::TAG_SHIFT`. The id 0 is the absent name.
    #[inline]
    pub fn name_count(&self) -> usize {
        self.0.names.len()
    }

    /// The tag, namespace and local name of each sort of element, attribute and processing
    /// instruction.
    pub fn names(&self) -> impl Iterator<Item = (u32, &str, &str)> {
        let names = &*self.0.names;
        names.tags().map(|tag| (tag, names.namespace(tag), names.local(tag)))
    }

    /// The namespace and the local name.
    #[inline]
    pub fn tag_name(&self, tag: u32) -> (&str, &str) {
        (self.0.names.namespace(tag), self.0.names.local(tag))
    }

    /// The attributes that the DTD types as `IDREF` or `IDREFS`, in document order.
    pub fn idref_attributes(&self) -> impl Iterator<Item = NodeRef<'_>> {
        self.0.sparse.idrefs.iter().map(|id| self.node(*id))
    }

    /// A number that no other document of this process has. Documents are ordered by it.
    #[inline]
    pub fn serial(&self) -> u64 {
        self.0.serial
    }
}

impl PartialEq for Document {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Document {}

impl PartialOrd for Document {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Document {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.serial.cmp(&other.0.serial)
    }
}

impl Hash for Document {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.serial.hash(state);
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.source().name();
        f.debug_struct("Document").field("source", &name).field("nodes", &self.len()).finish()
    }
}
