//! Tests of the parser through its public functions.

mod grammar;
mod limits;

use weaver_diag::{Diagnostic, Source};
use weaver_xpath_syntax::Ast;

fn parse(text: &str) -> Result<Ast, Diagnostic> {
    weaver_xpath_syntax::parse(&Source::new("query", text))
}
