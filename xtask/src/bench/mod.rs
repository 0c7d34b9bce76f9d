//! Weaver beside its peers in one run. A ratio is peer / Weaver: above 1, Weaver is ahead.

mod chart;
mod documents;
mod growth;
mod peers;
mod process;
mod queries;
mod small;

use std::path::{Path, PathBuf};

use clap::ValueEnum;
pub use documents::document;
pub use queries::{Query, read_queries};

use crate::{Result, qt3, workspace};

#[derive(clap::Args)]
#[command(after_help = "The peers come from:
  apt-get install g++ time libpugixml-dev libxml2-dev libxml2-utils libsaxonhe-java kanjidic-xml
  pip install saxonche")]
pub struct Args {
    /// What to measure [default: all]
    measures: Vec<Measure>,
    /// The command to measure [default: a fresh release build]
    #[arg(long, value_name = "FILE")]
    weaver: Option<PathBuf>,
    /// Draw the result of `queries` into docs/performance.svg
    #[arg(long)]
    chart: bool,
    /// A copy of the QT3 suite, for its XMark document [default: fetch the pinned commit]
    #[arg(long, env = "WEAVER_QT3_SUITE", value_name = "DIR")]
    suite: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Measure {
    /// Time and peak memory of a whole run
    Command,
    /// Evaluation alone, on xtask/bench/queries.tsv
    Queries,
    /// The same on xtask/bench/more-queries.tsv
    MoreQueries,
    /// The cost of a document ten times the size
    Growth,
    /// A 1 KB file from the shell, and compiling and evaluating on it
    Small,
}

/// What every measure needs.
struct Bench {
    weaver: PathBuf,
    /// Where the documents and the peers' programs are made.
    folder: PathBuf,
    suite: PathBuf,
}

pub fn run(args: Args) -> Result {
    let weaver = match args.weaver {
        Some(weaver) => weaver,
        None => build_weaver()?,
    };
    let suite = qt3::SUITE.locate(args.suite.as_deref())?;
    let bench = Bench { weaver, folder: target_folder()?.join("bench"), suite };
    std::fs::create_dir_all(&bench.folder)?;
    let all = Measure::value_variants();
    for measure in if args.measures.is_empty() { all } else { &args.measures } {
        match measure {
            Measure::Command => bench.compare_commands()?,
            Measure::Queries => {
                let outcomes = bench.compare_queries("queries.tsv")?;
                if args.chart {
                    let path = workspace::root().join("docs/performance.svg");
                    workspace::write(&path, &chart::draw(&outcomes))?;
                }
            }
            Measure::MoreQueries => drop(bench.compare_queries("more-queries.tsv")?),
            Measure::Growth => bench.measure_growth()?,
            Measure::Small => bench.compare_small()?,
        }
        println!();
    }
    Ok(())
}

fn build_weaver() -> Result<PathBuf> {
    workspace::output(workspace::cargo().args(["build", "--release", "--package", "weaver-cli"]))?;
    Ok(target_folder()?.join("release/weaver"))
}

fn target_folder() -> Result<PathBuf> {
    Ok(workspace::metadata()?["target_directory"].as_str().ok_or("cargo named no target")?.into())
}

/// A query table or a peer's source.
fn asset(name: impl AsRef<Path>) -> PathBuf {
    workspace::root().join("xtask/bench").join(name)
}
