//! The version of the markup language, the XML declaration and the document type declaration.

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::{NodeKind, NodeRef};

use super::characters::{Grammar, Output};
use super::parameter_document::decimal;
use super::result_tree::Child;
use super::{Method, Parameters, html};

/// The markup language to write.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub(super) method: Method,
    pub(super) html5: bool,
    pub(super) grammar: Grammar,
}

impl Dialect {
    pub(super) fn new(parameters: &Parameters, method: Method) -> Result<Dialect, Fault> {
        let unsupported = |language: &str, version: &str, known: &str| {
            fault!(SESU0013, "{language} version {} is not supported", quote(version))
                .with_hint(format!("use {known}"))
        };
        let version = parameters.version.as_deref();
        let html_version = match (method, parameters.html_version, version) {
            (Method::Xml, ..) | (Method::Xhtml, None, _) => 1.0,
            (_, Some(version), _) => version,
            (_, None, Some(text)) => {
                decimal(text).ok_or_else(|| unsupported("HTML", text, "4 or 5"))?
            }
            (_, None, None) => 5.0,
        };
        if !(1.0..=5.0).contains(&html_version) {
            return Err(unsupported("HTML", &html_version.to_string(), "4 or 5"));
        }
        let html5 = html_version == 5.0;
        let grammar = match (method, version) {
            (Method::Html, _) if html5 => Grammar::Unrestricted,
            (Method::Html, _) => Grammar::Html4,
            (_, None | Some("1.0")) => Grammar::Xml10,
            (_, Some("1.1")) => Grammar::Xml11,
            (_, Some(other)) => return Err(unsupported("XML", other, "1.0 or 1.1")),
        };
        Ok(Dialect { method, html5, grammar })
    }

    /// Whether HTML's rules for its own elements apply to this one.
    pub(super) fn is_html(self, element: NodeRef<'_>) -> bool {
        match (self.method, element.namespace_uri()) {
            (Method::Html, "") | (Method::Xhtml, html::XHTML) => true,
            (Method::Html, html::XHTML) => self.html5,
            (Method::Xhtml, "") => self.html5 && html::is_known(element.local_name()),
            _ => false,
        }
    }

    pub(super) fn is_html_named(self, node: NodeRef<'_>, name: &str) -> bool {
        node.kind() == NodeKind::Element
            && self.is_html(node)
            && node.local_name().eq_ignore_ascii_case(name)
    }

    /// Whether HTML 5's prefix normalization takes the prefixes of this namespace away.
    pub(super) fn drops_prefixes_of(self, uri: &str) -> bool {
        self.html5 && html::is_native_namespace(uri)
    }

    pub(super) fn prefix_of(self, element: NodeRef<'_>) -> &str {
        if self.drops_prefixes_of(element.namespace_uri()) { "" } else { element.prefix() }
    }
}

/// Checks the parameters of the XML and XHTML methods against each other and the content.
pub(super) fn check_xml(
    children: &[Child],
    parameters: &Parameters,
    grammar: Grammar,
) -> Result<(), Fault> {
    let is_xml11 = grammar == Grammar::Xml11;
    let (standalone, doctype) =
        (parameters.standalone.is_some(), parameters.doctype_system.is_some());
    if parameters.omit_xml_declaration && (standalone || (is_xml11 && doctype)) {
        let cause = if standalone { "`standalone`" } else { "XML 1.1 with a document type" };
        return Err(fault!(SEPM0009, "{cause} needs an XML declaration, which is omitted")
            .with_hint("set the parameter `omit-xml-declaration` to false"));
    }
    if parameters.undeclare_prefixes && !is_xml11 {
        return Err(fault!(SEPM0010, "XML 1.0 cannot undeclare a prefix")
            .with_hint("set the parameter `version` to `1.1`"));
    }
    let is_element =
        |child: &&Child| matches!(child, Child::Markup(node) if node.kind() == NodeKind::Element);
    if (standalone || doctype)
        && (children.iter().filter(is_element).count() > 1
            || children.iter().any(|child| matches!(child, Child::Text(_))))
    {
        let parameter = if doctype { "doctype-system" } else { "standalone" };
        return Err(fault!(
            SEPM0004,
            "`{parameter}` needs a document with one root element and no text outside it"
        ));
    }
    Ok(())
}

pub(super) fn write_xml_declaration(parameters: &Parameters, output: &mut Output<'_>) {
    let version = parameters.version.as_deref().unwrap_or("1.0");
    let standalone = match parameters.standalone {
        Some(true) => " standalone=\"yes\"",
        Some(false) => " standalone=\"no\"",
        None => "",
    };
    let encoding = &parameters.encoding;
    output.push(&format!("<?xml version=\"{version}\" encoding=\"{encoding}\"{standalone}?>"));
}

/// The declaration that goes before `root`, the first element, if there is to be one.
pub(super) fn doctype(
    root: NodeRef<'_>,
    follows_text: bool,
    parameters: &Parameters,
    dialect: Dialect,
) -> Option<String> {
    let system = parameters.doctype_system.as_ref().map(|id| {
        let quote = if id.contains('"') { '\'' } else { '"' };
        format!(" {quote}{id}{quote}")
    });
    let identifiers = match (&parameters.doctype_public, system) {
        (Some(public), Some(system)) => format!(" PUBLIC \"{public}\"{system}"),
        (Some(public), None) if dialect.method == Method::Html => format!(" PUBLIC \"{public}\""),
        (None, Some(system)) => format!(" SYSTEM{system}"),
        _ if dialect.html5 && !follows_text && dialect.is_html_named(root, "html") => String::new(),
        _ => return None,
    };
    Some(match (dialect.method, dialect.prefix_of(root), root.local_name()) {
        (Method::Html, ..) => format!("<!DOCTYPE html{identifiers}>"),
        (_, "", local) => format!("<!DOCTYPE {local}{identifiers}>"),
        (_, prefix, local) => format!("<!DOCTYPE {prefix}:{local}{identifiers}>"),
    })
}
