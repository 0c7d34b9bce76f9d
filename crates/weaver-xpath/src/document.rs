use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use weaver_xdm as xdm;

use crate::{Diagnostic, Node, NodeKind, ParseOptions, Source, entity};

/// A loaded XML document. Clones share it, and it lives as long as any of its nodes.
///
/// ```
/// use weaver_xpath::Document;
///
/// let document = Document::parse("<list><item/></list>")?;
/// assert_eq!(document.root_element().unwrap().name(), "list");
/// # Ok::<(), weaver_xpath::Diagnostic>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Document(pub(crate) xdm::Document);

impl Document {
    /// Parses text with the default options. It is decoded already, so the encoding that its XML
    /// declaration names does not count.
    pub fn parse(text: impl Into<String>) -> Result<Self, Diagnostic> {
        let options = ParseOptions::new().entities(entity::Options::new().encoding("UTF-8"));
        Self::load(text.into(), "document", &options)
    }

    /// Decodes and parses the bytes of a file, which diagnostics call `name`.
    ///
    /// The document keeps a `Vec<u8>` or a `String` without copying it.
    pub fn load(
        bytes: impl Into<Vec<u8>>,
        name: &str,
        options: &ParseOptions,
    ) -> Result<Self, Diagnostic> {
        weaver_xml::parse(bytes.into(), name, options).map(Self)
    }

    /// Parses what [`entity::preprocess_async`] or its kin gave. The entity options in `options`
    /// do not count.
    pub fn from_preprocessed(
        text: &entity::Preprocessed,
        options: &ParseOptions,
    ) -> Result<Self, Diagnostic> {
        weaver_xml::parse_preprocessed(text, options).map(Self)
    }

    /// The node at the top, which for a loaded document is the document node.
    pub fn root(&self) -> Node {
        Node::wrap(self.0.root())
    }

    /// The outermost element. Only a fragment may lack one.
    pub fn root_element(&self) -> Option<Node> {
        self.0.root_element().map(Node::wrap)
    }

    /// The element whose `xml:id`, or attribute of type `ID` in the DTD, has this value.
    pub fn element_by_id(&self, id: &str) -> Option<Node> {
        self.0.element_by_id(id).map(Node::wrap)
    }

    /// The text that was parsed, under the document's name.
    pub fn source(&self) -> &Source {
        self.0.source()
    }

    /// The slips that loading read through.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.0.warnings()
    }

    /// The namespace and local part of each distinct name of an element, in order.
    #[doc(hidden)]
    pub fn element_names(&self) -> Vec<(&str, &str)> {
        self.names_of(NodeKind::Element)
    }

    /// The namespace and local part of each distinct name of an attribute, in order.
    #[doc(hidden)]
    pub fn attribute_names(&self) -> Vec<(&str, &str)> {
        self.names_of(NodeKind::Attribute)
    }

    fn names_of(&self, kind: NodeKind) -> Vec<(&str, &str)> {
        let names = self.0.names().filter(|(tag, ..)| kind.has_tag(*tag));
        let names: BTreeSet<_> = names.map(|(_, namespace, local)| (namespace, local)).collect();
        names.into_iter().collect()
    }
}

impl FromStr for Document {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Self::parse(text)
    }
}

/// The document as XML.
impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
