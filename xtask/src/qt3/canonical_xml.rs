//! A form of an XML fragment in which equal content is equal text. roxmltree reads it, so that
//! Weaver's scanner is not its own judge.

use std::fmt::Write;

use roxmltree::{Document, Node, NodeType};

use crate::Result;

/// Expected XML without its declaration, and, if it is a whole document, without the blank space
/// around it, which canonical XML drops.
pub fn content_of(expected: &str) -> &str {
    let declared = expected.strip_prefix("<?xml ").and_then(|rest| rest.split_once("?>"));
    let body = declared.map_or(expected, |(_, body)| body);
    if Document::parse(body).is_ok() { body.trim() } else { body }
}

/// Unless `ignore_prefixes`, prefixes and the namespaces in scope count too.
pub fn canonical(fragment: &str, ignore_prefixes: bool) -> Result<String> {
    let wrapped = format!("<fragment>{fragment}</fragment>");
    let document = Document::parse(&wrapped)?;
    let mut form = String::new();
    for node in document.root_element().descendants() {
        write!(form, "{} ", node.ancestors().count())?;
        match node.node_type() {
            NodeType::Element => writeln!(form, "{:?}", describe_element(node, ignore_prefixes))?,
            NodeType::PI => writeln!(form, "{:?}", node.pi())?,
            kind => writeln!(form, "{kind:?} {:?}", node.text())?,
        }
    }
    Ok(form)
}

fn describe_element(element: Node, ignore_prefixes: bool) -> Vec<String> {
    let text = element.document().input_text();
    let mut facts = vec![format!("element {:?}", element.tag_name())];
    for attribute in element.attributes() {
        let (namespace, name) = (attribute.namespace(), attribute.name());
        facts.push(format!("attribute {namespace:?} {name} {:?}", attribute.value()));
        if !ignore_prefixes {
            facts.push(format!("attribute written {}", &text[attribute.range_qname()]));
        }
    }
    if !ignore_prefixes {
        let tag = &text[element.range()];
        let name = tag.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next();
        facts.push(format!("written {name:?}"));
        let bound = element.namespaces().filter(|namespace| !namespace.uri().is_empty());
        facts.extend(bound.map(|bound| format!("namespace {:?} {}", bound.name(), bound.uri())));
    }
    facts.sort();
    facts
}
