//! The cursor and the arena that the productions in [`grammar`](crate::grammar) share.

use weaver_diag::{Source, Span};

use crate::ast::{Ast, Expr, ExprId, Name};
use crate::errors::{self, Expected, SyntaxError};
use crate::lexer::{self, token_at};
use crate::token::{Kind, Token};
use crate::{DEFAULT_MAX_NESTING, Options, with_stack};

pub(crate) type Parsed<T = ExprId> = Result<T, SyntaxError>;
pub(crate) type Production = fn(&mut Parser<'_>) -> Parsed;

/// Leaves room for every offset and for every id, of which there are fewer than two to a byte.
const MAX_TEXT_BYTES: usize = (u32::MAX / 2) as usize;

pub(crate) struct Parser<'a> {
    pub(crate) source: &'a Source,
    pub(crate) text: &'a str,
    /// The next token, not yet taken.
    pub(crate) token: Token,
    pub(crate) previous: Token,
    pub(crate) nodes: Vec<(Expr, Span)>,
    /// Whether it only reads ahead for a hint, so that its own errors need none.
    pub(crate) is_probe: bool,
    depth: usize,
    type_depth: usize,
    max_nesting: usize,
}

impl<'a> Parser<'a> {
    pub(crate) fn run(source: &'a Source, options: &Options, goal: Production) -> Parsed<Ast> {
        let text = source.text();
        if text.len() > MAX_TEXT_BYTES {
            return Err(errors::too_long(text, MAX_TEXT_BYTES));
        }
        let mut parser = Parser {
            source,
            text,
            token: token_at(text, 0),
            previous: lexer::token(Kind::End, 0, 0),
            nodes: Vec::with_capacity((text.len() / 4 + 1).min(12)),
            is_probe: false,
            depth: 0,
            type_depth: 0,
            max_nesting: options.max_nesting,
        };
        let root = goal(&mut parser)?;
        Ok(Ast { source: source.clone(), nodes: parser.nodes, root })
    }

    /// The span that `production` would cover from `token` on, if it would parse.
    pub(crate) fn probe(&self, token: Token, production: Production) -> Option<Span> {
        if self.is_probe {
            return None;
        }
        let mut parser = Parser { token, nodes: Vec::new(), is_probe: true, ..*self };
        parser.nested(production).ok().map(|_| parser.since(token.span.start))
    }

    pub(crate) fn text_of(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub(crate) fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    /// The next token's text if it could be a keyword, else nothing.
    pub(crate) fn word(&self) -> &'a str {
        if self.at(Kind::Name) { self.text_of(self.token.span) } else { "" }
    }

    pub(crate) fn after(&self, token: Token) -> Token {
        token_at(self.text, token.span.end as usize)
    }

    /// The kind of the token after the next.
    pub(crate) fn peek(&self) -> Kind {
        self.after(self.token).kind
    }

    pub(crate) fn bump(&mut self) -> Token {
        self.previous = self.token;
        self.token = self.after(self.token);
        self.previous
    }

    /// Where a name with a colon cannot stand, the colon is that of a map entry, as in
    /// `map { $m?a:b }`. This leaves only what comes before it as the next token.
    pub(crate) fn split_at_colon(&mut self) {
        let kind = match self.token.kind {
            Kind::QualifiedName | Kind::AnyLocal => Kind::Name,
            Kind::AnyNamespace => Kind::Star,
            _ => return,
        };
        let colon = self.token.local_start as usize - 1;
        if self.text.as_bytes()[colon] == b':' {
            self.token = lexer::token(kind, self.token.span.start as usize, colon);
        }
    }

    pub(crate) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub(crate) fn eat_word(&mut self, word: &str) -> bool {
        let found = self.word() == word;
        if found {
            self.bump();
        }
        found
    }

    pub(crate) fn expect(&mut self, kind: Kind, expected: Expected) -> Parsed<Span> {
        if self.at(kind) { Ok(self.bump().span) } else { Err(self.unexpected(expected)) }
    }

    /// Takes `word`, which continues the construct whose first keyword is at `owner`.
    pub(crate) fn expect_word(&mut self, word: &'static str, owner: Span) -> Parsed<()> {
        if self.eat_word(word) {
            Ok(())
        } else {
            Err(self.unexpected(Expected::Keyword(word, owner)))
        }
    }

    /// EQName ::= QName | URIQualifiedName
    pub(crate) fn name(&mut self, expected: Expected) -> Parsed<Name> {
        if self.token.kind.is_name() {
            Ok(self.bump().name())
        } else {
            Err(self.unexpected(expected))
        }
    }

    /// Takes the bracket that closes the one at `opener`.
    pub(crate) fn close(&mut self, closer: Kind, opener: Span) -> Parsed<Span> {
        self.expect(closer, Expected::Closer { opener, in_list: false })
    }

    /// (element ("," element)*)? closer, just after the opening bracket.
    pub(crate) fn list<T>(
        &mut self,
        closer: Kind,
        element: fn(&mut Parser<'_>) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let (opener, mut elements) = (self.previous.span, Vec::new());
        if !self.at(closer) && !self.at(Kind::End) {
            elements.push(element(self)?);
            while self.eat(Kind::Comma) {
                elements.push(element(self)?);
            }
        }
        self.expect(closer, Expected::Closer { opener, in_list: !elements.is_empty() })?;
        Ok(elements)
    }

    /// Runs a production one level deeper.
    pub(crate) fn nested<T>(&mut self, production: fn(&mut Parser<'_>) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= self.max_nesting {
            return Err(self.too_deep("expression", self.max_nesting));
        }
        self.depth += 1;
        let result = with_stack(self.depth, || production(self));
        self.depth -= 1;
        result
    }

    /// Types are trees of boxes, here and once resolved, so no setting lets them grow deeper
    /// than a small stack can drop and compare.
    pub(crate) fn nested_type<T>(
        &mut self,
        production: fn(&mut Parser<'_>) -> Parsed<T>,
    ) -> Parsed<T> {
        if self.type_depth >= DEFAULT_MAX_NESTING {
            return Err(self.too_deep("type", DEFAULT_MAX_NESTING));
        }
        self.type_depth += 1;
        let result = self.nested(production);
        self.type_depth -= 1;
        result
    }

    pub(crate) fn start(&self) -> u32 {
        self.token.span.start
    }

    /// From `start` to the end of the last token taken.
    pub(crate) fn since(&self, start: u32) -> Span {
        Span::new(start, self.previous.span.end)
    }

    pub(crate) fn finish(&mut self, start: u32, expr: Expr) -> ExprId {
        self.add(expr, self.since(start))
    }

    pub(crate) fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.nodes.push((expr, span));
        ExprId(self.nodes.len() as u32 - 1)
    }
}
