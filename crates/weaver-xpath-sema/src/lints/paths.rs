//! Steps and predicates that select nothing, or everything.

use weaver_diag::fault;
use weaver_xpath_syntax::ast::{Axis, Expr, ExprId, Operator, PathStep, Separator};

use crate::resolver::Resolver;

impl Resolver<'_> {
    /// `@id/text()`
    pub(crate) fn lint_step_from_attribute(&mut self, before: &PathStep, step: &PathStep) {
        let axis = |step: &PathStep| match &self.ast[step.expr] {
            Expr::Step(step) => Some(step.axis),
            _ => None,
        };
        if (axis(before), axis(step)) != (Some(Axis::Attribute), Some(Axis::Child)) {
            return;
        }
        let span = self.ast.span(step.expr);
        let fault = fault!(WEAVER_XPATH_LIKELY_MISTAKE, "an attribute has no children");
        let fault = match self.ast.text(span) {
            "text()" => fault.with_fix(
                "the attribute itself gives its value: remove the step",
                self.ast.locate(step.separator_span.to(span)),
                "",
            ),
            _ => fault.with_hint("to test an attribute and go on, write `element[@name]/child`"),
        };
        self.warn(span, fault);
    }

    /// `$map['key']` and `book['@id = 1']`
    pub(crate) fn lint_string_predicate(&mut self, predicate: ExprId) {
        if self.string(predicate).is_some_and(|text| !text.is_empty()) {
            let fault = fault!(
                WEAVER_XPATH_LIKELY_MISTAKE,
                "a string in brackets is always true, and filters nothing"
            )
            .with_hint("write a test without quotes; to look up a key, write `?key` or `('key')`");
            self.warn(self.ast.span(predicate), fault);
        }
    }

    /// `book[1, 3]` and `book[1 to 3]`
    pub(crate) fn lint_several_positions(&mut self, predicate: ExprId) {
        let span = self.ast.span(predicate);
        let text = self.ast.text(span);
        let positions = match &self.ast[predicate] {
            Expr::Sequence(items) if items.iter().all(|id| self.integer(*id).is_some()) => {
                format!("({text})")
            }
            Expr::Chain { links, .. } if links[0].operator == Operator::Range => text.to_owned(),
            _ => return,
        };
        let fault =
            fault!(WEAVER_XPATH_LIKELY_MISTAKE, "a predicate takes one position, not several")
                .with_fix(
                    "compare with `position()`",
                    self.ast.locate(span),
                    format!("position() = {positions}"),
                );
        self.warn(span, fault);
    }

    /// `book[//price > 10]`
    pub(crate) fn lint_rooted_predicate(&mut self, predicate: ExprId) {
        let subject = match self.comparison(predicate) {
            Some((left, link)) if matches!(self.ast[link.operand], Expr::Literal(_)) => left,
            _ => predicate,
        };
        let Expr::Path(path) = &self.ast[subject] else { return };
        let Some(first) = path.steps.first() else { return };
        if first.separator == Separator::DoubleSlash {
            let slashes = first.separator_span;
            let fault = fault!(
                WEAVER_XPATH_LIKELY_MISTAKE,
                "`//` searches the whole document, so this test is the same for every node"
            )
            .with_fix(
                "to search below each node, write `.//`",
                self.ast.locate(slashes),
                ".//",
            );
            self.warn(slashes, fault);
        }
    }
}
