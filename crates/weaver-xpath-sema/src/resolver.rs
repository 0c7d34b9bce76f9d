//! The state of one preparation.

use std::cell::OnceCell;
use std::sync::Arc;

use foldhash::HashSet;
use weaver_diag::{Diagnostic, Fault, Phase, Span};
use weaver_xdm::{FunctionCatalog, Signature, StaticContext};
use weaver_xpath_syntax::ast::{Ast, ExprId};

use crate::prepared::{Entry, Facts, Meaning, Prepared};
use crate::scope::Scope;

/// Looking for near names is slow, and nobody reads this far.
const MAX_ADVISED_ERRORS: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Checks {
    All,
    Prefixes,
}

/// A part that fails to resolve gives `None` once its error is recorded, and the walk goes on.
pub(crate) struct Resolver<'a> {
    pub(crate) ast: &'a Ast,
    pub(crate) context: &'a StaticContext,
    pub(crate) catalog: &'a dyn FunctionCatalog,
    pub(crate) checks: Checks,
    pub(crate) prepared: Prepared,
    pub(crate) scope: Scope<'a>,
    pub(crate) depth: usize,
    pub(crate) reported_prefixes: HashSet<&'a str>,
    signatures: OnceCell<Vec<Arc<Signature>>>,
    errors: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    pub(crate) fn run(
        ast: &'a Ast,
        context: &'a StaticContext,
        catalog: &'a dyn FunctionCatalog,
        checks: Checks,
    ) -> (Prepared, Vec<Diagnostic>) {
        let blank = || Entry { meaning: Meaning::None, facts: Facts::CONSTANT };
        let entries = std::iter::repeat_with(blank).take(ast.node_count()).collect();
        let mut resolver = Resolver {
            ast,
            context,
            catalog,
            checks,
            prepared: Prepared { entries, slot_count: 0, warnings: Vec::new() },
            scope: Scope::default(),
            depth: 0,
            reported_prefixes: HashSet::default(),
            signatures: OnceCell::new(),
            errors: Vec::new(),
        };
        resolver.expr(ast.root());
        (resolver.prepared, resolver.errors)
    }

    pub(crate) fn record(&mut self, id: ExprId, meaning: Option<Meaning>) {
        if let Some(meaning) = meaning {
            self.prepared.entries[id.index()].meaning = meaning;
        }
    }

    #[cold]
    pub(crate) fn fail<T>(&mut self, span: Span, fault: Fault) -> Option<T> {
        self.fail_with_advice(span, fault, &|_, fault| fault)
    }

    #[cold]
    pub(crate) fn fail_with_advice<T>(
        &mut self,
        span: Span,
        fault: Fault,
        advise: &dyn Fn(&Self, Fault) -> Fault,
    ) -> Option<T> {
        if self.checks == Checks::All || fault.code() == "XPST0081" {
            let fault =
                if self.errors.len() < MAX_ADVISED_ERRORS { advise(self, fault) } else { fault };
            self.errors.push(fault.in_phase(Phase::Prepare).at(self.ast.locate(span)));
        }
        None
    }

    #[cold]
    pub(crate) fn warn(&mut self, span: Span, fault: Fault) {
        let warning = fault.warning().in_phase(Phase::Prepare).at(self.ast.locate(span));
        self.prepared.warnings.push(warning);
    }

    /// The standard functions and the host's, for messages.
    pub(crate) fn signatures(&self) -> &[Arc<Signature>] {
        self.signatures.get_or_init(|| {
            let extensions = self.context.functions.iter().map(|f| Arc::clone(&f.signature));
            self.catalog.all().into_iter().chain(extensions).collect()
        })
    }
}
