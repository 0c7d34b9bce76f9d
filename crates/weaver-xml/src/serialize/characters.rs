//! The output text and character expansion: character maps, normalization, then escaping.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Write;

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::chars::is_xml_char;

use super::Parameters;
use super::encoding::Encoding;
use super::unicode::Form;

/// Deeper levels are indented no further, or the output would grow with the square of the depth.
const MAX_INDENT_LEVELS: usize = 100;

/// Where characters go, which decides how they are escaped.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Text,
    Attribute,
    HtmlText,
    HtmlAttribute,
    JsonString,
    /// No escaping is possible: the text method, and HTML's `script` and `style`.
    Plain,
}

/// Which characters the markup language allows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grammar {
    Unrestricted,
    Xml10,
    Xml11,
    Html4,
}

pub(super) struct Output<'p> {
    text: String,
    encoding: Encoding,
    form: Option<Form>,
    encoding_name: &'p str,
    map: &'p BTreeMap<char, String>,
    guard: &'p mut dyn FnMut(usize) -> Result<(), Fault>,
    pub(super) grammar: Grammar,
}

impl<'p> Output<'p> {
    pub(super) fn new(
        parameters: &'p Parameters,
        guard: &'p mut dyn FnMut(usize) -> Result<(), Fault>,
    ) -> Result<Self, Fault> {
        let form = parameters.normalization_form.as_deref().map(|name| {
            Form::named(name).ok_or_else(|| {
                fault!(SESU0011, "the normalization form {} is not supported", quote(name))
                    .with_hint(Form::HINT)
            })
        });
        Ok(Self {
            text: String::new(),
            encoding: Encoding::named(&parameters.encoding)?,
            form: form.transpose()?,
            encoding_name: &parameters.encoding,
            map: &parameters.character_map,
            guard,
            grammar: Grammar::Unrestricted,
        })
    }

    pub(super) fn finish(self) -> String {
        self.text
    }

    /// Lets the caller end the work, given the bytes that are held beside the output.
    pub(super) fn step(&mut self, held: usize) -> Result<(), Fault> {
        (self.guard)(self.text.len() + held)
    }

    /// The text so far, for a writer that is known to need no expansion.
    pub(super) fn buffer(&mut self) -> &mut String {
        &mut self.text
    }

    /// Whether expansion comes down to the escaping that XML 1.0 itself needs.
    pub(super) fn is_plain_xml(&self) -> bool {
        self.grammar == Grammar::Xml10
            && self.encoding.is_unicode()
            && self.form.is_none()
            && self.map.is_empty()
    }

    /// Adds the method's own ASCII punctuation.
    pub(super) fn push(&mut self, markup: &str) {
        self.text.push_str(markup);
    }

    pub(super) fn new_line(&mut self, level: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", level.min(MAX_INDENT_LEVELS)));
    }

    /// Adds text where no reference is recognised and no map applies, such as a name or a comment.
    pub(super) fn literal(&mut self, text: &str) -> Result<(), Fault> {
        let text = self.normalize(text)?;
        let needs_reference = |c: &char| is_control(*c) && *c != '\u{85}';
        if self.grammar == Grammar::Xml11
            && let Some(c) = text.chars().find(needs_reference)
        {
            return Err(fault!(SERE0006, "XML 1.1 allows {} only as a reference", code_point(c)));
        }
        self.escape(&text, Place::Plain)
    }

    /// Adds the content of a text node, an attribute or a string.
    pub(super) fn expand(&mut self, mut text: &str, place: Place) -> Result<(), Fault> {
        let map = self.map;
        while !map.is_empty()
            && let Some((at, c)) = text.char_indices().find(|(_, c)| map.contains_key(c))
        {
            self.escape(&self.normalize(&text[..at])?, place)?;
            if let Some(c) = map[&c].chars().find(|c| !self.encoding.holds(*c)) {
                return Err(self.unencodable(c));
            }
            self.text.push_str(&map[&c]);
            self.step(0)?;
            text = &text[at + c.len_utf8()..];
        }
        self.escape(&self.normalize(text)?, place)
    }

    /// Adds the value of one of HTML's URI attributes.
    pub(super) fn uri(&mut self, value: &str, place: Place) -> Result<(), Fault> {
        let value = Form::named("NFC").map_or(value.into(), |form| form.apply(value));
        let mut encoded = String::with_capacity(value.len());
        for byte in value.bytes() {
            match byte {
                b' '..=b'~' => encoded.push(byte.into()),
                _ => _ = write!(encoded, "%{byte:02X}"),
            }
        }
        self.escape(&encoded, place)
    }

    /// Adds text as CDATA sections, with references between them for what a section cannot hold.
    pub(super) fn cdata(&mut self, text: &str) -> Result<(), Fault> {
        let text = self.normalize(text)?;
        let encoding = self.encoding;
        let stays_outside = |c: char| must_be_reference(c) || !encoding.holds(c);
        for piece in text.split_inclusive(stays_outside) {
            let inside = piece.trim_end_matches(stays_outside);
            if !inside.is_empty() {
                self.push("<![CDATA[");
                self.escape(&inside.replace("]]>", "]]]]><![CDATA[>"), Place::Plain)?;
                self.push("]]>");
            }
            self.escape(&piece[inside.len()..], Place::Text)?;
        }
        Ok(())
    }

    fn normalize<'t>(&self, text: &'t str) -> Result<Cow<'t, str>, Fault> {
        let Some(form) = self.form else { return Ok(text.into()) };
        match text.chars().next() {
            Some(first) if form.refuses_first(first) => Err(fault!(
                SERE0012,
                "fully normalized text cannot start with the composing character {}",
                code_point(first)
            )),
            _ => Ok(form.apply(text)),
        }
    }

    /// Adds text with the escaping of its place and nothing else.
    pub(super) fn escape(&mut self, mut text: &str, place: Place) -> Result<(), Fault> {
        let is_ordinary = |byte: u8| matches!(byte, b' '..=b'~') && !b"<>&\"\\/".contains(&byte);
        loop {
            let run = text.bytes().position(|byte| !is_ordinary(byte)).unwrap_or(text.len());
            self.text.push_str(&text[..run]);
            let Some(c) = text[run..].chars().next() else { return Ok(()) };
            text = &text[run + c.len_utf8()..];
            self.check_allowed(c)?;
            match place {
                Place::Plain if self.encoding.holds(c) => self.text.push(c),
                Place::Plain => return Err(self.unencodable(c)),
                Place::JsonString => self.json_character(c),
                Place::HtmlAttribute if c == '<' || (c == '&' && text.starts_with('{')) => {
                    self.text.push(c);
                }
                _ => self.markup_character(c, place),
            }
        }
    }

    fn markup_character(&mut self, c: char, place: Place) {
        let in_attribute = matches!(place, Place::Attribute | Place::HtmlAttribute);
        let in_html = matches!(place, Place::HtmlText | Place::HtmlAttribute);
        let is_reference = must_be_reference(c)
            || !self.encoding.holds(c)
            || (place == Place::Attribute && matches!(c, '\t' | '\n'));
        match c {
            '<' => self.push("&lt;"),
            '>' => self.push("&gt;"),
            '&' => self.push("&amp;"),
            '"' if in_attribute => self.push("&quot;"),
            '\u{a0}' if in_html => self.push("&nbsp;"),
            _ if is_reference && in_html => _ = write!(self.text, "&#{};", u32::from(c)),
            _ if is_reference => _ = write!(self.text, "&#x{:X};", u32::from(c)),
            _ => self.text.push(c),
        }
    }

    fn json_character(&mut self, c: char) {
        match c {
            '"' | '\\' | '/' => self.text.extend(['\\', c]),
            '\u{8}' => self.push("\\b"),
            '\u{c}' => self.push("\\f"),
            '\n' => self.push("\\n"),
            '\r' => self.push("\\r"),
            '\t' => self.push("\\t"),
            _ if c.is_control() || !self.encoding.holds(c) => {
                for unit in c.encode_utf16(&mut [0; 2]) {
                    _ = write!(self.text, "\\u{unit:04X}");
                }
            }
            _ => self.text.push(c),
        }
    }

    fn check_allowed(&self, c: char) -> Result<(), Fault> {
        let (code, language) = match self.grammar {
            Grammar::Xml10 if !is_xml_char(c) => ("SERE0006", "XML 1.0"),
            Grammar::Xml11 if matches!(c, '\0' | '\u{fffe}' | '\u{ffff}') => {
                ("SERE0006", "XML 1.1")
            }
            Grammar::Html4 if is_control(c) => ("SERE0014", "HTML before version 5"),
            _ => return Ok(()),
        };
        Err(Fault::new(code, format!("{language} does not allow the character {}", code_point(c))))
    }

    fn unencodable(&self, c: char) -> Fault {
        let (c, name) = (code_point(c), self.encoding_name);
        fault!(SERE0008, "{name} lacks the character {c}, and no reference can stand for it here")
            .with_hint("use the encoding `UTF-8`")
    }
}

fn is_control(c: char) -> bool {
    c.is_control() && !matches!(c, '\t' | '\n' | '\r')
}

/// Whether a parser of XML 1.0 or 1.1 would refuse `c` or take it for a line end.
pub(super) fn must_be_reference(c: char) -> bool {
    is_control(c) || matches!(c, '\r' | '\u{2028}')
}

fn code_point(c: char) -> String {
    format!("U+{:04X}", u32::from(c))
}
