use std::collections::BTreeMap;

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::QName;

/// An output method.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// A well-formed document or external entity.
    #[default]
    Xml,
    /// XML that an HTML browser also reads.
    Xhtml,
    /// HTML 5, or HTML 4 for a lower version.
    Html,
    /// The text alone, with no escaping.
    Text,
    /// One JSON value.
    Json,
    /// Any value, in a form close to XPath's own syntax.
    Adaptive,
}

impl Method {
    /// The method that the specification calls `name`.
    pub fn from_name(name: &str) -> Option<Method> {
        Some(match name {
            "xml" => Method::Xml,
            "xhtml" => Method::Xhtml,
            "html" => Method::Html,
            "text" => Method::Text,
            "json" => Method::Json,
            "adaptive" => Method::Adaptive,
            _ => return None,
        })
    }

    /// As [`from_name`](Self::from_name), for a name that a user gave as `parameter`.
    #[doc(hidden)]
    pub fn for_parameter(parameter: &str, name: &str) -> Result<Method, Fault> {
        let known = "`xml`, `xhtml`, `html`, `text`, `json` or `adaptive`";
        Method::from_name(name).ok_or_else(|| invalid(parameter, name, known))
    }
}

/// Serialization parameters. Each setter bears the name that the specification gives it.
///
/// The defaults are those of `fn:serialize`: the XML method, UTF-8, no XML declaration and no
/// indentation. Values are checked when they are used.
#[derive(Clone, Debug)]
#[must_use]
pub struct Parameters {
    pub(super) allow_duplicate_names: bool,
    pub(super) byte_order_mark: bool,
    pub(super) cdata_section_elements: Vec<QName>,
    pub(super) character_map: BTreeMap<char, String>,
    pub(super) doctype_public: Option<String>,
    pub(super) doctype_system: Option<String>,
    pub(super) encoding: String,
    pub(super) escape_uri_attributes: bool,
    pub(super) html_version: Option<f64>,
    pub(super) include_content_type: bool,
    pub(super) indent: bool,
    pub(super) item_separator: Option<String>,
    pub(super) json_node_output_method: Method,
    pub(super) media_type: Option<String>,
    pub(super) method: Method,
    pub(super) normalization_form: Option<String>,
    pub(super) omit_xml_declaration: bool,
    pub(super) standalone: Option<bool>,
    pub(super) suppress_indentation: Vec<QName>,
    pub(super) undeclare_prefixes: bool,
    pub(super) version: Option<String>,
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            allow_duplicate_names: false,
            byte_order_mark: false,
            cdata_section_elements: Vec::new(),
            character_map: BTreeMap::new(),
            doctype_public: None,
            doctype_system: None,
            encoding: "UTF-8".to_owned(),
            escape_uri_attributes: true,
            html_version: None,
            include_content_type: true,
            indent: false,
            item_separator: None,
            json_node_output_method: Method::Xml,
            media_type: None,
            method: Method::Xml,
            normalization_form: None,
            omit_xml_declaration: true,
            standalone: None,
            suppress_indentation: Vec::new(),
            undeclare_prefixes: false,
            version: None,
        }
    }
}

impl Parameters {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether two keys of a map may give the same name in JSON.
    pub fn allow_duplicate_names(self, allow_duplicate_names: bool) -> Self {
        Self { allow_duplicate_names, ..self }
    }

    /// Whether Unicode bytes start with a byte-order mark.
    pub fn byte_order_mark(self, byte_order_mark: bool) -> Self {
        Self { byte_order_mark, ..self }
    }

    /// The elements whose text is written in CDATA sections.
    pub fn cdata_section_elements(self, names: impl IntoIterator<Item = QName>) -> Self {
        Self { cdata_section_elements: names.into_iter().collect(), ..self }
    }

    /// The public identifier of the document type. The empty string stands for none.
    pub fn doctype_public(self, id: impl Into<String>) -> Self {
        Self { doctype_public: Some(id.into()).filter(|id| !id.is_empty()), ..self }
    }

    /// The system identifier of the document type. The empty string stands for none.
    pub fn doctype_system(self, id: impl Into<String>) -> Self {
        Self { doctype_system: Some(id.into()).filter(|id| !id.is_empty()), ..self }
    }

    /// The name of the encoding.
    pub fn encoding(self, name: impl Into<String>) -> Self {
        Self { encoding: name.into(), ..self }
    }

    /// Whether non-ASCII characters in HTML's URI attributes are percent-encoded.
    pub fn escape_uri_attributes(self, escape_uri_attributes: bool) -> Self {
        Self { escape_uri_attributes, ..self }
    }

    /// The version of HTML, from 1 to 5. Without it the HTML method follows
    /// [`version`](Self::version) or else writes HTML 5, and the XHTML method writes XHTML 1.
    pub fn html_version(self, version: f64) -> Self {
        Self { html_version: Some(version), ..self }
    }

    /// Whether HTML's `head` gets a `meta` element that names the encoding.
    pub fn include_content_type(self, include_content_type: bool) -> Self {
        Self { include_content_type, ..self }
    }

    /// Whether to indent, by two spaces a level. Mixed content stays as it is.
    pub fn indent(self, indent: bool) -> Self {
        Self { indent, ..self }
    }

    /// The text between items.
    pub fn item_separator(self, separator: impl Into<String>) -> Self {
        Self { item_separator: Some(separator.into()), ..self }
    }

    /// How the JSON method turns a node into a string.
    pub fn json_node_output_method(self, json_node_output_method: Method) -> Self {
        Self { json_node_output_method, ..self }
    }

    /// The media type that the added `meta` element names.
    pub fn media_type(self, media_type: impl Into<String>) -> Self {
        Self { media_type: Some(media_type.into()), ..self }
    }

    /// The output method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// `none`, or with the `icu` feature `NFC`, `NFD`, `NFKC`, `NFKD` or `fully-normalized`.
    pub fn normalization_form(self, form: impl Into<String>) -> Self {
        Self { normalization_form: Some(form.into()).filter(|form| form != "none"), ..self }
    }

    /// Whether to leave out the XML declaration.
    pub fn omit_xml_declaration(self, omit_xml_declaration: bool) -> Self {
        Self { omit_xml_declaration, ..self }
    }

    /// What the XML declaration says of `standalone`, if anything.
    pub fn standalone(self, standalone: Option<bool>) -> Self {
        Self { standalone, ..self }
    }

    /// The elements whose content is never indented.
    pub fn suppress_indentation(self, names: impl IntoIterator<Item = QName>) -> Self {
        Self { suppress_indentation: names.into_iter().collect(), ..self }
    }

    /// Whether to write `xmlns:p=""` where a prefix goes out of scope. Needs XML 1.1.
    pub fn undeclare_prefixes(self, undeclare_prefixes: bool) -> Self {
        Self { undeclare_prefixes, ..self }
    }

    /// Characters of text and attribute values, each with the text to write for it unescaped.
    pub fn use_character_maps(self, map: impl IntoIterator<Item = (char, String)>) -> Self {
        Self { character_map: map.into_iter().collect(), ..self }
    }

    /// The version of XML, `1.0` or `1.1`, or that of HTML.
    pub fn version(self, version: impl Into<String>) -> Self {
        Self { version: Some(version.into()), ..self }
    }

    /// Checks each value against its own domain.
    pub(super) fn check(&self) -> Result<(), Fault> {
        let is_public_id =
            |c: char| c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c);
        if let Some(id) = self.doctype_public.as_ref().filter(|id| !id.chars().all(is_public_id)) {
            return Err(invalid("doctype-public", id, "a public identifier"));
        }
        let has_both_quotes = |id: &&String| id.contains('"') && id.contains('\'');
        if let Some(id) = self.doctype_system.as_ref().filter(has_both_quotes) {
            return Err(invalid("doctype-system", id, "text with one kind of quote at most"));
        }
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || "._-".contains(c);
        if !(self.encoding.starts_with(|c: char| c.is_ascii_alphabetic())
            && self.encoding.chars().all(is_in_name))
        {
            return Err(invalid("encoding", &self.encoding, "the name of an encoding"));
        }
        let is_no_token = |form: &&String| !weaver_xdm::chars::is_nmtoken(form);
        if let Some(form) = self.normalization_form.as_ref().filter(is_no_token) {
            return Err(invalid("normalization-form", form, "a name such as `NFC`"));
        }
        let node_method = match self.json_node_output_method {
            Method::Json => "json",
            Method::Adaptive => "adaptive",
            _ => return Ok(()),
        };
        Err(invalid("json-node-output-method", node_method, "`xml`, `xhtml`, `html` or `text`"))
    }
}

pub(super) fn invalid(parameter: &str, value: &str, needed: &str) -> Fault {
    fault!(SEPM0016, "the parameter `{parameter}` is {}, but must be {needed}", quote(value))
}
