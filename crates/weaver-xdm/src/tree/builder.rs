use std::ops::Range;
use std::sync::{Arc, OnceLock};

use weaver_diag::Source;

use super::columns::{Columns, REWRITTEN};
use super::document::{Sparse, Tree, next_serial};
use super::index::Indexes;
use super::names::Names;
use super::namespaces::ScopeBuilder;
use super::rows::ColumnWriter;
use super::{Document, DocumentInfo, Markup, NONE, NodeKind, NodeName, Rows, Symbol};
use crate::{QName, ns};

const FEW_NODES: usize = 16;

/// Makes a [`Document`] from calls in document order. Unstable.
///
/// It checks nothing: the caller gives an element its attributes before its children, and no two
/// of them one name.
pub struct TreeBuilder {
    writer: ColumnWriter,
    /// The innermost node that is not closed yet.
    open: u32,
    rewritten: String,
    names: Arc<Names>,
    scopes: ScopeBuilder,
    sparse: Sparse,
    info: Option<Arc<DocumentInfo>>,
}

impl TreeBuilder {
    /// A tree whose root is a document node.
    pub fn document() -> Self {
        Self::with_capacity(FEW_NODES)
    }

    /// A tree with no document node. The first node given is its root, and holds all the others.
    pub fn parentless() -> Self {
        Self::new(Arc::new(Names::new()), FEW_NODES)
    }

    fn new(names: Arc<Names>, nodes: usize) -> Self {
        Self {
            writer: ColumnWriter { columns: Columns::with_capacity(nodes), len: 0 },
            open: NONE,
            rewritten: String::new(),
            names,
            scopes: ScopeBuilder::new(),
            sparse: Sparse::default(),
            info: None,
        }
    }

    /// Sets the base URI.
    pub fn base_uri(&mut self, uri: Option<&str>) {
        Arc::make_mut(self.info.get_or_insert_default()).base_uri = uri.map(Into::into);
    }

    /// Opens an element, and declares its prefix where that is needed.
    pub fn start_element(&mut self, name: &QName) {
        let (namespace, prefix) = (self.symbol(name.namespace()), self.symbol(name.prefix()));
        let name = self.intern(NodeKind::Element, namespace, prefix, name.local());
        self.open(name, 0);
        self.declare(prefix, namespace);
    }

    /// Declares a prefix on the element that was just opened.
    pub fn namespace(&mut self, prefix: &str, uri: &str) {
        let (prefix, uri) = (self.symbol(prefix), self.symbol(uri));
        self.declare(prefix, uri);
    }

    /// Adds an attribute, and declares its prefix where that is needed.
    pub fn attribute(&mut self, name: &QName, value: &str) {
        let (namespace, prefix) = (self.symbol(name.namespace()), self.symbol(name.prefix()));
        if prefix != Symbol::EMPTY && self.open != NONE {
            self.declare(prefix, namespace);
        }
        if (name.namespace(), name.local()) == (ns::XML, "id") {
            self.mark_id(self.len());
        }
        let name = self.intern(NodeKind::Attribute, namespace, prefix, name.local());
        self.copied_leaf(name, 0, value);
    }

    /// Adds text, joined to any that comes straight before it. Empty text adds no node.
    pub fn text(&mut self, text: &str) {
        let follows_text = self.len().checked_sub(1).is_some_and(|last| {
            let (columns, last) = (&self.writer.columns, last as usize);
            columns.tags()[last] == NodeKind::Text.tag() && columns.parents()[last] == self.open
        });
        match self.sparse.rewritten_ends.last_mut() {
            Some(end) if follows_text => {
                self.rewritten.push_str(text);
                *end = self.rewritten.len();
            }
            _ if text.is_empty() => {}
            _ => self.copied_leaf(NodeName::TEXT, 0, text),
        }
    }

    /// Adds a comment.
    pub fn comment(&mut self, text: &str) {
        self.copied_leaf(NodeName::COMMENT, 0, text);
    }

    /// Adds a processing instruction.
    pub fn processing_instruction(&mut self, target: &str, text: &str) {
        let name =
            self.intern(NodeKind::ProcessingInstruction, Symbol::EMPTY, Symbol::EMPTY, target);
        self.copied_leaf(name, 0, text);
    }

    /// Closes the innermost open element.
    #[inline]
    pub fn end_element(&mut self) {
        let (id, end) = (self.open, self.len());
        if self.scopes.owner == id {
            self.scopes.leave(end);
        }
        let [_, parents, _, extras] = self.writer.columns.all_mut();
        extras[id as usize] = end;
        self.open = parents[id as usize];
    }

    /// Closes what is still open. With no node at all, the result is an empty document.
    pub fn finish(self) -> Document {
        self.finish_over(Source::new("<constructed>", String::new()), None)
    }
}

/// For parsers, whose values are ranges of a source of at most `u32::MAX` bytes.
#[allow(clippy::len_without_is_empty)]
impl TreeBuilder {
    /// The most names that a tag has room for.
    pub const MAX_NAMES: usize = 1 << (u32::BITS - NodeKind::TAG_SHIFT);

    /// A tree whose root is a document node, with room for this many nodes.
    pub fn with_capacity(nodes: usize) -> Self {
        Self::new(Arc::new(Names::new()), nodes).rooted()
    }

    /// As `with_capacity`, and readies the memory for the `likely` number of nodes. The rest of the
    /// room takes no memory until it is used.
    pub fn expecting(likely: usize, capacity: usize) -> Self {
        let builder = Self::new(Arc::new(Names::new()), capacity);
        builder.writer.columns.expect_rows(likely);
        builder.rooted()
    }

    /// As `with_capacity`, where tags and symbols mean what they do in `earlier`. `None` if that
    /// has gathered so many names that a stream had better start afresh.
    pub fn following(earlier: &Document, nodes: usize) -> Option<Self> {
        const MAX_SHARED_BYTES: usize = 128 << 10;
        let names = &earlier.0.names;
        (names.size() <= MAX_SHARED_BYTES).then(|| Self::new(Arc::clone(names), nodes).rooted())
    }

    fn rooted(mut self) -> Self {
        self.open(NodeName::unnamed(NodeKind::Document), 0);
        self
    }

    /// Sets all that is known of the document beside its nodes.
    pub fn info(&mut self, info: impl Into<Arc<DocumentInfo>>) {
        self.info = Some(info.into());
    }

    /// The id that the next node will have.
    #[inline]
    pub fn len(&self) -> u32 {
        self.writer.len
    }

    /// How many expanded names there are.
    pub fn name_count(&self) -> usize {
        self.names.len()
    }

    /// Interns a prefix or a namespace URI.
    pub fn symbol(&mut self, text: &str) -> Symbol {
        let known = self.names.find_symbol(text);
        known.unwrap_or_else(|| Arc::make_mut(&mut self.names).add_symbol(text))
    }

    /// The text of a symbol.
    pub fn symbol_text(&self, symbol: Symbol) -> &str {
        self.names.text(symbol)
    }

    /// Interns a name.
    pub fn intern(
        &mut self,
        kind: NodeKind,
        namespace: Symbol,
        prefix: Symbol,
        local: &str,
    ) -> NodeName {
        let known = self.names.find_tag(kind, namespace, local);
        let add = || Arc::make_mut(&mut self.names).add_tag(kind, namespace, prefix, local);
        let tag = known.unwrap_or_else(add);
        NodeName { tag, other_prefix: (self.names.usual_prefix(tag) != prefix).then_some(prefix) }
    }

    /// Binds a prefix on the element that was just opened, and says whether that changed anything.
    pub fn declare(&mut self, prefix: Symbol, uri: Symbol) -> bool {
        self.scopes.declare(self.open, prefix, uri)
    }

    /// The URI that a prefix has now, empty where it has none.
    #[inline]
    pub fn resolve(&self, prefix: Symbol) -> Symbol {
        self.scopes.resolve(prefix)
    }

    /// A count that stays the same for as long as each prefix keeps its meaning.
    #[inline]
    pub fn scope_changes(&self) -> usize {
        self.scopes.changes
    }

    /// Keeps the length of the open element's written name, for [`Rows::open_markup`].
    pub fn note_name_length(&mut self, length: usize) {
        let [.., extras] = self.writer.columns.all_mut();
        extras[self.open as usize] = length as u32;
    }

    /// The prefixes that are declared now.
    pub fn prefixes(&self) -> impl Iterator<Item = &str> {
        self.scopes.prefixes().map(|prefix| self.names.text(prefix))
    }

    /// The id and the offset of each open element, from the inside out.
    pub fn open_elements(&self) -> impl Iterator<Item = (u32, usize)> {
        let columns = &self.writer.columns;
        let open = std::iter::successors(Some(self.open), |id| {
            columns.parents().get(*id as usize).copied()
        });
        open.take_while(|id| {
            columns.tags().get(*id as usize).is_some_and(|tag| *tag != NodeKind::Document.tag())
        })
        .map(|id| (id, columns.starts()[id as usize] as usize))
    }

    /// Lends the columns to a hot loop, with room for some nodes but never past `max_len` in all.
    #[inline(always)]
    pub fn rows(&mut self, max_len: usize) -> Rows<'_> {
        self.writer.make_room(16);
        Rows::new(&mut self.writer, max_len, &mut self.open, self.scopes.owner, &self.scopes.bound)
    }

    #[inline]
    fn push(&mut self, name: NodeName, start: usize, extra: u32) {
        if let Some(prefix) = name.other_prefix {
            self.sparse.other_prefixes.push((self.writer.len, prefix));
        }
        self.writer.push(name.tag, self.open, start as u32, extra);
    }

    /// Opens an element whose markup is at `start`.
    #[inline]
    pub fn open(&mut self, name: NodeName, start: usize) {
        let id = self.len();
        self.push(name, start, 0);
        self.open = id;
    }

    /// Adds a leaf whose value is these bytes of `text`, the source.
    #[inline]
    pub fn leaf(&mut self, name: NodeName, text: &str, value: Range<usize>) {
        match value.end - value.start {
            length if length < REWRITTEN as usize => self.push(name, value.start, length as u32),
            _ => self.copied_leaf(name, value.start, &text[value]),
        }
    }

    /// Adds a leaf whose value was written otherwise in the source, from `start` on.
    pub fn copied_leaf(&mut self, name: NodeName, start: usize, value: &str) {
        self.rewritten.push_str(value);
        self.push(name, start, self.sparse.rewritten_ends.len() as u32 | REWRITTEN);
        self.sparse.rewritten_ends.push(self.rewritten.len());
    }

    /// Names a node that was added unnamed. Nodes must be named in the order of their ids.
    pub fn set_name(&mut self, id: u32, name: NodeName) {
        let [tags, ..] = self.writer.columns.all_mut();
        tags[id as usize] = name.tag;
        self.sparse.other_prefixes.extend(name.other_prefix.map(|prefix| (id, prefix)));
    }

    /// Makes an attribute an ID. Attributes must be marked in the order of their ids.
    pub fn mark_id(&mut self, id: u32) {
        self.sparse.ids.push(id);
    }

    /// Makes an attribute a list of references to IDs, in the same order.
    pub fn mark_idrefs(&mut self, id: u32) {
        self.sparse.idrefs.push(id);
    }

    /// As `finish`, for a tree whose offsets point into `source`.
    pub fn finish_over(mut self, source: Source, markup: Option<&'static dyn Markup>) -> Document {
        if self.len() == 0 {
            self.open(NodeName::unnamed(NodeKind::Document), 0);
        }
        while self.open != NONE {
            self.end_element();
        }
        Document(Arc::new(Tree {
            columns: self.writer.finish(),
            text: Arc::clone(source.shared_text()),
            rewritten: self.rewritten.into(),
            names: self.names,
            scopes: self.scopes.scopes,
            sparse: self.sparse,
            source,
            markup,
            info: self.info,
            serial: next_serial(),
            id_table: OnceLock::new(),
            indexes: Indexes::default(),
        }))
    }
}
