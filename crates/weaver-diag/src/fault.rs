use std::borrow::Cow;
use std::error::Error;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::Report;
use crate::{Diagnostic, Label, Location, Phase, Severity, Suggestion};

/// Frames past this many are only counted, so endless recursion gives a short message.
const MAX_FRAMES: usize = 16;

/// Makes a [`Fault`] from a code and a format string.
///
/// ```
/// let fault = weaver_diag::fault!(FOAR0001, "cannot divide {} by zero", 7);
/// assert_eq!(fault.code(), "FOAR0001");
/// ```
#[macro_export]
macro_rules! fault {
    ($code:ident, $($message:tt)+) => {
        $crate::Fault::new(stringify!($code), format!($($message)+))
    };
}

/// A problem that may not know its place yet. [`Fault::at`] makes it a [`Diagnostic`].
///
/// A diagnostic converts back with `From` and keeps its place, so it can pass through code that
/// deals in faults, or gain more labels on the way out.
#[derive(Clone)]
pub struct Fault(Box<Report>);

impl Fault {
    /// An error with this code and message.
    #[cold]
    pub fn new(code: impl Into<Cow<'static, str>>, message: impl Into<String>) -> Self {
        Self(Box::new(Report {
            code: code.into(),
            severity: Severity::Error,
            phase: None,
            message: message.into(),
            primary: None,
            label: String::new(),
            related: Vec::new(),
            frames: Vec::new(),
            omitted_frames: 0,
            details: Vec::new(),
            notes: Vec::new(),
            suggestions: Vec::new(),
            causes: Vec::new(),
            source_error: None,
            further: Vec::new(),
            operand: None,
            within: None,
        }))
    }

    /// The code.
    pub fn code(&self) -> &str {
        &self.0.code
    }

    /// The message.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Gives the fault its place. One that has a place keeps it, since the innermost is the smallest.
    #[cold]
    pub fn at(mut self, mut location: Location) -> Diagnostic {
        if self.0.primary.is_none() {
            self.0.related.splice(0..0, location.take_trail());
            self.0.primary = Some(location);
        }
        Diagnostic(self.0)
    }

    /// Makes it a warning.
    pub fn warning(mut self) -> Self {
        self.0.severity = Severity::Warning;
        self
    }

    /// Sets the phase, which otherwise follows from the code.
    #[doc(hidden)]
    pub fn in_phase(mut self, phase: Phase) -> Self {
        self.0.phase = Some(phase);
        self
    }

    /// Replaces the code.
    #[doc(hidden)]
    pub fn with_code(mut self, code: impl Into<Cow<'static, str>>) -> Self {
        self.0.code = code.into();
        self
    }

    /// Replaces the message.
    #[doc(hidden)]
    pub fn with_message(mut self, message: impl Into<String>) -> Self {
        self.0.message = message.into();
        self
    }

    /// Sets the few words that stand beside the primary span.
    pub fn with_label(mut self, label: impl Into<String>) -> Self {
        self.0.label = label.into();
        self
    }

    /// Adds another place that helps to explain it.
    pub fn with_related(mut self, location: Location, message: impl Into<String>) -> Self {
        self.0.related.push(Label::new(location, message));
        self
    }

    /// Adds the next call outward, by its place and the function's name.
    #[doc(hidden)]
    pub fn with_frame(mut self, call: Location, function: impl Into<String>) -> Self {
        if self.0.frames.len() < MAX_FRAMES {
            self.0.frames.push(Label::new(call, function));
        } else {
            self.0.omitted_frames += 1;
        }
        self
    }

    /// Sets a fact for programs to read.
    pub fn with_detail(mut self, key: impl Into<Cow<'static, str>>, value: impl ToString) -> Self {
        let key = key.into();
        self.0.details.retain(|(known, _)| *known != key);
        self.0.details.push((key, value.to_string()));
        self
    }

    /// Adds background that is no way out in itself.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.0.notes.push(note.into());
        self
    }

    /// Adds a way out, in words.
    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        self.suggest(hint.into(), None, None)
    }

    /// Adds a way out that names the API for a program and the flag for the command.
    #[doc(hidden)]
    pub fn with_hint_for(self, library: impl Into<String>, command: impl Into<String>) -> Self {
        self.suggest(library.into(), Some(command.into()), None)
    }

    /// Adds a certain fix: putting `replacement` at `span` removes this problem.
    pub fn with_fix(
        self,
        hint: impl Into<String>,
        span: Location,
        replacement: impl Into<String>,
    ) -> Self {
        self.suggest(hint.into(), None, Some((span, replacement.into())))
    }

    fn suggest(
        mut self,
        message: String,
        command_message: Option<String>,
        edit: Option<(Location, String)>,
    ) -> Self {
        self.0.suggestions.push(Suggestion { message, command_message, edit });
        self
    }

    /// Records the error beneath this one, with its own chain of sources.
    pub fn with_cause(mut self, cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        let cause: Arc<dyn Error + Send + Sync> = cause.into().into();
        let first: &(dyn Error + 'static) = &*cause;
        let chain = std::iter::successors(Some(first), |&error| error.source());
        self.0.causes.extend(chain.map(ToString::to_string));
        self.0.source_error = Some(cause);
        self
    }

    /// Blames the argument or operand at `index`, from 0, so that the caller can point at it.
    /// The first blame stands.
    pub fn in_operand(mut self, index: usize) -> Self {
        self.0.operand.get_or_insert(index);
        self
    }

    /// Blames these bytes of the operand's string value, such as a part of a regex.
    #[doc(hidden)]
    pub fn within(mut self, range: Range<usize>) -> Self {
        self.0.within = Some(range);
        self
    }

    /// Forgets the blame, for a caller whose operands are not the ones that it meant.
    #[doc(hidden)]
    pub fn without_blame(mut self) -> Self {
        (self.0.operand, self.0.within) = (None, None);
        self
    }

    /// Keeps its place as a related span only, so that it can be reported as the fault of the
    /// expression that asked for the file. Any phase that was set goes too.
    #[doc(hidden)]
    pub fn with_place_as_related(mut self) -> Self {
        if let Some(place) = self.0.primary.take() {
            let label = std::mem::take(&mut self.0.label);
            let label = if label.is_empty() { "the problem is here".to_owned() } else { label };
            self.0.related.insert(0, Label::new(place, label));
        }
        self.0.phase = None;
        self
    }

    /// The blamed argument or operand.
    #[doc(hidden)]
    pub fn operand(&self) -> Option<usize> {
        self.0.operand
    }

    /// The blamed bytes of the operand's string value.
    #[doc(hidden)]
    pub fn blamed_range(&self) -> Option<Range<usize>> {
        self.0.within.clone()
    }

    /// Whether it came from a diagnostic, and so has its place already.
    #[doc(hidden)]
    pub fn is_located(&self) -> bool {
        self.0.primary.is_some()
    }
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(diagnostic.0)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.code(), self.message())
    }
}

impl fmt::Debug for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for Fault {}

/// Adds a place to the fault in a result.
#[doc(hidden)]
pub trait At<T> {
    /// Calls `location` only where there is a fault.
    fn at(self, location: impl FnOnce() -> Location) -> Result<T, Diagnostic>;
}

impl<T> At<T> for Result<T, Fault> {
    #[inline]
    fn at(self, location: impl FnOnce() -> Location) -> Result<T, Diagnostic> {
        self.map_err(|fault| fault.at(location()))
    }
}
