//! The command's JSON. Unlike the W3C method it has a form for NaN and for a sequence.

use std::borrow::Cow;
use std::collections::HashSet;

use weaver_xpath::{Fault, Item, ItemKind, Map, Sequence, fault};

use super::color;

/// Deeper levels are indented no further, or the output would grow with the square of the depth.
const MAX_INDENT_LEVELS: usize = 100;

#[derive(Clone, Copy, Default)]
pub struct Style {
    pub indent: bool,
    pub is_colored: bool,
}

type Members = Box<dyn Iterator<Item = (Option<String>, Sequence)>>;

/// An object or array that is being written. These stand in for recursion.
struct Open {
    members: Members,
    closer: char,
    has_members: bool,
}

pub fn render(item: &Item, style: Style) -> Result<String, Fault> {
    let mut writer = Writer { out: String::new(), open: Vec::new(), style };
    writer.item(item)?;
    while let Some(innermost) = writer.open.last_mut() {
        let Some((name, value)) = innermost.members.next() else {
            writer.close();
            continue;
        };
        if std::mem::replace(&mut innermost.has_members, true) {
            writer.out.push(',');
        }
        writer.new_line();
        if let Some(name) = name {
            writer.string(&name, color::NAME);
            writer.out.push_str(if style.indent { ": " } else { ":" });
        }
        writer.sequence(value)?;
    }
    Ok(writer.out)
}

struct Writer {
    out: String,
    open: Vec<Open>,
    style: Style,
}

impl Writer {
    fn sequence(&mut self, value: Sequence) -> Result<(), Fault> {
        match (value.len(), value.get(0)) {
            (1, Some(item)) => self.item(&item)?,
            (0, _) => self.out.push_str("null"),
            (len, _) => {
                let items = (0..len).filter_map(move |index| value.get(index));
                self.start('[', Box::new(items.map(|item| (None, item.into()))), ']');
            }
        }
        Ok(())
    }

    fn item(&mut self, item: &Item) -> Result<(), Fault> {
        if let Some(map) = item.as_map() {
            let entries = entries(&map)?.into_iter();
            self.start('{', Box::new(entries.map(|(name, value)| (Some(name), value))), '}');
        } else if let Some(array) = item.as_array() {
            let members = (0..array.len()).filter_map(move |index| array.get(index));
            self.start('[', Box::new(members.map(|member| (None, member))), ']');
        } else if let Some(number) = number(item) {
            self.out.push_str(&number);
        } else {
            match item.kind() {
                ItemKind::Function => return Err(no_form("JSON", item)),
                ItemKind::Boolean => self.out.push_str(&item.to_string()),
                _ => self.string(&item.to_string(), color::STRING),
            }
        }
        Ok(())
    }

    fn start(&mut self, opener: char, members: Members, closer: char) {
        self.out.push(opener);
        self.open.push(Open { members, closer, has_members: false });
    }

    fn close(&mut self) {
        if let Some(open) = self.open.pop() {
            if open.has_members {
                self.new_line();
            }
            self.out.push(open.closer);
        }
    }

    fn new_line(&mut self) {
        if self.style.indent {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n("  ", self.open.len().min(MAX_INDENT_LEVELS)));
        }
    }

    fn string(&mut self, text: &str, color: &str) {
        let quoted = serde_json::to_string(text).expect("any string has a JSON form");
        let (on, off) = if self.style.is_colored { (color, color::RESET) } else { ("", "") };
        self.out.extend([on, &quoted, off]);
    }
}

/// A finite number as JSON and spreadsheets write it: `1234567`, where XPath has `1.234567E6`.
pub fn number(item: &Item) -> Option<Cow<'_, str>> {
    if item.kind() != ItemKind::Number {
        return None;
    }
    let text =
        item.string_value().ok().filter(|text| !matches!(&**text, "NaN" | "INF" | "-INF"))?;
    let is_moderate = |value: &f64| (1e-7..1e21).contains(&value.abs());
    match text.contains('E').then(|| text.parse().ok().filter(is_moderate)) {
        Some(Some(value)) => Some(value.to_string().into()),
        _ => Some(text),
    }
}

/// A map's entries under the names that its keys are written as, which must differ.
pub fn entries(map: &Map) -> Result<Vec<(String, Sequence)>, Fault> {
    let entries: Vec<_> = map.iter().map(|(key, value)| (key.to_string(), value)).collect();
    if map.iter().any(|(key, _)| key.kind() != ItemKind::String) {
        let mut seen = HashSet::new();
        if let Some((name, _)) = entries.iter().find(|(name, _)| !seen.insert(name)) {
            return Err(fault!(SERE0022, "two keys of a map are both written as `{name}`")
                .with_hint("`-o adaptive` shows the keys with their types"));
        }
    }
    Ok(entries)
}

pub fn no_form(format: &str, function: &Item) -> Fault {
    fault!(SERE0021, "{format} has no form for the function {function}")
        .with_hint("call the function, or use `-o adaptive`")
}
