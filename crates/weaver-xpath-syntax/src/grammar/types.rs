//! Sequence types and kind tests.

use crate::ast::{ItemType, KindTest, NameAndType, Occurrence, SequenceType, SingleType, Target};
use crate::errors::Expected;
use crate::parser::{Parsed, Parser};
use crate::token::{Kind, Token};

pub(crate) const KIND_TESTS: [&str; 10] = [
    "node",
    "text",
    "comment",
    "element",
    "attribute",
    "document-node",
    "namespace-node",
    "processing-instruction",
    "schema-element",
    "schema-attribute",
];

pub(super) fn is_kind_test(word: &str) -> bool {
    KIND_TESTS.contains(&word)
}

/// SingleType ::= SimpleTypeName "?"?
pub(super) fn single_type(p: &mut Parser<'_>) -> Parsed<SingleType> {
    let name = p.name(Expected::TypeName)?;
    Ok(SingleType { name, optional: p.eat(Kind::Question) })
}

/// SequenceType ::= ("empty-sequence" "(" ")") | (ItemType OccurrenceIndicator?)
pub(super) fn sequence_type(p: &mut Parser<'_>) -> Parsed<SequenceType> {
    let start = p.start();
    if p.word() == "empty-sequence" && p.peek() == Kind::OpenParen {
        p.bump();
        let opener = p.bump().span;
        p.close(Kind::CloseParen, opener)?;
        return Ok(SequenceType { item: None, occurrence: Occurrence::One, span: p.since(start) });
    }
    let item = Some(item_type(p)?);
    if p.at(Kind::AnyNamespace) {
        p.split_at_colon();
    }
    // The constraint occurrence-indicators: these three are never operators here.
    let occurrence = match p.token.kind {
        Kind::Question => Occurrence::Optional,
        Kind::Star => Occurrence::Any,
        Kind::Plus => Occurrence::OneOrMore,
        _ => Occurrence::One,
    };
    if occurrence != Occurrence::One {
        p.bump();
    }
    Ok(SequenceType { item, occurrence, span: p.since(start) })
}

fn inner_type(p: &mut Parser<'_>) -> Parsed<SequenceType> {
    p.nested_type(sequence_type)
}

/// ItemType ::= KindTest | ("item" "(" ")") | FunctionTest | MapTest | ArrayTest |
/// AtomicOrUnionType | ParenthesizedItemType
fn item_type(p: &mut Parser<'_>) -> Parsed<ItemType> {
    if p.at(Kind::OpenParen) {
        let opener = p.bump().span;
        let inner = p.nested_type(item_type)?;
        p.close(Kind::CloseParen, opener)?;
        return Ok(ItemType::Parenthesized(Box::new(inner)));
    }
    let first = p.token;
    let name = p.name(Expected::Type)?;
    if !p.at(Kind::OpenParen) {
        return Ok(ItemType::Named(name));
    }
    if let Some(test) = kind_test(p, first)? {
        return Ok(ItemType::Kind(test));
    }
    let word = p.text_of(first.span);
    if !matches!(word, "item" | "function" | "map" | "array") {
        return Err(p.unknown_item_type(first.span));
    }
    let opener = p.bump().span;
    let item = match word {
        "function" if p.eat(Kind::Star) => ItemType::AnyFunction,
        "map" if p.eat(Kind::Star) => ItemType::AnyMap,
        "array" if p.eat(Kind::Star) => ItemType::AnyArray,
        "function" => return typed_function_test(p, first),
        "map" => {
            let key = p.name(Expected::TypeOrStar)?;
            p.expect(Kind::Comma, Expected::Keyword(",", first.span))?;
            ItemType::Map { key, value: Box::new(inner_type(p)?) }
        }
        "array" if p.at(Kind::CloseParen) => return Err(p.unexpected(Expected::TypeOrStar)),
        "array" => ItemType::Array(Box::new(inner_type(p)?)),
        _ => ItemType::Item,
    };
    p.close(Kind::CloseParen, opener)?;
    Ok(item)
}

/// TypedFunctionTest ::= "function" "(" (SequenceType ("," SequenceType)*)? ")" "as" SequenceType
fn typed_function_test(p: &mut Parser<'_>, keyword: Token) -> Parsed<ItemType> {
    let parameters = p.list(Kind::CloseParen, inner_type)?;
    p.expect_word("as", keyword.span)?;
    Ok(ItemType::Function { parameters, result: Box::new(inner_type(p)?) })
}

/// KindTest ::= DocumentTest | ElementTest | AttributeTest | SchemaElementTest |
/// SchemaAttributeTest | PITest | CommentTest | TextTest | NamespaceNodeTest | AnyKindTest
///
/// The name `first` has been taken, and "(" is next. Nothing, where it names no kind test.
pub(super) fn kind_test(p: &mut Parser<'_>, first: Token) -> Parsed<Option<KindTest>> {
    let word = p.text_of(first.span);
    if !is_kind_test(word) {
        return Ok(None);
    }
    let opener = p.bump().span;
    let test = match word {
        "text" => KindTest::Text,
        "comment" => KindTest::Comment,
        "namespace-node" => KindTest::Namespace,
        "element" => KindTest::Element(name_and_type(p, true)?),
        "attribute" => KindTest::Attribute(name_and_type(p, false)?),
        "schema-element" => KindTest::SchemaElement(p.name(Expected::Name)?),
        "schema-attribute" => KindTest::SchemaAttribute(p.name(Expected::Name)?),
        "processing-instruction" => KindTest::ProcessingInstruction(pi_target(p)),
        "document-node" => KindTest::Document(document_element(p)?.map(Box::new)),
        _ => KindTest::Any,
    };
    p.expect(Kind::CloseParen, Expected::EndOfKindTest { name: first.span, opener })?;
    Ok(Some(test))
}

/// DocumentTest ::= "document-node" "(" (ElementTest | SchemaElementTest)? ")"
fn document_element(p: &mut Parser<'_>) -> Parsed<Option<KindTest>> {
    if !matches!(p.word(), "element" | "schema-element") || p.peek() != Kind::OpenParen {
        return Ok(None);
    }
    let first = p.bump();
    kind_test(p, first)
}

/// PITest ::= "processing-instruction" "(" (NCName | StringLiteral)? ")"
fn pi_target(p: &mut Parser<'_>) -> Option<Target> {
    match p.token.kind {
        Kind::Name => Some(Target::Name(p.bump().span)),
        Kind::String => Some(Target::Literal(p.bump().span)),
        _ => None,
    }
}

/// ElementTest ::= "element" "(" (ElementNameOrWildcard ("," TypeName "?"?)?)? ")"
///
/// AttributeTest ::= "attribute" "(" (AttribNameOrWildcard ("," TypeName)?)? ")"
fn name_and_type(p: &mut Parser<'_>, is_element: bool) -> Parsed<Box<NameAndType>> {
    let mut test = NameAndType::default();
    if p.token.kind.is_name() {
        test.name = Some(p.bump().name());
    } else if !p.eat(Kind::Star) {
        return Ok(Box::new(test));
    }
    if p.eat(Kind::Comma) {
        test.annotation = Some(p.name(Expected::TypeName)?);
        test.nillable = is_element && p.eat(Kind::Question);
    }
    Ok(Box::new(test))
}
