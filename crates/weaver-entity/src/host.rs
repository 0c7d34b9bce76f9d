//! What the host supplies: answers for names, and the bytes of external entities.

use std::error::Error;
use std::fmt;
use std::sync::Arc;

use weaver_diag::Location;

/// A host's own error. It becomes the cause of a `WEAVER_XML_ENTITY_RESOLVER_FAILED` diagnostic.
pub type HostError = Box<dyn Error + Send + Sync>;

/// The first reference to a name in a document, as a resolver is asked about it.
#[derive(Clone, Debug)]
pub struct Reference {
    pub(crate) name: String,
    pub(crate) location: Location,
}

impl Reference {
    /// The name, without `&` and `;`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name that was given for the file that holds the reference.
    pub fn source_uri(&self) -> &str {
        self.location.source().name()
    }

    /// UTF-8 bytes from the start of the decoded file.
    pub fn offset(&self) -> u64 {
        self.location.start()
    }

    /// The line, from 1.
    pub fn line(&self) -> u64 {
        self.location.line()
    }

    /// The column, from 1, in characters.
    pub fn column(&self) -> u64 {
        self.location.column()
    }
}

/// Supplies external DTDs and entities. Without one, none is read.
pub trait ExternalSource: Send + Sync {
    /// The bytes of an external entity, which are decoded by their own label.
    fn load(&self, id: &ExternalId) -> Result<Resource, Unavailable>;
}

impl<F> ExternalSource for F
where
    F: Fn(&ExternalId) -> Result<Resource, Unavailable> + Send + Sync,
{
    fn load(&self, id: &ExternalId) -> Result<Resource, Unavailable> {
        self(id)
    }
}

/// How a document names an external DTD or entity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ExternalId {
    pub(crate) public_id: Option<String>,
    pub(crate) system_id: String,
    pub(crate) base_uri: Option<Arc<str>>,
    pub(crate) is_module: bool,
}

impl ExternalId {
    /// The public identifier, with its white space collapsed.
    pub fn public_id(&self) -> Option<&str> {
        self.public_id.as_deref()
    }

    /// The system identifier as written. It may be relative, and is the document's own text: do not
    /// trust it.
    pub fn system_id(&self) -> &str {
        &self.system_id
    }

    /// The URI of the file that holds the declaration.
    pub fn base_uri(&self) -> Option<&str> {
        self.base_uri.as_deref()
    }

    /// Whether this is a parameter entity whose system identifier stands in the very text of the
    /// external file at [`base_uri`](Self::base_uri). No document can have put it there, so a host
    /// that trusts that file may trust its modules.
    pub fn is_module(&self) -> bool {
        self.is_module
    }
}

/// The bytes of a DTD or an external entity. Clones share them.
#[derive(Clone)]
pub struct Resource {
    pub(crate) name: Arc<str>,
    pub(crate) uri: Option<Arc<str>>,
    pub(crate) bytes: Arc<Vec<u8>>,
}

impl Resource {
    /// Messages show `name` for places in these bytes.
    pub fn new(name: impl Into<Arc<str>>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), uri: None, bytes: Arc::new(bytes.into()) }
    }

    /// Sets the base URI of the declarations in it. Resources with one URI are taken to be one file.
    pub fn with_uri(mut self, uri: impl Into<Arc<str>>) -> Self {
        self.uri = Some(uri.into());
        self
    }

    /// The name that messages show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

impl fmt::Debug for Resource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Resource").field(&self.name).finish()
    }
}

/// Why an [`ExternalSource`] gave nothing. For a DTD or a parameter entity, this is no error until
/// something from it is needed.
#[derive(Clone, Debug)]
pub struct Unavailable(pub(crate) Why);

#[derive(Clone, Debug)]
pub(crate) enum Why {
    Refused(String),
    Failed(Arc<dyn Error + Send + Sync>),
}

impl Unavailable {
    /// The host does not allow it. The reason is a clause, such as "it is not a local file".
    pub fn refused(reason: impl Into<String>) -> Self {
        Self(Why::Refused(reason.into()))
    }

    /// The host tried and could not.
    pub fn failed(error: impl Into<HostError>) -> Self {
        Self(Why::Failed(error.into().into()))
    }
}

impl fmt::Display for Unavailable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Why::Refused(reason) => f.write_str(reason),
            Why::Failed(error) => error.fmt(f),
        }
    }
}

impl Error for Unavailable {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match &self.0 {
            Why::Refused(_) => None,
            Why::Failed(error) => error.source(),
        }
    }
}
