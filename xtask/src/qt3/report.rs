//! Shows a case and what came of it.

use weaver_xpath::{ItemKind, Sequence};

use super::assertion::Answer;
use super::catalog::Case;
use super::runner::Trial;
use crate::scoreboard::Outcome;

const MAX_ITEMS: usize = 30;

pub fn in_one_line(case: &Case, why: &str) -> String {
    format!("{}: {} | {}", case.name, clip(&case.expression, 110), clip(why, 400))
}

pub fn mismatch(case: &Case, answer: &Answer) -> String {
    let found = match answer {
        Ok(value) => describe(value),
        Err(error) => format!("{} {}", error.code(), error.message()),
    };
    format!("want {} | got {}", clip(&case.expected.to_string(), 100), clip(&found, 140))
}

pub fn in_full(case: &Case, trial: &Trial) -> String {
    let outcome = match &trial.outcome {
        Outcome::Passed => "passed".to_owned(),
        Outcome::Failed(why) => format!("failed: {why}"),
        Outcome::NotApplicable(dependency) => format!("not applicable: {dependency}"),
    };
    format!(
        "── {} in {}\n{}\nexpression: {}\nexpected:   {}\nfound:      {}\n{outcome}\n",
        case.name,
        case.set.file.display(),
        clip(&case.description, 400),
        case.expression.trim(),
        case.expected,
        trial.answer.as_deref().unwrap_or("no answer"),
    )
}

pub fn answer_in_full(answer: &Answer) -> String {
    match answer {
        Ok(value) => describe(value),
        Err(error) => error.all().map(|error| error.render()).collect(),
    }
}

fn describe(value: &Sequence) -> String {
    let items = value.iter().take(MAX_ITEMS).map(|item| match item.kind() {
        ItemKind::Node | ItemKind::Map | ItemKind::Array | ItemKind::Function => item.to_string(),
        _ => format!("{}(\"{item}\")", item.type_name()),
    });
    let items = items.collect::<Vec<_>>().join(", ");
    match value.len() {
        1 => items,
        count if count > MAX_ITEMS => format!("({items}, … {count} in all)"),
        _ => format!("({items})"),
    }
}

/// The text on one line of at most `width` characters.
fn clip(text: &str, width: usize) -> String {
    let line = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let line = line.collect::<Vec<_>>().join(" ").replace(char::is_control, " ");
    match line.char_indices().nth(width) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
