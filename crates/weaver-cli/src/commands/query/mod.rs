//! `weaver query`.

mod each;
mod slips;
mod stats;
mod watch;

use std::hint::black_box;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Instant, SystemTime};

use weaver_xpath::{Context, Diagnostic, Document, Fault, Item, Sequence, XPath, fault};

use crate::args::{Format, QueryArgs, usage};
use crate::console::{Console, Measure, Progress, Status, Turn};
use crate::expression::{self, Expression, Scope};
use crate::input::{CommandHost, Files, Input, Loader};
use crate::output::Printer;
use stats::Stats;

const TIMEOUT: &str = "WEAVER_EVAL_TIMEOUT";

pub fn run(args: &QueryArgs, console: &Console) -> Result<(), Diagnostic> {
    let first_path = args.first.iter().filter(|_| args.from_file.is_some()).map(PathBuf::from);
    let paths = first_path.chain(args.paths.iter().cloned()).collect();
    let files = Files::new(paths, &args.files, args.input.input_format)?;
    if args.watch { watch::run(args, &files, console) } else { run_once(args, &files, console) }
}

fn run_once(args: &QueryArgs, files: &Files, console: &Console) -> Result<(), Diagnostic> {
    let deadline = args.expression.timeout.map(|timeout| Instant::now() + timeout);
    let file = args.from_file.as_deref();
    let source = expression::source(args.first.as_deref(), file)?;
    let typed = args.first.as_ref().filter(|_| file.is_none()).and_then(|word| word.to_str());
    typed.and_then(slips::file_name).inspect(|warning| console.report(warning));
    let is_on_input = |_: &&str| !args.no_input;
    typed.filter(is_on_input).and_then(slips::quoted_path).inspect(|slip| console.report(slip));
    let loader = Loader::for_queries(&args.input, &args.expression)?;
    let host = CommandHost::new(&loader, Some(files));
    let mut scope = Scope::new(&args.expression, file, &loader, host.into())?;
    // All files and records see one moment, as they would in a single evaluation.
    let context = scope.context.current_time(SystemTime::now());
    scope.context = deadline.into_iter().fold(context, Context::deadline);
    let stats = Stats::new(args.stats);
    let expression = stats.compile.time(|| Expression::new(scope, source, args.each.is_some()))?;
    let each = args.each.as_ref().map(|path| each::path(path, &expression.scope)).transpose()?;
    if !args.no_input {
        files.require_input(", or `-n` to use none")?;
    }

    let single = files.single();
    let is_several = single.is_none() && !args.no_input;
    let shows_names = args.with_filename
        || (is_several && !args.no_filename && args.output.format == Format::Text);
    let progress = match &single {
        None if is_several => {
            let is_shown = console.reporter().is_watched();
            Progress::new(Measure::Files, is_shown.then(|| files.count()).flatten())
        }
        Some(input) if args.each.is_some() => Progress::new(Measure::Bytes, input.size()),
        _ => Progress::new(Measure::Time, None),
    };
    let progress = Arc::new(progress);
    let printer = Printer::new(args.output, shows_names, console.reporter().colors_results());
    let query = Query { args, loader, expression, printer, stats, progress, is_several };

    // Under `--watch` the process must live on, so only evaluations are cut off.
    let limit = deadline.filter(|_| !args.watch).map(|deadline| (deadline, query.out_of_time()));
    console.monitor(&query.progress, limit, || match (&single, &each) {
        _ if args.no_input => query.answer(None, None, None, &mut console.turn()),
        (Some(input), Some(path)) => query.stream_in_parallel(input, path, console),
        (Some(input), None) => query.whole(input, &mut console.turn()),
        (None, each) => console.in_order(args.files.jobs, files.in_groups(), |group, turn| {
            for input in group {
                match (input, each) {
                    _ if turn.is_stopped() => return,
                    (Ok(input), Some(path)) => query.stream(&input, path, turn),
                    (Ok(input), None) => query.whole(&input, turn),
                    (Err(problem), _) => turn.report(&problem),
                }
                query.progress.add(Measure::Files, 1);
            }
        }),
    });
    console.resume();
    if console.flush() == Status::Empty {
        typed.and_then(slips::subcommand).inspect(|warning| console.report(warning));
    }
    if args.stats {
        console.turn().say(&query.stats.to_json());
    }
    Ok(())
}

/// All that the threads of one run share.
struct Query<'a> {
    args: &'a QueryArgs,
    loader: Loader,
    expression: Expression,
    printer: Printer,
    stats: Stats,
    progress: Arc<Progress>,
    is_several: bool,
}

impl Query<'_> {
    /// Loads a whole input and answers the query on it.
    fn whole(&self, input: &Input, turn: &mut Turn<'_>) {
        let loaded = match self.stats.load.time(|| self.loader.load(input)) {
            Ok(loaded) => loaded,
            Err(error) => return turn.report(&error),
        };
        let document = loaded.document();
        document
            .iter()
            .flat_map(|document| document.warnings())
            .for_each(|warning| turn.report(warning));
        if let Some(item) = loaded.item() {
            let answer = || self.answer(Some(input), document, Some(item), turn);
            match (input, document) {
                (Input::File(path), Some(document)) if !self.args.expression.no_files => {
                    CommandHost::lending(path, document, answer)
                }
                _ => answer(),
            }
        }
        if !self.is_several && !self.args.watch {
            // The system frees it all at once when the process ends.
            std::mem::forget(loaded);
        }
    }

    fn answer(
        &self,
        input: Option<&Input>,
        document: Option<&Document>,
        item: Option<Item>,
        turn: &mut Turn<'_>,
    ) {
        let root = document.and_then(Document::root_element);
        let xpath = match self.stats.compile.time(|| self.expression.for_root(root.as_ref())) {
            Ok(xpath) => xpath,
            Err(error) => {
                let error = expression::with_namespace_from(document, error);
                return turn.report_once(&self.naming(input, error));
            }
        };
        xpath.warnings().iter().for_each(|warning| turn.report_once(warning));
        match self.evaluate_and_print(&xpath, item, input, turn) {
            Ok(result) => {
                let doubts = document.map(|document| expression::doubts(&xpath, document, &result));
                let searched = document.filter(|_| result.is_empty());
                let slip = searched.and_then(|document| slips::relative_start(&xpath, document));
                doubts.iter().flatten().chain(&slip).for_each(|warning| turn.report_once(warning));
            }
            Err(error) => {
                if error.code() == TIMEOUT {
                    turn.stop_run();
                }
                turn.report(&self.naming(input, error));
            }
        }
    }

    fn evaluate_and_print(
        &self,
        xpath: &XPath,
        item: Option<Item>,
        input: Option<&Input>,
        turn: &mut Turn<'_>,
    ) -> Result<Sequence, Diagnostic> {
        let context = &self.expression.scope.context;
        let result = self.stats.time_evaluations(self.args.repeat, || {
            let result: Sequence = xpath.evaluate_with(item.as_ref(), context)?;
            if self.args.stats {
                // A lazy result is not done until each of its items has been made.
                result.iter().for_each(|item| drop(black_box(item)));
            }
            Ok(result)
        })?;
        let source = xpath.source();
        let printed = self.printer.print(&result, input, turn);
        printed.map_err(|fault| fault.at(source.locate(0..source.text().trim_end().len())))?;
        Ok(result)
    }

    /// Says which of several inputs an error in the expression arose with.
    fn naming(&self, input: Option<&Input>, error: Diagnostic) -> Diagnostic {
        let Some(input) = input.filter(|_| self.is_several) else { return error };
        let place = error.primary().clone();
        let note = format!("the input is `{}`", input.name());
        Fault::from(error).with_note(note).with_detail("input", input.name()).at(place)
    }

    fn out_of_time(&self) -> Diagnostic {
        let seconds = self.args.expression.timeout.unwrap_or_default().as_secs_f64();
        fault!(WEAVER_EVAL_TIMEOUT, "the run did not end within {seconds} s")
            .with_hint("allow more with `--timeout`")
            .at(usage::place("--timeout"))
    }
}
