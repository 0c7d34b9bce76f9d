//! `cargo xtask qt3`: the W3C's test suite for XPath 3.1.

mod assertion;
mod canonical_xml;
mod case_blind;
pub mod catalog;
mod dependency;
pub mod environment;
mod error_quality;
pub mod host;
mod report;
mod runner;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Duration;

use rayon::prelude::*;

use self::catalog::{Case, Slice};
use self::runner::{Runner, Trial};
use crate::scoreboard::{Outcome, Score, Scoreboard};
use crate::suite::Suite;
use crate::{Result, workspace};

pub const SUITE: Suite = Suite {
    name: "qt3",
    repository: "https://github.com/w3c/qt3tests",
    folder: "",
    catalog: "catalog.xml",
};

/// Cases that declare no dependency on schemas, yet need the types that validation would give.
const NEEDS_SCHEMA: &str = "needs-schema.txt";

#[derive(clap::Args)]
pub struct Args {
    /// Test sets to run, such as fn-abs or 'op-numeric-*' [default: all]
    sets: Vec<String>,
    /// Run only cases of this name or pattern, and show each in full
    #[arg(short, long = "case", value_name = "NAME")]
    cases: Vec<String>,
    /// Show each failure in full
    #[arg(short, long)]
    verbose: bool,
    /// A copy of the suite [default: fetch the pinned commit into .suites/]
    #[arg(long, env = "WEAVER_QT3_SUITE", value_name = "DIR")]
    suite: Option<PathBuf>,
    /// Fail only where the run differs from the records in conformance/qt3
    #[arg(long)]
    check: bool,
    /// Rewrite the scoreboard, and strike off the known failures that are gone
    #[arg(long, conflicts_with_all = ["sets", "cases", "no_optimize"])]
    update: bool,
    /// Turn all plan passes off
    #[arg(long)]
    no_optimize: bool,
    /// Seconds that one case may take
    #[arg(long, default_value_t = 30, value_name = "SECONDS")]
    time_limit: u64,
}

pub fn run(args: Args) -> Result {
    let root = SUITE.locate(args.suite.as_deref())?;
    let slice = Slice { sets: args.sets, cases: args.cases };
    let cases = catalog::load(&root, &slice)?;
    let needs_schema = workspace::read(&SUITE.records().join(NEEDS_SCHEMA))?;
    let needs_schema: BTreeSet<&str> =
        needs_schema.lines().filter_map(|line| Some(line.split_once(": ")?.0)).collect();

    runner::silence_panics();
    let runner = Runner::new(&root, !args.no_optimize, Duration::from_secs(args.time_limit))?;
    let trials: Vec<Trial> = cases
        .par_iter()
        .with_max_len(16)
        .map(|case| excuse(runner.run(case), case, needs_schema.contains(case.name.as_str())))
        .collect();

    let mut scores = Vec::new();
    for (case, trial) in cases.iter().zip(trials) {
        let failed = matches!(trial.outcome, Outcome::Failed(_));
        if !slice.cases.is_empty() || (failed && args.verbose) {
            println!("{}", report::in_full(case, &trial));
        } else if let Outcome::Failed(why) = &trial.outcome {
            println!("{}", report::in_one_line(case, why));
        }
        let (group, case) = (case.set.name.clone(), case.name.clone());
        scores.push(Score { group, case, outcome: trial.outcome });
    }
    let board = Scoreboard { title: "QT3, XPath 3.1 cases", scores, complete: slice.is_whole() };
    println!("{}", board.tally());

    if args.update {
        board.update(&SUITE.records())?;
    }
    if args.check || args.update {
        return board.check(&SUITE.records());
    }
    match board.tally().failed {
        0 => Ok(()),
        failed => Err(format!("{failed} failed; `--case NAME` shows one in full").into()),
    }
}

/// A listed case is still run, and is excused only if it fails and its environment has a schema.
fn excuse(mut trial: Trial, case: &Case, listed: bool) -> Trial {
    if listed && case.environment.has_schema && matches!(trial.outcome, Outcome::Failed(_)) {
        trial.outcome = Outcome::NotApplicable("needs values typed by a schema".into());
    }
    trial
}
