//! Errors in the making of a token.

use weaver_diag::{Diagnostic, Span, fault};

use crate::lexer::name_end;
use crate::parser::Parser;
use crate::token::Flaw;

impl Parser<'_> {
    /// The error for a next token that is flawed whatever was expected.
    pub(super) fn flawed(&self, flaw: Flaw) -> Option<Diagnostic> {
        let mut span = self.token.span;
        let fault = match flaw {
            Flaw::Stray => return None,
            Flaw::Forbidden => {
                let code = u32::from(self.text_of(span).chars().next()?);
                fault!(
                    XPST0003,
                    "the character U+{code:04X} is allowed neither in XML nor in XPath"
                )
            }
            Flaw::UnclosedString => fault!(XPST0003, "this string is never closed"),
            Flaw::UnclosedComment => fault!(XPST0003, "this comment is never closed"),
            Flaw::UnclosedUri => fault!(XPST0003, "this `Q{{` is never closed"),
            Flaw::LoneUri => {
                fault!(XPST0003, "expected a local name or `*` straight after the `}}`")
            }
            Flaw::GluedNumber => {
                span = Span::new(span.start, name_end(self.text, span.end as usize) as u32);
                fault!(XPST0003, "{} is neither a number nor a name", self.shown(span))
            }
        };
        Some(fault.at(self.locate(span)))
    }
}
