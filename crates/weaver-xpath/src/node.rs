use std::borrow::Cow;
use std::fmt;

use weaver_xdm::{self as xdm, NodeRef};

use crate::{Document, Location, NodeKind, Source};

/// A node of a document, which it keeps alive. Nodes compare by identity and in document order.
///
/// `Display` gives the value of an attribute, a text node or a namespace node, and any other node
/// as XML that stands alone.
///
/// ```
/// use weaver_xpath::{Document, Node, XPath};
///
/// let document = Document::parse("<shelf>\n<book id='b1'><title>Dune</title></book></shelf>")?;
/// let book: Node = XPath::compile("//book")?.evaluate(&document)?;
/// assert_eq!(book.attribute("id"), Some("b1"));
/// assert_eq!(book.location().line(), 2);
///
/// let title: Node = XPath::compile("title")?.evaluate(&book)?;
/// assert_eq!(title.to_string(), "<title>Dune</title>");
/// assert_eq!(title.parent(), Some(book));
/// # Ok::<(), weaver_xpath::Diagnostic>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(pub(crate) xdm::Node);

impl Node {
    pub(crate) fn wrap(node: NodeRef<'_>) -> Self {
        Self(node.to_node())
    }

    /// Which of the seven kinds it is.
    pub fn kind(&self) -> NodeKind {
        self.0.kind()
    }

    /// The name as it was written, with its prefix. Empty for a node without a name.
    pub fn name(&self) -> Cow<'_, str> {
        self.0.as_ref().lexical_name()
    }

    /// The name without its prefix.
    pub fn local_name(&self) -> &str {
        self.0.as_ref().local_name()
    }

    /// The name's prefix, or the empty string.
    pub fn prefix(&self) -> &str {
        self.0.as_ref().prefix()
    }

    /// The name's namespace, or the empty string.
    pub fn namespace_uri(&self) -> &str {
        self.0.as_ref().namespace_uri()
    }

    /// The string value: for an element, all the text inside it.
    pub fn text(&self) -> Cow<'_, str> {
        self.0.as_ref().string_value()
    }

    /// The value of the attribute that has this name and no namespace.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attribute_in("", name)
    }

    /// The value of the attribute that has this namespace and local name.
    pub fn attribute_in(&self, namespace: &str, local_name: &str) -> Option<&str> {
        self.0.as_ref().attribute(namespace, local_name)
    }

    /// An element's attributes.
    pub fn attributes(&self) -> impl Iterator<Item = Node> {
        self.0.as_ref().attributes().map(Node::wrap)
    }

    /// The prefix and URI of each namespace in scope on an element. The default namespace has the
    /// empty prefix.
    pub fn namespaces(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.as_ref().in_scope_namespaces()
    }

    /// The parent, which for an attribute is its element.
    pub fn parent(&self) -> Option<Node> {
        self.0.as_ref().parent().map(Node::wrap)
    }

    /// The parent, its parent, and so on up to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Node> {
        self.0.as_ref().ancestors().map(Node::wrap)
    }

    /// The children of every kind, in document order. Attributes are not children.
    pub fn children(&self) -> impl Iterator<Item = Node> {
        self.0.as_ref().children().map(Node::wrap)
    }

    /// The children, their children, and so on, in document order.
    pub fn descendants(&self) -> impl Iterator<Item = Node> {
        self.0.as_ref().descendants().map(Node::wrap)
    }

    /// The next child of the same parent.
    pub fn next_sibling(&self) -> Option<Node> {
        self.0.as_ref().next_sibling().map(Node::wrap)
    }

    /// The child of the same parent that comes just before.
    pub fn previous_sibling(&self) -> Option<Node> {
        self.0.as_ref().previous_sibling().map(Node::wrap)
    }

    /// The document that it belongs to.
    pub fn document(&self) -> Document {
        Document(self.0.document().clone())
    }

    /// Its place in the file as the author wrote it.
    pub fn location(&self) -> Location {
        self.0.as_ref().location()
    }

    /// The value of an attribute or a text node, as a source whose places lie in the file, through
    /// references and entities too. Give it to
    /// [`Compiler::compile_source`](crate::Compiler::compile_source).
    pub fn value_source(&self) -> Source {
        self.0.as_ref().value_source()
    }
}

pub(crate) fn display(node: NodeRef<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    match node.kind() {
        NodeKind::Attribute | NodeKind::Text | NodeKind::Namespace => f.pad(&node.string_value()),
        _ => weaver_xml::serialize::write_node(node, f),
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(self.0.as_ref(), f)
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
