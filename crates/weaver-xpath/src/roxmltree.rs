//! Queries on a document that roxmltree has parsed, with results that map back to its nodes.
//!
//! ```
//! use weaver_xpath::roxmltree::{Adapter, Original};
//! use weaver_xpath::{Node, XPath};
//!
//! let theirs = roxmltree::Document::parse("<list><item>a</item><item>b</item></list>")?;
//! let adapter = Adapter::new(&theirs, "list.xml")?;
//! let last: Node = XPath::compile("//item[last()]")?.evaluate(&adapter.document())?;
//!
//! let Some(Original::Node(item)) = adapter.original(&last) else { unreachable!() };
//! assert_eq!(item.text(), Some("b"));
//! assert_eq!(adapter.node(item), Some(last));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::fmt;

pub use weaver_xml::roxmltree::Original;

use crate::{Diagnostic, Document, Node};

/// A roxmltree document, with the [`Document`] that was made of it.
pub struct Adapter<'a, 'input>(weaver_xml::roxmltree::Adapter<'a, 'input>);

impl<'a, 'input> Adapter<'a, 'input> {
    /// Copies the text and the structure, once. `name` is what diagnostics call the document.
    pub fn new(theirs: &'a ::roxmltree::Document<'input>, name: &str) -> Result<Self, Diagnostic> {
        weaver_xml::roxmltree::Adapter::new(theirs, name).map(Self)
    }

    /// The document to query. It owns its data, and may outlive the adapter.
    pub fn document(&self) -> Document {
        Document(self.0.document().clone())
    }

    /// The node for one of roxmltree's. `None` if that is of another document, or is empty text.
    pub fn node(&self, theirs: ::roxmltree::Node<'_, '_>) -> Option<Node> {
        self.0.node(theirs).map(Node::wrap)
    }

    /// The node for an attribute of one of roxmltree's elements.
    pub fn attribute(
        &self,
        element: ::roxmltree::Node<'_, '_>,
        attribute: ::roxmltree::Attribute<'_, '_>,
    ) -> Option<Node> {
        self.0.attribute(element, attribute).map(Node::wrap)
    }

    /// What a node was made from. `None` if it is of another document.
    pub fn original(&self, node: &Node) -> Option<Original<'a, 'input>> {
        self.0.original(node.0.as_ref())
    }
}

impl fmt::Debug for Adapter<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Adapter").field(self.0.document()).finish()
    }
}
