//! Warnings for what is valid XPath but almost never what its author meant.

mod arguments;
mod paths;

use weaver_diag::fault;
use weaver_xdm::{AtomicType, ItemType};
use weaver_xpath_syntax::ast::{
    AxisSpelling, Expr, ExprId, Link, LiteralKind, NodeTest, Operator, PathStep, Relation,
    Separator,
};

use crate::prepared::{Meaning, Target};
use crate::resolver::Resolver;

impl<'a> Resolver<'a> {
    /// `[0]`, `[-1]` and `[position() = 0]`
    pub(crate) fn lint_position(&mut self, predicate: ExprId) {
        let position = match self.comparison(predicate) {
            Some((left, link)) if is_equality(link.operator) && self.is_position_call(left) => {
                link.operand
            }
            _ => predicate,
        };
        let (hint, replacement) = match self.ast[position] {
            Expr::Literal(LiteralKind::Integer) if self.integer(position) == Some(0) => {
                ("for the first item, write `1`", "1".to_owned())
            }
            Expr::Unary { negate: true, operand, .. } => match self.integer(operand) {
                Some(1) => ("for the last item, write `last()`", "last()".to_owned()),
                Some(back @ 2..) => (
                    "to count from the end, subtract from `last()`",
                    format!("last() - {}", back - 1),
                ),
                _ => return,
            },
            _ => return,
        };
        let span = self.ast.span(position);
        let fault = fault!(
            WEAVER_XPATH_NO_SUCH_POSITION,
            "no item is at position {}, since positions start at 1",
            self.ast.text(span)
        );
        self.warn(span, fault.with_fix(hint, self.ast.locate(span), replacement));
    }

    /// `a/[@b]` builds an array for each `a`. With a comma in the brackets, that is what is meant.
    pub(crate) fn lint_step(&mut self, step: &PathStep, follows_step: bool) {
        if step.separator != Separator::None
            && let Expr::SquareArray(members) = &self.ast[step.expr]
            && let [member] = members[..]
            && (self.is_boolean(member) || self.integer(member).is_some())
        {
            let slash = step.separator_span;
            let fault = fault!(
                WEAVER_XPATH_LIKELY_MISTAKE,
                "brackets after a `/` build an array, and filter nothing"
            );
            let replacement = format!("{}*", self.ast.text(slash));
            let mut fault = fault.with_fix(
                "to filter the elements there, add `*`",
                self.ast.locate(slash),
                replacement,
            );
            if step.separator == Separator::Slash && follows_step {
                fault = fault.with_fix(
                    "to filter the step before, remove the `/`",
                    self.ast.locate(slash),
                    "",
                );
            }
            self.warn(self.ast.span(step.expr), fault);
        }
    }

    /// `[a || b]` and `[a = 1 || contains(b, 'c')]`
    pub(crate) fn lint_condition(&mut self, id: ExprId) {
        let id = self.ast.without_parentheses(id);
        let mistaken = match self.comparison(id) {
            Some((left, link)) => [left, link.operand].into_iter().find_map(|side| {
                self.concatenation(side)
                    .filter(|(first, links)| operands(*first, links).any(|id| self.is_boolean(id)))
            }),
            // Where every operand is a truth value, `lint_chain` has spoken.
            None => {
                self.concatenation(id).filter(|(first, links)| !self.all_boolean(*first, links))
            }
        };
        if let Some((_, links)) = mistaken {
            self.concatenation_as_or(&links[0]);
        }
    }

    pub(crate) fn lint_chain(&mut self, first: ExprId, links: &[Link]) {
        match links[0].operator {
            Operator::Concat if self.all_boolean(first, links) => {
                self.concatenation_as_or(&links[0])
            }
            Operator::Concat => operands(first, links).for_each(|id| self.lint_escape(id)),
            Operator::Or if operands(first, links).all(|id| self.string(id).is_some()) => {
                self.or_of_strings(&links[0])
            }
            Operator::Or => self.lint_alternatives(first, links),
            Operator::Is if matches!(self.ast[links[0].operand], Expr::Literal(_)) => {
                self.identity_of_value(&links[0])
            }
            Operator::General(_) | Operator::Value(_) | Operator::Is => {
                self.lint_keyword(links[0].operand)
            }
            _ => {}
        }
    }

    fn concatenation_as_or(&mut self, link: &Link) {
        let fault =
            fault!(WEAVER_XPATH_LIKELY_MISTAKE, "`||` joins strings, and does not mean \"or\"");
        let text = self.ast.source().text();
        let is_spaced = text[..link.span.start as usize].ends_with(' ')
            && text[link.span.end as usize..].starts_with(' ');
        let replacement = if is_spaced { "or" } else { " or " };
        self.warn(link.span, fault.with_fix("write `or`", self.ast.locate(link.span), replacement));
    }

    /// `@a = ('x' or 'y')`
    fn or_of_strings(&mut self, link: &Link) {
        let fault = fault!(
            WEAVER_XPATH_LIKELY_MISTAKE,
            "`or` gives true or false, not a choice of strings"
        )
        .with_hint("write `@a = ('x', 'y')`, or one whole test on each side of the `or`");
        self.warn(link.span, fault);
    }

    /// `@a is 'x'`
    fn identity_of_value(&mut self, link: &Link) {
        let fault =
            fault!(WEAVER_XPATH_LIKELY_MISTAKE, "`is` asks whether two nodes are the same node")
                .with_fix("to compare values, write `=`", self.ast.locate(link.span), "=");
        self.warn(link.span, fault);
    }

    /// `@a = 'x' or 'y'`
    fn lint_alternatives(&mut self, first: ExprId, links: &[Link]) {
        let Some((_, comparison)) = self.comparison(first) else { return };
        let is_true_literal = |link: &Link| match self.prepared.meaning(link.operand) {
            Meaning::Literal(value) => value.effective_boolean().is_ok_and(|value| value),
            _ => false,
        };
        if comparison.operator != Operator::General(Relation::Eq)
            || !links.iter().all(is_true_literal)
        {
            return;
        }
        let values: Vec<_> =
            operands(comparison.operand, links).map(|id| self.ast.span(id)).collect();
        let texts: Vec<_> = values.iter().map(|span| self.ast.text(*span)).collect();
        let whole = self.ast.locate(values[0].to(values[values.len() - 1]));
        let fault = fault!(
            WEAVER_XPATH_LIKELY_MISTAKE,
            "this value is compared with nothing, so the `or` is always true"
        )
        .with_fix(
            "compare with a sequence of the values",
            whole,
            format!("({})", texts.join(", ")),
        );
        self.warn(values[1], fault);
    }

    /// `@a = true` compares with the child elements named `true`.
    fn lint_keyword(&mut self, operand: ExprId) {
        let Expr::Step(step) = &self.ast[operand] else { return };
        if step.spelling != AxisSpelling::Default
            || !step.predicates.is_empty()
            || !matches!(step.test, NodeTest::Name(_))
        {
            return;
        }
        let (span, word) = (step.test_span, self.ast.text(step.test_span));
        let fault = || {
            fault!(WEAVER_XPATH_LIKELY_MISTAKE, "`{word}` selects the child elements of that name")
        };
        let fault = match word {
            "true" | "false" | "True" | "False" | "TRUE" | "FALSE" => {
                let call = format!("{}()", word.to_ascii_lowercase());
                fault().with_fix(
                    "for the truth value, call the function",
                    self.ast.locate(span),
                    call,
                )
            }
            "null" | "NULL" | "undefined" | "None" => fault().with_hint(
                "what is missing is the empty sequence: test with `empty(…)` or `exists(…)`",
            ),
            _ => return,
        };
        self.warn(span, fault.with_hint(format!("if the elements are meant, write `./{word}`")));
    }

    fn integer(&self, id: ExprId) -> Option<i64> {
        let Meaning::Literal(value) = self.prepared.meaning(id) else { return None };
        value.as_i64()
    }

    /// What stands between the quotes of a string literal.
    fn string(&self, id: ExprId) -> Option<&'a str> {
        let text = self.ast.text(self.ast.span(id));
        matches!(self.ast[id], Expr::Literal(LiteralKind::String)).then(|| &text[1..text.len() - 1])
    }

    fn comparison(&self, id: ExprId) -> Option<(ExprId, &'a Link)> {
        let Expr::Chain { first, links } = &self.ast[id] else { return None };
        matches!(links[0].operator, Operator::General(_) | Operator::Value(_))
            .then(|| (*first, &links[0]))
    }

    fn concatenation(&self, id: ExprId) -> Option<(ExprId, &'a [Link])> {
        let Expr::Chain { first, links } = &self.ast[id] else { return None };
        (links[0].operator == Operator::Concat).then_some((*first, links))
    }

    fn is_position_call(&self, id: ExprId) -> bool {
        matches!(self.ast[id], Expr::Call { .. })
            && matches!(self.prepared.meaning(id), Meaning::Function { target: Target::Standard(signature), .. }
                if signature.name.local() == "position")
    }

    fn all_boolean(&self, first: ExprId, links: &[Link]) -> bool {
        operands(first, links).all(|id| self.is_boolean(id))
    }

    fn is_boolean(&self, id: ExprId) -> bool {
        let id = self.ast.without_parentheses(id);
        match (&self.ast[id], self.prepared.meaning(id)) {
            (Expr::Chain { links, .. }, _) => {
                self.comparison(id).is_some()
                    || matches!(links[0].operator, Operator::And | Operator::Or)
            }
            (Expr::Call { .. }, Meaning::Function { target: Target::Standard(signature), .. }) => {
                matches!(signature.function_type.result.item, ItemType::Atomic(AtomicType::Boolean))
            }
            _ => false,
        }
    }
}

fn is_equality(operator: Operator) -> bool {
    matches!(operator, Operator::General(Relation::Eq) | Operator::Value(Relation::Eq))
}

fn operands(first: ExprId, links: &[Link]) -> impl Iterator<Item = ExprId> {
    std::iter::once(first).chain(links.iter().map(|link| link.operand))
}
