//! Whether a replacement is well-formed as content: whole pieces of markup, and balanced tags.

use weaver_diag::wording::shorten;
use xmlparser::{ElementEnd, Error, StrSpan, Token, Tokenizer};

use crate::syntax::{self, Flaw, malformed};

/// Checks the text from `start` on.
pub(super) fn check(text: &str, start: usize) -> Result<(), Flaw> {
    let flaw = |message: String, span: StrSpan<'_>| Err((malformed(message), span.range()));
    // Each open element as `<name`.
    let mut open: Vec<StrSpan<'_>> = Vec::new();
    let mut end = start;
    for token in Tokenizer::from_fragment(text, start..text.len()) {
        let token = token.map_err(|error| broken_markup(&error, text, end))?;
        end = token.span().end();
        match token {
            Token::ElementStart { span, .. } => open.push(span),
            Token::ElementEnd { end: ElementEnd::Empty, .. } => drop(open.pop()),
            Token::ElementEnd { end: ElementEnd::Close(..), span } => {
                let name = span[2..span.len() - 1].trim_end();
                match open.pop() {
                    Some(opening) if opening[1..] == *name => {}
                    Some(opening) => {
                        let (name, opening) = (shorten(name), shorten(&opening));
                        return flaw(format!("`</{name}>` does not match `{opening}>`"), span);
                    }
                    None => {
                        let name = shorten(name);
                        return flaw(
                            format!("`</{name}>` closes an element from outside it"),
                            span,
                        );
                    }
                }
            }
            _ => {}
        }
    }
    match open.pop() {
        Some(opening) => flaw(format!("it leaves `{}>` open", shorten(&opening)), opening),
        None => Ok(()),
    }
}

/// Checks an internal replacement, and gives the text to use in its place if there is need.
pub(super) fn prepare_internal(text: &str) -> Result<Option<String>, Flaw> {
    check(text, 0)?;
    // A character reference in the declaration may have left half of another one behind.
    for token in Tokenizer::from_fragment(text, 0..text.len()).flatten() {
        if let Token::Text { text: data } | Token::Attribute { value: data, .. } = token {
            for (at, _) in data.match_indices('&') {
                syntax::reference(text, data.start() + at)?;
            }
        }
    }
    Ok(protect_carriage_returns(text))
}

fn broken_markup(error: &Error, text: &str, at: usize) -> Flaw {
    let (message, at) = match error {
        Error::InvalidComment(..) => ("a comment is not closed, or holds `--`", at),
        Error::InvalidPI(..) => ("a processing instruction is malformed or not closed", at),
        Error::InvalidCdata(..) => ("a CDATA section is not closed", at),
        Error::InvalidAttribute(..) => ("a start tag is malformed or not closed", at),
        Error::InvalidCharData(..) => {
            ("its text holds `]]>`", text[at..].find("]]>").map_or(at, |found| at + found))
        }
        _ if text[at..].starts_with("<!") => ("a declaration cannot stand in content", at),
        _ if text[at..].starts_with("<?") => ("an XML declaration cannot stand in content", at),
        _ if text[at..].starts_with("</") => ("an end tag is malformed", at),
        _ => ("a `<` does not start a tag", at),
    };
    (malformed(message), at..at + 1)
}

/// A well-formed internal replacement, rewritten if it holds a CR. That came from a character
/// reference, so the parser must not take it for a line end.
fn protect_carriage_returns(text: &str) -> Option<String> {
    if !text.contains('\r') {
        return None;
    }
    let mut protected = String::with_capacity(text.len());
    let mut end = 0;
    for token in Tokenizer::from_fragment(text, 0..text.len()).flatten() {
        let stand_in = match token {
            Token::Text { .. } => "&#13;",
            Token::Cdata { .. } => "]]>&#13;<![CDATA[",
            // There is no way to write it in these.
            Token::Comment { .. } | Token::ProcessingInstruction { .. } => "\n",
            _ => " ",
        };
        protected.push_str(&text[end..token.span().end()].replace('\r', stand_in));
        end = token.span().end();
    }
    Some(protected)
}
