//! From JSON events to the XML representation of JSON.

use std::borrow::Cow;

use foldhash::HashSet;
use weaver_xdm::{Document, NodeKind, NodeName, Symbol, TreeBuilder, ns};

use super::reader::{Event, Failure, Reader};
use super::{Duplicates, Shared};

pub(super) fn build(
    mut reader: Reader<'_>,
    evaluation: &Shared<'_>,
    duplicates: Duplicates,
    marks_escapes: bool,
    base_uri: Option<&str>,
) -> Result<Document, Failure> {
    let mut tree = TreeBuilder::document();
    tree.base_uri(base_uri);
    let namespace = tree.symbol(ns::FN);
    let [map, array, string, number, boolean, null] =
        ["map", "array", "string", "number", "boolean", "null"]
            .map(|local| tree.intern(NodeKind::Element, namespace, Symbol::EMPTY, local));
    let [key_name, escaped_key, escaped] = ["key", "escaped-key", "escaped"]
        .map(|local| tree.intern(NodeKind::Attribute, Symbol::EMPTY, Symbol::EMPTY, local));
    let mark = |tree: &mut TreeBuilder, name: NodeName, text: &str| {
        if marks_escapes && text.contains('\\') {
            tree.copied_leaf(name, 0, "true");
        }
    };

    // The keys so far of each open array or object, unless duplicates are retained.
    let mut open: Vec<HashSet<Cow<'_, str>>> = Vec::new();
    let mut key = None;
    while let Some(event) = reader.next()? {
        let (name, text) = match &event {
            Event::Key(next) => {
                let seen = open.last_mut().filter(|_| duplicates != Duplicates::Retain);
                match seen.map(|seen| seen.insert(next.clone())) {
                    Some(false) if duplicates == Duplicates::Reject => {
                        return Err(Failure::duplicate(next, reader.last_string()));
                    }
                    Some(false) => skip_value(&mut reader, evaluation)?,
                    _ => key = Some(next.clone()),
                }
                continue;
            }
            Event::End => {
                open.pop();
                tree.end_element();
                continue;
            }
            Event::StartObject => (map, None),
            Event::StartArray => (array, None),
            Event::String(text) => (string, Some(&**text)),
            Event::Number(digits) => (number, Some(*digits)),
            Event::Boolean(value) => (boolean, Some(if *value { "true" } else { "false" })),
            Event::Null => (null, Some("")),
        };
        evaluation.borrow_mut().tick()?;
        evaluation.borrow().check_items(tree.len() as usize)?;
        tree.open(name, 0);
        if open.is_empty() {
            tree.declare(Symbol::EMPTY, namespace);
        }
        if let Some(key) = key.take() {
            tree.copied_leaf(key_name, 0, &key);
            mark(&mut tree, escaped_key, &key);
        }
        match text {
            None => open.push(HashSet::default()),
            Some(text) => {
                mark(&mut tree, escaped, text);
                tree.text(text);
                tree.end_element();
            }
        }
    }
    Ok(tree.finish())
}

fn skip_value(reader: &mut Reader<'_>, evaluation: &Shared<'_>) -> Result<(), Failure> {
    let mut depth = 0;
    loop {
        evaluation.borrow_mut().tick()?;
        match reader.next()? {
            Some(Event::StartArray | Event::StartObject) => depth += 1,
            Some(Event::End) => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return Ok(());
        }
    }
}
