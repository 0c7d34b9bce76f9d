//! Text that makes no token: unclosed strings, odd characters, other languages' comments.

use weaver_diag::Span;

use super::{Expected, SyntaxError, after};
use crate::lexer::{name_end, span};
use crate::parser::Parser;
use crate::token::{Flaw, Kind};

const CURLY_QUOTES: [char; 8] = ['“', '”', '„', '‘', '’', '‚', '«', '»'];

/// What word processors and keyboards put in place of XPath's symbols.
const LOOKALIKES: [(char, &str); 21] = [
    ('−', "-"),
    ('–', "-"),
    ('—', "-"),
    ('×', "*"),
    ('∗', "*"),
    ('÷', " div "),
    ('≠', "!="),
    ('≤', "<="),
    ('≥', ">="),
    ('⇒', "=>"),
    ('…', ".."),
    ('∕', "/"),
    ('\u{a0}', " "),
    ('\u{2002}', " "),
    ('\u{2003}', " "),
    ('\u{2009}', " "),
    ('\u{202f}', " "),
    ('\u{3000}', " "),
    ('\u{200b}', ""),
    ('\u{2060}', ""),
    ('\u{ad}', ""),
];

pub(super) fn flawed_token(p: &Parser<'_>, _: Expected) -> Option<SyntaxError> {
    let Kind::Invalid(flaw) = p.token.kind else { return None };
    let place = p.token.span;
    Some(match flaw {
        Flaw::Stray => return None,
        Flaw::Forbidden => {
            let code = u32::from(p.rest().chars().next()?);
            SyntaxError::new(place, format!("the character U+{code:04X} is not allowed in XPath"))
                .note("XPath's characters are those of XML 1.0, in strings and comments too")
        }
        Flaw::UnclosedString => unclosed_string(p),
        Flaw::UnclosedComment => SyntaxError::new(place, "this comment is never closed")
            .hint("end it with `:)`; comments nest, so each `(:` inside needs one too"),
        Flaw::UnclosedUri => SyntaxError::new(place, "this `Q{` is never closed")
            .hint("a name with its namespace is written `Q{uri}local`, with no brace in the URI"),
        Flaw::LoneUri => {
            SyntaxError::new(place, "expected a local name or `*` straight after the `}`")
                .guess("remove the blank", Span::new(place.end, p.after(p.token).span.start), "")
                .guess("for any name in that namespace, add `*`", after(place), "*")
        }
        Flaw::GluedNumber => glued_number(p),
    })
}

fn unclosed_string(p: &Parser<'_>) -> SyntaxError {
    let (opener, quote) = (p.token.span, p.text_of(p.token.span));
    let error = SyntaxError::new(opener, "this string is never closed");
    let is_other_quote = |c: &char| matches!(c, '"' | '\'') || CURLY_QUOTES.contains(c);
    match p.rest().char_indices().skip(1).find(|(_, c)| is_other_quote(c)) {
        Some((offset, other)) if !quote.starts_with(other) => {
            let start = opener.start as usize + offset;
            let message = format!("end it with `{quote}`, the quote that it starts with");
            error.fix(message, span(start, start + other.len_utf8()), quote)
        }
        _ => error.hint(format!("end it with `{quote}`")),
    }
}

fn glued_number(p: &Parser<'_>) -> SyntaxError {
    let number = p.token.span;
    let whole = span(number.start as usize, name_end(p.text, number.end as usize));
    let (text, tail) = (p.text_of(whole), p.text_of(Span::new(number.end, whole.end)));
    let error =
        SyntaxError::new(whole, format!("{} is neither a number nor a name", p.shown(whole)));
    if let Some(value) = text.strip_prefix("0x").and_then(|hex| u128::from_str_radix(hex, 16).ok())
    {
        error.fix("write numbers in decimal", whole, value.to_string())
    } else if tail.starts_with('_') {
        error.fix("write the number without separators", whole, text.replace('_', ""))
    } else if super::operators::WORDS.contains(&tail) || matches!(tail, "then" | "else" | "return")
    {
        error.fix(format!("put a blank before `{tail}`"), after(number), " ")
    } else if matches!(tail, "e" | "E" | "e-" | "E-") {
        error.hint("an exponent needs digits, as in `1e3`")
    } else {
        error.note("a name cannot start with a digit").guess(
            "if it is text, quote it",
            whole,
            format!("'{text}'"),
        )
    }
}

pub(super) fn foreign_character(p: &Parser<'_>, _: Expected) -> Option<SyntaxError> {
    let c = p.rest().chars().next().filter(|_| p.at(Kind::Invalid(Flaw::Stray)))?;
    let (place, code) = (p.token.span, u32::from(c));
    if c == '`' || CURLY_QUOTES.contains(&c) {
        return Some(foreign_quotes(p, c));
    }
    if c.is_ascii_graphic() {
        return None;
    }
    let ascii = LOOKALIKES.iter().find(|(known, _)| *known == c).map(|(_, ascii)| *ascii);
    let unseen =
        |what: &str| SyntaxError::new(place, format!("{what} U+{code:04X} is not allowed here"));
    let seen =
        || SyntaxError::new(place, format!("{} (U+{code:04X}) is no XPath symbol", p.shown(place)));
    Some(match ascii {
        Some(" ") => unseen("the special blank").fix("use a plain space", place, " "),
        Some("") => unseen("the invisible character").fix("remove it", place, ""),
        Some(ascii) => seen().fix(format!("write `{}`", ascii.trim()), place, ascii),
        None if c.is_control() || c.is_whitespace() => unseen("the character"),
        None => seen().hint("if it is text, put it in quotes"),
    })
}

fn foreign_quotes(p: &Parser<'_>, opener: char) -> SyntaxError {
    let name = if opener == '`' { "a backtick" } else { "a curly quote" };
    let error = SyntaxError::new(p.token.span, format!("a string cannot start with {name}"));
    let advice = "use straight quotes";
    let content = &p.rest()[opener.len_utf8()..];
    let closers: &[char] = match opener {
        '`' => &['`'],
        '‘' | '’' | '‚' => &['‘', '’', '\''],
        _ => &['“', '”', '«', '»', '"'],
    };
    let Some((length, closer)) = content.char_indices().find(|(_, c)| closers.contains(c)) else {
        return error.hint(advice);
    };
    let whole = span(p.start() as usize, p.token.span.end as usize + length + closer.len_utf8());
    let error = error.fix(advice, whole, format!("'{}'", content[..length].replace('\'', "''")));
    if content[..length].contains("${") {
        return error.note("nothing is expanded inside a string: join the parts with `||`");
    }
    error
}

pub(super) fn foreign_comment(p: &Parser<'_>, _: Expected) -> Option<SyntaxError> {
    let advice = "put it between `(:` and `:)`";
    let (passed, failed_at) = (&p.text[..p.token.span.end as usize], p.start() as usize);
    // `/*` is a path and `<!--` starts with an operator, so the parser is already inside them.
    let block = [("/*", "*/"), ("<!--", "-->")].into_iter().find_map(|(open, close)| {
        let start =
            p.symbol(open).map(|open| open.start as usize).or_else(|| passed.rfind(open))?;
        let inner = start + open.len();
        let length = p.text[inner..].find(close)?;
        let content = &p.text[inner..inner + length];
        let is_prose =
            content.starts_with(char::is_whitespace) && content.ends_with(char::is_whitespace);
        let end = inner + length + close.len();
        (failed_at <= end && (is_prose || open != "/*")).then(|| (span(start, end), content))
    });
    let line = || {
        let start =
            if p.previous.kind == Kind::Hash { p.previous.span.start as usize } else { failed_at };
        let line = p.text[start..].lines().next()?;
        Some((span(start, start + line.len()), line.strip_prefix("# ")?))
    };
    let (whole, content) = block.or_else(line)?;
    let error = SyntaxError::new(whole, "this is not how a comment is written in XPath");
    Some(error.fix(advice, whole, format!("(: {} :)", content.trim())))
}
