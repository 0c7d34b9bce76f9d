//! Runs one case, safe from its panics and hangs.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use weaver_xpath::{Cancellation, Source};

use super::assertion::Answer;
use super::catalog::Case;
use super::environment::Setup;
use super::host::Files;
use super::{dependency, error_quality, report};
use crate::Result;
use crate::scoreboard::Outcome;

/// What Weaver promises to work with.
const STACK_BYTES: usize = 2 << 20;

thread_local!(static PANIC_PLACE: Cell<String> = const { Cell::new(String::new()) });

pub struct Trial {
    pub outcome: Outcome,
    /// Weaver's answer in full. Kept as text, so that large values are freed.
    pub answer: Option<String>,
}

impl Trial {
    fn failed(why: String) -> Self {
        Self { outcome: Outcome::Failed(why), answer: None }
    }
}

#[derive(Clone)]
pub struct Runner {
    files: Arc<Files>,
    optimize: bool,
    time_limit: Duration,
}

impl Runner {
    pub fn new(root: &Path, optimize: bool, time_limit: Duration) -> Result<Self> {
        Ok(Self { files: Arc::new(Files::new(root)?), optimize, time_limit })
    }

    pub fn run(&self, case: &Arc<Case>) -> Trial {
        if let Some(dependency) = dependency::first_unmet(&case.dependencies) {
            return Trial { outcome: Outcome::NotApplicable(dependency.to_string()), answer: None };
        }
        let (runner, case) = (self.clone(), case.clone());
        guard(case.name.clone(), self.time_limit, move |cancellation| {
            runner.attempt(&case, cancellation).unwrap_or_else(|error| {
                Trial::failed(format!("cannot set up the environment: {error}"))
            })
        })
    }

    fn attempt(&self, case: &Case, cancellation: &Cancellation) -> Result<Trial> {
        let mut setup = Setup::new(case, &self.files)?;
        setup.context = setup.context.cancellation(cancellation);
        let source = Source::new(case.name.as_str(), &case.expression);
        let compiled = setup.compiler.clone().optimize(self.optimize).compile_source(&source);
        let answer: Answer =
            compiled.and_then(|xpath| xpath.evaluate_with(setup.item.as_ref(), &setup.context));

        let flaw = answer.as_ref().err().and_then(|error| error_quality::flaw(error, &source));
        let outcome = match (case.expected.judge(&answer, &setup), flaw) {
            (Ok(Some(true)), None) => Outcome::Passed,
            (Ok(Some(true)), Some(flaw)) => Outcome::Failed(flaw),
            (Ok(_), _) => Outcome::Failed(report::mismatch(case, &answer)),
            (Err(error), _) => Outcome::Failed(format!(
                "{} | the assertion raised {error}",
                report::mismatch(case, &answer)
            )),
        };
        Ok(Trial { outcome, answer: Some(report::answer_in_full(&answer)) })
    }
}

/// Runs `work` on a thread of its own, whose name a stack overflow would print. Past the time
/// limit the work is cancelled and not waited for.
pub(super) fn guard(
    name: String,
    time_limit: Duration,
    work: impl FnOnce(&Cancellation) -> Trial + Send + 'static,
) -> Trial {
    let (sender, receiver) = mpsc::channel();
    let cancellation = Cancellation::new();
    let theirs = cancellation.clone();
    let spawned = thread::Builder::new().name(name).stack_size(STACK_BYTES).spawn(move || {
        let trial = panic::catch_unwind(AssertUnwindSafe(|| work(&theirs)));
        // Nobody listens after the time limit.
        let _ = sender.send(trial.unwrap_or_else(|payload| {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let message = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default();
            Trial::failed(format!("panicked{}: {message}", PANIC_PLACE.take()))
        }));
    });
    if let Err(error) = spawned {
        return Trial::failed(format!("cannot start a thread: {error}"));
    }
    receiver.recv_timeout(time_limit).unwrap_or_else(|_| {
        cancellation.cancel();
        Trial::failed(format!("took more than {} s", time_limit.as_secs()))
    })
}

/// Leaves it to the case's line to tell of its panic.
pub fn silence_panics() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| match (thread::current().name(), panic.location()) {
        (Some(name), Some(place)) if name != "main" => PANIC_PLACE.set(format!(" at {place}")),
        _ => usual(panic),
    }));
}
