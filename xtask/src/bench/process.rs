//! Whole runs: the wall time and peak memory of a process.

use std::ffi::OsStr;
use std::process::Command;
use std::time::Instant;

use super::Bench;
use crate::Result;

pub const ROUNDS: usize = 7;
pub const COMMANDS: [(&str, &str); 2] = [
    ("auction-10", "count(//item[contains(description, 'gold')])"),
    ("kanjidic2", "count(//reading[@r_type = 'ja_on'])"),
];

#[derive(Clone)]
pub struct Run {
    pub milliseconds: f64,
    pub mebibytes: f64,
    pub answer: String,
}

impl Bench {
    pub(super) fn compare_commands(&self) -> Result {
        let native = self.cpp_program("native")?;
        println!("| whole run | Weaver | pugixml | xmllint | speed | memory |");
        println!("| --- | ---: | ---: | ---: | ---: | ---: |");
        for (name, expression) in COMMANDS {
            let document = self.document(name)?;
            let (document, expression) = (document.as_os_str(), OsStr::new(expression));
            let runs = quickest_runs(
                ROUNDS,
                [
                    &[self.weaver.as_ref(), expression, document],
                    &[native.as_ref(), document, expression],
                    &["xmllint".as_ref(), "--xpath".as_ref(), expression, document],
                ],
            )?;
            let [weaver, pugixml, _] = &runs;
            if runs.iter().any(|run| run.answer != weaver.answer) {
                return Err(format!("the answers on {name} differ").into());
            }
            let cells = runs
                .iter()
                .map(|run| format!("{:.0} ms, {:.0} MiB", run.milliseconds, run.mebibytes));
            println!(
                "| {name} | {} | {:.2} | {:.2} |",
                cells.collect::<Vec<_>>().join(" | "),
                pugixml.milliseconds / weaver.milliseconds,
                pugixml.mebibytes / weaver.mebibytes,
            );
        }
        Ok(())
    }
}

/// The quickest run of each command. They take turns, so that noise hits all alike.
pub fn quickest_runs<const N: usize>(rounds: usize, commands: [&[&OsStr]; N]) -> Result<[Run; N]> {
    let never = Run { milliseconds: f64::MAX, mebibytes: 0.0, answer: String::new() };
    let mut quickest = [(); N].map(|()| never.clone());
    for _ in 0..rounds {
        for (best, command) in quickest.iter_mut().zip(commands) {
            let run = run_once(command)?;
            if run.milliseconds < best.milliseconds {
                *best = run;
            }
        }
    }
    Ok(quickest)
}

fn run_once(command: &[&OsStr]) -> Result<Run> {
    let start = Instant::now();
    let output = Command::new("/usr/bin/time").args(["-f", "%M"]).args(command).output()?;
    let milliseconds = start.elapsed().as_secs_f64() * 1e3;
    let errors = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        return Err(format!("{} failed: {errors}", command[0].display()).into());
    }
    let kibibytes: f64 = errors.lines().last().unwrap_or_default().parse()?;
    let answer = String::from_utf8(output.stdout)?.trim().to_owned();
    Ok(Run { milliseconds, mebibytes: kibibytes / 1024.0, answer })
}
