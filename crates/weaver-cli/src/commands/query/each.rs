//! `--each`: the query runs on one record at a time, while the input streams past.

use std::io::Read;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use weaver_xpath::stream::{Record, RecordPath, Records};
use weaver_xpath::{Diagnostic, Fault, Node, XPath};

use super::{Query, TIMEOUT};
use crate::args::{InputFormat, usage};
use crate::console::{Console, Measure, Turn};
use crate::expression::{self, Scope};
use crate::input::Input;

/// The path of the records, with the namespaces that the expression has.
pub fn path(text: &str, scope: &Scope) -> Result<RecordPath, Diagnostic> {
    let bindings = scope.bound().iter();
    Ok(bindings.fold(RecordPath::new(text)?.default_namespace_of_root(), |path, (prefix, uri)| {
        if prefix.is_empty() { path.default_namespace(uri) } else { path.namespace(prefix, uri) }
    }))
}

/// What one read of the input gave.
#[derive(Default)]
struct Batch {
    is_first: bool,
    warnings: Vec<Diagnostic>,
    records: Vec<Record>,
    failure: Option<Diagnostic>,
}

/// One input on its way through.
struct Stream<'a> {
    query: &'a Query<'a>,
    input: &'a Input,
    path: &'a RecordPath,
    /// Compiled at the first record, when the root element's namespaces are known.
    xpath: OnceLock<Result<XPath, Diagnostic>>,
    /// Why the first record gave nothing, which is worth saying only if no other gives anything.
    doubts: OnceLock<Vec<Diagnostic>>,
    has_result: AtomicBool,
}

impl Query<'_> {
    /// Streams the only input. The threads take turns to read, and each evaluates what it read.
    pub(super) fn stream_in_parallel(&self, input: &Input, path: &RecordPath, console: &Console) {
        let stream = Stream::new(self, input, path);
        match stream.batches() {
            Ok(batches) => console.in_order(self.args.files.jobs, batches, |batch, turn| {
                if !stream.answer(batch, turn) {
                    turn.stop_run();
                }
            }),
            Err(error) => console.report(&error),
        }
        stream.finish(&mut console.turn());
    }

    /// Streams one of several inputs on this thread.
    pub(super) fn stream(&self, input: &Input, path: &RecordPath, turn: &mut Turn<'_>) {
        let stream = Stream::new(self, input, path);
        match stream.batches() {
            Ok(batches) => {
                for batch in batches {
                    if !stream.answer(batch, turn) || turn.is_stopped() {
                        break;
                    }
                    turn.pass_on();
                }
            }
            Err(error) => turn.report(&error),
        }
        stream.finish(turn);
    }
}

impl<'a> Stream<'a> {
    fn new(query: &'a Query<'a>, input: &'a Input, path: &'a RecordPath) -> Self {
        let (xpath, doubts, has_result) = Default::default();
        Self { query, input, path, xpath, doubts, has_result }
    }

    fn batches(&self) -> Result<impl Iterator<Item = Batch> + Send, Diagnostic> {
        let Query { args, loader, progress, stats, is_several, .. } = self.query;
        let name = self.input.name();
        if loader.format_of(self.input) == InputFormat::Json {
            return Err(usage::fault(format!("`--each` streams XML, but `{name}` is JSON"))
                .at(usage::place("--each")));
        }
        let progress = progress.clone();
        let count = move |bytes| progress.add(Measure::Bytes, bytes as u64);
        let reader = self.input.stream(!is_several && args.files.jobs != Some(1), count)?;
        let mut records = Records::new(reader, &name, self.path, &loader.options_for(self.input));
        let mut warned = 0;
        let batches =
            std::iter::from_fn(move || stats.load.time(|| next_batch(&mut records, &mut warned)));
        Ok(batches.enumerate().map(|(index, batch)| Batch { is_first: index == 0, ..batch }))
    }

    /// Prints the results for a batch, and tells whether the input may go on.
    fn answer(&self, batch: Batch, turn: &mut Turn<'_>) -> bool {
        batch.warnings.iter().for_each(|warning| turn.report(warning));
        let answered = batch.records.into_iter().enumerate().try_for_each(|(index, record)| {
            self.answer_one(record.into_node(), batch.is_first && index == 0, turn)
        });
        let Some(error) = answered.err().or(batch.failure) else { return true };
        if error.code() == TIMEOUT {
            turn.stop_run();
        }
        turn.report(&error);
        false
    }

    fn answer_one(
        &self,
        record: Node,
        is_first: bool,
        turn: &mut Turn<'_>,
    ) -> Result<(), Diagnostic> {
        let Query { expression, stats, .. } = self.query;
        let xpath = self.xpath.get_or_init(|| {
            let root = record.document().root_element();
            stats.compile.time(|| expression.for_root(root.as_ref()))
        });
        let xpath =
            xpath.as_ref().map_err(|error| self.query.naming(Some(self.input), error.clone()))?;
        if is_first {
            xpath.warnings().iter().for_each(|warning| turn.report_once(warning));
        }
        let result = self.query.evaluate_and_print(
            xpath,
            Some(record.clone().into()),
            Some(self.input),
            turn,
        );
        let result = result.map_err(|error| {
            let place = error.primary().clone();
            Fault::from(error).with_related(record.location(), "in this record").at(place)
        })?;
        if is_first {
            self.doubts.get_or_init(|| expression::doubts(xpath, &record.document(), &result));
        }
        if !self.has_result.load(Ordering::Relaxed) && !expression::is_nothing(&result) {
            self.has_result.store(true, Ordering::Relaxed);
        }
        Ok(())
    }

    fn finish(&self, turn: &mut Turn<'_>) {
        if !self.has_result.load(Ordering::Relaxed) {
            for warning in self.doubts.get().into_iter().flatten() {
                let fault =
                    Fault::from(warning.clone()).with_note("this is judged by the first record");
                turn.report_once(&fault.at(warning.primary().clone()));
            }
        }
    }
}

/// Waits for one record and takes those that came with it, so a slow pipe holds back no result.
fn next_batch(records: &mut Records<impl Read>, warned: &mut usize) -> Option<Batch> {
    let mut batch = Batch::default();
    let mut next = records.next();
    while let Some(record) = next {
        match record {
            Ok(record) => batch.records.push(record),
            Err(error) => batch.failure = Some(error),
        }
        next = records.next_ready();
    }
    batch.warnings = records.warnings()[*warned..].to_vec();
    *warned = records.warnings().len();
    (!batch.records.is_empty() || !batch.warnings.is_empty() || batch.failure.is_some())
        .then_some(batch)
}
