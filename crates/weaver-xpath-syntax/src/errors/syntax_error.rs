use weaver_diag::{Fault, Phase, Span};

/// A failed parse, with advice that has not been tried yet.
pub(crate) struct SyntaxError(pub(super) Box<Parts>);

pub(super) struct Parts {
    pub(super) fault: Fault,
    pub(super) span: Span,
    pub(super) advice: Vec<Advice>,
}

pub(super) struct Advice {
    pub(super) message: String,
    pub(super) edit: Option<Edit>,
    /// Whether the message is worth showing even if the edit does not help.
    pub(super) stands_alone: bool,
}

#[derive(Clone)]
pub(super) struct Edit {
    pub(super) span: Span,
    pub(super) text: String,
}

impl SyntaxError {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        let fault = Fault::new("XPST0003", message).in_phase(Phase::Parse);
        Self(Box::new(Parts { fault, span, advice: Vec::new() }))
    }

    pub(super) fn with(mut self, change: impl FnOnce(Fault) -> Fault) -> Self {
        self.0.fault = change(self.0.fault);
        self
    }

    pub(super) fn note(self, note: impl Into<String>) -> Self {
        self.with(|fault| fault.with_note(note))
    }

    pub(super) fn hint(self, message: impl Into<String>) -> Self {
        self.advise(message.into(), None, true)
    }

    /// Advice that holds in any case, with an edit that is offered if it helps.
    pub(super) fn fix(
        self,
        message: impl Into<String>,
        span: Span,
        text: impl Into<String>,
    ) -> Self {
        self.advise(message.into(), Some(Edit { span, text: text.into() }), true)
    }

    /// Advice that is given only if its edit helps.
    pub(super) fn guess(
        self,
        message: impl Into<String>,
        span: Span,
        text: impl Into<String>,
    ) -> Self {
        self.advise(message.into(), Some(Edit { span, text: text.into() }), false)
    }

    fn advise(mut self, message: String, edit: Option<Edit>, stands_alone: bool) -> Self {
        self.0.advice.push(Advice { message, edit, stands_alone });
        self
    }
}
