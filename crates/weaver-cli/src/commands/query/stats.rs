//! The timings of `--stats`, added up over all inputs and threads.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use weaver_xpath::{Diagnostic, Sequence};

pub struct Stats {
    pub load: Timer,
    pub compile: Timer,
    first_evaluation: Timer,
    best_evaluation: Timer,
}

/// Nanoseconds, or nothing where no one asked for them.
pub struct Timer(Option<AtomicU64>);

impl Timer {
    pub fn time<T>(&self, work: impl FnOnce() -> T) -> T {
        let start = self.0.is_some().then(Instant::now);
        let outcome = work();
        start.inspect(|start| self.add(start.elapsed()));
        outcome
    }

    fn add(&self, time: Duration) {
        if let Some(total) = &self.0 {
            total.fetch_add(time.as_nanos() as u64, Ordering::Relaxed);
        }
    }

    fn milliseconds(&self) -> f64 {
        self.0.as_ref().map_or(0.0, |total| total.load(Ordering::Relaxed) as f64 / 1e6)
    }
}

impl Stats {
    pub fn new(is_wanted: bool) -> Self {
        let timer = || Timer(is_wanted.then(AtomicU64::default));
        Self {
            load: timer(),
            compile: timer(),
            first_evaluation: timer(),
            best_evaluation: timer(),
        }
    }

    /// Evaluates `times` times, and gives the last result.
    pub fn time_evaluations(
        &self,
        times: usize,
        evaluate: impl Fn() -> Result<Sequence, Diagnostic>,
    ) -> Result<Sequence, Diagnostic> {
        if times == 1 && self.first_evaluation.0.is_none() {
            return evaluate();
        }
        let (mut result, mut best) = (Sequence::empty(), Duration::MAX);
        for round in 0..times {
            drop(result);
            let start = Instant::now();
            result = evaluate()?;
            best = best.min(start.elapsed());
            if round == 0 {
                self.first_evaluation.add(best);
            }
        }
        self.best_evaluation.add(best);
        Ok(result)
    }

    pub fn to_json(&self) -> String {
        format!(
            r#"{{"load_ms":{:.4},"compile_ms":{:.4},"first_eval_ms":{:.4},"best_eval_ms":{:.4}}}"#,
            self.load.milliseconds(),
            self.compile.milliseconds(),
            self.first_evaluation.milliseconds(),
            self.best_evaluation.milliseconds(),
        )
    }
}
