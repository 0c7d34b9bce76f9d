//! Reads the sequence types in which the rows of the library are written.

use std::sync::Arc;

use weaver_xdm::{
    AtomicType, FunctionType, ItemType, NameTest, NodeKind, NodeTest, Occurrence, QName,
    SequenceType, ns,
};

/// The type that `text` spells in the notation of the function specification, where every name
/// has the prefix `xs` or `fn`, and `none` is the result of a function that never returns.
pub fn parse_type(text: &str) -> Option<SequenceType> {
    let mut reader = Reader(text);
    reader.sequence_type().filter(|_| reader.0.is_empty())
}

struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn eat(&mut self, token: &str) -> bool {
        let rest = self.0.trim_start().strip_prefix(token);
        rest.map(|rest| self.0 = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Option<()> {
        self.eat(token).then_some(())
    }

    fn name(&mut self) -> &'a str {
        let rest = self.0.trim_start();
        let end = rest.find(|c: char| !c.is_alphanumeric() && c != '-').unwrap_or(rest.len());
        self.0 = &rest[end..];
        &rest[..end]
    }

    fn sequence_type(&mut self) -> Option<SequenceType> {
        if self.eat("empty-sequence()") {
            return Some(SequenceType::EMPTY);
        }
        if self.eat("none") {
            return Some(SequenceType::ANY);
        }
        let item = self.item_type()?;
        let marks =
            [("?", Occurrence::Optional), ("*", Occurrence::Any), ("+", Occurrence::OneOrMore)];
        let marked = marks.into_iter().find(|(mark, _)| self.eat(mark));
        Some(SequenceType::new(item, marked.map_or(Occurrence::One, |(_, occurrence)| occurrence)))
    }

    fn atomic_type(&mut self) -> Option<AtomicType> {
        self.expect("xs:")?;
        AtomicType::from_local_name(self.name())
    }

    fn item_type(&mut self) -> Option<ItemType> {
        if self.0.trim_start().starts_with("xs:") {
            return self.atomic_type().map(ItemType::Atomic);
        }
        let keyword = self.name();
        self.expect("(")?;
        let item = match keyword {
            "" => self.item_type()?,
            "item" => ItemType::Item,
            "function" if self.eat("*") => ItemType::AnyFunction,
            "function" => return self.function_type(),
            "map" if self.eat("*") => ItemType::AnyMap,
            "map" => {
                let key = self.atomic_type()?;
                self.expect(",")?;
                ItemType::Map(key, Arc::new(self.sequence_type()?))
            }
            "array" if self.eat("*") => ItemType::AnyArray,
            "array" => ItemType::Array(Arc::new(self.sequence_type()?)),
            _ => ItemType::Node(self.node_test(keyword)?),
        };
        self.expect(")").map(|()| item)
    }

    fn function_type(&mut self) -> Option<ItemType> {
        let mut parameters = Vec::new();
        while !self.eat(")") {
            parameters.push(self.sequence_type()?);
            self.eat(",");
        }
        self.expect("as")?;
        Some(ItemType::Function(Arc::new(FunctionType {
            parameters,
            result: self.sequence_type()?,
        })))
    }

    fn node_test(&mut self, keyword: &str) -> Option<NodeTest> {
        Some(match keyword {
            "node" => NodeTest::Any,
            "element" if self.eat("fn:") => {
                let name = QName::new(ns::FN, "fn", self.name());
                NodeTest::Kind(NodeKind::Element, NameTest::Name(name))
            }
            "element" => {
                self.eat("*");
                NodeTest::Kind(NodeKind::Element, NameTest::Any)
            }
            "document-node" if self.0.starts_with(')') => {
                NodeTest::Kind(NodeKind::Document, NameTest::Any)
            }
            "document-node" => match self.item_type()? {
                ItemType::Node(element) => NodeTest::DocumentElement(Arc::new(element)),
                _ => return None,
            },
            _ => return None,
        })
    }
}
