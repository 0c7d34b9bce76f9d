//! Why an expression cannot run on a record.

use weaver_diag::{Diagnostic, Phase, Span, fault};
use weaver_xpath_syntax::Ast;

/// What a record lacks.
#[derive(Clone, Copy)]
pub(super) enum Need {
    Content,
    Value,
    Output,
    Siblings,
    Rest,
    Path,
    Ids,
    Identity,
    Unknown,
}

pub(super) struct Refusal {
    pub(super) need: Need,
    pub(super) span: Span,
    /// The expression that left the record.
    pub(super) origin: Option<Span>,
}

impl Refusal {
    pub(super) fn new(need: Need, span: Span) -> Self {
        Self { need, span, origin: None }
    }

    pub(super) fn explain(self, ast: &Ast) -> Diagnostic {
        let what = match self.need {
            Need::Content => "this may read other children of the record's ancestors",
            Need::Value => "this may read the content of one of the record's ancestors",
            Need::Output => "the result may hold one of the record's ancestors",
            Need::Siblings => "this may read the siblings of the record or of an ancestor",
            Need::Rest => "this reads what comes before or after the record",
            Need::Path => "`path()` counts the siblings of the record and its ancestors",
            Need::Ids => "this searches the whole document for IDs",
            Need::Identity => "this may ask for an ancestor's identity from one record to the next",
            Need::Unknown => {
                "`function-lookup()` may give a function that reads the whole document"
            }
        };
        let mut fault = fault!(
            WEAVER_XPATH_NOT_STREAMABLE,
            "{what}, which streaming does not keep"
        )
        .in_phase(Phase::Prepare)
        .with_note(
            "a record has its own subtree, and its ancestors' names, attributes and namespaces",
        );
        match self.origin {
            Some(origin) if origin != self.span => {
                fault = fault.with_related(ast.locate(origin), "this may lead out of the record");
            }
            Some(origin) if ast.text(origin) == "//" => {
                fault = fault.with_fix(
                    "to search inside the record, start with `.//`",
                    ast.locate(origin),
                    ".//",
                );
            }
            _ => {}
        }
        fault
            .with_hint_for(
                "choose a record path that takes in all that is needed, or load the whole document",
                "give `--each` a path that takes in all that is needed, or leave it out to load the whole document",
            )
            .at(ast.locate(self.span))
    }
}
