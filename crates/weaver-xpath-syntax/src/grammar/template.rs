//! Attribute value templates, as XSLT 3.0 defines them in section 5.6.

use super::primaries::enclosed_content;
use crate::ast::{Expr, TemplatePart};
use crate::errors::{self, Expected};
use crate::lexer::{self, span};
use crate::parser::{Parsed, Parser};
use crate::token::Kind;

/// Template ::= (\[^{}\] | "{{" | "}}" | "{" Expr? "}")*
pub(crate) fn template(p: &mut Parser<'_>) -> Parsed {
    let (mut parts, mut offset) = (Vec::new(), 0);
    loop {
        let brace = fixed_end(p.text.as_bytes(), offset);
        if brace > offset {
            parts.push(TemplatePart::Fixed(span(offset, brace)));
        }
        match p.text.as_bytes().get(brace) {
            None => return Ok(p.add(Expr::Template(parts), span(0, brace))),
            Some(b'{') => parts.push(TemplatePart::Expr(variable_part(p, brace)?)),
            Some(_) => return Err(errors::lone_closing_brace(span(brace, brace + 1))),
        }
        offset = p.token.span.end as usize;
    }
}

/// The offset of the next brace that is not doubled, or of the end.
fn fixed_end(bytes: &[u8], mut offset: usize) -> usize {
    loop {
        match bytes[offset..] {
            [b'{', b'{', ..] | [b'}', b'}', ..] => offset += 2,
            [] | [b'{' | b'}', ..] => return offset,
            _ => offset += 1,
        }
    }
}

/// Stops at the closing brace, since what follows it is not made of tokens.
fn variable_part(p: &mut Parser<'_>, brace: usize) -> Parsed {
    p.token = lexer::token(Kind::OpenBrace, brace, brace + 1);
    let opener = p.bump().span;
    let content = enclosed_content(p)?;
    match p.token.kind {
        Kind::CloseBrace => Ok(content),
        Kind::End => Err(errors::unclosed_template_part(opener)),
        _ => Err(p.unexpected(Expected::Closer { opener, in_list: false })),
    }
}
