//! Sequence normalization: a sequence becomes the children of one document node.

use weaver_diag::{Fault, fault};
use weaver_xdm::{Item, Node, NodeKind, Sequence};

use super::characters::Output;

pub(super) enum Child {
    /// Never empty, and never beside another text.
    Text(String),
    /// An element, a comment or a processing instruction.
    Markup(Node),
}

#[derive(Default)]
struct Children {
    list: Vec<Child>,
    text_bytes: usize,
}

pub(super) fn children(
    value: &Sequence,
    separator: Option<&str>,
    output: &mut Output<'_>,
) -> Result<Vec<Child>, Fault> {
    let mut children = Children::default();
    let mut previous_was_atomic = None;
    // Sequences still to flatten, each with the index of its next item.
    let mut pending = vec![(value.clone(), 0)];
    while let Some((sequence, index)) = pending.last_mut() {
        output.step(children.text_bytes + children.list.len() * size_of::<Child>())?;
        let item = sequence.get(*index);
        *index += 1;
        let item = match item {
            Some(Item::Array(array)) => {
                let start = pending.len();
                pending.extend(array.iter().map(|member| (member.clone(), 0)));
                pending[start..].reverse();
                continue;
            }
            Some(item) => item,
            None => {
                pending.pop();
                continue;
            }
        };
        let is_atomic = matches!(item, Item::Atomic(_));
        match (previous_was_atomic.replace(is_atomic), separator) {
            (Some(_), Some(separator)) => add_text(&mut children, separator),
            (Some(true), None) if is_atomic => add_text(&mut children, " "),
            _ => {}
        }
        add_item(&mut children, &item)?;
    }
    Ok(children.list)
}

fn add_item(children: &mut Children, item: &Item) -> Result<(), Fault> {
    match item {
        Item::Atomic(atomic) => add_text(children, &atomic.to_str()),
        Item::Node(node) if node.kind() == NodeKind::Document => {
            node.as_ref().children().for_each(|child| add_node(children, child.to_node()));
        }
        Item::Node(node) if !matches!(node.kind(), NodeKind::Attribute | NodeKind::Namespace) => {
            add_node(children, node.clone());
        }
        _ => {
            let way_out = match item {
                Item::Node(_) => "take its value with `string()`, or use the adaptive method",
                Item::Map(_) => "use the JSON or the adaptive method",
                _ => "use the adaptive method",
            };
            let fault = fault!(SENR0001, "{} cannot be part of a document", item.describe());
            return Err(fault.with_hint(way_out));
        }
    }
    Ok(())
}

fn add_node(children: &mut Children, node: Node) {
    match node.kind() {
        NodeKind::Text => add_text(children, &node.as_ref().string_value()),
        _ => children.list.push(Child::Markup(node)),
    }
}

fn add_text(children: &mut Children, text: &str) {
    children.text_bytes += text.len();
    match children.list.last_mut() {
        Some(Child::Text(last)) => last.push_str(text),
        _ if text.is_empty() => {}
        _ => children.list.push(Child::Text(text.to_owned())),
    }
}

/// The string value of the document that has these children.
pub(super) fn string_value(children: &[Child], output: &mut Output<'_>) -> Result<String, Fault> {
    let mut value = String::new();
    for child in children {
        output.step(value.len())?;
        match child {
            Child::Text(text) => value.push_str(text),
            Child::Markup(node) if node.kind() == NodeKind::Element => {
                value.push_str(&node.as_ref().string_value());
            }
            Child::Markup(_) => {}
        }
    }
    Ok(value)
}
