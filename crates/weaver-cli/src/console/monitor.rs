//! A thread beside long work. It lets buffered results out, draws progress and keeps the time limit.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use weaver_xpath::Diagnostic;

use super::streams::Streams;
use super::{Console, Status, lock};

const TICK: Duration = Duration::from_millis(50);
const BAR_DELAY: Duration = Duration::from_millis(500);
/// An evaluation notices the deadline itself and says where it was, so it gets this long to.
const GRACE: Duration = Duration::from_millis(300);

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Time,
    Files,
    Bytes,
}

pub struct Progress {
    measure: Measure,
    total: Option<u64>,
    done: AtomicU64,
}

impl Progress {
    pub fn new(measure: Measure, total: Option<u64>) -> Self {
        Self { measure, total, done: AtomicU64::new(0) }
    }

    /// Counts work that is done, if progress is measured in these terms.
    pub fn add(&self, measure: Measure, amount: u64) {
        if measure == self.measure {
            self.done.fetch_add(amount, Ordering::Relaxed);
        }
    }

    fn draw(&self, streams: &mut Streams, elapsed: Duration) {
        let template = match (self.measure, self.total) {
            (Measure::Time, _) => "{spinner} {elapsed}",
            (Measure::Files, None) => "{spinner} {elapsed}, {human_pos} files",
            (Measure::Files, Some(_)) => "{wide_bar} {human_pos} of {human_len} files, {elapsed}",
            (Measure::Bytes, None) => "{spinner} {elapsed}, {bytes}",
            (Measure::Bytes, Some(_)) => "{wide_bar} {bytes} of {total_bytes}, {elapsed}",
        };
        let bar = streams.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            ProgressBar::new(self.total.unwrap_or(0)).with_style(style).with_elapsed(elapsed)
        });
        bar.set_position(self.done.load(Ordering::Relaxed));
        bar.tick();
    }
}

impl Console {
    /// Runs `work` on this thread. If it outlasts `limit`, the process ends with that diagnostic.
    pub fn monitor(
        &self,
        progress: &Progress,
        limit: Option<(Instant, Diagnostic)>,
        work: impl FnOnce(),
    ) {
        let shows_bar = self.reporter.is_watched();
        if progress.measure == Measure::Time && !shows_bar && limit.is_none() {
            return work();
        }
        let start = Instant::now();
        let (running, ended) = mpsc::channel::<()>();
        let watch = move || {
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                // The lock may be held for long, by a write to a full pipe.
                let mut state = self.state.try_lock().ok();
                if let Some(state) = &mut state {
                    state.streams.flush(self.reporter);
                    if shows_bar && !state.streams.is_in_line && start.elapsed() > BAR_DELAY {
                        progress.draw(&mut state.streams, start.elapsed());
                    }
                }
                if let Some((_, error)) = limit.as_ref().filter(|(end, _)| end.elapsed() > GRACE) {
                    if let Some(state) = &mut state {
                        state.streams.hide_bar();
                    }
                    if self.is_stopped() {
                        // The error that stopped the run has been printed.
                        std::process::exit(Status::Failure.exit_code().into());
                    }
                    self.reporter.die(error);
                }
            }
        };
        std::thread::scope(|scope| {
            // Without the thread the work is still done, only with less comfort.
            _ = std::thread::Builder::new().spawn_scoped(scope, watch);
            work();
            drop(running);
        });
        lock(&self.state).streams.hide_bar();
    }
}
