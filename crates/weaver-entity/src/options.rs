use std::fmt;
use std::sync::Arc;

use foldhash::HashMap;

use crate::{ExternalSource, HostError, Limits, Policy, Reference, Resource};

type Resolver = dyn Fn(&Reference) -> Result<Option<String>, HostError> + Send + Sync;

/// How to read one kind of file. Keep one for source documents and another for stylesheets.
///
/// No setting changes the policy, which starts at [`Policy::XmlOnly`]. Clones are cheap.
#[derive(Clone, Default)]
pub struct Options {
    pub(crate) policy: Policy,
    pub(crate) map: Arc<HashMap<String, String>>,
    pub(crate) resolver: Option<Arc<Resolver>>,
    pub(crate) external: Option<Arc<dyn ExternalSource>>,
    pub(crate) dtd: Option<Resource>,
    pub(crate) limits: Limits,
    pub(crate) encoding: Option<Arc<str>>,
    pub(crate) lenient: bool,
    pub(crate) policy_flag: Option<&'static str>,
}

impl Options {
    /// The predefined entities only, nothing external, and the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets what a named reference may resolve to.
    pub fn policy(mut self, policy: Policy) -> Self {
        self.policy = policy;
        self
    }

    /// Adds a name to the host's map. The text is character data: never markup, and never expanded
    /// again.
    pub fn entity(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        Arc::make_mut(&mut self.map).insert(name.into(), text.into());
        self
    }

    /// Sets the host's resolver, which answers with character data, nothing or an error. It is asked
    /// once per document about each name that no declaration or map entry supplies.
    pub fn resolver(
        mut self,
        resolver: impl Fn(&Reference) -> Result<Option<String>, HostError> + Send + Sync + 'static,
    ) -> Self {
        self.resolver = Some(Arc::new(resolver));
        self
    }

    /// Sets where external DTDs and entities come from.
    pub fn external(mut self, source: Arc<dyn ExternalSource>) -> Self {
        self.external = Some(source);
        self
    }

    /// Sets the external subset, in place of the one that a document names, if it names any.
    pub fn dtd(mut self, declarations: Resource) -> Self {
        self.dtd = Some(declarations);
        self
    }

    /// Sets how far entities may grow a document.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Reads documents in this encoding whatever their label says. A byte-order mark still wins,
    /// and external entities keep their own labels.
    pub fn encoding(mut self, name: impl Into<Arc<str>>) -> Self {
        self.encoding = Some(name.into());
        self
    }

    /// Reads through two common slips with a warning: blank space before the XML declaration, and a
    /// UTF-16 label on bytes that are plainly UTF-8.
    pub fn lenient(mut self, lenient: bool) -> Self {
        self.lenient = lenient;
        self
    }

    /// The command's flag that hints name for the policy, if not `--entities`. Unstable.
    #[doc(hidden)]
    pub fn policy_flag(mut self, flag: &'static str) -> Self {
        self.policy_flag = Some(flag);
        self
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("policy", &self.policy)
            .field("dtd", &self.dtd)
            .field("limits", &self.limits)
            .field("encoding", &self.encoding)
            .field("lenient", &self.lenient)
            .finish_non_exhaustive()
    }
}
