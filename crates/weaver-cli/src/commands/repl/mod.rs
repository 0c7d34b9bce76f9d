//! `weaver repl`.

mod completion;
mod session;

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Editor};
use weaver_xpath::{Cancellation, Diagnostic, fault};

use crate::args::ReplArgs;
use crate::console::{Console, lock};
use crate::input::Input;
use session::Session;

const HISTORY_LINES: usize = 1000;

pub fn run(args: &ReplArgs, console: &Console) -> Result<(), Diagnostic> {
    let mut session = Session::new(args, console)?;
    let is_interactive = io::stdin().is_terminal();
    let history = history_file().filter(|_| is_interactive);
    let mut editor = editor().map_err(unreadable)?;
    editor.set_helper(Some(session.vocabulary()));
    if let Some(file) = &history {
        // There is none before the first use, and the prompt works without.
        _ = editor.load_history(file);
    }
    if is_interactive {
        console.turn().say("Type an XPath expression, :help for more, or Ctrl-D to leave.");
    }

    let running = Arc::new(Mutex::new(Cancellation::new()));
    let handler = {
        let running = Arc::clone(&running);
        move || {
            let running = lock(&running);
            // A second Ctrl-C ends what the first could not, such as a read that blocks.
            if running.is_cancelled() {
                std::process::exit(130);
            }
            running.cancel();
        }
    };
    // Without the handler, Ctrl-C ends the process as usual.
    _ = ctrlc::set_handler(handler);

    loop {
        let cancellation = Cancellation::new();
        *lock(&running) = cancellation.clone();
        let line = match editor.readline(if is_interactive { "xpath> " } else { "" }) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(error) => return Err(unreadable(error)),
        };
        if let Some(file) = &history {
            _ = editor.append_history(file);
        }
        // A mistake at the prompt is no failure of the command, so each line has its own console.
        let line_console = Console::new(console.reporter());
        let next = session.handle(line.trim(), &cancellation, &line_console);
        let next = next.unwrap_or_else(|error| {
            line_console.report(&error);
            ControlFlow::Continue(())
        });
        line_console.flush();
        if session.take_change() {
            editor.set_helper(Some(session.vocabulary()));
        }
        if next.is_break() {
            break;
        }
    }
    console.turn().succeed();
    Ok(())
}

fn editor() -> rustyline::Result<Editor<completion::Vocabulary, DefaultHistory>> {
    let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List);
    Editor::with_config(config.max_history_size(HISTORY_LINES)?.build())
}

/// `$WEAVER_HISTORY`, where empty means none, or else a file in the user's folder for state.
fn history_file() -> Option<PathBuf> {
    if let Some(file) = std::env::var_os("WEAVER_HISTORY") {
        return (!file.is_empty()).then(|| file.into());
    }
    let state = std::env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty());
    let state =
        state.map(PathBuf::from).or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    let folder = state?.join("weaver");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}

fn unreadable(error: ReadlineError) -> Diagnostic {
    fault!(WEAVER_INPUT_UNREADABLE, "cannot read the next line: {error}").at(Input::Stdin.place())
}
