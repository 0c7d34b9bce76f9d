//! Primary expressions and their suffixes.

use weaver_diag::Span;

use super::{expr, expr_single, paths, types};
use crate::ast::{
    Argument, Expr, ExprId, InlineFunction, Key, LiteralKind, Parameter, SequenceType, Suffix,
    SuffixKind,
};
use crate::errors::Expected;
use crate::parser::{Parsed, Parser};
use crate::token::{Kind, Token};

/// PostfixExpr ::= PrimaryExpr (Predicate | ArgumentList | Lookup)*
pub(super) fn postfix_expr(p: &mut Parser<'_>) -> Parsed {
    let start = p.start();
    let base = primary_expr(p)?;
    suffixes(p, start, base)
}

pub(super) fn suffixes(p: &mut Parser<'_>, start: u32, base: ExprId) -> Parsed {
    let mut suffixes = Vec::new();
    loop {
        let suffix_start = p.start();
        let kind = if p.at(Kind::OpenBracket) {
            SuffixKind::Predicate(paths::predicate(p)?.expr)
        } else if p.eat(Kind::OpenParen) {
            SuffixKind::Call(arguments(p)?)
        } else if p.eat(Kind::Question) {
            SuffixKind::Lookup(key_specifier(p)?)
        } else if suffixes.is_empty() {
            return Ok(base);
        } else {
            return Ok(p.finish(start, Expr::Postfix { base, suffixes }));
        };
        suffixes.push(Suffix { kind, span: p.since(suffix_start) });
    }
}

/// PrimaryExpr ::= Literal | VarRef | ParenthesizedExpr | ContextItemExpr |
/// SquareArrayConstructor | UnaryLookup, or one of those in [`after_name`]
fn primary_expr(p: &mut Parser<'_>) -> Parsed {
    let start = p.start();
    let single_token = match p.token.kind {
        Kind::Integer => Expr::Literal(LiteralKind::Integer),
        Kind::Decimal => Expr::Literal(LiteralKind::Decimal),
        Kind::Double => Expr::Literal(LiteralKind::Double),
        Kind::String => Expr::Literal(LiteralKind::String),
        Kind::Dot => Expr::ContextItem,
        Kind::Dollar => return var_ref(p),
        Kind::OpenParen => return parenthesized_expr(p),
        Kind::OpenBracket => {
            p.bump();
            let members = p.list(Kind::CloseBracket, |p| p.nested(expr_single))?;
            return Ok(p.finish(start, Expr::SquareArray(members)));
        }
        Kind::Question => {
            p.bump();
            let key = key_specifier(p)?;
            return Ok(p.finish(start, Expr::UnaryLookup(key)));
        }
        _ => return Err(p.unexpected(Expected::Expression)),
    };
    p.bump();
    Ok(p.finish(start, single_token))
}

/// FunctionCall ::= EQName ArgumentList
///
/// NamedFunctionRef ::= EQName "#" IntegerLiteral
///
/// MapConstructor ::= "map" "{" (MapConstructorEntry ("," MapConstructorEntry)*)? "}"
///
/// CurlyArrayConstructor ::= "array" EnclosedExpr
///
/// Nothing, where the token `first` that was just taken is the start of a node test.
pub(super) fn after_name(p: &mut Parser<'_>, first: Token) -> Parsed<Option<ExprId>> {
    if !first.kind.is_name()
        || !matches!(p.token.kind, Kind::OpenParen | Kind::Hash | Kind::OpenBrace)
    {
        return Ok(None);
    }
    let (name, word) = (first.name(), p.text_of(first.span));
    let expr = match (word, p.token.kind) {
        ("map", Kind::OpenBrace) => {
            p.bump();
            Expr::Map(p.list(Kind::CloseBrace, map_constructor_entry)?)
        }
        ("array", Kind::OpenBrace) => Expr::CurlyArray(enclosed_expr(p)?),
        (_, Kind::OpenBrace) => return Ok(None),
        ("function", Kind::OpenParen) => inline_function_expr(p)?,
        (_, Kind::OpenParen) if types::is_kind_test(word) => return Ok(None),
        _ if is_reserved(word) => return Err(p.reserved_name(first.span)),
        (_, Kind::OpenParen) => {
            p.bump();
            Expr::Call { name, arguments: arguments(p)? }
        }
        _ => {
            p.bump();
            Expr::FunctionRef { name, arity: p.expect(Kind::Integer, Expected::Arity)? }
        }
    };
    Ok(Some(p.finish(first.span.start, expr)))
}

/// The constraint reserved-function-names.
fn is_reserved(word: &str) -> bool {
    types::is_kind_test(word)
        || matches!(
            word,
            "array"
                | "empty-sequence"
                | "function"
                | "if"
                | "item"
                | "map"
                | "switch"
                | "typeswitch"
        )
}

/// VarRef ::= "$" VarName
pub(super) fn var_ref(p: &mut Parser<'_>) -> Parsed {
    let start = p.bump().span.start;
    let name = p.name(Expected::VariableName)?;
    Ok(p.finish(start, Expr::Variable(name)))
}

/// ParenthesizedExpr ::= "(" Expr? ")"
pub(super) fn parenthesized_expr(p: &mut Parser<'_>) -> Parsed {
    let opener = p.bump().span;
    let is_empty = p.at(Kind::CloseParen) || p.at(Kind::End);
    let expr = if is_empty { Expr::Empty } else { Expr::Parenthesized(p.nested(expr)?) };
    p.close(Kind::CloseParen, opener)?;
    Ok(p.finish(opener.start, expr))
}

/// ArgumentList ::= "(" (Argument ("," Argument)*)? ")", after the "("
pub(super) fn arguments(p: &mut Parser<'_>) -> Parsed<Vec<Argument>> {
    p.list(Kind::CloseParen, argument)
}

/// Argument ::= ExprSingle | "?"
fn argument(p: &mut Parser<'_>) -> Parsed<Argument> {
    if p.at(Kind::Question) && matches!(p.peek(), Kind::Comma | Kind::CloseParen) {
        return Ok(Argument::Placeholder(p.bump().span));
    }
    p.nested(expr_single).map(Argument::Expr)
}

/// KeySpecifier ::= NCName | IntegerLiteral | ParenthesizedExpr | "*"
fn key_specifier(p: &mut Parser<'_>) -> Parsed<Key> {
    p.split_at_colon();
    match p.token.kind {
        Kind::Name => Ok(Key::Name(p.bump().span)),
        Kind::Integer | Kind::OpenParen => primary_expr(p).map(Key::Expr),
        _ => p.expect(Kind::Star, Expected::Key).map(|_| Key::All),
    }
}

/// MapConstructorEntry ::= MapKeyExpr ":" MapValueExpr
fn map_constructor_entry(p: &mut Parser<'_>) -> Parsed<(ExprId, ExprId)> {
    let key = p.nested(expr_single)?;
    p.expect(Kind::Colon, Expected::MapColon)?;
    Ok((key, p.nested(expr_single)?))
}

/// InlineFunctionExpr ::= "function" "(" ParamList? ")" ("as" SequenceType)? FunctionBody
fn inline_function_expr(p: &mut Parser<'_>) -> Parsed<Expr> {
    p.bump();
    let parameters = p.list(Kind::CloseParen, param)?;
    let result = type_declaration(p)?;
    let body = enclosed_expr(p)?;
    Ok(Expr::InlineFunction(Box::new(InlineFunction { parameters, result, body })))
}

/// Param ::= "$" EQName TypeDeclaration?
fn param(p: &mut Parser<'_>) -> Parsed<Parameter> {
    let dollar = p.expect(Kind::Dollar, Expected::Variable)?;
    let name = p.name(Expected::VariableName)?;
    Ok(Parameter { name, span: dollar.to(name.span), declared: type_declaration(p)? })
}

/// TypeDeclaration ::= "as" SequenceType
fn type_declaration(p: &mut Parser<'_>) -> Parsed<Option<SequenceType>> {
    p.eat_word("as").then(|| types::sequence_type(p)).transpose()
}

/// EnclosedExpr ::= "{" Expr? "}"
fn enclosed_expr(p: &mut Parser<'_>) -> Parsed {
    let opener = p.expect(Kind::OpenBrace, Expected::FunctionBody)?;
    let content = enclosed_content(p)?;
    p.close(Kind::CloseBrace, opener)?;
    Ok(content)
}

/// The Expr? after a "{"
pub(super) fn enclosed_content(p: &mut Parser<'_>) -> Parsed {
    if p.at(Kind::CloseBrace) || p.at(Kind::End) {
        return Ok(p.add(Expr::Empty, Span::new(p.previous.span.end, p.start())));
    }
    p.nested(expr)
}
