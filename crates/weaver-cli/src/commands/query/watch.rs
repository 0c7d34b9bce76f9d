//! `--watch`. It watches folders, not files, since an editor may save by renaming a new file over
//! the old one.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use ignore::overrides::Override;
use notify::event::{CreateKind, ModifyKind, RemoveKind};
use notify::{Event, EventKind, RecursiveMode, Watcher};
use weaver_xpath::{Diagnostic, fault};

use crate::args::{QueryArgs, usage};
use crate::console::{Console, Reporter};
use crate::input::{Files, Input};

/// One save is often several changes, so a run starts after this long without one.
const QUIET: Duration = Duration::from_millis(50);
/// A file that never stops changing still gets a run this often.
const MAX_DELAY: Duration = Duration::from_secs(1);

pub fn run(args: &QueryArgs, files: &Files, console: &Console) -> Result<(), Diagnostic> {
    let input = &args.input;
    let paths: Vec<&PathBuf> = (files.paths().iter().chain(&args.from_file))
        .chain(input.entity_map.iter().chain(&input.dtd).chain(&input.catalog))
        .collect();
    let reads_stdin = paths.iter().any(|path| Input::named(path) == Input::Stdin);
    if reads_stdin || paths.is_empty() || (files.paths().is_empty() && !args.no_input) {
        let fault = usage::fault("`--watch` needs files, and cannot read standard input again");
        return Err(fault.at(usage::place("--watch")));
    }
    if args.first.is_none() && args.from_file.is_none() {
        return super::run_once(args, files, console);
    }

    let (sender, events) = mpsc::channel();
    let mut watcher =
        notify::recommended_watcher(sender).map_err(|error| failed(paths[0], &error))?;
    let targets = Targets::new(&paths, files)?;
    for (folder, mode) in targets.folders_to_watch() {
        watcher.watch(folder, mode).map_err(|error| failed(folder, &error))?;
    }
    loop {
        run_and_report(args, files, console.reporter());
        if !targets.wait_for_change(&events) {
            return Err(failed(paths[0], &"the system sends no more changes"));
        }
        if console.reporter().is_watched() {
            console.turn().say("---");
        }
    }
}

/// Each run has a console of its own, so that what was said once is said again.
fn run_and_report(args: &QueryArgs, files: &Files, reporter: Reporter) {
    let console = Console::new(reporter);
    if let Err(error) = super::run_once(args, files, &console) {
        console.report(&error);
    }
    console.flush();
}

#[derive(Default)]
struct Targets {
    files: Vec<PathBuf>,
    folders: Vec<(PathBuf, Override)>,
}

impl Targets {
    fn new(paths: &[&PathBuf], files: &Files) -> Result<Self, Diagnostic> {
        let mut targets = Self::default();
        for path in paths {
            let resolve = |path: &Path| {
                Path::new(".").join(path).canonicalize().map_err(|error| failed(path, &error))
            };
            match (path.parent(), path.file_name()) {
                (Some(parent), Some(name)) if !path.is_dir() => {
                    // A link can change, and so can what it leads to.
                    targets.files.push(resolve(parent)?.join(name));
                    targets.files.extend(path.canonicalize());
                }
                _ => {
                    let folder = resolve(path)?;
                    targets.folders.push((folder.clone(), files.matcher(&folder)?));
                }
            }
        }
        Ok(targets)
    }

    fn folders_to_watch(&self) -> Vec<(&Path, RecursiveMode)> {
        let is_covered =
            |path: &Path| self.folders.iter().any(|(folder, _)| path.starts_with(folder));
        let mut parents: Vec<_> = self.files.iter().filter_map(|file| file.parent()).collect();
        parents.retain(|parent| !is_covered(parent));
        parents.sort_unstable();
        parents.dedup();
        let whole =
            self.folders.iter().map(|(folder, _)| (folder.as_path(), RecursiveMode::Recursive));
        whole
            .chain(parents.into_iter().map(|parent| (parent, RecursiveMode::NonRecursive)))
            .collect()
    }

    fn wait_for_change(&self, events: &Receiver<notify::Result<Event>>) -> bool {
        // An error means that changes may have been missed.
        if !events.iter().any(|event| event.ok().is_none_or(|event| self.is_touched_by(&event))) {
            return false;
        }
        let start = Instant::now();
        while start.elapsed() < MAX_DELAY && events.recv_timeout(QUIET).is_ok() {}
        true
    }

    fn is_touched_by(&self, event: &Event) -> bool {
        let may_be_folder = |path: &Path| match event.kind {
            EventKind::Create(CreateKind::Folder) | EventKind::Remove(RemoveKind::Folder) => true,
            EventKind::Modify(ModifyKind::Name(_)) => path.is_dir() || path.extension().is_none(),
            _ => false,
        };
        let is_target = |path: &PathBuf| {
            self.files.contains(path)
                || self.folders.iter().any(|(folder, matcher)| {
                    path.starts_with(folder)
                        && (may_be_folder(path) || matcher.matched(path, false).is_whitelist())
                })
        };
        // Our own reads come back as events of access.
        event.need_rescan() || (!event.kind.is_access() && event.paths.iter().any(is_target))
    }
}

fn failed(path: &Path, reason: &dyn std::fmt::Display) -> Diagnostic {
    let input = Input::named(path);
    fault!(WEAVER_INPUT_UNREADABLE, "cannot watch `{}`: {reason}", input.name()).at(input.place())
}
