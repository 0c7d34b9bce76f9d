//! Syntax errors. Nothing here runs until a parse has failed.

mod flaws;

use weaver_diag::wording::{closest, printable, shorten};
use weaver_diag::{Diagnostic, Fault, Location, Phase, Source, Span, fault};

use crate::ast::{Axis, Link, Operator};
use crate::grammar::KIND_TESTS;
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

pub(crate) fn too_long(source: &Source, limit: usize) -> Diagnostic {
    let length = source.text().len();
    fault!(XPDY0130, "the expression has {length} bytes, and the limit is {limit}")
        .in_phase(Phase::Parse)
        .at(source.locate(0..0))
}

fn closer_of(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

impl Parser<'_> {
    fn locate(&self, span: Span) -> Location {
        self.source.locate(span)
    }

    /// The text in backticks, fit for a message.
    fn shown(&self, span: Span) -> String {
        format!("`{}`", printable(&shorten(self.text_of(span))))
    }

    /// The empty span just after the last token taken.
    fn gap(&self) -> Span {
        Span::new(self.previous.span.end, self.previous.span.end)
    }

    fn found(&self, token: Token) -> String {
        match token.kind {
            Kind::End => "the end of the expression".to_owned(),
            Kind::String => format!("the string {}", printable(&shorten(self.text_of(token.span)))),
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

    /// The error for a next token that is not what the grammar needs.
    #[cold]
    #[inline(never)]
    pub(crate) fn unexpected(&self, expected: Expected) -> Diagnostic {
        if let Kind::Invalid(flaw) = self.token.kind
            && let Some(error) = self.flawed(flaw)
        {
            return error;
        }
        let place = if self.at(Kind::End) { self.gap() } else { self.token.span };
        self.mismatch(expected).at(self.locate(place))
    }

    fn mismatch(&self, expected: Expected) -> Fault {
        let (needed, found) = (self.needed(expected), self.found(self.token));
        let fault = fault!(XPST0003, "expected {needed}, found {found}");
        match expected {
            Expected::Closer { opener, .. } | Expected::EndOfKindTest { opener, .. } => fault
                .with_related(self.locate(opener), format!("to close this {}", self.shown(opener))),
            Expected::Keyword(_, owner) if owner != self.previous.span => {
                fault.with_related(self.locate(owner), format!("for this {}", self.shown(owner)))
            }
            _ => fault,
        }
    }

    #[cold]
    pub(crate) fn too_deep(&self, what: &str, limit: usize) -> Diagnostic {
        fault!(XPDY0130, "the {what} is nested more than {limit} levels deep")
            .in_phase(Phase::Parse)
            .with_detail("limit", limit)
            .at(self.locate(self.token.span))
    }

    /// The next token is a second comparison or `to` after `first`.
    #[cold]
    pub(crate) fn chained(&self, first: &Link) -> Diagnostic {
        let what = if first.operator == Operator::Range { "ranges" } else { "comparisons" };
        fault!(XPST0003, "{what} cannot be chained")
            .with_related(self.locate(first.span), "the first is here")
            .at(self.locate(self.token.span))
    }

    #[cold]
    pub(crate) fn unknown_axis(&self, name: Span) -> Diagnostic {
        let fault = fault!(XPST0003, "there is no axis named {}", self.shown(name));
        match closest(self.text_of(name), Axis::ALL.map(Axis::as_str)) {
            Some(axis) => {
                fault.with_fix(format!("did you mean `{axis}`?"), self.locate(name), axis)
            }
            None => fault,
        }
        .at(self.locate(name))
    }

    /// A name with a `(` after an axis.
    #[cold]
    pub(crate) fn unknown_kind_test(&self, name: Span) -> Diagnostic {
        let fault = fault!(XPST0003, "there is no node test named {}", self.shown(name));
        match closest(self.text_of(name), KIND_TESTS) {
            Some(test) => {
                fault.with_fix(format!("did you mean `{test}`?"), self.locate(name), test)
            }
            None => fault,
        }
        .at(self.locate(name))
    }

    /// A name with a `(` where a type belongs.
    #[cold]
    pub(crate) fn unknown_item_type(&self, name: Span) -> Diagnostic {
        fault!(XPST0003, "{} is no type that takes parentheses", self.shown(name))
            .at(self.locate(name))
    }

    #[cold]
    pub(crate) fn reserved_name(&self, name: Span) -> Diagnostic {
        fault!(XPST0003, "{} cannot be the name of a function", self.shown(name))
            .at(self.locate(name))
    }
}
