//! From the XML representation of JSON to JSON text, with the checks that its schema would make.

use std::borrow::Cow;

use foldhash::HashSet;
use weaver_diag::wording::{printable, quote};
use weaver_diag::{Fault, fault};
use weaver_xdm::chars::trim_space;
use weaver_xdm::{Atomic, Item, NodeKind, NodeRef, ns, parse_double};

use super::escapes::{KNOWN_ESCAPES, bad_escape_length, read_escape, write_escape};
use crate::Evaluation;
use crate::convert::from_item;

/// A `map` or `array` element whose end is still to be written.
struct Open<'a, Children> {
    children: Children,
    /// For a map, the keys so far, without their escapes.
    keys: Option<HashSet<Key<'a>>>,
    is_empty: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Text(Cow<'a, str>),
    WithLoneSurrogate(Vec<u32>),
}

pub(super) fn write(
    evaluation: &mut Evaluation,
    input: NodeRef<'_>,
    indent: bool,
) -> Result<String, Fault> {
    let mut out = String::new();
    let mut open = Vec::new();
    let new_line = |out: &mut String, depth: usize| {
        if indent {
            out.push('\n');
            out.extend(std::iter::repeat_n("  ", depth));
        }
    };
    let mut next = Some(outermost_element(input)?);
    loop {
        evaluation.tick()?;
        if let Some(element) = next {
            check_element(element, open.is_empty(), open.last().is_some_and(Open::is_map))?;
            if let Some(is_map) = write_value(&mut out, element)? {
                let keys = is_map.then(HashSet::default);
                open.push(Open { children: element.children(), keys, is_empty: true });
            }
        }
        evaluation.check_string(out.len())?;
        let depth = open.len();
        let Some(parent) = open.last_mut() else { return Ok(out) };
        next = next_element(&mut parent.children)?;
        let Some(member) = next else {
            if !parent.is_empty {
                new_line(&mut out, depth - 1);
            }
            out.push(if parent.is_map() { '}' } else { ']' });
            open.pop();
            continue;
        };
        if !std::mem::take(&mut parent.is_empty) {
            out.push(',');
        }
        new_line(&mut out, depth);
        if let Some(keys) = &mut parent.keys {
            write_key(&mut out, member, keys)?;
            out.push_str(if indent { ": " } else { ":" });
        }
    }
}

impl<Children> Open<'_, Children> {
    fn is_map(&self) -> bool {
        self.keys.is_some()
    }
}

fn outermost_element(input: NodeRef<'_>) -> Result<NodeRef<'_>, Fault> {
    match input.kind() {
        NodeKind::Element => Ok(input),
        NodeKind::Document => {
            let mut children = input.children();
            match (next_element(&mut children)?, next_element(&mut children)?) {
                (Some(only), None) => Ok(only),
                (None, _) => Err(invalid(input, "the document has no element".to_owned())),
                (_, Some(second)) => Err(unexpected(second, "one element in the document")),
            }
        }
        _ => Err(unexpected(input, "a document or an element")),
    }
}

/// Passes over comments, processing instructions and blank text.
fn next_element<'a>(
    children: &mut impl Iterator<Item = NodeRef<'a>>,
) -> Result<Option<NodeRef<'a>>, Fault> {
    for child in children {
        match child.kind() {
            NodeKind::Element => return Ok(Some(child)),
            NodeKind::Text if !trim_space(&child.string_value()).is_empty() => {
                return Err(unexpected(child, "only elements here"));
            }
            _ => {}
        }
    }
    Ok(None)
}

/// Checks its name and attributes. The outermost element may keep the key that it had in a map.
fn check_element(element: NodeRef<'_>, is_outermost: bool, in_map: bool) -> Result<(), Fault> {
    let name = element.local_name();
    if !matches!(name, "map" | "array" | "string" | "number" | "boolean" | "null") {
        return Err(unexpected(element, "<map>, <array>, <string>, <number>, <boolean> or <null>")
            .with_note(
                "`xml-to-json` takes the vocabulary that `json-to-xml` gives, not any XML",
            ));
    }
    if element.namespace_uri() != ns::FN {
        return Err(invalid(element, format!("<{name}> is not in the namespace of JSON elements"))
            .with_hint(format!("declare `xmlns=\"{}\"`", ns::FN)));
    }
    let is_allowed =
        |attribute: &NodeRef<'_>| match (attribute.namespace_uri(), attribute.local_name()) {
            ("", "key" | "escaped-key") => in_map || is_outermost,
            ("", "escaped") => name == "string",
            (namespace, _) => !matches!(namespace, "" | ns::FN),
        };
    match element.attributes().find(|attribute| !is_allowed(attribute)) {
        Some(stray) => {
            Err(invalid(stray, format!("this <{name}> may not have @{}", stray.lexical_name())))
        }
        None => Ok(()),
    }
}

/// Writes a simple value, or else the opening bracket, and then says whether it is a map's.
fn write_value(out: &mut String, element: NodeRef<'_>) -> Result<Option<bool>, Fault> {
    let name = element.local_name();
    if matches!(name, "map" | "array") {
        out.push(if name == "map" { '{' } else { '[' });
        return Ok(Some(name == "map"));
    }
    if let Some(child) = element.children().find(|child| child.kind() == NodeKind::Element) {
        return Err(unexpected(child, &format!("no element inside <{name}>")));
    }
    let text = element.string_value();
    let unfit = |needed: &str| {
        invalid(element, format!("<{name}> must hold {needed}, found {}", quote(&text)))
    };
    match name {
        "string" => write_string(out, &text, flag(element, "escaped")?, element)?,
        "number" => {
            let number = parse_double(&text).filter(|number| number.is_finite());
            out.push_str(&Atomic::Double(number.ok_or_else(|| unfit("a finite number"))?).to_str());
        }
        "boolean" => {
            let value = parse_boolean(&text).ok_or_else(|| unfit("`true` or `false`"))?;
            out.push_str(if value { "true" } else { "false" });
        }
        _ if text.is_empty() => out.push_str("null"),
        _ => return Err(unfit("nothing")),
    }
    Ok(None)
}

fn write_key<'a>(
    out: &mut String,
    member: NodeRef<'a>,
    keys: &mut HashSet<Key<'a>>,
) -> Result<(), Fault> {
    let Some(key) = member.attribute("", "key") else {
        let name = member.lexical_name();
        return Err(invalid(member, format!("<{name}> is inside a <map>, and has no @key")));
    };
    let is_escaped = flag(member, "escaped-key")?;
    write_string(out, key, is_escaped, member)?;
    if keys.insert(if is_escaped { unescaped(key) } else { Key::Text(key.into()) }) {
        return Ok(());
    }
    Err(invalid(member, format!("the <map> has the key {} twice", quote(key))))
}

fn unescaped(mut key: &str) -> Key<'static> {
    let mut codes = Vec::new();
    while let Some(c) = key.chars().next() {
        let (code, length) = read_escape(key).unwrap_or((u32::from(c), c.len_utf8()));
        codes.push(code);
        key = &key[length..];
    }
    let text: Option<String> = codes.iter().map(|code| char::from_u32(*code)).collect();
    text.map_or(Key::WithLoneSurrogate(codes), |text| Key::Text(text.into()))
}

fn write_string(
    out: &mut String,
    mut text: &str,
    is_escaped: bool,
    at: NodeRef<'_>,
) -> Result<(), Fault> {
    let is_special = |(_, c): &(usize, char)| matches!(c, '"' | '\\' | '/') || c.is_control();
    out.push('"');
    while let Some((plain, c)) = text.char_indices().find(is_special) {
        out.push_str(&text[..plain]);
        text = &text[plain..];
        let mut length = c.len_utf8();
        if c == '\\' && is_escaped {
            (_, length) = read_escape(text).ok_or_else(|| {
                let escape = printable(&text[..bad_escape_length(text)]);
                invalid(at, format!("`{escape}` is not a JSON escape"))
                    .with_code("FOJS0007")
                    .with_hint(KNOWN_ESCAPES)
            })?;
            out.push_str(&text[..length]);
        } else {
            write_escape(out, u32::from(c));
        }
        text = &text[length..];
    }
    out.extend([text, "\""]);
    Ok(())
}

fn flag(element: NodeRef<'_>, name: &str) -> Result<bool, Fault> {
    let Some(text) = element.attribute("", name) else { return Ok(false) };
    parse_boolean(text).ok_or_else(|| {
        invalid(element, format!("@{name} must be `true` or `false`, found {}", quote(text)))
    })
}

fn parse_boolean(text: &str) -> Option<bool> {
    match trim_space(text) {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

#[cold]
fn unexpected(node: NodeRef<'_>, needed: &str) -> Fault {
    invalid(node, format!("expected {needed}, found {}", Item::from(node).describe()))
}

#[cold]
fn invalid(node: NodeRef<'_>, message: String) -> Fault {
    from_item(fault!(FOJS0006, "{message}"), &node.into(), 0).in_operand(0)
}
