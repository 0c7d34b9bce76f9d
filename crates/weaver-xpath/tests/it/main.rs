//! The library as its users see it.

mod atomic_functions;
mod embedding;
mod extensions;
#[cfg(feature = "file-host")]
mod file_host;
mod hosts;
#[cfg(feature = "serde_json")]
mod json;
mod language;
mod library;
mod limits;
mod mistakes;
mod nodes;
mod results;
mod semantics;
mod settings;
mod signatures;
mod stream;
mod strings;

use weaver_xpath::{Diagnostic, Document, FromSequence, XPath};

fn on<T: FromSequence>(xml: &str, expression: &str) -> Result<T, Diagnostic> {
    XPath::compile(expression)?.evaluate(&Document::parse(xml)?)
}

fn value<T: FromSequence>(expression: &str) -> Result<T, Diagnostic> {
    XPath::compile(expression)?.evaluate(())
}
