//! `cargo xtask parity`: the interpreter and generated code must give the same outcomes.
//!
//! The cases are turned into Rust and built into a program that links this library. That program
//! gets the same arguments, so it finds the same cases, and runs each through both backends.

mod build;
mod cases;
mod compare;
mod random;
mod sample;
mod snapshots;
mod timing;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::process::Command;

use rayon::prelude::*;
use weaver_xpath::{Compiler, Diagnostic, XPath};

use self::cases::{Case, Purpose};
use crate::Result;

/// A case's name, and its generated code.
pub type Generated = (&'static str, fn(&Compiler) -> std::result::Result<XPath, Diagnostic>);

#[derive(clap::Args)]
pub struct Args {
    /// Take every QT3 case that compiles, not just a sample
    #[arg(long)]
    all: bool,
    /// How many random expressions to add
    #[arg(long, default_value_t = 300, value_name = "N")]
    random: u64,
    /// Run only the cases with this in their name
    #[arg(short, long, value_name = "TEXT")]
    case: Option<String>,
    /// Rewrite the snapshots in conformance/parity
    #[arg(long, conflicts_with = "case")]
    update: bool,
    /// Time both backends on the benchmark queries, in an optimized build
    #[arg(long, conflicts_with_all = ["all", "random", "update"])]
    bench: bool,
    /// Only build the program that compares, and print its path
    #[arg(long)]
    no_run: bool,
    /// A copy of the QT3 suite [default: fetch the pinned commit into .suites/]
    #[arg(long, env = "WEAVER_QT3_SUITE", value_name = "DIR")]
    suite: Option<PathBuf>,
}

pub fn run(args: &Args, generated: Option<&[&[Generated]]>) -> Result {
    let cases = cases::gather(args)?;
    let Some(generated) = generated else { return build_and_start(args, &cases) };
    let generated = generated.concat();
    if !cases.iter().map(|case| &*case.name).eq(generated.iter().map(|(name, _)| *name)) {
        return Err("this program was built for other cases".into());
    }
    let load = |(case, (_, load)): (Case, Generated)| Ok((load(&case.compiler)?, case));
    let pairs = cases.into_iter().zip(generated).map(load).collect::<Result<Vec<_>>>()?;
    if args.bench {
        return timing::run(&pairs);
    }
    compare_all(&pairs)?;
    if args.case.is_none() { snapshots::check(&pairs, args.update) } else { Ok(()) }
}

fn build_and_start(args: &Args, cases: &[Case]) -> Result {
    let program = build::program(cases, if args.bench { "quick" } else { "dev" })?;
    if args.no_run {
        println!("{}", program.display());
        return Ok(());
    }
    let status = Command::new(program).args(std::env::args_os().skip(1)).status()?;
    if status.success() { Ok(()) } else { Err(format!("the comparison failed ({status})").into()) }
}

fn compare_all(pairs: &[(XPath, Case)]) -> Result {
    let report = |(generated, case): &(XPath, Case)| {
        let difference = catch_unwind(AssertUnwindSafe(|| compare::difference(case, generated)));
        let problem = match (difference, case.purpose) {
            (Err(_), _) => "it panicked".to_owned(),
            (Ok(Some(_)), Purpose::Control) => return None,
            (Ok(None), Purpose::Control) => "a planted difference went unnoticed".to_owned(),
            (Ok(difference), _) => difference?,
        };
        Some(format!("{}: {}\n{problem}\n", case.name, case.xpath))
    };
    let problems: Vec<String> = pairs.par_iter().with_max_len(16).filter_map(report).collect();
    problems.iter().for_each(|problem| println!("{problem}"));

    let group = |(_, case): &(XPath, Case)| case.name.split('/').next().map(str::to_owned);
    for cases in pairs.chunk_by(|a, b| group(a) == group(b)) {
        println!("{:>6} {}", cases.len(), group(&cases[0]).unwrap_or_default());
    }
    println!("{:>6} cases, of which {} differ", pairs.len(), problems.len());
    if problems.is_empty() { Ok(()) } else { Err("the backends differ".into()) }
}
