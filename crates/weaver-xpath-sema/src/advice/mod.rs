//! Hints for names that do not resolve. Nothing here runs until there is an error.

mod foreign;
mod functions;
mod prefixes;
mod types;
mod variables;

use weaver_diag::{Fault, Span};

pub(crate) use functions::Call;

use crate::resolver::Resolver;

impl Resolver<'_> {
    /// How to write a name here, where one without a qualifier is in the namespace `default`.
    fn spell(&self, namespace: &str, local: &str, default: &str) -> String {
        if namespace == default {
            return local.to_owned();
        }
        let mut prefixes = self.context.bindings().map(|(prefix, _)| prefix);
        match prefixes.find(|prefix| self.context.namespace(prefix) == Some(namespace)) {
            Some(prefix) => format!("{prefix}:{local}"),
            None => format!("Q{{{namespace}}}{local}"),
        }
    }

    fn did_you_mean(&self, fault: Fault, span: Span, meant: &str) -> Fault {
        fault.with_fix(format!("did you mean `{meant}`?"), self.ast.locate(span), meant)
    }
}

/// Looks a name up in a table whose keys are lists of words.
fn look_up<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    let row = table.iter().find(|(words, _)| words.split(' ').any(|known| known == word));
    row.map(|(_, value)| *value)
}

/// The name without what tells `startsWith`, `starts_with` and `starts-with` apart.
fn squash(name: &str) -> String {
    name.replace(['-', '_'], "").to_lowercase()
}
