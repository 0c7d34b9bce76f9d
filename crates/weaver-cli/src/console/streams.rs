//! The two output streams, and the progress bar that shares a terminal with them.

use std::io::{self, ErrorKind, IsTerminal, Write};

use indicatif::ProgressBar;
use weaver_xpath::{Location, fault};

use super::{Reporter, Status};

const BUFFER_BYTES: usize = 64 << 10;

#[derive(Default)]
pub(super) struct Streams {
    buffer: Vec<u8>,
    pub(super) status: Status,
    pub(super) bar: Option<ProgressBar>,
    /// Whether the last byte written leaves a line open, which the bar would overwrite.
    pub(super) is_in_line: bool,
}

impl Streams {
    pub(super) fn write(&mut self, bytes: &[u8], reporter: Reporter) {
        if self.buffer.len() + bytes.len() > BUFFER_BYTES {
            self.flush(reporter);
        }
        if bytes.len() >= BUFFER_BYTES {
            self.send(bytes, reporter);
        } else {
            self.buffer.extend_from_slice(bytes);
        }
    }

    pub(super) fn flush(&mut self, reporter: Reporter) {
        if !self.buffer.is_empty() {
            let mut buffer = std::mem::take(&mut self.buffer);
            self.send(&buffer, reporter);
            buffer.clear();
            self.buffer = buffer;
        }
    }

    /// Writes to standard error, after the results so far. Its own failure has nowhere to go.
    pub(super) fn say(&mut self, text: &str, reporter: Reporter) {
        self.flush(reporter);
        self.hide_bar();
        _ = io::stderr().write_all(text.as_bytes());
    }

    pub(super) fn hide_bar(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    /// Once output fails no further work is of use, and other threads may be blocked in a read.
    /// So the process ends here.
    fn send(&mut self, bytes: &[u8], reporter: Reporter) {
        let mut out = io::stdout().lock();
        if reporter.is_watched() && out.is_terminal() {
            self.hide_bar();
            self.is_in_line = !bytes.ends_with(b"\n");
        }
        let Err(error) = out.write_all(bytes).and_then(|()| out.flush()) else { return };
        self.hide_bar();
        if error.kind() == ErrorKind::BrokenPipe {
            std::process::exit(self.status.exit_code().into());
        }
        let reason = crate::input::reason(&error);
        let fault = fault!(WEAVER_OUTPUT_FAILED, "cannot write the results: {reason}");
        reporter.die(&fault.at(Location::named("<stdout>")));
    }
}
