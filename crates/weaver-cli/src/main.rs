//! The `weaver` command.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod allocator;
mod args;
mod commands;
mod console;
mod expression;
mod input;
mod output;
mod stylesheet;

use std::process::ExitCode;

use args::{Command, usage};
use console::{Console, Reporter};

fn main() -> ExitCode {
    // Other threads would wait for ever for the turn of one that has panicked.
    let report_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report_panic(panic);
        std::process::exit(101);
    }));

    let (command, options) = match args::parse(std::env::args_os().collect()) {
        Ok((command, options)) => (Ok(command), options),
        Err(error) => (Err(error), usage::report_options()),
    };
    let console = Console::new(Reporter::new(options));
    let outcome = match command {
        Ok(Command::Query(args)) => commands::query::run(&args, &console),
        Ok(Command::Check(args)) => commands::check::run(&args, &console),
        Ok(Command::Entities(args)) => commands::entities::run(&args, &console),
        Ok(Command::Explain(args)) => commands::explain::run(&args, &console),
        Ok(Command::Codegen(args)) => commands::codegen::run(&args, &console),
        Ok(Command::Repl(args)) => commands::repl::run(&args, &console),
        Ok(Command::Functions { name }) => commands::functions::run(name.as_deref(), &console),
        Ok(Command::Completions { shell }) => commands::completions::run(shell, &console),
        Err(error) if error.use_stderr() => Err(usage::from_clap(&error)),
        Err(help) => {
            let text = help.render();
            let is_colored = console.reporter().colors_results();
            console.print(&if is_colored { text.ansi().to_string() } else { text.to_string() });
            Ok(())
        }
    };
    if let Err(error) = outcome {
        console.report(&error);
    }
    console.flush().exit_code().into()
}
