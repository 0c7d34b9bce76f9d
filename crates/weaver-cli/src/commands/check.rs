//! `weaver check`: does each file load?

use std::path::PathBuf;

use clap::{Args, ValueHint};
use weaver_xpath::Diagnostic;
use weaver_xpath::entity::Policy;

use crate::args::{self, FileOptions, InputFormat, InputOptions};
use crate::console::{Console, Measure, Progress, Turn};
use crate::input::{Files, Input, Loader};
use crate::stylesheet;

#[derive(Args)]
pub struct CheckArgs {
    /// Files and folders; standard input where none, or -, is given
    #[arg(value_name = "FILE|DIR", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// The files are XSLT: check their expressions and attribute value templates too
    #[arg(long)]
    stylesheet: bool,
    /// The entity policy of stylesheets, which no other option changes
    #[arg(long, value_name = "POLICY", default_value_t, value_parser = args::policy())]
    stylesheet_entities: Policy,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    files: FileOptions,
}

pub fn run(args: &CheckArgs, console: &Console) -> Result<(), Diagnostic> {
    let mut file_options = args.files.clone();
    let loader = if args.stylesheet {
        if file_options.globs.iter().all(|glob| glob.starts_with('!')) {
            file_options.globs.splice(0..0, ["*.xsl", "*.xslt"].map(str::to_owned));
        }
        Loader::for_stylesheets(&args.input, args.stylesheet_entities)?
    } else {
        Loader::for_checks(&args.input, false)?
    };
    let files = Files::new(args.paths.clone(), &file_options, args.input.input_format)?;
    files.require_input("")?;
    console.turn().succeed();
    let jobs = if files.single().is_some() { Some(1) } else { args.files.jobs };
    let progress = Progress::new(Measure::Files, files.count());
    console.monitor(&progress, None, || {
        console.in_order(jobs, files.iter(), |input, turn| {
            if let Err(error) =
                input.and_then(|input| check(&input, &loader, args.stylesheet, turn))
            {
                turn.report(&error);
            }
            progress.add(Measure::Files, 1);
        });
    });
    Ok(())
}

fn check(
    input: &Input,
    loader: &Loader,
    is_stylesheet: bool,
    turn: &mut Turn<'_>,
) -> Result<(), Diagnostic> {
    if loader.format_of(input) == InputFormat::Json {
        return loader.load(input).map(drop);
    }
    let survey = loader.survey(input)?;
    survey.preprocessed().warnings().iter().for_each(|warning| turn.report(warning));
    let document = loader.load_surveyed(input, &survey)?;
    let problems = if is_stylesheet { stylesheet::check(&document) } else { Vec::new() };
    Diagnostic::join(problems).map_or(Ok(()), Err)
}
