use std::fmt;

use weaver_xpath::{Cancellation, Diagnostic, Severity};

use super::{Batch, Console, MAX_WAITING_BYTES, Message, Status, lock};

/// Output is passed on in pieces of about this size, so a long result is never held whole.
const PIECE_BYTES: usize = 64 << 10;
/// What counts as said is forgotten past this many messages, so memory is bounded.
const MAX_REMEMBERED: usize = 4096;

/// One piece of work's place in the output.
pub struct Turn<'c> {
    console: &'c Console,
    number: u64,
    batch: Batch,
    pass_on_at: usize,
    ration: Option<Ration>,
    is_cut_short: bool,
}

/// How much more may be printed, unless the user cancels first.
pub struct Ration {
    pub lines: usize,
    pub bytes: usize,
    pub cancellation: Cancellation,
}

impl Ration {
    /// Takes as much of `text` as there is room for, in whole characters.
    fn take<'t>(&mut self, text: &'t [u8]) -> &'t [u8] {
        let mut length = 0;
        for byte in text {
            let continues_character = byte & 0xc0 == 0x80;
            if (self.lines == 0 || self.bytes == 0) && !continues_character {
                break;
            }
            self.bytes = self.bytes.saturating_sub(1);
            self.lines -= usize::from(*byte == b'\n');
            length += 1;
        }
        &text[..if self.cancellation.is_cancelled() { 0 } else { length }]
    }
}

impl<'c> Turn<'c> {
    pub(super) fn new(console: &'c Console, number: u64) -> Self {
        Self {
            console,
            number,
            batch: Batch::default(),
            pass_on_at: PIECE_BYTES,
            ration: None,
            is_cut_short: false,
        }
    }

    #[inline]
    pub fn write(&mut self, mut bytes: &[u8]) {
        if self.ration.is_some() {
            bytes = self.within_ration(bytes);
        }
        self.batch.output.extend_from_slice(bytes);
        if self.batch.output.len() >= self.pass_on_at {
            self.pass_on();
        }
    }

    pub fn ration(&mut self, ration: Ration) {
        self.ration = Some(ration);
    }

    /// Whether output has been dropped for lack of ration, so that making more is of no use.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    #[cold]
    fn within_ration<'t>(&mut self, bytes: &'t [u8]) -> &'t [u8] {
        let Some(ration) = self.ration.as_mut().filter(|_| !self.is_cut_short) else { return &[] };
        let allowed = ration.take(bytes);
        if allowed.len() == bytes.len() {
            return bytes;
        }
        self.is_cut_short = true;
        self.batch.output.extend_from_slice(allowed);
        if self.console.reporter.colors_results() {
            self.batch.output.extend_from_slice(crate::output::RESET.as_bytes());
        }
        "…\n".as_bytes()
    }

    /// Lets out what has been written, if all earlier work is done.
    pub fn pass_on(&mut self) {
        let must_wait = self.batch.output.len() >= MAX_WAITING_BYTES;
        self.console.offer(self.number, &mut self.batch, must_wait);
        self.pass_on_at = self.batch.output.len() + PIECE_BYTES;
    }

    /// Waits until all earlier work is done.
    pub fn wait(&mut self) {
        self.console.offer(self.number, &mut self.batch, true);
    }

    /// Notes that there is a result.
    pub fn succeed(&mut self) {
        self.batch.status = self.batch.status.max(Status::Success);
    }

    /// Makes this the last work whose output is printed.
    pub fn stop_run(&mut self) {
        self.batch.is_last = true;
    }

    pub fn is_stopped(&self) -> bool {
        self.batch.is_last || self.console.is_stopped()
    }

    /// Prints an error or a warning, with those that were found along with it.
    pub fn report(&mut self, diagnostic: &Diagnostic) {
        self.add(diagnostic, None);
    }

    /// As [`report`](Self::report), for what many inputs may have in common.
    pub fn report_once(&mut self, diagnostic: &Diagnostic) {
        let key = diagnostic.to_string();
        let mut said = lock(&self.console.said);
        if said.len() > MAX_REMEMBERED {
            said.clear();
        }
        let is_new = !said.contains(&key)
            && !self.batch.messages.iter().any(|message| message.once_key.as_ref() == Some(&key));
        drop(said);
        if is_new {
            self.add(diagnostic, Some(key));
        }
    }

    /// Prints a line on standard error.
    pub fn say(&mut self, line: &str) {
        self.add_text(format!("{line}\n"), None);
    }

    fn add(&mut self, diagnostic: &Diagnostic, once_key: Option<String>) {
        if diagnostic.all().any(|each| each.severity() == Severity::Error) {
            self.batch.status = Status::Failure;
        }
        self.add_text(self.console.reporter.render(diagnostic), once_key);
    }

    fn add_text(&mut self, text: String, once_key: Option<String>) {
        self.batch.messages.push(Message { offset: self.batch.output.len(), text, once_key });
        self.pass_on();
    }
}

impl fmt::Write for Turn<'_> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.write(text.as_bytes());
        if self.is_cut_short { Err(fmt::Error) } else { Ok(()) }
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.console.finish(self.number, std::mem::take(&mut self.batch));
    }
}
