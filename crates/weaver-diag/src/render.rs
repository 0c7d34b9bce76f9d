//! The form for people, drawn by codespan-reporting over short excerpts.

use std::ops::Range;

use codespan_reporting::diagnostic as drawn;
use codespan_reporting::files::{Error, Files};
use codespan_reporting::term::{self, termcolor::Buffer};

use crate::excerpt::{Excerpt, visible_part};
use crate::wording::{count_of, printable, shorten};
use crate::{Diagnostic, Location, Severity, Source, Suggestion};

impl Diagnostic {
    /// This diagnostic as plain text, with excerpts of the places that it speaks of.
    pub fn render(&self) -> String {
        self.draw(Buffer::no_color())
    }

    /// As [`render`](Self::render), with ANSI colours.
    pub fn render_colored(&self) -> String {
        self.draw(Buffer::ansi())
    }

    fn draw(&self, mut out: Buffer) -> String {
        let mut places = vec![(self.primary(), self.0.label.as_str())];
        places.extend(self.related().iter().map(|label| (label.location(), label.message())));
        // A file that cannot be read has a name, but no text to show.
        let is_bare = matches!(places[..], [(place, "")] if place.source().text().is_empty());
        let (excerpts, labels) = lay_out(if is_bare { &[] } else { &places });
        let severity = match self.severity() {
            Severity::Error => drawn::Severity::Error,
            Severity::Warning => drawn::Severity::Warning,
        };
        let drawing = drawn::Diagnostic::new(severity)
            .with_code(printable(self.code()))
            .with_message(printable(self.message()))
            .with_labels(labels)
            .with_notes(
                is_bare.then(|| self.bare_place()).into_iter().chain(self.footer()).collect(),
            );
        match term::emit_to_write_style(&mut out, &term::Config::default(), &excerpts, &drawing) {
            Ok(()) => format!("{}\n", String::from_utf8_lossy(out.as_slice()).trim_end()),
            Err(_) => format!("{self}\n"),
        }
    }

    fn bare_place(&self) -> String {
        printable(&format!("at {}", self.primary())).into()
    }

    fn footer(&self) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        lines.extend(self.causes().iter().map(|cause| format!("cause: {}", printable(cause))));
        for same in self.frames().chunk_by(|a, b| a == b) {
            let (function, place) = (same[0].message(), same[0].location());
            let times =
                if same.len() > 1 { format!(" ({} times)", same.len()) } else { String::new() };
            lines.push(printable(&format!("in {function}, called at {place}{times}")).into());
        }
        if self.0.omitted_frames > 0 {
            lines.push(format!("and in {}", count_of(self.0.omitted_frames, "more call")));
        }
        lines.extend(self.notes().iter().map(|note| format!("note: {}", printable_lines(note))));
        lines.extend(self.suggestions().iter().map(help));
        lines
    }
}

fn help(suggestion: &Suggestion) -> String {
    let message = printable_lines(suggestion.message());
    match suggestion.replacement().map(str::trim) {
        Some(replacement) if !message.contains(replacement) => {
            format!("help: {message}: `{}`", printable(&shorten(replacement)))
        }
        _ => format!("help: {message}"),
    }
}

fn printable_lines(text: &str) -> String {
    text.split('\n').map(printable).collect::<Vec<_>>().join("\n")
}

/// One excerpt for each source, and the labels in terms of them. The first place is the primary.
fn lay_out(places: &[(&Location, &str)]) -> (Excerpts, Vec<drawn::Label<usize>>) {
    let mut sources: Vec<(&Source, Vec<Range<usize>>)> = Vec::new();
    let mut spans = Vec::new();
    for (location, _) in places {
        let source = location.source();
        let file =
            sources.iter().position(|(known, _)| known.is_same(source)).unwrap_or_else(|| {
                sources.push((source, Vec::new()));
                sources.len() - 1
            });
        let span = visible_part(source.text(), location.range());
        sources[file].1.push(span.clone());
        spans.push((file, span));
    }
    let excerpts: Vec<_> =
        sources.iter().map(|(source, spans)| Excerpt::new(source, spans)).collect();
    let labels =
        spans.iter().zip(places).enumerate().map(|(index, ((file, span), (_, message)))| {
            let style =
                if index == 0 { drawn::LabelStyle::Primary } else { drawn::LabelStyle::Secondary };
            drawn::Label::new(style, *file, excerpts[*file].shown_range(span))
                .with_message(printable(message))
        });
    let labels = labels.collect();
    (Excerpts(excerpts), labels)
}

struct Excerpts(Vec<Excerpt>);

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = std::borrow::Cow<'a, str>;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<Self::Name, Error> {
        Ok(printable(self.0[file].source.name()))
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].text)
    }

    fn line_index(&'a self, file: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[file].lines.partition_point(|(start, _)| *start <= offset).saturating_sub(1))
    }

    fn line_number(&'a self, file: usize, line: usize) -> Result<usize, Error> {
        let (_, number) = self.0[file].lines.get(line).ok_or(Error::FileMissing)?;
        Ok(usize::try_from(*number).unwrap_or(usize::MAX))
    }

    fn column_number(&'a self, file: usize, _line: usize, offset: usize) -> Result<usize, Error> {
        Ok(usize::try_from(self.0[file].column(offset)).unwrap_or(usize::MAX))
    }

    fn line_range(&'a self, file: usize, line: usize) -> Result<Range<usize>, Error> {
        let Excerpt { lines, text, .. } = &self.0[file];
        let (start, _) = lines.get(line).ok_or(Error::FileMissing)?;
        Ok(*start..lines.get(line + 1).map_or(text.len(), |(next, _)| *next))
    }
}
