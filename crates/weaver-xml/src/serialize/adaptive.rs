//! The adaptive output method.

use weaver_diag::Fault;
use weaver_xdm::{Atomic, FunctionItem, Item, Node, NodeKind, Sequence, ns};

use super::characters::{Grammar, Output, Place};
use super::{Event, Group, Method, Parameters, Walk, markup, result_tree};

pub(super) fn write(
    value: &Sequence,
    parameters: &Parameters,
    output: &mut Output<'_>,
) -> Result<(), Fault> {
    for (index, item) in value.iter().enumerate() {
        if index > 0 {
            output.escape(parameters.item_separator.as_deref().unwrap_or("\n"), Place::Plain)?;
        }
        for event in Walk::new(item.into()) {
            output.step(0)?;
            match event {
                Event::Leaf(Item::Atomic(atomic)) => write_atomic(&atomic, output)?,
                Event::Leaf(Item::Node(node)) => write_node(node, parameters, output)?,
                Event::Leaf(Item::Function(function)) => output.literal(&reference(&function))?,
                Event::Leaf(_) => unreachable!("a walk opens maps and arrays"),
                Event::Nothing => output.push("()"),
                Event::Open(group, _) => output.push(brackets(group).0),
                Event::Close(group, _) => output.push(brackets(group).1),
                Event::Member { index, key } => {
                    output.push(if index > 0 { "," } else { "" });
                    if let Some(key) = key {
                        write_atomic(&key, output)?;
                        output.push(":");
                    }
                }
            }
        }
    }
    Ok(())
}

fn brackets(group: Group) -> (&'static str, &'static str) {
    match group {
        Group::Map => ("map{", "}"),
        Group::Array => ("[", "]"),
        Group::Sequence => ("(", ")"),
    }
}

fn write_node(node: Node, parameters: &Parameters, output: &mut Output<'_>) -> Result<(), Fault> {
    let found = node.as_ref();
    let (prefix, local) = match found.kind() {
        NodeKind::Attribute => (found.prefix(), found.local_name()),
        NodeKind::Namespace if found.local_name().is_empty() => ("", "xmlns"),
        NodeKind::Namespace => ("xmlns", found.local_name()),
        _ => {
            let children = result_tree::children(&node.into(), None, output)?;
            markup::write_document(&children, parameters, Method::Xml, output)?;
            output.grammar = Grammar::Unrestricted;
            return Ok(());
        }
    };
    markup::write_name(prefix, local, output)?;
    output.push("=\"");
    output.expand(&found.string_value(), Place::Attribute)?;
    output.push("\"");
    Ok(())
}

fn write_atomic(atomic: &Atomic, output: &mut Output<'_>) -> Result<(), Fault> {
    match atomic {
        Atomic::Boolean(truth) => output.push(if *truth { "true()" } else { "false()" }),
        Atomic::Integer(..) | Atomic::Decimal(_) => output.push(&atomic.to_str()),
        Atomic::Double(number) if number.is_finite() => {
            let text = format!("{number:e}");
            output.push(&if text.contains('.') { text } else { text.replace('e', ".0e") });
        }
        Atomic::Double(_) => output.push(&atomic.to_str()),
        Atomic::QName(name) => output.literal(&name.to_eqname())?,
        _ if atomic.as_str().is_some() => write_quoted(&atomic.to_str(), output)?,
        _ => {
            output.push(&format!("{}(", atomic.atomic_type().primitive()));
            write_quoted(&atomic.to_str(), output)?;
            output.push(")");
        }
    }
    Ok(())
}

fn write_quoted(text: &str, output: &mut Output<'_>) -> Result<(), Fault> {
    output.push("\"");
    output.expand(&text.replace('"', "\"\""), Place::Plain)?;
    output.push("\"");
    Ok(())
}

fn reference(function: &FunctionItem) -> String {
    let arity = function.arity();
    let Some(name) = function.name() else { return format!("(anonymous-function)#{arity}") };
    let prefix = match name.namespace() {
        ns::FN => "fn",
        ns::MATH => "math",
        ns::MAP => "map",
        ns::ARRAY => "array",
        ns::XS => "xs",
        _ => return format!("{}#{arity}", name.to_eqname()),
    };
    format!("{prefix}:{}#{arity}", name.local())
}
