use std::borrow::Cow;
use std::error::Error;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::Location;
use crate::wording::printable;

/// Whether a diagnostic stopped the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// There is no result.
    Error,
    /// The result stands, but may not be what was meant.
    Warning,
}

impl Severity {
    /// The name in JSON and in rendered text.
    pub fn as_str(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

/// The stage of the work that found the problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Phase {
    /// Reading options and arguments.
    Usage,
    /// Reading a document.
    Load,
    /// Reading an expression's syntax.
    Parse,
    /// Resolving an expression's names and checking its calls.
    Prepare,
    /// Evaluating an expression.
    Evaluate,
    /// Writing results.
    Serialize,
}

impl Phase {
    /// The name in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Phase::Usage => "usage",
            Phase::Load => "load",
            Phase::Parse => "parse",
            Phase::Prepare => "prepare",
            Phase::Evaluate => "evaluate",
            Phase::Serialize => "serialize",
        }
    }

    fn usual_for(code: &str) -> Phase {
        const PREFIXES: [(&str, Phase); 9] = [
            ("XPST0003", Phase::Parse),
            ("WEAVER_SYNTAX_", Phase::Parse),
            ("XPST", Phase::Prepare),
            ("XQST", Phase::Prepare),
            ("WEAVER_XML_", Phase::Load),
            ("WEAVER_INPUT_", Phase::Load),
            ("WEAVER_USAGE_", Phase::Usage),
            ("WEAVER_OUTPUT_", Phase::Serialize),
            ("SE", Phase::Serialize),
        ];
        let known = PREFIXES.iter().find(|(prefix, _)| code.starts_with(prefix));
        known.map_or(Phase::Evaluate, |&(_, phase)| phase)
    }
}

/// A place, and what it has to do with a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    location: Location,
    message: String,
}

impl Label {
    /// Labels `location` with `message`.
    #[doc(hidden)]
    pub fn new(location: Location, message: impl Into<String>) -> Self {
        Self { location, message: message.into() }
    }

    /// The place.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// What to say there. For a frame, the function's name.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// A way out of a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suggestion {
    pub(crate) message: String,
    pub(crate) command_message: Option<String>,
    pub(crate) edit: Option<(Location, String)>,
}

impl Suggestion {
    /// What to do, in words.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The text to replace, where the fix is certain.
    pub fn span(&self) -> Option<&Location> {
        self.edit.as_ref().map(|(location, _)| location)
    }

    /// What to put in place of [`span`](Self::span).
    pub fn replacement(&self) -> Option<&str> {
        self.edit.as_ref().map(|(_, replacement)| replacement.as_str())
    }
}

/// What a fault and a diagnostic both hold. They share one box, so adding a place costs nothing.
#[derive(Clone)]
pub(crate) struct Report {
    pub(crate) code: Cow<'static, str>,
    pub(crate) severity: Severity,
    pub(crate) phase: Option<Phase>,
    pub(crate) message: String,
    pub(crate) primary: Option<Location>,
    pub(crate) label: String,
    pub(crate) related: Vec<Label>,
    pub(crate) frames: Vec<Label>,
    pub(crate) omitted_frames: usize,
    pub(crate) details: Vec<(Cow<'static, str>, String)>,
    pub(crate) notes: Vec<String>,
    pub(crate) suggestions: Vec<Suggestion>,
    pub(crate) causes: Vec<String>,
    pub(crate) source_error: Option<Arc<dyn Error + Send + Sync>>,
    pub(crate) further: Vec<Diagnostic>,
    pub(crate) operand: Option<usize>,
    pub(crate) within: Option<Range<usize>>,
}

/// A failure or a warning, with its place.
///
/// `Display` gives one line. `Debug` gives the rendered form, so that `unwrap` and an error
/// returned from `main` show the excerpt.
#[derive(Clone)]
pub struct Diagnostic(pub(crate) Box<Report>);

impl Diagnostic {
    /// The W3C code's local name, `WEAVER_<AREA>_<REASON>`, or `Q{uri}local` for a code that the
    /// expression gave to `fn:error`.
    pub fn code(&self) -> &str {
        &self.0.code
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The stage that found it.
    pub fn phase(&self) -> Phase {
        self.0.phase.unwrap_or_else(|| Phase::usual_for(self.code()))
    }

    /// What was found and what was needed.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The smallest piece of text that is at fault.
    pub fn primary(&self) -> &Location {
        self.0.primary.as_ref().expect("`Fault::at` makes every diagnostic and gives it a place")
    }

    /// Other places that help to explain it.
    pub fn related(&self) -> &[Label] {
        &self.0.related
    }

    /// The function calls that led here, innermost first.
    pub fn frames(&self) -> &[Label] {
        &self.0.frames
    }

    /// Facts for programs to read, by key.
    pub fn details(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.details.iter().map(|(key, value)| (key.as_ref(), value.as_str()))
    }

    /// The detail with this key.
    pub fn detail(&self, key: &str) -> Option<&str> {
        self.details().find(|(name, _)| *name == key).map(|(_, value)| value)
    }

    /// Background that is no way out in itself, such as a function's signatures.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    /// Ways out.
    pub fn suggestions(&self) -> &[Suggestion] {
        &self.0.suggestions
    }

    /// The messages of the errors beneath this one, outermost first.
    pub fn causes(&self) -> &[String] {
        &self.0.causes
    }

    /// This diagnostic, then the independent ones that the same run found.
    pub fn all(&self) -> impl Iterator<Item = &Diagnostic> {
        std::iter::once(self).chain(&self.0.further)
    }

    /// Joins independent diagnostics into the first, for [`all`](Self::all) to list.
    #[doc(hidden)]
    pub fn join(diagnostics: impl IntoIterator<Item = Diagnostic>) -> Option<Diagnostic> {
        let mut diagnostics = diagnostics.into_iter();
        let mut first = diagnostics.next()?;
        for mut next in diagnostics {
            let further = std::mem::take(&mut next.0.further);
            first.0.further.push(next);
            first.0.further.extend(further);
        }
        Some(first)
    }

    /// Undoes [`join`](Self::join).
    #[doc(hidden)]
    pub fn split(mut self) -> Vec<Diagnostic> {
        let further = std::mem::take(&mut self.0.further);
        std::iter::once(self).chain(further).collect()
    }

    /// Rewords the hints so that they name flags of the `weaver` command in place of the API.
    #[doc(hidden)]
    pub fn for_command(mut self) -> Self {
        for suggestion in &mut self.0.suggestions {
            if let Some(message) = suggestion.command_message.take() {
                suggestion.message = message;
            }
        }
        let further = std::mem::take(&mut self.0.further);
        self.0.further = further.into_iter().map(Diagnostic::for_command).collect();
        self
    }
}

impl PartialEq for Diagnostic {
    fn eq(&self, other: &Self) -> bool {
        self.all().map(Diagnostic::to_json).eq(other.all().map(Diagnostic::to_json))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = format!("{}: {}: {}", self.primary(), self.code(), self.message());
        f.write_str(&printable(&line))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.all().try_for_each(|diagnostic| write!(f, "\n{}", diagnostic.render()))
    }
}

impl Error for Diagnostic {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.source_error.as_deref().map(|error| error as &(dyn Error + 'static))
    }
}
