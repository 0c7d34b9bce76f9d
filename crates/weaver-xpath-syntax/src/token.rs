use weaver_diag::Span;

use crate::ast::Name;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    /// For a name or a wildcard, where its local part starts.
    pub(crate) local_start: u32,
}

impl Token {
    pub(crate) fn name(self) -> Name {
        Name { span: self.span, local_start: self.local_start }
    }
}

/// XPath reserves no word, so keywords are names, and the parser tells them by their place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// An NCName.
    Name,
    /// `prefix:local` or `Q{uri}local`
    QualifiedName,
    /// `prefix:*` or `Q{uri}*`
    AnyLocal,
    /// `*:local`
    AnyNamespace,
    Integer,
    Decimal,
    Double,
    String,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    Arrow,
    Assign,
    At,
    Bang,
    Bar,
    Colon,
    Comma,
    Dollar,
    Dot,
    DotDot,
    DoubleBar,
    DoubleColon,
    DoubleSlash,
    Equal,
    Follows,
    Greater,
    GreaterOrEqual,
    Hash,
    Less,
    LessOrEqual,
    Minus,
    NotEqual,
    Plus,
    Precedes,
    Question,
    Slash,
    Star,
    End,
    /// Text that is no token. It becomes an error when the parser reaches it.
    Invalid(Flaw),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    /// A character that starts no token.
    Stray,
    /// A character that XML forbids, inside a string, a URI or a comment.
    Forbidden,
    /// The token is the opening quote.
    UnclosedString,
    /// The token is the opening `(:`.
    UnclosedComment,
    /// The token is the opening `Q{`.
    UnclosedUri,
    /// `Q{uri}` with no name after it.
    LoneUri,
    /// A number that runs into a name. The token is the number.
    GluedNumber,
}

impl Kind {
    pub(crate) fn is_name(self) -> bool {
        matches!(self, Kind::Name | Kind::QualifiedName)
    }

    pub(crate) fn is_literal(self) -> bool {
        matches!(self, Kind::Integer | Kind::Decimal | Kind::Double | Kind::String)
    }

    pub(crate) fn starts_node_test(self) -> bool {
        self.is_name() || matches!(self, Kind::Star | Kind::AnyLocal | Kind::AnyNamespace)
    }

    pub(crate) fn starts_step(self) -> bool {
        use Kind::{At, Dollar, Dot, DotDot, OpenBracket, OpenParen, Question};
        self.starts_node_test()
            || self.is_literal()
            || matches!(self, At | Dollar | Dot | DotDot | OpenBracket | OpenParen | Question)
    }
}
