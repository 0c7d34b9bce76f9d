//! What a DTD declares beside the tree.

/// A notation that the document's DTD declares.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notation {
    /// Its name.
    pub name: String,
    /// Its public identifier.
    pub public_id: Option<String>,
    /// Its system identifier.
    pub system_id: Option<String>,
}

impl Notation {
    #[doc(hidden)]
    pub fn new(name: &str, public_id: Option<&str>, system_id: Option<&str>) -> Self {
        let (public_id, system_id) = (public_id.map(Into::into), system_id.map(Into::into));
        Self { name: name.into(), public_id, system_id }
    }
}

/// An entity that the document's DTD declares with `NDATA`, such as a picture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnparsedEntity {
    /// Its name.
    pub name: String,
    /// Its public identifier.
    pub public_id: Option<String>,
    /// Its system identifier.
    pub system_id: String,
    /// The name of its notation.
    pub notation: String,
}

impl UnparsedEntity {
    #[doc(hidden)]
    pub fn new(name: &str, public_id: Option<&str>, system_id: &str, notation: &str) -> Self {
        let (name, public_id) = (name.into(), public_id.map(Into::into));
        Self { name, public_id, system_id: system_id.into(), notation: notation.into() }
    }
}
