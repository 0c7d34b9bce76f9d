use std::sync::Arc;

use weaver_xdm as xdm;

use crate::{Document, Fault, ParseOptions, Resource, Sequence};

/// Everything outside an expression that it can reach. Each method's default denies access.
///
/// URIs arrive absolute wherever there is a base URI. An evaluation asks for each resource once,
/// and gives a fault the code that the calling function requires.
///
/// ```
/// use std::sync::Arc;
/// use weaver_xpath::{Context, Fault, Host, Resource, XPath, fault};
///
/// struct Rates;
///
/// impl Host for Rates {
///     fn read(&self, uri: &str) -> Result<Resource, Fault> {
///         match uri {
///             "app:rates" => Ok(Resource::new("<rates vat='20'/>")),
///             _ => Err(fault!(FODC0002, "only `app:rates` may be read")),
///         }
///     }
/// }
///
/// let xpath = XPath::compile("doc('app:rates')/rates/@vat")?;
/// assert_eq!(xpath.evaluate_with::<i64>((), &Context::new().host(Arc::new(Rates)))?, 20);
/// assert!(xpath.evaluate::<i64>(()).is_err());
/// # Ok::<(), weaver_xpath::Diagnostic>(())
/// ```
pub trait Host: Send + Sync {
    /// The bytes for `fn:doc`, `fn:unparsed-text` and `fn:json-doc`.
    fn read(&self, uri: &str) -> Result<Resource, Fault> {
        weaver_fn::Host::read(&Sealed, uri)
    }

    /// A document for `fn:doc` that is loaded already. With `None`, the bytes from
    /// [`read`](Self::read) are parsed.
    fn document(&self, _uri: &str) -> Result<Option<Document>, Fault> {
        Ok(None)
    }

    /// The URIs in a collection, or in the default one.
    fn uri_collection(&self, uri: Option<&str>) -> Result<Vec<String>, Fault> {
        weaver_fn::Host::uri_collection(&Sealed, uri)
    }

    /// The items for `fn:collection`. With `None`, they are the documents at the URIs from
    /// [`uri_collection`](Self::uri_collection).
    fn collection(&self, _uri: Option<&str>) -> Result<Option<Sequence>, Fault> {
        Ok(None)
    }

    /// The name and value of each variable that `fn:environment-variable` may read.
    fn environment_variables(&self) -> Vec<(String, String)> {
        Vec::new()
    }

    /// Receives what `fn:trace` is given.
    fn trace(&self, _label: &str, _value: &Sequence) {}
}

/// Lends the engine's own refusals to the defaults above.
struct Sealed;

impl weaver_fn::Host for Sealed {}

/// A host as the engine sees it, in the data model's own types.
pub(crate) struct Adapter(pub(crate) Arc<dyn Host>);

impl weaver_fn::Host for Adapter {
    fn read(&self, uri: &str) -> Result<Resource, Fault> {
        self.0.read(uri)
    }

    fn document(&self, uri: &str, options: &ParseOptions) -> Result<xdm::Document, Fault> {
        match self.0.document(uri)? {
            Some(document) => Ok(document.0),
            None => self.read(uri)?.parse(uri, options),
        }
    }

    fn uri_collection(&self, uri: Option<&str>) -> Result<Vec<String>, Fault> {
        self.0.uri_collection(uri)
    }

    fn collection(&self, uri: Option<&str>) -> Result<Option<xdm::Sequence>, Fault> {
        Ok(self.0.collection(uri)?.map(|items| items.0))
    }

    fn environment_variable(&self, name: &str) -> Option<String> {
        let mut variables = self.0.environment_variables().into_iter();
        variables.find(|(known, _)| known == name).map(|(_, value)| value)
    }

    fn environment_variable_names(&self) -> Vec<String> {
        self.0.environment_variables().into_iter().map(|(name, _)| name).collect()
    }

    fn trace(&self, label: &str, value: &xdm::Sequence) {
        self.0.trace(label, &Sequence(value.clone()));
    }
}
