//! Both backends on the benchmark queries.

use std::hint::black_box;
use std::time::{Duration, Instant};

use weaver_xpath::XPath;

use super::cases::Case;
use super::compare::{difference, outcome};
use crate::Result;

/// The backends take turns for this long on each query, and at least this often.
const DURATION: Duration = Duration::from_millis(400);
const MIN_TURNS: usize = 9;

pub fn run(pairs: &[(XPath, Case)]) -> Result {
    println!("| query | interpreted, ms | generated, ms | ratio |\n| --- | ---: | ---: | ---: |");
    let mut logarithms = 0.0;
    for (generated, case) in pairs {
        let name = case.name.rsplit('/').next().unwrap_or_default();
        if let Some(difference) = difference(case, generated) {
            return Err(format!("{name}:\n{difference}").into());
        }
        let (start, mut turns, mut best) = (Instant::now(), 0, [f64::INFINITY; 2]);
        while turns < MIN_TURNS || start.elapsed() < DURATION {
            for (xpath, best) in [&case.xpath, generated].into_iter().zip(&mut best) {
                let turn = Instant::now();
                black_box(outcome(case, xpath))?;
                *best = best.min(turn.elapsed().as_secs_f64() * 1000.0);
            }
            turns += 1;
        }
        let [interpreted, generated] = best;
        println!("| {name} | {interpreted:.3} | {generated:.3} | {:.2} |", interpreted / generated);
        logarithms += (interpreted / generated).ln();
    }
    println!("\ngeometric mean {:.2}", (logarithms / pairs.len() as f64).exp());
    Ok(())
}
