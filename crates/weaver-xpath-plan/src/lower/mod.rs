//! From the syntax tree to operations. Each construct has one plain translation.

mod calls;
mod paths;
mod scope;

use std::cmp::Ordering;
use std::sync::Arc;

use scope::Scope;
use weaver_diag::Span;
use weaver_fn::operators::SetOperator;
use weaver_xdm::{ArithmeticOp, AtomicType, Comparison, Occurrence, Sequence, SequenceType, Str};
use weaver_xpath_sema::Prepared;
use weaver_xpath_syntax::ast::{
    Ast, Binder, Binding, Expr, ExprId, Link, Operator, Relation, TemplatePart,
};

use crate::builder::{Builder, Log};
use crate::{Legacy, Op, OpId, Plan, Program};

struct Lowering<'a> {
    ast: &'a Ast,
    prepared: &'a Prepared,
    plan: Builder<'a>,
    scope: Scope,
    depth: usize,
}

pub(crate) fn lower<'a>(plan: Builder<'a>, ast: &'a Ast, prepared: &'a Prepared) -> (Plan, Log) {
    let mut lowering =
        Lowering { ast, prepared, plan, scope: Scope::new(prepared.slot_count()), depth: 0 };
    let root = lowering.expr(ast.root());
    let Lowering { mut plan, scope, .. } = lowering;
    let (frame_size, externals) = scope.finish();
    plan.finish(root, frame_size);
    let program = Program::new(ast.source().clone(), Arc::clone(plan.statics), plan.sites);
    let Builder { nodes, functions, test_spans, log, .. } = plan;
    (
        Plan { program, nodes, root, frame_size, functions, externals, test_spans },
        log.unwrap_or_default(),
    )
}

impl Lowering<'_> {
    fn expr(&mut self, id: ExprId) -> OpId {
        const SHALLOW: usize = 12;
        self.depth += 1;
        let op = if self.depth <= SHALLOW {
            self.dispatch(id)
        } else {
            weaver_xdm::with_stack(|| self.dispatch(id))
        };
        self.depth -= 1;
        op
    }

    fn exprs(&mut self, ids: &[ExprId]) -> Vec<OpId> {
        ids.iter().map(|id| self.expr(*id)).collect()
    }

    fn dispatch(&mut self, id: ExprId) -> OpId {
        let (ast, prepared) = (self.ast, self.prepared);
        let span = ast.span(id);
        let op = match &ast[id] {
            Expr::Parenthesized(inner) => return self.expr(*inner),
            Expr::Variable(_) => return self.variable(prepared.variable(id), span),
            Expr::Bind { keyword, bindings, body } => {
                return self.bind(id, *keyword, bindings, *body);
            }
            Expr::Chain { first, links } => return self.chain(*first, links),
            Expr::Path(path) => return self.path(path, span),
            Expr::Step(step) => return self.step(id, step),
            Expr::Postfix { base, suffixes } => return self.postfix(*base, suffixes),
            Expr::Arrow { input, calls } => return self.arrow(*input, calls),
            Expr::Call { arguments, .. } => {
                let arguments = self.arguments(None, arguments);
                return self.static_call(id, arguments, span);
            }
            Expr::Literal(_) => Op::Constant(prepared.literal(id).clone().into()),
            Expr::Empty => Op::Constant(Sequence::empty()),
            Expr::ContextItem => Op::ContextItem,
            Expr::Sequence(parts) => Op::Append(self.exprs(parts)),
            Expr::If { test, when_true, when_false } => Op::If {
                test: self.expr(*test),
                when_true: self.expr(*when_true),
                when_false: self.expr(*when_false),
            },
            Expr::Unary { negate, operand, .. } => {
                let operand = self.expr(*operand);
                let operand = self.legacy(Legacy::Operand, operand);
                self.nan_if_empty(Op::Unary { negate: *negate, operand }, self.ast.span(id))
            }
            Expr::InstanceOf { operand, .. } => {
                Op::InstanceOf(self.expr(*operand), prepared.sequence_type(id).clone())
            }
            Expr::Treat { operand, .. } => {
                Op::Treat(self.expr(*operand), prepared.sequence_type(id).clone())
            }
            Expr::Cast { operand, target } => Op::Cast {
                operand: self.expr(*operand),
                target: prepared.cast_target(id),
                optional: target.optional,
            },
            Expr::Castable { operand, target } => Op::Castable {
                operand: self.expr(*operand),
                target: prepared.cast_target(id),
                optional: target.optional,
            },
            Expr::FunctionRef { .. } | Expr::FunctionName(_) => {
                Op::FunctionRef { target: self.target(id), arity: prepared.arity(id) }
            }
            Expr::InlineFunction(function) => self.closure(id, function),
            Expr::Map(entries) => Op::MapOf(
                entries.iter().map(|(key, value)| (self.expr(*key), self.expr(*value))).collect(),
            ),
            Expr::SquareArray(members) => Op::SquareArray(self.exprs(members)),
            Expr::CurlyArray(items) => Op::CurlyArray(self.expr(*items)),
            Expr::UnaryLookup(key) => {
                Op::Lookup { input: self.plan.add(Op::ContextItem, span), keys: self.keys(*key) }
            }
            Expr::Template(parts) => {
                Op::Concatenate(parts.iter().map(|part| self.template_part(*part)).collect())
            }
        };
        self.plan.add(op, span)
    }

    fn template_part(&mut self, part: TemplatePart) -> OpId {
        match part {
            TemplatePart::Fixed(span) => {
                self.plan.constant(Str::from(self.ast.fixed_text(span)), span)
            }
            TemplatePart::Expr(id) => {
                let value = self.expr(id);
                let first =
                    Legacy::Argument(SequenceType::atomic(AtomicType::String, Occurrence::One));
                let value = self.legacy(first, value);
                self.plan.add(Op::Spaced(value), self.ast.span(id))
            }
        }
    }

    /// `operand`, converted by `rule` in XPath 1.0 compatibility mode.
    fn legacy(&mut self, rule: Legacy, operand: OpId) -> OpId {
        if !self.plan.statics.xpath1_compatibility {
            return operand;
        }
        self.plan.add(Op::Legacy(rule, operand), self.plan.span(operand))
    }

    /// `(arithmetic, NaN)[1]` in XPath 1.0 compatibility mode.
    fn nan_if_empty(&mut self, arithmetic: Op, span: Span) -> Op {
        if !self.plan.statics.xpath1_compatibility {
            return arithmetic;
        }
        let parts = vec![self.plan.add(arithmetic, span), self.plan.constant(f64::NAN, span)];
        let input = self.plan.add(Op::Append(parts), span);
        Op::Filter { input, predicate: self.plan.constant(1_i64, span), reverse: false }
    }

    fn bind(&mut self, id: ExprId, keyword: Binder, bindings: &[Binding], body: ExprId) -> OpId {
        let mut bound = Vec::with_capacity(bindings.len());
        for (index, binding) in bindings.iter().enumerate() {
            let value = self.expr(binding.value);
            let (item, occurrence) = self.plan.facts(value).shape();
            let shape = (item, if keyword == Binder::Let { occurrence } else { Occurrence::One });
            bound.push((self.scope.bind(self.prepared.slot(id, index), shape), value));
        }
        let body = self.expr(body);
        bound.into_iter().rfold(body, |body, (slot, input)| {
            let op = match keyword {
                Binder::Let => Op::Let { slot, value: input, body },
                Binder::For => Op::For { slot, input, body },
                Binder::Some | Binder::Every => {
                    Op::Quantified { every: keyword == Binder::Every, slot, input, test: body }
                }
            };
            self.plan.add(op, self.ast.span(id))
        })
    }

    fn chain(&mut self, first: ExprId, links: &[Link]) -> OpId {
        let ast = self.ast;
        let up_to = |link: &Link| ast.span(first).to(ast.span(link.operand));
        let first = self.expr(first);
        if let Some(last @ Link { operator: Operator::Concat, .. }) = links.last() {
            let rest = links.iter().map(|link| self.expr(link.operand));
            let parts: Vec<OpId> = [first].into_iter().chain(rest).collect();
            let single = SequenceType::atomic(AtomicType::AnyAtomicType, Occurrence::Optional);
            let parts = parts
                .into_iter()
                .map(|part| self.legacy(Legacy::Argument(single.clone()), part))
                .collect();
            return self.plan.add(Op::Concatenate(parts), up_to(last));
        }
        links.iter().fold(first, |left, link| {
            let right = self.expr(link.operand);
            self.binary(link.operator, left, right, up_to(link))
        })
    }

    fn binary(&mut self, operator: Operator, left: OpId, right: OpId, span: Span) -> OpId {
        let mut arithmetic = |operator| {
            let [left, right] = [left, right].map(|each| self.legacy(Legacy::Operand, each));
            self.nan_if_empty(Op::Arithmetic(operator, left, right), span)
        };
        let op = match operator {
            Operator::Add => arithmetic(ArithmeticOp::Add),
            Operator::Subtract => arithmetic(ArithmeticOp::Subtract),
            Operator::Multiply => arithmetic(ArithmeticOp::Multiply),
            Operator::Divide => arithmetic(ArithmeticOp::Divide),
            Operator::IntegerDivide => arithmetic(ArithmeticOp::IntegerDivide),
            Operator::Modulo => arithmetic(ArithmeticOp::Modulo),
            Operator::Or => Op::Or(left, right),
            Operator::And => Op::And(left, right),
            Operator::General(relation) if self.plan.statics.xpath1_compatibility => {
                Op::LegacyComparison(comparison(relation), left, right)
            }
            Operator::General(relation) => {
                Op::GeneralComparison { relation: comparison(relation), left, right, cache: None }
            }
            Operator::Value(relation) => Op::ValueComparison(comparison(relation), left, right),
            Operator::Is => Op::NodeComparison(Ordering::Equal, left, right),
            Operator::Precedes => Op::NodeComparison(Ordering::Less, left, right),
            Operator::Follows => Op::NodeComparison(Ordering::Greater, left, right),
            Operator::Concat => Op::Concatenate(vec![left, right]),
            Operator::Range => {
                let bound = Legacy::Argument(SequenceType::atomic(
                    AtomicType::Integer,
                    Occurrence::Optional,
                ));
                Op::Range(self.legacy(bound.clone(), left), self.legacy(bound, right))
            }
            Operator::Union => Op::Set(SetOperator::Union, left, right),
            Operator::Intersect => Op::Set(SetOperator::Intersect, left, right),
            Operator::Except => Op::Set(SetOperator::Except, left, right),
            Operator::SimpleMap => Op::Map { input: left, body: right },
        };
        self.plan.add(op, span)
    }
}

fn comparison(relation: Relation) -> Comparison {
    match relation {
        Relation::Eq => Comparison::Eq,
        Relation::Ne => Comparison::Ne,
        Relation::Lt => Comparison::Lt,
        Relation::Le => Comparison::Le,
        Relation::Gt => Comparison::Gt,
        Relation::Ge => Comparison::Ge,
    }
}
