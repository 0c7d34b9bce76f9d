//! Runs the examples of the README, the manual and `--help`.
//!
//! An example is a `$ command` line in a `console` block, continued by lines that start with `> `,
//! and then what it prints on both streams. A line `...` stands for any number of lines.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{BINARY, Run, Scratch};

struct Example {
    line: usize,
    command: String,
    expected: Vec<String>,
}

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut in_console = false;
    for (index, line) in page.lines().enumerate() {
        if line.starts_with("```") {
            in_console = line == "```console";
        } else if let Some(command) = line.strip_prefix("$ ").filter(|_| in_console) {
            examples.push(Example {
                line: index + 1,
                command: command.to_owned(),
                expected: Vec::new(),
            });
        } else if in_console {
            let example = examples.last_mut().expect("a console block starts with a command");
            match line.strip_prefix("> ").filter(|_| example.expected.is_empty()) {
                Some(more) => example.command += &format!("\n{more}"),
                None => example.expected.push(line.trim_end().to_owned()),
            }
        }
    }
    examples
}

fn fits(expected: &[String], printed: &[&str]) -> bool {
    match expected.split_first() {
        None => printed.is_empty(),
        Some((gap, rest)) if gap == "..." => {
            (0..=printed.len()).any(|skip| fits(rest, &printed[skip..]))
        }
        Some((line, rest)) => printed.first() == Some(&line.as_str()) && fits(rest, &printed[1..]),
    }
}

fn copy_samples(from: &Path, scratch: &Scratch, to: &Path) {
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() {
            copy_samples(&from, scratch, &to)
        } else {
            scratch.write(to, fs::read(from).unwrap())
        }
    }
}

fn with_samples(folder: &str) -> Scratch {
    let scratch = Scratch::new();
    copy_samples(&repository().join("docs/samples"), &scratch, Path::new(folder));
    scratch
}

fn shell(scratch: &Scratch, command: &str) -> Run {
    let own = Path::new(BINARY).parent().unwrap().to_owned();
    let others = std::env::var_os("PATH").unwrap_or_default();
    let path =
        std::env::join_paths([own].into_iter().chain(std::env::split_paths(&others))).unwrap();
    let script = format!("exec 2>&1\n{command}");
    scratch.program("sh").env("PATH", path).args(["-c", &script]).output().unwrap().into()
}

#[test]
fn every_example_prints_what_its_page_shows() {
    let folder = |path: &str| {
        fs::read_dir(repository().join(path)).unwrap().map(|entry| entry.unwrap().path())
    };
    let pages = folder("").chain(folder("docs")).chain(folder("crates/weaver-cli"));
    let (mut count, mut failures) = (0, Vec::new());
    for page in pages.filter(|page| page.extension().is_some_and(|end| end == "md")) {
        let scratch = with_samples("docs/samples");
        for Example { line, command, expected } in examples(&fs::read_to_string(&page).unwrap()) {
            let printed = shell(&scratch, &command).stdout;
            if !fits(&expected, &printed.lines().map(str::trim_end).collect::<Vec<_>>()) {
                failures.push(format!("{}:{line}: $ {command}\n{printed}", page.display()));
            }
            count += 1;
        }
    }
    assert!(failures.is_empty(), "these print something else:\n\n{}", failures.join("\n"));
    assert!(count >= 20, "only {count} examples were found");
}

#[test]
fn the_table_of_other_tools_has_commands_that_work() {
    let page = fs::read_to_string(repository().join("docs/cli.md")).unwrap();
    let rows = page.lines().filter(|line| line.starts_with("| `xml"));
    let scratch = with_samples("");
    let mut count = 0;
    for row in rows {
        let cells: Vec<_> =
            row.split(" | ").map(|cell| cell.trim_matches(['`', '|', ' '])).collect();
        let run = shell(&scratch, cells[1]);
        let first_line = run.stdout.lines().next().unwrap_or("nothing");
        assert_eq!((run.status, first_line), (0, cells[2]), "{}", cells[1]);
        count += 1;
    }
    assert!(count >= 10, "only {count} rows were found");
}

#[test]
fn the_examples_of_help_work_on_the_samples() {
    let scratch = with_samples("");
    let commands = ["query", "explain", "repl", "functions", "completions"];
    let help = commands.map(|command| scratch.out(&[command, "--help"])).concat();
    let examples: Vec<_> = help.lines().filter(|line| line.starts_with("  weaver ")).collect();
    assert!(examples.len() >= commands.len());
    for example in examples {
        let run = shell(&scratch, example);
        assert_eq!(run.status, 0, "{example}: {run:?}");
    }
}

#[test]
fn a_wrong_output_does_not_fit() {
    let [example] = &examples("```console\n$ a \\\n> b\none\n...\nlast\n```\n$ not run")[..] else {
        panic!()
    };
    assert_eq!(example.command, "a \\\nb");
    assert!(fits(&example.expected, &["one", "two", "last"]));
    assert!(!fits(&example.expected, &["one", "last", "more"]));
    assert!(!fits(&example.expected, &["other", "last"]));
}
