//! The chores of the workspace, run as `cargo xtask`.

mod layers;
mod scoreboard;
mod suite;
mod workspace;

use std::process::ExitCode;

use clap::Parser;

/// A chore's failure is only ever printed.
type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The chores of the Weaver workspace
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Check that dependencies between the crates point only downward
    Layers,
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Layers => layers::run(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
