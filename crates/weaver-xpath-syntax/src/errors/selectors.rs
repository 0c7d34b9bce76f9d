//! Mistakes in paths, and selectors of CSS, jq, JSONPath and JavaScript.

use weaver_diag::Span;

use super::operators::as_call;
use super::{Expected, SyntaxError};
use crate::ast::Expr;
use crate::parser::Parser;
use crate::token::Kind;

const CSS_TESTS: [(&str, &str); 5] = [
    ("^=", "starts-with"),
    ("$=", "ends-with"),
    ("*=", "contains"),
    ("~=", "contains-token"),
    ("=~", "matches"),
];

pub(super) fn css_attribute_test(p: &Parser<'_>, _: Expected) -> Option<SyntaxError> {
    let (place, function) =
        CSS_TESTS.iter().find_map(|&(symbol, function)| Some((p.symbol(symbol)?, function)))?;
    Some(as_call(p, place, "call a function", |left, right| {
        // In CSS a bare name in brackets is an attribute.
        let is_css = function != "matches" && crate::lexer::name_end(left, 0) == left.len();
        format!("{function}({}{left}, {right})", if is_css { "@" } else { "" })
    }))
}

pub(super) fn foreign_selector(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    let (place, error) = (p.token.span, p.mismatch(expected));
    let next = p.after(p.token);
    let name_follows = next.kind == Kind::Name && next.span.start == place.end;
    let by_id = |name: Span| format!("[@id = '{}']", p.text_of(name));
    match (expected, p.token.kind) {
        (Expected::Arity, Kind::Name) if p.touches() => Some(error.fix(
            "to select by id, add a predicate",
            p.previous.span.to(place),
            by_id(place),
        )),
        (Expected::Expression, Kind::Hash)
            if name_follows && p.previous.kind == Kind::Slash && p.text_of(next.span) == "text" =>
        {
            Some(error.fix("for a text node, write `text()`", place.to(next.span), "text()"))
        }
        (Expected::Expression, Kind::Hash) if name_follows => {
            let start = if p.previous.kind == Kind::End { "//" } else { "" };
            Some(error.fix(
                "to select by id, use a predicate",
                place.to(next.span),
                format!("{start}*{}", by_id(next.span)),
            ))
        }
        (Expected::VariableName, Kind::Dot | Kind::DotDot | Kind::OpenBracket) => {
            Some(error.note("this looks like JSONPath").hint(
                "in JSON, look up with `?`, as in `?store?book?*?title`; in XML, step with `/`",
            ))
        }
        (Expected::VariableName, Kind::OpenBrace) => {
            Some(error.hint("write a variable without braces, as in `$name`"))
        }
        (Expected::VariableName, Kind::OpenParen) => Some(
            error
                .note("this looks like jQuery")
                .hint("write the path alone, as in `//div[@id = 'main']`"),
        ),
        (Expected::VariableName, Kind::Integer) => {
            Some(error.note("a name cannot start with a digit"))
        }
        _ if !expected.follows_operand() => None,
        (_, Kind::Name) if p.previous.kind == Kind::Dot && p.touches() => {
            let (whole, name) = (p.previous.span.to(place), p.word());
            let error =
                SyntaxError::new(whole, "a `.` does not select a field or a class in XPath")
                    .fix("for a child element, write its name", whole, name.replace('.', "/"))
                    .guess(
                        "for a key of a JSON object, use `?`",
                        whole,
                        format!("?{}", name.replace('.', "?")),
                    );
            let by_class = format!("//*[contains-token(@class, '{name}')]");
            let is_class = p.previous.span.start == 0 && !name.contains('.');
            Some(if is_class {
                error.guess("for a CSS class, test the attribute", whole, by_class)
            } else {
                error
            })
        }
        (_, Kind::Dot) if name_follows => Some(member_access(p, next.span)),
        (_, Kind::Colon) if name_follows && p.touches() => Some(
            error
                .note("XPath has no pseudo-classes")
                .hint("use a predicate, such as `[1]`, `[last()]` or `[not(…)]`"),
        ),
        _ if p.rest().starts_with('~') => Some(error.hint(
            "for later siblings, write `/following-sibling::name`; for a regex, call `matches`",
        )),
        _ => None,
    }
}

/// `a[1].b` and `f(x).length`
fn member_access(p: &Parser<'_>, name: Span) -> SyntaxError {
    let (dot, word) = (p.token.span, p.text_of(name));
    let error = SyntaxError::new(dot, "a `.` does not select a member in XPath");
    if word == "length" {
        return error.hint(
            "call `count(…)` for the number of items, or `string-length(…)` for that of characters",
        );
    }
    if p.text[name.end as usize..].starts_with('(') {
        return error.guess("to pass a value to a function, write `=>`", dot, " => ");
    }
    error.fix("for a child element, write `/`", dot, "/").guess(
        "for a key of a map, write `?`",
        dot,
        "?",
    )
}

pub(super) fn broken_path(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    let (place, error) = (p.token.span, p.mismatch(expected));
    if p.rest().starts_with('\\') {
        let length = p.rest().find(|c: char| c.is_whitespace() || "'\"[(".contains(c));
        let path = Span::new(place.start, place.start + length.unwrap_or(p.rest().len()) as u32);
        return Some(error.guess(
            "separate steps with forward slashes",
            path,
            p.text_of(path).replace('\\', "/"),
        ));
    }
    let after_slash = matches!(p.previous.kind, Kind::Slash | Kind::DoubleSlash);
    match (expected, p.token.kind) {
        (Expected::Expression, Kind::Slash | Kind::DoubleSlash) if after_slash => {
            Some(error.guess("`//` already reaches any depth: remove the extra slash", place, ""))
        }
        (Expected::Expression, _) if after_slash => {
            let error = error.guess(
                format!("remove the last {}", p.shown(p.previous.span)),
                p.previous.span,
                "",
            );
            Some(error.guess("for every element there, add `*`", p.gap(), "*"))
        }
        (Expected::Expression, _) if p.text[..p.previous.span.end as usize].ends_with("++") => {
            Some(error.hint("a variable never changes: write `$n + 1`"))
        }
        (Expected::NodeTest, Kind::String) => {
            let name = p.text_of(place).trim_matches(['"', '\'']);
            Some(error.guess("write the name without quotes", place, name))
        }
        (Expected::NodeTest, Kind::Dollar) => {
            let test = place.to(p.after(p.token).span);
            Some(error.guess(
                "for a name held in a variable, use a predicate",
                test,
                format!("*[name() = {}]", p.text_of(test)),
            ))
        }
        (Expected::NodeTest, _) => Some(error.guess("for any name, add `*`", p.gap(), "*")),
        _ if expected.follows_operand() => missing_separator(p, error),
        _ => None,
    }
}

/// Two operands stand side by side.
fn missing_separator(p: &Parser<'_>, error: SyntaxError) -> Option<SyntaxError> {
    let (place, operand) = (p.token.span, p.last_operand()?);
    let text = p.text_of(operand);
    if p.previous.kind == Kind::Name && text.ends_with('-') {
        let error =
            error.note(format!("a name may have a `-` in it, so {} is one name", p.shown(operand)));
        return Some(error.fix(
            "to subtract, put blanks around the `-`",
            Span::new(operand.end - 1, place.start),
            " - ",
        ));
    }
    if let Some(after_slash) = text.strip_prefix('/').map(str::trim_start)
        && (after_slash == "*" || super::operators::WORDS.contains(&after_slash))
    {
        let error = error.note(format!("after a `/`, `{after_slash}` is read as a step"));
        return Some(error.guess(
            "put the root in parentheses",
            Span::new(operand.start, operand.start + 1),
            "(/)",
        ));
    }
    let ends_in_step = p.ending_at(operand.end).any(|(expr, _)| matches!(expr, Expr::Step(_)));
    let blank = Span::new(p.previous.span.end, place.start);
    match p.token.kind {
        Kind::Colon if p.previous.kind == Kind::Name => {
            let colon = Span::new(blank.start, p.after(p.token).span.start);
            Some(error.guess("remove the blanks around the `:`", colon, ":"))
        }
        Kind::At if ends_in_step => {
            Some(error.guess("an attribute is a step of its own: add `/`", blank, "/").guess(
                "to join two tests, add `and`",
                blank,
                " and ",
            ))
        }
        Kind::Name | Kind::QualifiedName if ends_in_step && p.touches() => {
            Some(error.guess("add `/` between the steps", blank, "/"))
        }
        Kind::Name | Kind::QualifiedName
            if p.previous.kind == Kind::Name
                && p.text[..operand.start as usize].trim_end().ends_with('=') =>
        {
            let words = operand.to(place);
            Some(error.guess("if it is text, quote it", words, format!("'{}'", p.text_of(words))))
        }
        Kind::Name | Kind::QualifiedName
            if matches!(p.text_of(operand), "exists" | "empty" | "count" | "sum") =>
        {
            let name = p.text_of(operand);
            Some(error.hint(format!("`{name}` is a function: write `{name}(…)`")))
        }
        Kind::Name | Kind::QualifiedName if ends_in_step => {
            let tokens = std::iter::successors(Some(p.token), |&token| Some(p.after(token)));
            let names: Vec<_> = tokens.take_while(|token| token.kind.is_name()).collect();
            let steps: String =
                names.iter().flat_map(|name| ["//", p.text_of(name.span)]).collect();
            let advice = "for a descendant, which a blank selects in CSS, write two slashes";
            Some(error.guess(advice, blank.to(names.last()?.span), steps))
        }
        _ => None,
    }
}
