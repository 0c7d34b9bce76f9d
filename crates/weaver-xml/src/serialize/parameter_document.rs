//! Parameters from an `output:serialization-parameters` element, checked as its schema would.

use std::collections::BTreeMap;

use foldhash::HashSet;
use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::chars::{is_ncname, is_space, split_qname, trim_space};
use weaver_xdm::{NodeKind, NodeRef, QName, ns};

use super::parameters::invalid;
use super::{Method, Parameters};

impl Parameters {
    /// The parameters that an `output:serialization-parameters` element sets. Children in other
    /// namespaces are ignored.
    #[doc(hidden)]
    pub fn from_element(element: NodeRef<'_>) -> Result<Parameters, Fault> {
        if element.kind() != NodeKind::Element || !is_output(element, "serialization-parameters") {
            return Err(fault!(
                XPTY0004,
                "serialization parameters must be in an element `serialization-parameters` of the \
                 namespace {}",
                ns::OUTPUT
            ));
        }
        allow_attributes(element, &[])?;
        let mut parameters = Parameters::new();
        let mut seen = HashSet::default();
        for child in elements(element) {
            let blame = |fault: Fault| {
                let fault =
                    if fault.code() == "SEPM0016" { fault.with_code("SEPM0017") } else { fault };
                fault.with_related(child.location(), "the parameter is set here")
            };
            let name = child.local_name();
            if !seen.insert((child.namespace_uri(), name)) {
                return Err(blame(fault!(SEPM0019, "the parameter `{name}` is set twice")));
            }
            parameters = match child.namespace_uri() {
                ns::OUTPUT => parameters.set_from(child).map_err(blame)?,
                "" => {
                    let message = format!("`{name}` must be in the namespace {}", ns::OUTPUT);
                    return Err(blame(Fault::new("SEPM0017", message)));
                }
                _ => parameters,
            };
            parameters.check().map_err(blame)?;
        }
        Ok(parameters)
    }

    fn set_from(self, element: NodeRef<'_>) -> Result<Self, Fault> {
        let name = element.local_name();
        if name == "use-character-maps" {
            return Ok(self.use_character_maps(character_map(element)?));
        }
        allow_attributes(element, &["value"])?;
        let is_content =
            |node: NodeRef<'_>| matches!(node.kind(), NodeKind::Element | NodeKind::Text);
        if element.children().any(is_content) {
            return Err(fault!(SEPM0017, "the parameter `{name}` has content, but must be empty"));
        }
        let value = required_attribute(element, "value")?;
        let token = trim_space(value);
        let flag = || match token {
            "yes" | "true" | "1" => Ok(true),
            "no" | "false" | "0" => Ok(false),
            _ => Err(invalid(name, value, "`yes` or `no`")),
        };
        let method = || Method::for_parameter(name, token.strip_prefix("Q{}").unwrap_or(token));
        Ok(match name {
            "allow-duplicate-names" => self.allow_duplicate_names(flag()?),
            "byte-order-mark" => self.byte_order_mark(flag()?),
            "cdata-section-elements" => self.cdata_section_elements(names(element, value)?),
            "doctype-public" => self.doctype_public(tokens(value).collect::<Vec<_>>().join(" ")),
            "doctype-system" => self.doctype_system(value),
            "encoding" => self.encoding(token),
            "escape-uri-attributes" => self.escape_uri_attributes(flag()?),
            "html-version" => {
                self.html_version(decimal(token).ok_or_else(|| invalid(name, value, "a decimal"))?)
            }
            "include-content-type" => self.include_content_type(flag()?),
            "indent" => self.indent(flag()?),
            "item-separator" => self.item_separator(value),
            "json-node-output-method" => self.json_node_output_method(method()?),
            "media-type" => self.media_type(token),
            "method" => self.method(method()?),
            "normalization-form" => self.normalization_form(token),
            "omit-xml-declaration" => self.omit_xml_declaration(flag()?),
            "standalone" if token == "omit" => self.standalone(None),
            "standalone" => self.standalone(Some(flag()?)),
            "suppress-indentation" => self.suppress_indentation(names(element, value)?),
            "undeclare-prefixes" => self.undeclare_prefixes(flag()?),
            "version" => self.version(token),
            _ => return Err(fault!(SEPM0017, "there is no serialization parameter `{name}`")),
        })
    }
}

/// The value of an `xs:decimal`, which has no exponent and no special values.
pub(super) fn decimal(text: &str) -> Option<f64> {
    text.parse().ok().filter(|_| !text.contains(|c: char| c.is_ascii_alphabetic()))
}

fn character_map(element: NodeRef<'_>) -> Result<BTreeMap<char, String>, Fault> {
    allow_attributes(element, &[])?;
    let mut map = BTreeMap::new();
    for entry in elements(element).filter(|entry| !is_foreign(*entry)) {
        if !is_output(entry, "character-map") {
            let name = entry.local_name();
            return Err(fault!(SEPM0017, "found `{name}` where `output:character-map` must be"));
        }
        allow_attributes(entry, &["character", "map-string"])?;
        let text = required_attribute(entry, "character")?;
        let character = text.parse().map_err(|_| invalid("character", text, "one character"))?;
        if map.insert(character, required_attribute(entry, "map-string")?.to_owned()).is_some() {
            return Err(fault!(SEPM0018, "the character {} is mapped twice", quote(text)));
        }
    }
    Ok(map)
}

fn names(element: NodeRef<'_>, list: &str) -> Result<Vec<QName>, Fault> {
    let resolve = |name: &str| match name.strip_prefix("Q{") {
        Some(rest) => {
            let (uri, local) = rest.split_once('}').filter(|(_, local)| is_ncname(local))?;
            Some(QName::new(uri, "", local))
        }
        None => {
            let (prefix, local) = split_qname(name)?;
            let uri = element.lookup_prefix(prefix).or(prefix.is_empty().then_some(""))?;
            Some(QName::new(uri, prefix, local))
        }
    };
    let unfit = |name| invalid(element.local_name(), name, "a name whose prefix is declared");
    tokens(list).map(|name| resolve(name).ok_or_else(|| unfit(name))).collect()
}

fn tokens(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_space).filter(|token| !token.is_empty())
}

fn elements(parent: NodeRef<'_>) -> impl Iterator<Item = NodeRef<'_>> {
    parent.children().filter(|child| child.kind() == NodeKind::Element)
}

fn is_output(node: NodeRef<'_>, local: &str) -> bool {
    node.local_name() == local && node.namespace_uri() == ns::OUTPUT
}

fn is_foreign(node: NodeRef<'_>) -> bool {
    !matches!(node.namespace_uri(), "" | ns::OUTPUT)
}

fn required_attribute<'a>(element: NodeRef<'a>, name: &str) -> Result<&'a str, Fault> {
    let owner = element.local_name();
    element
        .attribute("", name)
        .ok_or_else(|| fault!(SEPM0017, "`{owner}` needs a `{name}` attribute"))
}

fn allow_attributes(element: NodeRef<'_>, allowed: &[&str]) -> Result<(), Fault> {
    let is_allowed = |attribute: &NodeRef<'_>| {
        is_foreign(*attribute)
            || (attribute.namespace_uri().is_empty() && allowed.contains(&attribute.local_name()))
    };
    match element.attributes().find(|attribute| !is_allowed(attribute)) {
        Some(stray) => {
            let (owner, name) = (element.local_name(), stray.local_name());
            Err(fault!(SEPM0017, "`{owner}` cannot have the attribute `{name}`"))
        }
        None => Ok(()),
    }
}
