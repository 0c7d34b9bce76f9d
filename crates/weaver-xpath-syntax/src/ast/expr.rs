use weaver_diag::Span;

use super::{ExprId, Name, Path, SequenceType, SingleType, Step};

#[derive(Clone, Debug)]
pub enum Expr {
    /// Its text is that of its span.
    Literal(LiteralKind),
    /// `$name`. The name's span leaves out the `$`.
    Variable(Name),
    /// `.`
    ContextItem,
    /// `()`, or the nothing between the braces of `array {}`, a function or a template part.
    Empty,
    /// `(E)`
    Parenthesized(ExprId),
    /// `E, E, …`, with two or more.
    Sequence(Vec<ExprId>),
    /// `for`, `let`, `some` or `every`. Each binding is in scope in the later ones and the body.
    Bind {
        keyword: Binder,
        bindings: Vec<Binding>,
        body: ExprId,
    },
    If {
        test: ExprId,
        when_true: ExprId,
        when_false: ExprId,
    },
    /// Operators of one precedence, applied from left to right. A comparison or a `to` has
    /// exactly one link.
    Chain {
        first: ExprId,
        links: Vec<Link>,
    },
    /// One or more signs. `negate` says that an odd number of them are `-`.
    Unary {
        signs: Span,
        negate: bool,
        operand: ExprId,
    },
    InstanceOf {
        operand: ExprId,
        target: Box<SequenceType>,
    },
    Treat {
        operand: ExprId,
        target: Box<SequenceType>,
    },
    Castable {
        operand: ExprId,
        target: SingleType,
    },
    Cast {
        operand: ExprId,
        target: SingleType,
    },
    /// `E => f(…) => $g(…)`, applied from left to right.
    Arrow {
        input: ExprId,
        calls: Vec<ArrowCall>,
    },
    /// The name after `=>`. It occurs only as [`ArrowCall::function`].
    FunctionName(Name),
    /// Anything with a `/` or `//`. A lone step is not wrapped in one.
    Path(Path),
    /// An axis step with its predicates.
    Step(Step),
    /// A primary expression with one or more predicates, calls and lookups.
    Postfix {
        base: ExprId,
        suffixes: Vec<Suffix>,
    },
    /// `name(…)`
    Call {
        name: Name,
        arguments: Vec<Argument>,
    },
    /// `name#2`. `arity` is the span of the digits, whose number may be of any size.
    FunctionRef {
        name: Name,
        arity: Span,
    },
    InlineFunction(Box<InlineFunction>),
    /// `map { key: value, … }`
    Map(Vec<(ExprId, ExprId)>),
    /// `[member, …]`
    SquareArray(Vec<ExprId>),
    /// `array { E }`
    CurlyArray(ExprId),
    /// `?key`, on the context item.
    UnaryLookup(Key),
    /// An attribute value template. It occurs only as the root.
    Template(Vec<TemplatePart>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LiteralKind {
    Integer,
    Decimal,
    Double,
    String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binder {
    For,
    Let,
    Some,
    Every,
}

impl Binder {
    pub fn as_str(self) -> &'static str {
        match self {
            Binder::For => "for",
            Binder::Let => "let",
            Binder::Some => "some",
            Binder::Every => "every",
        }
    }
}

/// `$name in E` or `$name := E`.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub name: Name,
    /// The name with its `$`.
    pub span: Span,
    pub value: ExprId,
}

/// An operator and its right operand.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub operator: Operator,
    /// The operator alone.
    pub span: Span,
    pub operand: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    /// `=`, `!=`, `<`, `<=`, `>`, `>=`
    General(Relation),
    /// `eq`, `ne`, `lt`, `le`, `gt`, `ge`
    Value(Relation),
    Is,
    /// `<<`
    Precedes,
    /// `>>`
    Follows,
    /// `||`
    Concat,
    /// `to`
    Range,
    Add,
    Subtract,
    Multiply,
    Divide,
    IntegerDivide,
    Modulo,
    /// `|` or `union`
    Union,
    Intersect,
    Except,
    /// `!`
    SimpleMap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

#[derive(Clone, Copy, Debug)]
pub enum Argument {
    Expr(ExprId),
    /// `?`
    Placeholder(Span),
}

impl Argument {
    pub fn expr(self) -> Option<ExprId> {
        match self {
            Argument::Expr(id) => Some(id),
            Argument::Placeholder(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct ArrowCall {
    /// An [`Expr::FunctionName`] for a static call, else a variable or a parenthesized expression.
    pub function: ExprId,
    /// Those in the parentheses, which follow the input.
    pub arguments: Vec<Argument>,
    /// From the function to the closing parenthesis.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Suffix {
    pub kind: SuffixKind,
    /// The suffix alone, with its brackets or its `?`.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SuffixKind {
    Predicate(ExprId),
    Call(Vec<Argument>),
    Lookup(Key),
}

/// What follows the `?` of a lookup.
#[derive(Clone, Copy, Debug)]
pub enum Key {
    /// An NCName, which stands for that string.
    Name(Span),
    /// An integer literal or a parenthesized expression.
    Expr(ExprId),
    /// `*`
    All,
}

#[derive(Clone, Debug)]
pub struct InlineFunction {
    pub parameters: Vec<Parameter>,
    pub result: Option<SequenceType>,
    pub body: ExprId,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    /// The name with its `$`.
    pub span: Span,
    pub declared: Option<SequenceType>,
}

#[derive(Clone, Copy, Debug)]
pub enum TemplatePart {
    /// Text outside braces, whose value is [`Ast::fixed_text`](super::Ast::fixed_text).
    Fixed(Span),
    Expr(ExprId),
}
