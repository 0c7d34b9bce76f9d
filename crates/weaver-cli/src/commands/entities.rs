//! `weaver entities`: which names a file uses, and what supplies them.

use std::collections::HashSet;
use std::path::PathBuf;

use clap::Args;
use weaver_xpath::Diagnostic;
use weaver_xpath::entity::{EntityUse, Supplier, Survey};

use crate::args::InputOptions;
use crate::console::{Console, Turn};
use crate::input::{Input, Loader};

/// One long name does not widen every row.
const MAX_COLUMN_WIDTH: usize = 40;

#[derive(Args)]
pub struct EntitiesArgs {
    /// The document, or - for standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Print the document in UTF-8, with entities expanded, defaults written out and no DOCTYPE
    #[arg(long)]
    expand: bool,
    #[command(flatten)]
    input: InputOptions,
}

pub fn run(args: &EntitiesArgs, console: &Console) -> Result<(), Diagnostic> {
    let (loader, input) = (Loader::for_checks(&args.input, true)?, Input::named(&args.file));
    let survey = loader.survey(&input)?;
    let mut turn = console.turn();
    survey.preprocessed().warnings().iter().for_each(|warning| turn.report(warning));
    if args.expand {
        loader.load_surveyed(&input, &survey)?;
        turn.succeed();
        turn.write(survey.preprocessed().xml().trim_ascii().as_bytes());
        turn.write(b"\n");
        return Ok(());
    }
    list(survey.entities(), &mut turn);
    faults(&survey).for_each(|error| turn.report(error));
    // Past broken markup, names cannot be told from text, so the list may be short.
    loader.parse_surveyed(&input, &survey).map(drop)
}

/// A name that nothing supplies is what the list is for, and no error here.
fn faults(survey: &Survey) -> impl Iterator<Item = &Diagnostic> {
    let unsupplied = survey.entities().iter().filter(|entity| entity.supplier().is_none());
    let unsupplied: HashSet<_> = unsupplied.map(EntityUse::name).collect();
    survey.errors().iter().filter(move |error| {
        error.code() == "WEAVER_XML_ENTITY_INVALID_REPLACEMENT"
            || !error.detail("entityName").is_some_and(|name| unsupplied.contains(name))
    })
}

fn list(entities: &[EntityUse], turn: &mut Turn<'_>) {
    let cells = |entity: &EntityUse| {
        [entity.name().to_owned(), entity.count().to_string(), entity.first().to_string()]
    };
    let rows: Vec<_> = entities.iter().map(cells).collect();
    let [name_width, count_width, place_width] = [0, 1, 2].map(|column| {
        let widths = rows.iter().map(|row| row[column].chars().count());
        widths.max().unwrap_or(0).min(MAX_COLUMN_WIDTH)
    });
    for (entity, [name, count, place]) in entities.iter().zip(rows) {
        let supply = supply(entity);
        let row =
            format!("{name:name_width$}  {count:>count_width$}  {place:place_width$}  {supply}\n");
        turn.succeed();
        turn.write(row.as_bytes());
    }
}

fn supply(entity: &EntityUse) -> String {
    let declared = entity.declaration().map(|place| format!("declared at {place}"));
    match (entity.supplier(), entity.supplying_policy(), declared) {
        (Some(Supplier::Predefined), ..) => "predefined".to_owned(),
        (Some(Supplier::Declaration), _, Some(declared)) => declared,
        (Some(Supplier::Html), ..) => "the HTML named characters".to_owned(),
        (Some(Supplier::Iso), ..) => "the ISO entity sets".to_owned(),
        (Some(_), ..) => "the entity map".to_owned(),
        (None, Some(policy), Some(declared)) => {
            format!("{declared}, but needs --entities {policy}")
        }
        (None, Some(policy), None) => format!("nothing; needs --entities {policy}"),
        (None, None, _) => "nothing; undefined".to_owned(),
    }
}
