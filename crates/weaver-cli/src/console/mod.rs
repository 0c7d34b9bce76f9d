//! Standard output and standard error. Pieces of work are numbered, and what each prints comes
//! out in that order, whichever thread did the work and whenever it finished.

mod monitor;
mod parallel;
mod reporter;
mod streams;
mod turn;

use std::collections::{BTreeMap, HashSet};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use weaver_xpath::Diagnostic;

pub use monitor::{Measure, Progress};
pub use reporter::Reporter;
use streams::Streams;
pub use turn::{Ration, Turn};

/// Finished work may run this far ahead of the output, so memory is bounded.
const MAX_WAITING_BATCHES: usize = 1024;
const MAX_WAITING_BYTES: usize = 4 << 20;

/// How a run went. The worst comes last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Empty,
    Success,
    Failure,
}

impl Status {
    pub fn exit_code(self) -> u8 {
        match self {
            Status::Success => 0,
            Status::Empty => 1,
            Status::Failure => 2,
        }
    }
}

pub struct Console {
    reporter: Reporter,
    next_number: AtomicU64,
    is_stopped: AtomicBool,
    state: Mutex<State>,
    advanced: Condvar,
    /// The keys of the messages that are printed only once.
    said: Mutex<HashSet<String>>,
}

#[derive(Default)]
struct State {
    streams: Streams,
    /// The number of the work whose output comes next.
    head: u64,
    waiting: BTreeMap<u64, Batch>,
    waiting_bytes: usize,
    sleepers: usize,
}

/// What one piece of work has to print.
#[derive(Default)]
struct Batch {
    output: Vec<u8>,
    messages: Vec<Message>,
    status: Status,
    is_last: bool,
}

struct Message {
    /// How many bytes of the output come before it.
    offset: usize,
    text: String,
    once_key: Option<String>,
}

impl Batch {
    fn size(&self) -> usize {
        self.output.capacity()
            + self.messages.iter().map(|message| message.text.len()).sum::<usize>()
    }
}

impl Console {
    pub fn new(reporter: Reporter) -> Self {
        Self {
            reporter,
            next_number: AtomicU64::new(0),
            is_stopped: AtomicBool::new(false),
            state: Mutex::default(),
            advanced: Condvar::new(),
            said: Mutex::default(),
        }
    }

    pub fn reporter(&self) -> Reporter {
        self.reporter
    }

    /// The next place in the output. Nothing later is printed until it is dropped.
    pub fn turn(&self) -> Turn<'_> {
        Turn::new(self, self.next_number.fetch_add(1, Ordering::Relaxed))
    }

    pub fn report(&self, diagnostic: &Diagnostic) {
        self.turn().report(diagnostic);
    }

    /// Prints a whole result that needs no formatting.
    pub fn print(&self, text: &str) {
        let mut turn = self.turn();
        turn.succeed();
        turn.write(text.as_bytes());
    }

    /// Writes out what is buffered, and tells how the run has gone so far.
    pub fn flush(&self) -> Status {
        let mut state = lock(&self.state);
        state.streams.flush(self.reporter);
        state.streams.status
    }

    /// Whether some work has ended the run, so that the output of later work is dropped.
    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Ordering::Relaxed)
    }

    /// Lets output through again, once the work of a stopped run is over.
    pub fn resume(&self) {
        self.is_stopped.store(false, Ordering::Relaxed);
    }

    /// Prints a part of a batch if it is that work's turn, or once it is if `must_wait`.
    fn offer(&self, number: u64, batch: &mut Batch, must_wait: bool) {
        let mut state =
            self.wait_while(lock(&self.state), |state| must_wait && state.head != number);
        if state.head == number {
            self.write(&mut state, batch);
        }
    }

    /// Takes the rest of a batch, and prints it and those that waited for it if it is its turn.
    fn finish(&self, number: u64, mut batch: Batch) {
        let mut state = lock(&self.state);
        if state.head != number {
            state.waiting_bytes += batch.size();
            state.waiting.insert(number, batch);
            drop(self.wait_while(state, |state| {
                state.head < number
                    && (state.waiting.len() > MAX_WAITING_BATCHES
                        || state.waiting_bytes > MAX_WAITING_BYTES)
            }));
            return;
        }
        loop {
            self.write(&mut state, &mut batch);
            if batch.is_last {
                self.is_stopped.store(true, Ordering::Relaxed);
            }
            state.head += 1;
            let head = state.head;
            let Some(next) = state.waiting.remove(&head) else { break };
            state.waiting_bytes -= next.size();
            batch = next;
        }
        if state.sleepers > 0 {
            self.advanced.notify_all();
        }
    }

    fn wait_while<'a>(
        &self,
        mut state: MutexGuard<'a, State>,
        must_wait: impl Fn(&State) -> bool,
    ) -> MutexGuard<'a, State> {
        while must_wait(&state) {
            state.sleepers += 1;
            state = self.advanced.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.sleepers -= 1;
        }
        state
    }

    fn write(&self, state: &mut State, batch: &mut Batch) {
        if !self.is_stopped() {
            let streams = &mut state.streams;
            streams.status = streams.status.max(batch.status);
            let mut written = 0;
            for Message { offset, text, once_key } in batch.messages.drain(..) {
                if once_key.is_none_or(|key| lock(&self.said).insert(key)) {
                    streams.write(&batch.output[written..offset], self.reporter);
                    streams.say(&text, self.reporter);
                    written = offset;
                }
            }
            streams.write(&batch.output[written..], self.reporter);
        }
        batch.output.clear();
        batch.messages.clear();
    }
}

/// A panic ends the process, so no lock is ever found poisoned.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
