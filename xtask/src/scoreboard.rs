//! A suite's committed records: `scoreboard.md` and `known-failures.txt`.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};
use std::path::Path;

use crate::{Result, workspace};

const SCOREBOARD: &str = "scoreboard.md";
const KNOWN_FAILURES: &str = "known-failures.txt";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Passed,
    /// What went wrong, in one line.
    Failed(String),
    /// The dependency that Weaver does not meet.
    NotApplicable(String),
}

pub struct Score {
    /// The scoreboard's row, such as a test set.
    pub group: String,
    pub case: String,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub not_applicable: usize,
}

impl Tally {
    fn add(&mut self, outcome: &Outcome) {
        match outcome {
            Outcome::Passed => self.passed += 1,
            Outcome::Failed(_) => self.failed += 1,
            Outcome::NotApplicable(_) => self.not_applicable += 1,
        }
    }

    fn cases(self) -> usize {
        self.passed + self.failed + self.not_applicable
    }

    fn cells(self) -> String {
        format!("{} | {} | {} | {}", self.cases(), self.passed, self.failed, self.not_applicable)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { passed, failed, not_applicable } = self;
        let cases = self.cases();
        write!(
            f,
            "{cases} cases: {passed} passed, {failed} failed, {not_applicable} not applicable"
        )
    }
}

/// The outcomes of a run.
pub struct Scoreboard {
    pub title: &'static str,
    pub scores: Vec<Score>,
    /// Whether the run took in the whole suite, and not a slice.
    pub complete: bool,
}

impl Scoreboard {
    pub fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        self.scores.iter().for_each(|score| tally.add(&score.outcome));
        tally
    }

    /// Each failed case, with what went wrong.
    pub fn failures(&self) -> impl Iterator<Item = (&str, &str)> {
        self.scores.iter().filter_map(|score| match &score.outcome {
            Outcome::Failed(why) => Some((score.case.as_str(), why.as_str())),
            _ => None,
        })
    }

    /// Fails on a failure that is not listed, on a listed one that is gone, and, after a complete
    /// run, on a scoreboard that is out of date.
    pub fn check(&self, records: &Path) -> Result {
        let mut problems = self.differences(&workspace::read(&records.join(KNOWN_FAILURES))?)?;
        if self.complete && workspace::read(&records.join(SCOREBOARD))? != self.to_markdown() {
            problems.push(format!("{SCOREBOARD} is out of date: run with `--update`"));
        }
        if problems.is_empty() {
            return Ok(());
        }
        Err(format!("the run differs from {}\n{}", records.display(), problems.join("\n")).into())
    }

    /// Rewrites the scoreboard and strikes off the known failures that are gone. A new failure is
    /// never added, since it needs a reason.
    pub fn update(&self, records: &Path) -> Result {
        if !self.complete {
            return Err("`--update` needs a run of the whole suite".into());
        }
        let failing: BTreeSet<&str> = self.failures().map(|(case, _)| case).collect();
        let mut kept = String::new();
        for line in workspace::read(&records.join(KNOWN_FAILURES))?.lines() {
            if listed_case(line)?.is_none_or(|case| failing.contains(case)) {
                writeln!(kept, "{line}")?;
            }
        }
        workspace::write(&records.join(KNOWN_FAILURES), &kept)?;
        workspace::write(&records.join(SCOREBOARD), &self.to_markdown())
    }

    fn differences(&self, known_failures: &str) -> Result<Vec<String>> {
        let mut listed = BTreeSet::new();
        for line in known_failures.lines() {
            listed.extend(listed_case(line)?);
        }
        let mut problems = Vec::new();
        for Score { case, outcome, .. } in &self.scores {
            match (outcome, listed.remove(case.as_str())) {
                (Outcome::Failed(why), false) => {
                    problems.push(format!("new failure {case}: {why}"))
                }
                (Outcome::Failed(_), true) | (_, false) => {}
                (_, true) => problems.push(format!("{case} is listed but no longer fails")),
            }
        }
        if self.complete {
            problems
                .extend(listed.iter().map(|case| format!("{case} is listed but does not exist")));
        }
        Ok(problems)
    }

    fn to_markdown(&self) -> String {
        let mut groups = BTreeMap::<&str, Tally>::new();
        let mut unmet = BTreeMap::<&str, usize>::new();
        for Score { group, outcome, .. } in &self.scores {
            groups.entry(group).or_default().add(outcome);
            if let Outcome::NotApplicable(dependency) = outcome {
                *unmet.entry(dependency).or_default() += 1;
            }
        }
        let mut lines = vec![format!("# {}\n\n{}.\n", self.title, self.tally())];
        if !unmet.is_empty() {
            lines.push("| not applicable by | cases |\n| --- | ---: |".to_owned());
            lines.extend(
                unmet.iter().map(|(dependency, cases)| format!("| {dependency} | {cases} |")),
            );
            lines.push(String::new());
        }
        lines.push("| test set | cases | passed | failed | not applicable |".to_owned());
        lines.push("| --- | ---: | ---: | ---: | ---: |".to_owned());
        lines
            .extend(groups.iter().map(|(group, tally)| format!("| {group} | {} |", tally.cells())));
        lines.join("\n") + "\n"
    }
}

/// The case on a line of the form `name: reason`. Blank lines and `#` comments have none.
fn listed_case(line: &str) -> Result<Option<&str>> {
    if line.trim().is_empty() || line.starts_with('#') {
        return Ok(None);
    }
    match line.split_once(": ") {
        Some((case, reason)) if !reason.trim().is_empty() => Ok(Some(case)),
        _ => Err(format!("{KNOWN_FAILURES} needs `name: reason`, but has \"{line}\"").into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn board(complete: bool) -> Scoreboard {
        let score = |case: &str, outcome| Score { group: "set".into(), case: case.into(), outcome };
        let scores = vec![
            score("good", Outcome::Passed),
            score("bad", Outcome::Failed("got 2".into())),
            score("other", Outcome::NotApplicable("feature x".into())),
        ];
        Scoreboard { title: "Suite", scores, complete }
    }

    #[test]
    fn a_run_must_match_the_list_in_both_directions() {
        let differences = |list| board(true).differences(list).unwrap();
        assert!(differences("# comment\n\nbad: a reason").is_empty());
        assert_eq!(differences(""), ["new failure bad: got 2"]);
        assert_eq!(differences("bad: r\ngood: r"), ["good is listed but no longer fails"]);
        assert_eq!(differences("bad: r\ngone: r"), ["gone is listed but does not exist"]);
        assert!(board(false).differences("bad: r\nelsewhere: r").unwrap().is_empty());
        assert!(board(true).differences("bad").is_err());
    }

    #[test]
    fn an_update_only_shrinks_the_list() {
        let records = tempfile::tempdir().unwrap();
        let (records, list) = (records.path(), records.path().join(KNOWN_FAILURES));
        workspace::write(&list, "# comment\ngood: r\n").unwrap();
        assert!(board(false).update(records).is_err());
        board(true).update(records).unwrap();
        assert_eq!(workspace::read(&list).unwrap(), "# comment\n");
        assert!(board(true).check(records).is_err());

        workspace::write(&list, "bad: r\n").unwrap();
        board(true).check(records).unwrap();
        let mut fewer = board(true);
        fewer.scores.pop();
        assert!(fewer.check(records).unwrap_err().to_string().contains("out of date"));
    }
}
