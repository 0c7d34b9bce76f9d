/// What a DTD says that the expanded text cannot.
#[derive(Clone, Debug, Default)]
pub struct Dtd {
    pub(super) ids: Vec<(String, String)>,
    pub(super) idrefs: Vec<(String, String)>,
    pub(super) notations: Vec<Notation>,
    pub(super) unparsed_entities: Vec<UnparsedEntity>,
}

impl Dtd {
    /// The element and attribute names, as written, of each attribute of type ID.
    pub fn id_attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.ids.iter().map(|(element, attribute)| (element.as_str(), attribute.as_str()))
    }

    /// The element and attribute names, as written, of each attribute of type IDREF or IDREFS.
    pub fn idref_attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.idrefs.iter().map(|(element, attribute)| (element.as_str(), attribute.as_str()))
    }

    /// The notations, in the order of their declarations.
    pub fn notations(&self) -> &[Notation] {
        &self.notations
    }

    /// The unparsed (NDATA) entities, in the order of their declarations.
    pub fn unparsed_entities(&self) -> &[UnparsedEntity] {
        &self.unparsed_entities
    }
}

/// A declared format of unparsed entities.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Notation {
    pub(super) name: String,
    pub(super) public_id: Option<String>,
    pub(super) system_id: Option<String>,
}

impl Notation {
    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The public identifier.
    pub fn public_id(&self) -> Option<&str> {
        self.public_id.as_deref()
    }

    /// The system identifier as written.
    pub fn system_id(&self) -> Option<&str> {
        self.system_id.as_deref()
    }
}

/// A file that the document names but does not include, such as an illustration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnparsedEntity {
    pub(super) name: String,
    pub(super) id: crate::ExternalId,
    pub(super) notation: String,
}

impl UnparsedEntity {
    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The public identifier.
    pub fn public_id(&self) -> Option<&str> {
        self.id.public_id()
    }

    /// The system identifier as written.
    pub fn system_id(&self) -> &str {
        self.id.system_id()
    }

    /// The URI of the file that declares it, against which the system identifier resolves.
    pub fn base_uri(&self) -> Option<&str> {
        self.id.base_uri()
    }

    /// The name of its notation.
    pub fn notation(&self) -> &str {
        &self.notation
    }
}
