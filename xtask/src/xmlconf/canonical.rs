//! The suite's second canonical form: notations, then the document with no comments.

use weaver_xpath::entity::{Dtd, Notation};
use weaver_xpath::{Document, Node, NodeKind};

pub fn write(document: &Document, dtd: &Dtd) -> String {
    let mut out = String::new();
    for child in document.root().children() {
        if child.kind() == NodeKind::Element && !dtd.notations().is_empty() {
            let mut notations: Vec<_> = dtd.notations().iter().collect();
            notations.sort_by_key(|notation| notation.name());
            let declarations: String = notations.into_iter().map(declaration).collect();
            out += &format!("<!DOCTYPE {} [\n{declarations}]>\n", child.name());
        }
        write_node(&child, &mut out);
    }
    out
}

fn declaration(notation: &Notation) -> String {
    let keyword = if notation.public_id().is_some() { "PUBLIC" } else { "SYSTEM" };
    let ids = [notation.public_id(), notation.system_id()].into_iter().flatten();
    let literals: String = ids.map(|id| format!(" '{id}'")).collect();
    format!("<!NOTATION {} {keyword}{literals}>\n", notation.name())
}

fn write_node(node: &Node, out: &mut String) {
    match node.kind() {
        NodeKind::Element => {
            let attributes =
                node.attributes().map(|a| (a.name().into_owned(), a.text().into_owned()));
            let mut attributes: Vec<_> = attributes.chain(namespace_attributes(node)).collect();
            attributes.sort();
            *out += &format!("<{}", node.name());
            for (name, value) in attributes {
                *out += &format!(" {name}=\"{}\"", escape(&value));
            }
            out.push('>');
            node.children().for_each(|child| write_node(&child, out));
            *out += &format!("</{}>", node.name());
        }
        NodeKind::Text => *out += &escape(&node.text()),
        NodeKind::ProcessingInstruction => *out += &format!("<?{} {}?>", node.name(), node.text()),
        _ => {}
    }
}

fn namespace_attributes(element: &Node) -> Vec<(String, String)> {
    let parent = element.parent();
    let inherited: Vec<_> = parent.iter().flat_map(Node::namespaces).collect();
    let own = element.namespaces().filter(|binding| !inherited.contains(binding));
    let attribute = |(prefix, uri): (&str, &str)| match prefix {
        "xml" => None,
        "" => Some(("xmlns".to_owned(), uri.to_owned())),
        _ => Some((format!("xmlns:{prefix}"), uri.to_owned())),
    };
    own.filter_map(attribute).collect()
}

fn escape(text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '&' => "&amp;".to_owned(),
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '"' => "&quot;".to_owned(),
        '\t' | '\n' | '\r' => format!("&#{};", u32::from(c)),
        _ => c.to_string(),
    });
    escaped.collect()
}
