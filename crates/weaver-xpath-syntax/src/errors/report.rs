//! Tries each proposed edit. One that works is offered, and the parse of the mended text finds
//! the next independent error.

use std::ops::Range;
use std::sync::Arc;

use weaver_diag::{Diagnostic, Location, Origin, Source};

use super::syntax_error::{Edit, Parts, SyntaxError};
use crate::ast::Ast;
use crate::lexer::token_at;
use crate::parser::Parsed;

/// Each error costs a few more parses of the whole text.
const MAX_ERRORS: usize = 10;

type Parse<'a> = &'a dyn Fn(&Source) -> Parsed<Ast>;

/// An error in a text whose first `mended` bytes are no longer those that the user wrote.
struct Failure {
    source: Source,
    error: SyntaxError,
    mended: usize,
}

#[cold]
pub(crate) fn report(source: &Source, error: SyntaxError, parse: Parse<'_>) -> Diagnostic {
    let mut next = Some(Failure { source: source.clone(), error, mended: 0 });
    let diagnostics = std::iter::from_fn(|| {
        let (diagnostic, later) = describe(next.take()?, parse);
        next = later;
        Some(diagnostic)
    });
    Diagnostic::join(diagnostics.take(MAX_ERRORS)).expect("the first failure gives a diagnostic")
}

/// The diagnostic, and the failure that remains after its first working edit.
fn describe(failure: Failure, parse: Parse<'_>) -> (Diagnostic, Option<Failure>) {
    let Failure { source, error, mended } = failure;
    let Parts { mut fault, span, advice } = *error.0;
    let mut remaining = None;
    for advice in advice {
        let edit = advice.edit.filter(|edit| edit.span.start as usize >= mended);
        let trial = edit.and_then(|edit| {
            Some((attempt(&source, &edit, span.start, !advice.stands_alone, parse)?, edit))
        });
        match trial {
            Some((later, edit)) => {
                fault = fault.with_fix(advice.message, source.locate(edit.span), edit.text);
                remaining.get_or_insert(later);
            }
            None if advice.stands_alone => fault = fault.with_hint(advice.message),
            None => {}
        }
    }
    (fault.at(source.locate(span)), remaining.flatten())
}

/// Nothing, unless the edit takes the parser past both itself and the error at `failed_at`. A
/// guess must get a token further, since almost any edit makes one stray name fit.
fn attempt(
    source: &Source,
    edit: &Edit,
    failed_at: u32,
    is_guess: bool,
    parse: Parse<'_>,
) -> Option<Option<Failure>> {
    let mut text = source.text().to_owned();
    text.replace_range(edit.span.range(), &edit.text);
    let mended = edit.span.start as usize + edit.text.len();
    let origin = Arc::new(Mended { original: source.clone(), edit: edit.clone() });
    let source = Source::derived(source.name(), Arc::new(text), origin);
    let Err(error) = parse(&source) else { return Some(None) };
    let mut to_pass =
        token_at(source.text(), mended + failed_at.saturating_sub(edit.span.end) as usize);
    if is_guess && failed_at >= edit.span.end {
        to_pass = token_at(source.text(), to_pass.span.end as usize);
    }
    (error.0.span.start > to_pass.span.start).then_some(Some(Failure { source, error, mended }))
}

struct Mended {
    original: Source,
    edit: Edit,
}

impl Origin for Mended {
    fn locate(&self, range: Range<usize>) -> Location {
        let replaced = self.edit.span.range();
        let original =
            |offset: usize| match offset.checked_sub(replaced.start + self.edit.text.len()) {
                Some(beyond) => replaced.end + beyond,
                None => offset.min(replaced.end),
            };
        self.original.locate(original(range.start)..original(range.end))
    }
}
