//! Operators as other languages spell them.

use weaver_diag::Span;
use weaver_diag::wording::closest;

use super::{Expected, SyntaxError, after};
use crate::ast::{Expr, Link, Operator};
use crate::grammar::path_expr;
use crate::parser::Parser;
use crate::token::Kind;

pub(super) const WORDS: [&str; 19] = [
    "or",
    "and",
    "eq",
    "ne",
    "lt",
    "le",
    "gt",
    "ge",
    "is",
    "to",
    "div",
    "idiv",
    "mod",
    "union",
    "intersect",
    "except",
    "instance",
    "castable",
    "cast",
];

/// Longer symbols come before those that they start with.
const SYMBOLS: [(&str, &str); 10] = [
    ("===", "="),
    ("==", "="),
    ("!==", "!="),
    ("<>", "!="),
    ("=<", "<="),
    ("=!", "!="),
    ("&&", "and"),
    ("%", "mod"),
    ("|>", "=>"),
    ("->", "=>"),
];

const XML_ESCAPES: [(&str, &str); 5] =
    [("&lt;", "<"), ("&gt;", ">"), ("&amp;&amp;", " and "), ("&quot;", "\""), ("&apos;", "'")];

const OTHER_WORDS: [(&str, &str); 9] = [
    ("instanceof", "instance of"),
    ("as", "cast as"),
    ("neq", "ne"),
    ("lte", "le"),
    ("gte", "ge"),
    ("equals", "="),
    ("in", "="),
    ("minus", "except"),
    ("modulo", "mod"),
];

fn no_operator(p: &Parser<'_>, place: Span) -> SyntaxError {
    SyntaxError::new(place, format!("{} is not an operator in XPath", p.shown(place)))
}

pub(super) fn foreign_symbol(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    let find = |table: &[(&str, &'static str)]| {
        table.iter().find_map(|&(symbol, ours)| Some((p.symbol(symbol)?, ours)))
    };
    if let Some((place, plain)) = find(&XML_ESCAPES) {
        let message =
            format!("{} is an XML escape, and this expression is not XML", p.shown(place));
        return Some(SyntaxError::new(place, message).fix(
            format!("write `{}`", plain.trim()),
            place,
            plain,
        ));
    }
    if p.previous.kind == Kind::Arrow && !p.at(Kind::End) && expected == Expected::ArrowFunction {
        let arrow = p.previous.span;
        return Some(p.mismatch(expected).guess(
            "for \"greater or equal\", write `>=`",
            arrow,
            ">=",
        ));
    }
    if p.previous.kind == Kind::End
        || !(expected.follows_operand() || expected == Expected::Expression)
    {
        return None;
    }
    if let Some((place, ours)) = find(&SYMBOLS) {
        let is_word = ours.starts_with(char::is_alphabetic);
        let text = if is_word { p.spaced(place, ours) } else { ours.to_owned() };
        return Some(no_operator(p, place).fix(format!("write `{ours}`"), place, text));
    }
    if p.at(Kind::Equal) && matches!(p.previous.kind, Kind::Less | Kind::Greater | Kind::Bang) {
        let blank = Span::new(p.previous.span.end, p.start());
        return Some(p.mismatch(expected).fix("remove the blank inside the operator", blank, ""));
    }
    if let Some(place) = p.symbol("&") {
        let error =
            no_operator(p, place).guess("for logic, write `and`", place, p.spaced(place, "and"));
        return Some(error.guess("to join strings, write `||`", place, "||"));
    }
    if let Some(place) = p.symbol("^") {
        return Some(as_call(p, place, "for a power, call a function", |a, b| {
            format!("math:pow({a}, {b})")
        }));
    }
    if let Some(place) = p.symbol("+=").or_else(|| p.symbol("-=")) {
        let advice =
            "a variable never changes: bind a new one with `let`, or use `sum` or `fold-left`";
        return Some(no_operator(p, place).hint(advice));
    }
    if p.at(Kind::Assign) && expected != Expected::MapColon {
        return assignment(p, expected);
    }
    dotted_range(p).or_else(|| star_star(p))
}

fn assignment(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    let error = p.mismatch(expected);
    Some(match p.text_of(p.last_operand()?) {
        "let" => return None,
        left if left.starts_with('$') => {
            error.hint(format!("bind a variable with `let {left} := … return …`"))
        }
        _ => error.guess("to compare, write `=`", p.token.span, "="),
    })
}

/// `1..5` is read as `1.` and `.5`, and `$a .. $b` has a parent step in it.
fn dotted_range(p: &Parser<'_>) -> Option<SyntaxError> {
    let place =
        if p.touches() && p.previous.kind == Kind::Decimal && p.previous_text().ends_with('.') {
            p.rest().starts_with('.').then(|| Span::new(p.start() - 1, p.start() + 1))?
        } else {
            (p.at(Kind::DotDot) && matches!(p.peek(), Kind::Integer | Kind::Dollar))
                .then_some(p.token.span)?
        };
    Some(no_operator(p, place).fix("for a range, write `to`", place, p.spaced(place, "to")))
}

/// `2 ** 3` is read as 2 times any element, and then a stray 3.
fn star_star(p: &Parser<'_>) -> Option<SyntaxError> {
    let end = p.previous.span.end;
    let place = p.text[..end as usize].ends_with("**").then(|| Span::new(end - 2, end))?;
    Some(no_operator(p, place).hint("for a power, call `math:pow($base, $exponent)`"))
}

/// The error for an infix `operator`, whose operands `call` makes into a function call.
pub(super) fn as_call(
    p: &Parser<'_>,
    operator: Span,
    advice: &str,
    call: impl FnOnce(&str, &str) -> String,
) -> SyntaxError {
    let error = no_operator(p, operator);
    let next = crate::lexer::token_at(p.text, operator.end as usize);
    match p.last_operand().zip(p.probe(next, path_expr)) {
        Some((left, right)) => {
            error.fix(advice, left.to(right), call(p.text_of(left), p.text_of(right)))
        }
        None => error.hint(advice),
    }
}

/// `!a` and `not a`
pub(super) fn negation(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    let (error, sign, first) = if expected == Expected::Expression && p.at(Kind::Bang) {
        let error = SyntaxError::new(p.token.span, "`!` does not negate in XPath");
        (error, p.token.span, p.after(p.token))
    } else if p.word_taken_as_step()?.eq_ignore_ascii_case("not")
        && p.token.kind.starts_step()
        && !p.word().eq_ignore_ascii_case("null")
    {
        let error = SyntaxError::new(p.previous.span, "`not` is a function, and needs parentheses");
        (error, p.previous.span, p.token)
    } else {
        return None;
    };
    let advice = "call the function";
    Some(match p.probe(first, path_expr) {
        Some(operand) => {
            let (whole, text) = (sign.to(operand), p.text_of(operand));
            let is_wrapped = first.kind == Kind::OpenParen && text.ends_with(')');
            error.fix(
                advice,
                whole,
                if is_wrapped { format!("not{text}") } else { format!("not({text})") },
            )
        }
        None => error.hint(advice),
    })
}

pub(super) fn foreign_word(p: &Parser<'_>, expected: Expected) -> Option<SyntaxError> {
    if !expected.follows_operand() || !p.at(Kind::Name) {
        return None;
    }
    let (place, word) = (p.token.span, p.word().to_ascii_lowercase());
    let next = p.after(p.token);
    if word == "null" && p.previous_text().eq_ignore_ascii_case("not")
        || word == "is" && matches!(&*p.text_of(next.span).to_ascii_lowercase(), "null" | "not")
    {
        let error = SyntaxError::new(place, "XPath has no null");
        return Some(
            error
                .hint("what is missing is the empty sequence: test with `empty(…)` or `exists(…)`"),
        );
    }
    if WORDS.contains(&&*word) && word != p.word() {
        let error = SyntaxError::new(place, format!("{} must be in lower case", p.shown(place)));
        return Some(error.fix(format!("write `{word}`"), place, word));
    }
    if let Some((_, ours)) = OTHER_WORDS.iter().find(|(theirs, _)| *theirs == word) {
        let error = no_operator(p, place).fix(format!("write `{ours}`"), place, *ours);
        let membership = "`=` is true if any item on its left equals any on its right";
        return Some(if word == "in" { error.note(membership) } else { error });
    }
    let advice = match &*word {
        "contains" | "matches" | "starts-with" | "ends-with" => {
            let advice = format!("`{word}` is a function");
            return Some(as_call(p, place, &advice, |a, b| format!("{word}({a}, {b})")));
        }
        "like" | "ilike" => {
            "call `contains`, `starts-with`, `ends-with` or `matches`, as in `starts-with(name, 'A')`"
        }
        "between" => "compare twice, as in `price >= 1 and price <= 5`",
        "not" => "put the whole test inside `not(…)`, as in `not(@type = ('a', 'b'))`",
        "xor" => "compare the two truth values, as in `boolean(a) != boolean(b)`",
        "limit" => "keep the first items with `(…)[position() <= 10]` or `subsequence(…, 1, 10)`",
        _ => {
            let ours = closest(&word, WORDS).filter(|_| p.probe(next, path_expr).is_some())?;
            return Some(p.mismatch(expected).guess(
                format!("did you mean `{ours}`?"),
                place,
                ours,
            ));
        }
    };
    Some(no_operator(p, place).hint(advice))
}

impl Parser<'_> {
    /// The next token is a second comparison or `to` after `first`.
    #[cold]
    pub(crate) fn chained(&self, first: &Link) -> SyntaxError {
        let second = self.token.span;
        if first.operator == Operator::Range {
            let error = SyntaxError::new(second, "ranges cannot be chained");
            return self.related(error, first.span, "the first `to` is here");
        }
        let (middle, middle_span) = &self.nodes[first.operand.index()];
        if let Expr::Chain { links, .. } = middle
            && let [link] = links[..]
            && matches!(self.text_of(link.span), "||" | "|")
        {
            let meaning =
                if link.operator == Operator::Concat { "joins strings" } else { "unites nodes" };
            let message = format!(
                "{} {meaning}, and cannot stand between two comparisons",
                self.shown(link.span)
            );
            return SyntaxError::new(link.span, message).fix(
                "write `or`",
                link.span,
                self.spaced(link.span, "or"),
            );
        }
        let error = SyntaxError::new(second, "comparisons cannot be chained");
        let error = self.related(error, first.span, "the first comparison is here");
        if self.at(Kind::Greater)
            && self.text_of(first.span) == ">"
            && matches!(middle, Expr::Step(_))
        {
            return error.hint("for a child, as CSS's `>` selects, write `/`");
        }
        let repeated = format!(" and {}", self.text_of(*middle_span));
        error.fix("repeat the middle operand in a second comparison", after(*middle_span), repeated)
    }
}
