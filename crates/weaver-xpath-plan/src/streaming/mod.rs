//! Decides whether an expression can run on a streamed record, which has its own subtree and, of
//! its ancestors, only their names, attributes and namespaces.
//!
//! It follows, for each subexpression, where the nodes in its value may lie. Where in doubt it
//! refuses. It reads the prepared syntax tree, so the verdict does not depend on the passes.

mod calls;
mod reach;
mod refusal;

use weaver_diag::{Diagnostic, Span};
use weaver_xdm::{NodeTest, StaticContext, with_stack};
use weaver_xpath_sema::{Prepared, Variable};
use weaver_xpath_syntax::ast::{
    Ast, Axis, Binder, Expr, ExprId, Key, Link, Operator, Path, Separator, SuffixKind, TemplatePart,
};

use reach::Reach;
use refusal::{Need, Refusal};

type Verdict<T = Reach> = Result<T, Refusal>;

/// Refuses an expression that might give another result on a record than on the same element in the
/// whole document.
pub fn check_streamable(
    ast: &Ast,
    prepared: &Prepared,
    context: &StaticContext,
) -> Result<(), Diagnostic> {
    let variables = vec![Reach::NOTHING; prepared.slot_count()];
    let (passed, returned) = (Reach::NOTHING, Reach::NOTHING);
    let mut analysis = Analysis { ast, prepared, context, variables, passed, returned };
    // What functions are given and give only grows, and can grow only a few times.
    loop {
        let before = (analysis.passed, analysis.returned);
        let result = analysis.visit(ast.root(), Reach::RECORD);
        let whole = result.and_then(|result| result.whole(Need::Output, ast.span(ast.root())));
        whole.map_err(|refusal| refusal.explain(ast))?;
        if before == (analysis.passed, analysis.returned) {
            return Ok(());
        }
    }
}

struct Analysis<'a> {
    ast: &'a Ast,
    prepared: &'a Prepared,
    context: &'a StaticContext,
    variables: Vec<Reach>,
    /// All that any function item is given. Which item a call reaches is not followed.
    passed: Reach,
    /// All that any function item gives.
    returned: Reach,
}

impl Analysis<'_> {
    fn visit(&mut self, id: ExprId, focus: Reach) -> Verdict {
        with_stack(|| self.expression(id, focus))
    }

    /// Visits an expression whose value is atomized.
    fn atomized(&mut self, id: ExprId, focus: Reach) -> Verdict {
        self.visit(id, focus)?.whole(Need::Value, self.ast.span(id))?;
        Ok(Reach::NOTHING)
    }

    fn all(&mut self, ids: &[ExprId], focus: Reach) -> Verdict {
        ids.iter().try_fold(Reach::NOTHING, |all, id| Ok(all | self.visit(*id, focus)?))
    }

    fn expression(&mut self, id: ExprId, focus: Reach) -> Verdict {
        let span = self.ast.span(id);
        Ok(match &self.ast[id] {
            Expr::Literal(_) | Expr::Empty | Expr::FunctionName(_) => Reach::NOTHING,
            Expr::ContextItem => focus,
            Expr::Variable(_) => match self.prepared.variable(id) {
                Variable::Local(slot) => self.variables[slot as usize],
                Variable::External(_) => Reach::COLLECTION,
            },
            Expr::Parenthesized(operand) | Expr::Treat { operand, .. } => {
                self.visit(*operand, focus)?
            }
            Expr::Sequence(items) => self.all(items, focus)?,
            Expr::Bind { keyword, bindings, body } => {
                for (index, binding) in bindings.iter().enumerate() {
                    self.variables[self.prepared.slot(id, index) as usize] =
                        self.visit(binding.value, focus)?;
                }
                let body = self.visit(*body, focus)?;
                if matches!(keyword, Binder::For | Binder::Let) { body } else { Reach::NOTHING }
            }
            Expr::If { test, when_true, when_false } => {
                self.visit(*test, focus)?;
                self.all(&[*when_true, *when_false], focus)?
            }
            Expr::Chain { first, links } => self.chain(*first, links, focus)?,
            Expr::Unary { operand, .. }
            | Expr::Castable { operand, .. }
            | Expr::Cast { operand, .. } => self.atomized(*operand, focus)?,
            Expr::InstanceOf { operand, .. } => {
                self.visit(*operand, focus).map(|_| Reach::NOTHING)?
            }
            Expr::Path(path) => self.path(path, span, focus)?,
            Expr::Step(step) => {
                let found = focus.step(step.axis, self.prepared.node_test(id), span)?;
                for predicate in &step.predicates {
                    self.visit(predicate.expr, found)?;
                }
                found
            }
            Expr::Postfix { base, suffixes } => {
                let mut value = self.visit(*base, focus)?;
                for suffix in suffixes {
                    match &suffix.kind {
                        SuffixKind::Predicate(test) => _ = self.visit(*test, value)?,
                        SuffixKind::Lookup(key) => self.key(*key, focus)?,
                        SuffixKind::Call(arguments) => {
                            let arguments = self.arguments(None, arguments, focus)?;
                            value = self.dynamic_call(value, &arguments)?;
                        }
                    }
                }
                value
            }
            Expr::Arrow { input, calls } => self.arrow(*input, calls, focus)?,
            Expr::Call { arguments, .. } => {
                let arguments = self.arguments(None, arguments, focus)?;
                self.static_call(id, &arguments, focus)?
            }
            Expr::FunctionRef { .. } => self.function_ref(id, focus)?,
            Expr::InlineFunction(function) => self.inline_function(id, function)?,
            Expr::Map(entries) => {
                entries.iter().try_fold(Reach::COLLECTION, |all, (key, value)| {
                    Ok(all | self.atomized(*key, focus)? | self.visit(*value, focus)?)
                })?
            }
            Expr::SquareArray(members) => self.all(members, focus)? | Reach::COLLECTION,
            Expr::CurlyArray(members) => self.visit(*members, focus)? | Reach::COLLECTION,
            Expr::UnaryLookup(key) => self.key(*key, focus).map(|()| focus)?,
            Expr::Template(parts) => {
                for part in parts {
                    if let TemplatePart::Expr(part) = part {
                        self.atomized(*part, focus)?;
                    }
                }
                Reach::NOTHING
            }
        })
    }

    fn key(&mut self, key: Key, focus: Reach) -> Verdict<()> {
        match key {
            Key::Expr(key) => self.atomized(key, focus).map(drop),
            Key::Name(_) | Key::All => Ok(()),
        }
    }

    fn chain(&mut self, first: ExprId, links: &[Link], focus: Reach) -> Verdict {
        let mut value = self.visit(first, focus)?;
        for &Link { operator, operand, .. } in links {
            value = match operator {
                Operator::SimpleMap => self.visit(operand, value)?,
                Operator::Union => value | self.visit(operand, focus)?,
                Operator::Intersect | Operator::Except => {
                    self.visit(operand, focus).map(|_| value)?
                }
                Operator::Or
                | Operator::And
                | Operator::Is
                | Operator::Precedes
                | Operator::Follows => self.visit(operand, focus).map(|_| Reach::NOTHING)?,
                _ => {
                    value.whole(Need::Value, self.ast.span(first))?;
                    self.atomized(operand, focus)?
                }
            };
        }
        Ok(value)
    }

    fn path(&mut self, path: &Path, span: Span, focus: Reach) -> Verdict {
        let root_span = path.steps.first().map_or(span, |first| first.separator_span);
        let mut value = if path.is_absolute() { focus.root(root_span) } else { focus };
        for step in &path.steps {
            if step.separator == Separator::DoubleSlash {
                value = value.step(Axis::DescendantOrSelf, &NodeTest::Any, step.separator_span)?;
            }
            value = self.visit(step.expr, value)?;
        }
        Ok(value)
    }
}
