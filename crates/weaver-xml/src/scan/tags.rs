//! Start tags and end tags, with their attributes and namespaces.

use std::mem::take;
use std::ops::Range;

use foldhash::HashMap;
use weaver_entity::Dtd;
use weaver_xdm::{NodeKind, NodeName, Symbol, TreeBuilder, ns};

use super::cache::Meaning;
use super::lexical::{name_at, skip_space, split_name};
use super::{Scan, Scanner, reference};

#[derive(Clone, Copy)]
enum AttributeType {
    Id,
    Idrefs,
}

/// The attributes that a DTD types as IDs or references to them, by attribute and then element.
pub(crate) struct AttributeTypes(HashMap<Box<str>, HashMap<Box<str>, AttributeType>>);

impl AttributeTypes {
    pub(crate) fn of(dtd: &Dtd) -> Self {
        let ids = dtd.id_attributes().map(|names| (names, AttributeType::Id));
        let idrefs = dtd.idref_attributes().map(|names| (names, AttributeType::Idrefs));
        let mut types = Self(HashMap::default());
        for ((element, attribute), found) in ids.chain(idrefs) {
            types.0.entry(attribute.into()).or_default().insert(element.into(), found);
        }
        types
    }
}

/// An attribute as it is written.
#[derive(Clone)]
pub(super) struct Attribute {
    pub(super) name: Range<usize>,
    /// Inside the quotes.
    pub(super) value: Range<usize>,
    /// Whether the value has no reference, tab or line end.
    is_plain: bool,
    is_declaration: bool,
}

/// Buffers that serve one start tag after another.
#[derive(Default)]
pub(super) struct Scratch {
    attributes: Vec<Attribute>,
    /// By the id of an expanded name, the element that last had such an attribute, and its place
    /// among that element's. This finds a duplicate in constant time.
    last_use: Vec<(u32, u32)>,
}

impl<'a> Scanner<'a> {
    /// STag ::= '<' QName (S Attribute)* S? '>'
    /// EmptyElemTag ::= '<' QName (S Attribute)* S? '/>'
    pub(super) fn start_tag(&mut self) -> Scan {
        let (start, name) = (self.at, name_at(self.text, self.at + 1));
        if name.is_empty() {
            return Err(self.bare_less_than(start));
        }
        let name_range = start + 1..start + 1 + name.len();
        match self.root {
            Some(root) if self.is_outside_root() => return Err(self.second_root(root, name)),
            _ if self.depth >= self.max_depth => return Err(self.too_deep(name_range)),
            _ => self.root.get_or_insert(start),
        };
        let mut attributes = take(&mut self.tag.attributes);
        attributes.clear();
        let (end, is_empty) = self.attributes(name_range.end, &mut attributes)?;

        // The element's own declarations bear on its name, so it is named after them.
        let element = self.builder.len();
        self.builder.open(NodeName::unnamed(NodeKind::Element), start);
        self.declarations(&attributes)?;
        let node_name = self.qualified_name(NodeKind::Element, name_range, true)?;
        self.builder.set_name(element, node_name);
        self.builder.note_name_length(name.len());
        for index in (0..attributes.len()).filter(|index| !attributes[*index].is_declaration) {
            self.add_attribute((element, name), &attributes, index)?;
        }
        if is_empty {
            self.builder.end_element();
        } else {
            self.depth += 1;
        }
        (self.at, self.tag.attributes) = (end, attributes);
        Ok(())
    }

    /// Reads the rest of a start tag. Gives its end, and whether the element is empty.
    fn attributes(&self, mut at: usize, attributes: &mut Vec<Attribute>) -> Scan<(usize, bool)> {
        let bytes = self.text.as_bytes();
        loop {
            let start = skip_space(bytes, at);
            match bytes[start..] {
                [b'>', ..] => return Ok((start + 1, false)),
                [b'/', b'>', ..] => return Ok((start + 2, true)),
                _ => {}
            }
            let name = name_at(self.text, start);
            if name.is_empty() || start == at {
                return Err(self.bad_attribute_start(start, attributes.last()));
            }
            let attribute = self.attribute(start..start + name.len())?;
            at = attribute.value.end + 1;
            attributes.push(attribute);
        }
    }

    /// Attribute ::= QName S? '=' S? AttValue
    fn attribute(&self, name: Range<usize>) -> Scan<Attribute> {
        let bytes = self.text.as_bytes();
        let equals = skip_space(bytes, name.end);
        if self.byte(equals) != Some(b'=') {
            return Err(self.missing_value(name, equals));
        }
        let open = skip_space(bytes, equals + 1);
        let Some(quote @ (b'"' | b'\'')) = self.byte(open) else {
            return Err(self.unquoted_value(name, open));
        };
        let end = memchr::memchr2(quote, b'<', &bytes[open + 1..]).map(|length| open + 1 + length);
        let Some(end) = end.filter(|end| bytes[*end] == quote) else {
            return Err(self.unclosed_value(name, open, end));
        };
        let is_special = |found: bool, byte: &u8| found | (*byte == b'&') | (*byte < b' ');
        let is_plain = !bytes[open + 1..end].iter().fold(false, is_special);
        let is_declaration =
            matches!(bytes[name.clone()].strip_prefix(b"xmlns"), Some([] | [b':', ..]));
        Ok(Attribute { name, value: open + 1..end, is_plain, is_declaration })
    }

    /// Leaves the normalized value in `self.value`.
    fn normalize(&mut self, value: Range<usize>) -> Scan {
        let (text, mut at) = (self.text, value.start);
        self.value.clear();
        loop {
            let plain = text.as_bytes()[at..value.end].iter().position(|b| *b == b'&' || *b < b' ');
            let special = plain.map_or(value.end, |length| at + length);
            self.value.push_str(&text[at..special]);
            let rest = &text[special..value.end];
            let (character, length) = match rest.as_bytes() {
                [] => return Ok(()),
                [b'&', ..] => reference(rest).ok_or_else(|| self.bad_reference(special))?,
                [b'\r', b'\n', ..] => (' ', 2),
                _ => (' ', 1),
            };
            self.value.push(character);
            at = special + length;
        }
    }

    fn declarations(&mut self, attributes: &[Attribute]) -> Scan {
        let text = self.text;
        let mut seen = HashMap::default();
        let declarations = attributes.iter().filter(|attribute| attribute.is_declaration);
        let is_alone = declarations.clone().nth(1).is_none();
        for declaration in declarations {
            let name = &text[declaration.name.clone()];
            if !is_alone && let Some(first) = seen.insert(name, declaration) {
                return Err(self.duplicate_attribute(first, declaration));
            }
            let prefix = match split_name(name) {
                Some(("", _)) => "",
                Some((_, prefix)) => prefix,
                None => return Err(self.bad_qualified_name(declaration.name.clone())),
            };
            let mut uri = &text[declaration.value.clone()];
            if !declaration.is_plain {
                self.normalize(declaration.value.clone())?;
                uri = &self.value;
            }
            if let Some(rule) = broken_rule(prefix, uri) {
                return Err(self.bad_declaration(declaration, rule));
            }
            let (prefix, uri) = (self.builder.symbol(prefix), self.builder.symbol(uri));
            self.builder.declare(prefix, uri);
        }
        Ok(())
    }

    fn add_attribute(
        &mut self,
        (element, element_name): (u32, &str),
        attributes: &[Attribute],
        index: usize,
    ) -> Scan {
        let attribute = &attributes[index];
        let written = &self.text[attribute.name.clone()];
        let (is_xml_id, types) = (written == "xml:id", self.types.0.get(written));
        let is_ordinary = !is_xml_id && types.is_none();
        let name = self.qualified_name(NodeKind::Attribute, attribute.name.clone(), is_ordinary)?;

        let (last_use, name_id) =
            (&mut self.tag.last_use, (name.tag() >> NodeKind::TAG_SHIFT) as usize);
        if attributes.len() > 1 {
            if last_use.len() <= name_id {
                last_use.resize(name_id + 32, (0, 0));
            }
            let (owner, first) = std::mem::replace(&mut last_use[name_id], (element, index as u32));
            if owner == element {
                return Err(self.duplicate_attribute(&attributes[first as usize], attribute));
            }
        }

        let id = self.builder.len();
        match types.and_then(|types| types.get(element_name)) {
            _ if is_xml_id => self.builder.mark_id(id),
            Some(AttributeType::Id) => self.builder.mark_id(id),
            Some(AttributeType::Idrefs) => self.builder.mark_idrefs(id),
            None => {}
        }
        let value = attribute.value.clone();
        if attribute.is_plain && !(is_xml_id && self.text[value.clone()].contains(' ')) {
            self.builder.leaf(name, self.text, value);
            return Ok(());
        }
        self.normalize(value.clone())?;
        if is_xml_id {
            let tokens: Vec<_> = self.value.split(' ').filter(|token| !token.is_empty()).collect();
            self.value = tokens.join(" ");
        }
        self.builder.copied_leaf(name, value.start, &self.value);
        Ok(())
    }

    /// Resolves the name of an element or attribute. An ordinary one, which needs no more than its
    /// tag, is remembered for the fast loop.
    fn qualified_name(
        &mut self,
        kind: NodeKind,
        at: Range<usize>,
        is_ordinary: bool,
    ) -> Scan<NodeName> {
        let written = &self.text[at.clone()];
        let (prefix, local) =
            split_name(written).ok_or_else(|| self.bad_qualified_name(at.clone()))?;
        let prefix = self.builder.symbol(prefix);
        let takes_no_namespace = kind == NodeKind::Attribute && prefix == Symbol::EMPTY;
        let namespace =
            if takes_no_namespace { Symbol::EMPTY } else { self.builder.resolve(prefix) };
        if namespace == Symbol::EMPTY && prefix != Symbol::EMPTY {
            return Err(self.unbound_prefix(at));
        }
        let name = self.intern(kind, namespace, prefix, local)?;
        if is_ordinary && name.has_usual_prefix() {
            const ALWAYS: (Symbol, Symbol) = (Symbol::XML_PREFIX, Symbol::XML_NAMESPACE);
            let (prefix, namespace) = if takes_no_namespace { ALWAYS } else { (prefix, namespace) };
            let meaning = Meaning { tag: name.tag(), prefix, namespace };
            self.cache.insert(self.text.as_bytes(), at, meaning, self.builder.scope_changes());
        }
        Ok(name)
    }

    pub(super) fn intern(
        &mut self,
        kind: NodeKind,
        namespace: Symbol,
        prefix: Symbol,
        local: &str,
    ) -> Scan<NodeName> {
        if self.builder.name_count() >= TreeBuilder::MAX_NAMES {
            return Err(self.too_many_names());
        }
        Ok(self.builder.intern(kind, namespace, prefix, local))
    }

    /// ETag ::= '</' QName S? '>'
    pub(super) fn end_tag(&mut self) -> Scan {
        let name_start = self.at + "</".len();
        let name = name_at(self.text, name_start);
        if name.is_empty() {
            return Err(self.expected(name_start, "an element's name after `</`"));
        }
        let close = skip_space(self.text.as_bytes(), name_start + name.len());
        if self.byte(close) != Some(b'>') {
            return Err(self.expected(close, "`>` to finish the end tag"));
        }
        if self.open_names().next().is_none_or(|(_, open)| open != name) {
            return Err(self.mismatched_end_tag(name, close + 1));
        }
        self.builder.end_element();
        self.depth -= 1;
        self.at = close + 1;
        Ok(())
    }

    /// The offset and the written name of each open element, from the inside out.
    pub(super) fn open_names(&self) -> impl Iterator<Item = (usize, &'a str)> {
        let text = self.text;
        self.builder.open_elements().map(move |(_, start)| (start, name_at(text, start + 1)))
    }
}

/// What Namespaces in XML 1.0 has against this declaration.
fn broken_rule(prefix: &str, uri: &str) -> Option<&'static str> {
    match (prefix, uri) {
        ("xml", ns::XML) | ("", "") => None,
        ("xmlns", _) => Some("the prefix `xmlns` is reserved and cannot be declared"),
        ("xml", _) => {
            Some("the prefix `xml` can be bound only to http://www.w3.org/XML/1998/namespace")
        }
        (_, ns::XML) => Some("only the prefix `xml` can be bound to the XML namespace"),
        (_, ns::XMLNS) => Some("the namespace of `xmlns` is reserved and cannot be declared"),
        (_, "") => {
            Some("a prefix needs a namespace: only the default namespace can be set to nothing")
        }
        _ => None,
    }
}
