//! Reads XML of any size one record at a time, in constant memory.
//!
//! ```
//! use weaver_xml::ParseOptions;
//! use weaver_xml::stream::{RecordPath, Records};
//!
//! let xml = "<log host='a'><entry>up</entry><entry>down</entry></log>";
//! let path = RecordPath::new("/log/entry")?;
//! let mut lines = Vec::new();
//! for record in Records::new(xml.as_bytes(), "log.xml", &path, &ParseOptions::new()) {
//!     let entry = record?.into_node();
//!     let host = entry.as_ref().parent().and_then(|log| log.attribute("", "host"));
//!     lines.push(format!("{} {}", host.unwrap(), entry.as_ref().string_value()));
//! }
//! assert_eq!(lines, ["a up", "a down"]);
//! # Ok::<(), weaver_diag::Diagnostic>(())
//! ```

// The input is loaded in rounds. The text of a round is the start tags that are still open, the
// beginning of a record that the last round did not finish, and what has been read since. So the
// ordinary scanner makes an ordinary tree of it, and the records are cut out of that.

mod matcher;
mod path;
mod pieces;
mod rounds;

use std::collections::VecDeque;
use std::fmt;
use std::io::{ErrorKind, Read};

use weaver_diag::{Diagnostic, Location, fault};
use weaver_entity::Stream;
use weaver_xdm::{Cutting, Node};

pub use path::RecordPath;
use rounds::Rounds;

use crate::ParseOptions;

/// Small enough that a round's text and tree stay in the processor's second cache.
const READ_SIZE: usize = 64 << 10;

/// An element that a [`RecordPath`] matched, with all that it holds. It can be sent to another
/// thread.
pub struct Record(Cutting);

impl Record {
    /// The element, in a document of its own. Its ancestors are there with their names, attributes
    /// and namespaces, but with no other children.
    ///
    /// This does the copying, so call it on the thread that will use the node. The node shares the
    /// piece of input that it was read in, and keeps that in memory.
    pub fn into_node(self) -> Node {
        self.0.cut()
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Record").field(&self.0.element().location()).finish()
    }
}

/// The records of a document, in order. A match inside a record is only a part of it.
///
/// The whole input is checked as by [`parse`](crate::parse). The records that end before a fault
/// come first, then the error, and then nothing.
pub struct Records<R> {
    reader: R,
    buffer: Box<[u8]>,
    entities: Stream,
    rounds: Rounds,
    ready: VecDeque<Record>,
    /// Waits until the records before it have been taken.
    failure: Option<Diagnostic>,
    is_over: bool,
    warnings: Vec<Diagnostic>,
}

impl<R: Read> Records<R> {
    /// Reads nothing yet. `name` is what diagnostics call the input, which needs no buffering.
    pub fn new(reader: R, name: &str, path: &RecordPath, options: &ParseOptions) -> Self {
        keep_freed_memory();
        let base_uri = options.effective_base_uri().map(|uri| &**uri);
        Self {
            reader,
            buffer: vec![0; READ_SIZE].into(),
            entities: Stream::new(name, base_uri, &options.entities),
            rounds: Rounds::new(name, path, options),
            ready: VecDeque::new(),
            failure: None,
            is_over: false,
            warnings: Vec::new(),
        }
    }

    /// As `next`, but gives `None` rather than read more, which could block.
    pub fn next_ready(&mut self) -> Option<Result<Record, Diagnostic>> {
        self.ready.pop_front().map(Ok).or_else(|| self.failure.take().map(Err))
    }

    /// The warnings so far. Once the input is over, one of them says so if nothing matched.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    fn advance(&mut self) -> Result<(), Diagnostic> {
        let outcome = self.read();
        let known = self.warnings.len();
        self.warnings.extend_from_slice(self.entities.warnings().get(known..).unwrap_or_default());
        let is_last = matches!(outcome, Ok(0));
        if is_last || outcome.is_err() || self.rounds.is_due() {
            self.rounds.run(self.entities.dtd(), is_last, &mut self.ready)?;
        }
        if is_last {
            self.is_over = true;
            self.warnings.extend(self.rounds.no_match_warning());
        }
        outcome.map(drop)
    }

    /// Reads once, and passes on the text that this completes.
    fn read(&mut self) -> Result<usize, Diagnostic> {
        let count = loop {
            match self.reader.read(&mut self.buffer) {
                Ok(count) => break count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(unreadable(error, self.rounds.end())),
            }
        };
        match count {
            0 => self.entities.finish(),
            _ => self.entities.push(&self.buffer[..count]),
        }
        while let Some(window) = self.entities.next_window()? {
            self.rounds.push(window)?;
        }
        Ok(count)
    }
}

/// glibc gives memory back to the system whenever more is free than twice the largest block that it
/// has seen freed. Each round would then fault its pages in again, which takes a third of the time.
/// Freeing one large block, never touched, moves that threshold out of the way.
fn keep_freed_memory() {
    if cfg!(target_env = "gnu") {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(4 << 20)));
    }
}

fn unreadable(error: std::io::Error, place: Location) -> Diagnostic {
    fault!(WEAVER_INPUT_UNREADABLE, "cannot read any more of the input").with_cause(error).at(place)
}

impl<R: Read> Iterator for Records<R> {
    type Item = Result<Record, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() && !self.is_over {
            if let Err(error) = self.advance() {
                (self.failure, self.is_over) = (Some(error), true);
            }
        }
        self.next_ready()
    }
}

impl<R: Read> std::iter::FusedIterator for Records<R> {}

impl<R> fmt::Debug for Records<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Records").field(&self.entities).finish()
    }
}

const _: () = {
    const fn crosses_threads<T: Send>() {}
    crosses_threads::<(Record, Records<&[u8]>)>();
};
