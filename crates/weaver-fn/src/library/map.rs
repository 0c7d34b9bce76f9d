//! The `map:` library.

use std::mem::replace;

use weaver_diag::{Fault, fault};
use weaver_xdm::{Array, Atomic, Item, Map, Sequence, same_key};

use super::options::Options;
use crate::Cx;
use crate::operators::append;

builtins! { |cx|
    "map:size"(map: "map(*)") -> "xs:integer" = Map::len(map) as i64;
    "map:keys"(map: "map(*)") -> "xs:anyAtomicType*" = keys(cx, map);
    "map:contains"(map: "map(*)", key: "xs:anyAtomicType") -> "xs:boolean" = Map::contains_key(map, key);
    "map:get"(map: "map(*)", key: "xs:anyAtomicType") -> "item()*" = Map::get(map, key).cloned().unwrap_or_default();
    "map:entry"(key: "xs:anyAtomicType", value: "item()*") -> "map(*)" = Map::entry(key, value);
    "map:put"(map: "map(*)", key: "xs:anyAtomicType", value: "item()*") -> "map(*)" = put(cx, map, key, value);
    "map:remove"(map: "map(*)", keys: "xs:anyAtomicType*") -> "map(*)" = remove(cx, map, keys);
    "map:merge"(maps: "map(*)*") -> "map(*)" = merge(cx, maps, Options(None));
    "map:merge"(maps: "map(*)*", options: "map(*)") -> "map(*)" = merge(cx, maps, Options(options));
    "map:find"(input: "item()*", key: "xs:anyAtomicType") -> "array(*)" = find(cx, input, key);
    "map:for-each"(map: "map(*)", action: "function(xs:anyAtomicType, item()*) as item()*") -> "item()*"
        = for_each(cx, map, action);
}

fn keys(cx: &mut Cx<'_>, map: &Map) -> Result<Sequence, Fault> {
    cx.spend(map.len())?;
    Ok(map.keys().cloned().collect())
}

fn put(cx: &Cx<'_>, mut map: Map, key: Atomic, value: Sequence) -> Result<Map, Fault> {
    map.insert(key, value);
    cx.check_items(map.len())?;
    Ok(map)
}

fn remove(cx: &mut Cx<'_>, mut map: Map, keys: Sequence) -> Result<Map, Fault> {
    for key in keys {
        cx.tick()?;
        if let Item::Atomic(key) = key {
            map.remove(&key);
        }
    }
    Ok(map)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Duplicates {
    UseFirst,
    UseLast,
    Combine,
    Reject,
}

const DUPLICATES: [(&str, Duplicates); 5] = [
    ("use-first", Duplicates::UseFirst),
    ("use-last", Duplicates::UseLast),
    ("use-any", Duplicates::UseFirst),
    ("combine", Duplicates::Combine),
    ("reject", Duplicates::Reject),
];

/// The smaller side of each step goes into the larger, so that adding a few entries to either end
/// of a large map does not copy it.
fn merge(cx: &mut Cx<'_>, maps: Sequence, options: Options<'_>) -> Result<Map, Fault> {
    let duplicates = options.choice(cx, "duplicates", &DUPLICATES)?;
    let mut maps = maps
        .into_iter()
        .filter_map(|item| if let Item::Map(map) = item { Some(map) } else { None });
    let mut merged = maps.next().unwrap_or_default();
    for map in maps {
        cx.spend(1 + map.len().min(merged.len()))?;
        if map.len() / 4 > merged.len() {
            for (key, value) in replace(&mut merged, map).iter().rev() {
                let (mut key, mut value) = (key.clone(), value.clone());
                match merged.remove(&key) {
                    Some(later) if duplicates == Duplicates::UseLast => (key, value) = later,
                    Some((_, later)) => settle(cx, duplicates, &key, &mut value, later)?,
                    None => {}
                }
                merged.insert_first(key, value);
            }
        } else {
            for (key, value) in &map {
                if duplicates == Duplicates::UseLast {
                    merged.insert(key.clone(), value.clone());
                } else if let Some((earlier, key, later)) =
                    merged.try_insert(key.clone(), value.clone())
                {
                    settle(cx, duplicates, &key, earlier, later)?;
                }
            }
        }
        cx.check_items(merged.len())?;
    }
    Ok(merged)
}

/// Deals with a second value for a key whose first entry stays.
fn settle(
    cx: &mut Cx<'_>,
    duplicates: Duplicates,
    key: &Atomic,
    earlier: &mut Sequence,
    later: Sequence,
) -> Result<(), Fault> {
    match duplicates {
        Duplicates::Combine => append(cx, earlier, later),
        Duplicates::Reject => {
            Err(fault!(FOJS0003, "two of the maps have the key {}", key.describe())
                .with_hint("set the option `duplicates` to `use-first`, `use-last` or `combine`")
                .in_operand(0))
        }
        Duplicates::UseFirst | Duplicates::UseLast => Ok(()),
    }
}

fn find(cx: &mut Cx<'_>, input: Sequence, wanted: &Atomic) -> Result<Array, Fault> {
    let mut found = Vec::new();
    // The values to search, the next on top, each with whether it belongs to the wanted key.
    let mut pending = vec![(input, false)];
    while let Some((value, is_match)) = pending.pop() {
        cx.tick()?;
        if is_match {
            cx.check_items(found.len() + 1)?;
            found.push(value.clone());
        }
        if value.is_range() || value.as_node_ids().is_some() {
            continue;
        }
        for item in value.into_iter().rev() {
            cx.tick()?;
            match item {
                Item::Map(map) => {
                    let entries = map.iter().rev();
                    pending
                        .extend(entries.map(|(key, value)| (value.clone(), same_key(key, wanted))));
                }
                Item::Array(array) => {
                    cx.check_items(pending.len().saturating_add(array.len()))?;
                    pending.extend(array.iter().rev().map(|member| (member.clone(), false)));
                }
                _ => {}
            }
        }
    }
    Ok(found.into())
}

fn for_each(cx: &mut Cx<'_>, map: &Map, action: &Item) -> Result<Sequence, Fault> {
    let mut results = Sequence::empty();
    for (key, value) in map {
        let result = cx.call(action, [key.clone().into(), value.clone()])?;
        append(cx, &mut results, result)?;
    }
    Ok(results)
}
