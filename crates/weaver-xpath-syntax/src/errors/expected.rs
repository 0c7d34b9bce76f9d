//! What was expected and what was found, in words.

use weaver_diag::Span;
use weaver_diag::wording::{printable, shorten};

use super::SyntaxError;
use crate::parser::Parser;
use crate::token::{Kind, Token};

/// What the grammar needs at a place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Expected {
    Expression,
    End,
    /// The bracket that matches `opener`, or else a comma.
    Closer {
        opener: Span,
        in_list: bool,
    },
    /// This text, as a part of the construct whose first keyword is at the span.
    Keyword(&'static str, Span),
    EndOfKindTest {
        name: Span,
        opener: Span,
    },
    Variable,
    VariableName,
    NodeTest,
    Name,
    Key,
    MapColon,
    Arity,
    Arguments,
    ArrowFunction,
    FunctionBody,
    Type,
    TypeName,
    TypeOrStar,
}

impl Expected {
    /// Whether a whole operand lies just before the place, so that an operator could come next.
    pub(super) fn follows_operand(self) -> bool {
        match self {
            Expected::End | Expected::Closer { .. } | Expected::MapColon => true,
            Expected::Keyword(word, _) => matches!(word, "return" | "satisfies" | "else"),
            _ => false,
        }
    }
}

pub(super) fn closer_of(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

impl Parser<'_> {
    /// The plain error for a next token that is not what the grammar needs.
    pub(super) fn mismatch(&self, expected: Expected) -> SyntaxError {
        let place = if self.at(Kind::End) { self.gap() } else { self.token.span };
        let (needed, found) = (self.needed(expected), self.found(self.token));
        let error = SyntaxError::new(place, format!("expected {needed}, found {found}"));
        match expected {
            Expected::Closer { opener, .. } | Expected::EndOfKindTest { opener, .. } => {
                self.related(error, opener, format!("to close this {}", self.shown(opener)))
            }
            Expected::Keyword(_, owner) if owner != self.previous.span => {
                self.related(error, owner, format!("for this {}", self.shown(owner)))
            }
            _ => error,
        }
    }

    fn found(&self, token: Token) -> String {
        match token.kind {
            Kind::End => "the end of the expression".to_owned(),
            Kind::String => format!("the string {}", printable(&shorten(self.text_of(token.span)))),
            Kind::Dollar if self.after(token).kind.is_name() => {
                self.shown(token.span.to(self.after(token).span))
            }
            _ => self.shown(token.span),
        }
    }

    fn needed(&self, expected: Expected) -> String {
        let after = || self.shown(self.previous.span);
        match expected {
            Expected::Expression => match self.previous.kind {
                Kind::End => "an expression".to_owned(),
                Kind::Slash | Kind::DoubleSlash => format!("a step after {}", after()),
                _ => format!("an expression after {}", after()),
            },
            Expected::End => "an operator or the end of the expression".to_owned(),
            Expected::Closer { opener, in_list } => {
                let comma = if in_list { "`,` or " } else { "" };
                format!("{comma}`{}`", closer_of(self.text_of(opener)))
            }
            Expected::Keyword(word, _) => format!("`{word}`"),
            Expected::EndOfKindTest { .. } => "`)`".to_owned(),
            Expected::Variable => "a variable such as `$x`".to_owned(),
            Expected::VariableName => "a variable's name after `$`".to_owned(),
            Expected::NodeTest => {
                format!("a name, `*` or a test such as `node()` after {}", after())
            }
            Expected::Name => "a name".to_owned(),
            Expected::Key => {
                "a name, an integer, `*` or an expression in parentheses after `?`".to_owned()
            }
            Expected::MapColon => "`:` between a key and its value".to_owned(),
            Expected::Arity => "the number of the function's arguments after `#`".to_owned(),
            Expected::Arguments => "`(` and the function's other arguments".to_owned(),
            Expected::ArrowFunction => "a function call after `=>`".to_owned(),
            Expected::FunctionBody => "the function's body in `{` and `}`".to_owned(),
            Expected::Type => "a type such as `xs:string` or `element()`".to_owned(),
            Expected::TypeName => "the name of a type such as `xs:string`".to_owned(),
            Expected::TypeOrStar => "`*` or a type".to_owned(),
        }
    }
}
