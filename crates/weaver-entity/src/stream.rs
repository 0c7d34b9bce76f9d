//! A document in pieces.

use std::sync::Arc;

use weaver_diag::{Diagnostic, Position, Source};

use crate::boundary::{content_end, prolog_end};
use crate::expand::{Expander, without_declarations};
use crate::input::{self, Declaration, Decoder, Kind};
use crate::prolog::{self, Layout};
use crate::session::Session;
use crate::{Dtd, Options, Result};

/// Unfinished markup longer than this is looked at again only when it has doubled, which keeps
/// the work linear however small the pieces are.
const RETRY_FREELY_BELOW: usize = 4096;

/// Preprocesses a document of any size, piece by piece.
///
/// Bytes go in, cut anywhere. Windows of expanded text come out, which locate their text in the
/// whole file. They hold no XML declaration or DOCTYPE, and never end inside a tag, comment,
/// processing instruction, CDATA section, reference, CR LF or `]]>`.
///
/// ```
/// use weaver_entity::{Options, Policy, Stream};
///
/// let options = Options::new().policy(Policy::CustomMap).entity("mill", "Weir Mill");
/// let mut stream = Stream::new("label.xml", None, &options);
/// let mut xml = String::new();
/// for piece in [Some("<label>At &mi"), Some("ll;</label>"), None] {
///     match piece {
///         Some(piece) => stream.push(piece.as_bytes()),
///         None => stream.finish(),
///     }
///     while let Some(window) = stream.next_window()? {
///         xml.push_str(window.text());
///     }
/// }
/// assert_eq!(xml, "<label>At Weir Mill</label>");
/// # Ok::<(), weaver_entity::Diagnostic>(())
/// ```
pub struct Stream {
    name: Arc<str>,
    /// Until the prolog has been read, it has no declarations.
    expander: Expander,
    /// Known once the first bytes have been seen.
    decoder: Option<Decoder>,
    /// Waits here until the rest of the prolog has come.
    declaration: Option<Declaration>,
    /// What has not been given out: raw bytes until there is a decoder, and then unchecked UTF-8.
    pending: Vec<u8>,
    position: Position,
    retry_at: usize,
    is_finished: bool,
    failure: Option<Diagnostic>,
}

impl Stream {
    /// Starts a document, as for [`preprocess`](crate::preprocess).
    pub fn new(name: &str, base_uri: Option<&str>, options: &Options) -> Self {
        Self {
            name: name.into(),
            expander: Expander::new(Session::new(base_uri, options), Arc::default()),
            decoder: None,
            declaration: None,
            pending: Vec::new(),
            position: Position::START,
            retry_at: 0,
            is_finished: false,
            failure: None,
        }
    }

    /// Adds the next bytes. After [`finish`](Self::finish) or an error, they are ignored.
    pub fn push(&mut self, bytes: &[u8]) {
        if self.is_finished || self.failure.is_some() {
            return;
        }
        self.expander.session.budget.input += bytes.len() as u64;
        match &mut self.decoder {
            Some(decoder) => decoder.decode(bytes, false, &mut self.pending),
            None => self.pending.extend_from_slice(bytes),
        }
    }

    /// Marks the end of the input. The last windows are still to be taken.
    pub fn finish(&mut self) {
        if let Some(decoder) = self.decoder.as_mut().filter(|_| !self.is_finished) {
            decoder.decode(&[], true, &mut self.pending);
        }
        self.is_finished = true;
    }

    /// The next window, or `None` if more bytes are needed or the document is over. The sound text
    /// before a fault comes out first, and the error then stays.
    pub fn next_window(&mut self) -> Result<Option<Source>> {
        loop {
            if let Some(failure) = &self.failure {
                return Err(failure.clone());
            }
            if self.pending.len() < self.retry_at && !self.is_finished {
                return Ok(None);
            }
            self.retry_at = 0;
            match self.advance() {
                Ok(Some(window)) if window.text().is_empty() => {}
                Ok(Some(window)) => return Ok(Some(window)),
                Ok(None) => {
                    if self.pending.len() > RETRY_FREELY_BELOW {
                        self.retry_at = self.pending.len() * 2;
                    }
                    return Ok(None);
                }
                Err(error) => self.failure = Some(error),
            }
        }
    }

    /// What the DTD declared. It is empty until the first window has come out.
    pub fn dtd(&self) -> &Arc<Dtd> {
        &self.expander.declarations.facts
    }

    /// The warnings so far.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.expander.session.warnings
    }

    fn advance(&mut self) -> Result<Option<Source>> {
        if self.decoder.is_none() && !self.open()? {
            return Ok(None);
        }
        let all = self.is_finished.then_some(self.pending.len());
        if self.declaration.is_some() {
            return prolog_end(&self.pending).or(all).map(|end| self.prolog(end)).transpose();
        }
        match all.unwrap_or_else(|| content_end(&self.pending)) {
            0 if self.is_finished => self.expander.check_end_of_document().map(|()| None),
            0 => Ok(None),
            end => self.content(end).map(Some),
        }
    }

    /// Chooses the decoder, if enough bytes have come.
    fn open(&mut self) -> Result<bool> {
        // In UTF-16, one more byte belongs to the `>`.
        let has_head =
            memchr::memchr(b'>', &self.pending).is_some_and(|at| at + 1 < self.pending.len());
        if !self.is_finished && (!has_head || self.pending.len() < 4) {
            return Ok(false);
        }
        let session = &mut self.expander.session;
        let mut opening = input::open(&self.pending, &self.name, Kind::Document, &session.options)?;
        session.warnings = opening.warnings;
        let raw = std::mem::take(&mut self.pending);
        opening.decoder.decode(&raw[opening.mark_length..], self.is_finished, &mut self.pending);
        self.decoder = Some(opening.decoder);
        self.declaration = Some(opening.declaration);
        Ok(true)
    }

    fn prolog(&mut self, end: usize) -> Result<Source> {
        // With the first character after it, the reader can say what it found there.
        let next = self.pending.get(end).filter(|byte| byte.is_ascii()).map_or(0, |_| 1);
        let checked = input::check(self.pending[..end + next].to_vec())
            .map_err(|(bytes, at)| self.blame(&bytes, at))?;
        let source = Source::new(self.name.clone(), checked.text);
        let declaration = self.declaration.take().unwrap_or_default();
        let mut session = self.expander.session.clone();
        let prolog = prolog::read(&mut session, &source, &declaration, Kind::Document)?;
        self.expander = Expander::new(session, prolog.declarations);
        self.expander.check_defaults()?;

        let end = prolog.layout.end;
        self.position = self.position.after(&source.text()[..end]);
        self.pending.drain(..end);
        Ok(without_declarations(&source, &prolog.layout, end))
    }

    fn content(&mut self, end: usize) -> Result<Source> {
        let rest = self.pending.split_off(end);
        let checked = match input::check(std::mem::replace(&mut self.pending, rest)) {
            Ok(checked) => checked,
            Err((bytes, at)) => return self.stop_before(&bytes[..at], self.blame(&bytes, at)),
        };
        let window = Source::window(self.name.clone(), Arc::new(checked.text), self.position);
        let budget = self.expander.session.budget;
        match self.expander.expand(&window, &Layout::default(), checked.last_reference.is_some()) {
            Ok(expanded) => {
                self.position = self.position.after(window.text());
                Ok(expanded.unwrap_or(window))
            }
            Err(error) => {
                let input = self.expander.session.budget.input;
                self.expander.session.budget = budget;
                self.expander.session.budget.input = input;
                self.stop_before(&window.text().as_bytes()[..self.expander.progress], error)
            }
        }
    }

    /// Gives out the bytes before a fault, and keeps the error for the next call.
    fn stop_before(&mut self, sound: &[u8], error: Diagnostic) -> Result<Source> {
        self.pending = sound[..content_end(sound)].to_vec();
        if self.pending.is_empty() {
            return Err(error);
        }
        self.failure = Some(error);
        self.content(self.pending.len())
    }

    fn blame(&self, bytes: &[u8], at: usize) -> Diagnostic {
        let decoder = self.decoder.as_ref().expect("text is checked after it is decoded");
        decoder.blame(bytes, at, &self.name, self.position)
    }
}

impl std::fmt::Debug for Stream {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Stream").field(&self.name).finish()
    }
}
