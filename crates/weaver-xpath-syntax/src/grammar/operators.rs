//! From OrExpr down to SimpleMapExpr.

use super::{paths, primaries, types};
use crate::ast::{ArrowCall, Expr, ExprId, Link, Operator, Relation};
use crate::errors::Expected;
use crate::parser::{Parsed, Parser};
use crate::token::Kind;

/// How tightly an operator binds. Each is a production of the form `A ::= B (operator B)*`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Single,
    Or,
    And,
    Comparison,
    Concat,
    Range,
    Additive,
    Multiplicative,
    Union,
    IntersectExcept,
}

fn next_operator(p: &Parser<'_>) -> Option<(Operator, Level)> {
    let general = |relation| (Operator::General(relation), Level::Comparison);
    let value = |relation| (Operator::Value(relation), Level::Comparison);
    Some(match p.token.kind {
        Kind::Equal => general(Relation::Eq),
        Kind::NotEqual => general(Relation::Ne),
        Kind::Less => general(Relation::Lt),
        Kind::LessOrEqual => general(Relation::Le),
        Kind::Greater => general(Relation::Gt),
        Kind::GreaterOrEqual => general(Relation::Ge),
        Kind::Precedes => (Operator::Precedes, Level::Comparison),
        Kind::Follows => (Operator::Follows, Level::Comparison),
        Kind::DoubleBar => (Operator::Concat, Level::Concat),
        Kind::Plus => (Operator::Add, Level::Additive),
        Kind::Minus => (Operator::Subtract, Level::Additive),
        Kind::Star => (Operator::Multiply, Level::Multiplicative),
        Kind::Bar => (Operator::Union, Level::Union),
        Kind::Name => match p.word() {
            "or" => (Operator::Or, Level::Or),
            "and" => (Operator::And, Level::And),
            "eq" => value(Relation::Eq),
            "ne" => value(Relation::Ne),
            "lt" => value(Relation::Lt),
            "le" => value(Relation::Le),
            "gt" => value(Relation::Gt),
            "ge" => value(Relation::Ge),
            "is" => (Operator::Is, Level::Comparison),
            "to" => (Operator::Range, Level::Range),
            "div" => (Operator::Divide, Level::Multiplicative),
            "idiv" => (Operator::IntegerDivide, Level::Multiplicative),
            "mod" => (Operator::Modulo, Level::Multiplicative),
            "union" => (Operator::Union, Level::Union),
            "intersect" => (Operator::Intersect, Level::IntersectExcept),
            "except" => (Operator::Except, Level::IntersectExcept),
            _ => return None,
        },
        _ => return None,
    })
}

/// OrExpr ::= AndExpr ("or" AndExpr)*, and so on down to IntersectExceptExpr
pub(super) fn or_expr(p: &mut Parser<'_>) -> Parsed {
    tighter_than(p, Level::Single)
}

fn tighter_than(p: &mut Parser<'_>, outer: Level) -> Parsed {
    let start = p.start();
    let mut first = instance_of_expr(p)?;
    while let Some((_, level)) = next_operator(p).filter(|(_, level)| *level > outer) {
        let mut links: Vec<Link> = Vec::with_capacity(1);
        while let Some((operator, _)) = next_operator(p).filter(|(_, next)| *next == level) {
            if let (Some(link), Level::Comparison | Level::Range) = (links.first(), level) {
                return Err(p.chained(link));
            }
            let span = p.bump().span;
            links.push(Link { operator, span, operand: tighter_than(p, level)? });
        }
        first = p.finish(start, Expr::Chain { first, links });
    }
    Ok(first)
}

/// InstanceofExpr ::= TreatExpr ("instance" "of" SequenceType)?
///
/// TreatExpr ::= CastableExpr ("treat" "as" SequenceType)?
///
/// CastableExpr ::= CastExpr ("castable" "as" SingleType)?
///
/// CastExpr ::= ArrowExpr ("cast" "as" SingleType)?
fn instance_of_expr(p: &mut Parser<'_>) -> Parsed {
    let start = p.start();
    let mut operand = arrow_expr(p)?;
    if !p.at(Kind::Name) {
        return Ok(operand);
    }
    if two_words(p, "cast", "as")? {
        let target = types::single_type(p)?;
        operand = p.finish(start, Expr::Cast { operand, target });
    }
    if two_words(p, "castable", "as")? {
        let target = types::single_type(p)?;
        operand = p.finish(start, Expr::Castable { operand, target });
    }
    if two_words(p, "treat", "as")? {
        let target = Box::new(types::sequence_type(p)?);
        operand = p.finish(start, Expr::Treat { operand, target });
    }
    if two_words(p, "instance", "of")? {
        let target = Box::new(types::sequence_type(p)?);
        operand = p.finish(start, Expr::InstanceOf { operand, target });
    }
    Ok(operand)
}

fn two_words(p: &mut Parser<'_>, first: &str, second: &'static str) -> Parsed<bool> {
    let found = p.eat_word(first);
    if found {
        p.expect_word(second, p.previous.span)?;
    }
    Ok(found)
}

/// ArrowExpr ::= UnaryExpr ("=>" ArrowFunctionSpecifier ArgumentList)*
fn arrow_expr(p: &mut Parser<'_>) -> Parsed {
    let start = p.start();
    let input = unary_expr(p)?;
    if !p.at(Kind::Arrow) {
        return Ok(input);
    }
    let mut calls = Vec::new();
    while p.eat(Kind::Arrow) {
        let call_start = p.start();
        let function = arrow_function_specifier(p)?;
        p.expect(Kind::OpenParen, Expected::Arguments)?;
        let arguments = primaries::arguments(p)?;
        calls.push(ArrowCall { function, arguments, span: p.since(call_start) });
    }
    Ok(p.finish(start, Expr::Arrow { input, calls }))
}

/// ArrowFunctionSpecifier ::= EQName | VarRef | ParenthesizedExpr
fn arrow_function_specifier(p: &mut Parser<'_>) -> Parsed {
    match p.token.kind {
        Kind::Dollar => primaries::var_ref(p),
        Kind::OpenParen => primaries::parenthesized_expr(p),
        _ => {
            let name = p.name(Expected::ArrowFunction)?;
            Ok(p.add(Expr::FunctionName(name), name.span))
        }
    }
}

/// UnaryExpr ::= ("-" | "+")* ValueExpr
fn unary_expr(p: &mut Parser<'_>) -> Parsed {
    if !matches!(p.token.kind, Kind::Minus | Kind::Plus) {
        return simple_map_expr(p);
    }
    let (start, mut negate) = (p.start(), false);
    while matches!(p.token.kind, Kind::Minus | Kind::Plus) {
        negate ^= p.bump().kind == Kind::Minus;
    }
    let signs = p.since(start);
    let operand = simple_map_expr(p)?;
    Ok(p.finish(start, Expr::Unary { signs, negate, operand }))
}

/// SimpleMapExpr ::= PathExpr ("!" PathExpr)*
fn simple_map_expr(p: &mut Parser<'_>) -> Parsed<ExprId> {
    let start = p.start();
    let first = paths::path_expr(p)?;
    if !p.at(Kind::Bang) {
        return Ok(first);
    }
    let mut links = Vec::new();
    while p.at(Kind::Bang) {
        let span = p.bump().span;
        links.push(Link { operator: Operator::SimpleMap, span, operand: paths::path_expr(p)? });
    }
    Ok(p.finish(start, Expr::Chain { first, links }))
}
