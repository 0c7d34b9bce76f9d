//! Queries on XML of any size, one record at a time and in constant memory.
//!
//! ```
//! use weaver_xpath::stream::{RecordPath, Records};
//! use weaver_xpath::{Compiler, ParseOptions, Source};
//!
//! let xml = "<log host='a'><entry>up</entry><entry>down</entry></log>";
//! let line = Compiler::new().compile_for_records(&Source::new("line", "../@host || ' ' || ."))?;
//! let path = RecordPath::new("/log/entry")?;
//!
//! let mut lines = Vec::new();
//! for record in Records::new(xml.as_bytes(), "log.xml", &path, &ParseOptions::new()) {
//!     lines.push(line.evaluate::<String>(&record?.into_node())?);
//! }
//! assert_eq!(lines, ["a up", "a down"]);
//! # Ok::<(), weaver_xpath::Diagnostic>(())
//! ```
//!
//! A record has its own subtree, and of its ancestors only the names, attributes and namespaces.
//! [`Compiler::compile_for_records`](crate::Compiler::compile_for_records) refuses an expression
//! that could need more.

use std::fmt;
use std::io::Read;

pub use weaver_xml::stream::RecordPath;

use crate::{Diagnostic, Node, ParseOptions};

/// An element that a [`RecordPath`] matched. It can be sent to another thread.
pub struct Record(weaver_xml::stream::Record);

impl Record {
    /// The element, in a small document of its own where its ancestors have no other children.
    ///
    /// This does the copying, so call it on the thread that will use the node. The node shares the
    /// piece of input that it was read in, and keeps that in memory.
    pub fn into_node(self) -> Node {
        Node(self.0.into_node())
    }
}

impl fmt::Debug for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The records of a document, in order. A match inside a record is only a part of it.
///
/// The whole input is checked, as when it is loaded. The records that end before a fault come
/// first, then the error, and then nothing.
pub struct Records<R>(weaver_xml::stream::Records<R>);

impl<R: Read> Records<R> {
    /// Reads nothing yet. `name` is what diagnostics call the input, which needs no buffering.
    pub fn new(reader: R, name: &str, path: &RecordPath, options: &ParseOptions) -> Self {
        Self(weaver_xml::stream::Records::new(reader, name, path, options))
    }

    /// As `next`, but gives `None` rather than read more, which could block. The records of one
    /// read make a good batch for a worker thread.
    pub fn next_ready(&mut self) -> Option<Result<Record, Diagnostic>> {
        Some(self.0.next_ready()?.map(Record))
    }

    /// The warnings so far. Once the input is over, one of them says so if nothing matched.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.0.warnings()
    }
}

impl<R: Read> Iterator for Records<R> {
    type Item = Result<Record, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(Record))
    }
}

impl<R: Read> std::iter::FusedIterator for Records<R> {}

impl<R> fmt::Debug for Records<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
