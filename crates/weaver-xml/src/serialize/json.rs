//! The JSON output method.

use foldhash::HashSet;
use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::{Atomic, Item, Sequence, Str};

use super::characters::{Output, Place};
use super::{Event, Group, Parameters, Walk, serialize};

pub(super) fn write(
    value: &Sequence,
    parameters: &Parameters,
    output: &mut Output<'_>,
) -> Result<(), Fault> {
    let mut names_of_open_maps: Vec<HashSet<Str>> = Vec::new();
    let mut walk = Walk::new(value.clone());
    while let Some(event) = walk.next() {
        output.step(0)?;
        match event {
            Event::Leaf(item) => write_leaf(item, parameters, output)?,
            Event::Nothing => output.push("null"),
            Event::Open(Group::Sequence, len) => {
                return Err(fault!(SERE0023, "a JSON value is one item, but here are {len} items")
                    .with_hint("make them an array with `array { … }`"));
            }
            Event::Open(Group::Array, _) => output.push("["),
            Event::Open(Group::Map, _) => {
                names_of_open_maps.push(HashSet::default());
                output.push("{");
            }
            Event::Member { index, key } => {
                output.push(if index > 0 { "," } else { "" });
                if parameters.indent {
                    output.new_line(walk.depth());
                }
                if let (Some(key), Some(names)) = (key, names_of_open_maps.last_mut()) {
                    let name = key.to_str();
                    if !parameters.allow_duplicate_names && !names.insert(name.clone()) {
                        return Err(duplicate(&name));
                    }
                    write_string(&name, output)?;
                    output.push(if parameters.indent { ": " } else { ":" });
                }
            }
            Event::Close(group, len) => {
                if parameters.indent && len > 0 {
                    output.new_line(walk.depth());
                }
                if group == Group::Map {
                    names_of_open_maps.pop();
                }
                output.push(if group == Group::Map { "}" } else { "]" });
            }
        }
    }
    Ok(())
}

fn write_leaf(item: Item, parameters: &Parameters, output: &mut Output<'_>) -> Result<(), Fault> {
    match &item {
        Item::Atomic(atomic) if is_not_finite(atomic) => {
            Err(fault!(SERE0020, "JSON has no number for {atomic}"))
        }
        Item::Atomic(atomic) if atomic.is_numeric() || matches!(atomic, Atomic::Boolean(_)) => {
            output.push(&atomic.to_str());
            Ok(())
        }
        Item::Atomic(atomic) => write_string(&atomic.to_str(), output),
        Item::Node(_) => {
            let for_node = Parameters::new().method(parameters.json_node_output_method);
            write_string(&serialize(&item.into(), &for_node)?, output)
        }
        _ => Err(fault!(SERE0021, "JSON has no form for {}", item.describe())),
    }
}

fn is_not_finite(atomic: &Atomic) -> bool {
    match atomic {
        Atomic::Float(number) => !number.is_finite(),
        Atomic::Double(number) => !number.is_finite(),
        _ => false,
    }
}

fn write_string(text: &str, output: &mut Output<'_>) -> Result<(), Fault> {
    output.push("\"");
    output.expand(text, Place::JsonString)?;
    output.push("\"");
    Ok(())
}

fn duplicate(name: &str) -> Fault {
    fault!(SERE0022, "two keys of a map both become the JSON name {}", quote(name))
        .with_hint("set the parameter `allow-duplicate-names` to write both")
}
