//! The fast path: one node as XML with the default parameters, in one pass over its ids.

use std::fmt::{self, Write};

use weaver_xdm::{NodeKind, NodeRef};

use super::characters::must_be_reference;

/// Writes `node` as XML that stands alone: an element declares all the namespaces in its scope.
///
/// An attribute or a namespace node is written as in a start tag, `name="value"`.
pub fn write_node(node: NodeRef<'_>, out: &mut impl Write) -> fmt::Result {
    match node.kind() {
        NodeKind::Document | NodeKind::Element => write_tree(node, out),
        _ => write_leaf(node, out),
    }
}

struct Open<'a> {
    prefix: &'a str,
    local: &'a str,
    end: u32,
}

fn write_tree(top: NodeRef<'_>, out: &mut impl Write) -> fmt::Result {
    let document = top.document();
    let mut open: Vec<Open<'_>> = Vec::new();
    let (mut id, last) = (top.id(), document.end(top.id()));
    while id < last {
        let node = document.node(id);
        match document.kind(id) {
            NodeKind::Element => {
                let (prefix, local) = (node.prefix(), node.local_name());
                let element = Open { prefix, local, end: document.end(id) };
                out.write_char('<')?;
                write_name(prefix, local, out)?;
                let mut declare = |(prefix, uri)| {
                    // XML 1.0 can undeclare only the default namespace.
                    let can_say = str::is_empty(prefix) || !str::is_empty(uri);
                    if can_say && prefix != "xml" {
                        out.write_char(' ')?;
                        write_declaration(prefix, uri, out)?;
                    }
                    Ok(())
                };
                if id == top.id() {
                    node.in_scope_namespaces().try_for_each(&mut declare)?;
                } else {
                    node.declared_namespaces().try_for_each(&mut declare)?;
                }
                id += 1;
                while id < element.end && document.kind(id) == NodeKind::Attribute {
                    out.write_char(' ')?;
                    write_leaf(document.node(id), out)?;
                    id += 1;
                }
                if id == element.end {
                    out.write_str("/>")?;
                } else {
                    out.write_char('>')?;
                    open.push(element);
                }
            }
            NodeKind::Document => id += 1,
            NodeKind::Text => {
                write_escaped(document.leaf_text(id), IN_TEXT, out)?;
                id += 1;
            }
            _ => {
                write_leaf(node, out)?;
                id += 1;
            }
        }
        while let Some(element) = open.pop_if(|element| element.end == id) {
            out.write_str("</")?;
            write_name(element.prefix, element.local, out)?;
            out.write_char('>')?;
        }
    }
    Ok(())
}

fn write_leaf(node: NodeRef<'_>, out: &mut impl Write) -> fmt::Result {
    let value = node.string_value();
    match node.kind() {
        NodeKind::Attribute => {
            write_name(node.prefix(), node.local_name(), out)?;
            write_value(&value, out)
        }
        NodeKind::Namespace => write_declaration(node.local_name(), &value, out),
        NodeKind::Comment => write!(out, "<!--{value}-->"),
        NodeKind::ProcessingInstruction => {
            let gap = if value.is_empty() { "" } else { " " };
            write!(out, "<?{}{gap}{value}?>", node.local_name())
        }
        _ => write_escaped(&value, IN_TEXT, out),
    }
}

#[inline]
fn write_name(prefix: &str, local: &str, out: &mut impl Write) -> fmt::Result {
    if !prefix.is_empty() {
        out.write_str(prefix)?;
        out.write_char(':')?;
    }
    out.write_str(local)
}

fn write_declaration(prefix: &str, uri: &str, out: &mut impl Write) -> fmt::Result {
    out.write_str(if prefix.is_empty() { "xmlns" } else { "xmlns:" })?;
    out.write_str(prefix)?;
    write_value(uri, out)
}

fn write_value(value: &str, out: &mut impl Write) -> fmt::Result {
    out.write_str("=\"")?;
    write_escaped(value, IN_ATTRIBUTE, out)?;
    out.write_char('"')
}

const IN_TEXT: u8 = 1;
const IN_ATTRIBUTE: u8 = 2;

/// For each byte, the places where a character that starts with it may need escaping.
static SUSPECT: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = match byte as u8 {
            b'"' | b'\t' | b'\n' => IN_ATTRIBUTE,
            0..0x20 | b'<' | b'>' | b'&' | 0x7f | 0xc2 | 0xe2 => IN_TEXT | IN_ATTRIBUTE,
            _ => 0,
        };
        byte += 1;
    }
    table
};

fn write_escaped(mut text: &str, place: u8, out: &mut impl Write) -> fmt::Result {
    loop {
        let suspect = text.bytes().position(|byte| SUSPECT[usize::from(byte)] & place != 0);
        let (clean, rest) = text.split_at(suspect.unwrap_or(text.len()));
        out.write_str(clean)?;
        let mut rest = rest.chars();
        match rest.next() {
            None => return Ok(()),
            Some('<') => out.write_str("&lt;")?,
            Some('>') => out.write_str("&gt;")?,
            Some('&') => out.write_str("&amp;")?,
            Some('"') => out.write_str("&quot;")?,
            Some(c) if c.is_ascii() || must_be_reference(c) => {
                write!(out, "&#x{:X};", u32::from(c))?;
            }
            Some(c) => out.write_char(c)?,
        }
        text = rest.as_str();
    }
}
