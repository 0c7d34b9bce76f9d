//! The walk over the tree, in the order of the text.

use std::borrow::Cow;
use std::sync::Arc;

use weaver_diag::{Span, fault};
use weaver_xdm::{Atomic, AtomicType, FunctionType, SequenceType};
use weaver_xpath_syntax::ast::{
    self, Binder, Binding, Expr, ExprId, InlineFunction, Key, Link, LiteralKind, Operator, Path,
    Step, Suffix, SuffixKind, TemplatePart,
};
use weaver_xpath_syntax::with_stack;

use crate::prepared::{Facts, Meaning, Slot};
use crate::resolver::Resolver;
use crate::scope::Bound;

impl Resolver<'_> {
    pub(crate) fn expr(&mut self, id: ExprId) -> Facts {
        self.depth += 1;
        let facts = with_stack(self.depth, || self.dispatch(id));
        self.depth -= 1;
        self.prepared.entries[id.index()].facts = facts;
        facts
    }

    pub(crate) fn exprs(&mut self, ids: impl IntoIterator<Item = ExprId>) -> Facts {
        ids.into_iter().fold(Facts::CONSTANT, |facts, id| facts.and(self.expr(id)))
    }

    fn dispatch(&mut self, id: ExprId) -> Facts {
        let ast = self.ast;
        let (facts, meaning) = match &ast[id] {
            Expr::Literal(kind) => {
                (Facts::CONSTANT, self.literal(*kind, ast.span(id)).map(Meaning::Literal))
            }
            Expr::Variable(name) => {
                (Facts::CONSTANT, self.variable(*name, ast.span(id)).map(Meaning::Variable))
            }
            Expr::InstanceOf { operand, target } | Expr::Treat { operand, target } => {
                (self.expr(*operand), self.sequence_type(target).map(Meaning::Type))
            }
            Expr::Castable { operand, target } | Expr::Cast { operand, target } => {
                (self.expr(*operand), self.cast_target(target.name).map(Meaning::Cast))
            }
            Expr::ContextItem => return Facts::READS_ITEM,
            // An arrow resolves its own names, since it knows their arity.
            Expr::Empty | Expr::FunctionName(_) => return Facts::CONSTANT,
            Expr::Parenthesized(operand)
            | Expr::CurlyArray(operand)
            | Expr::Unary { operand, .. } => {
                return self.expr(*operand);
            }
            Expr::Sequence(items) | Expr::SquareArray(items) => {
                return self.exprs(items.iter().copied());
            }
            Expr::Map(entries) => {
                return self.exprs(entries.iter().flat_map(|&(key, value)| [key, value]));
            }
            Expr::Bind { keyword, bindings, body } => {
                return self.bind(id, *keyword, bindings, *body);
            }
            Expr::If { test, when_true, when_false } => {
                return self.condition(*test).and(self.exprs([*when_true, *when_false]));
            }
            Expr::Chain { first, links } => return self.chain(*first, links),
            Expr::Arrow { input, calls } => return self.arrow(*input, calls),
            Expr::Path(path) => return self.path(path),
            Expr::Step(step) => return self.step(id, step),
            Expr::Postfix { base, suffixes } => return self.postfix(*base, suffixes),
            Expr::Call { name, arguments } => return self.call(id, *name, None, arguments),
            Expr::FunctionRef { name, arity } => return self.function_ref(id, *name, *arity),
            Expr::InlineFunction(function) => return self.inline_function(id, function),
            Expr::UnaryLookup(key) => return Facts::READS_ITEM.and(self.key(*key)),
            Expr::Template(parts) => {
                return self.exprs(parts.iter().filter_map(|part| match part {
                    TemplatePart::Expr(id) => Some(*id),
                    TemplatePart::Fixed(_) => None,
                }));
            }
        };
        self.record(id, meaning);
        facts
    }

    fn literal(&mut self, kind: LiteralKind, span: Span) -> Option<Atomic> {
        let target = match kind {
            LiteralKind::Integer => AtomicType::Integer,
            LiteralKind::Decimal => AtomicType::Decimal,
            LiteralKind::Double => AtomicType::Double,
            LiteralKind::String => {
                return Some(match self.ast.string_value(span) {
                    Cow::Borrowed(_) => self.shared(Span::new(span.start + 1, span.end - 1)).into(),
                    Cow::Owned(unescaped) => unescaped.into(),
                });
            }
        };
        Atomic::parse(self.ast.text(span), target).map_or_else(|fault| self.fail(span, fault), Some)
    }

    /// An expression whose effective boolean value is taken.
    fn condition(&mut self, id: ExprId) -> Facts {
        let facts = self.expr(id);
        self.lint_condition(id);
        facts
    }

    fn predicate(&mut self, id: ExprId) -> Facts {
        let facts = self.condition(id);
        self.lint_position(id);
        self.lint_string_predicate(id);
        self.lint_several_positions(id);
        facts.refocused()
    }

    fn take_slots(&mut self, count: usize) -> Slot {
        let first = self.prepared.slot_count;
        self.prepared.slot_count += count as Slot;
        first
    }

    fn bind(&mut self, id: ExprId, keyword: Binder, bindings: &[Binding], body: ExprId) -> Facts {
        let (first, outer) = (self.take_slots(bindings.len()), self.scope.mark());
        self.record(id, Some(Meaning::Bindings { first }));
        let mut facts = Facts::CONSTANT;
        for (binding, slot) in bindings.iter().zip(first..) {
            let name = self.expand(binding.name, "");
            facts = facts.and(self.expr(binding.value));
            if let Some(name) = name {
                self.scope.bind(name, Bound { slot, span: binding.span });
            }
        }
        let is_quantifier = matches!(keyword, Binder::Some | Binder::Every);
        facts = facts.and(if is_quantifier { self.condition(body) } else { self.expr(body) });
        self.scope.leave(outer);
        facts
    }

    fn inline_function(&mut self, id: ExprId, function: &InlineFunction) -> Facts {
        let (first, outer) = (self.take_slots(function.parameters.len()), self.scope.mark());
        let mut parameters = Vec::with_capacity(function.parameters.len());
        for (parameter, slot) in function.parameters.iter().zip(first..) {
            let (span, name) = (parameter.span, self.expand(parameter.name, ""));
            let hidden = name.and_then(|name| self.scope.bind(name, Bound { slot, span }));
            if let Some(twin) = hidden.filter(|hidden| hidden.slot >= first) {
                let fault = fault!(
                    XQST0039,
                    "the function has two parameters named `{}`",
                    self.ast.text(span)
                );
                self.fail::<()>(
                    span,
                    fault.with_related(self.ast.locate(twin.span), "the first is here"),
                );
            }
            parameters.push(self.declared_type(parameter.declared.as_ref()));
        }
        let result = self.declared_type(function.result.as_ref());
        let function_type = Arc::new(FunctionType { parameters, result });
        self.record(id, Some(Meaning::InlineFunction { first, function_type }));
        // The body has no focus, and runs only in a dynamic call, which never counts as pure.
        self.expr(function.body);
        self.scope.leave(outer);
        Facts::CONSTANT
    }

    fn declared_type(&mut self, declared: Option<&ast::SequenceType>) -> SequenceType {
        declared.and_then(|declared| self.sequence_type(declared)).unwrap_or(SequenceType::ANY)
    }

    fn chain(&mut self, first: ExprId, links: &[Link]) -> Facts {
        let operands = links.iter().map(|link| link.operand);
        let facts = match links[0].operator {
            Operator::SimpleMap => self.expr(first).and(self.exprs(operands).refocused()),
            Operator::And | Operator::Or => {
                operands.fold(self.condition(first), |facts, id| facts.and(self.condition(id)))
            }
            _ => self.expr(first).and(self.exprs(operands)),
        };
        self.lint_chain(first, links);
        facts
    }

    fn path(&mut self, path: &Path) -> Facts {
        let mut facts = if path.is_absolute() { Facts::READS_ITEM } else { Facts::CONSTANT };
        for (index, step) in path.steps.iter().enumerate() {
            let own = self.expr(step.expr);
            facts = facts.and(if step.separator == ast::Separator::None {
                own
            } else {
                own.refocused()
            });
            self.lint_step(step, index > 0);
        }
        for [before, step] in path.steps.array_windows() {
            self.lint_step_from_attribute(before, step);
        }
        facts
    }

    fn step(&mut self, id: ExprId, step: &Step) -> Facts {
        let test = self.node_test(step);
        self.record(id, test.map(Meaning::NodeTest));
        step.predicates.iter().fold(Facts::READS_ITEM, |facts, next| {
            self.lint_rooted_predicate(next.expr);
            facts.and(self.predicate(next.expr))
        })
    }

    fn postfix(&mut self, base: ExprId, suffixes: &[Suffix]) -> Facts {
        suffixes.iter().fold(self.expr(base), |facts, suffix| {
            facts.and(match &suffix.kind {
                SuffixKind::Predicate(id) => self.predicate(*id),
                SuffixKind::Call(arguments) => self.arguments(arguments).and(Facts::IMPURE),
                SuffixKind::Lookup(key) => self.key(*key),
            })
        })
    }

    fn key(&mut self, key: Key) -> Facts {
        match key {
            Key::Expr(id) => self.expr(id),
            Key::Name(_) | Key::All => Facts::CONSTANT,
        }
    }
}
