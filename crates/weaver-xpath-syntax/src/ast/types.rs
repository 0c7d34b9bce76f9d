use weaver_diag::Span;

use super::Name;

#[derive(Clone, Debug)]
pub struct SequenceType {
    /// None for `empty-sequence()`.
    pub item: Option<ItemType>,
    pub occurrence: Occurrence,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occurrence {
    One,
    /// `?`
    Optional,
    /// `*`
    Any,
    /// `+`
    OneOrMore,
}

#[derive(Clone, Debug)]
pub enum ItemType {
    /// `item()`
    Item,
    /// An atomic or union type.
    Named(Name),
    Kind(KindTest),
    AnyFunction,
    Function {
        parameters: Vec<SequenceType>,
        result: Box<SequenceType>,
    },
    AnyMap,
    Map {
        key: Name,
        value: Box<SequenceType>,
    },
    AnyArray,
    Array(Box<SequenceType>),
    Parenthesized(Box<ItemType>),
}

/// The target of a cast.
#[derive(Clone, Copy, Debug)]
pub struct SingleType {
    pub name: Name,
    /// Whether a `?` follows.
    pub optional: bool,
}

#[derive(Clone, Debug)]
pub enum KindTest {
    /// `node()`
    Any,
    /// The inner test is an `Element` or a `SchemaElement`.
    Document(Option<Box<KindTest>>),
    Element(Box<NameAndType>),
    Attribute(Box<NameAndType>),
    SchemaElement(Name),
    SchemaAttribute(Name),
    ProcessingInstruction(Option<Target>),
    Comment,
    Text,
    Namespace,
}

/// The arguments of `element(…)` or `attribute(…)`.
#[derive(Clone, Debug, Default)]
pub struct NameAndType {
    /// None for `*` or nothing.
    pub name: Option<Name>,
    pub annotation: Option<Name>,
    /// Whether a `?` follows the type.
    pub nillable: bool,
}

/// The argument of `processing-instruction(…)`.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    Name(Span),
    /// A string literal, with its quotes.
    Literal(Span),
}
