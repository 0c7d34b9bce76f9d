//! Makes a tree of a document that roxmltree has parsed, and maps the nodes both ways.
//!
//! ```
//! use weaver_xml::roxmltree::{Adapter, Original};
//!
//! let theirs = roxmltree::Document::parse("<shelf><book>Dune</book></shelf>").unwrap();
//! let adapter = Adapter::new(&theirs, "shelf.xml")?;
//! let book = adapter.document().root().descendants().nth(1).unwrap();
//!
//! let Some(Original::Node(original)) = adapter.original(book) else { panic!() };
//! assert_eq!(original.text(), Some("Dune"));
//! assert_eq!(adapter.node(original), Some(book));
//! # Ok::<(), weaver_diag::Diagnostic>(())
//! ```

use std::fmt;

use roxmltree::{NodeId, NodeType};
use weaver_diag::{Diagnostic, Location, Source};
use weaver_xdm::{Document, NodeKind, NodeName, NodeRef, Symbol, TreeBuilder, ns};

use crate::load::too_large;
use crate::markup::XmlMarkup;
use crate::options::MAX_BYTES;
use crate::scan::name_at;

/// A roxmltree document with the tree that was made of it.
pub struct Adapter<'a, 'input> {
    theirs: &'a roxmltree::Document<'input>,
    ours: Document,
    /// By our id, their node. An attribute has its element's.
    originals: Vec<NodeId>,
    /// By their id, ours. Empty text has none.
    ids: Vec<Option<u32>>,
}

/// What a node is in the roxmltree document.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Original<'a, 'input> {
    /// The root, an element, text, a comment or a processing instruction.
    Node(roxmltree::Node<'a, 'input>),
    /// An attribute, after its element.
    Attribute(roxmltree::Node<'a, 'input>, roxmltree::Attribute<'a, 'input>),
    /// A namespace in scope, after its element. roxmltree has none for the prefix `xml`.
    Namespace(roxmltree::Node<'a, 'input>, Option<&'a roxmltree::Namespace<'input>>),
}

impl<'a, 'input> Adapter<'a, 'input> {
    /// Copies the text and the structure, once. `name` is what diagnostics call the document. It
    /// fails only where the text is longer than `u32::MAX` bytes.
    pub fn new(theirs: &'a roxmltree::Document<'input>, name: &str) -> Result<Self, Diagnostic> {
        let text = theirs.input_text();
        if text.len() > MAX_BYTES {
            return Err(too_large(text.len(), MAX_BYTES, Location::named(name)));
        }
        let count = theirs.descendants().len();
        let mut copier = Copier { text, builder: TreeBuilder::with_capacity(count) };
        let (mut originals, mut ids) = (vec![theirs.root().id()], vec![None; count]);
        ids[theirs.root().id().get_usize()] = Some(0);
        let mut open = theirs.root();
        for node in theirs.descendants().skip(1) {
            while node.parent() != Some(open)
                && let Some(outer) = open.parent()
            {
                copier.builder.end_element();
                open = outer;
            }
            let id = copier.builder.len();
            copier.add(node);
            ids[node.id().get_usize()] = (copier.builder.len() > id).then_some(id);
            originals.resize(copier.builder.len() as usize, node.id());
            if node.is_element() {
                open = node;
            }
        }
        let ours = copier.builder.finish_over(Source::new(name, text), Some(&XmlMarkup));
        Ok(Self { theirs, ours, originals, ids })
    }

    /// The tree. It owns its data, and may outlive the adapter.
    pub fn document(&self) -> &Document {
        &self.ours
    }

    /// The node for one of theirs. `None` if that is of another document, or is empty text.
    pub fn node(&self, theirs: roxmltree::Node<'_, '_>) -> Option<NodeRef<'_>> {
        let is_ours = std::ptr::addr_eq(theirs.document(), self.theirs);
        let id = self.ids.get(theirs.id().get_usize()).filter(|_| is_ours)?;
        id.map(|id| self.ours.node(id))
    }

    /// The node for an attribute of one of their elements.
    pub fn attribute(
        &self,
        element: roxmltree::Node<'_, '_>,
        attribute: roxmltree::Attribute<'_, '_>,
    ) -> Option<NodeRef<'_>> {
        let name = (attribute.namespace().unwrap_or(""), attribute.name());
        self.node(element)?
            .attributes()
            .find(|ours| (ours.namespace_uri(), ours.local_name()) == name)
    }

    /// What a node was made from. `None` if it is of another document.
    pub fn original(&self, node: NodeRef<'_>) -> Option<Original<'a, 'input>> {
        let id =
            self.originals.get(node.id() as usize).filter(|_| *node.document() == self.ours)?;
        let theirs = self.theirs.get_node(*id)?;
        Some(match node.kind() {
            NodeKind::Attribute => {
                let index = node.id() - node.parent()?.id() - 1;
                Original::Attribute(theirs, theirs.attributes().nth(index as usize)?)
            }
            NodeKind::Namespace => {
                let mut in_scope = theirs.namespaces();
                Original::Namespace(
                    theirs,
                    in_scope.find(|bound| bound.name().unwrap_or("") == node.local_name()),
                )
            }
            _ => Original::Node(theirs),
        })
    }
}

impl fmt::Debug for Adapter<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Adapter").field(&self.ours).finish()
    }
}

struct Copier<'input> {
    text: &'input str,
    builder: TreeBuilder,
}

impl Copier<'_> {
    fn add(&mut self, node: roxmltree::Node<'_, '_>) {
        let (start, text) = (node.range().start, || node.text().unwrap_or(""));
        match (node.node_type(), node.pi()) {
            (NodeType::Element, _) => self.element(node),
            (NodeType::Text, _) if !text().is_empty() => self.leaf(NodeName::TEXT, start, text()),
            (NodeType::Comment, _) => self.leaf(NodeName::COMMENT, start + "<!--".len(), text()),
            (_, Some(instruction)) => {
                let (kind, none) = (NodeKind::ProcessingInstruction, Symbol::EMPTY);
                let name = self.builder.intern(kind, none, none, instruction.target);
                self.leaf(
                    name,
                    start + "<?".len() + instruction.target.len(),
                    instruction.value.unwrap_or(""),
                );
            }
            _ => {}
        }
    }

    fn element(&mut self, element: roxmltree::Node<'_, '_>) {
        let (start, tag) = (element.range().start, element.tag_name());
        let name = self.name(NodeKind::Element, start + 1, tag.namespace(), tag.name());
        self.builder.open(name, start);
        // The builder keeps only those that differ from the parent's.
        for bound in element.namespaces() {
            self.builder.namespace(bound.name().unwrap_or(""), bound.uri());
        }
        for attribute in element.attributes() {
            let (namespace, local) = (attribute.namespace(), attribute.name());
            if (namespace, local) == (Some(ns::XML), "id") {
                self.builder.mark_id(self.builder.len());
            }
            let name = self.name(NodeKind::Attribute, attribute.range().start, namespace, local);
            self.leaf(name, attribute.range_value().start, attribute.value());
        }
    }

    /// roxmltree keeps no prefix, so that is read from the name as it is written at `start`.
    fn name(
        &mut self,
        kind: NodeKind,
        start: usize,
        namespace: Option<&str>,
        local: &str,
    ) -> NodeName {
        let prefix = name_at(self.text, start).split_once(':').map_or("", |(prefix, _)| prefix);
        let (namespace, prefix) =
            (self.builder.symbol(namespace.unwrap_or("")), self.builder.symbol(prefix));
        self.builder.intern(kind, namespace, prefix, local)
    }

    fn leaf(&mut self, name: NodeName, start: usize, value: &str) {
        let offset = value.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        if offset < self.text.len() && value.len() <= self.text.len() - offset {
            self.builder.leaf(name, self.text, offset..offset + value.len());
        } else {
            self.builder.copied_leaf(name, start, value);
        }
    }
}
