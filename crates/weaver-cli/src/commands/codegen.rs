//! `weaver codegen`.

use std::ffi::OsString;
use std::path::PathBuf;

use weaver_xpath::{Compiler, Diagnostic};

use crate::args::{ExpressionOptions, InputOptions, usage};
use crate::console::Console;
use crate::expression::{self, Scope};
use crate::input::{CommandHost, Loader};

#[derive(clap::Args)]
pub struct CodegenArgs {
    /// The XPath expression
    #[arg(value_name = "EXPR", conflicts_with = "from_file")]
    first: Option<OsString>,
    /// The name of the Rust function
    #[arg(long, default_value = "query")]
    name: String,
    /// What relative URIs start from [default: none, so that the source names no local folder]
    #[arg(long, value_name = "URI")]
    base_uri: Option<String>,
    /// Read the expression from a file
    #[arg(short, long, value_name = "FILE", help_heading = "Expression")]
    from_file: Option<PathBuf>,
    /// Accepted as in `query`; no input is read in any case
    #[arg(short, long, hide = true)]
    no_input: bool,
    #[command(flatten)]
    expression: ExpressionOptions,
}

pub fn run(args: &CodegenArgs, console: &Console) -> Result<(), Diagnostic> {
    let source = expression::source(args.first.as_deref(), args.from_file.as_deref())?;
    let loader = Loader::for_queries(&InputOptions::default(), &args.expression)?;
    let host = CommandHost::new(&loader, None).into();
    let compiler =
        args.base_uri.iter().fold(Compiler::new(), |compiler, uri| compiler.base_uri(uri));
    let xpath =
        Scope::from_compiler(compiler, &args.expression, &loader, host)?.compile(&source, &[])?;
    let rust = xpath.to_rust(&args.name).map_err(|error| {
        let hints = error.suggestions().iter().map(|hint| hint.message());
        let fault = hints.fold(usage::fault(error.message()), |fault, hint| fault.with_hint(hint));
        fault.at(usage::place(&args.name))
    })?;
    xpath.warnings().iter().for_each(|warning| console.report(warning));
    console.print(&rust);
    Ok(())
}
