use std::num::NonZero;
use std::sync::Mutex;

use super::{Console, Turn, lock};

/// As much as the main thread usually has.
const STACK_BYTES: usize = 8 << 20;
const MAX_THREADS: usize = 256;

impl Console {
    /// Does each task on one of `jobs` threads, this one among them, and prints in the tasks' order.
    ///
    /// The threads take turns at the iterator, so a task is made only when a thread is free for it.
    pub fn in_order<T>(
        &self,
        jobs: Option<usize>,
        tasks: impl Iterator<Item = T> + Send,
        work: impl Fn(T, &mut Turn<'_>) + Sync,
    ) {
        let tasks = Mutex::new(tasks.fuse());
        let take = || {
            let mut tasks = lock(&tasks);
            if self.is_stopped() { None } else { Some((tasks.next()?, self.turn())) }
        };
        let work_through = || {
            while let Some((task, mut turn)) = take() {
                work(task, &mut turn);
            }
        };
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
        let helpers = jobs.unwrap_or_else(cores).min(MAX_THREADS) - 1;
        let builder = rayon::ThreadPoolBuilder::new().num_threads(helpers).stack_size(STACK_BYTES);
        match (helpers > 0).then(|| builder.build()) {
            Some(Ok(pool)) => pool.in_place_scope(|scope| {
                scope.spawn_broadcast(|_, _| work_through());
                work_through();
            }),
            // Where the system refuses more threads, one still does the job.
            _ => work_through(),
        }
    }
}
