//! Syntax errors. Nothing here runs until a parse has failed.
//!
//! Each family of mistakes has a module that looks at the tokens around the failure and proposes
//! edits. [`report`] tries every edit, and offers only those that get the parser further.

mod clauses;
mod expected;
mod names;
mod operators;
mod report;
mod selectors;
mod syntax_error;
mod tokens;
mod values;

use weaver_diag::Span;
use weaver_diag::wording::{printable, shorten};

pub(crate) use expected::Expected;
pub(crate) use report::report;
pub(crate) use syntax_error::SyntaxError;

use crate::ast::Expr;
use crate::parser::Parser;
use crate::token::Kind;

type Recognizer = fn(&Parser<'_>, Expected) -> Option<SyntaxError>;

/// The first that knows the mistake describes it.
const RECOGNIZERS: [Recognizer; 17] = [
    tokens::flawed_token,
    tokens::foreign_character,
    tokens::foreign_comment,
    values::quote_in_string,
    selectors::css_attribute_test,
    operators::foreign_symbol,
    operators::negation,
    clauses::other_language,
    clauses::conditional,
    clauses::binding,
    clauses::inline_function,
    operators::foreign_word,
    values::map_syntax,
    values::lookup,
    values::brackets,
    selectors::foreign_selector,
    selectors::broken_path,
];

pub(crate) fn too_long(text: &str, limit: usize) -> SyntaxError {
    let message = format!("the expression has {} bytes, and the limit is {limit}", text.len());
    SyntaxError::new(Span::default(), message).with(|fault| fault.with_code("XPDY0130"))
}

pub(crate) fn lone_closing_brace(brace: Span) -> SyntaxError {
    SyntaxError::new(brace, "this `}` closes no `{` in the template")
        .with(|fault| fault.with_code("XTSE0370"))
        .fix("double the brace to make it text", brace, "}}")
}

pub(crate) fn unclosed_template_part(brace: Span) -> SyntaxError {
    SyntaxError::new(brace, "this `{` is never closed in the template")
        .with(|fault| fault.with_code("XTSE0350"))
        .hint("end the expression with `}`, or write `{{` for a brace that is text")
}

impl<'a> Parser<'a> {
    /// The error for a next token that is not what the grammar needs.
    #[cold]
    #[inline(never)]
    pub(crate) fn unexpected(&self, expected: Expected) -> SyntaxError {
        let recognizers = if self.is_probe { &[][..] } else { &RECOGNIZERS };
        let known = recognizers.iter().find_map(|recognize| recognize(self, expected));
        known.unwrap_or_else(|| self.mismatch(expected))
    }

    #[cold]
    pub(crate) fn too_deep(&self, what: &str, limit: usize) -> SyntaxError {
        let message = format!("the {what} is nested more than {limit} levels deep");
        SyntaxError::new(self.token.span, message)
            .with(|fault| fault.with_code("XPDY0130").with_detail("limit", limit))
            .hint("a chain of operators, or of bindings in one `let`, is not nesting")
    }

    fn related(&self, error: SyntaxError, span: Span, message: impl Into<String>) -> SyntaxError {
        error.with(|fault| fault.with_related(self.source.locate(span), message))
    }

    /// The text in backticks, fit for a message.
    fn shown(&self, span: Span) -> String {
        format!("`{}`", printable(&shorten(self.text_of(span))))
    }

    /// The empty span just after the last token taken.
    fn gap(&self) -> Span {
        after(self.previous.span)
    }

    /// The text from the next token on.
    fn rest(&self) -> &'a str {
        &self.text[self.start() as usize..]
    }

    fn previous_text(&self) -> &'a str {
        self.text_of(self.previous.span)
    }

    /// Whether nothing stands between the last token and the next.
    fn touches(&self) -> bool {
        self.previous.kind != Kind::End && self.previous.span.end == self.start()
    }

    /// The span of `symbol`, if the text has it at the next token or across the last two.
    fn symbol(&self, symbol: &str) -> Option<Span> {
        let spans_both = self.touches() && symbol.len() > self.previous_text().len();
        let starts =
            spans_both.then_some(self.previous.span.start).into_iter().chain([self.start()]);
        let mut starts = starts.filter(|&start| self.text[start as usize..].starts_with(symbol));
        starts.next().map(|start| Span::new(start, start + symbol.len() as u32))
    }

    /// The word, with blanks where the text around `span` has none.
    fn spaced(&self, span: Span, word: &str) -> String {
        let pad = |c: Option<char>| if c.is_some_and(|c| !c.is_whitespace()) { " " } else { "" };
        let before = self.text[..span.start as usize].chars().next_back();
        format!("{}{word}{}", pad(before), pad(self.text[span.end as usize..].chars().next()))
    }

    /// The expressions just read that end at `end`, outermost first.
    fn ending_at(&self, end: u32) -> impl Iterator<Item = &(Expr, Span)> {
        self.nodes.iter().rev().take_while(move |(_, span)| span.end == end)
    }

    /// The last operand that was read, without the operators and clauses around it.
    fn last_operand(&self) -> Option<Span> {
        let mut ending_here = self.ending_at(self.nodes.last()?.1.end);
        let is_compound = |expr: &Expr| {
            matches!(
                expr,
                Expr::Chain { .. } | Expr::Sequence(_) | Expr::Bind { .. } | Expr::If { .. }
            )
        };
        ending_here.find(|(expr, _)| !is_compound(expr)).map(|(_, span)| *span)
    }

    /// The last token's text, if the parser took it for a step though it may be meant as a keyword.
    fn word_taken_as_step(&self) -> Option<&'a str> {
        let mut ending_here = self.ending_at(self.previous.span.end);
        let is_lone_step = ending_here
            .any(|(expr, span)| matches!(expr, Expr::Step(_)) && *span == self.previous.span);
        (self.previous.kind == Kind::Name && is_lone_step).then(|| self.previous_text())
    }
}

fn before(span: Span) -> Span {
    Span::new(span.start, span.start)
}

fn after(span: Span) -> Span {
    Span::new(span.end, span.end)
}
