use std::fmt;
use std::str::FromStr;

use weaver_diag::wording::quote;

use crate::tables::Table;

/// What a named reference may resolve to. The first match wins, and the five predefined entities
/// always come first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Policy {
    /// Nothing else.
    #[default]
    XmlOnly,
    /// Entities declared in the document, or in a DTD that the host supplies.
    DeclaredOnly,
    /// The host's map, then the host's resolver.
    CustomMap,
    /// Declared entities, the host's map, the host's resolver, then the HTML named characters.
    HtmlCompat,
    /// Declared entities, the host's map, the host's resolver, then the ISO 8879 and 9573 sets.
    Iso8879Compat,
}

impl Policy {
    /// Every policy.
    pub const ALL: &[Policy] = &[
        Policy::XmlOnly,
        Policy::DeclaredOnly,
        Policy::CustomMap,
        Policy::HtmlCompat,
        Policy::Iso8879Compat,
    ];

    /// The name in messages and on the command line, such as `xml-only`.
    pub fn as_str(self) -> &'static str {
        match self {
            Policy::XmlOnly => "xml-only",
            Policy::DeclaredOnly => "declared-only",
            Policy::CustomMap => "custom-map",
            Policy::HtmlCompat => "html-compat",
            Policy::Iso8879Compat => "iso8879-compat",
        }
    }

    pub(crate) fn allows_declared(self) -> bool {
        !matches!(self, Policy::XmlOnly | Policy::CustomMap)
    }

    pub(crate) fn allows_host(self) -> bool {
        !matches!(self, Policy::XmlOnly | Policy::DeclaredOnly)
    }

    pub(crate) fn table(self) -> Option<Table> {
        Table::ALL.into_iter().find(|table| table.policy() == self)
    }
}

impl fmt::Display for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for Policy {
    type Err = UnknownPolicy;

    fn from_str(name: &str) -> Result<Self, UnknownPolicy> {
        let known = Policy::ALL.iter().find(|policy| policy.as_str() == name);
        known.copied().ok_or_else(|| UnknownPolicy(name.to_owned()))
    }
}

/// A name that is not that of a [`Policy`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownPolicy(String);

impl fmt::Display for UnknownPolicy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Policy::ALL.iter().map(|policy| policy.as_str()).collect();
        write!(f, "{} is not an entity policy; they are {}", quote(&self.0), names.join(", "))
    }
}

impl std::error::Error for UnknownPolicy {}
