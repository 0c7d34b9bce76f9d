use std::sync::Arc;

/// How a document is loaded. By default only the five predefined entities are allowed, nothing is
/// read but the bytes that are given, and the only limit is the tree's own, 4 GiB of text.
#[derive(Clone, Debug)]
pub struct ParseOptions {
    pub(crate) entities: weaver_entity::Options,
    pub(crate) base_uri: Option<Arc<str>>,
    pub(crate) document_uri: Option<Arc<str>>,
    pub(crate) max_bytes: usize,
    pub(crate) max_depth: usize,
    pub(crate) max_nodes: usize,
}

/// Offsets are `u32`.
pub(crate) const MAX_BYTES: usize = u32::MAX as usize;

impl ParseOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self {
            entities: weaver_entity::Options::new(),
            base_uri: None,
            document_uri: None,
            max_bytes: MAX_BYTES,
            max_depth: usize::MAX,
            max_nodes: usize::MAX,
        }
    }

    /// Sets the entity policy and its limits, the encoding, and where DTDs come from.
    pub fn entities(mut self, entities: weaver_entity::Options) -> Self {
        self.entities = entities;
        self
    }

    /// What [`entities`](Self::entities) set.
    pub fn entity_options(&self) -> &weaver_entity::Options {
        &self.entities
    }

    /// Sets what relative URIs are resolved against, those of the DTD too. By default it is the
    /// document URI.
    pub fn base_uri(mut self, uri: impl AsRef<str>) -> Self {
        self.base_uri = Some(uri.as_ref().into());
        self
    }

    /// Sets the URI that the document was fetched from, which `fn:document-uri` gives.
    pub fn document_uri(mut self, uri: impl AsRef<str>) -> Self {
        self.document_uri = Some(uri.as_ref().into());
        self
    }

    /// Refuses a document of more UTF-8 bytes than this once its entities are expanded. A stream
    /// checks it after each read, against what it holds of a record that has not ended yet. The
    /// limit is never more than `u32::MAX`.
    pub fn max_bytes(mut self, bytes: usize) -> Self {
        self.max_bytes = bytes.min(MAX_BYTES);
        self
    }

    /// Refuses elements that are nested deeper than this. The root element is at depth 1.
    pub fn max_depth(mut self, depth: usize) -> Self {
        self.max_depth = depth;
        self
    }

    /// Refuses a document, or a record of a stream, of more nodes than this. Attributes count,
    /// and namespace nodes do not.
    pub fn max_nodes(mut self, nodes: usize) -> Self {
        self.max_nodes = nodes;
        self
    }

    /// The same options for another document. Unstable.
    #[doc(hidden)]
    pub fn without_uris(self) -> Self {
        Self { base_uri: None, document_uri: None, ..self }
    }

    pub(crate) fn effective_base_uri(&self) -> Option<&Arc<str>> {
        self.base_uri.as_ref().or(self.document_uri.as_ref())
    }
}

impl Default for ParseOptions {
    fn default() -> Self {
        Self::new()
    }
}
