use weaver_diag::{Fault, fault};
use weaver_xdm::{Document, Sequence};
use weaver_xml::ParseOptions;

/// Everything outside an expression that it can reach. Each method's default denies access.
///
/// URIs arrive absolute wherever there is a base URI. The calling function sets the code of a
/// fault, and sees to it that one evaluation asks for each resource at most once as a document,
/// and once as text.
pub trait Host: Send + Sync {
    /// The bytes for `doc`, `unparsed-text` and `json-doc`.
    fn read(&self, uri: &str) -> Result<Resource, Fault> {
        Err(denied(&format!("`{uri}`")))
    }

    /// The document for `doc`, by default parsed from what [`read`](Self::read) gives. A host that
    /// has it loaded already can give that one. `options` are the evaluation's source options.
    fn document(&self, uri: &str, options: &ParseOptions) -> Result<Document, Fault> {
        self.read(uri)?.parse(uri, options)
    }

    /// The URIs in a collection, or in the default one.
    fn uri_collection(&self, uri: Option<&str>) -> Result<Vec<String>, Fault> {
        Err(denied(&uri.map_or("the default collection".to_owned(), |uri| format!("`{uri}`"))))
    }

    /// The items of a collection. `None` stands for the document at each of its URIs.
    fn collection(&self, _uri: Option<&str>) -> Result<Option<Sequence>, Fault> {
        Ok(None)
    }

    /// The value for `environment-variable`.
    fn environment_variable(&self, _name: &str) -> Option<String> {
        None
    }

    /// The names for `available-environment-variables`.
    fn environment_variable_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// Receives what `trace` is given.
    fn trace(&self, _label: &str, _value: &Sequence) {}
}

fn denied(what: &str) -> Fault {
    fault!(FODC0002, "reading {what} is not allowed").with_hint_for(
        "grant access with a `Host`, such as `FileHost`",
        "leave out `--no-files` to let expressions read local files",
    )
}

/// The host that grants nothing.
pub(crate) struct Sealed;

impl Host for Sealed {}

/// Bytes from the host, with what it knows of them.
#[derive(Clone, Debug, Default)]
pub struct Resource {
    pub(crate) bytes: Vec<u8>,
    pub(crate) encoding: Option<String>,
    pub(crate) media_type: Option<String>,
}

impl Resource {
    /// Bytes of which nothing else is known.
    pub fn new(bytes: impl Into<Vec<u8>>) -> Self {
        Self { bytes: bytes.into(), ..Self::default() }
    }

    /// The bytes, for a host that passes on what another has read.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Names the encoding, as a `charset` parameter would.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Names the media type, such as `application/xml`.
    pub fn media_type(self, media_type: impl Into<String>) -> Self {
        Self { media_type: Some(media_type.into()), ..self }
    }

    /// Loads the bytes as the XML document at `uri`.
    #[doc(hidden)]
    pub fn parse(self, uri: &str, options: &ParseOptions) -> Result<Document, Fault> {
        let mut options = options.clone().base_uri(uri).document_uri(uri);
        if let Some(label) = self.encoding {
            let entities = options.entity_options().clone().encoding(label);
            options = options.entities(entities);
        }
        Ok(weaver_xml::parse(self.bytes, uri, &options)?)
    }
}
