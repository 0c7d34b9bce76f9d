//! The groups of options that several subcommands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum, ValueHint};
use weaver_xpath::entity::Policy;

#[derive(Args)]
#[command(next_help_heading = "Expression")]
pub struct ExpressionOptions {
    /// Bind a prefix; those of each document's root element are bound already
    #[arg(short = 'N', long = "ns", value_name = "PREFIX=URI", value_parser = pair)]
    pub namespaces: Vec<(String, String)>,
    /// The namespace of unprefixed element names; auto takes the root element's
    #[arg(long, value_name = "auto|none|URI", default_value = "auto")]
    pub default_ns: String,
    /// Set a variable to untyped text, which is never parsed as XPath
    #[arg(long = "var", value_name = "NAME=TEXT", value_parser = pair)]
    pub texts: Vec<(String, String)>,
    /// Set a variable to the value of an expression
    #[arg(long = "let", value_name = "NAME=EXPR", value_parser = pair)]
    pub lets: Vec<(String, String)>,
    /// Forbid doc(), collection(), unparsed-text() and json-doc() to read local files
    #[arg(long)]
    pub no_files: bool,
    /// Turn all optimization passes off
    #[arg(long)]
    pub no_optimize: bool,
    /// Turn one optimization pass off
    #[arg(long, value_name = "NAME", value_parser = pass(), hide_possible_values = true)]
    pub disable_pass: Vec<String>,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Input")]
pub struct InputOptions {
    /// What a named reference may resolve to [default: $WEAVER_ENTITIES, else xml-only]
    #[arg(long, value_name = "POLICY", value_parser = policy())]
    pub entities: Option<Policy>,
    /// Give an entity its text; implies custom-map
    #[arg(long, value_name = "NAME=TEXT", value_parser = pair)]
    pub entity: Vec<(String, String)>,
    /// Read entities from a JSON object of names and texts; implies custom-map
    #[arg(long, value_name = "FILE")]
    pub entity_map: Vec<PathBuf>,
    /// Use these declarations as the external subset; implies declared-only
    #[arg(long, value_name = "FILE")]
    pub dtd: Option<PathBuf>,
    /// Let DTDs and external entities be read below DIR; implies declared-only
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub dtd_dir: Vec<PathBuf>,
    /// Use an OASIS XML catalog; implies declared-only
    #[arg(long, value_name = "FILE")]
    pub catalog: Vec<PathBuf>,
    /// Decode the input as NAME, whatever its label says
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// The input's format [default: from the file's name; gzip is recognised by content]
    #[arg(long = "input", value_enum, value_name = "FORMAT")]
    pub input_format: Option<InputFormat>,
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Input")]
pub struct FileOptions {
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = count)]
    pub jobs: Option<usize>,
    /// Which files to take from a folder; a leading ! excludes [default: *.xml]
    #[arg(short, long = "glob", value_name = "GLOB")]
    pub globs: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum InputFormat {
    Xml,
    Json,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// How to print results
    #[arg(short = 'o', long = "output", value_enum, default_value_t = Format::Text)]
    pub format: Format,
    /// Indent XML and JSON
    #[arg(long)]
    pub indent: bool,
    /// In CSV and TSV, do not guard text that a spreadsheet would run as a formula
    #[arg(long)]
    pub raw_cells: bool,
    /// End each item with NUL in place of a line end
    #[arg(short = '0', long)]
    pub null: bool,
    /// Print file:line:column: before each node
    #[arg(long)]
    pub location: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Xml,
    Adaptive,
    Csv,
    Tsv,
}

#[derive(Args, Clone, Copy, Default)]
#[command(next_help_heading = "Output")]
pub struct ReportOptions {
    /// How to print errors and warnings
    #[arg(long, global = true, value_enum, value_name = "FORMAT", default_value_t)]
    pub diagnostics: DiagnosticFormat,
    /// When to use colour; auto honours NO_COLOR
    #[arg(long, global = true, value_enum, value_name = "WHEN", default_value_t)]
    pub color: ColorChoice,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum DiagnosticFormat {
    #[default]
    Human,
    Json,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum ColorChoice {
    #[default]
    Auto,
    Always,
    Never,
}

pub fn policy() -> impl TypedValueParser<Value = Policy> {
    PossibleValuesParser::new(Policy::ALL.iter().map(|policy| policy.as_str()))
        .try_map(|name| name.parse::<Policy>())
}

fn pass() -> PossibleValuesParser {
    PossibleValuesParser::new(weaver_xpath::Compiler::passes().map(|(name, _)| name))
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    // The URI of a name such as `Q{uri}local` may hold `=` itself.
    let from = if text.starts_with("Q{") { text.find('}').unwrap_or(0) } else { 0 };
    match text[from..].find('=').map(|at| from + at) {
        None | Some(0) => Err("it needs a name, then `=`, then the value"),
        _ if text.starts_with('$') => Err("write the name without `$`"),
        _ if text.starts_with('&') => Err("write the name without `&` and `;`"),
        _ if text.starts_with("xmlns:") => Err("write the prefix without `xmlns:`"),
        Some(at) => Ok((text[..at].to_owned(), text[at + 1..].to_owned())),
    }
}

pub fn count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|count| *count > 0).ok_or("it needs a whole number from 1 up")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    // Longer than this is as good as no limit, and could overflow the clock.
    const CENTURY: f64 = 3e9;
    let seconds = text.parse().ok().filter(|seconds: &f64| *seconds > 0.0);
    let seconds = seconds.ok_or("it needs a number of seconds above 0")?;
    Ok(Duration::from_secs_f64(seconds.min(CENTURY)))
}
