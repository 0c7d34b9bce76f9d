//! `weaver completions`.

use clap::CommandFactory;
use clap_complete::Shell;
use weaver_xpath::Diagnostic;

use crate::args::Cli;
use crate::console::Console;

pub fn run(shell: Shell, console: &Console) -> Result<(), Diagnostic> {
    // The generator panics where its writer fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "weaver", &mut script);
    console.print(&String::from_utf8_lossy(&script));
    Ok(())
}
