//! The chores of the workspace. They are a library so that `parity` can link generated code to them.

mod api;
mod bench;
mod entity_tables;
#[cfg(test)]
mod error_codes;
mod layers;
mod parity;
mod qt3;
mod scoreboard;
mod suite;
mod workspace;
mod xmlconf;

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
    /// Run the W3C XPath test suite, or a slice of it
    Qt3(qt3::Args),
    /// Compare the public API with a committed listing
    Api(api::Args),
    /// Time Weaver beside other engines
    Bench(bench::Args),
    /// Compare generated code with the interpreter
    Parity(parity::Args),
    /// Run the W3C XML conformance suite
    Xmlconf(xmlconf::Args),
    /// Generate the HTML and ISO entity tables
    EntityTables(entity_tables::Args),
}

/// Runs the chore that the arguments name. Only the program that `parity` builds has `generated`.
pub fn main(generated: Option<&[&[parity::Generated]]>) -> ExitCode {
    let result = match Command::parse() {
        Command::Layers => layers::run(),
        Command::Qt3(args) => qt3::run(args),
        Command::Api(args) => api::run(args),
        Command::Bench(args) => bench::run(args),
        Command::Parity(args) => parity::run(&args, generated),
        Command::Xmlconf(args) => xmlconf::run(&args),
        Command::EntityTables(args) => entity_tables::run(&args),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
