//! Paths, steps and the suffixes of a primary expression.

use weaver_diag::Span;
use weaver_xdm::NodeTest;
use weaver_xdm::step::{Axis, Step};
use weaver_xpath_syntax::ast::{self, ExprId, Key, Path, Separator, Suffix, SuffixKind};

use super::Lowering;
use crate::{Op, OpId};

impl Lowering<'_> {
    pub(super) fn path(&mut self, path: &Path, span: Span) -> OpId {
        let mut steps = path.steps.iter().peekable();
        let mut input = match steps.next_if(|step| step.separator == Separator::None) {
            Some(first) => self.expr(first.expr),
            None => {
                self.plan.add(Op::Root, path.steps.first().map_or(span, |step| step.separator_span))
            }
        };
        for step in steps {
            if step.separator == Separator::DoubleSlash {
                let everything = Step { axis: Axis::DescendantOrSelf, test: NodeTest::Any };
                let so_far = Span::new(span.start, step.separator_span.end);
                let body = self.plan.step(None, everything, step.separator_span);
                input = self.plan.add(Op::Path { input, body }, so_far);
            }
            let body = self.expr(step.expr);
            let so_far = Span::new(span.start, self.ast.span(step.expr).end);
            input = self.plan.add(Op::Path { input, body }, so_far);
        }
        input
    }

    pub(super) fn step(&mut self, id: ExprId, written: &ast::Step) -> OpId {
        let start = self.ast.span(id).start;
        let step = Step { axis: axis(written.axis), test: self.prepared.node_test(id).clone() };
        let reverse = step.axis.is_reverse();
        let nodes = self.plan.step(None, step, Span::new(start, written.test_span.end));
        if let (ast::NodeTest::Name(name), Some(noted)) =
            (&written.test, self.plan.test_spans.last_mut())
        {
            *noted = Some(name.span);
        }
        written.predicates.iter().fold(nodes, |input, written| {
            let predicate = self.expr(written.expr);
            self.plan
                .add(Op::Filter { input, predicate, reverse }, Span::new(start, written.span.end))
        })
    }

    pub(super) fn postfix(&mut self, base: ExprId, suffixes: &[Suffix]) -> OpId {
        let start = self.ast.span(base);
        let base = self.expr(base);
        suffixes.iter().fold(base, |input, suffix| {
            let span = start.to(suffix.span);
            let op = match &suffix.kind {
                SuffixKind::Predicate(predicate) => {
                    Op::Filter { input, predicate: self.expr(*predicate), reverse: false }
                }
                SuffixKind::Lookup(key) => Op::Lookup { input, keys: self.keys(*key) },
                SuffixKind::Call(arguments) => {
                    super::calls::dynamic_call(input, self.arguments(None, arguments))
                }
            };
            self.plan.add(op, span)
        })
    }

    pub(super) fn keys(&mut self, key: Key) -> Option<OpId> {
        match key {
            Key::Name(span) => Some(self.plan.constant(self.ast.text(span), span)),
            Key::Expr(id) => Some(self.expr(id)),
            Key::All => None,
        }
    }
}

fn axis(written: ast::Axis) -> Axis {
    match written {
        ast::Axis::Child => Axis::Child,
        ast::Axis::Descendant => Axis::Descendant,
        ast::Axis::Attribute => Axis::Attribute,
        ast::Axis::Itself => Axis::Itself,
        ast::Axis::DescendantOrSelf => Axis::DescendantOrSelf,
        ast::Axis::FollowingSibling => Axis::FollowingSibling,
        ast::Axis::Following => Axis::Following,
        ast::Axis::Namespace => Axis::Namespace,
        ast::Axis::Parent => Axis::Parent,
        ast::Axis::Ancestor => Axis::Ancestor,
        ast::Axis::PrecedingSibling => Axis::PrecedingSibling,
        ast::Axis::Preceding => Axis::Preceding,
        ast::Axis::AncestorOrSelf => Axis::AncestorOrSelf,
    }
}
