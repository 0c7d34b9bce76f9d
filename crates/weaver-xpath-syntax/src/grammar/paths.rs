//! Paths, steps and node tests.

use weaver_diag::Span;

use super::{expr, primaries, types};
use crate::ast::{
    Axis, AxisSpelling, Expr, KindTest, NodeTest, Path, PathStep, Predicate, Separator, Step,
};
use crate::errors::Expected;
use crate::parser::{Parsed, Parser};
use crate::token::{Kind, Token};

/// PathExpr ::= ("/" RelativePathExpr?) | ("//" RelativePathExpr) | RelativePathExpr
///
/// RelativePathExpr ::= StepExpr (("/" | "//") StepExpr)*
pub(crate) fn path_expr(p: &mut Parser<'_>) -> Parsed {
    let start = p.start();
    let mut steps = Vec::new();
    if separator(p).is_none() {
        let expr = step_expr(p)?;
        if separator(p).is_none() {
            return Ok(expr);
        }
        let separator_span = Span::new(start, start);
        steps.push(PathStep { separator: Separator::None, separator_span, expr });
    }
    while let Some(separator) = separator(p) {
        let separator_span = p.bump().span;
        // The constraint leading-lone-slash: whatever can start a step does.
        if steps.is_empty() && separator == Separator::Slash && !p.token.kind.starts_step() {
            break;
        }
        steps.push(PathStep { separator, separator_span, expr: step_expr(p)? });
    }
    Ok(p.finish(start, Expr::Path(Path { steps })))
}

fn separator(p: &Parser<'_>) -> Option<Separator> {
    match p.token.kind {
        Kind::Slash => Some(Separator::Slash),
        Kind::DoubleSlash => Some(Separator::DoubleSlash),
        _ => None,
    }
}

/// StepExpr ::= PostfixExpr | AxisStep
///
/// AxisStep ::= (ReverseStep | ForwardStep) PredicateList
fn step_expr(p: &mut Parser<'_>) -> Parsed {
    let first = p.token;
    let (axis, spelling, test_start, test) = match first.kind {
        Kind::DotDot => {
            p.bump();
            (Axis::Parent, AxisSpelling::DotDot, first.span.start, NodeTest::Kind(KindTest::Any))
        }
        Kind::At => {
            p.bump();
            (Axis::Attribute, AxisSpelling::At, p.start(), node_test(p)?)
        }
        kind if kind.starts_node_test() => {
            p.bump();
            if kind == Kind::Name && p.at(Kind::DoubleColon) {
                let axis = Axis::from_name(p.text_of(first.span));
                let axis = axis.ok_or_else(|| p.unknown_axis(first.span))?;
                p.bump();
                (axis, AxisSpelling::Full, p.start(), node_test(p)?)
            } else if let Some(base) = primaries::after_name(p, first)? {
                return primaries::suffixes(p, first.span.start, base);
            } else {
                let test = rest_of_node_test(p, first)?;
                (default_axis(&test), AxisSpelling::Default, first.span.start, test)
            }
        }
        _ => return primaries::postfix_expr(p),
    };
    let test_span = p.since(test_start);
    let mut predicates = Vec::new();
    while p.at(Kind::OpenBracket) {
        predicates.push(predicate(p)?);
    }
    let step = Step { axis, spelling, test, test_span, predicates };
    Ok(p.finish(first.span.start, Expr::Step(step)))
}

fn default_axis(test: &NodeTest) -> Axis {
    match test {
        NodeTest::Kind(KindTest::Attribute(_) | KindTest::SchemaAttribute(_)) => Axis::Attribute,
        NodeTest::Kind(KindTest::Namespace) => Axis::Namespace,
        _ => Axis::Child,
    }
}

/// NodeTest ::= KindTest | EQName | Wildcard
fn node_test(p: &mut Parser<'_>) -> Parsed<NodeTest> {
    if !p.token.kind.starts_node_test() {
        return Err(p.unexpected(Expected::NodeTest));
    }
    let first = p.bump();
    rest_of_node_test(p, first)
}

fn rest_of_node_test(p: &mut Parser<'_>, first: Token) -> Parsed<NodeTest> {
    Ok(match first.kind {
        Kind::Star => NodeTest::AnyName,
        Kind::AnyLocal => NodeTest::AnyLocal(first.name()),
        Kind::AnyNamespace => NodeTest::AnyNamespace(first.name().local()),
        _ if !p.at(Kind::OpenParen) => NodeTest::Name(first.name()),
        _ => match types::kind_test(p, first)? {
            Some(test) => NodeTest::Kind(test),
            None => return Err(p.unknown_kind_test(first.span)),
        },
    })
}

/// Predicate ::= "\[" Expr "\]"
pub(super) fn predicate(p: &mut Parser<'_>) -> Parsed<Predicate> {
    let opener = p.bump().span;
    let expr = p.nested(expr)?;
    Ok(Predicate { expr, span: opener.to(p.close(Kind::CloseBracket, opener)?) })
}
