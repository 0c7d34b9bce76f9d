//! A plan under construction.

use std::sync::Arc;

use weaver_diag::Span;
use weaver_fn::Sites;
use weaver_xdm::step::Step;
use weaver_xdm::{Sequence, StaticContext};
use weaver_xpath_syntax::Ast;

use crate::facts::Shape;
use crate::passes::{LoopSet, Pass};
use crate::{Facts, Function, Node, Op, OpId, Passes};

/// Where each pass changed something.
pub(crate) type Log = Vec<(Pass, Span)>;

pub(crate) struct Builder<'a> {
    pub(crate) statics: &'a Arc<StaticContext>,
    pub(crate) nodes: Vec<Node>,
    pub(crate) functions: Vec<Function>,
    pub(crate) sites: Sites,
    pub(crate) test_spans: Vec<Option<Span>>,
    pub(crate) passes: Passes,
    pub(crate) log: Option<Log>,
    /// Scratch room for the analysis of loops, shared by all the bodies.
    pub(crate) loop_sets: Vec<LoopSet>,
}

impl<'a> Builder<'a> {
    pub(crate) fn new(
        ast: &Ast,
        statics: &'a Arc<StaticContext>,
        passes: Passes,
        keeps_log: bool,
    ) -> Self {
        Self {
            statics,
            nodes: Vec::with_capacity(ast.node_count() + 4),
            functions: Vec::new(),
            sites: Sites { cursors: 0, caches: 0 },
            test_spans: Vec::new(),
            passes,
            loop_sets: Vec::new(),
            log: keeps_log.then(Vec::new),
        }
    }

    pub(crate) fn op(&self, id: OpId) -> &Op {
        &self.nodes[id.index()].op
    }

    pub(crate) fn facts(&self, id: OpId) -> &Facts {
        &self.nodes[id.index()].facts
    }

    pub(crate) fn span(&self, id: OpId) -> Span {
        self.nodes[id.index()].span
    }

    /// Adds an operation, or what the local passes make of it.
    pub(crate) fn add(&mut self, op: Op, span: Span) -> OpId {
        match self.rewrite(&op, span) {
            Some(rewritten) => rewritten,
            None => self.push(op, span, None),
        }
    }

    /// Adds an operation as it is.
    pub(crate) fn push(&mut self, op: Op, span: Span, shape: Option<Shape>) -> OpId {
        let facts = self.facts_of(&op, shape);
        self.nodes.push(Node { op, span, facts, streams: false, sieve: None });
        OpId(self.nodes.len() as u32 - 1)
    }

    pub(crate) fn constant(&mut self, value: impl Into<Sequence>, span: Span) -> OpId {
        self.push(Op::Constant(value.into()), span, None)
    }

    pub(crate) fn step(&mut self, input: Option<OpId>, step: Step, span: Span) -> OpId {
        self.sites.cursors += 1;
        self.test_spans.push(None);
        self.add(Op::Step { input, step, cursor: self.sites.cursors - 1 }, span)
    }

    pub(crate) fn new_cache(&mut self) -> u32 {
        self.sites.caches += 1;
        self.sites.caches - 1
    }

    /// Puts `wrapper` in the place of `id`, and gives it the new id of what stood there.
    pub(crate) fn wrap(&mut self, id: OpId, wrapper: impl FnOnce(OpId) -> Op) {
        let inner = OpId(self.nodes.len() as u32);
        let Node { span, facts, .. } = self.nodes[id.index()];
        let facts = Facts { is_small: false, is_shallow: false, ..facts };
        self.nodes.push(Node { op: wrapper(inner), span, facts, streams: false, sieve: None });
        self.nodes.swap(id.index(), inner.index());
    }

    /// Takes an operation that nothing will refer to again, and frees its place if that is the last.
    pub(crate) fn take(&mut self, id: OpId) -> Op {
        let op = std::mem::replace(self.op_mut(id), Op::Root);
        if id.index() + 1 == self.nodes.len() {
            self.nodes.pop();
        }
        op
    }

    /// Changes an operation in a way that leaves its facts true.
    pub(crate) fn op_mut(&mut self, id: OpId) -> &mut Op {
        &mut self.nodes[id.index()].op
    }

    pub(crate) fn note(&mut self, pass: Pass, span: Span) {
        if let Some(log) = &mut self.log {
            log.push((pass, span));
        }
    }

    /// Recurses into `id`, on a fresh piece of stack where a deep plan needs that.
    pub(crate) fn descend<T>(&mut self, id: OpId, work: impl FnOnce(&mut Self) -> T) -> T {
        const SHALLOW: u32 = 12;
        if self.facts(id).depth <= SHALLOW {
            work(self)
        } else {
            weaver_xdm::with_stack(|| work(self))
        }
    }
}
