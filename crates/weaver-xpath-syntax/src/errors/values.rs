//! Mistakes in strings, maps, lookups and brackets.

use weaver_diag::Span;

use super::expected::closer_of;
use super::{Expected, SyntaxError, before};
use crate::ast::Expr;
use crate::grammar::{expr, path_expr};
use crate::lexer::{self, starts_name};
use crate::parser::Parser;
use crate::token::Kind;

/// `'it's'` and `'it\'s'` end at the quote in the middle.
pub(super) fn quote_in_string(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    if p.previous.kind != Kind::String {
        return None;
    }
    let (text, end) = (p.previous_text(), p.previous.span.end);
    let quote = &text[..1];
    let advice = "to put a quote in a string, double it";
    if text[..text.len() - 1].ends_with('\\') && p.rest().contains(quote) {
        let escape = Span::new(end - 2, end);
        let error = SyntaxError::new(
            escape,
            "a backslash escapes nothing in a string, so this quote ends it",
        );
        let closer = p.rest().match_indices(quote).find(|(at, _)| !p.rest()[..*at].ends_with('\\'));
        let Some((length, _)) = closer else { return Some(error.hint(advice)) };
        let whole = Span::new(p.previous.span.start, p.start() + length as u32 + 1);
        return Some(error.fix(
            advice,
            whole,
            p.text_of(whole).replace(&format!("\\{quote}"), &quote.repeat(2)),
        ));
    }
    if p.touches() && p.at(Kind::Name) && p.rest().contains(quote) {
        let closer = Span::new(end - 1, end);
        let error = p.related(p.mismatch(expected), closer, "this quote ends the string");
        return Some(error.fix(advice, closer, quote.repeat(2)));
    }
    let is_adjacent = p.at(Kind::String) && expected == Expected::End;
    is_adjacent.then(|| p.mismatch(expected).guess("to join strings, write `||`", p.gap(), " ||"))
}

pub(super) fn map_syntax(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    let (place, error) = (p.token.span, p.mismatch(expected));
    match (expected, p.token.kind) {
        (Expected::Expression, Kind::OpenBrace) => Some(bare_brace(p, error)),
        (Expected::MapColon, Kind::Assign | Kind::Comma)
            if p.previous.kind != Kind::QualifiedName =>
        {
            Some(error.guess("write `:`", place, ":"))
        }
        (Expected::MapColon, _) if p.previous.kind == Kind::QualifiedName => {
            let colon = Span::new(p.previous.local_start - 1, p.previous.local_start);
            let error = error
                .note(format!("{} is read as one name with a prefix", p.shown(p.previous.span)));
            Some(error.guess("put a blank after the `:`", colon, ": "))
        }
        (Expected::MapColon, _) => Some(error.hint("an entry is written `'key': value`")),
        _ => None,
    }
}

fn bare_brace(p: &Parser<'_>, error: SyntaxError) -> SyntaxError {
    let opener = p.token.span;
    if let Some((uri, _)) = p.rest().split_once('}')
        && starts_name(p.text, opener.start as usize + uri.len() + 1)
    {
        return error.fix(
            "a name with its namespace is written `Q{uri}local`",
            before(opener),
            "Q",
        );
    }
    if let Some(inner) = p.probe(p.after(p.token), expr)
        && let closer = lexer::token_at(p.text, inner.end as usize)
        && closer.kind == Kind::CloseBrace
    {
        let advice = "only parentheses group an expression";
        return error.fix(advice, opener.to(closer.span), format!("({})", p.text_of(inner)));
    }
    error.fix("a map starts with `map {`", opener, "map {")
}

pub(super) fn lookup(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    let error = p.mismatch(expected);
    if expected == Expected::Key {
        if let Some(place) = p.symbol("??") {
            let error = SyntaxError::new(place, "`??` is not an operator in XPath");
            return Some(
                error.hint("for a default, take the first of both: `($value, 'default')[1]`"),
            );
        }
        if p.at(Kind::Dot) {
            return Some(error.guess(
                "`?` alone gives nothing for a missing key: remove the `.`",
                p.token.span,
                "",
            ));
        }
        let key =
            if p.at(Kind::Dollar) { p.token.span.to(p.after(p.token).span) } else { p.token.span };
        let is_key = p.at(Kind::Dollar) || p.token.kind.is_literal();
        return is_key.then(|| {
            error.guess("put the key in parentheses", key, format!("({})", p.text_of(key)))
        });
    }
    if expected.follows_operand() && p.at(Kind::Question) {
        let operand = p.last_operand()?;
        let advice = "a lookup cannot follow a step: put the path in parentheses";
        return Some(error.guess(advice, operand, format!("({})", p.text_of(operand))));
    }
    None
}

pub(super) fn brackets(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    let (place, error) = (p.token.span, p.mismatch(expected));
    let at_closer =
        matches!(p.token.kind, Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace);
    match expected {
        Expected::Expression if p.previous.kind == Kind::End && p.at(Kind::End) => {
            Some(SyntaxError::new(p.gap(), "the expression is empty").hint("`.` is the context item, and `()` the empty sequence"))
        }
        Expected::Expression if p.previous.kind == Kind::Comma && (at_closer || p.at(Kind::End)) => {
            Some(error.fix("remove the last `,`", p.previous.span, ""))
        }
        Expected::Expression if p.previous.kind == Kind::OpenBracket && p.at(Kind::CloseBracket) => {
            let error = SyntaxError::new(p.previous.span.to(place), "this predicate is empty");
            Some(error.hint("put a test or a position in it; for every member of an array, write `?*`"))
        }
        Expected::End if at_closer => {
            let error = SyntaxError::new(place, format!("this {} closes nothing", p.shown(place)));
            Some(error.guess("remove it", place, ""))
        }
        Expected::Closer { opener, .. } if at_closer => {
            let closer = closer_of(p.text_of(opener));
            let error = error.guess(format!("add `{closer}` before it"), before(place), closer);
            Some(error.guess(format!("write `{closer}` in its place"), place, closer))
        }
        Expected::Closer { opener, .. } if p.at(Kind::Colon) && p.text_of(opener) == "[" => {
            Some(error.hint("for a slice, write `[position() = 2 to 4]` or call `subsequence`; positions start at 1"))
        }
        Expected::Closer { in_list: true, .. } if p.token.kind.is_literal() || p.at(Kind::Dollar) => {
            Some(error.guess("add a `,`", p.gap(), ","))
        }
        Expected::EndOfKindTest { name, opener } if !p.at(Kind::End) => Some(kind_test_argument(p, name, opener, error)),
        _ if expected.follows_operand() && p.rest().starts_with(';') => Some(match p.peek() {
            Kind::End | Kind::CloseBrace => error.fix("XPath has no statements: remove the `;`", place, ""),
            _ => error.guess("separate expressions with `,`", place, ","),
        }),
        _ => occurrence_indicator(p, error),
    }
}

fn kind_test_argument(p: &Parser<'_>, name: Span, opener: Span, error: SyntaxError) -> SyntaxError {
    let test = p.text_of(name);
    if !matches!(test, "text" | "comment" | "node") {
        let is_quoted = p.at(Kind::String) && p.previous.span == opener;
        let unquoted = p.text_of(p.token.span).trim_matches(['"', '\'']);
        return if is_quoted {
            error.guess("write the name without quotes", p.token.span, unquoted)
        } else {
            error
        };
    }
    let error = error.note(format!("`{test}()` is a node test, and takes no argument"));
    let Some(argument) = p.probe(p.token, path_expr) else { return error };
    let (whole, text) =
        (name.to(lexer::token_at(p.text, argument.end as usize).span), p.text_of(argument));
    if p.at(Kind::String) {
        error.guess("to test its value, add a predicate", whole, format!("{test}()[. = {text}]"))
    } else {
        error.guess("make it a step", whole, format!("{text}/{test}()"))
    }
}

/// In `$n instance of xs:integer + 1` the `+` belongs to the type.
fn occurrence_indicator(p: &Parser<'_>, error: SyntaxError) -> Option<SyntaxError> {
    let sign = p.previous.span;
    let mut ending_here = p.ending_at(sign.end);
    let (_, typed) = ending_here
        .find(|(expr, _)| matches!(expr, Expr::InstanceOf { .. } | Expr::Treat { .. }))?;
    if !matches!(p.previous.kind, Kind::Plus | Kind::Star) {
        return None;
    }
    let operand = p.text_of(Span::new(typed.start, sign.start)).trim_end();
    let error = p.related(error, sign, "this is read as a part of the type");
    Some(error.guess("add parentheses", *typed, format!("({operand}) {}", p.text_of(sign))))
}
