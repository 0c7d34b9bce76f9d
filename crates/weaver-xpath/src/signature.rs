use std::fmt;
use std::sync::Arc;

use weaver_xdm as xdm;

/// A function that expressions can call. `Display` gives its parameters and types too, as in
/// `fn:upper-case($arg as xs:string?) as xs:string`.
#[derive(Clone)]
pub struct Signature {
    name: String,
    declared: Arc<xdm::Signature>,
}

impl Signature {
    pub(crate) fn new(declared: Arc<xdm::Signature>) -> Self {
        Self { name: declared.name.to_string(), declared }
    }

    /// The name with its usual prefix, such as `fn:contains`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How many arguments it takes. Only `fn:concat` also takes more.
    pub fn arity(&self) -> usize {
        self.declared.parameter_names.len()
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.declared, f)
    }
}

impl fmt::Debug for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
