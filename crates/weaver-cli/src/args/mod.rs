//! The command line: its grammar, and reading it.

mod foreign;
mod help;
mod options;
pub mod usage;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::error::{ContextKind, ErrorKind};
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, ValueHint};

pub use options::{
    ColorChoice, DiagnosticFormat, ExpressionOptions, FileOptions, Format, InputFormat,
    InputOptions, OutputOptions, ReportOptions, policy,
};

use crate::commands::check::CheckArgs;
use crate::commands::codegen::CodegenArgs;
use crate::commands::entities::EntitiesArgs;

/// Query XML and JSON with XPath 3.1
#[derive(Parser)]
#[command(
    name = "weaver",
    version,
    override_usage = help::USAGE,
    after_help = help::EXAMPLES,
    args_conflicts_with_subcommands = true,
    args_override_self = true
)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    query: QueryArgs,
    #[command(flatten)]
    report: ReportOptions,
}

#[derive(Subcommand)]
pub enum Command {
    /// Evaluate an expression on each input (the default)
    #[command(after_help = help::EXAMPLES)]
    Query(Box<QueryArgs>),
    /// Check that files load, and report every bad entity
    #[command(after_help = help::CHECK)]
    Check(Box<CheckArgs>),
    /// List the entities that a file uses, or print it with them expanded
    #[command(after_help = help::ENTITIES)]
    Entities(Box<EntitiesArgs>),
    /// Show how an expression is read and planned
    #[command(after_help = help::EXPLAIN)]
    Explain(ExplainArgs),
    /// Print an expression as Rust source
    #[command(after_help = help::CODEGEN)]
    Codegen(CodegenArgs),
    /// Try expressions on a document, one at a time
    #[command(after_help = help::REPL)]
    Repl(Box<ReplArgs>),
    /// List the signatures of functions
    #[command(after_help = help::FUNCTIONS)]
    Functions {
        /// A function's name, or a part of one
        name: Option<String>,
    },
    /// Print a completion script for a shell
    #[command(after_help = help::COMPLETIONS)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct QueryArgs {
    /// The XPath expression; left out under --from-file
    #[arg(value_name = "EXPR")]
    pub first: Option<OsString>,
    /// Files and folders; standard input where none, or -, is given
    #[arg(value_name = "FILE|DIR", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Read the expression from a file
    #[arg(short, long, value_name = "FILE", help_heading = "Expression")]
    pub from_file: Option<PathBuf>,
    /// Evaluate once, with no context item; the files given become collection()
    #[arg(short, long, help_heading = "Expression")]
    pub no_input: bool,
    #[command(flatten)]
    pub expression: ExpressionOptions,
    #[command(flatten)]
    pub input: InputOptions,
    #[command(flatten)]
    pub files: FileOptions,
    /// Stream: evaluate once for each element that PATH (/a/b or //b) matches
    #[arg(long, value_name = "PATH", conflicts_with = "no_input")]
    pub each: Option<String>,
    /// Run again when an input or the expression's file changes
    #[arg(long)]
    pub watch: bool,
    #[command(flatten)]
    pub output: OutputOptions,
    /// Print the file's name before each item [default: for several files, in text output]
    #[arg(short = 'H', long, overrides_with = "no_filename")]
    pub with_filename: bool,
    /// Never print the file's name
    #[arg(short = 'I', long)]
    pub no_filename: bool,
    /// End standard error with a line of timings in JSON
    #[arg(long)]
    pub stats: bool,
    /// Evaluate N times and print once
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = options::count)]
    pub repeat: usize,
}

#[derive(Args)]
pub struct ExplainArgs {
    /// The XPath expression
    #[arg(value_name = "EXPR", conflicts_with = "from_file")]
    pub first: Option<OsString>,
    /// The stage to show
    #[arg(long, value_enum, default_value_t = Stage::Plan)]
    pub stage: Stage,
    /// Read the expression from a file
    #[arg(short, long, value_name = "FILE", help_heading = "Expression")]
    pub from_file: Option<PathBuf>,
    /// Accepted as in `query`; no input is read in any case
    #[arg(short, long, hide = true)]
    pub no_input: bool,
    #[command(flatten)]
    pub expression: ExpressionOptions,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Stage {
    /// The syntax tree
    Ast,
    /// The tree with its names resolved
    Prepared,
    /// The plan, and what each pass did
    Plan,
}

#[derive(Args)]
pub struct ReplArgs {
    /// The document that expressions start from
    pub file: Option<PathBuf>,
    #[command(flatten)]
    pub expression: ExpressionOptions,
    #[command(flatten)]
    pub input: InputOptions,
    #[command(flatten)]
    pub output: OutputOptions,
}

pub fn parse(mut arguments: Vec<OsString>) -> Result<(Command, ReportOptions), clap::Error> {
    let mut grammar = Cli::command();
    if let Some(index) = subcommand_index(&grammar, &arguments) {
        arguments[1..=index].rotate_right(1);
    }
    let mut matches = match grammar.try_get_matches_from_mut(&arguments) {
        // Only now may an expression start with `-`, or a misspelt option would be taken for one.
        Err(error) if stumbled_on_minus(&error) => {
            let allow = |command: clap::Command| {
                command.mut_args(|arg| {
                    let is_expression = arg.get_id() == "first";
                    if is_expression { arg.allow_hyphen_values(true) } else { arg }
                })
            };
            allow(Cli::command()).mut_subcommands(allow).try_get_matches_from(&arguments)?
        }
        outcome => outcome?,
    };
    let Cli { command, query, report } = Cli::from_arg_matches_mut(&mut matches)?;
    // The process ends soon, and freeing the grammar is a part of a short run's time.
    std::mem::forget(grammar);
    Ok((command.unwrap_or_else(|| Command::Query(Box::new(query))), report))
}

/// Where a subcommand stands behind options. There clap would take it for the expression.
fn subcommand_index(grammar: &clap::Command, arguments: &[OsString]) -> Option<usize> {
    let takes_value = |word: &str| {
        let is_meant = |arg: &&clap::Arg| match word.strip_prefix("--") {
            Some(long) => arg.get_long() == Some(long),
            None => arg.get_short().is_some_and(|short| word.find(short) == Some(word.len() - 1)),
        };
        grammar.get_arguments().find(is_meant).is_some_and(|arg| arg.get_action().takes_values())
    };
    let mut index = 1;
    loop {
        match arguments.get(index)?.to_str()? {
            "--" | "-" => return None,
            word if word.starts_with('-') => index += 1 + usize::from(takes_value(word)),
            word => return grammar.find_subcommand(word).map(|_| index),
        }
    }
}

/// Whether the "unknown option" is rather the start of an expression such as `-1` or `-$x`.
fn stumbled_on_minus(error: &clap::Error) -> bool {
    let is_no_option = |word: String| !word.contains(|c: char| c.is_ascii_alphabetic());
    error.kind() == ErrorKind::UnknownArgument
        && error.get(ContextKind::InvalidArg).is_some_and(|word| is_no_option(word.to_string()))
}
