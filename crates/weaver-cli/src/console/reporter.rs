use std::io::{self, IsTerminal, Write};

use weaver_xpath::Diagnostic;

use crate::args::{ColorChoice, DiagnosticFormat, ReportOptions};

/// The form that diagnostics take, and where colour is wanted.
#[derive(Clone, Copy)]
pub struct Reporter(ReportOptions);

impl Reporter {
    pub fn new(options: ReportOptions) -> Self {
        Self(options)
    }

    pub fn colors_results(self) -> bool {
        self.colors(&io::stdout())
    }

    /// Whether a person is reading standard error as it comes.
    pub fn is_watched(self) -> bool {
        self.0.diagnostics == DiagnosticFormat::Human && is_capable_terminal(&io::stderr())
    }

    fn colors(self, stream: &impl IsTerminal) -> bool {
        match self.0.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && is_capable_terminal(stream)
            }
        }
    }

    /// The text for a diagnostic and those that were found along with it.
    pub(super) fn render(self, diagnostic: &Diagnostic) -> String {
        let render = |diagnostic: &Diagnostic| match self.0.diagnostics {
            DiagnosticFormat::Json => diagnostic.to_json() + "\n",
            DiagnosticFormat::Human if self.colors(&io::stderr()) => diagnostic.render_colored(),
            DiagnosticFormat::Human => diagnostic.render(),
        };
        diagnostic.clone().for_command().all().map(render).collect()
    }

    /// Reports an error from which there is no way on, and ends the process.
    pub(super) fn die(self, error: &Diagnostic) -> ! {
        _ = io::stderr().write_all(self.render(error).as_bytes());
        std::process::exit(super::Status::Failure.exit_code().into())
    }
}

fn is_capable_terminal(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}
