//! Mistakes on the command line, as diagnostics that point into it.

use clap::error::{ContextKind, ContextValue, ErrorKind};
use weaver_xpath::{Diagnostic, Fault, Location, Source};

use super::{ColorChoice, DiagnosticFormat, ReportOptions, foreign};

pub fn fault(message: impl Into<String>) -> Fault {
    Fault::new("WEAVER_USAGE_INVALID", message)
}

/// The argument that is `word`, or else starts or ends with it, or else the end of the line.
pub fn place(word: &str) -> Location {
    let mut line = String::from("weaver");
    let mut spans = Vec::new();
    for argument in arguments() {
        line.push(' ');
        spans.push(line.len()..line.len() + argument.len());
        line.push_str(&argument.replace(['\n', '\r'], " "));
    }
    let find = |fits: &dyn Fn(&str) -> bool| {
        spans.iter().find(|span| !word.is_empty() && fits(&line[(*span).clone()])).cloned()
    };
    let span = find(&|argument| argument == word)
        .or_else(|| find(&|argument| argument.starts_with(word) || argument.ends_with(word)))
        .unwrap_or(line.len()..line.len());
    Source::new("command line", line).locate(span)
}

pub fn from_clap(error: &clap::Error) -> Diagnostic {
    let text = error.to_string().replace('\'', "`");
    let mut lines = text.lines().map(str::trim);
    let first_paragraph: Vec<_> = lines.by_ref().take_while(|line| !line.is_empty()).collect();
    let fault = fault(first_paragraph.join(" ").trim_start_matches("error: "));
    let tips: Vec<_> = lines.filter_map(|line| line.strip_prefix("tip: ")).collect();
    let word = |kind| match error.get(kind) {
        Some(ContextValue::String(word)) if !word.is_empty() => Some(word.as_str()),
        _ => None,
    };
    let option = word(ContextKind::InvalidArg).and_then(|arg| arg.split(' ').next());
    let value = word(ContextKind::InvalidValue);
    let advice = match (option, value) {
        (Some("--output"), Some(value)) if value.contains(['.', '/']) => {
            Some("`-o` names a format; to write a file, add `> FILE`")
        }
        (Some(option), _) if error.kind() == ErrorKind::UnknownArgument => foreign::advice(option),
        _ => None,
    };
    // The tip on `--` is rarely the way out, so it shows only where there is no other.
    let hint = advice.or(tips.first().copied()).unwrap_or("see `weaver --help`");
    fault.with_hint(hint).at(place(value.or(option).unwrap_or("")))
}

/// How to report that the command line cannot be read, as far as it tells.
pub fn report_options() -> ReportOptions {
    let words: Vec<_> = arguments().collect();
    let is_set = |option: &str, value: &str| {
        words.contains(&format!("{option}={value}"))
            || words.array_windows().any(|[first, second]| first == option && second == value)
    };
    let mut options = ReportOptions::default();
    if is_set("--diagnostics", "json") {
        options.diagnostics = DiagnosticFormat::Json;
    }
    for (name, choice) in [("always", ColorChoice::Always), ("never", ColorChoice::Never)] {
        if is_set("--color", name) {
            options.color = choice;
        }
    }
    options
}

fn arguments() -> impl Iterator<Item = String> {
    std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned())
}
