//! Mistakes in `if`, `for`, `let`, quantifiers and functions, and statements of other languages.

use weaver_diag::Span;
use weaver_diag::wording::closest;

use super::{Expected, SyntaxError, before};
use crate::ast::Expr;
use crate::grammar::{expr, expr_single};
use crate::lexer::token_at;
use crate::parser::Parser;
use crate::token::Kind;

const FILTER: &str = "filter with a predicate, as in `for $b in book[price > 10] return …`";
const SORT: &str = "call `sort`, as in `sort(book, (), function($b) { $b/title })`";
const GROUP: &str = "loop over the keys, as in `for $k in distinct-values(book/@year) return …`";
const CHOOSE: &str = "write `if (…) then … else if (…) then … else …`";

pub(super) fn other_language(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    let foreign = |place: Span, language: &str, advice: &str| {
        let message = format!("{} belongs to {language}, not to XPath", p.shown(place));
        Some(SyntaxError::new(place, message).hint(advice))
    };
    let first = token_at(p.text, 0);
    let lower = |text: &str| text.to_ascii_lowercase();
    if lower(p.text_of(first.span)) == "select"
        && p.text.split_whitespace().any(|word| lower(word) == "from")
    {
        let advice =
            "name the rows, filter them, then step to the column: `//book[price > 10]/title`";
        return foreign(first.span, "SQL", advice);
    }
    if expected == Expected::Expression && p.at(Kind::Less) && p.peek().is_name() {
        let error = SyntaxError::new(p.token.span, "XPath cannot construct elements");
        return Some(
            error.hint("to select elements, write the name alone; to make one, call `parse-xml`"),
        );
    }
    let in_clause = matches!(expected, Expected::Keyword("return" | "satisfies", _));
    let language = if in_clause { "XQuery" } else { "XQuery and SQL" };
    let (next, taken) = (p.after(p.token), p.previous.span);
    if expected.follows_operand() {
        match (&*lower(p.word()), &*lower(p.text_of(next.span))) {
            ("where", _) if in_clause => return foreign(p.token.span, language, FILTER),
            ("where", _) => {
                return foreign(
                    p.token.span,
                    language,
                    "filter with a predicate, as in `book[price > 10]`",
                );
            }
            ("order", "by") => return foreign(p.token.span.to(next.span), language, SORT),
            ("group", "by") => return foreign(p.token.span.to(next.span), language, GROUP),
            _ => {}
        }
    }
    match (p.word_taken_as_step()?, p.token.kind) {
        ("declare", Kind::Name) if matches!(p.word(), "namespace" | "default") => {
            let error = SyntaxError::new(taken, "`declare` belongs to XQuery, not to XPath");
            let (library, command) = (
                "bind a prefix with `Compiler::namespace`",
                "bind a prefix with `--ns PREFIX=URI`",
            );
            Some(error.with(|fault| fault.with_hint_for(library, command)))
        }
        ("declare" | "import" | "xquery" | "module", Kind::Name) => foreign(
            taken,
            "XQuery",
            "an expression has no prolog: bind values and functions with `let $name := … return …`",
        ),
        ("var" | "const", Kind::Name | Kind::Dollar) => {
            foreign(taken, "JavaScript", "write `let $name := … return …`")
        }
        ("try", Kind::OpenBrace) => {
            foreign(taken, "XQuery", "test first, with `castable as`, `doc-available` or the like")
        }
        ("case" | "CASE", Kind::Name) => foreign(taken, "SQL", CHOOSE),
        (
            "element" | "attribute" | "text" | "document" | "comment",
            Kind::Name | Kind::OpenBrace,
        ) if p.at(Kind::OpenBrace) || next.kind == Kind::OpenBrace => Some(
            SyntaxError::new(taken, "XPath cannot construct nodes")
                .hint("to make some from text, call `parse-xml`"),
        ),
        _ => None,
    }
}

pub(super) fn conditional(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    if let Some(keyword) = bare_if(p) {
        let error = SyntaxError::new(keyword, "the condition of an `if` needs parentheses");
        return Some(match p.probe(token_at(p.text, keyword.end as usize), expr) {
            Some(test) => error.fix("add them", test, format!("({})", p.text_of(test))),
            None => error.hint("write `if (…) then … else …`"),
        });
    }
    let (place, error) = (p.token.span, p.mismatch(expected));
    match expected {
        Expected::Keyword("then", _) if p.at(Kind::OpenBrace) || !p.token.kind.starts_step() => {
            Some(error.hint("write `if (…) then … else …`, with no braces and no commas"))
        }
        Expected::Keyword("then", _) if !is_slip_for(p, "then") => Some(error.fix(
            "add `then`",
            before(place),
            p.spaced(before(place), "then").trim_start().to_owned(),
        )),
        Expected::Keyword("else", _) if matches!(p.word(), "elif" | "elseif" | "elsif") => {
            Some(error.fix("write `else if`", place, "else if"))
        }
        Expected::Keyword("else", _) if !is_slip_for(p, "else") => {
            let error = error.note("an `if` always has an `else`");
            let (advice, gap) = ("for no result, add `else ()`", p.gap());
            Some(match p.word() {
                "end" | "endif" | "fi" => error.fix(advice, place, "else ()"),
                _ => error.guess(advice, gap, " else ()"),
            })
        }
        _ if expected.follows_operand() && matches!(p.word(), "end" | "endif" | "fi") => {
            Some(error.guess("an `if` needs no closing word: remove it", p.gap().to(place), ""))
        }
        _ if is_ternary(p, expected) => {
            let error = error.note("XPath has no `… ? … : …` operator");
            Some(error.hint("write `if (…) then … else …`"))
        }
        _ => None,
    }
}

/// An `if` that was read as a step: the last token, or one that began a path, as in `if //a then`.
fn bare_if(p: &Parser<'_>) -> Option<Span> {
    if p.word() != "then" {
        return (p.word_taken_as_step()? == "if" && !p.at(Kind::End)).then_some(p.previous.span);
    }
    let mut steps = p.nodes.iter().rev().filter(|(expr, _)| matches!(expr, Expr::Step(_)));
    steps.find(|(_, span)| p.text_of(*span) == "if").map(|(_, span)| *span)
}

fn is_ternary(p: &Parser<'_>, expected: Expected) -> bool {
    let passed = &p.text[..p.start() as usize];
    let at_question = p.at(Kind::Question) || expected == Expected::Key;
    at_question && p.rest().contains(" : ") || p.at(Kind::Colon) && passed.contains(" ? ")
}

fn is_slip_for(p: &Parser<'_>, keyword: &str) -> bool {
    p.word().eq_ignore_ascii_case(keyword) || closest(p.word(), [keyword]).is_some()
}

pub(super) fn binding(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    if let Some(keyword) = p.word_taken_as_step()
        && let Some(error) = misread_keyword(p, keyword)
    {
        return Some(error);
    }
    let (place, error) = (p.token.span, p.mismatch(expected));
    let write =
        |error: SyntaxError, word: &str| Some(error.fix(format!("write `{word}`"), place, word));
    match (expected, p.text_of(place)) {
        (Expected::Keyword(word, _), _) if is_slip_for(p, word) => write(error, word),
        (Expected::Keyword(":=", _), "=" | "in" | ":") => write(error, ":="),
        (Expected::Keyword("in", _), "=" | ":=" | "of" | ":") => write(error, "in"),
        (Expected::Keyword("satisfies", _), "return") => write(error, "satisfies"),
        (Expected::Keyword("return", _), ";" | "in" | "do" | "satisfies") => {
            let error = error.guess("write `return`", place, p.spaced(place, "return"));
            Some(if p.text_of(place) == ";" { error.guess("remove the `;`", place, "") } else { error })
        }
        (Expected::Keyword("in", _), "at") => Some(
            error.note("`at` belongs to XQuery").hint("count with `for $i in 1 to count($items) return $items[$i]`, or use `position()` after `!`"),
        ),
        (Expected::Keyword("in" | ":=", _), "as") => {
            Some(error.hint("a variable has no declared type in XPath: check its value with `treat as`"))
        }
        (Expected::Keyword("return", _), "for" | "let") => Some(
            error.note("unlike in XQuery, each `for` and `let` has a `return` of its own").fix("add `return`", before(place), "return "),
        ),
        (Expected::Keyword("return", _), "") => Some(error.hint("say what the result is, as in `… return $x`")),
        (Expected::Keyword(word @ ("as" | "of"), _), _) if p.token.kind.is_name() => {
            Some(error.guess(format!("add `{word}`"), before(place), format!("{word} ")))
        }
        (Expected::Keyword("as", owner), _) if p.text_of(owner) == "function" => {
            Some(error.hint("a function's type is `function(*)`, or gives its result, as in `function(xs:string) as item()*`"))
        }
        (Expected::Variable, "let" | "for") if p.peek() == Kind::Dollar => {
            let keyword = Span::new(place.start, p.after(p.token).span.start);
            Some(error.guess("a `,` adds a binding without a second keyword: remove it", keyword, ""))
        }
        (Expected::Variable, "return") => Some(error.guess("remove the last `,`", p.previous.span, "")),
        (Expected::Variable, _) if p.at(Kind::Name) => Some(error.fix("a variable starts with `$`", before(place), "$")),
        (Expected::Closer { opener, .. }, "in" | "of") if is_loop_header(p, opener) => {
            Some(error.hint("write `for $x in … return …`, with no parentheses or braces"))
        }
        _ => None,
    }
}

fn is_loop_header(p: &Parser<'_>, opener: Span) -> bool {
    p.text[..opener.start as usize].split_whitespace().next_back() == Some("for")
}

/// A keyword counts only before a `$`, and only where a whole expression may start.
fn misread_keyword(p: &Parser<'_>, word: &str) -> Option<SyntaxError> {
    let (keyword, lower) = (p.previous, word.to_ascii_lowercase());
    if !matches!(&*lower, "for" | "let" | "some" | "every") {
        return None;
    }
    if lower != word && p.at(Kind::Dollar) {
        let error = SyntaxError::new(keyword.span, format!("`{word}` must be in lower case"));
        return Some(error.fix(format!("write `{lower}`"), keyword.span, lower));
    }
    if p.at(Kind::Dollar) {
        return Some(p.clause_as_operand(keyword.span));
    }
    let error =
        SyntaxError::new(p.token.span, format!("expected a variable such as `$x` after `{word}`"));
    if p.word() == "in" || p.at(Kind::Assign) {
        let library = "name the variable that it binds, with its `$`";
        let command =
            "in double quotes the shell replaces `$x`: put the expression in single quotes";
        return Some(error.with(|fault| fault.with_hint_for(library, command)));
    }
    p.at(Kind::Name).then(|| error.fix("a variable starts with `$`", before(p.token.span), "$"))
}

pub(super) fn inline_function(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    let error = p.mismatch(expected);
    let lambda = "a function is written `function($x) { … }`";
    match (expected, p.word_taken_as_step()) {
        (Expected::FunctionBody, _) => Some(match p.probe(p.token, expr_single) {
            Some(body) => error.fix("add the braces", body, format!("{{ {} }}", p.text_of(body))),
            None => error.hint(lambda),
        }),
        (Expected::Arguments, _) if matches!(p.nodes.last(), Some((Expr::FunctionName(_), _))) => {
            Some(error.guess("add `()` to call it", p.gap(), "()"))
        }
        (Expected::Arguments, _) => Some(
            error.note("`=>` passes a value to a function, and does not define one").hint(lambda),
        ),
        (_, Some("function" | "def")) if p.token.kind.is_name() => Some(
            error.hint("to name a function, bind it: `let $f := function($x) { … } return $f(1)`"),
        ),
        (_, Some("return")) if p.token.kind.starts_step() => {
            let keyword = Span::new(p.previous.span.start, p.start());
            let error =
                SyntaxError::new(p.previous.span, "this `return` belongs to no `for` or `let`");
            Some(error.fix("an expression is its own result: remove `return`", keyword, ""))
        }
        _ => None,
    }
}

impl Parser<'_> {
    /// The error for an `if`, `for`, `let` or quantifier that starts at `keyword` inside an operand.
    pub(super) fn clause_as_operand(&self, keyword: Span) -> SyntaxError {
        let message = format!(
            "{} needs parentheses around it to be an operand or a step",
            self.shown(keyword)
        );
        let error = SyntaxError::new(keyword, message);
        match self.probe(token_at(self.text, keyword.start as usize), expr_single) {
            Some(whole) => error.fix("add them", whole, format!("({})", self.text_of(whole))),
            None => error,
        }
    }
}
