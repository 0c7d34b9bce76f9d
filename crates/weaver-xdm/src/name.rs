use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::Str;

/// The namespaces that the specifications define.
pub mod ns {
    /// Of the prefix `xml`.
    pub const XML: &str = "http://www.w3.org/XML/1998/namespace";
    /// Of namespace declarations.
    pub const XMLNS: &str = "http://www.w3.org/2000/xmlns/";
    /// Of the built-in types.
    pub const XS: &str = "http://www.w3.org/2001/XMLSchema";
    /// Of `xsi:type` and its siblings.
    pub const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";
    /// Of the standard functions.
    pub const FN: &str = "http://www.w3.org/2005/xpath-functions";
    /// Of the map functions.
    pub const MAP: &str = "http://www.w3.org/2005/xpath-functions/map";
    /// Of the array functions.
    pub const ARRAY: &str = "http://www.w3.org/2005/xpath-functions/array";
    /// Of the math functions.
    pub const MATH: &str = "http://www.w3.org/2005/xpath-functions/math";
    /// Of the W3C error codes.
    pub const ERR: &str = "http://www.w3.org/2005/xqt-errors";
    /// Of serialization parameters.
    pub const OUTPUT: &str = "http://www.w3.org/2010/xslt-xquery-serialization";

    /// The prefixes that every expression may use without binding them.
    #[doc(hidden)]
    pub const PREDECLARED: [(&str, &str); 8] = [
        ("fn", FN),
        ("xs", XS),
        ("map", MAP),
        ("array", ARRAY),
        ("math", MATH),
        ("xml", XML),
        ("xsi", XSI),
        ("err", ERR),
    ];
}

/// An expanded name, with the prefix that spelled it. Equality ignores the prefix.
#[derive(Clone)]
pub struct QName(Arc<Parts>);

struct Parts {
    namespace: Str,
    prefix: Str,
    local: Str,
}

impl QName {
    /// A name from its parts. The empty string stands for no namespace, or no prefix.
    pub fn new(namespace: impl Into<Str>, prefix: impl Into<Str>, local: impl Into<Str>) -> Self {
        let (namespace, prefix, local) = (namespace.into(), prefix.into(), local.into());
        Self(Arc::new(Parts { namespace, prefix, local }))
    }

    /// The namespace URI, or the empty string.
    #[inline]
    pub fn namespace(&self) -> &str {
        &self.0.namespace
    }

    /// The prefix, or the empty string.
    #[inline]
    pub fn prefix(&self) -> &str {
        &self.0.prefix
    }

    /// The local part.
    #[inline]
    pub fn local(&self) -> &str {
        &self.0.local
    }

    /// The name as `Q{namespace}local`.
    pub fn to_eqname(&self) -> String {
        format!("Q{{{}}}{}", self.namespace(), self.local())
    }
}

impl PartialEq for QName {
    fn eq(&self, other: &Self) -> bool {
        self.local() == other.local() && self.namespace() == other.namespace()
    }
}

impl Eq for QName {}

impl Hash for QName {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.namespace(), self.local()).hash(state);
    }
}

/// The lexical form: `prefix:local`, or `local`.
impl fmt::Display for QName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.prefix() {
            "" => f.write_str(self.local()),
            prefix => write!(f, "{prefix}:{}", self.local()),
        }
    }
}

impl fmt::Debug for QName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_eqname())
    }
}
