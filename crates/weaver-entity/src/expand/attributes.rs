//! Attribute values: their references, their declared types and their defaults.

use std::ops::Range;

use super::output::{Frame, Output};
use super::{Expander, Pass, Place};
use crate::Result;
use crate::dtd::{AttributeList, Declarations, DefaultValue};
use crate::syntax::{self, Referent, is_space};

impl Pass<'_> {
    /// Expands the references in a value that stands in its own quotes.
    pub(super) fn attribute_value(
        &mut self,
        frame: &mut Frame<'_>,
        value: Range<usize>,
    ) -> Result<()> {
        let mut at = value.start;
        while let Some(found) = memchr::memchr(b'&', &frame.text.as_bytes()[at..value.end]) {
            at = self.reference(frame, at + found, Place::Attribute)?;
        }
        Ok(())
    }

    /// Expands text that lands between the quotes of a value, which it must not close.
    pub(super) fn included_in_attribute(
        &mut self,
        frame: &mut Frame<'_>,
        mut at: usize,
    ) -> Result<()> {
        let bytes = frame.text.as_bytes();
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'&' => {
                    at = self.reference(frame, at, Place::Attribute)?;
                    continue;
                }
                b'"' => self.output.replace(frame, at..at + 1, "&quot;"),
                b'\'' => self.output.replace(frame, at..at + 1, "&apos;"),
                // In a replacement it is a character of its own, not half of a line end.
                b'\r' if frame.anchor.is_some() => self.output.replace(frame, at..at + 1, " "),
                _ => {}
            }
            at += 1;
        }
        Ok(())
    }

    /// Expands a value whose declared type is not CDATA, and collapses its spaces.
    pub(super) fn tokenized_value(
        &mut self,
        frame: &mut Frame<'_>,
        value: Range<usize>,
    ) -> Result<()> {
        let written = &frame.text[value.clone()];
        let is_plain =
            |token: &str| !token.is_empty() && token.bytes().all(|b| b > b' ' && b != b'&');
        if is_plain(written) || written.is_empty() || written.split(' ').all(is_plain) {
            return Ok(());
        }
        self.output.copy(frame, value.start);
        let start = self.output.text.len();
        self.attribute_value(frame, value.clone())?;
        self.output.copy(frame, value.end);
        let collapsed = collapse_spaces(&self.output.text[start..]);
        if collapsed != self.output.text[start..] {
            self.output.truncate(start);
            self.output.stand_for(frame.origin(value), frame.link);
            self.output.text.push_str(&collapsed);
        }
        Ok(())
    }

    /// Writes at `at` the defaults of the attributes that the current start tag does not give.
    pub(super) fn write_defaults(
        &mut self,
        frame: &mut Frame<'_>,
        list: &AttributeList,
        element: Range<usize>,
        at: usize,
    ) -> Result<()> {
        for default in &list.defaults {
            let id = default.attribute.id;
            if self.expander.given_in_tag[id] == self.expander.tag_count {
                continue;
            }
            let text = match self.expander.default_texts[id].take() {
                Some(text) => text,
                None => self.expander.expand_default(self.declarations, default)?,
            };
            if let Err(fault) = self.expander.session.budget.spend_on_text(text.len()) {
                let declared = default.source.locate(default.range.clone());
                let fault =
                    fault.with_related(declared, "this default is written into the element");
                return Err(self.expander.session.blame(
                    fault,
                    &default.name,
                    self.locate(frame, element),
                ));
            }
            self.output.copy(frame, at);
            self.output.stand_for(frame.origin(element.clone()), frame.link);
            self.output.text.push_str(&text);
            self.expander.default_texts[id] = Some(text);
        }
        Ok(())
    }
}

impl Expander {
    /// The attribute as it goes into a start tag, with a space before it.
    pub(super) fn expand_default(
        &mut self,
        declarations: &Declarations,
        default: &DefaultValue,
    ) -> Result<String> {
        let Range { start, end } = default.range;
        let mut frame = Frame::of_document(&default.source.text()[..end], start);
        let mut pass = Pass::new(self, declarations, &default.source, Output::default());
        pass.is_standalone &= !default.is_declared_outside;
        pass.included_in_attribute(&mut frame, start)?;
        pass.output.copy(&mut frame, end);
        let mut value = pass.output.text;
        if default.attribute.is_tokenized {
            value = collapse_spaces(&value);
        }
        Ok(format!(" {}=\"{value}\"", default.name))
    }
}

/// Trims and collapses what will be spaces once the parser has read this expanded value.
fn collapse_spaces(value: &str) -> String {
    let mut collapsed = String::with_capacity(value.len());
    let (mut at, mut owes_space) = (0, false);
    while let Some(first) = value[at..].chars().next() {
        let (is_blank, end) = match (first == '&').then(|| syntax::reference(value, at)) {
            Some(Ok((referent, end))) => (matches!(referent, Referent::Character(' ')), end),
            _ => (u8::try_from(first).is_ok_and(is_space), at + first.len_utf8()),
        };
        if !is_blank {
            if owes_space && !collapsed.is_empty() {
                collapsed.push(' ');
            }
            collapsed.push_str(&value[at..end]);
        }
        (at, owes_space) = (end, is_blank);
    }
    collapsed
}
