//! One function for each production of XPath 3.1, appendix A.

mod operators;
mod paths;
mod primaries;
mod template;
mod types;

pub(crate) use paths::path_expr;
pub(crate) use template::template;
pub(crate) use types::KIND_TESTS;

use crate::ast::{Binder, Binding, Expr};
use crate::errors::Expected;
use crate::parser::{Parsed, Parser};
use crate::token::Kind;

/// XPath ::= Expr
pub(crate) fn xpath(p: &mut Parser<'_>) -> Parsed {
    let root = expr(p)?;
    p.expect(Kind::End, Expected::End)?;
    Ok(root)
}

/// Expr ::= ExprSingle ("," ExprSingle)*
pub(crate) fn expr(p: &mut Parser<'_>) -> Parsed {
    let start = p.start();
    let first = expr_single(p)?;
    if !p.at(Kind::Comma) {
        return Ok(first);
    }
    let mut items = vec![first];
    while p.eat(Kind::Comma) {
        items.push(expr_single(p)?);
    }
    Ok(p.finish(start, Expr::Sequence(items)))
}

/// ExprSingle ::= ForExpr | LetExpr | QuantifiedExpr | IfExpr | OrExpr
pub(crate) fn expr_single(p: &mut Parser<'_>) -> Parsed {
    let keyword = match p.word() {
        "for" => Binder::For,
        "let" => Binder::Let,
        "some" => Binder::Some,
        "every" => Binder::Every,
        "if" if p.peek() == Kind::OpenParen => return if_expr(p),
        _ => return operators::or_expr(p),
    };
    if p.peek() == Kind::Dollar { binding_expr(p, keyword) } else { operators::or_expr(p) }
}

/// ForExpr ::= "for" SimpleForBinding ("," SimpleForBinding)* "return" ExprSingle
///
/// LetExpr ::= "let" SimpleLetBinding ("," SimpleLetBinding)* "return" ExprSingle
///
/// QuantifiedExpr ::= ("some" | "every") "$" VarName "in" ExprSingle
/// ("," "$" VarName "in" ExprSingle)* "satisfies" ExprSingle
fn binding_expr(p: &mut Parser<'_>, keyword: Binder) -> Parsed {
    let owner = p.bump().span;
    let mut bindings = Vec::new();
    loop {
        let dollar = p.expect(Kind::Dollar, Expected::Variable)?;
        let name = p.name(Expected::VariableName)?;
        if keyword == Binder::Let {
            p.expect(Kind::Assign, Expected::Keyword(":=", owner))?;
        } else {
            p.expect_word("in", owner)?;
        }
        bindings.push(Binding { name, span: dollar.to(name.span), value: p.nested(expr_single)? });
        if !p.eat(Kind::Comma) {
            break;
        }
    }
    let is_quantifier = matches!(keyword, Binder::Some | Binder::Every);
    p.expect_word(if is_quantifier { "satisfies" } else { "return" }, owner)?;
    let body = p.nested(expr_single)?;
    Ok(p.finish(owner.start, Expr::Bind { keyword, bindings, body }))
}

/// IfExpr ::= "if" "(" Expr ")" "then" ExprSingle "else" ExprSingle
fn if_expr(p: &mut Parser<'_>) -> Parsed {
    let owner = p.bump().span;
    let opener = p.bump().span;
    let test = p.nested(expr)?;
    p.close(Kind::CloseParen, opener)?;
    p.expect_word("then", owner)?;
    let when_true = p.nested(expr_single)?;
    p.expect_word("else", owner)?;
    let when_false = p.nested(expr_single)?;
    Ok(p.finish(owner.start, Expr::If { test, when_true, when_false }))
}
