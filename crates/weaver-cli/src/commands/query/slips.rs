//! Warnings for a valid expression that was hardly meant as it was typed.

use std::path::Path;

use clap::CommandFactory;
use weaver_xpath::{Diagnostic, Document, Node, XPath, fault};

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

/// As in `weaver '//book' library.xml` under cmd.exe, which passes the quotes on.
pub fn quoted_path(expression: &str) -> Option<Diagnostic> {
    let inner = ['\'', '"'].into_iter().find_map(|quote| {
        expression.strip_prefix(quote)?.strip_suffix(quote).filter(|inner| !inner.contains(quote))
    })?;
    inner.starts_with('/').then(|| {
        usage::fault("the expression is in quotes of its own, which make it a string")
            .warning()
            .with_hint("remove them; cmd.exe takes only double quotes around an argument")
            .at(usage::place(expression))
    })
}

/// As in `weaver book/title library.xml`. Ask only where the expression found nothing.
pub fn relative_start(xpath: &XPath, document: &Document) -> Option<Diagnostic> {
    let source = xpath.source();
    let name = source.text().split(['/', '[']).next()?;
    let is_name = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '_' | '.'));
    let root = document.root_element().filter(|root| is_name && root.local_name() != name)?;
    let search = XPath::compile(&format!("(//*:{name})[1]")).ok()?;
    let found = search.evaluate::<Option<Node>>(document).ok()??;
    let place = source.locate(0..name.len());
    let fault =
        fault!(WEAVER_NAME_MISPLACED, "this path starts at the top, and `{name}` lies deeper")
            .warning()
            .with_related(found.location(), format!("this one is inside `{}`", root.name()))
            .with_fix(
                "to search at any depth, start with `//`",
                place.clone(),
                format!("//{name}"),
            );
    Some(fault.at(place))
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
