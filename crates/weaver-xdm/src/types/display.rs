//! Types as a user would write them.

use std::fmt::{Display, Formatter, Result};

use super::{
    CastTarget, FunctionType, ItemType, NameTest, NodeTest, Occurrence, SchemaType, SequenceType,
};
use crate::{NodeKind, with_stack};

impl Display for SequenceType {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let indicator = match self.occurrence {
            Occurrence::Zero => return f.write_str("empty-sequence()"),
            Occurrence::One => "",
            Occurrence::Optional => "?",
            Occurrence::Any => "*",
            Occurrence::OneOrMore => "+",
        };
        with_stack(|| match &self.item {
            ItemType::Function(_) if !indicator.is_empty() => {
                write!(f, "({}){indicator}", self.item)
            }
            item => write!(f, "{item}{indicator}"),
        })
    }
}

impl Display for ItemType {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            ItemType::Item => f.write_str("item()"),
            ItemType::Atomic(atomic) => atomic.fmt(f),
            ItemType::Node(test) => test.fmt(f),
            ItemType::AnyFunction => f.write_str("function(*)"),
            ItemType::Function(function) => function.fmt(f),
            ItemType::AnyMap => f.write_str("map(*)"),
            ItemType::Map(key, value) => write!(f, "map({key}, {value})"),
            ItemType::AnyArray => f.write_str("array(*)"),
            ItemType::Array(member) => write!(f, "array({member})"),
        }
    }
}

impl Display for FunctionType {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let parameters: Vec<String> = self.parameters.iter().map(ToString::to_string).collect();
        write!(f, "function({}) as {}", parameters.join(", "), self.result)
    }
}

impl Display for NodeTest {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            NodeTest::Any => f.write_str("node()"),
            NodeTest::Kind(kind, NameTest::Any) => write!(f, "{}()", keyword(*kind)),
            NodeTest::Kind(kind, name) => write!(f, "{}({name})", keyword(*kind)),
            NodeTest::Typed { kind, name, annotation, nillable } => {
                let mark = if *nillable { "?" } else { "" };
                write!(f, "{}({name}, {annotation}{mark})", keyword(*kind))
            }
            NodeTest::DocumentElement(element) => write!(f, "document-node({element})"),
        }
    }
}

fn keyword(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::Document => "document-node",
        NodeKind::Element => "element",
        NodeKind::Attribute => "attribute",
        NodeKind::Text => "text",
        NodeKind::Comment => "comment",
        NodeKind::ProcessingInstruction => "processing-instruction",
        NodeKind::Namespace => "namespace-node",
    }
}

impl Display for NameTest {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            NameTest::Any => f.write_str("*"),
            NameTest::Name(name) if name.prefix().is_empty() && !name.namespace().is_empty() => {
                f.write_str(&name.to_eqname())
            }
            NameTest::Name(name) => name.fmt(f),
            NameTest::Namespace(uri) => write!(f, "Q{{{uri}}}*"),
            NameTest::Local(local) => write!(f, "*:{local}"),
        }
    }
}

impl Display for SchemaType {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            SchemaType::AnyType => f.write_str("xs:anyType"),
            SchemaType::Untyped => f.write_str("xs:untyped"),
            SchemaType::AnySimpleType => f.write_str("xs:anySimpleType"),
            SchemaType::Simple(simple) => simple.fmt(f),
        }
    }
}

impl Display for CastTarget {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "xs:{}", self.local_name())
    }
}
