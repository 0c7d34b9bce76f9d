//! Warnings for a word that is a valid expression, but was hardly meant as one.

use std::path::Path;

use clap::CommandFactory;
use weaver_xpath::Diagnostic;

use crate::args::{Cli, usage};

/// As in `weaver library.xml //book`.
pub fn file_name(expression: &str) -> Option<Diagnostic> {
    let path = Path::new(expression);
    (path.extension().is_some() && path.is_file()).then(|| {
        usage::fault(format!("`{expression}` is a file, but stands where the expression goes"))
            .warning()
            .with_hint("write the expression first, or read it from this file with `-f`")
            .at(usage::place(expression))
    })
}

/// As in `weaver chek library.xml`. Ask only where the expression found nothing.
pub fn subcommand(expression: &str) -> Option<Diagnostic> {
    if !expression.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        return None;
    }
    let grammar = Cli::command();
    let mut names = grammar.get_subcommands().map(clap::Command::get_name);
    let meant = names.find(|name| strsim::osa_distance(name, expression) == 1)?;
    let fault =
        usage::fault(format!("`{expression}` was taken as an expression, and found nothing"));
    Some(
        fault
            .warning()
            .with_hint(format!("did you mean `weaver {meant}`?"))
            .at(usage::place(expression)),
    )
}
