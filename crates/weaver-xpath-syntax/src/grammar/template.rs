//! Attribute value templates, as XSLT 3.0 defines them in section 5.6.

use weaver_diag::{Phase, Span, fault};

use super::primaries::enclosed_content;
use crate::ast::{Expr, TemplatePart};
use crate::errors::Expected;
use crate::lexer;
use crate::parser::{Parsed, Parser};
use crate::token::Kind;

/// Template ::= (\[^{}\] | "{{" | "}}" | "{" Expr? "}")*
pub(crate) fn template(p: &mut Parser<'_>) -> Parsed {
    let (mut parts, mut offset) = (Vec::new(), 0);
    loop {
        let brace = fixed_end(p.text.as_bytes(), offset);
        if brace > offset {
            parts.push(TemplatePart::Fixed(Span::new(offset as u32, brace as u32)));
        }
        match p.text.as_bytes().get(brace) {
            None => return Ok(p.add(Expr::Template(parts), Span::new(0, brace as u32))),
            Some(b'{') => parts.push(TemplatePart::Expr(variable_part(p, brace)?)),
            Some(_) => {
                let place = p.source.locate(brace..brace + 1);
                return Err(fault!(XTSE0370, "this `}}` closes no `{{` in the template")
                    .in_phase(Phase::Parse)
                    .with_fix("double the brace to make it text", place.clone(), "}}")
                    .at(place));
            }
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
        Kind::End => {
            let place = p.source.locate(opener);
            Err(fault!(XTSE0350, "this `{{` is never closed in the template")
                .in_phase(Phase::Parse)
                .with_hint("end the expression with `}`")
                .with_fix("or double the brace to make it text", place.clone(), "{{")
                .at(place))
        }
        _ => Err(p.unexpected(Expected::Closer { opener, in_list: false })),
    }
}
