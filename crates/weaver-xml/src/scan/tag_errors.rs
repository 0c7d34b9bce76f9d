//! What the scanner says of faults in tags, attributes and namespaces.

use std::ops::Range;

use weaver_diag::Diagnostic;
use weaver_diag::wording::{closest, shorten};
use weaver_xdm::ns;

use super::Scanner;
use super::errors::{HTML_HINT, malformed};
use super::lexical::{is_space, name_at};
use super::tags::Attribute;
use crate::markup::start_tag;

/// The elements that HTML writes with no end tag.
const VOID_IN_HTML: [&str; 10] =
    ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta"];

/// Prefixes that nearly always mean one namespace.
const CUSTOMARY_PREFIXES: [(&str, &str); 5] = [
    ("xsi", ns::XSI),
    ("xs", ns::XS),
    ("xsd", ns::XS),
    ("xsl", "http://www.w3.org/1999/XSL/Transform"),
    ("xlink", "http://www.w3.org/1999/xlink"),
];

impl Scanner<'_> {
    fn shown(&self, range: &Range<usize>) -> std::borrow::Cow<'_, str> {
        shorten(&self.text[range.clone()])
    }

    #[cold]
    pub(super) fn mismatched_end_tag(&self, name: &str, end: usize) -> Diagnostic {
        let (place, found) = (self.locate(self.at..end), shorten(name));
        let Some((start, open)) = self.open_names().next() else {
            return malformed(format!("the end tag `</{found}>` has no start tag"))
                .with_fix("remove it", place.clone(), "")
                .at(place);
        };
        let wanted = shorten(open);
        let fault = malformed(format!(
            "the end tag `</{found}>` does not match the start tag `<{wanted}>`"
        ))
        .with_label(format!("expected `</{wanted}>`"))
        .with_related(self.locate_start_tag(start), format!("`<{wanted}>` starts here"));
        let inner: Vec<_> =
            self.open_names().map(|(_, open)| open).take_while(|open| *open != name).collect();
        let fault = if inner.len() == self.depth {
            if closest(name, [open]).is_none() && !name.eq_ignore_ascii_case(open) {
                self.noting_html(fault.with_note(format!("no `<{found}>` is open here")))
            } else {
                fault.with_fix(
                    format!("did you mean `</{wanted}>`?"),
                    place.clone(),
                    format!("</{open}>"),
                )
            }
        } else if VOID_IN_HTML.iter().any(|void| void.eq_ignore_ascii_case(open)) {
            let close = start_tag(self.text, start).end - 1;
            let hint = format!("XML writes an element with no content as `<{wanted}/>`");
            match inner.len() {
                1 => fault.with_fix(hint, self.locate(close..close + 1), "/>"),
                _ => fault.with_hint(hint),
            }
            .with_hint(HTML_HINT)
        } else {
            let hint = format!("close `<{wanted}>` first");
            self.noting_html(match inner.len() {
                1 => fault.with_fix(hint, self.locate(self.at..self.at), format!("</{open}>")),
                _ => fault.with_hint(hint),
            })
        };
        fault.at(place)
    }

    /// What stands at `at` is no attribute, or has no space before it.
    #[cold]
    pub(super) fn bad_attribute_start(&self, at: usize, last: Option<&Attribute>) -> Diagnostic {
        let name = name_at(self.text, at);
        let touching = last.filter(|last| last.value.end + 1 == at);
        match (touching, &self.text.as_bytes()[at..]) {
            (_, [] | [b'/']) => self.cut_off_in_tag(),
            (Some(_), _) if !name.is_empty() && self.byte(at + name.len()) == Some(b'=') => {
                malformed(format!("expected a space before the attribute `{}`", shorten(name)))
                    .with_fix("add one", self.locate(at..at), " ")
                    .at(self.locate(at..at + name.len()))
            }
            (_, [b'<', ..]) => {
                let end = self.text[..at].trim_ascii_end().len();
                malformed("expected `>` to finish the start tag, found `<`")
                    .with_related(self.locate(self.at..self.at + 1), "the tag starts here")
                    .with_fix("finish the tag", self.locate(end..end), ">")
                    .with_hint("or, if the first `<` is text, write it as `&lt;`")
                    .at(self.locate(at..at + 1))
            }
            (_, [b'/', ..]) => self.expected(at + 1, "`>` after `/`"),
            (Some(last), _) => {
                let escape = if self.byte(at - 1) == Some(b'"') { "&quot;" } else { "&apos;" };
                weaver_diag::Fault::from(self.expected(at, "a space, `>` or `/>` after the value"))
                    .with_related(self.locate(last.value.start - 1..at), "this is the value")
                    .with_hint(format!("a quote inside a value is written `{escape}`"))
                    .at(self.locate(at..at))
            }
            (None, _) => self.expected(at, "an attribute, `>` or `/>`"),
        }
    }

    #[cold]
    pub(super) fn missing_value(&self, name: Range<usize>, next: usize) -> Diagnostic {
        if next == self.text.len() {
            return self.cut_off_in_tag();
        }
        let fault = malformed(format!("the attribute `{}` has no value", self.shown(&name)))
            .with_label("expected `=` after it");
        let end = self.locate(name.end..name.end);
        let fault = match self.byte(next) {
            Some(b'"' | b'\'') => fault.with_fix("put `=` before the value", end, "="),
            _ => {
                fault.with_fix("in XML every attribute has one, if only an empty one", end, "=\"\"")
            }
        };
        self.noting_html(fault).at(self.locate(name))
    }

    #[cold]
    pub(super) fn unquoted_value(&self, name: Range<usize>, at: usize) -> Diagnostic {
        let rest = &self.text[at..];
        let word = &rest
            [..rest.bytes().take_while(|byte| !is_space(*byte) && !b"<>".contains(byte)).count()];
        let word = if rest[word.len()..].starts_with('>') {
            word.strip_suffix('/').unwrap_or(word)
        } else {
            word
        };
        if word.is_empty() {
            return self.expected(at, "a value in quotes after `=`");
        }
        let place = self.locate(at..at + word.len());
        let fault = malformed(format!("the value of `{}` is not in quotes", self.shown(&name)));
        let fault = if word.starts_with(['“', '”', '‘', '’', '„']) {
            fault.with_hint("use straight quotes, `\"` or `'`, not curly ones")
        } else if word.contains(['"', '&']) {
            fault.with_hint("put it between two `\"`")
        } else {
            fault.with_fix("put it in quotes", place.clone(), format!("\"{word}\""))
        };
        self.noting_html(fault).at(place)
    }

    /// The value that opens at `open` runs into a `<`, or into the end of the input.
    #[cold]
    pub(super) fn unclosed_value(
        &self,
        name: Range<usize>,
        open: usize,
        less_than: Option<usize>,
    ) -> Diagnostic {
        let (name, opener) = (self.shown(&name), self.locate(open..open + 1));
        let Some(at) = less_than else {
            return malformed(format!("the value of `{name}` is never closed"))
                .with_hint("end it with a matching quote, or check that the file was not cut off")
                .at(opener);
        };
        let place = self.locate(at..at + 1);
        let fault = malformed(format!("`<` cannot stand in the value of `{name}`"))
            .with_related(opener, "the value starts here");
        if self.text[open..at].contains('>') {
            return fault
                .with_hint(
                    "the value may lack its closing quote; for the character itself, write `&lt;`",
                )
                .at(place);
        }
        fault.with_fix("write `&lt;`", place.clone(), "&lt;").at(place)
    }

    #[cold]
    pub(super) fn duplicate_attribute(&self, first: &Attribute, second: &Attribute) -> Diagnostic {
        let (earlier, name) = (self.shown(&first.name), self.shown(&second.name));
        let mut fault = malformed(format!("the attribute `{name}` is given twice"))
            .with_related(self.locate(first.name.clone()), "it is first given here")
            .with_hint("remove one of them");
        if earlier != name {
            fault = fault.with_note(format!(
                "the prefixes of `{earlier}` and `{name}` stand for one namespace"
            ));
        }
        fault.at(self.locate(second.name.clone()))
    }

    #[cold]
    pub(super) fn bad_qualified_name(&self, name: Range<usize>) -> Diagnostic {
        malformed(format!(
            "expected a name of the form `local` or `prefix:local`, found `{}`",
            self.shown(&name)
        ))
        .with_note("a name holds at most one colon, and each part starts with a letter or `_`")
        .at(self.locate(name))
    }

    #[cold]
    pub(super) fn bad_declaration(&self, declaration: &Attribute, rule: &str) -> Diagnostic {
        malformed(rule).at(self.locate(declaration.name.start..declaration.value.end + 1))
    }

    #[cold]
    pub(super) fn unbound_prefix(&self, name: Range<usize>) -> Diagnostic {
        let prefix = self.text[name.clone()].split(':').next().unwrap_or_default();
        let (place, shown) = (self.locate(name.start..name.start + prefix.len()), shorten(prefix));
        if prefix == "xmlns" {
            return malformed(
                "the prefix `xmlns` is reserved for declarations, and no element can have it",
            )
            .at(place);
        }
        let mut fault = malformed(format!("the prefix `{shown}` is not declared"));
        if let Some((_, uri)) = CUSTOMARY_PREFIXES.iter().find(|(known, _)| *known == prefix) {
            let end = self.at + 1 + name_at(self.text, self.at + 1).len();
            let declaration = format!(" xmlns:{prefix}=\"{uri}\"");
            return fault
                .with_fix("declare it here or on an ancestor", self.locate(end..end), declaration)
                .at(place);
        }
        if let Some(known) = closest(prefix, self.builder.prefixes().chain(["xml", "xmlns"])) {
            fault = fault.with_hint(format!("did you mean `{}`?", shorten(known)));
        }
        fault
            .with_hint(format!("declare it with `xmlns:{shown}=\"URI\"`, here or on an ancestor"))
            .at(place)
    }
}
