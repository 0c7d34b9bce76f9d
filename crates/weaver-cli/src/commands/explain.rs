//! `weaver explain`.

use weaver_xpath::Diagnostic;

use crate::args::{ExplainArgs, InputOptions, Stage};
use crate::console::Console;
use crate::expression::{self, Scope};
use crate::input::{CommandHost, Loader};

pub fn run(args: &ExplainArgs, console: &Console) -> Result<(), Diagnostic> {
    let file = args.from_file.as_deref();
    let source = expression::source(args.first.as_deref(), file)?;
    let loader = Loader::for_queries(&InputOptions::default(), &args.expression)?;
    let host = CommandHost::new(&loader, None);
    let compiler = Scope::new(&args.expression, file, &loader, host.into())?.compiler(&[]);
    let stage = match args.stage {
        Stage::Ast => weaver_xpath::Stage::Ast,
        Stage::Prepared => weaver_xpath::Stage::Prepared,
        Stage::Plan => weaver_xpath::Stage::Plan,
    };
    console.print(&format!("{}\n", compiler.explain(&source, stage)?.trim_end()));
    Ok(())
}
