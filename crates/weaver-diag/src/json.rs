//! The JSON form. It is written by hand so that the bottom crate needs no serde.

use std::fmt::Write;

use crate::wording::stand_in;
use crate::{Diagnostic, Label, Location, Suggestion};

impl Diagnostic {
    /// This diagnostic as one line of JSON.
    pub fn to_json(&self) -> String {
        let labels = |labels: &[Label], key| array(labels.iter().map(|label| labelled(label, key)));
        let mut fields = vec![
            ("code", string(self.code())),
            ("severity", string(self.severity().as_str())),
            ("phase", string(self.phase().as_str())),
            ("message", string(self.message())),
            ("primary", location(self.primary())),
            ("related", labels(self.related(), "message")),
            ("frames", labels(self.frames(), "function")),
            ("details", object(self.details().map(|(key, value)| (key, string(value))))),
            ("suggestions", array(self.suggestions().iter().map(suggestion))),
            ("causes", array(self.causes().iter().map(|cause| string(cause)))),
        ];
        if !self.notes().is_empty() {
            fields.push(("notes", array(self.notes().iter().map(|note| string(note)))));
        }
        object(fields)
    }
}

fn location(location: &Location) -> String {
    object([
        ("source", string(location.source().name())),
        ("line", location.line().to_string()),
        ("column", location.column().to_string()),
        ("start", location.start().to_string()),
        ("end", location.end().to_string()),
    ])
}

fn labelled(label: &Label, key: &str) -> String {
    object([(key, string(label.message())), ("span", location(label.location()))])
}

fn suggestion(suggestion: &Suggestion) -> String {
    let mut fields = vec![("message", string(suggestion.message()))];
    if let Some((span, replacement)) = &suggestion.edit {
        fields.extend([("span", location(span)), ("replacement", string(replacement))]);
    }
    object(fields)
}

fn object<'a>(fields: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let fields = fields.into_iter().map(|(key, value)| format!("{}:{value}", string(key)));
    format!("{{{}}}", fields.collect::<Vec<_>>().join(","))
}

fn array(values: impl Iterator<Item = String>) -> String {
    format!("[{}]", values.collect::<Vec<_>>().join(","))
}

fn string(text: &str) -> String {
    let mut json = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' => json.extend(['\\', c]),
            '\n' => json.push_str("\\n"),
            // JSON goes to terminals too, so whatever they would act on is escaped.
            _ if stand_in(c) != c => _ = write!(json, "\\u{:04x}", c as u32),
            _ => json.push(c),
        }
    }
    json.push('"');
    json
}
